"""`failmap table`: cases to one CSV on standard output."""

import sys
from collections import deque
from collections.abc import Iterator, Sequence
from typing import Any

from failmap.config.cases import Case
from failmap.config.problem import Problem
from failmap.errors import FailmapError, InputError
from failmap.output import csv_text
from failmap.progress import Progress
from failmap.run import jobs, pools
from failmap.run.options import Options, seconds


def run(cases: Sequence[Case], options: Options, contours: bool) -> None:
    """Print every case that can be computed, then raise if any could not."""
    keys = list(dict.fromkeys(key for case in cases for key in case.leading))
    several = len({case.source for case in cases}) > 1
    problems = [problem for case in cases for problem in case.problems]
    if contours and (other := next((p for p in problems if not hasattr(p.kind.study, "contour_table")), None)):
        raise InputError(f"--contours is for kind failure-map, not {other.kind_name}")
    names = problems[0].kind.study.CONTOUR_COLUMNS if contours else jobs.columns(problems)
    work = [
        (case, part, [case.source] * several + [problem.value_of(key) for key in keys])
        for case in cases
        for problem in case.problems
        for part in jobs.parts(problem)
    ]
    failed: dict[str, FailmapError] = {}
    header = csv_text.row(["config"] * several + keys + names)
    cost = sum(seconds(part) for _, part, _ in work)
    with (
        pools.pool(options.jobs, options.scheduler, len(work), cost) as pool,
        Progress(len(work), "table", options.quiet or (sys.stdout.isatty() and not problems[0].meshed)) as progress,
    ):
        texts = _in_order(pool, [(part, leading, names, contours) for _, part, leading in work])
        for (case, _, _), text in zip(work, texts, strict=True):
            for chunk in text:
                if isinstance(chunk, FailmapError):
                    failed[case.name] = chunk
                else:
                    sys.stdout.buffer.writelines([header, chunk])
                    header = b""
            progress.advance()
    sys.stdout.buffer.flush()
    if failed:
        raise FailmapError("\n".join(f"{name}: {error}" for name, error in failed.items()))


def _text(problem: Problem, leading: list[Any], names: list[str], contours: bool) -> Iterator[bytes | FailmapError]:
    study = problem.kind.study
    try:
        yield from csv_text.lines(leading, names, (study.contour_table if contours else study.table)(problem))
    except Exception as error:
        yield jobs.as_failure(error)


def _whole_text(*arguments: Any) -> list[bytes | FailmapError]:
    return list(_text(*arguments))


def _in_order(pool: pools.Pool, work: list[tuple[Any, ...]]) -> Iterator[Any]:
    """Each problem's lines. Large tables stream from this process; the rest come from the pool, a few ahead."""
    remote = [] if pool.local else [i for i, each in enumerate(work) if each[0].cells <= jobs.STREAMED]
    unsent, waiting = deque(remote), deque[pools.Job]()
    results: Iterator[tuple[Any, Any]] = iter(())
    ready: dict[int, Any] = {}
    sent: set[int] = set()
    for i, arguments in enumerate(work):
        while unsent and len(sent) < 64:
            sent.add(n := unsent.popleft())
            waiting.append(pools.Job(n, _whole_text, work[n]))
        if i not in sent:
            yield _text(*arguments)
            continue
        while i not in ready:
            if found := next(results, None):
                ready[found[0]] = found[1]
            else:
                results = pool.run(waiting)
        sent.remove(i)
        result = ready.pop(i)
        yield [result] if isinstance(result, FailmapError) else result
