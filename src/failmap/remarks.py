"""Warnings and notes about a joint, as data."""

from typing import NamedTuple

#: The code of the warning that a row leaves a cell empty.
EMPTY_CELL = "empty-cell"


class Remark(NamedTuple):
    """A warning or a note."""

    #: Names the matter, and stays the same when the words or the numbers change.
    code: str
    #: What to say of one joint. It is empty if there is only the assumption to state.
    text: str
    #: What was assumed, in general words. A table of joints states this once for all its rows.
    assumption: str | None = None
    #: Tells apart the remarks that share a code, as by the config key that each is about.
    topic: str = ""


def doubtful_input(text: str, topic: str | None = None) -> Remark:
    """Return a warning about an input. Give a `topic` if the text changes with its value."""
    return Remark("doubtful-input", text, topic=topic or text)
