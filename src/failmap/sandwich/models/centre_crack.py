"""What a model may compute for a centre crack (section 3 of the paper).

Lengths are over h, and t is tau/tau_y. The public methods broadcast their arguments, and give NaN
where a >= W or an argument is NaN. A model supplies the abstract methods, which receive only the
other points, as flat arrays of one length.
"""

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
from failmap.sandwich.models.base import SUBSTRATE_THICKNESS, Model
from failmap.sandwich.parameters import Joint


@blas.one_thread()
def where_bonded(
    joint: Joint, solve: Callable[..., tuple[Array, ...]], count: int, *arguments: Array
) -> list[Array]:
    """Return the `count` results of `solve`, in the broadcast shape of the arguments.

    The first argument is a. `solve` receives flat arrays, without the points where a >= W or an
    argument is NaN. The results are NaN there.
    """
    arrays = np.broadcast_arrays(*arguments)
    a = arrays[0]
    if a.size:
        largest = [argument.max() for argument in arguments]
        if np.isfinite(largest).all() and joint.ligament(largest[0]):  # no point needs masking
            return [result.reshape(a.shape) for result in solve(*map(np.ravel, arrays))]
    results = [np.full(a.shape, np.nan) for _ in range(count)]
    bonded = (joint.ligament(a) > 0) & ~np.isnan(arrays).any(axis=0)
    if bonded.any():
        solved = solve(*(array[bonded] for array in arrays))
        for result, values in zip(results, solved, strict=True):
            result[bonded] = values
    return results


@dataclass(frozen=True)
class StrengthContour:
    """The ls/h along one contour of strength, which is infinite where no toughness is enough.

    The closed form has one curve for short cracks (eq. 36) and one for long cracks (eq. 42). The
    other models give the same curve twice.
    """

    short: Array
    long: Array
    has_jump: bool = False  # whether the two curves differ, so that each ends at the border
    unsafe: Mask | None = None  # where the contour claims more than the ligament can carry


class Strength:
    """The strength of centre cracks. Each attribute is a scalar, or has the arguments' shape.

    Where a >= W or an argument is missing, numbers are NaN and the regime is empty.
    """

    def __init__(
        self,
        model: "StrengthModel",
        a: Array,
        ls: Array,
        t: Array,
        rp: Array | None = None,
        overestimate: Array | float = 0.0,
    ) -> None:
        self._model = model
        self._a = a
        self._ls = ls
        self._t = t
        self._overestimate = overestimate  # the fraction by which t may be too high
        #: The zone's length at failure, or None for the closed form. It is infinite past 1e12 a.
        self.rp_over_h: Array | None = None if rp is None else rp[()]

    @cached_property
    def tau_f_over_tau_y(self) -> Array:
        """The failure stress over the layer's shear yield. It is a copy, which may be changed."""
        return self._t.copy()[()]

    @cached_property
    def tau_bar(self) -> Array:
        """The normalised strength tau_f sqrt(h)/sqrt(E2' Gamma) (eq. 30)."""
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
        """The regime of the failure map: A, B, C or D."""
        return self._model.regimes.classify(self._a, self._ls, self._t)[()]

    @cached_property
    def status(self) -> Labels:
        """One of ok, above-net-section, net-section, second-zone, no-ligament and missing."""
        flags = {
            regimes.SECOND_ZONE: np.asarray(self._overestimate > 0),
            self._model.limit_status: self._model.at_limit(self._a, self._t),
        }
        return regimes.status(self._model.joint, self._a, self._ls, flags)[()]

    def for_margins(self) -> Array:
        """Return the t that margins use.

        It is the strength, reduced where a second zone may make it too high, and capped at the
        limit load 1 - a/W.
        """
        limit = self._model.joint.ligament(self._a)
        return np.minimum(self._t * (1 - self._overestimate), limit)

    def __repr__(self) -> str:
        name = self._model.settings.loading.named("tau_f_over_tau_y")
        return (
            f"Strength({name}={self.tau_f_over_tau_y}, regime={self.regime}, status={self.status})"
        )


class CalibrationModel(Model, ABC):
    """A model of the K calibration of a crack in an elastic layer (Fig. 12)."""

    gives = "an elastic K"

    def tau_bar(self, a: Array) -> Array:
        """Return tau sqrt(h)/K_tip for each crack (eq. 30)."""
        return where_bonded(self.joint, lambda a: (self._tau_bar(a),), 1, a)[0]

    @abstractmethod
    def _tau_bar(self, a: Array) -> Array: ...


class ContourModel(Model, ABC):
    """A model of the toughness ls at which a crack fails under a given load (Fig. 14)."""

    gives = "strength contours"

    def contour(self, a: Array, t: Array) -> StrengthContour:
        """Return the ls at which each crack fails under t."""
        (ls,) = where_bonded(self.joint, lambda a, t: (self._contour(a, t),), 1, a, t)
        return StrengthContour(ls, ls)

    def corners(self, levels: Array) -> Array:
        """Return the a/h at which the contours of these loads jump. Most models have none."""
        return np.empty(0)

    def required_ls(self, a: Array, t: Array) -> tuple[Array, Labels]:
        """Return the least ls that fails under exactly t, or NaN if none does, and its status."""
        contour = self.contour(a, t)
        long = np.where(self.regimes.is_short(a, contour.long), np.nan, contour.long)
        ls = np.where(self.regimes.is_short(a, contour.short), contour.short, long)
        flags = {regimes.NET_SECTION: np.isinf(ls), regimes.BETWEEN_EQUATIONS: np.isnan(ls)}
        if contour.unsafe is not None:
            flags[regimes.ABOVE_NET_SECTION] = contour.unsafe
        status = regimes.status(self.joint, a, t, flags)
        return np.where(np.isinf(ls), np.nan, ls), status

    def ls_at_load(self, a: float, t: Array) -> Array:
        """Return the least ls with which one crack carries each load below collapse."""
        ls, status = self.required_ls(np.full(t.size, a), t)
        return np.where(status == regimes.BETWEEN_EQUATIONS, self.regimes.border(np.array(a)), ls)

    @abstractmethod
    def _contour(self, a: Array, t: Array) -> Array: ...


class StrengthModel(ContourModel):
    """A model of the load at which a crack fails, and so of critical cracks and thicknesses."""

    gives = "a strength"
    #: The attributes of `Strength` that the model fills.
    results: ClassVar[tuple[str, ...]] = (
        "tau_f_over_tau_y",
        "tau_bar",
        "regime",
        "status",
        "rp_over_h",
    )
    #: The number of arrays that `_strength` returns.
    strength_outputs: ClassVar[int] = 2
    #: The status of the region in which the ligament, and not the crack, sets the strength.
    limit_status: ClassVar[str] = regimes.NET_SECTION
    cracks_per_job: ClassVar[int] = 1000
    #: A warning for anyone who assesses a joint with the model.
    caveat: ClassVar[str | None] = None

    def strength(self, a: Array, ls: Array) -> Strength:
        """Return the strength of each crack."""
        outputs = where_bonded(self.joint, self._strength, self.strength_outputs, a, ls)
        return Strength(self, a, ls, *outputs)

    @abstractmethod
    def _strength(self, a: Array, ls: Array) -> tuple[Array, ...]:
        """Return t; then Rp if the model gives it; then the fraction by which t may be too high."""

    def at_limit(self, a: Array, t: Array) -> Mask:
        """Return where a strength t has the status `limit_status`."""
        return (t >= self.joint.ligament(a)) & (self.joint.h_over_W > 0)

    def capacity(self, a: Array, ls: float) -> Array:
        """Return the t of each crack that margins use, which is `Strength.for_margins`."""
        return self.strength(a, np.array(ls)).for_margins()

    def crack_range(self) -> roots.Interval:
        """Return the range of a/h within which a critical crack is sought."""
        covers = self.covers
        widest = covers["a_over_W"].high if "a_over_W" in covers else 1 - 1e-9
        longest = min(covers["a_over_h"].high, 1e10, widest * self.joint.half_width)
        if "a_over_H" in covers:
            longest = min(longest, covers["a_over_H"].high * self.joint.substrate_thickness_over_h)
        return max(covers["a_over_h"].low, 1e-8), longest

    def critical_crack(self, ls: float, t: Array) -> Array:
        """Return the smallest a/h that fails under each load t.

        It is 0 if it lies below `crack_range`, and infinite if it lies above.
        """
        bounds = self.crack_range()
        likely = critical_sizes.likely_cracks(self.joint, self.settings.loading, ls, t, bounds)
        border = self.regimes.boundary - ls
        return critical_sizes.first_failure(
            lambda a: self.capacity(a, ls), t, [likely, bounds], border
        )

    def thickness_range(self, a: float) -> roots.Interval:
        """Return the range of H/h within which a critical substrate thickness is sought."""
        covers = self.covers
        thinnest = covers[SUBSTRATE_THICKNESS].low
        if "W_over_H" in covers and self.joint.h_over_W:
            thinnest = max(thinnest, self.joint.half_width / covers["W_over_H"].high)
        if "a_over_H" in covers:
            thinnest = max(thinnest, a / covers["a_over_H"].high)
        return thinnest, 1e4 * max(a, self.joint.plane_strain_ratio, 1)

    def critical_thicknesses(self, a: Array, ls: float, t: Array) -> list[float]:
        """Return `critical_thickness` for each crack, which must hold between thick substrates."""
        return [
            self.critical_thickness(crack, ls, load)
            for crack, load in zip(a.tolist(), t.tolist(), strict=True)
        ]

    def critical_thickness(self, a: float, ls: float, t: float) -> float:
        """Return the H/h below which a crack fails under t.

        It is 0 if it lies below `thickness_range`, and infinite if it lies above.
        """

        def margin(H: float) -> float:
            return np.log(ls / self._ls_at_thickness(a, t, H))

        return roots.rising_root(margin, self._thickness_guess(a, ls, t), self.thickness_range(a))

    def _thickness_guess(self, a: float, ls: float, t: float) -> float:
        return beam.thickness_at_failure(self.joint, self.settings.loading, a, ls, t)

    def _ls_at_thickness(self, a: float, t: float, H: float) -> float:
        """Return the ls at which a crack would fail under t, between substrates of thickness H."""
        return float(self._with_thickness(H).contour(np.array(a), np.array(t)).long)

    def _with_thickness(self, H: float) -> "StrengthModel":
        return type(self)(replace(self.joint, substrate_thickness_over_h=H), self.settings)


class MapModel(StrengthModel):
    """A model that is fast enough to fill the failure map (Fig. 13)."""

    gives = "a failure map"

    @abstractmethod
    def limit(self, a: Array) -> StrengthContour:
        """Return the ls above which the status is `limit_status`."""
