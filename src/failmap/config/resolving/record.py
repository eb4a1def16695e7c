"""The record of a joint's inputs: the value of each key that counts, and where it came from.

This is the one place that says which defaults count. The design's part of the record is made once,
when its config is resolved, and the resolved config takes its defaults from it. A report adds the
part of the load case, which may differ for each row of a table.
"""

from collections.abc import Collection, Iterator
from enum import Enum, auto
from typing import Any, NamedTuple

from failmap.config import materials
from failmap.config.building.joint_checks import expansion_words
from failmap.config.definition import schema
from failmap.config.definition.keys import KEYS, LAYER, SECOND_SUBSTRATE, SUBSTRATE, word_of
from failmap.config.origin import GUESSED, Origin, OriginKind
from failmap.config.requests.entries import Entries, without
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.material import TOUGHNESSES, YIELDS, Material

#: The beginnings of the keys that are a joint's inputs, in the order in which a report lists them.
SECTIONS = ("materials", "geometry", "joint", "loading", "model", "regimes", "fe")


class Provenance(Enum):
    """How a key came by its value."""

    GIVEN = auto()
    DEFAULT = auto()
    PUBLISHED = auto()  # for a named material
    FROM_SHEAR_MODULUS = auto()
    FROM_MODULUS_RATIO = auto()


class RecordedInput(NamedTuple):
    """One key's value and its source."""

    #: Text as a config would give it, or a value in internal units. None can count too: a substrate
    #: with no yield stress stays elastic.
    value: Any
    provenance: Provenance = Provenance.DEFAULT
    #: Where a value was given.
    origin: Origin | None = None
    #: The name of the material for which a value is published.
    material_name: str = ""
    #: The first substrate's key, if the second inherits the value. The source is then that key's.
    inherited_from: str = ""


#: By their dotted keys.
InputRecord = dict[str, RecordedInput]


def of_design(config: schema.ValidatedConfig, design: JointDesign, entries: Entries) -> InputRecord:
    """Record the materials' properties and the dimensions that count, but that are not given."""
    record = {key: RecordedInput(value) for key, value in _geometry_defaults(design)}
    parts = {SUBSTRATE: design.substrate, LAYER: design.layer}
    if any(key.startswith(SECOND_SUBSTRATE) for key in entries):
        parts[SECOND_SUBSTRATE] = design.second_substrate
    else:
        record[SECOND_SUBSTRATE] = RecordedInput(None)

    for section, material in parts.items():
        words = _layer_words(design) if section == LAYER else _substrate_words(material)
        values = {word: getattr(material, word) for word in words + expansion_words(material)}
        if interlaminar := material.interlaminar:
            for word in [*YIELDS, *TOUGHNESSES, interlaminar.exponent_name]:
                values[f"interlaminar.{word}"] = getattr(interlaminar, word)
        for word, value in values.items():
            record[f"{section}.{word}"] = _with_source(value, section, word, config, entries)
    if materials.is_adhesive(config.materials.layer.name):
        record[f"{LAYER}.basis"] = RecordedInput("yield")

    given_keys = _given(entries).keys()
    return {key: recorded for key, recorded in record.items() if key not in given_keys}


def of_case(
    design_record: InputRecord,
    design: JointDesign,
    load_case: LoadCase,
    entries: Entries,
    unused: Collection[str],
) -> InputRecord:
    """Complete a design's record with a load case's defaults, and with all that is given and used.

    `entries` are those of the config, with the cells of any row of a table laid over them.
    """
    record = {key: RecordedInput(value) for key, value in _load_case_defaults(design, load_case)}
    for key, recorded in design_record.items():
        if load_case.delta_T is None and word_of(key).endswith("expansion"):
            continue
        if recorded.origin:  # a report names a table's column in full
            recorded = recorded._replace(origin=entries[recorded.inherited_from].origin)
        record[key] = recorded
    return record | without(_given(entries), unused)


def _given(entries: Entries) -> InputRecord:
    """Record the inputs that are given. The value at which a fit starts is not one."""
    return {
        key: RecordedInput(entry.value, Provenance.GIVEN, entry.origin)
        for key, entry in entries.items()
        if key.startswith(SECTIONS) and entry.origin != GUESSED
    }


def _geometry_defaults(design: JointDesign) -> Iterator[tuple[str, Any]]:
    if not design.specimen:
        yield "geometry.specimen", design.specimen_name
        if not design.dimensions.half_width:
            yield "geometry.half_width", None
        if not design.dimensions.substrate_thickness:
            yield "geometry.substrate_thickness", None
        return
    for word, length in design.default_lengths.items():
        yield f"geometry.{word}", f"{length:g} mm"
    yield "geometry.second_substrate_thickness", design.dimensions.substrate_thickness
    yield "geometry.c_over_h", design.ratios.c_over_h


def _load_case_defaults(design: JointDesign, load_case: LoadCase) -> Iterator[tuple[str, Any]]:
    if load_case.force is not None or load_case.loadings:
        yield "joint.required_reserve", load_case.reserve_needed
    if not (design.specimen or load_case.loadings):
        yield "loading", design.loading.value
    if design.assumes_crack(load_case):
        yield "joint.crack_length", design.crack_size(load_case)
    if design.specimen and not design.section:
        yield "geometry.section", " or ".join(design.sections(load_case))
    if design.specimen and load_case.delta_T is None:
        yield "joint.temperature_change", None


def _layer_words(design: JointDesign) -> list[str]:
    """List the layer's properties that count, other than its expansion."""
    words = ["E", "nu", *design.active_properties, "softening"]
    if len(design.modes) > 1:
        words.append(design.layer.exponent_name)
    return words


def _substrate_words(material: Material) -> list[str]:
    """List a substrate's properties that count, other than its expansion and interlaminar ones."""
    if material.is_ply:
        words = ["E1", "E2", "G12", "nu12", "nu23", "layup"]
        if not material.interlaminar:
            words.append("interlaminar")
        return words
    words = ["E", "nu", "yield_stress"]
    if material.yield_stress:
        words.append("may_yield")
    if material.may_yield and material.ultimate_stress:
        words += ["ultimate_stress", "elongation"]
    elif material.may_yield:
        words.append("hardening")
    return words


def _with_source(
    value: Any, section: str, word: str, config: schema.ValidatedConfig, entries: Entries
) -> RecordedInput:
    """Record a material's property that its own section does not give."""
    if section == SECOND_SUBSTRATE and not _has_own_material(entries):
        first_key = f"{SUBSTRATE}.{word}"
        if first_key in entries:
            recorded = RecordedInput(value, Provenance.GIVEN, entries[first_key].origin)
        else:
            recorded = _with_source(value, SUBSTRATE, word, config, entries)
        return recorded._replace(inherited_from=first_key)

    if f"{section}.shear_modulus" in entries:
        derived_word = "nu" if f"{section}.E" in entries else "E"
        if word == derived_word:
            return RecordedInput(value, Provenance.FROM_SHEAR_MODULUS)
    name = KEYS[section].value_in(config).name
    if name and (word == "nu" or materials.is_published(name, word)):
        return RecordedInput(value, Provenance.PUBLISHED, material_name=name)
    if word == "E" and section != SECOND_SUBSTRATE and "materials.modulus_ratio" in entries:
        return RecordedInput(value, Provenance.FROM_MODULUS_RATIO)
    return RecordedInput(value)


def _has_own_material(entries: Entries) -> bool:
    """Say whether the second substrate is given a name or a modulus, other than one that varies."""
    for word in ("name", "E", "E1"):
        entry = entries.get(f"{SECOND_SUBSTRATE}.{word}")
        if entry and entry.origin.kind is not OriginKind.VARIED:
            return True
    return False
