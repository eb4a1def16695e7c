"""Strip-yield (Dugdale) load paths of a centre crack, from the elastic solutions of longer cracks.

Let u(x; b) be the elastic slip of a crack of half-length b = a + Rp, and G(b) its energy release
rate. Then, as docs/theory/paper.md derives,

    dt/db = -u'(a; b)/G(b)        d(ls)/dt = (4/pi) u(a; b)

For equal materials these integrate to eq. 36. One family of elastic solves serves every a. They are
made on a lattice in ln(b/(1 - b/W)), and the equations are integrated in z = ln(Rp/(a (1 - b/W))).
Those variables spread the zone's growth evenly from first yield to collapse.
"""

from dataclasses import replace
from functools import lru_cache, reduce

import numpy as np

from failmap.errors import SolveError
from failmap.loading import Loading
from failmap.numerics.ranges import Array
from failmap.sandwich.full_field.families import CrackFamily
from failmap.sandwich.full_field.paths import LoadPaths

STENCIL = np.arange(-3, 5)  # the lattice points about a length, for Lagrange interpolation
_DIVISORS = [np.prod(node - STENCIL[node != STENCIL]) for node in STENCIL]
BLOCK = 16  # cracks interpolated at once, so that their arrays fit in the processor's cache
#: The sixth-order quadrature rule for the middle one of five equal cells.
CELL_RULE = np.array([11, -93, 802, 802, -93, 11]) / 1440
#: How far a path may end from the exact limit t = 1 - a/W, relative to it. A path in tension
#: doubles back, and gathers more error.
LIMIT_TOLERANCE = {Loading.SHEAR: 6e-5, Loading.TENSION: 2e-4}
DOUBLING_BACK = 10.0  # the Rp/h within which a path in tension may double back


class PathIntegrator:
    """The load paths of the centre cracks in one joint, from its family of elastic cracks."""

    def __init__(self, family: CrackFamily) -> None:
        self.family = family
        self.joint = family.joint
        self.loading = family.loading
        self.z = family.z

    def paths(self, a: Array) -> LoadPaths:
        """Return the whole load paths of cracks with a < W.

        Nothing in the method makes a path end at the limit load, so that is checked. Each path is
        then scaled to end there exactly.
        """
        return self._whole_paths(tuple(a.tolist()))

    # The strength and the toughness required are read from the same paths in turn.
    @lru_cache(maxsize=16)  # noqa: B019
    def _whole_paths(self, cracks: tuple[float, ...]) -> LoadPaths:
        a = np.array(cracks)
        paths = self._partial_paths(a, self.z[-1])
        last_t = paths.t[:, -1:]
        limit = self.joint.ligament(a)[:, None]
        error = np.abs(last_t / limit - 1)
        if not (error < LIMIT_TOLERANCE[self.loading]).all():
            worst = error.argmax()
            raise SolveError(
                f"the full-field solve did not converge at a/h = {a[worst]:.6g}: "
                f"its load path misses the limit load by {error[worst, 0]:.1e}"
            )
        return replace(paths, t=paths.t / last_t * limit)

    def ls_at_load(self, a: float, t: Array) -> Array:
        """Return the ls at which one crack fails under each load below its limit.

        Only as much of the path is integrated as the loads need.
        """
        last_z = -1.0
        if self.loading is Loading.TENSION:
            last_z = max(np.log(DOUBLING_BACK / a), last_z)
        while True:
            paths = self._partial_paths(np.array([a]), last_z)
            if paths.t[0, -1] > t.max() or last_z > self.z[-1]:
                return paths.at_load(np.zeros(t.size, np.intp), t)
            last_z += 1 + max(last_z, 0) / 2

    def zone_length(self, a: Array, z: Array) -> Array:
        """Return Rp/h at z. At collapse it is W - a, which is infinite for an infinite W."""
        with np.errstate(divide="ignore"):
            return self.joint.ligament(a) / (np.exp(-z) / a + self.joint.h_over_W)

    def _partial_paths(self, a: Array, last_z: float) -> LoadPaths:
        """Return the paths as far as `last_z`. They take fewer solves, but cannot be checked."""
        z = self.z[self.z <= last_z]
        dt_dz, dls_dt = self._integrands(a, z)
        dls_dz = dt_dz * dls_dt
        # Each integral starts from small-scale yielding, in which t ~ exp(z/2) and ls ~ exp(z).
        t = self._integral(dt_dz, 2 * dt_dz[:, 2])
        ls = self._integral(dls_dz, dls_dz[:, 2])
        inner = slice(2, -2)  # the quadrature rule needs two more points at each end
        dls_dz = np.maximum(np.abs(dls_dz[:, inner]), 1e-300)
        return LoadPaths(z[inner], t, ls, np.ascontiguousarray(dls_dt[:, inner]), dls_dz)

    def _integrands(self, a: Array, z: Array) -> tuple[Array, Array]:
        """Return dt/dz and d(ls)/dt, with the shape (cracks, z)."""
        family = self.family
        # These three are values of the lattice's variable, ln(b/(1 - b/W)).
        start = np.log(a / self.joint.ligament(a))[:, None]
        end = np.maximum(start, np.log(self.joint.half_width)) - np.log(family.last_ligament)
        length = start + np.logaddexp(0, z)

        position = (np.minimum(length, end) - family.origin) / family.resolution.lengths
        first = int(np.floor(position.min())) + STENCIL[0]
        last = int(np.floor(position.max())) + STENCIL[-1]
        table = np.stack([family.member(i).integrands for i in range(first, last + 1)], axis=1)
        blocks = [
            _interpolate(table, first, position[i : i + BLOCK]) for i in range(0, a.size, BLOCK)
        ]
        dt_dz, ln_slip = np.concatenate(blocks, axis=1)
        return np.where(length <= end, dt_dz, 0), 4 / np.pi * np.exp(ln_slip)

    def _integral(self, integrand: Array, initial: Array) -> Array:
        """Return the running integral by z along each row, without two points at each end."""
        # The rows are taken end to end, and the cells that straddle two of them are dropped.
        dz = self.z[1] - self.z[0]
        cells = np.correlate(integrand.ravel(), CELL_RULE * dz, "same")
        increments = cells.reshape(integrand.shape)[:, 3:-2]
        total = np.cumsum(np.column_stack([initial, increments]), axis=1)
        if self.loading is Loading.SHEAR:  # the path can only rise, so any fall is rounding
            return np.maximum.accumulate(total, axis=1)
        return total


def _interpolate(table: Array, first: int, position: Array) -> Array:
    """Return the table's fields between its lattice points, by Lagrange interpolation.

    `table` has the shape (fields, lattice points, z), and starts at the lattice index `first`.
    `position` holds fractional indices, with the shape (cracks, z).
    """
    below = np.floor(position)
    first_point = below.astype(np.intp) + STENCIL[0] - first
    flat_index = first_point * table.shape[-1] + np.arange(position.shape[1])
    # A length may lie exactly on the lattice, where an offset of zero would be divided by.
    fraction = np.clip(position - below, 1e-30, np.nextafter(1, 0))
    offsets = [fraction - node for node in STENCIL]
    product = reduce(np.multiply, offsets)
    fields = np.zeros((len(table), *position.shape))
    for i, offset in enumerate(offsets):
        weight = product / (offset * _DIVISORS[i])
        for field, values in zip(fields, table, strict=True):
            field += weight * values[i:].take(flat_index)
    return fields
