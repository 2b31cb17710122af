"""Time two models with logarithms beside SCS and Clarabel through CVXPY, on the same random data."""

import argparse
import json
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import cvxpy as cp
import numpy as np
from measure import measure
from scipy.io import savemat
from tables import figure, print_table

Data = dict[str, np.ndarray]
Instance = tuple[str, Data, Callable[[], cp.Problem]]
TIME_LIMIT = 20

LASSO = """param S
var X : symmetric(rows(S))
maximize logdet(X) - trace(S*X) - 0.1*sum(sum(abs(X - diag(diag(X)))))
"""

ENTROPY = """param A, b
var x : vector(cols(A))
maximize sum(entr(x))
A*x == b
"""


def lasso(generator: np.random.Generator, order: int = 50) -> Instance:
    links = generator.standard_normal((order, order)) * (generator.random((order, order)) < 0.05)
    covariance = np.linalg.inv(links @ links.T + np.eye(order))
    samples = generator.multivariate_normal(np.zeros(order), covariance, 10 * order)
    sampled = samples.T @ samples / len(samples)

    def pose() -> cp.Problem:
        x = cp.Variable((order, order), symmetric=True)
        penalty = 0.1 * cp.sum(cp.abs(cp.multiply(1 - np.eye(order), x)))
        return cp.Problem(cp.Maximize(cp.log_det(x) - cp.trace(sampled @ x) - penalty))

    return LASSO, {"S": sampled}, pose


def entropy(generator: np.random.Generator, entries: int = 10000, equalities: int = 100) -> Instance:
    moments = np.vstack([np.ones(entries), generator.standard_normal((equalities - 1, entries))])
    planted = np.exp(0.1 * generator.standard_normal(equalities) @ moments)
    targets = moments @ planted / planted.sum()

    def pose() -> cp.Problem:
        x = cp.Variable(entries)
        return cp.Problem(cp.Maximize(cp.sum(cp.entr(x))), [moments @ x == targets])

    return ENTROPY, {"A": moments, "b": targets[:, None]}, pose


def time_lmi(text: str, data: Data, tolerance: float) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "model.lmi").write_text(text)
        savemat(f"{folder}/data.mat", data)
        command = [str(Path("lmi").resolve()), "solve", f"{folder}/model.lmi", "--data", f"{folder}/data.mat"]
        run = measure([*command, "--tol", str(tolerance), "--json"], TIME_LIMIT)
    result = json.loads(run.output)
    return ["lmi", result["status"], f"{result['objective']:.8g}", figure(run.seconds)]


def time_peer(pose: Callable[[], cp.Problem], solver: str, tolerance: float) -> list[str]:
    names = ["eps_abs", "eps_rel"] if solver == "SCS" else ["tol_gap_abs", "tol_gap_rel", "tol_feas"]
    limit = {"time_limit_secs" if solver == "SCS" else "time_limit": TIME_LIMIT}
    started = time.perf_counter()
    problem = pose()
    try:
        problem.solve(solver=solver, **dict.fromkeys(names, tolerance), **limit)
    except cp.SolverError:
        return [solver, "failed", "", figure(time.perf_counter() - started)]
    return [solver, problem.status, f"{problem.value or 0:.8g}", figure(time.perf_counter() - started)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--tol", type=float, nargs="+", default=[1e-4, 1e-7])
    given = parser.parse_args()
    rows = [["model", "tolerance", "solver", "status", "value", "seconds"]]
    for make in (lasso, entropy):
        text, data, pose = make(np.random.default_rng(given.seed))
        for tolerance in given.tol:
            runs = [
                time_lmi(text, data, tolerance),
                *(time_peer(pose, name, tolerance) for name in ("SCS", "CLARABEL")),
            ]
            rows += [[make.__name__, f"{tolerance:g}", *run] for run in runs]
    print_table("Logarithms", rows)


if __name__ == "__main__":
    main()
