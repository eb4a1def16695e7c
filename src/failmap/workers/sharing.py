"""The runners that share one computation's independent solves, for `failmap.parallel`."""

import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from importlib import import_module
from typing import Any, NamedTuple

from failmap import progress
from failmap.errors import FailmapError, as_failure
from failmap.progress import Watcher
from failmap.workers.pools import Job, Pool

#: Other processes are started only once the batches have taken this long, in seconds.
START_DELAY = 0.15

Call = Callable[[], Any]


class _Outcome(NamedTuple):
    """What a call gave in another process, and how many solves it made there."""

    value: Any
    error: FailmapError | None
    solves: float


def _outcome_of(call: Call) -> _Outcome:
    with progress.expecting(1) as count:
        try:
            return _Outcome(call(), None, count.done)
        except Exception as error:
            return _Outcome(None, as_failure(error), count.done)


def _value_of(outcome: _Outcome) -> Any:
    progress.solved(outcome.solves)
    if outcome.error:
        raise outcome.error
    return outcome.value


def _import_solvers() -> None:
    import_module("failmap.joint.models.specimen")
    import_module("failmap.specimens.bond.path_dependent")


class LocalRunner:
    """Shares batches between this process and `helper_count` others.

    This process takes calls from the front of a batch, and the helpers from its back. So a call
    tends to run where a like one ran before, whose mesh is still cached. No call waits for a helper
    to start, and the call of a helper that dies is repeated here. A helper that has finished with a
    batch turns to those that arise within it, so the longest call of a batch is best put first.
    """

    def __init__(self, helper_count: int) -> None:
        self._helper_count = helper_count
        self._seconds = 0.0
        self._is_closed = threading.Event()
        #: Each helper has a pool of one process, and a thread here that feeds it.
        self._helpers: list[tuple[Pool, ThreadPoolExecutor]] = []
        self._ready: set[Pool] = set()

    def __call__(self, calls: list[Call]) -> list[Any]:
        started = time.monotonic()
        self._add_helpers(len(calls) - 1)
        shared: list[Future[Any]] = [Future() for _ in calls]
        waiting = deque(zip(calls, shared, strict=True))
        for pool, thread in self._helpers:
            thread.submit(self._feed, pool, waiting, started + START_DELAY - self._seconds)

        values = []
        try:
            with suppress(_BatchIsEmpty):
                while True:
                    call, _ = _take(waiting.popleft)
                    values.append(call())
        finally:
            waiting.clear()
        for call, future in zip(calls[len(values) :], shared[len(values) :], strict=True):
            outcome = future.result()
            values.append(_value_of(outcome) if isinstance(outcome, _Outcome) else call())
        self._seconds += time.monotonic() - started
        return values

    def prepare(self) -> None:
        """Start the first helper now."""
        self._add_helpers(1)
        for pool, thread in self._helpers[:1]:
            thread.submit(self._start, pool)

    def _add_helpers(self, wanted: int) -> None:
        from failmap.workers.processes import Processes

        while len(self._helpers) < min(self._helper_count, wanted):
            self._helpers.append((Processes(1), ThreadPoolExecutor(1)))

    def _start(self, pool: Pool) -> None:
        self._ready.add(pool)
        list(pool.run(deque([Job(None, _import_solvers, ())])))

    def _feed(
        self, pool: Pool, waiting: deque[tuple[Call, Future[Any]]], start_time: float
    ) -> None:
        """Give a helper calls until none are left. It is started if some still wait by then."""
        if pool not in self._ready:
            is_closed = self._is_closed.wait(start_time - time.monotonic()) if waiting else True
            if is_closed or not waiting:
                return
            self._start(pool)
        with suppress(_BatchIsEmpty):
            while not self._is_closed.is_set():
                call, future = _take(waiting.pop)
                outcome = None
                try:
                    ((_, outcome),) = pool.run(deque([Job(None, _outcome_of, (call,))]))
                finally:
                    future.set_result(outcome)

    def close(self) -> None:
        """Stop every helper at once."""
        self._is_closed.set()
        for pool, thread in self._helpers:
            pool.close()
            thread.shutdown(cancel_futures=True)


class _BatchIsEmpty(Exception):
    """Every call of a batch has been taken."""


def _take(pop: Callable[[], tuple[Call, Future[Any]]]) -> tuple[Call, Future[Any]]:
    try:
        return pop()
    except IndexError:
        raise _BatchIsEmpty from None


class ClusterRunner:
    """Sends batches to a Dask cluster, to which it connects when it first has one."""

    def __init__(self, address: str, watcher: Watcher) -> None:
        self._address = address
        self._watcher = watcher
        self._cluster: Pool | None = None

    def __call__(self, calls: list[Call]) -> list[Any]:
        from failmap.workers.cluster import Cluster

        if self._cluster is None:
            try:
                self._cluster = Cluster(self._address, self._watcher)
            except FailmapError as error:
                # A search would take an InputError for a joint that is out of range, and go on.
                failure = FailmapError(str(error))
                failure.exit_status = error.exit_status
                raise failure from None
        jobs = deque(Job(index, _outcome_of, (call,)) for index, call in enumerate(calls))
        values = {}
        for index, outcome in self._cluster.run(jobs):
            if isinstance(outcome, FailmapError):
                raise outcome
            values[index] = _value_of(outcome)
        return [values[index] for index in range(len(calls))]

    def prepare(self) -> None:
        """Do nothing, as the cluster's workers are already running."""

    def close(self) -> None:
        """Disconnect from the cluster."""
        if self._cluster:
            self._cluster.close()
