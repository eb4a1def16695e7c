"""The questions about centre cracks. A model supplies the underscored methods, for flat arrays with a < W."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from failmap.numerics import blas, roots
from failmap.numerics.ranges import Array, Labels, Mask
from failmap.sandwich import beam, regimes
from failmap.sandwich.models import critical_sizes
from failmap.sandwich.models.base import DEPTH, Model
from failmap.sandwich.parameters import Joint


@blas.one_thread()
def where_bonded(
    joint: Joint, solve: Callable[..., tuple[Array, ...]], count: int, *arguments: Array
) -> list[Array]:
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
        for result, values in zip(
            results, solve(*(array[bonded] for array in arrays)), strict=True
        ):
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

    def __init__(
        self,
        model: "Strengths",
        a: Array,
        ls: Array,
        t: Array,
        rp: Array | None = None,
        doubt: Array | float = 0.0,
    ) -> None:
        self._model, self._a, self._ls, self._t, self._doubt = model, a, ls, t, doubt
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

    @property
    def sigma_f_over_sigma_y(self) -> Array:
        """The same as `tau_f_over_tau_y`, by its name in tension."""
        return self.tau_f_over_tau_y

    @sigma_f_over_sigma_y.setter
    def sigma_f_over_sigma_y(self, value: Array) -> None:
        self.tau_f_over_tau_y = value

    @property
    def sigma_bar(self) -> Array:
        """The same as `tau_bar`, by its name in tension."""
        return self.tau_bar

    @cached_property
    def regime(self) -> Labels:
        """A, B, C or D."""
        return self._model.regimes.classify(self._a, self._ls, self._t)[()]

    @cached_property
    def status(self) -> Labels:
        """ok, above-net-section, net-section, second-zone, no-ligament or missing."""
        flags = {
            regimes.SECOND_ZONE: np.asarray(self._doubt > 0),
            self._model.limit_status: self._model.at_limit(self._a, self._t),
        }
        return regimes.status(self._model.joint, self._a, self._ls, flags)[()]

    def credited(self) -> Array:
        """What margins are taken from: the strength less any doubt, and never more than the ligament can carry."""
        return np.minimum(self._t * (1 - self._doubt), self._model.joint.ligament(self._a))

    def __repr__(self) -> str:
        name = self._model.settings.loading.named("tau_f_over_tau_y")
        return (
            f"Strength({name}={self.tau_f_over_tau_y}, regime={self.regime}, status={self.status})"
        )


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

    def path(self, a: float, t: Array) -> Array:
        """The least ls with which one crack carries each load below collapse."""
        ls, status = self.required_ls(np.full(t.size, a), t)
        return np.where(status == regimes.BETWEEN_EQUATIONS, self.regimes.border(np.array(a)), ls)

    @abstractmethod
    def _contour(self, a: Array, t: Array) -> Array: ...


class Strengths(Contours):
    gives = "a strength"
    #: The attributes of `Strength` that it fills.
    results: ClassVar[tuple[str, ...]] = (
        "tau_f_over_tau_y",
        "tau_bar",
        "regime",
        "status",
        "rp_over_h",
    )
    #: How many of t, Rp and the doubt of t it gives.
    answers: ClassVar[int] = 2
    #: The status of the region in which the ligament, not the crack, sets the strength.
    limit_status: ClassVar[str] = regimes.NET_SECTION
    cracks_a_job: ClassVar[int] = 1000
    #: What anyone who sizes a joint with it should know.
    caveat: ClassVar[str | None] = None

    def strength(self, a: Array, ls: Array) -> Strength:
        """The failure load of centre cracks."""
        return Strength(self, a, ls, *where_bonded(self.joint, self._strength, self.answers, a, ls))

    def at_limit(self, a: Array, t: Array) -> Mask:
        """Where a strength t has the status `limit_status`."""
        return (t >= self.joint.ligament(a)) & (self.joint.h_over_W > 0)

    def capacity(self, a: Array, ls: float) -> Array:
        return self.strength(a, np.array(ls)).credited()

    def crack_range(self) -> tuple[float, float]:
        """The a/h within which a critical crack is sought."""
        covered = self.covers["a_over_h"]
        widest = self.covers["a_over_W"].high if "a_over_W" in self.covers else 1 - 1e-9
        longest = min(covered.high, 1e10, widest * self.joint.half_width)
        if "a_over_H" in self.covers:
            longest = min(
                longest, self.covers["a_over_H"].high * self.joint.substrate_thickness_over_h
            )
        return max(covered.low, 1e-8), longest

    def critical_crack(self, ls: float, t: Array) -> Array:
        """The smallest a/h that fails under each load t; 0 if it lies below `crack_range`, infinite if above."""
        whole = self.crack_range()
        ranges = critical_sizes.likely_range(self.joint, self.settings.loading, ls, t, whole), whole
        border = self.regimes.boundary - ls
        return critical_sizes.first_failure(lambda a: self.capacity(a, ls), t, ranges, border)

    def depth_range(self, a: float) -> tuple[float, float]:
        """The H/h within which a critical thickness is sought."""
        least = self.covers[DEPTH].low
        if "W_over_H" in self.covers and self.joint.h_over_W:
            least = max(least, self.joint.half_width / self.covers["W_over_H"].high)
        if "a_over_H" in self.covers:
            least = max(least, a / self.covers["a_over_H"].high)
        return least, 1e4 * max(a, self.joint.plane_strain_ratio, 1)

    def critical_depths(self, a: Array, ls: float, t: Array) -> list[float]:
        """`critical_depth` of each crack, under a load that it carries between thick substrates."""
        return [
            self.critical_depth(crack, ls, load)
            for crack, load in zip(a.tolist(), t.tolist(), strict=True)
        ]

    def critical_depth(self, a: float, ls: float, t: float) -> float:
        """The H/h below which a crack fails under t; 0 if that lies below `depth_range`, infinite if above."""
        guess = beam.depth_at_failure(self.joint, self.settings.loading, a, ls, t)
        return self._critical_depth_near(a, ls, t, guess)

    def _critical_depth_near(self, a: float, ls: float, t: float, guess: float) -> float:
        return roots.rising_root(
            lambda depth: np.log(ls / self._ls_at_depth(a, t, depth)), guess, self.depth_range(a)
        )

    def _ls_at_depth(self, a: float, t: float, depth: float) -> float:
        """The ls that fails under t, were the substrates so thick."""
        thinner = type(self)(replace(self.joint, substrate_thickness_over_h=depth), self.settings)
        return float(thinner.contour(np.array(a), np.array(t)).long)

    @abstractmethod
    def _strength(self, a: Array, ls: Array) -> tuple[Array, ...]:
        """The `answers`."""


class Maps(Strengths):
    gives = "a failure map"

    @abstractmethod
    def limit(self, a: Array) -> Level:
        """The ls above which the status is `limit_status`."""
