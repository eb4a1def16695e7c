"""Beam theory estimates for the substrates over a centre crack, as beams clamped at its tips.

The paper does not treat these. Lengths are over h, and t is the load over the layer's yield stress.
For a >> H, the energy release rate is

    G = 4 tau^2 a^2/(E1' H) in shear        G = 4 sigma^2 a^4/(3 E1' H^3) in tension
"""

import math
from collections.abc import Callable

from failmap.loading import Loading
from failmap.sandwich.parameters import Joint


def _ls_at_failure(joint: Joint, loading: Loading, a: float, H: float, t: float) -> float:
    """Return the ls/h at which G equals the toughness (eq. 34)."""
    geometry = a**2 / H if loading is Loading.SHEAR else a**4 / (3 * H**3)
    return 4 / math.pi * t**2 * geometry / joint.plane_strain_ratio


def thickness_at_failure(joint: Joint, loading: Loading, a: float, ls: float, t: float) -> float:
    """Return the H/h at which beams alone fail. The layer's compliance makes the true H greater."""
    power = 1 if loading is Loading.SHEAR else 3
    return (_ls_at_failure(joint, loading, a, 1, t) / ls) ** (1 / power)


def crack_at_failure(joint: Joint, loading: Loading, ls: float, t: float) -> float:
    """Return the a/h at which beams alone fail."""
    power = 2 if loading is Loading.SHEAR else 4
    ls_of_unit_crack = _ls_at_failure(joint, loading, 1, joint.substrate_thickness_over_h, t)
    return (ls / ls_of_unit_crack) ** (1 / power)


def substrate_stress(loading: Loading, a_over_H: float, t: float) -> float:
    """Return a high estimate of a substrate's peak von Mises stress, over the layer's yield stress.

    In shear the beam takes up the force t a off its axis, which gives 4 t a/H; an eighth is added
    for the place where that force enters. In tension the beam is taken as simply supported at the
    ends of the plastic zones, a state that the yielding layer lets it approach.
    """
    if loading is Loading.SHEAR:
        return t * math.hypot(4.5 * a_over_H, math.sqrt(3))
    if t < 1:
        return t * (1 + 3 * a_over_H**2 / (1 - t))
    return math.inf if a_over_H else t


def stress_under_both(a_over_H: float, normal: float, shear: float, tensile_yield: float) -> float:
    """Return the sum of `substrate_stress` in tension and in shear, again a high estimate.

    The three stresses and the result share any one unit. `tensile_yield` is the layer's.
    """
    from_tension = normal
    if a_over_H:
        t = normal / tensile_yield
        from_tension = tensile_yield * substrate_stress(Loading.TENSION, a_over_H, t)
    return from_tension + substrate_stress(Loading.SHEAR, a_over_H, shear)


def load_at_yield(loading: Loading, a_over_H: float, strength: float) -> float:
    """Return the t at which the substrates yield. `strength` is over the layer's yield stress."""
    return _elastic_limit(lambda t: substrate_stress(loading, a_over_H, t) < strength, strength)


def span_at_yield(loading: Loading, t: float, strength: float) -> float:
    """Return the a/H at which the substrates yield under t > 0, or 0 if they do with no crack."""
    longest = max(strength / t, math.sqrt(strength / t))
    return _elastic_limit(lambda span: substrate_stress(loading, span, t) < strength, longest)


def _elastic_limit(is_elastic: Callable[[float], bool], high: float) -> float:
    """Return the greatest value from 0 to `high` at which `is_elastic` holds, by bisection."""
    low = 0.0
    for _ in range(60):
        middle = (low + high) / 2
        if is_elastic(middle):
            low = middle
        else:
            high = middle
    return low
