"""The result of `size`: as attributes, as JSON and as a report."""

from collections.abc import Iterator, Sequence
from dataclasses import InitVar, asdict, dataclass
from html import escape
from typing import Any

from failmap.assess import report
from failmap.assess.wording import probability as wording_probability
from failmap.assess.wording import requirement
from failmap.config.degrees import FREEZING
from failmap.config.units import TEMPERATURE
from failmap.config.variables import Variable
from failmap.design import remarks
from failmap.design.family import Trial
from failmap.design.size_problem import Lever, SizeProblem
from failmap.design.size_search import SizeSearch, Stretch
from failmap.remarks import Remark
from failmap.render.blocks import Closing, Fact, Facts, Labelled, Listing, Report
from failmap.render.failure_modes import governs_column
from failmap.render.text import amount, as_text, rounded

LEVERS = 3  # that a report names


@dataclass(frozen=True)
class SizingPoint:
    """The joint at one value of the key. Its capacity is in N, or in MPa for a centre crack."""

    value: float
    capacity: float | None
    reserve_factor: float | None
    probability_of_failure: float | None
    governs: str


@dataclass(frozen=True)
class Help:
    """Another key, the factor by which it was changed, and the reserve factor that the best joint then has."""

    key: str
    factor: float
    reserve_factor: float | None


@dataclass(frozen=True, kw_only=True, repr=False)
class Sizing:
    """The values of one key at which a joint holds, named as in `failmap size --json`. `str()` gives the report."""

    key: str
    unit: str
    #: Each [low, high]. An end is None if the joint holds as far as the search went.
    ranges: list[list[float | None]]
    #: At the first end of a range; or else within it, or at the best value.
    governs: str
    searched: list[float]
    required_reserve: float
    allowed_probability: float | None
    ends: list[SizingPoint]
    #: These two are for a joint that holds nowhere.
    best: SizingPoint | None
    helps: list[Help]
    notes: list[str]
    warnings: list[str]
    limits: list[str]
    sources: dict[str, str]
    _report: InitVar[Report]
    _remarks: InitVar[Sequence[Remark]]

    def __post_init__(self, _report: Report, _remarks: Sequence[Remark]) -> None:
        vars(self).update(_report=_report, _remarks=_remarks)

    def to_dict(self) -> dict[str, Any]:
        """The object that `failmap size --json` prints."""
        return asdict(self)

    def __bool__(self) -> bool:
        """False if the joint holds at no value."""
        return bool(self.ranges)

    def __str__(self) -> str:
        return as_text(vars(self)["_report"].blocks())

    def __repr__(self) -> str:
        return f"Sizing(key={self.key!r}, unit={self.unit!r}, ranges={self.ranges!r}, governs={self.governs!r})"

    def _repr_html_(self) -> str:
        return f"<pre>{escape(str(self))}</pre>"


def deciding(search: SizeSearch) -> list[Trial]:
    """The joints that the answer rests on."""
    ends = [end for each in search.stretches for end in (each.low, each.high) if end]
    return ends or [search.best.trial if search.best else search.stretches[0].inner]


def sizing(asked: SizeProblem, search: SizeSearch, levers: Sequence[Lever]) -> Sizing:
    family, variable, trials = asked.family, asked.variable, deciding(search)
    case = family.case(trials[0].values)
    problem, design, load_case = case.config, case.design, case.load_case
    own = report.presenter(design)
    assessed = report.assessment(case, trials[0].findings, {})
    points = [_point(each, bool(design.specimen)) for each in trials]
    notes = [
        *remarks.variation_notes(family, trials[0]),
        *requirement.reserve_notes(trials[0].findings),
        *(
            wording_probability.notes(problem, trials[0].findings)
            if trials[0].findings.reliability
            else ()
        ),
    ]
    warnings = [*remarks.remarks(family, trials), *_gaps(variable, search, trials)]
    texts = [each.text for each in notes], [each.text for each in warnings]
    inputs = [Fact("The joint", f"at {family.described(trials[0].values)}")]
    results = [
        Facts(list(_answer(variable, search, points, design.load_unit, levers))),
        Facts([*inputs, *own.input_facts(problem, trials[0].findings, assessed)]),
    ]
    closing = Closing(*texts, assessed.limits, list(assessed.sources.values()))
    blocks = Report(list(_verdict(asked, search, levers)), results, closing)
    return Sizing(
        key=variable.name,
        unit=variable.unit,
        ranges=[
            [end and end.values[0] for end in (each.low, each.high)] for each in search.stretches
        ],
        governs=points[0].governs,
        searched=search.values[[0, -1]].tolist(),
        required_reserve=load_case.reserve_needed,
        allowed_probability=load_case.allowed_probability,
        ends=points if any(each.low or each.high for each in search.stretches) else [],
        best=points[0] if search.best else None,
        helps=[Help(each.variable.name, each.factor, rounded(each.reserve)) for each in levers],
        notes=texts[0],
        warnings=texts[1],
        limits=assessed.limits,
        sources=assessed.sources,
        _report=blocks,
        _remarks=notes + warnings,
    )


def _point(trial: Trial, is_specimen: bool) -> SizingPoint:
    probability = trial.findings.reliability.probability if trial.findings.reliability else None
    governs = governs_column(trial.capacity.failure_mode, is_specimen)
    return SizingPoint(
        trial.values[0],
        rounded(trial.capacity.failure_load),
        rounded(trial.reserve),
        rounded(probability),
        governs,
    )


def _shown(variable: Variable, value: float) -> str:
    celsius = f" ({value - FREEZING:.4g} °C)" if variable.dimension is TEMPERATURE else ""
    return variable.text(value, 8) + celsius


def _span(variable: Variable, stretch: Stretch, search: SizeSearch) -> str:
    low, high = (_shown(variable, each) for each in search.values[[0, -1]])
    start = (
        _shown(variable, stretch.low.values[0])
        if stretch.low
        else f"{low}, the least that was searched,"
    )
    end = (
        _shown(variable, stretch.high.values[0])
        if stretch.high
        else f"{high}, the most that was searched"
    )
    return f"from {start} to {end}"


def _verdict(asked: SizeProblem, search: SizeSearch, levers: Sequence[Lever]) -> Iterator[str]:
    variable, first = asked.variable, deciding(search)[0]
    design = asked.family.member(first.values).model.design
    own = report.presenter(design)
    load = "" if variable.key.meaning.is_load else f" under {own.load_in_words(first.findings)}"
    if search.best:
        low, high = (_shown(variable, each) for each in search.values[[0, -1]])
        unsolved = ", of those that could be solved" if search.gaps else ""
        yield f"NO {variable.words} from {low} to {high} holds{load}{unsolved}."
    else:
        spans = ", and ".join(_span(variable, each, search) for each in search.stretches)
        yield f"The joint HOLDS{load} with its {variable.words} {spans}."
        if design.specimen and (condition := own.condition(design, None)):
            yield f"That is{condition.removeprefix(',')}."
        elif not design.specimen and design.ratios.is_thick:
            yield "That is with substrates that are infinitely thick."
    if variable.name not in ("joint.required_reserve", "joint.allowed_probability"):
        yield f"To hold is to have {requirement.in_words(first.findings.load_case)}."
    if levers:
        yield f"Of the other inputs, {_lever(levers[0])} would help most."


def _lever(lever: Lever) -> str:
    return f"{abs(lever.factor - 1):.0%} {'more' if lever.factor > 1 else 'less'} {lever.variable.words}"


def _answer(
    variable: Variable,
    search: SizeSearch,
    points: Sequence[SizingPoint],
    unit: str,
    levers: Sequence[Lever],
) -> Iterator[Labelled]:
    for each in points:
        yield Fact(
            "Best" if search.best else "At", f"{variable.words} {_shown(variable, each.value)}"
        )
        yield Fact("capacity", amount(each.capacity, unit), is_detail=True)
        if each.reserve_factor is not None:
            yield Fact("reserve factor", amount(each.reserve_factor), is_detail=True)
        if each.probability_of_failure is not None:
            yield Fact(
                "chance of failure",
                wording_probability.in_words(each.probability_of_failure),
                is_detail=True,
            )
        yield Fact("governed by", each.governs, is_detail=True)
    if search.best and search.best.level[0] < search.best.level[1]:
        low, high = (_shown(variable, each) for each in search.best.level)
        yield Fact("as good", f"to about 1%, at {low} and at {high}", is_detail=True)
    helps = [
        f"{_lever(each)} gives a reserve factor of {amount(each.reserve)}"
        for each in levers[:LEVERS]
    ]
    if search.best:
        yield Listing(
            "What would help",
            helps or ["no other input, changed by a quarter, raises the reserve factor"],
        )
    yield Fact("Searched", " to ".join(_shown(variable, each) for each in search.values[[0, -1]]))
    for side, stop in zip(("below that", "above that"), search.stops, strict=True):
        yield Fact(side, stop or "the values are not usual, and were not tried", is_detail=True)


def _gaps(variable: Variable, search: SizeSearch, trials: Sequence[Trial]) -> Iterator[Remark]:
    """Where an end of a range is not one at which the reserve is just that required."""
    for gap in search.gaps:
        low, high = _shown(variable, gap.low), _shown(variable, gap.high)
        where = f"at {low}" if gap.low == gap.high else f"at values from {low} to {high}"
        yield Remark(
            "gap-in-search", f"there is no answer {where}, so no range includes that: {gap.reason}"
        )
    for each in trials if any(stretch.low or stretch.high for stretch in search.stretches) else ():
        if each.findings.load and each.margin > 0.02:
            text = f"the range ends at {_shown(variable, each.values[0])} with more reserve than is required"
            yield Remark("capacity-jumps", f"{text}, as the capacity jumps there or is not known")
