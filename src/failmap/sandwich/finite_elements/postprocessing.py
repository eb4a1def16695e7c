"""Results from a J2 solution: the displacement of the crack's faces, and the zone's outline."""

import numpy as np

from failmap.errors import SolveError
from failmap.numerics.ranges import Array, Index, Mask
from failmap.sandwich.finite_elements.body import Sandwich

FIT_SPAN = 50  # the ratio of the greatest to the least distance at which the tip's slip is fitted
FIT_TOLERANCE = 0.005  # the fraction of the slip by which a narrower fit may differ

#: The local nodes of eight anticlockwise triangles that cover a nine-node element.
_TRIANGLES = [
    [0, 4, 8],
    [0, 8, 7],
    [4, 1, 8],
    [1, 5, 8],
    [8, 5, 2],
    [8, 2, 6],
    [7, 8, 3],
    [8, 6, 3],
]

#: A point of a contour: the two nodes of the side that it lies on, or one node twice.
_ContourPoint = tuple[int, int]


def face_jumps(body: Sandwich, u: Array) -> tuple[Array, Array, Array]:
    """Return increasing distances behind the tip, with the sliding and the opening at each."""

    def face_dofs(elements: Mask) -> tuple[Index, Index]:
        dofs = np.unique(body.dofs[elements])
        dofs = dofs[(body.y[dofs] == 0) & (body.x[dofs] < 0)]
        dofs = dofs[np.argsort(-body.x[dofs], kind="stable")]
        return dofs[body.along_x[dofs]], dofs[~body.along_x[dofs]]

    centre_y = body.points[1].mean(axis=1)
    upper_x, upper_y = face_dofs(centre_y > 0)
    lower_x, lower_y = face_dofs(centre_y < 0)
    r = -body.x[upper_x]
    if not lower_x.size:  # only the upper half of an antisymmetric body is meshed
        return r, 2 * u[upper_x], np.zeros(r.size)
    return r, u[upper_x] - u[lower_x], u[upper_y] - u[lower_y]


def at_tip(r: Array, jumps: Array, far: float) -> Array:
    """Extrapolate each row of `jumps` to the tip, by fitting d0 + b r + d r ln(r) out to r = `far`.

    The nodes nearest the tip cannot follow a jump that is finite at r = 0, so they are left out. If
    leaving out more of them moves d0, their error has spread too far, and a SolveError is raised.
    """

    def intercepts(near: float) -> Array:
        chosen = (r >= near) & (r <= far)
        s = r[chosen] / far
        terms = np.column_stack([np.ones(s.size), s, s * np.log(s)])
        coefficients, *_ = np.linalg.lstsq(terms, jumps[:, chosen].T)
        return coefficients[0]

    wide = intercepts(far / FIT_SPAN)
    narrow = intercepts(4 * far / FIT_SPAN)
    if not np.abs(narrow - wide).max() < FIT_TOLERANCE * np.abs(wide).max():
        raise SolveError("the slip at the tip has not converged on this mesh; raise fe.refinement")
    return wide


def zone_outline(body: Sandwich, active: Mask, yield_index: Array) -> Array:
    """Return the closed outline of the plastic zone at the tip, as rows of (x, y).

    It is the widest contour of `yield_index` = 1, which is given at the Gauss points of the
    `active` elements.
    """
    nodes = body.dofs[active][:, ::2]  # each node is numbered by its x dof
    local_nodes = body.basis.elem.elem.doflocs
    squared_distance = ((local_nodes[:, :, None] - body.basis.X) ** 2).sum(axis=1)
    nearest_point = squared_distance.argmin(axis=1)
    counts = np.maximum(np.bincount(nodes.ravel(), minlength=body.x.size), 1)

    def at_nodes(values: Array) -> Array:
        return np.bincount(nodes.ravel(), values[:, nearest_point].ravel(), body.x.size) / counts

    # A node stands for its nearest Gauss points, so it is moved to their centre. One on the crack
    # plane or on an interface keeps its height.
    c = body.joint.c_over_h
    on_line = np.isin(body.y, [0, -c, 1 - c])
    x = at_nodes(body.points[0][active])
    y = np.where(on_line, body.y, at_nodes(body.points[1][active]))
    level = at_nodes(np.log(np.maximum(yield_index, 1e-12)))
    triangles = nodes[:, _TRIANGLES].reshape(-1, 3)
    loops = _zero_contours(triangles, level, np.column_stack([x, y]))
    if not loops:
        raise SolveError("the plastic zone is too small for the mesh")
    loop = max(loops, key=lambda points: np.ptp(points[:, 0]))
    if body.y.min() < 0:
        return np.vstack([loop, loop[:1]])

    # Only the upper half is meshed. Take the arc above the crack plane, starting from its leading
    # end, and add its mirror image.
    leading_end = np.where(loop[:, 1] == 0, loop[:, 0], -np.inf).argmax()
    loop = np.roll(loop, -leading_end, axis=0)
    last_above = np.flatnonzero(loop[:, 1] > 0)[-1]
    arc = loop[: last_above + 2]
    return np.vstack([arc, arc[-2::-1] * [1, -1]]) + 0.0  # which removes -0.0


def _zero_contours(triangles: Index, level: Array, coordinates: Array) -> list[Array]:
    """Return the anticlockwise boundaries of the region where the nodal `level` is positive.

    This is the method of marching triangles. The positive part of each triangle is a polygon, and
    the boundaries are chained from the edges that no two polygons share.
    """
    inside = level > 0
    edges: set[tuple[_ContourPoint, _ContourPoint]] = set()
    for i, j, k in triangles[inside[triangles].any(axis=1)].tolist():
        polygon = []
        for start, end in (i, j), (j, k), (k, i):
            if inside[start]:
                polygon.append((start, start))
            if inside[start] != inside[end]:
                polygon.append((min(start, end), max(start, end)))
        edges.update(zip(polygon, polygon[1:] + polygon[:1], strict=True))

    successor = {start: end for start, end in sorted(edges) if (end, start) not in edges}
    loops = []
    while successor:
        point = next(iter(successor))
        chain = []
        while point in successor:
            chain.append(point)
            point = successor.pop(point)
        start, end = np.transpose(chain)
        fraction = level[start] / np.where(start == end, 1, level[start] - level[end])
        side = coordinates[end] - coordinates[start]
        loops.append(coordinates[start] + fraction[:, None] * side)
    return loops
