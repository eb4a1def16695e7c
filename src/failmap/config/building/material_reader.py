"""The three materials that a config describes, at their means.

A property that is given outranks that of a named material, or that which a second substrate
inherits from the first.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from failmap.config import materials
from failmap.config.building import shear_modulus, substrates
from failmap.config.definition import schema
from failmap.config.definition.keys import KEYS, LAYER
from failmap.config.values.layup import Layup
from failmap.config.values.units import INTENSITY, Quantity
from failmap.errors import InputError
from failmap.joint.material import PROPERTY_LIMITS, BoundedProperty, Material
from failmap.joint.scatter import LOGNORMAL


class Incomplete(InputError):
    """A key needs another, which a table of joints may yet give."""


def _stated_properties(section: schema.Section) -> dict[str, Any]:
    """Return the numbers, flags and layup that a section gives, as fields of `Material`."""
    properties: dict[str, Any] = {}
    for word, value in section:
        if isinstance(value, Quantity):
            properties[word] = value.value + 0.0  # which turns -0.0 into 0.0
        elif isinstance(value, Layup):
            properties[word] = value.angles
        elif isinstance(value, float | bool) and word != "scatter":
            properties[word] = value
    return properties


def read_substrate(name: str, section: schema.Substrate, inherited: Material) -> Material:
    """Return the substrate of the section `name`. If it is not named, it starts as `inherited`."""
    base = materials.named(section.name) if section.name else inherited
    substrate = replace(base, **_stated_properties(section))
    if interlaminar := _stated_properties(section.interlaminar):
        if "mixed_mode_exponent" in interlaminar:
            interlaminar.setdefault("bk_exponent", None)  # an inherited one would outrank it
        substrate = replace(
            substrate, interlaminar=replace(base.interlaminar or Material(), **interlaminar)
        )
    if section.hardening:
        substrate = replace(substrate, ultimate_stress=None, elongation=None)
    substrates.check(name, section, substrate)
    return substrate


def read_layer(config: schema.ValidatedConfig) -> Material:
    """Return the layer as its own section gives it. A toughness that is a K is not yet a G."""
    section = shear_modulus.with_one_modulus(config.materials.layer)
    if section.basis and not materials.is_adhesive(section.name):
        raise InputError.invalid(
            f"{LAYER}.basis",
            "applies only to a named adhesive; give materials.layer.name, or remove it",
        )
    properties = _stated_properties(section)
    G = properties.pop("shear_modulus", None)
    base = materials.named(section.name, section.basis) if section.name else Material()
    layer = replace(base, **properties, fitted_section=section.fitted_section)
    if G:
        layer = replace(layer, E=shear_modulus.youngs_modulus(G, layer.nu))
    return layer


def completed_layer(layer: Material, section: schema.Layer) -> Material:
    """Return the layer with its bounded properties, and any K as G = K² (1 - nu²) / E."""
    energies: dict[str, Any] = {}
    for word, value in section:
        if isinstance(value, Quantity) and value.dimension == INTENSITY:
            if not layer.E:
                raise Incomplete.invalid(f"{LAYER}.{word}", "is a K, which needs materials.layer.E")
            energies[word] = value.value**2 * (1 - layer.nu**2) / layer.E
    layer = replace(layer, **energies)
    return replace(layer, bounded_properties=tuple(_bounded_properties(layer, section)))


def _bounded_properties(layer: Material, section: schema.Layer) -> Iterator[BoundedProperty]:
    """Yield the properties that tests only bounded.

    A value that is not the lower end of its saved ranges has been given in their place, and so
    counts as known.
    """
    for word in section.lower_bounds or ():
        least = getattr(layer, word)
        ranges = getattr(section.ranges, word)
        if not least:
            continue
        if ranges is None:
            _, search_limit = PROPERTY_LIMITS[word]
            yield BoundedProperty(word, ((least, max(search_limit, least)),))
        elif math.isclose(least, ranges[0][0].value, rel_tol=1e-5):
            yield BoundedProperty(word, tuple((low.value, high.value) for low, high in ranges))


def published_scatter(section: schema.Layer) -> dict[str, Quantity]:
    """Return the published scatter of the properties that a layer leaves as they are, by key.

    There is none unless the layer has `scatter: true`.
    """
    if not section.scatter:
        return {}
    if not (section.name and materials.is_adhesive(section.name)):
        raise InputError.invalid(
            f"{LAYER}.scatter",
            "takes a named adhesive's scatter; give materials.layer.name, or remove it",
        )
    adhesive = materials.named(section.name, section.basis)
    quantities = {}
    for word, sd in materials.published_scatter(section.name, section.basis).items():
        if getattr(section, word) is not None or (word == "E" and section.shear_modulus):
            continue
        key = KEYS[f"{LAYER}.{word}"]
        mean = getattr(adhesive, word)
        written = f"{mean:g} ± {sd:g} {key.unit}"
        quantities[key.name] = Quantity(mean, key.dimensions[0], written, sd, LOGNORMAL)
    return quantities
