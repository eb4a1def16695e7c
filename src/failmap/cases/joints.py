"""The joints to assess, each a design under a demand."""

from dataclasses import dataclass, field
from typing import Any

from failmap.assessment import subjects
from failmap.assessment.subject import Subject
from failmap.cases import combinations, resolution
from failmap.cases.problem import Problem
from failmap.config import entries, joint_keys
from failmap.config.entries import Entries
from failmap.config.request import Request
from failmap.errors import InputError, fail
from failmap.joints.real_joint import Demand


@dataclass(frozen=True, eq=False)
class Design:
    """Materials and geometry. The joints that share one are solved together."""

    problem: Problem
    subject: Subject


@dataclass(frozen=True)
class Item:
    """One joint. With faults, it may have no design."""

    place: str
    #: The swept values, or the row's cells, which lead its results.
    leading: list[Any]
    design: Design | None = None
    demand: Demand = field(default_factory=Demand)
    faults: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    #: Warnings of its empty cells, which the table gives for all its rows at once.
    gaps: tuple[str, ...] = ()


def design(problem: Problem, given: Entries, source: str) -> Design:
    """A problem's design, if it has all that an assessment needs but, perhaps, its crack and toughness."""
    real = problem.real
    if missing := joint_keys.missing(real, toughness=False):
        needs = f"specimen {real.specimen_name} needs more" if real.specimen else "assess needs a real joint"
        raise InputError(
            f"{source}: {needs}; give {', '.join(missing)} (see failmap init --specimen {real.specimen_name})"
        )
    with entries.placed(given, source):
        return Design(problem, subjects.subject(real, problem.model_name, problem.settings))


def demand_faults(design: Design, demand: Demand, place: str, crack_origin: str) -> tuple[str, ...]:
    """What keeps a design from being assessed under a demand."""
    real = design.problem.real
    faults = [f"{place}: {each}" for each in joint_keys.temperature_faults(real, demand)]
    crack, test = real.crack_of(demand), real.test_of(demand)
    if not real.toughness and test is None:
        faults.append(
            f"{place}: give {joint_keys.toughness_key(real)}, or {joint_keys.failure_key(real)} to infer it from"
        )
    if test and real.has_both_loads:
        faults.append(f"{place}: joint.failure_stress is for one load; with both, a reserve factor of 1 is failure")
    has_capacity = test is None or real.toughness is not None
    is_judged = has_capacity and design.subject.load_of(demand) is not None
    if demand.allowed_probability and is_judged and not real.scattered(demand):
        faults.append(
            f"{place}: joint.allowed_probability is given, but no input has scatter; give some, as in 25 ± 2 MPa"
        )
    if crack is None:
        keys = "joint.crack_length" if real.specimen else "joint.crack_half_length or joint.crack_length"
        return (*faults, f"{place}: give {keys}; 0 is no crack")
    try:
        design.subject.check_crack(demand)
    except InputError as error:
        faults.append(f"{crack_origin or f'{place}: the assumed crack'} {error}")
    return tuple(faults)


def crack_origin(given: Entries) -> str:
    """The place and the key of the crack, to begin a message with."""
    return next((f"{given[key].origin}: {key}" for key in given if key.startswith("joint.crack")), "")


def of_config(request: Request) -> list[Item]:
    """The config's joint, for each combination of its sweep and series."""
    items = []
    problems = combinations.problems(request, resolution.for_assessment)
    for problem, given in zip(problems, request.combinations([]), strict=True):
        found, demand = design(problem, given, request.source), problem.real.demand
        faults = demand_faults(found, demand, request.source, crack_origin(given))
        items.append(Item(request.source, [problem.value_of(key) for key in request.varied], found, demand, faults))
    fail(fault for item in items for fault in item.faults)
    return items
