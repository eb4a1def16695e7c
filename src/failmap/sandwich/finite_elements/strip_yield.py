"""A strip-yield (Dugdale) zone that grows node by node along the ligament of a centre crack.

The body is condensed on the ligament's nodes. Under the load t, the displacement u of the nodes
that have been released obeys

    stiffness u = t force - yield_force
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg import LinAlgError, cho_factor, cho_solve, cholesky, solve_triangular

from failmap.errors import SolveError
from failmap.numerics.ranges import Array, Mask
from failmap.sandwich.finite_elements.body import BoundaryConditions, CondensedSystem, Sandwich

OVERSHOOT = 1e-3  # a path that falls by this fraction of its load has a second zone
#: The loads at which two zones are then solved, over the load at which they have joined.
TWO_ZONE_LOADS = 1 - np.linspace(0.7, 0.02, 30) ** 2


class StripYieldPath(NamedTuple):
    """The load, ls/h and Rp/h each time that the zone gains an element, ending at collapse."""

    t: Array
    ls: Array
    rp: Array


@dataclass(frozen=True)
class Ligament:
    """The condensed equations of the bonded nodes, in order from the tip."""

    x: Array
    stiffness: Array
    force: Array  # from a unit remote stress
    yield_force: Array  # from the yield stress on the ligament


def slip_to_ls(body: Sandwich, slip: Array) -> Array:
    """Return ls/h from the slip at the tip: ls = E2' slip/(pi tau_y) (eq. 47)."""
    return slip * 2 / (1 - body.joint.nu_layer) / np.pi


def load_path(body: Sandwich, boundary: BoundaryConditions) -> StripYieldPath:
    """Return the whole load path of a plate from `cracked_bodies.centre_crack`."""
    (tip,) = np.flatnonzero(boundary.fixed & (body.x == 0) & (body.y == 0))
    bonded = boundary.fixed & (body.y == 0) & (body.along_x == body.along_x[tip])
    dofs = np.flatnonzero(bonded)
    dofs = dofs[np.argsort(body.x[dofs])]
    condensed = CondensedSystem(body.assemble(body.element_matrices()), boundary, dofs)
    yield_force = body.line_load(bonded, body.x)[dofs]
    ligament = Ligament(body.x[dofs], condensed.stiffness.toarray(), condensed.force, yield_force)
    try:
        path = _one_zone(ligament)
        if not body.along_x[tip]:  # in tension
            path = _with_second_zone(ligament, path)
    except LinAlgError:
        raise SolveError(
            "the finite element stiffness of the ligament is not positive definite"
        ) from None
    t, slip, rp = path
    return StripYieldPath(t, slip_to_ls(body, slip), rp)


def _one_zone(ligament: Ligament) -> Array:
    """Return the rows t, tip slip and Rp of a single zone's path, from one Cholesky factorisation.

    The nodes are released in order, each when its reaction reaches the yield force. With the first
    n released, the stiffness is the leading n x n block. The Cholesky factor of that block is the
    leading block of the whole factor.
    """
    stiffness = ligament.stiffness.copy()
    # Releasing the last node frees the plate, so its pivot is zero. Any other pivot gives its load.
    stiffness[-1, -1] *= 2
    is_tip = np.arange(ligament.x.size) == 0
    forces = np.column_stack([is_tip, ligament.force, ligament.yield_force])
    tip, remote, zone = solve_triangular(cholesky(stiffness, lower=True), forces, lower=True).T
    t = zone / remote
    tip_under_remote = np.cumsum(tip * remote)[:-1]
    tip_under_zone = np.cumsum(tip * zone)[:-1]
    slip = 2 * (t[1:] * tip_under_remote - tip_under_zone)
    # Keep the points at which the zone ends at an element's corner.
    return np.array([t[2::2], slip[1::2], ligament.x[2::2]])


def _with_second_zone(ligament: Ligament, path: Array) -> Array:
    """Return the path of `_one_zone`, with any overshoot replaced by solutions with two zones.

    In tension the layer may yield well ahead of the first zone, and a single zone then overshoots.
    """
    t, _, rp = path
    least_t_ahead = np.minimum.accumulate(t[::-1])[::-1]
    overshoots = np.flatnonzero(t > (1 + OVERSHOOT) * least_t_ahead)
    if not overshoots.size:
        return path
    first = overshoots[0]
    joining_load = least_t_ahead[first]
    loads = joining_load * TWO_ZONE_LOADS
    before = np.flatnonzero(t[:first] < loads[0])
    after = first + np.argmax(t[first:] == joining_load)

    released = ligament.x < rp[before].max(initial=0)
    two_zones = []
    for load in loads:
        opening, released = _solve_opening(ligament, load, released)
        two_zones.append((load, 2 * opening[0], ligament.x[released.argmin()]))
    return np.hstack([path[:, before], np.transpose(two_zones), path[:, after:]])


def _solve_opening(ligament: Ligament, load: float, released: Mask) -> tuple[Array, Mask]:
    """Return the opening under a load, and the released nodes, starting from a guess at those.

    This is a linear complementarity problem: no opening is negative, and no reaction exceeds the
    yield force. Changing every wrong node at once is quick but may cycle, so the method falls back
    on Murty's rule (1974), which changes only the first.
    """
    excess = load * ligament.force - ligament.yield_force
    for iteration in range(20 * excess.size):
        factor = cho_factor(ligament.stiffness[np.ix_(released, released)])
        opening = np.zeros(excess.size)
        opening[released] = cho_solve(factor, excess[released])
        overloaded = excess - ligament.stiffness @ opening > 1e-7 * ligament.yield_force
        wrong = np.where(released, opening < 0, overloaded)
        if not wrong.any():
            return opening, released
        if iteration > 10 or (released ^ wrong).all():
            wrong[wrong.argmax() + 1 :] = False
        released = released ^ wrong
    raise SolveError("the second zone of the finite element model did not converge")
