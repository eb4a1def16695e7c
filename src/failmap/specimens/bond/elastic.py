"""The bond of a specimen with elastic substrates and a rectangular cohesive law.

Its state depends only on the load, which is a force in N, so each load is solved on its own. A
lap's geometric stiffness depends on the tension along it, which is found by fixed-point iteration.

`equilibrium` is tried first, and it finds a critical load as one more unknown. If it does
not converge, `strip_yield` solves each load, and a critical load is found by a search.
"""

import math

import numpy as np

from failmap.errors import SolveError
from failmap.numerics import blas
from failmap.numerics.caching import GrowingCache
from failmap.numerics.ranges import Array
from failmap.specimens.body import SpecimenBody
from failmap.specimens.bond import energy_release, strip_yield
from failmap.specimens.bond.active_set import Iterate
from failmap.specimens.bond.base import Bond, Utilisations, tip_element_size
from failmap.specimens.bond.equilibrium import Criterion, Equilibrium, is_same_tension
from failmap.specimens.bond.state import BondState, InitialGuess, PlaneState
from failmap.specimens.description import Part
from failmap.specimens.elements import grid, plies, tapers
from failmap.specimens.elements.condensation import DELTA_T, CondensedBody
from failmap.specimens.elements.mesh import Mesh
from failmap.specimens.laws.criteria import Toughness, YieldCriterion

#: The most values of the tension that are tried with `strip_yield`.
MAX_TENSIONS = 16
#: A load is critical if a utilisation is this close to 1.
UTILISATION_TOLERANCE = 2e-5
#: The fewest and the most condensed bodies that are kept, at about 6 MB each.
CACHED_BODIES = (4, 32)


def specimen_mesh(body: SpecimenBody, crack: float, tip_size: float) -> Mesh:
    """Return the mesh of a specimen with one crack size, and elements of `tip_size` at its tips."""
    layout = body.layout(crack)
    action = body.specimen.action
    tips = layout.bond[: action.crack_tips]
    grading = grid.Grading(tips, layout.layer.x, tip_size, body.refinement, action.bond_refinement)
    free_parts = body.free_parts(layout)
    laminae = plies.meshed_laminae(layout, body.laws, free_parts)
    ply_faces = [face for lamina in laminae for face in lamina.y]
    ply_ends = [end for block in layout.substrates for end in tapers.ply_ends(block, body.laws)]
    x, y = grid.mesh_lines(layout, grading, ply_faces, ply_ends)
    return Mesh(layout, body.laws, x, y, free_parts)


@blas.one_thread()
def _condense(body: SpecimenBody, crack: float, tip_size: float) -> CondensedBody:
    mesh = specimen_mesh(body, crack, tip_size)
    return CondensedBody(mesh, body.specimen.action.geometric_nonlinearity)


#: Gives the mesh of `specimen_mesh`, condensed onto the crack's plane.
condensed_body = GrowingCache(_condense, *CACHED_BODIES)


class ElasticBond(Bond):
    """A specimen's bond, with a mesh that resolves its zone for toughnesses down to `least`."""

    def __init__(
        self,
        body: SpecimenBody,
        crack: float,
        strength: YieldCriterion,
        least: Toughness,
        delta_T: float = 0.0,
    ) -> None:
        super().__init__()
        layer_modulus = body.laws[Part.LAYER].plane_strain_modulus
        tip_size = tip_element_size(body.size["thickness"], crack, layer_modulus, strength, least)
        self.condensed = condensed_body(body, crack, tip_size)
        self.strength = strength
        self.width = body.size["width"]
        self.delta_T = delta_T
        self.collapse_load = body.collapse_load(crack, strength)

        # By beam theory, a pulled strip debonds near sqrt(E' H G_c), and a bent arm at less.
        depth = body.size["substrate_thickness"]
        modulus = body.laws[Part.SUBSTRATE].plane_strain_modulus
        load_per_width = math.sqrt(modulus * depth * min(least.opening, least.shear))
        if not body.specimen.action.geometric_nonlinearity:
            load_per_width = 0.5 * load_per_width * depth / (crack + depth)
        self.reference_load = self.width * load_per_width

        least_work = 1e-6 * min(least.opening, least.shear)
        self._least_tension = 1e-9 * self.reference_load
        self._equilibrium = Equilibrium(
            self.condensed, strength, delta_T, least_work, self._least_tension
        )

    def _solve(self, load: float, guess: InitialGuess | None) -> BondState:
        solution = self._iterate(load, guess)
        if solution is None:
            return self._solve_convex(load, guess)
        return self._state_of(load, solution.displacement, solution.plane)

    @blas.one_thread()
    def _search(self, utilisations: Utilisations, first_load: float, greatest_load: float) -> float:
        """Solve for the critical load as one more unknown, or else search for it."""

        def criterion(load_per_width: float, displacement: Array, plane: PlaneState) -> Array:
            return utilisations(self._state_of(self.width * load_per_width, displacement, plane))

        guess = self._nearest_guess(first_load)
        greatest = greatest_load / self.width
        if solution := self._iterate(first_load, guess, criterion, greatest):
            load = greatest_load if solution.load == greatest else self.width * solution.load
            state = self._states[load] = self._state_of(load, solution.displacement, solution.plane)
            utilisation = utilisations(state).max()
            if abs(utilisation - 1) < UTILISATION_TOLERANCE:
                return load
            if utilisation < 1 and load == greatest_load:
                return math.inf
        return super()._search(utilisations, first_load, greatest_load)

    def _iterate(
        self,
        load: float,
        guess: InitialGuess | None,
        criterion: Criterion | None = None,
        greatest_load: float = math.inf,
    ) -> Iterate | None:
        """Solve from a guess, or else from none if that start is a poor one."""
        first = self._first_iterate(load, guess)
        solution = self._equilibrium.solve(first, criterion, greatest_load)
        if guess and not solution:
            return self._iterate(load, None, criterion, greatest_load)
        return solution

    def _first_iterate(self, load: float, guess: InitialGuess | None) -> Iterate:
        """With no guess, the whole plane starts rigid and without stress."""
        body = self.condensed
        zeros = np.zeros((2, body.x.size))
        plane = guess.plane_on(body.x, body.bond_lengths) if guess else PlaneState(zeros, zeros)
        displacement = np.zeros(body.force.size - 1)
        tension = self._first_tension(load, guess)
        return Iterate(load / self.width, displacement, plane, tension, body.rigid_bond_tension)

    def _solve_convex(self, load: float, guess: InitialGuess | None) -> BondState:
        """Solve the plane under one tension after another, until the tension stays the same."""
        body = self.condensed
        solution = guess.plane if guess else None
        tension = self._first_tension(load, guess)
        for _ in range(MAX_TENSIONS):
            plane = body.loaded(load / self.width, self.delta_T, tension)
            solution = strip_yield.solve(plane, self.strength, solution)
            unknowns = plane.all_unknowns(solution.jumps(self.strength))
            assumed_tension = tension
            tension = body.tension(unknowns)
            if is_same_tension(tension, assumed_tension, self._least_tension):
                return self._state_of(load, unknowns[:DELTA_T], solution)
        raise SolveError("the rotation of the joint under its load did not converge")

    def _first_tension(self, load: float, guess: InitialGuess | None) -> Array:
        """Estimate the tension along the specimen, from a guess or else with a rigid bond.

        No thermal stress is taken from a rigid bond, since that could buckle a cracked arm.
        """
        per_load = self.condensed.rigid_bond_tension / self.width
        if guess and guess.tension.size == per_load.size:
            if self.delta_T and guess.load < 2 * load:
                return guess.tension + (load - guess.load) * per_load
            if not self.delta_T and guess.load / 5 < load < 5 * guess.load:
                return guess.tension * load / guess.load
        return load * per_load

    def _state_of(self, load: float, displacement: Array, plane: PlaneState) -> BondState:
        body = self.condensed
        profile = plane.profile(body.x, body.bond_lengths, self.strength)
        response = body.beam_response(np.append(displacement, self.delta_T))
        return BondState(
            load,
            profile,
            energy_release.at_ends(profile.work),
            response.substrate_stresses,
            InitialGuess(load, plane, response.tension, body.x, body.bond_lengths),
            response.rotation,
            response.displacement(load / self.width),
        )
