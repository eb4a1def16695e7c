"""The elastic solution, and its stress intensity by the J integral."""

import numpy as np

from failmap.numerics.ranges import Array
from failmap.sandwich.finite_elements.body import BoundaryConditions, Condensed, Sandwich


def displacement(body: Sandwich, boundary: BoundaryConditions) -> Array:
    """Every dof's displacement under a load factor of 1."""
    return Condensed(body.assemble(body.blocks()), boundary, np.zeros(0, np.intp)).expanded(
        np.zeros(0), 1
    )


def k_tip(body: Sandwich, u: Array, radius: float) -> float:
    """K at the tip, from J over the square of half-side `radius`, which must lie within the layer."""
    weight = np.clip(2 - 2 * np.maximum(np.abs(body.x), np.abs(body.y)) / radius, 0, 1)
    q_x, q_y = body.basis.interpolate(weight).grad[0]
    (u_x, u_y), (v_x, v_y) = body.basis.interpolate(u).grad
    local = u[body.dofs]
    deviator, dilation = (
        np.einsum("egcd,ed->ceg", body.deviator, local),
        np.einsum("egd,ed->eg", body.dilation, local),
    )
    pressure = body.bulk[:, None] * dilation - 2 * (u_x + v_y) / 3
    xx, yy, xy = pressure + 2 * u_x, pressure + 2 * v_y, u_y + v_x
    energy = (deviator**2).sum(axis=0) + body.bulk[:, None] * dilation**2 / 2
    j = np.sum(body.weights * ((xx * u_x + xy * v_x - energy) * q_x + (xy * u_x + yy * v_x) * q_y))
    halves = 2 if body.y.min() == 0 else 1
    return float(np.sqrt(halves * j * 2 / (1 - body.joint.nu_layer)))
