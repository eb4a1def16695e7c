"""Interpolation between scattered points, with its error.

The error is measured by leaving each point out in turn. That misses a bend which lies between rows of points, so
the values are also compared with those of a smoother interpolant.
"""

from typing import NamedTuple

import numpy as np

from failmap.numerics.ranges import Array

LENGTH = 2.0  # over which values are alike, where the places span 1
STRETCHES = (1, 0.4, 2.5, 0.15, 6.7)  # of one coordinate beside the other
NUGGET = 1e-12
RIVAL_LENGTH, RIVAL_NUGGET = 0.3, 1e-10
DISSENT = 2  # the error, over the difference between the two interpolants
NEIGHBOURS = 8  # the points whose misses set the error at a place


def distances(places: Array, others: Array) -> Array:
    squares = sum((places[:, None, i] - others[None, :, i]) ** 2 for i in range(places.shape[1]))
    return np.asarray(np.sqrt(squares))


def _covariance(places: Array, others: Array, apart: Array) -> Array:
    """Matérn's of order 3/2, which acts as a cubic spline, about any plane."""
    return np.asarray((1 + apart / LENGTH) * np.exp(-apart / LENGTH) + 1 + places @ others.T)


def _rival_covariance(places: Array, others: Array, apart: Array) -> Array:
    """Matérn's of order 5/2."""
    scaled = apart / RIVAL_LENGTH
    return np.asarray((1 + scaled + scaled**2 / 3) * np.exp(-scaled) + 1 + places @ others.T)


class Kriging(NamedTuple):
    """Of values with a row for each place, and a column for each quantity."""

    scales: Array
    places: Array
    #: The inverse of the covariance's Cholesky factor. The whole inverse would lose the small variances to rounding.
    root: Array
    mean: Array
    weights: Array
    rival_weights: Array

    @property
    def precisions(self) -> Array:
        """One over the variance of each point, given the others."""
        return np.asarray((self.root**2).sum(axis=0)[:, None])

    @property
    def misses(self) -> Array:
        """By how much the other points miss each."""
        return np.asarray(self.weights / self.precisions)

    def at(self, places: Array) -> tuple[Array, Array]:
        """The values, and their errors: the misses nearby, scaled by how much less well they were surrounded."""
        places = places * self.scales
        apart = distances(places, self.places)
        covariance = _covariance(places, self.places, apart)
        variance = 2 + (places**2).sum(axis=1) - ((covariance @ self.root.T) ** 2).sum(axis=1)
        roughness = self.misses**2 * self.precisions
        nearest = np.argpartition(apart, min(NEIGHBOURS, len(self.places)) - 1, axis=1)[
            :, :NEIGHBOURS
        ]
        error = np.sqrt(np.maximum(variance, 0)[:, None] * roughness[nearest].mean(axis=1))
        values, rival = (
            covariance @ self.weights,
            _rival_covariance(places, self.places, apart) @ self.rival_weights,
        )
        return self.mean + values, np.maximum(error, DISSENT * np.abs(values - rival))


def _fitted(places: Array, values: Array, stretch: float) -> Kriging:
    scales = np.minimum([stretch, 1 / stretch], 1)[: places.shape[1]]
    scaled, mean = places * scales, values.mean(axis=0)
    apart, own = distances(scaled, scaled), np.eye(len(places))
    root = np.linalg.inv(np.linalg.cholesky(_covariance(scaled, scaled, apart) + NUGGET * own))
    rival = np.linalg.solve(
        _rival_covariance(scaled, scaled, apart) + RIVAL_NUGGET * own, values - mean
    )
    return Kriging(scales, scaled, root, mean, root.T @ (root @ (values - mean)), rival)


def fit(places: Array, values: Array, matter: Array) -> Kriging:
    """With the stretch that best predicts the values that `matter`, as one input may count for little."""
    fits = (
        _fitted(places, values, each) for each in STRETCHES[: None if places.shape[1] > 1 else 1]
    )
    return min(fits, key=lambda each: float(np.abs(each.misses * matter).sum()))
