"""Which other inputs would help a joint that holds at no value of the sized one.

The method is a one-at-a-time sensitivity study about the best joint, with a direct solve for each
change.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from failmap.config import keys, ownership
from failmap.config.variables import Variable
from failmap.design.config_family import ConfigFamily
from failmap.design.family import Trial
from failmap.joint.solver import Unsolved, attempt

#: The factor by which each input is raised, and then lowered if that made the joint weaker.
STEP = 1.25
#: A smaller relative change of the reserve factor counts as none.
NEGLIGIBLE = 0.005
#: The inputs that are tried besides the geometry and the layer's active properties.
_OTHER_INPUTS = ("E", "E1", "yield_stress", "crack_length", "temperature_change")


@dataclass(frozen=True)
class Improvement:
    """Another input, the factor by which it was changed, and the resulting reserve factor."""

    variable: Variable
    factor: float
    reserve_factor: float


def find_improvements(family: ConfigFamily, best: Trial) -> list[Improvement]:
    """List the changes that raise the reserve factor of the best joint, the most helpful first."""
    improvements = []
    for variable, value in _candidates(family, best):
        for factor in (STEP, 1 / STEP):
            trial = attempt(_solve_with, family, best, variable, value * factor)
            if isinstance(trial, Unsolved):
                continue
            reserve = trial.reserve_factor or 0.0
            gain = reserve - (best.reserve_factor or 0.0)
            if gain > NEGLIGIBLE * reserve:
                improvements.append(Improvement(variable, factor, reserve))
            if gain > -NEGLIGIBLE * reserve and reserve:
                break
    return sorted(improvements, key=lambda improvement: -improvement.reserve_factor)


def _candidates(family: ConfigFamily, best: Trial) -> Iterator[tuple[Variable, float]]:
    """Yield the joint's other dimensions, strengths and stiffnesses, with their values."""
    member = family.member(best.values)
    design = member.design
    sized_keys = family.variation.replaced_keys()
    has_equal_substrates = (
        design.substrate == design.second_substrate
        and not design.dimensions.second_substrate_thickness
    )
    for name, key in keys.LEAVES.items():
        word = name.rpartition(".")[2]
        is_relevant = (
            name.startswith("geometry.")
            or word in _OTHER_INPUTS
            or word in design.active_properties
        )
        if not (is_relevant and key.dimensions and ownership.has(design.specimen_name, name)):
            continue
        repeats_another = word == "half_width" or (
            "second_substrate" in name and has_equal_substrates
        )
        if repeats_another or name in sized_keys:
            continue
        variable = Variable(name, key.dimensions[0])
        if value := variable.value_in(design, member.load_case):
            yield variable, value


def _solve_with(family: ConfigFamily, best: Trial, variable: Variable, value: float) -> Trial:
    """Solve the best joint again, with another value of one other input."""
    wider = ConfigFamily(family.config_entries, family.source, [*family.variables, variable])
    return wider.solve((*best.values, value), near=best.capacity)
