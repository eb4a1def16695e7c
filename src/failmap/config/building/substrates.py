"""Whether a substrate's properties make one material, which is isotropic or a laminate."""

from collections.abc import Iterator
from typing import NamedTuple

from failmap.config.definition import schema
from failmap.config.definition.keys import SECOND_SUBSTRATE, SUBSTRATE
from failmap.errors import InputError
from failmap.joint.design import JointDesign
from failmap.joint.material import HARDENING_NAMES, TOUGHNESSES, YIELDS, Material
from failmap.remarks import Remark, doubtful_input
from failmap.specimens.laws.elasticity import Laminate, Ply

#: The properties that a ply needs, and all those that only a ply can have.
PLY_CONSTANTS = ("E1", "E2", "G12", "nu12")
_PLY_PROPERTIES = (*PLY_CONSTANTS, "nu23", "layup", "transverse_expansion")
WOVEN = 0.5  # E2 over E1, above which a ply with little shear stiffness is probably a fabric
THINNEST_PLY = 0.04  # mm; only spread-tow plies are thinner
THICKEST_PLY = 1.0  # mm, of a heavy stitched fabric


class Stack(NamedTuple):
    """A laminated substrate's plies, and the thickness in mm that they share equally."""

    #: "substrate" or "second substrate".
    adherend: str
    #: The config's section for that adherend.
    section: str
    thickness_key: str
    thickness: float
    ply_count: int


def check(name: str, section: schema.Substrate, material: Material) -> None:
    """Refuse a mixture of isotropic and ply properties, and a material that could not exist."""
    constants = ", ".join(PLY_CONSTANTS)
    stated = [word for word, value in section if value is not None]
    ply_words = [word for word in stated if word in _PLY_PROPERTIES]
    isotropic_words = [word for word in stated if word in ("E", "nu")]
    if material.E and ply_words:
        raise InputError.invalid(
            f"{name}.{ply_words[0]}",
            f"is for a ply, but this adherend has an E. A ply has {constants}",
        )
    if material.is_ply and isotropic_words:
        raise InputError.invalid(
            f"{name}.{isotropic_words[0]}",
            f"is given, but this adherend is a ply, which has {constants}",
        )
    if material.is_ply and material.may_yield:
        raise InputError.invalid(f"{name}.may_yield", "is for a metal, but this adherend is a ply")
    if material.ultimate_stress and material.ultimate_stress < (material.yield_stress or 0):
        raise InputError.invalid(
            f"{name}.ultimate_stress",
            f"is below its yield_stress, which is {material.yield_stress:.4g} MPa",
        )
    law = material.law
    if isinstance(law, Laminate) and not law.ply.is_stable:
        raise _unstable_ply(name, section, material, law.ply)


def _unstable_ply(name: str, section: schema.Substrate, material: Material, ply: Ply) -> InputError:
    """Return the error of a ply whose stiffness is not positive definite, at its likeliest key."""
    if ply.E2 > ply.E1:
        word = "E1" if section.E1 else "E2"
        reason = (
            f"E1 is {ply.E1:.4g} MPa, and E2 is {ply.E2:.4g} MPa. "
            "E1 is the modulus along the fibres, and must be the greater"
        )
    else:
        word = "nu23"
        if material.nu23 is None or (section.nu12 and section.nu23 is None):
            word = "nu12"
        limit = 1 - 2 * ply.nu12**2 * ply.E2 / ply.E1
        reason = f"nu23 is {ply.nu23:g}, and must be below 1 - 2 nu12² E2/E1, which is {limit:.3g}"
    return InputError.invalid(f"{name}.{word}", f"gives a stiffness that is not positive: {reason}")


def is_laminate(material: Material) -> bool:
    """Say whether a material has any of a ply's properties, even if it lacks others."""
    return any(getattr(material, word) != getattr(Material, word) for word in _PLY_PROPERTIES)


def missing(material: Material) -> Iterator[str]:
    """Yield the keys, within its section, that a substrate still needs."""
    if is_laminate(material):
        yield from (word for word in PLY_CONSTANTS if getattr(material, word) is None)
    if material.may_yield:
        if not material.yield_stress:
            yield "yield_stress"
        if material.ultimate_stress and not material.elongation:
            yield "elongation"
        if material.elongation and not material.ultimate_stress:
            yield "ultimate_stress"
    if material.interlaminar:
        for mode_words in zip(YIELDS, TOUGHNESSES, strict=True):
            for word in mode_words:
                if not getattr(material.interlaminar, word):
                    yield f"interlaminar.{word}"


def warnings(name: str, material: Material) -> Iterator[str]:
    """Warn of hardening that has no effect, and of a ply whose moduli look mistaken."""
    hardening_words = [word for word in HARDENING_NAMES if getattr(material, word)]
    if hardening_words and not material.may_yield:
        yield f"{name}.{hardening_words[0]} has no effect unless its may_yield is true"
    law = material.law
    if not isinstance(law, Laminate):
        return
    ply = law.ply
    if ply.E2 > 1.01 * ply.E1:
        yield f"{name}.E2 is above its E1, which is the modulus along the fibres"
    elif ply.E2 > WOVEN * ply.E1 and ply.G12 < 0.2 * ply.E2:
        yield (
            f"{name} looks like a woven ply, but is taken to be as stiff through its thickness as "
            "its E2; give a fabric as unidirectional plies at 0 and 90 degrees"
        )


def stacks(design: JointDesign) -> list[Stack]:
    """List the substrates that have several plies, without a second that is stacked as the first.

    A layup of one ply stands for a unidirectional laminate of any thickness, so it has no ply
    thickness.
    """
    key = "geometry.substrate_thickness"
    thickness = design.dimensions.substrate_thickness
    if not thickness:
        return []
    first = Stack("adherend", SUBSTRATE, key, thickness, len(design.substrate.layup))
    if design.dimensions.second_substrate_thickness:
        key = "geometry.second_substrate_thickness"
        thickness = design.dimensions.second_substrate_thickness
    ply_count = len(design.second_substrate.layup)
    distinct = [first]
    if thickness != first.thickness or ply_count != first.ply_count:
        distinct.append(Stack("second adherend", SECOND_SUBSTRATE, key, thickness, ply_count))
    return [stack for stack in distinct if stack.ply_count > 1]


def implausible_plies(design: JointDesign) -> Iterator[Remark]:
    """Warn of each laminate whose thickness does not suit its number of plies."""
    for stack in stacks(design):
        ply_thickness = stack.thickness / stack.ply_count
        if ply_thickness < THINNEST_PLY * (1 - 1e-9):
            digits = 2
            advice = "Give the thickness of the whole laminate, not of one ply, and check the layup"
        elif ply_thickness > THICKEST_PLY * (1 + 1e-9):
            digits = 3
            advice = (
                "Check the thickness, and that the layup has every ply, with its repeats and its s"
            )
        else:
            continue
        yield doubtful_input(
            f"each ply of the {stack.adherend} is {ply_thickness:.{digits}g} mm thick, "
            f"which is implausible (usually {THINNEST_PLY:g} to {THICKEST_PLY:g} mm): "
            f"its {stack.ply_count} plies share a {stack.thickness_key} "
            f"of {stack.thickness:.4g} mm. {advice}",
            f"plies of the {stack.adherend}",
        )


def plies_in_words(count: int, thickness: float) -> str:
    """Describe a laminate whose whole thickness is given in mm, as in "8 plies of 0.25 mm"."""
    return f"{count} plies of {thickness / count:.3g} mm"
