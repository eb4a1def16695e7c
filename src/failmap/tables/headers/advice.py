"""The faults of headers that cannot be read, each with the --column option that would mend it."""

from collections.abc import Sequence

from failmap.errors import raise_faults
from failmap.tables.headers import key_names, parsing
from failmap.tables.headers.column import Column

MAX_OFFERED = 4  # options in one message
_SHELL_CHARACTERS = set('"$`\\')  # which cannot be pasted between double quotation marks


def column_option(columns: Sequence[Column], index: int, meaning: str) -> str:
    """Return the option that gives a column a meaning, such as a key or "ignore".

    It names the column by as little of its header as is unique, or else by its place.
    """
    column = columns[index]
    for name in (column.name, column.header):
        if name and _SHELL_CHARACTERS.isdisjoint(name):
            matching = [other for other in columns if parsing.match_header(name, other.header)]
            if len(matching) == 1:
                return f'--column "{name}={meaning}"'
    return _option_by_place(index, meaning)


def _option_by_place(index: int, meaning: str) -> str:
    return f'--column "column {index + 1}={meaning}"'


def refuse_doubtful(columns: Sequence[Column], place: str, of_tests: bool) -> None:
    """Refuse a key that has several columns, and a header that contradicts itself."""
    faults = []
    for index, column in enumerate(columns):
        if column.key:
            faults.append(_duplicate_fault(columns, column.key, of_tests and column.is_load))
        if column.fault:
            faults.append(contradiction_fault(columns, index, column.fault))
    raise_faults(f"{place}: {fault}" for fault in faults if fault)


def _duplicate_fault(columns: Sequence[Column], key: str, may_be_replicates: bool) -> str | None:
    """Return the fault of a key that has several columns, unless they are replicates."""
    indices = [index for index, column in enumerate(columns) if column.key == key]
    unnumbered = [index for index in indices if not columns[index].is_replicate]
    if len(indices) == 1 or (may_be_replicates and len(unnumbered) <= 1):
        return None
    options = " or ".join(
        column_option(columns, index, "ignore") for index in indices[:MAX_OFFERED]
    )
    fault = f"{key} has more than one column; pass all but one through, with {options}"
    if may_be_replicates:
        options = " ".join(_option_by_place(index, key_names.shortest(key)) for index in indices)
        fault += f". If they are replicates, give {options}"
    return fault


def contradiction_fault(columns: Sequence[Column], index: int, complaint: str) -> str:
    """Return the fault of a column whose unit or symbol contradicts its name."""
    return (
        f"column {columns[index].header!r}: {complaint}; "
        f"say what it is with {column_option(columns, index, 'KEY')}, or with =ignore"
    )


def divided_fault(column: Column, index: int, complaint: str, of_tests: bool) -> str:
    """Return the fault of a header that stands over its own column and the next."""
    fault = (
        f"{column.key} has more than one column, as the header {column.header!r} {complaint}; "
        f"pass the second through with {_option_by_place(index + 1, 'ignore')}"
    )
    if of_tests and column.is_load:
        option = _option_by_place(index + 1, key_names.shortest(column.key or ""))
        fault += f", or read it as further tests with {option}"
    return fault
