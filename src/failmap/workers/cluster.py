"""Jobs on a Dask cluster. Dask schedules them, and runs again those of a worker that it loses."""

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
from failmap.workers.pools import Job, Pool

CONNECT_SECONDS = 10
NO_WORKERS_SECONDS = 60


class Cluster(Pool):
    local = False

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
        except ImportError as error:  # Dask's word for versions that cannot work together
            raise FailmapError(_mismatch(str(error))) from None
        for each in caught:
            is_mismatch = issubclass(each.category, distributed.versions.VersionMismatchWarning)
            watcher.warn(_mismatch(str(each.message)) if is_mismatch else str(each.message))

    def _threads(self) -> int:
        if self.client.status != "running":
            return 0
        try:
            return int(sum(self.client.nthreads().values()))
        except (
            OSError,
            CancelledError,
        ):  # the connection is closing, which the client's status will soon say
            return 0

    def run(self, waiting: deque[Job]) -> Iterator[tuple[Any, Any]]:
        import distributed

        running: dict[Any, Job] = {}
        staffed = time.monotonic()
        while waiting or running:
            threads = self._threads()
            if threads:
                staffed = time.monotonic()
            elif self.client.status != "running" or time.monotonic() - staffed > NO_WORKERS_SECONDS:
                lost = self.client.status != "running"
                reason = (
                    "the scheduler was lost"
                    if lost
                    else f"the cluster had no workers for {NO_WORKERS_SECONDS} s"
                )
                while running or waiting:
                    yield (
                        (running.popitem()[1] if running else waiting.popleft()).tag,
                        FailmapError(reason),
                    )
                return
            # Few jobs are out at once, so that finished results do not pile up in the cluster's memory.
            while waiting and len(running) < 2 * max(threads, 1):
                job = waiting.popleft()
                running[self.client.submit(job.call, pure=False)] = job
            # `wait` asks for the current client. A future that was cancelled reports that for itself, below.
            with self.client.as_current(), suppress(TimeoutError, CancelledError):
                distributed.wait(list(running), timeout=1, return_when="FIRST_COMPLETED")
            for future in [each for each in running if each.done()]:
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


def _mismatch(table: str) -> str:
    """Dask's table of the packages that differ, as one line."""
    rows = [
        [cell.strip() for cell in line.strip("| ").split("|")]
        for line in table.splitlines()
        if line.startswith("|")
    ]
    differing = [
        f"{name} is {here} here, {there} on the scheduler and {workers} on the workers"
        for name, here, there, workers in rows[1:]
    ]
    return f"the cluster's versions differ, so jobs may fail: {'; '.join(differing) or ' '.join(table.split())}"
