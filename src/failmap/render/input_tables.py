"""Every input of a joint, with where it comes from. A default that counts is listed as assumed."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from failmap.config import layup, materials, names, ownership, substrates
from failmap.config.entries import GUESSED, SOUGHT, Entries
from failmap.config.joint_cases import JointCase
from failmap.config.keys import KEYS
from failmap.config.resolved import ResolvedConfig
from failmap.config.substrates import plies_in_words
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.material import DEFAULT_NU23, TOUGHNESSES, YIELDS, Material
from failmap.render.blocks import ASSUMED, ColumnType, Table

SECTIONS = ("materials", "geometry", "joint", "loading", "model", "regimes", "fe")
LAYER, FIRST, SECOND = (f"materials.{part}" for part in ("layer", "substrate", "second_substrate"))
COLUMNS = {"Input": ColumnType.NAME, "Value": ColumnType.WORDS, "Source": ColumnType.SOURCE}
#: What it means that a property has no value.
LACKING = {
    "yield_stress": "none: it stays elastic",
    "hardening": "none",
    "nu23": f"{DEFAULT_NU23:g}",
    "interlaminar": "none: it does not delaminate",
}
SWITCHED_OFF = {
    "may_yield": "false: first yield is failure",
    "softening": "0: a rectangular cohesive law",
}


class Input(NamedTuple):
    value: str
    source: str


#: By their dotted keys.
Inputs = dict[str, Input]


def of_joint(case: JointCase, given: Entries) -> Inputs:
    """What is given outranks what a material's name or a default would supply."""
    problem, design, load_case = case.config, case.design, case.load_case
    found = {
        key: Input(_text(key, value), ASSUMED)
        for key, value in problem.values.items()
        if _is_setting(key)
    }
    found |= {
        key: Input(value, ASSUMED)
        for key, value in _defaults(design, load_case)
        if key not in given
    }
    found |= _of_materials(problem, load_case, given)
    for key, entry in given.items():
        if key.startswith(SECTIONS) and key not in problem.unused and entry.origin != GUESSED:
            found[key] = Input(_text(key, entry.value), entry.origin)
    for label, plies in ply_thicknesses(design).items():
        found[label] = Input(plies, "follows from the layup and the thickness")
    for each in design.scattered_inputs(load_case):
        source = (
            found[each.key].source
            if each.key in found
            else "follows from the value that was sought"
        )
        found[each.key] = Input(each.text, source)
        if each.distribution not in each.text.lower():
            distribution_source = source if each.is_distribution_given else ASSUMED
            found[f"{each.key} distribution"] = Input(each.distribution, distribution_source)
    return {key: each for key, each in found.items() if ownership.has(design.specimen_name, key)}


def _is_setting(key: str) -> bool:
    """Whether the problem's record has its default. The others may differ from row to row of a table."""
    return key.startswith(("model", "regimes", "fe", "geometry.edges"))


def _text(key: str, value: Any) -> str:
    if isinstance(value, tuple):
        return layup.shortest(value)
    if isinstance(value, list):
        return f"[{', '.join(_text(key, each) for each in value)}]"
    if isinstance(value, float):
        return " ".join([f"{value:.6g}", *(each.unit for each in KEYS[key].dimensions[:1])])
    return str(value).lower() if isinstance(value, bool) else str(value)


def _defaults(design: JointDesign, load_case: LoadCase) -> Iterator[tuple[str, str]]:
    """Of the geometry and the load."""
    if load_case.force is not None or load_case.loadings:
        yield "joint.required_reserve", f"{load_case.reserve_needed:g}: no margin of safety"
    if not design.specimen:
        yield "geometry.specimen", design.specimen_name
        if not design.dimensions.half_width:
            yield "geometry.half_width", "infinite"
        if not design.dimensions.substrate_thickness:
            yield "geometry.substrate_thickness", "infinite"
        if not load_case.loadings:
            yield "loading", design.loading.value
        return
    for word, length in design.default_lengths.items():
        yield f"geometry.{word}", f"{length:g} mm"
    yield (
        "geometry.second_substrate_thickness",
        f"{design.specimen_dimensions['substrate_thickness']:.6g} mm, as the substrate's",
    )
    yield (
        "geometry.c_over_h",
        f"{design.ratios.c_over_h:g}: the crack runs in the middle of the layer",
    )
    if design.assumes_crack(load_case):
        yield (
            "joint.crack_length",
            f"{design.dimensions.thickness:.6g} mm, as the layer's thickness; outside the overlap",
        )
    if load_case.delta_T is None:
        yield "joint.temperature_change", "none: no stress is locked in"


def _of_materials(problem: ResolvedConfig, load_case: LoadCase, given: Entries) -> Inputs:
    design, found = problem.design, Inputs()
    parts = {FIRST: design.substrate, SECOND: design.second_substrate, LAYER: design.layer}
    if not any(key.startswith(SECOND) for key in given):
        del parts[SECOND]
        found[SECOND] = Input("the same as the substrate", ASSUMED)
    for section, material in parts.items():
        words = _of_layer(design) if section == LAYER else _of_substrate(material)
        if load_case.delta_T is not None:
            words += ["expansion", "transverse_expansion"][: 1 + material.is_ply]
        for word in words:
            if value := _property(f"{section}.{word}", material):
                found[f"{section}.{word}"] = Input(value, _source(section, word, problem, given))
        if between := material.interlaminar:
            for word in [*YIELDS, *TOUGHNESSES, between.exponent_name]:
                key = f"{section}.interlaminar.{word}"
                found[key] = Input(
                    _property(key, between),
                    _source(section, f"interlaminar.{word}", problem, given),
                )
    if materials.is_adhesive(problem.material_name(LAYER)):
        found[f"{LAYER}.basis"] = Input(
            "yield: its yield stresses, and not its ultimate ones", ASSUMED
        )
    return found


def _of_layer(design: JointDesign) -> list[str]:
    """The properties that count."""
    criterion = [design.layer.exponent_name] if len(design.modes) > 1 else []
    return ["E", "nu", *design.active_properties, *criterion, "softening"]


def _of_substrate(material: Material) -> list[str]:
    if material.is_ply:
        unchecked = [] if material.interlaminar else ["interlaminar"]
        return ["E1", "E2", "G12", "nu12", "nu23", "layup", *unchecked]
    words = ["E", "nu", "yield_stress"]
    if material.yield_stress:
        words.append("may_yield")
    if material.may_yield:
        words += ["ultimate_stress", "elongation"] if material.ultimate_stress else ["hardening"]
    return words


def _property(key: str, material: Material) -> str:
    """Empty if it is not known, and nothing is assumed in its place."""
    word = key.rpartition(".")[2]
    value = vars(material)[word]
    if value is None:
        return LACKING.get(word, "")
    return SWITCHED_OFF[word] if word in SWITCHED_OFF and not value else _text(key, value)


def _has_own_material(given: Entries) -> bool:
    """Say whether the second substrate has a name or a modulus of its own, and so inherits nothing."""
    entries = (given.get(f"{SECOND}.{word}") for word in ("name", "E", "E1"))
    return any(entry and entry.origin != SOUGHT for entry in entries)


def _source(section: str, word: str, problem: ResolvedConfig, given: Entries) -> str:
    """Of a property that is not given."""
    if section == SECOND and not _has_own_material(given):
        entry = given.get(f"{FIRST}.{word}")
        source = entry.origin if entry else _source(FIRST, word, problem, given)
        return ASSUMED if source == ASSUMED else f"as the substrate's: {source}"
    if word.startswith("interlaminar."):
        return ASSUMED
    has_shear_modulus, has_modulus = (
        f"{section}.{each}" in given for each in ("shear_modulus", "E")
    )
    if has_shear_modulus and word == ("nu" if has_modulus else "E"):
        return "follows from the shear_modulus"
    name = problem.material_name(section)
    is_published = word == "nu" or vars(Material())[word] is None
    if name and is_published and vars(materials.MATERIALS[name])[word] is not None:
        return f"{name}: {materials.MATERIALS[name].source}"
    if word == "E" and section != SECOND and "materials.modulus_ratio" in given:
        return "follows from the modulus_ratio"
    return ASSUMED


def _order(key: str) -> tuple[int, int]:
    own = key.partition(" ")[0]
    return SECTIONS.index(own.partition(".")[0]), list(KEYS).index(own)


def _label(key: str) -> str:
    return key.removeprefix("materials.").removesuffix(".name")


def tables(joints: Sequence[tuple[str, Inputs]]) -> list[Table]:
    """The inputs with their sources; and then, of several named joints, the values in which they differ."""
    rows, differing = [], []
    for key in sorted({key: None for _, inputs in joints for key in inputs}, key=_order):
        found = [inputs.get(key) for _, inputs in joints]
        is_common = len(set(found)) == 1
        if not is_common:
            differing.append(key)
        for source, value in {each.source: each.value for each in found if each}.items():
            rows.append(
                [_label(key), value if is_common else "differs; see the next table", source]
            )
    own = [[name, _differences(inputs, differing)] for name, inputs in joints]
    by_joint = (
        [Table({"Joint": ColumnType.NAME, "Its own inputs": ColumnType.WORDS}, own)]
        if differing
        else []
    )
    return [Table(COLUMNS, rows), *by_joint]


def _differences(inputs: Inputs, keys: Sequence[str]) -> str:
    own = {key: inputs[key] for key in keys if key in inputs}
    return "; ".join(
        f"{names.short_key(key).removesuffix('.name')} = {value}{f' ({ASSUMED})' if source == ASSUMED else ''}"
        for key, (value, source) in own.items()
    )


def ply_thicknesses(design: JointDesign) -> dict[str, str]:
    """The plies of each laminate, as in "8 plies of 0.25 mm", by the label that they have in a table of inputs."""
    keys = {
        "substrate": "materials.substrate.layup",
        "second substrate": "materials.second_substrate.layup",
    }
    return {
        f"{keys[stack.adherend]} ply thickness": plies_in_words(stack.ply_count, stack.thickness)
        for stack in substrates.stacks(design)
    }
