"""Jobs in local processes."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, ProcessPoolExecutor, wait
from contextlib import contextmanager, suppress
from typing import Any

from failmap import __version__, runtime
from failmap.errors import FailmapError
from failmap.workers.pools import Job, Pool, attempt


class Processes(Pool):
    """Local workers. Each has an executor of its own, so that the death of one costs only its own job."""

    local = False

    def __init__(self, count: int) -> None:
        self.count = count
        self.executors: list[Any] = []

    def run(self, waiting: deque[Job]) -> Iterator[tuple[Any, Any]]:
        running: dict[Any, tuple[Job, Any]] = {}
        idle: list[Any] = []
        finished: list[tuple[Any, Any]] = []
        while waiting or running or finished:
            while waiting and len(running) < self.count:
                job, executor = waiting.popleft(), idle.pop() if idle else self._executor()
                try:
                    with _sigint_blocked():
                        running[executor.submit(job.call)] = job, executor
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
                    finished.append(
                        (job.tag, FailmapError("its worker died (killed, or out of memory)"))
                    )
                else:
                    idle.append(executor)
                    finished.append((job.tag, attempt(__version__, future.result)))

    def _executor(self) -> Any:
        self.executors.append(
            ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _start_worker)
        )
        return self.executors[-1]

    def close(self) -> None:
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

    def watch() -> None:
        parent = multiprocessing.parent_process()
        assert parent
        parent.join()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
    runtime.tune()
