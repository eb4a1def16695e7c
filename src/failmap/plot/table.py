"""Cases to one table: as CSV, or as arrays."""

from collections import deque
from collections.abc import Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from failmap.errors import FailmapError, as_failure
from failmap.plot import blocks as plot_blocks
from failmap.plot import jobs
from failmap.plot.case import Case
from failmap.plot.kinds.failure_map import CONTOUR_COLUMNS, FailureMap
from failmap.plot.study import Study
from failmap.progress import Watcher
from failmap.render import csv_text
from failmap.render.csv_text import Columns
from failmap.workers.choice import Workers
from failmap.workers.pools import Job, Pool

AHEAD = 64  # pieces that may be out with the workers, or waiting their turn

#: Lines of the table, a warning, or an error.
Chunk = bytes | str | FailmapError


@dataclass(frozen=True)
class Piece:
    """Some rows of the table."""

    case_name: str
    study: Study[Any]
    leading: dict[str, Any]
    names: list[str]
    contours: bool
    large: bool
    #: Roughly how long it takes.
    seconds: float

    def blocks(self, doubts: list[str]) -> Iterator[Columns]:
        """Any warnings are added to `doubts`."""
        if self.contours and isinstance(self.study, FailureMap):
            return self.study.contour_table()
        table = self.study.solved()
        doubts += self.study.table_warnings(table)
        return self.study.headed(table)

    def text(self) -> Iterator[Chunk]:
        try:
            doubts: list[str] = []
            yield from csv_text.lines(list(self.leading.values()), self.names, self.blocks(doubts))
            yield from doubts
        except Exception as error:
            yield as_failure(error)

    def whole_text(self) -> list[Chunk]:
        return list(self.text())


def _pieces(cases: Sequence[Case], contours: bool) -> list[Piece]:
    keys = list(dict.fromkeys(key for case in cases for key in case.leading))
    several = len({case.source for case in cases}) > 1
    names = (
        CONTOUR_COLUMNS
        if contours
        else jobs.columns([problem for case in cases for problem in case.studies])
    )
    found = []
    for case in cases:
        for problem in case.studies:
            leading = {"config": case.source} if several else {}
            leading |= {key: problem.config.value_of(key) for key in keys}
            study, large = (
                jobs.as_map(problem) if contours else problem,
                problem.cells > jobs.STREAMED,
            )
            found += [
                Piece(case.name, part, leading, names, contours, large, problem.seconds)
                for part in study.parts()
            ]
    return found


def arrays(cases: Sequence[Case], watcher: Watcher) -> Columns:
    """The table's columns. An empty cell is NaN, or empty text."""
    pieces = _pieces(cases, contours=False)
    blocks, doubts = [], list[str]()
    for piece in pieces:
        leading = {
            key: np.array(value) for key, value in piece.leading.items() if value is not None
        }
        blocks += [leading | block for block in piece.blocks(doubts)]
    watcher.warn_of(doubts)
    return plot_blocks.gather(blocks, [*pieces[0].leading, *pieces[0].names])


def csv(
    cases: Sequence[Case], contours: bool, workers: Workers, watcher: Watcher
) -> Generator[bytes, None, None]:
    """The lines of every case that can be computed. It then raises if any could not."""
    pieces = _pieces(cases, contours)
    header = csv_text.row([*pieces[0].leading, *pieces[0].names])
    failed: dict[str, FailmapError] = {}
    doubts: list[str] = []
    seconds = sum(piece.seconds for piece in pieces)
    with (
        workers.pool(len(pieces), seconds, watcher) as pool,
        watcher.counting("table", len(pieces)),
    ):
        for piece, text in zip(pieces, _in_order(pool, pieces), strict=True):
            for chunk in text:
                if isinstance(chunk, FailmapError):
                    failed[piece.case_name] = chunk
                    continue
                if isinstance(chunk, str):
                    doubts.append(chunk)
                    continue
                yield header
                yield chunk
                header = b""
            watcher.advance()
    watcher.warn_of(doubts)
    if failed:
        raise FailmapError("\n".join(f"{name}: {error}" for name, error in failed.items()))


def _in_order(pool: Pool, pieces: list[Piece]) -> Iterator[Iterable[Chunk]]:
    """Each piece's lines. Large ones stream from this process; the rest come from the pool, a few ahead."""
    unsent = deque(() if pool.local else (i for i, piece in enumerate(pieces) if not piece.large))
    waiting: deque[Job] = deque()
    results: Iterator[tuple[Any, Any]] = iter(())
    ready: dict[int, Any] = {}
    sent: set[int] = set()
    for i, piece in enumerate(pieces):
        while unsent and len(sent) < AHEAD:
            n = unsent.popleft()
            sent.add(n)
            waiting.append(Job(n, Piece.whole_text, (pieces[n],)))
        if i not in sent:
            yield piece.text()
            continue
        while i not in ready:
            if found := next(results, None):
                ready[found[0]] = found[1]
            else:
                results = pool.run(waiting)
        sent.remove(i)
        result = ready.pop(i)
        yield [result] if isinstance(result, FailmapError) else result
