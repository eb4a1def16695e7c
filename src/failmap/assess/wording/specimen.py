"""What is said of a lap, a patch or a test beam: its own results, its part of a report, and its remarks."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from failmap.assess.findings import Findings, Margins
from failmap.assess.result import Assessment
from failmap.assess.wording import common, control, laminates, rubbery, temperature, yielding
from failmap.config.joint_cases import JointCase
from failmap.config.resolved import ResolvedConfig
from failmap.joint.capacity import Absent, Capacity, FailureMode, value_or_none
from failmap.joint.design import JointDesign
from failmap.remarks import Remark
from failmap.render.blocks import Fact, Headline
from failmap.render.failure_modes import MODE_STYLES, Cause, governs_column
from failmap.render.text import amount, force, rounded
from failmap.specimens.description import Specimen

ADHESIVE = "bond"  # what a verdict calls it
STAY_ELASTIC = "where no yield_stress is given, the substrates are taken to stay elastic up to substrate_stress_MPa"
LIMITS = [
    "The model is in plane strain, with a layer that is elastic but for the one plane on which it yields and cracks.",
    "It has no spew fillet, loss of adhesion, creep, fatigue or moisture. Failure is the greatest load up to the "
    "start of the crack's growth.",
    common.OWN_TOUGHNESS,
]
TURNED = 0.2  # radians, past which a beam's deflections are no longer small
SOFTENS = Cause("toughness", "the bond softens, and the load peaks before it can collapse")


def results(case: JointCase, found: Findings) -> dict[str, Any]:
    specimen, margins, inference = case.design.specimen, found.margins, found.inference
    assert specimen
    return (_capacity(found.capacity, specimen) if found.capacity else {}) | {
        "collapse_N": rounded(found.collapse_load),
        "critical_crack_length_mm": rounded(margins.critical_crack) if margins else None,
        "inferred_other_toughness_N_per_mm": rounded(inference.other_toughness)
        if inference
        else None,
        "crack_length_mm": rounded(found.crack_size),
        "cohesive_law": case.design.layer.law_name,
        "temperature_change_K": rounded(found.load_case.delta_T),
        "critical_temperature_change_K": rounded(found.critical_delta_T),
        "force_N": rounded(found.load_case.force),
        "failure_force_N": rounded(case.design.tested_load(found.load_case)),
    }


def _capacity(capacity: Capacity, specimen: Specimen) -> dict[str, Any]:
    failure = capacity.bond_failure
    assert failure
    end = "both ends" if failure.end is None else specimen.ends[failure.end]
    return {
        "capacity_N": rounded(capacity.failure_load),
        "bond_capacity_N": None
        if capacity.failure_mode is FailureMode.SUBSTRATES_COLLAPSE
        else rounded(capacity.bond_failure_load),
        "governs": governs_column(capacity.failure_mode, is_specimen=True),
        "failing_end": None if failure.shear_share is None else end,
        "substrate_stress_MPa": rounded(max(failure.substrate_stresses)),
        "travel_mm": rounded(capacity.displacement),
        "first_yield_N": rounded(yielding.first_yield(capacity)),
        "plastic_strain": rounded(yielding.plastic_strain(capacity)),
        "delamination_N": rounded(capacity.delamination_load),
    }


def load_in_words(found: Findings) -> str:
    return force(found.load or 0.0)


def condition(design: JointDesign, margins: Margins | None) -> str:
    """What a verdict of HOLDS rests on, where the substrates' strength is not given."""
    conditions = ["if its substrates stay elastic"] * bool(yielding.taken_as_elastic(design))
    conditions += [laminates.CONDITION] * laminates.unchecked(design)
    return f", {', and '.join(conditions)}" if conditions else ""


def input_facts(problem: ResolvedConfig, findings: Findings, found: Assessment) -> Iterator[Fact]:
    design, crack = problem.design, findings.crack_size
    sizes, specimen = design.specimen_dimensions, design.specimen
    assert specimen
    lengths = (
        f"{word.replace('_', ' ')} {sizes[word]:.6g} mm" for word in [*specimen.lengths, "width"]
    )
    yield Fact("Specimen", f"{specimen.title}: {', '.join(lengths)}")
    depths = sizes["substrate_thickness"], sizes["second_substrate_thickness"]
    first, second = map(common.substrate, design.substrates, depths)
    if first == second and design.substrate.interlaminar == design.second_substrate.interlaminar:
        yield Fact("Substrates", first)
    else:
        yield Fact("Substrate", first)
        yield from laminates.interlaminar(design.substrate)
        yield Fact("Second substrate", second)
    yield from laminates.interlaminar(design.second_substrate)
    yield common.layer(design, findings)
    yield yielding.law_fact(design.layer)
    where = specimen.crack_in_words
    if design.assumes_crack(findings.load_case):
        where += ", outside the overlap (assumed)"
    elif specimen.assumed_cracks:
        where += (
            f", which leaves {sizes['overlap'] - specimen.assumed_cracks * crack:.6g} mm bonded"
        )
    yield Fact("Crack", f"{crack:.6g} mm long, {where}" if crack else "none")
    if design.ratios.c_over_h != 0.5:
        yield Fact(
            "its plane",
            f"{design.ratios.c_over_h:g} of the way up from the second substrate",
            is_detail=True,
        )
    yield from temperature.input_facts(design, findings)


def capacity_facts(
    problem: ResolvedConfig, findings: Findings, found: Assessment
) -> Iterator[Fact]:
    if not findings.capacity:
        return
    yield Fact(Headline.CAPACITY, amount(found.capacity_N, "N"))
    if findings.capacity.failure_load < findings.capacity.bond_failure_load:
        is_elastic = (
            findings.capacity.failure_mode is FailureMode.SUBSTRATES
            and findings.capacity.first_yield_load is None
        )
        kept = "elastic" if is_elastic else "intact"
        yield Fact(
            "of the bond",
            f"{amount(found.bond_capacity_N, 'N')}, if the substrates stayed {kept}",
            True,
        )
    yield from laminates.facts(findings)
    yield from yielding.facts(findings.capacity)
    if found.collapse_N:
        yield Fact("at collapse", amount(found.collapse_N, "N"), is_detail=True)
    cause = _why(problem.design, findings, findings.capacity.failure_mode)
    yield Fact(Headline.FAILURE_MODE, cause.name, explanation=cause.explanation)
    if findings.capacity.substrates_yield_in_shear:
        yield Fact(
            "in shear",
            "the bond's mean shear stress reaches their yield_stress over √3",
            is_detail=True,
        )
    if found.shear_share is not None:
        where = (
            found.failing_end
            if str(found.failing_end).startswith("where")
            else f"at {found.failing_end}"
        )
        yield Fact("Crack grows", f"{where}, with {found.shear_share:.0%} of the energy from shear")
    if findings.capacity.first_yield_load is None:
        yield Fact(
            "Substrates' stress", f"{amount(found.substrate_stress_MPa, 'MPa')} as the bond fails"
        )
    if found.capacity_N:
        yield Fact(
            "Travel",
            f"{amount(found.travel_mm, 'mm')} at the capacity; a crosshead's has the machine's too",
        )
    yield from temperature.critical_facts(findings)
    if found.regime:
        place = f"a/h = {found.a_over_h:.4g}, ls/h = {found.ls_over_h:.4g}"
        yield Fact("Regime", f"{found.regime} on the map ({place}); {control.in_words(findings)}")
    yield control.advice(findings)


def _why(design: JointDesign, found: Findings, governs: FailureMode) -> Cause:
    if control.is_near_collapse(found):
        share = control.share_of_collapse(found)
        return Cause(
            "toughness, but only just", f"the bond fails at {share:.1%} of its load at collapse"
        )
    if design.layer.softening and governs is FailureMode.TOUGHNESS:
        return SOFTENS
    cause = MODE_STYLES[governs].of_specimen
    assert cause
    return cause


def critical_sizes(found: Assessment) -> Iterator[Fact]:
    yield Fact("Critical crack", amount(found.critical_crack_length_mm, "mm"))


def toughnesses(design: JointDesign, chief: float | None, other: float | None) -> str:
    pairs = zip((chief, other), design.modes, strict=False)
    known = [f"{amount(value, 'N/mm')} in {mode}" for value, mode in pairs if value is not None]
    return ", with ".join(known).replace("in tension", "in opening") or amount(None)


def warnings(case: JointCase, found: Findings) -> Iterator[Remark]:
    design = case.design
    if found.load_case.crack_size is None:
        yield Remark(
            "assumed-crack",
            f"no crack is given, so one as long as the layer is thick, {found.crack_size:.4g} mm, is assumed. It lies "
            "outside the overlap and takes no bond away; a crack that is given lies within the overlap",
            "where no crack_length is given, a crack as long as the layer is thick is assumed, outside the overlap",
        )
    elif not found.crack_size:
        text = "a flawless end is unsafe to assume, as real cracks start at the layer's corner; give a crack_length"
        yield Remark("flawless-end", text)
    yield from common.default_lengths(design)
    yield from common.unfixed_properties(design, found)
    yield from common.doubtful_properties(case.config)
    yield from rubbery.large_strain(design)
    yield from _substrate_warnings(design, found)
    yield from laminates.warnings(design)
    yield from yielding.warnings(design, found)
    yield from temperature.warnings(design, found.load_case)
    yield from _zone_warning(design, found)
    yield from _test_warnings(design, found)


def _substrate_warnings(design: JointDesign, found: Findings) -> Iterator[Remark]:
    failure = found.capacity.bond_failure if found.capacity else None
    if unchecked := yielding.taken_as_elastic(design):
        text = ""
        if failure:
            whose = "the substrates reach" if len(unchecked) > 1 else "a substrate reaches"
            stress = f"{max(failure.substrate_stresses[i] for i in unchecked):.0f} MPa"
            text = f"{whose} {stress} as the bond fails; with no yield_stress given, that is taken to be elastic"
        yield Remark("elastic-substrates", text, STAY_ELASTIC)
    if failure and failure.rotation > TURNED:
        yield Remark(
            "large-turn",
            f"the substrates turn by {failure.rotation:.2f} radians as the bond fails, but the model is for "
            "small turns; the capacity is only a guide",
        )


def _zone_warning(design: JointDesign, found: Findings) -> Iterator[Remark]:
    """Of a beam that fails away from its ends, or whose zone reaches a force that presses on it."""
    failure = found.capacity.bond_failure if found.capacity else None
    if failure is None or not design.specimen or design.specimen.action.geometric_nonlinearity:
        return
    if failure.inner_peak is not None:
        yield Remark(
            "inner-peak",
            f"the bond opens most at x = {failure.inner_peak:.3g} mm, and not at an end. The mesh is coarse there, "
            "and the capacity may be 10% off; check it with fe.refinement",
        )
    peel, shear = failure.stresses
    is_rigid = (
        np.hypot(
            np.maximum(peel, 0) / design.yield_stresses.tensile, shear / design.yield_stresses.shear
        )
        < 0.999
    )
    zone_end = failure.x[is_rigid.argmax()] if is_rigid.any() else failure.x[-1]
    if any(
        found.crack_size < each.place.x[0] < zone_end
        for each in design.build(1).layout(found.crack_size).forces
    ):
        yield Remark(
            "zone-reaches-load",
            "the layer yields as far as the load, which then holds the crack back; a shorter crack, or a longer "
            "span, may be weaker, and the usual formulas for this test do not apply",
        )


def _test_warnings(design: JointDesign, found: Findings) -> Iterator[Remark]:
    tested, capacity = design.tested_load(found.load_case), found.capacity
    if not tested:
        return
    if capacity and tested < 0.98 * capacity.bond_failure_load:
        yield common.weak_test(force(tested), "capacity")
    if found.inference and found.inference.substrates_yielded:
        text = "the substrates yield under the failure force, so the inferred toughness is not the layer's own"
        text += "; a metal's may_yield allows for that" * yielding.could_be_followed(design)
        yield Remark("substrates-yielded-in-test", text)
    yield from common.sensitive_test(found, "force")
    if tested > 1.01 * found.collapse_load:
        yield Remark(
            "test-above-collapse",
            f"the failure force exceeds the {force(found.collapse_load)} that the whole bond can carry: "
            "the layer hardens, or an input is wrong",
        )


def notes(case: JointCase, found: Findings) -> Iterator[Remark]:
    design, inference = case.design, found.inference
    yield from rubbery.incompressible(design)
    if found.load_case.failure_stress:
        text = f"failure_stress is taken as the force over the bonded area, {design.bonded_area:.6g} mm²"
        yield Remark("stress-as-force", text)
    if found.capacity is None:
        yield Remark("no-toughness", "no capacity or margins: the layer's toughness is not given")
    yield from common.no_critical_crack(case.model, found)
    yield from common.no_toughness(found)
    yield from temperature.notes(found)
    yield from yielding.notes(design, found)
    if found.required_toughness is Absent.YIELDS_UNCRACKED:
        text = "no critical crack or required toughness: the load collapses the bond even without a crack"
        yield Remark("fails-uncracked", text)
    elif found.required_toughness is Absent.COLLAPSES:
        text = f"no toughness is enough: the bond collapses at {force(found.collapse_load)}, at or below the load"
        yield Remark("collapses-under-load", text)
    elif found.required_toughness is Absent.NO_LOAD:
        yield Remark("no-load-toughness", "no required toughness: the load is zero")
    elif value_or_none(found.required_toughness) and design.toughness and len(design.modes) > 1:
        yield Remark(
            "proportional-toughnesses", "the toughness required has the other mode's in proportion"
        )
    if Absent.OTHER_MODE in (found.required_toughness, inference and inference.toughness):
        text = "no toughness follows from that load: by the other mode's toughness alone, the bond fails below it"
        yield Remark("other-mode-fails", text)
    if inference and inference.toughness is Absent.NO_CRACK:
        text = "no inferred toughness: with no crack, the layer does not even yield under the failure force"
        yield Remark("test-without-crack", text)
    if inference and inference.bounded_by:
        text = "the test was controlled by collapse of the bond, so it gives only a lower bound on toughness"
        yield Remark("toughness-is-bound", text)
