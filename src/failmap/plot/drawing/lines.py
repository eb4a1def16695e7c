"""Single lines, and the labels that are written on contours."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from failmap.numerics.ranges import Array, Mask
from failmap.render.figures.labels import HatchTest, Labeller
from failmap.render.figures.look import INK

UNSAFE_OPACITY = 0.28


@dataclass(frozen=True)
class ContourLine:
    """One branch of a contour, which has been drawn and awaits its label."""

    line: Line2D
    level: float
    branch: str = ""


def label_size() -> float:
    """Return the size of the text within a panel, in points."""
    return float(0.9 * mpl.rcParams["font.size"])


def add_line(ax: Axes, x: Array, y: Array, **style: Any) -> Line2D:
    """Draw a line that leaves the limits of the axes alone."""
    line = Line2D(x, y, **style)
    ax.add_artist(line)
    return line


def add_fading_line(
    ax: Axes, x: Array, y: Array, unsafe: Mask | None, handles: list[Artist], **style: Any
) -> Line2D:
    """Draw a line that is faint where it is unsafe, and return its safe part.

    If it has a faint part, the legend's entry for that is added to `handles`.
    """
    if unsafe is not None and np.isfinite(y[unsafe]).any():
        is_faint = unsafe | np.append(unsafe[1:], False)  # it starts at the last safe point
        add_line(ax, x, np.where(is_faint, y, np.nan), **style | {"alpha": UNSAFE_OPACITY})
        label = "faint: above the net-section limit, unsafe"
        handles.append(Line2D([], [], color=INK, alpha=UNSAFE_OPACITY, label=label))
        y = np.where(unsafe, np.nan, y)
    return add_line(ax, x, y, **style)


def label_contours(
    labeller: Labeller,
    contours: Sequence[ContourLine],
    overlay: Sequence[ContourLine] = (),
    is_hatched: HatchTest | None = None,
) -> None:
    """Write its level on each contour that has room.

    The contours of an `overlay` give way to the others, and are labelled last. Where the contours
    of one level crowd each other out, they share one label that cuts through them all.
    """
    labelled = set()

    def try_label(contour: ContourLine, may_cut: Sequence[ContourLine]) -> None:
        same_level = [
            other.line for other in may_cut if other.level == contour.level and other is not contour
        ]
        if labeller.label_line(
            contour.line, f"{contour.level:g}", label_size(), same_level, is_hatched
        ):
            labelled.add((contour.level, contour.branch))

    for contour in contours:
        try_label(contour, overlay)
    for contour in contours:
        if (contour.level, contour.branch) not in labelled:
            try_label(contour, [*overlay, *contours])
    for contour in overlay:
        try_label(contour, ())
