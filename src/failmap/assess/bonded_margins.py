"""The margins of a specimen, or of a centre crack under shear and tension together.

Each margin is a root search over trial joints, which are solved one at a time. Loads are in the
design's `load_unit`, lengths in mm, and toughnesses in N/mm.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import Any

from failmap import parallel
from failmap.assess.critical_temperature import critical_delta_T, with_factored_temperature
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

#: The relative tolerance of a critical size. A change of mesh moves it by about as much.
SIZE_TOLERANCE = 2e-3
#: The relative difference in failure load within which a direct solve confirms an estimate.
LOAD_TOLERANCE = 1e-4
#: The same for a path-dependent joint, whose failure load is the peak of a load path.
PATH_LOAD_TOLERANCE = 5e-4
#: The least and the greatest factor by which direct solves may correct an estimated toughness.
CORRECTION_RANGE = (1e-3, 1e3)
#: Below this fraction of the bond's failure load, G is proportional to the square of the load.
LIGHT_LOAD = 0.01
#: A search takes the logarithm of no smaller a reserve factor, because a capacity may be 0.
MIN_RESERVE = 0.02
#: A test that reached this fraction of the collapse load gives only a lower bound on toughness.
NEAR_COLLAPSE = 0.99


def assess(model: BondedModel, load_case: LoadCase) -> Findings:
    """Solve one joint's capacity, and then search for its margins."""
    design = model.design
    load = model.applied_load(load_case)
    capacity = None
    weakest = model  # any property that is only bounded takes the value that gives least capacity
    if design.toughness:
        capacity = model.capacity(load_case)
        if capacity.weakest_properties:
            weakest = model.with_layer(**capacity.weakest_properties)
        if load is None and not capacity.failure_load:  # it needs no load to have a verdict
            load = 0.0

    # The searches are independent. The longest comes first, so that its own solves are shared.
    searches: dict[str, Callable[[], Any]] = {}
    if capacity and load is not None:
        searches["margins"] = partial(_margins, model, load_case, load, capacity)
    if load is not None:
        searches["required_toughness"] = partial(
            _try_search, _required_toughness, model, weakest, load_case, load, capacity
        )
    if tested_load := design.tested_load(load_case):
        searches["inference"] = partial(_inferred_toughness, weakest, load_case, tested_load)
    if capacity and load_case.delta_T is not None:
        searches["critical_delta_T"] = partial(
            _try_search, critical_delta_T, model, load_case, load or 0.0, capacity
        )
    answers = dict(zip(searches, parallel.run_all(searches.values()), strict=True))

    findings = Findings(
        load_case,
        design.crack_size(load_case) or 0.0,
        load,
        weakest.collapse_load(load_case),
        capacity,
        answers.get("margins"),
        answers.get("required_toughness"),
        answers.get("inference"),
        critical_delta_T=answers.get("critical_delta_T"),
    )
    if not capacity:
        return findings
    factored = attempt(with_factored_temperature, model.capacity, findings)
    if isinstance(factored, Unsolved):  # the reserve is then not shown, and the verdict says so
        return findings
    return factored


def expected_solves(model: BondedModel, load_case: LoadCase) -> int:
    """Return about how many capacities `assess` solves, to show its progress."""
    searches = 1
    if model.applied_load(load_case):
        searches += 7
    if load_case.delta_T is not None:
        searches += 6
    if model.design.tested_load(load_case):
        searches += 3
    return searches * model.design.solves_per_capacity(load_case)


def _try_search(search: Callable[..., Answer], *arguments: Any) -> Answer:
    """Run a search over trial joints. If one cannot be solved, only this answer is lost."""
    answer = attempt(search, *arguments)
    if isinstance(answer, Unsolved):
        return Absent.NOT_SOLVED
    return answer


def _log_reserve(failure_load: float, load: float) -> float:
    """Return the logarithm of the reserve factor, whose root the searches find."""
    return math.log(max(failure_load / load, MIN_RESERVE))


def _margins(model: BondedModel, load_case: LoadCase, load: float, capacity: Capacity) -> Margins:
    if load == 0:
        return Margins(capacity.failure_load > 0, Absent.NO_LOAD, Absent.NO_LOAD, Absent.NO_LOAD)
    carries_load = bool(carries(capacity.failure_load, load))
    reserve_factor = capacity.failure_load / load
    critical_crack = _try_search(_critical_crack, model, load_case, load, capacity)
    thickness, is_critical = _least_thickness(model, load_case, load, carries_load)
    return Margins(carries_load, reserve_factor, critical_crack, thickness, is_critical)


def _critical_crack(
    model: BondedModel, load_case: LoadCase, load: float, capacity: Capacity
) -> Answer:
    """Return the crack size nearest the joint's own, longer or shorter, with a reserve factor of 1.

    The search is in x = ln((a + offset) / (end - a)), where `end` lies just past the longest crack.
    The logarithm of the capacity is nearly linear in x, whether the bond collapses or not.
    """
    shortest, longest = model.crack_range()
    if model.collapse_load(load_case.with_crack(0.0)) <= load:
        return Absent.YIELDS_UNCRACKED
    offset = min(3 * model.h, longest / 10)
    end = 1.01 * longest

    def x_at(a: float) -> float:
        return math.log((a + offset) / (end - a))

    def crack_at(x: float) -> float:
        return (math.exp(x) * end - offset) / (1 + math.exp(x))

    crack_size = model.design.crack_size(load_case) or 0.0
    start = x_at(min(max(crack_size, shortest), longest))
    solver = CapacitySolver[float](
        lambda x: (model, load_case.with_crack(crack_at(x))), start=capacity
    )
    # An assumed crack lies outside the overlap, so its capacity is not that of a trial crack.
    if shortest <= crack_size and not model.design.assumes_crack(load_case):
        solver.solved[start] = capacity
    past_rotation_limit: list[float] = []

    def log_reserve(x: float) -> float:
        outcome = solver.solve(x)
        if isinstance(outcome, Capacity):
            return _log_reserve(outcome.failure_load, load)
        if not isinstance(outcome.error, RotationLimitExceeded):
            raise outcome.error
        past_rotation_limit.append(x)
        return -1.0  # it counts as failing, so the search goes on among shorter cracks

    x_range = (x_at(shortest), x_at(longest))
    root = roots.nearest_root(log_reserve, start, x_range, crack_at, SIZE_TOLERANCE)
    if root is None:
        if log_reserve(start) > 0 and carries(capacity.failure_load, load):
            return Absent.ABOVE_RANGE
        return Absent.BELOW_RANGE
    if any(abs(x - root) < 10 * SIZE_TOLERANCE for x in past_rotation_limit):
        return Absent.NOT_MODELLED  # the root is only the edge of what the model can follow
    return crack_at(root)


def _least_thickness(
    model: BondedModel, load_case: LoadCase, load: float, carries_load: bool
) -> tuple[Answer, bool]:
    """Return the thinnest substrates that carry the load, and whether thinner ones fail.

    They are sought only for a plate whose substrates are taken as infinitely thick.
    """
    if not isinstance(model, CombinedPlateModel) or not model.ratios.is_thick:
        return Absent.GIVEN, False
    if not carries_load:
        return Absent.FAILS_REGARDLESS, False
    if not load_case.crack_size:
        return Absent.NO_CRACK, False

    def log_reserve(H_over_h: float) -> float:
        thickness = float(H_over_h) * model.h
        design = model.design.changed({("dimensions", "substrate_thickness"): thickness})
        capacity = model.for_design(design).capacity(load_case, guess=load)
        return math.log(capacity.failure_load / load)

    a_over_h = load_case.crack_size / model.h
    thinnest, thickest = model.sandwich_model.thickness_range(a_over_h)
    H_over_h = attempt(
        roots.rising_root, log_reserve, a_over_h, (thinnest, thickest), 2, SIZE_TOLERANCE
    )
    if isinstance(H_over_h, Unsolved):  # the model's range is narrower with a finite thickness
        return Absent.NOT_MODELLED, False
    return within_range(max(H_over_h, thinnest) * model.h), H_over_h >= thinnest


def _required_toughness(
    model: BondedModel,
    weakest: BondedModel,
    load_case: LoadCase,
    load: float,
    capacity: Capacity | None,
) -> Answer:
    """Return the toughness in the chief mode with which the bond just carries the load."""
    if load >= model.collapse_load(load_case):
        if load >= model.collapse_load(load_case.with_crack(0.0)):
            return Absent.YIELDS_UNCRACKED
        return Absent.COLLAPSES
    if load == 0:
        return Absent.NO_LOAD if load_case.delta_T else 0.0

    # A very light load is scaled up for the solve, and its toughness is then scaled back.
    solved_load = load
    if capacity and not load_case.delta_T:
        solved_load = max(load, LIGHT_LOAD * capacity.bond_failure_load)
    estimate = weakest.toughness_at(load_case, solved_load)
    if estimate.substrates_yielded and solved_load == load:
        return Absent.SUBSTRATES_YIELD
    toughness = _confirmed(model, load_case, solved_load, estimate).toughness
    if isinstance(toughness, Absent):
        return toughness
    return toughness * (load / solved_load) ** 2


def _inferred_toughness(
    model: BondedModel, load_case: LoadCase, tested_load: float
) -> ToughnessEstimate:
    """Return the toughness with which the bond fails at the failure load of a test."""
    load = min(tested_load, NEAR_COLLAPSE * model.collapse_load(load_case))
    estimate = model.toughness_at(load_case, load)
    if isinstance(estimate.toughness, Absent):
        return estimate
    if not estimate.toughness:  # nothing has slipped
        return replace(estimate, toughness=Absent.NO_CRACK)
    inference = _confirmed(model, load_case, load, estimate)
    if tested_load > load:
        return replace(inference, bounded_by=FailureMode.COLLAPSE)
    at_lower_load = value_or_none(model.toughness_at(load_case, 0.99 * tested_load).toughness)
    sensitivity = 1 - (at_lower_load or estimate.toughness) / estimate.toughness
    return replace(inference, sensitivity=sensitivity)


def _confirmed(
    model: BondedModel, load_case: LoadCase, load: float, estimate: ToughnessEstimate
) -> ToughnessEstimate:
    """Check by a direct solve that the bond fails at `load` with an estimated toughness.

    If it does not, the toughnesses of both modes are multiplied by the factor with which it does.
    """
    chief = value_or_none(estimate.toughness)
    other = estimate.other_toughness
    if not chief:
        return estimate
    toughnesses = dict(zip(model.design.toughness_names, (chief, other), strict=False))

    @cache
    def log_reserve(factor: float) -> float:
        scaled = {name: factor * value for name, value in toughnesses.items() if value}
        capacity = model.with_layer(**scaled).capacity(load_case, guess=load)
        return _log_reserve(capacity.bond_failure_load, load)

    tolerance = PATH_LOAD_TOLERANCE if model.design.is_path_dependent else LOAD_TOLERANCE
    mismatch = None
    try:
        mismatch = abs(log_reserve(1))
        if mismatch < tolerance:
            return estimate
        first_step = math.exp(3 * mismatch)
        factor = roots.rising_root(log_reserve, 1, CORRECTION_RANGE, first_step, 5 * tolerance)
    except RotationLimitExceeded:
        return replace(estimate, toughness=Absent.ABOVE_RANGE, other_toughness=None)
    except InputError:  # the model does not cover a layer with such a toughness
        if mismatch is None:  # no solve has refuted the estimate
            return estimate
        return replace(estimate, toughness=Absent.NOT_MODELLED, other_toughness=None)
    scaled_other = None
    if other and 0 < factor < math.inf:
        scaled_other = factor * other
    return replace(estimate, toughness=within_range(factor * chief), other_toughness=scaled_other)
