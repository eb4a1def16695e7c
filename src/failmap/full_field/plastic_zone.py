"""The strip-yield zone ahead of a semi-infinite crack. Its faces slide under tau_y, and cannot open."""

import numpy as np
from scipy.interpolate import make_interp_spline

from failmap.errors import SolveError
from failmap.full_field import galerkin
from failmap.full_field.galerkin import Complex, Resolution
from failmap.full_field.semi_infinite import SemiInfiniteCrack
from failmap.mechanics.joint import Joint
from failmap.mechanics.ranges import Array


def zone_length(joint: Joint, k_remote: Array, resolution: Resolution) -> Array:
    """Rp/h at each K_remote/(tau_y sqrt(h)), by inverting K against Rp."""
    ratio = joint.plane_strain_ratio
    # Rp lies near or between its values in the tip's and in the remote K field.
    shortest = np.pi / 8 * k_remote.min() ** 2 / max(ratio, 1) / 8
    longest = np.pi / 8 * k_remote.max() ** 2 / min(ratio, 1) * 8
    crack = SemiInfiniteCrack(joint, shortest, longest, resolution)
    cells = int(np.log(longest / shortest) / (2 * resolution.lengths))
    knots = np.linspace(np.log(shortest), np.log(longest), cells + 1)
    ln_rp = np.linspace(knots[0], knots[-1], 100 * cells)
    ln_k = make_interp_spline(knots, np.log([intensity(crack, rp) for rp in np.exp(knots)]), 5)(ln_rp)
    wanted = np.log(k_remote)
    if not (np.isfinite(ln_k).all() and ln_k[0] <= wanted.min() and wanted.max() <= ln_k[-1]):
        raise SolveError("the strip-yield zone of the semi-infinite crack was not found")
    return np.exp(np.interp(wanted, np.maximum.accumulate(ln_k), ln_rp))


def intensity(crack: SemiInfiniteCrack, rp: float) -> float:
    """The K_remote/(tau_y sqrt(h)) at which the zone 0 < x < rp ends without a singularity.

    The crack's basis gains sliding in the zone: differences of sinh(p x)/sinh(p rp) from each of its ends,
    and one function that joins the zone to the crack.
    """
    finest = min(rp, crack.cover)
    from_tip, from_end = crack.ladder(8 / rp, 1e3 / finest), crack.ladder(8 / rp, 1e6 / finest)
    k, weights = crack.k, crack.sliding_weights
    at_tip, at_end = _transforms(from_tip, from_end, rp, k)
    mirrored_tip, mirrored_end = _transforms(from_tip, from_end, rp, -k)
    wave = mirrored_end * np.exp(1j * k * rp)
    coupling = galerkin.real_product(mirrored_tip + wave, crack.traction)
    # The waves between the two ends are counted twice one way; `solve` takes the symmetric part.
    own = galerkin.real_product(mirrored_tip + 2 * wave, weights * at_tip)
    own += galerkin.real_product(mirrored_end, weights * at_end)

    area_tip, area_end = (np.tanh(p * rp / 2) / p for p in (from_tip, from_end))
    loads = np.zeros((crack.load.size + len(own), 2))
    loads[: crack.load.size + 1, 0] = np.append(crack.load, crack.remote_work(from_tip[:1]))
    loads[crack.load.size :, 1] = np.concatenate([area_tip[:1], -np.diff(area_tip), -np.diff(area_end)])
    remote, zone = galerkin.solve(np.block([[crack.stiffness, coupling.T], [coupling, own]]), loads)[-1]
    return float(zone / remote)  # the finest function's coefficient measures the singularity


def _transforms(from_tip: Array, from_end: Array, rp: float, k: Complex) -> tuple[Complex, Complex]:
    """Transforms of the zone's basis, as the first plus the second times exp(-ik rp)."""

    def family(p: Array, k: Complex) -> tuple[Complex, Complex]:
        pole = 1 / (p[:, None] ** 2 + k**2)
        odd = k * np.diff(p**2)[:, None] * pole[:-1] * pole[1:]
        near = -np.diff((p / np.tanh(p * rp))[:, None] * pole, axis=0) - 1j * odd
        return near, np.diff((p / np.sinh(np.minimum(p * rp, 200)))[:, None] * pole, axis=0)

    p = from_tip[0]
    joining = np.array([[p + p / np.tanh(p * rp)], [-p / np.sinh(p * rp)]]) / (p**2 + k**2)
    tip_near, tip_far = family(from_tip, k)
    end_near, end_far = family(from_end, -k)
    return np.vstack([joining[0], tip_near, end_far]), np.vstack([joining[1], tip_far, end_near])
