"""The K calibration of a centre crack in an elastic layer (Fig. 12)."""

from collections.abc import Iterator

import numpy as np

from failmap.config.problem import Problem
from failmap.studies import tables
from failmap.studies.scenes import Curves, Line
from failmap.studies.tables import Block, Table

MESH_AXIS = "a_over_h"


def check(problem: Problem) -> None:
    tables.check_axes(problem, "a_over_h")


def columns(problem: Problem) -> list[str]:
    return ["a_over_h", "tau_bar"]


def table(problem: Problem) -> Iterator[Block]:
    model = problem.model()
    for a, _ in tables.grid_blocks(problem.axis("a_over_h"), np.zeros(1)):
        yield {"a_over_h": a, "tau_bar": model.tau_bar(a)}


def scene(problem: Problem, given: Table) -> Curves:
    fine = tables.smooth(problem, "a_over_h", 60)
    found = tables.gather(given if fine is problem else table(fine))
    line = Line(found["a_over_h"], found["tau_bar"])
    return Curves("a_over_h", "tau_bar", [line], xlim=tables.window(problem, "a_over_h"), sampled=problem.meshed)
