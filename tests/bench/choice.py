"""Time --method auto beside the named methods on SDPA files: how often is it within 2 of the best?"""

import argparse
from dataclasses import replace
from pathlib import Path

from judge import Score, read_references, score
from solvers import Settings, run_solver
from tables import figure, print_table

FACTOR = 2
START_UP = 0.02  # seconds


def best_of(method: str, path: Path, settings: Settings) -> Score:
    """Short runs are repeated, since they are the noisy ones."""
    settings = replace(settings, lmi_options=["--method", method])
    reference = read_references(path.parent).get(path.stem)
    scores = [score("lmi", run_solver("lmi", path, settings), reference, settings)]
    while len(scores) < 3 and not scores[0].fault and scores[0].seconds < 0.5:
        scores.append(score("lmi", run_solver("lmi", path, settings), reference, settings))
    return min(scores, key=lambda each: each.seconds)


def compare(path: Path, settings: Settings) -> tuple[list[str], bool]:
    """The named methods get only as long as auto took, which is enough to tell."""
    auto = best_of("auto", path, settings)
    limited = replace(settings, time_limit=min(auto.run.seconds + START_UP, settings.time_limit))
    others = [best_of(method, path, limited) for method in ("admm", "ipm", "lowrank")]
    answered = [each.seconds for each in others if not each.fault]
    is_close = not auto.fault and auto.seconds <= FACTOR * min(answered, default=auto.seconds)
    cells = [each.fault or figure(each.seconds) for each in (auto, *others)]
    return [path.stem, *cells, str(auto.run.details.get("method", "")), "yes" if is_close else "no"], is_close


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--tol", type=float, default=1e-3)
    parser.add_argument("--time-limit", type=float, default=300)
    given = parser.parse_args()
    settings = Settings(Path("lmi").resolve(), [], given.tol, given.time_limit)
    results = [compare(path, settings) for path in sorted(given.folder.resolve().glob("*.dat-s"))]
    header = ["problem", "auto", "admm", "ipm", "lowrank", "auto's method", "close"]
    print_table("Seconds", [header, *(row for row, _ in results)])
    print(f"\n{sum(is_close for _, is_close in results)} of {len(results)} within a factor of {FACTOR}.")


if __name__ == "__main__":
    main()
