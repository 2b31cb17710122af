"""How each solver is called on an SDPA file, and how its answer is read. Values have SDPA's sign."""

import importlib.util
import json
import os
import re
import shutil
import sys
from dataclasses import dataclass, field
from pathlib import Path

from measure import measure


@dataclass(frozen=True)
class Settings:
    lmi: Path
    lmi_options: list[str]
    tolerance: float
    time_limit: float


@dataclass(frozen=True)
class Run:
    status: str
    objective: float | None
    seconds: float
    megabytes: float
    details: dict[str, object] = field(default_factory=dict)


@dataclass(frozen=True)
class Program:
    command: list[str]  # the file's path is added
    objective: str
    sign: int
    statuses: dict[str, str]  # the first whose pattern is found


PROGRAMS = {
    "csdp": Program(
        ["csdp"],
        r"Dual objective value: *(\S+)",
        1,
        {"infeasible": r"is dual infeasible", "unbounded": r"is primal infeasible", "optimal": r"^Success"},
    ),
    "sdpa": Program(
        ["sdpa", "-o", os.devnull, "-ds"],
        r"objValPrimal *= *(\S+)",
        1,
        {"infeasible": r"= (pINF_|dUNBD)", "unbounded": r"= (pFEAS_dINF|pUNBD)", "optimal": r"= *pdOPT"},
    ),
    "dsdp": Program(
        ["dsdp5"],
        r"DSDP Solution: *(\S+)",
        -1,
        {"infeasible": r"Dual Infeasible", "unbounded": r"Dual Unbounded", "optimal": r"DSDP Converged"},
    ),
}
LIBRARIES = ["scs", "clarabel"]
PEERS = [*PROGRAMS, *LIBRARIES]
SECONDS_TO_LOAD = 5


def is_installed(peer: str) -> bool:
    if peer in PROGRAMS:
        return shutil.which(PROGRAMS[peer].command[0]) is not None
    return importlib.util.find_spec(peer) is not None


def run_program(program: Program, problem: Path, settings: Settings) -> Run:
    run = measure([*program.command, str(problem)], settings.time_limit)
    if run.timed_out:
        return Run("time_limit", None, run.seconds, run.megabytes)
    found = re.search(program.objective, run.output)
    statuses = (status for status, sign in program.statuses.items() if re.search(sign, run.output, re.M))
    status = next(statuses, "inaccurate" if found else "failed")
    return Run(status, program.sign * float(found[1]) if found else None, run.seconds, run.megabytes)


def run_for_json(command: list[str], time_limit: float) -> Run:
    """A top-level "seconds" in the command's answer stands in for the time of the process."""
    run = measure(command, time_limit)
    try:
        answer = json.loads(run.output)
    except ValueError:
        return Run("time_limit" if run.timed_out else "failed", None, run.seconds, run.megabytes)
    seconds = answer.get("seconds", run.seconds)
    return Run(answer["status"], answer.get("objective"), seconds, run.megabytes, answer.get("solver", {}))


def run_solver(name: str, problem: Path, settings: Settings) -> Run:
    if name in PROGRAMS:
        return run_program(PROGRAMS[name], problem, settings)
    tolerance, limit = str(settings.tolerance), settings.time_limit
    if name in LIBRARIES:
        script = str(Path(__file__).resolve().with_name("conic_peer.py"))
        command = [sys.executable, script, name, str(problem), tolerance, str(limit)]
        return run_for_json(command, limit + SECONDS_TO_LOAD)
    command = [str(settings.lmi), "solve", str(problem), "--json", "--tol", tolerance]
    return run_for_json(command + settings.lmi_options, limit)
