"""The one operation behind `size` and design maps: this joint, with these inputs at these values.

Only the varied inputs change. A second substrate keeps the properties that it inherits from the
first, and every scattered input keeps its scatter, under whichever key that was given. The scatter
of a varied input moves with its mean: a percentage stays the same percentage, and a standard
deviation stays the same standard deviation.

The base joint is the one that the config describes without the variables.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple, TypeVar

from failmap.config.building import changes, joint_reader
from failmap.config.building.storage import field_of
from failmap.config.definition import schema
from failmap.config.definition.keys import KEYS, SECOND_SUBSTRATE
from failmap.config.values.scatter import MAX_VARIATION
from failmap.config.varying.variables import Variable
from failmap.errors import InputError
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.scatter import NORMAL, FieldPath, Scatter, field_value

_FIRST_THICKNESS = ("dimensions", "substrate_thickness")
_SECOND_THICKNESS = ("dimensions", "second_substrate_thickness")

Holder = TypeVar("Holder", JointDesign, LoadCase)


class VariedJoint(NamedTuple):
    """A joint with some inputs changed, and the config that has the changed means."""

    config: schema.ValidatedConfig
    design: JointDesign
    load_case: LoadCase


class InputVariation:
    """A config's joint as a function of some of its inputs."""

    def __init__(self, config: schema.ValidatedConfig, variables: Sequence[Variable]) -> None:
        self.config = changes.with_one_layer_modulus(config)
        self.variables = tuple(variables)
        self._base_load_case = joint_reader.read_load_case(self.config)
        self._base_design: JointDesign | None = None
        # The config may make a joint only with other values of the variables.
        with suppress(InputError):
            self._base_design = joint_reader.read_design(self.config)
        #: The base joint's value of each variable. Where it is None, the variable adds an input.
        self.base_values = [self._base_value(variable) for variable in variables]

    def _base_value(self, variable: Variable) -> float | None:
        """Return the base joint's value. If it has none, refuse scatter that would be lost."""
        if self._base_design:
            value = variable.value_in(self._base_design, self._base_load_case)
            if value is not None:
                return value
        for key in [variable.key.name, *changes.replaced_keys(self.config, variable.key.name)]:
            if getattr(KEYS[key].value_in(self.config), "sd", 0):
                raise InputError.invalid(
                    key,
                    f"has scatter, which would be lost as {variable.name} takes its place; "
                    f"give the config a valid {variable.name} with that scatter",
                )
        return None

    def at(self, values: Sequence[float]) -> VariedJoint:
        """Return the joint with each variable at its value. An InputError says why none exists."""
        # Inputs that the base joint lacks are added first, as if the config had given them.
        config = self.config
        changed = []
        for variable, value, base in zip(self.variables, values, self.base_values, strict=True):
            if base is None:
                config = _with_variable(config, variable, value)
            else:
                changed.append((variable, value))
        old_design = self._base_design
        if old_design is None or None in self.base_values:
            old_design = joint_reader.read_design(config)
        old_load_case = joint_reader.read_load_case(config)
        second_inherits = config.materials.second_inherits

        # A hardening goes last, as it may be converted with the other variable's value.
        changed.sort(key=lambda pair: _is_hardening(pair[0].name))
        varied_fields: set[FieldPath] = set()
        for variable, value in changed:
            variable, value = _in_configs_terms(config, variable, value, second_inherits)
            config = _with_variable(config, variable, value)
            varied_fields.update(map(field_of, variable.targets))

        design = joint_reader.at_means(config, second_inherits)
        design = _with_scatter_of(old_design, design, varied_fields)
        design = joint_reader.with_modes(design, config)
        load_case = joint_reader.read_load_case(config)
        load_case = _with_scatter_of(old_load_case, load_case, varied_fields)
        if load_case.allowed_probability:
            for scatter in design.scattered_inputs(load_case):
                _check_spread(scatter)
        return VariedJoint(config, design, load_case)

    def mean_load_case_at(self, values: Sequence[float]) -> LoadCase:
        """Return the load case of `at(values)` without its scatter, and much more quickly."""
        config = self.config
        for variable, value in zip(self.variables, values, strict=True):
            if variable.name.startswith("joint."):
                config = _with_variable(config, variable, value)
        return replace(joint_reader.read_load_case(config), scatter=())

    def replaced_keys(self) -> list[str]:
        """List the config's keys whose values the variables change or take the place of."""
        replaced = []
        for variable in self.variables:
            for key in variable.targets:
                replaced += [key, *changes.replaced_keys(self.config, key)]
                if _is_hardening(key):
                    replaced.append(KEYS[key].sibling("ultimate_stress"))
        return replaced

    def varied_scatter(self) -> list[tuple[Variable, Scatter]]:
        """Pair each variable that scatters with its scatter, as the config gives it."""
        if self._base_design is None:
            return []
        second_inherits = self.config.materials.second_inherits
        pairs = []
        for variable, base in zip(self.variables, self.base_values, strict=True):
            if base is None:
                continue
            converted, _ = _in_configs_terms(self.config, variable, base, second_inherits)
            for scatter in self._base_design.scattered_inputs(self._base_load_case):
                if field_of(scatter.key) == field_of(converted.key.name):
                    pairs.append((variable, scatter))
        return pairs

    def inherits_other_properties(self) -> bool:
        """Say whether a second substrate's modulus varies, while the rest of it is the first's."""
        moduli = (f"{SECOND_SUBSTRATE}.E", f"{SECOND_SUBSTRATE}.E1")
        pairs = zip(self.variables, self.base_values, strict=True)
        varies_modulus = any(variable.name in moduli and base for variable, base in pairs)
        return varies_modulus and self.config.materials.second_inherits


def _is_hardening(key: str) -> bool:
    return key.endswith(".hardening")


def _with_variable(
    config: schema.ValidatedConfig, variable: Variable, value: float
) -> schema.ValidatedConfig:
    for key in variable.targets:
        config = changes.with_input(config, key, variable.read(value))
    return config


def _in_configs_terms(
    config: schema.ValidatedConfig, variable: Variable, value: float, second_inherits: bool
) -> tuple[Variable, float]:
    """Convert an input that the config gives by two keys together, so that one of those stays.

    A change of temperature becomes a temperature, and a hardening becomes an ultimate stress.
    """
    stress_free = config.joint.stress_free_temperature
    if variable.name == "joint.temperature_change" and config.joint.temperature and stress_free:
        return Variable.of_key("joint.temperature"), stress_free.value + value
    if _is_hardening(variable.name):
        substrate_name, _ = field_of(variable.name)
        metal = getattr(joint_reader.at_means(config, second_inherits), substrate_name)
        if metal.yield_stress and metal.ultimate_stress and metal.elongation:
            ultimate_stress = metal.yield_stress + value * metal.elongation
            return Variable.of_key(variable.key.sibling("ultimate_stress")), ultimate_stress
    return variable, value


def _with_scatter_of(old: Holder, new: Holder, varied_fields: set[FieldPath]) -> Holder:
    """Return a varied design or load case with the random inputs of the one before the change."""
    moved = [_moved(scatter, old, new, varied_fields) for scatter in old.scatter]
    return replace(new, scatter=tuple(scatter for scatter in moved if scatter.sd))


def _moved(scatter: Scatter, old: Holder, new: Holder, varied_fields: set[FieldPath]) -> Scatter:
    """Return one random input of `old` as one of `new`. Its sd is 0 if `new` no longer has it."""
    powers = dict(scatter.powers)
    second_followed = _FIRST_THICKNESS in powers and field_value(old, _SECOND_THICKNESS) is None
    if second_followed and _SECOND_THICKNESS in varied_fields:
        powers[_SECOND_THICKNESS] = powers[_FIRST_THICKNESS]
    remaining = [(path, powers[path]) for path in powers if field_value(new, path) is not None]
    scatter = replace(scatter, powers=tuple(remaining))

    field = field_of(scatter.key)
    if field not in varied_fields or field not in powers:
        return scatter
    old_value = field_value(old, field)
    new_value = field_value(new, field)
    if new_value is None:  # a width that has become infinite
        return replace(scatter, sd=0.0)
    if new_value == old_value:
        return scatter
    mean = new_value
    if not scatter.is_signed:
        mean = scatter.mean * (new_value / old_value) ** (1 / powers[field])
    return _about_mean(scatter, mean, is_intensity=powers[field] == 2)


def _about_mean(scatter: Scatter, mean: float, is_intensity: bool) -> Scatter:
    """Return a random input with another mean, and its text written again."""
    sd = scatter.sd
    if scatter.is_percentage:
        sd *= abs(mean / scatter.mean)
    key = KEYS[scatter.key]
    unit = key.dimensions[-1].unit if is_intensity else key.unit
    factor = scatter.field_over_key
    written = f"{mean / factor:.6g} ± {sd / factor:.6g} {unit}"
    return replace(scatter, mean=mean, sd=sd, text=written)


def _check_spread(scatter: Scatter) -> None:
    """Refuse a mean that is too small for its standard deviation, as a config would be refused."""
    if scatter.distribution == NORMAL:
        is_possible = scatter.is_signed or scatter.mean > 0
    else:
        is_possible = scatter.sd <= MAX_VARIATION * scatter.mean
    if not is_possible:
        raise InputError.out_of_range(
            scatter.key, f"is {scatter.text}, and that mean is too small for its standard deviation"
        )
