"""A config's joint with other values of one or two keys. Each is checked just as `assess` would check it alone."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from failmap.assess.findings import Findings, with_reliability
from failmap.config import elastic, entries, joint_cases, joint_keys, resolution
from failmap.config.entries import Entries, Entry
from failmap.config.joint_cases import JointCase
from failmap.config.resolved import ResolvedConfig
from failmap.config.variables import Variable
from failmap.config.variation import InputVariation
from failmap.design.family import JointFamily, Values
from failmap.errors import InputError, raise_faults
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.models.choice import joint_model


class ConfigFamily(JointFamily):
    """The joints of a config in which some keys vary. `origin` names the option or file that varies them."""

    def __init__(
        self, given: Entries, source: str, variables: Sequence[Variable], origin: str | None = None
    ) -> None:
        self.given, self.source, self.variables = given, source, tuple(variables)
        config = resolution.validated(given, source)
        self._assumptions = tuple(elastic.assumptions(config.materials.layer))
        with entries.placed(given, source):
            resolution.check_describes_joint(config)
            self.variation = InputVariation(config, variables)
        varied = {
            key: Entry("varied", origin or source)
            for variable in variables
            for key in variable.targets
        }
        #: The keys of every joint of the family, for their origins alone.
        self._entries = entries.without(given, self.variation.replaced_keys()) | varied

    def member(self, values: Values) -> JointCase:
        config, design, load_case = self.variation.at(values)
        resolved = resolution.without_record(config, self.source, design, load_case)
        if missing := joint_keys.missing(design):
            raise InputError(f"the joint is not complete; give {', '.join(missing)}")
        model = joint_model(design, resolved.model_name, resolved.settings)
        raise_faults(joint_cases.missing_for(model, load_case))
        model.check_crack(load_case, joint_cases.crack_key(self._entries) or "the assumed crack")
        return JointCase(resolved, model, load_case)

    def demand(self, values: Values) -> LoadCase:
        return self.variation.mean_demand_at(values)

    def with_probability(self, member: JointCase, findings: Findings) -> Findings:
        return with_reliability(member.model, findings)

    def resolved(self, values: Values) -> ResolvedConfig:
        """Return a member's config, with the record of its keys."""
        with entries.placed(self.given, self.source):
            config, design, load_case = self.variation.at(values)
        with entries.placed(self._entries, self.source):
            resolved = resolution.without_record(config, self.source, design, load_case)
        return resolution.with_record(resolved, config, self._entries).with_warnings(
            self._assumptions
        )

    def case(self, values: Values) -> JointCase:
        """Return a member, with all that a report says of it."""
        config = self.resolved(values)
        return JointCase(
            config,
            joint_cases.model_of(config, self._entries),
            config.load_case,
            self.source,
            values,
        )

    def with_own_keys(self, member_values: dict[str, Any]) -> dict[str, Any]:
        """Return a member's recorded values with the varied inputs as the config itself gives them, if it does."""
        replaced = self.variation.replaced_keys()
        own_values = {key: self.given[key].value for key in replaced if key in self.given}
        return entries.without(member_values, replaced) | own_values

    def given_with(self, entry: Entry) -> Entries:
        """Return the config's entries with `entry` in place of each varied input, for a report's table of inputs."""
        varied = {key: entry for variable in self.variables for key in variable.targets}
        return entries.without(self.given, self.variation.replaced_keys()) | varied

    def own_values(self) -> Values | None:
        """The config's own joint, if it is whole without the variables."""
        with suppress(InputError):
            config = resolution.for_assessment(self.given, self.source)
            return (
                None
                if joint_keys.missing(config.design)
                else self.values_in(config.design, config.load_case)
            )
        return None

    def values_in(self, design: JointDesign, load_case: LoadCase) -> Values | None:
        found = [each.value_in(design, load_case) for each in self.variables]
        return None if None in found else tuple(each for each in found if each is not None)

    def described(self, values: Values) -> str:
        return ", ".join(
            f"{each.words} {each.text(at, 4)}"
            for each, at in zip(self.variables, values, strict=True)
        )
