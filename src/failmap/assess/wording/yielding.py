"""What is said of substrates that may yield, and of the layer's cohesive law."""

from collections.abc import Iterator

from failmap.assess.findings import Findings
from failmap.joint.capacity import Capacity, FailureMode
from failmap.joint.design import JointDesign
from failmap.joint.material import Material
from failmap.remarks import Remark
from failmap.render.blocks import Fact
from failmap.render.text import amount


def law_fact(layer: Material) -> Fact:
    share = f"; {layer.softening:.0%} of the toughness is spent while the strength falls"
    return Fact("cohesive law", layer.law_name + share * (0 < layer.softening < 1), is_detail=True)


def flow(material: Material) -> str:
    """It follows a substrate's yield stress."""
    if not (metal := material.metal):
        return ""
    hardening = f"a hardening of {metal.hardening:.4g} MPa" if metal.hardening else "no hardening"
    return f", followed past yield with {hardening}"


def first_yield(capacity: Capacity) -> float | None:
    return (
        capacity.substrate_yield_load
        if capacity.first_yield_load is None
        else capacity.first_yield_load
    )


def plastic_strain(capacity: Capacity) -> float | None:
    """The greatest, as the bond fails."""
    plastic = capacity.bond_failure.plastic if capacity.bond_failure else None
    return float(plastic.strain.max()) if plastic else None


def could_be_followed(design: JointDesign) -> bool:
    """Whether may_yield would change what a substrate's first yield means."""
    return bool(design.specimen) and any(
        each.yield_stress and not (each.may_yield or each.is_ply) for each in design.substrates
    )


def taken_as_elastic(design: JointDesign) -> list[int]:
    """Which of the substrates could yield, but have no yield stress."""
    return [i for i, each in enumerate(design.substrates) if not (each.yield_stress or each.is_ply)]


def facts(capacity: Capacity) -> Iterator[Fact]:
    if capacity.first_yield_load is not None:
        yield Fact("first yield at", amount(capacity.first_yield_load, "N"), is_detail=True)
        strain = plastic_strain(capacity) or 0.0
        most = f"{strain:.2%} at most" if strain >= 1e-4 else "below 0.01%"
        yield Fact("plastic strain", f"{most}, as the joint fails", is_detail=True)


def warnings(design: JointDesign, found: Findings) -> Iterator[Remark]:
    strain = plastic_strain(found.capacity) if found.capacity else None
    elongations = [
        each.elongation for each in design.substrates if each.may_yield and each.elongation
    ]
    if strain and strain > min(elongations, default=1):
        text = f"the plastic strain reaches {strain:.1%}, which is past a substrate's elongation; it may tear first"
        yield Remark("past-elongation", text)


def notes(design: JointDesign, found: Findings) -> Iterator[Remark]:
    capacity = found.capacity
    if not capacity:
        return
    if (
        capacity.failure_mode is FailureMode.SUBSTRATES
        and could_be_followed(design)
        and not capacity.substrates_yield_in_shear
    ):
        yield Remark(
            "may-yield",
            "first yield is taken as failure. A ductile metal often carries much more; to follow it past yield, set "
            "its may_yield to true",
        )
    if capacity.failure_mode is FailureMode.SUBSTRATES_COLLAPSE and any(
        each.hardening for each in design.metals.values()
    ):
        text = "the capacity stops where a whole section reaches its yield_stress; a metal that hardens may carry more"
        yield Remark("section-yields", text)
    if (
        design.metals
        and capacity.first_yield_load is None
        and capacity.failure_mode is not FailureMode.SUBSTRATES
    ):
        yield Remark("no-yield", "the substrates may yield, but the joint fails before they do")
