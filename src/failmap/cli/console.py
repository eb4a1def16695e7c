"""Progress, results and messages on the standard streams."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Self

import click

from failmap.progress import Watcher

BAR_DELAY = 1  # seconds of work before the bar appears
LINE_INTERVAL = 10  # seconds between lines of progress
_BAR_STEPS_PER_UNIT = 100


class Console(Watcher):
    """The watcher that prints. Progress is a bar on a terminal, and an occasional line elsewhere.

    If it is `quiet`, it shows no progress and no notes. Warnings are always shown.
    """

    def __init__(self, quiet: bool) -> None:
        self.quiet = quiet
        self._bar: Any = None
        self._is_bar_visible = False
        self._has_printed_data = False
        self._load_steps = 0
        self._last_step_line_time = time.monotonic()

    @classmethod
    def for_command(cls, quiet: bool, is_brief: bool = False) -> Self:
        """Return the console of the running command.

        That of a brief command is quiet, but still reports load steps if the work takes long.
        """
        console = cls(quiet or is_brief)
        if not quiet:
            click.get_current_context().with_resource(console.listening())
        return console

    @contextmanager
    def counting(self, label: str, total: int) -> Iterator[None]:
        self._label = label
        self._total = total
        self._done = 0
        self._is_terminal = sys.stderr.isatty()
        delay = BAR_DELAY if self._is_terminal else LINE_INTERVAL
        self._next_progress_time = time.monotonic() + delay
        self._bar = click.progressbar(
            length=max(total, 1) * _BAR_STEPS_PER_UNIT, label=label, file=sys.stderr, show_eta=True
        )
        try:
            with super().counting(label, total):
                yield
        finally:
            if self._is_bar_visible:
                self.partway(0)
                self._bar.render_finish()
            self._bar = None
            self._is_bar_visible = False

    def advance(self, units: int = 1) -> None:
        if self._bar is not None:
            self._done += units
            self.partway(0)

    def partway(self, fraction: float) -> None:
        if self.quiet or time.monotonic() < self._next_progress_time:
            return
        done = self._done + fraction
        if self._is_terminal:
            self._is_bar_visible = True
            self._bar.update(max(int(done * _BAR_STEPS_PER_UNIT) - self._bar.pos, 0))
            self._bar.render_progress()
        else:
            self._next_progress_time = time.monotonic() + LINE_INTERVAL
            click.echo(
                f"{self._label}: {done / self._total:.0%} ({self._done} of {self._total})", err=True
            )

    def stepped(self) -> None:
        self._load_steps += 1
        if time.monotonic() > self._last_step_line_time + LINE_INTERVAL:
            self._last_step_line_time = time.monotonic()
            self.echo(f"working: {self._load_steps} load steps solved", err=True)

    def echo(self, text: str, err: bool = False) -> None:
        """Print a line without garbling the bar."""
        if self._is_bar_visible:
            click.echo("\r\033[K", err=True, nl=False)  # erase the bar
            self._bar._last_line = None  # or click would not draw an unchanged bar again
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
        """Print a note of what was assumed, even if the console is quiet."""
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
