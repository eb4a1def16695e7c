"""The work of one case: from its studies' tables to its scenes, its pictures and its CSV.

Wherever a function takes `tables`, there is one for each of `case.studies`, in the same order.
"""

import gc
import sys
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from failmap.config.schema import HTML
from failmap.errors import InputError
from failmap.plot.blocks import ColumnBlocks
from failmap.plot.case import FigureCase
from failmap.plot.kinds.failure_map import CONTOUR_COLUMNS, FailureMap
from failmap.plot.study import Study
from failmap.render import csv_text
from failmap.render.csv_text import Columns
from failmap.render.figure_files import Files

if TYPE_CHECKING:
    from failmap.render.figures.page import Page

#: A table with more cells than this is written as it is computed, and is never held.
MAX_HELD_CELLS = 1_000_000


def make_files(
    case: FigureCase, solved_tables: dict[int, list[Columns]], may_stream: bool
) -> tuple[Files, list[str]]:
    """Return a case's files by their endings, and the warnings that arose in making them.

    `solved_tables` holds the tables that other jobs have solved, by the index of their study. With
    `may_stream`, a large CSV is returned as a generator, which this process must consume.
    """
    if "failmap.render.figures.page" in sys.modules:
        # The previous figure is a web of cycles, whose large buffer the collector does not weigh.
        gc.collect()
    from failmap.plot import map_page, panels
    from failmap.render.figures import look

    plot = case.config.plot
    has_readout = HTML in plot.formats and case.studies[0].has_readout
    is_streamed = may_stream and not has_readout and case.cell_count > MAX_HELD_CELLS
    tables: list[ColumnBlocks] = [
        solved_tables.get(index, study) for index, study in enumerate(case.studies)
    ]
    if not is_streamed:
        tables = [list(table) for table in tables]

    panel_scenes = scenes(case, tables)
    warnings = table_warnings(case, tables)
    with look.collect_warnings() as drawing_warnings:
        page = panels.on_page(case, panel_scenes)
        files: Files = {**page.files()}
        if has_readout:
            files[HTML] = map_page.html_page(case, page, tables, warnings)
            files = {ending: files[ending] for ending in plot.formats}

    lines = _csv_lines(case, column_names(case.studies), tables)
    files["csv"] = lines if is_streamed else list(lines)
    if plot.contours_csv:
        contours = [as_failure_map(study).contour_table() for study in case.studies]
        files["contours.csv"] = list(_csv_lines(case, CONTOUR_COLUMNS, contours))
    return files, warnings + drawing_warnings


def page_and_table(study: Study[Any]) -> tuple["Page", Files]:
    """Solve and draw one study on its own, as the figure of another command."""
    from failmap.plot import panels

    case = FigureCase("", study.config.source, ((study,),))
    tables = [list(study)]
    page = panels.on_page(case, scenes(case, tables))
    return page, {"csv": list(_csv_lines(case, column_names([study]), tables))}


def scenes(case: FigureCase, tables: Sequence[ColumnBlocks]) -> list[list[Any]]:
    """Return the scene of each study of each panel."""
    remaining = iter(tables)
    return [[study.scene(next(remaining)) for study in panel] for panel in case.panels]


def table_warnings(case: FigureCase, tables: Sequence[ColumnBlocks]) -> list[str]:
    """Return the warnings that are known only once a case's tables are solved."""
    warnings = []
    for study, table in zip(case.studies, tables, strict=True):
        warnings += study.table_warnings(table)
    return warnings


def column_names(studies: Sequence[Study[Any]]) -> list[str]:
    """Return every column that any of the studies has, with the axes ahead of the results."""
    distinct = {study.columns_key(): study for study in studies}.values()
    axes = [study.column_name(name) for study in distinct for name in study.grid]
    columns = [study.column_name(name) for study in distinct for name in study.columns]
    return list(dict.fromkeys(axes + columns))


def as_failure_map(study: Study[Any]) -> FailureMap:
    """Return a study whose contours are to be written, or refuse a kind that has none."""
    if not isinstance(study, FailureMap):
        raise InputError(f"--contours is for kind failure-map, not {study.config.kind_name}")
    return study


def _csv_lines(
    case: FigureCase, names: list[str], tables: Sequence[ColumnBlocks]
) -> Iterator[bytes]:
    yield csv_text.row(case.leading_keys + names)
    for study, table in zip(case.studies, tables, strict=True):
        leading_values = [study.config.value_of(key) for key in case.leading_keys]
        yield from csv_text.lines(leading_values, names, study.with_column_names(table))
