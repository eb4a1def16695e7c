"""An elastic and ideally plastic layer, by finite elements."""

from collections.abc import Iterator

import numpy as np

from failmap.errors import InputError, SolveError
from failmap.numerics import blas
from failmap.numerics.ranges import Array, Range
from failmap.sandwich import crack_tip
from failmap.sandwich.finite_elements import cracked_bodies, j2, readings, strip_yield
from failmap.sandwich.models.centre_crack import Contours
from failmap.sandwich.models.elements import COVERS, FiniteElementModel, each_crack, smallest_zone
from failmap.sandwich.models.tip import ModeMix, ZoneLength, ZoneShape

# Across a long zone the stress differs from yield by less than the solver resolves, so an outline drawn at
# yield itself would follow the mesh.
OUTLINE_LEVEL = 0.99


class J2Elements(FiniteElementModel, Contours, ModeMix, ZoneLength, ZoneShape):
    name = "fe-j2"
    covers_in_shear = COVERS | {
        "modulus_ratio": Range(1, 1e4),
        "tau_over_tau_y": Range(0.05, 0.99),
        "k_remote": Range(0.1, 100),
        "x_behind": Range(1e-4, 1e3),
        "c_over_h": Range(0.001, 0.999),
    }
    seconds = 20.0
    mix_follows_load = True

    def _check_position(self) -> None:
        if self.joint.c_over_h not in (0, 1):  # on an interface
            self._check_covered("c_over_h", self.joint.c_over_h, "unless it is 0 or 1 ")

    def _contour(self, a: Array, t: Array) -> Array:
        def solve(a: float, t: Array) -> Array:
            ls, loads = np.full(t.size, np.inf), np.unique(t[~self.joint.collapses(a, t)])
            if not loads.size:
                return ls
            widest = min(0.01, 0.02 * (self.joint.half_width - a))
            fitted = {load: min(widest, 0.15 * smallest_zone(a, load)) for load in loads}
            body, loading = self._meshed(a, 1e-3 * fitted[loads[0]])
            if a / (1 - loads[-1]) > a + cracked_bodies.longest_zone(
                self.joint, a
            ):  # the least that it can be
                raise InputError(
                    f"at a/h = {a:.6g} the zone is longer than the {self.name} model covers in so thin a plate"
                )
            system = j2.System(body, loading, body.in_layer)
            for state in j2.load_path(system, loads, loads[0] / 8):
                r, sliding, _ = readings.face_jumps(body, system.rest.expanded(state.u, state.load))
                slip = readings.at_tip(r, sliding[None], fitted[state.load])
                ls[t == state.load] = strip_yield.slip_to_ls(body, slip)
            return ls

        return each_crack(a, t, 1, solve)[0]

    def _semi_infinite(
        self, k_remote: Array, finest: float, sharp: bool
    ) -> Iterator[tuple[j2.System, j2.Equilibrium]]:
        """The system and its state at each distinct load, in order."""
        zones = cracked_bodies.zone_bounds(self.joint, k_remote)
        body, loading = cracked_bodies.semi_infinite(
            self.joint, finest, zones, sharp, self.settings.refinement
        )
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

    @blas.one_thread()
    def _outlines(self, k_remote: Array, level: float) -> list[Array]:
        finest = 0.01 * min(cracked_bodies.zone_bounds(self.joint, k_remote)[0], 0.3)
        outlines = {
            state.load: readings.zone_outline(system.body, system.active, state.severity / level)
            for system, state in self._semi_infinite(k_remote, finest, sharp=True)
        }
        return [outlines[k] for k in k_remote]

    def zone_outlines(self, k_remote: Array) -> list[Array]:
        return self._outlines(k_remote, OUTLINE_LEVEL)

    def plastic_zone(self, k_remote: Array) -> Array:
        return np.array([outline[:, 0].max() for outline in self._outlines(k_remote, 1)])

    @blas.one_thread()
    def mode_mix(self, x: Array, k_remote: Array) -> Array:
        if self.joint.c_over_h == 0.5:  # the half model is antisymmetric by construction
            return np.zeros((x.size, k_remote.size))
        widest = min(0.01, 0.1 * (self.joint.cover or 1))
        fitted = {
            k: min(widest, 0.15 * cracked_bodies.zone_bounds(self.joint, np.array([k]))[0])
            for k in k_remote
        }
        # The nodes that misread the opening reach further from the tip once the plateau has yielded.
        long = k_remote.max() > crack_tip.transition_k_remote(self.joint)
        finest = min(1e-3 * min(fitted.values()), 2e-5 * widest if long else 1)
        ratios = {}
        for system, state in self._semi_infinite(k_remote, finest, sharp=False):
            r, sliding, opening = readings.face_jumps(
                system.body, system.rest.expanded(state.u, state.load)
            )
            slides, opens = readings.at_tip(r, np.array([sliding, opening]), fitted[state.load])
            read = r > fitted[state.load] / readings.SPAN
            ratios[state.load] = np.interp(
                x, np.append(0, r[read]), np.append(opens / slides, (opening / sliding)[read])
            )
        return np.column_stack([ratios[k] for k in k_remote])
