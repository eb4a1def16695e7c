"""Strength and margins of centre-cracked joints that share their materials and plate."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

import numpy as np

from failmap import models
from failmap.assessment import inverse
from failmap.assessment.findings import Absent, Answer, Capacity, Findings, Governs, Inference, Margins
from failmap.assessment.k_fields import k_fields
from failmap.config.real_joint import Demand, RealJoint
from failmap.errors import InputError
from failmap.mechanics import regimes
from failmap.mechanics.ranges import Array, Mask
from failmap.models.base import Settings
from failmap.models.centre_crack import Strengths

T = TypeVar("T")


class CrackedPlate:
    """A design, which answers for many cracks and loads at once."""

    def __init__(self, model: Strengths, real: RealJoint) -> None:
        assert real.size.thickness and real.layer.shear_yield
        self.model, self.joint = model, model.joint
        self.h, self.yield_stress, self.ls = real.size.thickness, real.layer.shear_yield, real.ls_over_h
        self.toughness_per_ls = self.h / real.ls_per_toughness
        model.checked(**({"ls_over_h": self.ls} if self.ls else {}))

    def other_model(self, name: str) -> Strengths | None:
        """Another model of the joint, if that covers it."""
        try:
            return models.build(Strengths, name, self.joint, Settings(self.model.regimes))
        except InputError:
            return None

    def check_crack(self, crack: float) -> None:
        """Refuse a crack that the plate cannot hold or the model does not cover."""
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
        cracks = np.array([each.crack_half_length for each in demands], float)
        loads = np.array([each.shear_stress for each in demands], float) / self.yield_stress
        tests = np.array([each.failure_stress for each in demands], float) / self.yield_stress
        a, loaded, tested = cracks / self.h, ~np.isnan(loads), ~np.isnan(tests)

        capacities: list[Capacity | None] = [None] * a.size
        margins: list[Margins | None] = [None] * a.size
        if self.ls:
            capacities = _spread(a > 0, self._capacities(a[a > 0], self.ls), self._uncracked(self.ls))
            strengths = np.array([each.strength for each in capacities if each]) / self.yield_stress
            credited = np.minimum(strengths, self.joint.ligament(a))
            margins = _spread(loaded, self._margins(credited[loaded], loads[loaded], self.ls), None)
        required = _spread(loaded, self._required_toughness(a[loaded], loads[loaded]), None)
        inferences = _spread(tested, self._inferences(a[tested], tests[tested]), None)
        net_sections = (self.yield_stress * self.joint.ligament(a)).tolist()
        return list(map(Findings, demands, cracks.tolist(), net_sections, capacities, margins, required, inferences))

    def _uncracked(self, ls: float) -> Capacity:
        closed = self.yield_stress if self.other_model(models.CLOSED) else Absent.STIFF_LAYER
        regime = str(self.model.regimes.classify(np.zeros(()), np.array(ls), np.ones(())))
        return Capacity(self.yield_stress, closed, Absent.NO_CRACK, regime, regimes.OK, Governs.YIELD, None)

    def _capacities(self, a: Array, ls: float) -> Iterator[Capacity]:
        found = self.model.strength(a, np.array(ls))
        zones: list[Answer] = [Absent.NOT_MODELLED] * a.size
        if found.rp_over_h is not None:
            zones = [rp * self.h if rp < math.inf else Absent.UNBOUNDED for rp in found.rp_over_h.tolist()]
        closed: list[Answer] = [Absent.STIFF_LAYER] * a.size
        if paper := self.other_model(models.CLOSED):
            closed = (self.yield_stress * paper.strength(a, np.array(ls)).tau_f_over_tau_y).tolist()
        strengths = (self.yield_stress * found.tau_f_over_tau_y).tolist()
        for i, (regime, status) in enumerate(zip(found.regime.tolist(), found.status.tolist(), strict=True)):
            fields = k_fields(self.joint, self.h, float(a[i]), ls)
            yield Capacity(strengths[i], closed[i], zones[i], regime, status, _governs(regime, status), fields)

    def _margins(self, capacity: Array, t: Array, ls: float) -> Iterator[Margins]:
        loads = np.unique(t[(t > 0) & (t < 1)])
        critical = dict(zip(loads.tolist(), self.model.critical_crack(ls, loads), strict=True)) if loads.size else {}
        for carried, load in zip(capacity.tolist(), t.tolist(), strict=True):
            if load == 0:
                yield Margins(True, Absent.NO_LOAD, Absent.NO_LOAD)
                continue
            crack = _within_range(critical[load] * self.h) if load < 1 else Absent.YIELDS_UNCRACKED
            yield Margins(load < carried * (1 - 1e-14), carried / load, crack)

    def _required_toughness(self, a: Array, t: Array) -> Iterator[Answer]:
        needed, at_risk = np.zeros(a.size), (a > 0) & (t > 0)
        needed[at_risk] = inverse.least_ls(self.model, a[at_risk], t[at_risk])
        for ls, load in zip(needed.tolist(), t.tolist(), strict=True):
            if load >= 1:
                yield Absent.YIELDS_UNCRACKED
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


def _spread(where: Mask, values: Iterable[T], elsewhere: T) -> list[T]:
    """A list with the values, in order, where the mask is set."""
    remaining = iter(values)
    return [next(remaining) if chosen else elsewhere for chosen in where.tolist()]


def _governs(regime: str, status: str) -> Governs:
    if status in (regimes.NET_SECTION, regimes.ABOVE_NET_SECTION):
        return Governs.COLLAPSE
    return Governs.STRENGTH if regime in "AD" else Governs.TOUGHNESS


def _within_range(size: float) -> Answer:
    """The result of a search, which is 0 or infinite if it left its range."""
    if size == 0:
        return Absent.BELOW_RANGE
    return Absent.ABOVE_RANGE if size == math.inf else float(size)
