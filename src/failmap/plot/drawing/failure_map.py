"""The drawing of the failure map (Fig. 13 of the paper), for a plate or for a lap.

A map that is alone in its panel is filled, by regime or by strength. A series of maps is drawn as
contours only.

The closed form's contours jump at the border between short and long cracks. A region between two
contours is therefore made of two strips, one on each side of that border. A strip is an array of
shape (2, cracks), which holds its bottom and its top in ls/h at each of the frame's cracks.
"""

from collections.abc import Iterable, Sequence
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
from failmap.plot.drawing import lines, plane
from failmap.plot.drawing.lines import ContourLine
from failmap.plot.scenes import FailureMapScene, MapFrame
from failmap.plot.study import Series, for_loading
from failmap.render.figures.labels import BOX, Labeller
from failmap.render.figures.look import GREY, INK, VERMILION, Drawing
from failmap.render.figures.series import styles as series_styles
from failmap.sandwich import regimes
from failmap.sandwich.models.centre_crack import StrengthContour

#: Short cracks are warm and long ones cool, and strength control is the darker of each pair. All
#: four differ in grey print.
REGIME_COLOURS = {"A": "#f2c078", "B": "#fff6e3", "C": "#d9e8f5", "D": "#8fb8dc"}
COLLAPSE_COLOUR = "#7d8790"
OVERLAY_STYLE: dict[str, Any] = {"color": VERMILION, "linestyle": (0, (4, 2)), "linewidth": 1.1}
#: A regime's letter keeps off the hatching if more than this many places, or than half of its
#: places, are clear of it.
ENOUGH_PLACES = 120


def draw(ax: Axes, series: Sequence[Series]) -> Drawing:
    """Draw one failure map, or the contours of several."""
    scenes: list[FailureMapScene] = [member.scene for member in series]
    frames = [scene.frame for scene in scenes]
    plane.set_axes(ax, frames)
    drawing = Drawing([])
    colours = []
    overlay: list[ContourLine] = []
    if len(series) == 1:
        contours, overlay = _draw_single_map(ax, series, drawing)
    else:
        styles, drawing.handles = series_styles(
            [member.tags for member in series], [False] * len(series)
        )
        contours = []
        for scene, style in zip(scenes, styles, strict=True):
            contours += _draw_contours(ax, scene.frame, scene.contours, drawing.handles, **style)
            colours.append(style["color"])
        label = for_loading(r"labels: $\tau_f/\tau_y$", series)
        drawing.handles.append(Line2D([], [], linestyle="None", label=label))

    for frame in frames:
        drawing.handles += plane.draw_border(ax, frame)
    widest = max(frames, key=lambda frame: frame.half_width)
    drawing.handles += plane.draw_end_of_bond(ax, widest, series)
    drawing.handles += plane.draw_marks(ax, series, colours)
    drawing.label_steps.append(lambda: _annotate(ax, series, contours, overlay))
    return drawing


def _draw_single_map(
    ax: Axes, series: Sequence[Series], drawing: Drawing
) -> tuple[list[ContourLine], list[ContourLine]]:
    """Draw a filled map, and return its contours and those of any overlay."""
    scene: FailureMapScene = series[0].scene
    frame = scene.frame
    if scene.bands:
        colour_bar = {
            "label": for_loading(r"$\tau_f/\tau_y$", series),
            "ticks": np.linspace(0, 1, 6),
        }
        drawing.colour_bar = _fill_by_strength(ax, scene), colour_bar
    drawing.handles += _fill_by_regime(ax, scene)
    drawing.handles += _hatch_above_limit(ax, scene, series)
    if not any(contour is scene.threshold for contour in scene.contours.values()):
        _draw_contours(ax, frame, {0: scene.threshold}, color=GREY, linewidth=0.6)

    contours = _draw_contours(ax, frame, scene.contours, color=INK)
    if contours:
        label = r"contours of $\tau_f/\tau_y$"
        if plane.is_lap(series):
            label = r"force over $\tau_y$ × the whole overlap's area"
        drawing.handles.append(Line2D([], [], color=INK, label=for_loading(label, series)))
    overlay = _draw_contours(ax, frame, scene.overlay, **OVERLAY_STYLE)
    if overlay:
        drawing.handles.append(Line2D([], [], label="the same by the closed form", **OVERLAY_STYLE))
    return contours, overlay


def _fill_by_strength(ax: Axes, scene: FailureMapScene) -> ScalarMappable:
    """Paint each band of strength over the weaker ones, and return the scale of their colours."""
    frame = scene.frame
    colours = mpl.colormaps["viridis"](np.linspace(0, 1, len(scene.bands) + 1))
    colours[:, :3] = 0.35 + 0.65 * colours[:, :3]  # lightened, so that black lines show on all
    zero = np.zeros(frame.a.size)
    for bottom, colour in zip(
        [StrengthContour(zero, zero), *scene.bands.values()], colours, strict=True
    ):
        _fill(ax, frame, _strips_above(frame, bottom), facecolor=colour)
    return ScalarMappable(BoundaryNorm([0, *scene.bands, 1], len(colours)), ListedColormap(colours))


def _fill_by_regime(ax: Axes, scene: FailureMapScene) -> list[Artist]:
    """Return a legend entry for each regime in view, and fill it unless the bands have done so."""
    frame = scene.frame
    strips = {}
    strips["A"], strips["D"] = _strips_above(frame, scene.threshold)
    strips["B"], strips["C"] = _strips_below(frame, scene.threshold)
    handles: list[Artist] = []
    for letter, colour in REGIME_COLOURS.items():
        if not _is_in_view(frame, strips[letter]):
            continue
        label = regimes.describe(letter)
        if scene.bands:
            handles.append(Patch(facecolor="none", edgecolor="none", linewidth=0.5, label=label))
        else:
            _fill(ax, frame, [strips[letter]], facecolor=colour)
            handles.append(Patch(facecolor=colour, edgecolor=GREY, linewidth=0.5, label=label))
    return handles


def _hatch_above_limit(ax: Axes, scene: FailureMapScene, series: Sequence[Series]) -> list[Artist]:
    """Hatch where the ligament sets the strength, and return any legend entry for that."""
    frame = scene.frame
    strips = [strip for strip in _strips_above(frame, scene.limit) if _is_in_view(frame, strip)]
    if not strips:
        return []
    hatch = "xx"
    colour = COLLAPSE_COLOUR
    if scene.limit_status == regimes.ABOVE_NET_SECTION:
        hatch = "////"
        colour = VERMILION
        label = "above the net-section limit: unsafe"
    elif plane.is_lap(series):
        label = "the bond collapses (in any regime)"
    else:
        label = for_loading(r"net-section collapse, $\tau_f/\tau_y = 1 - a/W$", series)
    _fill(ax, frame, strips, facecolor="none", edgecolor=colour, hatch=hatch)
    _draw_contours(ax, frame, {0: scene.limit}, color=colour, linewidth=0.8)
    return [Patch(facecolor="none", edgecolor=colour, hatch=hatch, linewidth=0.8, label=label)]


def _strips_above(frame: MapFrame, contour: StrengthContour) -> tuple[Array, Array]:
    """Return the strips of short cracks and of long cracks that lie above a contour."""
    short = [np.minimum(contour.short, frame.border), frame.border]
    long = [np.maximum(contour.long, frame.border), np.full(frame.a.size, np.inf)]
    return np.array(short), np.array(long)


def _strips_below(frame: MapFrame, contour: StrengthContour) -> tuple[Array, Array]:
    """Return the strips of short cracks and of long cracks that lie below a contour."""
    short = [np.zeros(frame.a.size), np.minimum(contour.short, frame.border)]
    long = [frame.border, np.maximum(contour.long, frame.border)]
    return np.array(short), np.array(long)


def _is_in_view(frame: MapFrame, strip: Array) -> bool:
    bottom, top = np.clip(strip, *frame.ylim)
    return bool((top > bottom * (1 + 1e-6)).any())


def _fill(ax: Axes, frame: MapFrame, strips: Iterable[Array], **style: Any) -> None:
    polygons = [frame.outline(bottom, top) for bottom, top in strips]
    ax.add_collection(PolyCollection(polygons, linewidth=0, **style), autolim=False)


def _draw_contours(
    ax: Axes,
    frame: MapFrame,
    contours: dict[float, StrengthContour],
    handles: list[Artist] | None = None,
    **style: Any,
) -> list[ContourLine]:
    """Draw the branches of some contours that are in view.

    A series has no hatching. It passes its legend's `handles`, and its contours fade where unsafe.
    """
    drawn = []
    for level, contour in contours.items():
        for branch, ls in frame.branches(contour).items():
            if not frame.shows(ls):
                continue
            y = frame.clip(ls)
            if handles is None:
                line = lines.add_line(ax, frame.a, y, **style)
            else:
                line = lines.add_fading_line(ax, frame.a, y, contour.unsafe, handles, **style)
            drawn.append(ContourLine(line, level, branch))
    return drawn


def _is_above(frame: MapFrame, contour: StrengthContour, points: Array) -> Mask:
    """Say which points (a/h, ls/h) lie above a contour."""
    a, ls = points.T
    short = np.interp(a, frame.a, frame.clip(contour.short))
    long = np.interp(a, frame.a, frame.clip(contour.long))
    return ls > np.where(a + ls < frame.boundary, short, long)


def _annotate(
    ax: Axes, series: Sequence[Series], contours: list[ContourLine], overlay: list[ContourLine]
) -> None:
    """Write the names of the marks, the levels of the contours, and the letters of the regimes."""
    labeller = Labeller(ax)
    plane.name_marks(labeller, series)
    scene: FailureMapScene = series[0].scene
    frame = scene.frame
    if len(series) > 1 or not frame.a.size:
        lines.label_contours(labeller, contours, overlay)
        return
    is_hatched = partial(_is_above, frame, scene.limit)
    lines.label_contours(labeller, contours, overlay, is_hatched)

    places, points = labeller.lattice()
    a, ls = points.T
    is_short = a + ls < frame.boundary
    strength_controls = _is_above(frame, scene.threshold, points)
    regions = {
        "A": is_short & strength_controls,
        "B": is_short & ~strength_controls,
        "C": ~is_short & ~strength_controls,
        "D": ~is_short & strength_controls,
    }
    for letter, region in regions.items():
        region &= a < frame.half_width
        clear = region & ~is_hatched(points)
        if clear.sum() > min(ENOUGH_PLACES, region.sum() / 2):
            region = clear
            box = None
        else:  # the letter gets a white disc, to show on the hatching
            box = BOX | {"boxstyle": "circle,pad=0.1"}
        size = 2 * lines.label_size()
        labeller.letter_region(places[region], letter, size, fontweight="bold", color=INK, bbox=box)
