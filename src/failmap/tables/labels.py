"""Which rows are labelled as the specimens are, and which are not."""

import re
from collections.abc import Sequence
from enum import Enum, auto

from failmap.tables import cells, numbers
from failmap.tables.sheet import Sheet


class Label(Enum):
    USUAL = auto()
    #: Missing, or unlike the specimens'.
    ODD = auto()
    #: The table's labels follow no rule, or it has none.
    UNKNOWN = auto()


def of_rows(sheet: Sheet) -> list[Label]:
    """By the columns that number the specimens; failing those, by any that names or sizes their groups."""
    columns = [
        (column, [cells.words(row.cells[i]) for row in sheet.rows])
        for i, column in enumerate(sheet.columns)
        if not (column.is_load or column.role)
    ]
    names = [words for column, words in columns if not column.key and not _are_measurements(words)]
    if numbering := [usual for words in names if _is_rule(usual := _in_sequence(words))]:
        return [Label.USUAL if all(row) else Label.ODD for row in zip(*numbering[:2], strict=True)]
    filled = [[bool(word) for word in words] for words in names[:1]]
    repeated = [_as_a_neighbour(words) for words in names[:1]]
    sized = [list(map(numbers.is_number, words)) for column, words in columns if column.numeric]
    rules = [usual for usual in [*filled, *repeated, *sized] if 2 * sum(usual) > len(usual)]
    return [
        Label.UNKNOWN if all(usual[n] for usual in rules) else Label.ODD
        for n in range(len(sheet.rows))
    ]


def _are_measurements(words: Sequence[str]) -> bool:
    return any(re.fullmatch(r"[-+]?\d*[.,]\d*[1-9]\d*", word) for word in words)


def _is_rule(usual: Sequence[bool]) -> bool:
    return sum(usual) >= max(2, len(usual) / 5)


def _as_a_neighbour(words: Sequence[str]) -> list[bool]:
    return [
        bool(word) and word in (*words[max(n - 1, 0) : n], *words[n + 1 : n + 2])
        for n, word in enumerate(words)
    ]


def _in_sequence(words: Sequence[str]) -> list[bool]:
    """Whether each label continues, or is continued by, another: A2 and A3, A3 and A3b, or C and D."""
    patterns = [_pattern(word) for word in words]
    usual, runs = [False] * len(words), set[str]()
    for n in range(1, len(words)):
        is_numbered = (
            "#" in patterns[n] and patterns[n] == patterns[n - 1] and words[n] != words[n - 1]
        )
        if is_numbered or _is_next_letter(words[n - 1], words[n]):
            usual[n - 1] = usual[n] = True
            runs |= {patterns[n]} if is_numbered else set()
    # Any label may follow such a pattern, with a letter or a word for a retest. "95% limit" is no specimen 95.
    known = re.compile(
        "|".join(re.escape(each) + ("[a-zA-Z*]?$" if each == "#" else "") for each in runs)
        or "(?!)"
    )
    return [
        found or bool(known.match(pattern)) for found, pattern in zip(usual, patterns, strict=True)
    ]


def _pattern(word: str) -> str:
    """A label with # for each number, and A for each capital that stands alone."""
    return re.sub(r"(?<![^\W\d_])[A-Z](?![^\W\d_])", "A", re.sub(r"\d+(?:\.\d+)?", "#", word))


def _is_next_letter(one: str, other: str) -> bool:
    is_lettered = one[:-1] == other[:-1] and one[-1:].isupper() and not one[-2:-1].isalpha()
    return is_lettered and other[-1:] == chr(ord(one[-1]) + 1)
