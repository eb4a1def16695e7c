"""How far joints are from each way of failing."""

from collections.abc import Callable

import numpy as np

from failmap.assessment import limits, stretch
from failmap.assessment.subject import Path
from failmap.config.real_joint import RealJoint
from failmap.mechanics.ranges import Array
from failmap.scatter.surface import Surface

#: For points of u (rows), the margin against each way of failing (columns). A joint fails where any is below 0.
Margins = Callable[[Array], Array]
COLLAPSE = 4  # the column; the crack's growth at each end, and each substrate's yield, come before it
SAFE = 50.0
BISECTIONS = 22


def _of_path(real: RealJoint, point: Path) -> Array:
    """Each is about ln of the capacity over the load."""
    severity = real.toughnesses.severity(point.released.swapaxes(0, 1))
    strengths = (np.inf if each.yield_stress is None else each.yield_stress for each in real.substrates)
    used = [
        *np.sqrt(severity),
        *(stress / strength for stress, strength in zip(point.stresses.T, strengths, strict=True)),
    ]
    return -np.log(np.maximum(np.transpose(used), np.exp(-SAFE)))


def under_load(surface: Surface, fixed_load: float | None = None) -> Margins:
    """Under the joint's own load, unless another is given."""
    inputs = surface.solver.inputs

    def margins(u: Array) -> Array:
        values = inputs.values(u)
        real = inputs.many(values)
        load = np.broadcast_to(np.maximum(fixed_load or limits.applied(real), 1e-30), len(u))
        limit = limits.collapse(real)
        collapse = np.log(np.clip(limit / load, np.exp(-SAFE), np.exp(SAFE)))
        return np.column_stack([_of_path(real, surface.at(values, stretch.stretched(load, limit))), collapse])

    return margins


def capacities(surface: Surface, u: Array) -> Array:
    """The load at which each joint first fails."""
    inputs, nodes = surface.solver.inputs, surface.solver.nodes
    values = inputs.values(u)
    real = inputs.many(values)
    limit = limits.collapse(real)
    top = nodes[-1] + 5 if np.isinf(limit).any() else stretch.TOP
    low, high = np.full(len(u), nodes[0] - 10), np.full(len(u), top)
    for _ in range(BISECTIONS):
        middle = (low + high) / 2
        holds = _of_path(real, surface.at(values, middle)).min(axis=1) > 0
        low, high = np.where(holds, middle, low), np.where(holds, high, middle)
    return np.where((high == top) & np.isfinite(limit), limit, stretch.load((low + high) / 2, limit))
