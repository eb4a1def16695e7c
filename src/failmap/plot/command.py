"""Cases to files."""

import hashlib
from collections.abc import Sequence
from pathlib import Path

from failmap import __version__
from failmap.errors import FailmapError
from failmap.plot import index
from failmap.plot.case import Case
from failmap.plot.schedule import Outcome, Schedule
from failmap.progress import Watcher
from failmap.render import atomic, figure_files
from failmap.render.figure_files import endings, with_checksums
from failmap.workers.choice import Workers
from failmap.workers.pools import attempt

MAX_NAMED = 20  # of the cases that failed


def run(
    cases: Sequence[Case],
    folder: Path,
    workers: Workers,
    watcher: Watcher,
    resume: bool,
    is_set: bool,
) -> None:
    """Write every case that can be, then raise if any could not."""
    atomic.make_folder(folder)
    errors: dict[int, FailmapError | None] = {}
    if resume:
        errors = {i: None for i, case in enumerate(cases) if _is_complete(folder, case)}
        watcher.note(f"resuming: skipped {len(errors)} of {len(cases)} cases, which are complete")
    schedule = Schedule({i: case for i, case in enumerate(cases) if i not in errors})

    told: set[str] = set()

    def announce(first: int) -> int:
        """Tell of finished files in the cases' order, whichever finishes first. Returns the next to wait for."""
        while first in errors:
            for name in () if errors[first] else cases[first].files:
                watcher.wrote(folder / name)
            first += 1
        return first

    with (
        workers.pool(schedule.width, schedule.seconds, watcher) as pool,
        watcher.counting("plot", schedule.units),
    ):
        awaited = announce(0)
        for i, outcome in schedule.results(pool, watcher):
            errors[i] = _store(cases[i], outcome, folder, watcher, told)
            if errors[i] and is_set:
                watcher.failed(f"{cases[i].name}: {errors[i]}")
            awaited = announce(awaited)
    if is_set:
        for path in index.update(
            folder, [index.row(case, errors[i]) for i, case in enumerate(cases)]
        ):
            watcher.wrote(path)
    if failed := [cases[i].name for i in sorted(errors) if errors[i]]:
        names = ", ".join(failed[:MAX_NAMED]) + (", ..." if len(failed) > MAX_NAMED else "")
        raise FailmapError(
            f"{len(failed)} of {len(cases)} cases failed: {names}"
            if is_set
            else f"{names}: {errors[0]}"
        )


def _store(
    case: Case, outcome: Outcome, folder: Path, watcher: Watcher, told: set[str]
) -> FailmapError | None:
    if isinstance(outcome, FailmapError):
        return outcome
    files, warnings = outcome
    for warning in warnings:
        if warning not in told:  # a missing font is the same for every case
            told.add(warning)
            watcher.warn(f"{case.name}: {warning}")
    written = attempt(__version__, figure_files.write, folder, case.name, files, case.resolved())
    return written if isinstance(written, FailmapError) else None


def _is_complete(folder: Path, case: Case) -> bool:
    """Whether this version wrote the case's files from its config, and they are as it left them."""
    try:
        digests = {}
        for ending in endings(case.first.plot):
            with (folder / f"{case.name}.{ending}").open("rb") as file:
                digests[ending] = hashlib.file_digest(file, "sha256").hexdigest()
        return (folder / f"{case.name}.resolved.yaml").read_bytes() == with_checksums(
            case.resolved(), digests
        )
    except OSError:
        return False
