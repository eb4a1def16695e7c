"""What a joint can carry, and how it fails."""

import math
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import TYPE_CHECKING, Any

import numpy as np

from failmap.joint.k_fields import KFields
from failmap.numerics.ranges import Array
from failmap.specimens.bond import Start

if TYPE_CHECKING:
    from failmap.specimens.yielding import Plastic


class Absent(Enum):
    NO_CRACK = auto()
    NO_LOAD = auto()
    YIELDS_UNCRACKED = auto()  # the load fails the joint even without a crack
    COLLAPSES = auto()  # the ligament cannot carry the load, whatever the toughness
    BELOW_RANGE = auto()  # of the model
    ABOVE_RANGE = auto()
    UNBOUNDED = auto()
    BETWEEN_EQUATIONS = auto()  # the closed form jumps over the load
    STIFF_LAYER = auto()  # which the closed form does not cover
    NOT_MODELLED = auto()
    GIVEN = auto()  # as an input, and so not sought
    FAILS_REGARDLESS = auto()
    OTHER_MODE = auto()  # fails the bond on its own
    SUBSTRATES_YIELD = auto()  # under the load, whatever the toughness
    NOT_SOLVED = auto()  # the search for it met a joint that could not be solved


Answer = float | Absent


class FailureMode(Enum):
    YIELD = auto()  # of a layer with no crack
    COLLAPSE = auto()
    STRENGTH = auto()
    TOUGHNESS = auto()
    SUBSTRATES = auto()
    SUBSTRATES_COLLAPSE = auto()  # they may yield, and do so throughout
    DELAMINATION = auto()
    TEMPERATURE = auto()  # it fails with no load


@dataclass(frozen=True)
class BondFailure:
    """A bond under shear and opening together, as it fails."""

    #: G_II/G where the crack grows; None at collapse.
    shear_share: float | None
    #: The end, in order of x, at which it grows; None if at both.
    end: int | None
    #: Along the bond: the place, and rows of peel and shear stress.
    x: Array
    stresses: Array
    substrate_stresses: tuple[float, float]
    #: The substrates' greatest slope.
    rotation: float
    #: The place of failure, if that is not at an end.
    inner_peak: float | None
    start: Start
    #: Of substrates that have yielded.
    plastic: "Plastic | None" = None

    @property
    def shear_sign(self) -> float:
        """That of the greatest shear stress."""
        return float(np.sign(self.stresses[1, np.abs(self.stresses[1]).argmax()]))


@dataclass(frozen=True)
class Capacity:
    """What a joint of known toughness can carry."""

    #: The load at which its bond fails.
    bond_failure_load: float
    #: What margins are taken from: the strength, or less if the ligament or the substrates give way first.
    failure_load: float
    failure_mode: FailureMode
    status: str
    regime: str
    #: The load at which it would fail in each way. The least is `credited`, and the others are estimates from there.
    #: Of a joint that fails with no load they go below 0, by how far it is from holding.
    mode_loads: tuple[tuple[FailureMode, float], ...]
    closed_form: Answer = Absent.NOT_MODELLED
    plastic_zone: Answer = Absent.NOT_MODELLED
    k_fields: KFields | None = None
    #: The load at which the substrates yield, if their yield stress is known.
    substrate_yield_load: float | None = None
    #: Whether they then yield under the bond's mean shear, and not under the force and moment along them.
    substrates_shear: bool = False
    bond_failure: BondFailure | None = None
    #: The load at which a laminate would come apart, if its interlaminar properties are known.
    delamination_load: float | None = None
    #: The displacement along the load as that rises from none to `credited`.
    displacement: float | None = None
    #: The load at which substrates that may yield begin to, if that is below `strength`.
    first_yield_load: float | None = None
    #: The values, of any properties that tests did not fix, with which it is least.
    weakest_properties: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class ToughnessEstimate:
    """What a test says of the toughness."""

    toughness: Answer
    #: What controlled the test, if that makes the toughness only a lower bound.
    bounded_by: FailureMode | None = None
    #: The share of the toughness that 1% less stress would take away.
    sensitivity: float = 0.0
    #: The toughness in the other mode that goes with it, if both modes arise.
    other_toughness: float | None = None
    substrates_yielded: bool = False


def carries(capacity: Any, load: Any) -> Any:
    """A load equal to the capacity, to within rounding, fails."""
    return load < capacity * (1 - 1e-14)


def within_range(size: float) -> Answer:
    """The result of a search, which is 0 or infinite if it left its range."""
    if size == 0:
        return Absent.BELOW_RANGE
    return Absent.ABOVE_RANGE if size == math.inf else float(size)


def number(answer: Answer | None) -> float | None:
    """The answer, if there is one."""
    return None if isinstance(answer, Absent) else answer
