"""Where jobs run: in this process, in local processes, or on a Dask cluster."""

import os
import signal
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

from failmap import __version__
from failmap.errors import FailmapError
from failmap.run import jobs

WORTHWHILE = 3.0  # seconds of work below which starting workers costs more than it saves


@dataclass(frozen=True)
class Job:
    """A call, and what the caller knows it by."""

    tag: Any
    function: Callable[..., Any]
    arguments: tuple[Any, ...]

    @property
    def call(self) -> tuple[Any, ...]:
        return jobs.attempt, __version__, self.function, *self.arguments


class Pool:
    """Runs jobs one by one, in this process."""

    local = True

    def run(self, waiting: deque[Job]) -> Iterator[tuple[Any, Any]]:
        """Each job's tag and its result or error, as it finishes. Jobs may be added meanwhile."""
        while waiting:
            job = waiting.popleft()
            yield job.tag, jobs.attempt(*job.call[1:])

    def close(self) -> None:
        """Stop all work at once."""


class Processes(Pool):
    """Local workers. Each has an executor of its own, so that the death of one costs only its own job."""

    local = False

    def __init__(self, count: int) -> None:
        self.count = count
        self.executors: list[Any] = []

    def run(self, waiting: deque[Job]) -> Iterator[tuple[Any, Any]]:
        from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, wait

        running: dict[Any, tuple[Job, Any]] = {}
        idle: list[Any] = []
        finished: list[tuple[Any, Any]] = []
        while waiting or running or finished:
            while waiting and len(running) < self.count:
                job, executor = waiting.popleft(), idle.pop() if idle else self._executor()
                try:
                    with _sigint_blocked():
                        running[executor.submit(*job.call)] = job, executor
                    # While this process holds the sending end too, a worker killed in mid-answer is waited for
                    # for ever. The executor has no public way to let go of it.
                    with suppress(AttributeError):
                        executor._result_queue._writer.close()
                except BrokenExecutor:  # it died between jobs, so this one is not to blame
                    waiting.appendleft(job)
            # Results are handed over only now, so that workers are busy while the caller writes them.
            if finished:
                yield finished.pop(0)
                continue
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                job, executor = running.pop(future)
                if isinstance(future.exception(), BrokenExecutor):
                    finished.append((job.tag, FailmapError("its worker died (killed, or out of memory)")))
                else:
                    idle.append(executor)
                    finished.append((job.tag, jobs.attempt(__version__, future.result)))

    def _executor(self) -> Any:
        import multiprocessing
        from concurrent.futures import ProcessPoolExecutor

        self.executors.append(ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _start_worker))
        return self.executors[-1]

    def close(self) -> None:
        import multiprocessing

        for child in multiprocessing.active_children():
            child.kill()
        for executor in self.executors:
            executor.shutdown(cancel_futures=True)


@contextmanager
def _sigint_blocked() -> Iterator[None]:
    """A worker started meanwhile inherits the block, so Ctrl-C cannot catch it importing."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    previous = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, previous)


def _start_worker() -> None:
    """Leave Ctrl-C to the parent, and never outlive it."""
    import multiprocessing
    import threading

    from failmap import runtime

    def watch() -> None:
        parent = multiprocessing.parent_process()
        assert parent
        parent.join()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
    runtime.tune()


def cores() -> int:
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def pool(count: int | None, scheduler: str | None, units: int, seconds: float) -> Iterator[Pool]:
    """The pool for `units` jobs that would take about `seconds` in one process."""
    if scheduler:
        from failmap.run.cluster import Cluster

        chosen: Pool = Cluster(scheduler)
    else:
        count = min(count or min(cores(), int(2 * seconds / WORTHWHILE)), units)
        chosen = Processes(count) if count > 1 else Pool()
    try:
        yield chosen
    finally:
        chosen.close()
