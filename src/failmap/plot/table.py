"""The command `failmap table`, which gives the numbers of some cases as one CSV or as arrays."""

from collections import deque
from collections.abc import Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from failmap.errors import FailmapError, as_failure
from failmap.plot import blocks, case_files
from failmap.plot.case import FigureCase
from failmap.plot.kinds.failure_map import CONTOUR_COLUMNS
from failmap.plot.study import Study
from failmap.progress import Watcher
from failmap.render import csv_text
from failmap.render.csv_text import Columns
from failmap.workers.choice import Workers
from failmap.workers.pools import Job, Pool

#: The most pieces that may be with the workers, or finished and waiting to be written.
MAX_PENDING = 64

#: Lines of the CSV, a warning, or an error.
Chunk = bytes | str | FailmapError


@dataclass(frozen=True)
class TablePiece:
    """The rows of the table that one job computes."""

    case_name: str
    study: Study[Any]
    #: The first columns, which are the same in all these rows.
    leading: dict[str, Any]
    #: The names of the whole table's other columns.
    names: list[str]
    #: Whether the rows are the points of a failure map's contours, and not the cells of its grid.
    is_contours: bool
    #: Whether there are too many rows to hold.
    is_streamed: bool
    #: Roughly how long the job takes.
    seconds: float

    def table(self, warnings: list[str]) -> Iterator[Columns]:
        """Return the rows, without their leading columns, and add any warnings to `warnings`."""
        if self.is_contours:
            return case_files.as_failure_map(self.study).contour_table()
        table = self.study.reusable_table()
        warnings += self.study.table_warnings(table)
        return self.study.with_column_names(table)

    def chunks(self) -> Iterator[Chunk]:
        """Yield the lines of CSV and then the warnings, or else an error as soon as it arises."""
        try:
            warnings: list[str] = []
            yield from csv_text.lines(list(self.leading.values()), self.names, self.table(warnings))
            yield from warnings
        except Exception as error:
            yield as_failure(error)

    def all_chunks(self) -> list[Chunk]:
        """Return the `chunks` as a list, which a worker can send back."""
        return list(self.chunks())


def arrays(cases: Sequence[FigureCase], watcher: Watcher) -> Columns:
    """Return the table's columns. An empty cell is NaN, or empty text."""
    pieces = _pieces(cases, contours=False)
    table = []
    warnings: list[str] = []
    for piece in pieces:
        leading = {
            key: np.array(value) for key, value in piece.leading.items() if value is not None
        }
        table += [leading | block for block in piece.table(warnings)]
    watcher.warn_of(warnings)
    return blocks.flatten(table, [*pieces[0].leading, *pieces[0].names])


def csv(
    cases: Sequence[FigureCase], contours: bool, workers: Workers, watcher: Watcher
) -> Generator[bytes, None, None]:
    """Yield the lines of every case that can be computed, and then raise if any could not."""
    pieces = _pieces(cases, contours)
    header = csv_text.row([*pieces[0].leading, *pieces[0].names])
    errors = {}
    warnings = []
    seconds = sum(piece.seconds for piece in pieces)
    with (
        workers.pool(len(pieces), seconds, watcher, pieces[0].study.shares_solves) as pool,
        watcher.counting("table", len(pieces)),
    ):
        for piece, chunks in zip(pieces, _chunks_in_order(pool, pieces), strict=True):
            for chunk in chunks:
                if isinstance(chunk, FailmapError):
                    errors[piece.case_name] = chunk
                elif isinstance(chunk, str):
                    warnings.append(chunk)
                else:  # the header is written only once a row follows it
                    yield header + chunk
                    header = b""
            watcher.advance()
    watcher.warn_of(warnings)
    if errors:
        raise FailmapError("\n".join(f"{name}: {error}" for name, error in errors.items()))


def _pieces(cases: Sequence[FigureCase], contours: bool) -> list[TablePiece]:
    leading_keys = dict.fromkeys(key for case in cases for key in case.leading_keys)
    has_several_configs = len({case.source for case in cases}) > 1
    names = CONTOUR_COLUMNS
    if not contours:
        names = case_files.column_names([study for case in cases for study in case.studies])

    pieces = []
    for case in cases:
        for study in case.studies:
            if contours:  # another kind is refused before any work
                case_files.as_failure_map(study)
            leading = {key: study.config.value_of(key) for key in leading_keys}
            if has_several_configs:
                leading = {"config": case.source} | leading
            is_streamed = study.cell_count > case_files.MAX_HELD_CELLS
            pieces += [
                TablePiece(case.name, part, leading, names, contours, is_streamed, study.seconds)
                for part in study.parts()
            ]
    return pieces


def _chunks_in_order(pool: Pool, pieces: list[TablePiece]) -> Iterator[Iterable[Chunk]]:
    """Yield the chunks of each piece in turn.

    Workers compute up to `MAX_PENDING` pieces ahead. A streamed piece is computed in this process.
    """
    unsent = deque(
        index for index, piece in enumerate(pieces) if not (pool.is_in_process or piece.is_streamed)
    )
    queue: deque[Job] = deque()
    pending: set[int] = set()
    finished: dict[int, Any] = {}
    arrivals: Iterator[tuple[int, Any]] = iter(())
    for index, piece in enumerate(pieces):
        while unsent and len(pending) < MAX_PENDING:
            next_index = unsent.popleft()
            pending.add(next_index)
            queue.append(Job(next_index, TablePiece.all_chunks, (pieces[next_index],)))
        if index not in pending:
            yield piece.chunks()
            continue
        while index not in finished:
            if arrival := next(arrivals, None):
                finished_index, result = arrival
                finished[finished_index] = result
            else:  # the pool has not started, or it stopped when the queue ran empty
                arrivals = pool.run(queue)
        pending.remove(index)
        result = finished.pop(index)
        yield [result] if isinstance(result, FailmapError) else result
