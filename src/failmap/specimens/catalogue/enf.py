"""The end-notched flexure (ENF) beam, in three-point bending.

The crack is measured from the first support, and also runs through the overhang behind it.
"""

import math

from failmap.loading import Loading
from failmap.specimens.description import (
    BENT,
    DimensionLine,
    Force,
    Layout,
    Sizes,
    Specimen,
    Support,
    point,
    sandwich,
)


def layout(size: Sizes, crack: float) -> Layout:
    """Lay out the beam, with its first support at x = 0."""
    span = size["span"]
    far_end = span + size["overhang"]
    whole = (-size["overhang"], far_end)
    upper, layer, lower = sandwich(size, whole, whole, whole)
    return Layout(
        (upper, layer, lower),
        bond=(crack, far_end),
        supports=(Support(point(0, lower.y[0]), "xy"), Support(point(span, lower.y[0]), "y")),
        forces=(Force(point(span / 2, upper.y[1]), "y", -1),),
        dimensions=(DimensionLine("span", (0, span)), DimensionLine("overhang", (span, far_end))),
    )


SPECIMEN = Specimen(
    title="end-notched flexure beam",
    action=BENT,
    lengths={"span": None, "overhang": 10.0},
    layout=layout,
    longest_crack=lambda size: size["span"] / 2,
    limit_in_words="half the span, where the load is",
    crack_in_words="from the first support",
    # The arms carry the load even when the whole bond has yielded.
    collapse_load=lambda size, crack, strength: math.inf,
    ends=("the crack's tip", "the far end"),
    pure_mode=Loading.SHEAR,
    min_slenderness={"span": 3},
)
