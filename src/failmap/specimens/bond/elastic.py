"""The bond of a specimen with elastic substrates and a rectangular cohesive law.

Its state depends only on the load, which is a force in N, so each load is solved on its own. A
lap's geometric stiffness depends on the tension along it, which is found by fixed-point iteration.
"""

import math
from functools import lru_cache

import numpy as np

from failmap.errors import SolveError
from failmap.numerics import blas
from failmap.numerics.ranges import Array
from failmap.specimens.body import SpecimenBody
from failmap.specimens.bond import energy_release, strip_yield
from failmap.specimens.bond.base import Bond, tip_element_size
from failmap.specimens.bond.state import BondState, InitialGuess
from failmap.specimens.description import Part
from failmap.specimens.elements import grid, plies, tapers
from failmap.specimens.elements.condensation import CondensedBody
from failmap.specimens.elements.mesh import Mesh
from failmap.specimens.laws.criteria import Toughness, YieldCriterion

MAX_ITERATIONS = 12
#: How many condensed bodies are kept, at about 6 MB each.
CACHED_BODIES = 32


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


@lru_cache(maxsize=CACHED_BODIES)
@blas.one_thread()
def condensed_body(body: SpecimenBody, crack: float, tip_size: float) -> CondensedBody:
    """Return that mesh, condensed onto the crack's plane."""
    mesh = specimen_mesh(body, crack, tip_size)
    return CondensedBody(mesh, body.specimen.action.geometric_nonlinearity)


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
        self._tension_tolerance = body.specimen.action.tension_tolerance
        self.collapse_load = body.collapse_load(crack, strength)

        # By beam theory, a pulled strip debonds near sqrt(E' H G_c), and a bent arm at less.
        depth = body.size["substrate_thickness"]
        modulus = body.laws[Part.SUBSTRATE].plane_strain_modulus
        load_per_width = math.sqrt(modulus * depth * min(least.opening, least.shear))
        if not body.specimen.action.geometric_nonlinearity:
            load_per_width = 0.5 * load_per_width * depth / (crack + depth)
        self.reference_load = self.width * load_per_width

    def _first_tension(self, load: float, guess: InitialGuess | None) -> Array:
        """Estimate the tension along the specimen, from a guess or else with a rigid bond.

        No thermal stress is taken from a rigid bond, since that could buckle a cracked arm.
        """
        body = self.condensed
        known_tension = np.zeros(len(body.slope))
        added_load = load
        if guess and guess.tension.size == known_tension.size:
            if self.delta_T and guess.load < 2 * load:
                known_tension = guess.tension
                added_load = load - guess.load
            elif not self.delta_T and guess.load / 5 < load < 5 * guess.load:
                return guess.tension * load / guess.load
        plane = body.loaded(added_load / self.width, 0, None)
        return known_tension + body.tension(plane.all_unknowns(np.zeros(body.jump_count)))

    def _is_same_tension(self, tension: Array, assumed: Array) -> bool:
        allowed_change = self._tension_tolerance * np.abs(tension).sum()
        allowed_change += 1e-9 * self.reference_load
        return bool(np.abs(tension - assumed).sum() <= allowed_change)

    def _solve(self, load: float, guess: InitialGuess | None) -> BondState:
        """A rough solve is enough to show that a tension is wrong, but it is less robust."""
        try:
            return self._solve_in_stages(load, guess, [strip_yield.ROUGH, strip_yield.REFINED])
        except SolveError:
            return self._solve_in_stages(load, guess, [strip_yield.EXACT])

    def _solve_in_stages(
        self, load: float, guess: InitialGuess | None, stages: list[strip_yield.Precision]
    ) -> BondState:
        body = self.condensed
        load_per_width = load / self.width
        solution = guess.plane if guess else None
        tension = self._first_tension(load, guess)
        for _ in range(MAX_ITERATIONS):
            plane = body.loaded(load_per_width, self.delta_T, tension)
            assumed_tension = tension
            for precision in stages:
                solution = strip_yield.solve(plane, self.strength, solution, precision)
                unknowns = plane.all_unknowns(solution.jumps(self.strength))
                tension = body.tension(unknowns)
                has_converged = self._is_same_tension(tension, assumed_tension)
                if not has_converged:
                    break
            if has_converged:
                break
        else:
            raise SolveError("the rotation of the joint under its load did not converge")

        assert solution
        profile = solution.profile(body.x, body.bond_lengths, self.strength)
        response = body.beam_response(unknowns)
        return BondState(
            load,
            profile,
            energy_release.at_ends(profile.work),
            response.substrate_stresses,
            InitialGuess(load, solution, tension),
            response.rotation,
            response.displacement(load_per_width),
        )
