"""Grid axes, with the defaults of each kind filled in."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from failmap.config import schema
from failmap.config.specimen import Specimen
from failmap.errors import InputError
from failmap.mechanics import crack_tip
from failmap.mechanics.ranges import Array


@dataclass(frozen=True)
class Span:
    """A range of values, ends included."""

    min: float
    max: float
    points: int
    spacing: str = "log"

    def __len__(self) -> int:
        return self.points


Axis = Span | tuple[float, ...]


def values(axis: Axis) -> Array:
    """An axis's values, in order."""
    if isinstance(axis, tuple):
        return np.array(axis, float)
    return (np.geomspace if axis.spacing == "log" else np.linspace)(axis.min, axis.max, axis.points)


def extremes(axis: Axis) -> Array:
    """Enough of an axis's values to check its range by."""
    return np.array(axis if isinstance(axis, tuple) else [axis.min, axis.max], float)


def as_config(axis: Axis) -> Any:
    """An axis as a config would give it."""
    return list(axis) if isinstance(axis, tuple) else dict(vars(axis))


def _around(
    low: float, high: float, marks: list[float], limits: tuple[float, float] = (1e-4, 1e6)
) -> tuple[float, float]:
    """A window, widened by whole decades until the marks lie well inside it."""
    for mark in marks:
        low = min(low, max(10.0 ** np.floor(np.log10(mark / 2)), limits[0]))
        high = max(high, min(10.0 ** np.ceil(np.log10(mark * 2)), limits[1]))
    return float(low), float(high)


def default(name: str, kind: str, meshed: bool, real: Specimen, marks: tuple[schema.Mark, ...]) -> Axis:
    """The axis that is used when a config gives none. Each mesh is dear, so finite elements get few points."""
    joint = real.joint
    if name == "a_over_h":
        if meshed:
            return Span(0.1, min(1e3, 0.5 * joint.half_width), 6)
        low, high = _around(1e-2, 1e4, [mark.a_over_h for mark in marks])
        return Span(low, min(high, float(f"{0.99 * joint.half_width:.10g}")), 200)
    if name == "ls_over_h":
        known = [mark.ls_over_h for mark in marks] + ([real.ls_over_h] if real.ls_over_h else [])
        return Span(*_around(1e-3, 1e2, known), 200)
    if name == "tau_over_tau_y":
        return (0.1, 0.4, 0.95)
    if name == "c_over_h":
        return (0.0, 0.1, 0.25) if meshed else (0.001, 0.01, 0.1, 0.25, 0.5)
    if name == "x_over_h" and kind == "tip-stress":
        return Span(1e-4, _around(1, 1e5, [100 * crack_tip.plateau_extent(joint)], (1, 1e10))[1], 181)
    if name == "x_over_h":
        return Span(1e-3, 10, 41) if meshed else Span(1e-5, 10, 121)
    transition = crack_tip.transition_k_remote(joint)
    if kind == "plastic-zone":
        return Span(1, 100, 13) if meshed else Span(0.3, min(max(300.0, float(f"{5 * transition:.1g}")), 1e4), 241)
    return tuple(float(f"{share * transition:.2g}") for share in (0.25, 0.5, 0.75))


def resolve(name: str, given: schema.Axis, fallback: Axis) -> Axis:
    """The axis given, with what a range leaves out taken from the default."""
    key, parts = f"grid.{name}", (given.min, given.max, given.points, given.spacing)
    if all(part is None for part in parts):
        return given.values or fallback
    if given.values:
        raise InputError(f"{key} has both a list of values and a range")
    base = fallback if isinstance(fallback, Span) else Span(min(fallback), max(fallback), len(fallback), "linear")
    low, high = base.min if given.min is None else given.min, base.max if given.max is None else given.max
    span = Span(low, high, given.points or (1 if low == high else base.points), given.spacing or base.spacing)
    if span.points > schema.MAX_CELLS:
        raise InputError(f"{key} has {span.points:.3g} points; the limit is 25 million cells")
    if low > high:
        raise InputError(f"{key} has min {low:g} above its max {high:g}; one of them is the default, so give both")
    if span.spacing == "log" and low <= 0:
        raise InputError(f"{key} has min {low:g}, but log spacing needs it above 0; use spacing: linear")
    if span.points == 1 and low != high:
        raise InputError(f"{key} has 1 point between {low:g} and {high:g}; give one number, or at least 2 points")
    return span
