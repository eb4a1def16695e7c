"""The figure of `size --plot`: capacity against the key, with the ranges in which the joint holds."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter

from failmap.config.resolved import ResolvedConfig
from failmap.design.size_search import SizeSearch
from failmap.render.failure_modes import MODE_STYLES
from failmap.render.figures import parameter_labels
from failmap.render.figures.look import BLUE, INK, STARRED, Drawing
from failmap.render.figures.page import Page
from failmap.render.figures.scales import Scale

HOLDS = "#d5ecdf"


def figure(problems: Sequence[ResolvedConfig], search: SizeSearch, own: float | None) -> Page:
    """`problems` are of some joints along the search. The first has the figure's settings."""
    page, scale, landscape = (
        Page(problems[0].plot),
        Scale.of(search.family.variables[0]),
        search.landscape,
    )
    unit, factor = ("kN", 1e-3) if problems[0].design.specimen else ("MPa", 1.0)
    x, capacity, needed = (
        scale(search.values),
        factor * landscape.capacity,
        factor * landscape.needed,
    )
    with page.styled():
        ax = page.add_subplot(
            xlabel=scale.label,
            ylabel=f"capacity ({unit})",
            xscale="log" if search.is_log else "linear",
        )
        handles: list[Artist] = [*ax.plot(x, capacity, color=BLUE, label="capacity")]
        reserve = landscape.reserves[0]
        label = "load" if reserve == 1 else "load × required reserve"
        handles += ax.plot(x, needed, color=INK, linewidth=1, linestyle="--", label=label)
        handles += _solved(ax, search, scale, factor) + _ranges(ax, search, scale)
        if own is not None and search.values[0] <= own <= search.values[-1]:
            height = np.interp(own, search.values, capacity)
            handles += ax.plot(scale(own), height, label="this joint", **STARRED)
        ax.set(xlim=x[[0, -1]], ylim=(0, 1.12 * max(np.nanmax(capacity), np.nanmin(needed)) or 1))
        if search.is_log and x[-1] > 30 * x[0]:
            ax.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        page.finish([Drawing(handles)], parameter_labels.shared_by_configs(problems))
    return page


def _solved(ax: Axes, search: SizeSearch, scale: Scale, factor: float) -> list[Artist]:
    handles: list[Artist] = []
    for governs in sorted(MODE_STYLES, key=lambda mode: not MODE_STYLES[mode].of_specimen):
        mode = MODE_STYLES[governs]
        if own := [each for each in search.trials if each.capacity.failure_mode is governs]:
            x, y = np.transpose([(each.values[0], each.capacity.failure_load) for each in own])
            style: dict[str, Any] = {
                "marker": mode.marker,
                "markerfacecolor": "white",
                "markersize": 4.5,
                "label": mode.marker_legend,
            }
            handles += ax.plot(
                scale(x), factor * y, linestyle="None", color=BLUE, clip_on=False, **style
            )
    return handles


def _ranges(ax: Axes, search: SizeSearch, scale: Scale) -> list[Artist]:
    handles: list[Artist] = []
    for each in search.stretches:
        ends = [
            end.values[0] if end else search.values[i]
            for end, i in ((each.low, 0), (each.high, -1))
        ]
        handles.append(
            ax.axvspan(
                scale(ends[0]), scale(ends[1]), color=HOLDS, linewidth=0, label="the joint holds"
            )
        )
        for end, side in ((each.low, "left"), (each.high, "right")):
            if end:
                at = scale(end.values[0])
                ax.axvline(at, color=INK, linewidth=0.6)
                ax.text(
                    at,
                    0.98,
                    f" {at:.6g} ",
                    transform=ax.get_xaxis_transform(),
                    ha=side,
                    va="top",
                    fontsize="small",
                )
    return handles
