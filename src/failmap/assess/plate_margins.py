"""The margins of centre-cracked plates in one mode, for many cracks and loads at once."""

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
from failmap.sandwich.models.centre_crack import Contours
from failmap.sandwich.regimes import BETWEEN_EQUATIONS

AT_COLLAPSE = 1e-4  # a load this close to the net-section limit is taken to have reached it


def least_ls(model: Contours, a: Array, t: Array, exactly: bool = False) -> Array:
    """The least ls/h with which each crack carries t > 0; NaN if the ligament cannot.

    Where the closed form jumps over t, that is its border, unless the crack must fail at `exactly` t.
    """
    found = np.full(a.size, np.nan)
    carried = ~model.joint.collapses(a, t)
    ls, status = model.required_ls(a[carried], t[carried])
    found[carried] = (
        ls
        if exactly
        else np.where(status == BETWEEN_EQUATIONS, model.regimes.border(a[carried]), ls)
    )
    return found


def measured_ls(model: Contours, a: Array, t: Array) -> tuple[Array, Mask]:
    """The ls/h of tests that failed at t, and where it is only a lower bound.

    Past the strength threshold or at collapse, the load hardly depends on toughness. All that such a test shows
    is that the crack did not grow sooner.
    """
    telling = np.minimum(
        model.regimes.strength_threshold, model.joint.ligament(a) * (1 - AT_COLLAPSE)
    )
    bound = t > telling
    found = least_ls(model, a, np.minimum(t, telling), exactly=True)
    jumped = bound & np.isnan(found)
    found[jumped] = least_ls(model, a[jumped], telling[jumped])
    return found, bound


CLOSE_CALL = 3e-3  # of a reserve factor from 1, or from that required


def assess(plate: PlateModel, load_cases: Sequence[LoadCase]) -> list[Findings]:
    """No verdict rests on an interpolation: a joint that is near failure gets solves of its own."""
    if not plate.sandwich_model.settings.one_of_many:
        return _assess(plate, load_cases)
    alone = plate.as_one_of_many(False)
    try:
        found = _assess(plate, load_cases)
    except SolveError:  # the interpolated paths missed their limit load
        return assess(alone, load_cases)
    return [assess(alone, [each.load_case])[0] if _is_close(each) else each for each in found]


def _assess(plate: PlateModel, load_cases: Sequence[LoadCase]) -> list[Findings]:
    cracks = [each.crack_size or 0.0 for each in load_cases]
    loads = [each.stress(plate.loading) for each in load_cases]
    a, t = np.array(cracks) / plate.h, np.array(loads, float) / plate.yield_stress
    tests = np.array([each.failure_stress for each in load_cases], float) / plate.yield_stress
    loaded, tested = ~np.isnan(t), ~np.isnan(tests)

    capacities: Sequence[Capacity | None] = [None] * a.size
    margins: list[Margins | None] = [None] * a.size
    if plate.ls_over_h:
        capacities = plate.capacities(a, loads)
        credited = np.array([each.failure_load for each in capacities if each]) / plate.yield_stress
        margins = fill_masked(
            loaded, _margins(plate, a[loaded], credited[loaded], t[loaded], plate.ls_over_h), None
        )
    required = fill_masked(loaded, _required_toughness(plate, a[loaded], t[loaded]), None)
    inferences = fill_masked(tested, _inferences(plate, a[tested], tests[tested]), None)
    net_sections = (plate.yield_stress * plate.ratios.ligament(a)).tolist()
    return list(
        map(
            Findings,
            load_cases,
            cracks,
            loads,
            net_sections,
            capacities,
            margins,
            required,
            inferences,
        )
    )


def _margins(
    plate: PlateModel, a: Array, capacity: Array, t: Array, ls: float
) -> Iterator[Margins]:
    loads = np.unique(t[(t > 0) & (t < 1)])
    critical = (
        dict(zip(loads.tolist(), plate.sandwich_model.critical_crack(ls, loads), strict=True))
        if loads.size
        else {}
    )
    holding = carries(capacity, t) & (t > 0)
    depths = iter(_least_thicknesses(plate, a[holding], t[holding], ls))
    for carried, load in zip(capacity.tolist(), t.tolist(), strict=True):
        if load == 0:
            yield Margins(True, Absent.NO_LOAD, Absent.NO_LOAD, Absent.NO_LOAD)
            continue
        holds = carries(carried, load)
        least, is_critical = next(depths) if holds else (Absent.FAILS_REGARDLESS, False)
        size = _critical_crack(plate, critical[load], load) if load < 1 else Absent.YIELDS_UNCRACKED
        yield Margins(
            holds,
            carried / load,
            size,
            least if plate.ratios.is_thick else Absent.GIVEN,
            is_critical,
        )


def _least_thicknesses(
    plate: PlateModel, a: Array, t: Array, ls: float
) -> list[tuple[Answer, bool]]:
    """The thinnest substrates with which joints hold, each with whether they fail with thinner ones."""
    if not plate.ratios.is_thick:
        return [(Absent.GIVEN, False)] * a.size
    thin = replace(plate.ratios, substrate_thickness_over_h=1)
    try:
        model = (
            plate.full_field()
            if plate.sandwich_model.lacks(thin, plate.loading)
            else plate.sandwich_model
        )
        model.checked(a_over_h=a[a > 0], ls_over_h=ls)
        depths = model.critical_depths(a[a > 0], ls, t[a > 0])
    except InputError:  # a model's range is narrower with a thickness
        return [(Absent.NOT_MODELLED, False)] * a.size
    found: list[tuple[Answer, bool]] = []
    for crack, load, depth in zip(a[a > 0].tolist(), t[a > 0].tolist(), depths, strict=True):
        if plate.substrate_yield_ratio:
            depth = max(
                depth, crack / beam.span_at_yield(plate.loading, load, plate.substrate_yield_ratio)
            )
        least = model.depth_range(crack)[0]
        found.append((within_range(max(depth, least) * plate.h), depth >= least))
    return fill_masked(a > 0, found, (Absent.NO_CRACK, False))


def _critical_crack(plate: PlateModel, of_layer: float, t: float) -> Answer:
    if plate.substrate_yield_ratio:
        span = beam.span_at_yield(plate.loading, t, plate.substrate_yield_ratio)
        if not span:
            return Absent.YIELDS_UNCRACKED
        of_layer = min(of_layer, span * plate.ratios.substrate_thickness_over_h)
        of_layer = min(of_layer, plate.ratios.half_width * (1 - t / plate.ligament_yield_ratio))
    return within_range(of_layer * plate.h)


def _required_toughness(plate: PlateModel, a: Array, t: Array) -> Iterator[Answer]:
    needed, at_risk = np.zeros(a.size), (a > 0) & (t > 0)
    needed[at_risk] = least_ls(plate.sandwich_model, a[at_risk], t[at_risk])
    for crack, ls, load in zip(a.tolist(), needed.tolist(), t.tolist(), strict=True):
        if load >= 1:
            yield Absent.YIELDS_UNCRACKED
        elif load * plate.yield_stress > (
            plate.substrate_yield_load(crack) or math.inf
        ) and not math.isnan(ls):
            yield Absent.SUBSTRATES_YIELD
        else:
            yield Absent.COLLAPSES if math.isnan(ls) else ls * plate.toughness_per_ls


def _inferences(plate: PlateModel, a: Array, t: Array) -> list[ToughnessEstimate]:
    cracked = a > 0
    a, t = a[cracked], t[cracked]
    measured, bounded = measured_ls(plate.sandwich_model, a, t)
    sensitivity = 1 - measured_ls(plate.sandwich_model, a, 0.99 * t)[0] / measured
    roomy = plate.ratios.ligament(a) > plate.sandwich_model.regimes.strength_threshold
    found = []
    for i, toughness in enumerate((measured * plate.toughness_per_ls).tolist()):
        if math.isnan(toughness):
            found.append(ToughnessEstimate(Absent.BETWEEN_EQUATIONS))
        elif bounded[i]:
            found.append(
                ToughnessEstimate(
                    toughness, FailureMode.STRENGTH if roomy[i] else FailureMode.COLLAPSE
                )
            )
        else:
            found.append(
                ToughnessEstimate(toughness, sensitivity=float(np.nan_to_num(sensitivity[i])))
            )
    return fill_masked(cracked, found, ToughnessEstimate(Absent.NO_CRACK))


def _is_close(found: Findings) -> bool:
    reserve = value_or_none(found.margins.reserve_factor) if found.margins else None
    if reserve is None:
        return False
    return any(
        abs(reserve / limit - 1) < CLOSE_CALL for limit in (1.0, found.load_case.reserve_needed)
    )
