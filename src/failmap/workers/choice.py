"""The choice of where jobs run: in this process, in local processes, or on a Dask cluster."""

from contextlib import AbstractContextManager, closing
from dataclasses import dataclass

from failmap.progress import Watcher
from failmap.workers.cores import cores
from failmap.workers.pools import Pool

WORTHWHILE = 3.0  # seconds of work below which starting workers costs more than it saves


@dataclass(frozen=True)
class Workers:
    """What the user asked for. A `count` of None leaves it to the size of the work."""

    count: int | None = None
    scheduler: str | None = None

    def pool(self, units: int, seconds: float, watcher: Watcher) -> AbstractContextManager[Pool]:
        """The pool for `units` jobs that would take about `seconds` in one process."""
        if self.scheduler and units:
            from failmap.workers.cluster import Cluster

            return closing(Cluster(self.scheduler, watcher))
        count = min(self.count or min(cores(), int(2 * seconds / WORTHWHILE)), units)
        if count > 1:
            from failmap.workers.processes import Processes

            return closing(Processes(count))
        return closing(Pool())


IN_PROCESS = Workers(count=1)
