"""A numeric key of a joint, as something to vary: what `size` is for, and an axis of a design map."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from failmap.config import axes, joint_reader, keys, names, sweeps, text, units
from failmap.config.entries import Entry
from failmap.config.keys import KEYS, Key
from failmap.config.units import ENERGY, EXPANSION, INTENSITY, Dimension, Quantity
from failmap.errors import InputError
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.scatter import FieldPath, field_value
from failmap.specimens import CENTRE_CRACK

POINTS, MAX_POINTS = 60, 200
WIDE = 100  # how far, either way from a joint's own value, a key with no usual range is searched
#: As a column's name has them, if not as they are.
UNITS = {ENERGY: "N_per_mm", INTENSITY: "MPa_sqrt_mm", EXPANSION: "per_K"}
#: Keys that state another key's input in other terms.
_RESTATED = {
    "materials.layer.shear_modulus": "materials.layer.E",
    "geometry.h_over_W": "geometry.half_width",
    "geometry.substrate_thickness_over_h": "geometry.substrate_thickness",
}
_SECTIONS = ("materials.", "geometry.", "joint.")


def _limits(key: Key) -> dict[str, Any]:
    """Of a key that is one number with no unit; and else nothing."""
    first = key.reader.json.get("anyOf", [{}])[0] if key.reader else {}
    return first if first.get("type") == "number" else {}


def can_vary(key: Key) -> bool:
    return (
        key.name.startswith(_SECTIONS)
        and not key.meaning.is_test
        and bool(key.dimensions or _limits(key))
    )


def field_of(key: str) -> FieldPath:
    """Return the path, in a design or a load case, of the value that a key sets however it is spelt."""
    key = _RESTATED.get(key, key)
    section, *parts, _ = key.split(".")
    name, _ = joint_reader.stored_as(key, CENTRE_CRACK)
    if section == "geometry":
        return ("dimensions", name)
    return (*parts, name)


@dataclass(frozen=True)
class Variable:
    """Its values are in its dimension's inner unit."""

    name: str
    dimension: Dimension | None

    @classmethod
    def of_key(cls, name: str) -> "Variable":
        """Return the variable of a dotted key, in the first dimension that the key takes."""
        return cls(name, next(iter(cls(name, None).key.dimensions), None))

    @property
    def targets(self) -> tuple[str, ...]:
        """The keys that it sets."""
        return keys.EACH_NU if self.name == keys.BOTH_NU else (self.name,)

    @property
    def key(self) -> Key:
        return KEYS[self.targets[0]]

    @property
    def unit(self) -> str:
        return self.dimension.unit if self.dimension else ""

    @property
    def is_signed(self) -> bool:
        return bool(self.dimension and self.dimension.is_signed)

    @property
    def word(self) -> str:
        """The last part of its name."""
        return self.name.rpartition(".")[2]

    @property
    def words(self) -> str:
        short = (
            "layer thickness" if self.name == "geometry.thickness" else names.short_key(self.name)
        )
        return short.replace(".", " ").replace("_over_", "/").replace("_", " ")

    @property
    def column(self) -> str:
        word = names.short_key(self.name).replace(".", "_")
        return f"{word}_{UNITS.get(self.dimension, self.unit)}" if self.dimension else word

    def text(self, value: float, digits: int = 15) -> str:
        return f"{value:.{digits}g} {self.unit}".strip()

    def read(self, value: float) -> Quantity | float:
        """Return a value as a config would hold it. An InputError says that the key cannot take it."""
        return _read(self, value)

    def value_in(self, design: JointDesign, load_case: LoadCase) -> float | None:
        """Return a joint's own value, whichever key gave it, or None if the joint has none."""
        values = {_value_in(design, load_case, key) for key in self.targets}
        value = values.pop()
        if values or value is None or math.isinf(value):
            return None
        if self.dimension is INTENSITY:
            return float((value * (design.layer.E or 0) / (1 - design.layer.nu**2)) ** 0.5)
        return float(value)

    def usual(self, own: float | None) -> tuple[float, float]:
        """The values worth a search, which include a joint's own."""
        key, limits = self.key, _limits(self.key)
        if usual := KEYS[key.half or key.name].meaning.usual:
            low, high = (each * (2 if key.half else 1) for each in usual)
            low = -high if self.dimension is units.CHANGE else low
        elif "maximum" in limits:
            low, high = limits["minimum"], limits["maximum"]
        else:
            low, high = (own / WIDE, own * WIDE) if own else (1 / WIDE, WIDE**2)
        return (
            (min(low, own), max(high, own)) if own and (own > 0 or self.is_signed) else (low, high)
        )


@lru_cache(maxsize=1024)
def _read(variable: Variable, value: float) -> Quantity | float:
    try:
        checked = variable.key.read(variable.text(value))
    except ValueError as error:
        raise InputError.invalid(variable.name, f"{error}") from None
    return replace(checked, value=value) if isinstance(checked, Quantity) else checked


def _value_in(design: JointDesign, load_case: LoadCase, key: str) -> float | None:
    word = key.rpartition(".")[2]
    if word in ("modulus_ratio", "h_over_W", "c_over_h", "substrate_thickness_over_h"):
        return getattr(design.ratios, word)
    if word == "temperature_change":
        return load_case.delta_T
    *path, attribute = field_of(key)
    holder: Any = field_value(design, tuple(path)) if path else load_case
    value = getattr(holder, attribute, None)
    if value is None and design.specimen and path == ["dimensions"]:
        value = design.default_lengths.get(word)
        if word == "second_substrate_thickness":
            value = design.dimensions.substrate_thickness
    if word == "hardening" and holder.metal:
        return holder.metal.hardening
    if (
        value is None
        or (word == "nu" and holder.is_ply)
        or (word == "mixed_mode_exponent" and holder.bk_exponent)
    ):
        return None
    if word == "shear_modulus":
        return value / (2 * (1 + holder.nu))
    return value / joint_reader.stored_as(key, design.specimen_name)[1]


def variable(typed: str, origin: str) -> Variable:
    name = keys.canonical(typed, origin)
    found = Variable.of_key(name)
    if not can_vary(found.key):
        raise InputError(
            f"{origin}: {name} is not one of the joint's numbers, such as geometry.overlap or joint.force"
        )
    return found


@dataclass(frozen=True)
class DesignAxis:
    variable: Variable
    #: Rising.
    values: tuple[float, ...]
    is_log: bool
    #: As a config would give it.
    written: Any


def of_axes(given: Entry | None, source: str) -> tuple[DesignAxis, DesignAxis]:
    """The `axes` of a design map."""
    origin = given.origin if given else source
    pairs = (
        list(sweeps.pairs(given.value, "", origin))
        if given and isinstance(given.value, dict)
        else []
    )
    if len(pairs) != 2:
        raise InputError(
            f"{origin}: axes must hold two keys, x and then y, such as geometry.overlap: {{min: 5 mm, max: 80 mm}}"
        )
    x, y = (_axis(variable(key, entry.origin), entry) for key, entry in pairs)
    x_fields, y_fields = ({field_of(key) for key in axis.variable.targets} for axis in (x, y))
    if x_fields & y_fields or {*keys.displaced(x.variable.name)} & {*y.variable.targets}:
        raise InputError(
            f"{origin}: the axes {x.variable.name} and {y.variable.name} say the same thing; change one"
        )
    return x, y


def _axis(varied: Variable, entry: Entry) -> DesignAxis:
    try:
        if isinstance(entry.value, dict):
            return _range(
                varied, {text.fold(key): value for key, value in entry.value.items()}, entry
            )
        listed = entry.value if isinstance(entry.value, list) else []
        varied, values = _numbers(varied, listed, entry)
        if not 2 <= len(set(values)) <= MAX_POINTS:
            raise ValueError(
                f"must be a range with min and max, or a list of 2 to {MAX_POINTS} values"
            )
        return DesignAxis(varied, tuple(sorted(set(values))), False, list(listed))
    except ValueError as error:
        raise InputError(f"{entry.origin}: the axis of {varied.name} {error}") from None


def _numbers(varied: Variable, written: list[Any], entry: Entry) -> tuple[Variable, list[float]]:
    """With the variable in their dimension."""
    if not varied.dimension:
        return varied, [
            varied.key.read(each) if "%" in str(each) else text.number(each) for each in written
        ]
    found = [
        units.quantity(each, (entry.promise,) if entry.promise else varied.key.dimensions)
        for each in written
    ]
    dimensions = {each.dimension for each in found}
    if len(dimensions) > 1:
        raise ValueError("mixes a G and a K; give one of them throughout")
    return replace(varied, dimension=next(iter(dimensions), varied.dimension)), [
        each.value for each in found
    ]


def _range(varied: Variable, parts: dict[str, Any], entry: Entry) -> DesignAxis:
    if not {"min", "max"} <= parts.keys() <= {"min", "max", "points", "spacing"}:
        raise ValueError(
            "must be a list, or a range with min, max and optionally points and spacing"
        )
    varied, (low, high) = _numbers(varied, [parts["min"], parts["max"]], entry)
    points, spacing = (
        text.number(parts.get("points", POINTS)),
        text.fold(str(parts.get("spacing", "linear"))),
    )
    if not -float("inf") < low < high < float("inf"):
        raise ValueError(f"has min {parts['min']} and max {parts['max']}; min must be below max")
    if not (2 <= points <= MAX_POINTS and points == int(points)):
        raise ValueError(
            f"has {points:g} points; it must have a whole number from 2 to {MAX_POINTS}"
        )
    if spacing not in ("log", "linear") or (spacing == "log" and low <= 0):
        raise ValueError(f"has spacing {spacing}; it must be linear, or log with min above 0")
    values = axes.values(axes.Span(low, high, int(points), spacing))
    written = {"min": parts["min"], "max": parts["max"], "points": int(points), "spacing": spacing}
    return DesignAxis(
        varied, tuple(float(f"{each:.10g}") for each in values), spacing == "log", written
    )
