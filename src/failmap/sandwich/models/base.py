"""What every model has: a joint, settings, and the range that it covers. Lengths are over h, and t is tau/tau_y."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from failmap.errors import InputError
from failmap.loading import Loading
from failmap.numerics.ranges import FRACTION, NON_NEGATIVE, POSITIVE, Array, Range, broadcast
from failmap.sandwich.parameters import Joint
from failmap.sandwich.regimes import Regimes

#: What each argument must satisfy, whatever the model.
DOMAINS = {
    "a_over_h": POSITIVE,
    "ls_over_h": POSITIVE,
    "tau_over_tau_y": FRACTION,
    "x_ahead": POSITIVE,
    "x_behind": NON_NEGATIVE,
    "k_remote": POSITIVE,
}
DEPTH = "substrate_thickness_over_h"
SEMI_INFINITE = {"x_ahead", "x_behind", "k_remote"}
_PUBLIC_NAMES = {"x_ahead": "x_over_h", "x_behind": "x_over_h"}


@dataclass(frozen=True)
class Settings:
    """The choices that are not properties of the joint. `edges` of None is the model's default."""

    regimes: Regimes = field(default_factory=Regimes)
    edges: str | None = None
    refinement: float = 1.0
    loading: Loading = Loading.SHEAR
    #: Whether the joint is one of many that differ in their layer's thickness, and so may share solves with them.
    one_of_many: bool = False
    #: Whether shear and tension act together.
    both_loads: bool = False

    def for_another_model(self) -> "Settings":
        """Without the choices that belong to one model."""
        return replace(self, edges=None, refinement=1.0)


class Model:
    """A model of one joint. It answers the questions, of `centre_crack` and `tip`, whose classes it inherits."""

    name: ClassVar[str]
    #: What a question's answer is called, in the error of a model that lacks it.
    gives: ClassVar[str]
    #: The values, of the joint and of the arguments, over which the model has been verified.
    covers_in_shear: ClassVar[dict[str, Range]] = {}
    #: The same in tension, where they differ; None if it does not take tension.
    covers_in_tension: ClassVar[dict[str, Range] | None] = None
    #: And under both loads, where they differ from those.
    covers_under_both: ClassVar[dict[str, Range]] = {}
    #: The edge conditions that it can take; the first is the default.
    edge_conditions: ClassVar[tuple[str, ...]] = ()
    #: The fields of `Settings`, beside the regimes, that it heeds.
    options: ClassVar[tuple[str, ...]] = ()
    #: Whether it is asked only at a few points, each worth a job of its own, and not often enough to draw a curve.
    is_dear: ClassVar[bool] = False
    #: Roughly what one job takes, for deciding whether workers repay their start.
    seconds: ClassVar[float] = 0.0

    def __init__(self, joint: Joint, settings: Settings) -> None:
        self.joint, self.settings, self.regimes = joint, settings, settings.regimes
        if lack := self.lacks(joint, settings.loading):
            raise lack
        self.covers = self.covers_in_shear
        if settings.loading is Loading.TENSION:
            self.covers = self.covers | (self.covers_in_tension or {})
        if settings.both_loads:
            self.covers = self.covers | self.covers_under_both
        if settings.edges not in (None, *self.edge_conditions):
            takes = (
                f"takes only {' or '.join(self.edge_conditions)}"
                if self.edge_conditions
                else "has no edge condition"
            )
            raise InputError.invalid(
                "edges",
                f"is {settings.edges!r}, but the {self.name} model {takes}; "
                "fe-strip-yield and fe-j2 take free or periodic",
            )
        self.edges = settings.edges or next(iter(self.edge_conditions), None)
        for name in ("modulus_ratio", "nu_substrate", "nu_layer"):
            self._check_covered(name, getattr(joint, name))
        if joint.h_over_W:
            self._check_covered("h_over_W", joint.h_over_W, "unless it is 0 ")
        if not joint.is_thick:
            self._check_covered(DEPTH, joint.substrate_thickness_over_h)
            if joint.h_over_W:
                self._check_covered("W_over_H", joint.half_width / joint.substrate_thickness_over_h)

    def settled(self) -> Settings:
        """Its settings, with the edges that it has taken."""
        return replace(self.settings, edges=self.edges)

    @classmethod
    def lacks(cls, joint: Joint, loading: Loading) -> InputError | None:
        """Return the error for an input that the model has no place for, if there is one."""
        if loading is Loading.TENSION and cls.covers_in_tension is None:
            return InputError.invalid(
                "loading",
                f"is tension, which the {cls.name} model does not take; full-field and fe-strip-yield do",
            )
        if not joint.is_thick and DEPTH not in cls.covers_in_shear:
            return InputError.invalid(
                "substrate_thickness",
                f"is given, but the {cls.name} model is for infinitely thick substrates; "
                "full-field, fe-strip-yield and fe-j2 take a thickness",
            )
        return None

    def _public(self, name: str) -> str:
        return self.settings.loading.named(_PUBLIC_NAMES.get(name, name))

    def _check_covered(self, name: str, value: ArrayLike, unless: str = "") -> None:
        if name in self.covers:
            where = " in tension" if self.settings.loading is Loading.TENSION else ""
            self.covers[name].check(
                self._public(name), value, f"for the {self.name} model{where}, {unless}"
            )

    def checked(self, **arguments: ArrayLike) -> list[Array]:
        """Arguments as arrays, once they are known to be valid, to broadcast, and to be covered."""
        arrays = {name: self._argument(name, value) for name, value in arguments.items()}
        broadcast(**arrays)
        if SEMI_INFINITE & arrays.keys():
            if self.joint.h_over_W:
                raise InputError.out_of_range(
                    "h_over_W",
                    f"is {self.joint.h_over_W:g}, but a semi-infinite crack has no width",
                )
            if not self.joint.is_thick:
                raise InputError.invalid(
                    "substrate_thickness",
                    "is given, but a semi-infinite crack lies between infinitely thick substrates; "
                    "the centre crack's kinds, such as failure-map and k-calibration, take a thickness",
                )
            self._check_position()
        elif self.joint.c_over_h != 0.5:
            raise InputError.out_of_range(
                "c_over_h",
                f"is {self.joint.c_over_h:g}, but a centre crack lies on the mid-plane, 0.5",
            )
        return list(arrays.values())

    def _argument(self, name: str, value: ArrayLike) -> Array:
        with suppress(InputError):  # the usual case, in one pass over the values
            return self.covers.get(name, DOMAINS[name]).check(name, value)
        array = DOMAINS[name].check(self._public(name), value)
        exempt = (
            self.joint.ligament(array) == 0 if name == "a_over_h" else array == 0
        )  # no plate; the tip
        self._check_covered(name, array[~np.asarray(exempt)])
        return array

    def _check_position(self) -> None:
        """Refuse a height of the semi-infinite crack that the model does not cover."""
        self._check_covered("c_over_h", self.joint.c_over_h)
