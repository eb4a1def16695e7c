"""The mixed-mode bending beam of ASTM D6671, without the lever's weight. The load is the force on the lever.

The lever lifts the upper arm's end face and presses on mid-span. The crack is measured from the end faces.
"""

import math

from failmap.specimens.criteria import Yields
from failmap.specimens.description import (
    BENT,
    Force,
    Layout,
    Measure,
    Sizes,
    Specimen,
    Support,
    end_face,
    point,
    sandwich,
)


def layout(size: Sizes, crack: float) -> Layout:
    span, length = size["span"], size["span"] + size["overhang"]
    upper, layer, lower = sandwich(size, (0, length), (0, length), (0, length))
    lift = size["lever"] / (span / 2)
    return Layout(
        (upper, layer, lower),
        bond=(crack, length),
        holds=(Support(end_face(0, lower), "y"), Support(point(span, lower.y[0]), "xy")),
        forces=(
            Force(end_face(0, upper), "y", lift),
            Force(point(span / 2, upper.y[1]), "y", -1 - lift),
        ),
        dimensions=(Measure("span", (0, span)), Measure("overhang", (span, length))),
    )


def collapse(size: Sizes, crack: float, strength: Yields) -> float:
    """The upper arm turns about its far end, which it can only if the lever reaches past that."""
    length = size["span"] + size["overhang"]
    reach = size["span"] / 2 + size["lever"] - length
    return strength.tensile * (length - crack) ** 2 / (2 * reach) if reach > 0 else math.inf


SPECIMEN = Specimen(
    "mixed-mode bending beam",
    {"span": None, "overhang": 10.0, "lever": None},
    layout,
    longest_crack=lambda size: size["span"] / 2,
    limit_in_words="half the span, where the lever presses",
    crack_in_words="from the end faces",
    collapse=collapse,
    ends=("the crack's tip", "the far end"),
    action=BENT,
    slenderness={"span": 3},
)
