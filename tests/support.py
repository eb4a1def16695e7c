"""Helpers that the tests share."""

import csv
import io
import json
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st

ROOT = Path(__file__).parent.parent
CONFIGS = ROOT / "configs"
THICK_JOINT = ROOT / "tests" / "data" / "thick-joint.yaml"
COMMAND = [sys.executable, "-m", "failmap"]
#: Options for a plot that is quick to draw.
SMALL = [
    "--set",
    "grid.a_over_h.points=4",
    "--set",
    "grid.ls_over_h.points=3",
    "--set",
    "plot.dpi=40",
]
SMALL_CONFIG = "grid: {a_over_h: {points: 4}, ls_over_h: {points: 3}}\nplot: {dpi: 40}\n"

poisson = st.floats(0, 0.5)


def decades(low, high):
    return st.floats(np.log10(low), np.log10(high)).map(
        lambda exponent: min(max(10**exponent, low), high)
    )


def about(expected, tolerance):
    """A mapping to compare with: its floats to a relative tolerance, and all else exactly."""
    return {
        k: pytest.approx(v, rel=tolerance) if isinstance(v, float) else v
        for k, v in expected.items()
    }


def _typed(cell):
    try:
        return float(cell)
    except ValueError:
        return cell


def rows(text):
    """A CSV's rows, with numbers as floats."""
    return [
        {name: _typed(cell) for name, cell in row.items()}
        for row in csv.DictReader(io.StringIO(text))
    ]


def read(path):
    return rows(Path(path).read_text(encoding="utf-8"))


def reference(name):
    return read(ROOT / "tests" / "data" / f"{name}.csv")


def json_lines(name):
    text = (ROOT / "tests" / "data" / f"{name}.jsonl").read_text(encoding="utf-8")
    return [json.loads(line) for line in text.splitlines()]


def real_materials(*topics):
    """The reference joints of these topics, which were solved in plane strain."""
    joints = [joint for joint in json_lines("real_materials") if joint["topic"] in topics]
    for joint in joints:
        joint["config"]["geometry"]["section"] = "plane-strain"
    return joints


def joint_of(row):
    from failmap import Joint

    nu = row.get("nu")
    return Joint(
        row["modulus_ratio"],
        row.get("nu_substrate", nu),
        row.get("nu_layer", nu),
        row.get("h_over_W", 0),
        row.get("c_over_h", 0.5),
    )


def process(*arguments, **options):
    """The command, in a process of its own."""
    return subprocess.run(
        [*COMMAND, *map(str, arguments)], capture_output=True, text=True, timeout=300, **options
    )


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)
    return found
