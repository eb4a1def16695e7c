"""Where paths are solved: about the means, at each design point, and then at failing samples, as a test."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from scipy import special, stats

from failmap.assessment import limits, stretch
from failmap.assessment.subject import Subject
from failmap.errors import SolveError
from failmap.mechanics.ranges import Array
from failmap.scatter import sampling
from failmap.scatter.inputs import Inputs
from failmap.scatter.margins import COLLAPSE, Question
from failmap.scatter.sampling import DesignPoint, Samples
from failmap.scatter.surface import APART, Surface

MARGIN = 1.0  # of a path's loads, on each side of those that are expected
WIDE, CLOSE = 3.0, 1.5  # how far from the means, and from a design point, its neighbours are solved
FARTHEST = 8.0  # of a design point that is solved at
SEARCHES, TESTS, EACH_TEST = 8, 6, 3  # rounds of seeking design points; rounds of testing, and the paths of each
ON_THE_POINT = 0.06  # how near a path must be to a design point of the probability
GOOD = 0.015  # the error in a probability, over that, at which testing stops


class Refinement:
    """`expected` are loads at which the joint of the means is asked about, of which the first is its capacity."""

    def __init__(self, subject: Subject, inputs: Inputs, expected: Sequence[float]) -> None:
        self.subject, self.inputs, self.means = subject, inputs, inputs.u_of_means()
        limits_of_many = limits.collapse(inputs.many(inputs.values(sampling.normal(256, len(inputs)))))
        limit = float(limits.collapse(inputs.real))
        self._has_limit = math.isfinite(limit)
        spread = float(np.std(limits_of_many)) / limit if self._has_limit else 0.0
        anchors = stretch.stretched(np.array(expected), limit)
        self._anchors = anchors[(anchors <= anchors[0]) & (anchors > anchors[0] - 12 * MARGIN)]
        highest = float(stretch.stretched(expected[0] * math.exp(3 * spread), limit))
        self.surface = self._new_surface(float(self._anchors.min()), highest)
        self.surface.add([np.array([each.mean for each in inputs.each])])
        self._add_neighbours(Question(inputs), self.means, WIDE)
        if not len(self.surface.solved):
            raise SolveError("no load path could be solved near the means")

    def _new_surface(self, low: float, high: float) -> Surface:
        high = stretch.TOP if self._has_limit and high > 2 else high + MARGIN
        nodes = stretch.nodes(
            min(low, 2 if self._has_limit else low) - MARGIN, high, self.subject.load_step, self._has_limit
        )
        for z in self._anchors:  # so that these need no interpolation
            nodes[np.abs(nodes - z).argmin()] = z
        return Surface(self.subject, self.inputs, nodes)

    def _reach(self, z: Array) -> bool:
        """Solve every path again, if it is too short for some of these loads."""
        old = self.surface
        if old.reaches(z).all():
            return False
        self.surface = self._new_surface(min(old.nodes[0] + MARGIN, z.min()), max(old.nodes[-1] - MARGIN, z.max()))
        self.surface.add(old.solved, apart=0)
        return True

    def _towards(self, question: Question, start: Array, end: Array) -> Iterator[Array]:
        """The inputs as far from `start` towards `end` as the model covers, if it covers any."""
        for share in (1, 0.9, 0.75, 0.5, 0.25):
            values = question.values(start + share * (end - start))
            if self.surface.covers(values):
                yield values
                return

    def _add_neighbours(self, question: Question, centre: Array, step: float) -> None:
        steps = step * np.vstack([np.eye(centre.size), -np.eye(centre.size)])
        self.surface.add(each for offset in steps for each in self._towards(question, centre, centre + offset))

    def design_points(self, question: Question, surrounded: bool) -> list[DesignPoint]:
        """Once each has a path of its own. The likeliest is then `surrounded` by more, if that is asked."""
        for _ in range(SEARCHES):
            points = sampling.design_points(question.margins(self.surface), len(self.inputs))
            near = [point for point in points if math.isfinite(point.beta)]
            places = np.array([point.u * min(1, FARTHEST / (abs(point.beta) + 1e-9)) for point in near])
            on_paths = [i for i, point in enumerate(near) if point.mode != COLLAPSE]
            if on_paths and self._reach(question.stretched(places[on_paths])):
                continue
            at_points = [each for u in places for each in self._towards(question, self.means, u)]
            if self.surface.add(at_points, APART if question.fixed_load else ON_THE_POINT):
                continue
            if not (surrounded and on_paths):
                return points
            self._add_neighbours(question, places[on_paths[0]], CLOSE)
            surrounded = False
        return sampling.design_points(question.margins(self.surface), len(self.inputs))

    def samples(self, question: Question) -> tuple[list[DesignPoint], Samples, float]:
        """With the surface's error in their probability, as its last test showed it."""
        points, error = self.design_points(question, surrounded=True), 0.0
        drawn = sampling.samples(question.margins(self.surface), len(self.inputs), points)
        for attempt in range(TESTS):
            before, _ = drawn.probability()
            shift = self._test(question, drawn, attempt) if 1e-15 < before < 1 - 1e-9 else None
            if shift is None:
                break
            points = self.design_points(question, surrounded=False)
            drawn = sampling.samples(question.margins(self.surface), len(self.inputs), points)
            after, _ = drawn.probability()
            error = max(abs(after - before), shift * stats.norm.pdf(special.ndtri(after)))
            if error < GOOD * min(after, 1 - after + 0.01):
                break
        return points, drawn, float(error)

    def _test(self, question: Question, drawn: Samples, attempt: int) -> float | None:
        """Solve at a few of the samples that make up the probability, and say by about how much beta was off."""
        rarer = drawn.fails[0] if drawn.probability()[0] < 0.5 else ~drawn.fails[0]
        u, weights = drawn.u[0, rarer], drawn.weights[0, rarer]
        old = question.margins(self.surface)
        on_paths = old(u)[:, COLLAPSE] > 0
        if weights[on_paths].sum() <= 0.002 * weights.sum():
            return None
        rng = np.random.default_rng(sampling.SEED + attempt)
        trials = u[on_paths][rng.choice(on_paths.sum(), 4 * EACH_TEST, p=weights[on_paths] / weights[on_paths].sum())]
        distances = [self.surface.distance(values) for values in question.values(trials)]
        chosen = trials[np.argsort(distances)[-EACH_TEST:]]
        modes = old(chosen)[:, :COLLAPSE].argmin(axis=1)
        before = old(chosen)[np.arange(EACH_TEST), modes]
        slopes = [np.linalg.norm(sampling.gradient(old, mode, each)) for mode, each in zip(modes, chosen, strict=True)]
        lengthened = self._reach(question.stretched(chosen))
        if not (self.surface.add(question.values(chosen)) or lengthened):
            return None
        after = question.margins(self.surface)(chosen)[np.arange(EACH_TEST), modes]
        shifts = np.minimum(np.abs(after - before) / np.maximum(slopes, 1e-12), 3)
        return float(np.linalg.norm(shifts) / EACH_TEST * weights[on_paths].sum() / weights.sum())
