"""A strip-yield zone that grows node by node along the ligament."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import LinAlgError, cho_factor, cho_solve, cholesky, solve_triangular

from failmap.errors import SolveError
from failmap.numerics.ranges import Array, Mask
from failmap.sandwich.finite_elements.body import BoundaryConditions, Condensed, Sandwich

OVERSHOOT = 1e-3  # a path that falls by this share of its load has a second zone
#: The loads at which two zones are then solved, over that at which they have joined.
TWO_ZONES = 1 - np.linspace(0.7, 0.02, 30) ** 2


@dataclass(frozen=True)
class Path:
    """The load, ls/h and Rp/h each time that the zone gains an element. The last entries are collapse."""

    t: Array
    ls: Array
    rp: Array


@dataclass(frozen=True)
class Ligament:
    """The body as its bonded nodes see it, in order from the tip."""

    x: Array
    stiffness: Array
    force: Array
    yield_force: Array


def load_path(body: Sandwich, boundary: BoundaryConditions) -> Path:
    """The whole path of a centre crack."""
    (tip,) = np.flatnonzero(boundary.fixed & (body.x == 0) & (body.y == 0))
    bonded = boundary.fixed & (body.y == 0) & (body.along_x == body.along_x[tip])
    nodes = np.flatnonzero(bonded)
    nodes = nodes[np.argsort(body.x[nodes])]
    condensed = Condensed(body.assemble(body.blocks()), boundary, nodes)
    yield_force = body.line_load(bonded, body.x)[nodes]
    ligament = Ligament(body.x[nodes], condensed.stiffness.toarray(), condensed.force, yield_force)
    try:
        t, slip, rp = _one_zone(ligament)
        if not body.along_x[tip]:
            t, slip, rp = _with_second_zone(ligament, t, slip, rp)
    except LinAlgError:
        raise SolveError(
            "the finite element stiffness of the ligament is not positive definite"
        ) from None
    return Path(t, slip_to_ls(body, slip), rp)


def _one_zone(ligament: Ligament) -> tuple[Array, Array, Array]:
    """The load, the tip's slip and Rp, from one factorisation.

    The nodes are released in order, each when its reaction reaches the yield force. With the first n released,
    the stiffness is the leading n x n block, whose Cholesky factor is the leading block of the whole factor.
    """
    stiffness = ligament.stiffness.copy()
    stiffness[-1, -1] *= (
        2  # releasing the last node frees the plate, so its pivot is zero; any other gives its load
    )
    columns = np.column_stack(
        [np.arange(ligament.x.size) == 0, ligament.force, ligament.yield_force]
    )
    tip, load, zone = solve_triangular(cholesky(stiffness, lower=True), columns, lower=True).T
    t = zone / load
    slip = 2 * (t[1:] * np.cumsum(tip * load)[:-1] - np.cumsum(tip * zone)[:-1])
    return t[2::2], slip[1::2], ligament.x[2::2]


def _with_second_zone(
    ligament: Ligament, t: Array, slip: Array, rp: Array
) -> tuple[Array, Array, Array]:
    """In tension the layer may yield well ahead of the zone. One zone's path then overshoots, and that is mended."""
    least_ahead = np.minimum.accumulate(t[::-1])[::-1]
    overshoots = np.flatnonzero(t > (1 + OVERSHOOT) * least_ahead)
    if not overshoots.size:
        return t, slip, rp
    loads = least_ahead[overshoots[0]] * TWO_ZONES
    before = np.flatnonzero(t[: overshoots[0]] < loads[0])
    released = ligament.x < (rp[before[-1]] if before.size else 0)
    solved = []
    for load in loads:
        opening, released = _opening(ligament, load, released)
        solved.append((load, 2 * opening[0], ligament.x[np.argmin(released)]))
    after = overshoots[0] + np.flatnonzero(t[overshoots[0] :] == least_ahead[overshoots[0]])[0]
    t, slip, rp = np.column_stack(
        [
            np.array([t, slip, rp])[:, before],
            np.transpose(solved),
            [t[after:], slip[after:], rp[after:]],
        ]
    )
    return t, slip, rp


def _opening(ligament: Ligament, load: float, released: Mask) -> tuple[Array, Mask]:
    """The opening under a load, with any nodes released, by Murty's method from a guess at which."""
    excess = load * ligament.force - ligament.yield_force
    for step in range(20 * excess.size):
        opening = np.zeros(excess.size)
        opening[released] = cho_solve(
            cho_factor(ligament.stiffness[np.ix_(released, released)]), excess[released]
        )
        pulled = excess - ligament.stiffness @ opening > 1e-7 * ligament.yield_force
        wrong = np.where(released, opening < 0, pulled)
        if not wrong.any():
            return opening, released
        if (
            step > 10 or (released ^ wrong).all()
        ):  # changing them all at once is quicker, but may go round in circles
            wrong[np.argmax(wrong) + 1 :] = False
        released = released ^ wrong
    raise SolveError("the second zone of the finite element model did not settle")


def slip_to_ls(body: Sandwich, slip: Array) -> Array:
    """ls/h from the slip at the tip (eq. 47)."""
    return slip * 2 / (1 - body.joint.nu_layer) / np.pi
