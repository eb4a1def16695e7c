"""A joint's findings as an assessment."""

from functools import lru_cache, partial
from typing import Any

from failmap.assessment.findings import Findings
from failmap.cases.joints import Design, Item
from failmap.reports import centre_crack, risk, specimen, wording
from failmap.reports.assessment import Assessment, Part, family_of
from failmap.reports.layout import rounded


@lru_cache(maxsize=1)
def _sources(design: Design) -> dict[str, str]:
    """The same for each of a design's joints, which mostly come together."""
    return wording.sources(design.problem)


def assessment(item: Item, design: Design, found: Findings, inputs: dict[str, Any]) -> Assessment:
    real, capacity, margins, inference = design.problem.real, found.capacity, found.margins, found.inference
    own = specimen if real.specimen else centre_crack
    parts = Part.OUTCOME | Part.INPUTS | Part.REMARKS | Part.CONTEXT
    if found.load is not None:
        parts |= Part.LOAD
    if inference:
        parts |= Part.TEST
    if found.risk:
        parts |= Part.SCATTER
    h, ls = real.size.thickness, real.ls_over_h
    assert h
    return Assessment(
        **own.results(design, found),
        **risk.results(design.problem, found, found.risk) if found.risk else {},
        model=design.problem.model_name,
        regime=capacity.regime or None if capacity else None,
        status=capacity.status if capacity else None,
        shear_share=rounded(capacity.failure.shear_share) if capacity and capacity.failure else None,
        ls_mm=rounded(ls and ls * h),
        a_over_h=rounded(found.crack / h),
        ls_over_h=rounded(ls),
        holds=margins.holds if margins else None,
        reserve_factor=rounded(margins.reserve_factor) if margins else None,
        required_toughness_N_per_mm=rounded(found.required_toughness),
        inferred_toughness_N_per_mm=rounded(inference.toughness) if inference else None,
        inferred_toughness_is_lower_bound=bool(inference.bounded_by) if inference else None,
        thickness_mm=rounded(h),
        toughness_N_per_mm=rounded(real.toughness),
        substrate_thickness_mm=rounded(real.size.substrate_thickness),
        notes=[*own.notes(design, found), *risk.notes(design.problem, found)],
        warnings=[*own.warnings(design, found), *risk.warnings(design.problem, found), *item.gaps, *item.warnings],
        limits=own.LIMITS + (risk.LIMITS if found.risk else []),
        sources=dict(_sources(design)),
        inputs=inputs,
        parts=parts,
        family=family_of(real.specimen_name, real.modes),
        report=partial(own.report, design.problem, found),
    )
