"""What a key means beyond its type. It is written once, beside the key in the schema."""

from dataclasses import dataclass, field
from enum import Enum, auto

from failmap.config.values.units import Dimension


class Topic(Enum):
    """What a key is about. A kind of figure lists the topics that it can use, and never a key."""

    ANY = auto()  # of use to every kind
    GRID = auto()  # the axes of a figure
    PLATE = auto()  # the dimensions of a plate with a centre crack
    REAL_JOINT = auto()  # strengths, cracks and loads
    BORDER = auto()  # between short and long cracks
    THRESHOLD = auto()  # between strength and toughness
    MARKS = auto()  # joints that are marked on a map
    DESIGN = auto()  # a design map
    CONTOURS = auto()  # the contours and colours of a failure map
    QUANTITY = auto()  # the choice of what a figure shows
    PHASE = auto()  # the phase angle of the mode mix


class Owner(Enum):
    """The types of joint that have a key."""

    ANY = auto()
    PLATE = auto()  # with a centre crack
    SPECIMEN = auto()  # any of the others
    SOME_SPECIMENS = auto()  # those that list it among their lengths
    SHEARED = auto()  # those whose load is, or gives, a mean stress on the bond: all but the beams


@dataclass(frozen=True)
class Meaning:
    """The facts about a key that its type does not give."""

    topic: Topic = Topic.ANY
    #: The usual range, in MPa, mm and N/mm. Outside it, a wrong unit is the likelier explanation.
    usual: tuple[float, float] | None = None
    #: The key of the same section that this one is twice. Only one of the two may be given.
    twice: str | None = None
    #: Another key, or a word of the same section, that says the same thing in another way.
    rival: str | None = None
    #: Other ways to write the key, each with the dimension that it promises, as K_IIc does.
    other_names: dict[str, Dimension] = field(default_factory=dict)
    #: Whether it is an applied load.
    is_load: bool = False
    #: Whether it is the load at which a test failed.
    is_test: bool = False
    owner: Owner = Owner.ANY
    #: Whether a joint that does not have it is refused even in a table of several specimens,
    #: because the key changes the verdict.
    is_unsafe_to_ignore: bool = False
    #: What a joint that does not have the key takes in its place.
    instead: str | None = None
    #: The option that a model must have for the key to do anything.
    option: str | None = None
