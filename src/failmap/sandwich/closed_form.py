"""The paper's formulas for a centre crack. Lengths are over h, and t is tau/tau_y."""

from typing import cast

import numpy as np

from failmap.errors import SolveError
from failmap.numerics.ranges import Array, Mask
from failmap.sandwich.parameters import Joint

DUGDALE = 8 / np.pi**2
SATURATED = 40.0  # ln sec(pi t/2) beyond which t is 1 in double precision
BLOCK = 16000  # points a pass, so that Newton's temporaries stay in the processor's cache


def ln_sec(t: Array) -> Array:
    """ln sec(pi t/2), accurate at both ends of 0 <= t < 1."""
    return 0.5 * np.log1p((np.sin(np.pi / 2 * t) / np.sin(np.pi / 2 * (1 - t))) ** 2)


def _from_ln_sec(u: Array) -> Array:
    return np.arctan(np.sqrt(np.expm1(2 * np.minimum(u, SATURATED)))) / (np.pi / 2)


def short_ls(a: Array, t: Array) -> Array:
    """The ls/h at which a short crack fails under t (eq. 36)."""
    return DUGDALE * a * ln_sec(t)


def short_strength(a: Array, ls: Array) -> Array:
    """Eq. 36 solved for t."""
    return _from_ln_sec(ls / (DUGDALE * a))


def _layer_term(joint: Joint) -> float:
    """The layer's share of 1/tau_bar^2 in a wide plate."""
    return max(1 - 1 / joint.shear_ratio, 0.0) / (1 - joint.nu_layer)


def long_ls(joint: Joint, a: Array, t: Array) -> Array:
    """The ls/h at which a long crack fails under t (eq. 42). Needs mu2 <= mu1 and a < W."""
    layer = _layer_term(joint) / np.pi * (t / (1 - a * joint.h_over_W)) ** 2
    return short_ls(a, t) / joint.plane_strain_ratio + layer


def long_strength(joint: Joint, a: Array, ls: Array) -> Array:
    """Eq. 42 solved for t, on flat arrays of one length. Needs mu2 <= mu1 and a < W."""
    t, done = np.empty(a.size), np.empty(a.size, bool)
    with np.errstate(
        all="ignore"
    ):  # a point that single precision cannot hold fails the check and is redone
        for start in range(0, a.size, BLOCK):
            part = slice(start, start + BLOCK)
            t[part], done[part] = _quick_root(*_coefficients(joint, a[part], ls[part]))
    rest = np.flatnonzero(~done)
    for start in range(0, rest.size, BLOCK):
        some = rest[start : start + BLOCK]
        t[some] = _from_ln_sec(_sure_root(*_coefficients(joint, a[some], ls[some])))
    return t


def _coefficients(joint: Joint, a: Array, ls: Array) -> tuple[Array, Array]:
    """q and s of eq. 42 written as u + q theta^2 = s, where theta = pi t/2 and u = ln sec(theta)."""
    q = joint.plane_strain_ratio / DUGDALE / a
    s = ls * q
    q *= 4 / np.pi**3 * _layer_term(joint)
    return (q / (1 - a * joint.h_over_W) ** 2 if joint.h_over_W else q), s


def _newton(u: Array, q: Array, s: Array) -> tuple[Array, Array, Array]:
    """Newton's step as a change of theta, with theta and tan(theta) = du/dtheta at u.

    It works in place, as it is the map's inner loop.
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


def _start(q: Array, s: Array, bend: float) -> Array:
    """The root with theta^2 taken as 2u/(1 + bend u), or as pi^2/4 if that is less.

    It lies below the true root if `bend` is 0, and is closest on the whole near 0.42.
    """
    bent = bend * s
    half = q + 0.5
    half -= 0.5 * bent
    u = half * half
    u += bent
    np.sqrt(u, out=u)
    u += half
    np.divide(s, u, out=u)
    return np.maximum(u, s - np.pi**2 / 4 * q, out=u).clip(0, SATURATED, out=u)


def _quick_root(q: Array, s: Array) -> tuple[Array, Mask]:
    """t from two steps in single precision and one in double, and where that is exact to rounding."""
    q32, s32 = cast(Array, q.astype(np.float32)), cast(Array, s.astype(np.float32))
    u = _start(q32, s32, 0.42)
    for _ in range(2):
        step, theta, tangent = _newton(u, q32, s32)
        step *= tangent
        u += step
        u.clip(0, SATURATED, out=u)
    step, root, _ = _newton(u.astype(float), q, s)
    root += step
    root *= 2 / np.pi
    # The error left in theta is at most step^2 (tangent + 1/theta), which single precision can judge.
    error = np.square(step.astype(np.float32) / theta)
    error *= np.exp(u) * theta + 1
    return root.clip(0, 1, out=root), (error < 1e-13) | ((u == SATURATED) & (step >= 0))


def _sure_root(q: Array, s: Array) -> Array:
    """u. The equation is increasing and concave in it, so Newton's method from below always converges."""
    u = _start(q, s, 0)
    todo = np.arange(u.size)
    for _ in range(100):
        step, _, tangent = _newton(u[todo], q[todo], s[todo])
        step *= tangent
        u[todo] = moved = np.minimum(u[todo] + step, SATURATED)
        todo = todo[(step > 1e-8 * moved) & (moved < SATURATED)]
        if not todo.size:
            return u
    raise SolveError("eq. 42 did not converge")


def width_factor(a_over_W: Array) -> Array:
    """F, the finite-width correction of a homogeneous plate (eq. 25)."""
    return (1 - 0.025 * a_over_W**2 + 0.06 * a_over_W**4) / np.sqrt(np.cos(np.pi / 2 * a_over_W))


def tau_bar(joint: Joint, a: Array) -> Array:
    """tau sqrt(h)/K_tip of an elastic layer (eq. 31). Meant for a > h; needs mu2 <= mu1 and a < W."""
    a_over_W = a * joint.h_over_W
    substrate = np.pi * a * width_factor(a_over_W) ** 2 / joint.plane_strain_ratio
    return (substrate + _layer_term(joint) / (1 - a_over_W) ** 2) ** -0.5
