"""The figure of a fit.

Its first panel shows the predicted loads against the measured ones. A usable fit may have a second:
the toughness against the mode mix if an exponent was fitted, or else the tests on a failure map.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from failmap.config.requests import entries, material_file, request
from failmap.config.resolving.resolved import ResolvedConfig
from failmap.fit.estimate import LayerEstimate
from failmap.fit.material import with_unit
from failmap.fit.measurements import EXPONENTS, LAYER, Measurement, MeasurementTable
from failmap.fit.report import FitReport, PredictedRow, fitted_property
from failmap.joint.capacity import FailureMode
from failmap.joint.load_case import LoadCase
from failmap.loading import Loading
from failmap.numerics.ranges import Array
from failmap.plot.kinds import study_of
from failmap.plot.marks import have_same_map
from failmap.plot.study import Series
from failmap.render.failure_modes import MODE_STYLES
from failmap.render.figures import lettering
from failmap.render.figures.look import BLUE, GREEN, INK, PURPLE, VERMILION, Drawing
from failmap.render.figures.page import SIZE, Page
from failmap.specimens.laws.criteria import Toughness

#: In inches.
TWO_PANEL_SIZE = (10.0, 5.8)
MODE_COLOURS = {
    FailureMode.TOUGHNESS: BLUE,
    FailureMode.COLLAPSE: VERMILION,
    FailureMode.SUBSTRATES_COLLAPSE: GREEN,
}
SPECIMEN_MARKERS = "^DvP<Xh"
#: The loads have logarithmic axes if the greatest is more than this many times the least.
MAX_LINEAR_RATIO = 20
#: The most tests that are labelled on a map.
MAX_LABELS = 8
#: The keys of a test's config that the config of its failure map must not have.
NOT_FOR_MAP = ["joint", "kind", "model", "geometry.edges", "plot", "fe"]
NOT_FOR_MAP += [material_file.KEY, material_file.BOUNDS, material_file.RANGES]


def draw_fit(report: FitReport) -> Page:
    """Return the figure of a fit. Its second panel may take more solves."""
    table = report.table
    estimate = report.estimate
    second_panel = None
    facts = ["no fit"]
    if estimate.is_usable:
        second_panel = _mode_mix_panel(table, estimate) or _map_panel(table, estimate)
        facts = [
            f"{name.replace('_', ' ')} {fitted_property(estimate, name).wording.summary}"
            for name in estimate.properties
        ]
    facts.append(f"scatter {estimate.scatter:.1%}")

    page = Page(table.styled_config().plot, TWO_PANEL_SIZE if second_panel else SIZE)
    with page.styled():
        ax = page.add_subplot(1, 2 if second_panel else 1, 1)
        drawings = [_draw_loads(ax, report.rows, estimate.scatter)]
        if second_panel:
            drawings.append(second_panel.draw(page))
        page.finish(drawings, facts)
    return page


def _legend_entries(ax: Axes) -> Drawing:
    handles, _ = ax.get_legend_handles_labels()
    return Drawing(handles)


# Predicted against measured loads


class _Symbol(NamedTuple):
    """How a row of the table is drawn."""

    label: str
    marker: str
    colour: str
    face_colour: str = "none"


def _symbol(row: PredictedRow) -> _Symbol:
    if row.is_run_out:  # its marker points to where its strength lies
        return _Symbol("run-out (lower bound)", ">", INK)
    marker = MODE_STYLES[row.failure_mode].marker
    colour = MODE_COLOURS[row.failure_mode]
    if row.count > 1:
        return _Symbol(f"mean of tests, by {row.governs}", marker, colour, face_colour=colour)
    return _Symbol(f"test, by {row.governs}", marker, colour)


def _draw_loads(ax: Axes, rows: Sequence[PredictedRow], scatter: float) -> Drawing:
    """Draw the predicted loads against the measured ones, with any forces in kN."""
    loads = np.array([[row.measured, row.predicted] for row in rows])
    loads[[row.unit == "N" for row in rows]] *= 1e-3
    units = dict.fromkeys("kN" if row.unit == "N" else row.unit for row in rows)
    unit = " or ".join(units)

    low = loads.min()
    high = loads.max()
    if high > MAX_LINEAR_RATIO * low:
        scale = "log"
        limits = np.array([low / 1.3, high * 1.3])
    else:
        scale = "linear"
        limits = np.array([max(0, 1.15 * low - 0.2 * high), 1.1 * high])
    band = np.outer(np.exp([-2 * scatter, 2 * scatter]), limits)
    ax.fill_between(limits, *band, color="#e6e9ed", label="twice the scatter")
    ax.plot(limits, limits, color=INK, linewidth=0.8, label="predicted = measured")

    for symbol in sorted({_symbol(row) for row in rows}, reverse=True):
        has_symbol = [_symbol(row) == symbol for row in rows]
        ax.plot(
            *loads[has_symbol].T,
            symbol.marker,
            color=symbol.colour,
            markerfacecolor=symbol.face_colour,
            label=symbol.label,
        )
    is_outlier = [row.is_outlier for row in rows]
    if any(is_outlier):
        ax.plot(*loads[is_outlier].T, "x", color=INK, markersize=11, label="outlier")
    ax.set(
        xscale=scale,
        yscale=scale,
        xlim=limits,
        ylim=limits,
        xlabel=f"measured ({unit})",
        ylabel=f"predicted ({unit})",
    )
    return _legend_entries(ax)


# Toughness against mode mix


class _ModeMixPanel(NamedTuple):
    """The fitted criterion of crack growth, and the tests that failed by toughness."""

    criterion: Toughness
    #: For each type of specimen, (G_I, G_II) of each test under its measured load, in N/mm.
    release_rates: dict[str, list[Array]]

    def draw(self, page: Page) -> Drawing:
        ax = page.add_subplot(1, 2, 2)
        mode_mix = np.linspace(0, 1, 200)
        toughness = 1 / self.criterion.failure_index(np.column_stack([1 - mode_mix, mode_mix]))
        name = "Benzeggagh–Kenane criterion" if self.criterion.is_bk else "power-law criterion"
        ax.plot(mode_mix, toughness, color=PURPLE, label=f"{name}, best fit")
        for specimen, marker in zip(self.release_rates, SPECIMEN_MARKERS, strict=False):
            G_I, G_II = np.transpose(self.release_rates[specimen])
            G = G_I + G_II
            ax.plot(G_II / G, G, marker, color=INK, markerfacecolor="none", label=specimen)
        ax.set(
            xlabel=r"mode mix $G_\mathrm{II}/G$",
            ylabel=r"toughness $G_\mathrm{c}$ (N/mm)",
            xlim=(-0.04, 1.04),
        )
        ax.set_ylim(0, 1.05 * ax.get_ylim()[1])
        return _legend_entries(ax)


def _mode_mix_panel(table: MeasurementTable, estimate: LayerEstimate) -> _ModeMixPanel | None:
    """Return the panel, if an exponent was fitted and some test has both modes.

    A run-out has no point in it, and nor has a test whose layer softens or whose substrates may
    yield.
    """
    mixed_designs = [case.design for case in table.cases if set(case.design.modes) == set(Loading)]
    if not (mixed_designs and estimate.properties.keys() & EXPONENTS):
        return None
    criterion = mixed_designs[0].with_layer(**estimate.best_values).toughnesses
    release_rates: dict[str, list[Array]] = {}
    for test, failure_mode in zip(table.measurements, estimate.failure_modes, strict=True):
        case = test.case
        if test.is_run_out or case.design.is_path_dependent:
            continue
        model = case.model.with_layer(**estimate.best_values)
        is_below_collapse = test.load < model.collapse_load(case.load_case)
        if failure_mode is FailureMode.TOUGHNESS and is_below_collapse:
            at_both_ends = model.energy_release_rates(case.load_case, np.array([test.load]))[0]
            critical = at_both_ends[criterion.failure_index(at_both_ends).argmax()]
            release_rates.setdefault(case.design.specimen_name, []).append(critical)
    return _ModeMixPanel(criterion, release_rates)


# The tests on a failure map


class _MapPanel(NamedTuple):
    """A failure map that has been solved, with the tests as its marks."""

    series: Series

    def draw(self, page: Page) -> Drawing:
        ax = page.add_subplot(1, 2, 2)
        study = self.series.study
        drawing = study.draw(ax, [self.series])
        facts = filter(None, study.facts().values())
        ax.set_title(lettering.wrapped(facts, 0.44 * page.get_figwidth()))
        return drawing


def _map_panel(table: MeasurementTable, estimate: LayerEstimate) -> _MapPanel | None:
    """Return the failure map of the commonest design and temperature, of those that have a map.

    A property that has only a lower bound is drawn at that bound.
    """
    tests = [test for test in table.measurements if test.case.design.has_map]
    if not tests:
        return None
    counts = Counter((test.case.config, test.case.load_case.delta_T) for test in tests)
    config, delta_T = max(counts, key=counts.__getitem__)
    properties = estimate.nominal_values

    values = entries.without(config.values, NOT_FOR_MAP)
    for name, value in properties.items():
        values[f"{LAYER}.{name}"] = with_unit(name, value, digits=12)
    if not config.design.specimen:
        values["model"] = "closed-form" if config.model_name == "closed-form" else "full-field"
    if delta_T is not None:
        values["joint.temperature_change"] = f"{delta_T:.12g} K"
    marks = _marks(tests, properties, config, delta_T)
    values["plot.marks"] = marks

    map_request = request.of_mapping(values, table.joint_table.request.source)
    study = study_of(map_request.entries_after([], []), map_request.source)
    # The study adds a mark for the config's own joint, after those of the tests.
    plot = study.plot.model_copy(update={"marks": study.plot.marks[: len(marks)]})
    study = replace(study, config=replace(study.config, plot=plot))
    return _MapPanel(Series(study, study.scene(()), {}))


def _marks(
    tests: Sequence[Measurement],
    properties: dict[str, float],
    map_config: ResolvedConfig,
    map_delta_T: float | None,
) -> list[dict[str, Any]]:
    """Return the cracked tests as the `plot.marks` of a config, with the fitted `properties`.

    A test is foreign if it has another map. The marks are labelled if they are few and distinct.
    """
    map_design = map_config.design.with_layer(**properties)
    map_load_case = LoadCase().with_delta_T(map_delta_T)
    marks: list[dict[str, Any]] = []
    for test in tests:
        design = test.case.design.with_layer(**properties)
        crack_size = design.crack_size(test.case.load_case)
        if crack_size and design.dimensions.thickness:
            mark = {
                "a_over_h": crack_size / design.dimensions.thickness,
                "ls_over_h": design.ls_over_h,
                "foreign": not have_same_map(
                    design, test.case.load_case, map_design, map_load_case
                ),
                "label": test.label,
            }
            marks.append(mark)
    positions = {(mark["a_over_h"], mark["ls_over_h"]) for mark in marks}
    if len(positions) < len(marks) or len(marks) > MAX_LABELS:
        return [mark | {"label": ""} for mark in marks]
    return marks
