"""Least squares within bounds, and every range of each unknown that an F test on its profile does not reject.

The residuals have plateaus, where a test collapses whatever the toughness, and may have several minima. So each
unknown is scanned from end to end. SciPy would take the scan's hundreds of small problems one by one, so they are
solved together here.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from failmap.numerics.ranges import Array, Index, Mask

CONFIDENCE = 0.95
LEAST_SCATTER = 1e-3  # the solvers' own error; no interval is narrower than this would make it
RUNGS = 40  # values of each unknown in a scan
OTHERS = {
    1: 1,
    2: 10,
    3: 5,
}  # and of each other unknown, from which a search starts; 3 if there are more
CUTS, NARROWINGS = 8, 3  # an end's bracket is cut into so many, so many times
NUDGE = 1e-4


@dataclass(frozen=True)
class Profiles:
    best: Array
    least: float
    #: The sum of squares past which a point is rejected.
    allowed: float
    #: For each unknown, the points at the two ends of each of its ranges.
    ranges: list[list[tuple[Array, Array]]]
    #: Every minimum that is not rejected; and the points of the scans, with their sums of squares.
    minima: Array
    scanned: Array
    squares: Array


@dataclass(frozen=True)
class Squares:
    #: For points (rows), the residuals (columns).
    residuals: Callable[[Array], Array]
    low: Array
    high: Array
    freedom: int

    def at(self, x: Array) -> Array:
        return np.asarray(np.sum(self.residuals(x) ** 2, axis=1))

    def _minimised(self, start: Array, held: Mask) -> tuple[Array, Array]:
        """By Levenberg and Marquardt's method, from each row, over the unknowns that it does not hold."""
        x, size = start.copy(), start.shape[1]
        squares, damping, busy = (
            self.at(x),
            np.full(len(x), 1e-3),
            np.flatnonzero(~held.all(axis=1)),
        )
        for _ in range(40):
            if not busy.size:
                break
            here = x[busy]
            nudged = here[:, None] + NUDGE * np.eye(size + 1, size, -1)
            residuals = self.residuals(nudged.reshape(-1, size)).reshape(len(here), size + 1, -1)
            slopes = (residuals[:, 1:] - residuals[:, :1]) / NUDGE
            gradient = np.einsum("bpn,bn->bp", slopes, residuals[:, 0])
            free = ~(held[busy] | np.where(gradient > 0, here <= self.low, here >= self.high))
            curvature = np.einsum("bpn,bqn->bpq", *[slopes * free[:, :, None]] * 2)
            curvature += damping[busy, None, None] * np.eye(size)
            step = np.linalg.solve(curvature, -(gradient * free)[:, :, None])[:, :, 0]
            trial = np.clip(here + np.clip(step, -2, 2), self.low, self.high)
            gain = squares[busy] - self.at(trial)
            x[busy[gain > 0]], squares[busy] = trial[gain > 0], squares[busy] - np.maximum(gain, 0)
            damping[busy] *= np.where(gain > 0, 0.2, 8)
            busy = busy[
                (np.abs(step).max(axis=1) > 1e-5) & (np.abs(gain) > 1e-6 * squares[busy] + 1e-13)
            ]
        return x, squares

    def _profiled(self, starts: Array, unknown: Index) -> tuple[Array, Array]:
        """The best of several starts (second axis) for each row, which holds one unknown."""
        count, tries, size = starts.shape
        x, squares = self._minimised(
            starts.reshape(-1, size), np.eye(size, dtype=bool)[np.repeat(unknown, tries)]
        )
        chosen = np.arange(count) * tries + squares.reshape(count, tries).argmin(axis=1)
        return x[chosen], squares[chosen]

    def least(self, starts: Array) -> tuple[Array, float]:
        """The lower of the minima that the first start and the likeliest one lead to."""
        chosen = starts[[0, int(self.at(starts).argmin())]]
        x, squares = self._minimised(chosen, np.zeros(chosen.shape, bool))
        return x[squares.argmin()], float(squares.min())

    def _scan(self, start: Array) -> tuple[Array, Array, Index]:
        size, starts = start.size, []
        axes = np.linspace(self.low, self.high, OTHERS.get(size, 3) + 2)[1:-1].T
        for i in range(size):
            rungs = np.linspace(self.low[i], self.high[i], RUNGS)
            grid = np.stack(np.meshgrid(*axes[:i], rungs, *axes[i + 1 :], indexing="ij"), axis=-1)
            grid = np.moveaxis(grid, i, 0).reshape(RUNGS, -1, size)
            likeliest = grid[
                np.arange(RUNGS), self.at(grid.reshape(-1, size)).reshape(RUNGS, -1).argmin(axis=1)
            ]
            starts.append(
                np.stack([np.where(np.arange(size) == i, rungs[:, None], start), likeliest], axis=1)
            )
        unknown = np.repeat(np.arange(size), RUNGS)
        return *self._profiled(np.concatenate(starts), unknown), unknown

    def profiles(self, start: Array) -> Profiles:
        """`start` stays the best, or leads to it, unless another point is clearly better."""
        scanned, squares, unknown = self._scan(start)
        padded = np.pad(squares.reshape(-1, RUNGS), [(0, 0), (1, 1)], constant_values=np.inf)
        dips = (
            (padded[:, 1:-1] < padded[:, :-2] * (1 - 1e-6)) & (padded[:, 1:-1] <= padded[:, 2:])
        ).ravel()
        starts = np.vstack([start, scanned[dips]])
        minima, lows = self._minimised(starts, np.zeros(starts.shape, bool))
        best = int(lows.argmin()) if lows.min() < lows[0] * (1 - 1e-3) - 1e-10 else 0
        variance = max(lows[best] / self.freedom, LEAST_SCATTER**2)
        allowed = float(
            lows[best] + variance * special.stdtrit(self.freedom, (1 + CONFIDENCE) / 2) ** 2
        )
        fitting = minima[lows <= allowed]
        ranges = []
        for i in range(start.size):
            points = np.vstack([scanned[unknown == i], fitting])
            sums = np.append(squares[unknown == i], lows[lows <= allowed])
            order = np.argsort(points[:, i], kind="stable")
            ranges.append(self._ranges(i, points[order], sums[order], allowed))
        return Profiles(minima[best], float(lows[best]), allowed, ranges, fitting, scanned, squares)

    def _ranges(
        self, i: int, points: Array, squares: Array, allowed: float
    ) -> list[tuple[Array, Array]]:
        """From points in order of one unknown."""
        changes = np.flatnonzero(np.diff(np.pad(squares <= allowed, 1)))
        is_first = np.arange(changes.size) % 2 == 0
        inside, outside = changes - ~is_first, np.clip(changes - is_first, 0, len(points) - 1)
        ends = self._ends(i, points[inside], points[outside], allowed)
        return list(zip(ends[::2], ends[1::2], strict=True))

    def _ends(self, i: int, inside: Array, outside: Array, allowed: float) -> Array:
        """Between each point that is not rejected and one that is."""
        rows, shares = np.arange(len(inside)), np.linspace(0, 1, CUTS + 1)[:, None]
        for _ in range(NARROWINGS):
            between = inside[:, None] + shares * (outside - inside)[:, None]
            level = np.where(np.arange(inside.shape[1]) == i, between, inside[:, None])
            starts = np.stack([level, between], axis=2).reshape(-1, 2, inside.shape[1])
            found, squares = self._profiled(starts, np.full(len(starts), i))
            found, squares = found.reshape(between.shape), squares.reshape(len(rows), -1)
            last = np.minimum(
                np.where(squares <= allowed, np.arange(CUTS + 1), 0).max(axis=1), CUTS - 1
            )
            inside, outside = found[rows, last], found[rows, last + 1]
        below, above = squares[rows, last], squares[rows, last + 1]
        share = np.clip((allowed - below) / np.maximum(above - below, 1e-300), 0, 1)
        return np.asarray(inside + share[:, None] * (outside - inside))

    def scatter(self, squares: float) -> float:
        return math.sqrt(squares / self.freedom)
