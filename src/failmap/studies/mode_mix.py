"""Opening over sliding behind the tip of a semi-infinite crack (Figs. 4 to 6; Table 2)."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from failmap.config import axes
from failmap.config.problem import Problem
from failmap.errors import InputError
from failmap.mechanics import crack_tip
from failmap.studies import tables
from failmap.studies.scenes import Curves, Guide, Line
from failmap.studies.tables import Block, Table

MESH_AXIS = "c_over_h"
MAX_LINES = 8


def check(problem: Problem) -> None:
    arguments = {"x_behind": axes.extremes(problem.grid["x_over_h"])[:, None]}
    if "k_remote" in problem.grid:
        arguments["k_remote"] = axes.extremes(problem.grid["k_remote"])
    heights = problem.axis("c_over_h") if problem.meshed else axes.extremes(problem.grid["c_over_h"])
    for c in heights:
        problem.model(c_over_h=c).checked(**arguments)
    if problem.plot.quantity == "relative_to_tip" and (0.5 in heights or _abscissa(problem) != "x_over_h"):
        raise InputError("plot.quantity relative_to_tip needs a range of x_over_h, and a crack off the mid-plane")
    if problem.plot.phase_constant_deg is not None and not _shows_equation_13(problem):
        raise InputError("plot.phase_constant_deg is for the elastic phase angle against c_over_h, at x_over_h: 0")


def columns(problem: Problem) -> list[str]:
    return [*problem.grid, "opening_over_sliding", "phase_angle_deg"]


def table(problem: Problem) -> Iterator[Block]:
    """A block for each height of the crack."""
    x = problem.axis("x_over_h")
    loads = problem.axis("k_remote") if "k_remote" in problem.grid else np.zeros(1)
    for c in problem.axis("c_over_h"):
        ratio = problem.model(c_over_h=c).mode_mix(x, loads).T
        block = {"x_over_h": x, "c_over_h": np.array(c), "k_remote": loads[:, None], "opening_over_sliding": ratio}
        block["phase_angle_deg"] = np.degrees(np.arctan(ratio))
        yield {name: block[name] for name in columns(problem)}


def _abscissa(problem: Problem) -> str:
    """The axis with the most values."""
    longest = max(problem.grid, key=lambda name: len(problem.grid[name]))
    return longest if len(problem.grid[longest]) > 1 else "c_over_h"


def _shows_equation_13(problem: Problem) -> bool:
    at_tip = not axes.extremes(problem.grid["x_over_h"]).any()
    return at_tip and not problem.meshed and _quantity(problem) == "phase_angle_deg"


def _quantity(problem: Problem) -> str:
    against_height = _abscissa(problem) == "c_over_h" and len(problem.grid["c_over_h"]) > 1 and not problem.meshed
    return problem.plot.quantity or ("phase_angle_deg" if against_height else "opening_over_sliding")


def scene(problem: Problem, given: Table) -> Curves:
    along, name = _abscissa(problem), _quantity(problem)
    fine = tables.smooth(problem, along) if along == "x_over_h" else problem
    found = tables.gather(given if fine is problem else table(fine))
    if name == "relative_to_tip":
        tips = tables.gather(table(problem.with_axis("x_over_h", (0.0,))))["opening_over_sliding"]
        found[name] = found["opening_over_sliding"] / np.repeat(tips, len(fine.grid["x_over_h"]))
    others = {axis: tables.spread(found[axis], MAX_LINES) for axis in problem.grid if axis != along}
    lines = []
    for values in product(*others.values()):
        tags = dict(zip(others, map(float, values), strict=True))
        rows = np.flatnonzero(np.all([found[axis] == value for axis, value in tags.items()], axis=0))
        rows = rows[np.argsort(found[along][rows], kind="stable")]
        if along == "x_over_h":
            rows = rows[found[along][rows] > 0]
        lines.append(Line(found[along][rows], found[name][rows], tags))
    guides = [_equation_13(problem, lines[0])] if _shows_equation_13(problem) and lines[0].x.size > 2 else []
    scales = ("linear" if along == "c_over_h" else "log", "linear")
    x = "x_behind" if along == "x_over_h" else along
    return Curves(x, name, lines, guides, scales, sampled=along != "x_over_h")


def _equation_13(problem: Problem, line: Line) -> Guide:
    constant, how = problem.plot.phase_constant_deg, "as given"
    if constant is None:
        constant, how = crack_tip.fit_phase_constant(problem.joint, line.x, line.y), "fitted to these points"
    c = 1 / (1 + np.geomspace(1 / line.x.min() - 1, 1 / line.x.max() - 1, 200))
    label = rf"eq. 13, $\phi_H + \omega$ = {constant:.1f}° {how}".replace("-", "−")
    return Guide(c, crack_tip.phase_angle(problem.joint, c, constant), label)
