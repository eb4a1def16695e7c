"""Strip-yield load paths of a centre crack, from the elastic solutions of longer cracks.

With u(x; b) the elastic slip of a crack of half-length b = a + Rp, and G(b) its release rate,

    dt/db = -u'(a; b)/G(b)        d(ls)/dt = (4/pi) u(a; b)

so one family of elastic solves serves every a. They are made on a lattice in ln(b/(1 - b/W)) and integrated
in z = ln(Rp/(a (1 - b/W))), which spread the zone's growth evenly from first yield to collapse.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from failmap.errors import SolveError
from failmap.full_field.centre_crack import CentreCrack
from failmap.full_field.galerkin import Resolution
from failmap.mechanics.joint import Joint
from failmap.mechanics.ranges import Array

FIRST_Z, LAST_Z, LAST_Z_WIDE = -28.0, 41.0, 28.0
LAST_LIGAMENT = 1e-7  # a path ends when this share of its ligament is left
STENCIL = np.arange(-3, 5)  # lattice points about a length, for interpolation
CELL_RULE = np.array([11, -93, 802, 802, -93, 11]) / 1440  # integral over the middle one of five cells
CLOSURE = 6e-5  # how far a path may end from the exact limit t = 1 - a/W

Index = NDArray[np.intp]


@dataclass(frozen=True)
class Paths:
    """t and ls along the load path of each crack (rows), with d(ls)/dt and d(ls)/dz."""

    z: Array
    t: Array
    ls: Array
    compliance: Array
    rate: Array

    def at_ls(self, row: Index, ls: Array) -> tuple[Array, Array]:
        """t and z at which each ls is reached; z is infinite where it never is."""
        i, fraction, width = _locate(self.ls, row, ls)
        t = _hermite(self.t, i, fraction, width / self.compliance.take(i), width / self.compliance.take(i + 1))
        growth = np.log(self.rate.take(i + 1) / self.rate.take(i)).clip(-2, 2) + 1e-12
        z = self.z.take(i % self.z.size) + (self.z[1] - self.z[0]) * np.log1p(fraction * np.expm1(growth)) / growth
        # Before the first point the zone is small beside every other length: ls grows as Rp and as t^2.
        early = np.minimum(ls / self.ls[row, 0], 1)
        return t * np.sqrt(early), np.where(ls >= self.ls[row, -1], np.inf, z + np.log(early))

    def at_load(self, row: Index, t: Array) -> Array:
        """ls at each t, up to the path's last."""
        i, fraction, width = _locate(self.t, row, t)
        ls = _hermite(self.ls, i, fraction, width * self.compliance.take(i), width * self.compliance.take(i + 1))
        return ls * np.minimum(t / self.t[row, 0], 1) ** 2


def _locate(table: Array, row: Index, value: Array) -> tuple[Index, Array, Array]:
    """The flat index of the cell that holds each value in its row, how far along it is, and its width."""
    size = table.shape[1]
    low, last = row * size, row * size + size - 2
    for bit in reversed(range(size.bit_length())):
        trial = np.minimum(low + (1 << bit), last)
        low = np.where(table.take(trial) <= value, trial, low)
    start = table.take(low)
    width = table.take(low + 1) - start
    return low, np.clip(value - start, 0, width) / np.maximum(width, 1e-300), width


def _hermite(table: Array, i: Index, x: Array, slope0: Array, slope1: Array) -> Array:
    start, end = table.take(i), table.take(i + 1)
    rise = end - start
    # Slopes within three times the secant keep the cubic monotonic where rounding has flattened a cell.
    slope0, slope1 = np.minimum(slope0, 3 * rise), np.minimum(slope1, 3 * rise)
    return np.minimum(start + x * (rise + (1 - x) * ((slope0 - rise) * (1 - x) - (slope1 - rise) * x)), end)


class Plate:
    """The family of elastic cracks in one joint, solved as they are needed and then kept."""

    def __init__(self, joint: Joint, resolution: Resolution) -> None:
        self.joint, self.resolution = joint, resolution
        self.z = np.arange(FIRST_Z, LAST_Z if joint.h_over_W else LAST_Z_WIDE, resolution.lengths / 2)
        self._solved: dict[int, Array] = {}

    def _lattice_point(self, index: int) -> Array:
        """dt/dz and ln u against z, for one crack length."""
        if index not in self._solved:
            stretched = np.exp(index * self.resolution.lengths)
            ligament = 1 / (1 + stretched * self.joint.h_over_W)
            crack = CentreCrack(self.joint, stretched * ligament, ligament, self.resolution)
            slip, slope = crack.profile(np.exp(self.z) * ligament)
            if not (crack.release_rate > 0 and (slip > 0).all()):
                raise SolveError(f"the full-field solve failed at a + Rp = {crack.b:.4g} h")
            db_dz = crack.b * ligament / (1 + np.exp(-self.z))
            self._solved[index] = np.array([slope * db_dz / crack.release_rate, np.log(slip)])
        return self._solved[index]

    def _integrands(self, a: Array) -> tuple[Array, Array]:
        """dt/dz and d(ls)/dt for each crack, by Lagrange interpolation between lattice points."""
        start = np.log(a / self.joint.ligament(a))[:, None]
        end = np.maximum(start, np.log(self.joint.half_width)) - np.log(LAST_LIGAMENT)
        length = start + np.logaddexp(0, self.z)
        position = np.minimum(length, end) / self.resolution.lengths
        below = np.floor(position).astype(np.intp)
        first, last = int(below.min() + STENCIL[0]), int(below.max() + STENCIL[-1])
        table = np.stack([self._lattice_point(i) for i in range(first, last + 1)], axis=1).reshape(2, -1)
        flat = (below - first) * self.z.size + np.arange(self.z.size)
        offsets = [position - below - node for node in STENCIL]
        offsets[3] = np.maximum(offsets[3], 1e-30)  # a length exactly on the lattice
        offsets[4] = np.minimum(offsets[4], -1e-30)
        product = np.prod(offsets, axis=0)
        fields = np.zeros((2, *position.shape))
        for node, offset in zip(STENCIL, offsets, strict=True):
            weight = product / (offset * np.prod(node - STENCIL[node != STENCIL]))
            fields += weight * table.take(flat + node * self.z.size, axis=1)
        return np.where(length <= end, fields[0], 0), 4 / np.pi * np.exp(fields[1])

    def paths(self, a: Array) -> Paths:
        """The load paths of cracks with a < W."""
        dt_dz, compliance = self._integrands(a)
        rate = dt_dz * compliance
        # Each integral starts from its small-scale limit, where t grows as exp(z/2) and ls as exp(z).
        t, ls = self._integral(dt_dz, 2 * dt_dz[:, 2]), self._integral(rate, rate[:, 2])
        limit = self.joint.ligament(a)[:, None]
        miss = np.abs(t[:, -1:] / limit - 1)
        if not (miss < CLOSURE).all():
            worst = int(np.argmax(miss))
            raise SolveError(
                f"the full-field solve did not converge at a/h = {a[worst]:.6g}: "
                f"its load path misses the limit load by {miss[worst, 0]:.1e}"
            )
        inner = slice(2, -2)
        return Paths(
            self.z[inner],
            t / t[:, -1:] * limit,
            ls,
            np.ascontiguousarray(compliance[:, inner]),
            np.maximum(rate[:, inner], 1e-300),
        )

    def _integral(self, values: Array, first: Array) -> Array:
        cells = np.lib.stride_tricks.sliding_window_view(values, CELL_RULE.size, axis=1)
        steps = sum(weight * cells[..., i] for i, weight in enumerate(CELL_RULE)) * (self.z[1] - self.z[0])
        return np.maximum.accumulate(np.cumsum(np.column_stack([first, steps]), axis=1), axis=1)

    def zone_length(self, a: Array, z: Array) -> Array:
        """Rp/h from z: W - a at collapse, and infinite at the end of a path in an infinitely wide plate."""
        with np.errstate(divide="ignore"):
            return self.joint.ligament(a) / (np.exp(-z) / a + self.joint.h_over_W)

    def tau_bar(self, a: float) -> float:
        """tau sqrt(h)/K_tip of the elastic crack."""
        crack = CentreCrack(self.joint, a, float(self.joint.ligament(a)), self.resolution)
        if not crack.release_rate > 0:
            raise SolveError(f"the full-field solve failed at a/h = {a:.6g}")
        return float((2 * crack.release_rate) ** -0.5)


@lru_cache(maxsize=4)
def plate(joint: Joint) -> Plate:
    """The joint's family of cracks at the standard resolution, shared between calls."""
    return Plate(joint, Resolution())
