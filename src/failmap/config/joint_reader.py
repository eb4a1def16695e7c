"""The real joint that a config describes: its dimensional keys in N, mm and MPa, and the ratios that follow."""

import math
from dataclasses import replace
from typing import Any

from failmap.config import ownership, schema
from failmap.config.keys import KEYS
from failmap.config.materials import Material, is_adhesive, named
from failmap.config.real_joint import Demand, Dimensions, RealJoint
from failmap.config.units import INTENSITY, Quantity
from failmap.errors import InputError
from failmap.mechanics.joint import Joint
from failmap.mechanics.loading import Loading
from failmap.specimens import CENTRE_CRACK

AGREEMENT = 1e-3  # between a ratio and the dimensions that also fix it: four typed digits


def magnitude(key: str, quantity: Quantity) -> tuple[str, float]:
    """The field that a dimensional key sets, and its value. A key that is twice another sets that one."""
    if half := KEYS[key].meaning.twice:
        return half, quantity.value / 2
    return key.rpartition(".")[2], quantity.value


def _magnitudes(name: str, section: schema.Section, specimen: str | None = None) -> dict[str, Any]:
    """The dimensional values that a section gives; if a specimen is named, those that it has."""
    given = {f"{name}.{word}": value for word, value in section if isinstance(value, Quantity)}
    return dict(magnitude(*pair) for pair in given.items() if specimen is None or ownership.has(specimen, pair[0]))


def _material(name: str, given: schema.Substrate | schema.Layer, unnamed: Material) -> Material:
    """A material's properties: as given, or else those of its name."""
    basis = getattr(given, "basis", None)
    if basis and not is_adhesive(given.name):
        raise InputError(f"{name}.basis chooses among a named adhesive's stresses, but the layer is not one")
    found = replace(named(given.name, basis) if given.name else unnamed, **_magnitudes(name, given))
    ratios: dict[str, Any] = {word: value for word, value in given if isinstance(value, float)}
    return replace(found, **ratios)


def _second_substrate(given: schema.Substrate, first: Material) -> Material | None:
    """One with a name or a modulus of its own owes nothing to the first."""
    if all(value is None for _, value in given):
        return None
    return _material("materials.second_substrate", given, Material() if given.E else first)


def _with_energies(layer: Material, given: schema.Layer) -> Material:
    """The layer with any toughness that was given as a K turned into a G."""
    for word, value in given:
        if isinstance(value, Quantity) and value.dimension == INTENSITY:
            if not layer.E:
                raise InputError(f"materials.layer.{word} is a K, which needs materials.layer.E")
            energy: dict[str, Any] = {word: value.value**2 * (1 - layer.nu**2) / layer.E}
            layer = replace(layer, **energy)
    return layer


def _agreed(key: str, given: float | None, derived: float, what: str) -> float:
    if given is not None and not math.isclose(given, derived, rel_tol=AGREEMENT):
        raise InputError(f"{key} is {given:g}, which contradicts {what}, whose ratio is {derived:.6g}; remove one")
    return derived


def _modulus_ratio(given: float | None, substrate: Material, layer: Material) -> float:
    if substrate.E and layer.E:
        return _agreed("materials.modulus_ratio", given, substrate.E / layer.E, "the two E")
    if (substrate.E or layer.E) and not given:
        has, lacks = ("substrate", "layer") if substrate.E else ("layer", "substrate")
        raise InputError(f"materials.{has} has an E, so materials.{lacks}.E or materials.modulus_ratio is needed too")
    return given or Joint.modulus_ratio


def _h_over_W(geometry: schema.Geometry, size: Dimensions) -> float:
    if not size.half_width:
        return geometry.h_over_W or 0.0
    key = "geometry.width" if geometry.width else "geometry.half_width"
    if not size.thickness:
        raise InputError(f"{key} needs geometry.thickness")
    if size.half_width < size.thickness * (1 - 1e-12):
        raise InputError(
            f"{key} gives W = {size.half_width:g} mm; W must be at least the thickness, {size.thickness:g} mm"
        )
    derived = size.thickness / size.half_width
    return _agreed("geometry.h_over_W", geometry.h_over_W, derived, "the thickness and half-width")


def _depth(geometry: schema.Geometry, size: Dimensions) -> float:
    """H/h."""
    if not size.substrate_thickness:
        return geometry.substrate_thickness_over_h or math.inf
    if not size.thickness:
        raise InputError(
            "geometry.substrate_thickness needs geometry.thickness; without one, give substrate_thickness_over_h"
        )
    return size.substrate_thickness / size.thickness


def real_joint(config: schema.Config, loadings: tuple[Loading, ...] | None = None) -> RealJoint:
    """The joint that a config describes, under its own loads or under those of `loadings`.

    An error's message begins with the key at fault.
    """
    materials, geometry = config.materials, config.geometry
    specimen = geometry.specimen or CENTRE_CRACK
    substrate = _material("materials.substrate", materials.substrate, Material())
    layer = _material("materials.layer", materials.layer, Material())
    modulus_ratio = _modulus_ratio(materials.modulus_ratio, substrate, layer)
    if substrate.E and not layer.E:
        layer = replace(layer, E=substrate.E / modulus_ratio)
    if layer.E and not substrate.E:
        substrate = replace(substrate, E=layer.E * modulus_ratio)
    layer = _with_energies(layer, materials.layer)

    size = Dimensions(**_magnitudes("geometry", geometry, specimen))
    h_over_W = _h_over_W(geometry, size) if specimen == CENTRE_CRACK else 0.0
    if size.thickness and h_over_W and not size.half_width:
        size = replace(size, half_width=size.thickness / h_over_W)

    c_over_h = Joint.c_over_h if geometry.c_over_h is None else geometry.c_over_h
    ratios = Joint(modulus_ratio, substrate.nu, layer.nu, h_over_W, c_over_h, _depth(geometry, size))
    if size.thickness and geometry.substrate_thickness_over_h:
        size = replace(size, substrate_thickness=size.thickness * geometry.substrate_thickness_over_h)

    demand = Demand(**_magnitudes("joint", config.joint, specimen))
    if specimen != CENTRE_CRACK:
        second = _second_substrate(materials.second_substrate, substrate)
        return RealJoint(ratios, substrate, layer, size, demand, (), specimen, second)
    called_for = demand.loadings if loadings is None else loadings
    taken = (Loading(config.loading),) if config.loading else called_for or (Loading.SHEAR,)
    return RealJoint(ratios, substrate, layer, size, demand, taken)


def demand_of(config: schema.Config) -> Demand:
    """With every key that is given, whichever specimen has it."""
    return Demand(**_magnitudes("joint", config.joint))
