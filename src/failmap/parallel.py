"""Independent solves, which a command may share among its workers.

A computation hands `run_all` a batch of calls that do not depend on each other. It chooses its
batches without knowing how many workers there are, so its results do not depend on that. Unless a
command has installed a runner, the calls run one by one in this process.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, Protocol, TypeVar

Result = TypeVar("Result")


class Runner(Protocol):
    """Shares batches among some workers."""

    def __call__(self, calls: list[Callable[[], Any]]) -> list[Any]:
        """Run some calls, and return their results in order. Raise the first error of any.

        A call that runs in this process may have batches of its own.
        """

    def prepare(self) -> None:
        """Start a worker in the background, as batches are sure to follow."""


_runner: ContextVar[Runner | None] = ContextVar("runner", default=None)


@contextmanager
def using(runner: Runner | None) -> Iterator[None]:
    """Have `run_all` use a runner within the block."""
    token = _runner.set(runner)
    try:
        yield
    finally:
        _runner.reset(token)


def run_all(calls: Iterable[Callable[[], Result]]) -> list[Result]:
    """Return the result of each call, in order. The calls must be pure, and able to be pickled."""
    batch = list(calls)
    runner = _runner.get()
    if runner is None or len(batch) < 2:
        return [call() for call in batch]
    return runner(batch)


def prepare() -> None:
    """Say that batches will follow, so that a worker can start while this process is busy."""
    if runner := _runner.get():
        runner.prepare()
