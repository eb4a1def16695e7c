"""The choice of where jobs run: in this process, in local processes, or on a Dask cluster."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from dataclasses import dataclass

from failmap import parallel
from failmap.progress import Watcher
from failmap.workers.cores import usable_cores
from failmap.workers.pools import Pool
from failmap.workers.sharing import ClusterRunner, LocalRunner

#: A process with less work than this costs more to start than it saves.
MIN_SECONDS_PER_PROCESS = 1.5
#: By default, one computation's batches are too small to keep more processes than this busy.
MAX_SHARING_PROCESSES = 8


@dataclass(frozen=True)
class Workers:
    """Where the user wants jobs to run."""

    #: The number of local processes. If it is None, the amount of work decides.
    count: int | None = None
    #: The address of a Dask scheduler.
    scheduler: str | None = None

    def pool(
        self, job_count: int, seconds: float, watcher: Watcher, shares_solves: bool = False
    ) -> AbstractContextManager[Pool]:
        """Return the pool for jobs that would together take about `seconds` in one process.

        A lone job that `shares_solves` stays in this process, so that `sharing` can spread it.
        """
        if shares_solves and job_count == 1:
            return closing(Pool())
        if self.scheduler and job_count:
            from failmap.workers.cluster import Cluster

            return closing(Cluster(self.scheduler, watcher))
        wanted = self.count or min(usable_cores(), int(seconds / MIN_SECONDS_PER_PROCESS))
        process_count = min(wanted, job_count)
        if process_count > 1:
            from failmap.workers.processes import Processes

            return closing(Processes(process_count))
        return closing(Pool())

    @contextmanager
    def sharing(self, watcher: Watcher) -> Iterator[None]:
        """Have the workers take the batches of `parallel.run_all` that arise in this process."""
        runner: ClusterRunner | LocalRunner
        if self.scheduler:
            runner = ClusterRunner(self.scheduler, watcher)
        else:
            runner = LocalRunner((self.count or min(usable_cores(), MAX_SHARING_PROCESSES)) - 1)
        with closing(runner), parallel.using(runner):
            yield


IN_PROCESS = Workers(count=1)
