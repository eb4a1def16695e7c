"""Which rows are labelled as the specimens are, such as A1, A2 and A3, and which are not."""

import re
from enum import Enum, auto
from itertools import pairwise

from failmap.tables import numbers
from failmap.tables.cells import one_line
from failmap.tables.raw_table import RawTable


class LabelKind(Enum):
    """How a row's label compares with the specimens' labels."""

    USUAL = auto()
    #: The label is missing, or is unlike the specimens'.
    ODD = auto()
    #: The table's labels follow no rule, or it has none.
    UNKNOWN = auto()


def label_kinds(table: RawTable) -> list[LabelKind]:
    """Return the kind of each row's label.

    The first two columns that number the specimens decide. Failing those, a row is odd if it breaks
    a habit of most rows: to have a name, to share it with a neighbour, or to have a dimension.
    """
    name_columns = []
    size_columns = []
    for index, column in enumerate(table.columns):
        if column.is_load or column.role:
            continue
        texts = list(map(one_line, table.cells_of(index)))
        if column.is_numeric:
            size_columns.append(texts)
        elif not column.key and not any(map(_is_measurement, texts)):
            name_columns.append(texts)

    row_count = len(table.rows)
    sequences = map(_are_in_sequence, name_columns)
    numberings = [flags for flags in sequences if sum(flags) >= max(2, row_count / 5)]
    if numberings:
        return _odd_unless_all(numberings[:2], row_count, otherwise=LabelKind.USUAL)

    habits = [list(map(numbers.is_number, sizes)) for sizes in size_columns]
    if name_columns:
        names = name_columns[0]
        habits += [list(map(bool, names)), _are_shared_with_neighbour(names)]
    common_habits = [flags for flags in habits if 2 * sum(flags) > row_count]
    return _odd_unless_all(common_habits, row_count, otherwise=LabelKind.UNKNOWN)


def _odd_unless_all(
    rules: list[list[bool]], row_count: int, otherwise: LabelKind
) -> list[LabelKind]:
    """Return ODD for each row that breaks a rule. A rule has a flag for each row that obeys it."""
    kinds = [otherwise] * row_count
    for flags in rules:
        for position, obeys in enumerate(flags):
            if not obeys:
                kinds[position] = LabelKind.ODD
    return kinds


def _is_measurement(text: str) -> bool:
    return bool(re.fullmatch(r"[-+]?\d*[.,]\d*[1-9]\d*", text))


def _are_shared_with_neighbour(names: list[str]) -> list[bool]:
    previous_names = ["", *names]
    next_names = [*names[1:], ""]
    return [
        bool(name) and name in neighbours
        for name, *neighbours in zip(names, previous_names, next_names, strict=False)
    ]


def _are_in_sequence(names: list[str]) -> list[bool]:
    """Return whether each name is part of a sequence, such as A2 and A3, A3 and A3b, or C and D."""
    shapes = list(map(_shape, names))
    in_sequence = set()
    numbered_shapes = set()
    for before, after in pairwise(range(len(names))):
        shape = shapes[after]
        if "#" in shape and shape == shapes[before] and names[before] != names[after]:
            numbered_shapes.add(shape)
            in_sequence |= {before, after}
        elif _is_next_letter(names[before], names[after]):
            in_sequence |= {before, after}

    # A retest may have a letter or a word after such a name. But "95% limit" is no specimen 95.
    prefixes = tuple(numbered_shapes - {"#"})
    for position, shape in enumerate(shapes):
        is_serial = "#" in numbered_shapes and re.fullmatch("#[a-zA-Z*]?", shape)
        if is_serial or shape.startswith(prefixes):
            in_sequence.add(position)
    return [position in in_sequence for position in range(len(names))]


def _shape(name: str) -> str:
    """Return a name with # for each number, and with A for each capital that stands alone."""
    numbered = re.sub(r"\d+(?:\.\d+)?", "#", name)
    return re.sub(r"(?<![^\W\d_])[A-Z](?![^\W\d_])", "A", numbered)


def _is_next_letter(name: str, next_name: str) -> bool:
    stem = name[:-1]
    letter = name[-1:]
    return letter.isupper() and not stem[-1:].isalpha() and next_name == stem + chr(ord(letter) + 1)
