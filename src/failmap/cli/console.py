"""Progress, results and messages on the standard streams."""

import math
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from failmap.progress import Watcher

#: The seconds of work before the bar appears, before the first line does, and between lines.
BAR_DELAY = 1.5
LINE_DELAY = 5
LINE_INTERVAL = 10
_BAR_STEPS = 1000


def _time_left(elapsed: float, share: float) -> str:
    """Say about how long is left, if work goes on at the same rate."""
    if not 0 < share < 1:
        return ""
    seconds = elapsed * (1 - share) / share
    if seconds < 90:
        return f"about {math.ceil(seconds)} s left"
    return f"about {seconds / 60:.0f} min left"


class Console(Watcher):
    """The watcher that prints. Progress is a bar on a terminal, and an occasional line elsewhere.

    If it is `quiet`, it shows no progress and no notes. Warnings are always shown.
    """

    def __init__(self, quiet: bool) -> None:
        self.quiet = quiet
        self._bar: Any = None
        self._is_bar_visible = False
        self._has_printed_data = False

    @contextmanager
    def counting(self, label: str, total: int) -> Iterator[None]:
        self._label = label
        self._total = total
        self._done = 0
        self._share = 0.0
        self._start_time = time.monotonic()
        self._is_terminal = sys.stderr.isatty()
        delay = BAR_DELAY if self._is_terminal else LINE_DELAY
        self._next_progress_time = self._start_time + delay
        self._bar = click.progressbar(
            length=_BAR_STEPS,
            label=label,
            file=sys.stderr,
            show_eta=False,
            item_show_func=lambda time_left: time_left,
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
        now = time.monotonic()
        if self.quiet or now < self._next_progress_time:
            return
        self._share = max(self._share, (self._done + fraction) / max(self._total, 1))
        time_left = _time_left(now - self._start_time, self._share)
        if self._is_terminal:
            self._is_bar_visible = True
            self._bar.current_item = time_left
            self._bar.update(int(self._share * _BAR_STEPS) - self._bar.pos)
            self._bar.render_progress()
        elif 0 < self._share < 1:
            self._next_progress_time = now + LINE_INTERVAL
            count = f" ({self._done} of {self._total})" if self._total > 1 else ""
            click.echo(f"{self._label}: {self._share:.0%}{count}, {time_left}", err=True)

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
