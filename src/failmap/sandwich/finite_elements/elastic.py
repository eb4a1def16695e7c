"""The elastic solution, and its stress intensity factor from the J integral."""

import numpy as np

from failmap.numerics.ranges import Array
from failmap.sandwich.finite_elements.body import BoundaryConditions, CondensedSystem, Sandwich


def displacement(body: Sandwich, boundary: BoundaryConditions) -> Array:
    """Return the displacement of every dof under a load factor of 1."""
    stiffness = body.assemble(body.element_matrices())
    system = CondensedSystem(stiffness, boundary, kept=np.zeros(0, np.intp))
    return system.expand(np.zeros(0), load_factor=1)


def k_tip(body: Sandwich, u: Array, radius: float) -> float:
    """Return K_tip = sqrt(E2' J), by the domain integral method (Li, Shih and Needleman, 1985).

        J = integral of (sigma_ij du_i/dx - energy delta_xj) dq/dx_j over the area

    The weight q falls from 1 about the tip to 0 on the square of half-side `radius`, which must lie
    within the layer.
    """
    distance = np.maximum(np.abs(body.x), np.abs(body.y))
    q = np.clip(2 - 2 * distance / radius, 0, 1)
    dq_dx, dq_dy = body.basis.interpolate(q).grad[0]
    (du_dx, du_dy), (dv_dx, dv_dy) = body.basis.interpolate(u).grad
    deviator = np.einsum("egcd,ed->ceg", body.deviator, u[body.dofs])
    dilatation = np.einsum("egd,ed->eg", body.dilatation, u[body.dofs])
    bulk = body.bulk_modulus[:, None]

    isotropic = bulk * dilatation - 2 * (du_dx + dv_dy) / 3
    sigma_xx = isotropic + 2 * du_dx
    sigma_yy = isotropic + 2 * dv_dy
    sigma_xy = du_dy + dv_dx
    energy = (deviator**2).sum(axis=0) + bulk * dilatation**2 / 2
    flux_x = sigma_xx * du_dx + sigma_xy * dv_dx - energy
    flux_y = sigma_xy * du_dx + sigma_yy * dv_dx
    J = np.sum(body.weights * (flux_x * dq_dx + flux_y * dq_dy))
    if body.y.min() == 0:  # only the upper half is meshed
        J *= 2
    return float(np.sqrt(J * 2 / (1 - body.joint.nu_layer)))
