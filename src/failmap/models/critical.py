"""The search for the size at which a joint's capacity falls to its load."""

from collections.abc import Callable, Iterable
from functools import cache

import numpy as np

from failmap.mechanics import closed_form
from failmap.mechanics.joint import Joint
from failmap.mechanics.ranges import Array

SECTIONS, ROUNDS = 8, 5  # a bracket is cut into eight, five times, and then crossed by a straight line
_BOTH_ENDS = np.array([-1, 0])

Interval = tuple[float, float]


def likely_range(joint: Joint, ls: float, t: Array, whole: Interval) -> Interval:
    """Where critical cracks probably lie, from a crack in the layer alone. It costs the full field few solves."""
    alone = ls / closed_form.short_ls(np.ones(1), t)
    ratio = joint.plane_strain_ratio
    longest = min(3 * max(ratio, 1) * alone.max(), joint.half_width * (1 - 0.9 * t.min()))
    shortest = min(0.5 * min(ratio, 1) * alone.min(), 0.1 * longest)
    low, high = np.clip([shortest, longest], *whole)
    return low, high


def first_failure(capacity: Callable[[Array], Array], t: Array, ranges: Iterable[Interval], jump: float) -> Array:
    """The smallest size that fails under each load; 0 if it lies below the last of `ranges`, infinite if above.

    The capacity may jump at the size `jump`, so both sides of that are tried.
    """
    sides = jump + np.array([-1e-12, 0])
    for low, high in ranges:
        trials = np.unique(np.append(np.geomspace(low, high, 25), sides[(sides > low) & (sides < high)]))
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


def failure_near(margin: Callable[[float], float], guess: float, whole: Interval) -> float:
    """As `first_failure`, in few calls, for a margin that falls with size and is dear to find."""
    from scipy.optimize import brentq

    margin = cache(margin)
    low, high = whole
    size, step = min(max(guess, low), high), 1.05
    holds = margin(size) > 0
    while True:
        other = min(size * step, high) if holds else max(size / step, low)
        if other == size:
            return np.inf if holds else 0.0
        if (margin(other) > 0) != holds:
            return float(brentq(margin, min(size, other), max(size, other), rtol=1e-4))
        size, step = other, step**3
