"""The `fe-strip-yield` model. Its solver is `sandwich.finite_elements.strip_yield`."""

from functools import lru_cache

import numpy as np

from failmap.errors import InputError, SolveError
from failmap.loading import Loading
from failmap.numerics import pchip, roots
from failmap.numerics.ranges import Array, Range
from failmap.sandwich import models
from failmap.sandwich.finite_elements import cracked_bodies, elastic
from failmap.sandwich.finite_elements.strip_yield import StripYieldPath, load_path
from failmap.sandwich.models.centre_crack import CalibrationModel, StrengthModel
from failmap.sandwich.models.elements import (
    COVERS,
    FiniteElementModel,
    smallest_zone,
    solve_by_crack,
)
from failmap.sandwich.parameters import Joint

LIMIT_TOLERANCE = 6e-4  # a path whose last t is this close to the limit load counts as complete
FIRST_STEP = 1.05  # the factor by which a search first steps from the full field's critical crack


class StripYieldElements(FiniteElementModel, StrengthModel, CalibrationModel):
    """The strip-yield problem by finite elements (section 3.2.4). The plate may have free edges."""

    name = "fe-strip-yield"
    covers_in_shear = COVERS | {"ls_over_h": Range(1e-4, 1e6), "tau_over_tau_y": Range(0.01, 0.99)}
    covers_in_tension = {"nu_layer": Range(0, 0.45)}  # noqa: RUF012
    covers_under_both = {"nu_layer": Range(0, 0.5), "modulus_ratio": Range(0.1, 1e5)}  # noqa: RUF012
    seconds = 3.0
    cracks_per_job = 1

    def _tau_bar(self, a: Array) -> Array:
        def solve(a: float, _: Array) -> float:
            radius = min(0.5, a / 2, (cracked_bodies.half_width(self.joint, a) - a) / 3)
            body, boundary = self._meshed_plate(a, finest=1e-5 * radius)
            return 1 / elastic.k_tip(body, elastic.displacement(body, boundary), radius)

        return solve_by_crack(a, a, 1, solve)[0]

    def _strength(self, a: Array, ls: Array) -> tuple[Array, ...]:
        def solve(a: float, ls: Array) -> tuple[Array, Array]:
            path = self._path(a, ls.min())
            limit = self.joint.ligament(a)
            t = np.minimum(_log_interpolate(ls, path.ls, path.t), np.nextafter(limit, 0))
            rp = _log_interpolate(ls, path.ls, path.rp)
            collapsed = ls >= path.ls[-1]
            if collapsed.any():
                self._check_complete(a, path)
                t[collapsed] = limit
                rp[collapsed] = self.joint.half_width - a
            return t, rp

        return solve_by_crack(a, ls, 2, solve)

    def _contour(self, a: Array, t: Array) -> Array:
        def solve(a: float, t: Array) -> Array:
            carried = ~self.joint.collapses(a, t)
            if not carried.any():
                return np.full(t.size, np.inf)
            path = self._path(a, smallest_zone(a, t.min()))
            if t[carried].max() > path.t[-1]:
                self._check_complete(a, path)
            return np.where(carried, _log_interpolate(t, path.t, path.ls), np.inf)

        return solve_by_crack(a, t, 1, solve)[0]

    def _path(self, a: float, zone: float) -> StripYieldPath:
        """Return a crack's load path, on a mesh that resolves a zone of this length.

        The length is rounded down to a power of ten, so that similar calls share one mesh.
        """
        modest_load = 0.3 * float(self.joint.ligament(a)) ** 0.5
        zone = 10 ** np.floor(np.log10(min(zone, smallest_zone(a, modest_load))))
        settings = self.settings
        free_edges = self.edges == "free"
        return _rising_path(self.joint, a, settings.loading, free_edges, zone, settings.refinement)

    def _check_complete(self, a: float, path: StripYieldPath) -> None:
        """Refuse to go past the end of a path that was cut short of the limit load."""
        if path.t[-1] < self.joint.ligament(a) - LIMIT_TOLERANCE:
            raise InputError(
                f"at a/h = {a:.6g} the zone grows past {path.rp[-1]:.3g} h, which is more than "
                f"the {self.name} model covers in so thin and wide a plate; use full-field"
            )

    @property
    def _full_field(self) -> StrengthModel:
        """The model whose answers start each search, because every trial here costs a mesh."""
        settings = self.settings.for_another_model()
        return models.build(StrengthModel, models.FULL, self.joint, settings)

    def critical_crack(self, ls: float, t: Array) -> Array:
        """Return the a/h that fails under each load t, by a search from the full field's."""

        def search(load: float, guess: float) -> float:
            def overload(a: float) -> float:
                return float(load / self.capacity(np.array([a]), ls)[0] - 1)

            return roots.rising_root(overload, max(guess, 1e-30), self.crack_range(), FIRST_STEP)

        guesses = self._full_field.critical_crack(ls, t)
        return np.array(list(map(search, t, guesses)))

    def _thickness_guess(self, a: float, ls: float, t: float) -> float:
        return max(self._full_field.critical_thickness(a, ls, t), 1)


@lru_cache(maxsize=16)
def _rising_path(
    joint: Joint, a: float, loading: Loading, free_edges: bool, zone: float, refinement: float
) -> StripYieldPath:
    """Return the resolved part of a load path, with t and ls made to rise strictly.

    The path must end at the limit load of the meshed plate, and is scaled to end there exactly.
    """
    finest = 1e-3 * zone
    body, boundary = cracked_bodies.centre_crack(
        joint, a, free_edges, finest, cracked_bodies.STRIP_GRADING, refinement, loading
    )
    path = load_path(body, boundary)
    resolved = path.rp > 30 * finest
    t, ls, rp = (values[resolved] for values in path)
    limit = 1 - a / cracked_bodies.half_width(joint, a)
    is_valid = np.isfinite(t + ls).all() and ls.min() > 0
    if not (is_valid and abs(t[-1] / limit - 1) < 1e-4):
        raise SolveError(
            f"the finite element load path at a/h = {a:.6g} does not end at the limit load"
        )
    t = t / t[-1] * limit
    # Near collapse the load stops rising, to within the mesh's accuracy. Those points add nothing.
    least_t_ahead = np.minimum.accumulate(t[::-1])[::-1]
    kept = np.append(t[:-1] < least_t_ahead[1:], True)
    kept &= rp <= cracked_bodies.longest_zone(joint, a) * (1 + 1e-9)
    # A second zone may close the tip a little. What counts is the most that the tip has opened.
    ls_reached = np.maximum.accumulate(ls[kept]) * (1 + 1e-12 * np.arange(kept.sum()))
    return StripYieldPath(t[kept], ls_reached, rp[kept])


def _log_interpolate(x: Array, xs: Array, ys: Array) -> Array:
    """Return y at x by a monotonic cubic (PCHIP) on log axes. It is constant beyond the ends."""
    ln_x = np.log(np.clip(x, xs[0], xs[-1]))
    return np.exp(pchip.interpolate(np.log(xs), np.log(ys), ln_x))
