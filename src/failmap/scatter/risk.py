"""What scatter does to one joint."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from failmap import blas
from failmap.assessment.findings import Capacity, Findings, Risk
from failmap.assessment.subject import Subject
from failmap.errors import UNSOLVABLE
from failmap.joints.real_joint import Demand
from failmap.scatter import ranges, sampling
from failmap.scatter.inputs import Inputs
from failmap.scatter.refinement import WIDE, Question
from failmap.scatter.sampling import DesignPoint
from failmap.scatter.surface import Surface


def assess(subject: Subject, demands: Sequence[Demand]) -> list[Findings]:
    """The findings of the means, each with its risk."""
    return [with_risk(subject, findings) for findings in subject.assess(demands)]


def with_risk(subject: Subject, findings: Findings) -> Findings:
    """Add the effect of scatter to the findings at the means, or else the reason why it could not be found."""
    if findings.capacity is None:
        return findings
    try:
        return replace(findings, risk=Population(subject, findings.demand, findings.capacity).risk())
    except UNSOLVABLE as error:
        return replace(findings, no_probability_reason=f"a joint within the scatter could not be solved, as {error}")


class Population:
    """All the joints that one joint's scatter stands for. `capacity` is that of the means."""

    @blas.one_thread()
    def __init__(self, subject: Subject, demand: Demand, capacity: Capacity) -> None:
        self.load, self.inputs = subject.load_of(demand), Inputs(replace(subject.real, demand=demand))
        self.surface = Surface(subject, self.inputs, capacity)
        Question(self.surface).surround(self.inputs.u_of_means(), WIDE)

    @blas.one_thread()
    def percentile(self, share: float) -> float:
        """Of the capacity. It is found again once the joints that decide it have been solved."""
        values = self.inputs.with_mean_loads(self.inputs.values(sampling.normal(4096, len(self.inputs))))
        Question(self.surface, float(np.quantile(self.surface.capacities(values), share))).design_points()
        return float(np.quantile(self.surface.capacities(values), share)) / self.inputs.scale(self.inputs.means)

    @blas.one_thread()
    def risk(self) -> Risk:
        weak = self.percentile(0.05)
        may_pull = any(each.word == "normal_stress" for each in self.inputs.each)
        is_loaded = self.load or may_pull or (self.load == 0 and self.inputs.real.demand.heat is not None)
        if is_loaded:
            question = Question(self.surface)
            points, drawn, surface_error = question.samples()
        else:
            question = Question(self.surface, weak * self.inputs.scale(self.inputs.means))
            points = sampling.design_points(question.margins, question.size)
            drawn = sampling.samples(question.margins, question.size, points)
        outside = ranges.outside(self.surface, drawn)
        importance = self._importance(points or [sampling.at_median(question.margins, question.size)])
        if not is_loaded:
            nothing = None if self.load is None else 0.0
            return Risk(weak, nothing, nothing, importance, outside)
        probability, error = drawn.probability()
        error = math.hypot(error, surface_error, *(each.failing for each in outside))
        return Risk(weak, probability, error, importance, outside)

    def _importance(self, points: Sequence[DesignPoint]) -> dict[str, float]:
        """Each input's share of the variance of each margin, weighted by how likely that way of failing is."""
        shares = np.full(len(self.inputs), 1e-12)
        for point in points:
            weight = point.probability / max(each.probability for each in points)
            shares += weight * point.gradient**2 / (np.sum(point.gradient**2) + 1e-300)
        pairs = zip((each.key for each in self.inputs.each), np.round(shares / shares.sum(), 6).tolist(), strict=True)
        return dict(sorted(pairs, key=lambda pair: -pair[1]))
