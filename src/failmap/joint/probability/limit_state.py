"""The limit state on a response surface, and the direct solves that make it right where it matters.

Joints are solved about the means, then at each design point until that stops moving, and last at
some failing samples. Those last solves test the surface, and give its part of the error.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy import special

from failmap.joint.probability import importance_sampling
from failmap.joint.probability.importance_sampling import DesignPoint, WeightedSamples
from failmap.joint.probability.response_surface import ResponseSurface
from failmap.numerics.ranges import Array

#: How far from the means, and from the likeliest design point, neighbouring joints are solved.
STEP_ABOUT_MEANS = 3.0
STEP_ABOUT_DESIGN_POINT = 1.5
#: A design point that is further out than this is solved at this distance.
GREATEST_SOLVED_BETA = 8.0
#: A design point counts as solved if a solved joint is this near to it.
DESIGN_POINT_SPACING = 0.04
MAX_SEARCHES = 8
MAX_TEST_ROUNDS = 10
SOLVES_PER_TEST = 3
#: Testing stops once the surface's error is this fraction of the probability.
RELATIVE_TOLERANCE = 0.015


@dataclass(frozen=True)
class LimitState:
    """Whether joints carry their own loads, or one fixed load in the mean load's direction."""

    surface: ResponseSurface
    fixed_load: float | None = None

    @property
    def dimension(self) -> int:
        """The number of random inputs."""
        return len(self.surface.inputs)

    def values(self, u: Array) -> Array:
        """Return the inputs' values at points in standard normal space."""
        values = self.surface.inputs.values(u)
        if self.fixed_load is None:
            return values
        return self.surface.inputs.with_mean_loads(values)

    def margins(self, u: Array) -> Array:
        """Return the margin of each failure mode (columns) at points of u (rows)."""
        values = self.values(u)
        if self.fixed_load is None:
            return self.surface.margins(values, self.surface.inputs.resultant_loads(values))
        return self.surface.margins(values, self.fixed_load)

    def solve_about(self, centre: Array, step: float) -> None:
        """Solve the joints that lie a step to either side of a point, along each axis."""
        ends = centre + step * importance_sampling.axis_steps(centre.size)
        self.surface.add(self._covered_towards(centre, ends))

    def _covered_towards(self, start: Array, ends: Iterable[Array]) -> Iterator[Array]:
        """Yield the inputs as far from `start` towards each end as the model covers, if it does."""
        for end in ends:
            for fraction in (1, 0.9, 0.75, 0.5, 0.25):
                values = self.values(start + fraction * (end - start))
                if self.surface.covers(values):
                    yield values
                    break

    def design_points(self, with_neighbours: bool = False) -> list[DesignPoint]:
        """Return the design points, once each has been solved directly.

        `with_neighbours` also solves joints about the likeliest, to fix the slope there.
        """
        means = self.surface.inputs.u_of_means()
        for _ in range(MAX_SEARCHES):
            points = importance_sampling.design_points(self.margins, self.dimension)
            targets = [
                point.u * min(1, GREATEST_SOLVED_BETA / (abs(point.beta) + 1e-9))
                for point in points
                if math.isfinite(point.beta)
            ]
            if self.surface.add(self._covered_towards(means, targets), DESIGN_POINT_SPACING):
                continue
            if not (with_neighbours and targets):
                return points
            self.solve_about(targets[0], STEP_ABOUT_DESIGN_POINT)
            with_neighbours = False
        return importance_sampling.design_points(self.margins, self.dimension)

    def tested_samples(self) -> tuple[list[DesignPoint], WeightedSamples, float]:
        """Return the design points, the samples, and the surface's error in their probability.

        That error is the greater of those that the last two tests showed.
        """
        points = self.design_points(with_neighbours=True)
        samples = importance_sampling.sample(self.margins, self.dimension, points)
        errors: list[float] = []
        for test_round in range(MAX_TEST_ROUNDS):
            before, _ = samples.probability()
            if not 1e-15 < before < 1 - 1e-9:
                break
            beta_error = self._test(samples, test_round)
            if beta_error is None:
                break
            points = self.design_points()
            samples = importance_sampling.sample(self.margins, self.dimension, points)
            after, _ = samples.probability()
            density = math.exp(-(special.ndtri(after) ** 2) / 2) / math.sqrt(2 * math.pi)
            errors.append(max(abs(after - before), beta_error * density))
            if test_round and max(errors[-2:]) < RELATIVE_TOLERANCE * min(after, 1 - after + 0.01):
                break
        return points, samples, float(max(errors[-2:], default=0.0))

    def _test(self, samples: WeightedSamples, test_round: int) -> float | None:
        """Solve a few joints on the limit state, and return by about how much beta was wrong.

        They are drawn from the samples that decide the probability, and those furthest from any
        solved joint are taken. The result is None if there is nothing to test.
        """
        probability, _ = samples.probability()
        is_rarer_outcome = samples.fails[0] if probability < 0.5 else ~samples.fails[0]
        if not is_rarer_outcome.any():
            return None
        u = samples.u[0, is_rarer_outcome]
        weights = samples.weights[0, is_rarer_outcome]
        generator = np.random.default_rng(importance_sampling.SEED + test_round)
        candidates = []
        for drawn in generator.choice(u, 4 * SOLVES_PER_TEST, p=weights / weights.sum()):
            values, slope = self._on_limit_state(drawn)
            if self.surface.covers(values):
                candidates.append((values, slope))
        only_loads_scatter = not self.surface.inputs.coordinates(self.values(u[:1])).size
        if not candidates or only_loads_scatter:
            return None
        candidates.sort(key=lambda candidate: -self.surface.distance(candidate[0]))
        rows, slopes = zip(*candidates[:SOLVES_PER_TEST], strict=True)
        beta_errors = self.surface.solve(rows) / slopes
        return float(np.linalg.norm(np.clip(beta_errors, -3, 3)) / len(beta_errors))

    def _on_limit_state(self, u: Array) -> tuple[Array, float]:
        """Return the inputs of a joint near u that just fails (one Newton step), and the slope."""
        margins = self.margins(u[None])[0]
        gradient = importance_sampling.gradient(self.margins, int(margins.argmin()), u)
        slope = max(float(np.linalg.norm(gradient)), 1e-12)
        step = np.clip(margins.min() / slope, -1, 1)
        return self.values(u - step * gradient / slope), slope
