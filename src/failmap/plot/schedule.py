"""The jobs that make the files of some cases.

Each case is one job. Each part of an expensive table is a job too, which is done once however many
cases need it, and a case waits for its parts.
"""

from collections import deque
from collections.abc import Iterator
from typing import Any

from failmap.errors import FailmapError
from failmap.plot.case import FigureCase
from failmap.plot.case_files import make_files
from failmap.plot.study import Study, StudyKey
from failmap.progress import Watcher
from failmap.render.figure_files import Files
from failmap.workers.pools import Job, Pool

DRAWING_SECONDS = 0.5

#: A case's files and warnings, or the error that it ended in.
CaseOutcome = tuple[Files, list[str]] | FailmapError


class Schedule:
    """The jobs of some cases, each of which is known by its index in the whole set."""

    def __init__(self, cases: dict[int, FigureCase]) -> None:
        self.cases = cases
        self.parts: dict[StudyKey, Study[Any]] = {}
        #: The keys of the parts that are awaited, by the index of the case and then of the study.
        self.needs: dict[int, dict[int, list[StudyKey]]] = {}
        #: Roughly how long all the jobs would take in one process.
        self.seconds = DRAWING_SECONDS * len(cases)
        for case_index, case in cases.items():
            for study_index, study in enumerate(case.studies):
                if study.is_expensive:
                    self.needs.setdefault(case_index, {})[study_index] = self._add_parts(study)
                else:
                    self.seconds += study.seconds
        #: The cases that are drawn in a moment, beside the time that their own tables take.
        self._uncounted = {
            index
            for index in self.needs
            if any(study.shares_solves for study in cases[index].studies)
        }
        #: The number of jobs by which progress is counted.
        self.job_count = len(cases) + len(self.parts) - len(self._uncounted)
        #: The number of workers that could be kept busy.
        self.useful_workers = max(len(cases), len(self.parts))

    def _add_parts(self, study: Study[Any]) -> list[StudyKey]:
        """Add the parts of an expensive study, and return their keys in order."""
        parts = study.parts()
        keys = [part.table_key() for part in parts]
        self.seconds += study.seconds * sum(key not in self.parts for key in keys)
        self.parts |= zip(keys, parts, strict=True)
        return keys

    def outcomes(self, pool: Pool, watcher: Watcher) -> Iterator[tuple[int, CaseOutcome]]:
        """Run the jobs, and yield each case's index and outcome as it finishes."""
        blocked = dict(self.needs)
        queue = deque(
            Job(index, make_files, (case, {}, pool.is_in_process))
            for index, case in self.cases.items()
            if index not in blocked
        )
        # A study iterates over its table, so `list` solves it.
        queue.extend(Job(key, list, (part,)) for key, part in self.parts.items())
        solved = {}
        for tag, result in pool.run(queue):
            watcher.advance(int(tag not in self._uncounted))
            if isinstance(tag, int):  # a case, and not a part
                yield tag, result
                continue
            solved[tag] = result
            for index, needs in list(blocked.items()):
                needed_keys = [key for keys in needs.values() for key in keys]
                if not all(key in solved for key in needed_keys):
                    continue
                del blocked[index]
                errors = [
                    solved[key] for key in needed_keys if isinstance(solved[key], FailmapError)
                ]
                if errors:
                    watcher.advance(int(index not in self._uncounted))
                    yield index, errors[0]
                    continue
                tables = {
                    study_index: [block for key in keys for block in solved[key]]
                    for study_index, keys in needs.items()
                }
                queue.appendleft(
                    Job(index, make_files, (self.cases[index], tables, pool.is_in_process))
                )
