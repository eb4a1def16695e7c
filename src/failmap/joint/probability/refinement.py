"""Where joints are solved: about the means, at each design point, and then at failing samples, as a test."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import special

from failmap.joint.probability import importance_sampling
from failmap.joint.probability.importance_sampling import DesignPoint, Samples
from failmap.joint.probability.response_surface import ResponseSurface
from failmap.numerics.ranges import Array

WIDE, CLOSE = 3.0, 1.5  # how far from the means, and from a design point, its neighbours are solved
FARTHEST = 8.0  # of a design point that is solved at
SEARCHES, TESTS, EACH_TEST = (
    8,
    10,
    3,
)  # rounds of seeking design points; rounds of testing, and the joints of each
ON_THE_POINT = 0.04  # how near a solved joint must be to a design point
GOOD = 0.015  # the error in a probability, over that, at which testing stops


@dataclass(frozen=True)
class LimitState:
    """Whether joints carry their own loads; or else one fixed load, in the direction of the mean."""

    surface: ResponseSurface
    fixed_load: float | None = None

    @property
    def size(self) -> int:
        return len(self.surface.inputs)

    def values(self, u: Array) -> Array:
        inputs = self.surface.inputs
        return (
            inputs.values(u)
            if self.fixed_load is None
            else inputs.with_mean_loads(inputs.values(u))
        )

    def margins(self, u: Array) -> Array:
        values = self.values(u)
        loads = self.surface.inputs.loads(values) if self.fixed_load is None else self.fixed_load
        return self.surface.margins(values, loads)

    def _towards(self, start: Array, end: Array) -> Iterator[Array]:
        """The inputs as far from `start` towards `end` as the model covers, if it covers any."""
        for share in (1, 0.9, 0.75, 0.5, 0.25):
            values = self.values(start + share * (end - start))
            if self.surface.covers(values):
                yield values
                return

    def surround(self, centre: Array, step: float) -> None:
        steps = step * np.vstack([np.eye(centre.size), -np.eye(centre.size)])
        self.surface.add(
            each for offset in steps for each in self._towards(centre, centre + offset)
        )

    def design_points(self, surrounded: bool = False) -> list[DesignPoint]:
        """Once each has been solved. The likeliest is then `surrounded` by more joints, if that is asked."""
        means = self.surface.inputs.u_of_means()
        for _ in range(SEARCHES):
            points = importance_sampling.design_points(self.margins, self.size)
            near = [point for point in points if math.isfinite(point.beta)]
            places = [point.u * min(1, FARTHEST / (abs(point.beta) + 1e-9)) for point in near]
            if self.surface.add(
                (each for u in places for each in self._towards(means, u)), ON_THE_POINT
            ):
                continue
            if not (surrounded and places):
                return points
            self.surround(places[0], CLOSE)
            surrounded = False
        return importance_sampling.design_points(self.margins, self.size)

    def samples(self) -> tuple[list[DesignPoint], Samples, float]:
        """With the surface's error in their probability, as its last two tests showed it."""
        points, errors = self.design_points(surrounded=True), list[float]()
        drawn = importance_sampling.samples(self.margins, self.size, points)
        for attempt in range(TESTS):
            before, _ = drawn.probability()
            shift = self._test(drawn, attempt) if 1e-15 < before < 1 - 1e-9 else None
            if shift is None:
                break
            points = self.design_points()
            drawn = importance_sampling.samples(self.margins, self.size, points)
            after, _ = drawn.probability()
            density = math.exp(-(special.ndtri(after) ** 2) / 2) / math.sqrt(2 * math.pi)
            errors.append(max(abs(after - before), shift * density))
            if attempt and max(errors[-2:]) < GOOD * min(after, 1 - after + 0.01):
                break
        return points, drawn, float(max(errors[-2:], default=0.0))

    def _test(self, drawn: Samples, attempt: int) -> float | None:
        """Solve a few of the samples that decide the probability, and say by about how much beta was off."""
        rarer = drawn.fails[0] if drawn.probability()[0] < 0.5 else ~drawn.fails[0]
        if not rarer.any():
            return None
        u, weights = drawn.u[0, rarer], drawn.weights[0, rarer]
        trials = np.random.default_rng(importance_sampling.SEED + attempt).choice(
            u, 4 * EACH_TEST, p=weights / weights.sum()
        )
        covered = [
            each
            for each in map(self._on_the_border, trials)
            if self.surface.covers(self.values(each[0]))
        ]
        covered.sort(key=lambda each: -self.surface.distance(self.values(each[0])))
        if not (covered and self.surface.inputs.places(self.values(u[:1])).size):
            return None
        shifts = [
            self.surface.solve(self.values(point)) / slope for point, slope in covered[:EACH_TEST]
        ]
        return float(np.linalg.norm(np.clip(shifts, -3, 3)) / len(shifts))

    def _on_the_border(self, u: Array) -> tuple[Array, float]:
        """The point near u at which a joint just fails, and the slope of its margin there."""
        margins = self.margins(u[None])[0]
        gradient = importance_sampling.gradient(self.margins, int(margins.argmin()), u)
        slope = max(float(np.linalg.norm(gradient)), 1e-12)
        return u - np.clip(margins.min() / slope, -1, 1) * gradient / slope, slope
