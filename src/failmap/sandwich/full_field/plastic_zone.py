"""The strip-yield zone ahead of a semi-infinite crack. Its faces slide under tau_y, and cannot open."""

import numpy as np
from scipy.interpolate import make_interp_spline

from failmap.errors import SolveError
from failmap.numerics.ranges import Array
from failmap.sandwich.full_field import galerkin
from failmap.sandwich.full_field.galerkin import Complex, Resolution
from failmap.sandwich.full_field.semi_infinite import MARGIN, SemiInfiniteCrack
from failmap.sandwich.parameters import Joint

FINEST = 1e6  # the zone's highest rate, times the shorter of its length and the cover


def zone_length(joint: Joint, k_remote: Array, resolution: Resolution) -> Array:
    """Rp/h at each K_remote/(tau_y sqrt(h)), by inverting K against Rp."""
    ratio = joint.plane_strain_ratio
    # Rp lies near or between its values in the tip's and in the remote K field.
    shortest = np.pi / 8 * k_remote.min() ** 2 / max(ratio, 1) / 8
    longest = np.pi / 8 * k_remote.max() ** 2 / min(ratio, 1) * 8
    cover = joint.cover
    crack = SemiInfiniteCrack(joint, MARGIN / FINEST * min(shortest, cover), longest, resolution)
    # K is a power of Rp, or close to one, except where Rp is comparable with the layer.
    knots = np.log(
        galerkin.ladder(shortest / 4, longest, (0.1 * cover, 30), 3.6 * resolution.lengths)[1:]
    )
    knots = knots[knots > np.log(shortest) - 1]
    ln_rp = np.linspace(knots[0], knots[-1], 200 * knots.size)
    ln_k = make_interp_spline(knots, np.log([intensity(crack, rp) for rp in np.exp(knots)]), 5)(
        ln_rp
    )
    wanted = np.log(k_remote)
    if not (np.isfinite(ln_k).all() and ln_k[0] <= wanted.min() and wanted.max() <= ln_k[-1]):
        raise SolveError("the strip-yield zone of the semi-infinite crack was not found")
    return np.exp(np.interp(wanted, np.maximum.accumulate(ln_k), ln_rp))


def intensity(crack: SemiInfiniteCrack, rp: float) -> float:
    """The K_remote/(tau_y sqrt(h)) at which the zone 0 < x < rp ends without a singularity.

    The crack's basis gains sliding in the zone: differences of sinh(p x)/sinh(p rp) from each of its ends,
    and one function that joins the zone to the crack.
    """
    finest = min(rp, crack.joint.cover)
    from_tip, from_end = (
        galerkin.ladder(8 / rp, highest / finest, (0, 300 / finest), crack.resolution.rates)[1:]
        for highest in (FINEST / 100, FINEST)
    )
    k, weights = crack.k, crack.sliding_weights
    even_tip, even_end, odd = _transforms(from_tip, from_end, rp, k)
    odd_tip, odd_end = np.zeros((2, *even_tip.shape), complex)
    odd_tip[1 : from_tip.size], odd_end[from_tip.size :] = -odd[0], odd[1]
    at_tip, at_end = even_tip + odd_tip, even_end + odd_end
    mirrored_tip, mirrored_end = even_tip - odd_tip, even_end - odd_end
    wave = mirrored_end * np.exp(1j * k * rp)
    coupling = galerkin.real_product(mirrored_tip + wave, crack.traction)
    # The waves between the two ends are counted twice one way; `solve` takes the symmetric part.
    own = galerkin.real_product(mirrored_tip + 2 * wave, weights * at_tip)
    own += galerkin.real_product(mirrored_end, weights * at_end)

    area_tip, area_end = (np.tanh(p * rp / 2) / p for p in (from_tip, from_end))
    loads = np.zeros((crack.load.size + len(own), 2))
    loads[: crack.load.size + 1, 0] = np.append(crack.load, crack.remote_work(from_tip[:1]))
    loads[crack.load.size :, 1] = np.concatenate(
        [area_tip[:1], -np.diff(area_tip), -np.diff(area_end)]
    )
    remote, zone = galerkin.solve(
        np.block([[crack.stiffness, coupling.T], [coupling, own]]), loads
    )[-1]
    return float(zone / remote)  # the finest function's coefficient measures the singularity


def _transforms(
    from_tip: Array, from_end: Array, rp: float, k: Complex
) -> tuple[Complex, Complex, list[Complex]]:
    """Transforms of the zone's basis, each a part at the tip plus a part at the end times exp(-ik rp).

    Given are the terms even in k of the two parts, and each family's odd term at its own end.
    """

    def family(p: Array) -> tuple[Complex, Complex, Complex]:
        pole = galerkin.poles(p, k)
        near = np.diff((-p / np.tanh(p * rp))[:, None] * pole, axis=0)
        far = np.diff((p / np.sinh(np.minimum(p * rp, 100)))[:, None] * pole, axis=0)
        return near, far, np.outer(np.diff(p**2), 1j * k) * pole[:-1] * pole[1:]

    p = from_tip[0]
    joining = np.array([[p + p / np.tanh(p * rp)], [-p / np.sinh(p * rp)]]) / (p**2 + k**2)
    (tip_near, tip_far, tip_odd), (end_near, end_far, end_odd) = family(from_tip), family(from_end)
    return (
        np.vstack([joining[0], tip_near, end_far]),
        np.vstack([joining[1], tip_far, end_near]),
        [tip_odd, end_odd],
    )
