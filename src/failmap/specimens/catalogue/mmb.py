"""The mixed-mode bending (MMB) beam of ASTM D6671, without the lever's weight.

The load is the force on the lever, which lifts the upper arm's end face and presses on mid-span.
The crack is measured from the end faces.
"""

import math

from failmap.specimens.description import (
    BENT,
    DimensionLine,
    Force,
    Layout,
    Sizes,
    Specimen,
    Support,
    end_face,
    point,
    sandwich,
)
from failmap.specimens.laws.criteria import YieldCriterion


def layout(size: Sizes, crack: float) -> Layout:
    """Lay out the beam, with the two forces that the lever puts on it."""
    span = size["span"]
    length = span + size["overhang"]
    whole = (0, length)
    upper, layer, lower = sandwich(size, whole, whole, whole)
    lift = size["lever"] / (span / 2)
    return Layout(
        (upper, layer, lower),
        bond=(crack, length),
        supports=(Support(end_face(0, lower), "y"), Support(point(span, lower.y[0]), "xy")),
        forces=(
            Force(end_face(0, upper), "y", lift),
            Force(point(span / 2, upper.y[1]), "y", -1 - lift),
        ),
        dimensions=(DimensionLine("span", (0, span)), DimensionLine("overhang", (span, length))),
    )


def collapse_load(size: Sizes, crack: float, strength: YieldCriterion) -> float:
    """Balance the moments on a rigid upper arm that rotates about its far end.

    It can do so only if the lever reaches past that end.
    """
    length = size["span"] + size["overhang"]
    moment_arm = size["span"] / 2 + size["lever"] - length
    if moment_arm <= 0:
        return math.inf
    return strength.tensile * (length - crack) ** 2 / (2 * moment_arm)


SPECIMEN = Specimen(
    title="mixed-mode bending beam",
    action=BENT,
    lengths={"span": None, "overhang": 10.0, "lever": None},
    layout=layout,
    longest_crack=lambda size: size["span"] / 2,
    limit_in_words="half the span, where the lever presses",
    crack_in_words="from the end faces",
    collapse_load=collapse_load,
    ends=("the crack's tip", "the far end"),
    min_slenderness={"span": 3},
)
