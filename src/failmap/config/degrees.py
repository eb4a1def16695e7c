"""Units that have a degree in them. They are read here, as pint would take a change of -100 °C to be 173 K."""

import re
import unicodedata

FREEZING = 273.15  # K
#: A degree's size in kelvin; and the degrees from absolute zero to the scale's own zero.
_SCALES = {"k": (1.0, 0.0), "c": (1.0, FREEZING), "f": (5 / 9, 459.67), "r": (5 / 9, 0.0)}
_DEGREE = r"(?:delta_?|δ)?(?:°|o(?=[cf])|deg(?:rees?)?[._]?)?(kelvins?|celsius|centigrade|fahrenheit|rankine|[kcfr])"
_PER_DEGREE = re.compile(rf"(.*?)(?:[-*.·⋅]?{_DEGREE}\^?-1|(?:/|per)\(?{_DEGREE}\)?)")
_LENGTH_DEGREE = re.compile(rf"(\w+/)\(?(mm|m|in)[-*.·⋅]?{_DEGREE}\)?")  # µm/(m·K), µin/in-°F
_POWER = re.compile(r"[x×*]?(?:10\^?|1?e)(-\d\d?)(\D.*)")  # as a column is headed 10^-6/K
_STRAINS = dict.fromkeys(("", "1", "m/m", "mm/mm", "cm/cm", "in/in"), 1.0) | {
    "%": 1e-2,
    "mm/m": 1e-3,
}
_STRAINS |= dict.fromkeys(
    ("ppm", "um/m", "uin/in", "uε", "ustrain", "microstrain", "ummm-1", "umm-1"), 1e-6
)


def _plain(unit: str) -> str:
    written = unicodedata.normalize("NFKC", unit.replace("º", "°").replace("˚", "°")).lower()
    return re.sub(r"\s|â", "", written).replace("μ", "u").replace("−", "-").replace("**", "^")


def _scale(unit: str) -> tuple[float, float] | None:
    found = re.fullmatch(_DEGREE, _plain(unit))
    return _SCALES[found[1][0]] if found else None


def size(unit: str) -> float | None:
    """In kelvin, if the unit is a degree."""
    scale = _scale(unit)
    return scale[0] if scale else None


def zero(unit: str) -> float:
    """The degrees from absolute zero to that of the unit's scale."""
    scale = _scale(unit)
    return scale[1] if scale else 0.0


def per_kelvin(unit: str) -> float | None:
    """Its size, if the unit is a strain for each degree."""
    written = _plain(unit)
    if power := _POWER.fullmatch(written):
        rest = per_kelvin(power[2])
        return rest and rest * float(f"1e{power[1]}")
    if joined := _LENGTH_DEGREE.fullmatch(written):
        written = f"{joined[1]}{joined[2]}/{joined[3]}"
    found = _PER_DEGREE.fullmatch(written)
    strain = _STRAINS.get(found[1].strip("()")) if found else None
    return strain / _SCALES[(found[2] or found[3])[0]][0] if found and strain else None


def is_unit(unit: str) -> bool:
    return bool(size(unit) or per_kelvin(unit))
