"""The strip-yield zone ahead of a semi-infinite crack (section 2.2.2 of the paper).

The faces of the zone slide under tau_y, and cannot open. The remote load and the zone's traction
each leave a singularity at the end of the zone. By Dugdale's condition the two cancel, which gives
K_remote/tau_y for each length Rp.
"""

import numpy as np
from scipy.interpolate import make_interp_spline

from failmap.errors import SolveError
from failmap.numerics.ranges import Array
from failmap.sandwich.full_field import galerkin
from failmap.sandwich.full_field.galerkin import Complex, Resolution
from failmap.sandwich.full_field.semi_infinite import MARGIN, SemiInfiniteCrack
from failmap.sandwich.parameters import Joint

#: The zone's highest decay rate, times the shorter of Rp and the distance to an interface.
HIGHEST_RATE = 1e6


def zone_length(joint: Joint, k_remote: Array, resolution: Resolution) -> Array:
    """Return Rp/h at each K_remote/(tau_y sqrt(h)), by inverting a spline of ln K against ln Rp."""
    ratio = joint.plane_strain_ratio
    # Rp lies near or between its values in the tip's K field and in the remote one (eqs. 15, 16).
    shortest = np.pi / 8 * k_remote.min() ** 2 / max(ratio, 1) / 8
    longest = np.pi / 8 * k_remote.max() ** 2 / min(ratio, 1) * 8
    near = MARGIN / HIGHEST_RATE * min(shortest, joint.interface_distance)
    crack = SemiInfiniteCrack(joint, near, longest, resolution)

    # K is close to a power of Rp, except where Rp is comparable with h. The knots close up there.
    refined = 0.1 * joint.interface_distance, 30
    lengths = galerkin.decay_rates(shortest / 4, longest, refined, 3.6 * resolution.lengths)
    knots = np.log(lengths[1:])
    knots = knots[knots > np.log(shortest) - 1]
    intensities = [remote_intensity(crack, rp) for rp in np.exp(knots)]
    spline = make_interp_spline(knots, np.log(intensities), k=5)

    ln_rp = np.linspace(knots[0], knots[-1], 200 * knots.size)
    ln_k = spline(ln_rp)
    wanted = np.log(k_remote)
    is_spanned = ln_k[0] <= wanted.min() and wanted.max() <= ln_k[-1]
    if not (np.isfinite(ln_k).all() and is_spanned):
        raise SolveError("the strip-yield zone of the semi-infinite crack was not found")
    return np.exp(np.interp(wanted, np.maximum.accumulate(ln_k), ln_rp))


def remote_intensity(crack: SemiInfiniteCrack, rp: float) -> float:
    """Return the K_remote/(tau_y sqrt(h)) at which the zone 0 < x < rp ends without a singularity.

    The crack's basis gains functions for sliding in the zone. In order, they are one function that
    joins the zone to the crack, the differences of sinh(p x)/sinh(p rp) that decay from the crack's
    tip, and those that decay from the zone's end.
    """
    finest = min(rp, crack.joint.interface_distance)

    def rates_up_to(highest: float) -> Array:
        refined = 0, 300 / finest
        return galerkin.decay_rates(8 / rp, highest / finest, refined, crack.resolution.rates)[1:]

    tip_rates = rates_up_to(HIGHEST_RATE / 100)
    end_rates = rates_up_to(HIGHEST_RATE)
    coupling, zone_stiffness = _zone_stiffness(crack, tip_rates, end_rates, rp)
    stiffness = np.block([[crack.stiffness, coupling.T], [coupling, zone_stiffness]])

    # The first column is the remote load, and the second is a unit traction on the zone.
    tip_areas = np.tanh(tip_rates * rp / 2) / tip_rates
    end_areas = np.tanh(end_rates * rp / 2) / end_rates
    joining = crack.load.size  # the index of the joining function
    loads = np.zeros((len(stiffness), 2))
    loads[: joining + 1, 0] = np.append(crack.load, crack.remote_work(tip_rates[:1]))
    loads[joining:, 1] = np.concatenate([tip_areas[:1], -np.diff(tip_areas), -np.diff(end_areas)])

    # The coefficient of the finest function measures the singularity at the zone's end.
    from_remote, from_zone = galerkin.solve(stiffness, loads)[-1]
    return float(from_zone / from_remote)


def _zone_stiffness(
    crack: SemiInfiniteCrack, tip_rates: Array, end_rates: Array, rp: float
) -> tuple[Array, Array]:
    """Return the stiffness between the zone's functions and the crack's, and among the zone's.

    Each Fourier transform is a part at the tip, plus a part at the end times exp(-ik rp). Each part
    has terms that are even and odd in k.
    """
    k = crack.k
    p = tip_rates[0]
    joining_tip = (p + p / np.tanh(p * rp)) / (p**2 + k**2)
    joining_end = -p / np.sinh(p * rp) / (p**2 + k**2)
    tip_near, tip_far, tip_odd = _transforms(tip_rates, rp, k)
    end_near, end_far, end_odd = _transforms(end_rates, rp, k)
    even_at_tip = np.vstack([joining_tip, tip_near, end_far])
    even_at_end = np.vstack([joining_end, tip_far, end_near])
    odd_at_tip = np.zeros_like(even_at_tip)
    odd_at_end = np.zeros_like(even_at_end)
    odd_at_tip[1 : tip_rates.size] = -tip_odd
    odd_at_end[tip_rates.size :] = end_odd

    mirrored_tip = even_at_tip - odd_at_tip
    mirrored_end = even_at_end - odd_at_end
    wave = mirrored_end * np.exp(1j * k * rp)
    coupling = galerkin.real_product(mirrored_tip + wave, crack.traction)
    # Waves between the two ends are counted twice in one direction, and not at all in the other.
    # `galerkin.solve` takes the symmetric part.
    weights = crack.sliding_weights
    stiffness = galerkin.real_product(mirrored_tip + 2 * wave, weights * (even_at_tip + odd_at_tip))
    stiffness += galerkin.real_product(mirrored_end, weights * (even_at_end + odd_at_end))
    return coupling, stiffness


def _transforms(p: Array, rp: float, k: Complex) -> tuple[Complex, Complex, Complex]:
    """Return three terms of the transforms of the functions that decay from one end of the zone.

    They are the even term at that end, the even term at the far end, and the odd term at that end.
    """
    pole = galerkin.poles(p, k)
    near = np.diff((-p / np.tanh(p * rp))[:, None] * pole, axis=0)
    far = np.diff((p / np.sinh(np.minimum(p * rp, 100)))[:, None] * pole, axis=0)
    odd = np.outer(np.diff(p**2), 1j * k) * pole[:-1] * pole[1:]
    return near, far, odd
