"""The `closed-form` model, which is the paper's own."""

import numpy as np

from failmap.errors import InputError
from failmap.numerics.ranges import Array, Mask, Range
from failmap.sandwich import closed_form, regimes
from failmap.sandwich.models.base import Settings
from failmap.sandwich.models.centre_crack import (
    CalibrationModel,
    MapModel,
    StrengthContour,
    where_bonded,
)
from failmap.sandwich.parameters import Joint

ALLOWANCE = 1.01  # a strength within 1% of the net-section limit is not flagged


class ClosedForm(MapModel, CalibrationModel):
    """Eq. 36 for short cracks and eq. 42 for long ones, as eq. 46 divides them, and eq. 31 for K.

    The equations ignore collapse, so a strength above 1 - a/W is reported, and is flagged.
    """

    name = "closed-form"
    covers_in_shear = dict.fromkeys(["a_over_h", "ls_over_h", "modulus_ratio"], Range(1e-30, 1e30))
    results = ("tau_f_over_tau_y", "tau_bar", "regime", "status")
    strength_outputs = 1
    limit_status = regimes.ABOVE_NET_SECTION
    caveat = "the closed form can be 35% low or 13% high, and more near collapse; prefer full-field"

    def __init__(self, joint: Joint, settings: Settings) -> None:
        super().__init__(joint, settings)
        if joint.shear_ratio < 1 - 1e-12:
            raise InputError.out_of_range(
                "modulus_ratio",
                f"is {joint.modulus_ratio:g}, which makes the adhesive stiffer in shear than its "
                f"adherends (mu2/mu1 = {1 / joint.shear_ratio:.4g}); the closed form needs mu2 <= "
                "mu1. Use the full-field model",
            )

    def _tau_bar(self, a: Array) -> Array:
        return closed_form.tau_bar(self.joint, a)

    def _strength(self, a: Array, ls: Array) -> tuple[Array]:
        if a.min() >= self.regimes.boundary:  # every crack is long
            return (closed_form.long_strength(self.joint, a, ls),)
        short = self.regimes.is_short(a, ls)
        t = np.empty(a.size)
        t[short] = closed_form.short_strength(a[short], ls[short])
        t[~short] = closed_form.long_strength(self.joint, a[~short], ls[~short])
        return (t,)

    def at_limit(self, a: Array, t: Array) -> Mask:
        """Return where a strength t is more than the ligament can carry."""
        return t > ALLOWANCE * self.joint.ligament(a)

    def contour(self, a: Array, t: Array) -> StrengthContour:
        """Return the ls at which each crack fails under t, by both eq. 36 and eq. 42."""
        short, long = where_bonded(
            self.joint, lambda a, t: (self._short_contour(a, t), self._contour(a, t)), 2, a, t
        )
        return StrengthContour(short, long, has_jump=True, unsafe=self.at_limit(a, t))

    def _short_contour(self, a: Array, t: Array) -> Array:
        valid_t = np.where(t < 1, t, 0.5)
        return np.where(t < 1, closed_form.short_ls(a, valid_t), np.inf)

    def _contour(self, a: Array, t: Array) -> Array:
        valid_t = np.where(t < 1, t, 0.5)
        return np.where(t < 1, closed_form.long_ls(self.joint, a, valid_t), np.inf)

    def corners(self, levels: Array) -> Array:
        """Return the a/h on each side of where each equation's contours meet the border (eq. 46).

        Both equations rise with a, so bisection finds the points. Its two rows are the equations.
        """
        low = np.zeros((2, levels.size))
        high = low + min(self.regimes.boundary, self.joint.half_width * (1 - 1e-9))
        for _ in range(52):
            middle = (low + high) / 2
            ls = [self._short_contour(middle[0], levels), self._contour(middle[1], levels)]
            is_short = ls < self.regimes.border(middle)
            low = np.where(is_short, middle, low)
            high = np.where(is_short, high, middle)
        return np.append(low, high)

    def limit(self, a: Array) -> StrengthContour:
        """Return the ls above which the equations give more than the ligament can carry."""
        contour = self.contour(a, ALLOWANCE * self.joint.ligament(a))
        return StrengthContour(contour.short, contour.long, has_jump=True)
