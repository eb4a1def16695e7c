"""A probability of failure, by importance sampling about a design point for each way of failing."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special
from scipy.stats import qmc

from failmap.joint.probability.response_surface import Margins
from failmap.numerics.ranges import Array, Mask

SEED = 1
REPEATS, EACH = 8, 1024  # independent sets of samples, and the size of each about each centre
WIDE = 2.0  # the standard deviation of the samples that guard against a missed design point
FARTHEST = 12.0  # a design point further out than this is not sought
MATTERS = 1e-3  # a way of failing, beside the likeliest


def normal(count: int, size: int, seed: int = SEED) -> Array:
    """Seeded standard normal points that fill space evenly. `count` is a power of two."""
    return np.asarray(
        special.ndtri(np.clip(qmc.Sobol(size, rng=seed).random(count), 1e-12, 1 - 1e-12))
    )


@dataclass(frozen=True)
class DesignPoint:
    """The likeliest point at which one margin is 0."""

    mode: int
    u: Array
    #: Its distance from the median joint; negative if that fails.
    beta: float
    gradient: Array

    @property
    def probability(self) -> float:
        """To first order."""
        return float(special.ndtr(-self.beta))


def gradient(margins: Margins, mode: int, u: Array, step: float = 0.02) -> Array:
    ahead, behind = np.split(
        margins(u + step * np.vstack([np.eye(u.size), -np.eye(u.size)]))[:, mode], 2
    )
    return np.asarray((ahead - behind) / (2 * step))


def design_points(margins: Margins, size: int) -> list[DesignPoint]:
    """Those that matter, the likeliest first. Each search starts from the nearest of many points that lie beyond."""
    trials = np.vstack(
        [3 * normal(2048, size), *(sign * FARTHEST * np.eye(size) for sign in (1, -1))]
    )
    median, tried = margins(np.zeros((1, size)))[0], margins(trials)
    found = []
    for mode, at_median in enumerate(median):
        beyond = trials[(tried[:, mode] > 0) != (at_median > 0)]
        if beyond.size:
            u = _nearest(margins, mode, beyond[np.linalg.norm(beyond, axis=1).argmin()])
            beta = float(np.copysign(np.linalg.norm(u), at_median))
            found.append(DesignPoint(mode, u, beta, gradient(margins, mode, u)))
        elif at_median <= 0:
            found.append(
                DesignPoint(mode, np.zeros(size), -np.inf, gradient(margins, mode, np.zeros(size)))
            )
    found.sort(key=lambda point: point.beta)
    return [point for point in found if point.probability >= MATTERS * found[0].probability]


def at_median(margins: Margins, size: int) -> DesignPoint:
    """The median joint, for the way of failing that is nearest by a straight line."""
    origin = np.zeros(size)
    values = margins(origin[None])[0]
    gradients = [gradient(margins, mode, origin) for mode in range(values.size)]
    mode = int(np.argmin(values / (np.linalg.norm(gradients, axis=1) + 1e-12)))
    return DesignPoint(mode, origin, 0.0, gradients[mode])


def _nearest(margins: Margins, mode: int, beyond: Array) -> Array:
    def margin(u: Array) -> float:
        return float(margins(u[None])[0, mode])

    if margin(0 * beyond) * margin(beyond) >= 0:  # the median joint just fails, to within rounding
        return 0 * beyond
    start = beyond * optimize.brentq(lambda share: margin(share * beyond), 0, 1, xtol=1e-6)
    scale = np.linalg.norm(gradient(margins, mode, start)) + 1e-300
    limit = {
        "type": "eq",
        "fun": lambda u: margin(u) / scale,
        "jac": lambda u: gradient(margins, mode, u) / scale,
    }
    options = {"ftol": 1e-4, "maxiter": 30}
    best = optimize.minimize(
        lambda u: u @ u / 2,
        start,
        jac=lambda u: u,
        constraints=[limit],
        method="SLSQP",
        options=options,
    ).x
    return np.asarray(
        best if abs(margin(best)) < 0.05 * scale and best @ best <= start @ start + 0.1 else start
    )


@dataclass(frozen=True)
class Samples:
    """The first axis of each is the independent sets. A set's weights sum to about 1."""

    u: Array
    weights: Array
    fails: Mask

    def probability(self) -> tuple[float, float]:
        """With its standard error. Near 1 it is better known from the samples that hold."""
        failing, holding = ((self.weights * each).sum(axis=1) for each in (self.fails, ~self.fails))
        estimates = failing if failing.mean() < 0.5 else 1 - holding
        return float(np.clip(estimates.mean(), 0, 1)), float(
            estimates.std(ddof=1) / np.sqrt(estimates.size)
        )


def samples(margins: Margins, size: int, points: Sequence[DesignPoint]) -> Samples:
    """From an even mixture of unit normals at the design points, and a wide one at the origin."""
    centres = np.array([np.zeros(size), *(point.u for point in points)])
    spreads = np.array([WIDE, *(1.0 for _ in points)])
    sets = []
    for repeat in range(REPEATS):
        unit = normal(EACH, size, SEED + repeat)
        sets.append(
            np.vstack(
                [centre + spread * unit for centre, spread in zip(centres, spreads, strict=True)]
            )
        )
    u = np.array(sets)
    distances = (((u[:, :, None] - centres) / spreads[:, None]) ** 2).sum(axis=3)
    mixture = special.logsumexp(-distances / 2 - size * np.log(spreads), axis=2)
    weights = np.exp(-(u**2).sum(axis=2) / 2 - mixture) / EACH
    return Samples(u, weights, np.array([margins(each).min(axis=1) <= 0 for each in u]))
