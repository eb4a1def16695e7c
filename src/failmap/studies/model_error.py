"""Where the paper's formulas can be trusted: the closed form over the full field, less one."""

from collections.abc import Iterator

import numpy as np

from failmap.config.problem import Problem
from failmap.kinds import CLOSED
from failmap.mechanics import closed_form
from failmap.studies import frames, tables
from failmap.studies.scenes import ErrorMap, Patch
from failmap.studies.tables import Block, Table

MESH_AXIS = None
ROWS = 240


def check(problem: Problem) -> None:
    tables.check_axes(problem, "a_over_h", "ls_over_h")
    problem.model(CLOSED)


def columns(problem: Problem) -> list[str]:
    return ["a_over_h", "ls_over_h", "closed_form", "full_field", "relative_error"]


def table(problem: Problem) -> Iterator[Block]:
    models = problem.model(CLOSED), problem.model()
    for a, ls in tables.grid_blocks(problem.axis("a_over_h"), problem.axis("ls_over_h")):
        closed, full = (model.strength(a, ls).tau_f_over_tau_y for model in models)
        yield dict(zip(columns(problem), (a, ls, closed, full, closed / full - 1), strict=True))


def scene(problem: Problem, table: Table) -> ErrorMap:
    """Each equation's error is found on a raster of its own, so that none is smeared across the border."""
    model = problem.model()
    frame = frames.frame([model], tables.window(problem, "a_over_h"), tables.window(problem, "ls_over_h"), [])
    if frame.a.size < 2:
        return ErrorMap(frame, None, None, None, None)
    rows = np.geomspace(*frame.ylim, ROWS)
    a, ls = np.meshgrid(frame.a, rows)
    full = model.strength(a, ls).tau_f_over_tau_y
    short = closed_form.short_strength(a, ls) / full - 1
    long = closed_form.long_strength(model.joint, a.ravel(), ls.ravel()).reshape(a.shape) / full - 1
    is_short = model.regimes.is_short(a, ls)
    error = np.where(is_short, short, long)
    lowest, highest = ((a.flat[i], ls.flat[i], error.flat[i]) for i in (error.argmin(), error.argmax()))
    patches = Patch(frame.a, rows, short) if is_short.any() else None, Patch(frame.a, rows, long)
    return ErrorMap(frame, *patches, lowest, highest)
