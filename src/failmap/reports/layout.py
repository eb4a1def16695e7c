"""The layout that every report shares."""

import math
import re
import textwrap
from collections.abc import Iterable, Iterator
from decimal import ROUND_CEILING, Context

from failmap.assessment.findings import Answer, number

WIDTH, INDENT = 100, 22
_TIE = "\N{NO-BREAK SPACE}"


def line(label: str, text: str) -> str:
    """A label, and text wrapped beside it; a number stays with its unit."""
    tied = re.sub(r"(?<=\d) (?=mm|[MG]Pa|k?N\b)", _TIE, text)
    hanging = " " * (INDENT + 2 if text.startswith("- ") else INDENT)
    first = f"{label:<{INDENT}}"
    wrapped = textwrap.fill(tied, WIDTH, initial_indent=first, subsequent_indent=hanging, break_on_hyphens=False)
    return wrapped.replace(_TIE, " ")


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
    value = number(answer)
    return None if value is None or math.isinf(value) else float(f"{value:.10g}")


def rounded_up(value: float) -> str:
    """Three digits that are not less than the value, so that a condition which is met is safe."""
    return f"{float(Context(prec=3, rounding=ROUND_CEILING).create_decimal(f'{value:.8g}')):g}"


def listed(label: str, texts: Iterable[str]) -> Iterator[str]:
    for i, text in enumerate(texts):
        yield line("" if i else label, f"- {text}")


def page(*blocks: Iterable[str]) -> str:
    """The blocks that have lines, with a blank line between them."""
    texts = ["\n".join(block) for block in blocks]
    return "\n\n".join(text for text in texts if text)
