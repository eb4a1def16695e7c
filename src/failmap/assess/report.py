"""A joint's findings as an assessment, and its report."""

from collections.abc import Iterator
from functools import lru_cache, partial
from types import ModuleType
from typing import Any

from failmap.assess.findings import Findings
from failmap.assess.result import Assessment, Group, type_of
from failmap.assess.wording import centre_crack, common, probability, requirement, specimen
from failmap.config.joint_cases import JointCase
from failmap.config.resolved import ResolvedConfig
from failmap.joint.design import JointDesign
from failmap.remarks import Remark
from failmap.render.blocks import Closing, Fact, Facts, Headline, Report
from failmap.render.text import amount, rounded
from failmap.sandwich import regimes

ALWAYS = Group.OUTCOME | Group.INPUTS | Group.REMARKS | Group.CONTEXT


def presenter(design: JointDesign) -> ModuleType:
    """The module that has the words for a joint's type."""
    return specimen if design.specimen else centre_crack


def _of_layer(design: JointDesign) -> dict[str, Any]:
    ls = design.ls_over_h
    assert design.dimensions.thickness
    return {
        "ls_mm": rounded(ls and ls * design.dimensions.thickness),
        "ls_over_h": rounded(ls),
        "toughness_N_per_mm": rounded(design.toughness),
    }


@lru_cache(maxsize=1)
def _of_design(config: ResolvedConfig) -> tuple[dict[str, Any], dict[str, str]]:
    """The results and sources that are the same for each of a design's joints, which mostly come together."""
    design = config.design
    results = _of_layer(design) | {
        "model": config.model_name,
        "thickness_mm": rounded(design.dimensions.thickness),
        "substrate_thickness_mm": rounded(design.dimensions.substrate_thickness),
        "_types": type_of(design.specimen_name, design.modes),
    }
    return results, common.sources(config)


def assessment(case: JointCase, found: Findings, inputs: dict[str, Any]) -> Assessment:
    design, capacity, margins, inference = (
        case.design,
        found.capacity,
        found.margins,
        found.inference,
    )
    own, groups = presenter(design), ALWAYS
    if found.load is not None:
        groups |= Group.LOAD
    if inference:
        groups |= Group.TEST
    if found.reliability or found.no_probability_reason:
        groups |= Group.SCATTER
    shared, sources = _of_design(case.config)
    if design.bounded_properties:
        shared = shared | _of_layer(common.as_solved(design, found))
    notes = [
        *own.notes(case, found),
        *probability.notes(case.config, found),
        *requirement.notes(found),
    ]
    notes += common.unsolved_searches(found)
    warnings = list(warnings_of(case, found))
    assert design.dimensions.thickness
    return Assessment(
        **shared,
        **own.results(case, found),
        **probability.results(case.config, found, found.reliability) if found.reliability else {},
        regime=capacity.regime or None if capacity else None,
        status=capacity.status if capacity else None,
        shear_share=rounded(capacity.bond_failure.shear_share)
        if capacity and capacity.bond_failure
        else None,
        a_over_h=rounded(found.crack_size / design.dimensions.thickness),
        holds=found.holds,
        reserve_factor=rounded(margins.reserve_factor) if margins else None,
        required_toughness_N_per_mm=rounded(found.required_toughness),
        inferred_toughness_N_per_mm=rounded(inference.toughness) if inference else None,
        inferred_toughness_is_lower_bound=bool(inference.bounded_by) if inference else None,
        notes=[each.text for each in notes],
        warnings=[each.text for each in warnings if each.text],
        _remarks=notes + warnings,
        limits=own.LIMITS + (probability.LIMITS if found.reliability else []),
        sources=dict(sources),
        inputs=inputs,
        _groups=groups,
        _reporter=partial(_report, case.config, found),
    )


def warnings_of(case: JointCase, found: Findings) -> Iterator[Remark]:
    yield from case.config.remarks
    yield from presenter(case.design).warnings(case, found)
    yield from probability.warnings(case.config, found)
    yield from requirement.warnings(found)
    yield from case.remarks


def _report(problem: ResolvedConfig, findings: Findings, found: Assessment) -> Report:
    design, own = problem.design, presenter(problem.design)
    groups = [
        own.input_facts(problem, findings, found),
        own.capacity_facts(problem, findings, found),
        _margins(design, findings, found),
        _test(design, found),
        probability.facts(problem, findings),
    ]
    closing = Closing(found.notes, found.warnings, found.limits, list(found.sources.values()))
    verdict = [*_verdict(design, findings), *probability.verdict(findings)]
    return Report(verdict, [Facts(list(each)) for each in groups], closing)


def _verdict(design: JointDesign, found: Findings) -> Iterator[str]:
    own, capacity, margins = presenter(design), found.capacity, found.margins
    if not (capacity and margins):
        return
    load = own.load_in_words(found)
    if not capacity.failure_load:
        yield "The joint FAILS under its change of temperature alone, with no load."
    elif margins.holds and found.load_case.has_requirement:
        yield from requirement.verdict(
            found, load, own.condition(design, margins) if design.specimen else None
        )
    elif margins.holds:
        yield f"The joint HOLDS under {load}{own.condition(design, margins)}."
    elif (
        capacity.status == regimes.SUBSTRATE_YIELDS
        and (found.load or 0) < capacity.bond_failure_load
    ):
        yield f"The substrates YIELD under {load}, before the {own.ADHESIVE} fails."
    elif capacity.status == regimes.DELAMINATES and (found.load or 0) < capacity.bond_failure_load:
        yield f"The joint FAILS under {load}: by an estimate, a substrate delaminates before the bond fails."
    else:
        yield f"The joint FAILS under {load}."


def _margins(design: JointDesign, findings: Findings, found: Assessment) -> Iterator[Fact]:
    if findings.load is None:
        return
    yield Fact("Load", amount(rounded(findings.load), design.load_unit))
    yield Fact(Headline.RESERVE_FACTOR, amount(found.reserve_factor))
    yield from requirement.facts(findings.load_case)
    yield from presenter(design).critical_sizes(found)
    yield Fact(
        "Toughness required",
        presenter(design).toughnesses(design, found.required_toughness_N_per_mm, None),
    )


def _test(design: JointDesign, found: Assessment) -> Iterator[Fact]:
    load = found.failure_force_N or found.failure_stress_MPa
    if load is None:
        return
    toughness = presenter(design).toughnesses(
        design, found.inferred_toughness_N_per_mm, found.inferred_other_toughness_N_per_mm
    )
    yield Fact("Failed in test at", amount(load, design.load_unit))
    yield Fact(
        Headline.INFERRED_TOUGHNESS,
        f"at least {toughness}" if found.inferred_toughness_is_lower_bound else toughness,
    )
