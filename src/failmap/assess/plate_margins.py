"""The margins of a centre-cracked plate in one mode, for many cracks and loads at once.

The work is done in the paper's ratios. Here `a` is the crack's half-length, `ls` the fracture
length and `H` the substrates' thickness, each over the layer's thickness h; and `t` is the remote
stress over the layer's yield stress. An array has one entry for each joint.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from failmap.assess.findings import Findings, Margins
from failmap.errors import InputError, SolveError
from failmap.joint.capacity import (
    Absent,
    Answer,
    Capacity,
    FailureMode,
    ToughnessEstimate,
    carries,
    value_or_none,
    within_range,
)
from failmap.joint.load_case import LoadCase
from failmap.joint.models.plate import PlateModel, fill_masked
from failmap.numerics.ranges import Array, Mask
from failmap.sandwich import beam
from failmap.sandwich.models.centre_crack import ContourModel
from failmap.sandwich.regimes import BETWEEN_EQUATIONS

#: A test within this fraction of the ligament's collapse load is taken to have reached it.
COLLAPSE_TOLERANCE = 1e-4
#: A reserve factor within this fraction of 1, or of the required one, is too close to interpolate.
CLOSE_CALL = 3e-3


def assess(plate: PlateModel, load_cases: Sequence[LoadCase]) -> list[Findings]:
    """Find the capacity and the margins of each load case of one design.

    A design that is one of many layer thicknesses interpolates between solves that they share. No
    verdict rests on that: a joint whose verdict is close is solved again on its own.
    """
    if not plate.sandwich_model.settings.one_of_many:
        return _assess_together(plate, load_cases)
    direct = plate.as_one_of_many(False)
    try:
        all_findings = _assess_together(plate, load_cases)
    except SolveError:  # the interpolated paths missed their limit load
        return _assess_together(direct, load_cases)
    for i, findings in enumerate(all_findings):
        if _is_close_call(findings):
            (all_findings[i],) = _assess_together(direct, [findings.load_case])
    return all_findings


def _is_close_call(findings: Findings) -> bool:
    if findings.margins is None:
        return False
    reserve = value_or_none(findings.margins.reserve_factor)
    limits = (1.0, findings.load_case.reserve_needed)
    return reserve is not None and any(abs(reserve / limit - 1) < CLOSE_CALL for limit in limits)


def _assess_together(plate: PlateModel, load_cases: Sequence[LoadCase]) -> list[Findings]:
    cracks = [load_case.crack_size or 0.0 for load_case in load_cases]
    loads = [load_case.stress(plate.loading) for load_case in load_cases]
    tested_loads = [load_case.failure_stress for load_case in load_cases]
    a = np.array(cracks) / plate.h
    # A stress that is not given becomes NaN.
    t = np.array(loads, float) / plate.yield_stress
    t_test = np.array(tested_loads, float) / plate.yield_stress
    loaded = ~np.isnan(t)
    tested = ~np.isnan(t_test)

    capacities: Sequence[Capacity | None] = [None] * a.size
    margins: list[Margins | None] = [None] * a.size
    if plate.ls_over_h:
        capacities = plate.capacities(a, loads)
        failure_loads = [capacity.failure_load for capacity in capacities if capacity]
        t_failure = np.array(failure_loads) / plate.yield_stress
        loaded_margins = _margins(plate, a[loaded], t[loaded], t_failure[loaded], plate.ls_over_h)
        margins = fill_masked(loaded, loaded_margins, None)
    required = fill_masked(loaded, _required_toughnesses(plate, a[loaded], t[loaded]), None)
    inferred = fill_masked(tested, _inferred_toughnesses(plate, a[tested], t_test[tested]), None)
    collapse_loads = (plate.yield_stress * plate.ratios.ligament(a)).tolist()
    columns = (load_cases, cracks, loads, collapse_loads, capacities, margins, required, inferred)
    return list(map(Findings, *columns))


def _margins(
    plate: PlateModel, a: Array, t: Array, t_failure: Array, ls: float
) -> Iterator[Margins]:
    """Yield the margins of joints that are loaded by `t`, and that fail at `t_failure`."""
    # The layer's critical crack depends only on the load, so joints with one load share it.
    loads = np.unique(t[(t > 0) & (t < 1)])
    layer_critical_a = {}
    if loads.size:
        critical_a = plate.sandwich_model.critical_crack(ls, loads)
        layer_critical_a = dict(zip(loads.tolist(), critical_a, strict=True))

    thicknesses: list[tuple[Answer, bool]] = [(Absent.GIVEN, False)] * a.size
    if plate.ratios.is_thick:
        carried = carries(t_failure, t) & (t > 0)
        of_carried = _least_thicknesses(plate, a[carried], t[carried], ls)
        thicknesses = fill_masked(carried, of_carried, (Absent.FAILS_REGARDLESS, False))

    for load, capacity, thickness in zip(t.tolist(), t_failure.tolist(), thicknesses, strict=True):
        if load == 0:
            yield Margins(True, Absent.NO_LOAD, Absent.NO_LOAD, Absent.NO_LOAD)
            continue
        critical_crack: Answer = Absent.YIELDS_UNCRACKED
        if load < 1:
            critical_crack = _critical_crack(plate, layer_critical_a[load], load)
        yield Margins(carries(capacity, load), capacity / load, critical_crack, *thickness)


def _critical_crack(plate: PlateModel, a: float, t: float) -> Answer:
    """Return the critical half-length in mm: the layer's `a`, or less if the substrates yield."""
    if plate.substrate_yield_ratio:
        a_over_H = beam.span_at_yield(plate.loading, t, plate.substrate_yield_ratio)
        if not a_over_H:
            return Absent.YIELDS_UNCRACKED
        yield_over_crack = a_over_H * plate.ratios.substrate_thickness_over_h
        yield_over_ligament = plate.ratios.half_width * (1 - t / plate.ligament_yield_ratio)
        a = min(a, yield_over_crack, yield_over_ligament)
    return within_range(a * plate.h)


def _least_thicknesses(
    plate: PlateModel, a: Array, t: Array, ls: float
) -> list[tuple[Answer, bool]]:
    """Return the thinnest substrates that carry each load, in mm, and whether thinner ones fail.

    Each joint must carry its load between infinitely thick substrates.
    """
    cracked = a > 0
    a = a[cracked]
    t = t[cracked]
    thin_joint = replace(plate.ratios, substrate_thickness_over_h=1)
    model = plate.sandwich_model
    try:
        if model.unsupported_input(thin_joint, plate.loading):
            model = plate.full_field()
        model.checked(a_over_h=a, ls_over_h=ls)
        critical_H = model.critical_thicknesses(a, ls, t)
    except InputError:  # a model's range is narrower with a finite thickness
        return [(Absent.NOT_MODELLED, False)] * cracked.size

    thicknesses = []
    for crack, load, H in zip(a.tolist(), t.tolist(), critical_H, strict=True):
        if plate.substrate_yield_ratio:  # the substrates must not yield either
            H = max(H, crack / beam.span_at_yield(plate.loading, load, plate.substrate_yield_ratio))
        thinnest, _ = model.thickness_range(crack)
        thicknesses.append((within_range(max(H, thinnest) * plate.h), thinnest <= H))
    return fill_masked(cracked, thicknesses, (Absent.NO_CRACK, False))


def _required_toughnesses(plate: PlateModel, a: Array, t: Array) -> Iterator[Answer]:
    """Yield the toughness with which each joint just carries its load, in N/mm."""
    required_ls = np.zeros(a.size)
    can_grow = (a > 0) & (t > 0)
    required_ls[can_grow] = least_ls(plate.sandwich_model, a[can_grow], t[can_grow])
    for crack, ls, load in zip(a.tolist(), required_ls.tolist(), t.tolist(), strict=True):
        if load >= 1:
            yield Absent.YIELDS_UNCRACKED
        elif math.isnan(ls):
            yield Absent.COLLAPSES
        elif load * plate.yield_stress > (plate.substrate_yield_load(crack) or math.inf):
            yield Absent.SUBSTRATES_YIELD
        else:
            yield ls * plate.toughness_per_ls


def _inferred_toughnesses(plate: PlateModel, a: Array, t: Array) -> list[ToughnessEstimate]:
    """Return the toughness that follows from each test that failed at `t`, in N/mm."""
    cracked = a > 0
    a = a[cracked]
    t = t[cracked]
    ls, is_bound = measured_ls(plate.sandwich_model, a, t)
    ls_at_lower_load, _ = measured_ls(plate.sandwich_model, a, 0.99 * t)
    sensitivities = np.nan_to_num(1 - ls_at_lower_load / ls)
    strength_comes_first = (
        plate.ratios.ligament(a) > plate.sandwich_model.regimes.strength_threshold
    )

    estimates = []
    for i, toughness in enumerate((ls * plate.toughness_per_ls).tolist()):
        if math.isnan(toughness):
            estimate = ToughnessEstimate(Absent.BETWEEN_EQUATIONS)
        elif not is_bound[i]:
            estimate = ToughnessEstimate(toughness, sensitivity=float(sensitivities[i]))
        elif strength_comes_first[i]:
            estimate = ToughnessEstimate(toughness, FailureMode.STRENGTH)
        else:
            estimate = ToughnessEstimate(toughness, FailureMode.COLLAPSE)
        estimates.append(estimate)
    return fill_masked(cracked, estimates, ToughnessEstimate(Absent.NO_CRACK))


def least_ls(model: ContourModel, a: Array, t: Array, exactly: bool = False) -> Array:
    """Return the least `ls` with which each crack carries t > 0, or NaN if its ligament collapses.

    The closed form jumps at the border between short and long cracks. If it jumps over `t`, the
    result is the `ls` of that border; or NaN, if the joint must fail at `exactly` t.
    """
    carried = ~model.joint.collapses(a, t)
    required, status = model.required_ls(a[carried], t[carried])
    if not exactly:
        required = np.where(status == BETWEEN_EQUATIONS, model.regimes.border(a[carried]), required)
    ls = np.full(a.size, np.nan)
    ls[carried] = required
    return ls


def measured_ls(model: ContourModel, a: Array, t: Array) -> tuple[Array, Mask]:
    """Return the `ls` of tests that failed at `t`, and a mask of those that are only lower bounds.

    Past the strength threshold, or at collapse, the load hardly depends on the toughness. Such a
    test shows only that the crack did not grow sooner.
    """
    t_collapse = model.joint.ligament(a) * (1 - COLLAPSE_TOLERANCE)
    t_limit = np.minimum(model.regimes.strength_threshold, t_collapse)
    is_bound = t > t_limit
    ls = least_ls(model, a, np.minimum(t, t_limit), exactly=True)
    in_jump = is_bound & np.isnan(ls)
    ls[in_jump] = least_ls(model, a[in_jump], t_limit[in_jump])
    return ls, is_bound
