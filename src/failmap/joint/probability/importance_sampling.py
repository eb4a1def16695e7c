"""Importance sampling about the design points of a series system.

The joint fails where the margin g_i(u) of any failure mode i is at or below 0. A mode's design
point is the nearest point to the origin with g_i = 0, as in the first-order reliability method
(FORM), and its distance is the reliability index beta. Samples are drawn from a mixture q of normal
densities about those points, and

    P_f = mean(fails(u) phi(u) / q(u)),

where phi is the standard normal density. The samples are scrambled Sobol points. Independent sets
of them give the standard error. See Melchers and Beck, Structural Reliability Analysis and
Prediction, for both methods.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special
from scipy.stats import qmc

from failmap.numerics.ranges import Array, Mask

#: Takes points of u (rows) to the margin of each failure mode (columns).
MarginFunction = Callable[[Array], Array]

SEED = 1
SAMPLE_SETS = 8
#: The size of a set of samples about each centre of the mixture.
SAMPLES_PER_CENTRE = 1024
#: The standard deviation of the samples about the origin, which guard against a missed mode.
DEFENSIVE_SD = 2.0
#: A design point is not sought further out than this.
GREATEST_BETA = 12.0
#: A failure mode is dropped if its probability is below this fraction of the likeliest mode's.
LEAST_PROBABILITY_RATIO = 1e-3
GRADIENT_STEP = 0.02


def normal_points(count: int, dimension: int, seed: int = SEED) -> Array:
    """Return seeded standard normal points that fill space evenly. `count` is a power of two."""
    uniform = qmc.Sobol(dimension, rng=seed).random(count)
    return np.asarray(special.ndtri(np.clip(uniform, 1e-12, 1 - 1e-12)))


def axis_steps(dimension: int) -> Array:
    """Return the unit step along each axis (rows), and then the opposite steps."""
    return np.vstack([np.eye(dimension), -np.eye(dimension)])


@dataclass(frozen=True)
class DesignPoint:
    """The likeliest point at which the margin of one failure mode is 0."""

    u: Array
    #: The reliability index: its distance from the median joint, and negative if that joint fails.
    beta: float
    #: The gradient of the margin there.
    gradient: Array

    @property
    def probability(self) -> float:
        """The mode's probability of failure, to first order."""
        return float(special.ndtr(-self.beta))


def gradient(margins: MarginFunction, mode: int, u: Array) -> Array:
    """Return the gradient of one mode's margin at a point, by central differences."""
    neighbours = u + GRADIENT_STEP * axis_steps(u.size)
    ahead, behind = np.split(margins(neighbours)[:, mode], 2)
    return np.asarray((ahead - behind) / (2 * GRADIENT_STEP))


def design_points(margins: MarginFunction, dimension: int) -> list[DesignPoint]:
    """Return the design points of the modes that matter, the likeliest first.

    Each search starts from the nearest of many trial points that lie across its limit state.
    """
    origin = np.zeros(dimension)
    trials = np.vstack([3 * normal_points(2048, dimension), GREATEST_BETA * axis_steps(dimension)])
    median_margins = margins(origin[None])[0]
    trial_margins = margins(trials)
    points = []
    for mode, median_margin in enumerate(median_margins):
        across = trials[(trial_margins[:, mode] > 0) != (median_margin > 0)]
        if across.size:
            nearest_across = across[np.linalg.norm(across, axis=1).argmin()]
            u = _nearest_root(margins, mode, nearest_across)
            beta = float(np.copysign(np.linalg.norm(u), median_margin))
            points.append(DesignPoint(u, beta, gradient(margins, mode, u)))
        elif median_margin <= 0:  # every joint fails in this mode
            points.append(DesignPoint(origin, -np.inf, gradient(margins, mode, origin)))
    points.sort(key=lambda point: point.beta)
    return [
        point
        for point in points
        if point.probability >= LEAST_PROBABILITY_RATIO * points[0].probability
    ]


def median_point(margins: MarginFunction, dimension: int) -> DesignPoint:
    """Return the median joint, with the gradient of the mode that is nearest by extrapolation.

    It stands in for a design point where failure is too remote to have one.
    """
    origin = np.zeros(dimension)
    median_margins = margins(origin[None])[0]
    gradients = [gradient(margins, mode, origin) for mode in range(median_margins.size)]
    distances = median_margins / (np.linalg.norm(gradients, axis=1) + 1e-12)
    return DesignPoint(origin, 0.0, gradients[distances.argmin()])


def _nearest_root(margins: MarginFunction, mode: int, across: Array) -> Array:
    """Minimise |u| subject to g(u) = 0 by SLSQP, from the root on the ray to the point `across`."""

    def margin(u: Array) -> float:
        return float(margins(u[None])[0, mode])

    origin = 0 * across
    if margin(origin) * margin(across) >= 0:  # the median joint just fails, to within rounding
        return origin
    start = across * optimize.brentq(lambda fraction: margin(fraction * across), 0, 1, xtol=1e-6)
    slope = np.linalg.norm(gradient(margins, mode, start)) + 1e-300
    on_limit_state = {
        "type": "eq",
        "fun": lambda u: margin(u) / slope,
        "jac": lambda u: gradient(margins, mode, u) / slope,
    }
    best = optimize.minimize(
        lambda u: u @ u / 2,
        start,
        jac=lambda u: u,
        constraints=[on_limit_state],
        method="SLSQP",
        options={"ftol": 1e-4, "maxiter": 30},
    ).x
    if abs(margin(best)) < 0.05 * slope and best @ best <= start @ start + 0.1:
        return np.asarray(best)
    return np.asarray(start)  # the search has strayed


@dataclass(frozen=True)
class WeightedSamples:
    """Independent sets of samples. The weights of each set add up to about 1."""

    #: Of shape (sets, samples, inputs). The other two are of shape (sets, samples).
    u: Array
    weights: Array
    fails: Mask

    def probability(self) -> tuple[float, float]:
        """Return the probability of failure, and its standard error."""
        estimates = (self.weights * self.fails).sum(axis=1)
        if estimates.mean() >= 0.5:  # near 1 it is better known from the samples that hold
            estimates = 1 - (self.weights * ~self.fails).sum(axis=1)
        standard_error = estimates.std(ddof=1) / np.sqrt(estimates.size)
        return float(np.clip(estimates.mean(), 0, 1)), float(standard_error)


def sample(
    margins: MarginFunction, dimension: int, points: Sequence[DesignPoint]
) -> WeightedSamples:
    """Sample an even mixture of a wide normal at the origin, and unit ones at the design points."""
    centres = np.array([np.zeros(dimension), *(point.u for point in points)])
    sds = np.array([DEFENSIVE_SD] + [1.0] * len(points))
    sets = []
    for number in range(SAMPLE_SETS):
        unit_points = normal_points(SAMPLES_PER_CENTRE, dimension, SEED + number)
        sets.append(
            np.vstack([centre + sd * unit_points for centre, sd in zip(centres, sds, strict=True)])
        )
    u = np.array(sets)

    squared_distances = (((u[:, :, None] - centres) / sds[:, None]) ** 2).sum(axis=3)
    ln_mixture = special.logsumexp(-squared_distances / 2 - dimension * np.log(sds), axis=2)
    ln_normal = -(u**2).sum(axis=2) / 2
    weights = np.exp(ln_normal - ln_mixture) / SAMPLES_PER_CENTRE
    fails = np.array([margins(one_set).min(axis=1) <= 0 for one_set in u])
    return WeightedSamples(u, weights, fails)
