"""How work tells whoever started it what is happening, without printing anything itself."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

_counting: ContextVar["Watcher | None"] = ContextVar("counting", default=None)
_listening: ContextVar["Watcher | None"] = ContextVar("listening", default=None)


class Watcher:
    """Is told of a run's progress. This one ignores it all."""

    @contextmanager
    def counting(self, label: str, total: int) -> Iterator[None]:
        """Surrounds work of `total` units."""
        token = _counting.set(self)
        try:
            yield
        finally:
            _counting.reset(token)

    def advance(self, units: int = 1) -> None:
        """Some units are done."""

    def partway(self, fraction: float) -> None:
        """The unit now running has got this far."""

    @contextmanager
    def listening(self) -> Iterator[None]:
        """Surrounds work whose load steps, in this process, it is to hear of."""
        token = _listening.set(self)
        try:
            yield
        finally:
            _listening.reset(token)

    def stepped(self) -> None:
        """One more step of a load path is solved. How many are to come is not known."""

    def output(self, text: str) -> None:
        """A result is ready for a person to read."""

    def output_data(self, data: bytes) -> None:
        """Some lines of CSV or JSON are ready. Nothing else may then go to the same stream."""

    def flush(self) -> None:
        """The data are complete."""

    def error(self, message: str) -> None:
        """One joint of many could not be assessed, and the others go on."""

    def note(self, text: str) -> None:
        """Something that the user may like to know."""

    def warn(self, text: str) -> None:
        """Something that the user must know."""

    def warn_of(self, texts: Iterable[str]) -> None:
        for text in dict.fromkeys(texts):
            self.warn(text)

    def failed(self, text: str) -> None:
        """A case has failed, and the others go on."""

    def wrote(self, path: Path) -> None:
        """A file is complete."""


def partway(fraction: float) -> None:
    """Say how far the unit of work now running has got, if anyone in this process is counting."""
    if watcher := _counting.get():
        watcher.partway(fraction)


def stepped() -> None:
    if watcher := _listening.get():
        watcher.stepped()
