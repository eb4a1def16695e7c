"""Contours of the load, for figures that overlay several sets of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from failmap.numerics.ranges import Array, Mask
from failmap.plot.drawing import plane
from failmap.render.figures.labels import Busy, Labeller
from failmap.render.figures.look import INK

FAINT = 0.28


@dataclass(frozen=True)
class Contour:
    line: Line2D
    level: float
    branch: str = ""


def trace(
    ax: Axes, x: Array, y: Array, unsafe: Mask | None, handles: list[Artist], **style: Any
) -> Line2D:
    """A line that is faint where it is unsafe. If it is anywhere, `handles` gains the legend's entry for that."""
    if unsafe is not None and np.isfinite(y[unsafe]).any():
        joined = unsafe | np.append(unsafe[1:], False)
        plane.trace(ax, x, np.where(joined, y, np.nan), **style | {"alpha": FAINT})
        handles.append(
            Line2D(
                [], [], color=INK, alpha=FAINT, label="faint: above the net-section limit, unsafe"
            )
        )
        y = np.where(unsafe, np.nan, y)
    return plane.trace(ax, x, y, **style)


def label(
    labeller: Labeller,
    contours: Sequence[Contour],
    lesser: Sequence[Contour] = (),
    busy: Busy | None = None,
) -> None:
    """Label each contour that has room. Where those of one level crowd each other out, they share a label.

    `lesser` contours give way to the others, and are labelled last.
    """
    size, done = 0.9 * mpl.rcParams["font.size"], set()
    for crowded in (False, True):
        for each in contours:
            if not (crowded and (each.level, each.branch) in done):
                fellows = [*lesser, *(contours if crowded else ())]
                yielding = [
                    other.line
                    for other in fellows
                    if other.level == each.level and other is not each
                ]
                if labeller.along(each.line, f"{each.level:g}", size, yielding, busy):
                    done.add((each.level, each.branch))
    for each in lesser:
        labeller.along(each.line, f"{each.level:g}", size, busy=busy)
