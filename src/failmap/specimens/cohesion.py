"""A cohesive law whose strengths fall as the plane slips: a rectangle, a trapezium or a triangle."""

from dataclasses import dataclass

import numpy as np

from failmap.numerics.ranges import Array, Index
from failmap.specimens import release
from failmap.specimens.criteria import Toughness, Yields


def remaining(work: Array, softening: float) -> Array:
    """The share of the strength that stands at a work of slip, which is over the toughness."""
    if not softening:
        return np.ones_like(work)
    return np.clip((1 + softening - work) / (2 * softening), 0, 1)


@dataclass(frozen=True)
class Zones:
    """The bond's two ends, and the zones behind them."""

    #: Each end's toughness, in its own mix of modes.
    toughness: Array
    #: The share of its strength that each node has.
    held: Array
    #: The end that each node belongs to.
    sides: Index
    #: The greatest work of slip at each end, and that at which its tip lets go.
    slipped: Array
    final: Array
    #: G_I and G_II (columns) at each end, scaled so that they reach the toughness as the tip lets go.
    released: Array

    @property
    def scale(self) -> float:
        """A slip to judge changes by."""
        return float(max(self.slipped.max(), 1e-2 * self.final.min()))

    @property
    def opened(self) -> Array:
        """How far each tip has gone: 1 as the crack grows."""
        return np.asarray(self.released.sum(axis=1) / self.toughness)


@dataclass(frozen=True)
class Cohesion:
    strength: Yields
    toughness: Toughness
    #: The share of the toughness that is spent while the strength falls.
    softening: float

    def zones(self, work: Array, before: Zones | None, pace: float = 1.0) -> Zones:
        """A share `pace` of one step of an iteration, as the mix of modes depends on the strengths that it leaves."""
        size, least = np.hypot(*work), release.parting(work)
        side = (np.arange(size.size) > least).astype(np.intp)
        held = remaining(size / before.toughness[side], self.softening) if before else 1.0
        released = release.at_ends(work, held)
        mixes = np.where(released.any(axis=1, keepdims=True), released, 1)
        toughness = mixes.sum(axis=1) / self.toughness.failure_index(mixes)
        slipped = np.array([size[: least + 1].max(), size[least:].max()])
        held, reach = remaining(size / toughness[side], self.softening), 1 + self.softening
        if before:
            held = before.held + pace * (held - before.held)
            toughness = before.toughness + pace * (toughness - before.toughness)
        return Zones(toughness, held, side, slipped, reach * toughness, released / reach)
