"""The population of joints that one joint's scatter stands for, and its probability of failure."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from scipy import special

from failmap.joint.capacity import Capacity
from failmap.joint.load_case import LoadCase
from failmap.joint.model import JointModel
from failmap.joint.probability import importance_sampling
from failmap.joint.probability.importance_sampling import DesignPoint, WeightedSamples
from failmap.joint.probability.inputs import RandomInputs
from failmap.joint.probability.limit_state import STEP_ABOUT_MEANS, LimitState
from failmap.joint.probability.reliability import OutOfModel, Reliability
from failmap.joint.probability.response_surface import ResponseSurface
from failmap.joint.scatter import NORMAL, Scatter
from failmap.numerics import blas

PERCENTILE_SAMPLES = 4096
#: How many of the samples about each centre are checked against the model's range.
CHECKED_SAMPLES = 128
#: A chance of leaving the model's range is reported above this fraction of that of failure.
REPORTED_FRACTION = 1e-3


def reliability(model: JointModel, load_case: LoadCase, capacity: Capacity) -> Reliability:
    """Return what scatter does to a joint whose capacity at the means is known."""
    return Population(model, load_case, capacity).reliability()


class Population:
    """All the joints that one joint's scatter stands for. `capacity` is that at the means."""

    @blas.one_thread()
    def __init__(self, model: JointModel, load_case: LoadCase, capacity: Capacity) -> None:
        self.mean_load = model.applied_load(load_case)
        self.inputs = RandomInputs(model.design, load_case)
        self.surface = ResponseSurface(model, self.inputs, capacity)
        self._resultant_per_load = self.inputs.resultant_per_load(self.inputs.means)
        LimitState(self.surface).solve_about(self.inputs.u_of_means(), STEP_ABOUT_MEANS)

    @blas.one_thread()
    def percentile(self, fraction: float) -> float:
        """Return the capacity that a fraction of the joints falls short of.

        It is estimated on the surface, and again once the joints that decide it have been solved.
        """
        u = importance_sampling.normal_points(PERCENTILE_SAMPLES, len(self.inputs))
        values = self.inputs.with_mean_loads(self.inputs.values(u))

        def estimate() -> float:
            return float(np.quantile(self.surface.capacities(values), fraction))

        LimitState(self.surface, estimate()).design_points()
        return estimate() / self._resultant_per_load

    @blas.one_thread()
    def reliability(self) -> Reliability:
        """Return the probability of failure, its error, and the inputs that matter to it."""
        fifth_percentile = self.percentile(0.05)
        may_be_in_tension = "normal_stress" in self.inputs.names
        has_only_temperature = self.mean_load == 0 and self.inputs.load_case.delta_T is not None
        is_loaded = self.mean_load or may_be_in_tension or has_only_temperature
        if is_loaded:
            limit_state = LimitState(self.surface)
            points, samples, surface_error = limit_state.tested_samples()
        else:  # the importance factors are then those of the 5th percentile
            limit_state = LimitState(self.surface, fifth_percentile * self._resultant_per_load)
            points = importance_sampling.design_points(limit_state.margins, limit_state.dimension)
            samples = importance_sampling.sample(limit_state.margins, limit_state.dimension, points)

        probability, sampling_error = samples.probability()
        least_reported = max(REPORTED_FRACTION * probability, 1e-12)
        excursions = (*self._negative_inputs(samples), *self._uncovered_joints(samples))
        outside = tuple(
            excursion for excursion in excursions if excursion.probability > least_reported
        )
        if not points:
            points = [importance_sampling.median_point(limit_state.margins, limit_state.dimension)]
        importance = self._importance_factors(points)

        if is_loaded:
            error = math.hypot(
                sampling_error, surface_error, *(excursion.failing for excursion in outside)
            )
            return Reliability(fifth_percentile, probability, error, importance, outside)
        if self.mean_load is None:
            return Reliability(fifth_percentile, None, None, importance, outside)
        return Reliability(fifth_percentile, 0.0, 0.0, importance, outside)

    def _importance_factors(self, points: Sequence[DesignPoint]) -> dict[str, float]:
        """Return FORM's alpha squared for each input, averaged over the modes by probability."""
        greatest_probability = max(point.probability for point in points)
        factors = np.full(len(self.inputs), 1e-12)
        for point in points:
            weight = point.probability / greatest_probability
            factors += weight * point.gradient**2 / (np.sum(point.gradient**2) + 1e-300)
        keys = [variable.key for variable in self.inputs.variables]
        rounded = np.round(factors / factors.sum(), 6).tolist()
        return dict(sorted(zip(keys, rounded, strict=True), key=lambda pair: -pair[1]))

    def _negative_inputs(self, samples: WeightedSamples) -> Iterator[OutOfModel]:
        """Yield the chance that each normal input which must be positive is not."""
        for i, variable in enumerate(self.inputs.variables):
            if variable.distribution != NORMAL or _may_be_negative(variable):
                continue
            u_at_zero = -variable.mean / variable.sd
            is_negative_and_fails = (samples.u[..., i] < u_at_zero) & samples.fails
            failing = (samples.weights * is_negative_and_fails).sum(axis=1).mean()
            reason = f"{variable.key} is below 0, and is taken as next to 0"
            yield OutOfModel(reason, float(special.ndtr(u_at_zero)), float(failing))

    def _uncovered_joints(self, samples: WeightedSamples) -> Iterator[OutOfModel]:
        """Yield the chance that the joint lies outside the model's range, from a few samples."""
        place_in_centre = np.arange(samples.u.shape[1]) % importance_sampling.SAMPLES_PER_CENTRE
        is_checked = place_in_centre < CHECKED_SAMPLES
        values = self.inputs.values(samples.u[0, is_checked])
        fails = samples.fails[0, is_checked]
        weights = samples.weights[0, is_checked] / is_checked.mean()

        # Samples with a negative input are counted by `_negative_inputs`.
        least_values = [
            -np.inf if _may_be_negative(variable) else 1e-8 * variable.mean
            for variable in self.inputs.variables
        ]
        refusals = {}
        for i in np.flatnonzero((values > least_values).all(axis=1)).tolist():
            if refusal := self.surface.refusal(values[i]):
                refusals[i] = refusal
        if not refusals:
            return
        refused = list(refusals)
        example = refusals[refused[weights[refused].argmax()]]
        yield OutOfModel(
            f"the model does not cover the joint, and is extrapolated (as where {example})",
            probability=float(min(weights[refused].sum(), 1)),
            failing=float(weights[refused] @ fails[refused]),
        )


def _may_be_negative(variable: Scatter) -> bool:
    return variable.is_signed or variable.name == "shear_stress"
