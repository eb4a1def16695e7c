"""The figure of `size --plot`: capacity against the key, and the ranges in which a joint holds."""

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter

from failmap.config.resolved import ResolvedConfig
from failmap.design.size.search import SizeSearch
from failmap.render.failure_modes import MODE_STYLES
from failmap.render.figures import parameter_labels
from failmap.render.figures.look import BLUE, INK, STARRED, Drawing
from failmap.render.figures.page import Page
from failmap.render.figures.scales import Scale

HOLDS_COLOUR = "#d5ecdf"


def draw(configs: Sequence[ResolvedConfig], search: SizeSearch) -> Page:
    """Draw a search. The figure states what `configs` have in common, in the first one's style."""
    page = Page(configs[0].plot)
    x_scale = Scale.of(search.variable)
    y_scale = Scale("capacity (MPa)")
    if configs[0].design.specimen:
        y_scale = Scale("capacity (kN)", 1e-3)
    x = x_scale(search.values)
    capacity = y_scale(search.grid.capacity)
    required = y_scale(search.grid.required_capacity)
    load_label = "load" if search.grid.required_reserves[0] == 1 else "load × required reserve"

    with page.styled():
        ax = page.add_subplot(
            xlabel=x_scale.label, ylabel=y_scale.label, xscale="log" if search.is_log else "linear"
        )
        handles = [
            *ax.plot(x, capacity, color=BLUE, label="capacity"),
            *ax.plot(x, required, color=INK, linewidth=1, linestyle="--", label=load_label),
            *_draw_solved_joints(ax, search, x_scale, y_scale),
            *_draw_ranges(ax, search, x_scale),
        ]
        nominal = search.nominal
        if nominal is not None and search.low <= nominal <= search.high:
            height = np.interp(nominal, search.values, capacity)
            handles += ax.plot(x_scale(nominal), height, label="this joint", **STARRED)
        top = 1.12 * max(np.nanmax(capacity), np.nanmin(required))
        ax.set(xlim=x[[0, -1]], ylim=(0, top or 1))
        if search.is_log and x[-1] > 30 * x[0]:
            ax.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        page.finish([Drawing(handles)], parameter_labels.shared_by_configs(configs))
    return page


def _draw_solved_joints(
    ax: Axes, search: SizeSearch, x_scale: Scale, y_scale: Scale
) -> Iterator[Artist]:
    """Mark each directly solved joint with the symbol of its failure mode."""
    for mode, style in sorted(MODE_STYLES.items(), key=lambda item: not item[1].of_specimen):
        points = [
            (x_scale(trial.values[0]), y_scale(trial.capacity.failure_load))
            for trial in search.trials
            if trial.capacity.failure_mode is mode
        ]
        if points:
            yield from ax.plot(
                *np.transpose(points),
                linestyle="None",
                color=BLUE,
                clip_on=False,
                marker=style.marker,
                markerfacecolor="white",
                markersize=4.5,
                label=style.marker_legend,
            )


def _draw_ranges(ax: Axes, search: SizeSearch, scale: Scale) -> Iterator[Artist]:
    """Shade each range, and write the value at each end that is not an end of the search."""
    for holding in search.ranges:
        low, high = holding.limits
        left = scale(search.low if low is None else low)
        right = scale(search.high if high is None else high)
        yield ax.axvspan(left, right, color=HOLDS_COLOUR, linewidth=0, label="the joint holds")
        if holding.low:
            _draw_limit(ax, left, "left")
        if holding.high:
            _draw_limit(ax, right, "right")


def _draw_limit(ax: Axes, x: float, alignment: str) -> None:
    ax.axvline(x, color=INK, linewidth=0.6)
    transform = ax.get_xaxis_transform()
    ax.text(x, 0.98, f" {x:.6g} ", transform=transform, ha=alignment, va="top", fontsize="small")
