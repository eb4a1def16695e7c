"""An unexpected error keeps its traceback in the Python API, and is one line in the command."""

import traceback

import pytest

import failmap
from failmap.assess import batch
from failmap.errors import FailmapError, FailmapWarning, SolveError

from support import CONFIGS

JOINT = CONFIGS / "joint.yaml"


def break_the_solver(monkeypatch, error):
    def broken_solver(model, load_cases):
        raise error

    monkeypatch.setattr(batch, "assess", broken_solver)


@pytest.mark.parametrize("error", [ZeroDivisionError("by zero"), SolveError("no convergence")])
def test_assess_raises_with_the_traceback_of_the_fault(monkeypatch, error):
    break_the_solver(monkeypatch, error)
    with pytest.raises(FailmapError, match=str(error)) as caught:
        failmap.assess(JOINT)
    assert "in broken_solver" in "".join(traceback.format_exception(caught.value))


def test_assess_many_warns_with_the_traceback(monkeypatch):
    break_the_solver(monkeypatch, ZeroDivisionError("by zero"))
    with pytest.warns(FailmapWarning) as caught:
        (assessment,) = failmap.assess_many(JOINT)
    assert assessment.status == "error"
    assert any("in broken_solver" in str(warning.message) for warning in caught)


def test_the_command_prints_no_traceback(run, monkeypatch):
    break_the_solver(monkeypatch, ZeroDivisionError("by zero"))
    error = run("assess", JOINT, status=1).stderr
    assert "ZeroDivisionError: by zero" in error
    assert "Traceback" not in error
