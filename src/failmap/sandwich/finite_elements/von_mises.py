"""Ideal von Mises (J2) plasticity at a Gauss point, by the radial return method.

Stress and strain are deviatoric, with the three components of `Sandwich.deviator` on their last
axis. Units are mu = tau_y = 1. See Simo and Hughes, Computational Inelasticity, chapter 3.
"""

import numpy as np

from failmap.numerics.ranges import Array

RADIUS = 2**0.5  # of the yield surface: sqrt(2) tau_y, or sqrt(2/3) sigma_y
ELASTIC_MODULI = 2 * np.eye(3)


def radial_return(trial_strain: Array) -> tuple[Array, Array]:
    """Return the stress for a trial elastic strain e, and the factor that scaled the trial stress.

    stress = 2 scale e,    where scale = min(1, RADIUS/|2 e|)
    """
    trial_norm = 2 * np.sqrt(np.einsum("...c,...c", trial_strain, trial_strain))
    scale = RADIUS / np.maximum(trial_norm, RADIUS)
    return 2 * scale[..., None] * trial_strain, scale


def tangent(stress: Array, scale: Array, estimate: Array | None = None) -> Array:
    """Return the consistent tangent, 2 scale (1 - n n), where n is the normal at a yielded point.

    That has no stiffness along the flow, so Newton's method overshoots wherever the direction of
    flow is still wrong. An `estimate` of the stress, carried through the iterations as an unknown
    of its own, may stand in for one of the two normals. It restores stiffness until it agrees with
    `stress`, and then changes nothing.
    """
    normal = stress * ((scale < 1) / RADIUS)[..., None]
    second_normal = normal
    if estimate is not None:
        returned, _ = radial_return(estimate / 2)
        second_normal = returned / RADIUS
    outer = normal[..., :, None] * second_normal[..., None, :]
    return scale[..., None, None] * (ELASTIC_MODULI - outer - outer.mT)
