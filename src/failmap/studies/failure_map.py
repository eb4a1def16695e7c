"""Strength and regime over the (a/h, ls/h) plane (Fig. 13)."""

from collections.abc import Iterator

import numpy as np

from failmap.config.problem import Problem
from failmap.studies import frames, tables
from failmap.studies.scenes import Level, Map
from failmap.studies.tables import Block, Table

MESH_AXIS = None
CONTOUR_COLUMNS = ["curve", "level", "branch", "a_over_h", "ls_over_h"]
BANDS = [round(0.05 * i, 2) for i in range(1, 20)]


def check(problem: Problem) -> None:
    tables.check_axes(problem, "a_over_h", "ls_over_h")
    if "plot.overlay" in problem.values:
        problem.model(problem.plot.overlay)


def columns(problem: Problem) -> list[str]:
    names = ["a_over_h", "ls_over_h", "tau_f_over_tau_y", "tau_bar", "regime", "status"]
    return names if problem.model().two_equations else [*names, "rp_over_h"]


def table(problem: Problem) -> Iterator[Block]:
    model, results = problem.model(), columns(problem)[2:]
    for a, ls in tables.grid_blocks(problem.axis("a_over_h"), problem.axis("ls_over_h")):
        strength = model.strength(a, ls)
        yield {"a_over_h": a, "ls_over_h": ls} | {name: getattr(strength, name) for name in results}


def scene(problem: Problem, table: Table = ()) -> Map:
    model, plot = problem.model(), problem.plot
    overlaid = [problem.model(plot.overlay)] if "plot.overlay" in problem.values else []
    levels, threshold = sorted(set(plot.levels)), model.regimes.strength_threshold
    bands = BANDS if plot.fill == "strength" else []
    every = sorted({*levels, threshold, *bands})
    limits = tables.window(problem, "a_over_h"), tables.window(problem, "ls_over_h")
    frame = frames.frame([model, *overlaid], *limits, every)
    found = frames.contours(model, frame, every)
    short, long = model.limit(frame.a)
    return Map(
        frame,
        {t: found[t] for t in levels},
        found[threshold],
        Level(short, long, model.two_equations),
        model.limit_status,
        {t: found[t] for t in bands},
        frames.contours(overlaid[0], frame, levels) if overlaid else {},
    )


def contour_table(problem: Problem) -> Iterator[Block]:
    """The points, within the window, of the map's contours and borders."""
    drawn = scene(problem)
    frame = drawn.frame
    curves = [("strength", t, frame.pieces(level)) for t, level in drawn.contours.items()]
    curves += [("closed-form-strength", t, frame.pieces(level)) for t, level in drawn.overlay.items()]
    curves += [
        ("strength-threshold", problem.settings.regimes.strength_threshold, frame.pieces(drawn.threshold)),
        ("short-long-border", frame.boundary, {"": frame.border}),
        (drawn.limit_status, np.nan, frame.pieces(drawn.limit)),
    ]
    for name, level, pieces in curves:
        for branch, ls in pieces.items():
            inside = (ls >= frame.ylim[0]) & (ls <= frame.ylim[1])
            values = (name, level, branch, frame.a[inside], ls[inside])
            yield dict(zip(CONTOUR_COLUMNS, map(np.asarray, values), strict=True))
