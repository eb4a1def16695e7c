"""Numbers and reports as plain text."""

import math
import re
import textwrap
from collections.abc import Iterator, Sequence
from decimal import ROUND_CEILING, Context

from failmap.joint.capacity import Absent, Answer
from failmap.render.blocks import (
    Content,
    Fact,
    Facts,
    Labelled,
    Listing,
    Shares,
    Table,
    TextBlock,
    Verdict,
)

WIDTH, INDENT = 100, 22
_TIE = "\N{NO-BREAK SPACE}"
_CELLS = {
    Content.NAME: "{:<21.21} ",
    Content.AMOUNT: "{:>12}",
    Content.RATIO: "{:>8}",
    Content.WORDS: "  {}",
}
_CELLS[Content.SOURCE] = _CELLS[Content.WORDS]


def amount(value: float | None, unit: str = "") -> str:
    """Four digits."""
    if value is None:
        return "none (see the notes)"
    if unit == "N" and value >= 999.95:
        value, unit = value / 1000, "kN"
    digits = f"{value:.0f}" if 1e4 <= value < 1e9 else f"{value:#.4g}".rstrip(".")
    return f"{digits} {unit}".rstrip()


def force(newtons: float) -> str:
    """As it was probably typed."""
    return f"{newtons / 1000:.4g} kN" if newtons >= 999.95 else f"{newtons:.4g} N"


def rounded(answer: Answer | None) -> float | None:
    """To the ten digits of a CSV, so that every form of a result has the same number."""
    if answer is None or isinstance(answer, Absent) or math.isinf(answer):
        return None
    return float(f"{answer:.10g}")


def rounded_up(value: float) -> str:
    """Three digits that are not less than the value, so that a condition which is met is safe."""
    return f"{float(Context(prec=3, rounding=ROUND_CEILING).create_decimal(f'{value:.8g}')):g}"


def as_text(report: Sequence[TextBlock]) -> str:
    """The blocks that have lines, with a blank line between them."""
    return "\n\n".join(filter(None, ("\n".join(_lines(block)) for block in report)))


def _lines(block: Verdict | Facts | Table) -> Iterator[str]:
    match block:
        case Verdict(sentences):
            yield from sentences
        case Facts(rows):
            for row in rows:
                yield from _labelled(row)
        case Table(columns, rows, footnote):
            formats = "".join(_CELLS[content] for content in columns.values())
            yield from (formats.format(*cells) for cells in [list(columns), *rows])
            if footnote:
                yield footnote


def _labelled(row: Labelled) -> Iterator[str]:
    match row:
        case Fact(label, _, is_detail):
            yield _wrapped(f"  {label}" if is_detail else label, row.text)
        case Listing(label, items):
            for i, text in enumerate(items):
                yield _wrapped("" if i else label, f"- {text}", hanging=2)
        case Shares(label, items):
            for i, (share, text) in enumerate(items):
                yield _wrapped("" if i else label, f"{share:4.0%} {text}")


def _wrapped(label: str, text: str, hanging: int = 0) -> str:
    """A label, and text wrapped beside it; a number stays with its unit."""
    tied = re.sub(r"(?<=\d) (?=mm|[MG]Pa|k?N\b)", _TIE, text)
    first, others = label.ljust(INDENT), " " * (INDENT + hanging)
    wrapped = textwrap.fill(
        tied, WIDTH, initial_indent=first, subsequent_indent=others, break_on_hyphens=False
    )
    return wrapped.replace(_TIE, " ")
