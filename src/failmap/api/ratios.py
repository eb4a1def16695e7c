"""The public functions of dimensionless ratios.

They take numbers or arrays, check them, broadcast them together, and return the same shape. An
entry that is NaN or masked gives NaN. Equation numbers are the paper's; see docs/theory/paper.md.
"""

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
    """Return the remote stress at which a centre crack in the layer fails, with its regime.

    Args:
        joint: The materials and the geometry, as ratios.
        a_over_h: The crack's half-length a over the layer's thickness h.
        ls_over_h: The material length ls = E2' Gamma/(pi tau_y^2) over h, where E2' is the layer's
            plane-strain modulus, Gamma its toughness and tau_y its shear yield stress.
        model: "closed-form" (eqs. 36 and 42), "full-field" or "fe-strip-yield". The closed form
            covers neither tension nor substrates of finite thickness.
        regimes: The rules that divide the regimes, or None for the defaults.
        edges: The sides of a plate of finite width: "periodic" or "free". Only finite elements can
            have free edges, which are their default.
        loading: "shear" or "tension". In tension, read sigma for tau.

    Returns:
        A `Strength`, with `tau_f_over_tau_y`, `regime` and `status` in the broadcast shape of the
        arguments. Its numbers are NaN where a >= W, the half-width, or an argument is NaN.

    Raises:
        InputError: An argument is invalid, or is outside the range of the model.
        SolveError: A solve did not converge.
    """
    solver = _build_model(StrengthModel, model, joint, regimes, edges, loading)
    a, ls = solver.checked(a_over_h=a_over_h, ls_over_h=ls_over_h)
    # The result finds its regimes only when asked, by when the caller may have changed its arrays.
    return solver.strength(a.copy(), ls.copy())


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
    """Return the ls/h at which a centre crack fails under a load. It is the inverse of `strength`.

    `tau_over_tau_y` is the remote stress over the layer's yield stress. The other arguments and the
    errors are those of `strength`, except that `model` may also be "fe-j2".

    Returns:
        ls/h, in the broadcast shape of the arguments; the lesser, if the closed form has two. It is
        NaN where there is none: where a >= W, for a load at or past collapse, and for one that the
        closed form jumps over at the border between its regimes.
    """
    solver = _build_model(ContourModel, model, joint, regimes, edges, loading)
    a, load = solver.checked(a_over_h=a_over_h, tau_over_tau_y=tau_over_tau_y)
    ls_over_h, _ = solver.required_ls(a, load)
    return ls_over_h[()]


def k_calibration(
    joint: Joint,
    a_over_h: ArrayLike,
    *,
    model: str = CLOSED,
    edges: str | None = None,
    loading: str = "shear",
) -> Array:
    """Return tau sqrt(h)/K_tip for a centre crack in an elastic layer (eq. 30).

    tau is the remote stress, and K_tip the stress intensity factor in the layer. The arguments and
    the errors are those of `strength`. The result has the shape of `a_over_h`, and is NaN where
    a >= W.
    """
    solver = _build_model(CalibrationModel, model, joint, edges=edges, loading=loading)
    (a,) = solver.checked(a_over_h=a_over_h)
    return solver.tau_bar(a)[()]


def tip_stress(joint: Joint, x_over_h: ArrayLike) -> Array:
    """Return tau sqrt(h)/K_remote ahead of a semi-infinite crack in an elastic layer.

    tau is the shear stress on the crack plane, by the full-field model, at a distance `x_over_h`
    ahead of the tip, in thicknesses of the layer. K_remote is the mode II stress intensity factor
    of the remote field in the substrates. The result has the shape of `x_over_h`.
    """
    solver = _build_model(TipStressModel, FULL, joint)
    (x,) = solver.checked(x_ahead=x_over_h)
    return _solve_except_nan(solver.tip_stress, x)


def mode_mix(joint: Joint, x_over_h: ArrayLike = 0.0) -> Array:
    """Return the opening over the sliding of a semi-infinite elastic crack under remote mode II.

    It is found by the full-field model, at a distance `x_over_h` behind the tip, in thicknesses of
    the layer, and has the shape of `x_over_h`. The crack's height in the layer is `joint.c_over_h`.
    """
    solver = _build_model(ModeMixModel, FULL, joint)
    (x,) = solver.checked(x_behind=x_over_h)
    return _solve_except_nan(lambda distances: solver.mode_mix(distances, np.zeros(1)), x)


def plastic_zone(joint: Joint, k_remote: ArrayLike, *, model: str = FULL) -> Array:
    """Return Rp/h, the length of the plastic zone of a semi-infinite crack over the thickness h.

    `k_remote` is the load K_remote/(tau_y sqrt(h)), where tau_y is the layer's shear yield stress.
    `model` is "full-field" or "fe-j2". The result has the shape of `k_remote`.
    """
    solver = _build_model(ZoneLengthModel, model, joint)
    (load,) = solver.checked(k_remote=k_remote)
    return _solve_except_nan(solver.plastic_zone, load)


def _build_model(
    capability: type[ModelT],
    name: str,
    joint: Joint,
    regimes: Regimes | None = None,
    edges: str | None = None,
    loading: str = "shear",
) -> ModelT:
    """Check the arguments that are not arrays, and return the named model of the joint."""
    if not isinstance(joint, Joint):
        raise InputError(f"joint must be a failmap.Joint, not {type(joint).__name__}")
    if not isinstance(regimes, Regimes | None):
        raise InputError(f"regimes must be a failmap.Regimes, not {type(regimes).__name__}")
    if loading not in list(Loading):
        raise InputError(f"loading is {loading!r}; it must be shear or tension")
    settings = Settings(regimes or Regimes(), edges, loading=Loading(loading))
    return models.build(capability, name, joint, settings)


def _solve_except_nan(solve: Callable[[Array], Array], values: Array) -> Array:
    """Return the result for each value, and NaN for a value that is NaN."""
    results = np.full(values.shape, np.nan)
    is_number = ~np.isnan(values)
    if is_number.any():
        results[is_number] = np.ravel(solve(values[is_number]))
    return results[()]
