"""A config that has been checked, with its joint built and its defaults filled in."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Self

from failmap.config import keys, schema
from failmap.config.kinds import KINDS, KindKeys
from failmap.config.materials import MATERIALS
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
    #: The config's own. A row of a table has another.
    load_case: LoadCase
    plot: schema.Plot
    #: Every key that has an effect, with its value as a config would give it.
    values: dict[str, Any]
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
        return self.values.get("geometry.edges") if self.design.ratios.h_over_W else None

    def with_warnings(self, texts: Iterable[str]) -> Self:
        """Return the config with more warnings about its inputs, each of them once."""
        remarks = dict.fromkeys([*self.remarks, *map(doubtful_input, texts)])
        return replace(self, remarks=tuple(remarks))

    def material_name(self, section: str) -> str | None:
        return self.values.get(f"{section}.name")

    def _below(self, section: str) -> dict[str, Any]:
        prefix = f"{section}."
        return {
            key.removeprefix(prefix): value
            for key, value in self.values.items()
            if key.startswith(prefix)
        }

    def overridden(self, section: str) -> dict[str, Any]:
        """The properties that the config gives in place of a named material's."""
        given = self._below(section)
        published = vars(MATERIALS[given.pop("name")])
        return {
            word: value
            for word, value in given.items()
            if value != published.get(word) and word != "source"
        }

    def value_of(self, key: str) -> Any:
        """A key's value, as one cell of a table."""
        key = keys.EACH_NU[1] if key == keys.BOTH_NU else key
        if name := self.material_name(key):
            return ", ".join(
                [name, *(f"{word} {value}" for word, value in self.overridden(key).items())]
            )
        found = self._value(key)
        if isinstance(found, list) and len(found) == 1:
            found = found[0]
        return (
            json.dumps(found, ensure_ascii=False)
            if isinstance(found, list | dict | bool)
            else found
        )

    def _value(self, key: str) -> Any:
        if key in self.values:
            return self.values[key]
        if section := self._below(key):
            return section
        parent, _, word = key.rpartition(".")  # perhaps one end of a range
        whole = self.values.get(parent)
        return whole.get(word) if isinstance(whole, dict) else whole
