"""Numbers as scientists pass them: with units, with gaps, or inside a container."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from failmap.errors import InputError

RATIO = "dimensionless"


def is_quantity(value: Any) -> bool:
    """Whether it is a pint quantity, of any registry. Asking so does not import pint."""
    return hasattr(type(value), "m_as")


def numbers(name: str, value: Any, unit: str = RATIO) -> NDArray[np.float64]:
    """`value` as floats in `unit`, with NaN where it is masked or missing. A bare number is taken to be in `unit`."""
    plain = _without_units(name, value, unit)
    try:
        array = np.asarray(plain)
    except ValueError:  # ragged
        array = np.asarray(None)
    if array.dtype.kind not in "iuf":
        raise InputError(f"{name} must be a real number or an array of them, not {value!r:.60}")
    return array.astype(float, copy=False)


def _without_units(name: str, value: Any, unit: str) -> Any:
    if isinstance(value, list | tuple):
        bare = set(map(type, value)) <= {int, float}
        return (
            value
            if bare
            else [np.nan if each is None else _without_units(name, each, unit) for each in value]
        )
    value = _unwrapped(value)
    if is_quantity(value):
        return _without_units(name, _converted(name, value, unit), unit)
    if isinstance(value, np.ndarray) and (hasattr(value, "unit") or hasattr(value, "units")):
        raise InputError(
            f"{name} has units that are not pint's; convert it to a plain array, or to a pint quantity"
        )
    if isinstance(value, np.ma.MaskedArray) and value.dtype.kind in "iuf":
        return np.ma.filled(value.astype(float), np.nan)
    if isinstance(value, np.ndarray) and value.dtype == object:
        return _without_units(name, value.tolist(), unit)
    return np.nan if type(value).__name__ == "NAType" else value  # pandas' own missing value


def _unwrapped(value: Any) -> Any:
    """The quantity inside a pandas column or an xarray, which NumPy would take without its units."""
    if hasattr(value, "dims") and is_quantity(getattr(value, "data", None)):
        return value.data
    if hasattr(value, "iloc"):
        return getattr(value.values, "quantity", value.values)
    return getattr(value, "quantity", value)


def _converted(name: str, quantity: Any, unit: str) -> Any:
    if not quantity.is_compatible_with(unit):
        wanted = "a ratio, with no dimension" if unit == RATIO else f"convertible to {unit}"
        raise InputError(f"{name} is in {quantity.units}, but it must be {wanted}")
    return quantity.m_as(unit)
