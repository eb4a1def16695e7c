"""The paper's formulas for a centre crack (section 3). Lengths are over h, and t is tau/tau_y.

The equations come first. The rest of the file solves eq. 42 for t. The formulas for a long crack
need mu2 <= mu1 and a < W.
"""

import numpy as np

from failmap.errors import SolveError
from failmap.numerics.ranges import Array, Mask
from failmap.sandwich.parameters import Joint

DUGDALE = 8 / np.pi**2  # the coefficient of eq. 36
SATURATED = 40.0  # the ln sec(pi t/2) beyond which t is 1 in double precision
BLOCK = 16000  # points solved at once, so that Newton's temporaries stay in the processor's cache


def width_factor(a_over_W: Array) -> Array:
    """Return F, the finite-width correction of a homogeneous plate (eq. 25)."""
    polynomial = 1 - 0.025 * a_over_W**2 + 0.06 * a_over_W**4
    return polynomial / np.sqrt(np.cos(np.pi / 2 * a_over_W))


def tau_bar(joint: Joint, a: Array) -> Array:
    """Return tau sqrt(h)/K_tip for a crack in an elastic layer (eq. 31). It is meant for a > h.

    1/tau_bar^2 = (E2'/E1') pi a F^2 + (1 - mu2/mu1)/((1 - nu2) (1 - a/W)^2)
    """
    a_over_W = a * joint.h_over_W
    substrates = np.pi * a * width_factor(a_over_W) ** 2 / joint.plane_strain_ratio
    layer = _layer_compliance(joint) / (1 - a_over_W) ** 2
    return (substrates + layer) ** -0.5


def short_ls(a: Array, t: Array) -> Array:
    """Return the ls/h at which a short crack fails under t (eq. 36).

    ls = (8/pi^2) a ln sec(pi t/2)
    """
    return DUGDALE * a * ln_sec(t)


def short_strength(a: Array, ls: Array) -> Array:
    """Return the t at which a short crack fails, which is eq. 36 solved for t."""
    return _inverse_ln_sec(ls / (DUGDALE * a))


def long_ls(joint: Joint, a: Array, t: Array) -> Array:
    """Return the ls/h at which a long crack fails under t (eq. 42).

    ls = (E2'/E1') (8/pi^2) a ln sec(pi t/2) + t^2 (1 - mu2/mu1)/(pi (1 - nu2) (1 - a/W)^2)
    """
    substrates = short_ls(a, t) / joint.plane_strain_ratio
    layer = _layer_compliance(joint) / np.pi * (t / (1 - a * joint.h_over_W)) ** 2
    return substrates + layer


def long_strength(joint: Joint, a: Array, ls: Array) -> Array:
    """Return the t at which a long crack fails, which is eq. 42 solved for t by Newton's method.

    The arrays are flat and of one length. A fast solve in mixed precision settles nearly every
    point, and a safeguarded one takes the rest.
    """
    t = np.empty(a.size)
    converged = np.empty(a.size, bool)
    with np.errstate(all="ignore"):  # a point that overflows single precision is solved again below
        for start in range(0, a.size, BLOCK):
            block = slice(start, start + BLOCK)
            q, s = _coefficients(joint, a[block], ls[block])
            t[block], converged[block] = _fast_root(q, s)
    remaining = np.flatnonzero(~converged)
    for start in range(0, remaining.size, BLOCK):
        points = remaining[start : start + BLOCK]
        q, s = _coefficients(joint, a[points], ls[points])
        t[points] = _safe_root(q, s)
    return t


def ln_sec(t: Array) -> Array:
    """Return ln sec(pi t/2), in a form that is accurate at both ends of 0 <= t < 1."""
    tangent = np.sin(np.pi / 2 * t) / np.sin(np.pi / 2 * (1 - t))
    return 0.5 * np.log1p(tangent**2)


def _inverse_ln_sec(u: Array) -> Array:
    tangent = np.sqrt(np.expm1(2 * np.minimum(u, SATURATED)))
    return np.arctan(tangent) / (np.pi / 2)


def _layer_compliance(joint: Joint) -> float:
    """Return (1 - mu2/mu1)/(1 - nu2), the layer's term in eqs. 31 and 42 for a wide plate."""
    return max(1 - 1 / joint.shear_ratio, 0.0) / (1 - joint.nu_layer)


# Over much of a map, 1 - t is too small for a double. Eq. 42 is therefore solved in the form
#
#     u + q theta^2 = s,    where theta = pi t/2 and u = ln sec(theta).
#
# This is the inner loop of a map, so the functions below work on their arrays in place.


def _coefficients(joint: Joint, a: Array, ls: Array) -> tuple[Array, Array]:
    """Return q and s."""
    q = joint.plane_strain_ratio / DUGDALE / a
    s = ls * q
    q *= 4 / np.pi**3 * _layer_compliance(joint)
    if joint.h_over_W:
        q /= (1 - a * joint.h_over_W) ** 2
    return q, s


def _newton_step(u: Array, q: Array, s: Array) -> tuple[Array, Array, Array]:
    """Return Newton's step from u as a change of theta, with theta and tan(theta) = du/dtheta.

    step = (s - u - q theta^2)/(2 q theta + tan(theta))
    """
    tangent = u + u
    np.sqrt(np.expm1(tangent, out=tangent), out=tangent)
    theta = np.arctan(tangent)
    slope = q * theta
    step = slope * theta
    step += u
    np.subtract(s, step, out=step)
    slope += slope
    slope += tangent
    step /= slope
    return step, theta, tangent


def _first_guess(q: Array, s: Array, c: float) -> Array:
    """Return the root u with theta^2 approximated by 2u/(1 + c u), or by pi^2/4 if that is less.

    The guess lies below the true root if c is 0, and is closest on the whole for c near 0.42.
    """
    # The quadratic c u^2 + 2 b u - s = 0 has the root s/(b + sqrt(b^2 + c s)).
    cs = c * s
    b = q + 0.5
    b -= 0.5 * cs
    u = b * b
    u += cs
    np.sqrt(u, out=u)
    u += b
    np.divide(s, u, out=u)
    np.maximum(u, s - np.pi**2 / 4 * q, out=u)
    return u.clip(0, SATURATED, out=u)


def _fast_root(q: Array, s: Array) -> tuple[Array, Mask]:
    """Return t after two steps in single precision and one in double, and where it converged."""
    q32: Array = q.astype("float32")
    s32: Array = s.astype("float32")
    u = _first_guess(q32, s32, 0.42)
    for _ in range(2):
        step, theta, tangent = _newton_step(u, q32, s32)
        step *= tangent
        u += step
        u.clip(0, SATURATED, out=u)
    step, t, _ = _newton_step(u.astype(float), q, s)
    t += step
    t *= 2 / np.pi
    # The error left in theta is at most step^2 (tan(theta) + 1/theta). Single precision is enough
    # to judge whether that is below rounding.
    error = np.square(step.astype("float32") / theta)
    error *= np.exp(u) * theta + 1
    is_saturated = (u == SATURATED) & (step >= 0)
    return t.clip(0, 1, out=t), (error < 1e-13) | is_saturated


def _safe_root(q: Array, s: Array) -> Array:
    """Return t by Newton's method from below.

    That always converges, because the equation is increasing and concave in u.
    """
    u = _first_guess(q, s, 0)
    active = np.arange(u.size)
    for _ in range(100):
        step, _, tangent = _newton_step(u[active], q[active], s[active])
        step *= tangent
        updated = np.minimum(u[active] + step, SATURATED)
        u[active] = updated
        active = active[(step > 1e-8 * updated) & (updated < SATURATED)]
        if not active.size:
            return _inverse_ln_sec(u)
    raise SolveError("eq. 42 did not converge")
