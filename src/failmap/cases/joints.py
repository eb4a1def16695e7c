"""The joints to assess, each a design under a demand."""

from dataclasses import dataclass, field
from typing import Any

from failmap import models
from failmap.assessment.centre_crack import CrackedPlate
from failmap.cases import expansion, resolution
from failmap.cases.problem import Problem
from failmap.config import entries
from failmap.config.entries import Entries
from failmap.config.real_joint import Demand
from failmap.config.request import Request
from failmap.errors import InputError, fail
from failmap.models.centre_crack import Strengths


@dataclass(frozen=True, eq=False)
class Design:
    """Materials and geometry. The joints that share one are solved together."""

    problem: Problem
    subject: CrackedPlate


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
    if missing := real.missing(toughness=False):
        raise InputError(f"{source}: assess needs a real joint; give {', '.join(missing)} (see failmap init)")
    with entries.placed(given, source):
        model = models.build(Strengths, problem.model_name, problem.joint, problem.settings)
        return Design(problem, CrackedPlate(model, real))


def demand_faults(design: Design, demand: Demand, place: str, crack_origin: str) -> tuple[str, ...]:
    """What keeps a design from being assessed under a demand."""
    faults = []
    real = design.problem.real
    if not real.toughness and demand.failure_stress is None:
        faults.append(f"{place}: give {real.toughness_key}, or joint.failure_stress to infer it from")
    if demand.crack_half_length is None:
        return (*faults, f"{place}: give joint.crack_half_length or joint.crack_length; 0 is no crack")
    try:
        design.subject.check_crack(demand.crack_half_length)
    except InputError as error:
        faults.append(f"{crack_origin} {error}")
    return tuple(faults)


def crack_origin(given: Entries) -> str:
    """The place and the key of the crack, to begin a message with."""
    return next((f"{given[key].origin}: {key}" for key in given if key.startswith("joint.crack")), "")


def of_config(request: Request) -> list[Item]:
    """The config's joint, for each combination of its sweep and series."""
    items = []
    problems = expansion.problems(request, resolution.for_assessment)
    for problem, given in zip(problems, request.combinations([]), strict=True):
        found, demand = design(problem, given, request.source), problem.real.demand
        faults = demand_faults(found, demand, request.source, crack_origin(given))
        items.append(Item(request.source, [problem.value_of(key) for key in request.varied], found, demand, faults))
    fail(fault for item in items for fault in item.faults)
    return items
