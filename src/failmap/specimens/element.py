"""The nine-node rectangle in plane strain, with its change of volume projected on linear functions (B-bar).

Its unknowns are each node's u and v, the jumps of u and v under its three lowest nodes, the size of the load, and the
change of temperature. Every matrix is a sum of fixed ones, one for each pair of the gradients in `GRADIENTS`.
"""

import numpy as np

from failmap.numerics.ranges import Array
from failmap.specimens.laws import Solid

POINTS, WEIGHTS = 0.5 + 0.15**0.5 * np.array([-1, 0, 1]), np.array([5, 8, 5]) / 18
_VALUES = np.column_stack(
    [(1 - POINTS) * (1 - 2 * POINTS), 4 * POINTS * (1 - POINTS), POINTS * (2 * POINTS - 1)]
)
_SLOPES = np.column_stack([4 * POINTS - 3, 4 - 8 * POINTS, 4 * POINTS - 1])
AREAS = np.kron(WEIGHTS, WEIGHTS)
#: Each node's column and row.
NODES = np.array(np.divmod(np.arange(9), 3))
LOWEST = np.flatnonzero(NODES[1] == 0)
SIZE, LOAD, HEAT = 26, 24, 25


def _gradients() -> Array:
    """On the unit square, at each Gauss point: du/dx, dv/dy, du/dy, dv/dx, and the first two projected."""

    def of(direction: int, shapes: Array) -> Array:
        both = np.zeros((9, 9, 2))
        both[:, :, direction] = shapes
        return np.hstack([both.reshape(9, 18), both[:, LOWEST].reshape(9, 6), np.zeros((9, 2))])

    along, across = np.kron(_SLOPES, _VALUES), np.kron(_VALUES, _SLOPES)
    linear = np.column_stack([np.ones(9), *POINTS[NODES]])
    projection = linear @ np.linalg.solve(linear.T * AREAS @ linear, linear.T * AREAS)
    normal = [of(0, along), of(1, across)]
    return np.array([*normal, of(0, across), of(1, along), *(projection @ each for each in normal)])


GRADIENTS = _gradients()
SLOPE = 3
_IS_ALONG = np.array([True, False, False, True, True, False])
_PRODUCTS = np.einsum("kpi,p,lpj->klij", GRADIENTS, AREAS, GRADIENTS).reshape(-1, SIZE * SIZE)
_INTEGRALS = np.einsum("kpi,p->ki", GRADIENTS[:2], AREAS)
_BY_COLUMN = GRADIENTS.reshape(len(GRADIENTS), 3, 3, SIZE)
#: Up each of the three columns of Gauss points: each gradient's mean, and its moment about the middle.
_MEANS, _MOMENTS = (
    np.einsum("kcri,r->kci", _BY_COLUMN, each) for each in (WEIGHTS, WEIGHTS * (POINTS - 0.5))
)


def moduli(solid: Solid) -> Array:
    """Twice the energy, as a form in the gradients. The part that resists a pressure acts on the projected ones."""
    stiffness = solid.stiffness()
    bulk = 1 / np.linalg.inv(stiffness)[:3, :3].sum()
    found = np.zeros((len(GRADIENTS), len(GRADIENTS)))
    found[:2, :2] = stiffness[:2, :2] - bulk
    found[2:4, 2:4] = stiffness[5, 5]
    found[4:6, 4:6] = bulk
    return found


def scales_of(width: Array, height: Array) -> Array:
    return 1 / np.where(_IS_ALONG, width[:, None], height[:, None])


def stiffnesses(moduli: Array, locked: Array, width: Array, height: Array) -> Array:
    """The first axis of each is the elements. `locked` has sigma_xx and sigma_yy for each kelvin, with no movement."""
    scales = scales_of(width, height)
    factors = moduli * scales[:, :, None] * scales[:, None, :] * (width * height)[:, None, None]
    found = np.asarray(factors.reshape(len(width), -1) @ _PRODUCTS).reshape(-1, SIZE, SIZE)
    found[:, HEAT] = found[:, :, HEAT] = (locked * np.column_stack([height, width])) @ _INTEGRALS
    return found


def resultants(moduli: Array, locked: Array, width: Array, height: Array, arm: Array) -> Array:
    """Over the area of each column of Gauss points, the integrals of sigma_xx, of its moment, and of dv/dx.

    `arm` is the height of an element's middle above the axis of moments.
    """
    scales = scales_of(width, height)
    stress = (moduli[:, 0] + moduli[:, 4]) * scales
    force, own_moment = (np.einsum("ek,kci->eci", stress, each) for each in (_MEANS, _MOMENTS))
    force[:, :, HEAT] = locked[:, :1]
    moment = arm[:, None, None] * force + height[:, None, None] * own_moment
    means = np.stack([force, moment, scales[:, SLOPE, None, None] * _MEANS[SLOPE]], axis=2)
    return np.asarray(means * column_areas(width, height)[:, :, None, None])


def columns(left: Array, right: Array) -> Array:
    """The x of each element's columns of Gauss points."""
    return np.asarray(left[:, None] + np.outer(right - left, POINTS))


def column_areas(width: Array, height: Array) -> Array:
    return np.outer(width * height, WEIGHTS)


def line_shares(places: Array) -> Array:
    """The length of a straight run of nodes that each stands for."""
    lengths, found = np.diff(places[::2]), np.zeros(places.size)
    for offset, share in enumerate((1 / 6, 4 / 6, 1 / 6)):
        found[offset : offset + 2 * lengths.size : 2] += share * lengths
    return found
