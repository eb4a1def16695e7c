"""The names by which a header may mean a key."""

import re
from collections.abc import Iterable
from functools import lru_cache

from failmap.config.definition import keys
from failmap.config.definition.keys import BOTH_NU, KEYS
from failmap.config.values import text

FORCE, STRESS = "joint.failure_force", "joint.failure_stress"
_SECTIONS = ("materials.", "geometry.", "joint.", "loading")
_NOT_COLUMNS = (
    "materials.layer.source",
    "materials.layer.lower_bounds",
    "materials.layer.ranges",
    "materials.layer.tested_thickness",
)
#: The keys that have short names. An everyday word is never added, as that would change how a table is read.
_SHORT = {
    "": "loading",
    "materials.": "modulus_ratio substrate second_substrate layer",
    "materials.substrate.": "name E nu yield_stress",
    "materials.second_substrate.": "name E nu yield_stress",
    "materials.layer.": "name file E nu shear_yield toughness tensile_yield opening_toughness mixed_mode_exponent "
    "bk_exponent basis scatter G_IIc K_IIc G_Ic K_Ic",
    "geometry.": "specimen h_over_W edges thickness half_width width substrate_thickness substrate_thickness_over_h "
    "second_substrate_thickness overlap free_length length span overhang lever c_over_h",
    "joint.": "crack_half_length crack_length shear_stress normal_stress failure_stress force failure_force "
    "temperature_change stress_free_temperature required_reserve allowed_probability",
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
_LOAD, _PEAK = "(load|force)", "(max|maximum|maximal|peak|ultimate|ult)"
_BREAK = "(failure|failing|fail|fracture|break|breaking|rupture)"
_SHEAR = "((single|double|tensile)?(lap|overlap)?shear|bond|joint|lap)"
#: What laboratories call the load at which a test failed, squeezed. A table's best name comes first.
_FAILURE_LOADS = (
    (
        FORCE,
        rf"{_PEAK}(shear|tensile|failure)?{_LOAD}|{_LOAD}(at)?{_PEAK}{_LOAD}?|[fp](max|m|u|ult|peak)|"
        r"(höchst|hoechst|maximal|maximale|max)(zug)?(kraft|last)|(force|charge)maximale|"
        r"(carga|fuerza|força)m[aá]x(ima)?|(carico|forza)massim[oa]|最大(荷重|試験力|力|载荷)",
    ),
    (
        FORCE,
        rf"{_BREAK}{_LOAD}|{_LOAD}(at|to)?{_BREAK}(standard)?|[fp](f|b|fail|break)|bruch(kraft|last)|"
        r"(force|charge)(de|àla)rupture|(carga|fuerza)de(rotura|ruptura)|caricodirottura|破断荷重",
    ),
    (
        STRESS,
        rf"(apparent|{_PEAK})?{_SHEAR}strength|{_PEAK}(lap)?shearstress|shearstressat({_PEAK}|{_BREAK}){_LOAD}?|"
        r"lss|(τ|tau)(max|b|u)|(zug)?scherfestigkeit|résistanceaucisaillement",
    ),
)


def squeezed(name: str) -> str:
    return re.sub(r"[\W_]+", "", name).lower()


def _endings(spellings: Iterable[str]) -> dict[str, str]:
    """Each spelling, by every ending of its dotted name that no other key shares."""
    endings: dict[str, dict[str, str]] = {}
    for spelled in spellings:
        parts = spelled.split(".")
        for i in range(len(parts)):
            endings.setdefault(".".join(parts[i:]), {})[keys.SPELLINGS[spelled]] = spelled
    return {
        name: next(iter(owners.values())) for name, owners in endings.items() if len(owners) == 1
    }


def _short_names() -> dict[str, str]:
    found = _endings(section + word for section, words in _SHORT.items() for word in words.split())
    del found["file"], found["scatter"]  # a table may well have its own
    synonyms = {word: key for key, words in _SYNONYMS.items() for word in words.split()}
    return {squeezed(name): spelled for name, spelled in found.items()} | synonyms


def _can_be_column(spelled: str) -> bool:
    return spelled.startswith(_SECTIONS) and not any(
        keys.within(spelled, each) for each in _NOT_COLUMNS
    )


SHORT_NAMES = _short_names()
_ENDINGS = {
    text.fold(name): each for name, each in _endings(filter(_can_be_column, keys.SPELLINGS)).items()
}


def in_header(name: str) -> str | None:
    """The key that a short or a dotted name spells."""
    return SHORT_NAMES.get(squeezed(name)) or (
        _ENDINGS.get(text.fold(name)) if "." in name else None
    )


def in_option(name: str) -> str | None:
    """The key that the user gives a column. Any ending will do, if only one key has it."""
    return in_header(name) or _ENDINGS.get(text.fold(name))


def nearest(name: str) -> str | None:
    return text.nearest(name, _ENDINGS, 0.75)


@lru_cache(maxsize=4096)
def failure_load(name: str) -> tuple[str, int] | None:
    """The key that a usual name of a failure load stands for, and that name's rank, from 1."""
    name = squeezed(name)
    for rank, (key, pattern) in enumerate(_FAILURE_LOADS, 1):
        if re.fullmatch(pattern, name):
            return key, rank
    return None


def is_at_break(name: str) -> bool:
    """Whether a load or a stress is named as that at the specimen's break, which may come well after its peak."""
    usual = failure_load(name)
    if usual and usual[0] == FORCE:
        return usual[1] > 1
    return bool(re.search(f"at{_BREAK}", squeezed(name)))


def shortest(key: str) -> str:
    """A key as a message should offer it."""
    parts = key.split(".")
    endings = (".".join(parts[i:]) for i in reversed(range(len(parts))))
    return next((each for each in endings if in_option(each) == key), key)


def is_failure_load(key: str | None) -> bool:
    return key in KEYS and KEYS[key].meaning.is_test
