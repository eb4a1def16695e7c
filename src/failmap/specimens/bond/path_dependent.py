"""A specimen's bond whose load path must be followed, as its layer softens or its substrates yield.

The temperature change is applied first. The load then rises in steps of `continuation`, until a
crack tip separates or the load has passed its peak. The failure load is the greatest on the path.
The path's loads are per mm of width, and the bond's own are forces in N.
"""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from failmap import progress
from failmap.errors import RotationLimitExceeded, SolveError
from failmap.numerics import blas
from failmap.specimens.body import SpecimenBody
from failmap.specimens.bond.base import Bond, tip_element_size
from failmap.specimens.bond.continuation import Continuation
from failmap.specimens.bond.elastic import ElasticBond, specimen_mesh
from failmap.specimens.bond.softening import CohesiveLaw
from failmap.specimens.bond.state import BondState, InitialGuess
from failmap.specimens.bond.steps import PathPoint, StepLimits
from failmap.specimens.bond.structure import Structure
from failmap.specimens.description import Part
from failmap.specimens.elements.beam_sections import BeamResponse
from failmap.specimens.elements.condensation import ElasticBody
from failmap.specimens.elements.plastic_body import PlasticBody
from failmap.specimens.laws.criteria import Toughness
from failmap.specimens.laws.plasticity import Metal

#: Scales every step along a path.
STEP_SCALE = 1.0
#: The least and the most slip that a step allows a tip, over the slip at which it separates.
MIN_SLIP_STEP = 0.04
MAX_SLIP_STEP = 0.25
#: The fraction that a step may add to the displacement, once the substrates yield.
PLASTIC_STEP = 0.15
#: The most halvings of a step that fails; steps of a path; and further steps to find its peak.
MAX_HALVINGS = 8
MAX_STEPS = 200
MAX_PEAK_STEPS = 12
#: The peak has been passed once the load falls below this fraction of it.
PAST_PEAK = 0.9
#: The fraction by which the true peak may lie above the greatest load that was solved.
PEAK_TOLERANCE = 5e-4
#: A tip separates when its failure index is this close to 1.
SEPARATION_TOLERANCE = 2e-3
#: The greatest rotation of a yielding substrate that is followed, in radians.
MAX_ROTATION = 0.4
#: The factor on the size of the tips' elements, in a mesh that is solved whole.
PLASTIC_COARSENING = 8

AnyPoint = PathPoint[Any]


class PathDependentBond(Bond):
    """A bond with any cohesive law, between elastic substrates unless another `body` is given.

    `rectangular` is the same bond with the rectangular law and elastic substrates.
    """

    #: No force above this is followed.
    _max_load = math.inf

    def __init__(
        self, rectangular: ElasticBond, law: CohesiveLaw, body: Structure[Any] | None = None
    ) -> None:
        super().__init__()
        self.collapse_load = rectangular.collapse_load
        self.reference_load = rectangular.reference_load
        self.delta_T = rectangular.delta_T
        self.width = rectangular.width
        self.body = body or ElasticBody(rectangular.condensed)
        self.law = law
        self._continuation = Continuation(self.body, law)

    @cached_property
    def _unloaded(self) -> AnyPoint:
        """The state under the temperature change alone, which is applied in three steps."""
        point = self._continuation.at_rest
        if not self.delta_T:
            return point
        no_load = StepLimits(0.0, np.full(2, np.inf))
        for fraction in (0.5, 0.75, 1):
            point = self._continuation.advance(point, fraction * self.delta_T, no_load)
            if point.zones.failure_index.max() >= 1:
                break
        return point

    @cached_property
    @blas.one_thread()
    def path(self) -> list[AnyPoint]:
        """The points from no load to the greatest. A path that stops short is a SolveError."""
        points = [self._unloaded]
        scale = STEP_SCALE
        for _ in range(MAX_STEPS):
            last = points[-1]
            separates = last.zones.failure_index.max() > 1 - SEPARATION_TOLERANCE
            is_past_peak = last.load < PAST_PEAK * max(point.load for point in points)
            if separates or is_past_peak or self._substrates_give_way(last):
                return self._up_to_peak(points)

            point = self._try_step(points, scale)
            if point:
                points.append(point)
                progress.partway_through_solve(0.9 * min(point.zones.failure_index.max(), 1))
                scale = min(2 * scale, STEP_SCALE)
            elif scale > STEP_SCALE / 2**MAX_HALVINGS:
                scale /= 2
            else:
                break
        force = self.width * points[-1].load
        raise SolveError(f"the load path could not be followed past {force:.4g} N")

    def _try_step(self, points: list[AnyPoint], scale: float) -> AnyPoint | None:
        """Return the next point, unless the step fails, or passes separation as the load rises."""
        last = points[-1]
        before = points[-2] if len(points) > 1 else None
        limits = self._limits(points, scale)
        try:
            point = self._continuation.advance(last, self.delta_T, limits, before)
        except SolveError:
            return None
        if point.zones.failure_index.max() < 1 + SEPARATION_TOLERANCE or point.load < last.load:
            return point
        return None

    def _limits(self, points: list[AnyPoint], scale: float) -> StepLimits:
        """Return the limits of the next step, which has `scale` times the usual size."""
        last = points[-1]
        usual_load = min(self.reference_load, self.collapse_load) / self.width
        load_step = scale * max(last.load, 0.3 * usual_load)
        load = min(last.load + load_step, self._max_load / self.width)

        zones = last.zones
        final = zones.final_work
        slip_step = scale * np.clip(zones.tip_work, MIN_SLIP_STEP * final, MAX_SLIP_STEP * final)
        # The toughness moves with the mix of modes, so a secant gives the slip to separation.
        before = points[max(len(points) - 2, 0)].zones
        index_gain = zones.failure_index - before.failure_index
        secant = (zones.tip_work - before.tip_work) / np.maximum(index_gain, 1e-3)
        slip_per_index = np.clip(np.where(index_gain > 1e-3, secant, final), 0.3 * final, 5 * final)
        slip_left = (1 - zones.failure_index) * slip_per_index
        return StepLimits(load, zones.tip_work + np.minimum(slip_step, slip_left))

    def _substrates_give_way(self, point: AnyPoint) -> bool:
        """Say whether the substrates end the path at a point. Elastic ones never do."""
        return False

    def _up_to_peak(self, points: list[AnyPoint]) -> list[AnyPoint]:
        """Halve the steps beside the greatest load until it is the peak, and drop what follows."""
        for _ in range(MAX_PEAK_STEPS):
            step = _step_that_may_hide_peak(points)
            if step is None:
                break
            points.insert(step + 1, self._between(points[step], points[step + 1], np.inf))
        peak = int(np.argmax([point.load for point in points]))
        return points[: peak + 1]

    def _between(self, before: AnyPoint, after: AnyPoint, load: float) -> AnyPoint:
        """Return the point at a load between two others. For infinity, it is half way in slip."""
        first = before.zones.tip_work
        last = after.zones.tip_work
        tip_work = np.maximum(first, last) + 1e-2 * after.zones.final_work
        if math.isinf(load):
            leading_end = after.zones.failure_index.argmax()
            tip_work[leading_end] = (first + last)[leading_end] / 2
        limits = StepLimits(min(load, 2 * max(before.load, after.load)), tip_work)
        return self._continuation.advance(before, self.delta_T, limits, after)

    def failure_load(self, toughness: Toughness, guess: float | None) -> float:
        """Return the greatest load on the path. The toughness is that of the bond's own law."""
        return min(self.width * self.path[-1].load, self.collapse_load)

    def curve_loads(self, greatest: float) -> list[float]:
        """Return the path's own loads, and a few within its longer steps."""
        loads = []
        for low, high in pairwise(self.width * point.load for point in self.path):
            count = 2 + int(12 * (high - low) / greatest)
            loads += np.linspace(low, high, count)[:-1].tolist()
        return [load for load in loads if load < 0.998 * greatest] + [greatest]

    def _point_at(self, load: float) -> AnyPoint:
        """Return the point at a load per mm of width. Above the peak, it is the peak."""
        if not load:
            return self._unloaded
        for index, point in enumerate(self.path):
            if point.load > load * (1 + 1e-3):
                return self._between(self.path[index - 1], point, load)
            if point.load >= load * (1 - 1e-9):
                break
        return point

    def _response(self, point: AnyPoint) -> BeamResponse:
        return self.body.beam_response(point.displacement, point.delta_T, point.history)

    def _solve(self, load: float, guess: InitialGuess | None) -> BondState:
        point = self._point_at(load / self.width)
        response = self._response(point)
        plastic = None
        if isinstance(self.body, PlasticBody):
            plastic = self.body.plastic_strain_field(point.history)
        return BondState(
            load,
            point.plane.profile(self.body.x, self.body.bond_lengths, self.law.strength),
            point.zones.energy_release_rate,
            response.substrate_stresses,
            InitialGuess(load, point.plane, np.zeros(0), self.body.x, self.body.bond_lengths),
            response.rotation,
            response.displacement(point.load),
            plastic,
        )


def _step_that_may_hide_peak(points: list[AnyPoint]) -> int | None:
    """Return a step beside the greatest load within which the load could be much greater.

    The curve of load against the leading tip's slip is taken to be concave. Within a step it then
    lies below the lines of the steps on either side.
    """
    loads = np.array([point.load for point in points])
    last_zones = points[-1].zones
    end = last_zones.failure_index.argmax()
    slips = np.array([point.zones.tip_work[end] for point in points]) / last_zones.final_work[end]
    widths = np.diff(slips)
    slopes = np.diff(loads) / np.where(widths > 0, widths, np.inf)
    top = int(loads.argmax())

    worst_step = None
    greatest_gain = PEAK_TOLERANCE * loads[top]
    for step in (top - 1, top):
        if not (0 <= step < widths.size and widths[step] > 1e-3):
            continue
        is_last = step + 1 == widths.size
        if is_last and step and slopes[step] > 0.6 * (slopes[step - 1] - slopes[step]):
            continue  # the load is still rising as the tip separates
        inside = np.linspace(0, widths[step], 9)
        bound = np.full(inside.size, np.inf)
        if step:
            bound = loads[step] + inside * slopes[step - 1]
        if not is_last and widths[step + 1] > 0:  # a step in which the tip goes back bounds nothing
            bound = np.minimum(bound, loads[step + 1] - inside[::-1] * slopes[step + 1])
        gain = bound.max() - loads[top]
        if gain > greatest_gain:
            worst_step = step
            greatest_gain = gain
    return worst_step


class PlasticBond(PathDependentBond):
    """A bond between substrates that begin to yield at about `yield_displacement`, in mm."""

    def __init__(
        self,
        rectangular: ElasticBond,
        law: CohesiveLaw,
        body: SpecimenBody,
        crack: float,
        metals: Mapping[Part, Metal],
        yield_displacement: float,
    ) -> None:
        thickness = body.size["thickness"]
        modulus = body.laws[Part.LAYER].plane_strain_modulus
        tip_size = tip_element_size(
            thickness, crack, modulus, law.strength, law.toughness, PLASTIC_COARSENING
        )
        mesh = specimen_mesh(body, crack, tip_size)
        self._is_pulled = body.specimen.action.geometric_nonlinearity
        super().__init__(rectangular, law, PlasticBody(mesh, metals, self._is_pulled))
        self._metals = metals
        self._yield_displacement = yield_displacement / mesh.layout.copies
        self._max_load = body.section_yield_load(metals)

    def _limits(self, points: list[AnyPoint], scale: float) -> StepLimits:
        """Limit the displacement too, since the load and the slip may hardly change."""
        origin = float(self.body.force @ self._unloaded.displacement)
        so_far = float(self.body.force @ points[-1].displacement) - origin
        at_yield = self._yield_displacement
        step = max(PLASTIC_STEP * so_far, 0.8 * at_yield - so_far, 0.1 * at_yield)
        return replace(super()._limits(points, scale), displacement=origin + so_far + scale * step)

    def _hinge_utilisation(self, point: AnyPoint) -> float:
        """A plastic hinge fails a beam. In a lap it only lets the joint rotate into line."""
        if self._is_pulled:
            return 0.0
        sections = self._response(point).sections
        return max(
            sections[part].hinge_utilisation(metal.yield_stress)
            for part, metal in self._metals.items()
        )

    def _substrates_give_way(self, point: AnyPoint) -> bool:
        force = self.width * point.load
        rotation = self._response(point).rotation
        if rotation > MAX_ROTATION:
            raise RotationLimitExceeded(
                f"the adherends rotate by {rotation:.2f} radians under {force:.4g} N, before the "
                f"joint fails; the model allows rotations up to {MAX_ROTATION:g}"
            )
        return force >= self._max_load * (1 - 1e-9) or self._hinge_utilisation(point) >= 1

    def failure_load(self, toughness: Toughness, guess: float | None) -> float:
        """Return the greatest load on the path, or that at which a hinge forms in its last step."""
        last = self.path[-1]
        self.substrates_collapse = self._substrates_give_way(last)
        if len(self.path) < 2 or self._hinge_utilisation(last) < 1:
            return super().failure_load(toughness, guess)
        last_two = self.path[-2:]
        utilisations = [self._hinge_utilisation(point) for point in last_two]
        return self.width * float(np.interp(1, utilisations, [point.load for point in last_two]))
