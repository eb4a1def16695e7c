"""The paper's model: eq. 36 for short cracks, eq. 42 for long ones, eq. 31 for an elastic layer."""

import numpy as np

from failmap.errors import InputError
from failmap.numerics.ranges import Array, Mask, Range
from failmap.sandwich import closed_form, regimes
from failmap.sandwich.models.base import Settings
from failmap.sandwich.models.centre_crack import Calibration, Level, Maps, where_bonded
from failmap.sandwich.parameters import Joint

ALLOWANCE = 1.01  # a strength within 1% of the net-section limit is not flagged


class ClosedForm(Maps, Calibration):
    name = "closed-form"
    covers_in_shear = {  # noqa: RUF012
        "a_over_h": Range(1e-30, 1e30),
        "ls_over_h": Range(1e-30, 1e30),
        "modulus_ratio": Range(1e-30, 1e30),
    }
    results = ("tau_f_over_tau_y", "tau_bar", "regime", "status")
    answers = 1
    limit_status = regimes.ABOVE_NET_SECTION
    caveat = "the closed form can be 35% low or 13% high, and more near collapse; prefer full-field"

    def __init__(self, joint: Joint, settings: Settings) -> None:
        super().__init__(joint, settings)
        if joint.shear_ratio < 1 - 1e-12:
            raise InputError.out_of_range(
                "modulus_ratio",
                f"is {joint.modulus_ratio:g}, which makes the layer stiffer in shear than its "
                f"substrates (mu2/mu1 = {1 / joint.shear_ratio:.4g}); the closed form needs mu2 <= mu1. "
                "Use the full-field model",
            )

    def at_limit(self, a: Array, t: Array) -> Mask:
        return t > ALLOWANCE * self.joint.ligament(a)

    def _strength(self, a: Array, ls: Array) -> tuple[Array]:
        if a.min() >= self.regimes.boundary:
            return (closed_form.long_strength(self.joint, a, ls),)
        short = self.regimes.is_short(a, ls)
        t = np.empty(a.size)
        t[short] = closed_form.short_strength(a[short], ls[short])
        t[~short] = closed_form.long_strength(self.joint, a[~short], ls[~short])
        return (t,)

    def contour(self, a: Array, t: Array) -> Level:
        short, long = where_bonded(
            self.joint, lambda a, t: (self._short_contour(a, t), self._contour(a, t)), 2, a, t
        )
        return Level(short, long, broken=True, unsafe=self.at_limit(a, t))

    def _short_contour(self, a: Array, t: Array) -> Array:
        return np.where(t < 1, closed_form.short_ls(a, np.where(t < 1, t, 0.5)), np.inf)

    def _contour(self, a: Array, t: Array) -> Array:
        return np.where(t < 1, closed_form.long_ls(self.joint, a, np.where(t < 1, t, 0.5)), np.inf)

    def corners(self, levels: Array) -> Array:
        """Where each level of each equation meets the border. Both rise with a, so bisection finds it."""
        low = np.zeros((2, levels.size))
        high = low + min(self.regimes.boundary, self.joint.half_width * (1 - 1e-9))
        for _ in range(52):
            middle = (low + high) / 2
            ls = np.array(
                [self._short_contour(middle[0], levels), self._contour(middle[1], levels)]
            )
            below = ls < self.regimes.border(middle)
            low, high = np.where(below, middle, low), np.where(below, high, middle)
        return np.append(low, high)

    def limit(self, a: Array) -> Level:
        level = self.contour(a, ALLOWANCE * self.joint.ligament(a))
        return Level(level.short, level.long, broken=True)

    def _tau_bar(self, a: Array) -> Array:
        return closed_form.tau_bar(self.joint, a)
