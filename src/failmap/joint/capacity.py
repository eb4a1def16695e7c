"""What a joint can carry, and how it fails.

A load is a force in N on a specimen, or a remote stress in MPa on a plate.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from operator import attrgetter, itemgetter
from typing import TYPE_CHECKING, Any

import numpy as np

from failmap.numerics.ranges import Array
from failmap.specimens.bond.state import InitialGuess
from failmap.specimens.laws.plane_stress import CrossSection

if TYPE_CHECKING:
    from failmap.specimens.elements.plastic_body import PlasticStrainField


class FailureMode(Enum):
    """How a joint fails. `render.failure_modes` has the words and colours of each."""

    YIELD = auto()  # the layer of an uncracked plate yields
    COLLAPSE = auto()  # the whole bond yields before the crack grows
    STRENGTH = auto()  # a plate's crack grows when its layer is close to yield throughout
    TOUGHNESS = auto()  # the crack grows
    SUBSTRATES = auto()  # a substrate that must stay elastic begins to yield
    SUBSTRATES_COLLAPSE = auto()  # a substrate that may yield does so over a whole section
    DELAMINATION = auto()
    TEMPERATURE = auto()  # the temperature change fails the joint with no load


class Absent(Enum):
    """Why a result, such as a critical crack or a required toughness, has no value."""

    NO_CRACK = auto()
    NO_LOAD = auto()
    YIELDS_UNCRACKED = auto()  # the load fails the joint even without a crack
    COLLAPSES = auto()  # the bond cannot carry the load, whatever the toughness
    BELOW_RANGE = auto()  # the value lies below what the model covers
    ABOVE_RANGE = auto()
    UNBOUNDED = auto()
    BETWEEN_EQUATIONS = auto()  # the closed form jumps over the load
    STIFF_LAYER = auto()  # the closed form does not cover a layer stiffer than its substrates
    NOT_MODELLED = auto()
    GIVEN = auto()  # it is an input, and so is not sought
    FAILS_REGARDLESS = auto()
    OTHER_MODE = auto()  # the other fracture mode fails the bond on its own
    SUBSTRATES_YIELD = auto()  # they yield under the load, whatever the toughness
    NOT_SOLVED = auto()  # the search met a joint that could not be solved


#: A result, or the reason why there is none.
Answer = float | Absent


@dataclass(frozen=True)
class KFields:
    """Whether linear elastic fracture mechanics holds for a plate as it fails."""

    #: Whether a K field surrounds the plastic zone, within the layer and in the substrates.
    at_tip: bool
    remote: bool
    #: The length, in mm, that the joint's dimensions must exceed for each of those.
    tip_needs: float
    remote_needs: float


@dataclass(frozen=True)
class BondFailure:
    """The state of a bond under shear and opening together, as it fails."""

    #: Positions along the bond in mm, and the peel and shear stress there, of shape (2, nodes).
    x: Array
    stresses: Array
    #: The greatest stress in the substrate, and in the second substrate.
    substrate_stresses: tuple[float, float]
    #: The substrates' greatest slope, in radians.
    rotation: float
    #: The solution, from which that of a like joint can start.
    as_guess: InitialGuess
    #: The state of substrates that have yielded.
    plastic: "PlasticStrainField | None" = None
    #: G_II/G where the crack grows. It is None if the joint collapses instead.
    shear_share: float | None = None
    #: The end at which the crack grows, 0 or 1 in order of x. It is None for both, or for neither.
    end: int | None = None
    #: The x at which the bond fails, if that is not at an end.
    inner_peak: float | None = None

    @property
    def shear_sign(self) -> float:
        """The sign of the greatest shear stress along the bond."""
        _, shear = self.stresses
        return float(np.sign(shear[np.abs(shear).argmax()]))


@dataclass(frozen=True)
class Capacity:
    """What a joint of known toughness can carry."""

    #: The load at which the bond would fail, if nothing else failed first.
    bond_failure_load: float
    #: The load at which the joint fails, from which margins are taken. It is 0 if the temperature
    #: change alone fails the joint.
    failure_load: float
    failure_mode: FailureMode
    #: The columns `status` and `regime`. See `sandwich.regimes`.
    status: str
    regime: str
    #: The load at which each failure mode would occur. A mode may be listed more than once, as for
    #: each end of a bond. The least is `failure_load`, and the others are extrapolated from there.
    #: For a bonded model they are capped at five times `failure_load`, so a load at the cap only
    #: means that the mode is remote. For a joint that fails with no load they go below 0, in
    #: proportion to how far it is from holding.
    mode_loads: tuple[tuple[FailureMode, float], ...]
    #: For a plate: the paper's strength, and the length of the plastic zone at failure, in mm.
    closed_form: Answer = Absent.NOT_MODELLED
    plastic_zone: Answer = Absent.NOT_MODELLED
    k_fields: KFields | None = None
    #: The load at which a substrate's yield fails the joint. It is None without a yield stress,
    #: and for a bonded model also if the bond fails first.
    substrate_yield_load: float | None = None
    #: Whether that yield is due to the bond's mean shear, and not to the force and moment.
    substrates_yield_in_shear: bool = False
    bond_failure: BondFailure | None = None
    #: The load at which a laminate would come apart, if its interlaminar properties are known.
    delamination_load: float | None = None
    #: The displacement of the loaded point, in mm, as the load rises from 0 to `failure_load`.
    displacement: float | None = None
    #: The load at which substrates that may yield begin to, if that is before the bond fails.
    first_yield_load: float | None = None
    #: The values, of any properties that tests only bounded, that give this least capacity.
    weakest_properties: dict[str, float] = field(default_factory=dict)
    #: The section of a specimen that gave `failure_load`.
    section: CrossSection | None = None


@dataclass(frozen=True)
class ToughnessEstimate:
    """The toughness with which a joint fails at a known load, in N/mm."""

    toughness: Answer
    #: The failure mode of the test, if that makes the toughness only a lower bound.
    bounded_by: FailureMode | None = None
    #: The fraction by which the toughness would fall if the load were 1% less.
    sensitivity: float = 0.0
    #: The toughness in the other fracture mode that goes with it, if both arise.
    other_toughness: float | None = None
    substrates_yielded: bool = False


def least_of(capacities: Sequence[Capacity]) -> Capacity:
    """Return the capacity of a joint that has several models, each failure mode at its least load.

    The failure is that of the weakest model, and the bond's state is that of the weakest bond.
    """

    def least_load(loads: Iterable[float | None]) -> float | None:
        return min((load for load in loads if load is not None), default=None)

    weakest = min(capacities, key=attrgetter("failure_load"))
    weakest_bond = min(capacities, key=attrgetter("bond_failure_load"))
    by_mode = zip(*(capacity.mode_loads for capacity in capacities), strict=True)
    return replace(
        weakest,
        bond_failure_load=weakest_bond.bond_failure_load,
        bond_failure=weakest_bond.bond_failure,
        regime=weakest_bond.regime,
        mode_loads=tuple(min(alternatives, key=itemgetter(1)) for alternatives in by_mode),
        substrate_yield_load=least_load(capacity.substrate_yield_load for capacity in capacities),
        delamination_load=least_load(capacity.delamination_load for capacity in capacities),
        first_yield_load=weakest_bond.first_yield_load,
    )


def carries(failure_load: Any, load: Any) -> Any:
    """Say whether a load is carried, for numbers or arrays. One equal to the capacity is not."""
    return load < failure_load * (1 - 1e-14)


def within_range(size: float) -> Answer:
    """Return the result of a search, which gives 0 or infinity if it has left its range."""
    if size == 0:
        return Absent.BELOW_RANGE
    if size == math.inf:
        return Absent.ABOVE_RANGE
    return float(size)


def value_or_none(answer: Answer | None) -> float | None:
    """Return an answer's value, or None if it has none."""
    if isinstance(answer, Absent):
        return None
    return answer
