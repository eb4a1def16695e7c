"""The chart of specimens' capacity against a swept length or temperature."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from failmap.assess.batch import Batch, SolvedJoint
from failmap.assess.figures.joint_marks import MAX_LOADS
from failmap.assess.findings import Findings
from failmap.assess.result import JointType
from failmap.config import joint_keys, names
from failmap.config.combinations import stem
from failmap.config.keys import KEYS
from failmap.config.record import resolved_yaml
from failmap.config.request import Request
from failmap.config.resolved import ResolvedConfig
from failmap.config.sweeps import value_lists
from failmap.config.units import CHANGE, LENGTH, TEMPERATURE, Quantity
from failmap.config.variables import Variable
from failmap.errors import InputError
from failmap.numerics.ranges import Array
from failmap.plot.expansion import MAX_SERIES
from failmap.progress import Watcher
from failmap.render import csv_text
from failmap.render.command import ResultFigure
from failmap.render.failure_modes import MODE_STYLES
from failmap.render.figure_files import file_names
from failmap.render.figures import parameter_labels, series, symbols
from failmap.render.figures.look import INK, Drawing
from failmap.render.figures.page import Page
from failmap.render.figures.scales import DISPLAY_UNITS
from failmap.render.figures.style_check import with_checked_style

SUFFIX = "_capacity"
#: The results that the chart's CSV gives for each joint.
RESULT_COLUMNS = (
    "capacity_N",
    "bond_capacity_N",
    "collapse_N",
    "governs",
    "shear_share",
    "capacity_5pct_N",
)
AXIS_DIMENSIONS = ((LENGTH,), (CHANGE,), (TEMPERATURE,))


def swept_key(request: Request, batch: Batch) -> str | None:
    """Return the swept length or temperature with the most values, if all joints are specimens."""
    if batch.types != JointType.SPECIMEN:
        return None
    keys = [
        key for key in request.varied if key in KEYS and KEYS[key].dimensions in AXIS_DIMENSIONS
    ]
    return max(keys, key=lambda key: len(request.varied[key].value), default=None)


@dataclass(frozen=True)
class ChartPoint:
    """One joint of the chart."""

    config: ResolvedConfig
    findings: Findings
    #: The value of the key on the x axis.
    x: Quantity
    #: The values of the other swept keys, which say which curve the joint is on.
    tags: dict[str, Any]


class SweepChart:
    """Capacity against one swept key, with a curve for each combination of the other swept keys."""

    def __init__(self, request: Request, batch: Batch, key: str) -> None:
        configs = [case.config for case in batch.joints()]
        for config in configs:
            if not config.design.toughness:
                raise InputError(f"--plot needs {joint_keys.toughness_key(config.design)}")
        for config in configs:
            if config.value_of(key) is None:
                raise InputError(
                    f"--plot draws capacity against {key}, which specimen "
                    f"{config.design.specimen_name} does not have"
                )
        curve_count = len(configs) // len(request.varied[key].value)
        if curve_count > MAX_SERIES:
            raise InputError(f"--plot would draw {curve_count} curves; the limit is {MAX_SERIES}")

        self._key = key
        self._stem = stem(request, configs)
        self._plot = with_checked_style(configs[:1], request.folder)[0].plot
        self._swept_values = value_lists(request.varied)
        self._configs = [
            replace(config, values=config.values | {"plot.style": self._plot.style})
            for config in configs
        ]

    def file_names(self) -> list[str]:
        """Return the names of the files that will be written."""
        return file_names(self._stem + SUFFIX, self._plot)

    def draw(self, solved: Sequence[SolvedJoint], watcher: Watcher) -> list[ResultFigure]:
        """Draw the chart, with its table and the config to repeat it, if any joint was solved."""
        if not solved:
            return []
        points = []
        rows = []
        for case, findings, assessment in solved:
            tags = dict(zip(self._swept_values, case.leading, strict=True))
            x = KEYS[self._key].read(tags.pop(self._key))
            points.append(ChartPoint(replace(case.config, plot=self._plot), findings, x, tags))
            results = [getattr(assessment, name) for name in RESULT_COLUMNS]
            rows.append([x.value, *tags.values(), *results])

        page = _draw_chart(self._key, points)
        x_column = Variable(self._key, points[0].x.dimension).column
        table = csv_text.rows([x_column, *points[0].tags, *RESULT_COLUMNS], rows)
        config_text = resolved_yaml(self._configs, self._stem, self._swept_values)
        resolved = f"# Give it to: failmap assess --plot\n{config_text}"
        return [ResultFigure(self._stem + SUFFIX, page, {"csv": table}, resolved, "Figure 1.")]


def _draw_chart(key: str, points: Sequence[ChartPoint]) -> Page:
    page = Page(points[0].config.plot)
    curves: dict[str, list[ChartPoint]] = {}
    for point in sorted(points, key=lambda point: point.x.value):
        curves.setdefault(repr(point.tags), []).append(point)
    dimension = points[0].x.dimension
    unit, factor, zero = DISPLAY_UNITS.get(dimension, (dimension.unit, 1.0, 0.0))
    axis_name = re.sub("[._]", " ", names.short_key(key))

    with page.styled():
        ax = page.add_subplot(xlabel=f"{axis_name} ({unit})", ylabel="capacity (kN)")
        curve_tags = [
            {symbols.symbol_key(first.config, name): value for name, value in first.tags.items()}
            for first, *_ in curves.values()
        ]
        styles, handles = series.styles(curve_tags, [False] * len(curves))
        for curve, style in zip(curves.values(), styles, strict=True):
            x = factor * (np.array([point.x.value for point in curve]) - zero)
            handles += _draw_curve(ax, x, [point.findings for point in curve], style)

        loads = {point.findings.load for point in points if point.findings.load}
        if len(loads) <= MAX_LOADS:
            for load in loads:
                label = f"load, {load / 1e3:.4g} kN"
                handles.append(ax.axhline(load / 1e3, color=INK, linewidth=0.9, label=label))

        # Both axes start at 0, unless x is signed.
        ax.update_datalim([(0, 0)], updatex=not dimension.is_signed)
        ax.autoscale_view()
        ax.set(xlim=(None if dimension.is_signed else 0, None), ylim=(0, None))
        page.finish(
            [Drawing(handles)],
            parameter_labels.shared_by_configs([point.config for point in points]),
        )
    return page


def _draw_curve(
    ax: Axes, x: Array, joints: Sequence[Findings], style: series.Style
) -> list[Artist]:
    """Draw one curve, with a marker for each joint's failure mode. Return its legend's entries."""
    capacities = [joint.capacity for joint in joints if joint.capacity]
    y = np.array([capacity.failure_load for capacity in capacities]) / 1e3
    (line,) = ax.plot(x, y, **style)
    line.set_marker("None")
    handles: list[Artist] = []

    percentiles = [joint.reliability.fifth_percentile for joint in joints if joint.reliability]
    if len(percentiles) == len(joints):
        ax.plot(x, np.array(percentiles) / 1e3, color=style["color"], linewidth=0.8, linestyle=":")
        handles.append(
            Line2D([], [], color=INK, linewidth=0.8, linestyle=":", label="5th percentile")
        )

    for mode, mode_style in MODE_STYLES.items():
        governs = np.array([capacity.failure_mode is mode for capacity in capacities])
        if governs.any():
            marker: dict[str, Any] = {
                "linestyle": "None",
                "marker": mode_style.marker,
                "markerfacecolor": "white",
            }
            ax.plot(x[governs], y[governs], color=style["color"], clip_on=False, zorder=3, **marker)
            handles.append(Line2D([], [], color=INK, label=mode_style.marker_legend, **marker))
    return handles
