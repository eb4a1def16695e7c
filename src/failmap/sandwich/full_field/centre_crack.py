"""An elastic centre crack of half-length b under unit shear or tension, alone or in a periodic row.

Slip or opening u is in units of 4 tau h/E2', so that a homogeneous body has u = sqrt(b^2 - x^2). The basis is the
differences of successive cosh(theta x/b)/cosh(theta), which vanish at the tips.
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
TIP_SCALE = 1e-6  # nearer the tip than this share of every other length, slip is a square root
SHARED = 1.5  # the span of ln b over which cracks have one basis
# A beam on a soft layer has poles near 45 degrees. The ray then bisects that, and its points close up in proportion.
BEAM_SHARE = 0.75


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


@dataclass(frozen=True)
class _Basis:
    """The rates, the quadrature, and all else that cracks of about one length share."""

    theta: Array
    k: Complex
    weights: Complex
    tip: Complex
    whole: Complex
    whole_columns: Array  # as the right-hand factor of a product whose real part is wanted
    load: Array


@lru_cache(maxsize=32)
def _basis(
    lowest_k: float,
    crowded: tuple[float, float],
    highest: float,
    resolution: Resolution,
    share: float,
) -> _Basis:
    theta = galerkin.ladder(LOWEST_RATE, highest, crowded, resolution.rates)
    k, weights = galerkin.ray(
        lowest_k, 1e3 * theta[-1], share * resolution.wavenumbers, galerkin.RAY**share
    )
    tip, whole = _transforms(theta, k)
    load = -2 * np.diff(np.append(1.0, np.tanh(theta[1:]) / theta[1:]))
    return _Basis(theta, k, weights, tip, whole, whole.conj().view(float).T, load)


def _down(value: float) -> float:
    """Rounded to a whole number of steps, so that neighbouring cracks have the same basis."""
    return math.exp(SHARED * math.floor(math.log(value) / SHARED))


def _up(value: float) -> float:
    return 1 / _down(1 / value)


def _basis_for(
    joint: Joint, b: float, finest: float, resolution: Resolution, loading: Loading
) -> _Basis:
    longest = max(
        joint.plane_strain_ratio, 1 / joint.plane_strain_ratio, b, 1 / (joint.h_over_W or 1)
    )
    # Rates crowd where the layer's modes decay with an oscillation, and the substrates' if they are thin.
    deepest = 1 if joint.is_thick else joint.substrate_thickness_over_h
    crowded = _down(max(0.1 * b / deepest, 1)), _up(max(30 * b, 1))
    share = BEAM_SHARE if loading is Loading.TENSION and not joint.is_thick else 1
    lowest_k = _down(1e-10 * b / longest)
    return _basis(lowest_k, crowded, _up(1e6 / finest), resolution, share)


class CentreCrack:
    """The solved crack.

    `ligament` is 1 - b/W, given apart from b because it may be far smaller than b's rounding error.
    """

    def __init__(
        self,
        joint: Joint,
        b: float,
        ligament: float,
        resolution: Resolution,
        loading: Loading = Loading.SHEAR,
    ) -> None:
        self._finest = max(TIP_SCALE * min(ligament, 1 / b), 1e-13 * ligament)
        basis = _basis_for(joint, b, self._finest, resolution, loading)
        k, tip, whole = basis.k, basis.tip, basis.whole

        step = 1e-4
        shorter, longer = (
            kernel.mid_plane(joint, k / (b * np.exp([[-step], [step]])), loading) * basis.weights
        )
        stiffness, d_stiffness = (longer + shorter) / 2, (longer - shorter) / (2 * step)  # by ln b
        traction = tip * stiffness
        images: Complex = np.zeros_like(k)
        d_images = images
        if joint.h_over_W:  # the neighbours in the row sum as a geometric series
            gap = ligament / (b * joint.h_over_W)
            series = -1 / np.expm1(2j * k * (1 + gap))
            images = np.asarray(series * np.exp(2j * k * gap))
            d_images = -2j * k * (1 + gap) * images * series
            traction += whole * (stiffness * images)

        c = galerkin.solve(2 * traction.view(float) @ basis.whole_columns, basis.load)
        c_tip, c_whole = (c @ tip.view(float)).view(complex), (c @ whole.view(float)).view(complex)
        change = d_stiffness * (c_tip + images * c_whole) + stiffness * d_images * c_whole

        self.b = b
        #: d/db of the area under u on 0 < x < b, which is 1/(2 tau_bar^2).
        self.release_rate = b * float(basis.load @ c - (change @ c_whole).real)
        self._theta = basis.theta[1:]
        self._amplitudes = (c - np.append(c[1:], 0)) / (1 + np.exp(-2 * self._theta))

    def profile(self, ratio: Array) -> tuple[Array, Array]:
        """u and -du/dx at the points where (b - x)/x equals `ratio`, which must increase."""
        unresolved = max(
            int(np.searchsorted(ratio, self._finest)) - 1, 0
        )  # these all take one value, and scale it
        resolved = np.maximum(ratio, self._finest)
        x = 1 / (1 + resolved[unresolved:, None])
        near = np.expm1(self._theta * (-resolved[unresolved:, None] * x))
        across = np.expm1(self._theta * (-2 * x))
        across *= 1 + near
        slip = (near * (near + across)) @ self._amplitudes
        slope = across @ (-self._theta * self._amplitudes)
        root, row = np.sqrt(ratio / resolved), np.maximum(np.arange(ratio.size) - unresolved, 0)
        return self.b * slip[row] * root, slope[row] / root


def tau_bar(joint: Joint, a: float, loading: Loading) -> float:
    """tau sqrt(h)/K_tip of an elastic crack."""
    crack = CentreCrack(joint, a, float(joint.ligament(a)), Resolution(), loading)
    if not crack.release_rate > 0:
        raise SolveError(f"the full-field solve failed at a/h = {a:.6g}")
    return float((2 * crack.release_rate) ** -0.5)
