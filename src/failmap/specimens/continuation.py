"""One step along a load path, for a plane that softens or a body that yields.

The specimen is loaded through a spring. With the spring's far end held, and with the strengths that softening leaves,
the tension that stiffens a lap and the multipliers of `slip` all frozen, the problem is convex. So Newton's method with
a line search converges from any start. Whenever it nearly has, what was frozen is brought up to date, and the spring's
end is moved as far as the tangent allows: to a cap on the load, on the travel, or on the slip. A path therefore goes
over its peak, and through a snap-back of the grips.
"""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Protocol

import numpy as np

from failmap.errors import SolveError
from failmap.numerics.ranges import Array, Index
from failmap.specimens import slip
from failmap.specimens.beams import Beams
from failmap.specimens.cohesion import Cohesion, Zones
from failmap.specimens.plane import Slip

PENALTY = 10.0  # over each node's own stiffness
SLACK = 1e-10  # of that, kept in the tangent, to hold a bond that slips throughout
# Changes in the slip, over the greatest: at which an iteration is near equilibrium, and at which a step has converged.
NEAR, STILL = 0.1, 3e-3
SETTLED = 2e-4  # the same in the load
BALANCED = 2e-3  # the forces on the plane that are then out of balance, over those that it carries
ITERATIONS = 400
BROKEN = 1.5  # a tip that has gone so far with no load is not followed further


class Structure(Protocol):
    """A body, per mm of width. `past` is all that it remembers of the steps before."""

    x: Array
    weights: Array
    #: The unknowns of the plane's openings and slidings, and the stiffness of each with all others held.
    jumps: Index
    own: Array
    #: On each unknown, for a unit load.
    force: Array
    unstrained: Any

    def tension(self, moved: Array, heat: float, past: Any) -> Array: ...
    def resistance(self, moved: Array, heat: float, past: Any, tension: Array) -> Array: ...
    def solve(
        self, moved: Array, heat: float, past: Any, tension: Array, plane: Array, loads: Array
    ) -> Array:
        """By its tangent, with that of `slip.tangent` added on the plane."""
        ...

    def settled(self, moved: Array, heat: float, past: Any) -> Any: ...
    def beams(self, moved: Array, heat: float, past: Any) -> Beams: ...


@dataclass(frozen=True)
class PathPoint:
    """A state of equilibrium."""

    load: float
    heat: float
    moved: Array
    past: Any
    slip: Slip
    zones: Zones


@dataclass(frozen=True)
class Caps:
    load: float
    #: As in `Zones`.
    slipped: Array
    #: Of the displacement on which the load works.
    worked: float = np.inf


@dataclass(frozen=True)
class _Frozen:
    """What makes an iteration's problem convex."""

    heat: float
    past: Any
    tension: Array
    multipliers: Array
    #: Of each node's yield surface.
    radius: Array


def _swings(earlier: Array, later: Array) -> bool:
    """Whether one change mostly undoes the one before."""
    return bool(np.vdot(earlier, later) < -0.6 * np.vdot(earlier, earlier))


class Follower:
    def __init__(self, body: Structure, law: Cohesion) -> None:
        self.body, self.law, self.bonded = body, law, np.flatnonzero(body.weights > 0)
        self._yields = np.array([[law.strength.tensile], [law.strength.shear]])
        self._penalty = PENALTY * np.sqrt((body.own / self._yields**2).prod(axis=0))
        nothing = np.zeros(body.jumps.shape)
        zones = law.zones(nothing[:, self.bonded], None)
        self.at_rest = PathPoint(
            0.0, 0.0, np.zeros(body.force.size), body.unstrained, Slip(nothing, nothing), zones
        )
        frozen = self._frozen(self.at_rest, 0.0, body.unstrained)
        self._spring = 1 / float(body.force @ self._newton(frozen, self.at_rest.moved, 0.0)[1])

    def advance(self, start: PathPoint, heat: float, caps: Caps) -> PathPoint:
        """With a cap of no load, there is no spring."""
        force, spring = self.body.force, self._spring * bool(caps.load)
        latest, moved, load = start, start.moved, start.load
        frozen, is_fresh, is_full = self._frozen(start, heat, start.past), True, True
        pace, drift = 1.0, np.zeros(start.slip.work.shape)
        for _ in range(ITERATIONS):
            share = partial(self._share, moved, latest.zones)
            step, rate = self._newton(frozen, moved, load)
            relief = spring * float(force @ step) / (1 + spring * float(force @ rate))
            step, aim = step - relief * rate, load - relief
            rise = self._rise(moved, moved + step, rate, aim, latest.zones, caps)
            change = max(share(step + rise * rate), share(step) * (not is_fresh))
            if is_fresh or (is_full and share(step) < NEAR):
                step, aim = step + rise * rate, aim + rise
            stretch = spring * float(force @ step)
            length = slip.line_search(partial(self._slope, frozen, moved, step, aim, stretch))
            moved, load = moved + length * step, aim + (1 - length) * stretch
            is_full = length == 1 or share(step) < STILL / 3
            if not (is_fresh := is_full and change < max(pace * NEAR, STILL)):
                continue

            work = self._work(moved)
            carried = slip.project(frozen.multipliers + self._penalty * work, frozen.radius)[0]
            leak = (carried - frozen.multipliers) / self._penalty
            earlier, drift = drift, work - leak - latest.slip.work
            if _swings(earlier, drift):  # as where a mix of modes changes by a leap
                pace /= 2
            zones = self.law.zones((work - leak)[:, self.bonded], latest.zones, pace)
            change = max(
                change,
                np.abs(leak).max() / zones.scale,
                np.abs(zones.held - latest.zones.held).max(),
            )
            is_still = change <= STILL and abs(load - latest.load) <= SETTLED * abs(load)
            latest = PathPoint(load, heat, moved, start.past, Slip(work - leak, carried), zones)
            if (is_still and self._is_balanced(frozen, moved, load, carried)) or (
                not caps.load and zones.opened.max() > BROKEN
            ):
                return replace(latest, past=self.body.settled(moved, heat, start.past))
            frozen, moved = self._frozen(latest, heat, start.past), moved.copy()
            moved[self.body.jumps] -= (
                leak / self._yields
            )  # or the new multipliers would count it twice
        raise SolveError("a step of the load path did not converge")

    def _work(self, moved: Array) -> Array:
        return np.asarray(self._yields * moved[self.body.jumps])

    def _share(self, moved: Array, zones: Zones, step: Array) -> float:
        """What a step changes on the bond, over the greatest slip there."""
        change, work = (np.abs(self._work(each)[:, self.bonded]).max() for each in (step, moved))
        return float(change / max(work, zones.scale))

    def _frozen(self, point: PathPoint, heat: float, past: Any) -> _Frozen:
        radius = self.body.weights.copy()
        radius[self.bonded] *= point.zones.held
        return _Frozen(
            heat, past, self.body.tension(point.moved, heat, past), point.slip.force, radius
        )

    def _resistance(self, frozen: _Frozen, moved: Array) -> Array:
        found = self.body.resistance(moved, frozen.heat, frozen.past, frozen.tension)
        trial = frozen.multipliers + self._penalty * self._work(moved)
        found[self.body.jumps] += self._yields * slip.project(trial, frozen.radius)[0]
        return found

    def _newton(self, frozen: _Frozen, moved: Array, load: float) -> Array:
        """The step towards equilibrium under a load, and what a unit more of load would add to it."""
        tangent = slip.tangent(
            frozen.multipliers + self._penalty * self._work(moved), frozen.radius
        )
        tangent[:2, self.bonded] += SLACK
        plane = self._penalty * self._yields[[0, 1, 0]] * self._yields[[0, 1, 1]] * tangent
        loads = np.column_stack(
            [load * self.body.force - self._resistance(frozen, moved), self.body.force]
        )
        return self.body.solve(moved, frozen.heat, frozen.past, frozen.tension, plane, loads).T

    def _is_balanced(self, frozen: _Frozen, moved: Array, load: float, carried: Array) -> bool:
        """A step may also be small because the tangent was too stiff, as where a crack's faces have yet to part."""
        residual = (self._resistance(frozen, moved) - load * self.body.force)[self.body.jumps]
        least = 1e-6 * self._yields.min() * self.body.weights.sum()
        return bool(
            np.abs(residual).sum() <= BALANCED * (np.abs(self._yields * carried).sum() + least)
        )

    def _slope(
        self, frozen: _Frozen, moved: Array, step: Array, aim: float, stretch: float, length: float
    ) -> float:
        """Of the energy, so far along a step at whose end the spring's force is `aim`."""
        load = aim + (1 - length) * stretch
        return float(
            (self._resistance(frozen, moved + length * step) - load * self.body.force) @ step
        )

    def _rise(
        self, moved: Array, balanced: Array, rate: Array, load: float, zones: Zones, caps: Caps
    ) -> float:
        """The most that the load may gain. `balanced` is the state if it gains nothing, and `rate` that for a unit."""
        work = self._work(moved)[:, self.bonded]
        direction = work / (np.hypot(*work) + 1e-300)
        slipped, slipping = (
            (direction * self._work(each)[:, self.bonded]).sum(axis=0) for each in (balanced, rate)
        )
        room = np.append(
            caps.slipped[zones.sides] - slipped, caps.worked - self.body.force @ balanced
        )
        rates = np.append(slipping, self.body.force @ rate)
        return float(
            min(caps.load - load, (room[rates > 0] / rates[rates > 0]).min(initial=np.inf))
        )
