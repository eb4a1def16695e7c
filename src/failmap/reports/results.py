"""A joint's findings as an assessment, and its report."""

from collections.abc import Iterator
from functools import lru_cache, partial
from types import ModuleType
from typing import Any

from failmap.assessment.findings import Findings
from failmap.cases.joints import Design, Item
from failmap.cases.problem import Problem
from failmap.joints.real_joint import RealJoint
from failmap.mechanics import regimes
from failmap.reports import centre_crack, requirement, risk, specimen, wording
from failmap.reports.assessment import Assessment, Group, type_of
from failmap.reports.blocks import Fact, Facts, Listing, Remark, Report, Verdict, closing
from failmap.reports.layout import amount, rounded

ALWAYS = Group.OUTCOME | Group.INPUTS | Group.REMARKS | Group.CONTEXT


def _own(real: RealJoint) -> ModuleType:
    """The module that has the words for a joint's type."""
    return specimen if real.specimen else centre_crack


def _of_layer(real: RealJoint) -> dict[str, Any]:
    ls = real.ls_over_h
    assert real.size.thickness
    return {
        "ls_mm": rounded(ls and ls * real.size.thickness),
        "ls_over_h": rounded(ls),
        "toughness_N_per_mm": rounded(real.toughness),
    }


@lru_cache(maxsize=1)
def _of_design(design: Design) -> tuple[dict[str, Any], dict[str, str]]:
    """The results and sources that are the same for each of a design's joints, which mostly come together."""
    real = design.problem.real
    results = _of_layer(real) | {
        "model": design.problem.model_name,
        "thickness_mm": rounded(real.size.thickness),
        "substrate_thickness_mm": rounded(real.size.substrate_thickness),
        "_types": type_of(real.specimen_name, real.modes),
    }
    return results, wording.sources(design.problem)


def assessment(item: Item, design: Design, found: Findings, inputs: dict[str, Any]) -> Assessment:
    real, capacity, margins, inference = design.problem.real, found.capacity, found.margins, found.inference
    own, groups = _own(real), ALWAYS
    if found.load is not None:
        groups |= Group.LOAD
    if inference:
        groups |= Group.TEST
    if found.risk or found.no_probability_reason:
        groups |= Group.SCATTER
    shared, sources = _of_design(design)
    if real.unfixed:
        shared = shared | _of_layer(wording.as_solved(real, found))
    notes = [*own.notes(design, found), *risk.notes(design.problem, found), *requirement.notes(found)]
    notes += wording.unsolved_searches(found)
    warnings = list(warnings_of(item, design, found))
    assert real.size.thickness
    return Assessment(
        **shared,
        **own.results(design, found),
        **risk.results(design.problem, found, found.risk) if found.risk else {},
        regime=capacity.regime or None if capacity else None,
        status=capacity.status if capacity else None,
        shear_share=rounded(capacity.failure.shear_share) if capacity and capacity.failure else None,
        a_over_h=rounded(found.crack / real.size.thickness),
        holds=found.holds,
        reserve_factor=rounded(margins.reserve_factor) if margins else None,
        required_toughness_N_per_mm=rounded(found.required_toughness),
        inferred_toughness_N_per_mm=rounded(inference.toughness) if inference else None,
        inferred_toughness_is_lower_bound=bool(inference.bounded_by) if inference else None,
        notes=[each.text for each in notes],
        warnings=[each.text for each in warnings if each.text],
        _remarks=notes + warnings,
        limits=own.LIMITS + (risk.LIMITS if found.risk else []),
        sources=dict(sources),
        inputs=inputs,
        _groups=groups,
        _report=partial(_report, design.problem, found),
    )


def warnings_of(item: Item, design: Design, found: Findings) -> Iterator[Remark]:
    for text in design.problem.warnings:
        yield Remark("doubtful-input", text)
    yield from _own(design.problem.real).warnings(design, found)
    yield from risk.warnings(design.problem, found)
    yield from requirement.warnings(found)
    for text in item.gaps:
        yield Remark("empty-cell", text)
    for text in item.warnings:
        yield Remark("doubtful-input", text)


def _report(problem: Problem, findings: Findings, found: Assessment) -> Report:
    real, own = problem.real, _own(problem.real)
    groups = [
        own.input_facts(problem, findings, found),
        own.capacity_facts(problem, findings, found),
        _margins(real, findings, found),
        _test(real, found),
        risk.facts(problem, findings),
        [*closing(found.notes, found.warnings, found.limits), Listing("Sources", list(found.sources.values()))],
    ]
    return [Verdict([*_verdict(real, findings), *risk.verdict(findings)]), *(Facts(list(each)) for each in groups)]


def _verdict(real: RealJoint, found: Findings) -> Iterator[str]:
    own, capacity, margins = _own(real), found.capacity, found.margins
    if not (capacity and margins):
        return
    load = own.load_in_words(found)
    if not capacity.credited:
        yield "The joint FAILS under its change of temperature alone, with no load."
    elif margins.holds and found.demand.asks_more:
        yield from requirement.verdict(found, load, own.condition(real, margins) if real.specimen else None)
    elif margins.holds:
        yield f"The joint HOLDS under {load}{own.condition(real, margins)}."
    elif capacity.status == regimes.SUBSTRATE_YIELDS and (found.load or 0) < capacity.strength:
        yield f"The substrates YIELD under {load}, before the {own.ADHESIVE} fails."
    elif capacity.status == regimes.DELAMINATES and (found.load or 0) < capacity.strength:
        yield f"The joint FAILS under {load}: by an estimate, a substrate delaminates before the bond fails."
    else:
        yield f"The joint FAILS under {load}."


def _margins(real: RealJoint, findings: Findings, found: Assessment) -> Iterator[Fact]:
    if findings.load is None:
        return
    yield Fact("Load", amount(rounded(findings.load), real.load_unit))
    yield Fact("Reserve factor", amount(found.reserve_factor))
    yield from requirement.facts(findings.demand)
    yield from _own(real).critical_sizes(found)
    yield Fact("Toughness required", _own(real).toughnesses(real, found.required_toughness_N_per_mm, None))


def _test(real: RealJoint, found: Assessment) -> Iterator[Fact]:
    load = found.failure_force_N or found.failure_stress_MPa
    if load is None:
        return
    toughness = _own(real).toughnesses(real, found.inferred_toughness_N_per_mm, found.inferred_other_toughness_N_per_mm)
    yield Fact("Failed in test at", amount(load, real.load_unit))
    yield Fact("Toughness inferred", f"at least {toughness}" if found.inferred_toughness_is_lower_bound else toughness)
