"""A value's scatter, as people write it: 4.7 ± 0.34 N/mm, 4.7 N/mm ± 7%, or {mean: ..., sd: ..., distribution: ...}."""

import math
import re
from dataclasses import replace
from decimal import Decimal
from typing import Any

from failmap.config import notation, text, units
from failmap.config.units import Dimension, Quantity
from failmap.joint.scatter import DISTRIBUTIONS, LOGNORMAL, NORMAL

LEAST, MOST = 1e-6, 2.0  # sd over mean
#: Also as it reads once its encoding has been mistaken.
SIGN = re.compile(r"\s*(?:Â?±|\+\s*/\s*-|\+-|\\pm)\s*")
_NAMED = re.compile(r"[\s,;]*\(?\s*(log[ -]?normal|normal|gaussian|weibull)\s*\)?$", re.IGNORECASE)
_DIGITS, _EXPONENT = r"[-+]?\d*[.,]?\d+", r"[eE][-+]?\d+"
_BRACKETED = re.compile(rf"\(([^()]*)\)\s*({_EXPONENT})?(.*)")  # (4.9 ± 0.8)e3 J/m2
_CONCISE = re.compile(rf"({_DIGITS})(\s*)\((\d*[.,]?\d+\s*%?)\)(.*)")  # 0.38(4) N/mm
_LABEL = r"(?:±|\+/-|(?:s\.?d\.?|std|σ|cv|cov)\s*[=:]?)"
_LABELLED = re.compile(
    rf"(\d[^(]*?)[\s,;]*(?:\({_LABEL}([^()]*)\)(.*)|[\s,;]{_LABEL}\s*(\d.*))", re.IGNORECASE
)
_WITHOUT_UNIT = re.compile(r"[-+\d\s./_eE]+")
_BARE = re.compile(rf"({_DIGITS})(?![.,]?\d|{_EXPONENT})(.*)")
_RAISED = re.compile(rf"({_DIGITS})({_EXPONENT})(.*)")


def is_scattered(value: Any) -> bool:
    if not isinstance(value, str):
        return isinstance(value, dict)
    written = text.plain(value)
    return bool(
        SIGN.search(written, 1) or _CONCISE.fullmatch(written) or _LABELLED.fullmatch(written)
    )


def quantity(value: Any, dimensions: tuple[Dimension, ...]) -> Quantity:
    """The mean, with its scatter. The ValueError's message continues a sentence that begins with the key."""
    mean_text, sd_text, name = _of_mapping(value) if isinstance(value, dict) else parts(value)
    usual = NORMAL if dimensions[0].is_signed else LOGNORMAL
    distribution, is_share = _distribution(name or usual), sd_text.endswith("%")
    if dimensions == (units.TEMPERATURE,) and (is_share or distribution != NORMAL):
        raise ValueError(
            f"is {text.shown(value)}; a temperature's scatter is normal, with an sd in degrees"
        )
    if _WITHOUT_UNIT.fullmatch(mean_text) and not is_share:  # the sd's unit is the mean's too
        mean_text = f"{mean_text} {units.split(sd_text)[1]}"
    number, unit = units.split(mean_text)
    mean = units.quantity(mean_text, dimensions)
    if is_share:
        sd = abs(mean.value) * text.number(sd_text[:-1]) / 100
    else:
        difference = units.CHANGE if mean.dimension is units.TEMPERATURE else mean.dimension
        sd = units.quantity(
            sd_text if units.split(sd_text)[1] else f"{sd_text} {unit}", (difference,)
        ).value
    written = f"{mean.text} ± {sd_text}" + ("" if distribution == usual else f" ({distribution})")
    if sd == 0:
        return replace(mean, text=written)
    if not (math.isfinite(sd) and sd > 0):
        raise ValueError(f"is {written}; its sd must be finite, and at least 0")
    if number <= 0 and distribution != NORMAL:
        raise ValueError(f"is {written}; a {distribution} value needs a mean above 0")
    if number > 0 and not LEAST <= sd / mean.value <= (
        math.inf if distribution == NORMAL else MOST
    ):
        raise ValueError(
            f"is {written}; its sd must be 0, or from {LEAST:g} to {MOST:g} times its mean"
        )
    return replace(
        mean, text=written, sd=sd, distribution=distribution, is_distribution_given=bool(name)
    )


def parts(value: str) -> tuple[str, str, str]:
    """The texts of the mean, the sd and the distribution, which may be empty."""
    written = notation.plain(value)
    named = _NAMED.search(written)
    written, name = (written[: named.start()], named[1]) if named else (written, "")
    written, shared = _with_sign(written), ""
    if bracketed := _BRACKETED.fullmatch(written):
        written, shared = f"{bracketed[1]} {bracketed[3]}".strip(), bracketed[2] or ""
    mean, *others = SIGN.split(written)
    if len(others) != 1 or not others[0] or not mean:
        raise ValueError(
            f"is {text.shown(value)}; write scatter as in 4.7 ± 0.34 N/mm, or 4.7 N/mm ± 7%"
        )
    share, percent, unit = others[0].partition("%")
    if percent:
        return _raised(f"{mean} {unit}".strip(), shared), f"{share.strip()}%", name
    if shared:
        return _raised(mean, shared), _raised(others[0], shared), name
    if (
        (lone := _lone_exponent(mean, others[0]))
        and _is_too_wide(*lone)
        and _distribution(name) != NORMAL
    ):
        return (
            _raised(mean, lone[2]),
            others[0],
            name,
        )  # as in 10.5 ± 0.3 x 10^6 psi, which has no other reading
    return mean, others[0], name


def _with_sign(written: str) -> str:
    """The notations that have no ± between the two numbers, in one that has."""
    if concise := _CONCISE.fullmatch(written):
        mean, gap, sd, rest = concise.groups()
        if sd.isdigit() and (places := len(re.sub(r"^[^.,]*[.,]?", "", mean))):
            of_last_digits = format(Decimal(sd).scaleb(-places), "f").replace(
                ".", "," if "," in mean else "."
            )
            if gap:
                raise ValueError(
                    f"is {written}, whose sd could be {sd} or {of_last_digits}; write it after a ±"
                )
            sd = of_last_digits
        return f"({mean} ± {sd}){rest}"
    labelled = _LABELLED.fullmatch(written)
    if not labelled or (labelled[4] and SIGN.search(written)):
        return written
    sd = f"{labelled[2].strip()} {labelled[3]}" if labelled[2] else labelled[4] or ""
    if re.search(r"(?i)\bco?v", written) and "%" not in sd:
        raise ValueError(f"is {written}; write a coefficient of variation with its % sign")
    return f"{labelled[1]} ± {sd}".strip()


def _raised(written: str, exponent: str) -> str:
    return re.sub(rf"^{_DIGITS}", lambda digits: digits[0] + exponent, written)


def _lone_exponent(mean: str, sd: str) -> tuple[float, float, str] | None:
    """The two numbers before a power of ten that only the sd has, and that power, if it may be meant for both."""
    first, second = _BARE.fullmatch(mean), _RAISED.fullmatch(sd)
    if not (first and second) or first[2].strip() not in ("", second[3].strip()):
        return None
    numbers = [float(each[1].replace(",", ".")) for each in (first, second)]
    return (numbers[0], numbers[1], second[2]) if 0 < numbers[1] < abs(numbers[0]) else None


def _is_too_wide(mean: float, digits: float, exponent: str) -> bool:
    return digits * float(f"1{exponent}") > MOST * abs(mean)


def doubt(written: str) -> str | None:
    """How a quantity's text was read, if it has another reading. It continues "<key> ..."."""
    mean, sd, _ = parts(written)
    if not (lone := _lone_exponent(mean, sd)):
        return None
    first, second, exponent = lone
    return (
        f"is read as {first:g} ± {float(f'1{exponent}') * second:g}, with the power of ten on the sd alone; "
        f"if that power is the mean's too, write ({first:g} ± {second:g}){exponent}"
    )


def _of_mapping(value: dict[str, Any]) -> tuple[str, str, str]:
    given = {text.fold(word): each for word, each in value.items()}
    has_words = {"mean", "sd"} <= given.keys() <= {"mean", "sd", "distribution"}
    if not has_words or not all(isinstance(each, str) for each in given.values()):
        raise ValueError(
            f"has {', '.join(value) or 'nothing'}; scatter has one mean, one sd and perhaps a distribution"
        )
    mean, sd = text.plain(given["mean"]), text.plain(given["sd"])
    number, unit = (0, "%") if sd.endswith("%") else units.split(sd)
    if number and not unit:
        raise ValueError(f"has an sd of {sd}, with no unit; give one, or a percentage")
    return mean, sd, given.get("distribution", "")


def _distribution(name: str) -> str:
    word = re.sub(r"[\s_-]", "", name.lower()).replace("gaussian", NORMAL) or LOGNORMAL
    if word not in DISTRIBUTIONS:
        raise ValueError(
            f"has the distribution {text.shown(name)}; it must be one of {', '.join(DISTRIBUTIONS)}"
        )
    return word
