"""The real joint that a config describes: its dimensional keys in N, mm and MPa, and the ratios that follow."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from failmap.config import ownership, schema
from failmap.config.keys import KEYS
from failmap.config.materials import Material, is_adhesive, named, published_scatter
from failmap.config.real_joint import Demand, Dimensions, RealJoint, Scatter
from failmap.config.scatter import LOGNORMAL
from failmap.config.units import INTENSITY, Quantity
from failmap.errors import InputError
from failmap.mechanics.joint import Joint
from failmap.mechanics.loading import Loading
from failmap.specimens import CENTRE_CRACK

AGREEMENT = 1e-3  # between a ratio and the dimensions that also fix it: four typed digits


class Incomplete(InputError):
    """A key lacks another, which a table of joints may yet give."""


@cache
def _field(key: str) -> tuple[str, float]:
    """The field that a dimensional key sets, and by what factor. A key that is twice another sets that one."""
    half = KEYS[key].meaning.twice
    return (half, 0.5) if half else (key.rpartition(".")[2], 1.0)


def _quantities(name: str, section: schema.Section, specimen: str | None = None) -> dict[str, Quantity]:
    """The dimensional values that a section gives; if a specimen is named, those that it has."""
    given = {f"{name}.{word}": value for word, value in section if isinstance(value, Quantity)}
    return {key: value for key, value in given.items() if specimen is None or ownership.has(specimen, key)}


def _magnitudes(given: Mapping[str, Quantity]) -> dict[str, Any]:
    fields = {key: _field(key) for key in given}
    return {word: factor * given[key].value + 0.0 for key, (word, factor) in fields.items()}


def _scatter(part: str, given: Mapping[str, Quantity]) -> tuple[Scatter, ...]:
    found = []
    for key, each in given.items():
        if each.sd:
            word, factor = _field(key)
            moments = factor * each.value, factor * each.sd
            found.append(Scatter(key, part, word, *moments, each.distribution, each.text, each.dimension == INTENSITY))
    return tuple(found)


def demand(given: Mapping[str, Quantity]) -> Demand:
    """From keys of the `joint` section."""
    return Demand(**_magnitudes(given), scatter=_scatter("demand", given))


def _published_scatter(given: schema.Layer, layer: Material) -> tuple[Scatter, ...]:
    """Of the properties that the config leaves as they were published."""
    if not given.scatter:
        return ()
    if not (given.name and is_adhesive(given.name)):
        raise InputError("materials.layer.scatter takes a named adhesive's scatter, but the layer is not one")
    found = []
    for word, sd in published_scatter(given.name, given.basis).items():
        if getattr(given, word) is None:
            key, mean = f"materials.layer.{word}", vars(layer)[word]
            found.append(
                Scatter(key, "layer", word, mean, sd, LOGNORMAL, f"{mean:g} ± {sd:g} {KEYS[key].dimensions[0].unit}")
            )
    return tuple(found)


def _design_scatter(config: schema.Config, layer: Material, specimen: str) -> tuple[Scatter, ...]:
    found = _published_scatter(config.materials.layer, layer)
    for part in ("substrate", "second_substrate", "layer"):
        found += _scatter(part, _quantities(f"materials.{part}", getattr(config.materials, part), specimen))
    return found + _scatter("size", _quantities("geometry", config.geometry, specimen))


def _modes(real: RealJoint) -> tuple[Loading, ...]:
    """Those of a specimen."""
    assert real.specimen
    (first, second), size, pure = real.substrates, real.size, real.specimen.pure_mode
    scattered = {each.word for each in real.scatter if each.part != "layer"}
    like_materials = (first.E, first.nu) == (second.E, second.nu) and not (real.second_substrate and "E" in scattered)
    like_depths = size.second_substrate_thickness is None or (
        size.second_substrate_thickness == size.substrate_thickness
        and not scattered & {"substrate_thickness", "second_substrate_thickness"}
    )
    if pure and like_materials and like_depths:
        return (pure,)
    return (Loading.TENSION, Loading.SHEAR) if pure is Loading.TENSION else (Loading.SHEAR, Loading.TENSION)


def _material(name: str, given: schema.Substrate | schema.Layer, unnamed: Material) -> Material:
    """A material's properties: as given, or else those of its name."""
    basis = getattr(given, "basis", None)
    if basis and not is_adhesive(given.name):
        raise InputError(f"{name}.basis chooses among a named adhesive's stresses, but the layer is not one")
    found = replace(named(given.name, basis) if given.name else unnamed, **_magnitudes(_quantities(name, given)))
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
                raise Incomplete(f"materials.layer.{word} is a K, which needs materials.layer.E")
            energy: dict[str, Any] = {word: value.value**2 * (1 - layer.nu**2) / layer.E}
            layer = replace(layer, **energy, intensities=(*layer.intensities, word))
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
        raise Incomplete(f"materials.{has} has an E, so materials.{lacks}.E or materials.modulus_ratio is needed too")
    return given or Joint.modulus_ratio


def _h_over_W(geometry: schema.Geometry, size: Dimensions) -> float:
    if not size.half_width:
        return geometry.h_over_W or 0.0
    key = "geometry.width" if geometry.width else "geometry.half_width"
    if not size.thickness:
        raise Incomplete(f"{key} needs geometry.thickness")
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
        raise Incomplete(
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
    layer = layer_of(config)
    modulus_ratio = _modulus_ratio(materials.modulus_ratio, substrate, layer)
    if substrate.E and not layer.E:
        layer = replace(layer, E=substrate.E / modulus_ratio)
    if layer.E and not substrate.E:
        substrate = replace(substrate, E=layer.E * modulus_ratio)
    layer = _with_energies(layer, materials.layer)

    size = Dimensions(**_magnitudes(_quantities("geometry", geometry, specimen)))
    h_over_W = _h_over_W(geometry, size) if specimen == CENTRE_CRACK else 0.0
    if size.thickness and h_over_W and not size.half_width:
        size = replace(size, half_width=size.thickness / h_over_W)

    c_over_h = Joint.c_over_h if geometry.c_over_h is None else geometry.c_over_h
    ratios = Joint(modulus_ratio, substrate.nu, layer.nu, h_over_W, c_over_h, _depth(geometry, size))
    if size.thickness and geometry.substrate_thickness_over_h:
        size = replace(size, substrate_thickness=size.thickness * geometry.substrate_thickness_over_h)

    own = demand(_quantities("joint", config.joint, specimen))
    real = RealJoint(
        ratios, substrate, layer, size, own, (), specimen, scatter=_design_scatter(config, layer, specimen)
    )
    if real.specimen:
        real = replace(real, second_substrate=_second_substrate(materials.second_substrate, substrate))
        return replace(real, modes=_modes(real))
    called_for = own.loadings if loadings is None else loadings
    return replace(real, modes=(Loading(config.loading),) if config.loading else called_for or (Loading.SHEAR,))


def layer_of(config: schema.Config) -> Material:
    """As it is given, with any K left as it is."""
    return _material("materials.layer", config.materials.layer, Material())


def joint_keys(config: schema.Config) -> dict[str, Quantity]:
    """Every key of the `joint` section that is given, whichever specimen has it."""
    return _quantities("joint", config.joint)
