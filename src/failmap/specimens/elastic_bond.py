"""A specimen's bond, by finite elements. Its load is a force, in N."""

import math
from functools import lru_cache

import numpy as np

from failmap.errors import SolveError
from failmap.numerics import blas
from failmap.numerics.ranges import Array
from failmap.specimens import grid, release, slip
from failmap.specimens import plies as specimens_plies
from failmap.specimens.bond import Bond, Solution, Start, finest
from failmap.specimens.build import Build
from failmap.specimens.condensation import Body
from failmap.specimens.criteria import Toughness, Yields
from failmap.specimens.description import Part
from failmap.specimens.mesh import Mesh

SETTLED = 2e-3  # the change in the tension along a lap, over the whole of it, at which its turning has settled
TURNS = 12
KEPT = 32  # bodies, of some 6 MB each


def mesh(build: Build, crack: float, tip_size: float) -> Mesh:
    layout, action = build.layout(crack), build.specimen.action
    grading = grid.Grading(
        layout.bond[: action.tips], layout.layer.x, tip_size, build.refinement, action.closer
    )
    plies = (y for each in specimens_plies.meshed(layout, build.laws) for y in each.y)
    return Mesh(layout, build.laws, *grid.lines(layout, grading, plies))


@lru_cache(maxsize=KEPT)
@blas.one_thread()
def body(build: Build, crack: float, tip_size: float) -> Body:
    return Body(mesh(build, crack, tip_size), build.specimen.action.geometric_nonlinearity)


class SpecimenBond(Bond):
    """Meshed for toughnesses down to `least`."""

    def __init__(
        self, build: Build, crack: float, strength: Yields, least: Toughness, heat: float = 0.0
    ) -> None:
        super().__init__()
        size = build.size
        tip_size = finest(
            size["thickness"], crack, build.laws[Part.LAYER].plane_strain_modulus, strength, least
        )
        self.body, self.strength = body(build, crack, tip_size), strength
        self.width, self.delta_T = size["width"], heat
        self.collapse_load = build.collapse(crack, strength)
        depth = size["substrate_thickness"]
        pull = math.sqrt(
            build.laws[Part.SUBSTRATE].plane_strain_modulus
            * depth
            * min(least.opening, least.shear)
        )
        self.typical = self.width * (
            pull
            if build.specimen.action.geometric_nonlinearity
            else 0.5 * pull * depth / (crack + depth)
        )

    def _first_tension(self, load: float, start: Start | None) -> Array:
        """A guess. It takes no thermal stress from a plane that cannot slip, as that could buckle a cracked arm."""
        body, known, added = self.body, np.zeros(self.body.sections), load
        if start and start.tension.size == body.sections:
            if self.delta_T and start.load < 2 * load:
                known, added = start.tension, load - start.load
            elif not self.delta_T and start.load / 5 < load < 5 * start.load:
                return start.tension * load / start.load
        return known + body.tension(
            body.loaded(added / self.width, 0, None).state(np.zeros(body.jumps))
        )

    def _solve(self, load: float, start: Start | None) -> Solution:
        body, force = self.body, load / self.width
        found = start.slip if start and start.slip.work.size == body.jumps else None
        tension = self._first_tension(load, start)
        for _ in range(TURNS):
            plane = body.loaded(force, self.delta_T, tension)
            found = slip.solve(plane, self.strength, found)
            state = plane.state(found.jumps(self.strength))
            assumed, tension = tension, body.tension(state)
            if (
                np.abs(tension - assumed).sum()
                <= SETTLED * np.abs(tension).sum() + 1e-9 * self.typical
            ):
                bond, beams = found.along_bond(plane, self.strength), body.beams(state)
                own, released = Start(load, found, tension), release.at_ends(bond[1])
                return Solution(
                    *bond, beams.stresses, beams.turn, own, beams.travel(force), released
                )
        raise SolveError("the turning of the joint under its load did not converge")
