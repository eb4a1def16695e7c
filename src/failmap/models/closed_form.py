"""The paper's model: eq. 36 for short cracks, eq. 42 for long ones, eq. 31 for an elastic layer."""

import numpy as np

from failmap.errors import InputError
from failmap.mechanics import closed_form, regimes
from failmap.mechanics.joint import Joint
from failmap.mechanics.ranges import Array, Mask, Range
from failmap.models.base import Model, Settings

ALLOWANCE = 1.01  # a strength within 1% of the net-section limit is not flagged


class ClosedForm(Model):
    name = "closed-form"
    covers = {  # noqa: RUF012
        "a_over_h": Range(1e-30, 1e30),
        "ls_over_h": Range(1e-30, 1e30),
        "modulus_ratio": Range(1e-30, 1e30),
    }
    limit_status = regimes.ABOVE_NET_SECTION
    two_equations = True

    def __init__(self, joint: Joint, settings: Settings) -> None:
        super().__init__(joint, settings)
        if joint.shear_ratio < 1 - 1e-12:
            raise InputError(
                f"modulus_ratio is {joint.modulus_ratio:g}, which makes the layer stiffer in shear than its "
                f"substrates (mu2/mu1 = {1 / joint.shear_ratio:.4g}); the closed form needs mu2 <= mu1. "
                "Use the full-field model"
            )

    def flags(self, a: Array, t: Array) -> dict[str, Mask]:
        return {self.limit_status: t > ALLOWANCE * self.joint.ligament(a)}

    def _strength(self, a: Array, ls: Array) -> tuple[Array]:
        if a.min() >= self.regimes.boundary:
            return (closed_form.long_strength(self.joint, a, ls),)
        short = self.regimes.is_short(a, ls)
        t = np.empty(a.size)
        t[short] = closed_form.short_strength(a[short], ls[short])
        t[~short] = closed_form.long_strength(self.joint, a[~short], ls[~short])
        return (t,)

    def _contour(self, a: Array, t: Array) -> tuple[Array, Array]:
        reached = t < 1
        t = np.where(reached, t, 0.5)
        short, long = closed_form.short_ls(a, t), closed_form.long_ls(self.joint, a, t)
        return np.where(reached, short, np.inf), np.where(reached, long, np.inf)

    def _limit(self, a: Array) -> tuple[Array, Array]:
        return self._contour(a, ALLOWANCE * self.joint.ligament(a))

    def _tau_bar(self, a: Array) -> Array:
        return closed_form.tau_bar(self.joint, a)
