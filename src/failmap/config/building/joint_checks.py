"""Checks of a joint that has been built: the keys that it lacks, and its implausible values."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any

from failmap.config.building import storage, substrates
from failmap.config.definition.keys import KEYS, LAYER, SECOND_SUBSTRATE, SUBSTRATE
from failmap.config.values.scatter import ambiguity
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.material import TOUGHNESS_NAMES, YIELD_NAMES, Material
from failmap.joint.scatter import Scatter
from failmap.remarks import Remark, doubtful_input
from failmap.specimens.description import TAPER_KEYS

#: The usual ranges of a specimen's width and crack, in mm. The schema has those of a plate.
SPECIMEN_WIDTHS = 0.5, 5000
SPECIMEN_CRACKS = 2e-3, 4e4
#: The greatest strength of a rubbery adhesive: in MPa, and as a multiple of its modulus.
STRONGEST_RUBBER = 12
RUBBER_STRENGTH_OVER_MODULUS = 5


def toughness_key(design: JointDesign) -> str:
    """Return the key of the layer's toughness in the chief mode."""
    return f"{LAYER}.{TOUGHNESS_NAMES[design.loading]}"


def failure_key(design: JointDesign) -> str:
    """Return the key of the load at which a test failed."""
    if design.specimen:
        return "joint.failure_force"
    return "joint.failure_stress"


def expansion_words(material: Material) -> list[str]:
    """List the coefficients of expansion that a material needs under a change of temperature."""
    if material.is_ply:
        return ["expansion", "transverse_expansion"]
    return ["expansion"]


def _distinct_substrates(design: JointDesign) -> dict[str, Material]:
    """Return the substrates by their sections, without a second that is the same as the first."""
    distinct = {SUBSTRATE: design.substrate}
    if design.second_substrate != design.substrate:
        distinct[SECOND_SUBSTRATE] = design.second_substrate
    return distinct


def missing(design: JointDesign, toughness: bool = True) -> list[str]:
    """List the keys that a design still needs. The chief mode's `toughness` may be excused."""
    properties = ["E", *design.active_properties]
    if not toughness:
        properties.remove(TOUGHNESS_NAMES[design.loading])
    lengths = ["thickness"]
    if design.specimen:
        required = [word for word, default in design.specimen.lengths.items() if default is None]
        lengths += ["substrate_thickness", *required, "width"]
        if design.dimensions.taper_length or design.dimensions.tip_thickness:
            lengths += TAPER_KEYS

    keys = [f"{LAYER}.{word}" for word in properties if getattr(design.layer, word) is None]
    keys += [f"geometry.{word}" for word in lengths if getattr(design.dimensions, word) is None]
    for section, material in _distinct_substrates(design).items():
        keys += [f"{section}.{word}" for word in substrates.missing(material)]
    return keys


def temperature_faults(design: JointDesign, load_case: LoadCase) -> list[str]:
    """Say what a change of temperature still needs, if anything."""
    if (load_case.temperature is None) != (load_case.stress_free_temperature is None):
        return [
            "give both joint.temperature and joint.stress_free_temperature, "
            "or else joint.temperature_change"
        ]
    if load_case.delta_T is None:
        return []
    materials = _distinct_substrates(design) | {LAYER: design.layer}
    keys = [
        f"{section}.{word}"
        for section, material in materials.items()
        for word in expansion_words(material)
        if getattr(material, word) is None
    ]
    if not keys:
        return []
    return [f"a temperature change needs each material's expansion; give {', '.join(keys)}"]


def input_warnings(
    design: JointDesign, load_case: LoadCase, guessed: Collection[str] = ()
) -> Iterator[Remark]:
    """Warn of implausible magnitudes, and of values that could be read in two ways.

    A yield stress whose key is `guessed` is only where a fit starts, and is not compared with E.
    """
    yield from _ambiguous_scatter(design.scatter)
    for section, material in _distinct_substrates(design).items():
        yield from implausible(section, vars(material))
        if material.interlaminar:
            yield from implausible(f"{section}.interlaminar", vars(material.interlaminar))
        yield from map(doubtful_input, substrates.warnings(section, material))
    yield from substrates.implausible_plies(design)
    yield from implausible(LAYER, vars(design.layer))
    yield from implausible("geometry", storage.by_word(design, design.dimensions))
    yield from load_case_warnings(design, load_case)
    if design.specimen:
        yield from _outside_range("geometry.width", design.dimensions.width, SPECIMEN_WIDTHS)
    for mode in design.modes:
        word = YIELD_NAMES[mode]
        if f"{LAYER}.{word}" in guessed:
            continue
        if _is_too_strong(design.layer.yield_in(mode), design.layer.E):
            yield doubtful_input(
                f"the adhesive's {word} is implausibly large compared with its E; check both units"
            )
            break


def load_case_warnings(design: JointDesign, load_case: LoadCase) -> Iterator[Remark]:
    """Warn of a load case's implausible magnitudes, and of scatter that has two readings."""
    yield from _ambiguous_scatter(load_case.scatter)
    if design.specimen:
        yield from _outside_range("joint.crack_length", load_case.crack_size, SPECIMEN_CRACKS)
    yield from implausible("joint", storage.by_word(design, load_case))


def implausible(section: str, values: Mapping[str, Any]) -> Iterator[Remark]:
    """Warn of each of a section's values, by word, that lies outside its key's usual range."""
    for word, value in values.items():
        key = KEYS.get(f"{section}.{word}")
        if key and key.meaning.usual:
            yield from _outside_range(key.name, value, key.meaning.usual)


def _outside_range(key: str, value: float | None, usual: tuple[float, float]) -> Iterator[Remark]:
    """Warn if a value that is given, and is not 0, has an unusual magnitude."""
    low, high = usual
    if value and not low <= abs(value) <= high:
        yield doubtful_input(
            f"{key} is {value:.4g} {KEYS[key].unit}, "
            f"which is implausible (usually {low:g} to {high:g}); check its unit",
            key,
        )


def _is_too_strong(strength: float | None, modulus: float | None) -> bool:
    """Say whether an adhesive is too strong for its modulus, both in MPa.

    A rubbery adhesive may be some times stronger than its modulus, but it is never as strong as a
    glassy one.
    """
    if not (strength and modulus):
        return False
    if strength > STRONGEST_RUBBER:
        return strength > modulus
    return strength > modulus * RUBBER_STRENGTH_OVER_MODULUS


def _ambiguous_scatter(scattered: Iterable[Scatter]) -> Iterator[Remark]:
    for scatter in scattered:
        if reading := ambiguity(scatter.text):
            yield doubtful_input(f"{scatter.key} {reading}", scatter.key)
