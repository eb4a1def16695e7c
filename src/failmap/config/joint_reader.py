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
from failmap.joint.design import Dimensions, JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.material import PROPERTY_LIMITS, BoundedProperty, Material
from failmap.joint.scatter import LOGNORMAL, FieldPath, Scatter
from failmap.loading import Loading
from failmap.sandwich.parameters import Joint
from failmap.specimens import CENTRE_CRACK

AGREEMENT = 1e-3  # between a ratio and the dimensions that also fix it: four typed digits
NUDGE = 1e-6
#: The sections whose values may scatter, each with the attributes of a joint that lead to them.
_SUBSTRATES = ("substrate", "second_substrate")
_PARTS: dict[str, FieldPath] = {
    f"materials.{part}": (part,) for part in (*_SUBSTRATES, "layer")
} | {"geometry": ("dimensions",)}
_PARTS |= {f"materials.{part}.interlaminar": (part, "interlaminar") for part in _SUBSTRATES}
_VITAL = [key for key in LEAVES.values() if key.meaning.is_vital]


class Incomplete(InputError):
    """A key lacks another, which a table of joints may yet give."""


@cache
def stored_as(key: str, specimen_name: str) -> tuple[str, float]:
    """Return the name of the field that a key sets, and the field's value over the key's.

    This is the only place where halves are converted. A width is stored whole, and a crack as a.
    """
    match key:
        case "geometry.half_width":
            return "width", 2.0
        case "joint.crack_length" if specimen_name == CENTRE_CRACK:
            return "crack_size", 0.5
        case "joint.crack_length" | "joint.crack_half_length":
            return "crack_size", 1.0
    return key.rpartition(".")[2], 1.0


def _quantities(
    name: str, section: schema.Section, specimen: str | None = None
) -> dict[str, Quantity]:
    """The dimensional values that a section gives; if a specimen is named, those that it has."""
    given = {f"{name}.{word}": value for word, value in section if isinstance(value, Quantity)}
    return {
        key: value
        for key, value in given.items()
        if specimen is None or ownership.has(specimen, key)
    }


def _magnitudes(
    quantities: Mapping[str, Quantity], specimen_name: str = CENTRE_CRACK
) -> dict[str, Any]:
    """Return the values of some keys by the names of the fields that they set."""
    fields = {}
    for key, quantity in quantities.items():
        name, factor = stored_as(key, specimen_name)
        fields[name] = factor * quantity.value + 0.0  # which turns -0.0 into 0.0
    return fields


def load_case_from(values: Mapping[str, Quantity | float], specimen_name: str) -> LoadCase:
    """Return the load case that some keys of the `joint` section give to a type of joint."""
    quantities = {key: value for key, value in values.items() if isinstance(value, Quantity)}
    fields = _magnitudes(quantities, specimen_name)
    scatter = []
    for key, value in values.items():
        name, _ = stored_as(key, specimen_name)
        if not isinstance(value, Quantity):
            fields[name] = value
        elif value.sd:
            scatter.append(_scatter(key, value, {(name,): 1}, specimen_name))
    return LoadCase(**fields, scatter=tuple(scatter))


def read_load_case(config: schema.Config) -> LoadCase:
    """Return a config's load case, without the keys that its type of joint does not have."""
    specimen_name = config.geometry.specimen or CENTRE_CRACK
    values = {
        key: value
        for key, value in load_case_keys(config).items()
        if ownership.has(specimen_name, key)
    }
    return load_case_from(values, specimen_name)


def _scatter(
    key: str, quantity: Quantity, powers: Mapping[FieldPath, float], specimen_name: str
) -> Scatter:
    name, factor = stored_as(key, specimen_name)
    if ".interlaminar." in key:
        name = f"interlaminar.{name}"
    return Scatter(
        key,
        quantity.text,
        name,
        mean=factor * quantity.value,
        sd=factor * quantity.sd,
        distribution=quantity.distribution,
        powers=tuple(powers.items()),
        is_signed=quantity.dimension.is_signed or name == "normal_stress",
        is_percentage="%" in quantity.text,
        is_distribution_given=quantity.is_distribution_given,
        field_over_key=factor,
    )


def _published_scatter(given: schema.Layer) -> dict[str, Quantity]:
    """Of the properties that the config leaves as they were published."""
    if not given.scatter:
        return {}
    if not (given.name and is_adhesive(given.name)):
        raise InputError.invalid(
            "materials.layer.scatter", "takes a named adhesive's scatter, but the layer is not one"
        )
    found, means = {}, vars(named(given.name, given.basis))
    for word, sd in published_scatter(given.name, given.basis).items():
        if getattr(given, word) is None and not (word == "E" and given.shear_modulus):
            key = f"materials.layer.{word}"
            dimension = KEYS[key].dimensions[0]
            found[key] = Quantity(
                means[word], dimension, f"{means[word]:g} ± {sd:g} {dimension.unit}", sd, LOGNORMAL
            )
    return found


def _design_scatter(config: schema.Config, design: JointDesign) -> Iterator[Scatter]:
    """What follows each input is found by nudging it and reading the config again, so no rule is written twice."""
    given = _published_scatter(config.materials.layer)
    for name in _PARTS:
        given |= _quantities(name, KEYS[name].value_in(config), design.specimen_name)
    for key, each in given.items():
        if each.sd:
            nudged_value = replace(each, value=each.value - NUDGE * (each.value or each.sd))
            nudged = at_means(
                changes.with_input(config, key, nudged_value), second_inherits(config)
            )
            yield _scatter(key, each, dict(_powers(design, nudged)), design.specimen_name)


def _powers(design: JointDesign, nudged: JointDesign) -> Iterator[tuple[FieldPath, float]]:
    for part in _PARTS.values():
        before, after = (reduce(getattr, part, each) for each in (design, nudged))
        for word, old in vars(before).items() if before else ():
            new = vars(after)[word]
            if isinstance(old, float) and (
                power := round((1 - new / old) / NUDGE, 2) if old else float(new != 0)
            ):
                yield (*part, word), power


def _has_like_arms(design: JointDesign, is_heated: bool) -> bool:
    unheated: dict[str, Any] = (
        {} if is_heated else {"expansion": None, "transverse_expansion": None}
    )
    first, second = (replace(each, **unheated).law for each in design.substrates)
    are_as_thick = design.dimensions.second_substrate_thickness in (
        None,
        design.dimensions.substrate_thickness,
    )
    return repr(first) == repr(second) and are_as_thick and design.ratios.c_over_h == 0.5


def _modes(design: JointDesign, pure: Loading | None, is_heated: bool) -> tuple[Loading, ...]:
    """Those of a specimen. Its one mode is `pure` only if its arms are alike however they scatter.

    A change of temperature opens the crack too.
    """
    can_vary = design.dimensions.thickness and design.layer.E
    varied = [design.at({each: each.mean + each.sd}) for each in design.scatter if can_vary]
    stays_pure = pure is Loading.TENSION or not is_heated
    if pure and stays_pure and all(_has_like_arms(each, is_heated) for each in [design, *varied]):
        return (pure,)
    return (
        (Loading.TENSION, Loading.SHEAR)
        if pure is Loading.TENSION
        else (Loading.SHEAR, Loading.TENSION)
    )


def _values(name: str, given: schema.Section) -> dict[str, Any]:
    """The properties that a section gives."""
    plain = {
        word: value
        for word, value in given
        if isinstance(value, float | bool) and word != "scatter"
    }
    layups = {word: value.angles for word, value in given if isinstance(value, Layup)}
    return _magnitudes(_quantities(name, given)) | plain | layups


def _material(name: str, given: schema.Substrate | schema.Layer, unnamed: Material) -> Material:
    """A material's properties: as given, or else those of its name."""
    basis = getattr(given, "basis", None)
    if basis and not is_adhesive(given.name):
        raise InputError.invalid(
            f"{name}.basis", "chooses among a named adhesive's stresses, but the layer is not one"
        )
    values = _values(name, given)
    shear_modulus = values.pop("shear_modulus", None)
    found = replace(named(given.name, basis) if given.name else unnamed, **values)
    return (
        replace(found, E=elastic.youngs_modulus(shear_modulus, found.nu))
        if shear_modulus
        else found
    )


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
        raise InputError.invalid(
            vital, "is given, but a centre crack cannot take it; set geometry.specimen"
        )
    if (name := config.materials.substrate.name) and named(name).is_ply:
        raise InputError.invalid(
            "materials.substrate",
            f"is {name}, a ply, which a centre crack cannot take; set geometry.specimen",
        )


def _unfixed(layer: Material, given: schema.Layer) -> Iterator[BoundedProperty]:
    """A value that is not the lower end of the property's saved ranges has been given in their place."""
    for word in given.lower_bounds or ():
        least, saved = vars(layer)[word], getattr(given.ranges, word)
        if least and saved is None:
            yield BoundedProperty(word, ((least, max(PROPERTY_LIMITS[word][1], least)),))
        elif least and math.isclose(least, saved[0][0].value, rel_tol=1e-5):
            yield BoundedProperty(word, tuple((low.value, high.value) for low, high in saved))


def _with_energies(layer: Material, given: schema.Layer) -> Material:
    """The layer with any toughness that was given as a K turned into a G."""
    for word, value in given:
        if isinstance(value, Quantity) and value.dimension == INTENSITY:
            if not layer.E:
                raise Incomplete.invalid(
                    f"materials.layer.{word}", "is a K, which needs materials.layer.E"
                )
            energy: dict[str, Any] = {word: value.value**2 * (1 - layer.nu**2) / layer.E}
            layer = replace(layer, **energy)
    return layer


def _agreed(key: str, given: float | None, derived: float, what: str) -> float:
    if given is not None and not math.isclose(given, derived, rel_tol=AGREEMENT):
        raise InputError.out_of_range(
            key, f"is {given:g}, which contradicts {what}, whose ratio is {derived:.6g}; remove one"
        )
    return derived


def _modulus_ratio(given: float | None, substrate: Material, layer: Material) -> float:
    if substrate.modulus and layer.E:
        return _agreed("materials.modulus_ratio", given, substrate.modulus / layer.E, "the two E")
    if substrates.is_laminate(substrate):  # what it lacks is asked for by name
        return given or Joint.modulus_ratio
    if (substrate.E or layer.E) and not given:
        has, lacks = ("substrate", "layer") if substrate.E else ("layer", "substrate")
        raise Incomplete.invalid(
            f"materials.{has}",
            f"has an E, so materials.{lacks}.E or materials.modulus_ratio is needed too",
        )
    return given or Joint.modulus_ratio


def _h_over_W(geometry: schema.Geometry, size: Dimensions) -> float:
    if not size.half_width:
        return geometry.h_over_W or 0.0
    key = "geometry.width" if geometry.width else "geometry.half_width"
    if not size.thickness:
        raise Incomplete.invalid(key, "needs geometry.thickness")
    if size.half_width < size.thickness * (1 - 1e-12):
        raise InputError.out_of_range(
            key,
            f"gives W = {size.half_width:g} mm; W must be at least the thickness, {size.thickness:g} mm",
        )
    derived = size.thickness / size.half_width
    return _agreed("geometry.h_over_W", geometry.h_over_W, derived, "the thickness and half-width")


def _depth(geometry: schema.Geometry, size: Dimensions) -> float:
    """H/h."""
    if not size.substrate_thickness:
        return geometry.substrate_thickness_over_h or math.inf
    if not size.thickness:
        raise Incomplete.invalid(
            "geometry.substrate_thickness",
            "needs geometry.thickness; without one, give substrate_thickness_over_h",
        )
    return size.substrate_thickness / size.thickness


def read_design(config: schema.Config, loadings: tuple[Loading, ...] | None = None) -> JointDesign:
    """The joint that a config describes, under its own loads or under those of `loadings`.

    An error's message begins with the key at fault.
    """
    config = changes.with_one_layer_modulus(config)
    design = at_means(config, second_inherits(config))
    design = replace(design, scatter=tuple(_design_scatter(config, design)))
    return with_modes(design, config, loadings)


def with_modes(
    design: JointDesign, config: schema.Config, loadings: tuple[Loading, ...] | None = None
) -> JointDesign:
    """Return the joint with the modes in which its own loads, or `loadings`, load its crack."""
    called_for = read_load_case(config).required_loadings if loadings is None else loadings
    if design.specimen:
        return replace(
            design, modes=_modes(design, design.specimen.pure_mode, is_heated=bool(called_for))
        )
    return replace(
        design,
        modes=(Loading(config.loading),) if config.loading else called_for or (Loading.SHEAR,),
    )


def at_means(config: schema.Config, second_is_inherited: bool) -> JointDesign:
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
    layer = replace(layer, bounded_properties=tuple(_unfixed(layer, materials.layer)))

    size = Dimensions(**_magnitudes(_quantities("geometry", geometry, specimen)))
    h_over_W = _h_over_W(geometry, size) if specimen == CENTRE_CRACK else 0.0
    if size.thickness and h_over_W and not size.half_width:
        size = replace(size, width=2 * size.thickness / h_over_W)

    c_over_h = Joint.c_over_h if geometry.c_over_h is None else geometry.c_over_h
    ratios = Joint(
        modulus_ratio, substrate.nu, layer.nu, h_over_W, c_over_h, _depth(geometry, size)
    )
    if size.thickness and geometry.substrate_thickness_over_h:
        size = replace(
            size, substrate_thickness=size.thickness * geometry.substrate_thickness_over_h
        )

    inherited = substrate if second_is_inherited else Material()
    second = _substrate("materials.second_substrate", materials.second_substrate, inherited)
    return JointDesign(ratios, substrate, second, layer, size, (), specimen)


def layer_of(config: schema.Config) -> Material:
    """As it is given, with any K left as it is."""
    return _material(
        "materials.layer", elastic.with_one_modulus(config.materials.layer), Material()
    )


def load_case_keys(config: schema.Config) -> dict[str, Quantity | float]:
    """Every key of the `joint` section that is given, whichever specimen has it."""
    return {f"joint.{word}": value for word, value in config.joint if value is not None}
