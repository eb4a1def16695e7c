"""Which cells of a grid make a joint, and which of those are alike enough to interpolate between."""

from functools import lru_cache
from itertools import pairwise, product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from failmap.design.family import JointFamily, Values
from failmap.errors import InputError
from failmap.numerics.ranges import Array

STRIDE = 8  # cells, over which two that are alike are taken to have only their like between them


class Sort(NamedTuple):
    #: Why it is no joint, in a few words; empty if it is one.
    fault: str = ""
    #: What a joint's capacity may jump with.
    traits: tuple[Any, ...] = ()


def sort_of(family: JointFamily, values: Values) -> Sort:
    try:
        member = family.member(values)
    except InputError as error:
        return Sort(error.summary)
    subject, design, load_case = member.model, member.design, member.load_case
    model = type(getattr(subject, "sandwich_model", subject))
    only_temperature = (
        load_case.force == 0 and load_case.delta_T is not None and load_case.reserve_needed > 1
    )
    has_crack, has_width = bool(design.crack_size(load_case)), bool(design.dimensions.half_width)
    return Sort(
        "",
        (
            type(subject),
            model,
            design.modes,
            has_crack,
            has_width,
            len(design.bounded_properties),
            only_temperature,
        ),
    )


def sorts(family: JointFamily, axes: list[Array]) -> tuple[list[Sort], NDArray[np.intp]]:
    """The sorts that there are, and each cell's."""
    return _sorts(family, tuple(tuple(each.tolist()) for each in axes))


@lru_cache(maxsize=4)
def _sorts(family: JointFamily, axes: tuple[Values, ...]) -> tuple[list[Sort], NDArray[np.intp]]:
    """A block is halved until its corners are alike."""
    found, known = np.full([len(each) for each in axes], -1), dict[Sort, int]()

    def at(cell: tuple[int, ...]) -> int:
        if found[cell] < 0:
            values = tuple(axis[i] for axis, i in zip(axes, cell, strict=True))
            found[cell] = known.setdefault(sort_of(family, values), len(known))
        return int(found[cell])

    def fill(block: tuple[tuple[int, int], ...]) -> None:
        corners = {at(cell) for cell in product(*block)}
        if len(corners) == 1:
            within = found[tuple(slice(low, high + 1) for low, high in block)]
            within[within < 0] = corners.pop()
        elif any(high - low > 1 for low, high in block):
            for part in product(
                *(pairwise(sorted({low, (low + high) // 2, high})) for low, high in block)
            ):
                fill(part)

    for block in product(
        *(pairwise([*range(0, len(each) - 1, STRIDE), len(each) - 1]) for each in axes)
    ):
        fill(block)
    return list(known), found
