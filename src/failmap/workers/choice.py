"""The choice of where jobs run: in this process, in local processes, or on a Dask cluster."""

from contextlib import AbstractContextManager, closing
from dataclasses import dataclass

from failmap.progress import Watcher
from failmap.workers.cores import usable_cores
from failmap.workers.pools import Pool

#: A process with less work than this costs more to start than it saves.
MIN_SECONDS_PER_PROCESS = 1.5


@dataclass(frozen=True)
class Workers:
    """Where the user wants jobs to run."""

    #: The number of local processes. If it is None, the amount of work decides.
    count: int | None = None
    #: The address of a Dask scheduler.
    scheduler: str | None = None

    def pool(
        self, job_count: int, seconds: float, watcher: Watcher
    ) -> AbstractContextManager[Pool]:
        """Return the pool for jobs that would together take about `seconds` in one process."""
        if self.scheduler and job_count:
            from failmap.workers.cluster import Cluster

            return closing(Cluster(self.scheduler, watcher))
        wanted = self.count or min(usable_cores(), int(seconds / MIN_SECONDS_PER_PROCESS))
        process_count = min(wanted, job_count)
        if process_count > 1:
            from failmap.workers.processes import Processes

            return closing(Processes(process_count))
        return closing(Pool())


IN_PROCESS = Workers(count=1)
