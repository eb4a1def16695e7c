"""Joints to assessments."""

from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import islice, product, starmap
from operator import or_

from failmap.assess import margins, plate_margins, report
from failmap.assess.findings import Findings, with_reliability
from failmap.assess.result import Assessment, JointType, own_names, type_of
from failmap.config import joint_cases
from failmap.config.joint_cases import JointCase, RejectedRow
from failmap.config.request import Request
from failmap.errors import FailmapError, InputError
from failmap.joint.load_case import LoadCase
from failmap.joint.model import JointModel
from failmap.joint.models.bonded import BondedModel
from failmap.joint.models.plate import PlateModel
from failmap.progress import Watcher
from failmap.tables.joint_table import JointTable
from failmap.tables.sheet import Sheet
from failmap.workers.choice import Workers
from failmap.workers.pools import Job

HELD = 20_000  # joints in memory at once
JOINTS_A_SECOND = 6000  # solved; reading and wording them is not shared among workers
SCATTER_SECONDS = 1.0
MAX_WARNINGS = 20
MANY = 30  # layer thicknesses in one plate, from which solves are shared between them


@dataclass(frozen=True)
class Batch:
    """The joints that a config, and perhaps a table, describe."""

    cases: JointTable | Sequence[JointCase | RejectedRow]
    #: Of the items' leading values. There are none for a config's one joint.
    headers: list[str]
    warnings: list[str]

    @cached_property
    def types(self) -> JointType:
        """The types of joint that it may have, which set the columns of its results."""
        if isinstance(self.cases, JointTable):
            loadings = self.cases.loadings
            pairs = product(
                self.cases.specimens, [tuple(loadings), *((each,) for each in loadings)]
            )
            return reduce(or_, starmap(type_of, pairs))
        designs = (item.design for item in self.cases if isinstance(item, JointCase))
        return reduce(or_, (type_of(design.specimen_name, design.modes) for design in designs))

    @cached_property
    def scatters(self) -> bool:
        """Whether its results have the columns of scatter."""
        return (
            self.cases.scatters
            if isinstance(self.cases, JointTable)
            else any(map(_scatters, self.cases))
        )

    def label(self, item: JointCase | RejectedRow) -> str:
        """A joint's name in a figure."""
        if isinstance(self.cases, JointTable):
            return self.cases.sheet.label(item.leading)
        return ", ".join(
            f"{value:g}" if isinstance(value, float) else str(value) for value in item.leading
        )

    def joints(self) -> list[JointCase]:
        """Return the cases that have a design. Later readings of a table then give the same ones."""
        if isinstance(self.cases, JointTable):
            self.cases.keep()
        return [case for case in self.cases if isinstance(case, JointCase)]


@dataclass(frozen=True)
class Outcome:
    case: JointCase | RejectedRow
    findings: Findings | FailmapError
    assessment: Assessment


def solved(outcomes: Iterable[Outcome]) -> list[tuple[JointCase, Findings, Assessment]]:
    """Return the parts of those outcomes that are not errors."""
    return [
        (outcome.case, outcome.findings, outcome.assessment)
        for outcome in outcomes
        if isinstance(outcome.case, JointCase) and isinstance(outcome.findings, Findings)
    ]


class Doubts:
    """Warns of each doubt about the inputs, at the first joint that has it."""

    def __init__(self, lot: Batch, watcher: Watcher) -> None:
        self._placed, self._watcher = bool(lot.headers), watcher
        self._told: set[str] = set()

    def tell(self, item: JointCase) -> None:
        for warning in [*item.warnings, *item.config.warnings]:
            if warning in self._told or len(self._told) > MAX_WARNINGS:
                continue
            self._told.add(warning)
            if len(self._told) > MAX_WARNINGS:
                self._watcher.warn(
                    "there are more such warnings; each joint's are among its results"
                )
            else:
                self._watcher.warn(f"{item.place}: {warning}" if self._placed else warning)


def read_batch(request: Request, sheet: Sheet | None) -> Batch:
    if sheet is None:
        return Batch(joint_cases.of_config(request), list(request.varied), list(request.warnings))
    if request.varied:
        raise InputError(
            "a table of joints cannot be combined with a sweep or a series; add a column to the table"
        )
    rows = JointTable(request, sheet)
    return Batch(
        rows, [column.header for column in sheet.columns], [*request.warnings, *rows.sheet.warnings]
    )


def outcomes(lot: Batch, workers: Workers, watcher: Watcher) -> Iterator[Outcome]:
    """Each joint's outcome, in order."""
    names, remaining = own_names(lot.headers, lot.types, lot.scatters), iter(lot.cases)
    doubts = Doubts(lot, watcher)
    while held := list(islice(remaining, HELD)):
        for item, found in zip(held, _findings(held, workers, watcher), strict=True):
            inputs = dict(zip(names, item.leading, strict=True))
            if isinstance(found, FailmapError) or isinstance(item, RejectedRow):
                refused = Assessment(
                    status="error", error=str(found), inputs=inputs, _types=lot.types
                )
                yield Outcome(item, found, refused)
            else:
                doubts.tell(item)
                yield Outcome(item, found, report.assessment(item, found, inputs))


def _scatters(case: JointCase | RejectedRow) -> bool:
    return isinstance(case, JointCase) and bool(case.design.scattered_inputs(case.load_case))


def assess(model: JointModel, load_cases: Sequence[LoadCase]) -> list[Findings]:
    """Find the capacity, the margins and any probability of failure of one design's load cases."""
    if isinstance(model, PlateModel):
        at_means = plate_margins.assess(model, load_cases)
    else:
        assert isinstance(model, BondedModel)
        at_means = [margins.assess(model, load_case) for load_case in load_cases]
    if not model.design.scattered_inputs(load_cases[0]):
        return at_means
    return [with_reliability(model, findings) for findings in at_means]


def _findings(
    items: Sequence[JointCase | RejectedRow], workers: Workers, watcher: Watcher
) -> list[Findings | FailmapError]:
    found: dict[int, Findings | FailmapError] = {
        i: InputError.listing(item.faults) for i, item in enumerate(items) if item.faults
    }
    watcher.advance(len(found))
    valid = {
        i: item for i, item in enumerate(items) if isinstance(item, JointCase) and not item.faults
    }
    batches = list(_batches(valid))
    waiting = deque(
        Job(batch, assess, (model, [valid[i].load_case for i in batch])) for model, batch in batches
    )
    # A design that takes many cracks at once keeps its solves from job to job.
    solves = {
        model if model.cracks_per_job > 1 else batch: model.seconds for model, batch in batches
    }
    seconds = sum(solves.values()) + len(items) / JOINTS_A_SECOND
    seconds += SCATTER_SECONDS * sum(map(_scatters, items))
    with workers.pool(len(batches), seconds, watcher) as pool:
        for batch, answers in pool.run(waiting):
            if isinstance(answers, FailmapError):
                answers = [answers.at(items[i].place) for i in batch]
            found |= zip(batch, answers, strict=True)
            watcher.advance(len(batch))
    return [found[i] for i in range(len(items))]


def _batches(cases: dict[int, JointCase]) -> Iterator[tuple[JointModel, tuple[int, ...]]]:
    """The positions of the joints that are solved together."""
    groups: dict[JointModel, list[int]] = {}
    for i, case in cases.items():
        if _scatters(case):
            yield case.model, (i,)
        else:
            groups.setdefault(case.model, []).append(i)
    plates = [model for model in groups if isinstance(model, PlateModel)]
    plates.sort(
        key=lambda each: (each.elastic_problem, each.h)
    )  # neighbours then share their solves
    bondlines = Counter(plate for plate, _ in {(each.elastic_problem, each.h) for each in plates})
    solvers: dict[JointModel, JointModel] = {
        each: each.as_one_of_many() if bondlines[each.elastic_problem] >= MANY else each
        for each in plates
    }
    for model in solvers | groups:
        members, size = groups[model], model.cracks_per_job
        for start in range(0, len(members), size):
            yield solvers.get(model, model), tuple(members[start : start + size])
