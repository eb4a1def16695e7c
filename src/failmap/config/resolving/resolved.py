"""A config that has been checked, with its joint built and its defaults filled in."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Self

from failmap.config.definition import keys, schema
from failmap.config.definition.kinds import KINDS, KindKeys
from failmap.config.materials import MATERIALS
from failmap.config.resolving.record import InputRecord
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.remarks import Remark, doubtful_input
from failmap.sandwich.models.base import Settings


@dataclass(frozen=True, eq=False)
class ResolvedConfig:
    """One combination of a config's sweep and series, ready to be solved."""

    #: The config's path, as messages name it.
    source: str
    kind_name: str
    model_name: str
    settings: Settings
    design: JointDesign
    #: The config's own load case. A row of a table has another.
    load_case: LoadCase
    plot: schema.Plot
    #: Every key that has an effect, with its value as a config would give it.
    values: dict[str, Any]
    #: The inputs of the design that count but are not given, each with its source.
    record: InputRecord = field(default_factory=dict)
    #: The keys that were given and have no effect, each with the error to give if no case uses it.
    unused: dict[str, str] = field(default_factory=dict)
    #: Warnings about the inputs.
    remarks: tuple[Remark, ...] = ()
    #: Whether it stands for the cells of a design map, each of which chooses its own model.
    has_several_models: bool = False

    @property
    def kind(self) -> KindKeys:
        """The models and the keys that its kind can use."""
        return KINDS[self.kind_name]

    @property
    def warnings(self) -> list[str]:
        """The texts of the `remarks`."""
        return [remark.text for remark in self.remarks]

    @property
    def edges(self) -> str | None:
        """The edge condition, where there are edges and the model has one."""
        if self.design.ratios.h_over_W:
            return self.values.get("geometry.edges")
        return None

    def with_warnings(self, texts: Iterable[str]) -> Self:
        """Return the config with more warnings about its inputs, each of them once."""
        remarks = dict.fromkeys([*self.remarks, *map(doubtful_input, texts)])
        return replace(self, remarks=tuple(remarks))

    def material_name(self, section: str) -> str | None:
        """Return the name of a section's material, such as "steel", if it has one."""
        return self.values.get(f"{section}.name")

    def overridden(self, section: str) -> dict[str, Any]:
        """Return the properties that the config gives in place of a named material's, by word."""
        values = self._values_in(section)
        published = MATERIALS[values.pop("name")]
        return {
            word: value
            for word, value in values.items()
            if value != getattr(published, word, None) and word != "source"
        }

    def value_of(self, key: str) -> Any:
        """Return the value of a key or a section, as one cell of a table."""
        if key == keys.BOTH_NU:
            key = f"{keys.LAYER}.nu"
        if name := self.material_name(key):
            changes = [f"{word} {value}" for word, value in self.overridden(key).items()]
            return ", ".join([name, *changes])
        value = self._lookup(key)
        if isinstance(value, list) and len(value) == 1:
            value = value[0]
        if isinstance(value, list | dict | bool):
            return json.dumps(value, ensure_ascii=False)
        return value

    def _values_in(self, section: str) -> dict[str, Any]:
        prefix = f"{section}."
        return {
            key.removeprefix(prefix): value
            for key, value in self.values.items()
            if key.startswith(prefix)
        }

    def _lookup(self, key: str) -> Any:
        """Return the value of a key, of a whole section, or of one part of a grid's axis."""
        if key in self.values:
            return self.values[key]
        if section := self._values_in(key):
            return section
        axis = self.values.get(keys.parent_of(key))
        if isinstance(axis, dict):
            return axis.get(keys.word_of(key))
        return axis
