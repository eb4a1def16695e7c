"""What scatter does to one joint."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy import special

from failmap import blas
from failmap.assessment import limits, stretch
from failmap.assessment.findings import Findings, Outside, Risk
from failmap.assessment.subject import Subject
from failmap.config.real_joint import Demand
from failmap.config.scatter import NORMAL
from failmap.mechanics.ranges import Array
from failmap.scatter import margins, sampling
from failmap.scatter.inputs import Inputs
from failmap.scatter.sampling import DesignPoint, Samples
from failmap.scatter.surface import Solver, Surface

MARGIN = 1.0  # of a path's loads, on each side of those that are expected
NEAR = 0.8  # a surface serves a design point that is within this of its centre, in each u
FARTHEST = 7.0  # of a surface's centre
RECENTRINGS = 3
CHECKED = 128  # of the samples about each centre, for whether the model covers them
WORTH_SAYING = 1e-3  # of a chance of leaving the model's range, beside that of failure


def assess(subject: Subject, demands: Sequence[Demand]) -> list[Findings]:
    """The findings of the means, each with its risk."""
    found = subject.assess(demands)
    return [replace(each, risk=Study(subject, each).risk()) if each.capacity else each for each in found]


class Study:
    def __init__(self, subject: Subject, found: Findings) -> None:
        assert found.capacity
        self.subject, self.load = subject, found.load
        self.inputs = inputs = Inputs(replace(subject.real, demand=found.demand))
        self.ordinary = sampling.normal(4096, len(inputs))
        limit = limits.collapse(inputs.many(inputs.values(self.ordinary)))
        self._has_limit = bool(np.isfinite(limit).all())
        self._limit_spread = float(np.std(limit) / np.mean(limit)) if self._has_limit else 0.0
        expected = [found.capacity.credited, min(found.load or math.inf, found.capacity.credited)]
        self.surface = self._surface(np.zeros(len(inputs)), expected, found.net_section, crossed=False)

    def _surface(self, centre: Array, loads: Sequence[float], limit: float, crossed: bool) -> Surface:
        """For loads about these. Its centre is moved towards the means until the model covers it."""
        low = float(stretch.stretched(min(loads), limit)) - MARGIN
        high = float(stretch.stretched(max(loads) * math.exp(3 * self._limit_spread), limit)) + MARGIN
        if self._has_limit and high > 3:
            high = stretch.TOP
        nodes = stretch.nodes(low, high, self.subject.load_step, self._has_limit)
        for z in np.ravel(stretch.stretched(np.array(loads), limit)):  # so that these need no interpolation
            nodes[np.abs(nodes - z).argmin()] = z
        solver = Solver(self.subject, self.inputs, nodes)
        means, axes = self.inputs.u_of_means(), 0.1 * np.eye(centre.size)
        trials = [*(means + share * (centre - means) for share in (1, 0.8, 0.6, 0.3, 0)), *means + axes, *means - axes]
        return Surface(solver, next((u for u in trials if not solver.refusal(self.inputs.values(u))), means), crossed)

    @blas.one_thread()
    def percentiles(self) -> tuple[float, float]:
        """The 5th and the 95th of the capacity."""
        low, high = np.quantile(margins.capacities(self.surface, self.ordinary), [0.05, 0.95])
        return float(low), float(high)

    @blas.one_thread()
    def risk(self) -> Risk:
        weak, _ = self.percentiles()
        size, surface = len(self.inputs), self.surface
        if not self.load:
            at_weak = margins.under_load(surface, weak)
            points = sampling.design_points(at_weak, size)
            outside = self._outside(sampling.samples(at_weak, size, points), 0.05)
            probability = None if self.load is None else 0.0
            return Risk(weak, probability, probability, self._importance(points), outside)
        points = sampling.design_points(margins.under_load(surface), size)
        for _ in range(RECENTRINGS):
            fitted = next((point for point in points if point.mode != margins.COLLAPSE), None)
            if fitted is None or not surface.slow or (surface is not self.surface and self._serves(surface, fitted)):
                break
            surface = self._surface_at(fitted.u)
            points = sampling.design_points(margins.under_load(surface), size)
        drawn = sampling.samples(margins.under_load(surface), size, points)
        probability, error = drawn.probability()
        outside = self._outside(drawn, probability)
        errors = [
            error,
            *(self._surface_error(surface, point) for point in points),
            *(each.failing for each in outside),
        ]
        return Risk(weak, probability, math.hypot(*errors), self._importance(points), outside)

    def _serves(self, surface: Surface, point: DesignPoint) -> bool:
        return bool(np.abs(_within_reach(point.u) - surface.centre)[surface.slow].max() < NEAR)

    def _surface_at(self, u: Array) -> Surface:
        real = self.inputs.many(self.inputs.values(_within_reach(u)[None]))
        load, limit = (float(np.ravel(each)[0]) for each in (limits.applied(real), limits.collapse(real)))
        return self._surface(_within_reach(u), [load], limit, crossed=True)

    def _surface_error(self, surface: Surface, point: DesignPoint) -> float:
        """From one more solved path, beside the design point, and how far the surface misses it."""
        if point.mode == margins.COLLAPSE or not surface.slow or not math.isfinite(point.beta):
            return 0.0
        beside = _within_reach(point.u) + 0.7 * (-1.0) ** np.arange(point.u.size)
        if surface.solver.refusal(self.inputs.values(beside)):
            return 0.0
        exact = Surface(surface.solver, beside, crossed=False, alone=True)
        one, other = (margins.under_load(each)(beside[None])[0, point.mode] for each in (surface, exact))
        shift = abs(one - other) / (np.linalg.norm(point.gradient) + 1e-300)
        return float(special.ndtr(shift - point.beta) - special.ndtr(-shift - point.beta)) / 2

    def _importance(self, points: Sequence[DesignPoint]) -> dict[str, float]:
        """Each input's share of the variance of each margin, weighted by how likely that way of failing is."""
        if not points:  # nothing comes near failing: the nearest margin stands in
            points = [sampling.at_median(margins.under_load(self.surface, self.load or 1.0), len(self.inputs))]
        shares = np.zeros(len(self.inputs))
        for point in points:
            shares += max(point.probability, 1e-300) * point.gradient**2 / (np.sum(point.gradient**2) + 1e-300)
        shares /= max(shares.sum(), 1e-310)
        pairs = zip((each.key for each in self.inputs.each), shares.tolist(), strict=True)
        return dict(sorted(pairs, key=lambda pair: -pair[1]))

    def _outside(self, drawn: Samples, probability: float) -> tuple[Outside, ...]:
        found = [*self._not_positive(drawn), *self._not_covered(drawn)]
        return tuple(each for each in found if each.probability > max(WORTH_SAYING * probability, 1e-12))

    def _not_positive(self, drawn: Samples) -> Iterator[Outside]:
        for i, each in enumerate(self.inputs.each):
            if each.distribution == NORMAL and each.word != "normal_stress":
                below = drawn.u[..., i] < -each.mean / each.sd
                failing = (drawn.weights * (below & drawn.fails)).sum(axis=1).mean()
                yield Outside(
                    f"{each.key} is below 0, and is taken as next to 0",
                    float(special.ndtr(-each.mean / each.sd)),
                    float(failing),
                )

    def _not_covered(self, drawn: Samples) -> Iterator[Outside]:
        """From some of the samples. One that has no bond left has failed, whatever the model."""
        some = np.arange(drawn.u.shape[1]) % sampling.EACH < CHECKED
        values, fails = self.inputs.values(drawn.u[0, some]), drawn.fails[0, some]
        weights = drawn.weights[0, some] / some.mean()
        real = self.inputs.many(values)
        standing = np.broadcast_to(limits.collapse(real) > limits.applied(real), fails.shape)
        positive = (values > 1e-8 * np.array([each.mean for each in self.inputs.each])).all(axis=1)
        reasons, outside = Counter[str](), np.zeros(fails.size, bool)
        for i in np.flatnonzero(standing & positive):
            if reason := self.surface.solver.refusal(values[i]):
                outside[i] = True
                reasons[reason] = weights[i]
        if reasons:
            reason = (
                f"the model does not cover the joint, and is extrapolated (as where {reasons.most_common(1)[0][0]})"
            )
            yield Outside(reason, float(min(weights[outside].sum(), 1)), float(weights[outside & fails].sum()))


def _within_reach(u: Array) -> Array:
    return u * min(1, FARTHEST / (float(np.linalg.norm(u)) + 1e-300))
