"""Whether what is given of a substrate makes one material: an isotropic one, or a laminate."""

from collections.abc import Iterator
from typing import NamedTuple

from failmap.config import schema
from failmap.errors import InputError
from failmap.joint.design import JointDesign
from failmap.joint.material import HARDENING_NAMES, TOUGHNESSES, YIELDS, Material
from failmap.remarks import Remark, doubtful_input
from failmap.specimens.laws.elasticity import Laminate

PLY = ("E1", "E2", "G12", "nu12")
_OF_A_PLY = (*PLY, "nu23", "layup", "transverse_expansion")
WOVEN = 0.5  # E2 over E1, above which a ply with little shear stiffness is probably a fabric
THINNEST_PLY = 0.04  # mm; only spread-tow plies are thinner
THICKEST_PLY = 1.0  # mm, of a heavy stitched fabric


class Stack(NamedTuple):
    """A laminated substrate's plies, and the thickness in mm that they share equally."""

    #: "substrate" or "second substrate".
    adherend: str
    thickness_key: str
    thickness: float
    ply_count: int

    @property
    def ply_thickness(self) -> float:
        return self.thickness / self.ply_count


def check(name: str, given: schema.Substrate, found: Material) -> None:
    """Refuse a mixture of the two, and a ply that could not exist. A message begins with the key at fault."""
    words = [word for word, value in given if value is not None]
    if found.E and (foreign := [word for word in words if word in _OF_A_PLY]):
        raise InputError.invalid(
            f"{name}.{foreign[0]}",
            f"is for a ply, but this substrate has an E. A ply has {', '.join(PLY)}",
        )
    if found.is_ply and (foreign := [word for word in words if word in ("E", "nu")]):
        raise InputError.invalid(
            f"{name}.{foreign[0]}",
            f"is given, but this substrate is a ply, which has {', '.join(PLY)}",
        )
    if found.is_ply and found.may_yield:
        raise InputError.invalid(f"{name}.may_yield", "is for a metal, but this substrate is a ply")
    if found.ultimate_stress and found.ultimate_stress < (found.yield_stress or 0):
        raise InputError.invalid(
            f"{name}.ultimate_stress",
            f"is below its yield_stress, which is {found.yield_stress:.4g} MPa",
        )
    if isinstance(law := found.law, Laminate) and not law.ply.is_stable:
        if law.ply.E2 > law.ply.E1:
            word = "E1" if given.E1 else "E2"
            raise InputError.invalid(
                f"{name}.{word}",
                f"gives a stiffness that is not positive: E1 is {law.ply.E1:.4g} MPa, "
                f"and E2 is {law.ply.E2:.4g} MPa. E1 is the modulus along the fibres, and must be the greater",
            )
        word = "nu12" if found.nu23 is None or (given.nu12 and given.nu23 is None) else "nu23"
        most = 1 - 2 * law.ply.nu12**2 * law.ply.E2 / law.ply.E1
        raise InputError.invalid(
            f"{name}.{word}",
            f"gives a stiffness that is not positive: nu23 is {law.ply.nu23:g}, and must be below "
            f"1 - 2 nu12² E2/E1, which is {most:.3g}",
        )


def is_laminate(material: Material) -> bool:
    """Whether it has any of a ply's properties."""
    return any(vars(material)[word] != vars(Material())[word] for word in _OF_A_PLY)


def missing(material: Material) -> Iterator[str]:
    """The words that it still needs."""
    if is_laminate(material):
        yield from (word for word in PLY if vars(material)[word] is None)
    if material.may_yield and not material.yield_stress:
        yield "yield_stress"
    if bool(material.ultimate_stress) != bool(material.elongation) and material.may_yield:
        yield "elongation" if material.ultimate_stress else "ultimate_stress"
    if own := material.interlaminar:
        yield from (
            f"interlaminar.{word}"
            for pair in zip(YIELDS, TOUGHNESSES, strict=True)
            for word in pair
            if not vars(own)[word]
        )


def doubts(name: str, material: Material) -> Iterator[str]:
    if not material.may_yield and (
        idle := [word for word in HARDENING_NAMES if vars(material)[word]]
    ):
        yield f"{name}.{idle[0]} has no effect unless its may_yield is true"
    if not isinstance(law := material.law, Laminate):
        return
    if law.ply.E2 > 1.01 * law.ply.E1:
        yield f"{name}.E2 is above its E1, which is the modulus along the fibres"
    elif law.ply.E2 > WOVEN * law.ply.E1 and law.ply.G12 < 0.2 * law.ply.E2:
        yield (
            f"{name} looks like a woven ply, but is taken to be as stiff through its thickness as its E2; "
            "give a fabric as unidirectional plies at 0 and 90 degrees"
        )


def stacks(design: JointDesign) -> list[Stack]:
    """The substrates that have several plies. A second whose plies are as many and as thick is left out.

    A layup of one ply stands for a unidirectional laminate of any thickness, so it has no ply thickness.
    """
    if not design.dimensions.substrate_thickness:
        return []
    first = Stack(
        "substrate",
        "geometry.substrate_thickness",
        design.dimensions.substrate_thickness,
        len(design.substrate.layup),
    )
    second = first._replace(
        adherend="second substrate", ply_count=len(design.second_substrate.layup)
    )
    if thickness := design.dimensions.second_substrate_thickness:
        second = second._replace(
            thickness_key="geometry.second_substrate_thickness", thickness=thickness
        )
    are_alike = (second.thickness, second.ply_count) == (first.thickness, first.ply_count)
    distinct = [first] if are_alike else [first, second]
    return [stack for stack in distinct if stack.ply_count > 1]


def implausible_plies(design: JointDesign) -> Iterator[Remark]:
    """A warning for each laminate whose thickness does not suit its number of plies."""
    for stack in stacks(design):
        if stack.ply_thickness < THINNEST_PLY * (1 - 1e-9):
            advice = "Give the thickness of the whole laminate, not of one ply, and check the layup"
        elif stack.ply_thickness > THICKEST_PLY * (1 + 1e-9):
            advice = (
                "Check the thickness, and that the layup has every ply, with its repeats and its s"
            )
        else:
            continue
        digits = 3 if stack.ply_thickness > THICKEST_PLY else 2
        yield doubtful_input(
            f"each ply of the {stack.adherend} is {stack.ply_thickness:.{digits}g} mm thick, which is implausible "
            f"(usually {THINNEST_PLY:g} to {THICKEST_PLY:g} mm): its {stack.ply_count} plies share a "
            f"{stack.thickness_key} of {stack.thickness:.4g} mm. {advice}",
            f"plies of the {stack.adherend}",
        )


def plies_in_words(count: int, thickness: float) -> str:
    return f"{count} plies of {thickness / count:.3g} mm"
