"""What is read from a J2 solution: the displacement of the crack's faces, and the plastic zone's outline."""

import numpy as np

from failmap.errors import SolveError
from failmap.numerics.ranges import Array, Index, Mask
from failmap.sandwich.finite_elements.body import Sandwich

SPAN = 50  # of the distances over which the tip's slip is fitted
SETTLED = 0.005  # how much of the slip a narrower fit may change

#: The four cells of a nine-node element, anticlockwise, cut into triangles.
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


def face_jumps(body: Sandwich, u: Array) -> tuple[Array, Array, Array]:
    """Distance behind the tip, increasing, with the sliding and the opening there."""
    faces = []
    for side in (1, -1):
        dofs = np.unique(body.dofs[side * body.points[1].mean(axis=1) > 0])
        dofs = dofs[(body.y[dofs] == 0) & (body.x[dofs] < 0)]
        dofs = dofs[np.argsort(-body.x[dofs], kind="stable")]
        faces.append((dofs[body.along_x[dofs]], dofs[~body.along_x[dofs]]))
    (upper_x, upper_y), (lower_x, lower_y) = faces
    if not lower_x.size:  # half of an antisymmetric body
        return -body.x[upper_x], 2 * u[upper_x], np.zeros(upper_x.size)
    return -body.x[upper_x], u[upper_x] - u[lower_x], u[upper_y] - u[lower_y]


def at_tip(r: Array, jumps: Array, far: float) -> Array:
    """Each row's limit at the tip: the intercept of d0 + b r + d r ln r, fitted out to `far`.

    The nodes nearest the tip cannot follow a jump that is finite at r = 0, so they are left out. If leaving out
    more of them moves the answer, their error has spread too far, and there is no answer.
    """

    def intercepts(near: float) -> Array:
        chosen = (r >= near) & (r <= far)
        s = r[chosen] / far
        return np.linalg.lstsq(
            np.column_stack([np.ones(s.size), s, s * np.log(s)]), jumps[:, chosen].T
        )[0][0]

    found = intercepts(far / SPAN)
    if not np.abs(intercepts(4 * far / SPAN) - found).max() < SETTLED * np.abs(found).max():
        raise SolveError("the slip at the tip has not settled on this mesh; raise fe.refinement")
    return found


def zone_outline(body: Sandwich, active: Mask, severity: Array) -> Array:
    """The closed outline, as rows of (x, y), of the yielded region that holds the tip."""
    dofs = body.dofs[active][:, ::2]
    element = body.basis.elem.elem
    nearest = np.argmin(((element.doflocs[:, :, None] - body.basis.X) ** 2).sum(axis=1), axis=1)
    counts = np.maximum(np.bincount(dofs.ravel(), minlength=body.x.size), 1)

    def at_nodes(values: Array) -> Array:
        return np.bincount(dofs.ravel(), values[:, nearest].ravel(), body.x.size) / counts

    # A node stands for its nearest Gauss points, so it is moved to their centre; on a boundary it stays.
    level = at_nodes(np.log(np.maximum(severity, 1e-12)))
    c = body.joint.c_over_h
    on_line = (body.y == 0) | (body.y == -c) | (body.y == 1 - c)
    places = np.column_stack(
        [
            at_nodes(body.points[0][active]),
            np.where(on_line, body.y, at_nodes(body.points[1][active])),
        ]
    )
    loops = _loops(dofs[:, _TRIANGLES].reshape(-1, 3), level, places)
    if not loops:
        raise SolveError("the plastic zone is too small for the mesh")
    loop = max(loops, key=lambda each: float(np.ptp(each[:, 0])))
    if body.y.min() < 0:
        return np.vstack([loop, loop[:1]])
    # Half of the body: the arc above the crack's plane, from its leading end, and its mirror image.
    on_plane = loop[:, 1] == 0
    loop = np.roll(loop, -int(np.argmax(np.where(on_plane, loop[:, 0], -np.inf))), axis=0)
    arc = loop[: 2 + np.flatnonzero(loop[:, 1] > 0)[-1]]
    return np.vstack([arc, arc[-2::-1] * [1, -1]]) + 0.0


def _loops(triangles: Index, level: Array, places: Array) -> list[Array]:
    """The boundaries, anticlockwise, of the region where `level`, linear on each triangle, is positive."""
    edges: set[tuple[tuple[int, int], tuple[int, int]]] = set()
    for corners in triangles[(level[triangles] > 0).any(axis=1)].tolist():
        polygon = []  # of points named by a node twice, or by the two ends of the side that they lie on
        for one, other in zip(corners, corners[1:] + corners[:1], strict=True):
            polygon += [(one, one)] * int(level[one] > 0)
            polygon += [(min(one, other), max(one, other))] * int(
                (level[one] > 0) != (level[other] > 0)
            )
        edges.update(zip(polygon, polygon[1:] + polygon[:1], strict=True))
    following = {start: end for start, end in sorted(edges) if (end, start) not in edges}
    loops = []
    while following:
        point, chain = next(iter(following)), []
        while point in following:
            chain.append(point)
            point = following.pop(point)
        one, other = np.transpose(chain)
        share = level[one] / np.where(one == other, 1, level[one] - level[other])
        loops.append(places[one] + share[:, None] * (places[other] - places[one]))
    return loops
