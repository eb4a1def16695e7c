"""An input that scatters, and the fields of a design or a load case that vary with it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

LOGNORMAL, NORMAL, WEIBULL = DISTRIBUTIONS = ("lognormal", "normal", "weibull")

#: The attributes that lead to a value: ("layer", "E") in a design, or ("force",) in a load case.
FieldPath = tuple[str, ...]


@dataclass(frozen=True)
class Scatter:
    """One random input, in the units of the field that it sets."""

    #: The config key, which names it in results, and its value as that was typed.
    key: str
    text: str
    #: The name of the field that it sets.
    name: str
    mean: float
    sd: float
    distribution: str
    #: Each field that varies with it, and as which power. A G varies as the square of a K, and a
    #: second substrate that inherits a property varies with the first substrate's.
    powers: tuple[tuple[FieldPath, float], ...]
    #: Whether it may be zero or negative, as a temperature may. Its fields then shift with it.
    is_signed: bool = False
    #: Whether its standard deviation was given as a percentage of its mean.
    is_percentage: bool = False
    #: Whether its distribution was named, and so is not the default.
    is_distribution_given: bool = False
    #: The field's value over the key's. It is 2 for a half-width, as the field is the whole width.
    field_over_key: float = 1.0


def field_value(holder: object, path: FieldPath) -> Any:
    """Return the value of one field of a design or a load case."""
    return reduce(getattr, path, holder)


def with_field(holder: Any, path: FieldPath, value: object) -> Any:
    """Return a copy of a frozen dataclass with one field, at any depth, replaced."""
    name = path[0]
    if len(path) > 1:
        value = with_field(getattr(holder, name), path[1:], value)
    return replace(holder, **{name: value})


def fields_at(holder: object, values: Mapping[Scatter, float]) -> dict[FieldPath, float]:
    """Return the fields of a design or a load case when its random inputs take these values."""
    fields: dict[FieldPath, float] = {}
    for scatter, value in values.items():
        for path, power in scatter.powers:
            at_mean = fields.get(path, field_value(holder, path))
            if at_mean == scatter.mean and power == 1:
                fields[path] = value
            elif scatter.is_signed:
                fields[path] = at_mean + (value - scatter.mean)
            else:
                fields[path] = at_mean * (value / scatter.mean) ** power
    return fields
