"""Time the library's maxcut, with its cut, on graph files and on random graphs."""

import argparse
import json
import random
import statistics
import tempfile
from pathlib import Path

from measure import measure
from tables import figure, print_table

EDGES_FOR_A_VERTEX = 3
REPEATS = 5
QUICK = 1.0  # seconds; only such runs are repeated


def write_random_graph(path: Path, vertices: int) -> None:
    generator = random.Random(vertices)
    edges: set[tuple[int, int]] = set()
    while len(edges) < EDGES_FOR_A_VERTEX * vertices:
        low, high = sorted(generator.sample(range(1, vertices + 1), 2))
        edges.add((low, high))
    lines = [f"{vertices} {len(edges)}", *(f"{low} {high} 1" for low, high in sorted(edges))]
    path.write_text("\n".join(lines) + "\n")


def time_graph(path: Path, tolerance: float, time_limit: float) -> list[str]:
    command = [str(Path("lmi").resolve()), "solve", "maxcut", "--graph", f"W={path}", "--tol", str(tolerance)]
    checked = measure([*command, "--json"], time_limit)
    if checked.timed_out:
        return [path.stem, "time limit", "", "", "", "", ""]
    runs = [measure(command, time_limit) for _ in range(REPEATS)] if checked.seconds < QUICK else [checked]
    result = json.loads(checked.output)
    if result["status"] != "optimal":
        return [path.stem, result["status"], "", "", "", "", ""]
    return [
        path.stem,
        figure(statistics.median(run.seconds for run in runs)),
        f"{runs[0].megabytes:.0f}",
        str(result["solver"].get("rank", "")),
        f"{result['lower_bound']:.8g}",
        f"{result['upper_bound']:.8g}",
        f"{result['reports']['cut_weight']:.8g}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="+", help="a file, or a number of vertices for a random graph")
    parser.add_argument("--tol", type=float, default=1e-3)
    parser.add_argument("--time-limit", type=float, default=300)
    given = parser.parse_args()
    rows = [["graph", "seconds", "MB", "rank", "lower bound", "upper bound", "cut"]]
    with tempfile.TemporaryDirectory() as folder:
        for graph in given.graphs:
            path = Path(folder, f"random-{graph}.txt") if graph.isdigit() else Path(graph).resolve()
            if graph.isdigit():
                write_random_graph(path, int(graph))
            rows.append(time_graph(path, given.tol, given.time_limit))
    print_table("Max-cut", rows)


if __name__ == "__main__":
    main()
