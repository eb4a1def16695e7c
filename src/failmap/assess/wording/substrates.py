"""What a report says of the substrates: their properties, their plies and their yield."""

from collections.abc import Iterable, Iterator

from failmap.assess.findings import Findings
from failmap.assess.wording.layer import criterion_in_words
from failmap.config.building.substrates import plies_in_words, stacks
from failmap.config.values import layup
from failmap.joint.capacity import Capacity, FailureMode
from failmap.joint.design import JointDesign
from failmap.joint.material import DEFAULT_NU23, Material
from failmap.remarks import Remark
from failmap.render.blocks import Fact
from failmap.specimens.laws.elasticity import Laminate

#: A slope above this, in radians, is too large for a model of small rotations.
LARGE_ROTATION = 0.2


def in_words(material: Material, thickness: float | None) -> str:
    """Describe a substrate. Its thickness is in mm, or None if it is infinite."""
    phrases = [f"{thickness:.4g} mm thick" if thickness else "infinitely thick"]
    law = material.law
    if isinstance(law, Laminate):
        phrases.append(f"{layup.shortest(law.angles)} from the bonded face")
        if thickness and len(law.angles) > 1:
            phrases.append(plies_in_words(len(law.angles), thickness))
        ply = law.ply
        for name, modulus in {"E1": ply.E1, "E2": ply.E2, "G12": ply.G12}.items():
            phrases.append(f"{name} = {modulus / 1e3:.4g} GPa")
        phrases.append(f"nu12 = {ply.nu12:g}, nu23 = {ply.nu23:g}")
    else:
        phrases.append(f"E = {law.E / 1e3:.4g} GPa, nu = {material.nu:g}")

    if material.yield_stress:
        phrases.append(f"yield {material.yield_stress:.4g} MPa")
    if metal := material.metal:
        hardening = "no hardening"
        if metal.hardening:
            hardening = f"a hardening of {metal.hardening:.4g} MPa"
        phrases.append(f"elastic-plastic with {hardening}")
    return ", ".join(phrases)


# Laminates


def interlaminar_facts(material: Material) -> Iterator[Fact]:
    """Yield the strengths and the toughnesses between a laminate's plies, if they are given."""
    if interface := material.interlaminar:
        yield Fact(
            "interlaminar",
            f"shear {interface.shear_yield:.4g} MPa and {interface.toughness:.4g} N/mm, "
            f"tension {interface.tensile_yield:.4g} MPa and "
            f"{interface.opening_toughness:.4g} N/mm, {criterion_in_words(interface)}",
            is_detail=True,
        )


def ply_notes(designs: Iterable[JointDesign]) -> Iterator[str]:
    """State each distinct ply thickness of the designs, for a report that does not list them."""
    for stack in dict.fromkeys(stack for design in designs for stack in stacks(design)):
        plies = plies_in_words(stack.ply_count, stack.thickness)
        yield f"the {stack.adherend} is {stack.thickness:.4g} mm thick, with {plies}"


def has_unchecked_laminate(design: JointDesign) -> bool:
    """Say whether a substrate is a laminate whose delamination is not estimated."""
    return any(material.is_ply and not material.interlaminar for material in design.substrates)


def laminate_warnings(design: JointDesign) -> Iterator[Remark]:
    """Warn of what the model assumes about laminates, or leaves out."""
    if has_unchecked_laminate(design):
        yield Remark(
            "delamination-unchecked",
            "a composite often delaminates in its first ply before the adhesive fails, and this "
            "is not checked; give the adherend's interlaminar properties to estimate it",
        )
    if design.delamination_designs():
        yield Remark(
            "delamination-estimate",
            "delamination is an estimate, made by moving the crack to the laminate's bonded face "
            "and using the interlaminar properties. Transverse ply cracking, deeper planes "
            "and ply drops are not checked",
        )
    if any(material.is_ply and material.nu23 is None for material in design.substrates):
        yield Remark(
            "default-nu23", f"no nu23 is given for a ply, so it is taken as {DEFAULT_NU23:g}"
        )

    coupled_layups = []
    for material in design.substrates:
        law = material.law
        if isinstance(law, Laminate) and not (law.is_balanced and law.is_symmetric):
            coupled_layups.append(layup.shortest(law.angles))
    for notation in dict.fromkeys(coupled_layups):
        yield Remark(
            "coupled-layup",
            f"the layup {notation} is not balanced and symmetric, so it twists or warps, which a "
            "2D section cannot represent; the capacity is only a guide",
        )


# A specimen's substrates under load


def taken_as_elastic(design: JointDesign) -> list[int]:
    """Return the index of each substrate that is not a laminate, and has no yield stress."""
    return [
        i
        for i, material in enumerate(design.substrates)
        if not (material.yield_stress or material.is_ply)
    ]


def verdict_conditions(design: JointDesign) -> str:
    """Return what a specimen's verdict assumes of substrates whose strength is not given."""
    conditions = []
    if taken_as_elastic(design):
        conditions.append("if its adherends stay elastic")
    if has_unchecked_laminate(design):
        conditions.append("if its adherends do not delaminate")
    return ", and ".join(conditions)


def could_follow_yield(design: JointDesign) -> bool:
    """Say whether a substrate's first yield counts as failure only because may_yield is not set."""
    return bool(design.specimen) and any(
        material.yield_stress and not (material.may_yield or material.is_ply)
        for material in design.substrates
    )


def plastic_strain(findings: Findings) -> float | None:
    """Return the greatest plastic strain in the substrates as the bond fails, if they yield."""
    failure = findings.bond_failure
    if failure and failure.plastic:
        return float(failure.plastic.strain.max())
    return None


def elasticity_warnings(design: JointDesign, findings: Findings) -> Iterator[Remark]:
    """Warn of substrates that are only assumed to stay elastic, and of large rotations."""
    failure = findings.bond_failure
    if unchecked := taken_as_elastic(design):
        text = ""  # without a solve, there is only the assumption to state
        if failure:
            subject_and_verb = "an adherend reaches"
            if len(unchecked) > 1:
                subject_and_verb = "the adherends reach"
            stress = max(failure.substrate_stresses[i] for i in unchecked)
            text = (
                f"{subject_and_verb} {stress:.0f} MPa when the bond fails. No yield_stress is "
                "given, so that stress is assumed to be elastic"
            )
        yield Remark(
            "elastic-substrates",
            text,
            "where no yield_stress is given, the adherends are taken to stay elastic up to "
            "substrate_stress_MPa",
        )
    if failure and failure.rotation > LARGE_ROTATION:
        yield Remark(
            "large-turn",
            f"the adherends rotate by {failure.rotation:.2f} radians when the bond fails. Large "
            "rotations are not modelled, so the capacity is only a guide",
        )


def tearing_warnings(design: JointDesign, findings: Findings) -> Iterator[Remark]:
    """Warn if the plastic strain exceeds the least elongation given, or 100% if none is given."""
    strain = plastic_strain(findings)
    elongations = [
        material.elongation
        for material in design.substrates
        if material.may_yield and material.elongation
    ]
    if strain and strain > min(elongations, default=1):
        yield Remark(
            "past-elongation",
            f"the plastic strain reaches {strain:.1%}, which exceeds the adherend's elongation, "
            "so the adherend may tear first",
        )


def yield_notes(design: JointDesign, capacity: Capacity) -> Iterator[Remark]:
    """Say how the yield of the substrates bears on the capacity."""
    mode = capacity.failure_mode
    if mode is FailureMode.SUBSTRATES:
        if could_follow_yield(design) and not capacity.substrates_yield_in_shear:
            yield Remark(
                "may-yield",
                "first yield is taken as failure. A ductile metal often carries much more; to "
                "model its plasticity, set its may_yield to true",
            )
        return
    metals = design.metals.values()
    if mode is FailureMode.SUBSTRATES_COLLAPSE and any(metal.hardening for metal in metals):
        yield Remark(
            "section-yields",
            "the capacity is limited to the load at which a whole section reaches its "
            "yield_stress; a metal that hardens may carry more",
        )
    if metals and capacity.first_yield_load is None:
        yield Remark("no-yield", "the adherends may yield, but the joint fails before they do")
