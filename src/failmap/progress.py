"""How a computation reports its progress and its messages, without printing anything itself."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

# The watchers of this process, which solvers reach through `partway` and `stepped` below.
_counting: ContextVar["Watcher | None"] = ContextVar("counting", default=None)
_listening: ContextVar["Watcher | None"] = ContextVar("listening", default=None)


class Watcher:
    """Receives a run's progress, results and messages. This base class ignores them all."""

    @contextmanager
    def counting(self, label: str, total: int) -> Iterator[None]:
        """Count the progress of a block of work that has `total` units."""
        token = _counting.set(self)
        try:
            yield
        finally:
            _counting.reset(token)

    def advance(self, units: int = 1) -> None:
        """Record that some units of work are done."""

    def partway(self, fraction: float) -> None:
        """Record that this fraction of the current unit of work is done."""

    @contextmanager
    def listening(self) -> Iterator[None]:
        """Have `stepped` called for each load step that this process solves in the block."""
        token = _listening.set(self)
        try:
            yield
        finally:
            _listening.reset(token)

    def stepped(self) -> None:
        """Record that a step of a load path is solved. The number of steps is not known."""

    def output(self, text: str) -> None:
        """Show a result as text for a person to read."""

    def output_data(self, data: bytes) -> None:
        """Write some lines of CSV or JSON. Nothing else may then go to the same stream."""

    def flush(self) -> None:
        """Flush the data of `output_data`, which are complete."""

    def error(self, message: str) -> None:
        """Report that one joint of many could not be assessed. The others go on."""

    def note(self, text: str) -> None:
        """Show something that the user may like to know."""

    def warn(self, text: str) -> None:
        """Show something that the user must know."""

    def warn_of(self, texts: Iterable[str]) -> None:
        """Give several warnings. One that is repeated is given once."""
        for text in dict.fromkeys(texts):
            self.warn(text)

    def failed(self, text: str) -> None:
        """Report that one figure of many has failed. The others go on."""

    def wrote(self, path: Path) -> None:
        """Report that a file has been written."""


def partway(fraction: float) -> None:
    """Report the fraction of the current unit of work that is done, if a watcher is counting."""
    watcher = _counting.get()
    if watcher:
        watcher.partway(fraction)


def stepped() -> None:
    """Report that a step of a load path is solved, if a watcher is listening."""
    watcher = _listening.get()
    if watcher:
        watcher.stepped()
