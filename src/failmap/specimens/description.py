"""The terms in which a specimen is described. Its mesh, its checks and its sketch all come from these.

x runs along the bond. The plane that can slip is y = 0, within the layer or on one of its faces.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

from failmap.loading import Loading
from failmap.specimens.criteria import Yields
from failmap.specimens.laws import Law

Span = tuple[float, float]
Sizes = Mapping[str, float]


class Part(Enum):
    SUBSTRATE = auto()  # above the plane
    LAYER = auto()
    SECOND_SUBSTRATE = auto()


Laws = Mapping[Part, Law]


@dataclass(frozen=True)
class Block:
    part: Part
    x: Span
    y: Span


@dataclass(frozen=True)
class Place:
    """A point, or a face."""

    x: Span
    y: Span


def point(x: float, y: float) -> Place:
    return Place((x, x), (y, y))


def end_face(x: float, block: Block) -> Place:
    return Place((x, x), block.y)


@dataclass(frozen=True)
class Support:
    """A support, in the directions named."""

    place: Place
    directions: str
    #: Whether it is part of the specimen's rig, and not only of its model.
    is_real: bool = True


@dataclass(frozen=True)
class Force:
    """A share of the load, spread over a place. A gripped face stays flat, and cannot move across the load."""

    place: Place
    direction: str
    share: float
    gripped: bool = False


@dataclass(frozen=True)
class Measure:
    """A length for the sketch, by its key."""

    name: str
    x: Span


@dataclass(frozen=True)
class Layout:
    """One specimen with one crack, per mm of width."""

    blocks: tuple[Block, ...]
    #: The part of the layer that is not cracked.
    bond: Span
    holds: tuple[Support, ...]
    forces: tuple[Force, ...] = ()
    dimensions: tuple[Measure, ...] = ()
    #: The y of a plane of symmetry, if only the half above it is described.
    mirror: float | None = None
    #: A part that is so large, and so held, that its own expansion sets that of the joint.
    base: Part | None = None

    @property
    def halves(self) -> int:
        """How many such make the specimen."""
        return 1 if self.mirror is None else 2

    @property
    def layer(self) -> Block:
        return next(block for block in self.blocks if block.part is Part.LAYER)


@dataclass(frozen=True)
class Action:
    """What follows from the way in which a specimen carries its load."""

    #: Whether the tension along it stiffens it as it turns.
    geometric_nonlinearity: bool
    has_map: bool
    #: At how many ends of the bond, from the first, its mesh closes up.
    tips: int
    #: Divides the length of its elements along the bond.
    closer: float
    #: Its longest crack over its thinner arm; past this, rounding spoils the arm's bending.
    longest_arm: float


PULLED = Action(geometric_nonlinearity=True, has_map=True, tips=2, closer=1.0, longest_arm=math.inf)
BENT = Action(
    geometric_nonlinearity=False, has_map=False, tips=1, closer=1.7, longest_arm=150
)  # G depends on where its zone ends


@dataclass(frozen=True)
class Specimen:
    title: str
    #: Its lengths, beside the thicknesses and the width; each with its default in mm, if it has one.
    lengths: Mapping[str, float | None]
    layout: Callable[[Sizes, float], Layout]
    #: The crack at which no bond is left, or which the specimen is not meant to reach; and that in words.
    longest_crack: Callable[[Sizes], float]
    limit_in_words: str
    #: Where its crack is.
    crack_in_words: str
    #: The load per mm of width under which the whole bond gives way; infinite if it never does.
    collapse: Callable[[Sizes, float, Yields], float]
    #: The bond's two ends, in order of x.
    ends: tuple[str, str]
    #: The one mode of its crack, when its substrates are alike.
    pure_mode: Loading | None = None
    action: Action = field(kw_only=True)
    #: At how many ends of its overlap it has a crack when none is given; with 0, a crack must be given.
    assumed_cracks: int = field(default=0, kw_only=True)
    #: How many bonds, each of overlap times width, share its force in shear. A beam has none.
    sheared_bonds: int = field(default=0, kw_only=True)
    #: The share of its force that runs along each substrate.
    pulls: Mapping[Part, float] = field(default_factory=dict, kw_only=True)
    #: Whether its second substrate lies between two bonds, and so must be the same from either face.
    is_mirrored: bool = field(default=False, kw_only=True)
    #: For any of its lengths, the least multiple of its whole depth at which it is still that specimen.
    slenderness: Mapping[str, float] = field(default_factory=dict, kw_only=True)


def sandwich(
    size: Sizes, upper: Span, layer: Span, lower: Span, lower_share: float = 1
) -> tuple[Block, Block, Block]:
    """The substrate, the layer and the second substrate, over these spans of x."""
    below = size["thickness"] * round(
        size.get("c_over_h", 0.5), 4
    )  # a thinner sliver could not be meshed
    above = size["thickness"] - below
    return (
        Block(Part.SUBSTRATE, upper, (above, above + size["substrate_thickness"])),
        Block(Part.LAYER, layer, (-below, above)),
        Block(
            Part.SECOND_SUBSTRATE,
            lower,
            (-below - lower_share * size["second_substrate_thickness"], -below),
        ),
    )
