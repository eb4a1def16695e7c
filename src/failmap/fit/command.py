"""Tests to a fit, and the files of one."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from failmap.config import entries, material_file, request
from failmap.config.combinations import stem
from failmap.config.keys import layer_unit
from failmap.config.record import as_yaml
from failmap.config.request import Request
from failmap.config.resolved import ResolvedConfig
from failmap.config.sweeps import raw
from failmap.errors import InputError
from failmap.fit import material, remarks, test_table
from failmap.fit.estimate import Estimates, estimate
from failmap.fit.mixes import Mixes, mixes
from failmap.fit.result import Fit, Record, in_words
from failmap.fit.test_table import LAYER, MAX_TESTS, Tests
from failmap.joint.load_case import LoadCase
from failmap.plot import marks
from failmap.plot.kinds import study_of
from failmap.plot.study import Study
from failmap.progress import Watcher
from failmap.render import atomic, csv_text, figure_files, input_tables
from failmap.render.blocks import Verdict
from failmap.render.command import (
    Command,
    ReportContent,
    ReportedJoint,
    Result,
    ResultFigure,
    present,
)
from failmap.render.document import Conclusions
from failmap.render.failure_modes import governs_column
from failmap.render.figure_files import file_names
from failmap.render.figures.style_check import styled
from failmap.render.text import rounded
from failmap.tables.sheet import Sheet

if TYPE_CHECKING:
    from failmap.render.figures.page import Page

FITTED = input_tables.Input("see the verdict", "fitted to the tests")
SUFFIX = "_fit"
MAX_NAMED = 8  # tests on a map, if each has a place of its own


def fit(tests: Tests, watcher: Watcher) -> Fit:
    found, sheet = estimate(tests.measured, list(tests.words.values()), watcher), tests.rows.sheet
    records = [
        Record(
            name=tests.names[i],
            measured=rounded(test.measured),
            predicted=rounded(found.predicted[i]),
            unit=test.case.model.design.load_unit,
            governs=governs_column(found.governs[i], is_specimen=True),
            run_out=test.is_run_out,
            count=test.count,
            outlier=i in found.far.rows,
        )
        for i, test in enumerate(tests.measured)
    ]
    cautions = list(remarks.cautions(tests, found))
    watcher.warn_of(cautions)
    return Fit(
        **_summary(tests, found),
        tests=records,
        notes=list(remarks.notes(tests, found)),
        warnings=list(dict.fromkeys([*cautions, *tests.warnings, *remarks.warnings(tests, found)])),
        limits=list(remarks.LIMITS),
        without_outliers=_summary(tests, found.rest) if found.rest else None,
        left_out=[
            Record(line=each.number, label=each.label, reason=each.reason)
            for each in sheet.left_out
        ],
        _cautions=cautions,
        _row_word=sheet.row_word,
        _material=partial(material.material, tests, found),
        _figure=partial(_figure, tests, found, records),
    )


def _summary(tests: Tests, found: Estimates) -> Record:
    fitted = {typed: remarks.record(word, found) for typed, word in tests.words.items()}
    return Record(
        fitted=fitted, scatter=rounded(found.scatter) or 0.0, usable=not found.is_nonsense
    )


def _styled_config(tests: Tests) -> ResolvedConfig:
    """Return the first test's config, once its figure style has been checked."""
    return styled([tests.cases[0].config], tests.rows.request.folder)[0]


def _map(tests: Tests, found: Estimates, names: Sequence[str]) -> Study[Any] | None:
    """That of the commonest design that has one. A property with only a lower bound is drawn at that."""
    fitted = found.layer
    mappable = [
        (case, name) for case, name in zip(tests.cases, names, strict=True) if case.design.has_map
    ]
    if not mappable:
        return None
    (((chosen, heat), _),) = Counter(
        (case.config, case.load_case.delta_T) for case, _ in mappable
    ).most_common(1)
    saved = material_file.KEY, material_file.BOUNDS, material_file.RANGES
    values = entries.without(
        chosen.values, ["joint", "kind", "model", "geometry.edges", "plot", "fe", *saved]
    )
    values |= {
        f"{LAYER}.{word}": f"{value:.12g} {layer_unit(word)}".rstrip()
        for word, value in fitted.items()
    }
    if not chosen.design.specimen:
        values["model"] = "closed-form" if chosen.model_name == "closed-form" else "full-field"
    if heat is not None:
        values["joint.temperature_change"] = f"{heat:.12g} K"
    drawn, placed = chosen.design.with_layer(**fitted), []
    for case, name in mappable:
        design = case.design.with_layer(**fitted)
        if (crack := design.crack_size(case.load_case)) and design.dimensions.thickness:
            mark = {"a_over_h": crack / design.dimensions.thickness, "ls_over_h": design.ls_over_h}
            is_alike = marks.have_same_map(
                design, case.load_case, drawn, LoadCase().with_delta_T(heat)
            )
            placed.append(mark | {"foreign": not is_alike, "label": name})
    if (
        not len({(mark["a_over_h"], mark["ls_over_h"]) for mark in placed})
        == len(placed)
        <= MAX_NAMED
    ):
        placed = [mark | {"label": ""} for mark in placed]
    asked = request.of_mapping(values | {"plot.marks": placed}, tests.rows.request.source)
    study = study_of(asked.given([], []), asked.source)
    plot = study.plot.model_copy(update={"marks": study.plot.marks[: len(placed)]})
    return replace(study, config=replace(study.config, plot=plot))


def _figure(tests: Tests, found: Estimates, records: Sequence[Record]) -> "Page":
    from failmap.fit import figure
    from failmap.plot.study import Series

    beside: Series | Mixes | None = None
    facts = ["no fit"]
    if not found.is_nonsense:
        beside, labels = (
            mixes(tests.measured, found),
            [tests.rows.sheet.label(item.leading) for item in tests.cases],
        )
        if not beside and (study := _map(tests, found, labels)):
            beside = Series(study, study.scene(()), {})
        facts = [
            f"{word.replace('_', ' ')} {in_words(remarks.record(word, found))}"
            for word in found.properties
        ]
    return figure.figure(
        _styled_config(tests).plot,
        [figure.TestPoint(**each) for each in records],
        found.scatter,
        [*(each.partition(";")[0] for each in facts), f"scatter {found.scatter:.1%}"],
        beside,
    )


def check_replaceable(path: Path) -> None:
    """A fit replaces a material that a fit saved, and nothing else."""
    if not (path.is_symlink() or path.exists()):
        return
    heading = material_file.HEADING.encode()
    if path.is_file():
        with path.open("rb") as file:
            if file.read(len(heading) + 3).removeprefix(b"\xef\xbb\xbf").startswith(heading):
                return
    raise InputError(
        f"--save: {path} exists, and is not a material that fit saved; choose another name"
    )


def check_not_read(path: Path, tests: Tests) -> None:
    """Refuse to save over a material file that the config or the table of tests names."""
    for given in [tests.rows.base, *tests.rows.entries()]:
        read = material_file.path_of(given, tests.rows.request.folder)
        if read and figure_files.is_same_file(read, path):
            raise InputError(
                f"--save: {path} is an input of this fit, and would be overwritten; choose another name"
            )


class FitCommand(Command):
    """Fits the layer's `properties` to a table of tests, and perhaps saves the material."""

    name = "fit"
    table_option = "--tests"

    def __init__(
        self, request: Request, sheet: Sheet, properties: Sequence[str], saved: Path | None = None
    ) -> None:
        self.tests = test_table.read(request, sheet, properties)
        self.table = self.tests.rows
        self.request = self.table.request
        self.warnings = self.tests.warnings
        self.stem = stem(self.request, [self.tests.cases[0].config])
        self.saved = saved
        if saved:
            check_replaceable(saved)
            check_not_read(saved, self.tests)

    def plan_figures(self) -> list[str]:
        return file_names(self.stem + SUFFIX, _styled_config(self.tests).plot)

    def plan_report(self) -> list[ResolvedConfig]:
        return [self.tests.cases[0].config]

    def solve(self, watcher: Watcher) -> "FitResult":
        return FitResult(self, fit(self.tests, watcher))


@dataclass(frozen=True)
class FitResult(Result):
    """A finished fit."""

    command: FitCommand
    fit: Fit

    def present(self, watcher: Watcher, as_json: bool) -> int:
        present(self.fit, watcher, as_json)
        return 0

    def save(self) -> list[Path]:
        path = self.command.saved
        if not path:
            return []
        atomic.write(
            path,
            material_file.text(self.fit.material()).encode(errors="replace"),
            check_replaceable,
        )
        return [path]

    def figures(self, watcher: Watcher) -> list[ResultFigure]:
        tests = self.command.tests
        name = self.command.stem
        table = csv_text.rows(list(self.fit.tests[0]), (test.values() for test in self.fit.tests))
        given = {
            key: entry.value
            for key, entry in tests.rows.base.items()
            if entry.origin != entries.GUESSED
        }
        resolved = as_yaml(
            raw(given) | {"name": name, "plot.style": _styled_config(tests).plot.style}
        )
        comment = f"# Give it to: failmap fit --plot --fit {','.join(tests.words.values())}, with the same --tests"
        caption = "The loads that the fit predicts, against those measured."
        return [
            ResultFigure(
                name + SUFFIX, self.fit._figure(), {"csv": table}, f"{comment}\n{resolved}", caption
            )
        ]

    def report(self) -> ReportContent:
        tests = self.command.tests
        fitted = {f"{LAYER}.{word}": FITTED for word in tests.words.values()}
        joints = [
            ReportedJoint(name, case, input_tables.of_joint(case, given) | fitted)
            for name, case, given in zip(
                tests.names, tests.cases, tests.rows.entries(), strict=True
            )
        ]
        report = self.fit._report(MAX_TESTS)
        cautions, properties, *results = report.results
        verdict = (
            "The tests give these properties of the layer."
            if self.fit.usable
            else "The tests give NO FIT."
        )
        conclusions = Conclusions(
            [Verdict([verdict]), cautions, properties], results, report.closing
        )
        return ReportContent(conclusions, joints, ["--fit", ",".join(tests.words)])
