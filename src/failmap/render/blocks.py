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
    FAILURE_MODE = "Failure mode"
    RESERVE_FACTOR = "Reserve factor"
    MARGIN = "Margin of safety"
    PROBABILITY = "Failure probability"
    FIFTH_PERCENTILE = "5th percentile"
    INFERRED_TOUGHNESS = "Inferred toughness"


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
            return f"{self.value}, {self.explanation}"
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

    def about_this_joint(self) -> list[Facts]:
        """Return the warnings, which could change the verdict, and then the notes."""
        return [Facts([Listing("Warnings", self.warnings)]), Facts([Listing("Notes", self.notes)])]

    def standing(self) -> Facts:
        """Return the limits of the model, and the sources of the materials."""
        return Facts([Listing("Model limits", self.limits), Listing("Sources", self.sources)])


@dataclass(frozen=True)
class Report:
    """What a command says of one joint."""

    verdict: Sequence[str]
    results: Sequence[TextBlock] = ()
    closing: Closing = Closing()
    #: The echo of the joint's inputs.
    inputs: Sequence[TextBlock] = ()

    def blocks(self) -> list[TextBlock]:
        """Return the whole report, in the order in which it is printed."""
        answer = [Verdict(self.verdict), *self.results, *self.closing.about_this_joint()]
        return [*answer, *self.inputs, self.closing.standing()]

    def headlines(self) -> list[Fact]:
        """Return the facts whose labels are a `Headline`."""
        rows: list[Labelled] = []
        for block in self.results:
            if isinstance(block, Facts):
                rows += block.rows
        return [row for row in rows if isinstance(row, Fact) and isinstance(row.label, Headline)]
