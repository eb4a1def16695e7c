"""Which field of a `JointDesign` or a `LoadCase` holds the value of each key."""

from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

from failmap.config.definition import ownership, schema
from failmap.config.definition.keys import word_of
from failmap.config.values.units import Quantity
from failmap.joint.design import Dimensions, JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.scatter import FieldPath, Scatter
from failmap.specimens import CENTRE_CRACK

#: Keys that state another key's input in other terms.
_RESTATED = {
    "materials.layer.shear_modulus": "materials.layer.E",
    "geometry.h_over_W": "geometry.half_width",
    "geometry.substrate_thickness_over_h": "geometry.substrate_thickness",
}


class StoredField(NamedTuple):
    """The field that a key sets."""

    name: str
    #: The field's value over the key's.
    factor: float


@cache
def stored_as(key: str, specimen_name: str) -> StoredField:
    """Return the field that a key sets. A width is stored whole, and a crack as its size a."""
    match key:
        case "geometry.half_width":
            return StoredField("width", 2.0)
        case "joint.crack_length" if specimen_name == CENTRE_CRACK:
            return StoredField("crack_size", 0.5)
        case "joint.crack_length" | "joint.crack_half_length":
            return StoredField("crack_size", 1.0)
    return StoredField(word_of(key), 1.0)


def field_of(key: str) -> FieldPath:
    """Return the path, in a design or a load case, of the input that a key gives in any terms."""
    key = _RESTATED.get(key, key)
    section, *parts, _ = key.split(".")
    name = stored_as(key, CENTRE_CRACK).name
    if section == "geometry":
        return ("dimensions", name)
    return (*parts, name)


def quantities_of(name: str, section: schema.Section, specimen_name: str) -> dict[str, Quantity]:
    """Return a section's values that have units, by dotted key, if the specimen has those keys."""
    return {
        f"{name}.{word}": value
        for word, value in section
        if isinstance(value, Quantity) and ownership.has(specimen_name, f"{name}.{word}")
    }


def as_fields(values: Mapping[str, Quantity | float], specimen_name: str) -> dict[str, Any]:
    """Return the means of some keys, in N, mm, MPa and K, by the names of their fields."""
    fields = {}
    for key, value in values.items():
        name, factor = stored_as(key, specimen_name)
        if isinstance(value, Quantity):
            value = factor * value.value + 0.0  # which turns -0.0 into 0.0
        fields[name] = value
    return fields


def as_scatter(
    key: str, quantity: Quantity, powers: Mapping[FieldPath, float], specimen_name: str
) -> Scatter:
    """Return a key's scatter in the terms of its field. See `Scatter` for the `powers`."""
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


def by_word(design: JointDesign, holder: Dimensions | LoadCase) -> dict[str, float]:
    """Return the values of dimensions or of a load case, by the last words of their keys.

    A centre crack's values are its half-width and its half-length.
    """
    values = {}
    for name, value in vars(holder).items():
        if not isinstance(value, float):
            continue
        if name == "crack_size" and design.specimen:
            values["crack_length"] = value
        elif name == "crack_size":
            values["crack_half_length"] = value
        elif name == "width" and not design.specimen:
            values["half_width"] = value / 2
        else:
            values[name] = value
    return values


def as_cells(design: JointDesign, load_case: LoadCase) -> dict[str, float | str]:
    """Return a load case as a table's row would give it, with any scatter as it was typed."""
    scatter_by_field = {field_of(scatter.key): scatter for scatter in load_case.scatter}
    cells: dict[str, float | str] = {}
    for word, value in by_word(design, load_case).items():
        if scatter := scatter_by_field.get(field_of(f"joint.{word}")):
            cells[word_of(scatter.key)] = scatter.text
        else:
            cells[word] = value
    return cells
