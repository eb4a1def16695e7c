"""The command `size`: the values of one key at which a joint holds."""

from dataclasses import dataclass, replace
from functools import cached_property

from failmap import progress
from failmap.config.origin import SOUGHT
from failmap.config.requests.entries import Entry
from failmap.config.requests.request import Request
from failmap.config.resolving.combinations import stem
from failmap.config.resolving.resolved import ResolvedConfig
from failmap.config.resolving.yaml_writer import as_yaml, plain
from failmap.design.family import expected_solves
from failmap.design.size.improvements import find_improvements
from failmap.design.size.problem import read_problem
from failmap.design.size.report import sizing
from failmap.design.size.result import Sizing
from failmap.design.size.search import SizeSearch
from failmap.joint.design import JointDesign
from failmap.numerics import blas
from failmap.progress import Watcher
from failmap.render import csv_text, input_tables
from failmap.render.command import (
    JOINT_FAILS,
    Command,
    ReportContent,
    ReportedJoint,
    Result,
    ResultFigure,
    present,
)
from failmap.render.document import Conclusions
from failmap.render.failure_modes import governs_column
from failmap.render.figure_files import Files, file_names
from failmap.render.figures.style_check import with_checked_style

SUFFIX = "_size"


class SizeCommand(Command):
    """Searches over `key`. `origin` names the option or the argument that gave the key."""

    name = "size"

    def __init__(self, request: Request, key: str, origin: str) -> None:
        self.request = request
        self.problem = read_problem(request, key, origin)
        self.warnings = request.warnings
        self.stem = stem(request, [self.problem.config])

    @cached_property
    def styled_config(self) -> ResolvedConfig:
        """The config of one of the joints, whose figure style has been checked."""
        return with_checked_style([self.problem.config], self.request.folder)[0]

    def plan_figures(self) -> list[str]:
        """Check the figure's style, and return the names of its files."""
        return file_names(self.stem + SUFFIX, self.styled_config.plot)

    def plan_report(self) -> list[ResolvedConfig]:
        """Return the config that names the HTML report."""
        return [self.problem.config]

    @blas.one_thread()
    def solve(self, watcher: Watcher) -> "SizeResult":
        """Search for the ranges. If there are none, find which other inputs would help."""
        family = self.problem.family
        solves = expected_solves(self.problem.config, capacities=25, probabilities=12)
        with watcher.counting("size", 1), progress.expecting(solves):
            search = SizeSearch(family, self.problem.bounds, self.problem.nominal)
            improvements = find_improvements(family, search.best.trial) if search.best else []
            result = SizeResult(self, search, sizing(family, search, improvements))
            watcher.advance()
        return result


@dataclass(frozen=True)
class SizeResult(Result):
    """A finished search, and its result as the Python API gives that."""

    command: SizeCommand
    search: SizeSearch
    sizing: Sizing

    def present(self, watcher: Watcher, as_json: bool) -> int:
        """Print the result, and return the exit status: JOINT_FAILS if no value holds."""
        present(self.sizing, watcher, as_json)
        return 0 if self.sizing else JOINT_FAILS

    def figures(self, watcher: Watcher) -> list[ResultFigure]:
        """Draw the curve of capacity, which needs more solves than the answer did."""
        from failmap.design.size import figure

        search = self.search
        solves = expected_solves(self.command.problem.config, capacities=20, probabilities=0)
        with watcher.counting("figure", 1), progress.expecting(solves), blas.one_thread():
            search.grid.refine_capacity()
            watcher.advance()
        family = self.command.problem.family
        configs = [
            replace(family.resolved((value,)), plot=self.command.styled_config.plot)
            for value in (search.low, search.high)
        ]
        page = figure.draw(configs, search)
        tables: Files = {"csv": self._table(configs[0].design)}
        caption = f"Capacity against the {search.variable.label}."
        return [ResultFigure(self.command.stem + SUFFIX, page, tables, self._resolved(), caption)]

    def report(self) -> ReportContent:
        """Return the HTML report's content. It sketches the first of the deciding joints."""
        family = self.command.problem.family
        variable = self.search.variable
        values = self.search.deciding_trials[0].values
        case = family.case(values)
        config_entries = family.entries_with(Entry(variable.text(values[0], 6), SOUGHT))
        inputs = input_tables.of_joint(case, config_entries)
        joint = ReportedJoint(f"at {family.in_words(values)}", case, inputs)
        conclusions = Conclusions.of_one_joint(self.sizing._report(), self.command.warnings)
        return ReportContent(conclusions, [joint], ["--for", variable.name])

    def _table(self, design: JointDesign) -> bytes:
        """Return the CSV of the joints that were solved directly."""
        variable = self.search.variable
        header = [variable.column, f"capacity_{design.load_unit}", "governs", "reserve_factor"]
        rows = []
        for trial in self.search.trials:
            governs = governs_column(trial.capacity.failure_mode, bool(design.specimen))
            rows.append([*trial.values, trial.capacity.failure_load, governs, trial.reserve_factor])
        return csv_text.rows(header, rows)

    def _resolved(self) -> str:
        """Return the config that repeats the search. It has the key only if the user's had it."""
        command = self.command
        values = plain(command.problem.family.with_original_inputs(command.styled_config.values))
        values["name"] = command.stem
        key = self.search.variable.name
        return f"# Give it to: failmap size --for {key} --plot\n{as_yaml(values)}"
