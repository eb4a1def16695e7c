"""What a key means beyond its type. It is written once, beside the key in the schema."""

from dataclasses import dataclass, field
from enum import Enum, auto

from failmap.config.units import Dimension


class Topic(Enum):
    """What a key is about. A question names the topics that it can use, and so never names a key."""

    ANY = auto()  # of use to every question
    GRID = auto()
    PLATE = auto()  # the dimensions of a plate with a centre crack
    REAL_JOINT = auto()  # strengths, cracks and loads
    BORDER = auto()  # between short and long cracks
    THRESHOLD = auto()  # between strength and toughness
    MARKS = auto()
    DESIGN = auto()  # a design map
    CONTOURS = auto()
    QUANTITY = auto()
    PHASE = auto()


class Owner(Enum):
    """The joints that have a key."""

    ANY = auto()
    PLATE = auto()  # with a centre crack
    SPECIMEN = auto()  # any of the others
    SOME_SPECIMENS = auto()  # those that list it among their lengths
    SHEARED = auto()  # those whose load is, or gives, a mean stress on the bond: all but the beams


@dataclass(frozen=True)
class Meaning:
    """An annotation of a key."""

    topic: Topic = Topic.ANY
    #: In MPa, mm and N/mm. Beyond this, a slip in the unit is likelier than the value.
    usual: tuple[float, float] | None = None
    #: The key of the same section that this one is twice. Only one of the two may be given.
    twice: str | None = None
    #: Another key, or a word of the same section, that says the same thing in another way.
    rival: str | None = None
    #: Other ways to write the key, each with the dimension that it promises.
    other_names: dict[str, Dimension] = field(default_factory=dict)
    is_load: bool = False
    #: Whether it is the load at which a test failed.
    is_test: bool = False
    owner: Owner = Owner.ANY
    #: Whether a joint that does not have it is refused even in a table of several specimens, as it changes the verdict.
    is_vital: bool = False
    #: What a joint that does not have the key takes in its place.
    instead: str | None = None
    #: The option that a model must have for the key to do anything.
    option: str | None = None
