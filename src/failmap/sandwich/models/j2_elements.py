"""The `fe-j2` model. Its solver is `sandwich.finite_elements.j2`."""

from collections.abc import Iterator

import numpy as np

from failmap.errors import InputError, SolveError
from failmap.numerics import blas
from failmap.numerics.ranges import Array, Range
from failmap.sandwich import crack_tip
from failmap.sandwich.finite_elements import cracked_bodies, j2, postprocessing, strip_yield
from failmap.sandwich.models.centre_crack import ContourModel
from failmap.sandwich.models.elements import (
    COVERS,
    FiniteElementModel,
    smallest_zone,
    solve_by_crack,
)
from failmap.sandwich.models.semi_infinite import ModeMixModel, ZoneLengthModel, ZoneShapeModel

# Across a long zone the stress differs from yield by less than the solver resolves, so an outline
# drawn at yield itself would follow the mesh.
OUTLINE_LEVEL = 0.99


class J2Elements(FiniteElementModel, ContourModel, ModeMixModel, ZoneLengthModel, ZoneShapeModel):
    """An elastic, ideally plastic layer by finite elements, with no cohesive zone.

    A crack fails when the slip at its tip reaches the critical value of eq. 47.
    """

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

    def _check_crack_height(self) -> None:
        if self.joint.c_over_h not in (0, 1):  # a crack on an interface is covered too
            self._check_covered("c_over_h", self.joint.c_over_h, "unless it is 0 or 1 ")

    def _contour(self, a: Array, t: Array) -> Array:
        return solve_by_crack(a, t, 1, self._contour_of_crack)[0]

    def _contour_of_crack(self, a: float, t: Array) -> Array:
        ls = np.full(t.size, np.inf)
        loads = np.unique(t[~self.joint.collapses(a, t)])
        if not loads.size:
            return ls

        def fit_length(load: float) -> float:
            """Return the distance behind the tip over which its slip is extrapolated."""
            return min(0.01, 0.02 * (self.joint.half_width - a), 0.15 * smallest_zone(a, load))

        body, boundary = self._meshed_plate(a, finest=1e-3 * fit_length(loads[0]))
        # Equilibrium needs a + Rp >= a/(1 - t).
        if a / (1 - loads[-1]) > a + cracked_bodies.longest_zone(self.joint, a):
            raise InputError(
                f"at a/h = {a:.6g} the zone is longer than the {self.name} model covers "
                "in so thin a plate"
            )
        system = j2.J2System(body, boundary, body.in_layer)
        for state in j2.load_path(system, loads, loads[0] / 8):
            r, sliding, _ = _face_jumps(system, state)
            slip = postprocessing.at_tip(r, sliding[None], fit_length(state.load))
            ls[t == state.load] = strip_yield.slip_to_ls(body, slip)
        return ls

    def _boundary_layer_path(
        self, k_remote: Array, finest: float, resolve_front: bool
    ) -> Iterator[tuple[j2.J2System, j2.J2State]]:
        """Yield the semi-infinite crack's system and its state at each distinct load, in order."""
        shortest, longest = cracked_bodies.zone_bounds(self.joint, k_remote)
        body, boundary = cracked_bodies.semi_infinite(
            self.joint, finest, (shortest, longest), resolve_front, self.settings.refinement
        )
        # The layer may yield only within `reach` of the tip, and must not yield past half of that.
        reach = 3 * max(longest, 1)
        distance = np.abs(body.points[0].mean(axis=1))
        system = j2.J2System(body, boundary, body.in_layer & (distance < reach))
        is_far = distance[system.active] > reach / 2
        first_load = min(k_remote.min(), self.joint.plane_strain_ratio**0.5) / 8
        for state in j2.load_path(system, np.unique(k_remote), first_load):
            if (state.yield_index[is_far] > 1).any():
                raise SolveError(
                    f"at k_remote = {state.load:g} the plastic zone outgrew "
                    "the part of the mesh that can yield"
                )
            yield system, state

    @blas.one_thread()
    def _outlines(self, k_remote: Array, level: float) -> list[Array]:
        """Return the contour at which the stress is `level` times yield, for each load."""
        shortest, _ = cracked_bodies.zone_bounds(self.joint, k_remote)
        finest = 0.01 * min(shortest, 0.3)
        outlines = {}
        for system, state in self._boundary_layer_path(k_remote, finest, resolve_front=True):
            index = state.yield_index / level
            outlines[state.load] = postprocessing.zone_outline(system.body, system.active, index)
        return [outlines[k] for k in k_remote]

    def zone_outlines(self, k_remote: Array) -> list[Array]:
        """Return the contour at 99% of yield for each load, as rows of (x, y)."""
        return self._outlines(k_remote, OUTLINE_LEVEL)

    def plastic_zone(self, k_remote: Array) -> Array:
        """Return Rp/h at each load, as the furthest reach of the yield contour ahead of the tip."""
        return np.array([outline[:, 0].max() for outline in self._outlines(k_remote, 1)])

    @blas.one_thread()
    def mode_mix(self, x: Array, k_remote: Array) -> Array:
        """Return opening over sliding at each x (rows) and load. It is extrapolated to x = 0."""
        if self.joint.c_over_h == 0.5:  # the half model is antisymmetric by construction
            return np.zeros((x.size, k_remote.size))
        longest_fit = min(0.01, 0.1 * (self.joint.interface_distance or 1))

        def fit_length(load: float) -> float:
            shortest, _ = cracked_bodies.zone_bounds(self.joint, np.array([load]))
            return min(longest_fit, 0.15 * shortest)

        finest = 1e-3 * fit_length(k_remote.min())
        if k_remote.max() > crack_tip.transition_k_remote(self.joint):
            # Once the plateau has yielded, the nodes that misread the opening reach further back.
            finest = min(finest, 2e-5 * longest_fit)
        mixes = {}
        for system, state in self._boundary_layer_path(k_remote, finest, resolve_front=False):
            r, sliding, opening = _face_jumps(system, state)
            far = fit_length(state.load)
            tip_sliding, tip_opening = postprocessing.at_tip(r, np.array([sliding, opening]), far)
            reliable = r > far / postprocessing.FIT_SPAN
            mix = np.append(tip_opening / tip_sliding, (opening / sliding)[reliable])
            mixes[state.load] = np.interp(x, np.append(0, r[reliable]), mix)
        return np.column_stack([mixes[k] for k in k_remote])


def _face_jumps(system: j2.J2System, state: j2.J2State) -> tuple[Array, Array, Array]:
    return postprocessing.face_jumps(system.body, system.elastic_part.expand(state.u, state.load))
