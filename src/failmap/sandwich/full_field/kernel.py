"""Stiffness of the crack plane in Fourier space, over that of a body made of the layer alone.

q is the wavenumber times h. It may be complex, with a positive real part.
"""

from functools import lru_cache

import numpy as np

from failmap.loading import Loading
from failmap.numerics.ranges import Array
from failmap.sandwich.full_field.galerkin import Complex
from failmap.sandwich.parameters import Joint, dundurs


def mid_plane(joint: Joint, q: Complex, loading: Loading = Loading.SHEAR) -> Complex:
    """For sliding or for opening, which uncouple on the mid-plane. It is 1 at infinity."""
    if joint.is_thick and loading is Loading.SHEAR:
        return _sliding_between_half_planes(joint, q)
    sliding, _, opening = _coated_substrate(joint, q.ravel(), 0.5)
    return (1 - joint.nu_layer) / (sliding if loading is Loading.SHEAR else opening).reshape(
        q.shape
    )


def _sliding_between_half_planes(joint: Joint, q: Complex) -> Complex:
    """1/f(q), in closed form: E1'/E2' at q = 0."""
    alpha, beta = dundurs(joint)
    ratio = joint.plane_strain_ratio
    z = np.exp(-q)
    mixed, squares = (alpha - beta) * (1 - beta), alpha**2 - beta**2
    # 1 - alpha^2 and 1 - z^2 are formed without subtraction: both are tiny for a soft layer and a long wave.
    numerator = 4 * ratio / (1 + ratio) ** 2 - squares * np.expm1(-2 * q) + 2 * q * mixed * z
    denominator = 1 - beta**2 + (2 * (alpha + beta**2) + q**2 * mixed) * z + squares * z**2
    return denominator / numerator


def coupled(joint: Joint, q: Complex) -> tuple[Complex, Complex, Complex]:
    """The sliding, coupling and opening entries of the symmetric 2 x 2 stiffness at the height c/h.

    It inverts the summed compliances of the two bodies, which are mirror images but for their coatings.
    """
    below = _coated_substrate(joint, q, joint.c_over_h)
    above = _coated_substrate(joint, q, 1 - joint.c_over_h)
    sliding, opening = below[0] + above[0], below[2] + above[2]
    coupling = below[1] - above[1]
    scale = 2 * (1 - joint.nu_layer) / (sliding * opening - coupling**2)
    return scale * opening, -scale * coupling, scale * sliding


def _coated_substrate(joint: Joint, k: Complex, coating: float) -> tuple[Complex, Complex, Complex]:
    """Surface compliance, times k mu2, of a substrate under a coating: sliding, coupling and opening."""
    nu1 = joint.nu_substrate
    if joint.is_thick:  # the two solutions that decay with depth
        state = np.array([[1 - nu1, 0.5 - nu1], [0.5 - nu1, 1 - nu1], [1, 0], [0, 1]], complex)[
            ..., None
        ]
    else:  # the two that leave the far face free, whose tractions are zero and are left out
        state = _across(
            nu1, k * joint.substrate_thickness_over_h, np.eye(2, dtype=complex)[..., None]
        )
    state[:2] /= joint.shear_ratio
    (u1, u2), (v1, v2), (t1, t2), (s1, s2) = _across(joint.nu_layer, k * coating, state)
    determinant = t1 * s2 - t2 * s1
    return (
        (u1 * s2 - u2 * s1) / determinant,
        (u2 * t1 - u1 * t2) / determinant,
        (v2 * t1 - v1 * t2) / determinant,
    )


def _across(nu: float, q: Complex, state: Complex) -> Complex:
    """Two solutions' amplitudes (mu u_x, mu u_y, sigma_xy/k, sigma_yy/k), carried across a sheet q/k thick.

    They obey d/d(ky) = M. As (M^2 - 1)^2 = 0, exp(qM) has four terms; they are scaled here by exp(-q).
    """
    q = np.where(q.real > 30, 30, q)  # a thicker sheet hides what is behind it, to within rounding
    sinh = -np.expm1(-2 * q) / 2
    cosh = 1 - sinh
    # q cosh q - sinh q carries the bending of a thin sheet, and would cancel to nothing.
    square = q * q
    series = q * square / 3 * (1 + square / 10 * (1 + square / 28)) * np.exp(-q)
    cubic = np.where(np.abs(q) < 0.05, series, q * cosh - sinh)
    factors = np.array([cosh, sinh, q * sinh / 2, cubic / 2])
    transfer = (_terms(nu) @ factors.view(float)).view(complex).reshape(4, 4, 1, -1)
    return np.asarray(sum(transfer[:, i] * row for i, row in enumerate(state)))


@lru_cache(maxsize=16)
def _terms(nu: float) -> Array:
    """The four matrices of exp(qM), each as a column."""
    n = nu / (1 - nu)
    m = np.array([[0, 1, 1, 0], [-n, 0, 0, (1 - n) / 2], [2 / (1 - nu), 0, 0, n], [0, 0, -1, 0]])
    nilpotent = m @ m - np.eye(4)
    nilpotent[np.abs(nilpotent) < 1e-14] = (
        0  # entries that vanish must do so exactly, or they swamp the bending
    )
    cube = m @ nilpotent
    cube[np.abs(cube) < 1e-14] = 0
    return np.array([np.eye(4), m, nilpotent, cube]).reshape(4, 16).T
