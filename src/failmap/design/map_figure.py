"""The design map: regions by how the joint fails, contours of its capacity, and the line at which it just holds."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import matplotlib as mpl
import numpy as np
from contourpy import contour_generator
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, MaxNLocator

from failmap.config.schema import Spot
from failmap.design import map_fields
from failmap.design.map_values import Grids
from failmap.joint.capacity import FailureMode
from failmap.joint.load_case import LoadCase
from failmap.numerics.ranges import Array
from failmap.plot.drawing import lines as drawing_lines
from failmap.plot.drawing import plane
from failmap.render.failure_modes import MODE_STYLES
from failmap.render.figures import symbols
from failmap.render.figures.labels import Labeller
from failmap.render.figures.look import GREY, INK, STARRED, Drawing
from failmap.render.figures.scales import Scale

CONTOUR = "#4d5560"
ALWAYS_NAMED = 3  # marked joints, up to which each is named even if its name must cross a line


class DesignScene(NamedTuple):
    """A design map's values, the joints to mark on it, and the load cases of some of its cells."""

    grids: Grids
    spots: Sequence[Spot]
    load_cases: Sequence[LoadCase]


def draw(ax: Axes, scene: DesignScene) -> Drawing:
    grids = scene.grids
    scales = Scale.of(grids.x.variable), Scale.of(grids.y.variable)
    x, y = (
        scale(np.array(axis.values)) for scale, axis in zip(scales, (grids.x, grids.y), strict=True)
    )
    ax.set(xlabel=scales[0].label, ylabel=scales[1].label)
    for axis, own, name in ((ax.xaxis, grids.x, "xscale"), (ax.yaxis, grids.y, "yscale")):
        if own.is_log:
            ax.set(**{name: "log"})
            axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
            if own.values[-1] < 30 * own.values[0]:
                axis.set_minor_formatter(
                    FuncFormatter(lambda value, _: f"{value:g}" * (f"{value:e}"[0] in "235"))
                )
    sheet = map_fields.MapField(x, y, grids.x.is_log, grids.y.is_log, grids.reasons != "")
    handles = _regions(ax, sheet, grids)
    contours = _contours(ax, sheet, grids, handles)
    limit = _limit(ax, sheet, grids, scene, handles)
    handles += _blanks(ax, sheet, grids) + _spots(ax, scene, scales, (x, y))
    ax.update_datalim([(x[0], y[0]), (x[-1], y[-1])])
    ax.margins(0)
    return Drawing(
        handles, afterwards=[lambda: _annotate(ax, sheet, scene, scales, contours, limit)]
    )


def _present(grids: Grids) -> list[FailureMode]:
    """The commonest first."""
    return sorted(
        (way for way in MODE_STYLES if way.name in grids.ways),
        key=lambda way: -(grids.ways == way.name).sum(),
    )


def _regions(ax: Axes, sheet: map_fields.MapField, grids: Grids) -> list[Artist]:
    ways = _present(grids)
    regions = map_fields.tiled(
        [sheet.region(grids.ways == way.name, grids.leads.get(way)) for way in ways]
    )
    for way, region in zip(ways, regions, strict=True):
        ground = np.ones(region.shape) if way is ways[0] else region
        if ground.max() > 0:
            ax.contourf(
                sheet.x, sheet.y, ground.T, [0, np.inf], colors=[MODE_STYLES[way].region_colour]
            )
    style: dict[str, Any] = {"edgecolor": GREY, "linewidth": 0.5}
    return [
        Patch(facecolor=mode.region_colour, label=mode.region_legend, **style)
        for way, mode in MODE_STYLES.items()
        if way in ways
    ]


def _lines(sheet: map_fields.MapField, field: Array, level: float) -> list[Array]:
    return [
        np.asarray(each)
        for each in contour_generator(sheet.x, sheet.y, field.T, line_type="Separate").lines(level)
    ]


def _contours(
    ax: Axes, sheet: map_fields.MapField, grids: Grids, handles: list[Artist]
) -> list[tuple[Line2D, str]]:
    is_kilo = grids.unit == "N" and np.nanmax(grids.capacity) >= 2000
    capacity, unit = (grids.capacity / 1e3, "kN") if is_kilo else (grids.capacity, grids.unit)
    low, high = np.nanmin(capacity), np.nanmax(capacity)
    if high < 1.02 * low or not high:
        handles.append(
            Line2D([], [], linestyle="None", label=f"capacity: {high:.3g} {unit} throughout")
        )
        return []
    levels = np.array(MaxNLocator(9, steps=[1, 2, 5, 10]).tick_values(low, high))
    if np.nanmedian(capacity) < 0.2 * high:
        levels = np.outer(
            10.0 ** np.arange(np.log10(high) // 1 - 2, np.log10(high)), [1, 2, 5]
        ).ravel()
    smooth, found = sheet.through(capacity), []
    for level in (each for each in levels if 1.005 * low < each < high / 1.005):
        for line in _lines(sheet, smooth, level):
            drawn = drawing_lines.add_line(
                ax, *sheet.outside_blanks(line).T, color=CONTOUR, linewidth=0.6, zorder=2
            )
            found.append((drawn, f"{level:g}"))
    what = "capacity in shear" if len(grids.strengths) > 1 else "capacity"
    handles.append(Line2D([], [], color=CONTOUR, linewidth=0.6, label=f"{what} ({unit})"))
    return found


def _margin_field(sheet: map_fields.MapField, grids: Grids) -> Array:
    """Return the margin between the cells. The bold line is its zero, and the words "holds" and "fails" its sign.

    The capacity is interpolated apart from the load, so that the line agrees with the contours of capacity.
    """
    capacity, required = (
        sheet.through(grids.signed_capacity),
        sheet.through(grids.required_capacity),
    )
    margin = (capacity - required) / np.where(required > 0, required, np.abs(capacity).max())
    is_checked = np.isfinite(grids.safety)
    if not is_checked.any():
        return np.asarray(margin)
    return np.asarray(np.minimum(margin, sheet.through(np.where(is_checked, grids.safety, np.nan))))


def _limit(
    ax: Axes, sheet: map_fields.MapField, grids: Grids, scene: DesignScene, handles: list[Artist]
) -> list[Line2D]:
    if np.isnan(grids.margin).all():
        return []
    asked = _requirement(scene.load_cases)
    holding = grids.holds[~np.isnan(grids.margin)]
    if holding.all() or not holding.any():
        handles.append(
            Line2D(
                [],
                [],
                linestyle="None",
                label=f"{'every' if holding.all() else 'no'} joint holds {asked}",
            )
        )
        return []
    margin = _margin_field(sheet, grids)
    style: dict[str, Any] = {"color": INK, "linewidth": 2.2}
    lines = [
        drawing_lines.add_line(ax, *sheet.outside_blanks(each).T, zorder=2.5, **style)
        for each in _lines(sheet, margin, 0)
    ]
    handles.append(Line2D([], [], label=f"just holds {asked}".strip(), **style))
    return lines


def _blanks(ax: Axes, sheet: map_fields.MapField, grids: Grids) -> list[Artist]:
    if not sheet.is_blank.any():
        return []
    ax.contourf(sheet.x, sheet.y, sheet.blankness.T, [0, np.inf], colors=["white"], zorder=2.4)
    for line in _lines(sheet, sheet.blankness, 0):
        drawing_lines.add_line(ax, *line.T, color=GREY, linewidth=0.5, zorder=2.45)
    reasons = (
        symbols.literal(f"blank: {each}"[:90]) for each in np.unique(grids.reasons[sheet.is_blank])
    )
    return [Patch(facecolor="white", edgecolor=GREY, linewidth=0.5, label=each) for each in reasons]


def _spots(
    ax: Axes, scene: DesignScene, scales: tuple[Scale, Scale], axes: tuple[Array, Array]
) -> list[Artist]:
    handles: list[Artist] = []
    for foreign, label in ((False, "joint"), (True, "joint that differs in more than the axes")):
        places = [
            (scales[0](each.x), scales[1](each.y))
            for each in scene.spots
            if each.foreign == foreign
        ]
        places = [
            at
            for at in places
            if all(axis[0] <= each <= axis[-1] for axis, each in zip(axes, at, strict=True))
        ]
        if places:
            style = STARRED | ({"markerfacecolor": "white"} if foreign else {})
            style["markersize"] = 13 if len(scene.spots) <= plane.MAX_NAMED_MARKS else 7
            x, y = np.transpose(places)
            handles.append(drawing_lines.add_line(ax, x, y, label=label, **style))
    return handles


def _annotate(
    ax: Axes,
    sheet: map_fields.MapField,
    scene: DesignScene,
    scales: tuple[Scale, Scale],
    contours: Sequence[tuple[Line2D, str]],
    limit: Sequence[Line2D],
) -> None:
    labeller, size, grids = Labeller(ax), mpl.rcParams["font.size"], scene.grids
    for each in scene.spots:
        at = scales[0](each.x), scales[1](each.y)
        if sheet.x[0] <= at[0] <= sheet.x[-1] and sheet.y[0] <= at[1] <= sheet.y[-1]:
            labeller.name(at, each.label, always=len(scene.spots) <= ALWAYS_NAMED)
    points, data = labeller.candidates(4)
    cells, lines = sheet.cells(data), [line for line, _ in contours]
    for way in reversed(_present(grids)):
        labeller.across(
            points,
            grids.ways[cells] == way.name,
            MODE_STYLES[way].region_label,
            1.05 * size,
            lines,
            fontstyle="italic",
        )
    if limit:
        margin = sheet.at(_margin_field(sheet, grids), data)
        is_drawn = sheet.at(sheet.blankness, data) <= 0
        for word, side in (("holds", margin > 0), ("fails", margin <= 0)):
            # The readout of an HTML map shows the nearest cell, so a word goes only where that cell agrees with it.
            region = side & is_drawn & (grids.holds[cells] == (margin > 0))
            labeller.across(points, region, word, 1.05 * size, lines, limit, fontweight="bold")
    for line, text in contours:
        labeller.along(line, text, 0.82 * size)


def _requirement(load_cases: Sequence[LoadCase]) -> str:
    """What a design map's joints must hold, but for what its axes change."""
    forms: dict[str, Callable[[float], str]] = {
        "force": lambda value: f"{value / 1e3:.4g} kN" if value >= 1e3 else f"{value:.4g} N",
        "shear_stress": r"$\tau$ = {:.4g} MPa".format,
        "normal_stress": r"$\sigma$ = {:.4g} MPa".format,
        "required_reserve": "reserve {:g}".format,
        "allowed_probability": "$P_f$ ≤ {:g}".format,
    }
    values = {word: {vars(each)[word] for each in load_cases} for word in forms}
    stated = [
        forms[word](*each) for word, each in values.items() if len(each) == 1 and None not in each
    ]
    return f"({', '.join(stated)})" if stated else ""
