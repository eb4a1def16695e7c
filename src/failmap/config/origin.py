"""Where a value was given."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import Self


class OriginKind(Enum):
    """The ways of giving a value that are treated differently."""

    #: A config, a material file or a table.
    DOCUMENT = auto()
    #: An option on the command line.
    OPTION = auto()
    #: The `overrides` argument of a Python function.
    OVERRIDE = auto()
    #: The value is only where a fit starts.
    GUESS = auto()
    #: `size` or a design map varies a key that the config does not give.
    VARIED = auto()
    #: The key is not given, and the value is the one that an earlier release took.
    UPGRADE = auto()


@dataclass(frozen=True)
class Origin:
    """The place of a value. Its text, such as "lap.yaml, line 7", begins a message."""

    #: The file, the option or the table's column, as messages name it.
    name: str
    kind: OriginKind = OriginKind.DOCUMENT
    #: The line of a file, counted from 1.
    line: int | None = None

    @classmethod
    def option(cls, name: str) -> Self:
        """Return the origin of a value that was given by an option, such as --model."""
        return cls(name, OriginKind.OPTION)

    @property
    def is_option(self) -> bool:
        """Whether the value was typed on the command line."""
        return self.kind is OriginKind.OPTION

    def __str__(self) -> str:
        if self.line is None:
            return self.name
        return f"{self.name}, line {self.line}"


OVERRIDES = Origin("overrides", OriginKind.OVERRIDE)
GUESSED = Origin("--fit", OriginKind.GUESS)
#: The origin that a report gives for the value that `size` found.
SOUGHT = Origin("sought, by --for", OriginKind.VARIED)
