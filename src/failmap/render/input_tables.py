"""A report's tables of inputs: the config's record of each input and its source, put into words."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from failmap.config.building import substrates
from failmap.config.definition import ownership
from failmap.config.definition.keys import KEYS, word_of
from failmap.config.materials import MATERIALS
from failmap.config.requests import file_names
from failmap.config.requests.entries import Entries
from failmap.config.resolving import record
from failmap.config.resolving.joint_cases import JointCase
from failmap.config.resolving.record import Provenance, RecordedInput
from failmap.config.values import layup
from failmap.joint.material import DEFAULT_NU23
from failmap.render.blocks import ASSUMED, ColumnType, Table

COLUMNS = {"Input": ColumnType.NAME, "Value": ColumnType.WORDS, "Source": ColumnType.SOURCE}

# These three tables are by the last word of a key that is not given.
#: What it means that it has no value. Any other key with no value is not listed.
_MEANING_OF_NONE = {
    "yield_stress": "none: assumed to stay elastic",
    "hardening": "none",
    "nu23": f"{DEFAULT_NU23:g}",
    "interlaminar": "none: delamination is not checked",
    "second_substrate": "the same as the first adherend",
    "half_width": "infinite",
    "substrate_thickness": "infinite",
    "temperature_change": "none: no thermal stress",
}
#: What it means that it is false or 0.
_MEANING_OF_ZERO = {
    "may_yield": "false: first yield is failure",
    "softening": "0: a rectangular cohesive law",
}
#: What follows its value.
_EXPLANATIONS = {
    "basis": ": the yield stresses are used, not the ultimate strengths",
    "second_substrate_thickness": ", as the first adherend",
    "section": ": the default for a joint with free edges",
    "c_over_h": ": the crack is at mid-thickness of the bondline",
    "crack_length": ", equal to the bondline thickness; outside the overlap",
    "required_reserve": ": no factor of safety",
}


class Input(NamedTuple):
    """One row of a table of inputs, in words."""

    value: str
    source: str


#: By their dotted keys. A row that adds to a key's own has more words after the key.
Inputs = dict[str, Input]


def of_joint(case: JointCase, entries: Entries) -> Inputs:
    """Return every input of a joint. `entries` are its config's, with those of any table's row."""
    design = case.design
    config = case.config
    inputs = record.of_case(config.record, design, case.load_case, entries, config.unused)
    rows = {}
    for key, recorded in inputs.items():
        is_given = recorded.provenance is Provenance.GIVEN and not recorded.inherited_from
        if is_given:
            rows[key] = Input(_value_text(key, recorded.value), _source_text(recorded))
        elif explained := _explained_value(key, recorded.value):
            rows[key] = Input(explained, _source_text(recorded))

    for stack in substrates.stacks(design):
        rows[f"{stack.section}.layup ply thickness"] = Input(
            substrates.plies_in_words(stack.ply_count, stack.thickness),
            "follows from the layup and the thickness",
        )

    for scatter in design.scattered_inputs(case.load_case):
        source = "follows from the value that was sought"
        if scatter.key in rows:
            source = rows[scatter.key].source
        rows[scatter.key] = Input(scatter.text, source)
        if scatter.distribution not in scatter.text.lower():
            if not scatter.is_distribution_given:
                source = ASSUMED
            rows[f"{scatter.key} distribution"] = Input(scatter.distribution, source)
    return {key: row for key, row in rows.items() if ownership.has(design.specimen_name, key)}


def _value_text(key: str, value: Any) -> str:
    if isinstance(value, tuple):
        return layup.shortest(value)
    if isinstance(value, list):
        return f"[{', '.join(_value_text(key, item) for item in value)}]"
    if isinstance(value, float):
        return f"{value:.6g} {KEYS[key].unit}".rstrip()
    if isinstance(value, bool):
        return str(value).lower()
    return str(value)


def _explained_value(key: str, value: Any) -> str:
    """Put a value that is not given into words, which are empty if nothing is assumed for it."""
    word = word_of(key)
    if value is None:
        return _MEANING_OF_NONE.get(word, "")
    if not value and word in _MEANING_OF_ZERO:
        return _MEANING_OF_ZERO[word]
    return _value_text(key, value) + _EXPLANATIONS.get(word, "")


def _source_text(recorded: RecordedInput) -> str:
    match recorded.provenance:
        case Provenance.DEFAULT:
            return ASSUMED
        case Provenance.GIVEN:
            source = str(recorded.origin)
        case Provenance.PUBLISHED:
            source = f"{recorded.material_name}: {MATERIALS[recorded.material_name].source}"
        case Provenance.FROM_SHEAR_MODULUS:
            source = "follows from the shear_modulus"
        case Provenance.FROM_MODULUS_RATIO:
            source = "follows from the modulus_ratio"
    return f"as the first adherend: {source}" if recorded.inherited_from else source


def tables(joints: Sequence[tuple[str, Inputs]]) -> list[Table]:
    """Return the table of inputs with their sources, for one or more named joints.

    If the joints differ, a second table has the values in which they do.
    """
    all_keys = dict.fromkeys(key for _, inputs in joints for key in inputs)
    rows = []
    differing_keys = []
    for key in sorted(all_keys, key=_position):
        label = key.removeprefix("materials.").removesuffix(".name")
        variants = dict.fromkeys(inputs.get(key) for _, inputs in joints)
        values_by_source = {row.source: row.value for row in variants if row}
        if len(variants) > 1:
            differing_keys.append(key)
            values_by_source = dict.fromkeys(values_by_source, "differs; see the next table")
        rows += [[label, value, source] for source, value in values_by_source.items()]

    if not differing_keys:
        return [Table(COLUMNS, rows)]
    columns = {"Joint": ColumnType.NAME, "Its own inputs": ColumnType.WORDS}
    differences = [[name, _as_sentence(inputs, differing_keys)] for name, inputs in joints]
    return [Table(COLUMNS, rows), Table(columns, differences)]


def _position(row_key: str) -> tuple[int, int]:
    """Order rows by their sections, and then as the schema declares their keys."""
    key, _, _ = row_key.partition(" ")
    section, _, _ = key.partition(".")
    return record.SECTIONS.index(section), list(KEYS).index(key)


def _as_sentence(inputs: Inputs, keys: Sequence[str]) -> str:
    """Write those of the keys that a joint has, as in "overlap = 25 mm; width = 20 mm"."""
    clauses = []
    for key in keys:
        if key not in inputs:
            continue
        clause = f"{file_names.short_key(key).removesuffix('.name')} = {inputs[key].value}"
        if inputs[key].source == ASSUMED:
            clause += f" ({ASSUMED})"
        clauses.append(clause)
    return "; ".join(clauses)
