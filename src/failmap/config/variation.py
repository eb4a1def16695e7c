"""The one operation behind `size`, design maps and their advice: this joint, with these inputs at these values.

Only the varied inputs change. A second substrate keeps the properties that it inherits from the first, and every
scattered input keeps its scatter, under whichever key that was given. The scatter of a varied input moves with its
mean: a percentage stays the same percentage, and a standard deviation stays the same standard deviation.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import reduce
from typing import Any, NamedTuple

from failmap.config import changes, joint_reader, scatter, schema
from failmap.config.keys import KEYS
from failmap.config.variables import Variable, field_of
from failmap.errors import InputError
from failmap.joints.real_joint import Demand, RealJoint
from failmap.joints.scatter import NORMAL, Field, Scatter

TEMPERATURE_CHANGE, TEMPERATURE = "joint.temperature_change", "joint.temperature"
SECOND_SUBSTRATE = "materials.second_substrate."
FIRST_THICKNESS, SECOND_THICKNESS = ("size", "substrate_thickness"), ("size", "second_substrate_thickness")


class VariedJoint(NamedTuple):
    """A joint with some inputs changed, and the config that has the changed means."""

    config: schema.Config
    real: RealJoint


class InputVariation:
    """A config's joint as a function of some of its inputs."""

    def __init__(self, config: schema.Config, variables: Sequence[Variable]) -> None:
        self.config = changes.with_one_layer_modulus(config)
        self.variables = tuple(variables)
        self._own_joint: RealJoint | None = None
        with suppress(InputError):  # the config may make a joint only with other values of the variables
            self._own_joint = joint_reader.real_joint(self.config)
        #: The joint's own value of each variable; None where the config has none, so that the variable adds an input.
        self.own_values = [variable.value_in(self._own_joint) if self._own_joint else None for variable in variables]
        self._check_no_scatter_is_lost()

    def _check_no_scatter_is_lost(self) -> None:
        for variable, own_value in zip(self.variables, self.own_values, strict=True):
            if own_value is not None:
                continue
            for key in [variable.key.name, *changes.replaced_keys(self.config, variable.key.name)]:
                if getattr(KEYS[key].value_in(self.config), "sd", 0):
                    raise InputError(
                        f"{key} has scatter, which would be lost as {variable.name} takes its place; "
                        f"give the config a valid {variable.name} with that scatter"
                    )

    def at(self, values: Sequence[float]) -> VariedJoint:
        """Return the joint with each variable at its value. An InputError says why the values make no joint."""
        added, changed = self._added_and_changed(values)
        config = self.config
        for variable, value in added:
            config = _with_variable(config, variable, value)
        unchanged = joint_reader.real_joint(config) if added or self._own_joint is None else self._own_joint

        second_inherits = joint_reader.second_inherits(config)
        varied_fields: set[Field] = set()
        for variable, value in changed:
            variable, value = _as_spelled(config, variable, value, second_inherits)
            config = _with_variable(config, variable, value)
            varied_fields.update(field_of(key) for key in variable.targets)
        real = joint_reader.at_means(config, second_inherits)

        def carried_over(scattered: Sequence[Scatter]) -> tuple[Scatter, ...]:
            moved = (_carried_over(item, unchanged, real, varied_fields) for item in scattered)
            return tuple(item for item in moved if item.sd)

        demand = replace(real.demand, scatter=carried_over(unchanged.demand.scatter))
        real = replace(real, demand=demand, scatter=carried_over(unchanged.scatter))
        real = joint_reader.with_modes(real, config)
        if demand.allowed_probability:
            for item in real.scattered(demand):
                _check_spread(item)
        return VariedJoint(config, real)

    def mean_demand_at(self, values: Sequence[float]) -> Demand:
        """Return the crack, load and temperature of `at(values)` without their scatter, and much more quickly."""
        config = self.config
        for variable, value in zip(self.variables, values, strict=True):
            if variable.name.startswith("joint."):
                config = _with_variable(config, variable, value)
        return replace(joint_reader.demand(joint_reader.demand_keys(config)), scatter=())

    def replaced_keys(self) -> list[str]:
        """List the config's keys whose values the variables change or take the place of."""
        replaced = []
        for key in (key for variable in self.variables for key in variable.targets):
            replaced += [key, *changes.replaced_keys(self.config, key)]
            if _is_hardening(key):
                replaced.append(KEYS[key].sibling("ultimate_stress"))
        return replaced

    def varied_scatter(self) -> list[tuple[Variable, Scatter]]:
        """Pair each variable that scatters with its scatter, as the config gives it."""
        if self._own_joint is None:
            return []
        pairs = []
        for variable, own_value in zip(self.variables, self.own_values, strict=True):
            if own_value is None:
                continue
            spelled, _ = _as_spelled(self.config, variable, own_value, joint_reader.second_inherits(self.config))
            for item in self._own_joint.scattered(self._own_joint.demand):
                if field_of(item.key) == field_of(spelled.key.name):
                    pairs.append((variable, item))
        return pairs

    def inherits_other_properties(self) -> bool:
        """Say whether a second substrate's modulus is varied while its other properties stay the first's."""
        moduli = (f"{SECOND_SUBSTRATE}E", f"{SECOND_SUBSTRATE}E1")
        pairs = zip(self.variables, self.own_values, strict=True)
        varies_modulus = any(variable.name in moduli and own_value for variable, own_value in pairs)
        return varies_modulus and joint_reader.second_inherits(self.config)

    def _added_and_changed(
        self, values: Sequence[float]
    ) -> tuple[list[tuple[Variable, float]], list[tuple[Variable, float]]]:
        added, changed = [], []
        for variable, value, own_value in zip(self.variables, values, self.own_values, strict=True):
            if own_value is None:
                added.append((variable, value))
            else:
                changed.append((variable, value))
        changed.sort(key=lambda pair: _is_hardening(pair[0].name))  # it may be converted with the other's value
        return added, changed


def _is_hardening(key: str) -> bool:
    return key.endswith(".hardening")


def _with_variable(config: schema.Config, variable: Variable, value: float) -> schema.Config:
    for key in variable.targets:
        config = changes.with_input(config, key, variable.read(value))
    return config


def _as_spelled(
    config: schema.Config, variable: Variable, value: float, second_inherits: bool
) -> tuple[Variable, float]:
    """Convert an input that the config gives by two keys together, so that the second of those keys stays."""
    stress_free = config.joint.stress_free_temperature
    if variable.name == TEMPERATURE_CHANGE and config.joint.temperature and stress_free:
        return Variable.of_key(TEMPERATURE), stress_free.value + value
    if _is_hardening(variable.name):
        material = getattr(joint_reader.at_means(config, second_inherits), field_of(variable.name)[0])
        if material.yield_stress and material.ultimate_stress and material.elongation:
            ultimate_stress = material.yield_stress + value * material.elongation
            return Variable.of_key(variable.key.sibling("ultimate_stress")), ultimate_stress
    return variable, value


def _field_value(real: RealJoint, field: Field) -> Any:
    return reduce(getattr, field, real)


def _carried_over(scattered: Scatter, unchanged: RealJoint, varied: RealJoint, varied_fields: set[Field]) -> Scatter:
    """Return one scattered input of the `unchanged` joint as an input of the `varied` joint."""
    powers = dict(scattered.powers)
    second_followed_first = unchanged.size.second_substrate_thickness is None and FIRST_THICKNESS in powers
    if SECOND_THICKNESS in varied_fields and second_followed_first:
        powers[SECOND_THICKNESS] = powers[FIRST_THICKNESS]
    followers = tuple((field, power) for field, power in powers.items() if _field_value(varied, field) is not None)
    scattered = replace(scattered, powers=followers)

    field = field_of(scattered.key)
    if field not in varied_fields or field not in powers:
        return scattered
    old_value, new_value = _field_value(unchanged, field), _field_value(varied, field)
    if new_value is None:  # a width that has become infinite
        return replace(scattered, sd=0.0)
    if new_value == old_value:
        return scattered
    mean = new_value if scattered.is_signed else scattered.mean * (new_value / old_value) ** (1 / powers[field])
    return _about_mean(scattered, mean, is_intensity=powers[field] == 2)


def _about_mean(scattered: Scatter, mean: float, is_intensity: bool) -> Scatter:
    sd = scattered.sd
    if scattered.is_percentage:
        sd *= abs(mean / scattered.mean)
    key = KEYS[scattered.key]
    unit = key.dimensions[-1].unit if is_intensity else key.dimensions[0].unit
    factor = 2 if key.half else 1
    return replace(scattered, mean=mean, sd=sd, text=f"{factor * mean:.6g} ± {factor * sd:.6g} {unit}")


def _check_spread(scattered: Scatter) -> None:
    """Refuse a mean that is too small for its standard deviation, as a config would be refused."""
    if scattered.distribution == NORMAL:
        is_possible = scattered.is_signed or scattered.mean > 0
    else:
        is_possible = scattered.sd <= scatter.MOST * scattered.mean
    if not is_possible:
        raise InputError(f"{scattered.key} is {scattered.text}, and that mean is too small for its standard deviation")
