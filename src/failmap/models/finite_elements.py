"""The finite element models. Each crack has a mesh of its own, and one load path serves all its loads."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from failmap.errors import SolveError
from failmap.mechanics import crack_tip
from failmap.mechanics.joint import Joint
from failmap.mechanics.ranges import Array, Range
from failmap.models.base import Model, Settings

_COVERS = {
    "modulus_ratio": Range(0.1, 1e4),
    "nu_substrate": Range(0, 0.49),
    "nu_layer": Range(0, 0.49),
    "h_over_W": Range(1e-4, 1),
    "a_over_h": Range(1e-2, 1e4),
    "a_over_W": Range(0, 0.99),
}
# Across a long zone the stress differs from yield by less than the solver resolves, so an outline drawn at
# yield itself would follow the mesh.
OUTLINE_LEVEL = 0.99


class _Elements(Model):
    edge_conditions = ("free", "periodic")
    meshed = True

    def __init__(self, joint: Joint, settings: Settings) -> None:
        import failmap.fe  # noqa: F401  (says how to install scikit-fem, before any work starts)

        super().__init__(joint, settings)

    def checked(self, **arguments: ArrayLike) -> list[Array]:
        arrays = super().checked(**arguments)
        if "a_over_h" in arguments:
            a = np.asarray(arguments["a_over_h"], float)
            self._check_covered("a_over_W", a[self.joint.ligament(a) > 0] * self.joint.h_over_W)
        return arrays

    def _each_crack(
        self, a: Array, values: Array, count: int, solve: Callable[[float, Array], Any]
    ) -> tuple[Array, ...]:
        results = np.empty((count, a.size))
        for length in np.unique(a):
            results[:, a == length] = solve(float(length), values[a == length])
        return tuple(results)


def _smallest_zone(a: float, t: float) -> float:
    """A low estimate of Rp/h, to size the mesh by."""
    return t**2 * min(a, 0.4)


@lru_cache(maxsize=16)
def _strip_yield_path(joint: Joint, a: float, free: bool, zone: float, refinement: float) -> Any:
    from failmap.fe import specimens, strip_yield

    finest = 1e-3 * zone
    path = strip_yield.load_path(*specimens.centre_crack(joint, a, free, finest, specimens.ZONE, refinement))
    resolved = path.rp > 30 * finest
    t, ls, rp = path.t[resolved], path.ls[resolved], path.rp[resolved]
    limit = 1 - a / specimens.half_width(joint, a)
    if not (np.isfinite(t + ls).all() and ls.min() > 0 and abs(t[-1] / limit - 1) < 1e-4):
        raise SolveError(f"the finite element load path at a/h = {a:.6g} does not end at the limit load")
    t = t / t[-1] * limit
    # Close to collapse the load stops rising to within the mesh's accuracy; those points add nothing.
    rising = np.append(
        (t[:-1] < np.minimum.accumulate(t[::-1])[-2::-1]) & (ls[:-1] < np.minimum.accumulate(ls[::-1])[-2::-1]), True
    )
    return strip_yield.Path(t[rising], ls[rising], rp[rising])


def _log_interpolated(x: Array, xs: Array, ys: Array) -> Array:
    from scipy.interpolate import PchipInterpolator

    return np.asarray(np.exp(PchipInterpolator(np.log(xs), np.log(ys))(np.log(np.clip(x, xs[0], xs[-1])))))


class StripYieldElements(_Elements):
    name = "fe-strip-yield"
    covers = _COVERS | {"ls_over_h": Range(1e-4, 1e6), "tau_over_tau_y": Range(0.01, 0.99)}
    seconds = 3.0

    def _path(self, a: float, zone: float) -> Any:
        """The mesh resolves zones of a whole number of decades, so that nearby questions share it."""
        decades = 10 ** np.floor(np.log10(min(zone, _smallest_zone(a, 0.3 * float(self.joint.ligament(a)) ** 0.5))))
        return _strip_yield_path(self.joint, a, self.edges == "free", decades, self.settings.refinement)

    def _strength(self, a: Array, ls: Array) -> tuple[Array, ...]:
        def solve(a: float, ls: Array) -> tuple[Array, Array]:
            path, limit = self._path(a, ls.min()), float(self.joint.ligament(a))
            t, rp = (_log_interpolated(ls, path.ls, each) for each in (path.t, path.rp))
            through = ls >= path.ls[-1]
            return np.where(through, limit, np.minimum(t, np.nextafter(limit, 0))), np.where(
                through, self.joint.half_width - a, rp
            )

        return self._each_crack(a, ls, 2, solve)

    def _contour(self, a: Array, t: Array) -> tuple[Array, Array]:
        def solve(a: float, t: Array) -> Array:
            carried = ~self.joint.collapses(a, t)
            if not carried.any():
                return np.full(t.size, np.inf)
            path = self._path(a, _smallest_zone(a, t.min()))
            return np.where(carried, _log_interpolated(t, path.t, path.ls), np.inf)

        return self._each_crack(a, t, 1, solve) * 2  # type: ignore[return-value]

    def _tau_bar(self, a: Array) -> Array:
        from failmap.fe import elastic, specimens

        def solve(a: float, _: Array) -> float:
            radius = min(0.5, a / 2, (specimens.half_width(self.joint, a) - a) / 3)
            body, loading = specimens.centre_crack(
                self.joint, a, self.edges == "free", 1e-5 * radius, specimens.TIP, self.settings.refinement
            )
            return 1 / elastic.k_tip(body, elastic.displacement(body, loading), radius)

        return self._each_crack(a, a, 1, solve)[0]


class J2Elements(_Elements):
    name = "fe-j2"
    covers = _COVERS | {
        "modulus_ratio": Range(1, 1e4),
        "tau_over_tau_y": Range(0.05, 0.99),
        "k_remote": Range(0.1, 100),
        "x_behind": Range(1e-4, 1e3),
        "c_over_h": Range(0.001, 0.999),
    }
    seconds = 20.0

    def check_position(self) -> None:
        if self.joint.c_over_h not in (0, 1):  # on an interface
            self._check_covered("c_over_h", self.joint.c_over_h, "unless it is 0 or 1 ")

    def _contour(self, a: Array, t: Array) -> tuple[Array, Array]:
        from failmap.fe import j2, readings, specimens, strip_yield

        def solve(a: float, t: Array) -> Array:
            ls, loads = np.full(t.size, np.inf), np.unique(t[~self.joint.collapses(a, t)])
            if not loads.size:
                return ls
            fitted = {
                load: min(0.01, 0.15 * _smallest_zone(a, load), 0.02 * (self.joint.half_width - a)) for load in loads
            }
            finest = 1e-3 * fitted[loads[0]]
            body, loading = specimens.centre_crack(
                self.joint, a, self.edges == "free", finest, specimens.TIP, self.settings.refinement
            )
            system = j2.System(body, loading, body.in_layer)
            for state in j2.load_path(system, loads, loads[0] / 8):
                r, sliding, _ = readings.face_jumps(body, system.displacement(state.u, state.load))
                slip = readings.at_tip(r, sliding[None], fitted[state.load])
                ls[t == state.load] = strip_yield.slip_to_ls(body, slip)
            return ls

        return self._each_crack(a, t, 1, solve) * 2  # type: ignore[return-value]

    def _semi_infinite(self, k_remote: Array, finest: float, sharp: bool) -> Iterator[tuple[Any, Any]]:
        """The system and its state at each distinct load, in order."""
        from failmap.fe import j2, specimens

        zones = specimens.zone_bounds(self.joint, k_remote)
        body, loading = specimens.semi_infinite(self.joint, finest, zones, sharp, self.settings.refinement)
        distance, reach = np.abs(body.points[0].mean(axis=1)), 3 * max(zones[1], 1)
        system = j2.System(body, loading, body.in_layer & (distance < reach))
        ends = distance[system.active] > reach / 2
        for state in j2.load_path(
            system, np.unique(k_remote), min(k_remote.min(), self.joint.plane_strain_ratio**0.5) / 8
        ):
            if (state.severity[ends] > 1).any():
                raise SolveError(
                    f"at k_remote = {state.load:g} the plastic zone outgrew the part of the mesh that can yield"
                )
            yield system, state

    def _outlines(self, k_remote: Array, level: float) -> list[Array]:
        from failmap.fe import readings, specimens

        finest = 0.01 * min(specimens.zone_bounds(self.joint, k_remote)[0], 0.3)
        outlines = {
            state.load: readings.zone_outline(system.body, system.active, state.severity / level)
            for system, state in self._semi_infinite(k_remote, finest, sharp=True)
        }
        return [outlines[k] for k in k_remote]

    def zone_outlines(self, k_remote: Array) -> list[Array]:
        return self._outlines(k_remote, OUTLINE_LEVEL)

    def plastic_zone(self, k_remote: Array) -> Array:
        return np.array([outline[:, 0].max() for outline in self._outlines(k_remote, 1)])

    def mode_mix(self, x: Array, k_remote: Array) -> Array:
        from failmap.fe import readings, specimens

        if self.joint.c_over_h == 0.5:  # the half model is antisymmetric by construction
            return np.zeros((x.size, k_remote.size))
        widest = min(0.01, 0.1 * (self.joint.cover or 1))
        fitted = {k: min(widest, 0.15 * specimens.zone_bounds(self.joint, np.array([k]))[0]) for k in k_remote}
        # The nodes that misread the opening reach further from the tip once the plateau has yielded.
        long = k_remote.max() > crack_tip.transition_k_remote(self.joint)
        finest = min(1e-3 * min(fitted.values()), 2e-5 * widest if long else 1)
        ratios = {}
        for system, state in self._semi_infinite(k_remote, finest, sharp=False):
            r, sliding, opening = readings.face_jumps(system.body, system.displacement(state.u, state.load))
            slides, opens = readings.at_tip(r, np.array([sliding, opening]), fitted[state.load])
            read = r > fitted[state.load] / readings.SPAN
            ratios[state.load] = np.interp(
                x, np.append(0, r[read]), np.append(opens / slides, (opening / sliding)[read])
            )
        return np.column_stack([ratios[k] for k in k_remote])
