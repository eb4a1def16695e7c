"""What `size` is asked: a config's joint, and the key to find."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from failmap.cases import resolution
from failmap.cases.families import ConfigFamily
from failmap.cases.problem import Problem
from failmap.config import entries, joint_keys, keys, ownership, variables
from failmap.config.keys import LEAVES
from failmap.config.request import Request
from failmap.config.variables import Variable
from failmap.design.family import Trial
from failmap.errors import UNSOLVABLE, InputError, fail
from failmap.joints.real_joint import RealJoint

STEP = 1.25  # the factor by which other inputs are changed, to see which helps
_PARTS = (0.5, 0.25, 0.75, 0.1, 0.9)  # of the range, at which a joint is sought
_TRIED = ("E", "E1", "yield_stress", "crack_length", "temperature_change")


@dataclass(frozen=True)
class Question:
    request: Request
    family: ConfigFamily
    #: Of one of its joints.
    problem: Problem
    #: The joint's own value, if it has one.
    own: float | None
    wide: tuple[float, float]

    @property
    def variable(self) -> Variable:
        return self.family.variables[0]


@dataclass(frozen=True)
class Lever:
    """Another input, changed by a factor, and the reserve factor that the joint then has."""

    variable: Variable
    factor: float
    reserve: float


def question(request: Request, key: str, origin: str) -> Question:
    """All is checked here, before any work."""
    variable = variables.variable(key, origin)
    if varied := entries.without(request.varied, keys.displaced(variable.name)):
        raise InputError(f"{request.source} varies {', '.join(varied)}, but size is of one joint; fix each with --set")
    faults = list(request.faults)
    given = request.given([], faults)
    fail(faults)
    resolution.check(given, request.source)
    family = ConfigFamily(given, request.source, [variable], origin)
    (own,) = family.variation.own_values
    low, high = wide = variable.usual(own)
    tried = [low * (high / low) ** part if low > 0 else low + (high - low) * part for part in _PARTS]
    errors = []
    for typical in tried if own is None else [own, *tried]:
        try:
            problem = family.problem((typical,))
        except InputError as error:
            errors.append(error)
            continue
        _check(problem, request.source)
        return Question(request, family, problem, own, wide)
    raise errors[0]


def _check(problem: Problem, source: str) -> None:
    real = problem.real
    fail(problem.unused.values())
    if missing := joint_keys.missing(real):
        raise InputError(f"{source}: size needs a real joint; give {', '.join(missing)} (see failmap init)")
    if real.demand.force is None and real.demand.load(real.loading) is None:
        load = "joint.force" if real.specimen else "joint.shear_stress or joint.normal_stress"
        raise InputError(f"{source}: size needs the load that the joint must hold; give {load}")


def _others(real: RealJoint, sized_keys: Collection[str]) -> Iterator[tuple[Variable, float]]:
    """The dimensions, strengths and stiffnesses that the joint has, with their values."""
    for name, key in LEAVES.items():
        word = name.rpartition(".")[2]
        counts = name.startswith("geometry.") or word in _TRIED or word in real.properties
        if not (counts and key.dimensions and ownership.has(real.specimen_name, name)) or word == "half_width":
            continue
        is_first = (
            "second_substrate" in name
            and real.substrate == real.second_substrate
            and not real.size.second_substrate_thickness
        )
        other = Variable(name, key.dimensions[0])
        if name not in sized_keys and not is_first and (value := other.value_in(real)):
            yield other, value


def levers(asked: Question, best: Trial) -> list[Lever]:
    """The other inputs that raise the reserve of the best joint, the most helpful first."""
    family, found = asked.family, []
    for other, value in _others(family.member(best.values).subject.real, family.variation.replaced_keys()):
        for factor in (STEP, 1 / STEP):
            try:
                both = ConfigFamily(family.given, family.source, [asked.variable, other])
                reserve = both.solve((*best.values, value * factor), best).reserve or 0.0
            except UNSOLVABLE:
                continue
            gain = reserve - (best.reserve or 0.0)
            if gain > 0.005 * reserve:
                found.append(Lever(other, factor, reserve))
            if gain > -0.005 * reserve and reserve:
                break
    return sorted(found, key=lambda each: -each.reserve)
