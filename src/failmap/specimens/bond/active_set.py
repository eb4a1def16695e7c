"""One iteration of the primal-dual active set method, for a body and its cohesive plane together.

In the scaled terms of `strip_yield`, a node's force f and its jump w obey the cohesive law if

    f = project(f + c w),

for any penalty c > 0. The method is Newton's, on that equation and on equilibrium together. See
Hüeber, Stadler and Wohlmuth, SIAM Journal on Scientific Computing 30 (2008) 572-596. An iteration
takes each node as rigid, sliding in contact, or open, according to its trial force f + c w. That
makes the law linear. The linear problem is solved for any load at once, so a caller can treat the
load as one more unknown.

The method needs several times fewer iterations than the augmented Lagrangian, but it may cycle. So
each caller limits the iterations, and then turns to a method that always converges. Loads are in N
per mm of width.
"""

from dataclasses import dataclass
from typing import Generic

import numpy as np

from failmap.numerics.ranges import Array, Mask
from failmap.specimens.bond import strip_yield
from failmap.specimens.bond.state import PlaneState
from failmap.specimens.bond.structure import History, Structure
from failmap.specimens.laws.criteria import YieldCriterion

#: The penalty c, and the stiffness that holds a rigid node, both over the node's own stiffness.
PENALTY = 0.1
RIGID = 1e7
#: Likewise, the stiffness that stays in the tangent to hold a bond that slips throughout.
RESIDUAL_STIFFNESS = 1e-9


@dataclass(frozen=True)
class LinearLaw:
    """Each node's scaled force, as `intercept` plus a symmetric matrix times its scaled jumps."""

    intercept: Array
    #: The matrix's entries: normal by normal, shear by shear, and the cross term.
    tangent: Array
    #: Whether each node has yielded. The others are rigid.
    slips: Mask
    #: The unit vector along which each node slips, or 0 where it is rigid.
    direction: Array

    def force(self, work: Array) -> Array:
        """Return the scaled forces for some scaled jumps. Both have the shape (2, nodes)."""
        return self.intercept + self.tangent[:2] * work + self.tangent[2] * work[::-1]


def linearise(
    plane: PlaneState, node_stiffness: Array, radius: Array, radius_slope: Array | float
) -> LinearLaw:
    """Return the cohesive law near a state, for yield surfaces of some `radius`.

    `radius_slope` is the derivative of that radius by the slip |w|. It is negative in softening.
    """
    # The penalty must outweigh the softening, or a node could slip against its own force.
    penalty = PENALTY * node_stiffness - 2 * radius_slope
    trial = plane.force + penalty * plane.work
    is_closed = trial[0] < 0
    tensile_part = np.array([np.maximum(trial[0], 0), trial[1]])
    norm = np.hypot(*tensile_part)
    slips = norm >= radius
    direction = tensile_part / np.maximum(norm, 1e-300)
    normal, shear = direction

    # A slipping node's force has the size of the radius, and turns with the direction of its jump.
    least_excess = radius * PENALTY / RIGID + 1e-300
    across = penalty * radius / np.maximum(norm - radius, least_excess)
    along = radius_slope + RESIDUAL_STIFFNESS * node_stiffness * (radius > 0)
    diagonal = along * direction**2 + across * direction[::-1] ** 2
    cross_term = slips * (along - across) * normal * shear
    intercept = (radius - along * np.hypot(*plane.work)) * direction

    # A jump that is held at 0 keeps its force, and a stiff spring finds the change in that force.
    is_held = np.array([is_closed | ~slips, ~slips])
    diagonal = np.where(is_held, RIGID * node_stiffness, diagonal)
    intercept = np.where(is_held, plane.force, intercept)
    return LinearLaw(intercept, np.vstack([diagonal, cross_term]), slips, slips * direction)


@dataclass(frozen=True)
class Iterate:
    """An estimate of the state under one load."""

    load: float
    displacement: Array
    plane: PlaneState
    #: The body's axial tension, and its derivative by the load.
    tension: Array
    tension_per_load: Array


@dataclass(frozen=True)
class LinearSolution:
    """The solution of one iteration's linear problem."""

    law: LinearLaw
    #: A load, the displacements under it, and what each unit more of load adds to them.
    load: float
    displacement: Array
    per_load: Array
    #: Whether the tangent is positive definite, so that the state is stable under a dead load.
    is_stable: bool

    def displacement_at(self, load: float) -> Array:
        """Return the displacements under another load."""
        return self.displacement + (load - self.load) * self.per_load


class ActiveSetMethod(Generic[History]):
    """Iterates towards the equilibrium of one body, with one yield criterion on its plane."""

    def __init__(self, body: Structure[History], strength: YieldCriterion) -> None:
        self._body = body
        self._yield_stresses = strength.column
        scaled_stiffness = body.jump_stiffness / self._yield_stresses**2
        self._node_stiffness = np.sqrt(scaled_stiffness.prod(axis=0))

    def work(self, displacement: Array) -> Array:
        """Return the jumps times their yield stresses."""
        return self._yield_stresses * displacement[self._body.jumps]

    def solve(
        self,
        current: Iterate,
        delta_T: float,
        history: History,
        radius: Array,
        radius_slope: Array | float = 0.0,
    ) -> LinearSolution | None:
        """Linearise the problem about an iterate, and solve it. Return None if it is singular."""
        body = self._body
        yield_stresses = self._yield_stresses
        displacement = current.displacement
        law = linearise(current.plane, self._node_stiffness, radius, radius_slope)
        bond_tangent = law.tangent * yield_stresses[[0, 1, 0]] * yield_stresses[[0, 1, 1]]
        matrix = body.tangent_stiffness(
            displacement, delta_T, history, current.tension, bond_tangent
        )
        solve = matrix.cholesky()
        is_stable = solve is not None
        if not is_stable and np.any(radius_slope):
            solve = matrix.lu()
        if solve is None:
            return None

        internal_force = body.internal_force(displacement, delta_T, history, current.tension)
        internal_force[body.jumps] += yield_stresses * law.force(self.work(displacement))
        step = solve(current.load * body.force - internal_force)
        # More load also means more tension, which resists the slopes that the body already has.
        stiffening = body.geometric_force(displacement + step, delta_T, current.tension_per_load)
        per_load = solve(body.force - stiffening)
        return LinearSolution(law, current.load, displacement + step, per_load, is_stable)

    def plane(self, solution: LinearSolution, displacement: Array) -> PlaneState:
        """Return the jumps of some displacements, and their forces by a solution's linear law."""
        work = self.work(displacement)
        return PlaneState(work, solution.law.force(work))

    def violation(self, plane: PlaneState, radius: Array) -> float:
        """Return how far the worst node is from the true law, as a scaled jump."""
        penalty = PENALTY * self._node_stiffness
        carried = strip_yield.project(plane.force + penalty * plane.work, radius)
        return float((np.abs(plane.force - carried) / penalty).max())

    def admissible(self, plane: PlaneState, radius: Array) -> PlaneState:
        """Return a converged state with no jump at all where the plane is rigid or in contact."""
        penalty = PENALTY * self._node_stiffness
        trial = plane.force + penalty * plane.work
        carried = strip_yield.project(trial, radius)
        return PlaneState(np.where(carried == trial, 0, plane.work), carried)
