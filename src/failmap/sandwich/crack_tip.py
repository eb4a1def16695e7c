"""Closed forms for a semi-infinite crack under a remote mode II K field (section 2 of the paper).

Lengths are over h, and `k_remote` is K_remote/(tau_y sqrt(h)). Ahead of the tip, the stress follows
the tip's K field, then a plateau, and then the remote K field. The plastic zone lies within the
first of those in regime I, and reaches the last in regime II.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from failmap.numerics.arguments import is_quantity
from failmap.numerics.ranges import (
    FINITE,
    FRACTION,
    NON_NEGATIVE,
    POISSON,
    POSITIVE,
    Array,
    broadcast,
)
from failmap.sandwich.parameters import Joint, dundurs

IRWIN = 1 / np.pi  #: Rp (tau_y/K)^2 in eqs. 15 and 16, which a J2 layer follows
STRIP_YIELD = np.pi / 8  #: the same for a strip-yield zone, 23% more
ASTM = 2.5  #: the constant of the size criterion, eq. 19


def k_tip_ratio(joint: Joint) -> float:
    """Return K_tip/K_remote (eq. 1). Off the mid-plane, K_tip is sqrt(K_I^2 + K_II^2)."""
    return float(joint.plane_strain_ratio**-0.5)


def williams_displacement(r: ArrayLike, theta: ArrayLike, nu: float) -> tuple[Array, Array]:
    """Return u_x and u_y of the mode II field, in units of K sqrt(h)/mu (eqs. 2 to 4).

    theta is in radians. The prefactor is 1/sqrt(2 pi), because the paper's sqrt(2/pi) applies twice
    the stated K.
    """
    r, theta = broadcast(
        r=NON_NEGATIVE.check("r", r), theta=FINITE.check("theta", theta, unit="radian")
    )
    nu = POISSON.scalar("nu", nu)
    amplitude = np.sqrt(r / (2 * np.pi))
    sin = np.sin(theta / 2)
    cos = np.cos(theta / 2)
    u_x = amplitude * (2 - 2 * nu + cos**2) * sin
    u_y = -amplitude * (1 - 2 * nu - sin**2) * cos
    return u_x, u_y


def outer_stress(x_over_h: ArrayLike) -> Array:
    """Return tau sqrt(h)/K_remote far ahead of the tip (eq. 5)."""
    return (2 * np.pi * POSITIVE.check("x_over_h", x_over_h)) ** -0.5


def inner_stress(joint: Joint, x_over_h: ArrayLike) -> Array:
    """Return tau sqrt(h)/K_remote just ahead of a tip on the mid-plane (eq. 6)."""
    return k_tip_ratio(joint) * outer_stress(x_over_h)


def plateau_stress(joint: Joint) -> float:
    """Return tau_p sqrt(h)/K_tip on the plateau (eq. 9). It is exact for rigid substrates."""
    return float(np.sqrt(1 - joint.nu_layer))


def plateau_extent(joint: Joint) -> float:
    """Return lambda/h, where the plateau of a soft layer meets the outer field (eq. 10)."""
    return joint.plane_strain_ratio / (2 * np.pi * (1 - joint.nu_layer))


def oscillation_index(joint: Joint) -> float:
    """Return the oscillation index epsilon (eq. 14), with beta signed as in Table 1."""
    _, beta = dundurs(joint)
    return float(np.log((1 - beta) / (1 + beta)) / (2 * np.pi))


def phase_angle(joint: Joint, c_over_h: ArrayLike, constant_deg: float) -> Array:
    """Return the phase angle atan(opening/sliding) at the tip, in degrees (eq. 13).

    `constant_deg` is phi_H + omega. The result is the negative of the printed formula, so that it
    is positive where a positive K opens the tip.
    """
    c = FRACTION.check("c_over_h", c_over_h)
    constant = FINITE.scalar("constant_deg", constant_deg, "degree")
    oscillation = np.degrees(oscillation_index(joint) * np.log((1 - c) / c))
    return -oscillation - 2 * (c - 0.5) * constant


def fit_phase_constant(joint: Joint, c_over_h: ArrayLike, angle_deg: ArrayLike) -> float:
    """Return the phi_H + omega, in degrees, with which eq. 13 best fits computed angles.

    The fit is by least squares. Missing points are left out, and the result is NaN if all are.
    """
    c, angle = broadcast(
        c_over_h=FRACTION.check("c_over_h", c_over_h),
        angle_deg=FINITE.check("angle_deg", angle_deg, unit="degree"),
    )
    misfit = np.asarray(angle - phase_angle(joint, c, 0.0))
    known = ~np.isnan(misfit)
    if not known.any():
        return np.nan
    (constant,), *_ = np.linalg.lstsq(1 - 2 * c[known, None], misfit[known])
    return float(constant)


def zone_regime_i(joint: Joint, k_remote: ArrayLike, constant: float = IRWIN) -> Array:
    """Return Rp/h of a zone inside the tip's K field (eq. 15)."""
    return zone_regime_ii(k_remote, constant) / joint.plane_strain_ratio


def zone_regime_ii(k_remote: ArrayLike, constant: float = IRWIN) -> Array:
    """Return Rp/h of a zone that reaches the remote K field (eq. 16)."""
    return POSITIVE.scalar("constant", constant) * NON_NEGATIVE.check("k_remote", k_remote) ** 2


def transition_k_tip(joint: Joint) -> float:
    """Return the K_tip/(tau_y sqrt(h)) at which the plateau yields and regime I ends (eq. 17)."""
    return 1 / plateau_stress(joint)


def transition_k_remote(joint: Joint) -> float:
    """Return the K_remote/(tau_y sqrt(h)) that ends regime I (eq. 21, extended to nu1 != nu2)."""
    return transition_k_tip(joint) / k_tip_ratio(joint)


def transition_zone(joint: Joint) -> float:
    """Return the largest Rp/h of regime I (eq. 20)."""
    return IRWIN * transition_k_tip(joint) ** 2


def regime_i_thickness(joint: Joint, k_tip_over_tau_y: ArrayLike) -> Array:
    """Return the thickness above which regime I holds, in the units of (K/tau_y)^2 (eq. 18).

    The factor is 1 - nu2, as eq. 17 requires, and not the printed 1 - nu2^2.
    """
    return (1 - joint.nu_layer) * _squared(k_tip_over_tau_y)


def astm_thickness(k_tip_over_tau_y: ArrayLike) -> Array:
    """Return the thickness that the ASTM criterion asks for, in units of (K/tau_y)^2 (eq. 19)."""
    return ASTM * _squared(k_tip_over_tau_y)


def _squared(k_tip_over_tau_y: Any) -> Any:
    """Return the length (K/tau_y)^2. A pint quantity gives a quantity of the same registry."""
    if not is_quantity(k_tip_over_tau_y):
        return NON_NEGATIVE.check("k_tip_over_tau_y", k_tip_over_tau_y) ** 2
    root = NON_NEGATIVE.check("k_tip_over_tau_y", k_tip_over_tau_y, unit="mm**0.5")
    return type(k_tip_over_tau_y)(root**2, "mm")
