"""Regimes A to D, and the status of a result."""

from dataclasses import dataclass

import numpy as np

from failmap.mechanics.ranges import FRACTION, POSITIVE, Array, Labels, Mask

OK = "ok"
ABOVE_NET_SECTION = "above-net-section"
NET_SECTION = "net-section"
NO_LIGAMENT = "no-ligament"
BETWEEN_EQUATIONS = "between-equations"

MEANING = {
    "A": "short crack, strength controls",
    "B": "short crack, toughness controls",
    "C": "long crack, toughness controls",
    "D": "long crack, strength controls",
}


@dataclass(frozen=True)
class Regimes:
    """The two rules that divide the map.

    A crack is short where (ls + a)/h < `boundary` (eq. 46), and strength controls where
    tau_f/tau_y > `strength_threshold`.
    """

    boundary: float = 1.1
    strength_threshold: float = 0.95

    def __post_init__(self) -> None:
        POSITIVE.scalar("boundary", self.boundary)
        FRACTION.scalar("strength_threshold", self.strength_threshold)

    def is_short(self, a: Array, ls: Array) -> Mask:
        """Eq. 46. A point typed on the border is long, however its sum rounds."""
        return a + ls < self.boundary * (1 - 1e-15)

    def border(self, a: Array) -> Array:
        """The ls/h at and above which a crack is long; 0 if it always is."""
        return np.maximum(self.boundary - a, 0.0)

    def classify(self, a: Array, ls: Array, t: Array) -> Labels:
        """The regime's letter, or an empty string where there is no strength."""
        index = 2 * self.is_short(a, ls) + (t > self.strength_threshold)
        return np.asarray(np.array(["C", "D", "B", "A", ""])[np.where(np.isnan(t), 4, index)])


def status(ligament: Array, flags: dict[str, Mask]) -> Labels:
    """The `status` column: no-ligament, else the first flag that is set, else ok."""
    index = np.select([ligament == 0, *flags.values()], list(range(1, len(flags) + 2)), 0)
    return np.asarray(np.array([OK, NO_LIGAMENT, *flags])[index])
