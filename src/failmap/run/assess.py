"""Joints to assessments."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import astuple, dataclass
from itertools import islice

from failmap.assessment.findings import Findings
from failmap.cases import joints
from failmap.cases.joints import Design, Item
from failmap.cases.rows import Rows
from failmap.config.request import Request
from failmap.errors import FailmapError, InputError
from failmap.progress import Watcher
from failmap.reports import centre_crack
from failmap.reports.assessment import PARTS, Assessment, own_names
from failmap.run.pools import Job
from failmap.run.workers import Workers
from failmap.sheets.sheet import Sheet

HELD = 20_000  # joints in memory at once
JOINTS_A_SECOND = 3000
MAX_WARNINGS = 20


@dataclass(frozen=True)
class Lot:
    """The joints that a config, and perhaps a table, describe."""

    items: Rows | list[Item]
    #: Of the items' leading values. There are none for a config's one joint.
    headers: list[str]
    warnings: list[str]


@dataclass(frozen=True)
class Outcome:
    item: Item
    found: Findings | FailmapError
    assessment: Assessment

    @property
    def warnings(self) -> list[str]:
        """The doubts about its inputs."""
        if isinstance(self.found, FailmapError) or not self.item.design:
            return []
        return [*self.item.warnings, *self.item.design.problem.warnings]


def lot(request: Request, sheet: Sheet | None) -> Lot:
    if sheet is None:
        return Lot(joints.of_config(request), list(request.varied), list(request.warnings))
    if request.varied:
        raise InputError("a table of joints cannot be combined with a sweep or a series; add a column to the table")
    return Lot(Rows(request, sheet), [column.header for column in sheet.columns], [*request.warnings, *sheet.warnings])


def outcomes(lot: Lot, workers: Workers, watcher: Watcher) -> Iterator[Outcome]:
    """Each joint's outcome, in order. The watcher is warned of each doubt about the inputs, at its first joint."""
    names, remaining = own_names(lot.headers, list(PARTS)), iter(lot.items)
    told: set[str] = set()
    while held := list(islice(remaining, HELD)):
        for item, found in zip(held, _findings(held, workers, watcher), strict=True):
            inputs = dict(zip(names, item.leading, strict=True))
            if isinstance(found, FailmapError) or not item.design:
                outcome = Outcome(item, found, Assessment(status="error", error=str(found), inputs=inputs))
            else:
                outcome = Outcome(item, found, centre_crack.assessment(item, item.design, found, inputs))
            for warning in outcome.warnings:
                if warning not in told and len(told) < MAX_WARNINGS:
                    told.add(warning)
                    watcher.warn(f"{item.place}: {warning}" if lot.headers else warning)
            yield outcome


def _findings(items: Sequence[Item], workers: Workers, watcher: Watcher) -> list[Findings | FailmapError]:
    found: dict[int, Findings | FailmapError] = {
        i: InputError("\n".join(item.faults)) for i, item in enumerate(items) if item.faults
    }
    watcher.advance(len(found))
    batches = list(_batches(items))
    waiting = deque(Job(batch, design.subject.assess, ([items[i].demand for i in batch],)) for design, batch in batches)
    with workers.pool(len(batches), _seconds(batches) + len(items) / JOINTS_A_SECOND) as pool:
        for batch, results in pool.run(waiting):
            if isinstance(results, FailmapError):
                results = [type(results)(f"{items[i].place}: {results}") for i in batch]
            found |= zip(batch, results, strict=True)
            watcher.advance(len(batch))
    return [found[i] for i in range(len(items))]


def _batches(items: Sequence[Item]) -> Iterator[tuple[Design, tuple[int, ...]]]:
    """The positions of the joints that are solved together."""
    groups: dict[Design, list[int]] = {}
    for i, item in enumerate(items):
        if item.design and not item.faults:
            groups.setdefault(item.design, []).append(i)
    for design in sorted(groups, key=lambda each: astuple(each.problem.joint)):  # neighbours then share their solves
        size = design.subject.model.cracks_a_job
        for start in range(0, len(groups[design]), size):
            yield design, tuple(groups[design][start : start + size])


def _seconds(batches: Iterable[tuple[Design, tuple[int, ...]]]) -> float:
    return sum(design.subject.model.seconds for design, _ in batches)
