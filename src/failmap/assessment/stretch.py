"""A measure of the load in which a path is smooth, from a small zone to collapse: ln(P/(limit - P))."""

import math

import numpy as np

from failmap.mechanics.ranges import Array
from failmap.models.bonds import COLLAPSED

TOP = math.log(COLLAPSED / (1 - COLLAPSED))
TINY = 1e-300


def stretched(load: Array | float, limit: Array | float) -> Array:
    """It stops at `TOP`. Where there is no limit, it is ln(P)."""
    if np.isinf(limit).any():
        return np.log(np.maximum(load, TINY))
    share = np.clip(load / np.maximum(limit, 1e-30), TINY, COLLAPSED)
    return np.asarray(np.log(share / (1 - share)))


def load(z: Array, limit: Array | float) -> Array:
    return np.asarray(np.exp(z) if np.isinf(limit).any() else limit / (1 + np.exp(-z)))


def nodes(low: float, high: float, step: float, has_limit: bool) -> Array:
    """Near collapse little changes, and they lie further apart."""
    high = min(high, TOP) if has_limit else high
    found = [min(low, high - 1)]
    while found[-1] < high:
        found.append(found[-1] + step * (max(found[-1] / 2, 1) if has_limit else 1))
    return np.interp(found, (found[0], found[-1]), (found[0], high))
