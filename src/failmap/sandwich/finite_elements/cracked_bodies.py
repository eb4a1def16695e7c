"""The two cracked bodies, meshed and loaded."""

import numpy as np

from failmap.loading import Loading
from failmap.numerics.ranges import Array
from failmap.sandwich import crack_tip
from failmap.sandwich.finite_elements import mesh
from failmap.sandwich.finite_elements.body import BoundaryConditions, Sandwich
from failmap.sandwich.parameters import Joint

# An element's size over its distance from the tip, at a refinement of 1.
COARSE = 0.7  # where the field is smooth and elastic
TIP = 0.4  # near the tip
ZONE = 0.15  # where a strip-yield zone may end
FRONT = 0.05  # where a J2 zone, whose length is wanted, may end
CELLS = 4  # from the tip to the edge of the box of rings
BIAS = 2  # a long plastic zone slips in a thin band along the crack's plane
#: An element's length over that of the crack and zone, where the substrates are beams. It bends to one curvature.
BENDING = {Loading.SHEAR: 0.04, Loading.TENSION: 0.012}

TALL = 5  # the plate's half-height over its half-width
WIDE = 2000  # an infinite plate's half-width over the crack's, at least
SLENDER = 600  # the most half-width, over the substrates' thickness, at which rounding leaves their bending intact
REMOTE = 3000  # the radius of the K field over the longest other length


def _rings(box: float, finest: float, cells: int, growth: mesh.Size) -> Array:
    """Scales of the rings, down to elements of size `finest`."""
    inmost = min(finest * cells, box / 2)
    return mesh.graded([inmost, box], lambda r: growth(r) * r)[::-1] / box


def half_width(joint: Joint, a: float) -> float:
    """W/h of the meshed plate."""
    if joint.h_over_W:
        return joint.half_width
    wide = WIDE * max(a, 1, min(joint.plane_strain_ratio, 10 * max(a, 1)))
    return min(wide, SLENDER * joint.substrate_thickness_over_h)


def longest_zone(joint: Joint, a: float) -> float:
    """The Rp/h up to which the meshed plate stands for the real one. Along thin plates, stress dies away quickly."""
    width = half_width(joint, a)
    is_cut_short = not joint.h_over_W and width == SLENDER * joint.substrate_thickness_over_h
    return (0.4 * width if is_cut_short else width) - a


def centre_crack(
    joint: Joint,
    a: float,
    free: bool,
    finest: float,
    zone: float,
    refinement: float,
    loading: Loading = Loading.SHEAR,
) -> tuple[Sandwich, BoundaryConditions]:
    """A quarter of the plate under a unit load. `zone` is the growth of the elements ahead of the tip."""
    width = half_width(joint, a)
    ligament, cells = width - a, max(round(CELLS * refinement), 2)
    box = min(0.5, a / 2, ligament / 3)
    box = 0.5 if box > 0.4 else box

    def size(growth: float) -> mesh.Size:
        return lambda r: growth / refinement * r

    def size_behind(r: float) -> float:
        return min(TIP * r, max(BENDING[loading] * a, 0.5 * depth)) / refinement

    def size_ahead(r: float) -> float:
        if not joint.h_over_W and r > 300 * max(a, 1):
            return COARSE / refinement * r
        size = min(zone * r, max(BENDING[loading] * (a + r), 0.5 * depth))
        if joint.h_over_W:
            size = min(size, 0.4 * (ligament - r) + 0.1 * min(ligament / 5, 1))
        return size / refinement

    depth = joint.substrate_thickness_over_h
    behind, ahead = (
        mesh.graded([min(box, a / 2), a], size_behind),
        mesh.graded([box, ligament], size_ahead),
    )
    behind[0] = box
    above = mesh.graded(
        [box, 0.5, min(0.5 + depth, TALL * width)], lambda r: size(TIP if r < 2 else COARSE)(r)
    )
    rings = _rings(
        box, finest / refinement, cells, lambda r: (zone if r > 100 * finest else TIP) / refinement
    )
    body = Sandwich(mesh.around_tip(behind[behind >= box], ahead, None, above, cells, rings), joint)
    return body, _uniform_load(body, loading, free)


def _uniform_load(body: Sandwich, loading: Loading, free: bool) -> BoundaryConditions:
    """Shear is antisymmetric about both axes, and tension symmetric.

    A periodic edge is held as the centre line is. A free one carries the stress of the plate without a crack.
    """
    along = (
        body.along_x if loading is Loading.SHEAR else ~body.along_x
    )  # the dofs in the direction of the load
    edge = ~along & (body.x == body.x.max())
    force = body.line_load(along & (body.y == body.y.max()), body.x)
    if free and loading is Loading.SHEAR:
        force += body.line_load(edge, body.y)
    elif free:
        for part, nu in (
            (body.y <= 0.5, body.joint.nu_layer),
            (body.y >= 0.5, body.joint.nu_substrate),
        ):
            force += nu / (1 - nu) * body.line_load(edge & part, body.y)
    held_across = (body.x == body.x.min()) | (edge & (not free))
    fixed = np.where(along, (body.y == 0) & (body.x >= 0), held_across)
    return BoundaryConditions(force, fixed, np.zeros(fixed.size))


def zone_bounds(joint: Joint, k_remote: Array) -> tuple[float, float]:
    """Lengths between which the plastic zones of these loads lie."""
    ratio, transition = joint.plane_strain_ratio, crack_tip.transition_k_remote(joint)
    shortest = crack_tip.IRWIN * k_remote.min() ** 2 / max(ratio, 1)
    longest = crack_tip.STRIP_YIELD * k_remote.max() ** 2 / min(ratio, 1)
    if k_remote.max() < 0.7 * transition:  # well inside regime I
        longest = min(longest, 8 * longest / ratio)
    return float(shortest / 2), float(1.2 * longest)


def semi_infinite(
    joint: Joint, finest: float, zones: tuple[float, float], sharp: bool, refinement: float
) -> tuple[Sandwich, BoundaryConditions]:
    """A square about the tip, or its upper half for a mid-plane crack, moved as a remote K of 1 would move it.

    If `sharp`, the mesh is fine enough to find where zones of lengths within `zones` end.
    """
    c, cells = joint.c_over_h, max(round(CELLS * refinement), 2)
    box = joint.cover or 0.5
    outer = REMOTE * max(joint.plane_strain_ratio, 1 / joint.plane_strain_ratio, zones[1], 10)

    def growth(r: float) -> float:
        if sharp and zones[0] <= r * (1 + TIP) and r < zones[1]:
            return FRONT / refinement
        return (TIP if r < 2 * max(zones[1], 1) else COARSE) / refinement

    def side(*stops: float) -> Array:
        return mesh.graded(
            [box, *stops, outer], lambda r: r * (TIP if r < 2 else COARSE) / refinement
        )

    ahead = mesh.graded([box, outer], lambda r: r * growth(r))
    below = None if c == 0.5 else side(c)
    rings = _rings(box, finest / refinement, cells, growth)
    body = Sandwich(mesh.around_tip(side(), ahead, below, side(1 - c), cells, rings, BIAS), joint)

    lower = np.zeros(body.x.size, bool)
    lower[body.dofs[body.points[1].mean(axis=1) < 0]] = True
    angle = np.arctan2(np.abs(body.y), body.x) * np.where(lower, -1, 1)
    field = np.where(
        body.along_x,
        *crack_tip.williams_displacement(np.hypot(body.x, body.y), angle, joint.nu_substrate),
    )
    rim = (np.abs(body.x) == outer) | (np.abs(body.y) == outer)
    mirror = body.along_x & (body.y == 0) & (body.x >= 0) & (below is None)
    return body, BoundaryConditions(
        np.zeros(rim.size), rim | mirror, np.where(rim, field / joint.shear_ratio, 0)
    )
