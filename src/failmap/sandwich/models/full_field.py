"""The `full-field` model. Its solver is the package `sandwich.full_field`."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from failmap.loading import Loading
from failmap.numerics import blas
from failmap.numerics.ranges import Array, Index, Range
from failmap.sandwich.full_field import elastic_crack, families
from failmap.sandwich.full_field.galerkin import Resolution
from failmap.sandwich.full_field.path_integration import PathIntegrator
from failmap.sandwich.full_field.paths import LoadPaths
from failmap.sandwich.full_field.semi_infinite import MARGIN, POINTWISE, SemiInfiniteCrack
from failmap.sandwich.models import critical_sizes
from failmap.sandwich.models.base import SUBSTRATE_THICKNESS
from failmap.sandwich.models.centre_crack import (
    CalibrationModel,
    MapModel,
    StrengthContour,
    where_bonded,
)
from failmap.sandwich.models.semi_infinite import ModeMixModel, TipStressModel, ZoneLengthModel

FEW_CRACKS = 12  # up to so many, critical thicknesses are quicker to find one by one
LINEAR_STEP = 0.02  # the step in ln a within which ln t is a straight line, to about 1e-5
PATHS_AT_ONCE = 64

_cached_integrator = lru_cache(maxsize=4)(PathIntegrator)


class FullField(MapModel, CalibrationModel, TipStressModel, ModeMixModel, ZoneLengthModel):
    """The strip-yield problem without the paper's approximations. A finite plate is periodic."""

    name = "full-field"
    covers_in_shear = {  # noqa: RUF012
        "modulus_ratio": Range(0.01, 1e6),
        "h_over_W": Range(1e-6, 1),
        "c_over_h": Range(0.001, 0.999),
        "a_over_h": Range(1e-4, 1e6),
        "ls_over_h": Range(1e-4, 1e6),
        "x_ahead": Range(1e-8, 1e10),
        "x_behind": Range(1e-8, 1e10),
        "k_remote": Range(1e-2, 1e4),
        SUBSTRATE_THICKNESS: Range(1),
    }
    covers_in_tension = {  # noqa: RUF012
        "modulus_ratio": Range(0.1, 1e6),
        "nu_layer": Range(0, 0.45),
        "W_over_H": Range(0, 1000),
    }
    edge_conditions = ("periodic",)
    options = ("edges",)
    seconds = 0.4
    strength_outputs = 3
    mix_follows_load = False

    @property
    def _integrator(self) -> PathIntegrator:
        family = families.interpolated_in_layer if self.settings.one_of_many else families.solved
        return _cached_integrator(family(self.joint, self.settings.loading))

    def _read_paths(
        self, a: Array, read: Callable[[LoadPaths, Index, Index], tuple[Array, ...]]
    ) -> tuple[Array, ...]:
        """Return the results of `read(paths, row, points)` for all of `a`, a few paths at a time.

        `points` are indices into `a`, and `row` holds the row of `paths` for each of them.
        """
        order = np.argsort(a, kind="stable")
        is_new_length = np.append(True, np.diff(a[order]) > 0)
        lengths = a[order[is_new_length]]
        row = np.cumsum(is_new_length) - 1
        blocks = []
        for first in range(0, lengths.size, PATHS_AT_ONCE):
            last = first + PATHS_AT_ONCE
            block = slice(*np.searchsorted(row, [first, last]))
            paths = self._integrator.paths(lengths[first:last])
            blocks.append(read(paths, row[block] - first, order[block]))
        results = np.empty((len(blocks[0]), a.size))
        results[:, order] = np.concatenate(blocks, axis=1)
        return tuple(results)

    def _tau_bar(self, a: Array) -> Array:
        return np.array([elastic_crack.tau_bar(self.joint, b, self.settings.loading) for b in a])

    def _strength(self, a: Array, ls: Array) -> tuple[Array, ...]:
        def read(paths: LoadPaths, row: Index, points: Index) -> tuple[Array, ...]:
            t, z = paths.at_ls(row, ls[points])
            if self.settings.loading is Loading.TENSION:
                return t, z, paths.overestimate(row, ls[points])
            return t, z, np.zeros(row.size)

        t, z, overestimate = self._read_paths(a, read)
        # Exactly 1 - a/W means collapse, so t stays just below it until the zone reaches the edge.
        limit = self.joint.ligament(a)
        t = np.where(np.isinf(z), limit, np.minimum(t, np.nextafter(limit, 0)))
        return t, self._integrator.zone_length(a, z), overestimate

    def _contour(self, a: Array, t: Array) -> Array:
        (ls,) = self._read_paths(a, lambda paths, row, points: (paths.at_load(row, t[points]),))
        return np.where(self.joint.collapses(a, t), np.inf, ls)

    def limit(self, a: Array) -> StrengthContour:
        """Return the ls above which the ligament collapses before the crack grows."""

        def path_ends(a: Array) -> tuple[Array, ...]:
            if not self.joint.h_over_W:
                return (np.full(a.size, np.inf),)
            return self._read_paths(a, lambda paths, row, _: (paths.ls_reached[row, -1],))

        (ls,) = where_bonded(self.joint, path_ends, 1, a)
        return StrengthContour(ls, ls)

    @blas.one_thread()
    def ls_at_load(self, a: float, t: Array) -> Array:
        """Return the least ls with which one crack carries each load, from part of its path."""
        return self._integrator.ls_at_load(a, t)

    @blas.one_thread()
    def _ls_at_thickness(self, a: float, t: float, H: float) -> float:
        joint = replace(self.joint, substrate_thickness_over_h=H)
        family = families.interpolated_in_both if self.settings.one_of_many else families.solved
        integrator = PathIntegrator(family(joint, self.settings.loading))
        return integrator.ls_at_load(a, np.array([t])).item()

    def critical_thicknesses(self, a: Array, ls: float, t: Array) -> list[float]:
        """Return the critical H/h of each crack. Many cracks share solves at common thicknesses."""
        if a.size <= FEW_CRACKS:
            return super().critical_thicknesses(a, ls, t)

        def margins(points: Index, H: float) -> Array:
            model = self._with_thickness(H)
            cracks = a[points]
            # Where it takes fewer solves, the capacity is interpolated in x = ln(a/(1 - a/W)).
            x = np.log(cracks / self.joint.ligament(cracks))
            first = np.floor(x.min() / LINEAR_STEP)
            last = np.ceil(x.max() / LINEAR_STEP)
            grid = LINEAR_STEP * np.arange(first, last + 1)
            if grid.size >= points.size:
                return np.log(model.capacity(cracks, ls) / t[points])
            capacities = model.capacity(1 / (np.exp(-grid) + self.joint.h_over_W), ls)
            return np.interp(x, grid, np.log(capacities)) - np.log(t[points])

        bounds = self.thickness_range(float(a.max()))
        return list(critical_sizes.tabulated_roots(margins, a.size, bounds))

    @blas.one_thread()
    def tip_stress(self, x: Array) -> Array:
        """Return the elastic tau sqrt(h)/K_remote at each distance x ahead of the tip."""
        near = min(x.min(), self.joint.interface_distance)
        return SemiInfiniteCrack(self.joint, near, x.max(), Resolution()).shear_stress(x)

    @blas.one_thread()
    def mode_mix(self, x: Array, k_remote: Array) -> Array:
        """Return the elastic opening over sliding at each x (rows), the same at every load."""
        near = x.min(where=x > 0, initial=self.joint.interface_distance / MARGIN)
        crack = SemiInfiniteCrack(self.joint, near, x.max(), POINTWISE)
        sliding, opening = crack.displacement(np.maximum(x, near))
        mix = opening / sliding + 0.0  # which removes -0.0
        return np.repeat(mix[:, None], k_remote.size, axis=1)

    def plastic_zone(self, k_remote: Array) -> Array:
        """Return the length Rp/h of the strip-yield zone at each load."""
        from failmap.sandwich.full_field.plastic_zone import zone_length

        with blas.one_thread():  # after the import, which loads SciPy's own BLAS
            return zone_length(self.joint, k_remote, Resolution())
