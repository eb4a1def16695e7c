"""The search for the size at which a joint's capacity falls to its load."""

from collections.abc import Callable, Iterable

import numpy as np

from failmap.loading import Loading
from failmap.numerics.ranges import Array, Index
from failmap.numerics.roots import Interval
from failmap.sandwich import beam, closed_form
from failmap.sandwich.parameters import Joint

SECTIONS, ROUNDS = (
    8,
    3,
)  # a bracket is cut into eight, three times, and then crossed by a straight line
LADDER, RUNGS = (
    0.4,
    6,
)  # the step, in the logarithm, between sizes that are shared; and how many are interpolated
_BOTH_ENDS = np.array([-1, 0])


def likely_range(joint: Joint, loading: Loading, ls: float, t: Array, whole: Interval) -> Interval:
    """Where critical cracks probably lie, from a crack in the layer alone. It costs the full field few solves."""
    alone = ls / closed_form.short_ls(np.ones(1), t)
    ratio = joint.plane_strain_ratio
    longest = min(3 * max(ratio, 1) * alone.max(), joint.half_width * (1 - 0.9 * t.min()))
    shortest = min(0.5 * min(ratio, 1) * alone.min(), 0.1 * longest)
    if not joint.is_thick:
        shortest = min(shortest, 0.2 * beam.crack_at_failure(joint, loading, ls, t.max()))
    low, high = np.clip([shortest, longest], *whole)
    return low, high


def first_failure(
    capacity: Callable[[Array], Array], t: Array, ranges: Iterable[Interval], jump: float
) -> Array:
    """The smallest size that fails under each load; 0 if it lies below the last of `ranges`, infinite if above.

    The capacity may jump at the size `jump`, so both sides of that are tried.
    """
    sides = jump + np.array([-1e-12, 0])
    for low, high in ranges:
        trials = np.unique(
            np.append(np.geomspace(low, high, 25), sides[(sides > low) & (sides < high)])
        )
        strengths = capacity(trials)
        first = np.searchsorted(-np.minimum.accumulate(strengths), -t)
        inside = (first > 0) & (first < trials.size)
        if inside.all():
            break
    found = np.where(first == 0, 0.0, np.inf)
    if inside.any():
        found[inside] = _narrowed(capacity, t[inside], trials[first[inside, None] + _BOTH_ENDS])
    return found


def _narrowed(capacity: Callable[[Array], Array], t: Array, brackets: Array) -> Array:
    for _ in range(ROUNDS):
        distinct, which = np.unique(brackets, axis=0, return_inverse=True)
        cuts = np.geomspace(distinct[:, 0], distinct[:, 1], SECTIONS + 1, axis=1)
        strengths = capacity(cuts)[which.ravel()]
        first = np.clip(np.argmax(strengths <= t[:, None], axis=1), 1, SECTIONS)
        ends = first[:, None] + _BOTH_ENDS
        brackets = np.take_along_axis(cuts[which.ravel()], ends, 1)
        values = np.take_along_axis(strengths, ends, 1)
    share = (values[:, 0] - t) / np.maximum(values[:, 0] - values[:, 1], 1e-300)
    return brackets[:, 0] + np.clip(share, 0, 1) * np.diff(brackets)[:, 0]


def read_off(margins: Callable[[Index, float], Array], count: int, whole: Interval) -> Array:
    """As `rising_root`, for many margins that are found together on a ladder of sizes, and then interpolated."""
    steps, table = np.arange(np.log(whole[0]), np.log(whole[1]), LADDER), list[Array]()
    for step in steps:
        needed = np.arange(count) if len(table) < RUNGS else np.flatnonzero(table[-RUNGS // 2] <= 0)
        if not needed.size:
            break
        table.append(table[-1].copy() if table else np.empty(count))
        table[-1][needed] = margins(needed, float(np.exp(step)))
    values = np.array(table).T
    first = np.argmax(values > 0, axis=1)  # the first rung at which each holds
    start = np.clip(first - RUNGS // 2, 0, len(table) - RUNGS)
    curves = np.polynomial.polynomial.polyfit(
        np.arange(RUNGS),
        np.take_along_axis(values, start[:, None] + np.arange(RUNGS), 1).T,
        RUNGS - 1,
    )
    low, high = first - start - 1.0, first - start + 0.0
    for _ in range(30):
        middle = (low + high) / 2
        holds = np.polynomial.polynomial.polyval(middle, curves, tensor=False) > 0
        low, high = np.where(holds, low, middle), np.where(holds, middle, high)
    return np.select(
        [values[:, 0] > 0, first == 0], [0.0, np.inf], np.exp(steps[start] + LADDER * high)
    )
