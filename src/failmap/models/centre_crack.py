"""The questions about centre cracks. A model supplies the underscored methods, for flat arrays with a < W."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from failmap import blas
from failmap.mechanics import regimes
from failmap.mechanics.joint import Joint
from failmap.mechanics.ranges import Array, Labels, Mask
from failmap.models import critical
from failmap.models.base import Model


@blas.one_thread()
def where_bonded(joint: Joint, solve: Callable[..., tuple[Array, ...]], count: int, *arguments: Array) -> list[Array]:
    """`count` results of `solve` over broadcast arguments, the first of which is a. NaN where a >= W, or one is NaN."""
    arrays = np.broadcast_arrays(*arguments)
    shape = arrays[0].shape
    if arrays[0].size:
        largest = [argument.max() for argument in arguments]
        if np.isfinite(largest).all() and joint.ligament(largest[0]):
            return [each.reshape(shape) for each in solve(*(array.ravel() for array in arrays))]
    results = [np.full(shape, np.nan) for _ in range(count)]
    bonded = (joint.ligament(arrays[0]) > 0) & ~np.isnan(arrays).any(axis=0)
    if bonded.any():
        for result, values in zip(results, solve(*(array[bonded] for array in arrays)), strict=True):
            result[bonded] = values
    return results


@dataclass(frozen=True)
class Level:
    """ls/h on one contour, by the equation for short cracks and by that for long ones; infinite if there is none."""

    short: Array
    long: Array
    broken: bool = False  # whether the two differ, so that each ends at the border
    unsafe: Mask | None = None  # where it claims more than the ligament can carry


class Strength:
    """The strength of centre cracks. Each attribute is a scalar, or an array of the arguments' shape.

    Where a >= W or an argument is missing, numbers are NaN and the regime is empty.
    """

    def __init__(self, model: "Strengths", a: Array, ls: Array, t: Array, rp: Array | None = None) -> None:
        self._model, self._a, self._ls, self._t = model, a, ls, t
        #: The zone's length at failure, or None for the closed form. Infinite when it is past 1e12 a.
        self.rp_over_h: Array | None = None if rp is None else rp[()]

    @cached_property
    def tau_f_over_tau_y(self) -> Array:
        """The failure stress over the layer's shear yield. It is the caller's own copy, to scale at will."""
        return self._t.copy()[()]

    @cached_property
    def tau_bar(self) -> Array:
        """tau_f sqrt(h)/sqrt(E2' Gamma) (eq. 30)."""
        return self._t / np.sqrt(np.pi * self._ls)

    @cached_property
    def regime(self) -> Labels:
        """A, B, C or D."""
        return self._model.regimes.classify(self._a, self._ls, self._t)[()]

    @cached_property
    def status(self) -> Labels:
        """ok, above-net-section, net-section, no-ligament or missing."""
        flags = {self._model.limit_status: self._model.at_limit(self._a, self._t)}
        return regimes.status(self._model.joint, self._a, self._ls, flags)[()]

    def __repr__(self) -> str:
        return f"Strength(tau_f_over_tau_y={self.tau_f_over_tau_y}, regime={self.regime}, status={self.status})"


class Calibration(Model, ABC):
    gives = "an elastic K"

    def tau_bar(self, a: Array) -> Array:
        """tau sqrt(h)/K_tip of elastic centre cracks."""
        return where_bonded(self.joint, lambda a: (self._tau_bar(a),), 1, a)[0]

    @abstractmethod
    def _tau_bar(self, a: Array) -> Array: ...


class Contours(Model, ABC):
    gives = "strength contours"

    def contour(self, a: Array, t: Array) -> Level:
        """The ls that fails under t."""
        (ls,) = where_bonded(self.joint, lambda a, t: (self._contour(a, t),), 1, a, t)
        return Level(ls, ls)

    def corners(self, levels: Array) -> Array:
        """The a/h at which the contours of these levels break off."""
        return np.empty(0)

    def required_ls(self, a: Array, t: Array) -> tuple[Array, Labels]:
        """The least ls that fails under exactly t, NaN if none does, and its status."""
        level = self.contour(a, t)
        long = np.where(self.regimes.is_short(a, level.long), np.nan, level.long)
        ls = np.where(self.regimes.is_short(a, level.short), level.short, long)
        flags = {regimes.NET_SECTION: np.isinf(ls), regimes.BETWEEN_EQUATIONS: np.isnan(ls)}
        if level.unsafe is not None:
            flags[regimes.ABOVE_NET_SECTION] = level.unsafe
        return np.where(np.isinf(ls), np.nan, ls), regimes.status(self.joint, a, t, flags)

    @abstractmethod
    def _contour(self, a: Array, t: Array) -> Array: ...


class Strengths(Contours):
    gives = "a strength"
    #: The attributes of `Strength` that it fills.
    results: ClassVar[tuple[str, ...]] = ("tau_f_over_tau_y", "tau_bar", "regime", "status", "rp_over_h")
    #: The status of the region in which the ligament, not the crack, sets the strength.
    limit_status: ClassVar[str] = regimes.NET_SECTION
    cracks_a_job: ClassVar[int] = 1000
    #: What anyone who sizes a joint with it should know.
    caveat: ClassVar[str | None] = None

    def strength(self, a: Array, ls: Array) -> Strength:
        """The failure load of centre cracks."""
        count = 2 if "rp_over_h" in self.results else 1
        return Strength(self, a, ls, *where_bonded(self.joint, self._strength, count, a, ls))

    def at_limit(self, a: Array, t: Array) -> Mask:
        """Where a strength t has the status `limit_status`."""
        return (t >= self.joint.ligament(a)) & (self.joint.h_over_W > 0)

    def capacity(self, a: Array, ls: float) -> Array:
        """What a joint is credited with: the model's strength, but never more than its ligament can carry."""
        return np.minimum(self.strength(a, np.array(ls)).tau_f_over_tau_y, self.joint.ligament(a))

    def crack_range(self) -> tuple[float, float]:
        """The a/h within which a critical crack is sought."""
        covered = self.covers["a_over_h"]
        widest = self.covers["a_over_W"].high if "a_over_W" in self.covers else 1 - 1e-9
        return max(covered.low, 1e-8), min(covered.high, 1e10, widest * self.joint.half_width)

    def critical_crack(self, ls: float, t: Array) -> Array:
        """The smallest a/h that fails under each load t; 0 if it lies below `crack_range`, infinite if above."""
        whole = self.crack_range()
        ranges = critical.likely_range(self.joint, ls, t, whole), whole
        border = self.regimes.boundary - ls
        return critical.first_failure(lambda a: self.capacity(a, ls), t, ranges, border)

    @abstractmethod
    def _strength(self, a: Array, ls: Array) -> tuple[Array, ...]:
        """t, and Rp if that is among the results."""


class Maps(Strengths):
    gives = "a failure map"

    @abstractmethod
    def limit(self, a: Array) -> Level:
        """The ls above which the status is `limit_status`."""
