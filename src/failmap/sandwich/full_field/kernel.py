"""The stiffness of the crack plane in Fourier space, by the transfer matrix method.

A cut along the crack plane leaves two substrates, each coated with part of the layer. A surface
traction that varies as exp(ikx) moves each surface by a 2 x 2 compliance. The stiffness is the
inverse of the sum of the two compliances, and is given relative to that of a body made of the layer
alone. q is the wavenumber k times h. It may be complex, with a positive real part.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from failmap.loading import Loading
from failmap.numerics.ranges import Array
from failmap.sandwich.full_field.galerkin import Complex
from failmap.sandwich.parameters import Joint, dundurs


class SurfaceMatrix(NamedTuple):
    """The entries of a symmetric 2 x 2 stiffness or compliance, at each wavenumber."""

    sliding: Complex
    coupling: Complex
    opening: Complex


def mid_plane(joint: Joint, q: Complex, loading: Loading = Loading.SHEAR) -> Complex:
    """Return the stiffness in sliding (shear) or in opening (tension), which is 1 at infinite q.

    The two are uncoupled on the mid-plane.
    """
    if joint.is_thick and loading is Loading.SHEAR:
        return _sliding_between_half_planes(joint, q)
    sliding, _, opening = _surface_compliance(joint, q.ravel(), 0.5)
    compliance = sliding if loading is Loading.SHEAR else opening
    return (1 - joint.nu_layer) / compliance.reshape(q.shape)


def _sliding_between_half_planes(joint: Joint, q: Complex) -> Complex:
    """Return 1/f(q) of docs/theory/paper.md, in closed form. It is E1'/E2' at q = 0."""
    alpha, beta = dundurs(joint)
    ratio = joint.plane_strain_ratio
    z = np.exp(-q)
    mixed = (alpha - beta) * (1 - beta)
    squares = alpha**2 - beta**2
    # For a soft layer and a long wave, 1 - alpha^2 and 1 - z^2 are tiny. They are formed without
    # subtraction, as the first two terms here.
    numerator = 4 * ratio / (1 + ratio) ** 2 - squares * np.expm1(-2 * q) + 2 * q * mixed * z
    denominator = 1 - beta**2 + (2 * (alpha + beta**2) + q**2 * mixed) * z + squares * z**2
    return denominator / numerator


def coupled(joint: Joint, q: Complex) -> SurfaceMatrix:
    """Return the 2 x 2 stiffness of a crack plane at the height c/h.

    The bodies below and above it are mirror images, apart from the thickness of their coatings.
    """
    below = _surface_compliance(joint, q, joint.c_over_h)
    above = _surface_compliance(joint, q, 1 - joint.c_over_h)
    sliding = below.sliding + above.sliding
    coupling = below.coupling - above.coupling
    opening = below.opening + above.opening
    scale = 2 * (1 - joint.nu_layer) / (sliding * opening - coupling**2)
    return SurfaceMatrix(scale * opening, -scale * coupling, scale * sliding)


def _surface_compliance(joint: Joint, q: Complex, coating: float) -> SurfaceMatrix:
    """Return the surface compliance, times k mu2, of a substrate under a coating this thick."""
    nu1 = joint.nu_substrate
    if joint.is_thick:
        # These are the two solutions that decay with depth.
        decaying = [[1 - nu1, 0.5 - nu1], [0.5 - nu1, 1 - nu1], [1, 0], [0, 1]]
        state = np.array(decaying, complex)[..., None]
    else:
        # These two leave the far face free. Their tractions there are zero, and are left out.
        free_face = np.eye(2, dtype=complex)[..., None]
        state = _transfer(nu1, q * joint.substrate_thickness_over_h, free_face)
    state[:2] /= joint.shear_ratio  # from mu1 u to mu2 u
    (u1, u2), (v1, v2), (t1, t2), (s1, s2) = _transfer(joint.nu_layer, q * coating, state)
    determinant = t1 * s2 - t2 * s1
    return SurfaceMatrix(
        sliding=(u1 * s2 - u2 * s1) / determinant,
        coupling=(u2 * t1 - u1 * t2) / determinant,
        opening=(v2 * t1 - v1 * t2) / determinant,
    )


def _transfer(nu: float, q: Complex, state: Complex) -> Complex:
    """Return the state of two solutions after crossing a sheet of thickness q/k, times exp(-q).

    The state has the shape (4, 2, wavenumbers). Its rows are the amplitudes of mu u_x, mu u_y,
    sigma_xy/k and sigma_yy/k, and obey d(state)/d(ky) = M state. With N = M^2 - 1 and N^2 = 0,

        exp(qM) = cosh(q) + M sinh(q) + N q sinh(q)/2 + M N (q cosh(q) - sinh(q))/2
    """
    q = np.where(q.real > 30, 30, q)  # a thicker sheet hides what is behind it, to within rounding
    sinh = -np.expm1(-2 * q) / 2
    cosh = 1 - sinh
    # q cosh(q) - sinh(q) carries the bending of a thin sheet. It would cancel, so a series is used.
    square = q * q
    series = q * square / 3 * (1 + square / 10 * (1 + square / 28)) * np.exp(-q)
    bending = np.where(np.abs(q) < 0.05, series, q * cosh - sinh)
    factors = np.array([cosh, sinh, q * sinh / 2, bending / 2])
    entries = _exponential_terms(nu) @ factors.view(float)
    transfer = entries.view(complex).reshape(4, 4, 1, -1)
    return np.asarray(sum(transfer[:, i] * row for i, row in enumerate(state)))


@lru_cache(maxsize=16)
def _exponential_terms(nu: float) -> Array:
    """Return the matrices 1, M, N and M N, each flattened into a column, with the shape (16, 4)."""
    n = nu / (1 - nu)
    M = np.array([
        [0,            1,  1, 0],
        [-n,           0,  0, (1 - n) / 2],
        [2 / (1 - nu), 0,  0, n],
        [0,            0, -1, 0],
    ])  # fmt: skip
    # Entries that vanish must do so exactly, or they swamp the bending.
    N = M @ M - np.eye(4)
    N[np.abs(N) < 1e-14] = 0
    MN = M @ N
    MN[np.abs(MN) < 1e-14] = 0
    return np.array([np.eye(4), M, N, MN]).reshape(4, 16).T
