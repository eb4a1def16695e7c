"""The drawing of line figures: computed curves in colour, over asymptotes and borders in grey."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from failmap.numerics.ranges import Array
from failmap.plot.drawing import lines, plane
from failmap.plot.scenes import ComputedCurve, CurveScene, Limits
from failmap.plot.study import Series, for_loading
from failmap.render.figures import symbols
from failmap.render.figures.labels import Labeller
from failmap.render.figures.look import GREY, INK, STARRED, Drawing
from failmap.render.figures.series import styles as series_styles

GUIDE_DASHES: list[Any] = [(0, (1, 1.6)), (0, (7, 1.5, 1, 1.5)), (0, (3, 2)), (0, (10, 3))]
CRACK_STYLE: dict[str, Any] = {"color": INK, "linewidth": 2.5, "solid_capstyle": "butt"}
#: The tags that are loads, and whose symbols therefore depend on the loading.
LOAD_TAGS = ("tau_over_tau_y", "k_remote")
#: The tags that the heading states if they have only one value, so that the legend need not.
HEADING_TAGS = ("c_over_h", "k_remote")


def draw(ax: Axes, series: Sequence[Series]) -> Drawing:
    """Draw the curves of every series in a panel, each of which has a `CurveScene`."""
    scenes: list[CurveScene] = [member.scene for member in series]
    curves = []
    is_sampled = []
    for member, scene in zip(series, scenes, strict=True):
        for curve in scene.curves:
            curves.append(replace(curve, tags=member.tags | curve.tags))
            is_sampled.append(scene.is_sampled or curve.x.size == 1)

    # The first scene sets the axes, unless another needs the longer reach of a symlog scale.
    main = next((scene for scene in scenes if scene.xscale == "symlog"), scenes[0])
    if len(curves) > 1 and all(curve.x.size == 1 and curve.x == curves[0].x for curve in curves):
        if key := _last_numeric_key(series):
            main = _against_series(main, curves, key)
            curves = main.curves
        scenes = [main]
        is_sampled = [True] * len(curves)
    if main.xscale == "symlog":
        ax.set_xscale("symlog", linthresh=1, linscale=1.5)
    else:
        ax.set_xscale(main.xscale)
    y_label = for_loading(symbols.axis_label(main.y_name), series)
    ax.set(yscale=main.yscale, xlabel=symbols.axis_label(main.x_name), ylabel=y_label)

    # If a series takes the colours of strength contours, their loads are written on the curves.
    is_plane = main.y_name == "ls_over_h"
    loads: list[float | None] = [None] * len(curves)
    notes: list[Artist] = []
    if is_plane and series[0].tags.keys() - {"model"} and not any(is_sampled):
        loads = [curve.tags.pop("tau_over_tau_y") for curve in curves]
        label = for_loading(r"labels: $\tau/\tau_y$", series)
        notes.append(Line2D([], [], linestyle="None", label=label))

    tags = [
        {_legend_key(key, series): value for key, value in curve.tags.items()} for curve in curves
    ]
    styles, handles = series_styles(tags, is_sampled, solid=len(main.guides) > 1)
    contours: list[lines.ContourLine] = []
    for curve, style, load in zip(curves, styles, loads, strict=True):
        line = _draw_curve(ax, curve, style, notes)
        if load:
            contours.append(lines.ContourLine(line, load))
    shared_tags = _shared_tags(curves, series)
    if not handles:  # all the curves look alike
        handles.append(Line2D([], [], label=shared_tags or main.label, **styles[0]))
    elif shared_tags:
        handles.append(Line2D([], [], label=shared_tags, linestyle="None"))

    handles += _draw_guides(ax, scenes, series)
    _set_limits(ax, scenes, curves)
    drawing = Drawing(handles + notes, label_steps=[lambda: _set_plain_ticks(ax)])

    def annotate() -> None:
        labeller = Labeller(ax)
        plane.name_marks(labeller, series)
        lines.label_contours(labeller, contours)

    if is_plane:
        drawing.handles += plane.draw_marks(ax, series)
        drawing.label_steps.append(annotate)
    return drawing


def _last_numeric_key(series: Sequence[Series]) -> str | None:
    """Return the last key of the series whose values are all numbers, if there is one."""
    for key in reversed(series[0].tags):
        if all(isinstance(member.tags[key], float) for member in series):
            return key
    return None


def _against_series(scene: CurveScene, points: list[ComputedCurve], key: str) -> CurveScene:
    """Return single points that share one abscissa, joined into curves against a series key."""
    groups: dict[tuple[tuple[str, Any], ...], list[ComputedCurve]] = {}
    for point in points:
        tags = {name: value for name, value in point.tags.items() if name != key}
        tags[scene.x_name] = float(point.x[0])
        groups.setdefault(tuple(tags.items()), []).append(point)
    curves = []
    for group_tags, group in groups.items():
        x = np.array([point.tags[key] for point in group])
        y = np.concatenate([point.y for point in group])
        curves.append(ComputedCurve(x, y, dict(group_tags)))
    spans_decades = 0 < 20 * curves[0].x.min() < curves[0].x.max()
    xscale = "log" if spans_decades else "linear"
    return CurveScene(key, scene.y_name, curves, xscale=xscale, yscale=scene.yscale)


def _legend_key(key: str, series: Sequence[Series]) -> str:
    """Return the key by which the legend states a tag.

    A load's key is replaced by its symbol under the panel's loading, which is then shown as it is.
    The other keys name properties, such as the layer's tau_y, which no loading renames.
    """
    if key in LOAD_TAGS:
        return for_loading(symbols.axis_label(key), series)
    return key


def _shared_tags(curves: Sequence[ComputedCurve], series: Sequence[Series]) -> str:
    """Return the legend's statement of the tags in which all the curves agree."""
    return ", ".join(
        symbols.value_label(_legend_key(key, series), value)
        for key, value in curves[0].tags.items()
        if key not in HEADING_TAGS and all(curve.tags.get(key) == value for curve in curves)
    )


def _draw_curve(
    ax: Axes, curve: ComputedCurve, style: dict[str, Any], notes: list[Artist]
) -> Line2D:
    x = curve.x
    y = curve.y
    if "marker" in style and "markevery" not in style:  # samples are joined from left to right
        order = np.argsort(x, kind="stable")
        x = x[order]
        y = y[order]
    return lines.add_fading_line(ax, x, y, curve.unsafe, notes, zorder=3, **style)


def _draw_guides(ax: Axes, scenes: Sequence[CurveScene], series: Sequence[Series]) -> list[Artist]:
    """Draw each distinct guide once, with other dashes for each label, and then the stars."""
    distinct = {
        (guide.label, guide.x.tobytes(), guide.y.astype(np.float32).tobytes()): guide
        for scene in scenes
        for guide in scene.guides
    }
    labels = list(dict.fromkeys(guide.label for guide in distinct.values()))
    handles: list[Artist] = []
    for guide in distinct.values():
        style = CRACK_STYLE
        if not guide.is_crack:
            dashes = GUIDE_DASHES[labels.index(guide.label) % len(GUIDE_DASHES)]
            style = {"color": GREY, "linewidth": 0.9, "linestyle": dashes}
        label = for_loading(guide.label, series)
        handles.append(lines.add_line(ax, guide.x, guide.y, label=label, **style))
    for scene in scenes:
        for star in scene.stars:
            handles.append(lines.add_line(ax, star.x, star.y, label=star.label, **STARRED))
    return handles


def _set_limits(ax: Axes, scenes: Sequence[CurveScene], curves: Sequence[ComputedCurve]) -> None:
    """Take the limits from the scenes, or else from the curves. Guides never widen them."""
    x = np.ravel([scene.xlim for scene in scenes if scene.xlim])
    y = np.ravel([scene.ylim for scene in scenes if scene.ylim])
    ax.set(xmargin=0, ymargin=0)
    if not x.size:
        x = np.concatenate([curve.x for curve in curves])
        ax.set_xmargin(0.04)
    elif ax.get_xscale() == "log" and any(scene.is_sampled for scene in scenes):
        ax.set_xmargin(0.02)  # so that the markers at the ends are whole
    if not y.size:
        y = np.concatenate([curve.y for curve in curves])
        ax.set_ymargin(0.04)
    ax.update_datalim(np.transpose([_extent(x, ax.get_xscale()), _extent(y, ax.get_yscale())]))


def _extent(values: Array, scale: str) -> Limits:
    """Return the range of those values that an axis with this scale can show."""
    values = values[np.isfinite(values)]
    if scale == "log":
        values = values[values > 0]
    if not values.size:
        return 0.1, 1
    return values.min(), values.max()


def _set_plain_ticks(ax: Axes) -> None:
    """Label a log axis that spans few decades at 1, 2 and 5, and without powers of ten."""
    for axis in (ax.xaxis, ax.yaxis):
        low, high = axis.get_view_interval()
        if axis.get_scale() == "log" and 4 < high / low < 300 and low > 1e-3 and high < 1e4:
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
            axis.set_minor_formatter(NullFormatter())
