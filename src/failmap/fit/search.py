"""The best fit and the ranges about it, sought on a forecast of the tests' strengths.

Every point that decides the answer is then solved directly: the best, each end of each range, and enough of what lies
between to show that it is rightly rejected.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from failmap.errors import InputError, SolveError
from failmap.fit.least_squares import Profiles, Squares
from failmap.fit.sample import Sample
from failmap.fit.surrogate import FitSurrogate
from failmap.joint.material import YIELDS
from failmap.numerics.ranges import Array, Index
from failmap.progress import Watcher

ROUNDS = 30
AGREED = 5e-4  # of a strength, between the forecast and a direct solve; or a twentieth of the scatter, if that is more
#: Distances, as a forecast measures them: from a point where it agreed, from any that was solved, and between probes.
NEAR_AGREED, NEAR_SOLVED, PROBES_APART = 0.1, 0.004, 0.7
HOPELESS = (
    1.0  # the root mean square of ln(measured/forecast), past which a point is not worth a probe
)


@dataclass(frozen=True)
class Comparison:
    """A sample beside a forecast of it, for ln(properties) from `low` to `high`."""

    sample: Sample
    forecast: FitSurrogate
    #: Which of the forecast's joints each row is a test of.
    joint_of: Index
    low: Array
    high: Array

    def predicted(self, x: Array) -> Array:
        return self.forecast.ln_strengths(x)[:, self.joint_of]

    @property
    def squares(self) -> Squares:
        freedom = self.sample.broken - self.low.size
        return Squares(
            lambda x: self.sample.residuals(self.predicted(x)), self.low, self.high, freedom
        )

    def without(self, rows: Sequence[int]) -> "Comparison":
        return replace(self, sample=self.sample.without(rows))


class PropertySearch:
    def __init__(self, compared: Comparison) -> None:
        self.compared, self.forecast, self.squares = compared, compared.forecast, compared.squares
        #: The points that were checked, and how far about each (rows) each joint's forecast is then trusted.
        self._checked, self._reach = (
            np.zeros((0, compared.low.size)),
            np.zeros((0, len(self.forecast.joints))),
        )
        self._probed = np.zeros((0, compared.low.size))

    def settled(self) -> Profiles:
        found = self.squares.profiles(self.forecast.start)
        moved = np.where(np.isin(self.forecast.words, YIELDS), 1, 0.4) * (
            found.best - self.forecast.start
        )
        if np.abs(moved).max() > 0.8:
            self.forecast.start_from(found.best, Watcher())
            found = self.squares.profiles(found.best)
        for attempt in range(ROUNDS):
            # A strength wavers as the end of its zone passes the mesh's nodes, so by degrees less is asked.
            agreed = max(AGREED, self.squares.scatter(found.least) / 20) * 1.3 ** max(
                attempt - 4, 0
            )
            ends = [end for ranges in found.ranges for pair in ranges for end in pair]
            if not (
                self._check([found.best], agreed)
                or self._probe(found) | self._check([*ends, *found.minima], agreed)
            ):
                return found
            found = self.squares.profiles(found.best)
        raise SolveError(
            "the fit did not settle; fit fewer properties, or give the config values nearer the truth"
        )

    def _solved(self, n: int, x: Array, forecast: float) -> float:
        """The forecast stands where the model does not cover the joint."""
        with suppress(InputError):
            return self.forecast.solve(n, x)[0]
        return forecast

    def _check(self, points: Sequence[Array], agreed: float) -> bool:
        """Solve each joint wherever its forecast is not yet trusted, and say whether there was any such point."""
        before = len(self._checked)
        for x in points:
            doubted = (self.forecast.distances(self._checked, x[None]) > self._reach).all(axis=0)
            if not doubted.any():
                continue
            forecast, reach = self.forecast.ln_strengths(x[None])[0], np.full(doubted.size, -np.inf)
            for n in np.flatnonzero(doubted).tolist():
                # To agree beside an earlier solve says little of what lies further off.
                earned = np.clip(self.forecast.gap(n, x), NEAR_SOLVED, NEAR_AGREED)
                reach[n] = (
                    earned
                    if abs(self._solved(n, x, forecast[n]) - forecast[n]) < agreed
                    else NEAR_SOLVED
                )
            self._checked, self._reach = (
                np.vstack([self._checked, x]),
                np.vstack([self._reach, reach]),
            )
        return len(self._checked) > before

    def _probe(self, found: Profiles) -> bool:
        """Along the scans, solve the joints that fit worst, until those alone reject the point or all are solved."""
        sample, joint_of, before = self.compared.sample, self.compared.joint_of, len(self._probed)
        for x in found.scanned[found.squares < HOPELESS**2 * sample.broken]:
            if (
                self.forecast.distances(x[None], np.vstack([self._checked, self._probed])).min()
                < PROBES_APART
            ):
                continue
            self._probed = np.vstack([self._probed, x])
            forecast, shown = self.forecast.ln_strengths(x[None])[0], sample.ideal
            for n in np.argsort(
                -np.bincount(joint_of, sample.misses(forecast[joint_of]) ** 2)
            ).tolist():
                shown[joint_of == n] = self._solved(n, x, forecast[n])
                if sample.misfit(shown) > 1.5 * found.allowed:
                    break
        return len(self._probed) > before
