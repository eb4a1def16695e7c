"""A numeric key of a joint, as something to vary in `size` or along an axis of a design map."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Self

from failmap.config.building import storage
from failmap.config.definition import keys
from failmap.config.definition.keys import KEYS, Key
from failmap.config.origin import Origin
from failmap.config.requests import file_names
from failmap.config.values.units import CHANGE, ENERGY, EXPANSION, INTENSITY, Dimension, Quantity
from failmap.errors import InputError
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.scatter import field_value

#: The factor, either way from a joint's own value, within which a key with no range is searched.
SEARCH_FACTOR = 100
#: The internal units that a column's name spells differently.
_COLUMN_UNITS = {ENERGY: "N_per_mm", INTENSITY: "MPa_sqrt_mm", EXPANSION: "per_K"}
_SECTIONS = ("materials.", "geometry.", "joint.")
_RATIOS = ("modulus_ratio", "h_over_W", "c_over_h", "substrate_thickness_over_h")


def can_vary(key: Key) -> bool:
    """Say whether a key is one of a joint's numbers, other than the result of a test."""
    is_number = bool(key.dimensions or key.limits)
    return is_number and key.name.startswith(_SECTIONS) and not key.meaning.is_test


@dataclass(frozen=True)
class Variable:
    """A key that varies. Its values are in the internal unit of its dimension."""

    #: A dotted key, which may be `materials.nu`.
    name: str
    #: None for a pure number. That of a toughness says whether it is a G or a K.
    dimension: Dimension | None

    @classmethod
    def of_key(cls, name: str) -> Self:
        """Return the variable of a dotted key, in the first dimension that the key takes."""
        dimensions = cls(name, None).key.dimensions
        return cls(name, next(iter(dimensions), None))

    @property
    def targets(self) -> tuple[str, ...]:
        """The keys that it sets."""
        if self.name == keys.BOTH_NU:
            return keys.EACH_NU
        return (self.name,)

    @property
    def key(self) -> Key:
        """The declaration of the first key that it sets."""
        return KEYS[self.targets[0]]

    @property
    def unit(self) -> str:
        """The unit of its values, which is "" for a pure number."""
        if self.dimension:
            return self.dimension.unit
        return ""

    @property
    def is_signed(self) -> bool:
        """Whether it may be negative, or has an arbitrary zero."""
        return bool(self.dimension and self.dimension.is_signed)

    @property
    def label(self) -> str:
        """Its name in a sentence or on an axis, such as "adhesive toughness"."""
        if self.name == "geometry.thickness":
            return "bondline thickness"
        short_key = file_names.short_key(self.name)
        words = short_key.replace(".", " ").replace("_over_", "/").replace("_", " ")
        return words.replace("substrate", "adherend").replace("layer", "adhesive")

    @property
    def column(self) -> str:
        """The name of its column in a CSV, which ends with its unit."""
        name = file_names.short_key(self.name).replace(".", "_")
        if self.dimension:
            name += f"_{_COLUMN_UNITS.get(self.dimension, self.unit)}"
        return name

    def text(self, value: float, digits: int = 15) -> str:
        """Write a value with its unit."""
        return f"{value:.{digits}g} {self.unit}".strip()

    def read(self, value: float) -> Quantity | float:
        """Return a value as a config would hold it, or raise an InputError if it is not valid."""
        return _read(self, value)

    def value_in(self, design: JointDesign, load_case: LoadCase) -> float | None:
        """Return a joint's own value, whichever key gave it, or None if there is no finite one."""
        values = {_value_in(design, load_case, key) for key in self.targets}
        if len(values) > 1:
            return None
        value = values.pop()
        if value is None or math.isinf(value):
            return None
        if self.dimension is INTENSITY:
            return float((value * (design.layer.E or 0) / (1 - design.layer.nu**2)) ** 0.5)
        return float(value)

    def search_range(self, base_value: float | None) -> tuple[float, float]:
        """Return the least and the greatest value worth a search, which include a joint's own."""
        low, high = self._usual_range(base_value)
        if base_value and (base_value > 0 or self.is_signed):
            return min(low, base_value), max(high, base_value)
        return low, high

    def _usual_range(self, base_value: float | None) -> tuple[float, float]:
        key = self.key
        if usual := KEYS[key.half or key.name].meaning.usual:
            low, high = usual
            if key.half:
                return 2 * low, 2 * high
            if self.dimension is CHANGE:
                return -high, high
            return usual
        if key.limits and not key.limits.open and math.isfinite(key.limits.high):
            return key.limits.low, key.limits.high
        if base_value:
            return base_value / SEARCH_FACTOR, base_value * SEARCH_FACTOR
        return 1 / SEARCH_FACTOR, SEARCH_FACTOR**2


@lru_cache(maxsize=1024)
def _read(variable: Variable, value: float) -> Quantity | float:
    try:
        checked = variable.key.read(variable.text(value))
    except ValueError as error:
        raise InputError.invalid(variable.name, str(error)) from None
    if isinstance(checked, Quantity):
        return replace(checked, value=value)  # its text has fewer digits
    return checked


def _value_in(design: JointDesign, load_case: LoadCase, key: str) -> float | None:
    """Return the value that a key has in a joint, whether it was given or follows from others."""
    word = keys.word_of(key)
    if word in _RATIOS:
        return getattr(design.ratios, word)
    if word == "temperature_change":
        return load_case.delta_T

    *path, field = storage.field_of(key)
    holder: Any = field_value(design, tuple(path)) if path else load_case
    if word == "hardening" and holder.metal:
        return holder.metal.hardening
    if word == "nu" and holder.is_ply:
        return None
    if word == "mixed_mode_exponent" and holder and holder.bk_exponent:
        return None

    value = getattr(holder, field, None)
    if value is None and design.specimen and path == ["dimensions"]:
        value = design.default_lengths.get(word)
        if word == "second_substrate_thickness":
            value = design.dimensions.substrate_thickness
    if value is None:
        return None
    if word == "shear_modulus":
        return value / (2 * (1 + holder.nu))
    return value / storage.stored_as(key, design.specimen_name).factor


def variable(typed: str, origin: Origin | str) -> Variable:
    """Return the variable of a key as it was typed, or raise an InputError if it cannot vary."""
    candidate = Variable.of_key(keys.canonical(typed, origin))
    if not can_vary(candidate.key):
        raise InputError(
            f"{origin}: {candidate.name} is not one of the joint's numbers, "
            "such as geometry.overlap or joint.force"
        )
    return candidate
