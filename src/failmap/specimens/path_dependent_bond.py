"""A specimen's bond whose load path must be followed, as its layer softens or its substrates yield."""

import math
from collections.abc import Mapping
from functools import cached_property
from itertools import pairwise

import numpy as np

from failmap import progress
from failmap.errors import RotationLimitExceeded, SolveError
from failmap.numerics import blas
from failmap.specimens import elastic_bond
from failmap.specimens.bond import Bond, Solution, Start, finest
from failmap.specimens.build import Build
from failmap.specimens.cohesion import Cohesion
from failmap.specimens.condensation import Unyielding
from failmap.specimens.continuation import Caps, Follower, PathPoint, Structure
from failmap.specimens.criteria import Toughness
from failmap.specimens.description import Part
from failmap.specimens.elastic_bond import SpecimenBond
from failmap.specimens.plasticity import Metal
from failmap.specimens.yielding import Yielding

STEP = 1.0  # scales every step along a path
FIRST, LONGEST = 0.04, 0.25  # of a tip's way to letting go: the first step, and the most in any
CREEP = 0.15  # the most that a step adds to the travel, once substrates yield
CUTS, MOST_STEPS, PEAK_STEPS = (
    8,
    200,
    12,
)  # halvings of a step that fails; steps of a path; and more at its peak
FALLEN = 0.9  # of the greatest load so far, below which the peak is behind
FOUND = 5e-4  # the most that the peak may lie above the greatest load that was solved, over that
GROWS = 2e-3  # how near a tip must be to letting go
TOO_TURNED = 0.4  # radians
COARSER = 8  # at the tips of a mesh that is solved whole
UNBOUND = np.full(2, np.inf)


class FollowedBond(Bond):
    """`plain` is the same bond with the rectangular law and elastic substrates."""

    def __init__(self, plain: SpecimenBond, law: Cohesion, body: Structure | None = None) -> None:
        super().__init__()
        self.collapse_load, self.typical, self.delta_T, self.width = (
            plain.collapse_load,
            plain.typical,
            plain.delta_T,
            plain.width,
        )
        self.body, self.law = body or Unyielding(plain.body), law
        self._follower = Follower(self.body, law)
        #: No load above this is followed.
        self._most = math.inf

    @cached_property
    def _unloaded(self) -> PathPoint:
        point = self._follower.at_rest
        for share in (0.5, 0.75, 1) if self.delta_T else ():
            point = self._follower.advance(point, share * self.delta_T, Caps(0.0, UNBOUND))
            if point.zones.opened.max() >= 1:
                break
        return point

    def _caps(self, points: list[PathPoint], scale: float) -> Caps:
        last, usual = points[-1], min(self.typical, self.collapse_load) / self.width
        load = min(last.load + scale * max(last.load, 0.3 * usual), self._most / self.width)
        zones, before = last.zones, points[-2:][0].zones
        steps = scale * np.clip(zones.slipped, FIRST * zones.final, LONGEST * zones.final)
        # The toughness moves with the mix of modes, so the slip at which a tip lets go is found by the secant.
        gain = zones.opened - before.opened
        per_share = np.where(
            gain > 1e-3, (zones.slipped - before.slipped) / np.maximum(gain, 1e-3), zones.final
        )
        left = (1 - zones.opened) * np.clip(per_share, 0.3 * zones.final, 5 * zones.final)
        return Caps(load, zones.slipped + np.minimum(steps, left))

    def _stops(self, point: PathPoint) -> bool:
        """Whether the path ends at a point for any reason but the bond's own."""
        return False

    @cached_property
    @blas.one_thread()
    def path(self) -> list[PathPoint]:
        """From no load to the greatest. A path that cannot be followed that far is an error."""
        points, scale = [self._unloaded], STEP
        for _ in range(MOST_STEPS):
            last, greatest = points[-1], max(each.load for each in points)
            if (
                last.zones.opened.max() > 1 - GROWS
                or last.load < FALLEN * greatest
                or self._stops(last)
            ):
                return self._to_peak(points)
            try:
                point = self._follower.advance(last, self.delta_T, self._caps(points, scale))
            except SolveError:
                point = None
            if point and (point.zones.opened.max() < 1 + GROWS or point.load < last.load):
                points.append(point)
                progress.stepped()
                scale = min(2 * scale, STEP)
            elif scale > STEP / 2**CUTS:
                scale /= 2
            else:
                break
        raise SolveError(
            f"the load path could not be followed past {self.width * points[-1].load:.4g} N"
        )

    def _to_peak(self, points: list[PathPoint]) -> list[PathPoint]:
        for _ in range(PEAK_STEPS):
            if (gap := _hiding_peak(points)) is None:
                break
            points.insert(gap + 1, self._between(points[gap], points[gap + 1], np.inf))
        return points[: int(np.argmax([each.load for each in points])) + 1]

    def _between(self, before: PathPoint, after: PathPoint, load: float) -> PathPoint:
        """The point at a load; or, if that is infinite, half way."""
        first, last, leading = (
            before.zones.slipped,
            after.zones.slipped,
            after.zones.opened.argmax(),
        )
        slipped = np.maximum(first, last) + 1e-2 * after.zones.final
        if math.isinf(load):
            slipped[leading] = (first + last)[leading] / 2
        return self._follower.advance(
            before, self.delta_T, Caps(min(load, 2 * max(before.load, after.load)), slipped)
        )

    def failure(self, toughness: Toughness, guess: float | None) -> float:
        """With the toughness of its own law."""
        return min(self.width * self.path[-1].load, self.collapse_load)

    def loads(self, most: float) -> list[float]:
        """Those that it has solved, and as many between."""
        solved = np.array([self.width * each.load for each in self.path])
        between = [
            np.linspace(*pair, 2 + int(12 * (pair[1] - pair[0]) / most))[:-1]
            for pair in pairwise(solved)
        ]
        return [each for each in np.concatenate([[], *between]).tolist() if each < 0.998 * most] + [
            most
        ]

    def _point(self, load: float) -> PathPoint:
        if not load:
            return self._unloaded
        after = next(
            (n for n, each in enumerate(self.path) if each.load >= load * (1 - 1e-9)),
            len(self.path) - 1,
        )
        if self.path[after].load <= load * (1 + 1e-3):
            return self.path[after]
        return self._between(self.path[after - 1], self.path[after], load)

    def _solve(self, load: float, start: Start | None) -> Solution:
        return self._solution(self._point(load / self.width), load)

    def _solution(self, point: PathPoint, load: float) -> Solution:
        beams = self.body.beams(point.moved, point.heat, point.past)
        bond, start = (
            point.slip.along_bond(self.body, self.law.strength),
            Start(load, point.slip, np.zeros(0)),
        )
        plastic = self.body.plastic(point.past) if isinstance(self.body, Yielding) else None
        travel = beams.travel(point.load)
        return Solution(
            *bond, beams.stresses, beams.turn, start, travel, point.zones.released, plastic=plastic
        )


def _hiding_peak(points: list[PathPoint]) -> int | None:
    """The step beside the greatest load within which a load that is much greater could lie, if there is one."""
    loads = np.array([each.load for each in points])
    leading = points[-1].zones.opened.argmax()
    way = (
        np.array([each.zones.slipped[leading] for each in points]) / points[-1].zones.final[leading]
    )
    top, widths = int(loads.argmax()), np.diff(way)
    slopes = np.diff(loads) / np.where(widths > 0, widths, np.inf)
    gains = {}
    for gap in (each for each in (top - 1, top) if 0 <= each < widths.size and widths[each] > 1e-3):
        # A curve that bends down lies below the lines of the steps on either side.
        inside = np.linspace(0, widths[gap], 9)
        left = loads[gap] + inside * slopes[gap - 1] if gap else np.inf
        right = loads[gap + 1] - inside[::-1] * slopes[gap + 1] if gap + 1 < widths.size else np.inf
        bend = slopes[gap - 1] - slopes[gap] if gap else np.inf
        is_rising = gap + 1 == widths.size and slopes[gap] > 0.6 * bend
        gains[gap] = 0 if is_rising else np.max(np.minimum(left, right)) - loads[top]
    worst = max(gains, key=lambda gap: gains[gap], default=None)
    return worst if worst is not None and gains[worst] > FOUND * loads[top] else None


class YieldingBond(FollowedBond):
    """`elastic` is about the travel at which its substrates first yield."""

    def __init__(
        self,
        plain: SpecimenBond,
        law: Cohesion,
        build: Build,
        crack: float,
        metals: Mapping[Part, Metal],
        elastic: float,
    ) -> None:
        modulus = build.laws[Part.LAYER].plane_strain_modulus
        tip_size = finest(
            build.size["thickness"], crack, modulus, law.strength, law.toughness, COARSER
        )
        mesh, self._turns = (
            elastic_bond.mesh(build, crack, tip_size),
            build.specimen.action.geometric_nonlinearity,
        )
        super().__init__(plain, law, Yielding(mesh, metals, self._turns))
        self._metals, self._elastic = metals, elastic / mesh.layout.halves
        self._most = build.section_force(metals)

    def _caps(self, points: list[PathPoint], scale: float) -> Caps:
        origin = float(self.body.force @ self._unloaded.moved)
        worked = float(self.body.force @ points[-1].moved) - origin
        caps, step = (
            super()._caps(points, scale),
            max(CREEP * worked, 0.8 * self._elastic - worked, 0.1 * self._elastic),
        )
        return Caps(caps.load, caps.slipped, origin + worked + scale * step)

    def _hinge(self, point: PathPoint) -> float:
        """A lap's hinge only lets it turn into line, but a beam's is the end of it."""
        sections = self.body.beams(point.moved, point.heat, point.past).sections
        return max(
            sections[part].hinge(each.yield_stress) for part, each in self._metals.items()
        ) * (not self._turns)

    def _stops(self, point: PathPoint) -> bool:
        if (turn := self.body.beams(point.moved, point.heat, point.past).turn) > TOO_TURNED:
            raise RotationLimitExceeded(
                f"the substrates turn by {turn:.2f} radians under {self.width * point.load:.4g} N, before the joint "
                f"fails; the model follows turns up to {TOO_TURNED:g}"
            )
        return self.width * point.load >= self._most * (1 - 1e-9) or self._hinge(point) >= 1

    def failure(self, toughness: Toughness, guess: float | None) -> float:
        strength, last = super().failure(toughness, guess), self.path[-1]
        self.substrates_collapse = self._stops(last)
        if len(self.path) < 2 or self._hinge(last) < 1:
            return strength
        around = self.path[-2:]
        return self.width * float(
            np.interp(1, [self._hinge(each) for each in around], [each.load for each in around])
        )
