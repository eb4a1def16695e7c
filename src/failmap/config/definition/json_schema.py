"""The JSON Schema of a config, for editors."""

from collections.abc import Iterable
from typing import Any

from failmap.config.definition import fields, schema
from failmap.config.definition.keys import FIELD_WORDS, KEYS
from failmap.numerics.ranges import POISSON


def json_schema(kinds: Iterable[str]) -> dict[str, Any]:
    """Return pydantic's JSON Schema, with the short forms and spellings that are also accepted."""
    document = schema.ValidatedConfig.model_json_schema()
    kind = document["properties"]["kind"]
    del kind["type"]
    kind["enum"] = list(kinds)

    definitions = document["$defs"]
    both_nu = fields.number(POISSON).json | {"description": "Of both materials"}
    definitions["Materials"]["properties"]["nu"] = both_nu

    sections = {name: key.section for name, key in KEYS.items() if key.section}
    for key in KEYS.values():
        parent, _, word = key.name.rpartition(".")
        for other_name in key.meaning.other_names:
            properties = definitions[sections[parent].__name__]["properties"]
            properties[other_name] = properties[word]

    for section_name in ("Materials", "Geometry"):
        properties = definitions[section_name]["properties"]
        for field_word, word in FIELD_WORDS.items():
            if word in properties:
                properties[field_word] = properties[word]

    # A section may also be empty, or be written as the value of its shorthand key.
    for section in set(sections.values()):
        full_form = definitions[section.__name__]
        forms = [full_form, {"type": "null"}]
        if section.shorthand:
            forms.append(full_form["properties"][section.shorthand])
        definitions[section.__name__] = {"anyOf": forms}
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **document}
