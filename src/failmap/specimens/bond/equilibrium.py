"""The state of an elastic body's bond by the `active_set` method, under a known or a critical load.

Each iteration gives the state as a linear function of the load. A known load is simply put in. A
critical load is one more unknown, which takes a Newton step towards a utilisation of 1.

Near collapse the whole bond slips, and a small change of load is a great change of slip. So each
iteration then starts from the load that changes the slip least, and limits the change of the slip.
Loads are in N per mm of width.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from failmap.numerics.ranges import Array
from failmap.specimens.bond.active_set import ActiveSetMethod, Iterate, LinearSolution
from failmap.specimens.bond.state import PlaneState
from failmap.specimens.elements.condensation import CondensedBody, ElasticBody
from failmap.specimens.laws.criteria import YieldCriterion

MAX_ITERATIONS = 60
#: The method is cycling once this many iterations have changed a jump by more than the greatest.
MAX_LEAPS = 4
#: The iterations end when the jumps and the load change by less than this fraction. They converge
#: almost quadratically, so the error is then about a hundred times less.
TOLERANCE = 1e-3
#: The `violation` of the cohesive law that is then allowed, over the greatest jump.
MAX_VIOLATION = 1e-5
#: The relative change at which the tension has converged. A single strap needs it this small, as
#: its moment over the gap is a small difference.
TENSION_TOLERANCE = 2e-4
#: A critical load is only moved once the jumps change by less than this fraction.
NEAR_EQUILIBRIUM = 0.3
#: The least and the greatest change that one move makes to the slip or the load, as fractions.
MOVE_LIMITS = np.array([-0.5, 1.0])

#: Gives some utilisations from a load, the displacements under it, and the plane's state.
Criterion = Callable[[float, Array, PlaneState], Array]


def is_same_tension(tension: Array, assumed: Array, least_change: float) -> bool:
    """Say whether the iteration on the tension has converged."""
    allowed_change = TENSION_TOLERANCE * np.abs(tension).sum() + least_change
    return bool(np.abs(tension - assumed).sum() <= allowed_change)


class Equilibrium:
    """Solves one condensed body at one temperature.

    A scaled jump below `least_work`, and a change of tension below `least_tension`, count as none.
    """

    def __init__(
        self,
        condensed: CondensedBody,
        strength: YieldCriterion,
        delta_T: float,
        least_work: float,
        least_tension: float,
    ) -> None:
        self._body = ElasticBody(condensed)
        self._method = ActiveSetMethod(self._body, strength)
        self._radius = condensed.bond_lengths
        self._is_bonded = condensed.bond_lengths > 0
        self._delta_T = delta_T
        self._least_work = least_work
        self._least_tension = least_tension

    def solve(
        self, current: Iterate, criterion: Criterion | None = None, greatest_load: float = math.inf
    ) -> Iterate | None:
        """Return the state under the load of a first iterate, or None if that does not converge.

        With a `criterion`, the load is instead that at which it is met, or else `greatest_load`.
        """
        method = self._method
        target = current.load
        leaps = 0
        for _ in range(MAX_ITERATIONS):
            solution = method.solve(current, self._delta_T, None, self._radius)
            if solution is None:
                return None
            slips_throughout = solution.law.slips.all()
            load = current.load
            if slips_throughout:
                load = self._load_of_least_change(current.plane, solution)
            plane = method.plane(solution, solution.displacement_at(load))
            doubling_load = self._doubling_load(plane, solution)

            if criterion:
                target = load
                if max(self._errors(current.plane, plane)) < NEAR_EQUILIBRIUM:
                    target += self._newton_step(criterion, solution, load, min(load, doubling_load))
                target = min(target, greatest_load)
            if slips_throughout:
                load = float(np.clip(target, *load + MOVE_LIMITS * doubling_load))
            else:
                load = target
            if load < 0:
                return None

            last = current
            current = self._iterate_at(load, solution, last)
            change, violation = self._errors(last.plane, current.plane)
            leaps += change > 1
            if leaps > MAX_LEAPS:
                return None
            is_accurate = change < TOLERANCE and violation < MAX_VIOLATION
            if is_accurate and load == target and self._has_same_load(last, current):
                return replace(current, plane=method.admissible(current.plane, self._radius))
        return None

    def _iterate_at(self, load: float, solution: LinearSolution, last: Iterate) -> Iterate:
        displacement = solution.displacement_at(load)
        tension = self._body.tension(displacement, self._delta_T, None)
        tension_per_load = last.tension_per_load
        if not solution.law.slips.all():
            tension_per_load = self._body.tension(solution.per_load, 0.0, None)
        plane = self._method.plane(solution, displacement)
        return Iterate(load, displacement, plane, tension, tension_per_load)

    def _bond_work(self, displacement: Array) -> Array:
        return self._method.work(displacement)[:, self._is_bonded]

    def _greatest_work(self, plane: PlaneState) -> float:
        return max(float(np.abs(plane.work[:, self._is_bonded]).max()), self._least_work)

    def _load_of_least_change(self, last: PlaneState, solution: LinearSolution) -> float:
        """Return the load under which the slip is nearest to the last, by least squares."""
        rates = self._bond_work(solution.per_load)
        offsets = last.work[:, self._is_bonded] - self._bond_work(solution.displacement)
        return solution.load + float(np.vdot(offsets, rates) / np.vdot(rates, rates))

    def _doubling_load(self, plane: PlaneState, solution: LinearSolution) -> float:
        """Return the added load that would change some jump by as much as the greatest jump."""
        greatest_rate = float(np.abs(self._bond_work(solution.per_load)).max())
        return self._greatest_work(plane) / (greatest_rate + 1e-100)

    def _newton_step(
        self, criterion: Criterion, solution: LinearSolution, load: float, scale: float
    ) -> float:
        """Return the change of load that takes the first utilisation to 1, within `MOVE_LIMITS`.

        A utilisation that does not rise with the load gives the greatest move.
        """

        def utilisations(load: float) -> Array:
            displacement = solution.displacement_at(load)
            plane = self._method.plane(solution, displacement)
            return criterion(load, displacement, self._method.admissible(plane, self._radius))

        values = utilisations(load)
        increment = 1e-5 * scale
        rises = np.maximum(utilisations(load + increment) - values, 1e-12)
        step = increment * ((1 - values) / rises).min()
        return float(np.clip(step, *MOVE_LIMITS * scale))

    def _errors(self, last: PlaneState, plane: PlaneState) -> tuple[float, float]:
        """Return the greatest change on the bond, and the violation, over the greatest jump."""
        change = float(np.abs(plane.work - last.work)[:, self._is_bonded].max())
        violation = self._method.violation(plane, self._radius)
        scale = self._greatest_work(plane)
        return change / scale, violation / scale

    def _has_same_load(self, last: Iterate, current: Iterate) -> bool:
        """Say whether the load, and the tension that it causes, have both converged."""
        is_same_load = math.isclose(current.load, last.load, rel_tol=TOLERANCE)
        return is_same_load and is_same_tension(current.tension, last.tension, self._least_tension)
