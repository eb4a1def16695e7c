"""The strip-yield problem by finite elements, whose plate may have free edges."""

from functools import lru_cache

import numpy as np

from failmap.errors import InputError, SolveError
from failmap.loading import Loading
from failmap.numerics import roots
from failmap.numerics.ranges import Array, Range
from failmap.sandwich import models
from failmap.sandwich.finite_elements import cracked_bodies, elastic, strip_yield
from failmap.sandwich.models.centre_crack import Calibration, Strengths
from failmap.sandwich.models.elements import COVERS, FiniteElementModel, each_crack, smallest_zone
from failmap.sandwich.parameters import Joint

COMPLETE = 6e-4  # a path that ends this close to the limit load stands for the rest
NEAR = 1.05  # the first step from the full field's answer


@lru_cache(maxsize=16)
def _load_path(
    joint: Joint, a: float, loading: Loading, free: bool, zone: float, refinement: float
) -> strip_yield.Path:
    finest = 1e-3 * zone
    path = strip_yield.load_path(
        *cracked_bodies.centre_crack(
            joint, a, free, finest, cracked_bodies.ZONE, refinement, loading
        )
    )
    resolved = path.rp > 30 * finest
    t, ls, rp = path.t[resolved], path.ls[resolved], path.rp[resolved]
    limit = 1 - a / cracked_bodies.half_width(joint, a)
    if not (np.isfinite(t + ls).all() and ls.min() > 0 and abs(t[-1] / limit - 1) < 1e-4):
        raise SolveError(
            f"the finite element load path at a/h = {a:.6g} does not end at the limit load"
        )
    t = t / t[-1] * limit
    # Close to collapse the load stops rising to within the mesh's accuracy; those points add nothing.
    rising = np.append(t[:-1] < np.minimum.accumulate(t[::-1])[-2::-1], True)
    rising &= rp <= cracked_bodies.longest_zone(joint, a) * (1 + 1e-9)
    # A second zone may close the tip a little. What counts is the most that it has opened, made to rise strictly.
    reached = np.maximum.accumulate(ls[rising]) * (1 + 1e-12 * np.arange(rising.sum()))
    return strip_yield.Path(t[rising], reached, rp[rising])


def _log_interpolated(x: Array, xs: Array, ys: Array) -> Array:
    from scipy.interpolate import PchipInterpolator

    return np.asarray(
        np.exp(PchipInterpolator(np.log(xs), np.log(ys))(np.log(np.clip(x, xs[0], xs[-1]))))
    )


class StripYieldElements(FiniteElementModel, Strengths, Calibration):
    name = "fe-strip-yield"
    covers_in_shear = COVERS | {"ls_over_h": Range(1e-4, 1e6), "tau_over_tau_y": Range(0.01, 0.99)}
    covers_in_tension = {"nu_layer": Range(0, 0.45)}  # noqa: RUF012
    covers_under_both = {"nu_layer": Range(0, 0.5), "modulus_ratio": Range(0.1, 1e5)}  # noqa: RUF012
    seconds = 3.0
    cracks_a_job = 1

    def _path(self, a: float, zone: float) -> strip_yield.Path:
        """The mesh resolves zones of a whole number of decades, so that nearby questions share it."""
        modest_load = 0.3 * float(self.joint.ligament(a)) ** 0.5
        decades = 10 ** np.floor(np.log10(min(zone, smallest_zone(a, modest_load))))
        return _load_path(
            self.joint,
            a,
            self.settings.loading,
            self.edges == "free",
            decades,
            self.settings.refinement,
        )

    def _check_complete(self, a: float, path: strip_yield.Path) -> None:
        """Refuse to go past the end of a path that was cut short of the limit load."""
        if path.t[-1] < self.joint.ligament(a) - COMPLETE:
            raise InputError(
                f"at a/h = {a:.6g} the zone grows past {path.rp[-1]:.3g} h, which is more than the {self.name} model "
                "covers in so thin and wide a plate; use full-field"
            )

    def _strength(self, a: Array, ls: Array) -> tuple[Array, ...]:
        def solve(a: float, ls: Array) -> tuple[Array, Array]:
            path, limit = self._path(a, ls.min()), float(self.joint.ligament(a))
            t = np.minimum(_log_interpolated(ls, path.ls, path.t), np.nextafter(limit, 0))
            rp = _log_interpolated(ls, path.ls, path.rp)
            through = ls >= path.ls[-1]
            if through.any():
                self._check_complete(a, path)
            return np.where(through, limit, t), np.where(through, self.joint.half_width - a, rp)

        return each_crack(a, ls, 2, solve)

    def _contour(self, a: Array, t: Array) -> Array:
        def solve(a: float, t: Array) -> Array:
            carried = ~self.joint.collapses(a, t)
            if not carried.any():
                return np.full(t.size, np.inf)
            path = self._path(a, smallest_zone(a, t.min()))
            if t[carried].max() > path.t[-1]:
                self._check_complete(a, path)
            return np.where(carried, _log_interpolated(t, path.t, path.ls), np.inf)

        return each_crack(a, t, 1, solve)[0]

    def _tau_bar(self, a: Array) -> Array:
        def solve(a: float, _: Array) -> float:
            radius = min(0.5, a / 2, (cracked_bodies.half_width(self.joint, a) - a) / 3)
            body, loading = self._meshed(a, 1e-5 * radius)
            return 1 / elastic.k_tip(body, elastic.displacement(body, loading), radius)

        return each_crack(a, a, 1, solve)[0]

    @property
    def _full_field(self) -> Strengths:
        """Each trial of a search costs a mesh, so it starts from the full field's answer."""
        return models.build(Strengths, models.FULL, self.joint, self.settings.for_another_model())

    def critical_crack(self, ls: float, t: Array) -> Array:
        def search(load: float, guess: float) -> float:
            def overload(a: float) -> float:
                return float(load / self.capacity(np.array([a]), ls)[0] - 1)

            return roots.rising_root(overload, max(guess, 1e-30), self.crack_range(), NEAR)

        return np.array(list(map(search, t, self._full_field.critical_crack(ls, t))))

    def critical_depth(self, a: float, ls: float, t: float) -> float:
        return self._critical_depth_near(
            a, ls, t, max(self._full_field.critical_depth(a, ls, t), 1)
        )
