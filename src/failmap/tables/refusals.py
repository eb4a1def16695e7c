"""Headers that cannot be read, each with the option that would mend it."""

from collections.abc import Iterator, Sequence

from failmap.config.values import units
from failmap.errors import InputError, raise_faults
from failmap.tables import headers, readings, spellings
from failmap.tables.headers import Column
from failmap.tables.sheet import Sheet

MAX_OFFERED = 4


def option(columns: Sequence[Column], i: int, name: str) -> str:
    """The option that says what a column is. It has the least of the header that tells it from the others."""
    header = columns[i].header
    for each in (headers.name_of(header), header):
        is_plain = each and not set(each) & set('"$`\\')
        if is_plain and sum(bool(headers.closeness(each, other.header)) for other in columns) == 1:
            return f'--column "{each}={name}"'
    return f'--column "column {i + 1}={name}"'


def refuse_doubtful(columns: Sequence[Column], place: str, of_tests: bool) -> None:
    """Refuse an input that is doubled, or whose header contradicts itself."""
    raise_faults(f"{place}: {fault}" for fault in _faults(columns, of_tests))


def _faults(columns: Sequence[Column], of_tests: bool) -> Iterator[str]:
    for i, column in enumerate(columns):
        same = [j for j, other in enumerate(columns) if column.key and other.key == column.key]
        are_replicates = (
            of_tests and column.is_load and sum(not columns[j].is_replicate for j in same) <= 1
        )
        if len(same) > 1 and not are_replicates:
            options = " or ".join(option(columns, j, "ignore") for j in same[:MAX_OFFERED])
            fault = (
                f"{column.key} has more than one column; pass all but one through, with {options}"
            )
            if of_tests and column.is_load:
                name = spellings.shortest(column.key or "")
                fault += ". If they are replicates, give " + " ".join(
                    f'--column "column {j + 1}={name}"' for j in same
                )
            yield fault
        if column.fault:
            yield contradicted(columns, i, column.fault)


def contradicted(columns: Sequence[Column], i: int, fault: str) -> str:
    return f"column {columns[i].header!r}: {fault}; say what it is with {option(columns, i, 'KEY')}, or with =ignore"


def divided(columns: Sequence[Column], i: int, how: str, of_tests: bool) -> str:
    """Why a header that stands over its own column and the next cannot be read."""
    fault = f"{columns[i].key} has more than one column, as the header {columns[i].header!r} {how}"
    fault += f'; pass the second through with --column "column {i + 2}=ignore"'
    if of_tests and columns[i].is_load:
        fault += f', or read it as further tests with --column "column {i + 2}={spellings.shortest(columns[i].key or "")}"'
    return fault


def no_header(
    source: str, columns: Sequence[Column], of_tests: bool, tables: Sequence[Sheet] = ()
) -> InputError:
    """The refusal of a table with no known column, or of tests with no failure load. `tables` hold their values."""
    if of_tests:
        return InputError(
            f"{source} has no column failure_force or failure_stress, with the load at each failure. "
            f"Say which it is, as in {_offered(columns, tables)}"
        )
    example = option(columns, len(columns) - 1, "KEY") if columns else '--column "HEADER=KEY"'
    return InputError(
        f"{source}: no header with a known column was found. Name columns by config keys, such as "
        "'crack_half_length [mm]', 'crack_length', 'thickness (mm)', 'shear_stress [MPa]' or 'layer'; "
        f"or say what each is, as in {example}"
    )


def _offered(columns: Sequence[Column], tables: Sequence[Sheet]) -> str:
    """The options for the columns whose unit and values are a force's, or else a stress's."""
    for key in (spellings.FORCE, spellings.STRESS):
        fitting = [i for i, column in enumerate(columns) if _could_be(column, key, tables)]
        if fitting:
            return " or ".join(
                option(columns, i, spellings.shortest(key)) for i in fitting[:MAX_OFFERED]
            )
    found = ", ".join(repr(each.header) for each in columns[:30] if each.header)
    return '--column "HEADER=failure_force"' + (f"; the headers are {found}" if found else "")


def _could_be(column: Column, key: str, tables: Sequence[Sheet]) -> bool:
    as_load = headers.as_told(f"{column.header} [{column.unit}]", Column("", key))
    if column.role or not units.is_unit(as_load.unit):
        return False
    places = [
        (table, i)
        for table in tables
        for i, other in enumerate(table.columns)
        if other.header == column.header
    ]
    return not places or any(readings.fits(table, i, key) for table, i in places)


def with_units(columns: Sequence[Column], beneath: Sequence[str]) -> list[Column]:
    """The columns, with any units that the next line has, alone or after its numbers."""
    found = list(columns)
    for i, cell in enumerate(beneath[: len(found)]):
        if units.is_unit(unit := cell.lstrip("0123456789., ").strip("()[] ")):
            found[i] = found[i].with_unit(unit)
    return found
