"""What every model has: a joint, settings, and the range of inputs that it covers."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import ClassVar

from numpy.typing import ArrayLike

from failmap.errors import InputError
from failmap.loading import Loading
from failmap.numerics.ranges import FRACTION, NON_NEGATIVE, POSITIVE, Array, Range, broadcast
from failmap.sandwich.parameters import Joint
from failmap.sandwich.regimes import Regimes

#: The range that each argument must lie in, whatever the model.
DOMAINS = {
    "a_over_h": POSITIVE,
    "ls_over_h": POSITIVE,
    "tau_over_tau_y": FRACTION,
    "x_ahead": POSITIVE,
    "x_behind": NON_NEGATIVE,
    "k_remote": POSITIVE,
}
SUBSTRATE_THICKNESS = "substrate_thickness_over_h"
SEMI_INFINITE_ARGUMENTS = {"x_ahead", "x_behind", "k_remote"}
_PUBLIC_NAMES = {"x_ahead": "x_over_h", "x_behind": "x_over_h"}


@dataclass(frozen=True)
class Settings:
    """The choices of an analysis that are not properties of the joint."""

    regimes: Regimes = field(default_factory=Regimes)
    edges: str | None = None  # "free" or "periodic", or None for the model's default
    refinement: float = 1.0  # divides the size of every finite element
    loading: Loading = Loading.SHEAR
    #: Whether the joint is one of many that differ in their layer's thickness, so that the full
    #: field may be interpolated between solves that they share.
    one_of_many: bool = False
    both_loads: bool = False  # whether shear and tension act together

    def for_another_model(self) -> "Settings":
        """Return these settings without the choices that belong to one model."""
        return replace(self, edges=None, refinement=1.0)


class Model:
    """A model of one joint. Creating it raises an InputError if it does not cover that joint.

    Lengths are over h, and t is tau/tau_y. A subclass sets the class variables below, and inherits
    its capabilities from the classes in `centre_crack` and `semi_infinite`.
    """

    name: ClassVar[str]
    #: What a capability computes, in words for the error of a model that lacks it.
    gives: ClassVar[str]
    #: The ranges of the joint's ratios and of the arguments over which the model has been verified.
    covers_in_shear: ClassVar[dict[str, Range]] = {}
    #: The ranges that differ in tension, or None if the model does not take tension.
    covers_in_tension: ClassVar[dict[str, Range] | None] = None
    #: The ranges that differ again when shear and tension act together.
    covers_under_both: ClassVar[dict[str, Range]] = {}
    #: The edge conditions that the model takes. The first is the default.
    edge_conditions: ClassVar[tuple[str, ...]] = ()
    #: Which of the settings `edges` and `refinement` the model uses.
    options: ClassVar[tuple[str, ...]] = ()
    #: Whether each point is worth a job of its own, so that too few are solved to draw a curve.
    is_expensive: ClassVar[bool] = False
    #: The rough duration of one job, which decides whether workers are worth starting.
    seconds: ClassVar[float] = 0.0

    def __init__(self, joint: Joint, settings: Settings) -> None:
        self.joint = joint
        self.settings = settings
        self.regimes = settings.regimes
        error = self.unsupported_input(joint, settings.loading)
        if error:
            raise error
        self.covers = dict(self.covers_in_shear)
        if settings.loading is Loading.TENSION:
            self.covers |= self.covers_in_tension or {}
        if settings.both_loads:
            self.covers |= self.covers_under_both
        self.edges = self._edge_condition()

        for name in ("modulus_ratio", "nu_substrate", "nu_layer"):
            self._check_covered(name, getattr(joint, name))
        if joint.h_over_W:
            self._check_covered("h_over_W", joint.h_over_W, "unless it is 0 ")
        if not joint.is_thick:
            H = joint.substrate_thickness_over_h
            self._check_covered(SUBSTRATE_THICKNESS, H)
            if joint.h_over_W:
                self._check_covered("W_over_H", joint.half_width / H)

    def _edge_condition(self) -> str | None:
        edges = self.settings.edges
        if edges is None:
            return next(iter(self.edge_conditions), None)
        if edges in self.edge_conditions:
            return edges
        takes = "has no edge condition"
        if self.edge_conditions:
            takes = f"takes only {' or '.join(self.edge_conditions)}"
        raise InputError.invalid(
            "edges",
            f"is {edges!r}, but the {self.name} model {takes}; "
            "fe-strip-yield and fe-j2 take free or periodic",
        )

    def resolved_settings(self) -> Settings:
        """Return the settings, with the model's default edge condition filled in."""
        return replace(self.settings, edges=self.edges)

    @classmethod
    def unsupported_input(cls, joint: Joint, loading: Loading) -> InputError | None:
        """Return the error for a loading or a substrate thickness that the model never takes."""
        if loading is Loading.TENSION and cls.covers_in_tension is None:
            return InputError.invalid(
                "loading",
                f"is tension, which the {cls.name} model does not take; "
                "full-field and fe-strip-yield do",
            )
        if not joint.is_thick and SUBSTRATE_THICKNESS not in cls.covers_in_shear:
            return InputError.invalid(
                "substrate_thickness",
                f"is given, but the {cls.name} model is for infinitely thick adherends; "
                "full-field, fe-strip-yield and fe-j2 take a thickness",
            )
        return None

    def checked(self, **arguments: ArrayLike) -> list[Array]:
        """Return the arguments as arrays, after checking that the model covers them.

        Their names are keys of `DOMAINS`. They must broadcast together, but are returned in their
        own shapes. The joint must also suit the type of crack that they describe.
        """
        arrays = {name: self._checked_argument(name, value) for name, value in arguments.items()}
        broadcast(**arrays)
        if SEMI_INFINITE_ARGUMENTS & arrays.keys():
            self._check_semi_infinite()
        elif self.joint.c_over_h != 0.5:
            raise InputError.out_of_range(
                "c_over_h",
                f"is {self.joint.c_over_h:g}, but a centre crack lies on the mid-plane, 0.5",
            )
        return list(arrays.values())

    def _checked_argument(self, name: str, value: ArrayLike) -> Array:
        with suppress(InputError):  # the usual case takes one pass over the values
            return self.covers.get(name, DOMAINS[name]).check(name, value)
        array = DOMAINS[name].check(self._public_name(name), value)
        # A crack that leaves no ligament is always allowed, and so is x = 0 at the tip.
        needs_cover = self.joint.ligament(array) != 0 if name == "a_over_h" else array != 0
        self._check_covered(name, array[needs_cover])
        return array

    def _check_semi_infinite(self) -> None:
        if self.joint.h_over_W:
            raise InputError.out_of_range(
                "h_over_W", f"is {self.joint.h_over_W:g}, but a semi-infinite crack has no width"
            )
        if not self.joint.is_thick:
            raise InputError.invalid(
                "substrate_thickness",
                "is given, but a semi-infinite crack lies between infinitely thick adherends; "
                "the centre crack's kinds, such as failure-map and k-calibration, take a "
                "thickness",
            )
        self._check_crack_height()

    def _check_crack_height(self) -> None:
        self._check_covered("c_over_h", self.joint.c_over_h)

    def _check_covered(self, name: str, value: ArrayLike, unless: str = "") -> None:
        if name in self.covers:
            where = " in tension" if self.settings.loading is Loading.TENSION else ""
            context = f"for the {self.name} model{where}, {unless}"
            self.covers[name].check(self._public_name(name), value, context)

    def _public_name(self, name: str) -> str:
        return self.settings.loading.named(_PUBLIC_NAMES.get(name, name))
