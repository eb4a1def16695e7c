"""A laminate's plies as engineers write them: [0/±45/90]2s, [0_2/90]s or (0/90)4.

A layup that can be read as two different laminates is refused, with the ways to write each. A
number with a degree sign is always an angle, and one after an underscore is always a count.
"""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from failmap.config.values import commas, text

MAX_PLIES = 1000
_MAX_RUNS_SHOWN = 24  # runs of equal plies, in a report
_OVERBARS = "\u0304\u0305"  # over the middle ply, which a symmetric layup has only once
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_PLY = re.compile(
    r"(?P<sign>[-+±∓]?)(?P<angle>\d+(?:\.\d+)?)(?P<degree>°?)"
    r"(?:_\{?(?P<subscript>\d+)\}?|[x×*](?P<multiplier>\d+))?"
)
_COUNT_FIRST = re.compile(r"[1-9]\d*(?:[x×*]|(?=[(±∓]))[-+±∓(\d].*")
_STANDARD_ANGLES = (30, 45, 60, 90)
_ENDING = re.compile(r"(?:[x×*]?\d+|[st])*")
_FORM = "write it as in [0/±45/90]2s, [0_2/90]s or (0/90)4, or as a list of angles"


@dataclass(frozen=True)
class Layup:
    """A stacking sequence, with the text that it came from."""

    #: In degrees, from the bonded face outwards.
    angles: tuple[float, ...]
    text: str


def read(value: Any) -> Layup:
    """Read a layup from its text, or from a list of angles."""
    is_list = isinstance(value, list | tuple)
    items = value if is_list else [value]
    if not items or not all(isinstance(item, str | int | float) for item in items):
        raise ValueError(f"is {text.shown(value)}; {_FORM}")
    typed = str(value).strip()
    if is_list:
        # YAML splits [±22,5] at its comma, which may be a decimal one. The list is put together as
        # it was typed.
        comma = "," if isinstance(value, commas.UnspacedList) else ", "
        typed = f"[{comma.join(map(str, items))}]"
    try:
        angles = _angles(typed)
    except ValueError as error:
        raise ValueError(f"is {text.shown(typed)}; {error}") from None
    with_slashes = f"[{'/'.join(map(str, items))}]"
    if is_list and _is_readable(with_slashes):
        return Layup(angles, with_slashes)
    return Layup(angles, typed)


def shortest(angles: tuple[float, ...]) -> str:
    """Return a layup's text, as short as symmetry and repetition make it.

    It has degree signs only if it would be ambiguous without them.
    """
    half = len(angles) // 2
    ending = ""
    if len(set(angles)) > 1 and angles[:half] == angles[half:][::-1]:
        angles = angles[:half]
        ending = "s"
    count = len(angles)
    period = next(n for n in range(1, count + 1) if angles == angles[:n] * (count // n))
    if period < count:
        ending = f"{count // period}{ending}"
    runs = [(angle, len(list(run))) for angle, run in groupby(angles[:period])]
    shown_runs = runs[:_MAX_RUNS_SHOWN]
    plies = _written_runs(shown_runs, degree="")
    if not _is_readable(f"[{plies}]{ending}"):
        plies = _written_runs(shown_runs, degree="°")
    if len(runs) > _MAX_RUNS_SHOWN:
        plies += "/..."
    return f"[{plies}]{ending}"


def _written_runs(runs: list[tuple[float, int]], degree: str) -> str:
    """Write runs of equal plies, each an angle and a count, with opposite pairs joined by ±."""
    words = []
    for angle, count in runs:
        subscript = f"_{count}" if count > 1 else ""
        words.append(f"{angle:g}{degree}{subscript}")
    return re.sub(r"(?<![^/])([\d.°]+)/-\1(?![^/])", r"±\1", "/".join(words))


def _is_readable(typed: str) -> bool:
    try:
        _angles(typed)
    except ValueError:
        return False
    return True


def _angles(typed: str) -> tuple[float, ...]:
    """Return the angle of every ply, in degrees. The message of a ValueError is a whole clause."""
    if len(typed) > 20 * MAX_PLIES or typed.count("(") + typed.count("[") > 100:
        raise ValueError(f"it is too long; a laminate may have {MAX_PLIES} plies")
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
    """Write each sign, bracket and subscript in one way, and keep the spaces and separators."""
    marked = re.sub(r"(?<=[\d°])([₀-₉]+)", r"_\1", typed.replace("º", "°"))
    spelled = text.plain(unicodedata.normalize("NFKC", marked)).lower()
    spelled = re.sub(r"-\s*/?\s*\+|\\mp", "∓", spelled)
    spelled = re.sub(r"\+\s*/?\s*-|\\pm", "±", spelled)
    return spelled.translate(str.maketrans("[]", "()"))


def _with_slashes(spelled: str) -> str:
    """Return the text without spaces, and with a slash for each separator."""
    separated = re.sub(r"(?<=[\d°])\s+(?=[-+±∓\d])", "/", spelled)
    return re.sub(r"\s", "", separated).translate(str.maketrans(",;", "//"))


def _bracket_levels(spelled: str) -> Iterator[str]:
    """Yield what each pair of brackets holds, innermost first, and last the whole text.

    A group that has already been yielded is replaced by #.
    """
    while group := re.search(r"\(([^()]*)\)", spelled):
        yield group[1]
        spelled = f"{spelled[: group.start()]}#{spelled[group.end() :]}"
    yield spelled


def _refuse_superscripts(typed: str) -> None:
    """In 15², the superscript may be a count, a footnote or, if it is a zero, a degree sign."""
    if match := re.search(rf"([\d₀-₉]+)°?([{_SUPERSCRIPTS}]+)", typed):
        count = int(unicodedata.normalize("NFKC", match[2]))
        example = f"{match[1]} or {match[1]}°"
        if count:
            example = f"a count after an underscore, as in {match[1]}_{count}"
        raise ValueError(f"{match[0]} has a superscript; write {example}")


def _refuse_fractions(spelled: str) -> None:
    """The slash of 90_1/2 or of 22 1/2 may be that of a fraction, or may lie between two plies."""
    fractions = re.finditer(
        r"[_x×*)]\{?(\d+)\s*/\s*_?([234])(?![\d.°_])|\d\s+(\d)/([2348])(?![\d.°_])", spelled
    )
    has_fraction = any(int(match[1] or match[3]) % int(match[2] or match[4]) for match in fractions)
    if has_fraction or "\u2044" in spelled or re.search(r"[_x×*]\{?\d*\.\d", spelled):
        raise ValueError(
            "it seems to have a fraction. Write every ply out, as in [0/90/0] for [0/90_1/2]s, "
            "and an angle as a decimal, as in 22.5. For a ply at a small angle, add a degree sign, "
            "as in 2°"
        )


def _refuse_percentages(spelled: str) -> None:
    """A laminate is also described by its percentages of 0°, ±45° and 90° plies: 25/50/25."""
    if match := re.fullmatch(r"\(?(\d\d)/(\d\d)/(\d\d)\)?", spelled.replace(" ", "")):
        numbers = match.groups()
        if sum(map(int, numbers)) == 100:
            raise ValueError(
                "it may give the percentages of 0°, ±45° and 90° plies. "
                "Write the plies in their order, as in "
                f"[0/±45/90]s; or, if these are angles, write [{'°/'.join(numbers)}°]"
            )


def _refuse_decimal_commas(level: str) -> None:
    """An unspaced comma lies between plies in 0,45,90, but is a decimal one in ±22,5."""
    pieces = re.split(r"\s*[/;]\s*|,\s+|(?<=[\d°])\s+(?=[-+±∓\d])", level.strip())
    has_other_separators = len(pieces) > 1
    all_have_decimals = has_other_separators and all(
        re.fullmatch(r"[-+±∓]?\d+,0+°?(_\d+)?", piece) for piece in pieces
    )
    for match in re.finditer(r"(?<![\d.])([±∓]?)(\d+),(?=(\d+)(?![\d.]))", level):
        pair_sign, whole, decimals = match.groups()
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
                f"{whole},{decimals} may be one number or two; "
                f"write {whole}.{decimals} for one, or {whole}/{decimals} for two"
            )


def _refuse_ambiguous_spaces(level: str) -> None:
    """A space lies between plies in 0 45 90, but before a subscript in 0 2/90, from a PDF."""
    if re.search(r"[\d°]\s+-\s+\d", level):
        raise ValueError(
            "a dash may be a minus sign or lie between plies; "
            "put a slash between them, as in [0/-45/90]"
        )
    has_other_separators = bool(re.search("[/,;]", level))
    for match in re.finditer(r"(\d+)°?\s+(?=(\d+)(?![\d.°_]))", level):
        angle, number = match[1], int(match[2])
        if has_other_separators:
            may_be_count = number % 15 != 0
        else:
            may_be_count = number % 5 != 0 and number <= 32 and number != int(angle)
        if may_be_count:
            raise ValueError(
                f"the {number} after a space may be a count or an angle; "
                f"write {angle}_{number} for a count, or {angle}/{number} for another ply"
            )


def _refuse_lost_subscripts(plain: str, angles: list[float]) -> None:
    """104 may be 10₄ with its subscript pasted as a digit.

    An angle past 90° is believed if it is round, as 120 and 135 are, or if the layup also has the
    ply that balances it or the one at right angles to it, as [0/36/72/108/144] and [15/105] do.
    """
    for match in re.finditer(r"(?<![^(/])[-+±∓]?(1\d\d)(?![\d.°_x×*])", plain):
        angle = int(match[1])
        is_round = angle % 5 == 0 and angle not in (105, 155)  # these two may be 10₅ and 15₅
        has_partner = any(abs(other) in (180 - angle, angle - 90) for other in angles)
        if not (is_round or has_partner):
            raise ValueError(
                f"{angle} may be an angle, or one with its count; "
                "write a count after an underscore, as in "
                f"{_with_underscore(match[1])}, or write {angle}° for one ply"
            )


def _with_underscore(digits: str) -> str | None:
    """Part an angle and a count that were probably run together: 016 is 0_16, and 9012 is 90_12."""
    angle_length = 1 if digits.startswith("0") else 2
    angle = digits[:angle_length]
    count = digits[angle_length:]
    if count.isdigit() and not count.startswith("0") and int(angle) <= 90:
        return f"{angle}_{count}"
    return None


def _sequence(written: str) -> list[float]:
    """Return the angles of plies and of groups in brackets, which have slashes between them."""
    angles: list[float] = []
    for item in _items(written):
        angles += _group(item) if item.startswith("(") else _plies(item)
        _check_count(len(angles))
    return angles


def _items(written: str) -> list[str]:
    """Split a text at the slashes that are outside all brackets."""
    items = [""]
    depth = 0
    for character in written:
        if character == "(":
            depth += 1
        elif character == ")":
            depth -= 1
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
    """Return the angles of a group in brackets, repeated and mirrored as its ending says."""
    inner, _, ending = item[1:].rpartition(")")
    if re.search(r"\d[_{}]+\d", ending):
        raise ValueError(f"{ending!r} after a bracket has two counts; write one, as in [0/90]4s")
    ending = re.sub(r"[_{}]", "", ending).replace("sym", "s")
    if not _ENDING.fullmatch(ending):
        raise ValueError(f"{ending!r} after a bracket is not a count or an s; {_FORM}")
    last = _items(inner)[-1]
    has_middle_ply = bool(set(last) & set(_OVERBARS)) and ending.startswith("s")
    if has_middle_ply:
        inner = inner.removesuffix(last) + re.sub(f"[{_OVERBARS}]", "", last)
    angles = _sequence(inner)
    for index, step in enumerate(re.findall(r"\d+|s", ending)):
        if has_middle_ply and index == 0:
            angles += reversed(angles[:-1])
        elif step == "s":
            angles += angles[::-1]
        else:
            _check_count(len(angles) * int(step))
            angles *= int(step)
        _check_count(len(angles))
    return angles


def _plies(item: str) -> list[float]:
    """Return the plies of one angle with its count, such as ±45_2."""
    match = _PLY.fullmatch(item)
    if not match:
        if _COUNT_FIRST.fullmatch(item):
            raise ValueError(
                f"{item!r} has a count in front; write it after, as in 90_4, (±45)2 or [0/90]2s"
            )
        raise ValueError(f"{item!r} is not an angle; {_FORM}")
    digits = match["angle"]
    if float(digits) > 180 or re.match(r"0\d", digits):  # a subscript that was pasted as a digit
        if meant := _with_underscore(digits):
            raise ValueError(
                f"{digits} is not an angle; write a count after an underscore, as in {meant}"
            )
        raise ValueError(
            f"{digits} is not an angle; write one from -90 to 90, and any count as in 45_2"
        )
    multiplier = match["multiplier"]
    if multiplier and not _is_angle_first(match):
        readings = [
            f"{match['sign']}{multiplier}_{digits}",
            f"{match['sign']}{digits}_{multiplier}",
        ]
        examples = " or ".join(form for form in dict.fromkeys(readings) if not form.endswith("_0"))
        raise ValueError(
            f"in {item}, either number may be an angle; "
            f"write the angle and then its count after an underscore, as in {examples}"
        )
    count = int(match["subscript"] or multiplier or 1)
    _check_count(count)
    signs = {"±": (1, -1), "∓": (-1, 1), "-": (-1,)}.get(match["sign"], (1,))
    return count * [sign * float(digits) + 0.0 for sign in signs]  # adding 0.0 turns -0.0 into 0.0


def _is_angle_first(product: re.Match[str]) -> bool:
    """Say whether a product can only be an angle times a count, as 45x2 is.

    4x90 and 10x15 may be the reverse.
    """
    if product["degree"] or "." in product["angle"]:
        return True
    first = int(product["angle"])
    second = int(product["multiplier"])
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
    if not 0 < plies <= MAX_PLIES:
        raise ValueError(f"a laminate must have from 1 to {MAX_PLIES} plies")
