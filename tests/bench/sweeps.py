"""The three block-arrow sweeps of Zheng et al.: ADMM at 1e-4 against the interior-point method at 1e-7."""

import argparse
import math
import subprocess
import sys
import tempfile
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from solvers import Run, Settings, run_solver
from tables import figure, print_table


@dataclass(frozen=True)
class Shape:
    constraints: int = 1000
    blocks: int = 40
    size: int = 10


SWEEPS = {
    "constraints m": [(m, Shape(constraints=m)) for m in (200, 500, 1000, 2000)],
    "blocks l": [(blocks, Shape(blocks=blocks)) for blocks in (10, 20, 40, 80)],
    "block size d": [(size, Shape(size=size)) for size in (5, 10, 20)],
}
HEAD = 20
SERIES = [("ADMM, 1e-4", "#0b6fb8"), ("interior point, 1e-7", "#c2570c")]
PANEL, HEIGHT, LEFT, TOP, DECADE = 240, 260, 50, 40, 45


@cache
def solve(shape: Shape) -> tuple[Run, Run]:
    settings = Settings(Path("lmi").resolve(), ["--method", "admm"], 1e-4, 600)
    sizes = [shape.blocks, shape.size, HEAD, shape.constraints, 1]
    with tempfile.NamedTemporaryFile(suffix=".dat-s") as file:
        writer = Path(__file__).with_name("block_arrow.py")
        subprocess.run([sys.executable, writer, *map(str, sizes)], stdout=file, check=True)
        exact = replace(settings, lmi_options=["--method", "ipm"], tolerance=1e-7)
        return run_solver("lmi", Path(file.name), settings), run_solver("lmi", Path(file.name), exact)


def row_of(shape: Shape) -> list[str]:
    admm, ipm = solve(shape)
    if admm.status != "optimal" or ipm.status != "optimal" or not admm.objective or not ipm.objective:
        sys.exit(f"sweeps: {shape} ended as {admm.status} and {ipm.status}")
    name = f"m = {shape.constraints}, l = {shape.blocks}, d = {shape.size}"
    difference = f"{100 * abs(admm.objective / ipm.objective - 1):.4f}%"
    return [name, figure(admm.seconds), str(admm.details["iterations"]), figure(ipm.seconds), difference]


def text(x: float, y: float, words: object, anchor: str = "middle", colour: str = "#333") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" fill="{colour}">{words}</text>'


def height_of(seconds: float) -> float:
    return TOP + DECADE * (3 - math.log10(seconds))


def panel(left: int, title: str, points: list[tuple[int, Shape]]) -> list[str]:
    """Both axes are logarithmic."""
    first, last = points[0][0], points[-1][0]
    places = [left + 20 + (PANEL - 60) * math.log(at / first) / math.log(last / first) for at, _ in points]
    parts = [text(left + PANEL / 2 - 10, HEIGHT - 6, title)]
    parts += [text(x, HEIGHT - 24, at) for x, (at, _) in zip(places, points, strict=True)]
    parts += [f'<path d="M{left} {height_of(10**k):.0f}h{PANEL - 20}" stroke="#ddd"/>' for k in range(-1, 4)]
    for series, (_, colour) in enumerate(SERIES):
        heights = [height_of(solve(shape)[series].seconds) for _, shape in points]
        dots = [(f"{x:.0f}", f"{y:.0f}") for x, y in zip(places, heights, strict=True)]
        parts.append(f'<polyline points="{" ".join(map(",".join, dots))}" fill="none" stroke="{colour}"/>')
        parts += [f'<circle cx="{x}" cy="{y}" r="3" fill="{colour}"/>' for x, y in dots]
    return parts


def plot() -> str:
    size = f'width="{LEFT + PANEL * len(SWEEPS)}" height="{HEIGHT}"'
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="12">']
    parts += [f'<rect {size} fill="white"/>', text(8, 20, "seconds", "start")]
    parts += [text(LEFT - 8, height_of(10**k) + 4, f"{10**k:g}", "end") for k in range(-1, 4)]
    parts += [text(260 + 120 * k, 20, name, "start", colour) for k, (name, colour) in enumerate(SERIES)]
    for k, (title, points) in enumerate(SWEEPS.items()):
        parts += panel(LEFT + k * PANEL, title, points)
    return "\n".join([*parts, "</svg>\n"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plot", type=Path, help="the SVG file to write")
    given = parser.parse_args()
    shapes = dict.fromkeys(shape for points in SWEEPS.values() for _, shape in points)
    header = ["problem", "ADMM", "its iterations", "interior point", "values differ by"]
    print_table("Seconds", [header, *map(row_of, shapes)])
    given.plot.write_text(plot())


if __name__ == "__main__":
    main()
