"""Run one command, and take its wall time and peak memory."""

import contextlib
import os
import resource
import signal
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass


@dataclass(frozen=True)
class Measurement:
    output: str
    seconds: float
    megabytes: float  # never below this script's own size, which a child inherits until it starts
    timed_out: bool


def measure(command: list[str], time_limit: float) -> Measurement:
    """The command runs in an empty folder, since solvers read settings from theirs and leave files in it."""
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(
            command, cwd=folder, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.DEVNULL
        )
        cap_memory(process.pid)
        timer = threading.Timer(time_limit, kill, (process.pid,))
        timer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
            process.returncode = os.waitstatus_to_exitcode(status)
        finally:
            timer.cancel()
            process.kill()
        output.seek(0)
        text = output.read().decode(errors="replace")
    return Measurement(text, seconds, usage.ru_maxrss / 1024, seconds >= time_limit)


def kill(pid: int) -> None:
    with contextlib.suppress(ProcessLookupError):
        os.kill(pid, signal.SIGKILL)


def cap_memory(pid: int) -> None:
    """A solver that wants more than the machine has should fail, not start it swapping."""
    cap = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGESIZE") * 3 // 4
    with contextlib.suppress(OSError):
        resource.prlimit(pid, resource.RLIMIT_AS, (cap, cap))
