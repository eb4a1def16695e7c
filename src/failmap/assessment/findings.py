"""What an assessment finds. An answer that does not exist is an `Absent`, which says why."""

import math
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import TYPE_CHECKING, Any

import numpy as np

from failmap.joints.real_joint import Demand
from failmap.mechanics.ranges import Array
from failmap.models.bonds import Start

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


class Governs(Enum):
    YIELD = auto()  # of a layer with no crack
    COLLAPSE = auto()
    STRENGTH = auto()
    TOUGHNESS = auto()
    SUBSTRATES = auto()
    SUBSTRATES_COLLAPSE = auto()  # they may yield, and do so throughout
    DELAMINATION = auto()
    TEMPERATURE = auto()  # it fails with no load


@dataclass(frozen=True)
class KFields:
    """Whether a K field surrounds the zone at failure, and the room that each needs."""

    at_tip: bool
    remote: bool
    tip_needs: float
    remote_needs: float


@dataclass(frozen=True)
class Failure:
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
    turn: float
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
    strength: float
    #: What margins are taken from: the strength, or less if the ligament or the substrates give way first.
    credited: float
    governs: Governs
    status: str
    regime: str
    #: The load at which it would fail in each way. The least is `credited`, and the others are estimates from there.
    #: Of a joint that fails with no load they go below 0, by how far it is from holding.
    ways: tuple[tuple[Governs, float], ...]
    closed_form: Answer = Absent.NOT_MODELLED
    zone: Answer = Absent.NOT_MODELLED
    k_fields: KFields | None = None
    #: The load at which the substrates yield, if their yield stress is known.
    substrate_yield: float | None = None
    #: Whether they then yield under the bond's mean shear, and not under the force and moment along them.
    substrates_shear: bool = False
    failure: Failure | None = None
    #: The load at which a laminate would come apart, if its interlaminar properties are known.
    delamination: float | None = None
    #: The displacement along the load as that rises from none to `credited`.
    travel: float | None = None
    #: The load at which substrates that may yield begin to, if that is below `strength`.
    first_yield: float | None = None
    #: The values, of any properties that tests did not fix, with which it is least.
    weakest: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Margins:
    """How a joint of known toughness stands under its load."""

    holds: bool
    reserve_factor: Answer
    critical_crack: Answer
    #: Where no thickness is given: that below which the joint fails, or the least that the model covers.
    least_thickness: Answer
    thickness_is_critical: bool = True


@dataclass(frozen=True)
class Inference:
    """What a test says of the toughness."""

    toughness: Answer
    #: What controlled the test, if that makes the toughness only a lower bound.
    bounded_by: Governs | None = None
    #: The share of the toughness that 1% less stress would take away.
    sensitivity: float = 0.0
    #: The toughness in the other mode that goes with it, if both modes arise.
    other_toughness: float | None = None
    substrates_yielded: bool = False


@dataclass(frozen=True)
class Outside:
    """Scatter that reaches outside what is modelled."""

    reason: str
    probability: float
    #: That of being outside and counted as failing.
    failing: float


@dataclass(frozen=True)
class Risk:
    """What scatter does to a joint."""

    fifth_percentile: float
    #: Of failure, with its error; None if no load is given.
    probability: float | None
    error: float | None
    #: Each scattered key's share, the greatest first.
    importance: dict[str, float]
    outside: tuple[Outside, ...]


@dataclass(frozen=True)
class Findings:
    """All that is found of one joint. A part is None if what it needs was not given."""

    demand: Demand
    crack: float
    #: The stress that counts, if any is given.
    load: float | None
    net_section: float
    capacity: Capacity | None
    margins: Margins | None
    required_toughness: Answer | None
    inference: Inference | None
    risk: Risk | None = None
    #: The change of temperature at which the reserve factor is 1, if one is given.
    critical_heat: Answer | None = None
    #: Why there is no `risk`, although some input scatters.
    no_probability_reason: str | None = None
    #: Where a change of temperature is the only load: the capacity under that change times the required reserve.
    factored_capacity: Capacity | None = None

    @property
    def has_load_reserve(self) -> bool:
        """Whether the joint carries its load times the required reserve factor."""
        return bool(self.capacity and carries(self.capacity.credited, (self.load or 0.0) * self.demand.reserve))

    @property
    def factors_temperature(self) -> bool:
        """Whether the required reserve applies to the change of temperature, because that is the only load."""
        return self.load == 0 and bool(self.demand.heat) and self.demand.reserve > 1

    @property
    def has_reserve(self) -> bool:
        """Whether the joint has been shown to have the reserve that is required."""
        if self.factors_temperature and not (self.factored_capacity and self.factored_capacity.credited):
            return False
        return self.has_load_reserve

    @property
    def meets_probability(self) -> bool:
        """Whether any allowed probability of failure has been shown to be met. One that was not checked is not."""
        allowed = self.demand.allowed_probability
        if allowed is None:
            return True
        return self.risk is not None and self.risk.probability is not None and self.risk.probability <= allowed

    @property
    def holds(self) -> bool | None:
        """The verdict, if there is one: `Margins.holds` says only whether the load is carried."""
        if self.margins is None:
            return None
        return self.margins.holds and self.has_reserve and self.meets_probability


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
