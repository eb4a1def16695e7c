"""Shear stress ahead of a semi-infinite crack in an elastic layer (Figs. 2, 3)."""

from collections.abc import Iterator

import numpy as np

from failmap.config import axes
from failmap.config.problem import Problem
from failmap.mechanics import crack_tip
from failmap.studies import tables
from failmap.studies.scenes import Curves, Guide, Line
from failmap.studies.tables import Block, Table

MESH_AXIS = None


def check(problem: Problem) -> None:
    problem.model().checked(x_ahead=axes.extremes(problem.grid["x_over_h"]))


def columns(problem: Problem) -> list[str]:
    return ["x_over_h", "stress_over_k_tip", "stress_over_k_remote"]


def table(problem: Problem) -> Iterator[Block]:
    for x, _ in tables.grid_blocks(problem.axis("x_over_h"), np.zeros(1)):
        stress = problem.model().tip_stress(x[:, 0])
        values = x[:, 0], stress / crack_tip.k_tip_ratio(problem.joint), stress
        yield dict(zip(columns(problem), values, strict=True))


def scene(problem: Problem, given: Table) -> Curves:
    fine, joint = tables.smooth(problem, "x_over_h"), problem.joint
    found = tables.gather(given if fine is problem else table(fine))
    name, x = problem.plot.quantity or "stress_over_k_tip", found["x_over_h"]
    scale = found[name][0] / found["stress_over_k_remote"][0]
    extent = crack_tip.plateau_extent(joint)
    # Each asymptote is drawn a little past the stretch that it describes.
    inner, outer = x[x < 3], x[x > extent / 20]
    guides = [Guide(outer, scale * crack_tip.outer_stress(outer), "outer field, eq. 5")]
    if joint.c_over_h == 0.5:
        guides.append(Guide(inner, scale * crack_tip.inner_stress(joint, inner), "inner field, eq. 6"))
    if extent > 1:
        level = scale * crack_tip.k_tip_ratio(joint) * crack_tip.plateau_stress(joint)
        guides.append(Guide(np.array([0.02, 10 * extent]), np.full(2, level), "plateau, eq. 9"))
    return Curves("x_over_h", name, [Line(x, found[name])], guides, xlim=tables.window(problem, "x_over_h"))
