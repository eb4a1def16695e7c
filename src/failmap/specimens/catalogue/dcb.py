"""The double cantilever beam (DCB), opened by forces on the end faces of its arms.

The crack is measured from those faces.
"""

from failmap.loading import Loading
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
    """Lay out the beam. Its two forces balance, so its supports carry nothing."""
    length = size["length"]
    whole = (0, length)
    upper, layer, lower = sandwich(size, whole, whole, whole)
    return Layout(
        (upper, layer, lower),
        bond=(crack, length),
        supports=(
            Support(point(0, lower.y[0]), "xy", is_real=False),
            Support(point(length, lower.y[0]), "y", is_real=False),
        ),
        forces=(Force(end_face(0, upper), "y", 1), Force(end_face(0, lower), "y", -1)),
        dimensions=(DimensionLine("length", whole),),
    )


def collapse_load(size: Sizes, crack: float, strength: YieldCriterion) -> float:
    """Balance the moments on a rigid arm that rotates about its far end."""
    length = size["length"]
    return strength.tensile * (length - crack) ** 2 / (2 * length)


SPECIMEN = Specimen(
    title="double cantilever beam",
    action=BENT,
    lengths={"length": None},
    layout=layout,
    longest_crack=lambda size: size["length"],
    limit_in_words="the length",
    crack_in_words="from the load",
    collapse_load=collapse_load,
    ends=("the crack's tip", "the far end"),
    pure_mode=Loading.TENSION,
    min_slenderness={"length": 1},
)
