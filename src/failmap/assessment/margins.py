"""How a joint stands under its load, and what a test says of it, from its capacity alone."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from typing import Protocol, Self

from failmap.assessment import temperatures
from failmap.assessment.findings import (
    Absent,
    Answer,
    Capacity,
    Findings,
    Governs,
    Inference,
    Margins,
    carries,
    number,
    within_range,
)
from failmap.errors import InputError, SolveError, TurnsTooFar
from failmap.joints.real_joint import Demand, RealJoint
from failmap.models import critical

SIZE_TOLERANCE = 2e-3  # of a critical size, which is about what a change of mesh does
AGREED = 1e-4  # of a strength, between an estimate and a direct solve
PATHS_AGREE = 5e-4  # the same, where the peak of a load path is sought
LIGHT = 0.01  # below this share of the capacity, G goes as the square of the load
FLOOR = 0.02  # of a reserve factor in a search, as a capacity may be 0
TELLING = 0.99  # a test that came nearer than this to collapse only bounds the toughness


class Answers(Protocol):
    """What margins ask of a subject."""

    real: RealJoint
    h: float

    def capacity(self, demand: Demand, near: Capacity | None = None, guess: float | None = None) -> Capacity: ...
    def like(self, real: RealJoint) -> Self: ...
    def load_of(self, demand: Demand) -> float | None: ...
    def limit(self, demand: Demand) -> float: ...
    def crack_range(self) -> tuple[float, float]: ...
    def toughness_at(self, demand: Demand, load: float) -> Inference: ...
    def least_thickness(self, demand: Demand, holds: bool) -> tuple[Answer, bool]: ...
    def unloaded_use(self, demand: Demand) -> float: ...


def findings(subject: Answers, demand: Demand) -> Findings:
    real, load, test = subject.real, subject.load_of(demand), subject.real.test_of(demand)
    capacity = subject.capacity(demand) if real.toughness else None
    if load is None and capacity and not capacity.credited:  # it needs no load to have a verdict
        load = 0.0
    margins = _margins(subject, demand, load, capacity) if capacity and load is not None else None
    weakest = subject.like(real.with_layer(**capacity.weakest)) if capacity and capacity.weakest else subject
    required = None
    if load is not None:
        required = _unless_unsolved(partial(_required_toughness, subject, weakest, demand, load, capacity))
    inference = _inference(weakest, demand, test) if test else None
    found = Findings(
        demand, real.crack_of(demand) or 0.0, load, weakest.limit(demand), capacity, margins, required, inference
    )
    if capacity and demand.heat is not None:
        critical_heat = _unless_unsolved(partial(temperatures.critical, subject, demand, load or 0.0, capacity))
        found = replace(found, critical_heat=critical_heat)
        with suppress(SolveError, TurnsTooFar):  # the reserve is then not shown, and the verdict says so
            found = temperatures.with_factored_temperature(subject.capacity, found)
    return found


def _unless_unsolved(search: Callable[[], Answer]) -> Answer:
    """Run a search over trial joints. One that cannot be solved loses that answer, and not the joint's verdict."""
    try:
        return search()
    except (SolveError, TurnsTooFar):
        return Absent.NOT_SOLVED


def _margins(subject: Answers, demand: Demand, load: float, capacity: Capacity) -> Margins:
    if load == 0:
        return Margins(capacity.credited > 0, Absent.NO_LOAD, Absent.NO_LOAD, Absent.NO_LOAD)
    holds = bool(carries(capacity.credited, load))
    size = _unless_unsolved(partial(_critical_crack, subject, demand, load, capacity))
    return Margins(holds, capacity.credited / load, size, *subject.least_thickness(demand, holds))


def _critical_crack(subject: Answers, demand: Demand, load: float, capacity: Capacity) -> Answer:
    """The length nearest the joint's own, longer or shorter, at which the reserve factor is 1."""
    real, (shortest, longest) = subject.real, subject.crack_range()
    if subject.limit(real.with_crack(demand, 0.0)) <= load:
        return Absent.YIELDS_UNCRACKED
    # Capacity is close to a power of this measure of the crack, whether the bond collapses or not.
    offset, end = min(3 * subject.h, longest / 10), 1.01 * longest

    def measure(a: float) -> float:
        return math.log((a + offset) / (end - a))

    def length(x: float) -> float:
        return (math.exp(x) * end - offset) / (1 + math.exp(x))

    own = real.crack_of(demand) or 0.0
    start = measure(min(max(own, shortest), longest))
    solved = {start: capacity} if shortest <= own and not real.assumes_crack(demand) else {}

    refused: list[float] = []

    def reserve(x: float) -> float:
        if x not in solved:
            near = solved[min(solved, key=lambda known: abs(known - x))] if solved else capacity
            try:
                solved[x] = subject.capacity(real.with_crack(demand, length(x)), near)
            except TurnsTooFar:  # the search goes on among shorter cracks
                refused.append(x)
                return -1.0
        return math.log(max(solved[x].credited / load, FLOOR))

    found = critical.nearest_root(reserve, start, (measure(shortest), measure(longest)), length, SIZE_TOLERANCE)
    if found is not None:
        return Absent.NOT_MODELLED if any(abs(x - found) < 10 * SIZE_TOLERANCE for x in refused) else length(found)
    return Absent.ABOVE_RANGE if reserve(start) > 0 and carries(capacity.credited, load) else Absent.BELOW_RANGE


def _confirmed(subject: Answers, demand: Demand, load: float, estimate: Inference) -> Inference:
    """The estimate if a direct solve bears it out, and else what direct solves find."""
    pair = number(estimate.toughness), estimate.other_toughness
    if not pair[0]:
        return estimate
    values = {word: each for word, each in zip(subject.real.properties[1::2], pair, strict=False) if each}

    @cache
    def excess(factor: float) -> float:
        tougher = subject.real.with_layer(**{word: factor * each for word, each in values.items()})
        return math.log(max(subject.like(tougher).capacity(demand, guess=load).strength / load, FLOOR))

    agreed = PATHS_AGREE if subject.real.is_followed else AGREED
    try:
        if (miss := abs(excess(1))) < agreed:
            return estimate
        factor = critical.rising_root(excess, 1, (1e-3, 1e3), math.exp(3 * miss), 5 * agreed)
    except TurnsTooFar:
        return replace(estimate, toughness=Absent.ABOVE_RANGE, other_toughness=None)
    except InputError:  # the model takes no such toughness as an input, so the estimate stands unless it was refuted
        is_refuted = excess.cache_info().currsize > 0
        return replace(estimate, toughness=Absent.NOT_MODELLED, other_toughness=None) if is_refuted else estimate
    other = factor * pair[1] if pair[1] and 0 < factor < math.inf else None
    return replace(estimate, toughness=within_range(factor * pair[0]), other_toughness=other)


def _required_toughness(
    subject: Answers, weakest: Answers, demand: Demand, load: float, capacity: Capacity | None
) -> Answer:
    if load >= subject.limit(demand):
        is_hopeless = load >= subject.limit(subject.real.with_crack(demand, 0.0))
        return Absent.YIELDS_UNCRACKED if is_hopeless else Absent.COLLAPSES
    if load == 0:
        return Absent.NO_LOAD if demand.heat else 0.0
    solved = max(load, LIGHT * capacity.strength) if capacity and not demand.heat else load
    estimate = weakest.toughness_at(demand, solved)
    if estimate.substrates_yielded and solved == load:
        return Absent.SUBSTRATES_YIELD
    found = _confirmed(subject, demand, solved, estimate).toughness
    return found if isinstance(found, Absent) else found * (load / solved) ** 2


def _inference(subject: Answers, demand: Demand, test: float) -> Inference:
    telling = TELLING * subject.limit(demand)
    estimate = subject.toughness_at(demand, min(test, telling))
    if isinstance(estimate.toughness, Absent):
        return estimate
    if not estimate.toughness:  # nothing has slipped
        return replace(estimate, toughness=Absent.NO_CRACK)
    found = _confirmed(subject, demand, min(test, telling), estimate)
    if test > telling:
        return replace(found, bounded_by=Governs.COLLAPSE)
    less = number(subject.toughness_at(demand, 0.99 * test).toughness)
    return replace(found, sensitivity=1 - (less or estimate.toughness) / estimate.toughness)
