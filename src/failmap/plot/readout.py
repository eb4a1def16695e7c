"""What a map shows under the pointer: where each panel lies on its page, and the cells of its table."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from failmap.plot import blocks
from failmap.plot.blocks import ColumnBlocks
from failmap.plot.case import Case
from failmap.plot.study import Study
from failmap.render.figures.page import Page
from failmap.sandwich import regimes

DIGITS = 5


@dataclass(frozen=True)
class ReadoutColumn:
    """Named as in the CSV. Each cell is a number or None; or, if there are `words`, a place among those."""

    name: str
    cells: list[Any]
    words: list[str] | None = None


@dataclass(frozen=True)
class Coordinate:
    name: str
    cells: list[float]
    #: The same in the figure's unit, which may not be the CSV's.
    drawn: list[float]


@dataclass(frozen=True)
class ReadoutGrid:
    """One series of a panel. The cell at the i-th x and the j-th y is number i * len(y) + j."""

    #: Its swept values.
    label: str
    x: Coordinate
    y: Coordinate
    results: list[ReadoutColumn]


@dataclass(frozen=True)
class Edge:
    #: The ends of an axis, as shares of the page from its left or its top; and the values there.
    ends: tuple[float, float]
    values: tuple[float, float]
    is_log: bool


@dataclass(frozen=True)
class Panel:
    x: Edge
    y: Edge
    grids: list[ReadoutGrid]


def panels(case: Case, page: Page, solved: Sequence[ColumnBlocks]) -> list[Panel]:
    """`solved` has the table of each of the case's studies."""
    remaining, found = iter(solved), []
    for ax, studies in zip(page.axes, case.panels, strict=False):  # a colour bar's axes come last
        box = ax.get_position()
        across = Edge((box.x0, box.x1), ax.get_xlim(), ax.get_xscale() == "log")
        up = Edge((1 - box.y0, 1 - box.y1), ax.get_ylim(), ax.get_yscale() == "log")
        found.append(Panel(across, up, [_grid(case, study, next(remaining)) for study in studies]))
    return found


def _grid(case: Case, study: Study[Any], table: ColumnBlocks) -> ReadoutGrid:
    columns = blocks.gather(study.headed(table))
    if "regime" in columns:
        columns["regime"] = _regimes(columns["regime"], columns["status"])
    x_name, y_name, *names = columns
    (x, i), (y, j) = (np.unique(columns[name], return_inverse=True) for name in (x_name, y_name))
    _, rows = np.unique(i * y.size + j, return_index=True)
    label = "; ".join(f"{key} = {_shown(study.config.value_of(key))}" for key in case.leading)
    results = [_column(name, columns[name][rows]) for name in names]
    across, up = study.drawn_coordinates(x, y)
    return ReadoutGrid(
        label,
        Coordinate(x_name, x.tolist(), across.tolist()),
        Coordinate(y_name, y.tolist(), up.tolist()),
        results,
    )


def _shown(value: Any) -> str:
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def _regimes(letters: NDArray[Any], statuses: NDArray[Any]) -> NDArray[Any]:
    return np.array(
        [regimes.described(*pair) for pair in zip(letters.tolist(), statuses.tolist(), strict=True)]
    )


def _column(name: str, cells: NDArray[Any]) -> ReadoutColumn:
    if cells.dtype.kind == "f":
        return ReadoutColumn(
            name,
            [
                float(f"{each:.{DIGITS}g}") if math.isfinite(each) else None
                for each in cells.tolist()
            ],
        )
    words, places = np.unique(cells, return_inverse=True)
    return ReadoutColumn(name, places.tolist(), words.tolist())
