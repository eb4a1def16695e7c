"""Smooth quantities over the cells of a grid, from direct solves at those where interpolation is in doubt."""

from collections.abc import Callable
from itertools import product

import numpy as np

from failmap import progress
from failmap.numerics import kriging
from failmap.numerics.ranges import Array, Index, Mask

CHEAP = 2  # how many times its doubt counts, for a cell whose row has done most of its work already
GOLDEN = (5**0.5 - 1) / 2
CHUNK = 4000


class AdaptiveSampler:
    """Cells are rows of `places`, which span about 1. `measure` solves one, and gives None if that fails."""

    def __init__(
        self,
        places: Array,
        measure: Callable[[int], Array | None],
        rivals: int | None = None,
        rows: Array | None = None,
    ) -> None:
        self.places, self._measure = places, measure
        #: The number of leading quantities of which only the least matters.
        self.rivals = rivals
        #: The same for cells whose solves share most of their work, if any do.
        self.rows = rows
        self.measured: dict[int, Array] = {}
        self.tried: Mask = np.zeros(len(places), bool)
        self.values = self.errors = np.zeros((0, 0))

    @property
    def solved(self) -> Index:
        return np.array(list(self.measured), int)

    def _try(self, cell: int) -> None:
        if not self.tried[cell]:
            self.tried[cell] = True
            if (found := self._measure(cell)) is not None:
                self.measured[cell] = found

    def _seeds(self, count: int) -> Array:
        """Between 0 and 1. In two variables few share a row or a column, as those would only vouch for each other."""
        line = np.linspace(0, 1, count)
        if self.places.shape[1] == 1:
            return line[:, None]
        if self.rows is not None:
            return np.array(list(product(line, line)))
        steps = np.arange(1, count**2 - 3)
        return np.vstack(
            [
                list(product((0, 1), (0, 1))),
                np.column_stack([steps / (steps[-1] + 1), steps * GOLDEN % 1]),
            ]
        )

    def seed(self, count: int) -> bool:
        """Solve cells that are spread evenly, `count` to a side. Says whether any could be solved."""
        low, high = self.places.min(axis=0), self.places.max(axis=0)
        for cell in (
            kriging.distances(low + (high - low) * self._seeds(count), self.places)
            .argmin(axis=1)
            .tolist()
        ):
            self._try(cell)
        if self.measured:
            self._interpolate()
        return bool(self.measured)

    def _interpolate(self) -> None:
        known = np.array(list(self.measured.values()))
        matter, rivals = np.ones(known.shape), known[:, : self.rivals]
        matter[:, : self.rivals] = rivals < rivals.min(axis=1, keepdims=True) + 0.05
        fitted = kriging.fit(self.places[self.solved], known, matter)
        parts = [
            fitted.at(self.places[start : start + CHUNK])
            for start in range(0, len(self.places), CHUNK)
        ]
        self.values, self.errors = (np.vstack(each) for each in zip(*parts, strict=True))
        self.values[self.solved], self.errors[self.solved] = known, 0

    def _weighed(self, doubt: Array) -> Array:
        if self.rows is None:
            return doubt
        cheap = np.where(np.isin(self.rows, self.rows[self.tried]), CHEAP * doubt, 0)
        return cheap if cheap.max() > 1 else doubt

    def settle(self, doubts: Callable[[], Array]) -> None:
        """Solve until no cell has a doubt above 1."""
        while (doubt := self._weighed(np.where(self.tried, 0, doubts()))).max() > 1:
            progress.partway(float((doubt <= 1).mean()) ** 8)
            worth = np.where(doubt > 1, np.minimum(doubt, 1e6), 0)
            for _ in range(1 + len(self.measured) // 16):
                cell = int(worth.argmax())
                if worth[cell]:
                    room = kriging.distances(self.places[[cell]], self.places[self.tried]).min()
                    self._try(cell)
                    if self.rows is not None:
                        worth[~np.isin(self.rows, self.rows[self.tried])] = 0
                    worth[kriging.distances(self.places[[cell]], self.places)[0] < 3 * room] = 0
            self._interpolate()
