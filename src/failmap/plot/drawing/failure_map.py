"""The failure map (Fig. 13)."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from failmap.numerics.ranges import Array, Mask
from failmap.plot.drawing import contours, plane
from failmap.plot.drawing.contours import Contour
from failmap.plot.scenes import Frame, Map
from failmap.plot.study import Series
from failmap.render.figures import series
from failmap.render.figures.labels import BOX, Labeller
from failmap.render.figures.look import GREY, INK, VERMILION, Drawing
from failmap.sandwich import regimes
from failmap.sandwich.models.centre_crack import Level

# Short cracks are warm and long ones cool; strength control is the darker of each. All four differ in grey.
SHADES = {"A": "#f2c078", "B": "#fff6e3", "C": "#d9e8f5", "D": "#8fb8dc"}
LIMITS = {
    regimes.ABOVE_NET_SECTION: ("////", VERMILION, "above the net-section limit: unsafe"),
    regimes.NET_SECTION: ("xx", "#7d8790", r"net-section collapse, $\tau_f/\tau_y = 1 - a/W$"),
}
LEVELS = r"contours of $\tau_f/\tau_y$"

Labelled = list[Contour]


def draw(ax: Axes, members: Sequence[Series]) -> Drawing:
    scenes: list[Map] = [member.scene for member in members]
    plane.set_axes(ax, [scene.frame for scene in scenes])
    styles: list[series.Style] = []
    drawing, labelled, overlaid = Drawing([]), Labelled(), Labelled()
    if len(members) == 1:
        labelled, overlaid = _whole_map(ax, scenes[0], drawing)
    else:
        styles, drawing.handles = series.styles(
            [member.tags for member in members], [False] * len(members)
        )
        for scene, style in zip(scenes, styles, strict=True):
            labelled += _contours(ax, scene.frame, scene.contours, drawing.handles, **style)
        drawing.handles.append(Line2D([], [], linestyle="None", label=r"labels: $\tau_f/\tau_y$"))
    for scene in scenes:
        drawing.handles += plane.border(ax, scene.frame)
    drawing.handles += plane.plate_end(
        ax, max((scene.frame for scene in scenes), key=lambda f: f.half_width)
    )
    drawing.handles += plane.marks(ax, members, [style["color"] for style in styles])
    drawing.afterwards.append(lambda: _annotate(ax, members, labelled, overlaid))
    return drawing


def _whole_map(ax: Axes, scene: Map, drawing: Drawing) -> tuple[Labelled, Labelled]:
    frame = scene.frame
    zero = np.zeros(frame.a.size)
    floor, ceiling = Level(zero, zero, False), Level(zero + np.inf, zero + np.inf, False)
    if scene.bands:
        edges = [0, *scene.bands, 1]
        colours = mpl.colormaps["viridis"](np.linspace(0, 1, len(edges) - 1))
        colours[:, :3] = (
            0.35 + 0.65 * colours[:, :3]
        )  # lightened, so that black lines read on all of it
        for low, colour in zip([floor, *scene.bands.values()], colours, strict=True):
            _fill(ax, frame, list(_between(frame, low, ceiling)), facecolor=colour)
        mappable = ScalarMappable(BoundaryNorm(edges, len(colours)), ListedColormap(colours))
        drawing.colours = mappable, {"label": r"$\tau_f/\tau_y$", "ticks": np.linspace(0, 1, 6)}
    below, above = (
        _between(frame, floor, scene.threshold),
        _between(frame, scene.threshold, ceiling),
    )
    for letter, strip in zip("ABCD", (above[0], below[0], below[1], above[1]), strict=True):
        if _shows(frame, strip):
            if not scene.bands:
                _fill(ax, frame, [strip], facecolor=SHADES[letter])
            shade = "none" if scene.bands else SHADES[letter]
            edge = "none" if scene.bands else GREY
            label = f"{letter}: {regimes.MEANING[letter]}"
            drawing.handles.append(
                Patch(facecolor=shade, edgecolor=edge, linewidth=0.5, label=label)
            )

    strips = [strip for strip in _between(frame, scene.limit, ceiling) if _shows(frame, strip)]
    if strips:
        hatch, colour, label = LIMITS[scene.limit_status]
        _fill(ax, frame, strips, facecolor="none", edgecolor=colour, hatch=hatch)
        _contours(ax, frame, {0: scene.limit}, color=colour, linewidth=0.8)
        drawing.handles.append(
            Patch(facecolor="none", edgecolor=colour, hatch=hatch, linewidth=0.8, label=label)
        )
    if not any(level is scene.threshold for level in scene.contours.values()):
        _contours(ax, frame, {0: scene.threshold}, color=GREY, linewidth=0.6)
    labelled = _contours(ax, frame, scene.contours, color=INK)
    if labelled:
        drawing.handles.append(Line2D([], [], color=INK, label=LEVELS))
    overlay: dict[str, Any] = {"color": VERMILION, "linestyle": (0, (4, 2)), "linewidth": 1.1}
    if overlaid := _contours(ax, frame, scene.overlay, **overlay):
        drawing.handles.append(Line2D([], [], label="the same by the closed form", **overlay))
    return labelled, overlaid


def _between(frame: Frame, low: Level, high: Level) -> tuple[Array, Array]:
    """The bottom and top of the region between two contours, for short cracks and for long ones."""
    return np.minimum([low.short, high.short], frame.border), np.maximum(
        [low.long, high.long], frame.border
    )


def _shows(frame: Frame, strip: Array) -> bool:
    bottom, top = np.clip(strip, *frame.ylim)
    return bool((top > bottom * (1 + 1e-6)).any())


def _fill(ax: Axes, frame: Frame, strips: list[Array], **style: Any) -> None:
    polygons = []
    for strip in strips:
        bottom, top = plane.bounded(frame, strip)
        polygons.append(
            np.column_stack([np.append(frame.a, frame.a[::-1]), np.append(bottom, top[::-1])])
        )
    ax.add_collection(PolyCollection(polygons, linewidth=0, **style), autolim=False)


def _contours(
    ax: Axes,
    frame: Frame,
    levels: dict[float, Level],
    handles: list[Artist] | None = None,
    **style: Any,
) -> Labelled:
    """Draw contours. Given the legend's `handles`, they fade where they are unsafe, as there is no hatching."""
    drawn = []
    for t, level in levels.items():
        unsafe, entries = (None, []) if handles is None else (level.unsafe, handles)
        for branch, ls in frame.pieces(level).items():
            if plane.visible(frame, ls):
                line = contours.trace(
                    ax, frame.a, plane.bounded(frame, ls), unsafe, entries, **style
                )
                drawn.append(Contour(line, t, branch))
    return drawn


def _above(frame: Frame, level: Level, data: Array) -> Mask:
    """Which points lie above a contour."""
    a, ls = data.T
    short, long = (
        np.interp(a, frame.a, plane.bounded(frame, each)) for each in (level.short, level.long)
    )
    return ls > np.where(a + ls < frame.boundary, short, long)


def _annotate(ax: Axes, members: Sequence[Series], labelled: Labelled, overlaid: Labelled) -> None:
    labeller, size = Labeller(ax), 0.9 * mpl.rcParams["font.size"]
    plane.name_marks(labeller, members)
    scene: Map = members[0].scene
    frame, whole = scene.frame, len(members) == 1 and scene.frame.a.size > 0
    contours.label(
        labeller, labelled, overlaid, partial(_above, frame, scene.limit) if whole else None
    )
    if not whole:
        return
    points, data = labeller.candidates()
    letters = np.array(list("CDBA"))[
        2 * (data.sum(axis=1) < frame.boundary) + _above(frame, scene.threshold, data)
    ]
    hatched, bonded = _above(frame, scene.limit, data), data[:, 0] < frame.half_width
    for letter in "ABCD":
        region = (letters == letter) & bonded
        roomy = (region & ~hatched).sum() > min(120, region.sum() / 2)
        box = None if roomy else BOX | {"boxstyle": "circle,pad=0.1"}
        labeller.within(
            points[region & ~hatched if roomy else region],
            letter,
            2 * size,
            fontweight="bold",
            color=INK,
            bbox=box,
        )
