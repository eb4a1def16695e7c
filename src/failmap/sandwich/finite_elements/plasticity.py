"""Ideal von Mises plasticity at a point, in the deviatoric components of `Sandwich`, with mu = tau_y = 1."""

import numpy as np

from failmap.numerics.ranges import Array

RADIUS = 2**0.5  # of the yield surface: sqrt(2) tau_y, or sqrt(2/3) sigma_y


def radial_return(elastic_trial: Array) -> tuple[Array, Array]:
    """The deviatoric stress for a trial elastic strain, and the share of the trial stress that is kept."""
    kept = RADIUS / np.maximum(
        2 * np.sqrt(np.einsum("...c,...c", elastic_trial, elastic_trial)), RADIUS
    )
    return 2 * kept[..., None] * elastic_trial, kept


def tangent(stress: Array, kept: Array, estimate: Array | None = None) -> Array:
    """The derivative of `radial_return`'s stress by its strain: the consistent tangent.

    That has no stiffness along the flow, so Newton's method overshoots wherever the flow's direction is still
    wrong. An `estimate` of the stress, carried through the iterations as an unknown of its own, stands in for
    one of the two normals. It restores stiffness until it agrees with `stress`, and then changes nothing.
    """
    normal = stress * ((kept < 1) / RADIUS)[..., None]
    other = normal if estimate is None else radial_return(estimate / 2)[0] / RADIUS
    outer = normal[..., :, None] * other[..., None, :]
    return kept[..., None, None] * (2 * np.eye(3) - outer - outer.swapaxes(-1, -2))
