"""The margins of a joint against its temperature change, delta_T, in K."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from itertools import pairwise

from failmap.assess.findings import Findings
from failmap.joint.capacity import Absent, Answer, Capacity
from failmap.joint.load_case import LoadCase
from failmap.joint.models.bonded import BondedModel
from failmap.joint.solver import CapacitySolver
from failmap.numerics import roots

MAX_DELTA_T = 500.0
#: The magnitudes of delta_T that are tried for a joint that holds, until it fails.
OUTWARD_TRIALS = (25, 50, 100, 200, 350, MAX_DELTA_T)
#: One of those is skipped unless it is this far beyond the joint's own delta_T.
MIN_STEP = 10
#: The values of delta_T that are tried for a joint that fails, until it holds.
INWARD_TRIALS = (0.0, -25, 25, -50, 50, -100, 100)
TOLERANCE = 0.02


def with_factored_temperature(
    capacity_of: Callable[[LoadCase], Capacity], findings: Findings
) -> Findings:
    """Add the capacity at delta_T times the required reserve, if the verdict needs that."""
    if not findings.factors_temperature or findings.factored_capacity:
        return findings
    load_case = findings.load_case
    factored = load_case.with_delta_T(load_case.reserve_needed * (load_case.delta_T or 0.0))
    return replace(findings, factored_capacity=capacity_of(factored))


def critical_delta_T(
    model: BondedModel, load_case: LoadCase, load: float, capacity: Capacity
) -> Answer:
    """Return the temperature change at which a joint just carries its load, which may be zero.

    The root is bracketed by trial values. For a joint that holds, they lead away from 0 in the
    direction of its own delta_T, or in both directions if that is 0. For a joint that fails, they
    lead back to 0, and then to either side of it. `capacity` is that at its own delta_T.
    """
    start = load_case.delta_T or 0.0
    solver = CapacitySolver[float](lambda delta_T: (model, load_case.with_delta_T(delta_T)))
    solver.solved[start] = capacity

    @cache
    def margin(delta_T: float) -> float:
        """This is positive where the joint holds."""
        if not load:
            weakest = model.with_layer(**capacity.weakest_properties)
            return 1 - weakest.unloaded_failure_index(load_case.with_delta_T(delta_T))
        # Unlike the failure load, the modes' loads do not stop at 0, so the root is not hidden.
        least_load = min(mode_load for _, mode_load in solver.capacity(delta_T).mode_loads)
        return (least_load - load) / load

    def root_between(holding: float, failing: float) -> float:
        return roots.false_position(
            margin, (holding, margin(holding)), (failing, margin(failing)), TOLERANCE
        )

    if margin(start) > 0:
        signs = [math.copysign(1, start)] if start else [-1, 1]
        critical_values = []
        for sign in signs:
            trials = [sign * size for size in OUTWARD_TRIALS if size > abs(start) + MIN_STEP]
            for near, far in pairwise([start, *trials]):
                if margin(far) <= 0:
                    critical_values.append(root_between(near, far))
                    break
        return min(critical_values, key=abs, default=Absent.ABOVE_RANGE)

    for trial in (start / 2, *INWARD_TRIALS):
        if margin(trial) > 0:
            return root_between(trial, start)
    return Absent.FAILS_REGARDLESS
