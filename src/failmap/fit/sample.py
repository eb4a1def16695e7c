"""Tests as numbers, and how ill some predicted strengths fit them.

ln(load) is taken as normal about its prediction. The misfit is a rising function of minus the likelihood, with the
scatter at its likeliest. If every test broke, it is the sum of squares.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from failmap.numerics.ranges import Array, Mask

UNREACHED = (
    50.0  # a strength so far above a run-out, in the logarithm, that the run-out says nothing
)


def in_logarithms(mean: float, variation: float, count: int) -> tuple[float, float]:
    """The mean of some tests' ln(load), and their sum of squares about it, from their mean and their sd over that."""
    variance = math.log1p(variation**2 * (count - 1) / count)
    return math.log(mean) - variance / 2, count * variance


@dataclass(frozen=True)
class Sample:
    """Each row is a test, the mean of several, or a run-out. Predictions have a column for each row."""

    ln_loads: Array
    #: The tests in each row, which has none if it is set aside; and their sum of squares about their own mean.
    counts: Array
    within: Array
    run_outs: Mask

    @property
    def broken(self) -> int:
        return int(self.counts[~self.run_outs].sum())

    @property
    def ideal(self) -> Array:
        """The prediction that fits each row best."""
        return self.ln_loads + UNREACHED * self.run_outs

    def without(self, rows: Sequence[int]) -> "Sample":
        kept = ~np.isin(np.arange(self.counts.size), rows)
        return replace(self, counts=self.counts * kept, within=self.within * kept)

    def misses(self, predicted: Array) -> Array:
        """ln(measured/predicted), weighted. A run-out misses only a strength that is below it."""
        misses = self.ln_loads - predicted
        return np.asarray(
            np.sqrt(self.counts) * np.where(self.run_outs, np.maximum(misses, 0), misses)
        )

    def residuals(self, predicted: Array) -> Array:
        """For each row of predictions, numbers whose squares add up to its misfit."""
        residuals, margins = self._parts(predicted)
        if not margins.size:
            return residuals
        deviation = self._deviation(residuals, margins)
        scaled = np.hstack(
            [residuals / deviation, np.sqrt(-2 * special.log_ndtr(margins / deviation))]
        )
        mean_square = np.maximum(np.sum(scaled**2, axis=1, keepdims=True) / self.broken, 1e-300)
        return np.asarray(scaled * deviation * np.sqrt(np.exp(mean_square - 1) / mean_square))

    def misfit(self, predicted: Array) -> float:
        return float(np.sum(self.residuals(predicted[None]) ** 2))

    def scatter(self, predicted: Array, unknowns: int) -> float:
        """The standard deviation of ln(measured/predicted), for the degrees of freedom that a fit leaves."""
        likeliest = self._deviation(*self._parts(predicted[None])).item()
        return likeliest * math.sqrt(self.broken / (self.broken - unknowns))

    def _parts(self, predicted: Array) -> tuple[Array, Array]:
        """The residuals of the tests that broke, and how far each run-out's predicted strength is above it."""
        within = np.full((len(predicted), 1), math.sqrt(self.within.sum()))
        margins = (predicted - self.ln_loads)[:, self.run_outs & (self.counts > 0)]
        return np.hstack([self.misses(predicted)[:, ~self.run_outs], within]), margins

    def _deviation(self, residuals: Array, margins: Array) -> Array:
        """The likeliest standard deviation, by Newton's method. The log-likelihood is concave in its inverse."""
        squares = np.maximum(np.sum(residuals**2, axis=1, keepdims=True), 1e-24)
        inverse = np.sqrt(
            self.broken / (squares + np.sum(np.minimum(margins, 0) ** 2, axis=1, keepdims=True))
        )
        for _ in range(30):
            z = margins * inverse
            hazard = math.sqrt(2 / math.pi) / special.erfcx(-z / math.sqrt(2))
            slope = self.broken - squares * inverse**2 + np.sum(z * hazard, axis=1, keepdims=True)
            curvature = (
                self.broken
                + squares * inverse**2
                + np.sum(z**2 * hazard * (z + hazard), axis=1, keepdims=True)
            )
            step = np.maximum(slope / curvature, -0.5)
            inverse *= 1 + step
            if np.abs(step).max() < 1e-9:
                break
        return np.asarray(1 / inverse)
