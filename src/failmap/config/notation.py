"""The number in front of a unit, as it is printed: with a power of ten, or as a fraction of an inch."""

import math
import re
import unicodedata

from failmap.config import text

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_LOWERED = str.maketrans(_RAISED, "0123456789-+")
_TIMES = r"[xX×*·⋅∙]"
#: As in "x 10^6", "×10⁻³" or "10**(6)".
POWER = (
    rf"(?:{_TIMES}\s*)?10\s*((?:\^|\*\*)\s*(?:[-+]?\d+|[({{][-+]?\d+[)}}])|[{_RAISED}]+)(?![.,]?\d)"
)
_TIMES_POWER = re.compile(rf"(?<=[\d.)])(?:\s+|(?={_TIMES})){POWER}")
_VULGAR = re.compile(r"^([-+]?\d*[\s-]*)([¼-¾⅐-⅞])")
_FRACTION = re.compile(
    r"([-+]?)(?:(\d+)(?:\s*-\s*|\s+))?(\d+)\s*/\s*(\d+)(?![.\d]|[eE][-+]?\d)\s*(.*)"
)
#: A comma marks thousands beyond doubt only if there are two, or before psi, as no stress here is a few psi.
_THOUSANDS = re.compile(
    r"^[1-9]\d{0,2}(?:(?:,\d{3}){2,}(?![\d,])|,\d{3}(?=\s*psi\b))", re.IGNORECASE
)
_RULER = {2, 4, 8, 16, 32, 64, 128, 10, 100, 1000}

_NUMBER = r"\d*\.?\d+(?:[eE][-+]?\d+|/\d+)?"
_UNIT = r"(?:[^\d+-][^+-]*?)?"
_NOT_SD = "Write the value to assess. For scatter, write a mean ± one standard deviation"
#: What else a datasheet prints in place of one value, and what to say of it.
_NOT_ONE_VALUE = {
    rf"{_NUMBER}\s*{_UNIT}\(?(?:\+\s*{_NUMBER}{_UNIT}(?<![A-Za-z])-|-\s*{_NUMBER}{_UNIT}\+)\s*{_NUMBER}.*": (
        f"a tolerance, and not a standard deviation. {_NOT_SD}"
    ),
    rf"{_NUMBER}\s*{_UNIT}\+\s*{_NUMBER}.*": f"a tolerance or a sum. {_NOT_SD}",
    rf"(?:from |between )?{_NUMBER}\s*(?:[^\d+-]+\d?\s+|[^\d+-]*?)(?:-|—|~|…|\.\.+|÷|to|and|bis)\s*{_NUMBER}.*": (
        f"a range, and not one value. {_NOT_SD}; to try both ends, sweep them"
    ),
    r"(?:[<>≤≥⩽⩾]|min|max|up to|at least).*\d.*|\d.*\b(?:min|max)(?:imum)?\b\W*": (
        "a limit, and not one value. To assess the joint at that limit, write its number and unit alone"
    ),
    r"(?:[~≈]|ca\b|approx|about|typ).*\d.*|\d.*\b(?:typ|typical|approx|nominal)\b\W*": (
        "more than a value. Write its number and unit alone"
    ),
    rf"{_NUMBER}\s*{_TIMES}\s*10-?[1-9]\b.*": "a product. Write a power of ten as in 10.5 x 10^6, or 10.5e6",
    rf"{_NUMBER}\s*(?:\D*(?:/|\bor\b|;)|{_TIMES})\s*{_NUMBER}.*": "two values. Write one, as no arithmetic is done",
}


def exponent(power: str) -> int:
    """Of the group that `POWER` finds."""
    return int(power.translate(_LOWERED).strip("^*(){} "))


def plain(value: str) -> str:
    """A value with its powers of ten as in 1e6, its fractions as in 1 1/2, and its inch marks straight."""
    written = text.plain(re.sub(r"″|''|^([^“]*[\d¼-¾⅐-⅞])\s*”", r'\1"', value))
    written = _VULGAR.sub(
        lambda found: f"{found[1]} {unicodedata.normalize('NFKC', found[2])}".strip(), written
    )
    written = re.sub(rf"^(?={POWER})", "1 ", written.replace("⁄", "/"))
    written = _THOUSANDS.sub(lambda found: found[0].replace(",", ""), written)
    return _TIMES_POWER.sub(lambda found: f"e{exponent(found[1])}", written)


def fraction(written: str) -> tuple[float, str] | None:
    """A proper fraction or a mixed number, and its unit. None if it might be two values, as 12/14 mm might."""
    found = _FRACTION.fullmatch(written)
    if not found:
        return None
    sign, whole, top, bottom, unit = (
        found[1],
        int(found[2] or 0),
        int(found[3]),
        int(found[4]),
        found[5],
    )
    is_reduced = math.gcd(top, bottom) == 1
    if re.match(r'"|in|f(?:oo|ee)?t', unit, re.IGNORECASE):
        is_usual = bottom in _RULER or (is_reduced and bottom < 10)
    else:
        is_usual = bottom in _RULER and top <= 0.75 * bottom and (is_reduced or bottom % 10 == 0)
    if not (0 < top < bottom and (top == 1 or is_usual)):
        return None
    return (-1 if sign == "-" else 1) * (whole + top / bottom), unit


def instead_of_one_value(written: str) -> str | None:
    """What a text is, if it is a tolerance, a range or the like; and what to write."""
    if len(written) > 80:
        return None
    return next(
        (
            words
            for form, words in _NOT_ONE_VALUE.items()
            if re.fullmatch(form, written, re.IGNORECASE)
        ),
        None,
    )
