"""Jobs on a Dask cluster."""

import logging
import time
import warnings
from collections import deque
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import suppress
from typing import Any

from failmap.errors import FailmapError, InputError, as_failure, missing_extra
from failmap.progress import Watcher
from failmap.workers.pools import FinishedJob, Job, Pool

CONNECT_SECONDS = 10
NO_WORKERS_SECONDS = 60


class Cluster(Pool):
    """Runs jobs on a Dask cluster, which schedules them, and repeats those of a lost worker."""

    is_in_process = False

    def __init__(self, address: str, watcher: Watcher) -> None:
        try:
            import distributed
        except ImportError:
            raise missing_extra("cluster", "Dask", "--scheduler") from None
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        try:
            with warnings.catch_warnings(record=True, action="always") as caught:
                self.client = distributed.Client(
                    address, timeout=CONNECT_SECONDS, set_as_default=False
                )
        except ValueError as error:
            raise InputError(
                f"--scheduler {address}: {error}; write it as tcp://HOST:PORT"
            ) from None
        except OSError:
            raise FailmapError(
                f"no Dask scheduler answered at {address} within {CONNECT_SECONDS} s"
            ) from None
        except ImportError as error:  # Dask raises it if versions cannot work together
            raise FailmapError(_mismatch(str(error))) from None
        for warning in caught:
            message = str(warning.message)
            if issubclass(warning.category, distributed.versions.VersionMismatchWarning):
                message = _mismatch(message)
            watcher.warn(message)

    def run(self, waiting: deque[Job]) -> Iterator[FinishedJob]:
        import distributed

        running: dict[Any, Job] = {}  # by their futures
        workers_last_seen = time.monotonic()
        while waiting or running:
            threads = self._thread_count()
            if threads:
                workers_last_seen = time.monotonic()
            elif self.client.status != "running":
                yield from _fail_all(running, waiting, "the scheduler was lost")
                return
            elif time.monotonic() - workers_last_seen > NO_WORKERS_SECONDS:
                reason = f"the cluster had no workers for {NO_WORKERS_SECONDS} s"
                yield from _fail_all(running, waiting, reason)
                return
            # Few jobs are out at once, so that results do not pile up in the cluster's memory.
            while waiting and len(running) < 2 * max(threads, 1):
                job = waiting.popleft()
                running[self.client.submit(job.call, pure=False)] = job
            # `wait` needs a current client. A cancelled future reports that for itself, below.
            with self.client.as_current(), suppress(TimeoutError, CancelledError):
                distributed.wait(list(running), timeout=1, return_when="FIRST_COMPLETED")
            done = [future for future in running if future.done()]
            for future in done:
                try:
                    result = future.result(timeout=NO_WORKERS_SECONDS)
                except distributed.KilledWorker:
                    result = FailmapError("every worker that ran it died")
                except Exception as error:
                    result = as_failure(error)
                yield running.pop(future).tag, result

    def close(self) -> None:
        with suppress(OSError):  # the scheduler is lost or slow, and the work is over either way
            self.client.close(timeout=2)

    def _thread_count(self) -> int:
        """Return the number of threads of all the workers, or 0 if the scheduler is lost."""
        if self.client.status != "running":
            return 0
        try:
            return int(sum(self.client.nthreads().values()))
        except (OSError, CancelledError):
            return 0  # the connection is closing, which the client's status will soon show


def _fail_all(running: dict[Any, Job], waiting: deque[Job], reason: str) -> Iterator[FinishedJob]:
    """End every job with an error, including any that the caller adds meanwhile."""
    for job in reversed(running.values()):
        yield job.tag, FailmapError(reason)
    while waiting:
        yield waiting.popleft().tag, FailmapError(reason)


def _mismatch(table: str) -> str:
    """Return Dask's table of the packages whose versions differ, as one line."""
    rows = [line.strip("| ") for line in table.splitlines() if line.startswith("|")]
    differences = []
    for row in rows[1:]:
        name, client, scheduler, workers = map(str.strip, row.split("|"))
        differences.append(
            f"{name} is {client} here, {scheduler} on the scheduler and {workers} on the workers"
        )
    details = "; ".join(differences) or " ".join(table.split())
    return f"the cluster's versions differ, so jobs may fail: {details}"
