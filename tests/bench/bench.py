"""Time lmi beside other solvers on a folder of SDPA files, and check every answer."""

import argparse
import ctypes
import fnmatch
import os
import shlex
import sys
from pathlib import Path

from judge import VALUE_SLACK, Reference, Score, read_references, score
from solvers import LIBRARIES, PEERS, PROGRAMS, Settings, is_installed, run_solver
from tables import print_tables


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds NAME.dat-s files, and perhaps reference.csv")
    parser.add_argument("--names", default="*", help="patterns, parted by blanks or commas")
    parser.add_argument("--tol", type=float, default=1e-3, help="for lmi, SCS and Clarabel")
    parser.add_argument("--options", default="", help="more options for lmi")
    parser.add_argument("--peers", default=",".join(PEERS), help="some of %(default)s, or none")
    parser.add_argument("--time-limit", type=float, default=300, help="seconds for one run")
    parser.add_argument("--repeats", type=int, default=1, help="the median of this many runs counts")
    parser.add_argument("--lmi", type=Path, default=Path("lmi"), help="the command to time")
    return parser.parse_args()


def words(text: str) -> list[str]:
    return text.replace(",", " ").split()


def choose_peers(wanted: list[str]) -> list[str]:
    peers = []
    for peer in wanted:
        if peer not in [*PEERS, "none"]:
            sys.exit(f"bench: there is no peer {peer}; choose from {', '.join(PEERS)}")
        if peer in PEERS and is_installed(peer):
            peers.append(peer)
        elif peer in PEERS:
            print(f"{peer} is left out: it is not installed" + f" for {sys.executable}" * (peer in LIBRARIES))
    return peers


def blas_core() -> str:
    try:
        core_name = ctypes.CDLL("libopenblas.so.0").openblas_get_corename
    except OSError:
        return "unknown"
    core_name.restype = ctypes.c_char_p
    return str(core_name().decode())


def median_score(
    solver: str, path: Path, reference: Reference | None, settings: Settings, repeats: int
) -> Score:
    scores: list[Score] = []
    for _ in range(max(repeats, 1)):
        scores.append(score(solver, run_solver(solver, path, settings), reference, settings))
        if scores[-1].fault:
            return scores[-1]
    return sorted(scores, key=lambda each: each.seconds)[len(scores) // 2]


def print_method(settings: Settings, peers: list[str], repeats: int, unchecked: list[str]) -> None:
    options = shlex.join(["--tol", str(settings.tolerance), *settings.lmi_options])
    print(f"\nlmi {options}; {len(os.sched_getaffinity(0))} processors; OpenBLAS core {blas_core()}.")
    print(f"Whole processes are timed; the median of {repeats} counts.")
    if programs := ", ".join(peer for peer in peers if peer in PROGRAMS):
        print(f"Interior-point peers that run at their default accuracy, about 1e-7: {programs}.")
    if libraries := ", ".join(peer for peer in peers if peer in LIBRARIES):
        print(f"At lmi's tolerance, timed without start-up and reading, with Python's memory: {libraries}.")
    print(f"A value must match reference.csv to {VALUE_SLACK} tolerances, or to that file's own if wider.")
    print(f"A run without a right answer counts as {settings.time_limit:g} s.")
    if unchecked:
        print(f"Without a reference, so taken at each solver's word: {', '.join(unchecked)}.")


def main() -> int:
    given = parse_arguments()
    settings = Settings(given.lmi.resolve(), shlex.split(given.options), given.tol, given.time_limit)
    paths = [
        path
        for path in sorted(given.folder.resolve().glob("*.dat-s"))
        if any(fnmatch.fnmatch(path.stem, pattern) for pattern in words(given.names))
    ]
    if not paths:
        sys.exit(f"bench: no .dat-s file in {given.folder} matches {given.names}")
    if not os.access(settings.lmi, os.X_OK):
        sys.exit(f"bench: there is no command at {settings.lmi}")
    peers = choose_peers(words(given.peers))
    references = read_references(given.folder)

    scores: dict[str, dict[str, Score]] = {path.stem: {} for path in paths}
    for path in paths:
        for solver in ["lmi", *peers]:
            result = median_score(solver, path, references.get(path.stem), settings, given.repeats)
            scores[path.stem][solver] = result
            outcome = f"{result.fault or result.run.status}, {result.run.objective}"
            print(f"{path.stem} {solver}: {result.run.seconds:.3f} s, {outcome}", file=sys.stderr)

    print_method(settings, peers, given.repeats, [name for name in scores if name not in references])
    print_tables(scores, peers)
    return int(any(row["lmi"].fault in ("wrong", "failed", "error") for row in scores.values()))


if __name__ == "__main__":
    sys.exit(main())
