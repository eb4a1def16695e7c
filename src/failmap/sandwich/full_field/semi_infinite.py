"""A semi-infinite elastic crack on x < 0, at any height in the layer, under a remote mode II K of 1.

The K field is raised by shear on the faces, so far behind the tip that nothing else of it is felt there.
Sliding and opening are in units of 4/E2', each a sum of differences of successive exp(-p d), d = -x.
"""

import numpy as np

from failmap.numerics.ranges import Array
from failmap.sandwich.full_field import galerkin, kernel
from failmap.sandwich.full_field.galerkin import Complex, Resolution
from failmap.sandwich.parameters import Joint

MARGIN = 1e6  # between the lengths of interest and those at which the model is cut off
# Displacements at a point converge half as fast as stresses and zone lengths, so they need a closer basis.
POINTWISE = Resolution(rates=0.42)


class SemiInfiniteCrack:
    """The solved crack, resolved at distances from `near` to `far` from its tip."""

    def __init__(self, joint: Joint, near: float, far: float, resolution: Resolution) -> None:
        self.joint, self.resolution = joint, resolution
        self.near = near
        self.reach = MARGIN * max(far, joint.plane_strain_ratio, 1 / joint.plane_strain_ratio)
        crowded = 0.1, 30 / joint.cover
        self.rates = p = galerkin.ladder(
            1e-4 / self.reach, MARGIN / near, crowded, resolution.rates
        )[1:]
        self.k, self.weights = galerkin.ray(1e-7 * p[0], 1e4 * p[-1], resolution.wavenumbers)
        sliding, coupling, opening = kernel.coupled(joint, self.k)
        self.transform, mirrored = self._transform(self.k), self._transform(-self.k)
        #: The weighted shear traction, in Fourier space, of each function of sliding and then of opening.
        self.traction = self.weights * np.vstack(
            [sliding * self.transform, -1j * coupling * self.transform]
        )
        self.sliding_weights = self.weights * sliding
        first = galerkin.real_product(mirrored, self.traction)
        last = galerkin.real_product(mirrored, self.weights * opening * self.transform)
        self.stiffness = np.block([[first], [first[:, len(last) :].T, last]])
        self.load = np.append(-np.diff(self.remote_work(p)), np.zeros(len(last)))
        self._coefficients = galerkin.solve(self.stiffness, self.load)

    def _transform(self, k: Complex) -> Complex:
        pole = 1 / (self.rates[:, None] - 1j * k)
        return np.diff(self.rates)[:, None] * pole[:-1] * pole[1:]

    def remote_work(self, p: Array) -> Array:
        """Work done on the slip exp(-p d) by the face load, exp(-d/L) - exp(-2d/L) scaled to a K of 1."""
        s = 1 / self.reach
        return s / ((p + s) * (p + 2 * s)) * np.sqrt(s) / (np.sqrt(2) - 1)

    def displacement(self, d: Array) -> tuple[Array, Array]:
        """Sliding and opening at the distances d behind the tip."""
        d = d[:, None]
        shapes = np.exp(-np.minimum(self.rates[:-1] * d, 300)) * -np.expm1(-np.diff(self.rates) * d)
        sliding, opening = self._coefficients.reshape(2, -1) @ shapes.T
        return sliding, opening

    def shear_stress(self, x: Array) -> Array:
        """tau sqrt(h)/K_remote at the distances x ahead of the tip."""
        spectrum = self._coefficients @ self.traction
        return np.array([-np.sum(spectrum * np.exp(1j * self.k * each)).real for each in x])

    def tip_intensities(self) -> tuple[float, float]:
        """K_II and K_I at the tip, over K_remote. The crack must be resolved far nearer than its cover."""
        sliding, opening = self.displacement(np.array([self.near]))
        scale = np.sqrt(np.pi / (2 * self.near))
        return float(sliding[0] * scale), float(opening[0] * scale)
