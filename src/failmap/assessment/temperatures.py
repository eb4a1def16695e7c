"""The change of temperature at which a joint just carries its load."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from itertools import pairwise
from typing import Protocol, Self

from failmap.assessment.findings import Absent, Answer, Capacity, Findings
from failmap.joints.real_joint import Demand, RealJoint
from failmap.models import critical as search

FARTHEST = 500.0  # K, either way
STEPS = (25, 50, 100, 200, 350, FARTHEST)
TOLERANCE = 0.02  # K


class Heated(Protocol):
    """What the search asks of a subject."""

    real: RealJoint

    def capacity(self, demand: Demand, near: Capacity | None = None, guess: float | None = None) -> Capacity: ...
    def like(self, real: RealJoint) -> Self: ...
    def unloaded_use(self, demand: Demand) -> float: ...


def with_factored_temperature(capacity_of: Callable[[Demand], Capacity], findings: Findings) -> Findings:
    """Add the capacity under the change of temperature times the required reserve, if the verdict needs it."""
    if not findings.factors_temperature or findings.factored_capacity:
        return findings
    demand = findings.demand
    factored = demand.with_heat(demand.reserve * (demand.heat or 0.0))
    return replace(findings, factored_capacity=capacity_of(factored))


def critical(subject: Heated, demand: Demand, load: float, capacity: Capacity) -> Answer:
    """A joint that holds is taken further the way that its change goes, or both ways if that is 0.

    One that fails is taken back towards no change, and then to either side of that.
    """
    own = demand.heat or 0.0
    solved = {own: capacity}

    @cache
    def margin(heat: float) -> float:
        changed = demand.with_heat(heat)
        if not load:
            return 1 - subject.like(subject.real.with_layer(**capacity.weakest)).unloaded_use(changed)
        if heat not in solved:
            solved[heat] = subject.capacity(changed, solved[min(solved, key=lambda known: abs(known - heat))])
        return (min(each for _, each in solved[heat].ways) - load) / load

    if margin(own) > 0:
        signs = [math.copysign(1, own)] if own else [-1, 1]
        roots = [root for sign in signs for root in _roots(margin, own, sign)]
        return min(roots, key=abs, default=Absent.ABOVE_RANGE)
    trials = [own / 2, 0.0, *(sign * step for step in STEPS[:3] for sign in (-1, 1))]
    holding = next((each for each in trials if margin(each) > 0), None)
    if holding is None:
        return Absent.FAILS_REGARDLESS
    return search.bracketed(margin, (holding, margin(holding)), (own, margin(own)), TOLERANCE)


def _roots(margin: Callable[[float], float], start: float, sign: float) -> Iterator[float]:
    """The first beyond `start`, if there is one."""
    beyond = [sign * step for step in STEPS if step > abs(start) + 10]
    for near, far in pairwise([start, *beyond]):
        if margin(far) <= 0:
            yield search.bracketed(margin, (near, margin(near)), (far, margin(far)), TOLERANCE)
            return
