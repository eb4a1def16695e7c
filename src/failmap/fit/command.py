"""The command `fit`: the layer's properties that best explain a table of tests."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from failmap import progress
from failmap.config.origin import GUESSED
from failmap.config.requests import material_file, upgrades
from failmap.config.requests.request import Request
from failmap.config.requests.sweeps import raw
from failmap.config.resolving.combinations import stem
from failmap.config.resolving.resolved import ResolvedConfig
from failmap.config.resolving.yaml_writer import as_yaml
from failmap.fit import material, measurements
from failmap.fit.estimate import estimate_layer, expected_solves
from failmap.fit.report import FitReport
from failmap.fit.result import Fit, public_fit
from failmap.progress import Watcher
from failmap.render import atomic, csv_text, input_tables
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
from failmap.render.figure_files import file_names
from failmap.tables.raw_table import RawTable

#: What the HTML report's table of inputs says of a fitted property.
FITTED_INPUT = input_tables.Input("see the verdict", "fitted to the tests")
SUFFIX = "_fit"


class FitCommand(Command):
    """Fits the layer's `properties` to the tests of a sheet, and may save the material."""

    name = "fit"
    table_option = "--tests"

    def __init__(
        self,
        request: Request,
        sheet: RawTable,
        properties: Sequence[str],
        material_path: Path | None = None,
    ) -> None:
        self.tests = measurements.read(request, sheet, properties)
        self.table = self.tests.joint_table
        self.request = self.table.request
        self.warnings = self.tests.warnings
        self.stem = stem(self.request, [self.tests.config])
        self.material_path = material_path
        if material_path:
            material.check_replaceable(material_path)
            material.check_not_an_input(material_path, self.table)

    def plan_figures(self) -> list[str]:
        return file_names(self.stem + SUFFIX, self.tests.styled_config().plot)

    def plan_report(self) -> list[ResolvedConfig]:
        return [self.tests.config]

    def solve(self, watcher: Watcher) -> "FitResult":
        names = list(self.tests.property_names.values())
        tests = self.tests.measurements
        with watcher.counting("fit", 1), progress.expecting(expected_solves(tests, names)):
            report = FitReport(self.tests, estimate_layer(tests, names))
            watcher.advance()
        watcher.warn_of(report.cautions)
        return FitResult(self, report, public_fit(report))


@dataclass(frozen=True)
class FitResult(Result):
    """A finished fit, and its result as the Python API gives that."""

    command: FitCommand
    fit_report: FitReport
    fit: Fit

    def present(self, watcher: Watcher, as_json: bool) -> int:
        present(self.fit, watcher, as_json)
        return 0

    def save(self) -> list[Path]:
        path = self.command.material_path
        if not path:
            return []
        content = material_file.text(self.fit.material()).encode(errors="replace")
        atomic.write(path, content, material.check_replaceable)
        return [path]

    def figures(self, watcher: Watcher) -> list[ResultFigure]:
        from failmap.fit.figure import draw_fit

        records = self.fit.tests
        table = csv_text.rows(list(records[0]), (record.values() for record in records))
        resolved = self._resolved()
        page = draw_fit(self.fit_report)
        caption = "The loads that the fit predicts, against those measured."
        return [ResultFigure(self.command.stem + SUFFIX, page, {"csv": table}, resolved, caption)]

    def _resolved(self) -> str:
        """Return the config that repeats the fit. It lacks the first guesses that the fit added."""
        tests = self.command.tests
        stated = {
            key: entry.value
            for key, entry in tests.joint_table.base.items()
            if entry.origin != GUESSED
        }
        if not any(case.design.specimen for case in tests.cases):
            stated.pop(upgrades.SECTION, None)
        style = tests.styled_config().plot.style
        values = raw(stated) | {"name": self.command.stem, "plot.style": style}
        names = ",".join(tests.property_names.values())
        comment = f"# Give it to: failmap fit --plot --fit {names}, with the same --tests"
        return f"{comment}\n{as_yaml(values)}"

    def report(self) -> ReportContent:
        """Each test is one of the report's joints, and none is left out of its table."""
        tests = self.command.tests
        fitted_inputs = {
            f"{measurements.LAYER}.{name}": FITTED_INPUT for name in tests.property_names.values()
        }
        joints = []
        for test, row_entries in zip(tests.measurements, tests.joint_table.entries(), strict=True):
            inputs = input_tables.of_joint(test.case, row_entries) | fitted_inputs
            joints.append(ReportedJoint(test.name, test.case, inputs))

        verdict = "The tests give NO FIT."
        if self.fit.usable:
            verdict = "The tests give these properties of the adhesive."
        content = self.fit_report.content(measurements.MAX_TESTS)
        cautions, properties, *details = content.results
        headline = [Verdict([verdict]), cautions, properties]
        conclusions = Conclusions(headline, details, content.closing)
        return ReportContent(conclusions, joints, ["--fit", ",".join(tests.property_names)])
