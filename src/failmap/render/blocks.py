"""The blocks of a report. They hold text and no layout, so that any format can show them."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, StrEnum, auto

#: The source of an input that the user did not give.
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
        if self.explanation:
            return f"{self.value}: {self.explanation}"
        return self.value


@dataclass(frozen=True)
class Listing:
    """A list of sentences under one label."""

    label: str
    items: Sequence[str]


@dataclass(frozen=True)
class Shares:
    """A list of the parts of a whole, each as its share, from 0 to 1, and its name."""

    label: str
    items: Sequence[tuple[float, str]]


Labelled = Fact | Listing | Shares


@dataclass(frozen=True)
class Verdict:
    """The sentences that open a report, such as whether the joint holds."""

    sentences: Sequence[str]


@dataclass(frozen=True)
class Facts:
    """A group of labelled rows."""

    rows: Sequence[Labelled]


class ColumnType(Enum):
    """What a column of a table holds, which sets its width and its alignment."""

    NAME = auto()
    AMOUNT = auto()
    RATIO = auto()
    WORDS = auto()
    SOURCE = auto()  # where an input came from, or ASSUMED


@dataclass(frozen=True)
class Table:
    """A table whose cells are already formatted as text."""

    #: The type of each column, by its heading.
    columns: dict[str, ColumnType]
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
        """Return the facts whose labels are a `Headline`."""
        rows: list[Labelled] = []
        for block in self.results:
            if isinstance(block, Facts):
                rows += block.rows
        return [row for row in rows if isinstance(row, Fact) and isinstance(row.label, Headline)]
