"""The one operation behind `size`, design maps and their advice: this joint, with these inputs at these values.

Only the varied inputs change. A second substrate keeps the properties that it inherits from the first, and every
scattered input keeps its scatter, under whichever key that was given. The scatter of a varied input moves with its
mean: a percentage stays the same percentage, and a standard deviation stays the same standard deviation.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from failmap.config import changes, joint_reader, scatter, schema
from failmap.config.keys import KEYS
from failmap.config.variables import Variable, field_of
from failmap.errors import InputError
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.scatter import NORMAL, FieldPath, Scatter, field_value

TEMPERATURE_CHANGE, TEMPERATURE = "joint.temperature_change", "joint.temperature"
SECOND_SUBSTRATE = "materials.second_substrate."
FIRST_THICKNESS, SECOND_THICKNESS = (
    ("dimensions", "substrate_thickness"),
    ("dimensions", "second_substrate_thickness"),
)


class VariedJoint(NamedTuple):
    """A joint with some inputs changed, and the config that has the changed means."""

    config: schema.Config
    design: JointDesign
    load_case: LoadCase


class InputVariation:
    """A config's joint as a function of some of its inputs."""

    def __init__(self, config: schema.Config, variables: Sequence[Variable]) -> None:
        self.config = changes.with_one_layer_modulus(config)
        self.variables = tuple(variables)
        self._own_joint: JointDesign | None = None
        with suppress(
            InputError
        ):  # the config may make a joint only with other values of the variables
            self._own_joint = joint_reader.read_design(self.config)
        #: The joint's own value of each variable; None where the config has none, so that the variable adds an input.
        self._own_load_case = joint_reader.read_load_case(self.config)
        self.own_values = [
            variable.value_in(self._own_joint, self._own_load_case) if self._own_joint else None
            for variable in variables
        ]
        self._check_no_scatter_is_lost()

    def _check_no_scatter_is_lost(self) -> None:
        for variable, own_value in zip(self.variables, self.own_values, strict=True):
            if own_value is not None:
                continue
            for key in [variable.key.name, *changes.replaced_keys(self.config, variable.key.name)]:
                if getattr(KEYS[key].value_in(self.config), "sd", 0):
                    raise InputError.invalid(
                        key,
                        f"has scatter, which would be lost as {variable.name} takes its place; "
                        f"give the config a valid {variable.name} with that scatter",
                    )

    def at(self, values: Sequence[float]) -> VariedJoint:
        """Return the joint with each variable at its value. An InputError says why the values make no joint."""
        added, changed = self._added_and_changed(values)
        config = self.config
        for variable, value in added:
            config = _with_variable(config, variable, value)
        unchanged = (
            joint_reader.read_design(config)
            if added or self._own_joint is None
            else self._own_joint
        )

        unchanged_load_case = joint_reader.read_load_case(config)
        second_inherits = joint_reader.second_inherits(config)
        varied_fields: set[FieldPath] = set()
        for variable, value in changed:
            variable, value = _as_spelled(config, variable, value, second_inherits)
            config = _with_variable(config, variable, value)
            varied_fields.update(field_of(key) for key in variable.targets)
        design = joint_reader.at_means(config, second_inherits)

        load_case = joint_reader.read_load_case(config)
        load_case = replace(
            load_case, scatter=_carried_over(unchanged_load_case, load_case, varied_fields)
        )
        design = replace(design, scatter=_carried_over(unchanged, design, varied_fields))
        design = joint_reader.with_modes(design, config)
        if load_case.allowed_probability:
            for item in design.scattered_inputs(load_case):
                _check_spread(item)
        return VariedJoint(config, design, load_case)

    def mean_demand_at(self, values: Sequence[float]) -> LoadCase:
        """Return the crack, load and temperature of `at(values)` without their scatter, and much more quickly."""
        config = self.config
        for variable, value in zip(self.variables, values, strict=True):
            if variable.name.startswith("joint."):
                config = _with_variable(config, variable, value)
        return replace(joint_reader.read_load_case(config), scatter=())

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
            spelled, _ = _as_spelled(
                self.config, variable, own_value, joint_reader.second_inherits(self.config)
            )
            for item in self._own_joint.scattered_inputs(self._own_load_case):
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
        changed.sort(
            key=lambda pair: _is_hardening(pair[0].name)
        )  # it may be converted with the other's value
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
        material = getattr(
            joint_reader.at_means(config, second_inherits), field_of(variable.name)[0]
        )
        if material.yield_stress and material.ultimate_stress and material.elongation:
            ultimate_stress = material.yield_stress + value * material.elongation
            return Variable.of_key(variable.key.sibling("ultimate_stress")), ultimate_stress
    return variable, value


def _carried_over(
    unchanged: JointDesign | LoadCase, varied: JointDesign | LoadCase, varied_fields: set[FieldPath]
) -> tuple[Scatter, ...]:
    """Return the random inputs of an `unchanged` design or load case as those of the `varied` one."""
    moved = (_moved(scattered, unchanged, varied, varied_fields) for scattered in unchanged.scatter)
    return tuple(scattered for scattered in moved if scattered.sd)


def _moved(
    scattered: Scatter,
    unchanged: JointDesign | LoadCase,
    varied: JointDesign | LoadCase,
    varied_fields: set[FieldPath],
) -> Scatter:
    powers = dict(scattered.powers)
    second_followed_first = (
        FIRST_THICKNESS in powers and field_value(unchanged, SECOND_THICKNESS) is None
    )
    if SECOND_THICKNESS in varied_fields and second_followed_first:
        powers[SECOND_THICKNESS] = powers[FIRST_THICKNESS]
    followers = tuple(
        (field, power) for field, power in powers.items() if field_value(varied, field) is not None
    )
    scattered = replace(scattered, powers=followers)

    field = field_of(scattered.key)
    if field not in varied_fields or field not in powers:
        return scattered
    old_value, new_value = field_value(unchanged, field), field_value(varied, field)
    if new_value is None:  # a width that has become infinite
        return replace(scattered, sd=0.0)
    if new_value == old_value:
        return scattered
    mean = (
        new_value
        if scattered.is_signed
        else scattered.mean * (new_value / old_value) ** (1 / powers[field])
    )
    return _about_mean(scattered, mean, is_intensity=powers[field] == 2)


def _about_mean(scattered: Scatter, mean: float, is_intensity: bool) -> Scatter:
    sd = scattered.sd
    if scattered.is_percentage:
        sd *= abs(mean / scattered.mean)
    key = KEYS[scattered.key]
    unit = key.dimensions[-1].unit if is_intensity else key.dimensions[0].unit
    factor = scattered.field_over_key
    return replace(
        scattered, mean=mean, sd=sd, text=f"{mean / factor:.6g} ± {sd / factor:.6g} {unit}"
    )


def _check_spread(scattered: Scatter) -> None:
    """Refuse a mean that is too small for its standard deviation, as a config would be refused."""
    if scattered.distribution == NORMAL:
        is_possible = scattered.is_signed or scattered.mean > 0
    else:
        is_possible = scattered.sd <= scatter.MOST * scattered.mean
    if not is_possible:
        raise InputError.out_of_range(
            scattered.key,
            f"is {scattered.text}, and that mean is too small for its standard deviation",
        )
