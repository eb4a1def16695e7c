"""Progress on standard error: a bar on a terminal, and an occasional line anywhere else."""

import sys
import time
from contextvars import ContextVar
from types import TracebackType

import click

_STEPS = 100  # of the bar, for each unit of work
_current: ContextVar["Progress | None"] = ContextVar("progress", default=None)


def partway(fraction: float) -> None:
    """Say how far the unit of work now running has got. Does nothing unless this process shows progress."""
    if progress := _current.get():
        progress.show(fraction)


class Progress:
    """Work of `total` units. Nothing is shown for work that ends within a second, or ten off a terminal."""

    def __init__(self, total: int, label: str, quiet: bool) -> None:
        self.total, self.label, self.quiet, self.done = total, label, quiet, 0
        self._terminal = sys.stderr.isatty()
        self._due = time.monotonic() + (1 if self._terminal else 10)
        self._bar = click.progressbar(length=max(total, 1) * _STEPS, label=label, file=sys.stderr, show_eta=True)
        self._visible = False

    def __enter__(self) -> "Progress":
        self._token = _current.set(self)
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        _current.reset(self._token)
        if self._visible:
            self.show()
            self._bar.render_finish()

    def advance(self, units: int = 1) -> None:
        self.done += units
        self.show()

    def show(self, fraction: float = 0) -> None:
        if self.quiet or time.monotonic() < self._due:
            return
        if self._terminal:
            self._visible = True
            self._bar.update(max(int((self.done + fraction) * _STEPS) - self._bar.pos, 0))
            self._bar.render_progress()
        else:
            self._due = time.monotonic() + 10
            click.echo(
                f"{self.label}: {(self.done + fraction) / self.total:.0%} ({self.done} of {self.total})", err=True
            )

    def echo(self, text: str, err: bool = False) -> None:
        """Print a line without garbling the bar."""
        if self._visible:
            click.echo("\r\033[K", err=True, nl=False)
            self._bar._last_line = None
        click.echo(text, err=err)
