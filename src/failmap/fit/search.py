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

from failmap.errors import SolveError
from failmap.fit.least_squares import LeastSquares, Profiles
from failmap.fit.likelihood import CensoredSample
from failmap.fit.surrogate import DirectSolve, FitSurrogate
from failmap.joint.material import YIELDS
from failmap.numerics.ranges import Array, Index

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
            surrogate.solve_paths(profiles.best)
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
            "the fit did not converge; fit fewer properties, or give better starting values in "
            "the config"
        )

    def _refine(self, profiles: Profiles, tolerance: float) -> bool:
        """Make the direct solves that a fit still calls for, and say whether there were any."""
        if self._check([profiles.best], tolerance):
            return True  # the intervals will move, so they are not yet worth a check
        has_probed = self._probe(profiles)
        has_checked = self._check(np.vstack([*profiles.end_points, profiles.minima]), tolerance)
        return has_probed or has_checked

    def _solve(self, requests: Sequence[tuple[int, Array]]) -> tuple[Array, Array]:
        """Return ln of some joints' estimated strengths, each at its point, and of the solved ones.

        Outside the model's range, the estimate stands for the solve.
        """
        joints, points = zip(*requests, strict=True)
        estimates = self.surrogate.ln_strengths(np.array(points))[np.arange(len(joints)), joints]
        solved = estimates.copy()
        for index, outcome in enumerate(self.surrogate.solve(requests)):
            if isinstance(outcome, DirectSolve):
                solved[index] = outcome.ln_strength
        return estimates, solved

    def _check(self, points: Iterable[Array], tolerance: float) -> bool:
        """Solve each joint at those points where it is not yet trusted. Say if there were any."""
        has_solved = False
        for x in points:
            distances = self.surrogate.distances(self._checked, x[None])
            is_untrusted = (distances > self._trust_radii).all(axis=0)
            if not is_untrusted.any():
                continue
            joints = np.flatnonzero(is_untrusted).tolist()
            gaps = [self.surrogate.distance_to_solve(joint, x) for joint in joints]
            estimates, solved = self._solve([(joint, x) for joint in joints])
            # Agreement close to an earlier solve says little about points further off.
            trusted_gaps = np.where(np.abs(solved - estimates) < tolerance, gaps, 0)
            radii = np.full(is_untrusted.size, -np.inf)
            radii[joints] = np.clip(trusted_gaps, MIN_TRUST_RADIUS, MAX_TRUST_RADIUS)
            self._checked = np.vstack([self._checked, x])
            self._trust_radii = np.vstack([self._trust_radii, radii])
            has_solved = True
        return has_solved

    def _probe(self, profiles: Profiles) -> bool:
        """Probe the profiles wherever nothing nearby was solved. Say if there was such a point."""
        max_squares = MAX_PROBED_ERROR**2 * self.problem.sample.broken_count
        probes = []
        for x in profiles.scan_points[profiles.scan_squares < max_squares]:
            visited = np.vstack([self._checked, self._probed])
            if self.surrogate.distances(x[None], visited).min() >= PROBE_SPACING:
                self._probed = np.vstack([self._probed, x])
                probes.append(x)
        if probes:
            self._solve_until_rejected(np.array(probes), REJECTION_FACTOR * profiles.max_squares)
        return bool(probes)

    def _solve_until_rejected(self, points: Array, max_misfit: float) -> None:
        """Solve the joints at each point, the worst fit first, until they exceed `max_misfit`."""
        sample = self.problem.sample
        joint_of_row = self.problem.joint_of_row
        orders = []
        for estimates in self.problem.predicted(points):
            joint_squares = np.bincount(joint_of_row, sample.weighted_errors(estimates) ** 2)
            orders.append(np.argsort(-joint_squares).tolist())

        # A joint that is not solved yet counts as perfect.
        predicted = {probe: sample.ideal_prediction() for probe in range(len(points))}
        for rank in range(len(self.surrogate.joints)):
            probes = list(predicted)
            _, solved = self._solve([(orders[probe][rank], points[probe]) for probe in probes])
            for probe, ln_strength in zip(probes, solved, strict=True):
                predicted[probe][joint_of_row == orders[probe][rank]] = ln_strength
                if sample.misfit(predicted[probe]) > max_misfit:
                    del predicted[probe]
            if not predicted:
                return
