"""The design and the load case that a config describes, in N, mm, MPa and K.

An InputError from here names the key at fault, but not where that key was given.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from failmap.config import materials
from failmap.config.building import changes, material_reader, storage, substrates
from failmap.config.building.material_reader import Incomplete
from failmap.config.definition import ownership, schema
from failmap.config.definition.keys import KEYS, LAYER, LEAVES, SECOND_SUBSTRATE, SUBSTRATE
from failmap.config.values.units import Quantity
from failmap.errors import InputError
from failmap.joint.design import Dimensions, JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.material import Material
from failmap.joint.scatter import FieldPath, Scatter, field_value
from failmap.loading import Loading
from failmap.sandwich.parameters import Joint
from failmap.specimens import CENTRE_CRACK
from failmap.specimens.laws.plane_stress import CrossSection

#: The relative difference allowed between a ratio and the dimensions that also fix it. It suits
#: values that are typed to four digits.
AGREEMENT = 1e-3
#: The relative step by which the fields that depend on an input are found.
STEP = 1e-6
#: The sections whose values may scatter, each with the path to its part of a design.
_PARTS: dict[str, FieldPath] = {
    SUBSTRATE: ("substrate",),
    SECOND_SUBSTRATE: ("second_substrate",),
    LAYER: ("layer",),
    "geometry": ("dimensions",),
    f"{SUBSTRATE}.interlaminar": ("substrate", "interlaminar"),
    f"{SECOND_SUBSTRATE}.interlaminar": ("second_substrate", "interlaminar"),
}
_UNSAFE_TO_IGNORE = [key for key in LEAVES.values() if key.meaning.is_unsafe_to_ignore]


# The load case


def load_case_keys(config: schema.ValidatedConfig) -> dict[str, Quantity | float]:
    """Return every key of the `joint` section that is given, whichever specimen has it."""
    return {f"joint.{word}": value for word, value in config.joint if value is not None}


def load_case_from(values: Mapping[str, Quantity | float], specimen_name: str) -> LoadCase:
    """Return the load case that some keys of the `joint` section give to a type of joint."""
    scatter = []
    for key, value in values.items():
        if isinstance(value, Quantity) and value.sd:
            path = (storage.stored_as(key, specimen_name).name,)
            scatter.append(storage.as_scatter(key, value, {path: 1}, specimen_name))
    return LoadCase(**storage.as_fields(values, specimen_name), scatter=tuple(scatter))


def read_load_case(config: schema.ValidatedConfig) -> LoadCase:
    """Return a config's load case, without the keys that its type of joint does not have."""
    specimen_name = config.geometry.specimen or CENTRE_CRACK
    values = {
        key: value
        for key, value in load_case_keys(config).items()
        if ownership.has(specimen_name, key)
    }
    return load_case_from(values, specimen_name)


# The design


def read_design(
    config: schema.ValidatedConfig, loadings: tuple[Loading, ...] | None = None
) -> JointDesign:
    """Return a config's design, in the modes that its own loads, or else `loadings`, call for."""
    config = changes.with_one_layer_modulus(config)
    design = at_means(config, config.materials.second_inherits)
    design = replace(design, scatter=tuple(_design_scatter(config, design)))
    return with_modes(design, config, loadings)


def at_means(config: schema.ValidatedConfig, second_inherits: bool) -> JointDesign:
    """Return the design with every material and dimension at its mean, and with no modes yet.

    If `second_inherits`, the second substrate has each property of the first that it does not give.
    """
    sections = config.materials
    geometry = config.geometry
    specimen_name = geometry.specimen or CENTRE_CRACK
    if specimen_name == CENTRE_CRACK:
        _check_centre_crack(config)

    # The modulus ratio gives whichever modulus is missing.
    substrate = material_reader.read_substrate(SUBSTRATE, sections.substrate, Material())
    layer = material_reader.read_layer(config)
    modulus_ratio = _modulus_ratio(sections.modulus_ratio, substrate, layer)
    if substrate.E and not layer.E:
        layer = replace(layer, E=substrate.E / modulus_ratio)
    if layer.E and not (substrate.E or substrates.is_laminate(substrate)):
        substrate = replace(substrate, E=layer.E * modulus_ratio)
    layer = material_reader.completed_layer(layer, sections.layer)

    # Lengths give their ratios to the thickness, and ratios give their lengths.
    lengths = storage.quantities_of("geometry", geometry, specimen_name)
    dimensions = Dimensions(**storage.as_fields(lengths, specimen_name))
    thickness = dimensions.thickness
    h_over_W = 0.0
    if specimen_name == CENTRE_CRACK:
        h_over_W = _h_over_W(geometry, dimensions)
    c_over_h = Joint.c_over_h if geometry.c_over_h is None else geometry.c_over_h
    H_over_h = _substrate_thickness_over_h(geometry, dimensions)
    ratios = Joint(modulus_ratio, substrate.nu, layer.nu, h_over_W, c_over_h, H_over_h)
    if thickness and h_over_W and not dimensions.half_width:
        dimensions = replace(dimensions, width=2 * thickness / h_over_W)
    if thickness and geometry.substrate_thickness_over_h:
        substrate_thickness = thickness * geometry.substrate_thickness_over_h
        dimensions = replace(dimensions, substrate_thickness=substrate_thickness)

    inherited = substrate if second_inherits else Material()
    second = material_reader.read_substrate(SECOND_SUBSTRATE, sections.second_substrate, inherited)
    design = JointDesign(ratios, substrate, second, layer, dimensions, (), specimen_name)
    if geometry.section and design.specimen:
        return replace(design, section=CrossSection(geometry.section))
    return design


def _check_centre_crack(config: schema.ValidatedConfig) -> None:
    """Refuse the keys and materials that a centre crack can neither take nor safely ignore."""
    for key in _UNSAFE_TO_IGNORE:
        if key.value_in(config):
            raise InputError.invalid(
                key.name, "is given, but a centre crack cannot take it; set geometry.specimen"
            )
    name = config.materials.substrate.name
    if name and materials.named(name).is_ply:
        raise InputError.invalid(
            SUBSTRATE, f"is {name}, a ply, which a centre crack cannot take; set geometry.specimen"
        )


def _agreed(key: str, stated: float | None, derived: float, derived_from: str) -> float:
    """Return a ratio that other keys fix, unless its own key contradicts them."""
    if stated is not None and not math.isclose(stated, derived, rel_tol=AGREEMENT):
        raise InputError.out_of_range(
            key,
            f"is {stated:g}, which contradicts {derived_from}, whose ratio is {derived:.6g}; "
            "remove one",
        )
    return derived


def _modulus_ratio(stated: float | None, substrate: Material, layer: Material) -> float:
    """Return E1/E2: from the two moduli, as it is stated, or by default."""
    if substrate.modulus and layer.E:
        return _agreed("materials.modulus_ratio", stated, substrate.modulus / layer.E, "the two E")
    if stated:
        return stated
    # What a laminate lacks is asked for later, by name.
    if (substrate.E or layer.E) and not substrates.is_laminate(substrate):
        has_E, lacks_E = (SUBSTRATE, LAYER) if substrate.E else (LAYER, SUBSTRATE)
        raise Incomplete.invalid(
            has_E, f"has an E, so {lacks_E}.E or materials.modulus_ratio is needed too"
        )
    return Joint.modulus_ratio


def _h_over_W(geometry: schema.Geometry, dimensions: Dimensions) -> float:
    """Return a plate's h/W, which is 0 if the plate is infinitely wide."""
    h = dimensions.thickness
    W = dimensions.half_width
    if not W:
        return geometry.h_over_W or 0.0
    key = "geometry.width" if geometry.width else "geometry.half_width"
    if not h:
        raise Incomplete.invalid(key, "needs geometry.thickness")
    if h * (1 - 1e-12) > W:
        raise InputError.out_of_range(
            key, f"gives W = {W:g} mm; W must be at least the thickness, {h:g} mm"
        )
    return _agreed("geometry.h_over_W", geometry.h_over_W, h / W, "the thickness and half-width")


def _substrate_thickness_over_h(geometry: schema.Geometry, dimensions: Dimensions) -> float:
    """Return H/h, which is infinite by default."""
    if not dimensions.substrate_thickness:
        return geometry.substrate_thickness_over_h or math.inf
    if not dimensions.thickness:
        raise Incomplete.invalid(
            "geometry.substrate_thickness",
            "needs geometry.thickness; without one, give substrate_thickness_over_h",
        )
    return dimensions.substrate_thickness / dimensions.thickness


# The design's scatter


def _design_scatter(config: schema.ValidatedConfig, design: JointDesign) -> Iterator[Scatter]:
    """Yield the random inputs of a design.

    The fields that depend on an input are found by a finite difference: the input is lowered a
    little and the config is read again. So no rule of `at_means` is written twice.
    """
    quantities = material_reader.published_scatter(config.materials.layer)
    for name in _PARTS:
        quantities |= storage.quantities_of(name, KEYS[name].value_in(config), design.specimen_name)
    for key, quantity in quantities.items():
        if not quantity.sd:
            continue
        lowered = replace(quantity, value=quantity.value - STEP * (quantity.value or quantity.sd))
        perturbed_config = changes.with_input(config, key, lowered)
        perturbed = at_means(perturbed_config, config.materials.second_inherits)
        yield storage.as_scatter(key, quantity, _powers(design, perturbed), design.specimen_name)


def _powers(design: JointDesign, perturbed: JointDesign) -> dict[FieldPath, float]:
    """Return d ln(field) / d ln(input) of each field that changes. It is 1 for one that was 0."""
    powers = {}
    for part_path in _PARTS.values():
        part = field_value(design, part_path)
        if part is None:
            continue
        for name, old in vars(part).items():
            if not isinstance(old, float):
                continue
            path = (*part_path, name)
            new = field_value(perturbed, path)
            power = round((1 - new / old) / STEP, 2) if old else float(new != 0)
            if power:
                powers[path] = power
    return powers


# The modes in which the crack is loaded


def with_modes(
    design: JointDesign, config: schema.ValidatedConfig, loadings: tuple[Loading, ...] | None = None
) -> JointDesign:
    """Return the design with the modes in which its own loads, or `loadings`, load its crack."""
    if loadings is None:
        loadings = read_load_case(config).required_loadings
    if design.specimen:
        # A specimen has no remote stresses, so only a change of temperature calls for a loading.
        modes = _specimen_modes(design, design.specimen.pure_mode, is_heated=bool(loadings))
    elif config.loading:
        modes = (Loading(config.loading),)
    else:
        modes = loadings or (Loading.SHEAR,)
    return replace(design, modes=modes)


def _specimen_modes(
    design: JointDesign, pure_mode: Loading | None, is_heated: bool
) -> tuple[Loading, ...]:
    """Return a specimen's modes, with the chief one first.

    It has only its `pure_mode` if its arms are alike, however they scatter. A change of temperature
    opens the crack too.
    """
    designs = [design]
    if design.dimensions.thickness and design.layer.E:
        designs += [design.at({scatter: scatter.mean + scatter.sd}) for scatter in design.scatter]
    stays_pure = pure_mode is Loading.TENSION or not is_heated
    if pure_mode and stays_pure and all(_has_like_arms(sample, is_heated) for sample in designs):
        return (pure_mode,)
    if pure_mode is Loading.TENSION:
        return Loading.TENSION, Loading.SHEAR
    return Loading.SHEAR, Loading.TENSION


def _has_like_arms(design: JointDesign, is_heated: bool) -> bool:
    """Say whether a specimen is symmetric about its crack. Expansions count only if heated."""
    laws = set()
    for substrate in design.substrates:
        if not is_heated:
            substrate = replace(substrate, expansion=None, transverse_expansion=None)
        laws.add(repr(substrate.law))  # as text, since a modulus that is not known is NaN
    dimensions = design.dimensions
    are_as_thick = dimensions.second_substrate_thickness in (None, dimensions.substrate_thickness)
    return len(laws) == 1 and are_as_thick and design.ratios.c_over_h == 0.5
