"""Strength and margins of joints that share their materials and plate. Stresses in MPa, lengths in mm."""

import math
from typing import Any

import numpy as np

from failmap.assess import inverse, trust
from failmap.config.problem import Problem
from failmap.errors import InputError
from failmap.kinds import CLOSED, FULL
from failmap.mechanics import crack_tip, regimes
from failmap.mechanics.ranges import Array
from failmap.models.base import Model

Result = dict[str, Any]

STRENGTH = [
    "model",
    "tau_f_MPa",
    "tau_f_closed_form_MPa",
    "net_section_MPa",
    "ls_mm",
    "rp_mm",
    "regime",
    "status",
    "governs",
]
STRENGTH += ["a_over_h", "ls_over_h", "plateau_extent_mm", "lefm_holds", "lefm"]
LOADED = ["holds", "reserve_factor", "critical_crack_half_length_mm", "required_toughness_N_per_mm"]
USED = ["crack_half_length_mm", "shear_stress_MPa", "failure_stress_MPa", "thickness_mm", "toughness_N_per_mm"]
TESTED = ["inferred_toughness_N_per_mm", "inferred_toughness_is_lower_bound"]


def closed_form(problem: Problem) -> Model | None:
    """The closed form of a joint, unless its layer is too stiff to have one."""
    try:
        return problem.model(CLOSED)
    except InputError:
        return None


def check_crack(problem: Problem, model: Model, crack: float) -> None:
    """Refuse a crack that the plate cannot hold or the model does not cover."""
    real = problem.specimen
    assert real.thickness
    a, covered = crack / real.thickness, model.covers["a_over_h"]
    if a * real.joint.h_over_W >= 1 - 1e-12:
        raise InputError(
            f"gives a = {crack:g} mm, which leaves no ligament: the half-width W is {real.half_width:g} mm"
        )
    if crack and (problem.meshed or not covered.low <= a <= covered.high):
        try:
            model.checked(a_over_h=a)
        except InputError as error:
            raise InputError(f"gives a = {crack:g} mm, so {error}") from None


def assess(problem: Problem, crack: Array, load: Array, failure: Array) -> list[Result]:
    """A result for each crack half-length. `load` and `failure`, a measured strength, are NaN if not given."""
    real, model = problem.specimen, problem.model()
    h, tau_y, ls = real.thickness, real.shear_yield, real.ls_over_h
    assert h and tau_y
    a, toughness_per_ls = crack / h, h / real.ls_per_toughness
    columns: dict[str, Array] = {"a_over_h": a, "net_section_MPa": tau_y * model.joint.ligament(a)}
    if ls:
        columns |= _strength(problem, model, a, ls)
        columns |= _margins(
            problem, model, a, load / tau_y, np.fmin(columns["tau_f_MPa"], columns["net_section_MPa"]) / tau_y
        )
        columns["critical_crack_half_length_mm"] *= h
    loaded, tested = (a > 0) & (load > 0), (a > 0) & (failure > 0)
    required = np.where(load < tau_y, 0.0, np.nan)
    required[loaded] = inverse.least_ls(model, a[loaded], load[loaded] / tau_y)
    inferred, lower, bound = np.full(a.size, np.nan), np.full(a.size, np.nan), np.zeros(a.size, bool)
    if tested.any():
        inferred[tested], bound[tested] = inverse.measured_ls(model, a[tested], failure[tested] / tau_y)
        lower[tested] = inverse.measured_ls(model, a[tested], 0.99 * failure[tested] / tau_y)[0]
    columns |= {
        "required_toughness_N_per_mm": required * toughness_per_ls,
        "inferred_toughness_N_per_mm": inferred * toughness_per_ls,
        "inferred_toughness_is_lower_bound": bound,
        "sensitivity": 1 - lower / inferred,
        "crack_half_length_mm": crack,
        "shear_stress_MPa": load,
        "failure_stress_MPa": failure,
    }
    shared: Result = {"model": model.name, "ls_over_h": ls, "ls_mm": ls and ls * h}
    shared |= {"thickness_mm": h, "toughness_N_per_mm": real.toughness}
    shared["plateau_extent_mm"] = (
        crack_tip.plateau_extent(real.joint) * h if real.joint.plane_strain_ratio > 1 else None
    )
    judge = trust.Judge(problem, *(end * h for end in inverse.crack_range(model)))
    rows = zip(*(column.tolist() for column in columns.values()), strict=True)
    return [_finished(shared | dict(zip(columns, row, strict=True)), judge) for row in rows]


def _strength(problem: Problem, model: Model, a: Array, ls: float) -> dict[str, Any]:
    h, tau_y, cracked = problem.specimen.thickness, problem.specimen.shear_yield, a > 0
    assert h and tau_y
    found = model.strength(a[cracked], np.array(ls))
    t, t_closed, rp = np.ones(a.size), np.full(a.size, np.nan), np.full(a.size, np.nan)
    status = np.full(a.size, regimes.OK, object)
    t[cracked], status[cracked] = found.tau_f_over_tau_y, found.status
    if found.rp_over_h is not None:
        rp[cracked] = found.rp_over_h
    if closed := closed_form(problem):
        t_closed[:] = 1
        t_closed[cracked] = closed.strength(a[cracked], np.array(ls)).tau_f_over_tau_y
    return {
        "tau_f_MPa": t * tau_y,
        "tau_f_closed_form_MPa": t_closed * tau_y,
        "rp_mm": rp * h,
        "regime": model.regimes.classify(a, np.array(ls), t),
        "status": status,
    }


def _margins(problem: Problem, model: Model, a: Array, t: Array, capacity: Array) -> dict[str, Array]:
    ls = problem.specimen.ls_over_h
    assert ls
    critical, possible = np.full(a.size, np.nan), (t > 0) & (t < 1)
    loads, which = np.unique(t[possible], return_inverse=True)
    if loads.size:
        found = inverse.critical_crack(problem.model(FULL) if model.meshed else model, ls, loads)
        if model.meshed:
            found = np.array([inverse.critical_crack_near(model, ls, *pair) for pair in zip(loads, found, strict=True)])
        critical[possible] = found[which]
    with np.errstate(divide="ignore"):
        return {
            "reserve_factor": capacity / t,
            "holds": t < capacity * (1 - 1e-14),
            "critical_crack_half_length_mm": critical,
        }


def _finished(found: Result, judge: trust.Judge) -> Result:
    """A row with its words added, in the order shown, with None for no value."""
    found |= judge.words(found)
    names = [*STRENGTH, "crack_half_length_mm", "thickness_mm", "toughness_N_per_mm"]
    if not math.isnan(found["shear_stress_MPa"]):
        names += ["shear_stress_MPa", *LOADED]
    if not math.isnan(found["failure_stress_MPa"]):
        names += ["failure_stress_MPa", *TESTED]
    result = {name: found.get(name) for name in [*names, "notes", "warnings"]}
    if result.get("critical_crack_half_length_mm") == 0:
        result["critical_crack_half_length_mm"] = None
    return {name: _rounded(value) if isinstance(value, float) else value for name, value in result.items()}


def _rounded(value: float) -> float | None:
    return float(f"{value:.10g}") if math.isfinite(value) else None
