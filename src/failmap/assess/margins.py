"""How a joint stands under its load, and what a test says of it, from its capacity alone."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

from failmap.assess import critical_temperature
from failmap.assess.findings import Findings, Margins
from failmap.errors import InputError, RotationLimitExceeded
from failmap.joint.capacity import (
    Absent,
    Answer,
    Capacity,
    FailureMode,
    ToughnessEstimate,
    carries,
    value_or_none,
    within_range,
)
from failmap.joint.load_case import LoadCase
from failmap.joint.models.bonded import BondedModel
from failmap.joint.models.combined_plate import CombinedPlateModel
from failmap.joint.solver import CapacitySolver, Unsolved, attempt
from failmap.numerics import roots

SIZE_TOLERANCE = 2e-3  # of a critical size, which is about what a change of mesh does
AGREED = 1e-4  # of a strength, between an estimate and a direct solve
PATHS_AGREE = 5e-4  # the same, where the peak of a load path is sought
LIGHT = 0.01  # below this share of the capacity, G goes as the square of the load
FLOOR = 0.02  # of a reserve factor in a search, as a capacity may be 0
TELLING = 0.99  # a test that came nearer than this to collapse only bounds the toughness


def assess(model: BondedModel, load_case: LoadCase) -> Findings:
    """Solve one joint's capacity, and then search for its margins."""
    design = model.design
    load = model.applied_load(load_case)
    capacity = None
    weakest = model
    if design.toughness:
        capacity = model.capacity(load_case)
        if capacity.weakest_properties:
            weakest = model.with_layer(**capacity.weakest_properties)
        if load is None and not capacity.failure_load:  # it needs no load to have a verdict
            load = 0.0

    margins = None
    required_toughness = None
    if load is not None:
        if capacity:
            margins = _margins(model, load_case, load, capacity)
        required_toughness = _searched(
            _required_toughness, model, weakest, load_case, load, capacity
        )

    inference = None
    if tested_load := design.tested_load(load_case):
        inference = _inference(weakest, load_case, tested_load)

    crack_size = design.crack_size(load_case) or 0.0
    collapse_load = weakest.collapse_load(load_case)
    findings = Findings(
        load_case, crack_size, load, collapse_load, capacity, margins, required_toughness, inference
    )
    if not capacity or load_case.delta_T is None:
        return findings

    critical_delta_T = _searched(
        critical_temperature.critical, model, load_case, load or 0.0, capacity
    )
    findings = replace(findings, critical_delta_T=critical_delta_T)
    factored = attempt(critical_temperature.with_factored_temperature, model.capacity, findings)
    if isinstance(factored, Unsolved):  # the reserve is then not shown, and the verdict says so
        return findings
    return factored


def _searched(search: Callable[..., Answer], *arguments: Any) -> Answer:
    """Run a search over trial joints. If one cannot be solved, only this answer is lost."""
    answer = attempt(search, *arguments)
    return Absent.NOT_SOLVED if isinstance(answer, Unsolved) else answer


def _margins(model: BondedModel, load_case: LoadCase, load: float, capacity: Capacity) -> Margins:
    if load == 0:
        return Margins(capacity.failure_load > 0, Absent.NO_LOAD, Absent.NO_LOAD, Absent.NO_LOAD)
    holds = bool(carries(capacity.failure_load, load))
    size = _searched(_critical_crack, model, load_case, load, capacity)
    return Margins(
        holds, capacity.failure_load / load, size, *_least_thickness(model, load_case, holds)
    )


def _critical_crack(
    model: BondedModel, load_case: LoadCase, load: float, capacity: Capacity
) -> Answer:
    """The length nearest the joint's own, longer or shorter, at which the reserve factor is 1."""
    design, (shortest, longest) = model.design, model.crack_range()
    if model.collapse_load(load_case.with_crack(0.0)) <= load:
        return Absent.YIELDS_UNCRACKED
    # Capacity is close to a power of this measure of the crack, whether the bond collapses or not.
    offset, end = min(3 * model.h, longest / 10), 1.01 * longest

    def measure(a: float) -> float:
        return math.log((a + offset) / (end - a))

    def length(x: float) -> float:
        return (math.exp(x) * end - offset) / (1 + math.exp(x))

    own = design.crack_size(load_case) or 0.0
    start = measure(min(max(own, shortest), longest))
    solver = CapacitySolver[float](
        lambda x: (model, load_case.with_crack(length(x))), start=capacity
    )
    if shortest <= own and not design.assumes_crack(load_case):
        solver.solved[start] = capacity
    refused: list[float] = []

    def reserve(x: float) -> float:
        outcome = solver.solve(x)
        if isinstance(outcome, Capacity):
            return math.log(max(outcome.failure_load / load, FLOOR))
        if not isinstance(outcome.error, RotationLimitExceeded):
            raise outcome.error
        refused.append(x)  # the search goes on among shorter cracks
        return -1.0

    found = roots.nearest_root(
        reserve, start, (measure(shortest), measure(longest)), length, SIZE_TOLERANCE
    )
    if found is not None:
        return (
            Absent.NOT_MODELLED
            if any(abs(x - found) < 10 * SIZE_TOLERANCE for x in refused)
            else length(found)
        )
    return (
        Absent.ABOVE_RANGE
        if reserve(start) > 0 and carries(capacity.failure_load, load)
        else Absent.BELOW_RANGE
    )


def _confirmed(
    model: BondedModel, load_case: LoadCase, load: float, estimate: ToughnessEstimate
) -> ToughnessEstimate:
    """The estimate if a direct solve bears it out, and else what direct solves find."""
    pair = value_or_none(estimate.toughness), estimate.other_toughness
    if not pair[0]:
        return estimate
    values = {
        word: each for word, each in zip(model.design.toughness_names, pair, strict=False) if each
    }

    @cache
    def excess(factor: float) -> float:
        tougher = model.design.with_layer(**{word: factor * each for word, each in values.items()})
        return math.log(
            max(
                model.for_design(tougher).capacity(load_case, guess=load).bond_failure_load / load,
                FLOOR,
            )
        )

    agreed = PATHS_AGREE if model.design.is_path_dependent else AGREED
    try:
        if (miss := abs(excess(1))) < agreed:
            return estimate
        factor = roots.rising_root(excess, 1, (1e-3, 1e3), math.exp(3 * miss), 5 * agreed)
    except RotationLimitExceeded:
        return replace(estimate, toughness=Absent.ABOVE_RANGE, other_toughness=None)
    except InputError:  # the model takes no such toughness as an input, so the estimate stands unless it was refuted
        is_refuted = excess.cache_info().currsize > 0
        return (
            replace(estimate, toughness=Absent.NOT_MODELLED, other_toughness=None)
            if is_refuted
            else estimate
        )
    other = factor * pair[1] if pair[1] and 0 < factor < math.inf else None
    return replace(estimate, toughness=within_range(factor * pair[0]), other_toughness=other)


def _required_toughness(
    model: BondedModel,
    weakest: BondedModel,
    load_case: LoadCase,
    load: float,
    capacity: Capacity | None,
) -> Answer:
    if load >= model.collapse_load(load_case):
        is_hopeless = load >= model.collapse_load(load_case.with_crack(0.0))
        return Absent.YIELDS_UNCRACKED if is_hopeless else Absent.COLLAPSES
    if load == 0:
        return Absent.NO_LOAD if load_case.delta_T else 0.0
    solved = (
        max(load, LIGHT * capacity.bond_failure_load)
        if capacity and not load_case.delta_T
        else load
    )
    estimate = weakest.toughness_at(load_case, solved)
    if estimate.substrates_yielded and solved == load:
        return Absent.SUBSTRATES_YIELD
    found = _confirmed(model, load_case, solved, estimate).toughness
    return found if isinstance(found, Absent) else found * (load / solved) ** 2


def _inference(model: BondedModel, load_case: LoadCase, test: float) -> ToughnessEstimate:
    telling = TELLING * model.collapse_load(load_case)
    estimate = model.toughness_at(load_case, min(test, telling))
    if isinstance(estimate.toughness, Absent):
        return estimate
    if not estimate.toughness:  # nothing has slipped
        return replace(estimate, toughness=Absent.NO_CRACK)
    found = _confirmed(model, load_case, min(test, telling), estimate)
    if test > telling:
        return replace(found, bounded_by=FailureMode.COLLAPSE)
    less = value_or_none(model.toughness_at(load_case, 0.99 * test).toughness)
    return replace(found, sensitivity=1 - (less or estimate.toughness) / estimate.toughness)


def _least_thickness(model: BondedModel, load_case: LoadCase, holds: bool) -> tuple[Answer, bool]:
    crack = load_case.crack_size
    if not isinstance(model, CombinedPlateModel) or not model.ratios.is_thick:
        return Absent.GIVEN, False
    if not (holds and crack):
        return Absent.NO_CRACK if holds else Absent.FAILS_REGARDLESS, False
    load, (least, most) = (
        model.applied_load(load_case),
        model.sandwich_model.depth_range(crack / model.h),
    )

    def margin(depth: float) -> float:
        thinner = model.design.changed(
            {("dimensions", "substrate_thickness"): float(depth) * model.h}
        )
        return math.log(
            model.for_design(thinner).capacity(load_case, guess=load).failure_load / load
        )

    depth = attempt(roots.rising_root, margin, crack / model.h, (least, most), 2, SIZE_TOLERANCE)
    if isinstance(depth, Unsolved):  # the model's range is narrower with a thickness
        return Absent.NOT_MODELLED, False
    return within_range(max(depth, least) * model.h), depth >= least
