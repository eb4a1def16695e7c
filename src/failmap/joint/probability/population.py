"""What scatter does to one joint."""

import math
from collections.abc import Sequence

import numpy as np

from failmap.joint.capacity import Capacity
from failmap.joint.load_case import LoadCase
from failmap.joint.model import JointModel
from failmap.joint.probability import importance_sampling, model_range
from failmap.joint.probability.importance_sampling import DesignPoint
from failmap.joint.probability.inputs import Inputs
from failmap.joint.probability.refinement import WIDE, LimitState
from failmap.joint.probability.reliability import Reliability
from failmap.joint.probability.response_surface import ResponseSurface
from failmap.numerics import blas


def reliability(model: JointModel, load_case: LoadCase, capacity: Capacity) -> Reliability:
    """Return the probability of failure of a joint whose capacity at the means is known."""
    return Population(model, load_case, capacity).risk()


class Population:
    """All the joints that one joint's scatter stands for. `capacity` is that of the means."""

    @blas.one_thread()
    def __init__(self, model: JointModel, load_case: LoadCase, capacity: Capacity) -> None:
        self.load, self.inputs = model.applied_load(load_case), Inputs(model.design, load_case)
        self.surface = ResponseSurface(model, self.inputs, capacity)
        LimitState(self.surface).surround(self.inputs.u_of_means(), WIDE)

    @blas.one_thread()
    def percentile(self, share: float) -> float:
        """Of the capacity. It is found again once the joints that decide it have been solved."""
        values = self.inputs.with_mean_loads(
            self.inputs.values(importance_sampling.normal(4096, len(self.inputs)))
        )
        LimitState(
            self.surface, float(np.quantile(self.surface.capacities(values), share))
        ).design_points()
        return float(np.quantile(self.surface.capacities(values), share)) / self.inputs.scale(
            self.inputs.means
        )

    @blas.one_thread()
    def risk(self) -> Reliability:
        weak = self.percentile(0.05)
        may_pull = any(each.name == "normal_stress" for each in self.inputs.each)
        is_loaded = (
            self.load or may_pull or (self.load == 0 and self.inputs.load_case.delta_T is not None)
        )
        if is_loaded:
            question = LimitState(self.surface)
            points, drawn, surface_error = question.samples()
        else:
            question = LimitState(self.surface, weak * self.inputs.scale(self.inputs.means))
            points = importance_sampling.design_points(question.margins, question.size)
            drawn = importance_sampling.samples(question.margins, question.size, points)
        outside = model_range.outside(self.surface, drawn)
        importance = self._importance(
            points or [importance_sampling.at_median(question.margins, question.size)]
        )
        if not is_loaded:
            nothing = None if self.load is None else 0.0
            return Reliability(weak, nothing, nothing, importance, outside)
        probability, error = drawn.probability()
        error = math.hypot(error, surface_error, *(each.failing for each in outside))
        return Reliability(weak, probability, error, importance, outside)

    def _importance(self, points: Sequence[DesignPoint]) -> dict[str, float]:
        """Each input's share of the variance of each margin, weighted by how likely that way of failing is."""
        shares = np.full(len(self.inputs), 1e-12)
        for point in points:
            weight = point.probability / max(each.probability for each in points)
            shares += weight * point.gradient**2 / (np.sum(point.gradient**2) + 1e-300)
        pairs = zip(
            (each.key for each in self.inputs.each),
            np.round(shares / shares.sum(), 6).tolist(),
            strict=True,
        )
        return dict(sorted(pairs, key=lambda pair: -pair[1]))
