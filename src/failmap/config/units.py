"""Quantities as engineers type them, converted by pint to newtons and millimetres."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from itertools import product
from typing import Any

from failmap.config import degrees, notation, text, unit_spelling


@dataclass(frozen=True)
class Dimension:
    """A kind of quantity: its name in messages, the unit used inside, and an example."""

    name: str
    unit: str
    example: str
    #: Whether a value may be 0 or less, or is on a scale whose 0 is arbitrary. Its scatter is then normal by default.
    is_signed: bool = False


STRESS = Dimension("a stress", "MPa", "25 MPa")
LENGTH = Dimension("a length", "mm", "3 mm")
ENERGY = Dimension("an energy per area", "N/mm", "0.38 N/mm")
INTENSITY = Dimension("a stress intensity", "MPa*mm**0.5", "1.5 MPa*m^0.5")
FORCE = Dimension("a force", "N", "8 kN")
DIMENSIONS = (STRESS, LENGTH, ENERGY, INTENSITY, FORCE)
CHANGE = Dimension("a change of temperature", "K", "-100 K", is_signed=True)
TEMPERATURE = Dimension("a temperature", "K", "20 °C", is_signed=True)
EXPANSION = Dimension("an expansion for each degree", "1/K", "23 ppm/K", is_signed=True)
_WITH_DEGREES = {CHANGE: degrees.size, TEMPERATURE: degrees.size, EXPANSION: degrees.per_kelvin}


@dataclass(frozen=True)
class Quantity:
    """A value in its dimension's inner unit, with the text that it came from."""

    value: float
    dimension: Dimension
    text: str
    #: If it scatters, the value is its mean.
    sd: float = 0.0
    distribution: str = ""
    #: Whether the distribution was named. That is no part of the value, whose text leaves out a default one.
    is_distribution_given: bool = field(default=False, compare=False)


_QUANTITY = re.compile(rf"({text.DECIMAL}(?:\s*/\s*{text.DECIMAL})?)\s*(.*)")
_THOUSAND = {"N": "kN", "MPa": "GPa"}
_TWICE = re.compile(
    r"(\d.*?[A-Za-z\"].*?)\s*[(\[]\s*(\d[^()]*[A-Za-z\"][^()]*)[)\]]"
)  # 25 MPa (3,600 psi)
ROUNDING = 0.05  # between one value's two printed forms
_USUAL = re.compile(
    r"([cmun]?m|in(ch(es)?)?|ft|mils?|thou|microns?|[a-z]*met(er|re)s?|[kmg]?pa(m|mm)?|[kpm]si|bar|[km]?[nj](m|mm)?|"
    r"lb[fs]?|kgf?|kips?|pli|dan)(?![a-z])",
    re.IGNORECASE,
)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _readings(unit: str) -> Iterator[Any]:
    """One of the unit, in each way that it can be read."""
    for spelled in unit_spelling.for_pint(unit):
        try:
            parsed = _registry().parse_units(spelled)
        except Exception:  # pint's parser raises many kinds
            continue
        yield _registry().Quantity(1.0, parsed)


@cache
def factor(unit: str, dimensions: tuple[Dimension, ...]) -> tuple[float, Dimension]:
    """What one `unit` is in the inner unit of the first dimension that it fits."""
    for dimension in dimensions:
        if unit in (
            dimension.unit,
            _THOUSAND.get(dimension.unit),
        ):  # pint takes longer to load than a joint to solve
            return 1.0 if unit == dimension.unit else 1000.0, dimension
    if scaled := re.fullmatch(
        rf"{notation.POWER}\s*([^\W\d].*)", unit
    ):  # as a column is headed 10^6 psi
        size, dimension = factor(scaled[2], dimensions)
        return size * float(f"1e{notation.exponent(scaled[1])}"), dimension
    if dimensions[0] in _WITH_DEGREES:
        if found := _WITH_DEGREES[dimensions[0]](unit):
            return found, dimensions[0]
        raise ValueError(f"it must be {dimensions[0].name} (such as {dimensions[0].example})")
    if "mPa" in unit:
        raise ValueError("mPa is a millipascal; write MPa")
    readings = list(_readings(unit))
    if not readings:
        raise ValueError(
            f"{unit!r} is not a unit that is known; write it as in {dimensions[0].example}"
        )
    for one, dimension in product(readings, dimensions):
        if one.is_compatible_with(dimension.unit):
            return float(one.m_as(dimension.unit)), dimension
    hint = (
        "; a ton has three sizes, so write tonne or kN" if re.search(r"(?i)\btons?\b", unit) else ""
    )
    wanted = " or ".join(f"{each.name} (such as {each.example})" for each in dimensions)
    raise ValueError(f"it must be {wanted}{hint}")


def fits(unit: str, dimensions: tuple[Dimension, ...]) -> bool:
    try:
        factor(unit, dimensions)
    except ValueError:
        return False
    return True


def is_unit(word: str) -> bool:
    """Whether a word is a usual unit of some key's dimension. pint alone knows too many: "link", "hand", "point"."""
    return bool(_USUAL.match(word.translate(unit_spelling.SYMBOLS))) and fits(word, DIMENSIONS)


def split(value: Any) -> tuple[float, str]:
    """A number, and the unit after it, which may be empty. Only a ratio is divided, and a length's proper fraction."""
    written = notation.plain(str(value)) if isinstance(value, str | float | int) else ""
    fraction = notation.fraction(written)
    if fraction and fraction[1] and fits(fraction[1], (LENGTH,)):
        return fraction
    match = _QUANTITY.fullmatch(written)
    if match and match[2].lower() in ("", "dimensionless"):
        return text.number(match[1]), match[2]
    if match and "/" not in match[1] and (degrees.is_unit(match[2]) or fits(match[2], DIMENSIONS)):
        return float(match[1]), match[2]
    if fraction and re.match(r"[^\W\d]", fraction[1]) and not re.search(r"\d", fraction[1]):
        raise ValueError(
            f"is {written}; only a length, with its unit, may be a fraction. Write one decimal number"
        )
    if what := notation.instead_of_one_value(written):
        raise ValueError(f"is {written}, which is {what}")
    if match is None or "/" in match[1] or re.match(r"[,:.\d]", match[2]):
        raise ValueError(
            f"is {text.shown(value)}, which is not a number and a unit{text.number_hint(written)}"
        )
    return float(match[1]), match[2]


def quantity(value: Any, dimensions: tuple[Dimension, ...]) -> Quantity:
    """The quantity meant. The ValueError's message continues a sentence that begins with the key."""
    written = text.plain(str(value))
    if len(written) < 80 and (twice := _TWICE.fullmatch(written)):
        found = quantity(twice[1], dimensions)
        with suppress(ValueError):
            if math.isclose(
                found.value, quantity(twice[2], (found.dimension,)).value, rel_tol=ROUNDING
            ):
                return found
        raise ValueError(
            f"is {written}, whose brackets do not hold the same value; write {twice[1]} alone"
        )
    magnitude, unit = split(value)
    if not unit:
        if magnitude == 0 and dimensions != (TEMPERATURE,):
            return Quantity(0.0, dimensions[0], written)
        raise ValueError(f"is {written}, with no unit; write it as in {dimensions[0].example}")
    try:
        scale, dimension = factor(unit, dimensions)
    except ValueError as error:
        raise ValueError(f"is {written}; {error}") from None
    zero = degrees.zero(unit) if dimension is TEMPERATURE else 0.0
    if dimension is TEMPERATURE and magnitude + zero <= 0:
        raise ValueError(f"is {written}; a temperature must be above absolute zero")
    return Quantity((magnitude + zero) * scale, dimension, notation.plain(str(value)))
