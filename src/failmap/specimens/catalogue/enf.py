"""An end-notched beam in three-point bending. The crack is measured from the first support, and runs out behind it."""

import math

from failmap.loading import Loading
from failmap.specimens.description import (
    BENT,
    Force,
    Layout,
    Measure,
    Sizes,
    Specimen,
    Support,
    point,
    sandwich,
)


def layout(size: Sizes, crack: float) -> Layout:
    span, overhang = size["span"], size["overhang"]
    whole = (-overhang, span + overhang)
    upper, layer, lower = sandwich(size, whole, whole, whole)
    return Layout(
        (upper, layer, lower),
        bond=(crack, span + overhang),
        holds=(Support(point(0, lower.y[0]), "xy"), Support(point(span, lower.y[0]), "y")),
        forces=(Force(point(span / 2, upper.y[1]), "y", -1),),
        dimensions=(Measure("span", (0, span)), Measure("overhang", (span, span + overhang))),
    )


SPECIMEN = Specimen(
    "end-notched flexure beam",
    {"span": None, "overhang": 10.0},
    layout,
    longest_crack=lambda size: size["span"] / 2,
    limit_in_words="half the span, where the load is",
    crack_in_words="from the first support",
    collapse=lambda size, crack, strength: (
        math.inf
    ),  # the arms carry the load even when the bond has yielded
    ends=("the crack's tip", "the far end"),
    pure_mode=Loading.SHEAR,
    action=BENT,
    slenderness={"span": 3},
)
