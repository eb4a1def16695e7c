"""Strip-yield load paths, and the points on them at which a toughness or a load is reached.

In tension, a stiffly held layer has a second peak of stress ahead of the plastic zone. The path of
a single zone then overshoots, and doubles back to a lower load before it goes on. The real zone
jumps over that stretch, so it is left out. The tip may close a little in the jump, and a crack
grows the first time that its critical opening is reached.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from failmap.numerics.ranges import Array, Index

NEGLIGIBLE_CLOSURE = 1e-3  # as a fraction of the tip's opening, lost in a jump


@dataclass(frozen=True)
class LoadPaths:
    """The load paths of several cracks. Each field but z has the shape (cracks, z).

    The methods answer many queries at once. `row` holds the row of each query's crack.
    """

    z: Array  # the measure of the zone's length in `path_integration`, evenly spaced
    t: Array
    ls: Array  # the ls/h that would fail at this point, which is proportional to the tip's slip
    dls_dt: Array
    dls_dz: Array  # in magnitude

    @cached_property
    def _least_t_ahead(self) -> Array:
        """The least load from each point onward. The zone jumps over points that lie above it."""
        backwards = np.minimum.accumulate(self.t[:, ::-1], axis=1)
        return np.ascontiguousarray(backwards[:, ::-1])

    @cached_property
    def ls_reached(self) -> Array:
        """The greatest ls up to each point, counting a skipped point as the start of its jump."""
        skipped = self.t > self._least_t_ahead
        rows, _ = np.nonzero(skipped)
        ls = self.ls.copy()
        _, ls[skipped] = self._last_crossing(rows, np.nextafter(self._least_t_ahead[skipped], 0))
        return np.maximum.accumulate(ls, axis=1)

    def _last_crossing(self, row: Index, t: Array) -> tuple[Index, Array]:
        """Return the cell in which the path passes each load for good, and the ls there."""
        i, fraction, width = _locate(self.t, self._least_t_ahead, row, t)
        slope0 = width * self.dls_dt.take(i)
        slope1 = width * self.dls_dt.take(i + 1)
        return i, _hermite(self.ls, i, fraction, slope0, slope1)

    def at_ls(self, row: Index, ls: Array) -> tuple[Array, Array]:
        """Return the t and z at which each ls is first reached. z is infinite if it never is."""
        i, fraction, width = _locate(self.ls, self.ls_reached, row, ls)
        slope0 = width / self.dls_dt.take(i)
        slope1 = width / self.dls_dt.take(i + 1)
        t = _hermite(self.t, i, fraction, slope0, slope1)
        t = np.minimum(t, self._least_t_ahead.take(i + 1))

        # Within a cell, d(ls)/dz is taken to be exponential in z.
        ratio = self.dls_dz.take(i + 1) / self.dls_dz.take(i)
        growth = np.log(ratio).clip(-2, 2) + 1e-12
        dz = self.z[1] - self.z[0]
        z = self.z.take(i % self.z.size)
        z += dz * np.log1p(fraction * np.expm1(growth)) / growth

        # Before the first point, yielding is small-scale: ls grows as Rp and as t^2.
        small_scale = np.minimum(ls / self.ls[row, 0], 1)
        z += np.log(small_scale)
        z[ls >= self.ls_reached[row, -1]] = np.inf
        return t * np.sqrt(small_scale), z

    def at_load(self, row: Index, t: Array) -> Array:
        """Return the least ls that carries each t, up to the last ls of the path."""
        i, ls = self._last_crossing(row, t)
        small_scale = np.minimum(t / self.t[row, 0], 1) ** 2
        return np.maximum(ls, self.ls_reached.take(i)) * small_scale

    def overestimate(self, row: Index, ls: Array) -> Array:
        """Return the fraction by which a single zone's strength may be too high, which is mostly 0.

        It is positive near a jump in which the tip closes. The bound, and the span of ls that it
        covers, are empirical: they come from finite elements that model both zones.
        """
        closures = np.where(self.t > self._least_t_ahead, 0, self.ls_reached / self.ls - 1)
        jump = closures.argmax(axis=1)[row]
        closure = closures[row, jump]
        relative_ls = ls / self.ls_reached[row, jump]
        is_near = (relative_ls > 1 - 2 * closure) & (relative_ls < 1 + 6 * closure)
        return np.where(is_near & (closure > NEGLIGIBLE_CLOSURE), closure / 2, 0.0)


def _locate(table: Array, rising: Array, row: Index, value: Array) -> tuple[Index, Array, Array]:
    """Return each value's cell in its row, the fraction along that cell, and the cell's width.

    A cell is given as the flat index of its first point. It is found by binary search in `rising`,
    which is the table made monotonic over the stretches that do not count.
    """
    size = table.shape[1]
    cell = row * size
    last = cell + size - 2
    for bit in reversed(range(size.bit_length())):
        trial = np.minimum(cell + 2**bit, last)
        cell = np.where(rising.take(trial) <= value, trial, cell)
    start = table.take(cell)
    width = np.maximum(table.take(cell + 1) - start, 0)
    fraction = np.clip(value - start, 0, width) / np.maximum(width, 1e-300)
    return cell, fraction, width


def _hermite(table: Array, cell: Index, x: Array, slope0: Array, slope1: Array) -> Array:
    """Return the cubic Hermite interpolant at 0 <= x <= 1 in each cell, from its slopes by x."""
    start = table.take(cell)
    end = table.take(cell + 1)
    rise = end - start
    # Slopes within three times the secant keep the cubic monotonic (Fritsch and Carlson, 1980),
    # even where rounding has flattened a cell.
    slope0 = np.minimum(slope0, 3 * rise)
    slope1 = np.minimum(slope1, 3 * rise)
    bow = (slope0 - rise) * (1 - x) - (slope1 - rise) * x
    return np.minimum(start + x * (rise + (1 - x) * bow), end)
