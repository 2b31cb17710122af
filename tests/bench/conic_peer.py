"""Solve an SDPA file with SCS or Clarabel, and print JSON. Set-up and solve are timed; reading is not.

usage: conic_peer.py {scs,clarabel} PROBLEM.dat-s TOLERANCE SECONDS
"""

import json
import re
import sys
import time
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.sparse as sp


@dataclass(frozen=True)
class Conic:
    """Minimize c'x with Ax + s = b, where s is nonnegative and then semidefinite."""

    A: Any
    b: Any
    c: Any
    nonnegative: int
    orders: list[int]


def read_conic(path: str, by_upper_columns: bool) -> Conic:
    with open(path) as file:
        lines = [re.sub(r"[,(){}=]", " ", s) for s in file if s.strip() and s.lstrip()[0] not in '"*']
    m, count = (int(line.split()[0]) for line in lines[:2])
    sizes = np.array(lines[2].split()[:count], dtype=int)
    numbers = np.array(" ".join(lines[3:]).split(), dtype=float)
    entries = numbers[m:].reshape(-1, 5)
    entries = entries[entries[:, 4] != 0]
    matrix, block, first, second = entries[:, :4].astype(int).T
    i, j, n = np.minimum(first, second) - 1, np.maximum(first, second) - 1, sizes[block - 1]

    lengths = np.where(sizes < 0, -sizes, sizes * (sizes + 1) // 2)
    order = np.argsort(sizes > 0, kind="stable")
    starts = np.empty_like(lengths)
    starts[order] = np.cumsum(lengths[order]) - lengths[order]
    packed = j * (j + 1) // 2 + i if by_upper_columns else i * n - i * (i - 1) // 2 + j - i
    rows = starts[block - 1] + np.where(n < 0, i, packed)
    values = -entries[:, 4] * np.where(i == j, 1, np.sqrt(2))
    both = sp.csc_matrix((values, (rows, matrix)), shape=(lengths.sum(), m + 1))
    b = both[:, 0].toarray().ravel()
    return Conic(both[:, 1:], b, numbers[:m], int(-sizes[sizes < 0].sum()), sizes[sizes > 0].tolist())


def run_scs(path: str, tolerance: float, seconds: float) -> dict[str, object]:
    import scs

    p = read_conic(path, by_upper_columns=False)
    start = time.perf_counter()
    info = scs.solve(
        {"A": p.A, "b": p.b, "c": p.c},
        {"l": p.nonnegative, "s": p.orders},
        eps_abs=tolerance,
        eps_rel=tolerance,
        time_limit_secs=seconds,
        max_iters=10**7,
        verbose=False,
    )["info"]
    statuses = {"solved": "optimal", "infeasible": "infeasible", "unbounded": "unbounded"}
    status = statuses.get(info["status"], "inaccurate")
    return {"status": status, "objective": info["pobj"], "seconds": time.perf_counter() - start}


def run_clarabel(path: str, tolerance: float, seconds: float) -> dict[str, object]:
    import clarabel

    p = read_conic(path, by_upper_columns=True)
    cones = [clarabel.NonnegativeConeT(p.nonnegative)] if p.nonnegative else []
    cones += [clarabel.PSDTriangleConeT(order) for order in p.orders]
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.time_limit = False, seconds
    settings.tol_feas = settings.tol_gap_abs = settings.tol_gap_rel = tolerance
    start = time.perf_counter()
    result = clarabel.DefaultSolver(sp.csc_matrix((len(p.c),) * 2), p.c, p.A, p.b, cones, settings).solve()
    statuses = {"Solved": "optimal", "PrimalInfeasible": "infeasible", "DualInfeasible": "unbounded"}
    status = statuses.get(str(result.status), "inaccurate")
    return {"status": status, "objective": result.obj_val, "seconds": time.perf_counter() - start}


if __name__ == "__main__":
    if len(sys.argv) != 5:
        sys.exit(__doc__)
    solve = {"scs": run_scs, "clarabel": run_clarabel}[sys.argv[1]]
    print(json.dumps(solve(sys.argv[2], float(sys.argv[3]), float(sys.argv[4]))))
