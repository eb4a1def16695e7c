"""Jobs, and the simplest pool for them. A job is a pure function of its arguments, so it can run anywhere."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from failmap import __version__
from failmap.errors import FailmapError, as_failure


def attempt(version: str, function: Callable[..., Any], *arguments: Any) -> Any:
    """The function's result, or the error that it ended in. An unexpected one is the cause of a FailmapError."""
    try:
        if version != __version__:
            raise FailmapError(
                f"a worker has failmap {__version__}, and the caller {version}; install the same"
            )
        return function(*arguments)
    except Exception as error:
        return as_failure(error)


@dataclass(frozen=True)
class Job:
    """A call, and what the caller knows it by."""

    tag: Any
    function: Callable[..., Any]
    arguments: tuple[Any, ...]

    @property
    def call(self) -> Callable[[], Any]:
        """It holds its arguments, so that Dask does not search them for tasks of its own."""
        return partial(attempt, __version__, self.function, *self.arguments)


class Pool:
    """Runs jobs one by one, in this process."""

    local = True

    def run(self, waiting: deque[Job]) -> Iterator[tuple[Any, Any]]:
        """Each job's tag and its result or error, as it finishes. Jobs may be added meanwhile."""
        while waiting:
            job = waiting.popleft()
            yield job.tag, job.call()

    def close(self) -> None:
        """Stop all work at once."""
