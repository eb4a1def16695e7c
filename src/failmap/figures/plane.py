"""What every figure of the (a/h, ls/h) plane has: axes, the border, the plate's end, and marked joints."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from failmap import symbols
from failmap.figures.labels import Labeller
from failmap.figures.look import GREY, INK, Member
from failmap.mechanics.ranges import Array
from failmap.studies.scenes import Frame

MAX_NAMED_MARKS = 20


def set_axes(ax: Axes, frames: Sequence[Frame]) -> None:
    """Log axes over all the frames."""
    xs, ys = [x for frame in frames for x in frame.xlim], [y for frame in frames for y in frame.ylim]
    ax.set(xscale="log", yscale="log", xlabel=symbols.axis("a_over_h"), ylabel=symbols.axis("ls_over_h"))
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
    return [trace(ax, frame.a, ls, color=INK, linewidth=1.0, linestyle=(0, (6, 1.5, 1, 1.5)), label=label)]


def plate_end(ax: Axes, frame: Frame) -> list[Artist]:
    """The line a = W, past which the figure is blank."""
    if frame.half_width >= frame.xlim[1]:
        return []
    trace(ax, np.full(2, frame.half_width), np.array(frame.ylim), color=GREY, linewidth=0.8)
    return [Patch(facecolor="white", edgecolor=GREY, linewidth=0.8, label=r"$a \geq W$: no ligament")]


def marks(ax: Axes, members: Sequence[Member]) -> list[Artist]:
    """Real joints: a point for a known crack, or else a line at the layer's ls/h."""
    handles: list[Artist] = []
    every = list(dict.fromkeys(mark for member in members for mark in member.problem.plot.marks))
    for foreign, label in ((False, "joint"), (True, "joint of other materials or width")):
        points = np.array([(mark.a_over_h, mark.ls_over_h) for mark in every if mark.foreign == foreign])
        if len(points):
            size = 13 if len(every) <= MAX_NAMED_MARKS else 7
            face = "white" if foreign else "#ffd23f"
            style = {"marker": "*", "markersize": size, "markerfacecolor": face, "markeredgewidth": 0.7}
            handles.append(
                trace(ax, points[:, 0], points[:, 1], linestyle="None", color=INK, zorder=5, label=label, **style)
            )
    if not every:
        for ls in dict.fromkeys(member.problem.specimen.ls_over_h for member in members):
            if ls and (xlim := getattr(members[0].scene, "frame", members[0].scene).xlim):
                label = f"this layer, $l_s/h$ = {ls:.3g}"
                handles.append(trace(ax, np.array(xlim), np.full(2, ls), color=INK, linestyle=":", label=label))
    return handles


def name_marks(labeller: Labeller, members: Sequence[Member]) -> None:
    """The joints' names, if there are few enough to read."""
    named = list(dict.fromkeys(mark for member in members for mark in member.problem.plot.marks if mark.label))
    for mark in named if len(named) <= MAX_NAMED_MARKS else []:
        labeller.beside((mark.a_over_h, mark.ls_over_h), mark.label[:24], 9, color=INK, zorder=6)
