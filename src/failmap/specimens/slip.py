"""The state of a strip-yield plane under shear and opening together, with contact.

The jumps d minimise  d.S.d/2 - f.d + sum of w |(sigma_y opening, tau_y sliding)|,  with no opening below 0. In the
jumps times their yield stresses, the traction over yield lies in the unit disc, extended without limit into
compression; on a crack it can only be compression. The method is an augmented Lagrangian, each of whose steps is
minimised by semi-smooth Newton iterations. It is convex throughout, and so converges from any start.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.linalg.lapack import dpotrf, dpotrs

from failmap.errors import SolveError
from failmap.numerics.ranges import Array
from failmap.specimens.criteria import Yields
from failmap.specimens.plane import Plane, Slip

TOLERANCE = 1e-6  # on the jump that is left where the plane should be rigid, over the greatest
FIRST_PENALTY, LAST_PENALTY = 3.0, 1e5  # over each node's own stiffness
ITERATIONS = 600


def project(trial: Array, radius: Array) -> tuple[Array, Array, Array]:
    """The nearest forces that the nodes can carry; the share of the trial that is kept; and its direction."""
    pulling = np.array([np.maximum(trial[0], 0), trial[1]])
    size = np.maximum(np.hypot(*pulling), 1e-300)
    kept = np.minimum(radius, size) / size
    return trial - (1 - kept) * pulling, kept, pulling / size


def tangent(trial: Array, radius: Array) -> Array:
    """The derivatives of `project`'s forces: across by across, along by along, and each by the other."""
    _, kept, (across, along) = project(trial, radius)
    slips = kept < 1
    opening = np.where(trial[0] >= 0, kept * (1 - slips * across**2), 1)
    return np.array([opening, kept * (1 - slips * along**2), -kept * slips * across * along])


def solve(plane: Plane, strength: Yields, start: Slip | None = None) -> Slip:
    """The state, from that under a nearby load if one is known."""
    n, radius = plane.x.size, plane.weights
    yields = np.repeat([strength.tensile, strength.shear], n)
    stiffness, load = (
        plane.stiffness / np.outer(yields, yields),
        (plane.force / yields).reshape(2, n),
    )
    own = np.sqrt(np.abs(np.diag(stiffness)).reshape(2, n).prod(axis=0))
    work, force = (
        (start.work, start.force) if start else (np.zeros((2, n)), project(load, radius)[0])
    )
    penalty, remaining = FIRST_PENALTY, ITERATIONS
    while True:
        work, used = _minimise(stiffness, load, radius, penalty * own, force, work, remaining)
        earlier, force = force, project(force + penalty * own * work, radius)[0]
        leak = (force - earlier) / (penalty * own)
        if np.abs(leak).max() <= TOLERANCE * max(
            np.abs(work).max(), (radius / own).max(initial=0) * 1e-6
        ):
            return Slip(work - leak, force)
        penalty, remaining = min(30 * penalty, LAST_PENALTY), remaining - used


def _minimise(
    stiffness: Array,
    load: Array,
    radius: Array,
    penalty: Array,
    force: Array,
    work: Array,
    iterations: int,
) -> tuple[Array, int]:
    """The jumps that minimise the augmented energy for these multipliers, and the iterations that it took."""
    n = radius.size
    node = np.arange(n)
    for iteration in range(1, iterations + 1):
        trial = force + penalty * work
        carried = project(trial, radius)[0]
        elastic = (stiffness @ work.ravel()).reshape(2, n) - load
        residual = elastic + carried

        matrix = stiffness.copy()
        matrix[[node, node + n, node], [node, node + n, node + n]] += penalty * tangent(
            trial, radius
        )
        step = -newton_step(matrix, residual.ravel()).reshape(2, n)

        curvature = max(
            float(step.ravel() @ stiffness @ step.ravel()), 0
        )  # rounding may tip a rigid movement below
        length = line_search(
            partial(
                _slope,
                float(np.vdot(elastic, step)),
                curvature,
                trial,
                penalty * step,
                step,
                radius,
            )
        )
        work = work + length * step
        drift = np.abs(carried - force).max(axis=0) / penalty
        if np.abs(step).max() <= max(0.1 * drift.max(), 0.1 * TOLERANCE * np.abs(work).max()):
            return work, iteration
    raise SolveError("the slip along the bond did not converge")


def newton_step(upper: Array, residual: Array) -> Array:
    """From the matrix's upper triangle. Where the bond has yielded throughout it is singular, and is stiffened."""
    diagonal = np.diag(upper).copy()
    for damping in (1e-13, 1e-10, 1e-7, 1e-4):
        np.fill_diagonal(upper, diagonal * (1 + damping))
        factor, failed = dpotrf(upper.T, lower=True, clean=False)
        if not failed:
            return np.asarray(dpotrs(factor, residual, lower=True)[0])
    raise SolveError("the stiffness of the bond is not positive definite")


def _slope(
    slope: float,
    curvature: float,
    trial: Array,
    change: Array,
    step: Array,
    radius: Array,
    length: float,
) -> float:
    """Of the energy, so far along a step."""
    return float(
        slope + length * curvature + np.vdot(project(trial + length * change, radius)[0], step)
    )


def line_search(derivative: Callable[[float], float]) -> float:
    """How far along a step the energy is least, or nearly; at most all the way."""
    start, at_high = derivative(0.0), derivative(1.0)
    if start >= 0 or at_high <= 0.1 * -start:
        return 1.0
    low, high = 0.0, 1.0
    for _ in range(60):
        length = (low + high) / 2 if low else high / 4
        value = derivative(length)
        if abs(value) <= 0.1 * -start:
            return length
        low, high = (length, high) if value < 0 else (low, length)
    return high
