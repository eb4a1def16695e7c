"""What `size` is asked: a config's joint, and the key to find."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from failmap.config import entries, joint_keys, keys, ownership, resolution, variables
from failmap.config.joint_cases import JointCase
from failmap.config.keys import LEAVES
from failmap.config.request import Request
from failmap.config.resolved import ResolvedConfig
from failmap.config.variables import Variable
from failmap.design.config_family import ConfigFamily
from failmap.design.family import Trial
from failmap.errors import InputError, raise_faults
from failmap.joint.solver import Unsolved, attempt

STEP = 1.25  # the factor by which other inputs are changed, to see which helps
_PARTS = (0.5, 0.25, 0.75, 0.1, 0.9)  # of the range, at which a joint is sought
_TRIED = ("E", "E1", "yield_stress", "crack_length", "temperature_change")


@dataclass(frozen=True)
class SizeProblem:
    request: Request
    family: ConfigFamily
    #: Of one of its joints.
    problem: ResolvedConfig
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


def question(request: Request, key: str, origin: str) -> SizeProblem:
    """All is checked here, before any work."""
    variable = variables.variable(key, origin)
    if varied := entries.without(request.varied, keys.displaced(variable.name)):
        raise InputError(
            f"{request.source} varies {', '.join(varied)}, but size is of one joint; fix each with --set"
        )
    faults = list(request.faults)
    given = request.given([], faults)
    raise_faults(faults)
    resolution.check(given, request.source)
    family = ConfigFamily(given, request.source, [variable], origin)
    (own,) = family.variation.own_values
    low, high = wide = variable.usual(own)
    tried = [
        low * (high / low) ** part if low > 0 else low + (high - low) * part for part in _PARTS
    ]
    errors = []
    for typical in tried if own is None else [own, *tried]:
        try:
            problem = family.resolved((typical,))
        except InputError as error:
            errors.append(error)
            continue
        _check(problem, request.source)
        return SizeProblem(request, family, problem, own, wide)
    raise errors[0]


def _check(problem: ResolvedConfig, source: str) -> None:
    design = problem.design
    raise_faults(problem.unused.values())
    if missing := joint_keys.missing(design):
        raise InputError(
            f"{source}: size needs a real joint; give {', '.join(missing)} (see failmap init)"
        )
    if problem.load_case.force is None and problem.load_case.stress(design.loading) is None:
        load = "joint.force" if design.specimen else "joint.shear_stress or joint.normal_stress"
        raise InputError(f"{source}: size needs the load that the joint must hold; give {load}")


def _others(case: JointCase, sized_keys: Collection[str]) -> Iterator[tuple[Variable, float]]:
    """The dimensions, strengths and stiffnesses that the joint has, with their values."""
    design = case.design
    for name, key in LEAVES.items():
        word = name.rpartition(".")[2]
        counts = name.startswith("geometry.") or word in _TRIED or word in design.active_properties
        if (
            not (counts and key.dimensions and ownership.has(design.specimen_name, name))
            or word == "half_width"
        ):
            continue
        is_first = (
            "second_substrate" in name
            and design.substrate == design.second_substrate
            and not design.dimensions.second_substrate_thickness
        )
        other = Variable(name, key.dimensions[0])
        if (
            name not in sized_keys
            and not is_first
            and (value := other.value_in(design, case.load_case))
        ):
            yield other, value


def levers(asked: SizeProblem, best: Trial) -> list[Lever]:
    """The other inputs that raise the reserve of the best joint, the most helpful first."""
    family, found = asked.family, []
    for other, value in _others(family.member(best.values), family.variation.replaced_keys()):
        for factor in (STEP, 1 / STEP):
            trial = attempt(_with_both_varied, asked, other, best, value * factor)
            if isinstance(trial, Unsolved):
                continue
            reserve = trial.reserve or 0.0
            gain = reserve - (best.reserve or 0.0)
            if gain > 0.005 * reserve:
                found.append(Lever(other, factor, reserve))
            if gain > -0.005 * reserve and reserve:
                break
    return sorted(found, key=lambda each: -each.reserve)


def _with_both_varied(
    asked: SizeProblem, other: Variable, best: Trial, other_value: float
) -> Trial:
    family = ConfigFamily(asked.family.given, asked.family.source, [asked.variable, other])
    return family.solve((*best.values, other_value), best)
