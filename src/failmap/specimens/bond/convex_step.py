"""One step along a load path, by a sequence of convex problems. It is slow, but robust.

The specimen is loaded through a spring. Three things are frozen: the strengths that softening has
left, the tension that stiffens a lap, and the multipliers of `strip_yield`. With the spring's far
end held too, the problem is convex, so Newton's method with a line search converges from any start.
Whenever it nearly has, the frozen values are updated, and the spring's end is moved as far as the
tangent predicts that the limits allow. Loads are in N per mm of width.
"""

from dataclasses import dataclass, replace
from functools import partial
from typing import Generic

import numpy as np

from failmap.errors import SolveError
from failmap.numerics.ranges import Array
from failmap.specimens.bond import strip_yield
from failmap.specimens.bond.softening import CohesiveLaw, CohesiveZones
from failmap.specimens.bond.state import PlaneState
from failmap.specimens.bond.steps import (
    LOAD_TOLERANCE,
    SLIP_TOLERANCE,
    Measures,
    PathPoint,
    StepLimits,
)
from failmap.specimens.bond.structure import History, Structure
from failmap.specimens.elements.matrices import semidefinite_solver

#: The penalty, over each node's own stiffness.
PENALTY = 10.0
#: The fraction of the penalty that stays in the tangent, to hold a bond that slips throughout.
RESIDUAL_STIFFNESS = 1e-10
#: The frozen values are updated when the slip changes by less than this fraction of the greatest.
UPDATE_TOLERANCE = 0.1
#: The residual forces on the plane that a converged step may have, over the forces that it carries.
RESIDUAL_TOLERANCE = 2e-3
MAX_ITERATIONS = 400
#: A tip whose failure index passes this under no load is not followed further.
BROKEN = 1.5


@dataclass(frozen=True)
class _Frozen(Generic[History]):
    """The values that are held fixed to make an iteration's problem convex."""

    delta_T: float
    history: History
    tension: Array
    multipliers: Array
    #: The radius of each node's yield surface.
    radius: Array


class ConvexStep(Generic[History]):
    """Takes steps along the load path of one body with one cohesive law."""

    def __init__(
        self, body: Structure[History], law: CohesiveLaw, at_rest: PathPoint[History]
    ) -> None:
        self.body = body
        self.law = law
        self._bonded = np.flatnonzero(body.bond_lengths > 0)
        self._yield_stresses = law.strength.column
        scaled_stiffness = body.jump_stiffness / self._yield_stresses**2
        self._penalty = PENALTY * np.sqrt(scaled_stiffness.prod(axis=0))

        #: The last internal forces that were computed, after the state that they are for.
        self._last_forces: tuple[_Frozen[History], Array, Array] | None = None
        _, per_load = self._newton(self._freeze(at_rest, 0.0), at_rest.displacement, 0.0)
        #: The displacements for a unit load, before anything slips or yields.
        self.per_load_at_rest = per_load
        # The spring is as stiff as the specimen at rest.
        self._spring = 1 / self._along_load(per_load)

    def advance(
        self, start: PathPoint[History], delta_T: float, limits: StepLimits
    ) -> PathPoint[History]:
        """Return the point that one step leads to. With a load limit of 0 there is no spring."""
        spring = self._spring if limits.load else 0.0
        latest = start  # the point at which the frozen values were last updated
        displacement = start.displacement
        load = start.load
        frozen = self._freeze(start, delta_T)
        was_updated = was_full_step = True
        relaxation = 1.0
        last_slip_change = np.zeros(start.plane.work.shape)
        for _ in range(MAX_ITERATIONS):
            relative_slip = partial(self._relative_slip, displacement, latest.zones)

            # Newton's step with the spring's far end held, which relieves some of the load.
            step, per_load = self._newton(frozen, displacement, load)
            relief = spring * self._along_load(step) / (1 + spring * self._along_load(per_load))
            step = step - relief * per_load
            target_load = load - relief

            # Near equilibrium, that end also moves as far as the limits allow.
            rise = self._load_rise(displacement, step, per_load, target_load, latest.zones, limits)
            change = relative_slip(step + rise * per_load)
            if not was_updated:
                change = max(change, relative_slip(step))
            if was_updated or (was_full_step and relative_slip(step) < UPDATE_TOLERANCE):
                step = step + rise * per_load
                target_load += rise

            spring_relief = spring * self._along_load(step)
            length = strip_yield.line_search(
                partial(self._derivative, frozen, displacement, step, target_load, spring_relief)
            )
            displacement = displacement + length * step
            load = target_load + (1 - length) * spring_relief
            was_full_step = length == 1 or relative_slip(step) < SLIP_TOLERANCE / 3
            was_updated = was_full_step and change < max(
                relaxation * UPDATE_TOLERANCE, SLIP_TOLERANCE
            )
            if not was_updated:
                continue

            # Update the multipliers and the cohesive zones.
            carried = self._carried(frozen, displacement)
            penalty_work = (carried - frozen.multipliers) / self._penalty
            work = self._work(displacement) - penalty_work
            slip_change = work - latest.plane.work
            if _oscillates(last_slip_change, slip_change):  # as where the mix of modes leaps
                relaxation /= 2
            last_slip_change = slip_change
            zones = self.law.zones(work[:, self._bonded], latest.zones, relaxation)

            strength_change = np.abs(zones.strength_fraction - latest.zones.strength_fraction).max()
            change = max(change, np.abs(penalty_work).max() / zones.work_scale, strength_change)
            has_converged = (
                change <= SLIP_TOLERANCE
                and abs(load - latest.load) <= LOAD_TOLERANCE * abs(load)
                and self._is_balanced(frozen, displacement, load, carried)
            )
            plane = PlaneState(work, carried)
            latest = PathPoint(load, delta_T, displacement, start.history, plane, zones)
            if has_converged or (not limits.load and zones.failure_index.max() > BROKEN):
                history = self.body.updated_history(displacement, delta_T, start.history)
                return replace(latest, history=history)

            frozen = self._freeze(latest, delta_T)
            # The new multipliers hold the penalty's part of the jumps, so it must not count twice.
            displacement = displacement.copy()
            displacement[self.body.jumps] -= penalty_work / self._yield_stresses
        raise SolveError("a step of the load path did not converge")

    def _along_load(self, displacement: Array) -> float:
        """Return the displacement on which the load does work."""
        return float(self.body.force @ displacement)

    def _work(self, displacement: Array) -> Array:
        """Return the jumps times their yield stresses."""
        return self._yield_stresses * displacement[self.body.jumps]

    def _bond_work(self, displacement: Array) -> Array:
        return self._work(displacement)[:, self._bonded]

    def _relative_slip(self, displacement: Array, zones: CohesiveZones, step: Array) -> float:
        """Return the greatest slip that a step adds on the bond, over the greatest slip there."""
        scale = max(np.abs(self._bond_work(displacement)).max(), zones.work_scale)
        return float(np.abs(self._bond_work(step)).max() / scale)

    def _freeze(self, point: PathPoint[History], delta_T: float) -> _Frozen[History]:
        radius = self.body.bond_lengths.copy()
        radius[self._bonded] *= point.zones.strength_fraction
        tension = self.body.tension(point.displacement, delta_T, point.history)
        return _Frozen(delta_T, point.history, tension, point.plane.force, radius)

    def _trial_force(self, frozen: _Frozen[History], displacement: Array) -> Array:
        return frozen.multipliers + self._penalty * self._work(displacement)

    def _carried(self, frozen: _Frozen[History], displacement: Array) -> Array:
        """Return the scaled forces that the plane's nodes carry."""
        return strip_yield.project(self._trial_force(frozen, displacement), frozen.radius)

    def _residual(self, frozen: _Frozen[History], displacement: Array, load: float) -> Array:
        """Return the internal forces of the body and of the bond, less the applied ones."""
        return self._internal_force(frozen, displacement) - load * self.body.force

    def _internal_force(self, frozen: _Frozen[History], displacement: Array) -> Array:
        """A line search begins where one Newton step does, and ends where the next one begins."""
        if self._last_forces:
            last_frozen, last_displacement, forces = self._last_forces
            if last_frozen is frozen and np.array_equal(last_displacement, displacement):
                return forces
        forces = self.body.internal_force(
            displacement, frozen.delta_T, frozen.history, frozen.tension
        )
        forces[self.body.jumps] += self._yield_stresses * self._carried(frozen, displacement)
        self._last_forces = (frozen, displacement, forces)
        return forces

    def _newton(self, frozen: _Frozen[History], displacement: Array, load: float) -> Array:
        """Return the step to equilibrium under a load, and what each unit more of load adds.

        The tangent is factorised anew each time. With an earlier one, a path can miss its peak.
        """
        tangent = strip_yield.tangent(self._trial_force(frozen, displacement), frozen.radius)
        tangent[:2, self._bonded] += RESIDUAL_STIFFNESS
        yield_stresses = self._yield_stresses
        tangent *= self._penalty * yield_stresses[[0, 1, 0]] * yield_stresses[[0, 1, 1]]
        matrix = self.body.tangent_stiffness(
            displacement, frozen.delta_T, frozen.history, frozen.tension, tangent
        )
        solve = semidefinite_solver(matrix)
        residual = self._residual(frozen, displacement, load)
        return np.array([solve(-residual), solve(self.body.force)])

    def _is_balanced(
        self, frozen: _Frozen[History], displacement: Array, load: float, carried: Array
    ) -> bool:
        """Say whether the plane is in equilibrium.

        A step may also be small because the tangent was too stiff, as where a crack's faces have
        yet to part.
        """
        residual = self._residual(frozen, displacement, load)[self.body.jumps]
        least_force = 1e-6 * self._yield_stresses.min() * self.body.bond_lengths.sum()
        total_force = np.abs(self._yield_stresses * carried).sum() + least_force
        return bool(np.abs(residual).sum() <= RESIDUAL_TOLERANCE * total_force)

    def _derivative(
        self,
        frozen: _Frozen[History],
        displacement: Array,
        step: Array,
        target_load: float,
        spring_relief: float,
        length: float,
    ) -> float:
        """Return the energy's derivative along a step, at whose end the load is `target_load`."""
        load = target_load + (1 - length) * spring_relief
        return float(self._residual(frozen, displacement + length * step, load) @ step)

    def _load_rise(
        self,
        displacement: Array,
        step: Array,
        per_load: Array,
        load: float,
        zones: CohesiveZones,
        limits: StepLimits,
    ) -> float:
        """Return the most that can be added to the load after a step, within the limits."""
        work = self._bond_work(displacement)
        direction = work / (np.hypot(*work) + 1e-300)

        def measures(load: float, displacement: Array) -> Measures:
            slip = (direction * self._bond_work(displacement)).sum(axis=0)
            return Measures(load, slip, self._along_load(displacement))

        return limits.reach(measures(load, displacement + step), measures(1, per_load), zones)


def _oscillates(earlier: Array, later: Array) -> bool:
    """Say whether one change mostly undoes the one before."""
    return bool(np.vdot(earlier, later) < -0.6 * np.vdot(earlier, earlier))
