"""Quantities as engineers type them, converted by pint to newtons and millimetres."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from itertools import product
from typing import Any

from failmap.config.values import degrees, notation, text, unit_spelling


@dataclass(frozen=True)
class Dimension:
    """A kind of quantity, such as a stress."""

    #: How messages name it.
    name: str
    #: The internal unit, in which all its values are held.
    unit: str
    example: str
    #: Whether a value may be 0 or less, or is on a scale whose 0 is arbitrary. Its scatter is then
    #: normal by default.
    is_signed: bool = False


STRESS = Dimension("a stress", "MPa", "25 MPa")
LENGTH = Dimension("a length", "mm", "3 mm")
ENERGY = Dimension("an energy per area", "N/mm", "0.38 N/mm")
INTENSITY = Dimension("a stress intensity", "MPa*mm**0.5", "1.5 MPa*m^0.5")
FORCE = Dimension("a force", "N", "8 kN")
#: The dimensions that pint converts. Those with degrees follow.
DIMENSIONS = (STRESS, LENGTH, ENERGY, INTENSITY, FORCE)
CHANGE = Dimension("a change of temperature", "K", "-100 K", is_signed=True)
TEMPERATURE = Dimension("a temperature", "K", "20 °C", is_signed=True)
EXPANSION = Dimension("an expansion for each degree", "1/K", "23 ppm/K", is_signed=True)
_DEGREE_READERS = {CHANGE: degrees.size, TEMPERATURE: degrees.size, EXPANSION: degrees.per_kelvin}


@dataclass(frozen=True)
class Quantity:
    """A value in its dimension's internal unit, with the text that it came from."""

    value: float
    dimension: Dimension
    text: str
    #: The standard deviation. If there is one, `value` is the mean.
    sd: float = 0.0
    distribution: str = ""
    #: Whether the distribution was named. That is no part of the value, whose text leaves out a
    #: default one.
    is_distribution_given: bool = field(default=False, compare=False)


_NUMBER_AND_UNIT = re.compile(rf"({text.DECIMAL}(?:\s*/\s*{text.DECIMAL})?)\s*(.*)")
#: The units that are a thousand times an internal one.
_THOUSAND = {"N": "kN", "MPa": "GPa"}
#: One value in two units, as in 25 MPa (3,600 psi), and the relative difference allowed in those.
_IN_TWO_UNITS = re.compile(r"(\d.*?[A-Za-z\"].*?)\s*[(\[]\s*(\d[^()]*[A-Za-z\"][^()]*)[)\]]")
_ROUNDING = 0.05
_USUAL_UNIT = re.compile(
    r"([cmun]?m|in(ch(es)?)?|ft|mils?|thou|microns?|[a-z]*met(er|re)s?|[kmg]?pa(m|mm)?|[kpm]si|bar|"
    r"[km]?[nj](m|mm)?|lb[fs]?|kgf?|kips?|pli|dan)(?![a-z])",
    re.IGNORECASE,
)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _readings(unit: str) -> Iterator[Any]:
    """Yield a pint quantity of one `unit`, for each way in which the unit can be read."""
    for spelling in unit_spelling.for_pint(unit):
        try:
            parsed = _registry().parse_units(spelling)
        except Exception:  # pint's parser raises many kinds
            continue
        yield _registry().Quantity(1.0, parsed)


@cache
def factor(unit: str, dimensions: tuple[Dimension, ...]) -> tuple[float, Dimension]:
    """Return the size of a unit in internal units, and the first of the dimensions that it fits.

    The message of a ValueError is a whole clause, such as "it must be a length".
    """
    # The commonest units avoid pint, which takes longer to load than a joint takes to solve.
    for dimension in dimensions:
        if unit == dimension.unit:
            return 1.0, dimension
        if unit == _THOUSAND.get(dimension.unit):
            return 1000.0, dimension

    if scaled := re.fullmatch(rf"{notation.POWER}\s*([^\W\d].*)", unit):  # a header's 10^6 psi
        size, dimension = factor(scaled[2], dimensions)
        return size * float(f"1e{notation.exponent(scaled[1])}"), dimension

    first = dimensions[0]
    wanted = " or ".join(f"{option.name} (such as {option.example})" for option in dimensions)
    if first in _DEGREE_READERS:
        if kelvin_factor := _DEGREE_READERS[first](unit):
            return kelvin_factor, first
        raise ValueError(f"it must be {wanted}")

    if "mPa" in unit:
        raise ValueError("mPa is a millipascal; write MPa")
    readings = list(_readings(unit))
    if not readings:
        raise ValueError(f"{unit!r} is not a unit that is known; write it as in {first.example}")
    for reading, dimension in product(readings, dimensions):
        if reading.is_compatible_with(dimension.unit):
            return float(reading.m_as(dimension.unit)), dimension
    if re.search(r"(?i)\btons?\b", unit):
        wanted += "; a ton has three sizes, so write tonne or kN"
    raise ValueError(f"it must be {wanted}")


def fits(unit: str, dimensions: tuple[Dimension, ...]) -> bool:
    """Say whether a unit has one of the dimensions."""
    try:
        factor(unit, dimensions)
    except ValueError:
        return False
    return True


def is_unit(word: str) -> bool:
    """Say whether a word is a usual unit of some key's dimension.

    pint alone knows too many, such as "link", "hand" and "point".
    """
    return bool(_USUAL_UNIT.match(word.translate(unit_spelling.SYMBOLS))) and fits(word, DIMENSIONS)


def split(value: Any) -> tuple[float, str]:
    """Read a number and the unit after it, which may be empty.

    A slash divides only in a ratio with no unit, and in a length that is a proper fraction.
    """
    written = ""
    if isinstance(value, str | float | int):
        written = notation.plain(str(value))
    fraction, fraction_unit = notation.fraction(written) or (0.0, "")
    if fraction_unit and fits(fraction_unit, (LENGTH,)):
        return fraction, fraction_unit

    match = _NUMBER_AND_UNIT.fullmatch(written)
    digits, unit = match.groups() if match else ("", "")
    if digits and unit.lower() in ("", "dimensionless"):
        return text.number(digits), unit
    is_decimal = digits and "/" not in digits
    if is_decimal and (degrees.is_unit(unit) or fits(unit, DIMENSIONS)):
        return float(digits), unit

    if re.match(r"[^\W\d]", fraction_unit) and not re.search(r"\d", fraction_unit):
        raise ValueError(
            f"is {written}; only a length, with its unit, may be a fraction. "
            "Write one decimal number"
        )
    if explanation := notation.why_not_one_value(written):
        raise ValueError(f"is {written}, which is {explanation}")
    if not is_decimal or re.match(r"[,:.\d]", unit):
        raise ValueError(
            f"is {text.shown(value)}, which is not a number and a unit{text.number_hint(written)}"
        )
    return float(digits), unit  # the unit is unknown, which `factor` will explain


def quantity(value: Any, dimensions: tuple[Dimension, ...]) -> Quantity:
    """Read a number with a unit of one of the dimensions. A zero needs no unit."""
    written = text.plain(str(value))
    if len(written) < 80 and (both := _IN_TWO_UNITS.fullmatch(written)):
        first = quantity(both[1], dimensions)
        with suppress(ValueError):
            in_brackets = quantity(both[2], (first.dimension,))
            if math.isclose(first.value, in_brackets.value, rel_tol=_ROUNDING):
                return first
        raise ValueError(
            f"is {written}, whose brackets do not hold the same value; write {both[1]} alone"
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
    zero = 0.0
    if dimension is TEMPERATURE:
        zero = degrees.zero(unit)
        if magnitude + zero <= 0:
            raise ValueError(f"is {written}; a temperature must be above absolute zero")
    return Quantity((magnitude + zero) * scale, dimension, notation.plain(str(value)))
