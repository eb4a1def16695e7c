"""Turns a finished search into a `Sizing`, and writes the words of its report."""

from collections.abc import Iterator, Sequence

from failmap.assess import report
from failmap.assess.wording import probability, requirement, substrates
from failmap.config.values.degrees import FREEZING
from failmap.config.values.units import TEMPERATURE
from failmap.design import remarks
from failmap.design.config_family import ConfigFamily
from failmap.design.family import Trial
from failmap.design.size.improvements import Improvement
from failmap.design.size.result import Help, Sizing, SizingPoint
from failmap.design.size.search import HoldingRange, SizeSearch
from failmap.joint.design import JointDesign
from failmap.render.blocks import Closing, Fact, Facts, Labelled, Listing, Report
from failmap.render.failure_modes import governs_column, mode_in_words
from failmap.render.text import amount, rounded

#: The number of improvements that a report names.
NAMED_IMPROVEMENTS = 3
#: A range that ends with a greater margin ends at a jump in capacity, or at a gap.
JUMP_MARGIN = 0.02


def sizing(family: ConfigFamily, search: SizeSearch, improvements: Sequence[Improvement]) -> Sizing:
    """Return the public result of a search. It describes the first of the deciding joints."""
    trials = search.deciding_trials
    first = trials[0]
    case = family.case(first.values)
    assessment = report.assessment(case, first.findings, {})
    points = [_point(trial, case.design) for trial in trials]

    note_remarks = [
        *remarks.variation_notes(family, first),
        *requirement.reserve_notes(first.findings),
    ]
    if first.findings.reliability:
        note_remarks += probability.notes(case.config, first.findings)
    notes = [note.text for note in note_remarks]
    warnings = [warning.text for warning in remarks.warnings(family, trials)]
    warnings += _search_warnings(search)

    answer = [
        *_point_facts(search, points, case.design.load_unit),
        *_best_joint_facts(search, improvements),
        *_search_facts(search),
    ]
    inputs = [
        Fact("The joint", f"at {family.in_words(first.values)}"),
        *report.presenter(case.design).input_facts(case.config, first.findings, assessment),
    ]
    verdict = list(_verdict(search, improvements))
    closing = Closing(notes, warnings, assessment.limits, list(assessment.sources.values()))
    return Sizing(
        key=search.variable.name,
        unit=search.variable.unit,
        ranges=[holding.limits for holding in search.ranges],
        governs=points[0].governs,
        searched=[search.low, search.high],
        required_reserve=case.load_case.reserve_needed,
        allowed_probability=case.load_case.allowed_probability,
        ends=points if search.ends else [],
        best=points[0] if search.best else None,
        helps=[
            Help(change.variable.name, change.factor, rounded(change.reserve_factor))
            for change in improvements
        ],
        notes=notes,
        warnings=warnings,
        limits=assessment.limits,
        sources=assessment.sources,
        _written_report=Report(verdict, [Facts(answer)], closing, [Facts(inputs)]),
    )


def _point(trial: Trial, design: JointDesign) -> SizingPoint:
    reliability = trial.findings.reliability
    return SizingPoint(
        value=trial.values[0],
        capacity=rounded(trial.capacity.failure_load),
        reserve_factor=rounded(trial.reserve_factor),
        probability_of_failure=rounded(reliability.probability if reliability else None),
        governs=governs_column(trial.capacity.failure_mode, bool(design.specimen)),
    )


def _value_text(search: SizeSearch, value: float) -> str:
    """Write a value of the sized input with its unit. A temperature is given in °C too."""
    text = search.variable.text(value, 8)
    if search.variable.dimension is TEMPERATURE:
        text += f" ({value - FREEZING:.4g} °C)"
    return text


def _searched_text(search: SizeSearch) -> str:
    return f"{_value_text(search, search.low)} to {_value_text(search, search.high)}"


def _range_text(search: SizeSearch, holding: HoldingRange) -> str:
    start = _value_text(search, holding.low.values[0] if holding.low else search.low)
    end = _value_text(search, holding.high.values[0] if holding.high else search.high)
    if holding.low and holding.high:
        return f"from {start} to {end}"
    if holding.low:
        return f"at {start} or more (searched up to {end})"
    if holding.high:
        return f"at {end} or less (searched down to {start})"
    return f"at any value (searched from {start} to {end})"


def _improvement_text(change: Improvement) -> str:
    direction = "more" if change.factor > 1 else "less"
    return f"{abs(change.factor - 1):.0%} {direction} {change.variable.label}"


def _verdict(search: SizeSearch, improvements: Sequence[Improvement]) -> Iterator[str]:
    """Yield the sentences with which the report opens."""
    variable = search.variable
    first = search.deciding_trials[0]
    design = search.family.member(first.values).model.design
    load = ""
    if not variable.key.meaning.is_load:
        load = f" under {report.presenter(design).load_in_words(first.findings)}"
    if search.best:
        unsolved = ", of those that could be solved" if search.gaps else ""
        yield f"NO {variable.label} from {_searched_text(search)} holds{load}{unsolved}."
    else:
        ranges = ", and ".join(_range_text(search, holding) for holding in search.ranges)
        yield f"The joint HOLDS{load} with its {variable.label} {ranges}."
        if design.specimen:
            if conditions := substrates.verdict_conditions(design):
                yield f"That is {conditions}."
        elif design.ratios.is_thick:
            yield "That is with adherends that are infinitely thick."
    if variable.name not in ("joint.required_reserve", "joint.allowed_probability"):
        yield f"The requirement is {requirement.in_words(first.findings.load_case)}."
    if improvements:
        yield f"Of the other inputs, {_improvement_text(improvements[0])} would help most."


def _point_facts(search: SizeSearch, points: Sequence[SizingPoint], unit: str) -> Iterator[Fact]:
    label = "Best" if search.best else "At"
    for point in points:
        yield Fact(label, f"{search.variable.label} {_value_text(search, point.value)}")
        yield Fact("capacity", amount(point.capacity, unit), is_detail=True)
        if point.reserve_factor is not None:
            yield Fact("reserve factor", amount(point.reserve_factor), is_detail=True)
        if point.probability_of_failure is not None:
            chance = probability.in_words(point.probability_of_failure)
            yield Fact("failure probability", chance, is_detail=True)
        yield Fact("failure mode", mode_in_words(point.governs), is_detail=True)


def _best_joint_facts(
    search: SizeSearch, improvements: Sequence[Improvement]
) -> Iterator[Labelled]:
    """If no value holds, say which values are as good as the best, and what else would help."""
    best = search.best
    if not best:
        return
    if best.low < best.high:
        low = _value_text(search, best.low)
        high = _value_text(search, best.high)
        yield Fact("as good", f"to about 1%, at {low} and at {high}", is_detail=True)
    lines = [
        f"{_improvement_text(change)} gives a reserve factor of {amount(change.reserve_factor)}"
        for change in improvements[:NAMED_IMPROVEMENTS]
    ]
    yield Listing(
        "What would help",
        lines or ["no other input, changed by a quarter, raises the reserve factor"],
    )


def _search_facts(search: SizeSearch) -> Iterator[Fact]:
    yield Fact("Searched", _searched_text(search))
    for side, reason in zip(("below that", "above that"), search.stop_reasons, strict=True):
        yield Fact(
            side,
            reason or "the values are outside the usual range, and were not tried",
            is_detail=True,
        )


def _search_warnings(search: SizeSearch) -> Iterator[str]:
    """Warn of values that have no answer, and of ranges that end with reserve to spare."""
    for gap in search.gaps:
        low = _value_text(search, gap.low)
        high = _value_text(search, gap.high)
        where = f"at {low}" if gap.low == gap.high else f"at values from {low} to {high}"
        yield f"there is no answer {where}, so no range includes that: {gap.reason}"
    for end in search.ends:
        if end.findings.load and end.margin > JUMP_MARGIN:
            yield (
                f"the range ends at {_value_text(search, end.values[0])} with more reserve than "
                "is required, because the capacity jumps there or could not be computed"
            )
