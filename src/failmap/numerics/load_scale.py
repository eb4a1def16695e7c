"""A measure of the load in which a bond's response is smooth, from a small zone to collapse: ln(P/(limit - P))."""

import math

import numpy as np

from failmap.numerics.ranges import Array

COLLAPSED = 0.9995  # a load this near the limit has reached it
TOP = math.log(COLLAPSED / (1 - COLLAPSED))


def stretched(load: float, limit: float) -> float:
    """It stops at `TOP`. Where there is no limit, it is ln(P)."""
    if math.isinf(limit):
        return math.log(load)
    share = min(load / limit, COLLAPSED)
    return math.log(share / (1 - share))


def load(z: Array | float, limit: float) -> Array:
    return np.asarray(np.exp(z) if math.isinf(limit) else limit / (1 + np.exp(-z)))


def nodes(low: float, high: float, step: float, has_limit: bool) -> Array:
    """Near collapse little changes, and they lie further apart."""
    found = [low]
    while found[-1] < high:
        found.append(found[-1] + step * (max(found[-1] / 2, 1) if has_limit else 1))
    return np.interp(found, (low, found[-1]), (low, high))
