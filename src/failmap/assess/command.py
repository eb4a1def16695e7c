"""The command `assess`: whether each joint holds, as a report, JSON or CSV."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from operator import attrgetter
from typing import TYPE_CHECKING

from failmap.assess import batch
from failmap.assess.batch import Outcome
from failmap.assess.findings import Findings
from failmap.assess.result import Assessment, column_names
from failmap.assess.wording import many_joints, probability
from failmap.assess.wording.plate import PlatePresenter
from failmap.assess.wording.specimen import SpecimenPresenter
from failmap.config.requests.request import Request
from failmap.config.resolving.joint_cases import JointCase, RejectedRow
from failmap.config.resolving.resolved import ResolvedConfig
from failmap.errors import FailmapError, InputError, raise_faults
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
from failmap.tables.joint_table import JointTable
from failmap.tables.raw_table import RawTable
from failmap.workers.choice import Workers

if TYPE_CHECKING:
    from failmap.assess.figure import FigurePlan

MAX_REPORTED_JOINTS = 500
#: A run of many joints exits with the first of these statuses that any of its joints has.
STATUS_PRECEDENCE = (InputError.exit_status, FailmapError.exit_status, JOINT_FAILS, 0)


class AssessCommand(Command):
    """Assesses a config's joint, the joints of its sweep, or the rows of a table."""

    name = "assess"
    table_option = "--joints"

    def __init__(self, request: Request, sheet: RawTable | None, workers: Workers) -> None:
        self.request = request
        self.workers = workers
        self.batch = batch.read_batch(request, sheet)
        self.warnings = self.batch.warnings
        if isinstance(self.batch.cases, JointTable):
            self.table = self.batch.cases
        if not self.batch.headers:
            self.shares_solves = any(case.design.specimen for case in self.batch.joints())
        self.figure_plan: FigurePlan | None = None
        #: Whether a figure or a report needs the outcomes after they are printed.
        self._keeps_outcomes = False

    def plan_figures(self) -> list[str]:
        from failmap.assess import figure

        self._keeps_outcomes = True
        self.figure_plan = figure.plan(self.request, self.batch)
        return self.figure_plan.file_names()

    def plan_report(self) -> list[ResolvedConfig]:
        count = len(self.batch.cases)
        if count > MAX_REPORTED_JOINTS:
            raise InputError(
                f"--report would list {count:,} joints; the limit is {MAX_REPORTED_JOINTS}"
            )
        self._keeps_outcomes = True
        configs = [case.config for case in self.batch.joints()]
        if not configs:
            raise_faults(fault for case in self.batch.cases for fault in case.faults)
        return configs

    def dry_run(self, watcher: Watcher) -> int:
        status = 0
        warner = batch.InputWarner(self.batch, watcher)
        for case in self.batch.cases:
            if isinstance(case, RejectedRow) or case.faults:
                watcher.error("\n".join(case.faults))
                status = InputError.exit_status
            else:
                warner.warn_about(case)
                watcher.output(f"{case.place}\t{self.batch.label(case)}".rstrip())
        return status

    def solve(self, watcher: Watcher) -> "AssessResult":
        """A long table is solved in parts as it is printed, unless its outcomes are kept."""
        outcomes: Iterable[Outcome] = self._outcomes(watcher)
        if self._keeps_outcomes or not self.batch.headers:
            outcomes = list(outcomes)
        return AssessResult(self, outcomes)

    def _outcomes(self, watcher: Watcher) -> Iterator[Outcome]:
        with watcher.counting("assess", len(self.batch.cases)):
            yield from batch.outcomes(self.batch, self.workers, watcher)


@dataclass(frozen=True)
class AssessResult(Result):
    """The outcome of each joint, in order."""

    command: AssessCommand
    outcomes: Iterable[Outcome]

    def present(self, watcher: Watcher, as_json: bool) -> int:
        if self.command.batch.headers:
            return self._present_many(watcher, as_json)
        (outcome,) = self.outcomes
        if isinstance(outcome.findings, FailmapError):
            raise outcome.findings
        present(outcome.assessment, watcher, as_json)
        return _exit_status(outcome)

    def _present_many(self, watcher: Watcher, as_json: bool) -> int:
        """Give a CSV or a JSON list. A bad row keeps its place, with its fault in `error`."""
        joints = self.command.batch
        columns = column_names(joints.types, joints.has_scatter)
        statuses: set[int] = set()
        assumptions: dict[str, None] = {}  # an ordered set
        for outcome in self.outcomes:
            assessment = outcome.assessment
            is_first = not statuses
            watcher.error(assessment.error or "")
            if as_json:
                watcher.output_data(_json_element(assessment, is_first))
            else:
                watcher.output_data(_csv_row(assessment, columns, is_first))
            for remark in assessment._remarks:
                if remark.assumption:
                    assumptions[remark.assumption] = None
            statuses.add(_exit_status(outcome))
        if as_json:
            watcher.output_data(b"\n]\n")
        watcher.flush()

        watcher.warn_of(assumptions)
        if not as_json:  # a CSV has no column for the limits
            for presenter in (PlatePresenter, SpecimenPresenter):
                if presenter.joint_types & joints.types:
                    watcher.note("note: " + " ".join(presenter.limits))
            if joints.has_scatter:
                watcher.note("note: " + " ".join(probability.LIMITS))
        return min(statuses, key=STATUS_PRECEDENCE.index)

    def figures(self, watcher: Watcher) -> list[ResultFigure]:
        assert self.command.figure_plan
        solved = [
            batch.SolvedJoint(outcome.case, outcome.findings, outcome.assessment)
            for outcome in self.outcomes
            if isinstance(outcome.case, JointCase) and isinstance(outcome.findings, Findings)
        ]
        return self.command.figure_plan.draw(solved, watcher)

    def report(self) -> ReportContent:
        command = self.command
        joints = command.batch
        cases = [outcome.case for outcome in self.outcomes]
        assessments = [outcome.assessment for outcome in self.outcomes]
        if joints.headers:
            names = [
                f"no. {number}: {joints.label(case) or case.place}"
                for number, case in enumerate(cases, 1)
            ]
            conclusions = many_joints.conclusions(names, assessments, joints.warnings)
        else:
            names = [""]
            conclusions = Conclusions.of_one_joint(assessments[0]._report(), joints.warnings)
        all_entries = command.table.entries() if command.table else command.request.combinations([])
        reported = [
            ReportedJoint(name, case, input_tables.of_joint(case, entries))
            for name, case, entries in zip(names, cases, all_entries, strict=True)
            if isinstance(case, JointCase)
        ]
        return ReportContent(conclusions, reported)


def _exit_status(outcome: Outcome) -> int:
    if isinstance(outcome.findings, FailmapError):
        return outcome.findings.exit_status
    if outcome.assessment.holds is False:
        return JOINT_FAILS
    return 0


def _json_element(assessment: Assessment, is_first: bool) -> bytes:
    """Return one joint's line of a JSON list, with the bracket or the comma that precedes it."""
    opening = "[" if is_first else ","
    return f"{opening}\n{json.dumps(assessment.to_dict())}".encode()


def _csv_row(assessment: Assessment, columns: list[str], is_first: bool) -> bytes:
    """Return one joint's line of a CSV, after the header if it is the first."""
    row = csv_text.row([*assessment.inputs.values(), *attrgetter(*columns)(assessment)])
    if is_first:
        return csv_text.row([*assessment.inputs, *columns]) + row
    return row
