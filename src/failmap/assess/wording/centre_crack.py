"""What is said of a centre crack: its own results, its part of a report, and its remarks."""

from collections.abc import Iterator
from typing import Any

from failmap.assess.findings import Findings, Margins
from failmap.assess.result import Assessment
from failmap.assess.wording import common, control, rubbery
from failmap.assess.wording.common import YIELDS
from failmap.config.joint_cases import JointCase
from failmap.config.resolved import ResolvedConfig
from failmap.joint.capacity import (
    Absent,
    Capacity,
    FailureMode,
    KFields,
    ToughnessEstimate,
    value_or_none,
)
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.models.combined_plate import load_direction
from failmap.loading import Loading
from failmap.remarks import Remark
from failmap.render.blocks import Fact, Headline
from failmap.render.failure_modes import MODE_STYLES, governs_column
from failmap.render.text import amount, rounded, rounded_up
from failmap.sandwich import crack_tip, regimes
from failmap.sandwich.models import CLOSED

ADHESIVE = "layer"  # what a verdict calls it
THICK_ENOUGH = "where no substrate_thickness is given, a joint holds only with its critical_substrate_thickness_mm"
EDGES_MATTER = 0.2  # a/W

LIMITS = [
    "The model is of a plate with a centre crack, between elastic substrates, under uniform stress. For a "
    "lap joint, where peel and shear lag govern, set geometry.specimen.",
    f"Edge conditions matter past a/W = {EDGES_MATTER}.",
    common.OWN_TOUGHNESS,
]
NO_THICKNESS = {
    Absent.FAILS_REGARDLESS: "the joint fails however thick its substrates are",
    Absent.ABOVE_RANGE: "by the full field the joint fails, or all but fails, with any",
    Absent.NOT_MODELLED: "no model that takes a thickness covers this joint",
}


def results(case: JointCase, found: Findings) -> dict[str, Any]:
    design, load_case, margins = case.design, found.load_case, found.margins
    assert design.dimensions.thickness
    has_plateau = design.ratios.plane_strain_ratio > 1 and design.modes == (Loading.SHEAR,)
    plateau = (
        crack_tip.plateau_extent(design.ratios) * design.dimensions.thickness
        if has_plateau
        else None
    )
    return (_capacity(found.capacity, design, load_case) if found.capacity else {}) | {
        "net_section_MPa": rounded(found.collapse_load),
        "plateau_extent_mm": rounded(plateau),
        "critical_crack_half_length_mm": rounded(margins.critical_crack) if margins else None,
        "crack_half_length_mm": rounded(found.crack_size),
        "shear_stress_MPa": rounded(load_case.shear_stress),
        "normal_stress_MPa": rounded(load_case.normal_stress),
        "failure_stress_MPa": rounded(load_case.failure_stress),
        "critical_substrate_thickness_mm": rounded(margins.least_thickness) if margins else None,
    }


def _capacity(capacity: Capacity, design: JointDesign, load_case: LoadCase) -> dict[str, Any]:
    fields = capacity.k_fields
    found = {
        design.loading.named("tau_f_MPa"): rounded(capacity.bond_failure_load),
        design.loading.named("tau_f_closed_form_MPa"): rounded(capacity.closed_form),
        "substrate_yield_load_MPa": rounded(capacity.substrate_yield_load),
        "rp_mm": rounded(capacity.plastic_zone),
        "governs": governs_column(capacity.failure_mode, is_specimen=False),
    }
    if len(design.modes) > 1:
        return found | {
            "sigma_f_MPa": rounded(capacity.bond_failure_load * load_direction(load_case)[0])
        }
    lefm_holds = bool(fields and (fields.at_tip or fields.remote))
    return found | {"lefm_holds": lefm_holds, "lefm": lefm(fields, design.ratios.is_thick)}


def _mm(length: float) -> str:
    return f"{length:.3g} mm" if length < 999.5 else f"{length / 1000:.3g} m"


def lefm(fields: KFields | None, is_thick: bool) -> str:
    """Whether linear elastic fracture mechanics holds, and why."""
    if fields is None:
        return "does not apply: there is no crack"
    tip, remote = _mm(fields.tip_needs), _mm(fields.remote_needs)
    room = "a and W - a" if is_thick else "a, H and W - a"
    if fields.remote:
        return f"holds: a remote K field exists, as {room} exceed {remote}"
    if fields.at_tip:
        return (
            f"holds at the tip, with the sandwich's K calibration: h, a and W - a exceed {tip}. "
            f"There is no remote K field, which needs {room} over {remote}"
        )
    return (
        f"does not hold: a K field at the tip needs h, a and W - a over {tip}, "
        f"and a remote one needs {room} over {remote}"
    )


def load_in_words(found: Findings) -> str:
    shear, normal = found.load_case.shear_stress, found.load_case.normal_stress
    if normal is None:
        return f"{shear:.4g} MPa"
    across = f"{abs(normal):.4g} MPa of {'compression' if normal < 0 else 'tension'}"
    return across if shear is None else f"{shear:.4g} MPa of shear and {across}"


def condition(design: JointDesign, margins: Margins) -> str:
    """What a verdict of HOLDS rests on, where the substrates' thickness is not given."""
    least = margins.least_thickness
    if least in (Absent.ABOVE_RANGE, Absent.NOT_MODELLED):
        return " only if its substrates are infinitely thick"
    return (
        ""
        if isinstance(least, Absent)
        else f" if each substrate is at least {rounded_up(least)} mm thick"
    )


def input_facts(problem: ResolvedConfig, findings: Findings, found: Assessment) -> Iterator[Fact]:
    design, size = problem.design, problem.design.dimensions
    yield Fact("Substrates", common.substrate(design.substrate, size.substrate_thickness))
    yield common.layer(design, findings)
    half = size.half_width
    yield Fact(
        "Plate", f"{2 * half:.6g} mm wide (W = {half:.6g} mm)" if half else "infinitely wide"
    )
    crack = found.crack_half_length_mm
    yield Fact("Crack", f"{2 * crack:.6g} mm long (a = {crack:.6g} mm)" if crack else "none")


def capacity_facts(
    problem: ResolvedConfig, findings: Findings, found: Assessment
) -> Iterator[Fact]:
    strength, closed = found.tau_f_MPa or found.sigma_f_MPa, found.tau_f_closed_form_MPa
    if not (strength and found.regime and found.governs):
        return
    how = f"{found.model}, {problem.edges} edges" if problem.edges else found.model
    tension = (
        f" of shear with {amount(found.sigma_f_MPa, 'MPa')} of tension"
        if problem.design.has_both_loads
        else ""
    )
    yield Fact(Headline.STRENGTH, f"{amount(strength, 'MPa')}{tension} ({how})")
    thick = (
        "" if problem.design.ratios.is_thick else "; it takes the substrates as infinitely thick"
    )
    if closed and found.model != CLOSED:
        yield Fact(
            "closed form",
            f"{amount(closed, 'MPa')} ({closed / strength - 1:+.1%}{thick})",
            is_detail=True,
        )
    yield Fact("ligament collapse", amount(found.net_section_MPa, "MPa"), is_detail=True)
    if found.substrate_yield_load_MPa:
        estimate = f"{amount(found.substrate_yield_load_MPa, 'MPa')} (a beam estimate)"
        yield Fact("substrates' yield", estimate, is_detail=True)
    assert findings.capacity
    cause = MODE_STYLES[findings.capacity.failure_mode].of_plate
    assert cause
    yield Fact(Headline.FAILURE_MODE, cause.name, explanation=cause.explanation)
    if found.shear_share is not None:
        yield Fact("Share of shear", f"{found.shear_share:.0%} of the energy released")
    crack = regimes.MEANING[found.regime].partition(",")[0]
    status = "" if found.status == regimes.OK else f"; {found.status}"
    yield Fact("Regime", f"{found.regime}: {crack}, {control.in_words(findings)}{status}")
    yield control.advice(findings)
    lengths = {
        "ls =": found.ls_mm,
        "plastic zone at failure Rp =": found.rp_mm,
        "stress plateau": found.plateau_extent_mm,
    }
    yield Fact(
        "Lengths",
        ", ".join(f"{name} {amount(value, 'mm')}" for name, value in lengths.items() if value),
    )
    if found.lefm:
        yield Fact("LEFM", found.lefm)


def critical_sizes(found: Assessment) -> Iterator[Fact]:
    critical = found.critical_crack_half_length_mm
    size = (
        f"{amount(2 * critical, 'mm')} long (a = {amount(critical, 'mm')})"
        if critical
        else amount(None)
    )
    yield Fact("Critical crack", size)
    if found.critical_substrate_thickness_mm:
        yield Fact(
            "Critical thickness",
            f"{amount(found.critical_substrate_thickness_mm, 'mm')}, of each substrate",
        )


def toughnesses(design: JointDesign, chief: float | None, other: float | None) -> str:
    """Only the chief mode's is told."""
    return amount(chief, "N/mm")


def warnings(case: JointCase, found: Findings) -> Iterator[Remark]:
    """The doubts about one joint."""
    problem, design = case.config, case.design
    if not design.dimensions.half_width:
        text = "no width is given, so the plate is infinitely wide and its ligament cannot collapse"
        yield Remark("infinite-width", text)
    yield from common.unfixed_properties(design, found)
    yield from common.doubtful_properties(case.config)
    yield from rubbery.large_strain(design)
    yield from _substrate_warnings(case, found)
    critical = value_or_none(found.margins.critical_crack) if found.margins else None
    if design.dimensions.half_width and problem.edges != "free":
        yield from _edge_warning(
            found.crack_size / design.dimensions.half_width,
            (critical or 0) / design.dimensions.half_width,
        )
    yield from _model_warning(case, found.capacity, found.collapse_load)

    tested = found.load_case.failure_stress
    if (
        tested
        and found.capacity
        and tested < 0.98 * min(found.capacity.bond_failure_load, found.collapse_load)
    ):
        yield common.weak_test(f"{tested:.4g} MPa", "strength")
    if found.margins and found.margins.holds and critical and critical < found.crack_size:
        text = "a smaller crack fails where this one holds, as the closed form jumps at its border"
        yield Remark("smaller-crack-fails", text)
    yield from common.sensitive_test(found, "stress")
    if tested and tested > 1.01 * found.collapse_load:
        yield Remark(
            "test-above-collapse",
            f"the failure stress exceeds the {found.collapse_load:.4g} MPa that the ligament can carry at "
            f"this {YIELDS[design.loading]}: the layer hardens, or an input is wrong",
        )


def _substrate_warnings(case: JointCase, found: Findings) -> Iterator[Remark]:
    design, capacity = case.design, found.capacity
    depth = design.dimensions.substrate_thickness
    if not depth and found.crack_size:
        is_condition = (
            found.margins and found.margins.holds and value_or_none(found.margins.least_thickness)
        )
        text = "no substrate_thickness is given, so the substrates are infinitely thick; thinner ones are weaker"
        yield Remark("thick-substrates", text, THICK_ENOUGH if is_condition else None)
    if capacity and capacity.failure_mode is FailureMode.SUBSTRATES:
        text = f"by a beam estimate the substrates yield at {capacity.failure_load:.4g} MPa, and the margins use that"
        yield Remark("substrates-yield", text)
    if (
        capacity
        and depth
        and design.toughness
        and found.crack_size
        and design.loading is Loading.TENSION
    ):
        opening = (
            design.toughness / capacity.bond_failure_load
        )  # within about a quarter, for a beam or a half-plane
        if opening > depth / 2:
            yield Remark(
                "wide-opening",
                f"at failure the crack is open by about {_mm(opening)}, which nears the substrates' thickness; "
                "they then stretch as well as bend, which is left out, so the strength is conservative",
            )


def _edge_warning(share: float, critical_share: float) -> Iterator[Remark]:
    if share > EDGES_MATTER:
        where = f"a/W is {share:.2f}"
    elif critical_share > EDGES_MATTER:
        where = f"the critical crack has a/W = {critical_share:.2f}"
    else:
        return
    yield Remark(
        "edges-matter",
        f"{where}, so edge conditions matter: a plate with free edges can be weaker than this "
        "(7% at a/W = 0.5 with E1/E2 = 10); check it with --model fe-strip-yield",
    )


def _model_warning(
    case: JointCase, capacity: Capacity | None, net_section: float
) -> Iterator[Remark]:
    closed = value_or_none(capacity.closed_form) if capacity else None
    if capacity and capacity.status == regimes.ABOVE_NET_SECTION:
        limit = f"the ligament collapses at {net_section:.4g} MPa"
        yield Remark(
            "unsafe-closed-form",
            f"the closed form is unsafe here: {limit}, and the margins use that",
        )
    elif capacity and capacity.status == regimes.SECOND_ZONE:
        yield Remark(
            "second-zone",
            "the layer yields in a second zone ahead of the first, which the full field leaves out; the margins use "
            f"{capacity.failure_load:.4g} MPa, and the toughness required may be too low. "
            "--model fe-strip-yield solves both",
        )
    elif case.model.caveat:
        yield Remark("model-caveat", case.model.caveat)
    elif capacity and closed and closed > 1.02 * capacity.bond_failure_load:
        text = f"the paper's closed form is {closed / capacity.bond_failure_load - 1:.0%} too high here, which is unsafe"
        yield Remark("unsafe-closed-form", text)


def notes(case: JointCase, found: Findings) -> Iterator[Remark]:
    """Why each missing answer is missing."""
    if found.capacity is None:
        yield Remark("no-toughness", "no strength or margins: the layer's toughness is not given")
    else:
        if found.capacity.closed_form is Absent.STIFF_LAYER:
            yield Remark(
                "no-closed-form",
                "no closed form: it does not cover a layer stiffer than its substrates",
            )
        if found.capacity.plastic_zone is Absent.UNBOUNDED:
            yield Remark(
                "unbounded-zone",
                f"no Rp: the zone spreads without bound as the load reaches the {YIELDS[case.design.loading]}",
            )
    if len(case.design.modes) > 1:
        text = "a single stress here is the shear, with the tension in proportion; the two toughnesses scale together"
        yield Remark("proportional-loads", text)
        yield from rubbery.incompressible(case.design)
    if (found.load_case.normal_stress or 0) < 0:
        yield Remark("compression", "the compression closes the crack, and earns no credit")
    critical = found.margins.critical_crack if found.margins else None
    yield from common.no_critical_crack(case.model, found)
    yield from common.no_toughness(found)
    if found.required_toughness is Absent.YIELDS_UNCRACKED:
        text = "no critical crack or required toughness: the load yields the layer even without a crack"
        yield Remark("fails-uncracked", text)
    elif critical is Absent.YIELDS_UNCRACKED:
        text = "no critical crack: the load yields the substrates even without a crack"
        yield Remark("substrates-yield-uncracked", text)
    if found.required_toughness is Absent.COLLAPSES:
        text = f"no toughness is enough: the ligament collapses at {found.collapse_load:.4g} MPa, at or below the load"
        yield Remark("collapses-under-load", text)
    if found.inference:
        yield from _test_note(found.inference)
    if found.margins:
        yield from _thickness_note(found.margins)


def _thickness_note(margins: Margins) -> Iterator[Remark]:
    least = margins.least_thickness
    if isinstance(least, Absent):
        if least in NO_THICKNESS:
            yield Remark(
                "no-critical-thickness", f"no critical substrate thickness: {NO_THICKNESS[least]}"
            )
    elif not margins.thickness_is_critical:
        text = f"the joint may hold with substrates thinner than {least:.4g} mm, the least that the model covers"
        yield Remark("thickness-below-range", text)


def _test_note(inference: ToughnessEstimate) -> Iterator[Remark]:
    if inference.toughness is Absent.NO_CRACK:
        yield Remark(
            "test-without-crack",
            "no inferred toughness: a test without a crack says nothing about it",
        )
    elif inference.toughness is Absent.BETWEEN_EQUATIONS:
        text = "no inferred toughness: the closed form jumps over this stress at its border; use full-field"
        yield Remark("test-between-equations", text)
    elif inference.bounded_by:
        cause = (
            "strength"
            if inference.bounded_by is FailureMode.STRENGTH
            else "collapse of the ligament"
        )
        text = f"the test was controlled by {cause}, so it gives only a lower bound on toughness"
        yield Remark("toughness-is-bound", text)
