"""Regimes A to D of the failure map (section 3.2.3 and Fig. 13), and the status of a result.

                                 strength controls    toughness controls
                                 t > 0.95             t <= 0.95
short crack, ls + a < 1.1 h      A                    B
long crack                       D                    C
"""

from dataclasses import dataclass

import numpy as np

from failmap.numerics.ranges import FRACTION, POSITIVE, Array, Labels, Mask
from failmap.sandwich.parameters import Joint

# The values of `status`, which docs/reference/results.md describes.
OK = "ok"
ABOVE_NET_SECTION = "above-net-section"  # the closed form gives more than the ligament can carry
NET_SECTION = "net-section"  # the ligament collapses before the crack grows
NO_LIGAMENT = "no-ligament"  # a >= W
BETWEEN_EQUATIONS = "between-equations"  # the load lies in the jump between eqs. 36 and 42
MISSING = "missing"  # an argument is NaN
SECOND_ZONE = "second-zone"  # in tension, the layer also yields ahead of the plastic zone
DELAMINATES = "delaminates"
FAILS_UNLOADED = "fails-unloaded"
SUBSTRATE_YIELDS = "substrate-yields"

#: The type of crack in each regime, and what controls its failure.
CRACK_TYPE = {"A": "short crack", "B": "short crack", "C": "long crack", "D": "long crack"}
_CONTROL = {
    "A": "strength controls",
    "B": "toughness controls",
    "C": "toughness controls",
    "D": "strength controls",
}
#: Under these statuses the crack does not grow, so the regime's usual control does not apply.
_CONTROL_BY_STATUS = {
    NET_SECTION: "collapse controls",
    ABOVE_NET_SECTION: "collapse controls",
    FAILS_UNLOADED: "fails with no load",
}


def describe(letter: str, status: str = OK) -> str:
    """Return a text such as "B: short crack, toughness controls", or "" if there is no regime."""
    if not letter:
        return ""
    control = _CONTROL_BY_STATUS.get(status, _CONTROL[letter])
    return f"{letter}: {CRACK_TYPE[letter]}, {control}"


@dataclass(frozen=True)
class Regimes:
    """The two rules that divide the failure map into regimes A to D.

    A crack is short where (ls + a)/h < `boundary` (eq. 46), and strength controls where
    tau_f/tau_y > `strength_threshold`.
    """

    boundary: float = 1.1
    strength_threshold: float = 0.95

    def __post_init__(self) -> None:
        for name, valid in (("boundary", POSITIVE), ("strength_threshold", FRACTION)):
            object.__setattr__(self, name, valid.scalar(name, getattr(self, name)))

    def is_short(self, a: Array, ls: Array) -> Mask:
        """Return where a crack is short (eq. 46). One on the border is long, however it rounds."""
        return a + ls < self.boundary * (1 - 1e-15)

    def border(self, a: Array) -> Array:
        """Return the ls/h at and above which a crack is long, or 0 if it always is."""
        return np.maximum(self.boundary - a, 0.0)

    def classify(self, a: Array, ls: Array, t: Array) -> Labels:
        """Return the regime's letter for each strength t, or an empty string where t is NaN."""
        strength_controls = t > self.strength_threshold
        if_short = np.where(strength_controls, "A", "B")
        if_long = np.where(strength_controls, "D", "C")
        letters = np.where(self.is_short(a, ls), if_short, if_long)
        return np.where(np.isnan(t), "", letters)


def status(joint: Joint, a: Array, other: Array, flags: dict[str, Mask]) -> Labels:
    """Return the status of results for the cracks `a` and a second argument, ls or t.

    It is the first that applies of: missing, no-ligament, the keys of `flags` in order, and ok.
    """
    is_missing = np.isnan(a) | np.isnan(other)
    flags = {MISSING: is_missing, NO_LIGAMENT: joint.ligament(a) == 0} | flags
    # Selecting numbers and then looking up their text is faster than selecting text.
    conditions = np.broadcast_arrays(*flags.values())
    index = np.select(conditions, list(range(1, len(flags) + 1)), 0)
    return np.asarray(np.array([OK, *flags])[index])
