"""Tests that lie far from the others.

A test is judged by how much better the rest fit without it: an F test, with Bonferroni's allowance for having picked
the worst. For like tests that is Grubbs's test. Several are set aside in turn, as one can hide another.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from failmap.fit.least_squares import LEAST_SCATTER, NUDGE
from failmap.fit.search import Comparison
from failmap.numerics.ranges import Array

#: The chance that clean tests have one named; and that each further turn adds to it.
FALSE_ALARM, FURTHER_ALARM = 0.02, 0.002
MOST, ROWS_EACH = 5, 3  # no more than so many are named, nor more than one in so many rows
SUSPECTS = 3  # rows that are tried, at each turn
#: A row is never far if it misses the others' fit by less than this share of the load, or than so many scatters.
NEAR, NEAR_SCATTERS = 0.05, 2.5


@dataclass(frozen=True)
class Far:
    rows: tuple[int, ...] = ()
    #: Others that could as well be at fault, as when only two tests fix a property and they disagree.
    rivals: tuple[int, ...] = ()


@dataclass(frozen=True)
class _Rest:
    """The best fit without one more row."""

    row: int
    compared: Comparison
    best: Array
    misfit: float

    @property
    def variance(self) -> float:
        return max(self.misfit / self.compared.squares.freedom, LEAST_SCATTER**2)

    def chance(self, misfit: float, tests: float) -> float:
        """That so many more tests, if they were like the rest, would raise its misfit to this."""
        ratio = max(misfit - self.misfit, 0) / tests / self.variance
        return float(special.fdtrc(tests, self.compared.squares.freedom, ratio))


def _suspects(compared: Comparison, best: Array) -> list[int]:
    """The rows that miss most, for how hard each pulls the fit towards itself."""
    sample = compared.sample
    predicted = compared.predicted(best + NUDGE * np.eye(best.size + 1, best.size, -1))
    slopes = (
        (predicted[1:] - predicted[0]).T
        / NUDGE
        * np.sqrt(sample.counts * ~sample.run_outs)[:, None]
    )
    leverage = np.sum(slopes * np.linalg.pinv(slopes, 1e-3).T, axis=1)
    scores = sample.misses(predicted[0]) ** 2 / np.maximum(1 - leverage, 1e-3)
    return [row for row in np.argsort(-scores)[:SUSPECTS].tolist() if scores[row] > 0]


def _rests(compared: Comparison, best: Array, starts: Array) -> list[_Rest]:
    """Without each suspect that can be spared; the best first."""
    others = {row: compared.without([row]) for row in _suspects(compared, best)}
    spared = {row: each for row, each in others.items() if each.squares.freedom > 0}
    rests = (
        _Rest(row, each, *each.squares.least(np.vstack([best, starts])))
        for row, each in spared.items()
    )
    return sorted(rests, key=lambda each: each.misfit)


def far(compared: Comparison, best: Array, starts: Array) -> Far:
    """`best` is the fit to them all. `starts` are points all over the range, as the rest may fit far from that."""
    sample, found, rows = compared.sample, Far(), list[int]()
    misfit = compared.squares.at(best[None]).item()
    for turn in range(min(max(sample.counts.size // ROWS_EACH, 1), MOST)):
        if not (rests := _rests(compared, best, starts)):
            break
        rest, *others = rests
        rows.append(rest.row)
        chance = rest.chance(misfit, sample.counts[rest.row]) * (sample.counts.size - turn)
        misses = np.abs(sample.ln_loads - compared.predicted(rest.best[None])[0])[rows]
        is_far = misses.min() > max(NEAR, NEAR_SCATTERS * math.sqrt(rest.variance))
        if is_far and chance < (FURTHER_ALARM if turn else FALSE_ALARM):
            alike = (each for each in others if each.misfit < rest.misfit + 4 * rest.variance)
            found = Far(tuple(sorted(rows)), tuple(each.row for each in alike))
        compared, best, misfit = rest.compared, rest.best, rest.misfit
    return found
