"""The distance between two values of an input, and how far capacity could dip between them.

Capacity is close to a power of most inputs, so a distance is a difference of logarithms: 0.7 is a
factor of 2. Between two solved joints, ln(capacity) is assumed to curve no more sharply than a
parabola whose second derivative is `CURVATURE`.
"""

import numpy as np

from failmap.config.units import CHANGE, EXPANSION, TEMPERATURE
from failmap.config.variables import Variable
from failmap.numerics.ranges import Array

#: The greatest second derivative of ln(capacity) with respect to the coordinate.
CURVATURE = 1.5
#: For inputs on a linear scale: the change, in K or 1/K, that counts as a distance of 1.
UNIT_CHANGE = {CHANGE: 60.0, TEMPERATURE: 60.0, EXPANSION: 2e-5}
#: The distance that the whole span of any other linear input counts as.
LINEAR_SPAN = 3.0


def coordinate(variable: Variable, values: Array, low: float, high: float) -> Array:
    """Return the coordinate of each value, for a study of the values from `low` to `high`."""
    if variable.dimension in UNIT_CHANGE:
        return values / UNIT_CHANGE[variable.dimension]
    linear = LINEAR_SPAN * (values - low) / (high - low)
    if low < 0:
        return linear
    if low == 0:
        values = values + 0.05 * high
    if variable.name.startswith("joint.crack"):
        # A long crack changes the remaining bond faster than it changes its own logarithm.
        return np.log(values) + linear
    return np.log(values)


def axis_coordinate(variable: Variable, axis: Array) -> Array:
    """Return the coordinate of each value of a rising axis."""
    return coordinate(variable, axis, axis[0], axis[-1])


def could_dip_to_zero(
    first_margin: float, second_margin: float, distance: float, curvature: float
) -> bool:
    """Say whether a parabola through two positive margins could reach zero between them.

    A parabola of second derivative k falls from m to its vertex at 0 over a distance sqrt(2 m / k).
    So it can do so if sqrt(m1) + sqrt(m2) < distance * sqrt(k / 2).
    """
    return bool(first_margin**0.5 + second_margin**0.5 < distance * (curvature / 2) ** 0.5)
