"""The jobs of some cases. Each part of a dear table is a job, done once however many cases need it."""

from collections import deque
from collections.abc import Iterator
from typing import Any

from failmap.errors import FailmapError
from failmap.plot import jobs
from failmap.plot.case import Case
from failmap.plot.study import Study
from failmap.progress import Watcher
from failmap.render.figure_files import Files
from failmap.workers.pools import Job, Pool

DRAWING_SECONDS = 0.5

Identity = tuple[Any, ...]
Outcome = tuple[Files, list[str]] | FailmapError


class Schedule:
    def __init__(self, cases: dict[int, Case]) -> None:
        self.cases = cases
        self.parts: dict[Identity, Study[Any]] = {}
        #: For each case, the parts of each study that is solved apart from the figure.
        self.needs: dict[int, dict[int, list[Identity]]] = {i: {} for i in cases}
        self.seconds = DRAWING_SECONDS * len(cases)
        for i, case in cases.items():
            for n, study in enumerate(case.studies):
                if not study.is_expensive:
                    self.seconds += study.seconds
                    continue
                parts = study.parts()
                self.needs[i][n] = [part.identity() for part in parts]
                self.seconds += study.seconds * sum(
                    key not in self.parts for key in self.needs[i][n]
                )
                self.parts |= zip(self.needs[i][n], parts, strict=True)
        self.units = len(cases) + len(self.parts)
        #: The jobs that are worth a worker each.
        self.width = max(len(cases), len(self.parts))

    def results(self, pool: Pool, watcher: Watcher) -> Iterator[tuple[int, Outcome]]:
        """Each case's position and its files or error, as it finishes."""
        blocked = {i: needs for i, needs in self.needs.items() if needs}
        waiting = deque(
            Job(i, jobs.build, (case, {}, pool.local))
            for i, case in self.cases.items()
            if i not in blocked
        )
        waiting.extend(Job(key, list, (part,)) for key, part in self.parts.items())
        solved: dict[Identity, Any] = {}
        for tag, result in pool.run(waiting):
            watcher.advance()
            if isinstance(tag, int):
                yield tag, result
                continue
            solved[tag] = result
            for i, needs in list(blocked.items()):
                found = [solved.get(key) for keys in needs.values() for key in keys]
                if any(each is None for each in found):
                    continue
                del blocked[i]
                if errors := [each for each in found if isinstance(each, FailmapError)]:
                    watcher.advance()
                    yield i, errors[0]
                else:
                    tables = {
                        n: [block for key in keys for block in solved[key]]
                        for n, keys in needs.items()
                    }
                    waiting.appendleft(Job(i, jobs.build, (self.cases[i], tables, pool.local)))
