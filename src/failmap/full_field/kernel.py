"""Stiffness of the crack plane in Fourier space, over that of a body made of the layer alone.

q is the wavenumber times h. It may be complex, with a positive real part.
"""

import numpy as np

from failmap.full_field.galerkin import Complex
from failmap.mechanics.joint import Joint, dundurs


def mid_plane(joint: Joint, q: Complex) -> Complex:
    """1/f(q), for sliding on the mid-plane: E1'/E2' at q = 0, and 1 at infinity."""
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
    below = _coated_half_plane(joint, q * joint.c_over_h)
    above = _coated_half_plane(joint, q * (1 - joint.c_over_h))
    sliding, opening = below[0] + above[0], below[2] + above[2]
    coupling = below[1] - above[1]
    scale = 2 * (1 - joint.nu_layer) / (sliding * opening - coupling**2)
    return scale * opening, -scale * coupling, scale * sliding


def _coated_half_plane(joint: Joint, q: Complex) -> tuple[Complex, Complex, Complex]:
    """Surface compliance, times k mu2, of a substrate under a coating of thickness q/k.

    The amplitudes (u_x, u_y, sigma_xy/k, sigma_yy/k) obey d/d(ky) = M across the coating. As
    (M^2 - 1)^2 = 0, exp(qM) has four terms; they are scaled here by exp(-q).
    """
    nu, nu1 = joint.nu_layer, joint.nu_substrate
    n = nu / (1 - nu)
    m = np.array([[0, 1, 1, 0], [-n, 0, 0, (1 - n) / 2], [2 / (1 - nu), 0, 0, n], [0, 0, -1, 0]])
    nilpotent = m @ m - np.eye(4)
    substrate = np.array([[1 - nu1, 0.5 - nu1], [0.5 - nu1, 1 - nu1]]) / joint.shear_ratio
    terms = np.array([np.eye(4), m, nilpotent, m @ nilpotent]) @ np.vstack([substrate, np.eye(2)])
    q = np.where(q.real > 30, 30, q)  # a thicker coating hides its substrate to within rounding
    sinh = -np.expm1(-2 * q) / 2
    cosh = 1 - sinh
    # q cosh q - sinh q carries the bending of a thin coating, and would cancel to nothing.
    cubic = np.where(np.abs(q) < 0.05, q**3 / 3 * (1 + q**2 / 10 + q**4 / 280) * np.exp(-q), q * cosh - sinh)
    (u1, u2), (v1, v2), (t1, t2), (s1, s2) = np.tensordot(terms, [cosh, sinh, q * sinh / 2, cubic / 2], (0, 0))
    determinant = t1 * s2 - t2 * s1
    return ((u1 * s2 - u2 * s1) / determinant, (u2 * t1 - u1 * t2) / determinant, (v2 * t1 - v1 * t2) / determinant)
