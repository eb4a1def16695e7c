"""Joints to assessments."""

from collections import Counter, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import islice, product, starmap
from operator import or_

from failmap.assessment.centre_crack import CrackedPlate
from failmap.assessment.findings import Findings
from failmap.assessment.subject import Subject
from failmap.cases import joints
from failmap.cases.joints import Item
from failmap.cases.rows import Rows
from failmap.config.request import Request
from failmap.errors import FailmapError, InputError, at_place
from failmap.joints.real_joint import Demand
from failmap.progress import Watcher
from failmap.reports import results
from failmap.reports.assessment import Assessment, JointType, own_names, type_of
from failmap.run.pools import Job
from failmap.run.workers import Workers
from failmap.sheets.sheet import Sheet

HELD = 20_000  # joints in memory at once
JOINTS_A_SECOND = 6000  # solved; reading and wording them is not shared among workers
SCATTER_SECONDS = 1.0
MAX_WARNINGS = 20
MANY = 30  # layer thicknesses in one plate, from which solves are shared between them


@dataclass(frozen=True)
class Lot:
    """The joints that a config, and perhaps a table, describe."""

    items: Rows | list[Item]
    #: Of the items' leading values. There are none for a config's one joint.
    headers: list[str]
    warnings: list[str]

    @cached_property
    def types(self) -> JointType:
        """The types of joint that it may have, which set the columns of its results."""
        if isinstance(self.items, Rows):
            loadings = self.items.loadings
            pairs = product(self.items.specimens, [tuple(loadings), *((each,) for each in loadings)])
            return reduce(or_, starmap(type_of, pairs))
        reals = (item.design.problem.real for item in self.items if item.design)
        return reduce(or_, (type_of(real.specimen_name, real.modes) for real in reals))

    @cached_property
    def scatters(self) -> bool:
        """Whether its results have the columns of scatter."""
        return self.items.scatters if isinstance(self.items, Rows) else any(map(_scatters, self.items))

    def label(self, item: Item) -> str:
        """A joint's name in a figure."""
        if isinstance(self.items, Rows):
            return self.items.sheet.label(item.leading)
        return ", ".join(f"{value:g}" if isinstance(value, float) else str(value) for value in item.leading)


@dataclass(frozen=True)
class Outcome:
    item: Item
    found: Findings | FailmapError
    assessment: Assessment


class Doubts:
    """Warns of each doubt about the inputs, at the first joint that has it."""

    def __init__(self, lot: Lot, watcher: Watcher) -> None:
        self._placed, self._watcher = bool(lot.headers), watcher
        self._told: set[str] = set()

    def tell(self, item: Item) -> None:
        for warning in [*item.warnings, *item.design.problem.warnings] if item.design else ():
            if warning in self._told or len(self._told) > MAX_WARNINGS:
                continue
            self._told.add(warning)
            if len(self._told) > MAX_WARNINGS:
                self._watcher.warn("there are more such warnings; each joint's are among its results")
            else:
                self._watcher.warn(f"{item.place}: {warning}" if self._placed else warning)


def lot(request: Request, sheet: Sheet | None) -> Lot:
    if sheet is None:
        return Lot(joints.of_config(request), list(request.varied), list(request.warnings))
    if request.varied:
        raise InputError("a table of joints cannot be combined with a sweep or a series; add a column to the table")
    rows = Rows(request, sheet)
    return Lot(rows, [column.header for column in sheet.columns], [*request.warnings, *rows.sheet.warnings])


def outcomes(lot: Lot, workers: Workers, watcher: Watcher) -> Iterator[Outcome]:
    """Each joint's outcome, in order."""
    names, remaining = own_names(lot.headers, lot.types, lot.scatters), iter(lot.items)
    doubts = Doubts(lot, watcher)
    while held := list(islice(remaining, HELD)):
        for item, found in zip(held, _findings(held, workers, watcher), strict=True):
            inputs = dict(zip(names, item.leading, strict=True))
            if isinstance(found, FailmapError) or not item.design:
                refused = Assessment(status="error", error=str(found), inputs=inputs, _types=lot.types)
                yield Outcome(item, found, refused)
            else:
                doubts.tell(item)
                yield Outcome(item, found, results.assessment(item, item.design, found, inputs))


def _scatters(item: Item) -> bool:
    return bool(item.design and item.design.problem.real.scattered(item.demand))


def _assessed(subject: Subject, demands: Sequence[Demand]) -> list[Findings]:
    if not subject.real.scattered(demands[0]):
        return subject.assess(demands)
    from failmap.scatter import risk

    return risk.assess(subject, demands)


def _findings(items: Sequence[Item], workers: Workers, watcher: Watcher) -> list[Findings | FailmapError]:
    found: dict[int, Findings | FailmapError] = {
        i: InputError("\n".join(item.faults)) for i, item in enumerate(items) if item.faults
    }
    watcher.advance(len(found))
    batches = list(_batches(items))
    waiting = deque(Job(batch, _assessed, (subject, [items[i].demand for i in batch])) for subject, batch in batches)
    # A design that takes many cracks at once keeps its solves from job to job.
    solves = {subject if subject.cracks_a_job > 1 else batch: subject.seconds for subject, batch in batches}
    seconds = sum(solves.values()) + len(items) / JOINTS_A_SECOND
    seconds += SCATTER_SECONDS * sum(map(_scatters, items))
    with workers.pool(len(batches), seconds, watcher) as pool:
        for batch, answers in pool.run(waiting):
            if isinstance(answers, FailmapError):
                answers = [at_place(items[i].place, answers) for i in batch]
            found |= zip(batch, answers, strict=True)
            watcher.advance(len(batch))
    return [found[i] for i in range(len(items))]


def _batches(items: Sequence[Item]) -> Iterator[tuple[Subject, tuple[int, ...]]]:
    """The positions of the joints that are solved together."""
    groups: dict[Subject, list[int]] = {}
    for i, item in enumerate(items):
        if item.design and not item.faults and _scatters(item):
            yield item.design.subject, (i,)
        elif item.design and not item.faults:
            groups.setdefault(item.design.subject, []).append(i)
    plates = [subject for subject in groups if isinstance(subject, CrackedPlate)]
    plates.sort(key=lambda each: (each.plate, each.h))  # neighbours then share their solves
    bondlines = Counter(plate for plate, _ in {(each.plate, each.h) for each in plates})
    solvers: dict[Subject, Subject] = {
        each: each.as_one_of_many() if bondlines[each.plate] >= MANY else each for each in plates
    }
    for subject in solvers | groups:
        members, size = groups[subject], subject.cracks_a_job
        for start in range(0, len(members), size):
            yield solvers.get(subject, subject), tuple(members[start : start + size])
