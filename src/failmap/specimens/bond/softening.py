"""A cohesive law whose strengths fall as the plane slips: a rectangle, a trapezium or a triangle.

With the norm w of the scaled jumps, the toughness G_c and the `softening` s, the strengths stay
whole up to w = (1 - s) G_c, and then fall linearly to 0 at w = (1 + s) G_c. The area under the law
is G_c for any s. Each end of the bond has its own G_c, which is that of its mix of modes.
"""

from dataclasses import dataclass

import numpy as np

from failmap.numerics.ranges import Array, Index
from failmap.specimens.bond import energy_release
from failmap.specimens.laws.criteria import Toughness, YieldCriterion


@dataclass(frozen=True)
class CohesiveZones:
    """The cohesive zones at the bond's two ends. Work and toughness are in N/mm."""

    #: Each end's toughness, in its own mix of modes.
    toughness: Array
    #: For each node of the bond: the fraction of its strength that is left, and its end, 0 or 1.
    strength_fraction: Array
    end_of_node: Index
    #: At each end: the greatest w, and the w at which the tip separates.
    tip_work: Array
    final_work: Array
    #: G_I and G_II (columns) at each end, scaled to reach the toughness as the tip separates.
    energy_release_rate: Array

    @property
    def work_scale(self) -> float:
        """A value of w by which to judge whether a change is small."""
        return float(max(self.tip_work.max(), 1e-2 * self.final_work.min()))

    @property
    def failure_index(self) -> Array:
        """How far each tip has gone towards separation. It is 1 as the crack grows."""
        return self.energy_release_rate.sum(axis=1) / self.toughness


@dataclass(frozen=True)
class CohesiveLaw:
    """The layer's traction-separation law. `softening` is 0 for a rectangle, 1 for a triangle."""

    strength: YieldCriterion
    toughness: Toughness
    softening: float

    def strength_fraction(self, work_over_toughness: Array) -> Array:
        """Return the fraction of the strength that is left at each w/G_c."""
        if not self.softening:
            return np.ones_like(work_over_toughness)
        return np.clip((1 + self.softening - work_over_toughness) / (2 * self.softening), 0, 1)

    def strength_slope(self, work_over_toughness: Array) -> Array:
        """Return the derivative of `strength_fraction`."""
        if not self.softening:
            return np.zeros_like(work_over_toughness)
        is_falling = np.abs(work_over_toughness - 1) <= self.softening
        return is_falling / (-2 * self.softening)

    def zones(
        self, work: Array, previous: CohesiveZones | None, relaxation: float = 1.0
    ) -> CohesiveZones:
        """Return the zones for the bond's scaled jumps, after one step of a fixed-point iteration.

        The mix of modes depends on the strengths, and these depend on that mix's toughness. Only
        the fraction `relaxation` of the step from the `previous` zones is taken.
        """
        norm = np.hypot(*work)
        border = energy_release.zone_border(work)
        end_of_node = (np.arange(norm.size) > border).astype(np.intp)
        tip_work = np.array([norm[: border + 1].max(), norm[border:].max()])

        fraction = np.ones(norm.size)
        if previous:
            fraction = self.strength_fraction(norm / previous.toughness[end_of_node])
        rates = energy_release.at_ends(work, fraction)
        mode_mixes = np.where(rates.any(axis=1, keepdims=True), rates, 1)
        toughness = mode_mixes.sum(axis=1) / self.toughness.failure_index(mode_mixes)
        fraction = self.strength_fraction(norm / toughness[end_of_node])
        if previous:
            last_fraction = previous.strength_fraction
            fraction = last_fraction + relaxation * (fraction - last_fraction)
            toughness = previous.toughness + relaxation * (toughness - previous.toughness)

        final_ratio = 1 + self.softening
        return CohesiveZones(
            toughness, fraction, end_of_node, tip_work, final_ratio * toughness, rates / final_ratio
        )
