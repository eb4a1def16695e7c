"""Draws a design map: its failure modes, its contours of capacity, and where a joint just holds."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import matplotlib as mpl
import numpy as np
from contourpy import contour_generator
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, MaxNLocator

from failmap.config.schema import Spot
from failmap.design.maps.fine_grid import FineAxis, FineGrid, partition
from failmap.design.maps.result import MapResult
from failmap.joint.load_case import LoadCase
from failmap.numerics.ranges import Array
from failmap.plot.drawing import plane
from failmap.plot.drawing.lines import add_line
from failmap.render.failure_modes import MODE_STYLES
from failmap.render.figures import symbols
from failmap.render.figures.labels import Labeller
from failmap.render.figures.look import GREY, INK, STARRED, Drawing
from failmap.render.figures.scales import Scale

CONTOUR_STYLE: dict[str, Any] = {"color": "#4d5560", "linewidth": 0.6}
LIMIT_STYLE: dict[str, Any] = {"color": INK, "linewidth": 2.2}
#: Up to this many marked joints, each is named even if its name must cross a line.
ALWAYS_NAMED = 3


class MapPanel:
    """One design map on its axes, with the joints to mark and the load cases of some cells."""

    def __init__(
        self, ax: Axes, result: MapResult, marks: Sequence[Spot], load_cases: Sequence[LoadCase]
    ) -> None:
        self.ax = ax
        self.result = result
        self.marks = marks
        self.load_cases = load_cases
        self.x_scale = Scale.of(result.x.variable)
        self.y_scale = Scale.of(result.y.variable)
        self.grid = FineGrid(
            FineAxis(self.x_scale(np.array(result.x.values)), result.x.is_log),
            FineAxis(self.y_scale(np.array(result.y.values)), result.y.is_log),
            result.blank_reasons != "",
        )
        modes = [mode for mode in MODE_STYLES if mode.name in result.mode_names]
        #: The failure modes that occur, with the commonest first.
        self.modes = sorted(modes, key=lambda mode: -(result.mode_names == mode.name).sum())
        # Drawing fills these three.
        self.handles: list[Artist] = []
        self.contours: dict[Line2D, str] = {}
        self.limit_lines: list[Line2D] = []

    def draw(self) -> Drawing:
        """Draw everything but the labels, which are placed once the page has been laid out."""
        ax = self.ax
        x = self.grid.x.cells
        y = self.grid.y.cells
        ax.set(xlabel=self.x_scale.label, ylabel=self.y_scale.label)
        if self.result.x.is_log:
            ax.set_xscale("log")
            _format_log_ticks(ax.xaxis, self.result.x.values)
        if self.result.y.is_log:
            ax.set_yscale("log")
            _format_log_ticks(ax.yaxis, self.result.y.values)
        self._draw_modes()
        self._draw_contours()
        self._draw_limit()
        self._draw_blanks()
        self._draw_marks()
        ax.update_datalim([(x[0], y[0]), (x[-1], y[-1])])
        ax.margins(0)
        return Drawing(self.handles, label_steps=[self._place_labels])

    def _draw_modes(self) -> None:
        """Colour each failure mode's region. The commonest fills the background."""
        result = self.result
        regions = [
            self.grid.region(result.mode_names == mode.name, result.mode_indicators.get(mode))
            for mode in self.modes
        ]
        regions = partition(regions)
        regions[0] = np.ones_like(regions[0])
        for mode, region in zip(self.modes, regions, strict=True):
            if region.max() > 0:
                self._fill(region, MODE_STYLES[mode].region_colour)
        for mode, style in MODE_STYLES.items():
            if mode in self.modes:
                self._add_legend_patch(style.region_legend, style.region_colour)

    def _draw_contours(self) -> None:
        capacity = self.result.capacity
        unit = self.result.unit
        if unit == "N" and np.nanmax(capacity) >= 2000:
            capacity = capacity / 1e3
            unit = "kN"
        low = np.nanmin(capacity)
        high = np.nanmax(capacity)
        if high < 1.02 * low or not high:
            self._add_legend_line(f"capacity: {high:.3g} {unit} throughout", linestyle="None")
            return
        if np.nanmedian(capacity) < 0.2 * high:  # equal steps would leave most of the map empty
            decades = 10.0 ** np.arange(np.log10(high) // 1 - 2, np.log10(high))
            levels = np.outer(decades, [1, 2, 5]).ravel()
        else:
            levels = np.array(MaxNLocator(9, steps=[1, 2, 5, 10]).tick_values(low, high))
        field = self.grid.interpolate(capacity)
        for level in levels:
            if 1.005 * low < level < high / 1.005:
                for line in self._draw_level(field, level, zorder=2, **CONTOUR_STYLE):
                    self.contours[line] = f"{level:g}"
        quantity = "capacity in shear" if len(self.result.load_columns) > 1 else "capacity"
        self._add_legend_line(f"{quantity} ({unit})", **CONTOUR_STYLE)

    @cached_property
    def _margin_field(self) -> Array:
        """The margin between the cells. The limit line is its zero, and "holds" is its sign.

        The capacity is interpolated apart from the load, so that the line agrees with the contours.
        """
        capacity = self.grid.interpolate(self.result.signed_capacity)
        required = self.grid.interpolate(self.result.required_capacity)
        margin = (capacity - required) / np.where(required > 0, required, np.abs(capacity).max())
        safety = self.result.safety_margin
        is_checked = np.isfinite(safety)
        if is_checked.any():
            margin = np.minimum(margin, self.grid.interpolate(np.where(is_checked, safety, np.nan)))
        return margin

    def _draw_limit(self) -> None:
        """Draw the line at which the joint just holds, or say in the legend why there is none."""
        holds = self.result.holds[~np.isnan(self.result.margin)]
        if not holds.size:
            return
        requirement = _requirement_text(self.load_cases)
        if holds.all() or not holds.any():
            quantifier = "every" if holds.all() else "no"
            self._add_legend_line(f"{quantifier} joint holds {requirement}", linestyle="None")
        else:
            self.limit_lines = self._draw_level(self._margin_field, 0, zorder=2.5, **LIMIT_STYLE)
            self._add_legend_line(f"just holds {requirement}".strip(), **LIMIT_STYLE)

    def _draw_blanks(self) -> None:
        grid = self.grid
        if not grid.is_blank.any():
            return
        self._fill(grid.blank_field, "white", zorder=2.4)
        for line in self._level_lines(grid.blank_field, 0):
            add_line(self.ax, *line.T, color=GREY, linewidth=0.5, zorder=2.45)
        for reason in np.unique(self.result.blank_reasons[grid.is_blank]):
            self._add_legend_patch(symbols.literal(f"blank: {reason}"[:90]), "white")

    def _draw_marks(self) -> None:
        """Mark the joints. One that differs from the map's in more than the axes is hollow."""
        size = 13 if len(self.marks) <= plane.MAX_NAMED_MARKS else 7
        solid: dict[str, Any] = STARRED | {"markersize": size, "label": "joint"}
        hollow: dict[str, Any] = solid | {
            "markerfacecolor": "white",
            "label": "joint that differs in more than the axes",
        }
        visible = self._marks_within(self.grid.x.cells, self.grid.y.cells)
        for is_foreign, style in ((False, solid), (True, hollow)):
            points = [point for mark, point in visible if mark.foreign == is_foreign]
            if points:
                self.handles.append(add_line(self.ax, *np.transpose(points), **style))

    def _place_labels(self) -> None:
        """Name the marks, the failure modes, the two sides of the limit line, and the contours."""
        grid = self.grid
        labeller = Labeller(self.ax)
        for mark, point in self._marks_within(grid.x.samples, grid.y.samples):
            labeller.name_joint(point, mark.label, always=len(self.marks) <= ALWAYS_NAMED)

        font_size = mpl.rcParams["font.size"]
        size = 1.05 * font_size
        candidates, points = labeller.lattice(4)
        cells = grid.nearest_cells(points)
        contours = list(self.contours)
        for mode in reversed(self.modes):
            inside = self.result.mode_names[cells] == mode.name
            text = MODE_STYLES[mode].region_label
            labeller.label_region(candidates, inside, text, size, contours, fontstyle="italic")
        if self.limit_lines:
            margin = grid.value_at(self._margin_field, points)
            # The readout of an HTML map shows the nearest cell, which must agree with the word.
            is_clear = self.result.holds[cells] == (margin > 0)
            is_clear &= grid.value_at(grid.blank_field, points) <= 0
            for word, side in (("holds", margin > 0), ("fails", margin <= 0)):
                inside = side & is_clear
                labeller.label_region(
                    candidates, inside, word, size, contours, self.limit_lines, fontweight="bold"
                )
        for line, text in self.contours.items():
            labeller.label_line(line, text, 0.82 * font_size)

    def _marks_within(self, x: Array, y: Array) -> list[tuple[Spot, tuple[float, float]]]:
        """List the marks that lie between the ends of `x` and of `y`, with their drawn points."""
        visible = []
        for mark in self.marks:
            mark_x = self.x_scale(mark.x)
            mark_y = self.y_scale(mark.y)
            if x[0] <= mark_x <= x[-1] and y[0] <= mark_y <= y[-1]:
                visible.append((mark, (mark_x, mark_y)))
        return visible

    def _fill(self, field: Array, colour: str, **style: Any) -> None:
        """Colour the region in which a field is positive."""
        x = self.grid.x.samples
        y = self.grid.y.samples
        self.ax.contourf(x, y, field.T, [0, np.inf], colors=[colour], **style)

    def _level_lines(self, field: Array, level: float) -> list[Array]:
        grid = self.grid
        generator = contour_generator(grid.x.samples, grid.y.samples, field.T, line_type="Separate")
        return [np.asarray(line) for line in generator.lines(level)]

    def _draw_level(self, field: Array, level: float, **style: Any) -> list[Line2D]:
        """Draw a field's contour at one level, except over blank cells."""
        return [
            add_line(self.ax, *self.grid.without_blanks(line).T, **style)
            for line in self._level_lines(field, level)
        ]

    def _add_legend_line(self, label: str, **style: Any) -> None:
        self.handles.append(Line2D([], [], label=label, **style))

    def _add_legend_patch(self, label: str, colour: str) -> None:
        self.handles.append(Patch(facecolor=colour, edgecolor=GREY, linewidth=0.5, label=label))


def _format_log_ticks(axis: Axis, values: Sequence[float]) -> None:
    """Label a log axis with plain numbers. A short one also has labels at 2, 3 and 5."""

    def minor_label(value: float, _position: int) -> str:
        leading_digit = f"{value:e}"[0]
        return f"{value:g}" if leading_digit in "235" else ""

    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    if values[-1] < 30 * values[0]:
        axis.set_minor_formatter(FuncFormatter(minor_label))


def _requirement_text(load_cases: Sequence[LoadCase]) -> str:
    """State the loads and the requirements that all of a map's joints share, in brackets."""
    parts: list[tuple[set[float | None], Callable[[float], str]]] = [
        ({case.force for case in load_cases}, _force_text),
        ({case.shear_stress for case in load_cases}, r"$\tau$ = {:.4g} MPa".format),
        ({case.normal_stress for case in load_cases}, r"$\sigma$ = {:.4g} MPa".format),
        ({case.required_reserve for case in load_cases}, "reserve {:g}".format),
        ({case.allowed_probability for case in load_cases}, "$P_f$ ≤ {:g}".format),
    ]
    stated = []
    for values, as_text in parts:
        value, *others = values
        if value is not None and not others:
            stated.append(as_text(value))
    return f"({', '.join(stated)})" if stated else ""


def _force_text(force: float) -> str:
    if force >= 1e3:
        return f"{force / 1e3:.4g} kN"
    return f"{force:.4g} N"
