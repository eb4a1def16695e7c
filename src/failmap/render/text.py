"""Numbers and reports as plain text."""

import math
import re
import textwrap
from collections.abc import Iterator, Sequence
from decimal import ROUND_CEILING, Context

from failmap.joint.capacity import Absent, Answer
from failmap.render.blocks import (
    ColumnType,
    Fact,
    Facts,
    Labelled,
    Listing,
    Shares,
    Table,
    TextBlock,
    Verdict,
)

LINE_WIDTH = 100  # characters
LABEL_WIDTH = 22  # characters

#: The least force, in N, that rounds to 1 kN at four significant digits.
_ONE_KILONEWTON = 999.95
_NO_BREAK_SPACE = "\N{NO-BREAK SPACE}"
_CELL_FORMATS = {
    ColumnType.NAME: "{:<21.21} ",
    ColumnType.AMOUNT: "{:>12}",
    ColumnType.RATIO: "{:>8}",
    ColumnType.WORDS: "  {}",
    ColumnType.SOURCE: "  {}",
}


def amount(value: float | None, unit: str = "") -> str:
    """Format a result to four significant digits, with its unit. A large force is given in kN.

    Values from 1e4 to 1e9 are written in full, with no exponent.
    """
    if value is None:
        return "none (see the notes)"
    if unit == "N" and value >= _ONE_KILONEWTON:
        value = value / 1000
        unit = "kN"
    digits = f"{value:#.4g}".rstrip(".")
    if 1e4 <= value < 1e9:
        digits = f"{value:.0f}"
    return f"{digits} {unit}".rstrip()


def force(newtons: float) -> str:
    """Format an applied force as it was probably typed: in N or kN, with no trailing zeros."""
    if newtons >= _ONE_KILONEWTON:
        return f"{newtons / 1000:.4g} kN"
    return f"{newtons:.4g} N"


def rounded(answer: Answer | None) -> float | None:
    """Round to the ten digits of a CSV, so that every form of a result has the same number.

    An absent or infinite answer gives None.
    """
    if answer is None or isinstance(answer, Absent) or math.isinf(answer):
        return None
    return float(f"{answer:.10g}")


def rounded_up(value: float) -> str:
    """Format a required value to three digits, rounded up so that it is safe to meet exactly."""
    ceiling = Context(prec=3, rounding=ROUND_CEILING).create_decimal(f"{value:.8g}")
    return f"{float(ceiling):g}"


def as_text(report: Sequence[TextBlock]) -> str:
    """Return a report as text, with a blank line between its blocks. Empty blocks are left out."""
    paragraphs = ["\n".join(_block_lines(block)) for block in report]
    return "\n\n".join(filter(None, paragraphs))


def _block_lines(block: TextBlock) -> Iterator[str]:
    match block:
        case Verdict(sentences):
            yield from sentences
        case Facts(rows):
            for row in rows:
                yield from _labelled_lines(row)
        case Table(columns, rows, footnote):
            row_format = "".join(_CELL_FORMATS[column_type] for column_type in columns.values())
            for cells in [list(columns), *rows]:
                yield row_format.format(*cells)
            if footnote:
                yield footnote


def _labelled_lines(row: Labelled) -> Iterator[str]:
    """Yield a row's text beside its label. Of a list, only the first item has the label."""
    label = row.label
    match row:
        case Fact():
            if row.is_detail:
                label = f"  {label}"
            yield _wrapped(label, row.text)
        case Listing():
            for text in row.items:
                yield _wrapped(label, f"- {text}", hanging_indent=2)
                label = ""
        case Shares():
            for share, text in row.items:
                yield _wrapped(label, f"{share:4.0%} {text}")
                label = ""


def _wrapped(label: str, text: str, hanging_indent: int = 0) -> str:
    """Return a label with text wrapped beside it. A number stays on the line of its unit."""
    wrapped = textwrap.fill(
        re.sub(r"(?<=\d) (?=mm|[MG]Pa|k?N\b)", _NO_BREAK_SPACE, text),
        LINE_WIDTH,
        initial_indent=label.ljust(LABEL_WIDTH),
        subsequent_indent=" " * (LABEL_WIDTH + hanging_indent),
        break_on_hyphens=False,
    )
    return wrapped.replace(_NO_BREAK_SPACE, " ")
