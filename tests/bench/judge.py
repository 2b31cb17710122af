"""Hold a solver's runs against the reference, and give them the time that counts."""

import csv
from dataclasses import dataclass
from pathlib import Path

from solvers import Run, Settings

VERDICTS = ("optimal", "infeasible", "unbounded")
VALUE_SLACK = 5  # a value may be off by this many tolerances


@dataclass(frozen=True)
class Reference:
    status: str
    objective: float | None
    tolerance: float


@dataclass(frozen=True)
class Score:
    run: Run
    fault: str | None
    seconds: float  # the time limit, if there is a fault


def read_references(folder: Path) -> dict[str, Reference]:
    path = folder / "reference.csv"
    if not path.exists():
        return {}
    with path.open() as file:
        return {
            row["name"]: Reference(
                row["status"],
                float(row["objective"]) if row["objective"] else None,
                float(row["tolerance"] or 0),
            )
            for row in csv.DictReader(file)
        }


def fault_of(solver: str, run: Run, reference: Reference | None, settings: Settings) -> str | None:
    """A peer that doubts its own answer still gets credit for a right value. We do not."""
    if run.seconds >= settings.time_limit:
        return "time_limit"
    doubted = solver != "lmi" and run.status == "inaccurate" and reference and reference.objective is not None
    if run.status not in VERDICTS and not doubted:
        return run.status
    if reference is None:
        return None
    if run.status != reference.status and not doubted:
        return "wrong"
    if reference.objective is None:
        return None
    allowed = max(reference.tolerance, VALUE_SLACK * settings.tolerance) * max(abs(reference.objective), 1e-3)
    if run.objective is not None and abs(run.objective - reference.objective) <= allowed:
        return None
    return "inaccurate" if doubted else "wrong"


def score(solver: str, run: Run, reference: Reference | None, settings: Settings) -> Score:
    fault = fault_of(solver, run, reference, settings)
    return Score(run, fault, settings.time_limit if fault else run.seconds)
