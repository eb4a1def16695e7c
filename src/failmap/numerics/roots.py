"""Roots of expensive functions of one variable, in as few calls as possible.

SciPy's root finders are not used, because importing them would take longer than the search.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from failmap.errors import SolveError

TOLERANCE = 2e-5  # the default tolerance on the logarithm of a root

# `nearest_root` assumes that these bound the function's derivatives between its trial points.
MAX_SLOPE = 1.0
MAX_CURVATURE = 0.4

Function = Callable[[float], float]
Interval = tuple[float, float]
Evaluation = tuple[float, float]  # x, and the function's value there


def rising_root(
    function: Function,
    guess: float,
    bounds: Interval,
    first_step: float = 1.5,
    tolerance: float = TOLERANCE,
) -> float:
    """Return the root of an increasing function of a positive size.

    The result is 0 if the root lies below `bounds`, and infinite if it lies above them. The search
    works in x = ln(size). It steps from the guess, at first by the factor `first_step` and then by
    the secant method, until the sign changes and `false_position` can finish.
    """

    def function_of_log(x: float) -> float:
        return function(np.exp(x))

    low, high = np.log(bounds)
    x = float(np.clip(np.log(guess), low, high))
    value = function_of_log(x)
    step = np.log(first_step)
    while True:
        direction = -1 if value > 0 else 1
        next_x = float(np.clip(x + direction * step, low, high))
        if next_x == x:
            return 0.0 if value > 0 else np.inf
        next_value = function_of_log(next_x)
        if (next_value > 0) != (value > 0):
            root = false_position(function_of_log, (x, value), (next_x, next_value), tolerance)
            return float(np.exp(root))

        improvement = abs(value) - abs(next_value)
        remaining = np.inf  # the secant's estimate of the distance to the root
        if 0 < improvement < np.inf:
            remaining = abs(next_x - x) * abs(next_value) / improvement
        if remaining < tolerance:
            return float(np.exp(next_x + direction * remaining))
        x = next_x
        value = next_value
        step = min(1.02 * remaining, max(2 * step, 0.3))  # overshoot a little, to bracket the root


def nearest_root(
    function: Function, start: float, bounds: Interval, size: Function, tolerance: float
) -> float | None:
    """Return the root x whose `size(x)` is nearest to `size(start)`, or None if there is no root.

    The function mostly falls with x, but may also rise. The likelier side of `start` is searched
    first, and each side is followed for as long as it could hold a nearer root.
    """
    function = cache(function)

    def distance(x: float) -> float:
        return abs(size(x) - size(start))

    if function(start) > 0:
        bounds = bounds[::-1]
    best = None
    for end in bounds:
        x = start
        while x != end and (best is None or distance(x) < distance(best)):
            magnitude = abs(function(x))
            step = min(max(4 * magnitude, 0.3), 2.0)
            next_x = min(x + step, end) if end > x else max(x - step, end)
            if next_x == end and magnitude > MAX_SLOPE * abs(end - x):
                break  # the function cannot reach zero before the end
            root = _first_root(function, x, next_x, tolerance)
            if root is not None:
                if best is None or distance(root) < distance(best):
                    best = root
                break
            x = next_x
    return best


def _first_root(function: Function, start: float, end: float, tolerance: float) -> float | None:
    """Return the first root on the way from `start` to `end`, or None.

    Ends of one sign may hide two roots. The interval is therefore halved, unless it is narrow or a
    parabola of `MAX_CURVATURE` between its ends could not reach zero.
    """
    first = function(start)
    last = function(end)
    if (first > 0) != (last > 0):
        return false_position(function, (start, first), (end, last), tolerance)
    width = abs(end - start)
    if abs(first) ** 0.5 + abs(last) ** 0.5 > width * (MAX_CURVATURE / 2) ** 0.5 or width < 0.1:
        return None
    middle = (start + end) / 2
    root = _first_root(function, start, middle, tolerance)
    if root is None:
        return _first_root(function, middle, end, tolerance)
    return root


def false_position(
    function: Function, start: Evaluation, end: Evaluation, tolerance: float
) -> float:
    """Return the root between two points at which the function has opposite signs.

    This is the Anderson-Björck method (BIT 13, 1973): false position, in which the value at an end
    that is retained is multiplied by 1 - f(trial)/f(new), or by 1/2 if that is not positive. It
    bisects while the value at either end is infinite.
    """
    old, f_old = start
    new, f_new = end
    for _ in range(60):
        is_finite = np.isfinite(f_old - f_new)
        trial = (old + new) / 2
        if is_finite:
            trial = new - f_new * (new - old) / (f_new - f_old)
        if min(abs(trial - new), abs(new - old)) < tolerance:
            return trial
        f_trial = function(trial)
        if (f_trial > 0) != (f_new > 0):
            old = new
            f_old = f_new
        elif is_finite and f_trial / f_new < 1:
            f_old *= 1 - f_trial / f_new
        else:
            f_old *= 0.5
        new = trial
        f_new = f_trial
    raise SolveError("the search for a critical size did not converge")
