"""The strip-yield (Dugdale) model under opening and shear together, with contact.

The plane is rigid until its tractions reach the yield criterion, and its faces cannot overlap. With
the stiffness K and the load f of the `CrackPlane`, the jumps d minimise

    d.K.d/2 - f.d + sum over the nodes of  l |(sigma_y opening, tau_y sliding)|,

with no opening below 0, where l is the length of the bond that a node stands for. The problem is
solved for `work`, the jumps times their yield stresses, of shape (2, nodes). A node's scaled force
then lies in a disc of radius l, which is extended without limit into compression. On a crack the
radius is 0.

The method is the augmented Lagrangian, whose multipliers are the nodal forces. Each of its steps is
minimised by semi-smooth Newton iterations with a line search. See Alart and Curnier, Computer
Methods in Applied Mechanics and Engineering 92 (1991) 353-375. The problem is convex throughout,
so the method converges from any start.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from failmap.errors import SolveError
from failmap.numerics.ranges import Array
from failmap.specimens.bond.state import PlaneState
from failmap.specimens.elements.condensation import CrackPlane
from failmap.specimens.elements.matrices import DenseMatrix, semidefinite_solver
from failmap.specimens.laws.criteria import YieldCriterion

#: The jump that may remain where the plane should be rigid, over the greatest jump.
TOLERANCE = 1e-6
#: The first and the greatest penalty, over each node's own stiffness.
FIRST_PENALTY = 3.0
MAX_PENALTY = 1e5
MAX_ITERATIONS = 600


def _radial_return(trial: Array, radius: Array) -> tuple[Array, Array, Array]:
    """Return the trial forces less any compression, their norm, and the fraction carried."""
    tensile_part = np.array([np.maximum(trial[0], 0), trial[1]])
    norm = np.maximum(np.hypot(*tensile_part), 1e-300)
    return tensile_part, norm, np.minimum(radius, norm) / norm


def project(trial: Array, radius: Array) -> Array:
    """Return the forces that the nodes can carry and that are nearest to the trial forces."""
    tensile_part, _, fraction = _radial_return(trial, radius)
    return trial - (1 - fraction) * tensile_part


def tangent(trial: Array, radius: Array) -> Array:
    """Return the derivatives of `project`: normal by normal, shear by shear, and the cross term."""
    tensile_part, norm, fraction = _radial_return(trial, radius)
    normal, shear = tensile_part / norm
    yields = fraction < 1
    by_normal = np.where(trial[0] >= 0, fraction * (1 - yields * normal**2), 1)
    by_shear = fraction * (1 - yields * shear**2)
    return np.array([by_normal, by_shear, -fraction * yields * normal * shear])


def solve(
    plane: CrackPlane, strength: YieldCriterion, guess: PlaneState | None = None
) -> PlaneState:
    """Return the plane's state. A guess from a mesh with other numbers of nodes is ignored."""
    radius = plane.bond_lengths
    yield_stresses = np.repeat(strength.column, radius.size)
    stiffness = plane.stiffness / np.outer(yield_stresses, yield_stresses)
    load = (plane.force / yield_stresses).reshape(2, -1)
    node_stiffness = np.sqrt(np.abs(np.diag(stiffness)).reshape(2, -1).prod(axis=0))
    least_work = (radius / node_stiffness).max(initial=0) * 1e-6

    if not guess or guess.work.shape != load.shape:
        guess = PlaneState(np.zeros(load.shape), project(load, radius))
    work = guess.work
    force = guess.force
    penalty_ratio = FIRST_PENALTY
    iterations_left = MAX_ITERATIONS
    while True:
        penalty = penalty_ratio * node_stiffness
        energy = _AugmentedEnergy(stiffness, load, radius, penalty, force)
        work, iterations = energy.minimise(work, iterations_left)
        force = project(force + penalty * work, radius)
        penalty_work = (force - energy.multipliers) / penalty  # the part that is not true slip
        work_scale = max(np.abs(work).max(), least_work)
        if np.abs(penalty_work).max() <= TOLERANCE * work_scale:
            return PlaneState(work - penalty_work, force)
        penalty_ratio = min(30 * penalty_ratio, MAX_PENALTY)
        iterations_left -= iterations


@dataclass(frozen=True)
class _AugmentedEnergy:
    """The scaled problem, for one value of the penalties and of the multipliers."""

    stiffness: Array
    load: Array
    radius: Array
    penalty: Array
    multipliers: Array

    def minimise(self, work: Array, max_iterations: int) -> tuple[Array, int]:
        """Return the scaled jumps at the minimum, and the number of Newton iterations taken."""
        jumps = np.arange(work.size).reshape(2, -1)
        for iteration in range(1, max_iterations + 1):
            trial = self.multipliers + self.penalty * work
            carried = project(trial, self.radius)
            elastic_force = (self.stiffness @ work.ravel()).reshape(2, -1) - self.load

            springs = self.penalty * tangent(trial, self.radius)
            solve_tangent = semidefinite_solver(DenseMatrix(self.stiffness, jumps, springs))
            step = -solve_tangent((elastic_force + carried).ravel()).reshape(2, -1)

            slope = float(np.vdot(elastic_force, step))
            # Round-off may give a rigid-body movement a negative curvature.
            curvature = max(float(step.ravel() @ self.stiffness @ step.ravel()), 0)
            length = line_search(partial(self._derivative, slope, curvature, trial, step))
            work = work + length * step

            # The minimum need be no more exact than the multipliers are.
            penalty_work = np.abs(carried - self.multipliers).max(axis=0) / self.penalty
            if np.abs(step).max() <= 0.1 * max(penalty_work.max(), TOLERANCE * np.abs(work).max()):
                return work, iteration
        raise SolveError("the slip along the bond did not converge")

    def _derivative(
        self, slope: float, curvature: float, trial: Array, step: Array, length: float
    ) -> float:
        """Return the energy's derivative along a step, from its elastic slope and curvature."""
        carried = project(trial + length * (self.penalty * step), self.radius)
        return float(slope + length * curvature + np.vdot(carried, step))


def line_search(derivative: Callable[[float], float]) -> float:
    """Return the fraction of a step, at most 1, at which a convex energy is nearly least.

    That is where its derivative has fallen to a tenth of its first value, found by bisection.
    """
    tolerance = 0.1 * -derivative(0.0)
    if tolerance <= 0 or derivative(1.0) <= tolerance:
        return 1.0
    low = 0.0
    high = 1.0
    for _ in range(60):
        length = (low + high) / 2 if low else high / 4
        value = derivative(length)
        if abs(value) <= tolerance:
            return length
        if value < 0:
            low = length
        else:
            high = length
    return high
