"""Conversion of a caller's numbers to float arrays, from pint, pandas, xarray or masked arrays.

None of those libraries is imported here. Their objects are recognised by their attributes.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from failmap.errors import InputError

RATIO = "dimensionless"


def is_quantity(value: object) -> bool:
    """Return whether the value is a pint quantity, of any registry."""
    return hasattr(type(value), "m_as")


def numbers(name: str, value: object, unit: str = RATIO) -> NDArray[np.float64]:
    """Return the value as floats in `unit`, with NaN where it is masked or missing.

    A bare number is taken to be in `unit` already. `name` is the argument's name, for errors.
    """
    plain = _without_units(name, value, unit)
    try:
        array = np.asarray(plain)
    except ValueError:  # the rows differ in length
        array = np.asarray(None)
    if array.dtype.kind not in "iuf":
        raise InputError(f"{name} must be a real number or an array of them, not {value!r:.60}")
    return array.astype(float, copy=False)


def _without_units(name: str, value: Any, unit: str) -> Any:
    """Return the value, and recursively its items, as bare numbers in `unit` or as NaN."""
    if isinstance(value, list | tuple):
        if set(map(type, value)) <= {int, float}:
            return value
        return [np.nan if item is None else _without_units(name, item, unit) for item in value]
    value = _unwrap(value)
    if is_quantity(value):
        return _without_units(name, _magnitude(name, value, unit), unit)
    if isinstance(value, np.ndarray):
        if hasattr(value, "unit") or hasattr(value, "units"):
            raise InputError(
                f"{name} has units that are not pint's; "
                "convert it to a plain array, or to a pint quantity"
            )
        if np.ma.isMaskedArray(value) and value.dtype.kind in "iuf":
            return np.ma.filled(value.astype(float), np.nan)
        if value.dtype == object:
            return _without_units(name, value.tolist(), unit)
    if type(value).__name__ == "NAType":  # pandas.NA
        return np.nan
    return value


def _unwrap(value: Any) -> Any:
    """Return the quantity inside an xarray or a pandas column, whose units NumPy would drop."""
    if hasattr(value, "dims") and is_quantity(getattr(value, "data", None)):
        return value.data
    if hasattr(value, "iloc"):
        value = value.values
    return getattr(value, "quantity", value)


def _magnitude(name: str, quantity: Any, unit: str) -> Any:
    if not quantity.is_compatible_with(unit):
        wanted = "a ratio, with no dimension" if unit == RATIO else f"convertible to {unit}"
        raise InputError(f"{name} is in {quantity.units}, but it must be {wanted}")
    return quantity.m_as(unit)
