"""The refusal of a table that has no known column, or of tests that have no failure load."""

from collections.abc import Sequence

from failmap.config import units
from failmap.errors import InputError
from failmap.tables import trial_values
from failmap.tables.headers import advice, key_names, parsing
from failmap.tables.headers.column import Column
from failmap.tables.headers.naming import MAX_LISTED_HEADERS
from failmap.tables.raw_table import RawTable


def missing_column_error(
    table: RawTable, columns: Sequence[Column], blocks: Sequence[RawTable]
) -> InputError:
    """Return the refusal, with the options that would name one of the `columns`.

    The `blocks` are tables that hold any values of those columns, under the same headers.
    """
    if table.of_tests:
        return InputError(
            f"{table.source} has no column failure_force or failure_stress, with the load at each "
            f"failure. Say which it is, as in {_load_options(columns, blocks)}"
        )
    example = '--column "HEADER=KEY"'
    if columns:
        example = advice.column_option(columns, len(columns) - 1, "KEY")
    return InputError(
        f"{table.source}: no header with a known column was found. Name columns by config keys, "
        "such as 'crack_half_length [mm]', 'crack_length', 'thickness (mm)', 'shear_stress [MPa]' "
        f"or 'layer'; or say what each is, as in {example}"
    )


def _load_options(columns: Sequence[Column], blocks: Sequence[RawTable]) -> str:
    """Return the options for the columns that could be a force, or else for a stress."""
    for key in (key_names.FAILURE_FORCE, key_names.FAILURE_STRESS):
        options = [
            advice.column_option(columns, index, key_names.shortest(key))
            for index, column in enumerate(columns)
            if _could_be(column, key, blocks)
        ]
        if options:
            return " or ".join(options[: advice.MAX_OFFERED])
    option = '--column "HEADER=failure_force"'
    headers = [repr(column.header) for column in columns[:MAX_LISTED_HEADERS] if column.header]
    if headers:
        option += f"; the headers are {', '.join(headers)}"
    return option


def _could_be(column: Column, key: str, blocks: Sequence[RawTable]) -> bool:
    """Return whether a column has a unit of a key, and any values that it has suit that key."""
    as_load = parsing.declared_column(f"{column.header} [{column.unit}]", Column("", key))
    if column.role or not units.is_unit(as_load.unit):
        return False
    verdicts = [
        trial_values.column_suits(block, index, key)
        for block in blocks
        for index, other in enumerate(block.columns)
        if other.header == column.header
    ]
    return not verdicts or any(verdicts)
