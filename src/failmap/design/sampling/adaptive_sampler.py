"""Adaptive sampling of smooth quantities over a grid, with a kriging surrogate.

A few evenly spread cells are solved directly, and kriging interpolates the rest and estimates its
own error. The caller turns those errors into a priority for each cell: its error over the error
that can be accepted there. The cells of highest priority are solved and the interpolation is
repeated, until no unsolved cell has a priority above 1. A solved cell keeps its solved values.
"""

from collections.abc import Callable
from itertools import product

import numpy as np

from failmap.numerics import kriging
from failmap.numerics.ranges import Array, Index, Mask

#: The factor on the priority of a cell whose row has done most of its work already.
CHEAP_CELL_WEIGHT = 2
#: A competing quantity that is within this of the least one guides the fit.
COMPETING_BAND = 0.05
GOLDEN_SECTION = (5**0.5 - 1) / 2
#: The number of cells that are interpolated at once, which limits the memory that is used.
CHUNK = 4000


class AdaptiveSampler:
    """Estimates some quantities at every cell, from direct solves of a few cells.

    `coordinates` has the shape (cells, variables), and spans about 1 in each variable. `solve`
    returns the quantities at each of a batch of cells, or None where it fails. The quantities in
    the slice `competing` matter only where they are the least of that slice. `rows`, if it is
    given, has the same number for cells whose solves share most of their work.
    """

    def __init__(
        self,
        coordinates: Array,
        solve: Callable[[list[int]], list[Array | None]],
        competing: slice = slice(None),
        rows: Array | None = None,
    ) -> None:
        self.coordinates = coordinates
        self._solve = solve
        self._competing = competing
        self._rows = rows
        self._samples: dict[int, Array] = {}
        self._is_tried: Mask = np.zeros(len(coordinates), bool)
        #: The estimates and their errors, each of shape (cells, quantities). They start empty.
        self.values = self.errors = np.zeros((0, 0))

    @property
    def solved(self) -> Index:
        """The cells that were solved directly, in the order of their solves."""
        return np.array(list(self._samples), int)

    def start(self, count: int) -> bool:
        """Solve evenly spread cells, `count` to a side, and say whether any could be solved."""
        low = self.coordinates.min(axis=0)
        high = self.coordinates.max(axis=0)
        targets = low + (high - low) * self._initial_points(count)
        nearest = kriging.distances(targets, self.coordinates).argmin(axis=1).tolist()
        self._sample(list(dict.fromkeys(nearest)))
        if self._samples:
            self._interpolate()
        return bool(self._samples)

    def refine(self, priorities: Callable[[], Array]) -> None:
        """Solve cells until `priorities` gives no untried cell more than 1."""
        while True:
            priority = self._favour_cheap_cells(np.where(self._is_tried, 0, priorities()))
            if not priority.max() > 1:
                return
            self._sample_batch(np.where(priority > 1, np.minimum(priority, 1e6), 0))
            self._interpolate()

    def _initial_points(self, count: int) -> Array:
        """Return points between 0 and 1, of shape (points, variables).

        In two variables they are the corners and a golden-section lattice. Few of those share a
        row or a column, where they would predict each other too well to reveal an error. A regular
        grid is used only if the solves of a row share their work.
        """
        line = np.linspace(0, 1, count)
        if self.coordinates.shape[1] == 1:
            return line[:, None]
        if self._rows is not None:
            return np.array(list(product(line, line)))
        corners = list(product((0, 1), (0, 1)))
        steps = np.arange(1, count**2 - 3)
        lattice = np.column_stack([steps / (steps[-1] + 1), steps * GOLDEN_SECTION % 1])
        return np.vstack([corners, lattice])

    def _sample(self, cells: list[int]) -> None:
        self._is_tried[cells] = True
        for cell, quantities in zip(cells, self._solve(cells), strict=True):
            if quantities is not None:
                self._samples[cell] = quantities

    def _sample_batch(self, priority: Array) -> None:
        """Solve a few well separated cells of high priority. This overwrites `priority`."""
        cells: list[int] = []
        while priority.any() and len(cells) < 2 * (1 + len(self._samples) // 24):
            cell = int(priority.argmax())
            distance = kriging.distances(self.coordinates[[cell]], self.coordinates)[0]
            to_nearest_tried = distance[self._is_tried].min()
            cells.append(cell)
            self._is_tried[cell] = True
            if self._rows is not None:
                priority[~self._is_cheap(self._rows)] = 0
            priority[distance < 3 * to_nearest_tried] = 0
            priority[cell] = 0
        self._sample(cells)

    def _is_cheap(self, rows: Array) -> Mask:
        """Say of each cell whether any cell of its row has been tried."""
        return np.isin(rows, rows[self._is_tried])

    def _favour_cheap_cells(self, priority: Array) -> Array:
        """Keep to the rows that have been begun, for as long as any of them needs a solve."""
        if self._rows is not None:
            cheap = np.where(self._is_cheap(self._rows), CHEAP_CELL_WEIGHT * priority, 0)
            if cheap.max() > 1:
                return cheap
        return priority

    def _interpolate(self) -> None:
        samples = np.array(list(self._samples.values()))
        competing = samples[:, self._competing]
        least = competing.min(axis=1, keepdims=True)
        weights = np.ones(samples.shape)
        weights[:, self._competing] = competing < least + COMPETING_BAND
        surrogate = kriging.fit(self.coordinates[self.solved], samples, weights)
        chunks = [
            surrogate.at(self.coordinates[start : start + CHUNK])
            for start in range(0, len(self.coordinates), CHUNK)
        ]
        self.values, self.errors = map(np.vstack, zip(*chunks, strict=True))
        self.values[self.solved] = samples
        self.errors[self.solved] = 0
