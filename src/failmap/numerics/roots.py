"""Roots of expensive functions of one variable, in few calls."""

from collections.abc import Callable

import numpy as np

from failmap.errors import SolveError

TOLERANCE = 2e-5  # of the logarithm of a size that is sought by few calls

BEND, STEEPEST = 0.4, 1.0  # the most that a margin is taken to curve, and to slope, between trials

Interval = tuple[float, float]

Point = tuple[float, float]


def rising_root(
    margin: Callable[[float], float],
    guess: float,
    whole: Interval,
    first_step: float = 1.5,
    tolerance: float = TOLERANCE,
) -> float:
    """The size at which a rising margin is zero, in few calls; 0 if that lies below `whole`, infinite if above."""
    low, high = np.log(whole)
    x, step = float(np.clip(np.log(guess), low, high)), np.log(first_step)
    value = margin(np.exp(x))
    while True:
        other = float(np.clip(x - step if value > 0 else x + step, low, high))
        if other == x:
            return 0.0 if value > 0 else np.inf
        other_value = margin(np.exp(other))
        if (other_value > 0) != (value > 0):
            return float(
                np.exp(
                    bracketed(
                        lambda x: margin(np.exp(x)), (x, value), (other, other_value), tolerance
                    )
                )
            )
        gain = abs(value) - abs(other_value)
        left = (
            abs(other - x) * abs(other_value) / gain if 0 < gain < np.inf else np.inf
        )  # by a straight line
        if left < tolerance:
            return float(np.exp(other - np.sign(value) * left))
        x, value, step = other, other_value, min(1.02 * left, max(2 * step, 0.3))


def nearest_root(
    margin: Callable[[float], float],
    start: float,
    whole: Interval,
    size: Callable[[float], float],
    tolerance: float,
) -> float | None:
    """The x at which a margin is 0 whose `size` is nearest that of `start`. The margin mostly falls, but may rise.

    Each side is followed for as long as it could hold a nearer root.
    """
    seen = {start: margin(start)}

    def recorded(x: float) -> float:
        if x not in seen:
            seen[x] = margin(x)
        return seen[x]

    def distance(x: float) -> float:
        return abs(size(x) - size(start))

    best = None
    for end in whole[::-1] if seen[start] > 0 else whole:
        here = start
        while here != end and (best is None or distance(here) < distance(best)):
            step = min(max(4 * abs(seen[here]), 0.3), 2.0)
            there = min(here + step, end) if end > here else max(here - step, end)
            if there == end and abs(seen[here]) > STEEPEST * abs(end - here):
                break
            if (root := _first_root(recorded, here, there, tolerance)) is not None:
                best = root if best is None else min(best, root, key=distance)
                break
            here = there
    return best


def _first_root(
    margin: Callable[[float], float], start: float, end: float, tolerance: float
) -> float | None:
    """Ends of one sign may hide two roots, unless a parabola between them could not reach 0."""
    first, last, width = margin(start), margin(end), abs(end - start)
    if (first > 0) != (last > 0):
        return bracketed(margin, (start, first), (end, last), tolerance)
    if abs(first) ** 0.5 + abs(last) ** 0.5 > width * (BEND / 2) ** 0.5 or width < 0.1:
        return None
    found = _first_root(margin, start, (start + end) / 2, tolerance)
    return _first_root(margin, (start + end) / 2, end, tolerance) if found is None else found


def bracketed(
    function: Callable[[float], float], start: Point, end: Point, tolerance: float
) -> float:
    """False position, with Anderson and Bjorck's weights. Importing SciPy's would take longer than the search."""
    (old, at_old), (new, at_new) = start, end
    for _ in range(60):
        finite = np.isfinite(at_old - at_new)
        trial = new - at_new * (new - old) / (at_new - at_old) if finite else (old + new) / 2
        if min(abs(trial - new), abs(new - old)) < tolerance:
            return trial
        at_trial = function(trial)
        if (at_trial > 0) == (at_new > 0):
            shrinking = 1 - at_trial / at_new if finite else 0
            at_old *= shrinking if shrinking > 0 else 0.5
        else:
            old, at_old = new, at_new
        new, at_new = trial, at_trial
    raise SolveError("the search for a critical size did not converge")
