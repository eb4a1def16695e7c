"""The JSON Schema, for editors: pydantic's, with the short forms that the reader accepts."""

from collections.abc import Iterable
from typing import Any

from failmap.config import fields, schema
from failmap.config.keys import KEYS
from failmap.numerics.ranges import POISSON


def json_schema(kinds: Iterable[str]) -> dict[str, Any]:
    found = schema.Config.model_json_schema()
    definitions = found["$defs"]
    del found["properties"]["kind"]["type"]
    found["properties"]["kind"]["enum"] = list(kinds)
    definitions["Materials"]["properties"]["nu"] = fields.number(POISSON).json | {
        "description": "Of both materials"
    }
    sections = {name: key.section for name, key in KEYS.items() if key.section}
    for key in KEYS.values():
        parent, _, word = key.name.rpartition(".")
        for other in key.meaning.other_names:
            properties = definitions[sections[parent].__name__]["properties"]
            properties[other] = properties[word]
    for section in set(sections.values()):
        whole = definitions[section.__name__]
        forms = [whole, {"type": "null"}]
        if section.shorthand:
            forms.append(whole["properties"][section.shorthand])
        definitions[section.__name__] = {"anyOf": forms}
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **found}
