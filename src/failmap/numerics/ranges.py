"""Ranges of valid values, shared by the Python API, the config and the models."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from failmap.errors import InputError
from failmap.numerics.arguments import RATIO, numbers

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Index = NDArray[np.intp]
Labels = NDArray[np.str_]


@dataclass(frozen=True)
class Range:
    """An interval of finite numbers that can describe itself."""

    low: float
    high: float = math.inf
    open: bool = False

    def holds(self, value: Array | float) -> Mask:
        """Which values lie inside."""
        if self.open:
            return np.asarray((value > self.low) & (value < self.high))
        # A limit reached by arithmetic, such as the end of a log axis, still counts as the limit.
        slack = 1e-12
        inside = (value >= self.low - slack * abs(self.low)) & (
            value <= self.high + slack * abs(self.high)
        )
        return np.asarray(inside & np.isfinite(value))

    def __str__(self) -> str:
        if math.isinf(self.low):
            return "finite"
        if math.isinf(self.high):
            return f"greater than {self.low:g}" if self.open else f"at least {self.low:g}"
        if self.open:
            return f"between {self.low:g} and {self.high:g}, exclusive"
        return f"from {self.low:g} to {self.high:g}"

    def check(
        self,
        name: str,
        value: ArrayLike,
        context: str = "",
        unit: str = RATIO,
        over: str | None = None,
    ) -> Array:
        """`value` as an array of floats, or an error that names the first one out of range. NaN passes, as a gap.

        If the value is a ratio of the key `name` to something else, `over` names that divisor.
        """
        array = numbers(name, value, unit)
        if array.size and not self.holds(np.array([array.min(), array.max()])).all():
            wrong = array[~self.holds(array) & ~np.isnan(array)]
            if wrong.size:
                complaint = f"is {wrong[0]:.10g}; {context}it must be {self}"
                raise InputError.out_of_range(name, complaint, over)
        return array

    def scalar(self, name: str, value: float, unit: str = RATIO) -> float:
        """As `check`, for one number, which may not be missing."""
        array = self.check(name, value, unit=unit)
        if array.ndim:
            raise InputError(f"{name} must be one number, not an array")
        if np.isnan(array):
            raise InputError(f"{name} is nan; it must be {self}")
        return float(array)


FINITE = Range(-math.inf)
POSITIVE = Range(0, open=True)
NON_NEGATIVE = Range(0)
FRACTION = Range(0, 1, open=True)
UNIT = Range(0, 1)
POISSON = Range(0, 0.5)


def broadcast(**arrays: Array) -> tuple[Array, ...]:
    """Named arrays brought to one shape."""
    try:
        return tuple(np.broadcast_arrays(*arrays.values()))
    except ValueError:
        shapes = " and ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise InputError(f"the shapes of {shapes} cannot be broadcast together") from None
