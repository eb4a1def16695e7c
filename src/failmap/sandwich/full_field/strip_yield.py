"""Strip-yield load paths of a centre crack, from the elastic solutions of longer cracks.

With u(x; b) the elastic slip of a crack of half-length b = a + Rp, and G(b) its release rate,

    dt/db = -u'(a; b)/G(b)        d(ls)/dt = (4/pi) u(a; b)

so one family of elastic solves serves every a. They are made on a lattice in ln(b/(1 - b/W)) and integrated
in z = ln(Rp/(a (1 - b/W))), which spread the zone's growth evenly from first yield to collapse.
"""

from dataclasses import replace
from functools import lru_cache, reduce

import numpy as np

from failmap.errors import SolveError
from failmap.loading import Loading
from failmap.numerics.ranges import Array
from failmap.sandwich.full_field.families import CrackFamily
from failmap.sandwich.full_field.paths import Paths

STENCIL = np.arange(-3, 5)  # lattice points about a length, for interpolation
_DIVISORS = [np.prod(node - STENCIL[node != STENCIL]) for node in STENCIL]
AT_ONCE = 16  # cracks, whose arrays then fit in the processor's cache
CELL_RULE = (
    np.array([11, -93, 802, 802, -93, 11]) / 1440
)  # integral over the middle one of five cells
#: How far a path may end from the exact limit t = 1 - a/W. One in tension doubles back, and gathers more error.
CLOSURE = {Loading.SHEAR: 6e-5, Loading.TENSION: 2e-4}
DOUBLING_BACK = 10.0  # Rp/h within which a path in tension may do so
KEPT = 16  # sets of paths, as the strength and the toughness required are read off the same ones in turn


def _interpolated(table: Array, first: int, position: Array) -> Array:
    """Fields at positions on the lattice, one for each crack and z. The table's axes are field, point and z."""
    below, width = np.floor(position), table.shape[-1]
    flat = (below.astype(np.intp) + STENCIL[0] - first) * width + np.arange(position.shape[1])
    fraction = np.clip(
        position - below, 1e-30, np.nextafter(1, 0)
    )  # a length may be exactly on the lattice
    offsets = [fraction - node for node in STENCIL]
    product = reduce(np.multiply, offsets)
    fields = np.zeros((len(table), *position.shape))
    for i, (offset, divisor) in enumerate(zip(offsets, _DIVISORS, strict=True)):
        weight = product / (offset * divisor)
        for field, values in zip(fields, table, strict=True):
            field += weight * values[i:].take(flat)
    return fields


class StripYield:
    """The load paths of one joint."""

    def __init__(self, family: CrackFamily) -> None:
        self.family, self.joint, self.loading, self.z = (
            family,
            family.joint,
            family.loading,
            family.z,
        )

    def _integrands(self, a: Array, z: Array) -> tuple[Array, Array]:
        """dt/dz and d(ls)/dt for each crack, by Lagrange interpolation between lattice points."""
        start = np.log(a / self.joint.ligament(a))[:, None]
        end = np.maximum(start, np.log(self.joint.half_width)) - np.log(self.family.last_ligament)
        length = start + np.logaddexp(0, z)
        position = (np.minimum(length, end) - self.family.origin) / self.family.resolution.lengths
        first, last = (
            int(np.floor(position.min())) + STENCIL[0],
            int(np.floor(position.max())) + STENCIL[-1],
        )
        table = np.stack([self.family.member(i).integrands for i in range(first, last + 1)], axis=1)
        parts = [
            _interpolated(table, first, position[i : i + AT_ONCE])
            for i in range(0, a.size, AT_ONCE)
        ]
        dt_dz, ln_slip = np.concatenate(parts, axis=1)
        return np.where(length <= end, dt_dz, 0), 4 / np.pi * np.exp(ln_slip)

    def paths(self, a: Array) -> Paths:
        """The load paths of cracks with a < W. Each must end at the limit load, and is then scaled to do so exactly."""
        return self._whole_paths(tuple(a.tolist()))

    @lru_cache(maxsize=KEPT)  # noqa: B019
    def _whole_paths(self, cracks: tuple[float, ...]) -> Paths:
        a = np.array(cracks)
        found = self.beginnings(a, self.z[-1])
        limit = self.joint.ligament(a)[:, None]
        miss = np.abs(found.t[:, -1:] / limit - 1)
        if not (miss < CLOSURE[self.loading]).all():
            worst = int(np.argmax(miss))
            raise SolveError(
                f"the full-field solve did not converge at a/h = {a[worst]:.6g}: "
                f"its load path misses the limit load by {miss[worst, 0]:.1e}"
            )
        return replace(found, t=found.t / found.t[:, -1:] * limit)

    def beginnings(self, a: Array, last_z: float) -> Paths:
        """The paths as far as `last_z`, which takes fewer solves, and cannot be checked."""
        z = self.z[self.z <= last_z]
        dt_dz, compliance = self._integrands(a, z)
        rate = dt_dz * compliance
        # Each integral starts from its small-scale limit, where t grows as exp(z/2) and ls as exp(z).
        t, ls = self._integral(dt_dz, 2 * dt_dz[:, 2]), self._integral(rate, rate[:, 2])
        inner = slice(2, -2)
        steepness = np.maximum(np.abs(rate[:, inner]), 1e-300)
        return Paths(z[inner], t, ls, np.ascontiguousarray(compliance[:, inner]), steepness)

    def ls_at_load(self, a: float, t: Array) -> Array:
        """The ls at which one crack fails under loads below its limit, from only as much of its path as that takes."""
        last_z = max(np.log(DOUBLING_BACK / a), -1.0) if self.loading is Loading.TENSION else -1.0
        while True:
            paths = self.beginnings(np.array([a]), last_z)
            if paths.t[0, -1] > t.max() or last_z > self.z[-1]:
                return paths.at_load(np.zeros(t.size, np.intp), t)
            last_z += 1 + max(last_z, 0) / 2

    def _integral(self, values: Array, first: Array) -> Array:
        # The rows are taken end to end, and the cells that straddle two of them are dropped.
        cells = np.correlate(values.ravel(), CELL_RULE * (self.z[1] - self.z[0]), "same")
        steps = cells.reshape(values.shape)[:, 3:-2]
        total = np.cumsum(np.column_stack([first, steps]), axis=1)
        # In shear a path can only rise, and any fall is rounding.
        return np.maximum.accumulate(total, axis=1) if self.loading is Loading.SHEAR else total

    def zone_length(self, a: Array, z: Array) -> Array:
        """Rp/h from z: W - a at collapse, and infinite at the end of a path in an infinitely wide plate."""
        with np.errstate(divide="ignore"):
            return self.joint.ligament(a) / (np.exp(-z) / a + self.joint.h_over_W)
