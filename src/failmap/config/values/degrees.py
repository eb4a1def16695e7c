"""Units that have a degree in them.

They are read here and not by pint, which would take a change of -100 °C to be 173 K.
"""

import re
import unicodedata
from typing import NamedTuple

FREEZING = 273.15  # K


class TemperatureScale(NamedTuple):
    """A scale of temperature, on which T in kelvin is (reading + zero) * size."""

    #: One degree, in kelvin.
    size: float
    #: The degrees from absolute zero to the zero of the scale.
    zero: float


#: By the first letters of their names.
_SCALES = {
    "k": TemperatureScale(1.0, 0.0),
    "c": TemperatureScale(1.0, FREEZING),
    "f": TemperatureScale(5 / 9, 459.67),
    "r": TemperatureScale(5 / 9, 0.0),
}
#: Its one group is the name of the scale.
_DEGREE = (
    r"(?:delta_?|δ)?(?:°|o(?=[cf])|deg(?:rees?)?[._]?)?"
    r"(kelvins?|celsius|centigrade|fahrenheit|rankine|[kcfr])"
)
_PER_DEGREE = re.compile(rf"(.*?)(?:[-*.·⋅]?{_DEGREE}\^?-1|(?:/|per)\(?{_DEGREE}\)?)")
_PER_LENGTH_DEGREE = re.compile(rf"(\w+/)\(?(mm|m|in)[-*.·⋅]?{_DEGREE}\)?")  # µm/(m·K), µin/in-°F
_POWER_OF_TEN = re.compile(r"[x×*]?(?:10\^?|1?e)(-\d\d?)(\D.*)")  # as a column is headed 10^-6/K
_STRAIN_UNITS = {
    **dict.fromkeys(("", "1", "m/m", "mm/mm", "cm/cm", "in/in"), 1.0),
    "%": 1e-2,
    "mm/m": 1e-3,
    **dict.fromkeys(
        ("ppm", "um/m", "uin/in", "uε", "ustrain", "microstrain", "ummm-1", "umm-1"), 1e-6
    ),
}


def _plain(unit: str) -> str:
    """Return a unit in lower case, without spaces, and with one way to write each symbol."""
    written = unicodedata.normalize("NFKC", unit.replace("º", "°").replace("˚", "°")).lower()
    written = re.sub(r"\s|â", "", written)  # â comes before ° where UTF-8 was misread
    return written.replace("μ", "u").replace("−", "-").replace("**", "^")


def _scale(unit: str) -> TemperatureScale | None:
    match = re.fullmatch(_DEGREE, _plain(unit))
    return match and _SCALES[match[1][0]]


def size(unit: str) -> float | None:
    """Return the size of a degree in kelvin, or None if the unit is not a degree."""
    scale = _scale(unit)
    if scale:
        return scale.size
    return None


def zero(unit: str) -> float:
    """Return the degrees from absolute zero to the zero of a unit's scale; 0 for other units."""
    scale = _scale(unit)
    if scale:
        return scale.zero
    return 0.0


def per_kelvin(unit: str) -> float | None:
    """Return the size in 1/K of a unit of thermal expansion, or None if it is not one."""
    written = _plain(unit)
    if power := _POWER_OF_TEN.fullmatch(written):
        unscaled = per_kelvin(power[2])
        return unscaled and unscaled * float(f"1e{power[1]}")
    if product := _PER_LENGTH_DEGREE.fullmatch(written):
        written = f"{product[1]}{product[2]}/{product[3]}"
    match = _PER_DEGREE.fullmatch(written)
    if not match:
        return None
    strain = _STRAIN_UNITS.get(match[1].strip("()"))
    scale_name = match[2] or match[3]
    return strain and strain / _SCALES[scale_name[0]].size


def is_unit(unit: str) -> bool:
    """Say whether a unit is a degree, or a strain for each degree."""
    return bool(size(unit) or per_kelvin(unit))
