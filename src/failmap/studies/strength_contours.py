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
        rows = [found["tau_over_tau_y"] == t for t in levels]
        points = [(found["a_over_h"][row], found["ls_over_h"][row]) for row in rows]
    else:
        pieces = [frame.pieces(level).values() for level in frames.contours(model, frame, levels).values()]
        points = [
            (np.tile(np.append(frame.a, np.nan), len(each)), np.concatenate([np.append(ls, np.nan) for ls in each]))
            for each in pieces
        ]
    lines = [Line(a, ls, {"tau_over_tau_y": t}) for t, (a, ls) in zip(levels, points, strict=True)]
    # The limits leave out the rise to infinity at collapse, and the closed form's as a nears W.
    shown = np.concatenate([ls[(ls < 1e30) & (a < 0.9 * frame.half_width)] for a, ls in points])
    shown = np.append(shown, [mark.ls_over_h for mark in problem.plot.marks])
    ylim = (shown.min() / 1.5, shown.max() * 1.5) if shown.size else None
    border = Guide(
        frame.a, np.where(frame.a <= frame.boundary, frame.border + 1e-30, np.nan), f"$l_s + a = {frame.boundary:g}h$"
    )
    return Curves("a_over_h", "ls_over_h", lines, [border], xlim=frame.xlim, ylim=ylim, sampled=problem.meshed)
