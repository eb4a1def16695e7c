"""A centre-cracked joint's findings as an assessment."""

from functools import partial
from typing import Any

from failmap.assessment.findings import Answer, Capacity, Findings, number
from failmap.cases.joints import Design, Item
from failmap.mechanics import crack_tip
from failmap.mechanics.joint import Joint
from failmap.mechanics.loading import Loading
from failmap.reports import remarks, text
from failmap.reports.assessment import FAMILIES, Assessment, Part


def rounded(answer: Answer | None) -> float | None:
    """To the ten digits of a CSV, so that every form of a result has the same number."""
    value = number(answer)
    return None if value is None else float(f"{value:.10g}")


def assessment(item: Item, design: Design, found: Findings, inputs: dict[str, Any]) -> Assessment:
    plate, demand, margins, inference = design.subject, found.demand, found.margins, found.inference
    parts = Part.OUTCOME | Part.INPUTS | Part.REMARKS | Part.CONTEXT
    if found.load is not None:
        parts |= Part.LOAD
    if inference:
        parts |= Part.TEST
    has_plateau = plate.joint.plane_strain_ratio > 1 and plate.loading is Loading.SHEAR
    plateau = crack_tip.plateau_extent(plate.joint) * plate.h if has_plateau else None
    return Assessment(
        model=design.problem.model_name,
        **_capacity(found.capacity, plate.loading, plate.joint) if found.capacity else {},
        net_section_MPa=rounded(found.net_section),
        ls_mm=rounded(plate.ls and plate.ls * plate.h),
        a_over_h=rounded(found.crack / plate.h),
        ls_over_h=rounded(plate.ls),
        plateau_extent_mm=rounded(plateau),
        holds=margins.holds if margins else None,
        reserve_factor=rounded(margins.reserve_factor) if margins else None,
        critical_crack_half_length_mm=rounded(margins.critical_crack) if margins else None,
        required_toughness_N_per_mm=rounded(found.required_toughness),
        inferred_toughness_N_per_mm=rounded(inference.toughness) if inference else None,
        inferred_toughness_is_lower_bound=bool(inference.bounded_by) if inference else None,
        crack_half_length_mm=rounded(found.crack),
        shear_stress_MPa=rounded(demand.shear_stress),
        normal_stress_MPa=rounded(demand.normal_stress),
        failure_stress_MPa=rounded(demand.failure_stress),
        thickness_mm=rounded(plate.h),
        toughness_N_per_mm=rounded(design.problem.real.toughness),
        critical_substrate_thickness_mm=rounded(margins.least_thickness) if margins else None,
        substrate_thickness_mm=rounded(design.problem.real.size.substrate_thickness),
        notes=list(remarks.notes(design, found)),
        warnings=[*remarks.warnings(design, found), *item.gaps, *item.warnings],
        limits=list(remarks.LIMITS),
        sources=remarks.sources(design.problem),
        inputs=inputs,
        parts=parts,
        family=FAMILIES[plate.loading],
        report=partial(text.report, design.problem, found),
    )


def _capacity(capacity: Capacity, loading: Loading, joint: Joint) -> dict[str, Any]:
    fields = capacity.k_fields
    return {
        loading.named("tau_f_MPa"): rounded(capacity.strength),
        loading.named("tau_f_closed_form_MPa"): rounded(capacity.closed_form),
        "substrate_yield_load_MPa": rounded(capacity.substrate_yield),
        "rp_mm": rounded(capacity.zone),
        "regime": capacity.regime,
        "status": capacity.status,
        "governs": remarks.GOVERNS[capacity.governs],
        "lefm_holds": bool(fields and (fields.at_tip or fields.remote)),
        "lefm": remarks.lefm(fields, joint.is_thick),
    }
