"""A laminate's plies as engineers write them: [0/±45/90]2s, [0_2/90]s or (0/90)4.

A layup that can be read as two different laminates is refused, with the ways to write each. A number with a degree
sign is always an angle, and one after an underscore is always a count.
"""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from failmap.config import commas, text

MOST = 1000
SHOWN = 24  # runs of plies, in a report
_BARS = "\u0304\u0305"  # over the middle ply, which a symmetric layup has only once
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_PLY = re.compile(
    r"(?P<sign>[-+±∓]?)(?P<angle>\d+(?:\.\d+)?)(?P<degree>°?)(?:_\{?(?P<subscript>\d+)\}?|[x×*](?P<multiplier>\d+))?"
)
_COUNT_FIRST = re.compile(r"[1-9]\d*(?:[x×*]|(?=[(±∓]))[-+±∓(\d].*")
_STANDARD_ANGLES = (30, 45, 60, 90)
_ENDING = re.compile(r"(?:[x×*]?\d+|[st])*")
_FORM = "write it as in [0/±45/90]2s, [0_2/90]s or (0/90)4, or as a list of angles"


@dataclass(frozen=True)
class Layup:
    #: In degrees, from the bonded face outwards.
    angles: tuple[float, ...]
    text: str


def read(value: Any) -> Layup:
    """The ValueError's message continues a sentence that begins with the key."""
    is_list = isinstance(value, list | tuple)
    items = value if is_list else [value]
    if not items or not all(isinstance(each, str | int | float) for each in items):
        raise ValueError(f"is {text.shown(value)}; {_FORM}")
    if is_list:
        # YAML splits [±22,5] at its comma, which may be a decimal one. The list is put together as it was typed.
        comma = "," if isinstance(value, commas.UnspacedList) else ", "
        typed = f"[{comma.join(map(str, items))}]"
    else:
        typed = str(value).strip()
    try:
        angles = _angles(typed)
    except ValueError as error:
        raise ValueError(f"is {text.shown(typed)}; {error}") from None
    if not is_list:
        return Layup(angles, typed)
    with_slashes = f"[{'/'.join(map(str, items))}]"
    return Layup(angles, with_slashes if _is_readable(with_slashes) else typed)


def shortest(angles: tuple[float, ...]) -> str:
    """A layup's text, as short as symmetry and repetition make it. It has degree signs only if it needs them."""
    half, ending = len(angles) // 2, ""
    if half and len(set(angles)) > 1 and angles[:half] == angles[half:][::-1]:
        angles, ending = angles[:half], "s"
    period = next(n for n in range(1, len(angles) + 1) if angles == angles[:n] * (len(angles) // n))
    repeats = len(angles) // period
    if repeats > 1:
        ending = f"{repeats}{ending}"
    runs = [(angle, len(list(run))) for angle, run in groupby(angles[:period])]
    plies = _written_runs(runs[:SHOWN], degree="")
    if not _is_readable(f"[{plies}]{ending}"):
        plies = _written_runs(runs[:SHOWN], degree="°")
    if len(runs) > SHOWN:
        plies += "/..."
    return f"[{plies}]{ending}"


def _written_runs(runs: list[tuple[float, int]], degree: str) -> str:
    """Runs of equal plies, each an angle and a count, with slashes between them and opposite pairs joined by ±."""
    words = [f"{angle:g}{degree}" + (f"_{count}" if count > 1 else "") for angle, count in runs]
    return re.sub(r"(?<![^/])([\d.°]+)/-\1(?![^/])", r"±\1", "/".join(words))


def _is_readable(typed: str) -> bool:
    try:
        _angles(typed)
    except ValueError:
        return False
    return True


def _angles(typed: str) -> tuple[float, ...]:
    """The angle of every ply, in degrees."""
    if len(typed) > 20 * MOST or typed.count("(") + typed.count("[") > 100:
        raise ValueError(f"it is too long; a laminate may have {MOST} plies")
    _refuse_superscripts(typed)
    spelled = _with_one_spelling(typed)
    _refuse_fractions(spelled)
    _refuse_percentages(spelled)
    for level in _bracket_levels(spelled):
        _refuse_decimal_commas(level)
        _refuse_ambiguous_spaces(level)
    plain = _with_slashes(spelled)
    angles = _sequence(plain)
    _refuse_lost_subscripts(plain, angles)
    return tuple(angles)


def _with_one_spelling(typed: str) -> str:
    """The text with one way to write each sign, bracket and subscript. Its spaces and separators are kept."""
    marked = re.sub(r"(?<=[\d°])([₀-₉]+)", r"_\1", typed.replace("º", "°"))
    spelled = text.plain(unicodedata.normalize("NFKC", marked)).lower()
    spelled = re.sub(r"-\s*/?\s*\+|\\mp", "∓", spelled)
    spelled = re.sub(r"\+\s*/?\s*-|\\pm", "±", spelled)
    return spelled.translate(str.maketrans("[]", "()"))


def _with_slashes(spelled: str) -> str:
    """The text without spaces, and with a slash for each separator."""
    separated = re.sub(r"(?<=[\d°])\s+(?=[-+±∓\d])", "/", spelled)
    return re.sub(r"\s", "", separated).translate(str.maketrans(",;", "//"))


def _bracket_levels(spelled: str) -> Iterator[str]:
    """What each pair of brackets holds, innermost first, with # for a group inside it; and last, the whole."""
    while group := re.search(r"\(([^()]*)\)", spelled):
        yield group[1]
        spelled = f"{spelled[: group.start()]}#{spelled[group.end() :]}"
    yield spelled


def _refuse_superscripts(typed: str) -> None:
    """In 15², the superscript may be a count, a footnote or, if it is a zero, a degree sign."""
    if found := re.search(rf"([\d₀-₉]+)°?([{_SUPERSCRIPTS}]+)", typed):
        count = int(unicodedata.normalize("NFKC", found[2]))
        example = (
            f"a count after an underscore, as in {found[1]}_{count}"
            if count
            else f"{found[1]} or {found[1]}°"
        )
        raise ValueError(f"{found[0]} has a superscript; write {example}")


def _refuse_fractions(spelled: str) -> None:
    """The slash of 90_1/2 or of 22 1/2 may be that of a fraction, or may lie between two plies."""
    fractions = re.finditer(
        r"[_x×*)]\{?(\d+)\s*/\s*_?([234])(?![\d.°_])|\d\s+(\d)/([2348])(?![\d.°_])", spelled
    )
    has_fraction = any(int(found[1] or found[3]) % int(found[2] or found[4]) for found in fractions)
    if has_fraction or "\u2044" in spelled or re.search(r"[_x×*]\{?\d*\.\d", spelled):
        raise ValueError(
            "it seems to have a fraction. Write every ply out, as in [0/90/0] for [0/90_1/2]s, and an angle as a "
            "decimal, as in 22.5. For a ply at a small angle, add a degree sign, as in 2°"
        )


def _refuse_percentages(spelled: str) -> None:
    """A laminate is also described by its percentages of 0°, ±45° and 90° plies, as in 25/50/25."""
    if found := re.fullmatch(r"\(?(\d\d)/(\d\d)/(\d\d)\)?", spelled.replace(" ", "")):
        numbers = found.groups()
        if sum(map(int, numbers)) == 100:
            raise ValueError(
                "it may give the percentages of 0°, ±45° and 90° plies. Write the plies in their order, as in "
                f"[0/±45/90]s; or, if these are angles, write [{'°/'.join(numbers)}°]"
            )


def _refuse_decimal_commas(level: str) -> None:
    """A comma with no space after it lies between plies in 0,45,90, but is a decimal one in ±22,5."""
    pieces = re.split(r"\s*[/;]\s*|,\s+|(?<=[\d°])\s+(?=[-+±∓\d])", level.strip())
    has_other_separators = len(pieces) > 1
    all_have_decimals = has_other_separators and all(
        re.fullmatch(r"[-+±∓]?\d+,0+°?(_\d+)?", each) for each in pieces
    )
    for found in re.finditer(r"(?<![\d.])([±∓]?)(\d+),(?=(\d+)(?![\d.]))", level):
        pair_sign, whole, decimals = found.groups()
        is_round = int(whole) % 5 == 0
        if is_round and has_other_separators:
            is_decimal = all_have_decimals or int(decimals) % 15 != 0
        elif is_round:
            is_decimal = len(decimals) == 1 and decimals not in "05"
        elif has_other_separators or pair_sign:
            is_decimal = int(decimals) not in (0, *_STANDARD_ANGLES)
        else:
            is_decimal = decimals != whole and (
                decimals in ("25", "50", "75") or 0 < int(decimals) < 10
            )
        if is_decimal:
            raise ValueError(
                f"{whole},{decimals} may be one number or two; write {whole}.{decimals} for one, or "
                f"{whole}/{decimals} for two"
            )


def _refuse_ambiguous_spaces(level: str) -> None:
    """A space lies between plies in 0 45 90, but before a subscript in 0 2/90, as it is pasted from a PDF."""
    if re.search(r"[\d°]\s+-\s+\d", level):
        raise ValueError(
            "a dash may be a minus sign or lie between plies; put a slash between them, as in [0/-45/90]"
        )
    has_other_separators = bool(re.search("[/,;]", level))
    for found in re.finditer(r"(\d+)°?\s+(?=(\d+)(?![\d.°_]))", level):
        angle, number = found[1], int(found[2])
        if has_other_separators:
            may_be_count = number % 15 != 0
        else:
            may_be_count = number % 5 != 0 and number <= 32 and number != int(angle)
        if may_be_count:
            raise ValueError(
                f"the {number} after a space may be a count or an angle; write {angle}_{number} for a count, or "
                f"{angle}/{number} for another ply"
            )


def _refuse_lost_subscripts(plain: str, angles: list[float]) -> None:
    """104 may be 10₄ with its subscript pasted as a digit.

    An angle past 90° is believed if it is round, as 120 and 135 are, or if the layup also has the ply that balances
    it or the one at right angles to it, as [0/36/72/108/144] and [15/105] do.
    """
    for found in re.finditer(r"(?<![^(/])[-+±∓]?(1\d\d)(?![\d.°_x×*])", plain):
        angle = int(found[1])
        is_round = angle % 5 == 0 and angle not in (105, 155)  # these two may be 10₅ and 15₅
        has_partner = any(abs(other) in (180 - angle, angle - 90) for other in angles)
        if not (is_round or has_partner):
            raise ValueError(
                f"{angle} may be an angle, or one with its count; write a count after an underscore, as in "
                f"{_with_underscore(found[1])}, or write {angle}° for one ply"
            )


def _with_underscore(digits: str) -> str | None:
    """The angle and the count that were probably run together: 0_16 for 016, and 90_12 for 9012."""
    angle_length = 1 if digits.startswith("0") else 2
    angle, count = digits[:angle_length], digits[angle_length:]
    if count.isdigit() and not count.startswith("0") and int(angle) <= 90:
        return f"{angle}_{count}"
    return None


def _sequence(written: str) -> list[float]:
    angles: list[float] = []
    for item in _items(written):
        angles += _group(item) if item.startswith("(") else _plies(item)
        _check_count(len(angles))
    return angles


def _items(written: str) -> list[str]:
    """What lies between the slashes that are outside all brackets."""
    items, depth = [""], 0
    for character in written:
        depth += (character == "(") - (character == ")")
        if depth < 0:
            break
        if character == "/" and not depth:
            items.append("")
        else:
            items[-1] += character
    if depth:
        raise ValueError("its brackets do not match")
    return items


def _group(item: str) -> list[float]:
    inner, _, ending = item[1:].rpartition(")")
    if re.search(r"\d[_{}]+\d", ending):
        raise ValueError(f"{ending!r} after a bracket has two counts; write one, as in [0/90]4s")
    ending = re.sub(r"[_{}]", "", ending).replace("sym", "s")
    if not _ENDING.fullmatch(ending):
        raise ValueError(f"{ending!r} after a bracket is not a count or an s; {_FORM}")
    last = _items(inner)[-1]
    has_middle = bool(set(last) & set(_BARS)) and ending.startswith("s")
    angles = _sequence(
        inner.removesuffix(last) + re.sub(f"[{_BARS}]", "", last) if has_middle else inner
    )
    for n, step in enumerate(re.findall(r"\d+|s", ending)):
        if step == "s":
            angles += angles[::-1][has_middle and not n :]
        else:
            _check_count(len(angles) * int(step))
            angles *= int(step)
        _check_count(len(angles))
    return angles


def _plies(item: str) -> list[float]:
    """The plies of one angle with its count, such as ±45_2."""
    found = _PLY.fullmatch(item)
    if not found:
        if _COUNT_FIRST.fullmatch(item):
            raise ValueError(
                f"{item!r} has a count in front; write it after, as in 90_4, (±45)2 or [0/90]2s"
            )
        raise ValueError(f"{item!r} is not an angle; {_FORM}")
    digits = found["angle"]
    if float(digits) > 180 or re.match(r"0\d", digits):  # a subscript that was pasted as a digit
        if meant := _with_underscore(digits):
            raise ValueError(
                f"{digits} is not an angle; write a count after an underscore, as in {meant}"
            )
        raise ValueError(
            f"{digits} is not an angle; write one from -90 to 90, and any count as in 45_2"
        )
    if (multiplier := found["multiplier"]) and not _is_angle_first(found):
        readings = [
            f"{found['sign']}{multiplier}_{digits}",
            f"{found['sign']}{digits}_{multiplier}",
        ]
        examples = " or ".join(each for each in dict.fromkeys(readings) if not each.endswith("_0"))
        raise ValueError(
            f"in {item}, either number may be an angle; write the angle and then its count after an underscore, "
            f"as in {examples}"
        )
    count = int(found["subscript"] or multiplier or 1)
    _check_count(count)
    signs = {"±": (1, -1), "∓": (-1, 1), "-": (-1,)}.get(found["sign"], (1,))
    return count * [each * float(digits) + 0.0 for each in signs]


def _is_angle_first(product: re.Match[str]) -> bool:
    """Whether a product can only be an angle times a count, as 45x2 is. 4x90 and 10x15 may be the reverse."""
    if product["degree"] or "." in product["angle"]:
        return True
    first, second = int(product["angle"]), int(product["multiplier"])
    if first == 0:
        return second != 90  # 0x90 is also a name for a cross-ply
    if second == 0 or second >= first:
        return False
    if product["sign"]:
        return True
    if first in _STANDARD_ANGLES:
        return second % 15 != 0
    if first % 5 == 0:
        return second % 5 != 0
    return second < 5 and first > 10


def _check_count(plies: int) -> None:
    if not 0 < plies <= MOST:
        raise ValueError(f"a laminate must have from 1 to {MOST} plies")
