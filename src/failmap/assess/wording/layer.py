"""What a report says of the adhesive layer: its properties, and the doubts about them."""

from collections.abc import Iterator
from functools import lru_cache

from failmap.assess.findings import Findings
from failmap.config.definition.keys import layer_unit
from failmap.config.resolving.resolved import ResolvedConfig
from failmap.joint.design import JointDesign
from failmap.joint.material import Material
from failmap.loading import Loading
from failmap.remarks import Remark
from failmap.render.blocks import Fact
from failmap.specimens.body import POISSON

YIELD_LABELS = {Loading.SHEAR: "shear yield", Loading.TENSION: "tensile yield"}
TOUGHNESS_LABELS = {Loading.SHEAR: "G_IIc =", Loading.TENSION: "G_Ic ="}
THICKNESS_LIMIT = (
    "Toughness depends on the bondline thickness. Use a value measured at your own thickness."
)
#: Two layers whose thicknesses differ by this factor may not have the same toughness.
UNLIKE_THICKNESS_RATIO = 1.5
#: A yield strain above this is too large for a model of small strains.
LARGE_STRAIN = 0.2


def as_solved(design: JointDesign, findings: Findings) -> JointDesign:
    """Return the design in which any bounded property has the value that gave the capacity."""
    if findings.capacity:
        return design.with_layer(**findings.capacity.weakest_properties)
    return design


def description(design: JointDesign, findings: Findings) -> Fact:
    """Return the layer's line of a report, with the properties of each mode that arises."""
    layer = as_solved(design, findings).layer
    assert layer.E
    phrases = [
        f"{design.dimensions.thickness:.4g} mm thick, E = {layer.E / 1e3:.4g} GPa, "
        f"nu = {layer.nu:g}"
    ]
    for mode in design.modes:
        phrases.append(f"{YIELD_LABELS[mode]} {layer.yield_in(mode):.4g} MPa")
        if toughness := layer.toughness_in(mode):
            phrases.append(f"{TOUGHNESS_LABELS[mode]} {toughness:.4g} N/mm")
    if len(design.modes) > 1:
        phrases.append(criterion_in_words(layer))
    return Fact("Adhesive", ", ".join(phrases))


def criterion_in_words(material: Material) -> str:
    """Return the name and the exponent of a material's mixed-mode criterion."""
    if material.bk_exponent:
        return f"Benzeggagh-Kenane exponent {material.bk_exponent:g}"
    return f"mixed-mode exponent {material.mixed_mode_exponent:g}"


def cohesive_law_fact(layer: Material) -> Fact:
    """Return the name of the cohesive law, with the softening of a trapezoidal one."""
    text = layer.law_name
    if 0 < layer.softening < 1:
        text += f"; {layer.softening:.0%} of the fracture energy is dissipated during softening"
    return Fact("cohesive law", text, is_detail=True)


def property_warnings(config: ResolvedConfig, findings: Findings) -> Iterator[Remark]:
    """Warn of each property that tests only bounded, and of a toughness from another thickness."""
    for bounded in config.design.bounded_properties:
        unit = layer_unit(bounded.name)
        value = getattr(as_solved(config.design, findings).layer, bounded.name)
        ranges = " and ".join(f"{low:.4g} to {high:.4g}" for low, high in bounded.ranges)
        status = "only a lower bound" if len(bounded.ranges) == 1 else "not fixed by its tests"
        yield Remark(
            "property-is-bound",
            f"the adhesive's {bounded.name} is {status}: the tests allow {ranges} {unit}. The "
            f"reported capacity is the lowest in that range, at {value:.4g} {unit}, so the joint "
            "may be stronger",
        )

    tested_thickness = config.design.layer.tested_thickness
    thickness = config.design.dimensions.thickness
    if tested_thickness and thickness:
        ratio = thickness / tested_thickness
        if not 1 / UNLIKE_THICKNESS_RATIO < ratio < UNLIKE_THICKNESS_RATIO:
            yield Remark(
                "other-layer-thickness",
                f"the adhesive's properties were measured on bondlines {tested_thickness:g} mm "
                "thick, and toughness depends on the bondline thickness",
            )
    if has_published_toughness(config):
        yield Remark(
            "published-toughness",
            "the toughness is a published value, measured at an unconfirmed bondline thickness; "
            "it may differ at yours",
        )


@lru_cache(maxsize=1)  # the joints of one design mostly come one after another
def has_published_toughness(config: ResolvedConfig) -> bool:
    """Say whether a toughness that counts comes from a named adhesive, and not from the config."""
    return any(
        getattr(config.design.layer, name) and f"materials.layer.{name}" not in config.values
        for name in config.design.toughness_names
    )


def large_strain_warnings(design: JointDesign) -> Iterator[Remark]:
    """Warn of a rubbery layer. Any layer reaches its yield strain, if only at the crack's tip."""
    strain = design.yield_strain
    if strain > LARGE_STRAIN:
        yield Remark(
            "large-strain",
            f"the adhesive strains by about {strain:.0%} before it yields, but the model is "
            "linear and assumes small strains. The result is only a guide, so check it against a "
            "test of a similar joint",
            "where the adhesive's yield strain is large, the result of this linear model is only "
            "a guide",
        )


def incompressibility_notes(design: JointDesign) -> Iterator[Remark]:
    """Note that a layer or a substrate that keeps its volume is solved as one that nearly does."""
    if any(material.nu > POISSON.high for material in (design.layer, *design.substrates)):
        yield Remark(
            "incompressible",
            f"a Poisson's ratio above {POISSON.high:g} is solved as {POISSON.high:g}",
        )
