"""The results, the report and the remarks of a plate with a centre crack."""

from collections.abc import Iterator
from typing import Any

from failmap.assess.findings import Findings, Margins
from failmap.assess.result import Assessment, JointType
from failmap.assess.wording import layer, presenter, substrates
from failmap.config.resolving.joint_cases import JointCase
from failmap.config.resolving.resolved import ResolvedConfig
from failmap.joint.capacity import Absent, FailureMode, KFields, ToughnessEstimate, value_or_none
from failmap.joint.design import JointDesign
from failmap.joint.models.combined_plate import load_direction
from failmap.loading import Loading
from failmap.remarks import Remark
from failmap.render.blocks import Fact, Headline
from failmap.render.failure_modes import MODE_STYLES, governs_column
from failmap.render.text import amount, rounded, rounded_up
from failmap.sandwich import crack_tip, regimes
from failmap.sandwich.models import CLOSED

#: Past this a/W, the condition of the plate's edges affects its strength.
EDGES_MATTER = 0.2
#: The closed form gets a warning if it exceeds the solved strength by this factor.
UNSAFE_CLOSED_FORM = 1.02
NO_THICKNESS_REASONS = {
    Absent.FAILS_REGARDLESS: "the joint fails however thick its adherends are",
    Absent.ABOVE_RANGE: "the full-field model finds little or no reserve at any thickness",
    Absent.NOT_MODELLED: "no model that takes a thickness covers this joint",
}


class PlatePresenter(presenter.JointPresenter):
    """Presents a centre crack. Under both loads, a single stress is the shear."""

    joint_types = JointType.PLATE
    limits = (
        "The model is a bondline with a centre crack, between elastic adherends, under uniform "
        "stress. For a lap joint, where peel and shear lag govern, set geometry.specimen.",
        f"Edge conditions matter past a/W = {EDGES_MATTER}.",
        layer.THICKNESS_LIMIT,
    )
    adhesive_name = "adhesive"
    short_crack_reason = "it is below {shortest}, the least that the model covers"

    def results(self, case: JointCase, findings: Findings) -> dict[str, Any]:
        design = case.design
        load_case = findings.load_case
        results: dict[str, Any] = {
            "net_section_MPa": rounded(findings.collapse_load),
            "critical_crack_half_length_mm": rounded(findings.critical_crack),
            "crack_half_length_mm": rounded(findings.crack_size),
            "shear_stress_MPa": rounded(load_case.shear_stress),
            "normal_stress_MPa": rounded(load_case.normal_stress),
            "failure_stress_MPa": rounded(load_case.failure_stress),
        }
        if design.ratios.plane_strain_ratio > 1 and design.modes == (Loading.SHEAR,):
            assert design.dimensions.thickness
            plateau_over_h = crack_tip.plateau_extent(design.ratios)
            results["plateau_extent_mm"] = rounded(plateau_over_h * design.dimensions.thickness)
        if findings.margins:
            results["critical_substrate_thickness_mm"] = rounded(findings.margins.least_thickness)

        capacity = findings.capacity
        if not capacity:
            return results
        results |= _stress_results("tau_f_MPa", capacity.bond_failure_load, design, findings)
        results |= {
            design.loading.named("tau_f_closed_form_MPa"): rounded(capacity.closed_form),
            "substrate_yield_load_MPa": rounded(capacity.substrate_yield_load),
            "rp_mm": rounded(capacity.plastic_zone),
            "governs": governs_column(capacity.failure_mode, is_specimen=False),
        }
        if len(design.modes) == 1:
            k_fields = capacity.k_fields
            results["lefm_holds"] = bool(k_fields and (k_fields.at_tip or k_fields.remote))
            results["lefm"] = _lefm_in_words(k_fields, design.ratios.is_thick)
        return results

    def percentile_results(
        self, design: JointDesign, findings: Findings, fifth_percentile: float
    ) -> dict[str, Any]:
        return _stress_results("tau_f_5pct_MPa", fifth_percentile, design, findings)

    def load_in_words(self, findings: Findings) -> str:
        shear = findings.load_case.shear_stress
        normal = findings.load_case.normal_stress
        if normal is None:
            return f"{shear:.4g} MPa"
        sense = "compression" if normal < 0 else "tension"
        text = f"{abs(normal):.4g} MPa of {sense}"
        if shear is None:
            return text
        return f"{shear:.4g} MPa of shear and {text}"

    def condition(self, design: JointDesign, margins: Margins | None) -> str:
        """If the substrates' thickness is not given, the verdict rests on a least thickness."""
        assert margins
        thickness = margins.least_thickness
        if thickness in (Absent.ABOVE_RANGE, Absent.NOT_MODELLED):
            return " only if its adherends are infinitely thick"
        if isinstance(thickness, Absent):
            return ""
        return f" if each adherend is at least {rounded_up(thickness)} mm thick"

    def condition_with_requirement(self, design: JointDesign, margins: Margins) -> str:
        """The critical thickness leaves no reserve, so it cannot be the condition."""
        if margins.least_thickness in (Absent.GIVEN, Absent.NO_CRACK, Absent.NO_LOAD):
            return ""
        return (
            " if its adherends are thick enough; failmap size --for geometry.substrate_thickness "
            "says how thick"
        )

    def input_facts(
        self, config: ResolvedConfig, findings: Findings, result: Assessment
    ) -> Iterator[Fact]:
        design = config.design
        thickness = design.dimensions.substrate_thickness
        yield Fact("Adherends", substrates.in_words(design.substrate, thickness))
        yield layer.description(design, findings)
        if half_width := design.dimensions.half_width:
            yield Fact("Plate", f"{2 * half_width:.6g} mm wide (W = {half_width:.6g} mm)")
        else:
            yield Fact("Plate", "infinitely wide")
        if half_length := result.crack_half_length_mm:
            yield Fact("Crack", f"{2 * half_length:.6g} mm long (a = {half_length:.6g} mm)")
        else:
            yield Fact("Crack", "none")

    def capacity_facts(
        self, config: ResolvedConfig, findings: Findings, result: Assessment
    ) -> Iterator[Fact]:
        capacity = findings.capacity
        strength = result.tau_f_MPa or result.sigma_f_MPa
        if not (capacity and strength and result.regime and result.governs):
            return
        yield from _strength_facts(config, result, strength)

        cause = MODE_STYLES[capacity.failure_mode].of_plate
        assert cause
        yield Fact(Headline.FAILURE_MODE, cause.name, explanation=cause.explanation)
        if result.shear_share is not None:
            yield Fact(
                "Mode mix", f"{result.shear_share:.0%} of the energy release rate is mode II"
            )

        short_or_long = regimes.CRACK_TYPE[result.regime]
        control = presenter.control_in_words(capacity, findings.collapse_load)
        regime = f"{result.regime}: {short_or_long}, {control}"
        if result.status != regimes.OK:
            regime += f"; {result.status}"
        yield Fact("Regime", regime)
        yield presenter.advice_fact(capacity, findings.collapse_load)

        lengths = {
            "ls =": result.ls_mm,
            "plastic zone at failure Rp =": result.rp_mm,
            "stress plateau": result.plateau_extent_mm,
        }
        phrases = [f"{name} {amount(length, 'mm')}" for name, length in lengths.items() if length]
        yield Fact("Lengths", ", ".join(phrases))
        if result.lefm:
            yield Fact("LEFM", result.lefm)

    def critical_size_facts(self, result: Assessment) -> Iterator[Fact]:
        text = amount(None)
        if half_length := result.critical_crack_half_length_mm:
            text = f"{amount(2 * half_length, 'mm')} long (a = {amount(half_length, 'mm')})"
        yield Fact("Critical crack", text)
        if thickness := result.critical_substrate_thickness_mm:
            yield Fact("Critical thickness", f"{amount(thickness, 'mm')}, of each adherend")

    def toughness_in_words(
        self, design: JointDesign, chief: float | None, other: float | None
    ) -> str:
        """A plate's report gives only the toughness in the chief mode."""
        return amount(chief, "N/mm")

    def warnings(self, case: JointCase, findings: Findings) -> Iterator[Remark]:
        design = case.design
        half_width = design.dimensions.half_width
        critical_crack = value_or_none(findings.critical_crack) or 0
        if not half_width:
            yield Remark(
                "infinite-width",
                "no geometry.width is given, so the plate is taken as infinitely wide and its "
                "ligament cannot collapse",
            )
        yield from layer.property_warnings(case.config, findings)
        yield from layer.large_strain_warnings(design)
        yield from _substrate_warnings(design, findings)
        if half_width and case.config.edges != "free":
            yield from _edge_warnings(findings.crack_size / half_width, critical_crack / half_width)
        yield from _model_warnings(case, findings)

        tested_load = findings.load_case.failure_stress
        if tested_load and findings.capacity:
            predicted_load = min(findings.capacity.bond_failure_load, findings.collapse_load)
            if tested_load < presenter.WEAK_TEST * predicted_load:
                yield presenter.weak_test_warning(f"{tested_load:.4g} MPa", "strength")
        margins = findings.margins
        if margins and margins.carries_load and 0 < critical_crack < findings.crack_size:
            yield Remark(
                "smaller-crack-fails",
                "a smaller crack fails under this load, because the closed form is discontinuous "
                "between short and long cracks",
            )
        yield from presenter.sensitive_test_warnings(findings, "stress")
        if tested_load and tested_load > presenter.IMPOSSIBLE_TEST * findings.collapse_load:
            yield Remark(
                "test-above-collapse",
                f"the failure stress exceeds the {findings.collapse_load:.4g} MPa that the "
                f"ligament can carry at this {layer.YIELD_LABELS[design.loading]}: the adhesive "
                "hardens, or an input is wrong",
            )

    def notes(self, case: JointCase, findings: Findings) -> Iterator[Remark]:
        design = case.design
        capacity = findings.capacity
        if not capacity:
            yield Remark(
                "no-toughness", "no strength or margins: the adhesive's toughness is not given"
            )
        if capacity and capacity.closed_form is Absent.STIFF_LAYER:
            yield Remark(
                "no-closed-form",
                "no closed form: it does not cover an adhesive stiffer than its adherends",
            )
        if capacity and capacity.plastic_zone is Absent.UNBOUNDED:
            yield Remark(
                "unbounded-zone",
                "no Rp: the zone spreads without bound as the load reaches the "
                f"{layer.YIELD_LABELS[design.loading]}",
            )
        if len(design.modes) > 1:
            yield Remark(
                "proportional-loads",
                "a result that gives one stress gives the shear, with the tension in the same "
                "ratio as the load; G_Ic and G_IIc are scaled together",
            )
            yield from layer.incompressibility_notes(design)
        if (findings.load_case.normal_stress or 0) < 0:
            yield Remark(
                "compression",
                "the compression closes the crack, and is not taken to strengthen the joint",
            )

        yield from self.search_notes(case, findings)
        if findings.required_toughness is Absent.YIELDS_UNCRACKED:
            yield Remark(
                "fails-uncracked",
                "no critical crack or required toughness: the load yields the adhesive even "
                "without a crack",
            )
        elif findings.critical_crack is Absent.YIELDS_UNCRACKED:
            yield Remark(
                "substrates-yield-uncracked",
                "no critical crack: the load yields the adherends even without a crack",
            )
        if findings.required_toughness is Absent.COLLAPSES:
            yield Remark(
                "collapses-under-load",
                f"no toughness is enough: the ligament collapses at {findings.collapse_load:.4g} "
                "MPa, at or below the load",
            )
        if findings.inference:
            yield from _test_notes(findings.inference)
        if findings.margins:
            yield from _thickness_notes(findings.margins)


def _stress_results(
    shear_name: str, load: float, design: JointDesign, findings: Findings
) -> dict[str, Any]:
    """Return a load as the remote stress in each mode that arises, given its name in shear."""
    results = {design.loading.named(shear_name): rounded(load)}
    if len(design.modes) > 1:
        tension_per_load, _ = load_direction(findings.load_case)
        results[Loading.TENSION.named(shear_name)] = rounded(load * tension_per_load)
    return results


def _rough_length(length: float) -> str:
    """Return a length in mm to three digits. It is put in m if it rounds to 1000 mm or more."""
    if length < 999.5:
        return f"{length:.3g} mm"
    return f"{length / 1000:.3g} m"


def _lefm_in_words(k_fields: KFields | None, is_thick: bool) -> str:
    """Say whether linear elastic fracture mechanics holds, and why."""
    if k_fields is None:
        return "does not apply: there is no crack"
    tip_length = _rough_length(k_fields.tip_needs)
    remote_length = _rough_length(k_fields.remote_needs)
    sizes = "a and W - a" if is_thick else "a, H and W - a"
    if k_fields.remote:
        return f"holds: a remote K field exists, as {sizes} exceed {remote_length}"
    if k_fields.at_tip:
        return (
            "holds at the tip, with the sandwich's K calibration: h, a and W - a exceed "
            f"{tip_length}. There is no remote K field, which needs {sizes} over {remote_length}"
        )
    return (
        f"does not hold: a K field at the tip needs h, a and W - a over {tip_length}, "
        f"and a remote one needs {sizes} over {remote_length}"
    )


def _strength_facts(config: ResolvedConfig, result: Assessment, strength: float) -> Iterator[Fact]:
    """Yield the layer's strength, and the other loads to compare it with."""
    stress = amount(strength, "MPa")
    if config.design.has_both_loads:
        stress += f" of shear with {amount(result.sigma_f_MPa, 'MPa')} of tension"
    model = config.model_name
    if config.edges:
        model += f", {config.edges} edges"
    yield Fact(Headline.STRENGTH, f"{stress} ({model})")

    closed_form = result.tau_f_closed_form_MPa
    if closed_form and result.model != CLOSED:
        comparison = f"{closed_form / strength - 1:+.1%}"
        if not config.design.ratios.is_thick:
            comparison += "; it takes the adherends as infinitely thick"
        yield Fact("closed form", f"{amount(closed_form, 'MPa')} ({comparison})", is_detail=True)
    yield Fact("ligament collapse", amount(result.net_section_MPa, "MPa"), is_detail=True)
    if result.substrate_yield_load_MPa:
        estimate = f"{amount(result.substrate_yield_load_MPa, 'MPa')} (a beam estimate)"
        yield Fact("adherend yield", estimate, is_detail=True)


def _substrate_warnings(design: JointDesign, findings: Findings) -> Iterator[Remark]:
    thickness = design.dimensions.substrate_thickness
    if not thickness and findings.crack_size:
        margins = findings.margins
        assumption = None
        if margins and margins.carries_load and value_or_none(margins.least_thickness):
            assumption = (
                "where no substrate_thickness is given, a joint holds only with its "
                "critical_substrate_thickness_mm"
            )
        yield Remark(
            "thick-substrates",
            "no substrate_thickness is given, so the adherends are infinitely thick; thinner "
            "ones are weaker",
            assumption,
        )

    capacity = findings.capacity
    if not capacity:
        return
    if capacity.failure_mode is FailureMode.SUBSTRATES:
        yield Remark(
            "substrates-yield",
            f"by beam theory the adherends yield at {capacity.failure_load:.4g} MPa, and the "
            "margins are based on that stress",
        )
    if thickness and design.toughness and findings.crack_size and design.loading is Loading.TENSION:
        # This is right to within about a quarter, both for a beam and for a half-plane.
        opening = design.toughness / capacity.bond_failure_load
        if opening > thickness / 2:
            yield Remark(
                "wide-opening",
                f"at failure the crack is open by about {_rough_length(opening)}, which is close "
                "to the adherend thickness. Membrane stretching of the adherends is not "
                "modelled, so the strength is conservative",
            )


def _edge_warnings(a_over_W: float, critical_a_over_W: float) -> Iterator[Remark]:
    if a_over_W > EDGES_MATTER:
        reason = f"a/W is {a_over_W:.2f}"
    elif critical_a_over_W > EDGES_MATTER:
        reason = f"the critical crack has a/W = {critical_a_over_W:.2f}"
    else:
        return
    yield Remark(
        "edges-matter",
        f"{reason}, so edge conditions matter: a plate with free edges can be weaker than this "
        "(7% at a/W = 0.5 with E1/E2 = 10); check it with --model fe-strip-yield",
    )


def _model_warnings(case: JointCase, findings: Findings) -> Iterator[Remark]:
    """Yield the first warning that applies to the model, or to the closed form beside it."""
    capacity = findings.capacity
    if capacity and capacity.status == regimes.ABOVE_NET_SECTION:
        yield Remark(
            "unsafe-closed-form",
            "the closed form is unsafe here: the ligament collapses at "
            f"{findings.collapse_load:.4g} MPa, and the margins are based on that stress",
        )
    elif capacity and capacity.status == regimes.SECOND_ZONE:
        yield Remark(
            "second-zone",
            "the adhesive yields in a second zone ahead of the first, which the full-field model "
            f"omits. The margins use {capacity.failure_load:.4g} MPa, and the required toughness "
            "may be too low. --model fe-strip-yield solves both zones",
        )
    elif case.model.caveat:
        yield Remark("model-caveat", case.model.caveat)
    elif capacity:
        closed_form = value_or_none(capacity.closed_form)
        if closed_form and closed_form > UNSAFE_CLOSED_FORM * capacity.bond_failure_load:
            excess = closed_form / capacity.bond_failure_load - 1
            yield Remark(
                "unsafe-closed-form",
                f"the paper's closed form is {excess:.0%} too high here, which is unsafe",
            )


def _thickness_notes(margins: Margins) -> Iterator[Remark]:
    thickness = margins.least_thickness
    if isinstance(thickness, Absent):
        if reason := NO_THICKNESS_REASONS.get(thickness):
            yield Remark("no-critical-thickness", f"no critical adherend thickness: {reason}")
    elif not margins.thickness_is_critical:
        yield Remark(
            "thickness-below-range",
            f"the joint may hold with adherends thinner than {thickness:.4g} mm, the least that "
            "the model covers",
        )


def _test_notes(inference: ToughnessEstimate) -> Iterator[Remark]:
    if inference.toughness is Absent.NO_CRACK:
        yield Remark(
            "test-without-crack",
            "no inferred toughness: a test without a crack says nothing about it",
        )
    elif inference.toughness is Absent.BETWEEN_EQUATIONS:
        yield Remark(
            "test-between-equations",
            "no inferred toughness: this stress falls in the closed form's jump between short "
            "and long cracks; use --model full-field",
        )
    elif inference.bounded_by:
        cause = "collapse of the ligament"
        if inference.bounded_by is FailureMode.STRENGTH:
            cause = "strength"
        yield Remark(
            "toughness-is-bound",
            f"the test was controlled by {cause}, so it gives only a lower bound on toughness",
        )
