"""A config's joint with other values of one or two keys. Each is checked just as `assess` would check it alone."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from failmap.assessment import subjects
from failmap.assessment.findings import Findings
from failmap.cases import joints, resolution
from failmap.cases.joints import Design, Item
from failmap.cases.problem import Problem
from failmap.config import elastic, entries, joint_keys
from failmap.config.entries import Entries, Entry
from failmap.config.variables import Variable
from failmap.config.variation import InputVariation
from failmap.design.family import Family, Member, Values
from failmap.errors import InputError, fail
from failmap.joints.real_joint import Demand, RealJoint


class ConfigFamily(Family):
    """The joints of a config in which some keys vary. `origin` names the option or file that varies them."""

    def __init__(self, given: Entries, source: str, variables: Sequence[Variable], origin: str | None = None) -> None:
        self.given, self.source, self.variables = given, source, tuple(variables)
        config = resolution.validated(given, source)
        self._assumptions = tuple(elastic.assumptions(config.materials.layer))
        with entries.placed(given, source):
            self.variation = InputVariation(config, variables)
        varied = {key: Entry("varied", origin or source) for variable in variables for key in variable.targets}
        #: The keys of every joint of the family, for their origins alone.
        self._entries = entries.without(given, self.variation.replaced_keys()) | varied

    def member(self, values: Values) -> Member:
        config, real = self.variation.at(values)
        problem = resolution.bare(config, real=real)
        if missing := joint_keys.missing(real):
            raise InputError(f"the joint is not complete; give {', '.join(missing)}")
        design = Design(problem, subjects.subject(real, problem.model_name, problem.settings))
        crack = next((key for key in self._entries if key.startswith("joint.crack")), "the assumed crack")
        fail(each.removeprefix(": ") for each in joints.demand_faults(design, real.demand, "", crack))
        return Member(design.subject, real.demand)

    def demand(self, values: Values) -> Demand:
        return self.variation.mean_demand_at(values)

    def with_probability(self, member: Member, findings: Findings) -> Findings:
        from failmap.scatter import risk

        return risk.with_risk(member.subject, findings)

    def problem(self, values: Values) -> Problem:
        """Return a member's problem, with the record of its keys."""
        with entries.placed(self.given, self.source):
            config, real = self.variation.at(values)
        problem = resolution.assessed(config, self._entries, self.source, real=real)
        return replace(problem, warnings=tuple(dict.fromkeys([*problem.warnings, *self._assumptions])))

    def item(self, values: Values) -> Item:
        """A member, with all that a report says of it."""
        problem = self.problem(values)
        return Item(self.source, list(values), joints.design(problem, self._entries, self.source), problem.real.demand)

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
            real = resolution.for_assessment(self.given, self.source).real
            return None if joint_keys.missing(real) else self.values_in(real)
        return None

    def values_in(self, real: RealJoint) -> Values | None:
        found = [each.value_in(real) for each in self.variables]
        return None if None in found else tuple(each for each in found if each is not None)

    def described(self, values: Values) -> str:
        return ", ".join(f"{each.words} {each.text(at, 4)}" for each, at in zip(self.variables, values, strict=True))
