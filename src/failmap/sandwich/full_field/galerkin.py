"""Galerkin's method in a basis of exponentials, with its integrals taken in Fourier space.

Slip is a sum of exp(-p d), d being the distance behind a tip, with rates p in geometric progression.
A few terms a decade resolve every length alike, and their transforms are rational.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from failmap.errors import SolveError
from failmap.numerics.ranges import Array

Complex = NDArray[np.complex128]

# Waves exp(ikx) decay along this ray. It is midway between the real axis, where a periodic plate has
# poles, and 60 degrees, where those of the kernel begin.
RAY = np.exp(1j * np.pi / 6)


@dataclass(frozen=True)
class Resolution:
    """The spacings of the discretisation, all in natural logarithms."""

    rates: float = 0.6  # between the rates of the basis
    wavenumbers: float = 0.1  # between quadrature points
    lengths: float = 0.25  # between the crack lengths that are solved


def ladder(lowest: float, highest: float, crowded: tuple[float, float], spacing: float) -> Array:
    """Rates from 0 to at least `highest`: evenly spaced below about `lowest`, then geometric.

    They stand closer at the start, and in the interval `crowded`, where the layer's own modes decay with
    an oscillation that real exponentials follow less readily.
    """
    top, begin, end = np.arcsinh(np.array([highest, *crowded]) / lowest)
    steps = [0.0]
    while steps[-1] < top:
        close = steps[-1] < 1.5 or begin < steps[-1] < end
        steps.append(steps[-1] + spacing * (0.55 if close else 1))
    return lowest * np.sinh(steps)


def ray(
    low: float, high: float, spacing: float, direction: complex = RAY
) -> tuple[Complex, Complex]:
    """Points k and weights for the integral of k F(k) dk/pi from 0 to infinity, trapezoidal in ln k.

    The tails are summed as geometric series, for k F constant below `low` and F ~ k^-4 above `high`.
    """
    k = direction * np.exp(np.arange(np.log(low), np.log(high), spacing))
    weights = spacing / np.pi * k**2
    weights[0] /= -np.expm1(-spacing)
    weights[-1] /= -np.expm1(-2 * spacing)
    return k, weights


def poles(rates: Array, k: Complex) -> Complex:
    """1/(p^2 + k^2), a row for each rate p."""
    sums = np.add.outer(rates**2, k**2)
    return np.reciprocal(sums, out=sums)


def real_product(left: Complex, right: Complex) -> Array:
    """Re(left @ right.T), at half the cost of the complex product."""
    return np.ascontiguousarray(left).view(float) @ np.ascontiguousarray(right.conj()).view(float).T


def solve(stiffness: Array, loads: Array) -> Array:
    """Coefficients of the slip under a load, or under each column of `loads`."""
    symmetric = (stiffness + stiffness.T) / 2
    diagonal = np.diag(symmetric)
    if not (np.isfinite(symmetric).all() and (diagonal > 0).all()):
        raise SolveError("the full-field stiffness is not positive definite")
    scale = diagonal**-0.5
    scaled = np.linalg.solve(symmetric * np.outer(scale, scale), (loads.T * scale).T)
    return (scaled.T * scale).T
