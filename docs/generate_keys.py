"""Write reference/keys.md from the config's schema. A test checks that the page is current."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from failmap.config.definition import schema
from failmap.config.definition.keys import FIELD_WORDS, KEYS, LEAVES, Key, parent_of, word_of

PAGE = Path(__file__).parent / "reference" / "keys.md"
INTRODUCTION = """# Config keys

<!-- Generated from the schema by `make keys`. -->

A key is its section and its name, as in `materials.layer.E`.
[Config files](config.md) explains units, grids and limits.
"""
#: The sections that have a table, and the sentence above each.
SECTIONS = {
    "": "",
    "materials": "`materials.nu` sets both Poisson's ratios.",
    "materials.substrate": "The adherend. `materials.second_substrate` has the same keys. Unless "
    "it is given a `name`, `E` or `E1`, it inherits the first adherend's other properties.",
    "materials.substrate.interlaminar": "",
    "materials.layer": "The adhesive. A fit also saves `ranges`, with each `[low, high]` that the "
    "tests allow for a property in `lower_bounds`.",
    "geometry": "",
    "joint": "",
    "regimes": "",
    "fe": "",
    "plot": "",
}
#: A longer list of choices is left to the description.
MAX_CHOICES = 10


def _choices(json_schema: dict[str, Any]) -> list[str]:
    for option in [json_schema, *json_schema.get("anyOf", [])]:
        if "enum" in option:
            return list(option["enum"])
    return []


def _row(key: Key, section: type[schema.Section]) -> str:
    word = word_of(key.name)
    field = section.model_fields[word]
    names = [word, *key.meaning.other_names]
    names += [field_word for field_word, own_word in FIELD_WORDS.items() if own_word == word]

    meaning = (field.description or "").replace("$...$", "`$...$`")
    choices = _choices(key.reader.json) if key.reader else []
    if 1 < len(choices) <= MAX_CHOICES and word != "name":
        meaning += ". One of " + ", ".join(f"`{choice}`" for choice in choices)
    default = field.default
    if isinstance(default, tuple) and default:
        meaning += f". By default `[{', '.join(map(str, default))}]`"
    elif default:
        meaning += f". By default `{default}`"
    return f"| {', '.join(f'`{name}`' for name in names)} | {meaning} |"


def _lines() -> Iterator[str]:
    yield INTRODUCTION
    yield (
        "`materials.adherend`, `materials.second_adherend` and `materials.adhesive` may be written "
        "for `materials.substrate`, `materials.second_substrate` and `materials.layer`. Outputs "
        "use the latter, and the first name in each row below."
    )
    for name, sentence in SECTIONS.items():
        section = KEYS[name].section if name else schema.ValidatedConfig
        assert section
        yield f"\n## {name or 'Top level'}\n"
        if sentence:
            yield sentence + "\n"
        yield "| key | meaning |\n| --- | --- |"
        yield from (_row(key, section) for key in LEAVES.values() if parent_of(key.name) == name)


def page() -> str:
    """Return the page's text."""
    return "\n".join(_lines()) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
