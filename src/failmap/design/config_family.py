"""A config's joint with other values of one or two of its keys."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from failmap.assess.findings import Findings, with_reliability
from failmap.config.building import joint_checks, shear_modulus
from failmap.config.origin import Origin, OriginKind
from failmap.config.requests import entries
from failmap.config.requests.entries import Entries, Entry
from failmap.config.resolving import joint_cases, resolution
from failmap.config.resolving.joint_cases import JointCase
from failmap.config.resolving.resolved import ResolvedConfig
from failmap.config.varying.variables import Variable
from failmap.config.varying.variation import InputVariation
from failmap.design.family import JointFamily, Values
from failmap.errors import InputError, raise_faults
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.models.choice import joint_model


class ConfigFamily(JointFamily):
    """The joints of a config in which some keys vary. Each is checked as `assess` would check it.

    `source` names the config. `origin` names the option that varies the keys, if one does.
    """

    def __init__(
        self,
        config_entries: Entries,
        source: str,
        variables: Sequence[Variable],
        origin: str | None = None,
    ) -> None:
        self.config_entries = config_entries
        self.source = source
        self.variables = tuple(variables)
        config = resolution.validated(config_entries, source)
        self._assumptions = tuple(shear_modulus.assumptions(config.materials.layer))
        with entries.placed(config_entries, source):
            resolution.check_describes_joint(config)
            self.variation = InputVariation(config, variables)
        #: The keys that every member has. Only their origins are used.
        self._member_entries = self.entries_with(
            Entry("varied", Origin(origin or source, OriginKind.VARIED))
        )

    def member(self, values: Values) -> JointCase:
        """Return the joint at these values, without the record of its keys that `case` adds."""
        config, design, load_case = self.variation.at(values)
        resolved = resolution.without_record(config, self.source, design, load_case)
        if missing := joint_checks.missing(design):
            raise InputError(f"the joint is not complete; give {', '.join(missing)}")
        model = joint_model(design, resolved.model_name, resolved.settings)
        raise_faults(joint_cases.missing_for(model, load_case))
        crack_key = joint_cases.crack_key(self._member_entries)
        model.check_crack(load_case, crack_key or "the assumed crack")
        return JointCase(resolved, model, load_case)

    def load_case(self, values: Values) -> LoadCase:
        """Return a member's load case, at the means of any inputs that scatter."""
        return self.variation.mean_load_case_at(values)

    def with_probability(self, member: JointCase, findings: Findings) -> Findings:
        """Add the probability of failure, by the same method as `assess`."""
        return with_reliability(member.model, findings)

    def resolved(self, values: Values) -> ResolvedConfig:
        """Return a member's config, with the record of its keys."""
        with entries.placed(self.config_entries, self.source):
            config, design, load_case = self.variation.at(values)
        with entries.placed(self._member_entries, self.source):
            resolved = resolution.without_record(config, self.source, design, load_case)
        resolved = resolution.with_record(resolved, config, self._member_entries)
        return resolved.with_warnings(self._assumptions)

    def case(self, values: Values) -> JointCase:
        """Return a member, with all that a report says of it."""
        config = self.resolved(values)
        model = joint_cases.model_of(config, self._member_entries)
        return JointCase(config, model, config.load_case, self.source, values)

    def with_original_inputs(self, member_values: dict[str, Any]) -> dict[str, Any]:
        """Return a member's recorded values, with the varied inputs as the config has them.

        A varied input that the config does not give is left out.
        """
        replaced = self.variation.replaced_keys()
        original = {
            key: self.config_entries[key].value for key in replaced if key in self.config_entries
        }
        return entries.without(member_values, replaced) | original

    def entries_with(self, entry: Entry) -> Entries:
        """Return the config's entries, with `entry` in place of each varied input."""
        varied = {key: entry for variable in self.variables for key in variable.targets}
        for key in varied.keys() & self.config_entries.keys():  # these still count as given
            varied[key] = Entry(entry.value, Origin(entry.origin.name))
        return entries.without(self.config_entries, self.variation.replaced_keys()) | varied

    def nominal_values(self) -> Values | None:
        """Return the variables' values in the config's own joint, if that joint is complete."""
        with suppress(InputError):
            config = resolution.for_assessment(self.config_entries, self.source)
            if not joint_checks.missing(config.design):
                return self.values_in(config.design, config.load_case)
        return None

    def values_in(self, design: JointDesign, load_case: LoadCase) -> Values | None:
        """Return the variables' values in any joint, or None if it lacks one of them."""
        values = [variable.value_in(design, load_case) for variable in self.variables]
        if None in values:
            return None
        return tuple(value for value in values if value is not None)

    def in_words(self, values: Values) -> str:
        """Name a member by its values, as in "overlap 25 mm, force 6000 N"."""
        return ", ".join(
            f"{variable.label} {variable.text(value, 4)}"
            for variable, value in zip(self.variables, values, strict=True)
        )
