"""How far apart two values of an input are, and how far a capacity could dip between two solved joints.

Capacity is close to a power of most inputs, so a distance is a difference of logarithms: 0.7 is a factor of 2. Between
two joints a distance d apart, ln(capacity) is taken to curve no more sharply than a parabola of `CURVATURE`.
"""

import numpy as np

from failmap.config.units import CHANGE, EXPANSION, TEMPERATURE
from failmap.config.variables import Variable
from failmap.numerics.ranges import Array

#: The greatest second derivative of ln(capacity) with respect to the coordinate.
CURVATURE = 1.5
#: For inputs on a linear scale: the change that counts as a distance of 1.
UNIT_CHANGE = {CHANGE: 60.0, TEMPERATURE: 60.0, EXPANSION: 2e-5}
#: The distance that the whole span of a linear input counts as, if it has no such change.
LINEAR_SPAN = 3.0


def coordinate(variable: Variable, values: Array, span: tuple[float, float]) -> Array:
    """Return the coordinate of each value, where `span` holds the least and the greatest value that are studied."""
    low, high = span
    if variable.dimension in UNIT_CHANGE:
        return np.asarray(values / UNIT_CHANGE[variable.dimension])
    linear = LINEAR_SPAN * (values - low) / (high - low)
    if low < 0:
        return np.asarray(linear)
    logarithm = np.log(values if low > 0 else values + 0.05 * high)
    if variable.name.startswith(
        "joint.crack"
    ):  # a long crack changes the remaining bond faster than its own logarithm
        return np.asarray(logarithm + linear)
    return np.asarray(logarithm)


def could_dip_to_zero(
    margins: tuple[float, float], distance: float, curvature: float = CURVATURE
) -> bool:
    """Say whether a parabola through two positive margins, `distance` apart, could reach zero between them."""
    return bool(margins[0] ** 0.5 + margins[1] ** 0.5 < distance * (curvature / 2) ** 0.5)
