"""Specimens' capacity against a swept key."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from failmap.assess.findings import Findings
from failmap.config import names
from failmap.config.resolved import ResolvedConfig
from failmap.config.units import Quantity
from failmap.numerics.ranges import Array
from failmap.render.failure_modes import MODE_STYLES
from failmap.render.figures import series, symbols
from failmap.render.figures.look import INK, Drawing
from failmap.render.figures.page import Page
from failmap.render.figures.scales import DRAWN_IN

MAX_LOADS = 3


@dataclass(frozen=True)
class ChartPoint:
    """A joint, with the value of the key that is drawn against and those of the other swept keys."""

    problem: ResolvedConfig
    value: Quantity
    tags: dict[str, Any]
    found: Findings


def figure(key: str, points: Sequence[ChartPoint]) -> Page:
    page, lines = Page(points[0].problem.plot), dict[str, list[ChartPoint]]()
    for point in sorted(points, key=lambda each: each.value.value):
        lines.setdefault(repr(point.tags), []).append(point)
    dimension = points[0].value.dimension
    unit, factor, zero = DRAWN_IN.get(dimension, (dimension.unit, 1.0, 0.0))
    with page.styled():
        ax = page.add_subplot(
            xlabel=f"{re.sub('[._]', ' ', names.short_key(key))} ({unit})", ylabel="capacity (kN)"
        )
        firsts = [line[0] for line in lines.values()]
        tags = [
            {symbols.key_of(first.problem, key): tag for key, tag in first.tags.items()}
            for first in firsts
        ]
        styles, handles = series.styles(tags, [False] * len(lines))
        for line, style in zip(lines.values(), styles, strict=True):
            handles += _line(
                ax, factor * (np.array([point.value.value for point in line]) - zero), line, style
            )
        loads = {point.found.load for point in points if point.found.load}
        for load in loads if len(loads) <= MAX_LOADS else ():
            handles.append(
                ax.axhline(load / 1e3, color=INK, linewidth=0.9, label=f"load, {load / 1e3:.4g} kN")
            )
        ax.update_datalim([(0, 0)], updatex=not dimension.is_signed)
        ax.autoscale_view()
        ax.set(xlim=(None if dimension.is_signed else 0, None), ylim=(0, None))
        page.finish([Drawing(handles)], symbols.common_facts([each.problem for each in points]))
    return page


def _line(ax: Axes, x: Array, points: Sequence[ChartPoint], style: series.Style) -> list[Artist]:
    capacities = [point.found.capacity for point in points if point.found.capacity]
    y = np.array([each.failure_load for each in capacities]) / 1e3
    ax.plot(x, y, **style)[0].set_marker("None")
    handles: list[Artist] = []
    if all(point.found.reliability for point in points):
        weak = [
            point.found.reliability.fifth_percentile / 1e3
            for point in points
            if point.found.reliability
        ]
        ax.plot(x, weak, color=style["color"], linewidth=0.8, linestyle=":")
        handles.append(
            Line2D([], [], color=INK, linewidth=0.8, linestyle=":", label="5th percentile")
        )
    for governs, mode in MODE_STYLES.items():
        own = np.array([each.failure_mode is governs for each in capacities])
        if own.any():
            look: dict[str, Any] = {
                "linestyle": "None",
                "marker": mode.marker,
                "markerfacecolor": "white",
            }
            ax.plot(x[own], y[own], color=style["color"], clip_on=False, zorder=3, **look)
            handles.append(Line2D([], [], color=INK, label=mode.marker_legend, **look))
    return handles
