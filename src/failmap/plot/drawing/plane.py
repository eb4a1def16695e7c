"""What every figure of the (a/h, ls/h) plane has: axes, the border, the plate's end, and marked joints."""

from collections.abc import Iterable, Sequence
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from failmap.config.schema import Mark
from failmap.numerics.ranges import Array
from failmap.plot.scenes import Frame
from failmap.plot.study import Series
from failmap.render.figures import symbols
from failmap.render.figures.labels import Labeller
from failmap.render.figures.look import GREY, INK, STAR, VERMILION

MAX_NAMED_MARKS = 20


def set_axes(ax: Axes, frames: Sequence[Frame]) -> None:
    """Log axes over all the frames."""
    xs, ys = (
        [x for frame in frames for x in frame.xlim],
        [y for frame in frames for y in frame.ylim],
    )
    ax.set(
        xscale="log",
        yscale="log",
        xlabel=symbols.axis("a_over_h"),
        ylabel=symbols.axis("ls_over_h"),
    )
    ax.update_datalim([(min(xs), min(ys)), (max(xs), max(ys))])
    ax.margins(0)


def bounded(frame: Frame, ls: Array) -> Array:
    """Values, infinite or zero as they may be, brought to just outside the window."""
    return np.clip(ls, frame.ylim[0] / 1e3, frame.ylim[1] * 1e3)


def trace(ax: Axes, x: Array, y: Array, **style: Any) -> Line2D:
    """A line that leaves the limits alone."""
    line = Line2D(x, y, **style)
    ax.add_artist(line)
    return line


def visible(frame: Frame, ls: Array) -> bool:
    """Whether any of a curve lies in the window."""
    low, high = np.fmin(ls[:-1], ls[1:]), np.fmax(ls[:-1], ls[1:])
    return bool(((high > frame.ylim[0]) & (low < frame.ylim[1])).any())


def border(ax: Axes, frame: Frame) -> list[Artist]:
    """The border between short and long cracks."""
    ls = np.where(frame.a <= frame.boundary, bounded(frame, frame.border), np.nan)
    if not visible(frame, ls):
        return []
    label = f"$l_s + a = {frame.boundary:g}h$"
    return [
        trace(
            ax, frame.a, ls, color=INK, linewidth=1.0, linestyle=(0, (6, 1.5, 1, 1.5)), label=label
        )
    ]


def plate_end(ax: Axes, frame: Frame) -> list[Artist]:
    """The line a = W, past which the figure is blank."""
    if frame.half_width >= frame.xlim[1]:
        return []
    trace(ax, np.full(2, frame.half_width), np.array(frame.ylim), color=GREY, linewidth=0.8)
    return [
        Patch(facecolor="white", edgecolor=GREY, linewidth=0.8, label=r"$a \geq W$: no ligament")
    ]


def _owners(members: Sequence[Series]) -> dict[Mark, list[int]]:
    """Each distinct mark, with the series that have it."""
    owners: dict[Mark, list[int]] = {}
    for i, member in enumerate(members):
        for mark in dict.fromkeys(member.study.plot.marks):
            owners.setdefault(mark, []).append(i)
    return owners


def marks(ax: Axes, members: Sequence[Series], colours: Sequence[Any] = ()) -> list[Artist]:
    """Real joints: a point for a known crack, or else a line at the layer's ls/h.

    One that belongs to a single series takes its colour, if `colours` are given.
    """
    owners, groups = _owners(members), dict[tuple[bool, Any], list[tuple[float, float]]]()
    for mark, whose in owners.items():
        face = (
            "white" if mark.foreign else colours[whose[0]] if colours and len(whose) == 1 else STAR
        )
        groups.setdefault((mark.foreign, to_hex(face)), []).append((mark.a_over_h, mark.ls_over_h))
    size = mpl.rcParams["lines.markersize"] * (2.6 if len(owners) <= MAX_NAMED_MARKS else 1.4)
    handles: list[Artist] = []
    for (foreign, face), points in groups.items():
        a, ls = np.transpose(points)
        style = {"marker": "*", "markersize": size, "markerfacecolor": face, "markeredgewidth": 0.7}
        style["zorder"] = 4.9 if foreign else 5
        label = "joint of other materials or width" if foreign else "joint"
        handles.append(trace(ax, a, ls, linestyle="None", color=INK, label=label, **style))
    handles += _bars(ax, owners)
    layers = (
        {} if owners else {member.study.design.ls_over_h: i for i, member in enumerate(members)}
    )
    for level, i in layers.items():
        if level and (xlim := getattr(members[i].scene, "frame", members[i].scene).xlim):
            colour, label = (
                colours[i] if colours and len(layers) > 1 else INK,
                f"this layer, $l_s/h$ = {level:.3g}",
            )
            handles.append(
                trace(
                    ax, np.array(xlim), np.full(2, level), color=colour, linestyle=":", label=label
                )
            )
    return handles


def _bars(ax: Axes, marks: Iterable[Mark]) -> list[Artist]:
    """Over their stars, which are often the larger."""
    bars = [(mark.a_range, [mark.ls_over_h] * 2, "|") for mark in marks if mark.a_range]
    upright = [([mark.a_over_h] * 2, mark.ls_range, "_") for mark in marks if mark.ls_range]
    style: dict[str, Any] = {
        "color": VERMILION,
        "linewidth": 1.1,
        "markersize": 7,
        "markeredgewidth": 1.1,
        "zorder": 6,
    }
    label = "its scatter, 5th to 95th percentile"
    return [
        trace(ax, np.array(a), np.array(ls), marker=cap, label=label, **style)
        for a, ls, cap in [*bars, *upright]
    ]


def name_marks(labeller: Labeller, members: Sequence[Series]) -> None:
    """The joints' names, or those of their series, if there are few enough to read."""
    owners = _owners(members)
    for mark, whose in owners.items() if len(owners) <= MAX_NAMED_MARKS else ():
        tags = [
            value
            for key, value in members[whose[0]].tags.items()
            if key != "model" and len(whose) < len(members)
        ]
        name = mark.label or ", ".join(
            f"{value:g}" if isinstance(value, float) else str(value) for value in tags
        )
        labeller.name((mark.a_over_h, mark.ls_over_h), name)
