"""The work of a case: its tables, its scenes and its files."""

import gc
import sys
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from failmap.config.schema import HTML
from failmap.errors import InputError
from failmap.plot.blocks import ColumnBlocks
from failmap.plot.case import Case
from failmap.plot.kinds.failure_map import CONTOUR_COLUMNS, FailureMap
from failmap.plot.study import Study
from failmap.render import csv_text
from failmap.render.csv_text import Columns
from failmap.render.figure_files import Files

if TYPE_CHECKING:
    from failmap.render.figures.page import Page

STREAMED = 1_000_000  # cells, above which a table is written as it is computed and never held


def as_map(study: Study[Any]) -> FailureMap:
    if not isinstance(study, FailureMap):
        raise InputError(f"--contours is for kind failure-map, not {study.config.kind_name}")
    return study


def columns(studies: Sequence[Study[Any]]) -> list[str]:
    """Every column that any of the studies has; axes stay ahead of results."""
    distinct = {study.column_identity(): study for study in studies}.values()
    axes = [study.settings.loading.named(name) for study in distinct for name in study.grid]
    every = [study.named(name) for study in distinct for name in study.columns]
    return list(dict.fromkeys(axes + every))


def table_warnings(case: Case, tables: Sequence[ColumnBlocks]) -> list[str]:
    """The warnings that are known only once a case's tables are solved."""
    return [
        text
        for study, table in zip(case.studies, tables, strict=True)
        for text in study.table_warnings(table)
    ]


def scenes(case: Case, tables: Sequence[ColumnBlocks]) -> list[list[Any]]:
    remaining = iter(tables)
    return [[study.scene(next(remaining)) for study in panel] for panel in case.panels]


def csv_lines(case: Case, names: list[str], tables: Sequence[ColumnBlocks]) -> Iterator[bytes]:
    yield csv_text.row(case.leading + names)
    for study, table in zip(case.studies, tables, strict=True):
        yield from csv_text.lines(
            [study.config.value_of(key) for key in case.leading], names, study.headed(table)
        )


def build(case: Case, solved: dict[int, list[Columns]], streamed: bool) -> tuple[Files, list[str]]:
    """A case's files by their endings, and warnings. `solved` has the tables, by position, that are known.

    If `streamed`, a large CSV is a generator, to be consumed in this process.
    """
    if "failmap.render.figures.page" in sys.modules:
        gc.collect()  # the last figure is a web of cycles, with a large buffer that the collector does not weigh
    from failmap.plot import case as plot_case
    from failmap.plot import map_page, panels, readout
    from failmap.render.figures import look

    has_readout = HTML in case.first.plot.formats and case.studies[0].has_readout
    large = streamed and not has_readout and sum(study.cells for study in case.studies) > STREAMED
    tables: list[ColumnBlocks] = [solved.get(i, study) for i, study in enumerate(case.studies)]
    if not large:
        tables = [list(table) for table in tables]
    drawn = scenes(case, tables)
    said = table_warnings(case, tables)
    with look.listening() as warnings:
        page = panels.on_page(case, drawn)
        files: Files = {**page.files()}
        if has_readout:
            told = [*(text for study in case.studies for text in study.config.warnings), *said]
            files[HTML] = map_page.page(
                plot_case.caption(case), page.png(), readout.panels(case, page, tables), told
            )
            files = {extension: files[extension] for extension in case.first.plot.formats}
    text = csv_lines(case, columns(case.studies), tables)
    files["csv"] = text if large else list(text)
    if case.first.plot.contours_csv:
        contours = [as_map(study).contour_table() for study in case.studies]
        files["contours.csv"] = list(csv_lines(case, CONTOUR_COLUMNS, contours))
    return files, said + warnings


def page_and_table(study: Study[Any]) -> tuple["Page", Files]:
    """Solve and draw one study on its own, for another command's figure."""
    from failmap.plot import panels

    case = Case("", study.config.source, ((study,),))
    tables = [list(study)]
    return panels.on_page(case, scenes(case, tables)), {
        "csv": list(csv_lines(case, columns([study]), tables))
    }
