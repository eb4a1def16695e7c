"""A value's scatter, as people write it.

The usual forms are 4.7 ± 0.34 N/mm, 4.7 N/mm ± 7%, and {mean: ..., sd: ..., distribution: ...}.
Throughout, sd is the standard deviation.
"""

import math
import re
from dataclasses import replace
from decimal import Decimal
from typing import Any, NamedTuple

from failmap.config.values import notation, text, units
from failmap.config.values.units import Dimension, Quantity
from failmap.joint.scatter import DISTRIBUTIONS, LOGNORMAL, NORMAL

#: The limits of the coefficient of variation, sd over mean. A normal value has no upper limit.
MIN_VARIATION = 1e-6
MAX_VARIATION = 2.0
#: The ± sign, also as it reads once its encoding has been mistaken.
SIGN = re.compile(r"\s*(?:Â?±|\+\s*/\s*-|\+-|\\pm)\s*")

_DISTRIBUTION_NAME = re.compile(
    r"[\s,;]*\(?\s*(log[ -]?normal|normal|gaussian|weibull)\s*\)?$", re.IGNORECASE
)
_DIGITS = r"[-+]?\d*[.,]?\d+"
_EXPONENT = r"[eE][-+]?\d+"
_BRACKETED = re.compile(rf"\(([^()]*)\)\s*({_EXPONENT})?(.*)")  # (4.9 ± 0.8)e3 J/m2
_CONCISE = re.compile(rf"({_DIGITS})(\s*)\((\d*[.,]?\d+\s*%?)\)(.*)")  # 0.38(4) N/mm
_LABEL = r"(?:±|\+/-|(?:s\.?d\.?|std|σ|cv|cov)\s*[=:]?)"
_LABELLED = re.compile(  # 25 (sd 2) MPa, or 25 MPa, sd 2 MPa
    rf"(\d[^(]*?)[\s,;]*(?:\({_LABEL}([^()]*)\)(.*)|[\s,;]{_LABEL}\s*(\d.*))", re.IGNORECASE
)
_WITHOUT_UNIT = re.compile(r"[-+\d\s./_eE]+")
_WITHOUT_EXPONENT = re.compile(rf"(?P<digits>{_DIGITS})(?![.,]?\d|{_EXPONENT})(?P<unit>.*)")
_WITH_EXPONENT = re.compile(rf"(?P<digits>{_DIGITS})(?P<exponent>{_EXPONENT})(?P<unit>.*)")


class ScatterText(NamedTuple):
    """The parts of a value with scatter, still as text. The distribution may be empty."""

    mean: str
    sd: str
    distribution: str


class _LoneExponent(NamedTuple):
    """The parts of 10.5 ± 0.3e6, whose power of ten may be meant for both numbers."""

    mean: float
    sd_digits: float
    exponent: str

    @property
    def sd(self) -> float:
        return self.sd_digits * float(f"1{self.exponent}")


def is_scattered(value: Any) -> bool:
    """Say whether a raw value is written with scatter, even if wrongly."""
    if not isinstance(value, str):
        return isinstance(value, dict)
    written = text.plain(value)
    return bool(
        SIGN.search(written, 1) or _CONCISE.fullmatch(written) or _LABELLED.fullmatch(written)
    )


def quantity(value: Any, dimensions: tuple[Dimension, ...]) -> Quantity:
    """Read a mean with its scatter.

    By default the distribution is lognormal, or normal if the dimension is signed.
    """
    mean_text, sd_text, name = _of_mapping(value) if isinstance(value, dict) else parts(value)
    default = NORMAL if dimensions[0].is_signed else LOGNORMAL
    distribution = _distribution(name or default)
    is_percentage = sd_text.endswith("%")
    if dimensions == (units.TEMPERATURE,) and (is_percentage or distribution != NORMAL):
        raise ValueError(
            f"is {text.shown(value)}; a temperature's scatter is normal, with an sd in degrees"
        )

    if _WITHOUT_UNIT.fullmatch(mean_text) and not is_percentage:
        _, sd_unit = units.split(sd_text)
        mean_text = f"{mean_text} {sd_unit}"
    number, unit = units.split(mean_text)
    mean = units.quantity(mean_text, dimensions)
    sd = _standard_deviation(sd_text, mean, unit)

    written = f"{mean.text} ± {sd_text}"
    if distribution != default:
        written += f" ({distribution})"
    if sd == 0:
        return replace(mean, text=written)
    if not (math.isfinite(sd) and sd > 0):
        raise ValueError(f"is {written}; its sd must be finite, and at least 0")
    if number <= 0 and distribution != NORMAL:
        raise ValueError(f"is {written}; a {distribution} value needs a mean above 0")
    max_variation = math.inf if distribution == NORMAL else MAX_VARIATION
    if number > 0 and not MIN_VARIATION <= sd / mean.value <= max_variation:
        raise ValueError(
            f"is {written}; its sd must be 0, "
            f"or from {MIN_VARIATION:g} to {MAX_VARIATION:g} times its mean"
        )
    return replace(
        mean, text=written, sd=sd, distribution=distribution, is_distribution_given=bool(name)
    )


def _standard_deviation(written: str, mean: Quantity, mean_unit: str) -> float:
    """Return an sd in internal units. It is a percentage, or has its own unit or the mean's."""
    if written.endswith("%"):
        return abs(mean.value) * text.number(written[:-1]) / 100
    _, unit = units.split(written)
    if not unit:
        written = f"{written} {mean_unit}"
    dimension = mean.dimension
    if dimension is units.TEMPERATURE:
        dimension = units.CHANGE
    return units.quantity(written, (dimension,)).value


def parts(value: str) -> ScatterText:
    """Split a text with scatter into its mean, its sd and the name of its distribution."""
    written = notation.plain(value)
    distribution = ""
    if named := _DISTRIBUTION_NAME.search(written):
        written = written[: named.start()]
        distribution = named[1]
    written = _with_sign(written)
    shared_exponent = ""
    if bracketed := _BRACKETED.fullmatch(written):
        written = f"{bracketed[1]} {bracketed[3]}".strip()
        shared_exponent = bracketed[2] or ""

    pieces = SIGN.split(written)
    if len(pieces) != 2 or not all(pieces):
        raise ValueError(
            f"is {text.shown(value)}; write scatter as in 4.7 ± 0.34 N/mm, or 4.7 N/mm ± 7%"
        )
    mean, sd = pieces
    if "%" in sd:
        percentage, _, unit = sd.partition("%")
        mean = _with_exponent(f"{mean} {unit}".strip(), shared_exponent)
        sd = f"{percentage.strip()}%"
    elif shared_exponent:
        mean = _with_exponent(mean, shared_exponent)
        sd = _with_exponent(sd, shared_exponent)
    elif lone := _lone_exponent(mean, sd):
        # 10.5 ± 0.3 x 10^6 psi has only one reading, as its sd would otherwise be far too wide.
        is_too_wide = lone.sd > MAX_VARIATION * abs(lone.mean)
        if is_too_wide and _distribution(distribution) != NORMAL:
            mean = _with_exponent(mean, lone.exponent)
    return ScatterText(mean, sd, distribution)


def _with_sign(written: str) -> str:
    """Rewrite the notations that have no ± between the two numbers in one that has."""
    if concise := _CONCISE.fullmatch(written):
        mean, gap, sd, rest = concise.groups()
        decimal_places = len(re.sub(r"^[^.,]*[.,]?", "", mean))
        if sd.isdigit() and decimal_places:  # the sd is in units of the mean's last digit
            scaled_sd = format(Decimal(sd).scaleb(-decimal_places), "f")
            if "," in mean:
                scaled_sd = scaled_sd.replace(".", ",")
            if gap:
                raise ValueError(
                    f"is {written}, whose sd could be {sd} or {scaled_sd}; write it after a ±"
                )
            sd = scaled_sd
        return f"({mean} ± {sd}){rest}"

    labelled = _LABELLED.fullmatch(written)
    if not labelled:
        return written
    mean, sd_in_brackets, rest, sd = labelled.groups("")
    if sd and SIGN.search(written):
        return written
    if sd_in_brackets:
        sd = f"{sd_in_brackets.strip()} {rest}"
    if re.search(r"(?i)\bco?v", written) and "%" not in sd:
        raise ValueError(f"is {written}; write a coefficient of variation with its % sign")
    return f"{mean} ± {sd}".strip()


def _with_exponent(written: str, exponent: str) -> str:
    """Put an exponent such as e6 after the number with which a text begins."""
    return re.sub(rf"^{_DIGITS}", lambda digits: digits[0] + exponent, written)


def _lone_exponent(mean_text: str, sd_text: str) -> _LoneExponent | None:
    """Find a power of ten that only the sd has, but that may be meant for the mean too."""
    mean = _WITHOUT_EXPONENT.fullmatch(mean_text)
    sd = _WITH_EXPONENT.fullmatch(sd_text)
    if not (mean and sd) or mean["unit"].strip() not in ("", sd["unit"].strip()):
        return None
    mean_digits = float(mean["digits"].replace(",", "."))
    sd_digits = float(sd["digits"].replace(",", "."))
    if not 0 < sd_digits < abs(mean_digits):
        return None
    return _LoneExponent(mean_digits, sd_digits, sd["exponent"])


def ambiguity(written: str) -> str | None:
    """Say how a quantity's text was read, if it has another reading. This continues "<key> ..."."""
    mean, sd, _ = parts(written)
    lone = _lone_exponent(mean, sd)
    if not lone:
        return None
    return (
        f"is read as {lone.mean:g} ± {lone.sd:g}, with the power of ten on the sd alone; "
        "if that power is the mean's too, "
        f"write ({lone.mean:g} ± {lone.sd_digits:g}){lone.exponent}"
    )


def _of_mapping(mapping: dict[str, Any]) -> ScatterText:
    """Return the parts of {mean: ..., sd: ..., distribution: ...}."""
    texts = {text.fold(word): value for word, value in mapping.items()}
    has_right_keys = {"mean", "sd"} <= texts.keys() <= {"mean", "sd", "distribution"}
    if not has_right_keys or not all(isinstance(value, str) for value in texts.values()):
        raise ValueError(
            f"has {', '.join(mapping) or 'nothing'}; "
            "scatter has one mean, one sd and perhaps a distribution"
        )
    sd = text.plain(texts["sd"])
    if not sd.endswith("%"):
        number, unit = units.split(sd)
        if number and not unit:
            raise ValueError(f"has an sd of {sd}, with no unit; give one, or a percentage")
    return ScatterText(text.plain(texts["mean"]), sd, texts.get("distribution", ""))


def _distribution(name: str) -> str:
    """Return the proper spelling of a distribution's name. An empty name is lognormal."""
    word = re.sub(r"[\s_-]", "", name.lower()).replace("gaussian", NORMAL) or LOGNORMAL
    if word not in DISTRIBUTIONS:
        raise ValueError(
            f"has the distribution {text.shown(name)}; it must be one of {', '.join(DISTRIBUTIONS)}"
        )
    return word
