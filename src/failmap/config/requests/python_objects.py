"""Python objects as the tree that a YAML file would give: mappings, lists and text."""

import os
from collections.abc import Mapping
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np

from failmap.config.values import units
from failmap.errors import InputError
from failmap.numerics.arguments import RATIO, is_quantity

MAX_DEPTH = 20


def tree(value: Any, key: str, depth: int = 0) -> Any:
    """Return the tree of a value. Messages name it by `key`, which is "" for a whole config."""
    if depth > MAX_DEPTH:
        raise InputError(f"{key[:60]} is nested too deeply, or refers to itself")
    if value is None:
        return None
    if isinstance(value, str):
        return str(value)  # and not a subclass, such as numpy's
    if isinstance(value, Mapping):
        return {
            str(word): tree(child, f"{key}.{word}".lstrip("."), depth + 1)
            for word, child in value.items()
        }
    if isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) > 0:
        return [tree(item, key, depth + 1) for item in value]
    return scalar(value, key)


def scalar(value: Any, key: str) -> str:
    """Return a number, a flag, a path or a pint quantity as it would be typed."""
    if is_quantity(value):
        return _quantity(value, key)
    if type(value) is np.ndarray:
        value = value[()]
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    if isinstance(value, Integral):
        return str(int(value))
    if isinstance(value, Real | Decimal):
        return repr(float(value))
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    raise InputError(
        f"{key} is {value!r:.60}; it must be text, a number, a pint quantity, a list or a mapping"
    )


def _quantity(quantity: Any, key: str) -> str:
    """Write a pint quantity.

    Its own registry converts it, as its units may be unknown to ours, or mean something else.
    """
    if quantity.is_compatible_with(RATIO):
        unit = "degree" if key.endswith("_deg") else RATIO
        return f"{quantity.m_as(unit):.15g}"
    if quantity.is_compatible_with(units.CHANGE.unit):
        # It is not converted, as only the key says whether it is a temperature or a difference.
        return f"{quantity.magnitude:.15g} {quantity.units:D}"
    for dimension in (*units.DIMENSIONS, units.EXPANSION):
        if quantity.is_compatible_with(dimension.unit):
            return f"{quantity.m_as(dimension.unit):.15g} {dimension.unit}"
    raise InputError(f"{key} is in {quantity.units}, which is not the dimension of any key")
