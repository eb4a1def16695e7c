"""Changing one input of a checked config, whichever way the config spells that input."""

from typing import Any

from failmap.config.building import shear_modulus
from failmap.config.definition import keys, schema
from failmap.config.definition.keys import KEYS
from failmap.config.values.units import Quantity

MODULUS_RATIO = "materials.modulus_ratio"
WIDTH_RATIO = "geometry.h_over_W"
WIDTHS = ("geometry.half_width", "geometry.width")
SUBSTRATE_MODULI = ("materials.substrate.E", "materials.substrate.E1")
LAYER_MODULI = ("materials.layer.E", "materials.layer.shear_modulus")


def with_value(section: Any, key: str, value: Quantity | float | schema.Section | None) -> Any:
    """Return a copy of a config or of a section, with one dotted key set and no other touched."""
    word, _, rest = key.partition(".")
    if rest:
        value = with_value(getattr(section, word), rest, value)
    return section.model_copy(update={word: value})


def with_one_layer_modulus(config: schema.ValidatedConfig) -> schema.ValidatedConfig:
    """Return the config with one modulus and nu, if its layer gives both E and G."""
    return with_value(config, keys.LAYER, shear_modulus.with_one_modulus(config.materials.layer))


def with_input(
    config: schema.ValidatedConfig, key: str, value: Quantity | float
) -> schema.ValidatedConfig:
    """Return the config with one input at a new value, and without keys that contradict it."""
    for replaced_key in replaced_keys(config, key):
        config = with_value(config, replaced_key, None)
    return with_value(config, key, value)


def replaced_keys(config: schema.ValidatedConfig, key: str) -> list[str]:
    """List the other keys that state the same input as `key`, or a ratio that depends on it."""
    replaced = [other for other in keys.displaced(key) if other != key and other in keys.LEAVES]
    if key in LAYER_MODULI:
        replaced += [other for other in LAYER_MODULI if other != key]
        if _any_given(config, *SUBSTRATE_MODULI, "materials.substrate.name"):
            replaced.append(MODULUS_RATIO)
    elif key in SUBSTRATE_MODULI and _any_given(config, *LAYER_MODULI, "materials.layer.name"):
        replaced.append(MODULUS_RATIO)
    elif key == WIDTH_RATIO:
        replaced += WIDTHS
    elif key in WIDTHS or (key == "geometry.thickness" and _any_given(config, *WIDTHS)):
        replaced.append(WIDTH_RATIO)
    return replaced


def _any_given(config: schema.ValidatedConfig, *names: str) -> bool:
    return any(KEYS[name].value_in(config) is not None for name in names)
