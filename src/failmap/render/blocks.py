"""What a report is made of. A block holds words and no layout, so that any format can show it."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, StrEnum, auto

ASSUMED = "assumed"


class Headline(StrEnum):
    """The labels of the facts that stand beside a verdict, and in a table of many joints."""

    CAPACITY = "Capacity"
    STRENGTH = "Strength"
    FAILURE_MODE = "Governed by"
    RESERVE_FACTOR = "Reserve factor"
    PROBABILITY = "Chance of failure"
    FIFTH_PERCENTILE = "5th percentile"
    INFERRED_TOUGHNESS = "Toughness inferred"


@dataclass(frozen=True)
class Fact:
    """One labelled line of a report."""

    label: str
    value: str
    #: Whether it belongs to the last fact above it that is not a detail.
    is_detail: bool = False
    #: It follows the value, except in a table of many joints.
    explanation: str = ""

    @property
    def text(self) -> str:
        """The value with its explanation."""
        return f"{self.value}: {self.explanation}" if self.explanation else self.value


@dataclass(frozen=True)
class Listing:
    label: str
    items: Sequence[str]


@dataclass(frozen=True)
class Shares:
    """Parts of a whole, each with its share."""

    label: str
    items: Sequence[tuple[float, str]]


Labelled = Fact | Listing | Shares


@dataclass(frozen=True)
class Verdict:
    sentences: Sequence[str]


@dataclass(frozen=True)
class Facts:
    rows: Sequence[Labelled]


class Content(Enum):
    """What a column of a table holds."""

    NAME = auto()
    AMOUNT = auto()
    RATIO = auto()
    WORDS = auto()
    SOURCE = auto()  # of an input, or ASSUMED


@dataclass(frozen=True)
class Table:
    #: By their headings.
    columns: dict[str, Content]
    rows: Sequence[Sequence[str]]
    footnote: str = ""


TextBlock = Verdict | Facts | Table


@dataclass(frozen=True)
class Closing:
    """The lists that every report ends with."""

    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()
    limits: Sequence[str] = ()
    sources: Sequence[str] = ()

    def block(self) -> Facts:
        """Return the lists under their labels."""
        return Facts(
            [
                Listing("Notes", self.notes),
                Listing("Warnings", self.warnings),
                Listing("Limits", self.limits),
                Listing("Sources", self.sources),
            ]
        )


@dataclass(frozen=True)
class Report:
    """What a command says of one joint."""

    verdict: Sequence[str]
    results: Sequence[TextBlock] = ()
    closing: Closing = Closing()

    def blocks(self) -> list[TextBlock]:
        """Return the whole report, in the order in which it is printed."""
        return [Verdict(self.verdict), *self.results, self.closing.block()]

    def headlines(self) -> list[Fact]:
        """Return the main results."""
        rows = (row for block in self.results if isinstance(block, Facts) for row in block.rows)
        return [row for row in rows if isinstance(row, Fact) and isinstance(row.label, Headline)]
