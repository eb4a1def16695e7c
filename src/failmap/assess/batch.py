"""The joints of a config or a table: reading them, and solving them in order on the workers."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from failmap import progress
from failmap.assess import bonded_margins, plate_margins, report
from failmap.assess.findings import Findings, expected_probability_solves, with_reliability
from failmap.assess.result import Assessment, JointType, input_names, joint_type
from failmap.config.requests.request import Request
from failmap.config.resolving import joint_cases
from failmap.config.resolving.joint_cases import JointCase, RejectedRow
from failmap.errors import FailmapError, InputError
from failmap.joint.load_case import LoadCase
from failmap.joint.model import JointModel
from failmap.joint.models.bonded import BondedModel
from failmap.joint.models.plate import PlateModel
from failmap.progress import Watcher
from failmap.tables.joint_table import JointTable
from failmap.tables.raw_table import RawTable
from failmap.workers.choice import Workers
from failmap.workers.pools import Job

JOINTS_IN_MEMORY = 20_000
#: Two rough rates, to decide whether workers repay their start. Only solving is shared among them.
JOINTS_PER_SECOND = 6000
SECONDS_PER_PROBABILITY = 1.0
MAX_WARNINGS = 20
#: A plate that has this many layer thicknesses shares its solves between them.
MANY_THICKNESSES = 30

Case = JointCase | RejectedRow


@dataclass(frozen=True)
class Batch:
    """The joints that a config, and perhaps a table, describe."""

    cases: JointTable | Sequence[Case]
    #: The table's headers, or the swept keys. There are none if the config has just one joint.
    headers: list[str]
    #: The warnings about the config or the table as a whole.
    warnings: list[str]

    @cached_property
    def types(self) -> JointType:
        """The types of joint that the batch may have, which set the columns of its results."""
        types = JointType(0)
        if not isinstance(self.cases, JointTable):
            for case in self.joints():
                types |= joint_type(case.design.specimen_name, case.design.modes)
            return types
        # A table's rows are not read yet. Each may have all of its loadings, or any one of them.
        for specimen_name in self.cases.specimens:
            types |= joint_type(specimen_name, self.cases.loadings)
            for loading in self.cases.loadings:
                types |= joint_type(specimen_name, [loading])
        return types

    @cached_property
    def has_scatter(self) -> bool:
        """Whether any input has scatter, so that the results have its columns."""
        if isinstance(self.cases, JointTable):
            return self.cases.scatters
        return any(map(_has_scatter, self.cases))

    def label(self, case: Case) -> str:
        """Return a joint's name, for a figure or a report."""
        if isinstance(self.cases, JointTable):
            return self.cases.raw.row_label(case.leading)
        return ", ".join(
            f"{value:g}" if isinstance(value, float) else str(value) for value in case.leading
        )

    def joints(self) -> list[JointCase]:
        """Return the cases that have a design. Later readings of a table give the same."""
        if isinstance(self.cases, JointTable):
            self.cases.keep()
        return [case for case in self.cases if isinstance(case, JointCase)]


@dataclass(frozen=True)
class Outcome:
    """What became of one case. If it could not be assessed, `findings` is the error."""

    case: Case
    findings: Findings | FailmapError
    assessment: Assessment


class SolvedJoint(NamedTuple):
    """An outcome that is not an error."""

    case: JointCase
    findings: Findings
    assessment: Assessment


class InputWarner:
    """Gives each warning about a batch's inputs once, at the first joint that has it."""

    def __init__(self, batch: Batch, watcher: Watcher) -> None:
        self._batch = batch
        self._watcher = watcher
        self._seen: set[str] = set()

    def warn_about(self, case: JointCase) -> None:
        """Give those of a joint's warnings that are new, up to MAX_WARNINGS for the whole batch."""
        for warning in case.warnings + case.config.warnings:
            if warning in self._seen or len(self._seen) > MAX_WARNINGS:
                continue
            self._seen.add(warning)
            if len(self._seen) > MAX_WARNINGS:
                warning = "further warnings of this kind are listed in each joint's results"
            elif self._batch.headers:
                warning = f"{case.place}: {warning}"
            self._watcher.warn(warning)


def read_batch(request: Request, sheet: RawTable | None) -> Batch:
    """Return the joints of a table, or those of the config's sweep if there is no table."""
    if sheet is None:
        return Batch(joint_cases.of_config(request), list(request.varied), list(request.warnings))
    if request.varied:
        raise InputError(
            "a table of joints cannot be combined with a sweep or a series; "
            "add a column to the table"
        )
    table = JointTable(request, sheet)
    headers = [column.header for column in sheet.columns]
    return Batch(table, headers, [*request.warnings, *table.raw.warnings])


def outcomes(batch: Batch, workers: Workers, watcher: Watcher) -> Iterator[Outcome]:
    """Yield each case's outcome, in order. A long table is read and solved a part at a time."""
    names = input_names(batch.headers, batch.types, batch.has_scatter)
    remaining = iter(batch.cases)
    warner = InputWarner(batch, watcher)
    while cases := list(islice(remaining, JOINTS_IN_MEMORY)):
        findings_by_index = _solve(cases, workers, watcher)
        for i, case in enumerate(cases):
            findings = findings_by_index[i]
            inputs = dict(zip(names, case.leading, strict=True))
            if isinstance(findings, FailmapError) or isinstance(case, RejectedRow):
                assessment = Assessment(
                    status="error", error=str(findings), inputs=inputs, _types=batch.types
                )
            else:
                warner.warn_about(case)
                assessment = report.assessment(case, findings, inputs)
            yield Outcome(case, findings, assessment)


def assess(model: JointModel, load_cases: Sequence[LoadCase]) -> list[Findings]:
    """Find the capacity, the margins and any probability of failure of one design's load cases.

    This is a worker's job. A load case with scatter must be the only one in its job.
    """
    has_scatter = model.design.scattered_inputs(load_cases[0])
    solves = expected_probability_solves(model.design, load_cases[0]) if has_scatter else 1
    if isinstance(model, BondedModel):
        solves += bonded_margins.expected_solves(model, load_cases[0])

    with progress.expecting(solves):
        if isinstance(model, PlateModel):
            at_means = plate_margins.assess(model, load_cases)
        else:
            assert isinstance(model, BondedModel)
            at_means = [bonded_margins.assess(model, load_case) for load_case in load_cases]
        if not has_scatter:
            return at_means
        return [with_reliability(model, findings) for findings in at_means]


def _has_scatter(case: Case) -> bool:
    return isinstance(case, JointCase) and bool(case.design.scattered_inputs(case.load_case))


def _solve(
    cases: Sequence[Case], workers: Workers, watcher: Watcher
) -> dict[int, Findings | FailmapError]:
    """Return each case's findings or its error, by its index in `cases`."""
    findings: dict[int, Findings | FailmapError] = {}
    valid_cases = {}
    for i, case in enumerate(cases):
        if case.faults:
            findings[i] = InputError.listing(case.faults)
        elif isinstance(case, JointCase):
            valid_cases[i] = case
    watcher.advance(len(findings))

    groups = list(_job_groups(valid_cases))
    jobs = deque(
        Job(indices, assess, (model, [valid_cases[i].load_case for i in indices]))
        for model, indices in groups
    )
    # A design that takes many cracks at once keeps its solves from job to job, so it counts once.
    solve_times = {
        model if model.cracks_per_job > 1 else indices: model.seconds for model, indices in groups
    }
    seconds = sum(solve_times.values()) + len(cases) / JOINTS_PER_SECOND
    seconds += SECONDS_PER_PROBABILITY * sum(map(_has_scatter, cases))

    with workers.pool(len(jobs), seconds, watcher, any(map(_has_scatter, cases))) as pool:
        for indices, answers in pool.run(jobs):
            if isinstance(answers, FailmapError):
                answers = [answers.at(cases[i].place) for i in indices]
            findings |= zip(indices, answers, strict=True)
            watcher.advance(len(indices))
    return findings


def _job_groups(cases: dict[int, JointCase]) -> Iterator[tuple[JointModel, tuple[int, ...]]]:
    """Yield the model of each job, and the indices of the cases that it solves together."""
    indices_by_model: dict[JointModel, list[int]] = defaultdict(list)
    for i, case in cases.items():
        if _has_scatter(case):
            yield case.model, (i,)
        else:
            indices_by_model[case.model].append(i)

    plate_models = [model for model in indices_by_model if isinstance(model, PlateModel)]
    # Neighbours in this order share their solves.
    plate_models.sort(key=lambda model: (model.elastic_problem, model.h))
    distinct_layers = {(model.elastic_problem, model.h) for model in plate_models}
    thickness_counts = Counter(plate for plate, _ in distinct_layers)
    sharing_models: dict[JointModel, JointModel] = {
        model: model.as_one_of_many()
        for model in plate_models
        if thickness_counts[model.elastic_problem] >= MANY_THICKNESSES
    }

    for model in dict.fromkeys([*plate_models, *indices_by_model]):  # the plates come first
        indices = indices_by_model[model]
        job_size = model.cracks_per_job
        for start in range(0, len(indices), job_size):
            yield sharing_models.get(model, model), tuple(indices[start : start + job_size])
