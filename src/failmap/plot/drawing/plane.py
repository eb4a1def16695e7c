"""What the figures of the (a/h, ls/h) plane share: axes, borders and marked joints."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.patches import Patch

from failmap.config.definition.schema import Mark
from failmap.plot.drawing.lines import add_line
from failmap.plot.scenes import MapFrame
from failmap.plot.study import Series
from failmap.render.figures import symbols
from failmap.render.figures.labels import Labeller
from failmap.render.figures.look import GREY, INK, STAR, VERMILION

#: More marks than this are drawn small, and without their names.
MAX_NAMED_MARKS = 20
DASH_DOT = (0, (6, 1.5, 1, 1.5))
SCATTER_BAR: dict[str, Any] = {
    "label": "its scatter, 5th to 95th percentile",
    "color": VERMILION,
    "linewidth": 1.1,
    "markersize": 7,
    "markeredgewidth": 1.1,
    "zorder": 6,  # over its star, which is often the larger
}


def is_lap(series: Sequence[Series]) -> bool:
    """Say whether a panel is labelled for a lap, and not for a plate."""
    return series[0].study.design.specimen is not None


def set_axes(ax: Axes, frames: Sequence[MapFrame]) -> None:
    """Set up log axes that cover all the frames."""
    ax.set(
        xscale="log",
        yscale="log",
        xlabel=symbols.axis_label("a_over_h"),
        ylabel=symbols.axis_label("ls_over_h"),
    )
    for frame in frames:
        ax.update_datalim(np.transpose([frame.xlim, frame.ylim]))
    ax.margins(0)


def draw_border(ax: Axes, frame: MapFrame) -> list[Artist]:
    """Draw the border between short and long cracks, if it is in view, and return its line."""
    ls = np.where(frame.a <= frame.boundary, frame.clip(frame.border), np.nan)
    if not frame.shows(ls):
        return []
    label = frame.border_label
    return [add_line(ax, frame.a, ls, color=INK, linewidth=1.0, linestyle=DASH_DOT, label=label)]


def draw_end_of_bond(ax: Axes, frame: MapFrame, series: Sequence[Series]) -> list[Artist]:
    """Draw the line a = W, past which the figure is blank, and return any legend entry for it."""
    if frame.half_width >= frame.xlim[1]:
        return []
    add_line(ax, np.full(2, frame.half_width), np.array(frame.ylim), color=GREY, linewidth=0.8)
    label = "no bond is left" if is_lap(series) else r"$a \geq W$: no ligament"
    return [Patch(facecolor="white", edgecolor=GREY, linewidth=0.8, label=label)]


def draw_marks(ax: Axes, series: Sequence[Series], colours: Sequence[Any] = ()) -> list[Artist]:
    """Draw a star for each marked joint, or else a line at the layer's ls/h, and return them.

    If the `colours` of the series are given, a joint that belongs to one series takes its colour.
    """
    owners = _mark_owners(series)
    if not owners:
        return list(_draw_layers(ax, series, colours))

    groups: dict[tuple[bool, str], list[tuple[float, float]]] = {}
    for mark, indices in owners.items():
        colour = STAR
        if mark.foreign:
            colour = "white"
        elif colours and len(indices) == 1:
            colour = colours[indices[0]]
        groups.setdefault((mark.foreign, to_hex(colour)), []).append(
            (mark.a_over_h, mark.ls_over_h)
        )

    size = mpl.rcParams["lines.markersize"] * (2.6 if len(owners) <= MAX_NAMED_MARKS else 1.4)
    foreign_label = "joint of other materials or width"
    if is_lap(series):
        foreign_label = "joint of another design"
    handles: list[Artist] = []
    for (is_foreign, colour), points in groups.items():
        stars = add_line(
            ax,
            *np.transpose(points),
            label="joint",
            linestyle="None",
            color=INK,
            marker="*",
            markersize=size,
            markerfacecolor=colour,
            markeredgewidth=0.7,
            zorder=5,
        )
        if is_foreign:
            stars.set(label=foreign_label, zorder=4.9)
        handles.append(stars)
    return [*handles, *_draw_scatter_bars(ax, owners)]


def name_marks(labeller: Labeller, series: Sequence[Series]) -> None:
    """Write the marked joints' names, or those of their series, if there are few enough to read."""
    owners = _mark_owners(series)
    if len(owners) > MAX_NAMED_MARKS:
        return
    for mark, indices in owners.items():
        name = mark.label
        if not name and len(indices) < len(series):
            name = ", ".join(
                f"{value:g}" if isinstance(value, float) else str(value)
                for key, value in series[indices[0]].tags.items()
                if key != "model"
            )
        labeller.name_joint((mark.a_over_h, mark.ls_over_h), name)


def _mark_owners(series: Sequence[Series]) -> dict[Mark, list[int]]:
    """Return each distinct mark, with the indices of the series that have it."""
    owners: dict[Mark, list[int]] = {}
    for index, member in enumerate(series):
        for mark in dict.fromkeys(member.study.plot.marks):
            owners.setdefault(mark, []).append(index)
    return owners


def _draw_layers(ax: Axes, series: Sequence[Series], colours: Sequence[Any]) -> Iterator[Artist]:
    """Draw and yield a level line at each ls/h that a layer is known to have."""
    index_by_ls = {member.study.design.ls_over_h: index for index, member in enumerate(series)}
    for ls, index in index_by_ls.items():
        if ls:
            yield add_line(
                ax,
                np.array(series[index].study.limits("a_over_h")),
                np.full(2, ls),
                color=colours[index] if colours and len(index_by_ls) > 1 else INK,
                linestyle=":",
                label=f"this adhesive, $l_s/h$ = {ls:.3g}",
            )


def _draw_scatter_bars(ax: Axes, marks: Collection[Mark]) -> Iterator[Artist]:
    """Draw and yield the bars of the marks that scatter in a/h, and then of those in ls/h."""
    for mark in marks:
        if mark.a_range:
            ls = np.full(2, mark.ls_over_h)
            yield add_line(ax, np.array(mark.a_range), ls, marker="|", **SCATTER_BAR)
    for mark in marks:
        if mark.ls_range:
            a = np.full(2, mark.a_over_h)
            yield add_line(ax, a, np.array(mark.ls_range), marker="_", **SCATTER_BAR)
