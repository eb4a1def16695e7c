"""Ranges of valid values, shared by the Python API, the config and the models, and array types."""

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
    """An interval of finite numbers, which includes its ends unless it is `open`.

    Its text, such as "at least 1", completes the words "it must be" in an error.
    """

    low: float
    high: float = math.inf
    open: bool = False

    def holds(self, value: Array | float) -> Mask:
        """Return which values lie inside the range. NaN and infinity never do."""
        if self.open:
            return np.asarray((value > self.low) & (value < self.high))
        # A limit reached by arithmetic, such as the end of a log axis, still counts as the limit.
        slack = 1e-12
        low = self.low - slack * abs(self.low)
        high = self.high + slack * abs(self.high)
        return np.asarray((value >= low) & (value <= high) & np.isfinite(value))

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
        """Return the value as floats in `unit`, or raise an error for the first one out of range.

        NaN passes, as a missing value. `context` precedes "it must be" in the error. If the value
        is the ratio of the key `name` to something else, `over` names that divisor.
        """
        array = numbers(name, value, unit)
        # Testing the two extremes first spares a large, valid array a full pass.
        if array.size and not self.holds(np.array([array.min(), array.max()])).all():
            wrong = array[~self.holds(array) & ~np.isnan(array)]
            if wrong.size:
                complaint = f"is {wrong[0]:.10g}; {context}it must be {self}"
                raise InputError.out_of_range(name, complaint, over)
        return array

    def scalar(self, name: str, value: float, unit: str = RATIO) -> float:
        """Return one number in the range as a float. An array or NaN is an error."""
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
    """Return the arrays broadcast to one shape, or raise an error that names their shapes."""
    try:
        return tuple(np.broadcast_arrays(*arrays.values()))
    except ValueError:
        shapes = " and ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise InputError(f"the shapes of {shapes} cannot be broadcast together") from None
