"""Load paths, and the points on them at which a toughness or a load is reached.

In tension a stiffly held layer has a second peak of stress ahead of the zone. One zone's path then overshoots, and
doubles back to a lower load before it goes on. The real zone leaps that stretch, so it is left out. The tip may close
a little in the leap; a crack grows the first time that its opening is reached.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from failmap.numerics.ranges import Array, Index

NEGLIGIBLE = 1e-3  # of the tip's opening, lost in a leap


@dataclass(frozen=True)
class Paths:
    """t and ls along the load path of each crack (rows), with d(ls)/dt and |d(ls)/dz|."""

    z: Array
    t: Array
    ls: Array
    compliance: Array
    rate: Array

    @cached_property
    def _least_t(self) -> Array:
        """The least load from each point on. A point above it is one of those that are leapt."""
        return np.ascontiguousarray(np.minimum.accumulate(self.t[:, ::-1], axis=1)[:, ::-1])

    @cached_property
    def reached(self) -> Array:
        """The greatest ls up to each point."""
        ls, leapt = self.ls.copy(), self.t > self._least_t
        _, ls[leapt] = self._on_path(np.nonzero(leapt)[0], np.nextafter(self._least_t[leapt], 0))
        return np.maximum.accumulate(ls, axis=1)

    def _on_path(self, row: Index, t: Array) -> tuple[Index, Array]:
        """The cell in which each load is passed for good, and the ls there."""
        i, fraction, width = _locate(self.t, self._least_t, row, t)
        return i, _hermite(
            self.ls,
            i,
            fraction,
            width * self.compliance.take(i),
            width * self.compliance.take(i + 1),
        )

    def at_ls(self, row: Index, ls: Array) -> tuple[Array, Array]:
        """t and z at which each ls is first reached; z is infinite where it never is."""
        i, fraction, width = _locate(self.ls, self.reached, row, ls)
        t = _hermite(
            self.t,
            i,
            fraction,
            width / self.compliance.take(i),
            width / self.compliance.take(i + 1),
        )
        t = np.minimum(t, self._least_t.take(i + 1))
        growth = np.log(self.rate.take(i + 1) / self.rate.take(i)).clip(-2, 2) + 1e-12
        z = (
            self.z.take(i % self.z.size)
            + (self.z[1] - self.z[0]) * np.log1p(fraction * np.expm1(growth)) / growth
        )
        # Before the first point the zone is small beside every other length: ls grows as Rp and as t^2.
        early = np.minimum(ls / self.ls[row, 0], 1)
        return t * np.sqrt(early), np.where(ls >= self.reached[row, -1], np.inf, z + np.log(early))

    def doubt(self, row: Index, ls: Array) -> Array:
        """The share by which one zone's strength may be too high, near a leap in which the tip closes.

        The bound, and the span of ls that it covers, are those found against finite elements with both zones.
        """
        closing = np.where(self.t > self._least_t, 0, self.reached / self.ls - 1)
        leap = closing.argmax(axis=1)[row]
        closes, at = closing[row, leap], ls / self.reached[row, leap]
        return np.where(
            (closes > NEGLIGIBLE) & (at > 1 - 2 * closes) & (at < 1 + 6 * closes), closes / 2, 0.0
        )

    def at_load(self, row: Index, t: Array) -> Array:
        """The least ls that carries each t, up to the path's last."""
        i, ls = self._on_path(row, t)
        return np.maximum(ls, self.reached.take(i)) * np.minimum(t / self.t[row, 0], 1) ** 2


def _locate(table: Array, rising: Array, row: Index, value: Array) -> tuple[Index, Array, Array]:
    """The flat index of the cell that holds each value in its row, how far along it is, and its width.

    The cell is sought in `rising`, which is the table without the stretches that do not count.
    """
    size = table.shape[1]
    low, last = row * size, row * size + size - 2
    for bit in reversed(range(size.bit_length())):
        trial = np.minimum(low + (1 << bit), last)
        low = np.where(rising.take(trial) <= value, trial, low)
    start = table.take(low)
    width = np.maximum(table.take(low + 1) - start, 0)
    return low, np.clip(value - start, 0, width) / np.maximum(width, 1e-300), width


def _hermite(table: Array, i: Index, x: Array, slope0: Array, slope1: Array) -> Array:
    start, end = table.take(i), table.take(i + 1)
    rise = end - start
    # Slopes within three times the secant keep the cubic monotonic where rounding has flattened a cell.
    slope0, slope1 = np.minimum(slope0, 3 * rise), np.minimum(slope1, 3 * rise)
    return np.minimum(
        start + x * (rise + (1 - x) * ((slope0 - rise) * (1 - x) - (slope1 - rise) * x)), end
    )
