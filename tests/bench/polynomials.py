"""Time the polynomial models, and SCS on our export of the dense ones."""

import json
import statistics
import tempfile
from pathlib import Path

from measure import measure
from solvers import Settings, is_installed, run_solver
from tables import figure, print_table

MODELS = Path(__file__).resolve().with_name("polynomials")
LMI = Path("lmi").resolve()
REPEATS = 3
TIME_LIMIT = 300


def time_model(name: str, size: int, tolerance: float) -> list[str]:
    command = [str(LMI), "solve", str(MODELS / name), "--set", f"n={size}", "--tol", str(tolerance), "--json"]
    runs = [measure(command, TIME_LIMIT) for _ in range(REPEATS)]
    result = json.loads(runs[0].output)
    seconds = statistics.median(run.seconds for run in runs)
    return [name, str(size), "lmi", result["status"], f"{result['objective']:.6g}", figure(seconds)]


def time_scs(name: str, size: int, tolerance: float) -> list[str]:

    with tempfile.TemporaryDirectory() as folder:
        problem = Path(folder, "export.dat-s")
        measure(
            [str(LMI), "export", str(MODELS / name), "--set", f"n={size}", "-o", str(problem)], TIME_LIMIT
        )
        run = run_solver("scs", problem, Settings(LMI, [], tolerance, TIME_LIMIT))
    value = "" if run.objective is None else f"{run.objective:.6g}"
    return [name, str(size), "SCS", run.status, value, figure(run.seconds)]


def main() -> None:
    rows = [["model", "indeterminates", "solver", "status", "value", "seconds"]]
    rows += [time_model("banded_quartic.lmi", size, 1e-7) for size in (300, 3000)]
    for name in ("dense_quartic.lmi", "quartic_of_squares.lmi"):
        rows += [time_model(name, size, 1e-3) for size in (30, 20)]
        if is_installed("scs"):
            rows.append(time_scs(name, 20, 1e-3))
    print_table("Polynomials", rows)


if __name__ == "__main__":
    main()
