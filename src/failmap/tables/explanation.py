"""The account of how a table was read, for the user to check."""

from collections.abc import Iterator

from failmap.config import entries, keys, text
from failmap.tables.joint_table import JointTable
from failmap.tables.raw_table import RawTable

MAX_REMARKS = 20
_JOINT_SECTIONS = ("materials", "geometry", "joint", "loading")


def explain(joints: JointTable) -> str:
    """Return lines that give the file's form, its columns, the config's part and any remarks."""
    table = joints.raw
    noun = "joint" if len(joints) == 1 else "joints"
    lines = [
        f"{table.source} was read as {table.form}: {len(joints):,} {noun}",
        *_describe_columns(table),
        *_describe_config(joints),
        *table.remarks[:MAX_REMARKS],
    ]
    if len(table.remarks) > MAX_REMARKS:
        lines.append(f"and {len(table.remarks) - MAX_REMARKS:,} more such lines")
    return "\n  ".join(lines)


def _describe_columns(table: RawTable) -> Iterator[str]:
    for index in table.used_columns:
        column = table.columns[index]
        line = f"column {column.header!r} sets {column.key}"
        if column.dimensions:
            units = dict.fromkeys(row.columns[index].unit for row in table.rows)
            stated = ", then ".join(filter(None, units))
            line += f", in {stated or 'the unit of each cell'}"
        yield line
    if unused := [repr(column.header) for column in table.columns if not column.key]:
        yield f"passed through: {', '.join(unused)}"
    if table.marks.decimal == ",":
        yield "the decimal mark is a comma"


def _describe_config(joints: JointTable) -> Iterator[str]:
    """Yield a line for each section that has values which no column sets."""
    set_by_rows = joints.raw.displaced_keys
    values = {
        key: text.plain(str(entry.value))
        for key, entry in entries.without(joints.base, set_by_rows).items()
        if entry.origin != entries.GUESSED
    }
    for section in _JOINT_SECTIONS:
        settings = [
            f"{key.removesuffix('.name')} = {value}"
            for key, value in values.items()
            if keys.within(key, section)
        ]
        if settings:
            yield f"from the config: {', '.join(settings)}"
    if not joints.raw.of_tests and not any(key in keys.LOADS for key in [*values, *set_by_rows]):
        yield "no load is given, so there are no verdicts"
