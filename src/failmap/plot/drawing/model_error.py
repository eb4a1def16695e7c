"""The closed form's error. The unsafe side is red and hatched, so that it shows in grey too."""

from collections.abc import Sequence
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.patches import Patch
from matplotlib.path import Path

from failmap.plot.drawing import plane
from failmap.plot.scenes import ErrorMap
from failmap.plot.study import Series
from failmap.render.figures.labels import BOX, Labeller
from failmap.render.figures.look import INK, Drawing

EDGES = [-30, -20, -10, -5, -2, 2, 5, 10, 20, 30]  # per cent
COLOURS = ["#1c4f8c", "#3a7cb8", "#6aa7d2", "#a3c9e3", "#d4e6f2", "#f7f7f7"]
COLOURS += ["#fddcc7", "#f7b08f", "#e6785c", "#c53d36", "#8c0f22"]
HATCH = "///"
EXTREME: dict[str, Any] = {
    "markersize": 8,
    "markerfacecolor": "white",
    "linestyle": "None",
    "color": INK,
}


def draw(ax: Axes, members: Sequence[Series]) -> Drawing:
    scene: ErrorMap = members[0].scene
    frame = scene.frame
    plane.set_axes(ax, [frame])
    edge = plane.bounded(frame, frame.border)
    for errors, far in ((scene.short, 0.0), (scene.long, np.inf)):
        if errors is not None:
            hatches = [HATCH if low >= 2 else None for low in [-np.inf, *EDGES]]
            filled = ax.contourf(
                frame.a,
                scene.ls,
                100 * errors,
                EDGES,
                colors=COLOURS,
                hatches=hatches,
                extend="both",
            )
            x = np.clip(np.append(frame.a, frame.a[::-1]), *frame.xlim)
            y = np.append(edge, plane.bounded(frame, np.full(edge.size, far)))
            filled.set_clip_path(Path(np.column_stack([x, y])), ax.transData)
    colours = ListedColormap(COLOURS)
    mappable = ScalarMappable(BoundaryNorm(EDGES, colours.N, extend="both"), colours)
    label = "error of the closed form (%)"
    drawing = Drawing(
        [],
        (
            mappable,
            {"label": label, "ticks": EDGES, "format": lambda v, _: f"{v:+g}".replace("-", "−")},
        ),
    )
    for colour, hatch, words in (
        (COLOURS[7], HATCH, "UNSAFE: the closed form is too strong"),
        (COLOURS[5], None, "within 2%"),
        (COLOURS[2], None, "conservative: the closed form is too weak"),
    ):
        drawing.handles.append(
            Patch(facecolor=colour, edgecolor=INK, linewidth=0.5, hatch=hatch, label=words)
        )
    drawing.handles += (
        plane.border(ax, frame) + plane.plate_end(ax, frame) + plane.marks(ax, members)
    )
    extremes = []
    for extreme, sign, marker, words in (
        (scene.highest, 1, "^", "most unsafe"),
        (scene.lowest, -1, "v", "most conservative"),
    ):
        if extreme and sign * extreme[2] > 0.005:
            place = np.array(extreme[:1]), np.array(extreme[1:2])
            point = plane.trace(
                ax, *place, marker=marker, label=words, zorder=5, clip_on=False, **EXTREME
            )
            drawing.handles.append(point)
            extremes.append(extreme)

    def annotate() -> None:
        labeller, size = Labeller(ax), 0.9 * mpl.rcParams["font.size"]
        for a, ls, error in extremes:
            labeller.beside(
                (a, ls), f" {error:+.0%} ".replace("-", "−"), size, color=INK, bbox=BOX, always=True
            )
        plane.name_marks(labeller, members)

    drawing.afterwards.append(annotate)
    return drawing
