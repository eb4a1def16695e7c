"""A strip-yield zone that grows node by node along the ligament."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import LinAlgError, cholesky, solve_triangular

from failmap.errors import SolveError
from failmap.fe.body import Body, Condensed, Loading
from failmap.mechanics.ranges import Array


@dataclass(frozen=True)
class Path:
    """The load, ls/h and Rp/h each time that the zone gains an element. The last entries are collapse."""

    t: Array
    ls: Array
    rp: Array


def load_path(body: Body, loading: Loading) -> Path:
    """The whole path of a centre crack, from one factorisation.

    The ligament's nodes are released in order from the tip, each when its reaction reaches the yield force.
    With the first n released, the stiffness is the leading n x n block, whose Cholesky factor is the leading
    block of the whole factor.
    """
    nodes = np.flatnonzero(loading.fixed & body.along_x)
    nodes = nodes[np.argsort(body.x[nodes])]
    x, yield_force = body.x[nodes], body.line_load(loading.fixed & body.along_x, body.x)[nodes]

    condensed = Condensed(body.assemble(body.blocks()), loading, nodes)
    stiffness = condensed.stiffness.toarray()
    try:  # releasing the last node frees the plate, so its pivot is zero; any other value gives its load
        stiffness[-1, -1] *= 2
        factor = cholesky(stiffness, lower=True)
    except LinAlgError:
        raise SolveError("the finite element stiffness of the ligament is not positive definite") from None
    tip, load, zone = solve_triangular(
        factor, np.column_stack([np.arange(x.size) == 0, condensed.force, yield_force]), lower=True
    ).T
    t = zone / load
    slip = 2 * (t[1:] * np.cumsum(tip * load)[:-1] - np.cumsum(tip * zone)[:-1])
    return Path(t[2::2], slip_to_ls(body, slip[1::2]), x[2::2])


def slip_to_ls(body: Body, slip: Array) -> Array:
    """ls/h from the slip at the tip (eq. 47)."""
    return slip * 2 / (1 - body.joint.nu_layer) / np.pi
