"""Regimes A to D, and the status of a result."""

from dataclasses import dataclass

import numpy as np

from failmap.numerics.ranges import FRACTION, POSITIVE, Array, Labels, Mask
from failmap.sandwich.parameters import Joint

OK = "ok"
ABOVE_NET_SECTION = "above-net-section"
NET_SECTION = "net-section"
NO_LIGAMENT = "no-ligament"
BETWEEN_EQUATIONS = "between-equations"
MISSING = "missing"
SECOND_ZONE = "second-zone"
DELAMINATES, FAILS_UNLOADED = "delaminates", "fails-unloaded"
SUBSTRATE_YIELDS = "substrate-yields"

MEANING = {
    "A": "short crack, strength controls",
    "B": "short crack, toughness controls",
    "C": "long crack, toughness controls",
    "D": "long crack, strength controls",
}
_INSTEAD = dict.fromkeys((NET_SECTION, ABOVE_NET_SECTION), "collapse controls") | {
    FAILS_UNLOADED: "fails with no load"
}


def described(letter: str, status: str) -> str:
    """A cell's regime. Where its bond collapses before the crack grows, toughness does not control."""
    if not letter:
        return ""
    crack, _, control = MEANING[letter].partition(", ")
    return f"{letter}: {crack}, {_INSTEAD.get(status, control)}"


@dataclass(frozen=True)
class Regimes:
    """The two rules that divide the map.

    A crack is short where (ls + a)/h < `boundary` (eq. 46), and strength controls where
    tau_f/tau_y > `strength_threshold`.
    """

    boundary: float = 1.1
    strength_threshold: float = 0.95

    def __post_init__(self) -> None:
        for name, valid in (("boundary", POSITIVE), ("strength_threshold", FRACTION)):
            object.__setattr__(self, name, valid.scalar(name, getattr(self, name)))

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


def status(joint: Joint, a: Array, other: Array, flags: dict[str, Mask]) -> Labels:
    """The `status` of cracks a with a second argument: missing, no-ligament, the first flag that is set, or ok."""
    flags = {MISSING: np.isnan(a) | np.isnan(other), NO_LIGAMENT: joint.ligament(a) == 0} | flags
    index = np.select(np.broadcast_arrays(*flags.values()), list(range(1, len(flags) + 1)), 0)
    return np.asarray(np.array([OK, *flags])[index])
