"""The logit scale of loads, z = ln(P/(limit - P)), where `limit` is the collapse load.

A bond's response is smooth in z all the way from a small plastic zone to collapse. If the limit is
infinite, z is ln(P). A load and its limit share any one unit.
"""

import math

import numpy as np

from failmap.numerics.ranges import Array

COLLAPSED = 0.9995  # the fraction of the limit at which a load counts as having reached it
MAX_LOGIT = math.log(COLLAPSED / (1 - COLLAPSED))


def logit(load: float, limit: float) -> float:
    """Return z for a load. Under a finite limit, it is capped at `MAX_LOGIT`."""
    if math.isinf(limit):
        return math.log(load)
    fraction = min(load / limit, COLLAPSED)
    return math.log(fraction / (1 - fraction))


def load(z: Array | float, limit: float) -> Array:
    """Return the load at z, which is the inverse of `logit`."""
    if math.isinf(limit):
        return np.asarray(np.exp(z))
    return np.asarray(limit / (1 + np.exp(-z)))


def nodes(low: float, high: float, step: float, has_limit: bool) -> Array:
    """Return values of z from `low` to `high`, about `step` apart.

    Little changes near collapse, so under a limit the steps grow beyond z = 2.
    """
    z = [low]
    while z[-1] < high:
        widening = max(z[-1] / 2, 1) if has_limit else 1
        z.append(z[-1] + step * widening)
    return np.interp(z, (low, z[-1]), (low, high))
