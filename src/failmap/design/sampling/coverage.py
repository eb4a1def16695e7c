"""Which cells of a grid make a joint, and which are similar enough to interpolate between."""

from collections.abc import Hashable
from functools import lru_cache
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from failmap.design.family import JointFamily, Values, may_factor_temperature
from failmap.errors import InputError
from failmap.joint.models.plate import PlateModel
from failmap.numerics.ranges import Array, Index

#: The side of the largest block whose cells are assumed to be like its corners.
BLOCK_SIDE = 8


class Category(NamedTuple):
    """What a cell is. The capacity has no jump between joints of one category."""

    #: Why the cell makes no joint, in a few words. It is empty if the cell makes one.
    fault: str = ""
    #: The features of a joint at whose change its capacity may jump.
    features: tuple[Hashable, ...] = ()


def category_of(family: JointFamily, values: Values) -> Category:
    """Return the category of one member, without solving it."""
    try:
        member = family.member(values)
    except InputError as error:
        return Category(fault=error.summary)
    model = member.model
    design = member.design
    features = (
        type(model),
        isinstance(model, PlateModel) and type(model.sandwich_model),
        design.modes,
        bool(design.crack_size(member.load_case)),
        bool(design.dimensions.half_width),
        len(design.bounded_properties),
        may_factor_temperature(member.load_case),
    )
    return Category(features=features)


def classify(family: JointFamily, axes: list[Array]) -> tuple[list[Category], Index]:
    """Return the categories that occur, and each cell's index among them, shaped like the grid.

    The method is recursive subdivision, or a quadtree in two variables. A block whose corners are
    of one category is filled with it, and any other block is halved along each axis. Nothing is
    solved, and a category that touches no corner of a block can be missed.
    """
    return _classify(family, tuple(tuple(axis.tolist()) for axis in axes))


@lru_cache(maxsize=4)
def _classify(family: JointFamily, axes: tuple[Values, ...]) -> tuple[list[Category], Index]:
    categories: dict[Category, int] = {}
    indices = np.full([len(axis) for axis in axes], -1)  # -1 until a cell is classified

    def index_at(cell: tuple[int, ...]) -> int:
        if indices[cell] < 0:
            values = tuple(axis[i] for axis, i in zip(axes, cell, strict=True))
            indices[cell] = categories.setdefault(category_of(family, values), len(categories))
        return int(indices[cell])

    def fill(block: tuple[tuple[int, int], ...]) -> None:
        """Classify a block, which is given by its first and last cell along each axis."""
        corners = {index_at(cell) for cell in product(*block)}
        if len(corners) == 1:
            inside = indices[tuple(slice(low, high + 1) for low, high in block)]
            inside[inside < 0] = corners.pop()
        elif any(high - low > 1 for low, high in block):
            halves = [pairwise(sorted({low, (low + high) // 2, high})) for low, high in block]
            for part in product(*halves):
                fill(part)

    last_cells = [len(axis) - 1 for axis in axes]
    intervals = [pairwise([*range(0, last, BLOCK_SIDE), last]) for last in last_cells]
    for block in product(*intervals):
        fill(block)
    return list(categories), indices
