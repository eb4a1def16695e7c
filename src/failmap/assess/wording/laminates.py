"""What is said of composite substrates."""

from collections.abc import Iterable, Iterator

from failmap.assess.findings import Findings
from failmap.config import layup, substrates
from failmap.config.substrates import plies_in_words
from failmap.joint.design import JointDesign
from failmap.joint.material import DEFAULT_NU23, Material
from failmap.remarks import Remark
from failmap.render.blocks import Fact
from failmap.render.text import amount
from failmap.specimens.laws import Laminate

CONDITION = "if its substrates do not delaminate"


def described(law: Laminate, thickness: float | None = None) -> str:
    """A laminate's layup and its ply's constants; with its `thickness` in mm, also that of each ply."""
    ply = law.ply
    moduli = ", ".join(f"{word} = {vars(ply)[word] / 1e3:.4g} GPa" for word in ("E1", "E2", "G12"))
    stacking = f"{layup.shortest(law.angles)} from the bonded face"
    if thickness and len(law.angles) > 1:
        stacking += f", {plies_in_words(len(law.angles), thickness)}"
    return f"{stacking}, {moduli}, nu12 = {ply.nu12:g}, nu23 = {ply.nu23:g}"


def ply_notes(joints: Iterable[JointDesign]) -> Iterator[str]:
    """A note of each different ply thickness among some joints, for a report that does not list their substrates."""
    for stack in dict.fromkeys(stack for design in joints for stack in substrates.stacks(design)):
        plies = plies_in_words(stack.ply_count, stack.thickness)
        yield f"the {stack.adherend} is {stack.thickness:.4g} mm thick, with {plies}"


def criterion(material: Material) -> str:
    if material.bk_exponent:
        return f"Benzeggagh-Kenane exponent {material.bk_exponent:g}"
    return f"mixed-mode exponent {material.mixed_mode_exponent:g}"


def interlaminar(material: Material) -> Iterator[Fact]:
    if own := material.interlaminar:
        shear = f"shear {own.shear_yield:.4g} MPa and {own.toughness:.4g} N/mm"
        tension = f"tension {own.tensile_yield:.4g} MPa and {own.opening_toughness:.4g} N/mm"
        yield Fact("between its plies", f"{shear}, {tension}, {criterion(own)}", is_detail=True)


def unchecked(design: JointDesign) -> bool:
    """Whether it has a laminate whose delamination is not estimated."""
    return any(each.is_ply and not each.interlaminar for each in design.substrates)


def facts(found: Findings) -> Iterator[Fact]:
    if found.capacity and found.capacity.delamination_load is not None:
        yield Fact(
            "at delamination",
            f"{amount(found.capacity.delamination_load, 'N')}, an estimate",
            is_detail=True,
        )


def warnings(design: JointDesign) -> Iterator[Remark]:
    if unchecked(design):
        yield Remark(
            "delamination-unchecked",
            "a composite often fails inside its first ply before the adhesive does, and that is not checked; give "
            "the substrate's interlaminar properties to estimate it",
        )
    if design.delamination_designs():
        yield Remark(
            "delamination-estimate",
            "delamination is an estimate: it is the same crack on the laminate's bonded face, with the interlaminar "
            "properties. Plies that crack across their fibres, and deeper planes, are not modelled",
        )
    laws = [law for each in design.substrates if isinstance(law := each.law, Laminate)]
    if any(each.is_ply and each.nu23 is None for each in design.substrates):
        yield Remark(
            "default-nu23", f"no nu23 is given for a ply, so it is taken as {DEFAULT_NU23:g}"
        )
    for odd in dict.fromkeys(
        layup.shortest(law.angles) for law in laws if not (law.is_balanced and law.is_symmetric)
    ):
        yield Remark(
            "coupled-layup",
            f"the layup {odd} is not balanced and symmetric, so it twists or curls in ways that a section along the "
            "joint cannot show; the capacity is only a guide",
        )
