"""The results, the report and the remarks of a specimen: a lap, a patch or a test beam.

All that is particular to one specimen comes from its description, so a new one needs no code here.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from failmap.assess.findings import Findings, Margins
from failmap.assess.result import Assessment, JointType
from failmap.assess.wording import layer, presenter, substrates, temperature, width
from failmap.config.materials import SOURCE_LAW
from failmap.config.resolving.joint_cases import JointCase
from failmap.config.resolving.resolved import ResolvedConfig
from failmap.joint.capacity import Absent, Capacity, FailureMode, value_or_none
from failmap.joint.design import JointDesign
from failmap.loading import Loading
from failmap.remarks import Remark
from failmap.render.blocks import Fact, Headline
from failmap.render.failure_modes import CRACK_GROWTH, MODE_STYLES, Cause, governs_column
from failmap.render.text import amount, force, rounded

TOUGHNESS_SYMBOLS = {Loading.SHEAR: "G_IIc", Loading.TENSION: "G_Ic"}
#: The layer is elastic where its stress is below this fraction of the yield criterion.
ELASTIC_LIMIT = 0.999


class SpecimenPresenter(presenter.JointPresenter):
    """Presents any specimen. Its loads are forces, in N."""

    joint_types = JointType.SPECIMEN
    limits = (
        "The model is a 2D section along the bond. The adhesive is elastic, except on one "
        "cohesive plane where it yields and cracks.",
        "Spew fillets, loss of adhesion, creep, fatigue and moisture are not modelled. The "
        "capacity is the greatest load up to the start of crack growth.",
        layer.THICKNESS_LIMIT,
    )
    adhesive_name = "bond"
    short_crack_reason = "the joint fails with every crack within the overlap, down to {shortest}"

    def results(self, case: JointCase, findings: Findings) -> dict[str, Any]:
        design = case.design
        load_case = findings.load_case
        results = {
            "collapse_N": rounded(findings.collapse_load),
            "critical_crack_length_mm": rounded(findings.critical_crack),
            "crack_length_mm": rounded(findings.crack_size),
            "cohesive_law": design.layer.law_name,
            "temperature_change_K": rounded(load_case.delta_T),
            "critical_temperature_change_K": rounded(findings.critical_delta_T),
            "force_N": rounded(load_case.force),
            "failure_force_N": rounded(design.tested_load(load_case)),
        }
        if section := width.section_of(design, findings):
            results["section"] = section.value
        if inference := findings.inference:
            results["inferred_other_toughness_N_per_mm"] = rounded(inference.other_toughness)

        capacity = findings.capacity
        if not capacity:
            return results
        failure = capacity.bond_failure
        assert failure and design.specimen
        if capacity.failure_mode is not FailureMode.SUBSTRATES_COLLAPSE:  # the bond was not reached
            results["bond_capacity_N"] = rounded(capacity.bond_failure_load)
        if failure.shear_share is not None:  # a crack grows
            results["failing_end"] = "both ends"
            if failure.end is not None:
                results["failing_end"] = design.specimen.ends[failure.end]
        first_yield_load = capacity.first_yield_load
        if first_yield_load is None:
            first_yield_load = capacity.substrate_yield_load
        return results | {
            "capacity_N": rounded(capacity.failure_load),
            "governs": governs_column(capacity.failure_mode, is_specimen=True),
            "substrate_stress_MPa": rounded(max(failure.substrate_stresses)),
            "travel_mm": rounded(capacity.displacement),
            "first_yield_N": rounded(first_yield_load),
            "plastic_strain": rounded(substrates.plastic_strain(findings)),
            "delamination_N": rounded(capacity.delamination_load),
        }

    def percentile_results(
        self, design: JointDesign, findings: Findings, fifth_percentile: float
    ) -> dict[str, Any]:
        return {"capacity_5pct_N": rounded(fifth_percentile)}

    def load_in_words(self, findings: Findings) -> str:
        return force(findings.load or 0.0)

    def condition(self, design: JointDesign, margins: Margins | None) -> str:
        """If the substrates' strength is not given, the verdict rests on their not failing."""
        conditions = substrates.verdict_conditions(design)
        return f", {conditions}" if conditions else ""

    def input_facts(
        self, config: ResolvedConfig, findings: Findings, result: Assessment
    ) -> Iterator[Fact]:
        design = config.design
        sizes = design.specimen_dimensions
        specimen = design.specimen
        assert specimen
        lengths = ", ".join(
            f"{name} {length:.6g} mm" for name, length in specimen.stated_lengths(sizes).items()
        )
        yield Fact("Specimen", f"{specimen.title}: {lengths}")

        first, second = design.substrates
        first_text = substrates.in_words(first, sizes["substrate_thickness"])
        second_text = substrates.in_words(second, sizes["second_substrate_thickness"])
        if first_text == second_text and first.interlaminar == second.interlaminar:
            yield Fact("Adherends", first_text)
        else:
            first_name, second_name = specimen.adherend_names
            yield Fact(first_name.capitalize(), first_text)
            yield from substrates.interlaminar_facts(first)
            yield Fact(second_name.capitalize(), second_text)
        yield from substrates.interlaminar_facts(second)
        yield layer.description(design, findings)
        yield layer.cohesive_law_fact(design.layer)

        crack = f"{findings.crack_size:.6g} mm long, {specimen.crack_in_words}"
        if not findings.crack_size:
            crack = "none"
        elif design.assumes_crack(findings.load_case):
            crack += ", outside the overlap (assumed)"
        elif specimen.assumed_cracks:
            bonded_length = sizes["overlap"] - specimen.assumed_cracks * findings.crack_size
            crack += f", which leaves {bonded_length:.6g} mm bonded"
        yield Fact("Crack", crack)
        if design.ratios.c_over_h != 0.5:
            height = (
                f"{design.ratios.c_over_h:g} of the bondline thickness above the second adherend"
            )
            yield Fact("crack plane", height, is_detail=True)
        yield from temperature.input_facts(design, findings.load_case)
        yield width.section_fact(design, findings)

    def capacity_facts(
        self, config: ResolvedConfig, findings: Findings, result: Assessment
    ) -> Iterator[Fact]:
        capacity = findings.capacity
        if not capacity:
            return
        yield Fact(Headline.CAPACITY, amount(result.capacity_N, "N"))
        for label, text in _capacity_details(capacity, findings, result):
            yield Fact(label, text, is_detail=True)

        cause = _cause(config.design, capacity, findings.collapse_load)
        yield Fact(Headline.FAILURE_MODE, cause.name, explanation=cause.explanation)
        if capacity.substrates_yield_in_shear:
            text = "the mean shear stress on the bond reaches the adherend's yield_stress over √3"
            yield Fact("in shear", text, is_detail=True)
        if end := result.failing_end:
            end = end.replace("substrate", "adherend")  # the result keeps the keys' own word
            if not end.startswith("where"):  # a specimen names an end by a noun or by a clause
                end = f"at {end}"
            yield Fact(
                "Crack growth",
                f"{end}, with {result.shear_share:.0%} of the energy release rate in mode II",
            )
        if capacity.first_yield_load is None:
            yield _adherend_stress_fact(config.design, capacity)
        if result.capacity_N:
            yield Fact(
                "Displacement",
                f"{amount(result.travel_mm, 'mm')} at failure (specimen only, without machine "
                "compliance)",
            )
        yield from temperature.critical_change_facts(findings)
        if result.regime:
            place = f"a/h = {result.a_over_h:.4g}, ls/h = {result.ls_over_h:.4g}"
            control = presenter.control_in_words(capacity, findings.collapse_load)
            yield Fact("Regime", f"{result.regime} on the failure map ({place}); {control}")
        yield presenter.advice_fact(capacity, findings.collapse_load)

    def critical_size_facts(self, result: Assessment) -> Iterator[Fact]:
        yield Fact("Critical crack", amount(result.critical_crack_length_mm, "mm"))

    def toughness_in_words(
        self, design: JointDesign, chief: float | None, other: float | None
    ) -> str:
        phrases = [
            f"{TOUGHNESS_SYMBOLS[mode]} = {amount(toughness, 'N/mm')}"
            for toughness, mode in zip((chief, other), design.modes, strict=False)
            if toughness is not None
        ]
        return ", with ".join(phrases) or amount(None)

    def warnings(self, case: JointCase, findings: Findings) -> Iterator[Remark]:
        design = case.design
        if findings.load_case.crack_size is None:
            yield Remark(
                "assumed-crack",
                f"no crack is given, so a crack of {findings.crack_size:.4g} mm, equal to the "
                "bondline thickness, is assumed. It lies outside the overlap and removes no "
                "bond. Give joint.crack_length for a crack within the overlap",
                "where no crack_length is given, a crack equal to the bondline thickness is "
                "assumed, outside the overlap",
            )
        elif not findings.crack_size:
            yield Remark(
                "flawless-end",
                "a flawless end is unsafe to assume, because real cracks start at the corner of "
                "the bondline; give a joint.crack_length above 0",
            )
        yield from default_length_warnings(design)
        yield from layer.property_warnings(case.config, findings)
        if layer.has_published_toughness(case.config) and not design.layer.softening:
            yield Remark(
                "other-law",
                f"the adhesive's published properties are for a {SOURCE_LAW} cohesive law. The "
                "rectangular law used here can overrate a short lap by up to about 15%; to match "
                f"the source, set materials.layer.softening to {SOURCE_LAW}",
            )
        yield from layer.large_strain_warnings(design)
        yield from substrates.elasticity_warnings(design, findings)
        yield from substrates.laminate_warnings(design)
        yield from substrates.tearing_warnings(design, findings)
        yield from temperature.warnings(design, findings.load_case)
        yield from width.thermal_warnings(design, findings.load_case)
        yield from width.material_warnings(design, width.section_of(design, findings))
        yield from _beam_warnings(design, findings)
        yield from _test_warnings(design, findings)

    def notes(self, case: JointCase, findings: Findings) -> Iterator[Remark]:
        design = case.design
        assert design.specimen
        if meaning := design.specimen.failure_in_words:
            yield Remark("meaning-of-failure", meaning)
        yield from layer.incompressibility_notes(design)
        if findings.load_case.failure_stress:
            yield Remark(
                "stress-as-force",
                "failure_stress is taken as the force over the bonded area, "
                f"{design.bonded_area:.6g} mm²",
            )
        if not findings.capacity:
            yield Remark(
                "no-toughness", "no capacity or margins: the adhesive's toughness is not given"
            )
        if findings.critical_crack is Absent.NOT_MODELLED:
            yield Remark(
                "crack-turns-too-far",
                "no critical crack: with a longer crack, the adherends rotate more than the "
                "model allows",
            )
        yield from self.search_notes(case, findings)
        yield from temperature.notes(findings)
        yield from width.notes(design)
        if findings.capacity:
            yield from substrates.yield_notes(design, findings.capacity)
        yield from _toughness_notes(design, findings)


def default_length_warnings(design: JointDesign) -> Iterator[Remark]:
    """Warn of each length of a specimen that is not given, and so takes its default."""
    for name, length in design.default_lengths.items():
        default = f"it is taken as {length:g} mm"
        yield Remark(
            "default-length",
            f"no {name} is given, so {default}",
            f"where no {name} is given, {default}",
            topic=name,
        )


def _capacity_details(
    capacity: Capacity, findings: Findings, result: Assessment
) -> Iterator[tuple[str, str]]:
    """Yield the label and the text of each line that stands under the capacity."""
    has_yielded = capacity.first_yield_load is not None
    if capacity.failure_load < capacity.bond_failure_load:
        state = "intact"
        if capacity.failure_mode is FailureMode.SUBSTRATES and not has_yielded:
            state = "elastic"
        bond_capacity = amount(result.bond_capacity_N, "N")
        yield "bond alone", f"{bond_capacity}, if the adherends stayed {state}"
    if capacity.delamination_load is not None:
        yield "delamination load", f"{amount(capacity.delamination_load, 'N')} (estimate)"
    if has_yielded:
        yield "first yield load", amount(capacity.first_yield_load, "N")
        strain = substrates.plastic_strain(findings) or 0.0
        extent = f"{strain:.2%} at most" if strain >= 1e-4 else "below 0.01%"
        yield "plastic strain", f"{extent}, at failure"
    if result.collapse_N:
        yield "fully plastic load", amount(result.collapse_N, "N")


def _adherend_stress_fact(design: JointDesign, capacity: Capacity) -> Fact:
    """Return each adherend's greatest stress as the bond fails, which may be above the capacity."""
    assert design.specimen and capacity.bond_failure
    first, second = (amount(stress, "MPa") for stress in capacity.bond_failure.substrate_stresses)
    first_name, second_name = design.specimen.adherend_names
    stresses = first
    if first != second:
        stresses = f"{first} in the {first_name} and {second} in the {second_name}"
    if capacity.failure_load < capacity.bond_failure_load:
        return Fact("Adherend stress", f"{stresses}, at the failure load of the bond alone")
    return Fact("Adherend stress", f"{stresses}, at failure")


def _cause(design: JointDesign, capacity: Capacity, collapse_load: float) -> Cause:
    """Return the words for the failure mode, qualified near collapse or if the layer softens."""
    if presenter.is_near_collapse(capacity, collapse_load):
        fraction = capacity.bond_failure_load / collapse_load
        return Cause(CRACK_GROWTH, f"at {fraction:.1%} of the fully plastic load")
    if design.layer.softening and capacity.failure_mode is FailureMode.TOUGHNESS:
        return Cause(CRACK_GROWTH, "as the bond softens, below the fully plastic load")
    cause = MODE_STYLES[capacity.failure_mode].of_specimen
    assert cause
    return cause


def _beam_warnings(design: JointDesign, findings: Findings) -> Iterator[Remark]:
    """Warn of a beam that fails away from its ends, or whose plastic zone reaches a load point."""
    failure = findings.bond_failure
    assert design.specimen
    if failure is None or design.specimen.action.geometric_nonlinearity:  # a lap is not a beam
        return
    if failure.inner_peak is not None:
        yield Remark(
            "inner-peak",
            f"the bond opens most at x = {failure.inner_peak:.3g} mm, and not at an end. The mesh "
            "is coarse there, so the capacity may be 10% in error; check it with fe.refinement: 2",
        )

    peel, shear = failure.stresses
    yield_stresses = design.yield_stresses
    tension = np.maximum(peel, 0)
    yield_index = np.hypot(tension / yield_stresses.tensile, shear / yield_stresses.shear)
    elastic_x = failure.x[yield_index < ELASTIC_LIMIT]
    zone_end = elastic_x[0] if elastic_x.size else failure.x[-1]
    loads = design.specimen_body(1).layout(findings.crack_size).forces
    if any(findings.crack_size < load.place.x[0] < zone_end for load in loads):
        yield Remark(
            "zone-reaches-load",
            "the plastic zone reaches the loading point, which restrains the crack. A shorter "
            "crack or a longer span may be weaker, and the standard formulas for this test do "
            "not apply",
        )


def _test_warnings(design: JointDesign, findings: Findings) -> Iterator[Remark]:
    tested_load = design.tested_load(findings.load_case)
    if not tested_load:
        return
    capacity = findings.capacity
    if capacity and tested_load < presenter.WEAK_TEST * capacity.bond_failure_load:
        yield presenter.weak_test_warning(force(tested_load), "capacity")
    if findings.inference and findings.inference.substrates_yielded:
        text = (
            "the adherends yield under the failure force, so the inferred toughness is not that "
            "of the adhesive alone"
        )
        if substrates.could_follow_yield(design):
            text += "; for a ductile metal, set its may_yield to true"
        yield Remark("substrates-yielded-in-test", text)
    yield from presenter.sensitive_test_warnings(findings, "force")
    if tested_load > presenter.IMPOSSIBLE_TEST * findings.collapse_load:
        yield Remark(
            "test-above-collapse",
            f"the failure force exceeds the {force(findings.collapse_load)} that the whole bond "
            "can carry: the adhesive hardens, or an input is wrong",
        )


def _toughness_notes(design: JointDesign, findings: Findings) -> Iterator[Remark]:
    """Say why a required or an inferred toughness is missing, or how to read it."""
    required = findings.required_toughness
    if required is Absent.YIELDS_UNCRACKED:
        yield Remark(
            "fails-uncracked",
            "no critical crack or required toughness: the load collapses the bond even without a "
            "crack",
        )
    elif required is Absent.COLLAPSES:
        yield Remark(
            "collapses-under-load",
            f"no toughness is enough: the bond collapses at {force(findings.collapse_load)}, at "
            "or below the load",
        )
    elif required is Absent.NO_LOAD:
        yield Remark("no-load-toughness", "no required toughness: the load is zero")
    elif value_or_none(required) and design.toughness and len(design.modes) > 1:
        yield Remark(
            "proportional-toughnesses",
            "the required toughness assumes that G_Ic and G_IIc change in the same ratio",
        )

    if Absent.OTHER_MODE in (required, findings.inferred_toughness):
        yield Remark(
            "other-mode-fails",
            "no toughness follows from that load: the toughness in the other mode already fails "
            "the bond at a lower load",
        )
    if findings.inferred_toughness is Absent.NO_CRACK:
        yield Remark(
            "test-without-crack",
            "no inferred toughness: with no crack, the adhesive does not even yield under the "
            "failure force",
        )
    if findings.inference and findings.inference.bounded_by:
        yield Remark(
            "toughness-is-bound",
            "the test was controlled by collapse of the bond, so it gives only a lower bound on "
            "toughness",
        )
