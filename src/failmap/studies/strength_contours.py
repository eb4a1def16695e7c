"""The ls/h at which a centre crack fails under a given load (Fig. 14)."""

from collections.abc import Iterator

import numpy as np

from failmap.config.problem import Problem
from failmap.studies import frames, tables
from failmap.studies.scenes import Curves, Guide, Line
from failmap.studies.tables import Block, Table

MESH_AXIS = "a_over_h"
MAX_LINES = 12


def check(problem: Problem) -> None:
    tables.check_axes(problem, "a_over_h", "tau_over_tau_y")


def columns(problem: Problem) -> list[str]:
    return ["a_over_h", "tau_over_tau_y", "ls_over_h", "status"]


def table(problem: Problem) -> Iterator[Block]:
    model = problem.model()
    for a, t in tables.grid_blocks(problem.axis("a_over_h"), problem.axis("tau_over_tau_y")):
        yield dict(zip(columns(problem), (a, t, *model.required_ls(a, t)), strict=True))


def scene(problem: Problem, table: Table) -> Curves:
    model, levels = problem.model(), tables.spread(problem.axis("tau_over_tau_y"), MAX_LINES).tolist()
    frame = frames.frame([model], tables.window(problem, "a_over_h"), (1e-8, 1e30), levels)
    if problem.meshed:
        found = tables.gather(table)
        rows = {t: found["tau_over_tau_y"] == t for t in levels}
        lines = [
            Line(found["a_over_h"][row], found["ls_over_h"][row], {"tau_over_tau_y": t}) for t, row in rows.items()
        ]
    else:
        lines = [
            Line(frame.a, ls, {"tau_over_tau_y": t}, level.unsafe)
            for t, level in frames.contours(model, frame, levels).items()
            for ls in frame.pieces(level).values()
        ]
    # The limits leave out the rise to infinity at collapse, and the closed form's as a nears W.
    shown = np.concatenate([line.y[(line.y < 1e30) & (line.x < 0.9 * frame.half_width)] for line in lines])
    shown = np.append(shown, [mark.ls_over_h for mark in problem.plot.marks])
    ylim = (shown.min() / 1.5, shown.max() * 1.5) if shown.size else None
    border = Guide(
        frame.a, np.where(frame.a <= frame.boundary, frame.border + 1e-30, np.nan), f"$l_s + a = {frame.boundary:g}h$"
    )
    return Curves("a_over_h", "ls_over_h", lines, [border], xlim=frame.xlim, ylim=ylim, sampled=problem.meshed)
