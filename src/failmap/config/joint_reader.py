"""The real joint that a config describes: its dimensional keys in N, mm and MPa, and the ratios that follow."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache, reduce
from typing import Any

from failmap.config import changes, elastic, ownership, schema, substrates
from failmap.config.keys import KEYS, LEAVES
from failmap.config.layup import Layup
from failmap.config.materials import is_adhesive, named, published_scatter
from failmap.config.units import INTENSITY, Quantity
from failmap.errors import InputError
from failmap.joints.material import SOUGHT, Material, Unfixed
from failmap.joints.real_joint import Demand, Dimensions, RealJoint
from failmap.joints.scatter import LOGNORMAL, Field, Scatter
from failmap.mechanics.joint import Joint
from failmap.mechanics.loading import Loading
from failmap.specimens import CENTRE_CRACK

AGREEMENT = 1e-3  # between a ratio and the dimensions that also fix it: four typed digits
NUDGE = 1e-6
#: The sections whose values may scatter, each with the attributes of a joint that lead to them.
_SUBSTRATES = ("substrate", "second_substrate")
_PARTS: dict[str, Field] = {f"materials.{part}": (part,) for part in (*_SUBSTRATES, "layer")} | {"geometry": ("size",)}
_PARTS |= {f"materials.{part}.interlaminar": (part, "interlaminar") for part in _SUBSTRATES}
_VITAL = [key for key in LEAVES.values() if key.meaning.is_vital]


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


def demand(values: Mapping[str, Quantity | float]) -> Demand:
    """From keys of the `joint` section."""
    given = {key: each for key, each in values.items() if isinstance(each, Quantity)}
    plain: dict[str, Any] = {_field(key)[0]: each for key, each in values.items() if key not in given}
    scattered = (_scatter(key, each, {("demand", _field(key)[0]): 1}) for key, each in given.items() if each.sd)
    return Demand(**_magnitudes(given), **plain, scatter=tuple(scattered))


def _scatter(key: str, given: Quantity, powers: Mapping[Field, float]) -> Scatter:
    word, factor = _field(key)
    moments = factor * given.value, factor * given.sd
    word = f"interlaminar.{word}" if ".interlaminar." in key else word
    is_signed = given.dimension.is_signed or word == "normal_stress"
    is_percentage = "%" in given.text
    return Scatter(
        key,
        given.text,
        word,
        *moments,
        given.distribution,
        tuple(powers.items()),
        is_signed,
        is_percentage,
        given.is_distribution_given,
    )


def _published_scatter(given: schema.Layer) -> dict[str, Quantity]:
    """Of the properties that the config leaves as they were published."""
    if not given.scatter:
        return {}
    if not (given.name and is_adhesive(given.name)):
        raise InputError("materials.layer.scatter takes a named adhesive's scatter, but the layer is not one")
    found, means = {}, vars(named(given.name, given.basis))
    for word, sd in published_scatter(given.name, given.basis).items():
        if getattr(given, word) is None and not (word == "E" and given.shear_modulus):
            key = f"materials.layer.{word}"
            dimension = KEYS[key].dimensions[0]
            found[key] = Quantity(means[word], dimension, f"{means[word]:g} ± {sd:g} {dimension.unit}", sd, LOGNORMAL)
    return found


def _design_scatter(config: schema.Config, real: RealJoint) -> Iterator[Scatter]:
    """What follows each input is found by nudging it and reading the config again, so no rule is written twice."""
    given = _published_scatter(config.materials.layer)
    for name in _PARTS:
        given |= _quantities(name, KEYS[name].value_in(config), real.specimen_name)
    for key, each in given.items():
        if each.sd:
            nudged_value = replace(each, value=each.value - NUDGE * (each.value or each.sd))
            nudged = at_means(changes.with_input(config, key, nudged_value), second_inherits(config))
            yield _scatter(key, each, dict(_powers(real, nudged)))


def _powers(real: RealJoint, nudged: RealJoint) -> Iterator[tuple[Field, float]]:
    for part in _PARTS.values():
        before, after = (reduce(getattr, part, each) for each in (real, nudged))
        for word, old in vars(before).items() if before else ():
            new = vars(after)[word]
            if isinstance(old, float) and (power := round((1 - new / old) / NUDGE, 2) if old else float(new != 0)):
                yield (*part, word), power


def _has_like_arms(real: RealJoint, is_heated: bool) -> bool:
    unheated: dict[str, Any] = {} if is_heated else {"expansion": None, "transverse_expansion": None}
    first, second = (replace(each, **unheated).law for each in real.substrates)
    are_as_thick = real.size.second_substrate_thickness in (None, real.size.substrate_thickness)
    return repr(first) == repr(second) and are_as_thick and real.ratios.c_over_h == 0.5


def _modes(real: RealJoint, pure: Loading | None, is_heated: bool) -> tuple[Loading, ...]:
    """Those of a specimen. Its one mode is `pure` only if its arms are alike however they scatter.

    A change of temperature opens the crack too.
    """
    can_vary = real.size.thickness and real.layer.E
    varied = [real.at({each: each.mean + each.sd}) for each in real.scatter if can_vary]
    stays_pure = pure is Loading.TENSION or not is_heated
    if pure and stays_pure and all(_has_like_arms(each, is_heated) for each in [real, *varied]):
        return (pure,)
    return (Loading.TENSION, Loading.SHEAR) if pure is Loading.TENSION else (Loading.SHEAR, Loading.TENSION)


def _values(name: str, given: schema.Section) -> dict[str, Any]:
    """The properties that a section gives."""
    plain = {word: value for word, value in given if isinstance(value, float | bool) and word != "scatter"}
    layups = {word: value.angles for word, value in given if isinstance(value, Layup)}
    return _magnitudes(_quantities(name, given)) | plain | layups


def _material(name: str, given: schema.Substrate | schema.Layer, unnamed: Material) -> Material:
    """A material's properties: as given, or else those of its name."""
    basis = getattr(given, "basis", None)
    if basis and not is_adhesive(given.name):
        raise InputError(f"{name}.basis chooses among a named adhesive's stresses, but the layer is not one")
    values = _values(name, given)
    shear_modulus = values.pop("shear_modulus", None)
    found = replace(named(given.name, basis) if given.name else unnamed, **values)
    return replace(found, E=elastic.youngs_modulus(shear_modulus, found.nu)) if shear_modulus else found


def second_inherits(config: schema.Config) -> bool:
    """Say whether the second substrate takes the first's properties, as it has no name or modulus of its own."""
    second = config.materials.second_substrate
    return not (second.name or second.E or second.E1)


def _substrate(name: str, given: schema.Substrate, inherited: Material) -> Material:
    found = _material(name, given, inherited)
    if between := _values(f"{name}.interlaminar", given.interlaminar):
        between = {"bk_exponent": None} | between if "mixed_mode_exponent" in between else between
        found = replace(found, interlaminar=replace(found.interlaminar or Material(), **between))
    if given.hardening:
        found = replace(found, ultimate_stress=None, elongation=None)
    substrates.check(name, given, found)
    return found


def _check_centre_crack(config: schema.Config) -> None:
    if vital := next((key.name for key in _VITAL if key.value_in(config)), None):
        raise InputError(f"{vital} is given, but a centre crack cannot take it; set geometry.specimen")
    if (name := config.materials.substrate.name) and named(name).is_ply:
        raise InputError(
            f"materials.substrate is {name}, a ply, which a centre crack cannot take; set geometry.specimen"
        )


def _unfixed(layer: Material, given: schema.Layer) -> Iterator[Unfixed]:
    """A value that is not the lower end of the property's saved ranges has been given in their place."""
    for word in given.lower_bounds or ():
        least, saved = vars(layer)[word], getattr(given.ranges, word)
        if least and saved is None:
            yield Unfixed(word, ((least, max(SOUGHT[word][1], least)),))
        elif least and math.isclose(least, saved[0][0].value, rel_tol=1e-5):
            yield Unfixed(word, tuple((low.value, high.value) for low, high in saved))


def _with_energies(layer: Material, given: schema.Layer) -> Material:
    """The layer with any toughness that was given as a K turned into a G."""
    for word, value in given:
        if isinstance(value, Quantity) and value.dimension == INTENSITY:
            if not layer.E:
                raise Incomplete(f"materials.layer.{word} is a K, which needs materials.layer.E")
            energy: dict[str, Any] = {word: value.value**2 * (1 - layer.nu**2) / layer.E}
            layer = replace(layer, **energy)
    return layer


def _agreed(key: str, given: float | None, derived: float, what: str) -> float:
    if given is not None and not math.isclose(given, derived, rel_tol=AGREEMENT):
        raise InputError(f"{key} is {given:g}, which contradicts {what}, whose ratio is {derived:.6g}; remove one")
    return derived


def _modulus_ratio(given: float | None, substrate: Material, layer: Material) -> float:
    if substrate.modulus and layer.E:
        return _agreed("materials.modulus_ratio", given, substrate.modulus / layer.E, "the two E")
    if substrates.is_laminate(substrate):  # what it lacks is asked for by name
        return given or Joint.modulus_ratio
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
    config = changes.with_one_layer_modulus(config)
    real = at_means(config, second_inherits(config))
    real = replace(real, scatter=tuple(_design_scatter(config, real)))
    return with_modes(real, config, loadings)


def with_modes(real: RealJoint, config: schema.Config, loadings: tuple[Loading, ...] | None = None) -> RealJoint:
    """Return the joint with the modes in which its own loads, or `loadings`, load its crack."""
    called_for = real.demand.calls_for if loadings is None else loadings
    if real.specimen:
        return replace(real, modes=_modes(real, real.specimen.pure_mode, is_heated=bool(called_for)))
    return replace(real, modes=(Loading(config.loading),) if config.loading else called_for or (Loading.SHEAR,))


def at_means(config: schema.Config, second_is_inherited: bool) -> RealJoint:
    """Return the joint with every material and dimension at its mean, and with no modes yet."""
    materials, geometry = config.materials, config.geometry
    specimen = geometry.specimen or CENTRE_CRACK
    if specimen == CENTRE_CRACK:
        _check_centre_crack(config)
    substrate = _substrate("materials.substrate", materials.substrate, Material())
    layer = layer_of(config)
    modulus_ratio = _modulus_ratio(materials.modulus_ratio, substrate, layer)
    if substrate.E and not layer.E:
        layer = replace(layer, E=substrate.E / modulus_ratio)
    if layer.E and not (substrate.E or substrates.is_laminate(substrate)):
        substrate = replace(substrate, E=layer.E * modulus_ratio)
    layer = _with_energies(layer, materials.layer)
    layer = replace(layer, unfixed=tuple(_unfixed(layer, materials.layer)))

    size = Dimensions(**_magnitudes(_quantities("geometry", geometry, specimen)))
    h_over_W = _h_over_W(geometry, size) if specimen == CENTRE_CRACK else 0.0
    if size.thickness and h_over_W and not size.half_width:
        size = replace(size, half_width=size.thickness / h_over_W)

    c_over_h = Joint.c_over_h if geometry.c_over_h is None else geometry.c_over_h
    ratios = Joint(modulus_ratio, substrate.nu, layer.nu, h_over_W, c_over_h, _depth(geometry, size))
    if size.thickness and geometry.substrate_thickness_over_h:
        size = replace(size, substrate_thickness=size.thickness * geometry.substrate_thickness_over_h)

    own = demand({key: each for key, each in demand_keys(config).items() if ownership.has(specimen, key)})
    inherited = substrate if second_is_inherited else Material()
    second = _substrate("materials.second_substrate", materials.second_substrate, inherited)
    return RealJoint(ratios, substrate, second, layer, size, own, (), specimen)


def layer_of(config: schema.Config) -> Material:
    """As it is given, with any K left as it is."""
    return _material("materials.layer", elastic.with_one_modulus(config.materials.layer), Material())


def demand_keys(config: schema.Config) -> dict[str, Quantity | float]:
    """Every key of the `joint` section that is given, whichever specimen has it."""
    return {f"joint.{word}": value for word, value in config.joint if value is not None}
