"""A run's news on the standard streams. Progress is a bar on a terminal, and an occasional line anywhere else."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from failmap.progress import Watcher

_STEPS = 100  # of the bar, for each unit of work
BAR_DELAY, LINE_INTERVAL = 1, 10  # seconds


class Console(Watcher):
    """If `quiet`, it shows no progress and no notes. Warnings always show."""

    def __init__(self, quiet: bool) -> None:
        self.quiet = quiet
        self._bar: Any = None
        self._visible = False
        self._has_printed_data = False
        self._steps, self._heard = 0, time.monotonic()

    @classmethod
    def of(cls, quiet: bool, is_brief: bool = False) -> "Console":
        """A command's. A brief one is quiet, but still says when long work goes on."""
        console = cls(quiet or is_brief)
        if not quiet:
            click.get_current_context().with_resource(console.listening())
        return console

    @contextmanager
    def counting(self, label: str, total: int) -> Iterator[None]:
        self._label, self._total, self._done = label, total, 0
        self._terminal = sys.stderr.isatty()
        self._due = time.monotonic() + (BAR_DELAY if self._terminal else LINE_INTERVAL)
        self._bar = click.progressbar(
            length=max(total, 1) * _STEPS, label=label, file=sys.stderr, show_eta=True
        )
        try:
            with super().counting(label, total):
                yield
        finally:
            if self._visible:
                self.partway(0)
                self._bar.render_finish()
            self._bar, self._visible = None, False

    def advance(self, units: int = 1) -> None:
        if self._bar is not None:
            self._done += units
            self.partway(0)

    def partway(self, fraction: float) -> None:
        if self.quiet or time.monotonic() < self._due:
            return
        done = self._done + fraction
        if self._terminal:
            self._visible = True
            self._bar.update(max(int(done * _STEPS) - self._bar.pos, 0))
            self._bar.render_progress()
        else:
            self._due = time.monotonic() + LINE_INTERVAL
            click.echo(
                f"{self._label}: {done / self._total:.0%} ({self._done} of {self._total})", err=True
            )

    def stepped(self) -> None:
        self._steps += 1
        if time.monotonic() > self._heard + LINE_INTERVAL:
            self._heard = time.monotonic()
            self.echo(f"working: {self._steps} load steps solved", err=True)

    def echo(self, text: str, err: bool = False) -> None:
        """Print a line without garbling the bar."""
        if self._visible:
            click.echo("\r\033[K", err=True, nl=False)
            self._bar._last_line = None
        click.echo(text, err=err)

    def output(self, text: str) -> None:
        self.echo(text)

    def output_data(self, data: bytes) -> None:
        self._has_printed_data = True
        sys.stdout.buffer.write(data)

    def flush(self) -> None:
        sys.stdout.buffer.flush()

    def note(self, text: str) -> None:
        if not self.quiet:
            self.echo(text, err=True)

    def explain(self, text: str) -> None:
        """A note of what was assumed, which shows even when all else is quiet."""
        self.echo(f"note: {text}", err=True)

    def warn(self, text: str) -> None:
        self.echo(f"warning: {text}", err=True)

    def error(self, message: str) -> None:
        for line in message.splitlines():
            self.echo(f"error: {line}", err=True)

    def failed(self, text: str) -> None:
        self.echo(f"failed: {text}", err=True)

    def wrote(self, path: Path) -> None:
        self.echo(str(path), err=self._has_printed_data)
