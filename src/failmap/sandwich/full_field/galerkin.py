"""Galerkin's method in a basis of exponentials, with its integrals taken in Fourier space.

Slip is a sum of exp(-p d), where d is the distance behind a tip and the decay rates p are in
geometric progression. A few terms a decade resolve every length alike. Their transforms are
rational, so the integrals over the wavenumber k can be moved to a ray in the complex plane. There
the trapezoidal rule in ln k converges exponentially.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from failmap.errors import SolveError
from failmap.numerics.ranges import Array

Complex = NDArray[np.complex128]

# Waves exp(ikx) decay along this ray. It is midway between the real axis, where a periodic plate
# has poles, and 60 degrees, where those of the kernel begin.
RAY = np.exp(1j * np.pi / 6)


@dataclass(frozen=True)
class Resolution:
    """The spacings of the discretisation, all in natural logarithms."""

    rates: float = 0.6  # between the decay rates of the basis
    wavenumbers: float = 0.1  # between quadrature points
    lengths: float = 0.25  # between the crack lengths that are solved


def decay_rates(
    lowest: float, highest: float, refined: tuple[float, float], spacing: float
) -> Array:
    """Return rates from 0 to at least `highest`: evenly spaced below `lowest`, then geometric.

    They are closer at the start, and in the interval `refined`. There the layer's own modes decay
    with an oscillation, which real exponentials follow less readily.
    """
    top, begin, end = np.arcsinh(np.array([highest, *refined]) / lowest)
    steps = [0.0]
    while steps[-1] < top:
        step = steps[-1]
        if step < 1.5 or begin < step < end:
            steps.append(step + spacing * 0.55)
        else:
            steps.append(step + spacing)
    return lowest * np.sinh(steps)


def ray_quadrature(
    low: float, high: float, spacing: float, direction: complex = RAY
) -> tuple[Complex, Complex]:
    """Return points k and weights for the integral of k F(k) dk/pi from 0 to infinity.

    The rule is trapezoidal in ln k. Its tails are summed as geometric series, on the assumption
    that k F is constant below `low` and that F falls as k^-4 above `high`.
    """
    k = direction * np.exp(np.arange(np.log(low), np.log(high), spacing))
    weights = spacing / np.pi * k**2
    weights[0] /= -np.expm1(-spacing)
    weights[-1] /= -np.expm1(-2 * spacing)
    return k, weights


def poles(rates: Array, k: Complex) -> Complex:
    """Return 1/(p^2 + k^2), with a row for each rate p and a column for each wavenumber k."""
    sums = np.add.outer(rates**2, k**2)
    return np.reciprocal(sums, out=sums)


def real_product(left: Complex, right: Complex) -> Array:
    """Return Re(left @ right.T), at half the cost of the complex product."""
    return np.ascontiguousarray(left).view(float) @ np.ascontiguousarray(right.conj()).view(float).T


def solve(stiffness: Array, loads: Array) -> Array:
    """Return the coefficients of the slip under one load vector, or under each column of `loads`.

    The stiffness is replaced by its symmetric part, and is scaled to a unit diagonal.
    """
    symmetric = (stiffness + stiffness.T) / 2
    diagonal = np.diag(symmetric)
    if not (np.isfinite(symmetric).all() and (diagonal > 0).all()):
        raise SolveError("the full-field stiffness is not positive definite")
    scale = diagonal**-0.5
    scaled = np.linalg.solve(symmetric * np.outer(scale, scale), (loads.T * scale).T)
    return (scaled.T * scale).T
