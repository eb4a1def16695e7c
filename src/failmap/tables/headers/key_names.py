"""The names by which a header or an option may mean a config key."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from failmap.config.definition import keys
from failmap.config.definition.keys import BOTH_NU
from failmap.config.values import text

FAILURE_FORCE = "joint.failure_force"
FAILURE_STRESS = "joint.failure_stress"
_SECTIONS = ("materials.", "geometry.", "joint.", "loading")
_NOT_COLUMNS = (
    "materials.layer.source",
    "materials.layer.lower_bounds",
    "materials.layer.ranges",
    "materials.layer.tested_thickness",
    "materials.layer.fitted_section",
)
#: The keys that a header may name without a dot, by section. An everyday word must never be added,
#: as that would change how existing tables are read.
_SHORT_NAMED_KEYS = {
    "": "loading",
    "materials.": "modulus_ratio substrate second_substrate layer",
    "materials.substrate.": "name E nu yield_stress",
    "materials.second_substrate.": "name E nu yield_stress",
    "materials.layer.": "name file E nu shear_yield toughness tensile_yield opening_toughness "
    "mixed_mode_exponent bk_exponent basis scatter G_IIc K_IIc G_Ic K_Ic",
    "geometry.": "specimen h_over_W edges thickness half_width width substrate_thickness "
    "substrate_thickness_over_h second_substrate_thickness overlap free_length length span "
    "overhang lever c_over_h",
    "joint.": "crack_half_length crack_length shear_stress normal_stress failure_stress force "
    "failure_force temperature_change stress_free_temperature required_reserve "
    "allowed_probability",
}
_SYNONYMS = {
    "geometry.thickness": "layerthickness bondlinethickness adhesivethickness",
    "geometry.substrate_thickness": "adherendthickness platethickness",
    "geometry.overlap": "bondlength overlaplength",
    "materials.substrate.yield_stress": "yieldstress",
    "materials.substrate.may_yield": "mayyield",
    "joint.crack_half_length": "halfcracklength",
    BOTH_NU: "nu materialsnu",
}
_LOAD = "(load|force)"
_PEAK = "(max|maximum|maximal|peak|ultimate|ult)"
_BREAK = "(failure|failing|fail|fracture|break|breaking|rupture)"
_SHEAR = "((single|double|tensile)?(lap|overlap)?shear|bond|joint|lap)"
#: What laboratories call the load at which a test failed, squeezed, from the best name down:
#: a peak force, a force at break, and a lap's strength.
_FAILURE_LOADS = (
    (
        FAILURE_FORCE,
        rf"{_PEAK}(shear|tensile|failure)?{_LOAD}|{_LOAD}(at)?{_PEAK}{_LOAD}?|"
        r"[fp](max|m|u|ult|peak)|"
        r"(höchst|hoechst|maximal|maximale|max)(zug)?(kraft|last)|(force|charge)maximale|"
        r"(carga|fuerza|força)m[aá]x(ima)?|(carico|forza)massim[oa]|最大(荷重|試験力|力|载荷)",
    ),
    (
        FAILURE_FORCE,
        rf"{_BREAK}{_LOAD}|{_LOAD}(at|to)?{_BREAK}(standard)?|[fp](f|b|fail|break)|"
        r"bruch(kraft|last)|"
        r"(force|charge)(de|àla)rupture|(carga|fuerza)de(rotura|ruptura)|caricodirottura|破断荷重",
    ),
    (
        FAILURE_STRESS,
        rf"(apparent|{_PEAK})?{_SHEAR}strength|{_PEAK}(lap)?shearstress|"
        rf"shearstressat({_PEAK}|{_BREAK}){_LOAD}?|"
        r"lss|(τ|tau)(max|b|u)|(zug)?scherfestigkeit|résistanceaucisaillement",
    ),
)
_PEAK_FORCE_RANK = 1


class KeyName(NamedTuple):
    """The key that a name stands for, and the `Column.rank` that the name gives its column."""

    spelling: str
    rank: int = 0


@lru_cache(maxsize=4096)
def squeezed(name: str) -> str:
    """Return a name in lower case, with only its letters and digits."""
    return re.sub(r"[\W_]+", "", name).lower()


def _endings(dotted_name: str) -> list[str]:
    """Return "c", "b.c" and "a.b.c" for the name "a.b.c"."""
    parts = dotted_name.split(".")
    return [".".join(parts[start:]) for start in reversed(range(len(parts)))]


def _by_unique_ending(spellings: Iterable[str]) -> dict[str, str]:
    """Return each spelling of a key under every ending of it that no other key shares."""
    owners: dict[str, dict[str, str]] = defaultdict(dict)
    for spelling in spellings:
        for ending in reversed(_endings(spelling)):
            owners[ending][keys.SPELLINGS[spelling]] = spelling
    unique = {}
    for ending, spelling_by_key in owners.items():
        if len(spelling_by_key) == 1:
            (unique[ending],) = spelling_by_key.values()
    return unique


def _short_names() -> dict[str, str]:
    spellings = []
    for section, names in _SHORT_NAMED_KEYS.items():
        spellings += [section + name for name in names.split()]
    by_ending = _by_unique_ending(spellings)
    del by_ending["file"], by_ending["scatter"]  # a table may well have such columns of its own
    short_names = {squeezed(ending): spelling for ending, spelling in by_ending.items()}
    for key, synonyms in _SYNONYMS.items():
        short_names |= dict.fromkeys(synonyms.split(), key)
    return short_names


def _can_be_column(spelling: str) -> bool:
    is_excluded = any(keys.within(spelling, section) for section in _NOT_COLUMNS)
    return spelling.startswith(_SECTIONS) and not is_excluded


#: The spelling of a key for each short name, squeezed.
SHORT_NAMES = _short_names()
_ENDINGS = {
    text.fold(ending): spelling
    for ending, spelling in _by_unique_ending(filter(_can_be_column, keys.SPELLINGS)).items()
}


@lru_cache(maxsize=4096)
def in_header(name: str) -> str | None:
    """Return the spelling of the key that a header names, by a short or a dotted name."""
    if "." not in name and squeezed(name) not in SHORT_NAMES:
        return None
    return in_option(name)


def in_option(name: str) -> str | None:
    """Return the spelling of the key that an option names. Any unique ending of a key will do."""
    ending = text.fold(keys.without_field_words(name))
    return SHORT_NAMES.get(squeezed(name)) or _ENDINGS.get(ending)


def key_in_option(name: str) -> str | None:
    """Return the canonical key that an option names."""
    spelling = in_option(name)
    return spelling and keys.SPELLINGS[spelling]


def nearest(name: str) -> str | None:
    """Return the name of the key that a misspelt option probably means."""
    return text.nearest(name, _ENDINGS, 0.75)


def shortest(key: str) -> str:
    """Return the shortest name by which an option can give a key."""
    return next((ending for ending in _endings(key) if in_option(ending) == key), key)


@lru_cache(maxsize=4096)
def failure_load(name: str) -> KeyName | None:
    """Return the key for a laboratory's name of a failure load, with a rank from 1."""
    for rank, (key, pattern) in enumerate(_FAILURE_LOADS, _PEAK_FORCE_RANK):
        if re.fullmatch(pattern, squeezed(name)):
            return KeyName(key, rank)
    return None


def is_at_break(name: str) -> bool:
    """Return whether a name is that of the load at break, which may come well after the peak."""
    load = failure_load(name)
    if load and load.spelling == FAILURE_FORCE:
        return load.rank > _PEAK_FORCE_RANK
    return bool(re.search(f"at{_BREAK}", squeezed(name)))
