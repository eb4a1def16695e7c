"""The questions that a model answers. Lengths are over h, and t is tau/tau_y."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from failmap.errors import InputError
from failmap.mechanics import regimes
from failmap.mechanics.joint import Joint
from failmap.mechanics.ranges import FRACTION, NON_NEGATIVE, POSITIVE, Array, Labels, Mask, Range, broadcast
from failmap.mechanics.regimes import Regimes

#: What each argument must satisfy, whatever the model.
DOMAINS = {
    "a_over_h": POSITIVE,
    "ls_over_h": POSITIVE,
    "tau_over_tau_y": FRACTION,
    "x_ahead": POSITIVE,
    "x_behind": NON_NEGATIVE,
    "k_remote": POSITIVE,
}
SEMI_INFINITE = {"x_ahead", "x_behind", "k_remote"}


@dataclass(frozen=True)
class Settings:
    """The choices that are not properties of the joint. `edges` of None is the model's default."""

    regimes: Regimes = field(default_factory=Regimes)
    edges: str | None = None
    refinement: float = 1.0


class Strength:
    """The strength of centre cracks. Each attribute is a scalar, or an array of the arguments' shape.

    Where a >= W, numbers are NaN and the regime is empty.
    """

    def __init__(self, model: "Model", a: Array, ls: Array, t: Array, rp: Array | None) -> None:
        self._model, self._a, self._ls, self._t = model, a, ls, t
        #: The failure stress over the layer's shear yield.
        self.tau_f_over_tau_y: Array = t[()]
        #: The zone's length at failure, or None for the closed form. Infinite when it is past 1e12 a.
        self.rp_over_h: Array | None = None if rp is None else rp[()]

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
        """ok, above-net-section, net-section or no-ligament."""
        ligament = np.broadcast_to(self._model.joint.ligament(self._a), self._t.shape)
        return regimes.status(ligament, self._model.flags(self._a, self._t))[()]

    def __repr__(self) -> str:
        return f"Strength(tau_f_over_tau_y={self.tau_f_over_tau_y}, regime={self.regime}, status={self.status})"


class Model:
    """A model of one joint. Subclasses supply the underscored methods that they can, for flat arrays, a < W."""

    name: ClassVar[str]
    #: The values, of the joint and of the arguments, over which the model has been verified.
    covers: ClassVar[dict[str, Range]] = {}
    #: The edge conditions that it can take; the first is the default.
    edge_conditions: ClassVar[tuple[str, ...]] = ()
    #: The status of the region in which the ligament, not the crack, sets the strength.
    limit_status: ClassVar[str] = regimes.NET_SECTION
    #: Whether short and long cracks follow equations that do not meet.
    two_equations: ClassVar[bool] = False
    #: Whether each crack costs a mesh of its own, so that results are points and not curves.
    meshed: ClassVar[bool] = False
    #: Roughly what one figure costs to compute, for deciding whether workers repay their start.
    seconds: ClassVar[float] = 0.0

    def __init__(self, joint: Joint, settings: Settings) -> None:
        self.joint, self.settings, self.regimes = joint, settings, settings.regimes
        if settings.edges is not None and settings.edges not in self.edge_conditions:
            takes = " or ".join(self.edge_conditions)
            raise InputError(
                f"edges is {settings.edges!r}, but the {self.name} model "
                f"{f'takes only {takes}' if takes else 'has no edge condition'}; "
                "fe-strip-yield and fe-j2 take free or periodic"
            )
        self.edges = settings.edges or next(iter(self.edge_conditions), None)
        for name in ("modulus_ratio", "nu_substrate", "nu_layer"):
            self._check_covered(name, getattr(joint, name))
        if joint.h_over_W:
            self._check_covered("h_over_W", joint.h_over_W, "unless it is 0 ")

    def _check_covered(self, name: str, value: ArrayLike, unless: str = "") -> None:
        if name in self.covers:
            self.covers[name].check(_public(name), value, f"for the {self.name} model, {unless}")

    def checked(self, **arguments: ArrayLike) -> list[Array]:
        """Arguments as arrays, once they are known to be valid, to broadcast, and to be covered."""
        arrays = {name: self._argument(name, value) for name, value in arguments.items()}
        broadcast(**arrays)
        if SEMI_INFINITE & arrays.keys():
            if self.joint.h_over_W:
                raise InputError(f"h_over_W is {self.joint.h_over_W:g}, but a semi-infinite crack has no width")
            self.check_position()
        elif self.joint.c_over_h != 0.5:
            raise InputError(f"c_over_h is {self.joint.c_over_h:g}, but a centre crack lies on the mid-plane, 0.5")
        return list(arrays.values())

    def _argument(self, name: str, value: ArrayLike) -> Array:
        with suppress(InputError):
            return self.covers.get(name, DOMAINS[name]).check(name, value)
        array = DOMAINS[name].check(_public(name), value)
        exempt = self.joint.ligament(array) == 0 if name == "a_over_h" else array == 0  # no plate; the tip
        self._check_covered(name, array[~exempt])
        return array

    def check_position(self) -> None:
        """Refuse a height of the semi-infinite crack that the model does not cover."""
        self._check_covered("c_over_h", self.joint.c_over_h)

    def _bonded(self, solve: Callable[..., tuple[Array, ...]], count: int, *arguments: Array) -> list[Array]:
        """`count` results of `solve` over broadcast arguments, with NaN where a >= W."""
        arrays = np.broadcast_arrays(*arguments)
        shape = arrays[0].shape
        if arrays[0].size and (not self.joint.h_over_W or self.joint.ligament(arguments[0].max())):
            return [each.reshape(shape) for each in solve(*(array.ravel() for array in arrays))]
        results = [np.full(shape, np.nan) for _ in range(count)]
        bonded = self.joint.ligament(arrays[0]) > 0
        if bonded.any():
            for result, values in zip(results, solve(*(array[bonded] for array in arrays)), strict=True):
                result[bonded] = values
        return results

    def strength(self, a: Array, ls: Array) -> Strength:
        """The failure load of centre cracks."""
        t, *rp = self._bonded(self._strength, 1 if self.two_equations else 2, a, ls)
        return Strength(self, a, ls, t, rp[0] if rp else None)

    def contour(self, a: Array, t: Array) -> list[Array]:
        """The ls that fails under t, if the crack is short and if it is long; infinite if t is never reached."""
        return self._bonded(self._contour, 2, a, t)

    def limit(self, a: Array) -> list[Array]:
        """As `contour`, for the ls above which the status is `limit_status`."""
        return self._bonded(self._limit, 2, a)

    def required_ls(self, a: Array, t: Array) -> tuple[Array, Labels]:
        """The least ls that fails under exactly t, NaN if none does, and its status."""
        short, long = self.contour(a, t)
        ls = np.where(self.regimes.is_short(a, short), short, np.where(self.regimes.is_short(a, long), np.nan, long))
        ligament = np.broadcast_to(self.joint.ligament(a), ls.shape)
        flags = {regimes.NET_SECTION: np.isinf(ls), regimes.BETWEEN_EQUATIONS: np.isnan(ls)} | {
            name: np.broadcast_to(flag, ls.shape) for name, flag in self.flags(a, t).items() if self.two_equations
        }
        return np.where(np.isinf(ls), np.nan, ls), regimes.status(ligament, flags)

    def tau_bar(self, a: Array) -> Array:
        """tau sqrt(h)/K_tip of elastic centre cracks."""
        return self._bonded(lambda a: (self._tau_bar(a),), 1, a)[0]

    def flags(self, a: Array, t: Array) -> dict[str, Mask]:
        """Where a strength t has a status other than ok."""
        return {self.limit_status: (t >= self.joint.ligament(a)) & (self.joint.h_over_W > 0)}

    def _cannot(self, what: str) -> InputError:
        return InputError(f"the {self.name} model does not give {what}")

    def _strength(self, a: Array, ls: Array) -> tuple[Array, ...]:
        raise self._cannot("a strength")

    def _contour(self, a: Array, t: Array) -> tuple[Array, Array]:
        raise self._cannot("strength contours")

    def _limit(self, a: Array) -> tuple[Array, Array]:
        raise self._cannot("the border of collapse")

    def _tau_bar(self, a: Array) -> Array:
        raise self._cannot("an elastic K")

    def tip_stress(self, x: Array) -> Array:
        """tau sqrt(h)/K_remote at each x ahead of a semi-infinite crack."""
        raise self._cannot("the stress ahead of a tip")

    def mode_mix(self, x: Array, k_remote: Array) -> Array:
        """Opening over sliding at each x behind the tip (rows) and load (columns)."""
        raise self._cannot("the mode mix")

    def plastic_zone(self, k_remote: Array) -> Array:
        """Rp at each load on a semi-infinite crack."""
        raise self._cannot("the plastic zone of a semi-infinite crack")

    def zone_outlines(self, k_remote: Array) -> list[Array]:
        """The (x, y) points around the plastic zone at each load."""
        raise self._cannot("the shape of a plastic zone")


def _public(name: str) -> str:
    return "x_over_h" if name.startswith("x_") else name
