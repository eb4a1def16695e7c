"""Timing. Rivals take turns, so that a change in the machine's speed falls on them alike."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

CONFIGS = Path(__file__).parent.parent / "configs"
SCRATCH = tempfile.TemporaryDirectory()
FOLDER = Path(SCRATCH.name)
# Rivals get the single BLAS thread that failmap gives itself, as it shortens NumPy's start.
ENVIRONMENT = {key: value for key, value in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"}
ENVIRONMENT["OPENBLAS_NUM_THREADS"] = "1"


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def python(*arguments, environment=ENVIRONMENT):
    """A call that runs a whole process, and returns its peak memory."""

    def call():
        command = [sys.executable, *map(str, arguments)]
        child = subprocess.Popen(
            command,
            cwd=FOLDER,
            env=environment,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode not in (0, 3):
            raise RuntimeError(f"{command} exited with {child.returncode}")
        return usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)

    return call


def failmap(*arguments):
    return python("-m", "failmap", *arguments)


@contextmanager
def busy_cores():
    """Keep every core but one at work."""
    spinners = [
        subprocess.Popen([sys.executable, "-c", "while True: pass"])
        for _ in range((os.cpu_count() or 1) - 1)
    ]
    try:
        yield
    finally:
        for spinner in spinners:
            spinner.kill()
            spinner.wait()


def compare(*calls, rounds=5):
    """The median cost of each call."""
    samples = [[] for _ in calls]
    for _ in range(rounds):
        for call, found in zip(calls, samples, strict=True):
            start = time.perf_counter()
            memory = call()
            found.append((time.perf_counter() - start, memory if isinstance(memory, float) else 0))
    return [Cost(*map(statistics.median, zip(*found, strict=True))) for found in samples]


def report(what, value, target="", detail=""):
    """A row of the table. `target` is "<= X" or ">= X"."""
    missed = target and not (
        value <= float(target[2:]) if target[0] == "<" else value >= float(target[2:])
    )
    shown = target.replace("<=", "≤").replace(">=", "≥")
    print(
        f"| {what} | {value:.3g}{' **missed**' if missed else ''} | {shown} | {detail} |",
        flush=True,
    )


def ratio(what, one, other, target=""):
    report(what, one.seconds / other.seconds, target, f"{one.seconds:.3g} / {other.seconds:.3g}")
