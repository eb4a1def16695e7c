"""The terms in which a specimen is described. Its mesh, checks and sketch all come from these.

x runs along the bond and y through the thickness, in mm. The crack and its cohesive zone lie in the
plane y = 0, which is within the adhesive layer or on one of its faces.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto

import numpy as np

from failmap.loading import Loading
from failmap.numerics.ranges import Array
from failmap.specimens.laws.criteria import YieldCriterion
from failmap.specimens.laws.elasticity import ElasticLaw

#: The least and the greatest value of one coordinate.
Span = tuple[float, float]
#: A specimen's dimensions in mm, by their config keys; `c_over_h`, which places the crack; and
#: `assumed_crack`, if the overlap has been lengthened by one.
Sizes = Mapping[str, float]

#: The length between a grip and the overlap, if none is given.
DEFAULT_FREE_LENGTH = 50.0
#: The dimensions of a taper, which are given together or not at all.
TAPER_KEYS = ("taper_length", "tip_thickness")


class Part(Enum):
    """The three parts of a joint, from the top down."""

    SUBSTRATE = auto()
    LAYER = auto()
    SECOND_SUBSTRATE = auto()


ElasticLaws = Mapping[Part, ElasticLaw]


@dataclass(frozen=True)
class Taper:
    """A straight chamfer of a substrate's outer face, which is thinnest at and beyond `tip_x`."""

    tip_x: float
    #: Where the substrate reaches its full thickness.
    root_x: float
    tip_thickness: float

    @property
    def span(self) -> Span:
        """The chamfer's two ends, in order of x."""
        return min(self.tip_x, self.root_x), max(self.tip_x, self.root_x)


@dataclass(frozen=True)
class Block:
    """The rectangle that one part fills, less any taper."""

    part: Part
    x: Span
    y: Span
    taper: Taper | None = None

    @property
    def depth(self) -> float:
        """The block's full thickness."""
        return self.y[1] - self.y[0]

    @property
    def faces(self) -> tuple[float, float]:
        """The y of a substrate's bonded face, and of its outer face."""
        if self.part is Part.SECOND_SUBSTRATE:
            return self.y[1], self.y[0]
        return self.y

    def y_at(self, depths: Array) -> Array:
        """Return the y at some depths from the bonded face."""
        bonded_face, outer_face = self.faces
        return bonded_face + math.copysign(1, outer_face - bonded_face) * depths

    def chamfer_depths(self, x: Array) -> Array:
        """Return the block's thickness at each x, with any taper as a straight chamfer."""
        taper = self.taper
        if not taper:
            return np.full(x.shape, self.depth)
        fraction = np.clip((x - taper.tip_x) / (taper.root_x - taper.tip_x), 0, 1)
        return self.depth - (1 - fraction) * (self.depth - taper.tip_thickness)


@dataclass(frozen=True)
class Place:
    """A point or a face, on which a support or a force acts."""

    x: Span
    y: Span

    @property
    def is_point(self) -> bool:
        """Whether the place has no extent."""
        return self.x[0] == self.x[1] and self.y[0] == self.y[1]


def point(x: float, y: float) -> Place:
    """Return the place that is one point."""
    return Place((x, x), (y, y))


def end_face(x: float, block: Block) -> Place:
    """Return a block's cross-section at x."""
    return Place((x, x), block.y)


def bottom_face(block: Block) -> Place:
    """Return a block's lower face."""
    return Place(block.x, (block.y[0], block.y[0]))


@dataclass(frozen=True)
class Support:
    """A place that cannot move in the `directions` "x", "y" or "xy"."""

    place: Place
    directions: str
    #: Whether it is part of the test rig, and so is drawn. Others only serve the model.
    is_real: bool = True


@dataclass(frozen=True)
class Force:
    """A multiple of the load, spread evenly over a place, in the `direction` "x" or "y"."""

    place: Place
    direction: str
    #: The force for a unit load. It is negative if it acts against the axis.
    share: float
    #: A gripped face stays flat, and can neither rotate nor move across the load.
    gripped: bool = False


@dataclass(frozen=True)
class DimensionLine:
    """A length that the sketch marks, named by its config key."""

    name: str
    x: Span


@dataclass(frozen=True)
class Layout:
    """The section of one specimen with one crack size. Its forces are per mm of width."""

    blocks: tuple[Block, ...]
    #: The part of the layer that is not cracked.
    bond: Span
    supports: tuple[Support, ...]
    forces: tuple[Force, ...] = ()
    dimensions: tuple[DimensionLine, ...] = ()
    #: The y of a plane of symmetry, if only the half above it is described.
    mirror: float | None = None
    #: The x of a plane of symmetry, if only the half to its left is described.
    middle: float | None = None
    #: A part that is so large, and so held, that its own thermal expansion sets that of the joint.
    base: Part | None = None

    @property
    def copies(self) -> int:
        """How many copies of this layout make the whole specimen."""
        planes_of_symmetry = [plane for plane in (self.mirror, self.middle) if plane is not None]
        return int(2 ** len(planes_of_symmetry))

    @property
    def parts(self) -> list[Part]:
        """The part that each block is."""
        return [block.part for block in self.blocks]

    @property
    def layer(self) -> Block:
        """The adhesive layer."""
        return next(block for block in self.blocks if block.part is Part.LAYER)

    @property
    def substrates(self) -> list[Block]:
        """The blocks on either side of the layer."""
        return [block for block in self.blocks if block.part is not Part.LAYER]

    @property
    def least_depth(self) -> float:
        """The thickness of the thinner substrate."""
        return min(block.depth for block in self.substrates)


@dataclass(frozen=True)
class Action:
    """What follows from the way in which a specimen carries its load: by tension or by bending."""

    #: Whether the tension along the specimen resists its rotation, as in a lap.
    geometric_nonlinearity: bool
    #: Whether it has a failure map over a/h and ls/h.
    has_map: bool
    #: How many ends of the bond, in order of x, are meshed as crack tips.
    crack_tips: int
    #: Divides the length of the elements along the bond.
    bond_refinement: float
    #: The longest crack, over the thinner arm. Beyond it, round-off spoils the arm's bending.
    max_arm_slenderness: float


PULLED = Action(
    geometric_nonlinearity=True,
    has_map=True,
    crack_tips=2,
    bond_refinement=1.0,
    max_arm_slenderness=math.inf,
)
#: A beam's bond is meshed more finely, because its G depends on where the cohesive zone ends.
BENT = Action(
    geometric_nonlinearity=False,
    has_map=False,
    crack_tips=1,
    bond_refinement=1.7,
    max_arm_slenderness=150,
)


@dataclass(frozen=True, kw_only=True)
class Specimen:
    """All that failmap knows of one type of specimen."""

    title: str
    action: Action
    #: Its lengths besides the thicknesses and the width, each with its default if it has one. The
    #: first is its main length, which must be "overlap" if it has `assumed_cracks` or
    #: `sheared_bonds`.
    lengths: Mapping[str, float | None]
    #: Gives its section from its dimensions and its crack size.
    layout: Callable[[Sizes, float], Layout]
    #: Gives the crack size that leaves no bond, or that the specimen is not meant to reach.
    longest_crack: Callable[[Sizes], float]
    #: That limit, and the place of the crack, as a report words them.
    limit_in_words: str
    crack_in_words: str
    #: Gives the load per mm of width under which the whole bond yields, from the dimensions, the
    #: crack size and the layer's yield stresses. It is infinite if the bond never collapses.
    collapse_load: Callable[[Sizes, float, YieldCriterion], float]
    #: The names of the bond's two ends, in order of x.
    ends: tuple[str, str]
    #: The only mode of its crack when its substrates are alike, if it has one.
    pure_mode: Loading | None = None
    #: How many ends of its overlap have a crack when none is given. With 0, one must be given.
    assumed_cracks: int = 0
    #: How many bonds, each of overlap times width, share its force in shear. A beam has none.
    sheared_bonds: int = 0
    #: The fraction of its force that runs along each substrate.
    axial_shares: Mapping[Part, float] = field(default_factory=dict)
    #: Whether its second substrate lies between two bonds, and so must be symmetric.
    is_mirrored: bool = False
    #: For some of its lengths, the least multiple of its whole depth that makes it a beam.
    min_slenderness: Mapping[str, float] = field(default_factory=dict)
    #: The longest taper, as a fraction of the overlap. It is 0 if the specimen cannot be tapered.
    longest_taper: float = 0.0
    #: What a report calls its substrate and its second substrate.
    adherend_names: tuple[str, str] = ("adherend", "second adherend")
    #: What its failure means, if that is not that the specimen comes apart.
    failure_in_words: str = ""

    @property
    def length_keys(self) -> list[str]:
        """The names of its `lengths`, and those of a taper if it can have one."""
        if self.longest_taper:
            return [*self.lengths, *TAPER_KEYS]
        return list(self.lengths)

    def stated_lengths(self, size: Sizes) -> dict[str, float]:
        """Return its lengths, any taper and its width, by their names in plain words."""
        keys = [key for key in [*self.length_keys, "width"] if key in size]
        return {key.replace("_", " "): size[key] for key in keys}


def sandwich(
    size: Sizes, upper: Span, layer: Span, lower: Span, lower_fraction: float = 1
) -> tuple[Block, Block, Block]:
    """Return the substrate, the layer and the second substrate, over these spans of x.

    Only `lower_fraction` of the second substrate's thickness is laid out.
    """
    c_over_h = round(size.get("c_over_h", 0.5), 4)  # a thinner sliver could not be meshed
    below = size["thickness"] * c_over_h
    above = size["thickness"] - below
    lower_depth = lower_fraction * size["second_substrate_thickness"]
    return (
        Block(Part.SUBSTRATE, upper, (above, above + size["substrate_thickness"])),
        Block(Part.LAYER, layer, (-below, above)),
        Block(Part.SECOND_SUBSTRATE, lower, (-below - lower_depth, -below)),
    )


def tapered(block: Block, size: Sizes, free_end: float) -> Block:
    """Return a substrate with the taper of `size`, if there is one, at the x of its free end.

    Over an assumed crack, the substrate keeps the thickness of its tip.
    """
    if "taper_length" not in size or math.isclose(size["tip_thickness"], block.depth):
        return block
    inwards = 1 if free_end == block.x[0] else -1
    tip_x = free_end + inwards * size.get("assumed_crack", 0.0)
    root_x = tip_x + inwards * size["taper_length"]
    return replace(block, taper=Taper(tip_x, root_x, size["tip_thickness"]))
