"""The default axes that several kinds share."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from failmap.config.axes import Axis, Span
from failmap.plot.scenes import Limits
from failmap.plot.study import Study
from failmap.sandwich import crack_tip
from failmap.sandwich.parameters import Joint

#: The number of points on each axis of a map.
MAP_POINTS = 200


def widened(
    low: float, high: float, values: Iterable[float], bounds: Limits = (1e-4, 1e6)
) -> Limits:
    """Widen a range to whole decades, within `bounds`, until each value is a factor of 2 inside."""
    for value in values:
        low = min(low, max(10.0 ** np.floor(np.log10(value / 2)), bounds[0]))
        high = max(high, min(10.0 ** np.ceil(np.log10(value * 2)), bounds[1]))
    return float(low), float(high)


def crack_lengths(study: Study[Any]) -> Span:
    """Return an axis of a/h: one that holds any marks, or a few cracks for finite elements."""
    joint = study.joint
    if study.is_expensive:
        return Span(0.1, min(1e3, 0.5 * joint.half_width, 3 * joint.substrate_thickness_over_h), 6)
    low, high = widened(1e-2, 1e4, [mark.a_over_h for mark in study.plot.marks])
    near_edge = float(f"{0.99 * joint.half_width:.10g}")
    return Span(low, min(high, near_edge), MAP_POINTS)


def map_grid(study: Study[Any]) -> dict[str, Axis]:
    """Return axes of a/h and ls/h that hold any marks, and the layer's own ls/h."""
    fracture_lengths = [mark.ls_over_h for mark in study.plot.marks]
    if study.design.ls_over_h:
        fracture_lengths.append(study.design.ls_over_h)
    return {
        "a_over_h": crack_lengths(study),
        "ls_over_h": Span(*widened(1e-3, 1e2, fracture_lengths), MAP_POINTS),
    }


def regime_i_loads(joint: Joint) -> Axis:
    """Return three values of K_remote/(tau_y sqrt(h)) below the load that ends regime I."""
    transition = crack_tip.transition_k_remote(joint)
    return tuple(float(f"{fraction * transition:.2g}") for fraction in (0.25, 0.5, 0.75))
