"""The strip-yield problem solved in full, with periodic edges."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from failmap.loading import Loading
from failmap.numerics import blas
from failmap.numerics.ranges import Array, Index, Range
from failmap.sandwich.full_field import centre_crack, families
from failmap.sandwich.full_field.galerkin import Resolution
from failmap.sandwich.full_field.paths import Paths
from failmap.sandwich.full_field.semi_infinite import MARGIN, POINTWISE, SemiInfiniteCrack
from failmap.sandwich.full_field.strip_yield import StripYield
from failmap.sandwich.models import critical_sizes
from failmap.sandwich.models.base import DEPTH
from failmap.sandwich.models.centre_crack import Calibration, Level, Maps, where_bonded
from failmap.sandwich.models.tip import ModeMix, TipStress, ZoneLength

FEW = 12  # cracks whose critical thicknesses are quicker to seek one by one
CLOSE = 0.02  # the step in ln a within which ln t is a straight line, to about 1e-5
ROWS = 64  # load paths held at once

_plate_of = lru_cache(maxsize=4)(StripYield)


class FullField(Maps, Calibration, TipStress, ModeMix, ZoneLength):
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
        DEPTH: Range(1),
    }
    covers_in_tension = {  # noqa: RUF012
        "modulus_ratio": Range(0.1, 1e6),
        "nu_layer": Range(0, 0.45),
        "W_over_H": Range(0, 1000),
    }
    edge_conditions = ("periodic",)
    options = ("edges",)
    seconds = 0.4
    answers = 3
    mix_follows_load = False

    @property
    def _plate(self) -> StripYield:
        family = families.over_bondlines if self.settings.one_of_many else families.solved
        return _plate_of(family(self.joint, self.settings.loading))

    def _along_paths(
        self, a: Array, ask: Callable[[Paths, Index, Index], tuple[Array, ...]]
    ) -> tuple[Array, ...]:
        """Answers of `ask(paths, row, which)`, where the cracks `which` of `a` lie on `row` of `paths`."""
        order = np.argsort(a, kind="stable")
        starts = np.append(True, np.diff(a[order]) > 0)
        lengths, row = a[order[starts]], np.cumsum(starts) - 1
        answers = []
        for first in range(0, lengths.size, ROWS):
            part = slice(*np.searchsorted(row, [first, first + ROWS]))
            paths = self._plate.paths(lengths[first : first + ROWS])
            answers.append(ask(paths, row[part] - first, order[part]))
        results = np.empty((len(answers[0]), a.size))
        results[:, order] = np.concatenate(answers, axis=1)
        return tuple(results)

    def _strength(self, a: Array, ls: Array) -> tuple[Array, Array, Array]:
        def ask(paths: Paths, row: Index, which: Index) -> tuple[Array, ...]:
            in_tension = self.settings.loading is Loading.TENSION
            return *paths.at_ls(row, ls[which]), paths.doubt(
                row, ls[which]
            ) if in_tension else np.zeros(row.size)

        t, z, doubt = self._along_paths(a, ask)
        ligament = self.joint.ligament(a)
        # Exactly 1 - a/W means collapse, so a zone that stops short of the edge stays a rounding below it.
        t = np.where(np.isinf(z), ligament, np.minimum(t, np.nextafter(ligament, 0)))
        return t, self._plate.zone_length(a, z), doubt

    def _contour(self, a: Array, t: Array) -> Array:
        (ls,) = self._along_paths(a, lambda paths, row, which: (paths.at_load(row, t[which]),))
        return np.where(self.joint.collapses(a, t), np.inf, ls)

    @blas.one_thread()
    def path(self, a: float, t: Array) -> Array:
        return self._plate.ls_at_load(a, t)

    @blas.one_thread()
    def _ls_at_depth(self, a: float, t: float, depth: float) -> float:
        joint, loading = (
            replace(self.joint, substrate_thickness_over_h=depth),
            self.settings.loading,
        )
        family = families.over_both if self.settings.one_of_many else families.solved
        return float(StripYield(family(joint, loading)).ls_at_load(a, np.array([t]))[0])

    def critical_depths(self, a: Array, ls: float, t: Array) -> list[float]:
        if a.size <= FEW:
            return super().critical_depths(a, ls, t)

        def margins(which: Index, depth: float) -> Array:
            thinner = FullField(
                replace(self.joint, substrate_thickness_over_h=depth), self.settings
            )
            stretched = np.log(a[which] / self.joint.ligament(a[which]))
            grid = CLOSE * np.arange(
                np.floor(stretched.min() / CLOSE), np.ceil(stretched.max() / CLOSE) + 1
            )
            if grid.size >= which.size:
                return np.log(thinner.capacity(a[which], ls) / t[which])
            lengths = 1 / (np.exp(-grid) + self.joint.h_over_W)
            return np.interp(stretched, grid, np.log(thinner.capacity(lengths, ls))) - np.log(
                t[which]
            )

        return list(critical_sizes.read_off(margins, a.size, self.depth_range(float(a.max()))))

    def limit(self, a: Array) -> Level:
        def path_ends(a: Array) -> tuple[Array, ...]:
            if not self.joint.h_over_W:
                return (np.full(a.size, np.inf),)
            return self._along_paths(a, lambda paths, row, _: (paths.reached[row, -1],))

        (ls,) = where_bonded(self.joint, path_ends, 1, a)
        return Level(ls, ls)

    def _tau_bar(self, a: Array) -> Array:
        return np.array(
            [centre_crack.tau_bar(self.joint, each, self.settings.loading) for each in a]
        )

    @blas.one_thread()
    def tip_stress(self, x: Array) -> Array:
        return SemiInfiniteCrack(
            self.joint, min(x.min(), self.joint.cover), x.max(), Resolution()
        ).shear_stress(x)

    @blas.one_thread()
    def mode_mix(self, x: Array, k_remote: Array) -> Array:
        crack = SemiInfiniteCrack(
            self.joint, x.min(where=x > 0, initial=self.joint.cover / MARGIN), x.max(), POINTWISE
        )
        sliding, opening = crack.displacement(np.maximum(x, crack.near))
        return np.repeat((opening / sliding)[:, None], k_remote.size, axis=1) + 0.0

    def plastic_zone(self, k_remote: Array) -> Array:
        from failmap.sandwich.full_field.plastic_zone import zone_length

        with blas.one_thread():  # after the import, which loads SciPy's own BLAS
            return zone_length(self.joint, k_remote, Resolution())
