"""Strength and margins of centre-cracked joints that share their materials and plate."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from failmap import models
from failmap.assessment import inverse
from failmap.assessment.findings import (
    Absent,
    Answer,
    Capacity,
    Findings,
    Governs,
    Inference,
    Margins,
    carries,
    number,
    within_range,
)
from failmap.assessment.k_fields import k_fields
from failmap.assessment.subject import Subject
from failmap.errors import InputError, SolveError
from failmap.joints.real_joint import Demand, RealJoint
from failmap.mechanics import beam, regimes
from failmap.mechanics.loading import Loading
from failmap.mechanics.ranges import Array, Mask
from failmap.models.centre_crack import Strengths

CLOSE_CALL = 3e-3  # of a reserve factor from 1, or from that required

T = TypeVar("T")


class CrackedPlate(Subject):
    """A centre crack in one mode. It answers for many cracks and loads at once."""

    load_step = 0.04

    def __init__(self, model: Strengths, real: RealJoint) -> None:
        assert real.size.thickness and real.yield_stress
        self.model, self.joint, self.loading, self.real = model, model.joint, real.loading, real
        self.h, self.yield_stress, self.ls = real.size.thickness, real.yield_stress, real.ls_over_h
        self.toughness_per_ls = self.h / real.ls_per_toughness
        #: The substrates' yield stress over the layer's.
        self.substrate_strength = real.substrate.yield_stress and real.substrate.yield_stress / self.yield_stress
        self.cracks_a_job, self.caveat = model.cracks_a_job, model.caveat
        model.checked(**({"ls_over_h": self.ls} if self.ls else {}))

    @property
    def plate(self) -> tuple[Any, ...]:
        """All that the elastic problem depends on, but the layer's thickness."""
        joint, size = self.joint, self.real.size
        sizes = (float(f"{each or 0:.10g}") for each in (size.half_width, size.substrate_thickness))
        return self.loading, joint.modulus_ratio, joint.nu_substrate, joint.nu_layer, *sizes

    @property
    def seconds(self) -> float:
        return self.model.seconds / (10 if self.model.settings.one_of_many else 1)

    def crack_range(self) -> tuple[float, float]:
        shortest, longest = self.model.crack_range()
        return shortest * self.h, longest * self.h

    def as_one_of_many(self, shares: bool = True) -> "CrackedPlate":
        """The same, sharing its solves with designs that have other layer thicknesses."""
        return CrackedPlate(type(self.model)(self.joint, replace(self.model.settings, one_of_many=shares)), self.real)

    def like(self, real: RealJoint) -> "CrackedPlate":
        return CrackedPlate(type(self.model)(real.ratios, replace(self.model.settings, one_of_many=False)), real)

    def load_of(self, demand: Demand) -> float | None:
        return demand.load(self.loading)

    def limit(self, demand: Demand) -> float:
        return float(self.yield_stress * self.joint.ligament((demand.crack_half_length or 0.0) / self.h))

    def capacity(self, demand: Demand, near: Capacity | None = None, guess: float | None = None) -> Capacity:
        """In one mode a stronger layer is never weaker, so an unfixed property is weakest at its least."""
        return self._capacity(demand, near, guess)

    def _capacity(self, demand: Demand, near: Capacity | None, guess: float | None) -> Capacity:
        return self._capacities(np.array([(demand.crack_half_length or 0.0) / self.h]), [self.load_of(demand)])[0]

    def path(self, demand: Demand, loads: Array) -> Array:
        a, t = (demand.crack_half_length or 0.0) / self.h, loads / self.yield_stress
        released = np.zeros((t.size, 2, 2))
        if a:
            released[:, 0, int(self.loading is Loading.SHEAR)] = self.model.path(a, t) * self.toughness_per_ls
        return released

    def full_field(self) -> Strengths:
        return models.build(Strengths, models.FULL, self.joint, self.model.settings.for_another_model())

    def paper(self) -> Strengths | Absent:
        """The closed form, to compare with. It knows nothing of the substrates' thickness."""
        if self.loading is Loading.TENSION:
            return Absent.NOT_MODELLED
        thick = replace(self.joint, substrate_thickness_over_h=math.inf)
        try:
            return models.build(Strengths, models.CLOSED, thick, self.model.settings.for_another_model())
        except InputError:
            return Absent.STIFF_LAYER

    def substrate_yield(self, a: float) -> float | None:
        """The stress under which the substrates over a crack yield, if their yield stress is known."""
        if not self.substrate_strength:
            return None
        a_over_H = a / self.joint.substrate_thickness_over_h
        by_bending = beam.load_at_yield(self.loading, a_over_H, self.substrate_strength)
        return self.yield_stress * min(by_bending, float(self.joint.ligament(a)) * self._ligament_strength)

    @property
    def _ligament_strength(self) -> float:
        """The ligament's mean stress, over the layer's yield stress, under which the substrates yield in shear."""
        return (self.substrate_strength or math.inf) / 3**0.5 if self.loading is Loading.SHEAR else math.inf

    def check_crack(self, demand: Demand) -> None:
        crack = demand.crack_half_length or 0.0
        a, (shortest, longest) = crack / self.h, self.model.crack_range()
        if not crack or shortest <= a <= longest:
            return
        if not self.joint.ligament(a):
            half_width = self.joint.half_width * self.h
            raise InputError(f"gives a = {crack:g} mm, which leaves no ligament: the half-width W is {half_width:g} mm")
        try:
            self.model.checked(a_over_h=a)
        except InputError as error:
            raise InputError(f"gives a = {crack:g} mm, so {error}") from None

    def assess(self, demands: Sequence[Demand]) -> list[Findings]:
        """No verdict rests on an interpolation: a joint that is near failure gets solves of its own."""
        if not self.model.settings.one_of_many:
            return self._assess(demands)
        alone = self.as_one_of_many(False)
        try:
            found = self._assess(demands)
        except SolveError:  # the interpolated paths missed their limit load
            return alone.assess(demands)
        return [alone.assess([each.demand])[0] if _is_close(each) else each for each in found]

    def _assess(self, demands: Sequence[Demand]) -> list[Findings]:
        cracks = [each.crack_half_length or 0.0 for each in demands]
        loads = [each.load(self.loading) for each in demands]
        a, t = np.array(cracks) / self.h, np.array(loads, float) / self.yield_stress
        tests = np.array([each.failure_stress for each in demands], float) / self.yield_stress
        loaded, tested = ~np.isnan(t), ~np.isnan(tests)

        capacities: Sequence[Capacity | None] = [None] * a.size
        margins: list[Margins | None] = [None] * a.size
        if self.ls:
            capacities = self._capacities(a, loads)
            credited = np.array([each.credited for each in capacities if each]) / self.yield_stress
            margins = _spread(loaded, self._margins(a[loaded], credited[loaded], t[loaded], self.ls), None)
        required = _spread(loaded, self._required_toughness(a[loaded], t[loaded]), None)
        inferences = _spread(tested, self._inferences(a[tested], tests[tested]), None)
        net_sections = (self.yield_stress * self.joint.ligament(a)).tolist()
        return list(map(Findings, demands, cracks, loads, net_sections, capacities, margins, required, inferences))

    def _capacities(self, a: Array, loads: Sequence[float | None]) -> list[Capacity]:
        assert self.ls
        paper, regime = self.paper(), str(self.model.regimes.classify(np.zeros(()), np.array(self.ls), np.ones(())))
        whole = uncracked(self.yield_stress, regime, paper if isinstance(paper, Absent) else self.yield_stress)
        found = _spread(a > 0, self._of_layer(a[a > 0], self.ls), whole)
        return list(map(with_substrates, found, map(self.substrate_yield, a.tolist()), loads))

    def _of_layer(self, a: Array, ls: float) -> Iterator[Capacity]:
        found, paper = self.model.strength(a, np.array(ls)), self.paper()
        zones: list[Answer] = [Absent.NOT_MODELLED] * a.size
        if found.rp_over_h is not None:
            zones = [rp * self.h if rp < math.inf else Absent.UNBOUNDED for rp in found.rp_over_h.tolist()]
        if isinstance(paper, Absent):
            closed: list[Answer] = [paper] * a.size
        else:
            closed = (self.yield_stress * paper.strength(a, np.array(ls)).tau_f_over_tau_y).tolist()
        strengths, credited = (self.yield_stress * np.array([found.tau_f_over_tau_y, found.credited()])).tolist()
        limits = (self.yield_stress * self.joint.ligament(a)).tolist()
        for i, (regime, status) in enumerate(zip(found.regime.tolist(), found.status.tolist(), strict=True)):
            governs, fields = _governs(regime, status), k_fields(self.joint, self.h, float(a[i]), ls)
            ways = (Governs.TOUGHNESS, credited[i]), (Governs.COLLAPSE, limits[i])
            yield Capacity(strengths[i], credited[i], governs, status, regime, ways, closed[i], zones[i], fields)

    def _margins(self, a: Array, capacity: Array, t: Array, ls: float) -> Iterator[Margins]:
        loads = np.unique(t[(t > 0) & (t < 1)])
        critical = dict(zip(loads.tolist(), self.model.critical_crack(ls, loads), strict=True)) if loads.size else {}
        holding = carries(capacity, t) & (t > 0)
        depths = iter(self._least_thicknesses(a[holding], t[holding], ls))
        for carried, load in zip(capacity.tolist(), t.tolist(), strict=True):
            if load == 0:
                yield Margins(True, Absent.NO_LOAD, Absent.NO_LOAD, Absent.NO_LOAD)
                continue
            holds = carries(carried, load)
            least, is_critical = next(depths) if holds else (Absent.FAILS_REGARDLESS, False)
            size = self._critical_crack(critical[load], load) if load < 1 else Absent.YIELDS_UNCRACKED
            yield Margins(holds, carried / load, size, least if self.joint.is_thick else Absent.GIVEN, is_critical)

    def _least_thicknesses(self, a: Array, t: Array, ls: float) -> list[tuple[Answer, bool]]:
        """The thinnest substrates with which joints hold, each with whether they fail with thinner ones."""
        if not self.joint.is_thick:
            return [(Absent.GIVEN, False)] * a.size
        thin = replace(self.joint, substrate_thickness_over_h=1)
        try:
            model = self.full_field() if self.model.lacks(thin, self.loading) else self.model
            model.checked(a_over_h=a[a > 0], ls_over_h=ls)
            depths = model.critical_depths(a[a > 0], ls, t[a > 0])
        except InputError:  # a model's range is narrower with a thickness
            return [(Absent.NOT_MODELLED, False)] * a.size
        found: list[tuple[Answer, bool]] = []
        for crack, load, depth in zip(a[a > 0].tolist(), t[a > 0].tolist(), depths, strict=True):
            if self.substrate_strength:
                depth = max(depth, crack / beam.span_at_yield(self.loading, load, self.substrate_strength))
            least = model.depth_range(crack)[0]
            found.append((within_range(max(depth, least) * self.h), depth >= least))
        return _spread(a > 0, found, (Absent.NO_CRACK, False))

    def _critical_crack(self, of_layer: float, t: float) -> Answer:
        if self.substrate_strength:
            span = beam.span_at_yield(self.loading, t, self.substrate_strength)
            if not span:
                return Absent.YIELDS_UNCRACKED
            of_layer = min(of_layer, span * self.joint.substrate_thickness_over_h)
            of_layer = min(of_layer, self.joint.half_width * (1 - t / self._ligament_strength))
        return within_range(of_layer * self.h)

    def _required_toughness(self, a: Array, t: Array) -> Iterator[Answer]:
        needed, at_risk = np.zeros(a.size), (a > 0) & (t > 0)
        needed[at_risk] = inverse.least_ls(self.model, a[at_risk], t[at_risk])
        for crack, ls, load in zip(a.tolist(), needed.tolist(), t.tolist(), strict=True):
            if load >= 1:
                yield Absent.YIELDS_UNCRACKED
            elif load * self.yield_stress > (self.substrate_yield(crack) or math.inf) and not math.isnan(ls):
                yield Absent.SUBSTRATES_YIELD
            else:
                yield Absent.COLLAPSES if math.isnan(ls) else ls * self.toughness_per_ls

    def _inferences(self, a: Array, t: Array) -> list[Inference]:
        cracked = a > 0
        a, t = a[cracked], t[cracked]
        measured, bounded = inverse.measured_ls(self.model, a, t)
        sensitivity = 1 - inverse.measured_ls(self.model, a, 0.99 * t)[0] / measured
        roomy = self.joint.ligament(a) > self.model.regimes.strength_threshold
        found = []
        for i, toughness in enumerate((measured * self.toughness_per_ls).tolist()):
            if math.isnan(toughness):
                found.append(Inference(Absent.BETWEEN_EQUATIONS))
            elif bounded[i]:
                found.append(Inference(toughness, Governs.STRENGTH if roomy[i] else Governs.COLLAPSE))
            else:
                found.append(Inference(toughness, sensitivity=float(np.nan_to_num(sensitivity[i]))))
        return _spread(cracked, found, Inference(Absent.NO_CRACK))


def uncracked(strength: float, regime: str, closed_form: Answer) -> Capacity:
    ways = (Governs.TOUGHNESS, strength), (Governs.COLLAPSE, strength)
    return Capacity(strength, strength, Governs.YIELD, regimes.OK, regime, ways, closed_form, Absent.NO_CRACK)


def with_substrates(capacity: Capacity, limit: float | None, load: float | None) -> Capacity:
    """Substrates that yield first, at `limit`, govern. They set the status too, unless the load leaves them elastic."""
    if not limit:
        return capacity
    found = replace(capacity, substrate_yield=limit, ways=(*capacity.ways, (Governs.SUBSTRATES, limit)))
    if limit >= capacity.credited:
        return found
    status = regimes.SUBSTRATE_YIELDS if load is None or not carries(limit, load) else capacity.status
    return replace(found, status=status, governs=Governs.SUBSTRATES, credited=limit)


def _spread(where: Mask, values: Iterable[T], elsewhere: T) -> list[T]:
    """A list with the values, in order, where the mask is set."""
    remaining = iter(values)
    return [next(remaining) if chosen else elsewhere for chosen in where.tolist()]


def _is_close(found: Findings) -> bool:
    reserve = number(found.margins.reserve_factor) if found.margins else None
    if reserve is None:
        return False
    return any(abs(reserve / limit - 1) < CLOSE_CALL for limit in (1.0, found.demand.reserve))


def _governs(regime: str, status: str) -> Governs:
    if status in (regimes.NET_SECTION, regimes.ABOVE_NET_SECTION):
        return Governs.COLLAPSE
    return Governs.STRENGTH if regime in "AD" else Governs.TOUGHNESS
