"""One step along a load path, for a layer that softens or a body that yields.

This is continuation under indirect displacement control (de Borst, Computers & Structures 25
(1987) 211-224): a step ends at a limit on the load, on the displacement, or on the slip at a crack
tip. A path therefore passes over its peak, and through a snap-back of the grips.

A step is predicted by the secant through the last two points. It is corrected by the `active_set`
method, with the load as one more unknown. The result must be stable under a dead load, or else lie
where the load falls as the leading tip slips. If it does neither, or if the iterations do not
converge, the step is taken by `convex_step`. Loads are in N per mm of width.
"""

import math
from typing import Generic

import numpy as np

from failmap.numerics.ranges import Array
from failmap.specimens.bond.active_set import ActiveSetMethod, Iterate, LinearSolution
from failmap.specimens.bond.convex_step import ConvexStep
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

#: The most iterations of a step; and the most that change the state more than the one before.
MAX_ITERATIONS = 16
MAX_SETBACKS = 2
#: The `violation` of the cohesive law that is allowed, over the greatest slip.
MAX_VIOLATION = 5e-4
#: The secant is extended by at most this many times its own length.
MAX_EXTRAPOLATION = 2.0
#: The next iteration is assumed to change a state by at least this fraction of the last one.
LEAST_RATE = 0.15


class Continuation(Generic[History]):
    """Takes steps along the load path of one body with one cohesive law."""

    def __init__(self, body: Structure[History], law: CohesiveLaw) -> None:
        self.body = body
        self.law = law
        self._bonded = np.flatnonzero(body.bond_lengths > 0)
        self._method = ActiveSetMethod(body, law.strength)

        zeros = np.zeros(body.jumps.shape)
        zones = law.zones(zeros[:, self._bonded], None)
        no_displacement = np.zeros(body.force.size)
        history = body.initial_history
        #: The state with no load and no temperature change.
        self.at_rest = PathPoint(
            0.0, 0.0, no_displacement, history, PlaneState(zeros, zeros), zones
        )
        self._convex = ConvexStep(body, law, self.at_rest)
        self._tension_per_load = body.tension(self._convex.per_load_at_rest, 0.0, history)

    def advance(
        self,
        start: PathPoint[History],
        delta_T: float,
        limits: StepLimits,
        neighbour: PathPoint[History] | None = None,
    ) -> PathPoint[History]:
        """Return the point that one step leads to.

        `neighbour` is the point before `start` on the path, or the one after it.
        """
        point = self._correct(start, self._predict(start, neighbour, limits), delta_T, limits)
        return point or self._convex.advance(start, delta_T, limits)

    def _predict(
        self, start: PathPoint[History], neighbour: PathPoint[History] | None, limits: StepLimits
    ) -> Iterate:
        """Return the point at which the secant through two points reaches the limits."""
        load = start.load
        displacement = start.displacement
        force = start.plane.force
        if neighbour and start.load:
            work = start.plane.work + neighbour.plane.work
            direction = work / (np.hypot(*work) + 1e-300)
            secant = neighbour.displacement - displacement
            load_change = neighbour.load - load
            is_ahead = neighbour.zones.tip_work.sum() > start.zones.tip_work.sum()
            sign = 1 if is_ahead else -1
            values = self._measures(load, displacement, direction)
            rates = self._measures(sign * load_change, sign * secant, direction)
            reach = limits.reach(values, rates, start.zones)
            fraction = sign * float(np.clip(reach, 0, MAX_EXTRAPOLATION))
            load += fraction * load_change
            displacement = displacement + fraction * secant
            force = force + fraction * (neighbour.plane.force - force)
        plane = PlaneState(self._method.work(displacement), force)
        tension = self.body.tension(start.displacement, start.delta_T, start.history)
        tension = tension + (load - start.load) * self._tension_per_load
        return Iterate(load, displacement, plane, tension, self._tension_per_load)

    def _correct(
        self, start: PathPoint[History], current: Iterate, delta_T: float, limits: StepLimits
    ) -> PathPoint[History] | None:
        """Iterate from a prediction to the end of the step. Return None if that fails."""
        method = self._method
        history = start.history
        zones = start.zones
        radius, radius_slope = self._radii(current.plane, zones)
        change = 0.0  # the greatest of an iteration's changes, each over its tolerance
        setbacks = 0
        for _ in range(MAX_ITERATIONS):
            solution = method.solve(current, delta_T, history, radius, radius_slope)
            if solution is None:
                return None
            load = self._load_at_limits(solution, zones, limits)
            if not 0 <= load <= limits.load:
                return None
            displacement = solution.displacement_at(load)
            plane = method.plane(solution, displacement)
            admissible = method.admissible(plane, radius)
            zones = self.law.zones(admissible.work[:, self._bonded], zones)
            last_radius = radius
            radius, radius_slope = self._radii(plane, zones)

            slip_change = np.abs(plane.work - current.plane.work)[:, self._bonded].max()
            strength_change = (radius - last_radius)[self._bonded] / self._bond_lengths
            displacement_change = np.abs(displacement - current.displacement).max()
            last_change = change
            change = max(
                slip_change / zones.work_scale / SLIP_TOLERANCE,
                np.abs(strength_change).max() / SLIP_TOLERANCE,
                displacement_change / (np.abs(displacement).max() + 1e-300) / SLIP_TOLERANCE,
                abs(load - current.load) / (load + 1e-300) / LOAD_TOLERANCE,
            )
            obeys_law = method.violation(plane, radius) <= MAX_VIOLATION * zones.work_scale
            if obeys_law and _error_left(last_change, change) <= 1:
                if not (solution.is_stable or self._is_past_peak(solution, zones)):
                    return None
                history = self.body.updated_history(displacement, delta_T, history)
                plane = method.admissible(plane, radius)
                return PathPoint(load, delta_T, displacement, history, plane, zones)
            setbacks += change > last_change > 0
            if setbacks > MAX_SETBACKS:
                return None
            tension = self.body.tension(displacement, delta_T, history)
            current = Iterate(load, displacement, plane, tension, self._tension_per_load)
        return None

    @property
    def _bond_lengths(self) -> Array:
        return self.body.bond_lengths[self._bonded]

    def _radii(self, plane: PlaneState, zones: CohesiveZones) -> tuple[Array, Array]:
        """Return the radius of each node's yield surface, and its derivative by the node's slip."""
        toughness = zones.toughness[zones.end_of_node]
        slip = np.hypot(*plane.work[:, self._bonded]) / toughness
        radius, slope = np.zeros((2, self.body.bond_lengths.size))
        radius[self._bonded] = self._bond_lengths * self.law.strength_fraction(slip)
        slope[self._bonded] = self._bond_lengths * self.law.strength_slope(slip) / toughness
        return radius, slope

    def _measures(self, load: float, displacement: Array, direction: Array) -> Measures:
        slip = (direction * self._method.work(displacement)).sum(axis=0)
        return Measures(load, slip[self._bonded], float(self.body.force @ displacement))

    def _load_at_limits(
        self, solution: LinearSolution, zones: CohesiveZones, limits: StepLimits
    ) -> float:
        """Return the load at which a linear solution reaches the limits, as the path goes on."""
        if not limits.load:
            return 0.0
        sign = 1
        if not solution.is_stable and self._is_past_peak(solution, zones):
            sign = -1
        direction = solution.law.direction
        values = self._measures(solution.load, solution.displacement, direction)
        rates = self._measures(sign, sign * solution.per_load, direction)
        load = solution.load + sign * limits.reach(values, rates, zones)
        return limits.load if math.isclose(load, limits.load) else load

    def _is_past_peak(self, solution: LinearSolution, zones: CohesiveZones) -> bool:
        """Say whether the load falls as the tip that is nearest to separation slips further."""
        direction = solution.law.direction
        slip = self._measures(0, solution.displacement, direction).slip
        leading_node = (slip / zones.final_work[zones.end_of_node]).argmax()
        return bool(self._measures(1, solution.per_load, direction).slip[leading_node] < 0)


def _error_left(last_change: float, change: float) -> float:
    """Estimate the sum of all further changes, as a geometric series, but as no more than one."""
    if change >= last_change / 2:
        return change
    rate = max(change / last_change, LEAST_RATE)
    return change * rate / (1 - rate)
