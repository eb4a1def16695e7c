"""Kriging (Gaussian process regression) between scattered points in one or two dimensions.

With the covariance matrix K of the data points, their values y, and the covariances k(x) between a
new point and the data points,

    prediction = mean + k(x) K^-1 (y - mean)        variance = k(x, x) - k(x) K^-1 k(x)

The variance is scaled by the leave-one-out residuals of the nearest data points. Those miss a bend
that lies between rows of points, so the prediction is also compared with that of a second, smoother
covariance. The error estimate is the larger of the two measures.

See Rasmussen and Williams, Gaussian Processes for Machine Learning (2006), sections 2.2, 4.2 and
5.4.2. Points have the shape (points, dimensions), and should span about 1 in each dimension. Values
have the shape (points, quantities).
"""

from typing import NamedTuple

import numpy as np

from failmap.numerics.ranges import Array

CORRELATION_LENGTH = 2.0
NUGGET = 1e-12  # added to the diagonal of K, to keep it positive definite
SMOOTH_CORRELATION_LENGTH = 0.3
SMOOTH_NUGGET = 1e-10
ANISOTROPIES = (1, 0.4, 2.5, 0.15, 6.7)  # trial scales of the first coordinate over the second
DISAGREEMENT_FACTOR = 2  # the error estimate over the difference between the two predictions
NEIGHBOURS = 8  # the number of data points whose residuals set the error at a new point


def distances(points: Array, others: Array) -> Array:
    """Return the Euclidean distance from each point (rows) to each of the others (columns)."""
    dimensions = range(points.shape[1])
    squares = sum((points[:, None, i] - others[:, i]) ** 2 for i in dimensions)
    return np.sqrt(squares)


def _covariance(points: Array, others: Array, distance: Array) -> Array:
    """Return Matérn's covariance of order 3/2, which acts as a cubic spline, and a linear trend."""
    r = distance / CORRELATION_LENGTH
    return (1 + r) * np.exp(-r) + 1 + points @ others.T


def _smooth_covariance(points: Array, others: Array, distance: Array) -> Array:
    """Return Matérn's covariance of order 5/2, and a linear trend."""
    r = distance / SMOOTH_CORRELATION_LENGTH
    return (1 + r + r**2 / 3) * np.exp(-r) + 1 + points @ others.T


class Kriging(NamedTuple):
    """An interpolant of several quantities over the same points, as `fit` returns it."""

    scales: Array  # the factor on each coordinate
    points: Array  # the data points, already scaled
    #: The inverse of K's Cholesky factor. K^-1 itself would lose the small variances to rounding.
    inverse_factor: Array
    mean: Array
    weights: Array  # K^-1 (y - mean)
    smooth_weights: Array  # the same for the smoother covariance

    @property
    def precisions(self) -> Array:
        """The diagonal of K^-1, as a column: 1 over each point's variance, given the others."""
        return (self.inverse_factor**2).sum(axis=0)[:, None]

    @property
    def residuals(self) -> Array:
        """The leave-one-out residuals: each value less its prediction from the other points."""
        return self.weights / self.precisions

    def at(self, points: Array) -> tuple[Array, Array]:
        """Return the predictions and their error estimates, both of shape (points, quantities)."""
        points = points * self.scales
        distance = distances(points, self.points)
        covariance = _covariance(points, self.points, distance)
        prediction = covariance @ self.weights

        prior_variance = 2 + (points**2).sum(axis=1)
        variance = prior_variance - ((covariance @ self.inverse_factor.T) ** 2).sum(axis=1)
        count = min(NEIGHBOURS, len(self.points))
        nearest = np.argpartition(distance, count - 1, axis=1)[:, :count]
        roughness = (self.residuals**2 * self.precisions)[nearest].mean(axis=1)
        error = np.sqrt(np.maximum(variance, 0)[:, None] * roughness)

        smooth_prediction = _smooth_covariance(points, self.points, distance) @ self.smooth_weights
        disagreement = np.abs(prediction - smooth_prediction)
        return self.mean + prediction, np.maximum(error, DISAGREEMENT_FACTOR * disagreement)


def fit(points: Array, values: Array, importance: Array) -> Kriging:
    """Return the interpolant of the values, with the anisotropy that predicts them best.

    One coordinate may matter much less than the other. The anisotropy is chosen to minimise the
    leave-one-out residuals, weighted by `importance`, which broadcasts against the values.
    """
    if points.shape[1] == 1:
        return _fit_with(points, values, anisotropy=1)
    trials = (_fit_with(points, values, anisotropy) for anisotropy in ANISOTROPIES)
    return min(trials, key=lambda trial: np.abs(trial.residuals * importance).sum())


def _fit_with(points: Array, values: Array, anisotropy: float) -> Kriging:
    scales = np.minimum([anisotropy, 1 / anisotropy], 1)[: points.shape[1]]
    points = points * scales
    distance = distances(points, points)
    identity = np.eye(len(points))
    mean = values.mean(axis=0)
    centred = values - mean

    covariance = _covariance(points, points, distance) + NUGGET * identity
    inverse_factor = np.linalg.inv(np.linalg.cholesky(covariance))
    weights = inverse_factor.T @ (inverse_factor @ centred)

    smooth_covariance = _smooth_covariance(points, points, distance) + SMOOTH_NUGGET * identity
    smooth_weights = np.linalg.solve(smooth_covariance, centred)
    return Kriging(scales, points, inverse_factor, mean, weights, smooth_weights)
