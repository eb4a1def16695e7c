"""A semi-infinite elastic crack on x < 0, at any height in the layer, under a remote K_II of 1.

This is the problem of section 2.1 of the paper, by Galerkin's method. The K field is produced by
shear on the crack's faces, so far behind the tip that nothing else of that load is felt there.
Sliding and opening are in units of 4/E2'. Each is a sum of differences of successive exp(-p d),
where d = -x is the distance behind the tip.
"""

import numpy as np

from failmap.numerics.ranges import Array
from failmap.sandwich.full_field import galerkin, kernel
from failmap.sandwich.full_field.galerkin import Complex, Resolution
from failmap.sandwich.parameters import Joint

MARGIN = 1e6  # the ratio between the lengths of interest and those at which the model is cut off
# Displacements at a point converge half as fast as stresses and zone lengths, so they need a closer
# basis.
POINTWISE = Resolution(rates=0.42)


class SemiInfiniteCrack:
    """The solution for the crack, resolved at distances over h from `near` to `far` from its tip.

    The unknowns are the coefficients of sliding, followed by those of opening.
    """

    def __init__(self, joint: Joint, near: float, far: float, resolution: Resolution) -> None:
        self.joint = joint
        self.resolution = resolution
        self.near = near
        ratio = joint.plane_strain_ratio
        self._load_length = MARGIN * max(far, ratio, 1 / ratio)

        refined = 0.1, 30 / joint.interface_distance
        lowest = 1e-4 / self._load_length
        p = galerkin.decay_rates(lowest, MARGIN / near, refined, resolution.rates)[1:]
        self._rates = p
        self.k, weights = galerkin.ray_quadrature(1e-7 * p[0], 1e4 * p[-1], resolution.wavenumbers)
        sliding, coupling, opening = kernel.coupled(joint, self.k)
        transform = self._transform(self.k)
        mirrored = self._transform(-self.k)

        #: The shear traction of each unknown in Fourier space, times the quadrature weights.
        self.traction = weights * np.vstack([sliding * transform, -1j * coupling * transform])
        self.sliding_weights = weights * sliding
        sliding_rows = galerkin.real_product(mirrored, self.traction)
        opening_block = galerkin.real_product(mirrored, weights * opening * transform)
        count = len(opening_block)
        self.stiffness = np.block([[sliding_rows], [sliding_rows[:, count:].T, opening_block]])
        self.load = np.append(-np.diff(self.remote_work(p)), np.zeros(count))
        self._coefficients = galerkin.solve(self.stiffness, self.load)

    def _transform(self, k: Complex) -> Complex:
        """Return the Fourier transforms of the basis, with the shape (functions, wavenumbers)."""
        pole = 1 / (self._rates[:, None] - 1j * k)
        return np.diff(self._rates)[:, None] * pole[:-1] * pole[1:]

    def remote_work(self, p: Array) -> Array:
        """Return the work that the load on the faces does on the slip exp(-p d).

        That load is exp(-s d) - exp(-2 s d) with a very small s, scaled to give a K of 1.
        """
        s = 1 / self._load_length
        return s / ((p + s) * (p + 2 * s)) * np.sqrt(s) / (np.sqrt(2) - 1)

    def displacement(self, d: Array) -> tuple[Array, Array]:
        """Return the sliding and the opening at the distances d behind the tip."""
        d = d[:, None]
        decay = np.exp(-np.minimum(self._rates[:-1] * d, 300))
        basis = decay * -np.expm1(-np.diff(self._rates) * d)
        sliding, opening = self._coefficients.reshape(2, -1) @ basis.T
        return sliding, opening

    def shear_stress(self, x: Array) -> Array:
        """Return tau sqrt(h)/K_remote at the distances x ahead of the tip (Fig. 2)."""
        spectrum = self._coefficients @ self.traction
        return np.array([-np.sum(spectrum * np.exp(1j * self.k * point)).real for point in x])

    def tip_intensities(self) -> tuple[float, float]:
        """Return K_II and K_I at the tip, over K_remote.

        `near` must be far less than the distance to the nearer interface.
        """
        (sliding,), (opening,) = self.displacement(np.array([self.near]))
        scale = np.sqrt(np.pi / (2 * self.near))
        return sliding * scale, opening * scale
