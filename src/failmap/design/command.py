"""The command `size`: the values of one key at which a joint holds."""

from dataclasses import dataclass, replace
from functools import cached_property

from failmap.config.combinations import stem
from failmap.config.entries import SOUGHT, Entry
from failmap.config.record import as_yaml, plain
from failmap.config.request import Request
from failmap.config.resolved import ResolvedConfig
from failmap.design import size_problem
from failmap.design.result import Sizing, deciding, sizing
from failmap.design.size_search import SizeSearch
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
        self.problem = size_problem.question(request, key, origin)
        self.warnings = request.warnings
        self.stem = stem(request, [self.problem.problem])

    @cached_property
    def styled_config(self) -> ResolvedConfig:
        """The config of one of its joints, whose figure style has been checked."""
        return with_checked_style([self.problem.problem], self.request.folder)[0]

    def plan_figures(self) -> list[str]:
        return file_names(self.stem + SUFFIX, self.styled_config.plot)

    def plan_report(self) -> list[ResolvedConfig]:
        return [self.problem.problem]

    @blas.one_thread()
    def solve(self, watcher: Watcher) -> "SizeResult":
        problem = self.problem
        with watcher.counting("size", 1):
            search = SizeSearch(problem.family, problem.wide, problem.own)
            levers = size_problem.levers(problem, search.best.trial) if search.best else []
            result = SizeResult(self, search, sizing(problem, search, levers))
            watcher.advance()
        return result


@dataclass(frozen=True)
class SizeResult(Result):
    """A finished search, and its result as the Python API gives that."""

    command: SizeCommand
    search: SizeSearch
    sizing: Sizing

    def present(self, watcher: Watcher, as_json: bool) -> int:
        present(self.sizing, watcher, as_json)
        return 0 if self.sizing else JOINT_FAILS

    def figures(self, watcher: Watcher) -> list[ResultFigure]:
        """The curve of capacity needs more solves than the answer did."""
        from failmap.design import figure

        problem = self.command.problem
        with watcher.counting("figure", 1), blas.one_thread():
            self.search.landscape.settle_capacity()
        plot = self.command.styled_config.plot
        ends = self.search.values[[0, -1]].tolist()
        configs = [replace(problem.family.resolved((value,)), plot=plot) for value in ends]
        page = figure.figure(configs, self.search, problem.own)
        tables: Files = {"csv": self._table(configs[0].design)}
        caption = f"Capacity against the {problem.variable.words}."
        return [ResultFigure(self.command.stem + SUFFIX, page, tables, self._resolved(), caption)]

    def _table(self, design: JointDesign) -> bytes:
        """Return the CSV of the joints that were solved."""
        header = [
            self.command.problem.variable.column,
            f"capacity_{design.load_unit}",
            "governs",
            "reserve_factor",
        ]
        rows = []
        for trial in self.search.trials:
            governs = governs_column(trial.capacity.failure_mode, bool(design.specimen))
            rows.append([*trial.values, trial.capacity.failure_load, governs, trial.reserve])
        return csv_text.rows(header, rows)

    def _resolved(self) -> str:
        """Return the config that repeats the search. It has the key only if the user's had."""
        problem = self.command.problem
        values = plain(problem.family.with_own_keys(self.command.styled_config.values))
        values["name"] = self.command.stem
        return f"# Give it to: failmap size --for {problem.variable.name} --plot\n{as_yaml(values)}"

    def report(self) -> ReportContent:
        """The sketch and the inputs are those of the first joint that the answer rests on."""
        family = self.command.problem.family
        variable = self.command.problem.variable
        values = deciding(self.search)[0].values
        case = family.case(values)
        given = family.given_with(Entry(variable.text(values[0], 6), SOUGHT))
        joint = ReportedJoint(
            f"at {family.described(values)}", case, input_tables.of_joint(case, given)
        )
        conclusions = Conclusions.of_one_joint(vars(self.sizing)["_report"], self.command.warnings)
        return ReportContent(conclusions, [joint], ["--for", variable.name])
