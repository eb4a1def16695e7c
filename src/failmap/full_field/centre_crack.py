"""An elastic centre crack of half-length b under unit shear, alone or in a periodic row.

Slip u is in units of 4 tau h/E2', so that a homogeneous body has u = sqrt(b^2 - x^2). The basis is the
differences of successive cosh(theta x/b)/cosh(theta), which vanish at the tips.
"""

import numpy as np

from failmap.full_field import galerkin, kernel
from failmap.full_field.galerkin import Complex, Resolution
from failmap.mechanics.joint import Joint
from failmap.mechanics.ranges import Array

LOWEST_RATE = 4.0
TIP_SCALE = 1e-6  # nearer the tip than this share of every other length, slip is a square root


def _transforms(theta: Array, k: Complex) -> tuple[Complex, Complex]:
    """Transforms of the basis (rows) on a crack with b = 1, in two forms that stay bounded along the ray.

    A transform is the first times exp(ik) plus its mirror image; and it is the second times exp(-ik).
    """
    pole = galerkin.poles(theta, k)
    even = np.diff((-theta * np.tanh(theta))[:, None] * pole, axis=0)
    tip = pole[:-1] * pole[1:]
    tip *= -1j * k
    tip *= np.diff(theta**2)[:, None]
    tip += even
    even += even
    even += tip * np.expm1(2j * k)
    return tip, even


class CentreCrack:
    """The solved crack.

    `ligament` is 1 - b/W, given apart from b because it may be far smaller than b's rounding error.
    """

    def __init__(self, joint: Joint, b: float, ligament: float, resolution: Resolution) -> None:
        self._finest = max(TIP_SCALE * min(ligament, 1 / b), 1e-13 * ligament)
        theta = galerkin.ladder(LOWEST_RATE, 1e6 / self._finest, (0.1 * b, 30 * b), resolution.rates)
        longest = max(joint.plane_strain_ratio, 1 / joint.plane_strain_ratio, b, 1 / (joint.h_over_W or 1))
        k, weights = galerkin.ray(1e-10 * b / longest, 1e4 * theta[-1], resolution.wavenumbers)
        tip, whole = _transforms(theta, k)

        images: Complex = np.zeros_like(k)
        d_images = images
        if joint.h_over_W:  # the neighbours in the row sum as a geometric series
            gap = ligament / (b * joint.h_over_W)
            series = -1 / np.expm1(2j * k * (1 + gap))
            images = np.asarray(series * np.exp(2j * k * gap))
            d_images = -2j * k * (1 + gap) * images * series  # by ln b
            tip = tip + whole * images
        step = 1e-4
        shorter, stiffness, longer = kernel.mid_plane(joint, k / (b * np.exp(step * np.c_[-1:2])))

        load = -2 * np.diff(np.append(1.0, np.tanh(theta[1:]) / theta[1:]))
        c = galerkin.solve(2 * galerkin.real_product(tip * (weights * stiffness), whole), load)
        c_tip, c_whole = c @ tip, c @ whole
        change = (longer - shorter) / (2 * step) * c_tip + stiffness * d_images * c_whole

        self.b = b
        #: d/db of the area under u on 0 < x < b, which is 1/(2 tau_bar^2).
        self.release_rate = b * float(load @ c - np.sum(weights * change * c_whole).real)
        self._theta = theta[1:]
        self._amplitudes = (c - np.append(c[1:], 0)) / (1 + np.exp(-2 * self._theta))

    def profile(self, ratio: Array) -> tuple[Array, Array]:
        """u and -du/dx at the points where (b - x)/x equals `ratio`."""
        resolved = np.maximum(ratio, self._finest)
        x = 1 / (1 + resolved[:, None])
        near = np.minimum(self._theta * (resolved[:, None] * x), 300)
        across = np.minimum(2 * self._theta * x, 300)
        slip = (np.expm1(-near) * np.expm1(-near - across)) @ self._amplitudes
        slope = (np.exp(-near) * np.expm1(-across)) @ (-self._theta * self._amplitudes)
        root = np.sqrt(ratio / resolved)
        return self.b * slip * root, slope / root
