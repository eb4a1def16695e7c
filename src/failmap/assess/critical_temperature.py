"""The change of temperature at which a joint just carries its load."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from itertools import pairwise

from failmap.assess.findings import Findings
from failmap.joint.capacity import Absent, Answer, Capacity
from failmap.joint.load_case import LoadCase
from failmap.joint.models.bonded import BondedModel
from failmap.joint.solver import CapacitySolver
from failmap.numerics import roots as numerics_roots

FARTHEST = 500.0  # K, either way
STEPS = (25, 50, 100, 200, 350, FARTHEST)
TOLERANCE = 0.02  # K


def with_factored_temperature(
    capacity_of: Callable[[LoadCase], Capacity], findings: Findings
) -> Findings:
    """Add the capacity under the change of temperature times the required reserve, if the verdict needs it."""
    if not findings.factors_temperature or findings.factored_capacity:
        return findings
    load_case = findings.load_case
    factored = load_case.with_delta_T(load_case.reserve_needed * (load_case.delta_T or 0.0))
    return replace(findings, factored_capacity=capacity_of(factored))


def critical(model: BondedModel, load_case: LoadCase, load: float, capacity: Capacity) -> Answer:
    """A joint that holds is taken further the way that its change goes, or both ways if that is 0.

    One that fails is taken back towards no change, and then to either side of that.
    """
    own = load_case.delta_T or 0.0
    solver = CapacitySolver[float](lambda delta_T: (model, load_case.with_delta_T(delta_T)))
    solver.solved[own] = capacity

    @cache
    def margin(heat: float) -> float:
        changed = load_case.with_delta_T(heat)
        if not load:
            return 1 - model.for_design(
                model.design.with_layer(**capacity.weakest_properties)
            ).unloaded_failure_index(changed)
        return (min(each for _, each in solver.capacity(heat).mode_loads) - load) / load

    if margin(own) > 0:
        signs = [math.copysign(1, own)] if own else [-1, 1]
        roots = [root for sign in signs for root in _roots(margin, own, sign)]
        return min(roots, key=abs, default=Absent.ABOVE_RANGE)
    trials = [own / 2, 0.0, *(sign * step for step in STEPS[:3] for sign in (-1, 1))]
    holding = next((each for each in trials if margin(each) > 0), None)
    if holding is None:
        return Absent.FAILS_REGARDLESS
    return numerics_roots.bracketed(
        margin, (holding, margin(holding)), (own, margin(own)), TOLERANCE
    )


def _roots(margin: Callable[[float], float], start: float, sign: float) -> Iterator[float]:
    """The first beyond `start`, if there is one."""
    beyond = [sign * step for step in STEPS if step > abs(start) + 10]
    for near, far in pairwise([start, *beyond]):
        if margin(far) <= 0:
            yield numerics_roots.bracketed(
                margin, (near, margin(near)), (far, margin(far)), TOLERANCE
            )
            return
