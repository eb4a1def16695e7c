"""The Dundurs parameters of a pair of materials (Table 1)."""

from collections.abc import Iterator

import numpy as np

from failmap.config.problem import Problem
from failmap.mechanics.joint import dundurs
from failmap.studies import tables
from failmap.studies.scenes import Curves, Guide, Line
from failmap.studies.tables import Block, Table

MESH_AXIS = None


def check(problem: Problem) -> None:
    problem.model().checked()


def columns(problem: Problem) -> list[str]:
    return ["alpha", "beta"]


def table(problem: Problem) -> Iterator[Block]:
    yield {name: np.array([value]) for name, value in zip(columns(problem), dundurs(problem.joint), strict=True)}


def scene(problem: Problem, table: Table) -> Curves:
    found = tables.gather(table)
    bounds = Guide(np.array([-1.0, 1, 1, -1, -1]), np.array([0, 0.5, 0, -0.5, 0]), r"bounds for $0 \leq \nu \leq 0.5$")
    line = Line(found["alpha"], found["beta"])
    return Curves("alpha", "beta", [line], [bounds], ("linear", "linear"), (0, 1.05), (-0.27, 0.55), sampled=True)
