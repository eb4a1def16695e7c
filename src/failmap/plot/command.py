"""The command `failmap plot`, which writes the files of checked cases."""

import hashlib
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from failmap import parallel
from failmap.errors import FailmapError
from failmap.plot import gallery
from failmap.plot.case import FigureCase
from failmap.plot.schedule import CaseOutcome, Schedule
from failmap.progress import Watcher
from failmap.render import atomic, figure_files
from failmap.workers.choice import Workers
from failmap.workers.pools import result_or_error

MAX_NAMED_FAILURES = 20


def run(
    cases: Sequence[FigureCase],
    folder: Path,
    workers: Workers,
    watcher: Watcher,
    resume: bool,
    is_set: bool,
) -> None:
    """Write every case that can be written, and then raise an error if any could not.

    With `resume`, complete cases are skipped. A set also gets an index and a gallery.
    """
    atomic.make_folder(folder)
    # The error of each finished case by its index, or None if it has been written.
    errors: dict[int, FailmapError | None] = {}
    if resume:
        errors = {index: None for index, case in enumerate(cases) if _is_complete(folder, case)}
        watcher.note(f"resuming: skipped {len(errors)} of {len(cases)} cases, which are complete")
    schedule = Schedule({index: case for index, case in enumerate(cases) if index not in errors})

    def list_files(index: int) -> int:
        """List the files of the finished cases from `index` on; return the first unfinished one.

        The files are thus listed in the order of the cases, whichever finishes first.
        """
        while index in errors:
            if not errors[index]:
                for name in cases[index].file_names:
                    watcher.wrote(folder / name)
            index += 1
        return index

    shown_warnings: set[str] = set()
    shares_solves = any(study.shares_solves for case in cases for study in case.studies)
    with (
        workers.pool(schedule.useful_workers, schedule.seconds, watcher, shares_solves) as pool,
        watcher.counting("plot", schedule.job_count),
    ):
        if shares_solves and pool.is_in_process and schedule.job_count:
            parallel.prepare()
            import_module("failmap.plot.panels")  # matplotlib loads while the worker starts
        next_to_list = list_files(0)
        for index, outcome in schedule.outcomes(pool, watcher):
            errors[index] = _write(cases[index], outcome, folder, watcher, shown_warnings)
            if errors[index] and is_set:
                watcher.failed(f"{cases[index].name}: {errors[index]}")
            next_to_list = list_files(next_to_list)

    if is_set:
        rows = [gallery.index_row(case, errors[index]) for index, case in enumerate(cases)]
        for path in gallery.update(folder, rows):
            watcher.wrote(path)

    failed = [case.name for index, case in enumerate(cases) if errors[index]]
    if not failed:
        return
    names = ", ".join(failed[:MAX_NAMED_FAILURES])
    if len(failed) > MAX_NAMED_FAILURES:
        names += ", ..."
    if is_set:
        raise FailmapError(f"{len(failed)} of {len(cases)} cases failed: {names}")
    raise FailmapError(f"{names}: {errors[0]}")


def _write(
    case: FigureCase, outcome: CaseOutcome, folder: Path, watcher: Watcher, shown_warnings: set[str]
) -> FailmapError | None:
    """Show a case's new warnings and write its files. Return its error, if it has one."""
    if isinstance(outcome, FailmapError):
        return outcome
    files, warnings = outcome
    for warning in warnings:
        if warning not in shown_warnings:  # a missing font is the same for every case
            shown_warnings.add(warning)
            watcher.warn(f"{case.name}: {warning}")
    result = result_or_error(figure_files.write, folder, case.name, files, case.resolved_yaml())
    return result if isinstance(result, FailmapError) else None


def _is_complete(folder: Path, case: FigureCase) -> bool:
    """Say whether this version wrote the case's files from its config, and none has changed."""
    try:
        digests = {}
        for ending in figure_files.endings(case.config.plot):
            with (folder / f"{case.name}.{ending}").open("rb") as file:
                digests[ending] = hashlib.file_digest(file, "sha256").hexdigest()
        stored = (folder / f"{case.name}.resolved.yaml").read_bytes()
        return stored == figure_files.with_checksums(case.resolved_yaml(), digests)
    except OSError:
        return False
