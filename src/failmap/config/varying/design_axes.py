"""The `axes` of a design map: two variables, each with a list or a range of values."""

from dataclasses import dataclass, replace
from typing import Any

from failmap.config.building.storage import field_of
from failmap.config.definition import keys
from failmap.config.requests import axes, sweeps
from failmap.config.requests.entries import Entry
from failmap.config.values import text, units
from failmap.config.varying import variables
from failmap.config.varying.variables import Variable
from failmap.errors import InputError

MAX_POINTS = 200
_WRONG_POINTS = "has {points:g} points; it must have a whole number from 2 to {max_points}"
_RANGE_RULES = axes.RangeRules(
    default_points=60,
    max_points=MAX_POINTS,
    prefers_log=False,
    wrong_keys="must be a list, or a range with min, max and optionally points and spacing",
    wrong_order="has min {min} and max {max}; min must be below max",
    too_many_points=_WRONG_POINTS,
    wrong_points=_WRONG_POINTS,
)


@dataclass(frozen=True)
class DesignAxis:
    """One axis of a design map."""

    variable: Variable
    #: In rising order, and in the variable's unit.
    values: tuple[float, ...]
    is_log: bool
    #: The list or the range, as a config would give it.
    written: Any


def read_axes(section: Entry | None, source: str) -> tuple[DesignAxis, DesignAxis]:
    """Return the x axis and the y axis that the key `axes` gives."""
    origin = section.origin if section else source
    pairs = []
    if section and isinstance(section.value, dict):
        pairs = list(sweeps.pairs(section.value, section.origin))
    if len(pairs) != 2:
        raise InputError(
            f"{origin}: axes must hold two keys, x and then y, "
            "such as geometry.overlap: {min: 5 mm, max: 80 mm}"
        )
    x, y = (_axis(key, entry) for key, entry in pairs)
    if _are_same_input(x.variable, y.variable):
        raise InputError(
            f"{origin}: the axes {x.variable.name} and {y.variable.name} say the same thing; "
            "change one"
        )
    return x, y


def _are_same_input(x: Variable, y: Variable) -> bool:
    x_fields = set(map(field_of, x.targets))
    return any(field_of(key) in x_fields or key in keys.displaced(x.name) for key in y.targets)


def _axis(key: str, entry: Entry) -> DesignAxis:
    variable = variables.variable(key, entry.origin)
    try:
        if isinstance(entry.value, dict):
            return _range_axis(variable, entry)
        return _list_axis(variable, entry)
    except ValueError as error:
        raise InputError(f"{entry.origin}: the axis of {variable.name} {error}") from None


def _list_axis(variable: Variable, entry: Entry) -> DesignAxis:
    written = list(entry.value) if isinstance(entry.value, list) else []
    variable, numbers = _read_numbers(variable, written, entry)
    values = tuple(sorted(set(numbers)))
    if not 2 <= len(values) <= MAX_POINTS:
        raise ValueError(f"must be a range with min and max, or a list of 2 to {MAX_POINTS} values")
    return DesignAxis(variable, values, False, written)


def _range_axis(variable: Variable, entry: Entry) -> DesignAxis:
    parts = _RANGE_RULES.parts(entry.value)
    variable, ends = _read_numbers(variable, [parts["min"], parts["max"]], entry)
    span = _RANGE_RULES.span(parts, *map(axes.RangeEnd, ends))
    values = tuple(float(f"{value:.10g}") for value in axes.values(span))
    written = axes.as_config(span) | {"min": parts["min"], "max": parts["max"]}
    return DesignAxis(variable, values, span.spacing == "log", written)


def _read_numbers(
    variable: Variable, written: list[Any], entry: Entry
) -> tuple[Variable, list[float]]:
    """Return the variable in the dimension of some raw values, and those in its internal unit."""
    if not variable.dimension:
        return variable, [_pure_number(variable, value) for value in written]
    allowed = variable.key.dimensions
    if entry.promised_dimension:
        allowed = (entry.promised_dimension,)
    quantities = [units.quantity(value, allowed) for value in written]
    dimensions = {quantity.dimension for quantity in quantities}
    if len(dimensions) > 1:
        raise ValueError("mixes a G and a K; give one of them throughout")
    if dimensions:
        variable = replace(variable, dimension=dimensions.pop())
    return variable, [quantity.value for quantity in quantities]


def _pure_number(variable: Variable, value: Any) -> float:
    """Read a number, which may lie outside the key's range; or a percentage, as the key would."""
    if "%" in str(value):
        return variable.key.read(value)
    return text.number(value)
