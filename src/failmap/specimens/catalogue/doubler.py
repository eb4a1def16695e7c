"""A doubler on one face of a continuous skin, which is pulled. It is also a stiffener's run-out.

The skin carries the load without the bond, so the bond has no collapse load.
"""

import math
from dataclasses import replace

from failmap.specimens.description import (
    DEFAULT_FREE_LENGTH,
    PULLED,
    DimensionLine,
    Force,
    Layout,
    Part,
    Sizes,
    Specimen,
    Support,
    end_face,
    sandwich,
    tapered,
)


def layout(size: Sizes, crack: float) -> Layout:
    """Lay out the left half, with the doubler's end, and its crack, at x = 0."""
    middle = size["overlap"] / 2
    free = size["free_length"]
    doubler, layer, skin = sandwich(size, (0, middle), (0, middle), (-free, middle))
    blocks = (tapered(doubler, size, 0), layer, skin)
    return Layout(
        blocks,
        bond=(crack, middle),
        supports=tuple(Support(end_face(middle, block), "x", is_real=False) for block in blocks),
        forces=(Force(end_face(-free, skin), "x", -1, gripped=True),),
        dimensions=(
            DimensionLine("free_length", (-free, 0)),
            DimensionLine("overlap", (0, size["overlap"])),
        ),
        middle=middle,
    )


SPECIMEN = Specimen(
    title="doubler",
    action=replace(PULLED, has_map=False, crack_tips=1),
    lengths={"overlap": None, "free_length": DEFAULT_FREE_LENGTH},
    layout=layout,
    longest_crack=lambda size: size["overlap"] / 2,
    limit_in_words="half the overlap, as there is a crack at each end",
    crack_in_words="at each end",
    collapse_load=lambda size, crack, strength: math.inf,
    ends=("the ends of the doubler", "the middle of the doubler"),
    axial_shares={Part.SECOND_SUBSTRATE: 1},
    assumed_cracks=2,
    longest_taper=0.5,
    adherend_names=("doubler", "skin"),
    failure_in_words="failure of a doubler's bond is the start of debonding; the skin still "
    "carries the load, and a longer crack may need more load to grow",
)
