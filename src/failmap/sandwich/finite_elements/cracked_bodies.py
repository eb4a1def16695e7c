"""The meshes and boundary conditions of the paper's two geometries. Lengths are over h.

`finest` is the size of the elements at the tip, and `refinement` divides every element's size.
"""

import numpy as np

from failmap.loading import Loading
from failmap.numerics.ranges import Array
from failmap.sandwich import crack_tip
from failmap.sandwich.finite_elements import mesh
from failmap.sandwich.finite_elements.body import BoundaryConditions, Sandwich
from failmap.sandwich.parameters import Joint

# A grading is an element's size over its distance from the tip, at a refinement of 1.
FAR_GRADING = 0.7  # where the field is smooth and elastic
TIP_GRADING = 0.4  # near the tip
STRIP_GRADING = 0.15  # where a strip-yield zone may end
FRONT_GRADING = 0.05  # where a J2 zone, whose length is wanted, may end
CELLS = 4  # from the tip to the edge of the box of rings
BIAS = 2  # a long plastic zone slips in a thin band along the crack plane, so the rows thin there
#: An element's length over that of the crack and zone, where the substrates are beams. It must be
#: short, because each element bends to a single curvature.
BENDING = {Loading.SHEAR: 0.04, Loading.TENSION: 0.012}

HEIGHT_OVER_WIDTH = 5  # of a plate whose substrates are infinitely thick
WIDTH_OVER_CRACK = 2000  # the least W/a that stands for an infinitely wide plate
MAX_SLENDERNESS = 600  # the greatest W/H at which rounding leaves the substrates' bending intact
REMOTE = 3000  # the distance at which the K field is imposed, over the longest other length


def half_width(joint: Joint, a: float) -> float:
    """Return W/h of the meshed plate, which is finite even if the joint's is not."""
    if joint.h_over_W:
        return joint.half_width
    wide = WIDTH_OVER_CRACK * max(a, 1, min(joint.plane_strain_ratio, 10 * max(a, 1)))
    return min(wide, MAX_SLENDERNESS * joint.substrate_thickness_over_h)


def longest_zone(joint: Joint, a: float) -> float:
    """Return the Rp/h up to which the meshed plate stands for the real one.

    A thin, infinitely wide plate is meshed only to `MAX_SLENDERNESS`. Stress dies away quickly
    along it, so the zone may still cover a good part of the mesh.
    """
    width = half_width(joint, a)
    if not joint.h_over_W and width == MAX_SLENDERNESS * joint.substrate_thickness_over_h:
        return 0.4 * width - a
    return width - a


def centre_crack(
    joint: Joint,
    a: float,
    free_edges: bool,
    finest: float,
    grading_ahead: float,
    refinement: float,
    loading: Loading = Loading.SHEAR,
) -> tuple[Sandwich, BoundaryConditions]:
    """Return a quarter of the centre-cracked plate (section 3), under a unit remote stress."""
    H = joint.substrate_thickness_over_h
    width = half_width(joint, a)
    ligament = width - a
    box = min(0.5, a / 2, ligament / 3)  # the half-side of the box of rings
    if box > 0.4:  # reach the interface, so as not to leave a sliver
        box = 0.5

    def size_behind(r: float) -> float:
        return min(TIP_GRADING * r, max(BENDING[loading] * a, 0.5 * H)) / refinement

    def size_ahead(r: float) -> float:
        if not joint.h_over_W and r > 300 * max(a, 1):
            return FAR_GRADING / refinement * r
        size = min(grading_ahead * r, max(BENDING[loading] * (a + r), 0.5 * H))
        if joint.h_over_W:  # the elements shrink again towards the plate's edge
            size = min(size, 0.4 * (ligament - r) + 0.1 * min(ligament / 5, 1))
        return size / refinement

    def size_above(r: float) -> float:
        return _elastic_grading(r) / refinement * r

    def ring_grading(r: float) -> float:
        if r > 100 * finest:
            return grading_ahead / refinement
        return TIP_GRADING / refinement

    behind = mesh.graded([min(box, a / 2), a], size_behind)
    behind[0] = box
    ahead = mesh.graded([box, ligament], size_ahead)
    above = mesh.graded([box, 0.5, min(0.5 + H, HEIGHT_OVER_WIDTH * width)], size_above)
    cells, rings = _rings(box, finest, refinement, ring_grading)
    nodes, corners = mesh.around_tip(behind[behind >= box], ahead, None, above, cells, rings)
    body = Sandwich(joint, nodes, corners)
    return body, _uniform_load(body, loading, free_edges)


def _uniform_load(body: Sandwich, loading: Loading, free_edges: bool) -> BoundaryConditions:
    """Return the conditions on a quarter plate. Shear is antisymmetric, and tension symmetric.

    A periodic edge is held as the centre line is. A free edge carries the stress that the plate
    would have there without a crack.
    """
    along_load = body.along_x if loading is Loading.SHEAR else ~body.along_x
    edge = ~along_load & (body.x == body.x.max())
    force = body.line_load(along_load & (body.y == body.y.max()), body.x)
    held_across = body.x == body.x.min()
    if not free_edges:
        held_across |= edge
    elif loading is Loading.SHEAR:
        force += body.line_load(edge, body.y)
    else:
        for part, nu in (
            (body.y <= 0.5, body.joint.nu_layer),
            (body.y >= 0.5, body.joint.nu_substrate),
        ):
            force += nu / (1 - nu) * body.line_load(edge & part, body.y)
    on_ligament = (body.y == 0) & (body.x >= 0)
    fixed = np.where(along_load, on_ligament, held_across)
    return BoundaryConditions(force, fixed, np.zeros(fixed.size))


def zone_bounds(joint: Joint, k_remote: Array) -> tuple[float, float]:
    """Return two Rp/h between which the plastic zones of these loads lie, from eqs. 15 and 16."""
    ratio = joint.plane_strain_ratio
    shortest = crack_tip.IRWIN * k_remote.min() ** 2 / max(ratio, 1)
    longest = crack_tip.STRIP_YIELD * k_remote.max() ** 2 / min(ratio, 1)
    if k_remote.max() < 0.7 * crack_tip.transition_k_remote(joint):  # well inside regime I
        longest = min(longest, 8 * longest / ratio)
    return float(shortest / 2), float(1.2 * longest)


def semi_infinite(
    joint: Joint, finest: float, zones: tuple[float, float], resolve_front: bool, refinement: float
) -> tuple[Sandwich, BoundaryConditions]:
    """Return the boundary layer model (Fig. 1), with the displacements of a unit K (eqs. 2 to 4).

    It is a square about the tip, or the upper half of one for a crack on the mid-plane. `zones` is
    from `zone_bounds`. With `resolve_front`, the mesh is fine enough to find where such zones end.
    """
    c = joint.c_over_h
    is_half = c == 0.5
    shortest, longest = zones
    box = joint.interface_distance or 0.5
    outer = REMOTE * max(joint.plane_strain_ratio, 1 / joint.plane_strain_ratio, longest, 10)

    def grading_ahead(r: float) -> float:
        if resolve_front and shortest <= r * (1 + TIP_GRADING) and r < longest:
            return FRONT_GRADING / refinement
        if r < 2 * max(longest, 1):
            return TIP_GRADING / refinement
        return FAR_GRADING / refinement

    def lines(*stops: float) -> Array:
        return mesh.graded([box, *stops, outer], lambda r: r * _elastic_grading(r) / refinement)

    ahead = mesh.graded([box, outer], lambda r: r * grading_ahead(r))
    below = None if is_half else lines(c)
    cells, rings = _rings(box, finest, refinement, grading_ahead)
    body = Sandwich(
        joint, *mesh.around_tip(lines(), ahead, below, lines(1 - c), cells, rings, BIAS)
    )

    # The crack's two faces have the same coordinates, so the elements give the sign of theta.
    side = np.ones(body.x.size)
    side[body.dofs[body.points[1].mean(axis=1) < 0]] = -1
    theta = np.arctan2(np.abs(body.y), body.x) * side
    u_x, u_y = crack_tip.williams_displacement(np.hypot(body.x, body.y), theta, joint.nu_substrate)
    k_field = np.where(body.along_x, u_x, u_y) / joint.shear_ratio
    rim = (np.abs(body.x) == outer) | (np.abs(body.y) == outer)
    antisymmetry = body.along_x & (body.y == 0) & (body.x >= 0) & is_half
    fixed = rim | antisymmetry
    return body, BoundaryConditions(np.zeros(rim.size), fixed, np.where(rim, k_field, 0))


def _elastic_grading(r: float) -> float:
    return TIP_GRADING if r < 2 else FAR_GRADING


def _rings(box: float, finest: float, refinement: float, grading: mesh.Size) -> tuple[int, Array]:
    """Return the `cells` and `rings` of `mesh.around_tip`, for a box of this half-side."""
    cells = max(round(CELLS * refinement), 2)
    innermost = min(finest / refinement * cells, box / 2)
    return cells, mesh.graded([innermost, box], lambda r: grading(r) * r)[::-1] / box
