"""What every model has: a joint, settings, and the range that it covers. Lengths are over h, and t is tau/tau_y."""

from contextlib import suppress
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from failmap.errors import InputError
from failmap.mechanics.joint import Joint
from failmap.mechanics.ranges import FRACTION, NON_NEGATIVE, POSITIVE, Array, Range, broadcast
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
_PUBLIC_NAMES = {"x_ahead": "x_over_h", "x_behind": "x_over_h"}


class Cost(Enum):
    """How freely a model can be asked."""

    CHEAP = auto()  # often enough to draw a curve
    DEAR = auto()  # at a few points, each of which is worth a job of its own


@dataclass(frozen=True)
class Settings:
    """The choices that are not properties of the joint. `edges` of None is the model's default."""

    regimes: Regimes = field(default_factory=Regimes)
    edges: str | None = None
    refinement: float = 1.0


class Model:
    """A model of one joint. It answers the questions, of `centre_crack` and `tip`, whose classes it inherits."""

    name: ClassVar[str]
    #: What a question's answer is called, in the error of a model that lacks it.
    gives: ClassVar[str]
    #: The values, of the joint and of the arguments, over which the model has been verified.
    covers: ClassVar[dict[str, Range]] = {}
    #: The edge conditions that it can take; the first is the default.
    edge_conditions: ClassVar[tuple[str, ...]] = ()
    #: The fields of `Settings`, beside the regimes, that it heeds.
    options: ClassVar[tuple[str, ...]] = ()
    cost: ClassVar[Cost] = Cost.CHEAP
    #: Roughly what one job takes, for deciding whether workers repay their start.
    seconds: ClassVar[float] = 0.0

    def __init__(self, joint: Joint, settings: Settings) -> None:
        self.joint, self.settings, self.regimes = joint, settings, settings.regimes
        if settings.edges not in (None, *self.edge_conditions):
            takes = (
                f"takes only {' or '.join(self.edge_conditions)}" if self.edge_conditions else "has no edge condition"
            )
            raise InputError(
                f"edges is {settings.edges!r}, but the {self.name} model {takes}; "
                "fe-strip-yield and fe-j2 take free or periodic"
            )
        self.edges = settings.edges or next(iter(self.edge_conditions), None)
        for name in ("modulus_ratio", "nu_substrate", "nu_layer"):
            self._check_covered(name, getattr(joint, name))
        if joint.h_over_W:
            self._check_covered("h_over_W", joint.h_over_W, "unless it is 0 ")

    def _check_covered(self, name: str, value: ArrayLike, unless: str = "") -> None:
        if name in self.covers:
            self.covers[name].check(_PUBLIC_NAMES.get(name, name), value, f"for the {self.name} model, {unless}")

    def checked(self, **arguments: ArrayLike) -> list[Array]:
        """Arguments as arrays, once they are known to be valid, to broadcast, and to be covered."""
        arrays = {name: self._argument(name, value) for name, value in arguments.items()}
        broadcast(**arrays)
        if SEMI_INFINITE & arrays.keys():
            if self.joint.h_over_W:
                raise InputError(f"h_over_W is {self.joint.h_over_W:g}, but a semi-infinite crack has no width")
            self._check_position()
        elif self.joint.c_over_h != 0.5:
            raise InputError(f"c_over_h is {self.joint.c_over_h:g}, but a centre crack lies on the mid-plane, 0.5")
        return list(arrays.values())

    def _argument(self, name: str, value: ArrayLike) -> Array:
        with suppress(InputError):  # the usual case, in one pass over the values
            return self.covers.get(name, DOMAINS[name]).check(name, value)
        array = DOMAINS[name].check(_PUBLIC_NAMES.get(name, name), value)
        exempt = self.joint.ligament(array) == 0 if name == "a_over_h" else array == 0  # no plate; the tip
        self._check_covered(name, array[~np.asarray(exempt)])
        return array

    def _check_position(self) -> None:
        """Refuse a height of the semi-infinite crack that the model does not cover."""
        self._check_covered("c_over_h", self.joint.c_over_h)
