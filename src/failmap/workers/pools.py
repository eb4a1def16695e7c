"""Jobs, and the pool that runs them in this process."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from failmap import __version__
from failmap.errors import FailmapError, as_failure

#: A finished job's tag, and its result or the FailmapError in which it ended.
FinishedJob = tuple[Any, Any]


def result_or_error(function: Callable[..., Any], *arguments: Any) -> Any:
    """Call a function, and return its result, or else its error as a FailmapError."""
    try:
        return function(*arguments)
    except Exception as error:
        return as_failure(error)


def _run_job(caller_version: str, function: Callable[..., Any], *arguments: Any) -> Any:
    if caller_version != __version__:
        return FailmapError(
            f"a worker has failmap {__version__}, and the caller {caller_version}; install the same"
        )
    return result_or_error(function, *arguments)


@dataclass(frozen=True)
class Job:
    """A call of a pure function, which can therefore run anywhere."""

    #: What the caller knows the job by.
    tag: Any
    function: Callable[..., Any]
    arguments: tuple[Any, ...]

    @property
    def call(self) -> Callable[[], Any]:
        """The function with its arguments bound, so that Dask does not search them for tasks."""
        return partial(_run_job, __version__, self.function, *self.arguments)


class Pool:
    """Runs jobs one by one, in this process. Its subclasses run them elsewhere."""

    is_in_process = True

    def run(self, waiting: deque[Job]) -> Iterator[FinishedJob]:
        """Yield each job as it finishes. The caller may add jobs to `waiting` meanwhile."""
        while waiting:
            job = waiting.popleft()
            yield job.tag, job.call()

    def close(self) -> None:
        """Stop all work at once."""
