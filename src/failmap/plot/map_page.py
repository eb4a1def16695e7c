"""A map as an HTML page: its picture, with a readout of the table's cell under the pointer.

The data classes here reach `readout.js` as JSON, so that script knows the names of their fields.
"""

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np
from numpy.typing import NDArray

from failmap.plot import blocks
from failmap.plot.blocks import ColumnBlocks
from failmap.plot.case import FigureCase, value_text
from failmap.plot.study import Study
from failmap.render import markup
from failmap.render.figures.page import Page
from failmap.sandwich import regimes

SIGNIFICANT_DIGITS = 5
HINT = (
    "Point at the map, or use the arrow keys, to read the nearest cell of its table. "
    "A ring marks that cell."
)


@dataclass(frozen=True)
class ReadoutColumn:
    """A column of results, named as in the CSV."""

    name: str
    #: Each is a number or None; or, in a column of text, an index into `words`.
    cells: list[Any]
    words: list[str] | None = None


@dataclass(frozen=True)
class ReadoutCoordinate:
    """The distinct values of one axis of a grid, in rising order."""

    name: str
    cells: list[float]
    #: The same values in the figure's unit, which may not be the CSV's.
    drawn: list[float]


@dataclass(frozen=True)
class ReadoutGrid:
    """The table of one series. The cell at the i-th x and the j-th y is number i * len(y) + j."""

    #: The values of the swept and series keys.
    label: str
    x: ReadoutCoordinate
    y: ReadoutCoordinate
    results: list[ReadoutColumn]


@dataclass(frozen=True)
class ReadoutAxis:
    """Where one axis of a panel lies in the picture."""

    #: The ends of the axis, as fractions of the picture from its left or its top.
    ends: tuple[float, float]
    #: The values at those ends.
    values: tuple[float, float]
    is_log: bool


@dataclass(frozen=True)
class ReadoutPanel:
    """One panel of the picture, with a grid for each of its series."""

    x: ReadoutAxis
    y: ReadoutAxis
    grids: list[ReadoutGrid]


def html_page(
    case: FigureCase, page: Page, tables: Sequence[ColumnBlocks], table_warnings: list[str]
) -> bytes:
    """Return the HTML of a case that is drawn on `page`. There is one table for each study."""
    title = case.caption()
    image = markup.image(page.png(), title)
    panels = _panels(case, page, tables)
    data = json.dumps(panels, default=vars, separators=(",", ":"), allow_nan=False)
    data = data.replace("<", "\\u003c")  # so that no text in it can end the script
    warnings = [text for study in case.studies for text in study.config.warnings] + table_warnings
    warning_list = "".join(f"<li>Warning: {escape(text)}</li>" for text in dict.fromkeys(warnings))
    body = (
        f'<main id="map" tabindex="0">{image}\n'
        '<div id="ring" hidden></div><div id="readout" role="status" hidden></div></main>\n'
        f"<p>{escape(HINT)}</p>\n<ul>{warning_list}</ul>\n"
        f'<script id="panels" type="application/json">{data}</script>\n'
        f"<script>\n{markup.asset(__file__, 'readout.js')}</script>"
    )
    return markup.page(title, markup.asset(__file__, "map.css"), body)


def _panels(case: FigureCase, page: Page, tables: Sequence[ColumnBlocks]) -> list[ReadoutPanel]:
    remaining = iter(tables)
    panels = []
    for ax, studies in zip(page.axes, case.panels, strict=False):  # a colour bar's axes come last
        box = ax.get_position()
        x_axis = ReadoutAxis((box.x0, box.x1), ax.get_xlim(), ax.get_xscale() == "log")
        y_axis = ReadoutAxis((1 - box.y0, 1 - box.y1), ax.get_ylim(), ax.get_yscale() == "log")
        grids = [_grid(case, study, next(remaining)) for study in studies]
        panels.append(ReadoutPanel(x_axis, y_axis, grids))
    return panels


def _grid(case: FigureCase, study: Study[Any], table: ColumnBlocks) -> ReadoutGrid:
    """Return a study's table on its sorted axes, with any repeated cell left out."""
    columns = blocks.flatten(study.with_column_names(table))
    if "regime" in columns:
        descriptions = map(regimes.describe, columns["regime"].tolist(), columns["status"].tolist())
        columns["regime"] = np.array(list(descriptions))
    x_name, y_name, *result_names = columns
    x, x_index = np.unique(columns[x_name], return_inverse=True)
    y, y_index = np.unique(columns[y_name], return_inverse=True)
    _, rows = np.unique(x_index * y.size + y_index, return_index=True)
    drawn_x, drawn_y = study.drawn_coordinates(x, y)
    return ReadoutGrid(
        "; ".join(f"{key} = {value_text(study.config.value_of(key))}" for key in case.leading_keys),
        ReadoutCoordinate(x_name, x.tolist(), drawn_x.tolist()),
        ReadoutCoordinate(y_name, y.tolist(), drawn_y.tolist()),
        [_column(name, columns[name][rows]) for name in result_names],
    )


def _column(name: str, cells: NDArray[Any]) -> ReadoutColumn:
    if cells.dtype.kind == "f":
        numbers = [
            float(f"{cell:.{SIGNIFICANT_DIGITS}g}") if math.isfinite(cell) else None
            for cell in cells.tolist()
        ]
        return ReadoutColumn(name, numbers)
    texts, indices = np.unique(cells, return_inverse=True)
    return ReadoutColumn(name, indices.tolist(), texts.tolist())
