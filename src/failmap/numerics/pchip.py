"""Monotone piecewise cubic Hermite interpolation (PCHIP), which adds no peak to its data.

The slope at a node is the weighted harmonic mean of the secants beside it, or 0 where they differ
in sign. See Fritsch and Butland, SIAM Journal on Scientific and Statistical Computing 5 (1984)
300-304. SciPy's interpolator gives the same values, but takes as long to import as a figure takes
to draw.
"""

import numpy as np

from failmap.numerics.ranges import Array


def interpolate(nodes: Array, values: Array, x: Array, axis: int = 0) -> Array:
    """Return the values at x, which lies within two or more rising nodes.

    `values` has an entry for each node along its `axis`, and the result has one for each x.
    """
    values = np.moveaxis(values, axis, -1)
    gaps = np.diff(nodes)
    secants = np.diff(values) / gaps
    slopes = _slopes(gaps, secants)

    gap = np.clip(np.searchsorted(nodes, x, side="right") - 1, 0, gaps.size - 1)
    distance = x - nodes[gap]
    fraction = distance / gaps[gap]
    secant = secants[..., gap]
    first_excess = slopes[..., gap] - secant
    last_excess = slopes[..., gap + 1] - secant
    bulge = (1 - fraction) * (first_excess * (1 - fraction) - last_excess * fraction)
    return np.moveaxis(values[..., gap] + distance * (secant + bulge), -1, axis)


def _slopes(gaps: Array, secants: Array) -> Array:
    if gaps.size == 1:
        return np.repeat(secants, 2, axis=-1)
    before = secants[..., :-1]
    after = secants[..., 1:]
    weight = (2 * gaps[1:] + gaps[:-1]) / (3 * (gaps[1:] + gaps[:-1]))
    inner = np.divide(
        before * after,
        weight * after + (1 - weight) * before,
        out=np.zeros(before.shape),
        where=np.sign(before) * np.sign(after) > 0,
    )
    first = _end_slope(gaps, secants)
    last = _end_slope(gaps[::-1], secants[..., ::-1])
    return np.concatenate([first, inner, last], axis=-1)


def _end_slope(gaps: Array, secants: Array) -> Array:
    """Return the slope of the parabola through the first three nodes, limited to stay monotone."""
    nearest = secants[..., :1]
    slope = nearest + (nearest - secants[..., 1:2]) * gaps[0] / (gaps[0] + gaps[1])
    return np.clip(slope, np.minimum(3 * nearest, 0), np.maximum(3 * nearest, 0))
