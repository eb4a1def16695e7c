"""The nine-node rectangle, with 3 x 3 Gauss points and the B-bar method.

The change of volume is projected onto linear functions, so that a rubbery or a
plastic material does not lock. See Hughes, The Finite Element Method (1987), section 4.5.

An element has 26 unknowns: u and v at each node; the jumps of u and v under its three lowest nodes,
for an element that lies on the crack's plane; the load; and the temperature change. With the last
two among the unknowns, one symmetric matrix holds both the stiffness and the load vectors.

Strains are built from six gradients: du/dx, dv/dy, du/dy, dv/dx, and the projections of the first
two. Every element is a rectangle, so its matrix is a sum of fixed matrices, one for each pair of
gradients. The first axis of each argument and result is the elements.
"""

import numpy as np

from failmap.numerics.ranges import Array
from failmap.specimens.laws.elasticity import Solid
from failmap.specimens.laws.plane_stress import PlaneStressSolid

#: The number of unknowns, and the places of the last two.
SIZE = 26
LOAD = 24
DELTA_T = 25
#: The place of dv/dx among the gradients; and which of them are derivatives along x.
SLOPE = 3
_IS_ALONG_X = np.array([True, False, False, True, True, False])

#: The three-point Gauss rule on [0, 1], and the weights of the nine points on the unit square.
POINTS = 0.5 + 0.15**0.5 * np.array([-1, 0, 1])
WEIGHTS = np.array([5, 8, 5]) / 18
AREA_WEIGHTS = np.kron(WEIGHTS, WEIGHTS)
#: The column and the row of each node, and likewise of each Gauss point, with the shape (2, 9).
NODES = np.array(np.divmod(np.arange(9), 3))
LOWEST_NODES = np.flatnonzero(NODES[1] == 0)


def shape_functions(s: Array) -> Array:
    """Return the three quadratic shape functions on [0, 1], along a new last axis."""
    return np.stack([(1 - s) * (1 - 2 * s), 4 * s * (1 - s), s * (2 * s - 1)], axis=-1)


def _gradients() -> Array:
    """Return the B matrices of the unit square, shaped (6 gradients, 9 points, 26 unknowns)."""
    s = POINTS
    shapes = shape_functions(s)
    derivatives = np.column_stack([4 * s - 3, 4 - 8 * s, 4 * s - 1])
    d_dx = np.kron(derivatives, shapes)
    d_dy = np.kron(shapes, derivatives)

    def gradient(component: int, derivative: Array) -> Array:
        by_node = np.zeros((9, 9, 2))
        by_node[:, :, component] = derivative
        by_jump = by_node[:, LOWEST_NODES]
        return np.hstack([by_node.reshape(9, 18), by_jump.reshape(9, 6), np.zeros((9, 2))])

    linear = np.column_stack([np.ones(9), *POINTS[NODES]])
    weighted = linear.T * AREA_WEIGHTS
    projection = linear @ np.linalg.solve(weighted @ linear, weighted)
    du_dx = gradient(0, d_dx)
    dv_dy = gradient(1, d_dy)
    du_dy = gradient(0, d_dy)
    dv_dx = gradient(1, d_dx)
    return np.array([du_dx, dv_dy, du_dy, dv_dx, projection @ du_dx, projection @ dv_dy])


GRADIENTS = _gradients()
#: Over the unit square: the integral of each product of two gradients, and of du/dx and dv/dy.
_PRODUCTS = np.einsum("kpi,p,lpj->klij", GRADIENTS, AREA_WEIGHTS, GRADIENTS).reshape(-1, SIZE**2)
_INTEGRALS = np.einsum("kpi,p->ki", GRADIENTS[:2], AREA_WEIGHTS)
#: Up each column of Gauss points: each gradient's mean, and its moment about the middle.
_BY_COLUMN = GRADIENTS.reshape(6, 3, 3, SIZE)
_MEANS = np.einsum("kcri,r->kci", _BY_COLUMN, WEIGHTS)
_MOMENTS = np.einsum("kcri,r->kci", _BY_COLUMN, WEIGHTS * (POINTS - 0.5))


def gradient_moduli(solid: Solid | PlaneStressSolid) -> Array:
    """Return the 6 x 6 matrix D for which g.D.g/2 is the strain energy of the gradients g.

    The bulk modulus acts on the projected gradients, and the rest of the stiffness on the others.
    """
    stiffness = solid.stiffness()
    bulk_modulus = 1 / np.linalg.inv(stiffness)[:3, :3].sum()
    moduli = np.zeros((6, 6))
    moduli[:2, :2] = stiffness[:2, :2] - bulk_modulus
    moduli[2:4, 2:4] = stiffness[5, 5]
    moduli[4:6, 4:6] = bulk_modulus
    return moduli


def without_projection(moduli: Array) -> Array:
    """Return elements' moduli with the bulk modulus moved back onto du/dx and dv/dy."""
    plain = moduli.copy()
    plain[:, :2, :2] += plain[:, 4:, 4:]
    plain[:, 4:, 4:] = 0
    return plain


def gradient_scales(width: Array, height: Array) -> Array:
    """Return the factors that take the six gradients from the unit square to each rectangle."""
    return 1 / np.where(_IS_ALONG_X, width[:, None], height[:, None])


def matrices(moduli: Array, thermal_stress: Array, width: Array, height: Array) -> Array:
    """Return each element's 26 x 26 matrix, whose row and column for the load are left empty.

    `thermal_stress` has sigma_xx and sigma_yy for each kelvin, with no displacement.
    """
    scales = gradient_scales(width, height)
    factors = moduli * scales[:, :, None] * scales[:, None, :] * (width * height)[:, None, None]
    matrix = (factors.reshape(len(width), -1) @ _PRODUCTS).reshape(-1, SIZE, SIZE)
    thermal_force = (thermal_stress * np.column_stack([height, width])) @ _INTEGRALS
    matrix[:, DELTA_T] = matrix[:, :, DELTA_T] = thermal_force
    return matrix


def resultants(
    moduli: Array, thermal_stress: Array, width: Array, height: Array, lever_arm: Array
) -> Array:
    """Return the integrals of sigma_xx, of its moment and of dv/dx, for a unit of each unknown.

    They are taken over the area of each column of Gauss points, so the shape is (elements,
    3 columns, 3 integrals, 26). `lever_arm` is the height of an element's middle above the axis of
    moments, at each of those columns.
    """
    scales = gradient_scales(width, height)
    stress = (moduli[:, 0] + moduli[:, 4]) * scales
    force = np.tensordot(stress, _MEANS, 1)
    force[:, :, DELTA_T] = thermal_stress[:, :1]
    local_moment = np.tensordot(stress, _MOMENTS, 1)
    moment = lever_arm[:, :, None] * force + height[:, None, None] * local_moment
    slope = scales[:, SLOPE, None, None] * _MEANS[SLOPE]
    return np.stack([force, moment, slope], axis=2) * column_areas(width, height)[:, :, None, None]


def column_areas(width: Array, height: Array) -> Array:
    """Return the area that each of an element's three columns of Gauss points stands for."""
    return np.outer(width * height, WEIGHTS)


def tributary_lengths(positions: Array) -> Array:
    """Return the length that each node of a straight edge stands for, by Simpson's rule."""
    element_lengths = np.diff(positions[::2])
    lengths = np.zeros(positions.size)
    lengths[:-1:2] += 1 / 6 * element_lengths
    lengths[1::2] += 4 / 6 * element_lengths
    lengths[2::2] += 1 / 6 * element_lengths
    return lengths
