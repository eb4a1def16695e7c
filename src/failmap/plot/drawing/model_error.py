"""The drawing of the closed form's error. The unsafe side is red, and hatched to show in grey."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.patches import Patch
from matplotlib.path import Path

from failmap.plot.drawing import lines, plane
from failmap.plot.scenes import ModelErrorScene
from failmap.plot.study import Series
from failmap.render.figures.labels import BOX, Labeller
from failmap.render.figures.look import INK, Drawing

#: The errors between the bands of colour, in per cent.
BAND_EDGES = [-30, -20, -10, -5, -2, 2, 5, 10, 20, 30]
BLUES = ["#1c4f8c", "#3a7cb8", "#6aa7d2", "#a3c9e3", "#d4e6f2"]
NEUTRAL = "#f7f7f7"
REDS = ["#fddcc7", "#f7b08f", "#e6785c", "#c53d36", "#8c0f22"]
COLOURS = [*BLUES, NEUTRAL, *REDS]
HATCH = "///"
HATCHES = [HATCH if colour in REDS else None for colour in COLOURS]
#: An extreme error is marked only if it would not be rounded to 0%.
LEAST_MARKED_ERROR = 0.005
EXTREME_STYLE: dict[str, Any] = {
    "markersize": 8,
    "markerfacecolor": "white",
    "linestyle": "None",
    "color": INK,
    "zorder": 5,
    "clip_on": False,
}


def draw(ax: Axes, series: Sequence[Series]) -> Drawing:
    """Draw the map of errors, and mark the greatest error on each side."""
    scene: ModelErrorScene = series[0].scene
    frame = scene.frame
    plane.set_axes(ax, [frame])
    # Each equation's errors are clipped to its side of the border: down to 0, or up to infinity.
    for errors, far_ls in ((scene.short, 0.0), (scene.long, np.inf)):
        if errors is not None:
            bands = ax.contourf(
                frame.a,
                scene.ls,
                100 * errors,
                BAND_EDGES,
                colors=COLOURS,
                hatches=HATCHES,
                extend="both",
            )
            side = frame.outline(frame.border, np.full(frame.a.size, far_ls))
            bands.set_clip_path(Path(side), ax.transData)

    norm = BoundaryNorm(BAND_EDGES, len(COLOURS), extend="both")
    colour_bar = {
        "label": "error of the closed form (%)",
        "ticks": BAND_EDGES,
        "format": lambda error, _: f"{error:+g}".replace("-", "−"),
    }
    drawing = Drawing([], (ScalarMappable(norm, ListedColormap(COLOURS)), colour_bar))
    for colour, hatch, label in (
        (REDS[1], HATCH, "UNSAFE: the closed form is too strong"),
        (NEUTRAL, None, "within 2%"),
        (BLUES[2], None, "conservative: the closed form is too weak"),
    ):
        drawing.handles.append(
            Patch(facecolor=colour, edgecolor=INK, linewidth=0.5, hatch=hatch, label=label)
        )
    drawing.handles += plane.draw_border(ax, frame)
    drawing.handles += plane.draw_end_of_bond(ax, frame, series)
    drawing.handles += plane.draw_marks(ax, series)

    extremes = []
    for extreme, sign, marker, label in (
        (scene.highest, 1, "^", "most unsafe"),
        (scene.lowest, -1, "v", "most conservative"),
    ):
        if extreme and sign * extreme.error > LEAST_MARKED_ERROR:
            point = np.array([[extreme.a], [extreme.ls]])
            drawing.handles.append(
                lines.add_line(ax, *point, marker=marker, label=label, **EXTREME_STYLE)
            )
            extremes.append(extreme)

    def annotate() -> None:
        labeller = Labeller(ax)
        for a, ls, error in extremes:
            text = f" {error:+.0%} ".replace("-", "−")
            labeller.label_marker(
                (a, ls), text, lines.label_size(), color=INK, bbox=BOX, always=True
            )
        plane.name_marks(labeller, series)

    drawing.label_steps.append(annotate)
    return drawing
