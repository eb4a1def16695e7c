"""Least squares within bounds, and intervals from its profile.

The residuals have plateaus, where a test collapses whatever the toughness. So each search begins with a scan.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from failmap.mechanics.ranges import Array

Residuals = Callable[[Array], Array]
CONFIDENCE = 0.95
LEAST_SCATTER = 1e-3  # the solvers' own error; no interval is narrower than this would make it
PULL = 1e-5  # towards the start, which settles a property that makes no difference
SCANNED = {1: 24, 2: 12, 3: 6, 4: 5}  # values of each of so many properties


@dataclass(frozen=True)
class Problem:
    residuals: Residuals
    low: Array
    high: Array

    def squares(self, x: Array) -> float:
        return float(np.sum(self.residuals(x) ** 2))

    def polished(self, start: Array) -> Array:
        def pulled(x: Array) -> Array:
            return np.append(self.residuals(x), PULL * (x - start))

        inside = np.clip(start, self.low + 1e-9, self.high - 1e-9)
        # Steps are measured from 1, as SciPy's differences are relative.
        found = optimize.least_squares(
            lambda y: pulled(y - 1 + inside),
            np.ones(start.size),
            bounds=(self.low - inside + 1, self.high - inside + 1),
            diff_step=1e-4,
            xtol=1e-5,
            ftol=1e-6,
            max_nfev=60,
        )
        return np.asarray(found.x - 1 + inside)

    def best(self, start: Array, tries: int = 4) -> Array:
        """From `start`, and from the best points of a scan."""
        if not start.size:
            return start
        axes = np.linspace(self.low, self.high, SCANNED[start.size] + 2)[1:-1].T
        scan = sorted(np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, start.size), key=self.squares)
        found = [self.polished(each) for each in (start, *scan[:tries])]
        other = min(found, key=self.squares)
        return other if self.squares(other) < self.squares(found[0]) * (1 - 1e-3) - 1e-10 else found[0]

    def holding(self, i: int, value: float) -> "Problem":
        return Problem(
            lambda x: self.residuals(np.insert(x, i, value)), np.delete(self.low, i), np.delete(self.high, i)
        )

    def rejection(self, best: Array, i: int, accepted: list[Array] | None = None) -> Callable[[float], float]:
        """For values of one property, a function that is above 0 where an F test rejects them.

        The points that it does not reject are added to `accepted`.
        """
        freedom, least = self.residuals(best).size - best.size, self.squares(best)
        variance = max(least / freedom, LEAST_SCATTER**2)
        allowed = special.stdtrit(freedom, (1 + CONFIDENCE) / 2) * math.sqrt(variance)

        def excess(value: float) -> float:
            rest = self.holding(i, value)
            others = rest.best(np.delete(best, i), tries=1)
            found = float(math.sqrt(max(rest.squares(others) - least, 0)) - allowed)
            if found <= 0 and accepted is not None:
                accepted.append(np.insert(others, i, value))
            return found

        return excess

    def intervals(self, best: Array) -> list[tuple[float | None, float | None]]:
        """An end is None if it lies past the bounds.

        The tests may also fit quite other values, as if all had collapsed. One property's search may step over those,
        so each interval is widened to hold every point that any search accepted.
        """
        accepted = [best]
        excesses = [self.rejection(best, i, accepted) for i in range(best.size)]
        ends = [[_end(excesses[i], best[i], bound[i]) for bound in (self.low, self.high)] for i in range(best.size)]
        for i, own in enumerate(ends):
            values = [point[i] for point in accepted]
            for side, (furthest, bound, sign) in enumerate(
                ((min(values), self.low[i], -1), (max(values), self.high[i], 1))
            ):
                end = own[side]
                if end is not None and sign * (furthest - end) > 1e-2:
                    own[side] = _end(excesses[i], furthest, bound) if excesses[i](furthest) <= 0 else furthest
        return [(low, high) for low, high in ends]


def _end(excess: Callable[[float], float], best: float, bound: float) -> float | None:
    """The furthest value that is not rejected, sought from the bound inwards."""
    outer = bound
    if excess(outer) <= 0:
        return None
    for share in (0.6, 0.3, 0.1, 0.03, 0.0):
        inner = best + share * (bound - best)
        if share == 0 or excess(inner) <= 0:
            break
        outer = inner
    return float(optimize.brentq(excess, inner, outer, xtol=1e-4))
