"""An elastic centre crack of half-length b under unit shear or tension, alone or in a periodic row.

The slip or opening u is in units of 4 tau h/E2', so a homogeneous body has u = sqrt(b^2 - x^2). It
is found by Galerkin's method, K c = f. The basis functions are the differences of successive
cosh(theta x/b)/cosh(theta), which vanish at the tips. The energy release rate comes from the
derivative of the stiffness K by b, and not from the slip near the tip.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from failmap.errors import SolveError
from failmap.loading import Loading
from failmap.numerics.ranges import Array
from failmap.sandwich.full_field import galerkin, kernel
from failmap.sandwich.full_field.galerkin import Complex, Resolution
from failmap.sandwich.parameters import Joint

LOWEST_RATE = 4.0
TIP_SCALE = 1e-6  # nearer the tip than this fraction of every other length, slip is a square root
BASIS_SPAN = 1.5  # the span of ln b over which cracks share one basis
# A beam on a soft layer has poles near 45 degrees. The ray's angle is multiplied by this factor to
# bisect that, and the spacing of its points is too.
BEAM_RAY_FACTOR = 0.75


class CentreCrack:
    """The solution for one elastic crack of half-length b, over h.

    `ligament` is 1 - b/W. It is given apart from b because it may be far smaller than the rounding
    error of b.
    """

    def __init__(
        self,
        joint: Joint,
        b: float,
        ligament: float,
        resolution: Resolution,
        loading: Loading = Loading.SHEAR,
    ) -> None:
        self.b = b
        self._finest = max(TIP_SCALE * min(ligament, 1 / b), 1e-13 * ligament)
        basis = _basis_for(joint, b, self._finest, resolution, loading)
        k = basis.k

        # The prefix d_ marks a derivative by ln b. The kernel's is a central difference.
        step = 1e-4
        lengths = b * np.exp([[-step], [step]])
        shorter, longer = kernel.mid_plane(joint, k / lengths, loading) * basis.weights
        stiffness = (longer + shorter) / 2
        d_stiffness = (longer - shorter) / (2 * step)

        traction = basis.tip * stiffness
        images = d_images = np.zeros_like(k)
        if joint.h_over_W:  # the other cracks of the periodic row sum as a geometric series
            gap = ligament / (b * joint.h_over_W)
            series = -1 / np.expm1(2j * k * (1 + gap))
            images = np.asarray(series * np.exp(2j * k * gap))
            d_images = -2j * k * (1 + gap) * images * series
            traction += basis.whole * (stiffness * images)

        c = galerkin.solve(2 * traction.view(float) @ basis.whole_columns, basis.load)
        slip_tip = (c @ basis.tip.view(float)).view(complex)
        slip_whole = (c @ basis.whole.view(float)).view(complex)
        d_traction = d_stiffness * (slip_tip + images * slip_whole)
        d_traction += stiffness * d_images * slip_whole

        #: G, the derivative by b of the area under u on 0 < x < b. It equals 1/(2 tau_bar^2).
        self.energy_release_rate = b * float(basis.load @ c - (d_traction @ slip_whole).real)
        self._theta = basis.theta[1:]
        cosh_coefficients = c - np.append(c[1:], 0)
        self._amplitudes = cosh_coefficients / (1 + np.exp(-2 * self._theta))

    def profile(self, ratio: Array) -> tuple[Array, Array]:
        """Return u and -du/dx at the points where (b - x)/x equals `ratio`, which must increase.

        Points too near the tip to be resolved all take the value at the finest resolved distance,
        and scale it as a square root.
        """
        skipped = max(int(np.searchsorted(ratio, self._finest)) - 1, 0)
        resolved = np.maximum(ratio, self._finest)
        column = resolved[skipped:, None]
        x = 1 / (1 + column)  # over b
        near = np.expm1(self._theta * (-column * x))
        across = np.expm1(self._theta * (-2 * x))
        across *= 1 + near
        slip = (near * (near + across)) @ self._amplitudes
        slope = across @ (-self._theta * self._amplitudes)
        row = np.maximum(np.arange(ratio.size) - skipped, 0)
        tip_scaling = np.sqrt(ratio / resolved)
        return self.b * slip[row] * tip_scaling, slope[row] / tip_scaling


def tau_bar(joint: Joint, a: float, loading: Loading) -> float:
    """Return tau sqrt(h)/K_tip of an elastic crack (eq. 30), which eq. 31 approximates."""
    crack = CentreCrack(joint, a, float(joint.ligament(a)), Resolution(), loading)
    if not crack.energy_release_rate > 0:
        raise SolveError(f"the full-field solve failed at a/h = {a:.6g}")
    return (2 * crack.energy_release_rate) ** -0.5


@dataclass(frozen=True)
class _Basis:
    """The basis and the quadrature of a crack with b = 1, which cracks of similar length share.

    The Fourier transform of a basis function is held in two forms that stay bounded along the ray.
    It equals `tip` times exp(ik) plus the mirror image of that, and also `whole` times exp(-ik).
    Both have the shape (functions, wavenumbers).
    """

    theta: Array
    k: Complex
    weights: Complex
    tip: Complex
    whole: Complex
    whole_columns: Array  # `whole` as the right-hand factor of a product whose real part is wanted
    load: Array


def _basis_for(
    joint: Joint, b: float, finest: float, resolution: Resolution, loading: Loading
) -> _Basis:
    """Return a basis that resolves every length of the joint, down to `finest` times b."""
    ratio = joint.plane_strain_ratio
    longest = max(ratio, 1 / ratio, b, 1 / (joint.h_over_W or 1))
    # The rates are refined where the layer's modes decay with an oscillation, and where those of
    # substrates of finite thickness do.
    thickest = 1.0
    ray_factor = 1.0
    if not joint.is_thick:
        thickest = joint.substrate_thickness_over_h
        if loading is Loading.TENSION:
            ray_factor = BEAM_RAY_FACTOR
    refined = _round_down(max(0.1 * b / thickest, 1)), _round_up(max(30 * b, 1))
    lowest_k = _round_down(1e-10 * b / longest)
    return _basis(lowest_k, refined, _round_up(1e6 / finest), resolution, ray_factor)


@lru_cache(maxsize=32)
def _basis(
    lowest_k: float,
    refined: tuple[float, float],
    highest_rate: float,
    resolution: Resolution,
    ray_factor: float,
) -> _Basis:
    theta = galerkin.decay_rates(LOWEST_RATE, highest_rate, refined, resolution.rates)
    k, weights = galerkin.ray_quadrature(
        lowest_k, 1e3 * theta[-1], ray_factor * resolution.wavenumbers, galerkin.RAY**ray_factor
    )
    pole = galerkin.poles(theta, k)
    even = np.diff((-theta * np.tanh(theta))[:, None] * pole, axis=0)  # the part that is even in k
    tip = pole[:-1] * pole[1:]
    tip *= -1j * k
    tip *= np.diff(theta**2)[:, None]
    tip += even
    whole = even + even
    whole += tip * np.expm1(2j * k)
    areas = np.append(1.0, np.tanh(theta[1:]) / theta[1:])
    load = -2 * np.diff(areas)
    return _Basis(theta, k, weights, tip, whole, whole.conj().view(float).T, load)


def _round_down(value: float) -> float:
    """Round down to a power of exp(BASIS_SPAN), so that similar cracks have the same basis."""
    return math.exp(BASIS_SPAN * math.floor(math.log(value) / BASIS_SPAN))


def _round_up(value: float) -> float:
    return 1 / _round_down(1 / value)
