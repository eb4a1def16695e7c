"""The number in front of a unit, as datasheets print it: with a power of ten, or as a fraction."""

import math
import re
import unicodedata

from failmap.config.values import text

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_FROM_SUPERSCRIPT = str.maketrans(_SUPERSCRIPTS, "0123456789-+")
_TIMES = r"[xX×*·⋅∙]"
#: A power of ten, as in "x 10^6", "×10⁻³" or "10**(6)". Its one group is the exponent.
POWER = (
    rf"(?:{_TIMES}\s*)?10\s*"
    rf"((?:\^|\*\*)\s*(?:[-+]?\d+|[({{][-+]?\d+[)}}])|[{_SUPERSCRIPTS}]+)(?![.,]?\d)"
)
_TIMES_POWER = re.compile(rf"(?<=[\d.)])(?:\s+|(?={_TIMES})){POWER}")
_INCH_MARK = re.compile(r"″|''|^([^“]*[\d¼-¾⅐-⅞])\s*”")
_VULGAR_FRACTION = re.compile(r"^([-+]?\d*[\s-]*)([¼-¾⅐-⅞])")
_FRACTION = re.compile(
    r"(?P<sign>[-+]?)(?:(?P<whole>\d+)(?:\s*-\s*|\s+))?(?P<top>\d+)\s*/\s*(?P<bottom>\d+)"
    r"(?![.\d]|[eE][-+]?\d)\s*(?P<unit>.*)"
)
#: A comma marks thousands beyond doubt only if there are two, or before psi, as no stress here is
#: a few psi.
_THOUSANDS = re.compile(
    r"^[1-9]\d{0,2}(?:(?:,\d{3}){2,}(?![\d,])|,\d{3}(?=\s*psi\b))", re.IGNORECASE
)
_RULER_DIVISIONS = {2, 4, 8, 16, 32, 64, 128, 10, 100, 1000}

# What a datasheet prints in place of one value.
_NUMBER = r"\d*\.?\d+(?:[eE][-+]?\d+|/\d+)?"
_UNIT = r"(?:[^\d+-][^+-]*?)?"
_TOLERANCE = (
    rf"{_NUMBER}\s*{_UNIT}\(?"
    rf"(?:\+\s*{_NUMBER}{_UNIT}(?<![A-Za-z])-|-\s*{_NUMBER}{_UNIT}\+)\s*{_NUMBER}.*"
)
_SUM = rf"{_NUMBER}\s*{_UNIT}\+\s*{_NUMBER}.*"
_RANGE = (
    rf"(?:from |between )?{_NUMBER}\s*(?:[^\d+-]+\d?\s+|[^\d+-]*?)"
    rf"(?:-|—|~|…|\.\.+|÷|to|and|bis)\s*{_NUMBER}.*"
)
_LIMIT = r"(?:[<>≤≥⩽⩾]|min|max|up to|at least).*\d.*|\d.*\b(?:min|max)(?:imum)?\b\W*"
_APPROXIMATE = r"(?:[~≈]|ca\b|approx|about|typ).*\d.*|\d.*\b(?:typ|typical|approx|nominal)\b\W*"
_FLATTENED_POWER = rf"{_NUMBER}\s*{_TIMES}\s*10-?[1-9]\b.*"
_TWO_VALUES = rf"{_NUMBER}\s*(?:\D*(?:/|\bor\b|;)|{_TIMES})\s*{_NUMBER}.*"

_SCATTER_ADVICE = "Write the value to assess. For scatter, write a mean ± one standard deviation"
#: The first pattern that matches gives the explanation.
_EXPLANATIONS = {
    _TOLERANCE: f"a tolerance, and not a standard deviation. {_SCATTER_ADVICE}",
    _SUM: f"a tolerance or a sum. {_SCATTER_ADVICE}",
    _RANGE: f"a range, and not one value. {_SCATTER_ADVICE}; to try both ends, sweep them",
    _LIMIT: (
        "a limit, and not one value. "
        "To assess the joint at that limit, write its number and unit alone"
    ),
    _APPROXIMATE: "more than a value. Write its number and unit alone",
    _FLATTENED_POWER: "a product. Write a power of ten as in 10.5 x 10^6, or 10.5e6",
    _TWO_VALUES: "two values. Write one, as no arithmetic is done",
}


def exponent(power: str) -> int:
    """Return the exponent that the group of `POWER` matched, such as -3 for "⁻³"."""
    return int(power.translate(_FROM_SUPERSCRIPT).strip("^*(){} "))


def plain(value: str) -> str:
    """Return a value with powers of ten as in 1e6, fractions as in 1 1/2, and inch marks as "."""
    written = text.plain(_INCH_MARK.sub(r'\1"', value))
    written = _VULGAR_FRACTION.sub(_with_slash, written).replace("⁄", "/")
    written = re.sub(rf"^(?={POWER})", "1 ", written)
    written = _THOUSANDS.sub(lambda match: match[0].replace(",", ""), written)
    return _TIMES_POWER.sub(lambda match: f"e{exponent(match[1])}", written)


def _with_slash(match: re.Match[str]) -> str:
    """Spell out a fraction that is one character, so that 1½ becomes 1 1⁄2."""
    return f"{match[1]} {unicodedata.normalize('NFKC', match[2])}".strip()


def fraction(written: str) -> tuple[float, str] | None:
    """Read a proper fraction or a mixed number, and return it with its unit.

    The result is None if the text is neither, or if it might be two values, as 12/14 mm might.
    """
    match = _FRACTION.fullmatch(written)
    if not match:
        return None
    top = int(match["top"])
    bottom = int(match["bottom"])
    is_reduced = math.gcd(top, bottom) == 1
    is_on_ruler = bottom in _RULER_DIVISIONS
    if re.match(r'"|in|f(?:oo|ee)?t', match["unit"], re.IGNORECASE):
        is_usual = is_on_ruler or (is_reduced and bottom < 10)
    else:
        is_usual = is_on_ruler and top <= 0.75 * bottom and (is_reduced or bottom % 10 == 0)
    if not (0 < top < bottom and (top == 1 or is_usual)):
        return None
    value = int(match["whole"] or 0) + top / bottom
    if match["sign"] == "-":
        value = -value
    return value, match["unit"]


def why_not_one_value(written: str) -> str | None:
    """Say what a text is and what to write instead, if it is a tolerance, a range or the like."""
    if len(written) > 80:
        return None
    for pattern, explanation in _EXPLANATIONS.items():
        if re.fullmatch(pattern, written, re.IGNORECASE):
            return explanation
    return None
