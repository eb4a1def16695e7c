"""The functions of ratios. They take numbers or arrays, broadcast them, and check them."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from failmap.errors import InputError
from failmap.loading import Loading
from failmap.numerics.ranges import Array
from failmap.sandwich import models
from failmap.sandwich.models import CLOSED, FULL, ModelT
from failmap.sandwich.models.base import Settings
from failmap.sandwich.models.centre_crack import (
    CalibrationModel,
    ContourModel,
    Strength,
    StrengthModel,
)
from failmap.sandwich.models.semi_infinite import ModeMixModel, TipStressModel, ZoneLengthModel
from failmap.sandwich.parameters import Joint
from failmap.sandwich.regimes import Regimes


def _model(
    question: type[ModelT],
    name: str,
    joint: Joint,
    regimes: Regimes | None = None,
    edges: str | None = None,
    loading: str = "shear",
) -> ModelT:
    if not isinstance(joint, Joint):
        raise InputError(f"joint must be a failmap.Joint, not {type(joint).__name__}")
    if not isinstance(regimes, Regimes | None):
        raise InputError(f"regimes must be a failmap.Regimes, not {type(regimes).__name__}")
    if loading not in list(Loading):
        raise InputError(f"loading is {loading!r}; it must be shear or tension")
    return models.build(
        question, name, joint, Settings(regimes or Regimes(), edges, loading=Loading(loading))
    )


def _where_given(solve: Callable[[Array], Array], values: Array) -> Array:
    """The answers to the values that are not NaN, in their places."""
    found, given = np.full(values.shape, np.nan), ~np.isnan(values)
    if given.any():
        found[given] = np.ravel(solve(values[given]))
    return found[()]


def strength(
    joint: Joint,
    a_over_h: ArrayLike,
    ls_over_h: ArrayLike,
    *,
    model: str = CLOSED,
    regimes: Regimes | None = None,
    edges: str | None = None,
    loading: str = "shear",
) -> Strength:
    """The shear that a centre crack of half-length a fails under, with its regime and status.

    `model` is "closed-form" (eqs. 36, 42), "full-field" or "fe-strip-yield". `edges` is "periodic" or "free";
    only finite elements can be free, which is their default. `loading` may be "tension", but not for the closed form.
    """
    solver = _model(StrengthModel, model, joint, regimes, edges, loading)
    a, ls = solver.checked(a_over_h=a_over_h, ls_over_h=ls_over_h)
    return solver.strength(
        a.copy(), ls.copy()
    )  # the result finds its regimes from them when first asked


def required_ls(
    joint: Joint,
    a_over_h: ArrayLike,
    tau_over_tau_y: ArrayLike,
    *,
    model: str = CLOSED,
    regimes: Regimes | None = None,
    edges: str | None = None,
    loading: str = "shear",
) -> Array:
    """The ls/h at which a centre crack fails under the given load: the inverse of `strength`.

    NaN where there is none: a >= W, a load at or past collapse, or one that the closed form jumps over at
    its border. `model` may also be "fe-j2".
    """
    solver = _model(ContourModel, model, joint, regimes, edges, loading)
    return solver.required_ls(*solver.checked(a_over_h=a_over_h, tau_over_tau_y=tau_over_tau_y))[0][
        ()
    ]


def k_calibration(
    joint: Joint,
    a_over_h: ArrayLike,
    *,
    model: str = CLOSED,
    edges: str | None = None,
    loading: str = "shear",
) -> Array:
    """tau sqrt(h)/K_tip of a centre crack in an elastic layer (eq. 30); NaN where a >= W."""
    solver = _model(CalibrationModel, model, joint, edges=edges, loading=loading)
    return solver.tau_bar(*solver.checked(a_over_h=a_over_h))[()]


def tip_stress(joint: Joint, x_over_h: ArrayLike) -> Array:
    """tau sqrt(h)/K_remote at x ahead of a semi-infinite crack in an elastic layer, by the full field."""
    solver = _model(TipStressModel, FULL, joint)
    return _where_given(solver.tip_stress, *solver.checked(x_ahead=x_over_h))


def mode_mix(joint: Joint, x_over_h: ArrayLike = 0.0) -> Array:
    """Opening over sliding at x behind the tip of a semi-infinite elastic crack, by the full field."""
    solver = _model(ModeMixModel, FULL, joint)
    return _where_given(
        lambda x: solver.mode_mix(x, np.zeros(1)), *solver.checked(x_behind=x_over_h)
    )


def plastic_zone(joint: Joint, k_remote: ArrayLike, *, model: str = FULL) -> Array:
    """Rp/h of a semi-infinite crack at each K_remote/(tau_y sqrt(h)), by "full-field" or "fe-j2"."""
    solver = _model(ZoneLengthModel, model, joint)
    return _where_given(solver.plastic_zone, *solver.checked(k_remote=k_remote))
