"""Searches for the sizes at which the capacity equals the load, for many cases at once."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial.polynomial import polyfit, polyval

from failmap.loading import Loading
from failmap.numerics.ranges import Array, Index
from failmap.numerics.roots import Interval
from failmap.sandwich import beam, closed_form
from failmap.sandwich.parameters import Joint

# `first_failure` cuts each bracket into so many sections, so many times.
SECTIONS = 8
ROUNDS = 3
# `tabulated_roots` has this step in the logarithm of the size, and interpolates so many points.
STEP = 0.4
POINTS = 6

_BRACKET = np.array([-1, 0])  # the indices of a bracket, relative to that of its first failure


def likely_cracks(
    joint: Joint, loading: Loading, ls: float, t: Array, bounds: Interval
) -> Interval:
    """Return a range of a/h, within `bounds`, that probably holds the critical cracks.

    It is scaled from the critical crack in the layer's material alone (eq. 36). A narrow range
    saves the full-field model many solves.
    """
    in_layer_alone = ls / closed_form.short_ls(np.ones(1), t)
    ratio = joint.plane_strain_ratio
    past_collapse = joint.half_width * (1 - 0.9 * t.min())
    longest = min(3 * max(ratio, 1) * in_layer_alone.max(), past_collapse)
    shortest = min(0.5 * min(ratio, 1) * in_layer_alone.min(), 0.1 * longest)
    if not joint.is_thick:
        shortest = min(shortest, 0.2 * beam.crack_at_failure(joint, loading, ls, t.max()))
    return tuple(np.clip([shortest, longest], *bounds))


def first_failure(
    capacity: Callable[[Array], Array], t: Array, ranges: list[Interval], jump: float
) -> Array:
    """Return the smallest size that fails under each load t.

    The `ranges` are scanned in turn, until one brackets every load. A result is 0 if it lies below
    the last range, and infinite if it lies above. The capacity may jump at the size `jump`, so both
    sides of that are tried.
    """
    sides = jump + np.array([-1e-12, 0])
    for low, high in ranges:
        sides_in_range = sides[(sides > low) & (sides < high)]
        trials = np.union1d(np.geomspace(low, high, 25), sides_in_range)
        least_so_far = np.minimum.accumulate(capacity(trials))
        first = np.searchsorted(-least_so_far, -t)
        bracketed = (first > 0) & (first < trials.size)
        if bracketed.all():
            break
    sizes = np.where(first == 0, 0.0, np.inf)
    if bracketed.any():
        brackets = trials[first[bracketed, None] + _BRACKET]
        sizes[bracketed] = _refine(capacity, t[bracketed], brackets)
    return sizes


def _refine(capacity: Callable[[Array], Array], t: Array, brackets: Array) -> Array:
    """Return the first failure in each row of `brackets`, by multisection and then a secant."""
    for _ in range(ROUNDS):
        distinct, row = np.unique(brackets, axis=0, return_inverse=True)
        row = row.ravel()
        cuts = np.geomspace(distinct[:, 0], distinct[:, 1], SECTIONS + 1, axis=1)
        strengths = capacity(cuts)
        first = np.argmax(strengths[row] <= t[:, None], axis=1).clip(1, SECTIONS)
        ends = row[:, None], first[:, None] + _BRACKET
        brackets = cuts[ends]
    low, high = brackets.T
    at_low, at_high = strengths[ends].T
    fraction = (at_low - t) / np.maximum(at_low - at_high, 1e-300)
    return low + fraction.clip(0, 1) * (high - low)


def tabulated_roots(
    margins: Callable[[Index, float], Array], count: int, bounds: Interval
) -> Array:
    """Return the size at which each of `count` rising margins is zero.

    `margins(indices, size)` evaluates many of them together. They are tabulated upwards at common
    sizes, and each root is found by bisection of a polynomial through the nearest points. As in
    `rising_root`, a result is 0 if it lies below `bounds`, and infinite if it lies above.
    """
    ln_sizes = np.arange(np.log(bounds[0]), np.log(bounds[1]), STEP)
    rows: list[Array] = []
    row = np.empty(count)
    needed = np.arange(count)
    for ln_size in ln_sizes:
        if len(rows) >= POINTS:  # a margin is needed until it has enough points past its root
            needed = np.flatnonzero(rows[-POINTS // 2] <= 0)
        if not needed.size:
            break
        row[needed] = margins(needed, float(np.exp(ln_size)))
        rows.append(row.copy())

    table = np.transpose(rows)  # (margins, sizes)
    first_positive = np.argmax(table > 0, axis=1)
    start = np.clip(first_positive - POINTS // 2, 0, len(rows) - POINTS)
    points = np.arange(POINTS)
    nearest = np.take_along_axis(table, start[:, None] + points, 1)
    polynomials = polyfit(points, nearest.T, POINTS - 1)
    high = first_positive - start
    low = high - 1
    for _ in range(30):
        middle = (low + high) / 2
        is_positive = polyval(middle, polynomials, tensor=False) > 0
        low = np.where(is_positive, low, middle)
        high = np.where(is_positive, middle, high)
    roots = np.exp(ln_sizes[start] + STEP * high)
    return np.select([table[:, 0] > 0, first_positive == 0], [0.0, np.inf], roots)
