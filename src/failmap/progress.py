"""How a computation reports its progress and its messages, without printing anything itself."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path

#: Up to this fraction of the expected solves, progress is taken to be in proportion to them.
PROPORTIONAL_UP_TO = 0.75


@dataclass
class SolveCount:
    """How many capacities a unit of work is expected to solve, and how many it has solved."""

    expected: float
    done: float = 0.0


# The state of this process, which solvers reach through the functions below.
_counting: ContextVar["Watcher | None"] = ContextVar("counting", default=None)
_solves: ContextVar[SolveCount | None] = ContextVar("solves", default=None)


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


@contextmanager
def expecting(solves: float) -> Iterator[SolveCount]:
    """Measure the current unit of work by its solves, of which it needs about so many.

    A search cannot know that number exactly, so its progress slows as it nears the end.
    """
    count = SolveCount(solves)
    token = _solves.set(count)
    try:
        yield count
    finally:
        _solves.reset(token)


def solved(solves: float = 1) -> None:
    """Report that capacities have been solved."""
    if count := _solves.get():
        count.done += solves
        partway_through_solve(0)


def partway_through_solve(fraction: float) -> None:
    """Report the fraction of a long solve that is done."""
    count = _solves.get()
    if count is None:
        return
    share = (count.done + fraction) / count.expected
    if share > PROPORTIONAL_UP_TO:
        share = 1 - PROPORTIONAL_UP_TO * (1 - PROPORTIONAL_UP_TO) / share
    partway(share)
