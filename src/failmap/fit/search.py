"""Finds the best fit and its confidence intervals on the surrogate, and confirms them directly.

Every point that decides the answer is solved directly: the best fit, each end of each interval,
and enough points outside the intervals to show that those are rightly rejected. Each solve
corrects the surrogate, so the fit is repeated until it calls for no further solve.

A point x holds the logarithms of the fitted properties. Distances are those of the surrogate.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from failmap.errors import InputError, SolveError
from failmap.fit.least_squares import LeastSquares, Profiles
from failmap.fit.likelihood import CensoredSample
from failmap.fit.surrogate import FitSurrogate
from failmap.joint.material import YIELDS
from failmap.numerics.ranges import Array, Index
from failmap.progress import Watcher

MAX_ROUNDS = 30
#: The least relative difference between a surrogate's strength and a direct solve that matters.
MIN_TOLERANCE = 5e-4
#: The load paths are solved again if the first fit moves ln of a yield stress further than this.
#: Any other property counts for `MINOR_SHIFT` of its move.
MAX_SHIFT = 0.8
MINOR_SHIFT = 0.4
#: The least and the greatest radius about a direct solve within which the surrogate is trusted.
MIN_TRUST_RADIUS = 0.004
MAX_TRUST_RADIUS = 0.1
#: The least distance from a probe to any point that was already checked or probed.
PROBE_SPACING = 0.7
#: A point is not worth a probe if the root mean square of its ln(measured/predicted) exceeds this.
MAX_PROBED_ERROR = 1.0
#: A probe has rejected its point once the misfit is this many times what the F test allows.
REJECTION_FACTOR = 1.5


def strength_tolerance(scatter: float) -> float:
    """Return the relative error in a strength that is negligible beside the tests' scatter."""
    return max(MIN_TOLERANCE, scatter / 20)


@dataclass(frozen=True)
class FitProblem:
    """The measured loads and a surrogate that predicts them, for x from `lower` to `upper`."""

    sample: CensoredSample
    surrogate: FitSurrogate
    #: For each row of the sample: the index of its joint, and its width over that joint's.
    joint_of_row: Index
    width_ratios: Array
    lower: Array
    upper: Array

    def predicted(self, points: Array) -> Array:
        """Return ln of each row's strength at its joint's width, with shape (points, rows)."""
        return self.surrogate.ln_strengths(points)[:, self.joint_of_row]

    @property
    def least_squares(self) -> LeastSquares:
        """The least-squares problem whose sum of squares is the sample's misfit."""
        return LeastSquares(
            lambda points: self.sample.residuals(self.predicted(points)),
            self.lower,
            self.upper,
            self.sample.broken_count - self.lower.size,
        )

    def without(self, rows: Sequence[int]) -> "FitProblem":
        """Return the problem with some rows excluded. The two problems share one surrogate."""
        return replace(self, sample=self.sample.without(rows))


class PropertySearch:
    """One run of the fit, which remembers where it has checked the surrogate."""

    def __init__(self, problem: FitProblem) -> None:
        self.problem = problem
        self.surrogate = problem.surrogate
        self._probed = np.zeros((0, problem.lower.size))
        self._checked = np.zeros((0, problem.lower.size))
        #: How far from each checked point (rows) each joint's surrogate (columns) is trusted.
        self._trust_radii = np.zeros((0, len(self.surrogate.joints)))

    def run(self) -> Profiles:
        """Return the best fit and the intervals, once direct solves have confirmed them."""
        least_squares = self.problem.least_squares
        surrogate = self.surrogate
        profiles = least_squares.profiles(surrogate.start)
        weights = np.where(np.isin(surrogate.names, YIELDS), 1, MINOR_SHIFT)
        if np.abs(weights * (profiles.best - surrogate.start)).max() > MAX_SHIFT:
            surrogate.solve_paths(profiles.best, Watcher())
            profiles = least_squares.profiles(profiles.best)

        for round_number in range(MAX_ROUNDS):
            scatter = math.sqrt(profiles.min_squares / least_squares.degrees_of_freedom)
            # A strength wavers as the end of its plastic zone passes the nodes of the mesh, so the
            # tolerance is relaxed by degrees after the first five rounds.
            tolerance = strength_tolerance(scatter) * 1.3 ** max(round_number - 4, 0)
            if not self._refine(profiles, tolerance):
                return profiles
            profiles = least_squares.profiles(profiles.best)
        raise SolveError(
            "the fit did not settle; fit fewer properties, "
            "or give the config values nearer the truth"
        )

    def _refine(self, profiles: Profiles, tolerance: float) -> bool:
        """Make the direct solves that a fit still calls for, and say whether there were any."""
        if self._check([profiles.best], tolerance):
            return True  # the intervals will move, so they are not yet worth a check
        has_probed = self._probe(profiles)
        has_checked = self._check(np.vstack([*profiles.end_points, profiles.minima]), tolerance)
        return has_probed or has_checked

    def _solve(self, joint: int, x: Array, estimate: float) -> float:
        """Return ln of a joint's solved strength, or the `estimate` outside the model's range."""
        try:
            return self.surrogate.solve(joint, x).ln_strength
        except InputError:
            return estimate

    def _check(self, points: Iterable[Array], tolerance: float) -> bool:
        """Solve each joint at those points where it is not yet trusted. Say if there were any."""
        has_solved = False
        for x in points:
            distances = self.surrogate.distances(self._checked, x[None])
            is_untrusted = (distances > self._trust_radii).all(axis=0)
            if not is_untrusted.any():
                continue
            estimates = self.surrogate.ln_strengths(x[None])[0]
            radii = np.full(estimates.size, -np.inf)
            for joint in np.flatnonzero(is_untrusted).tolist():
                gap = self.surrogate.distance_to_solve(joint, x)
                error = self._solve(joint, x, estimates[joint]) - estimates[joint]
                if abs(error) < tolerance:
                    # Agreement close to an earlier solve says little about points further off.
                    radii[joint] = np.clip(gap, MIN_TRUST_RADIUS, MAX_TRUST_RADIUS)
                else:
                    radii[joint] = MIN_TRUST_RADIUS
            self._checked = np.vstack([self._checked, x])
            self._trust_radii = np.vstack([self._trust_radii, radii])
            has_solved = True
        return has_solved

    def _probe(self, profiles: Profiles) -> bool:
        """Probe the profiles wherever nothing nearby was solved. Say if there was such a point."""
        max_squares = MAX_PROBED_ERROR**2 * self.problem.sample.broken_count
        has_solved = False
        for x in profiles.scan_points[profiles.scan_squares < max_squares]:
            visited = np.vstack([self._checked, self._probed])
            if self.surrogate.distances(x[None], visited).min() >= PROBE_SPACING:
                self._probed = np.vstack([self._probed, x])
                self._solve_until_rejected(x, REJECTION_FACTOR * profiles.max_squares)
                has_solved = True
        return has_solved

    def _solve_until_rejected(self, x: Array, max_misfit: float) -> None:
        """Solve the joints at x, the worst fit first, until those alone exceed `max_misfit`."""
        sample = self.problem.sample
        joint_of_row = self.problem.joint_of_row
        estimates = self.surrogate.ln_strengths(x[None])[0]
        errors = sample.weighted_errors(estimates[joint_of_row])
        joint_squares = np.bincount(joint_of_row, errors**2)
        predicted = sample.ideal_prediction()  # a joint that is not solved yet counts as perfect
        for joint in np.argsort(-joint_squares).tolist():
            predicted[joint_of_row == joint] = self._solve(joint, x, estimates[joint])
            if sample.misfit(predicted) > max_misfit:
                break
