"""How much toughness a load needs, or a test shows. In ratios."""

import numpy as np

from failmap.mechanics.ranges import Array, Mask
from failmap.mechanics.regimes import BETWEEN_EQUATIONS
from failmap.models.centre_crack import Contours

AT_COLLAPSE = 1e-4  # a load this close to the net-section limit is taken to have reached it


def least_ls(model: Contours, a: Array, t: Array, exactly: bool = False) -> Array:
    """The least ls/h with which each crack carries t > 0; NaN if the ligament cannot.

    Where the closed form jumps over t, that is its border, unless the crack must fail at `exactly` t.
    """
    found = np.full(a.size, np.nan)
    carried = ~model.joint.collapses(a, t)
    ls, status = model.required_ls(a[carried], t[carried])
    found[carried] = ls if exactly else np.where(status == BETWEEN_EQUATIONS, model.regimes.border(a[carried]), ls)
    return found


def measured_ls(model: Contours, a: Array, t: Array) -> tuple[Array, Mask]:
    """The ls/h of tests that failed at t, and where it is only a lower bound.

    Past the strength threshold or at collapse, the load hardly depends on toughness. All that such a test shows
    is that the crack did not grow sooner.
    """
    telling = np.minimum(model.regimes.strength_threshold, model.joint.ligament(a) * (1 - AT_COLLAPSE))
    bound = t > telling
    found = least_ls(model, a, np.minimum(t, telling), exactly=True)
    jumped = bound & np.isnan(found)
    found[jumped] = least_ls(model, a[jumped], telling[jumped])
    return found, bound
