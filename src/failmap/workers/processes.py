"""Jobs in local processes."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager, suppress
from typing import Any

from failmap import runtime
from failmap.errors import FailmapError
from failmap.workers.pools import FinishedJob, Job, Pool, result_or_error


class Processes(Pool):
    """Runs jobs in local processes.

    Each process has an executor of its own, so that its death costs only the job that it had.
    """

    is_in_process = False

    def __init__(self, count: int) -> None:
        self.count = count
        self.executors: list[ProcessPoolExecutor] = []
        self._idle: list[ProcessPoolExecutor] = []
        self._is_closed = False
        #: Another thread may close the pool as a process is being started.
        self._lock = threading.Lock()

    def run(self, waiting: deque[Job]) -> Iterator[FinishedJob]:
        running: dict[Future[Any], tuple[Job, ProcessPoolExecutor]] = {}
        finished: list[FinishedJob] = []
        while waiting or running or finished:
            while waiting and len(running) < self.count:
                job = waiting.popleft()
                try:
                    with self._lock:
                        if self._is_closed:
                            return
                        executor = self._idle.pop() if self._idle else self._new_executor()
                        running[_submit(executor, job)] = (job, executor)
                except BrokenExecutor:  # it died between jobs, so this job is not to blame
                    waiting.appendleft(job)
            # Results are handed over only now, so that workers are busy while they are written.
            if finished:
                yield finished.pop(0)
                continue
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                job, executor = running.pop(future)
                if isinstance(future.exception(), BrokenExecutor):
                    result = FailmapError("its worker died (killed, or out of memory)")
                else:
                    self._idle.append(executor)
                    result = result_or_error(future.result)
                finished.append((job.tag, result))

    def _new_executor(self) -> ProcessPoolExecutor:
        executor = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _start_worker)
        self.executors.append(executor)
        return executor

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
        for child in multiprocessing.active_children():
            child.kill()
        for executor in self.executors:
            executor.shutdown(cancel_futures=True)


def _submit(executor: ProcessPoolExecutor, job: Job) -> Future[Any]:
    with _sigint_blocked():
        future = executor.submit(job.call)
    # While this process holds the sending end of the result queue too, it would wait for ever for
    # a worker that was killed as it answered. The executor has no public way to close that end.
    with suppress(AttributeError):
        executor._result_queue._writer.close()  # type: ignore[attr-defined]
    return future


@contextmanager
def _sigint_blocked() -> Iterator[None]:
    """Block Ctrl-C. A worker started meanwhile inherits that, so its imports are not broken off."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    previous = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, previous)


def _start_worker() -> None:
    """Set up a worker, which leaves Ctrl-C to its parent and never outlives it."""

    def exit_with_parent() -> None:
        parent = multiprocessing.parent_process()
        assert parent
        parent.join()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=exit_with_parent, daemon=True).start()
    runtime.tune()
