"""A double cantilever beam, opened by forces on the end faces of its arms. The crack is measured from there."""

from failmap.loading import Loading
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
    whole = (0, size["length"])
    upper, layer, lower = sandwich(size, whole, whole, whole)
    return Layout(
        (upper, layer, lower),
        bond=(crack, size["length"]),
        # The forces balance, so these carry nothing.
        holds=(
            Support(point(0, lower.y[0]), "xy", is_real=False),
            Support(point(size["length"], lower.y[0]), "y", is_real=False),
        ),
        forces=(Force(end_face(0, upper), "y", 1), Force(end_face(0, lower), "y", -1)),
        dimensions=(Measure("length", whole),),
    )


SPECIMEN = Specimen(
    "double cantilever beam",
    {"length": None},
    layout,
    longest_crack=lambda size: size["length"],
    limit_in_words="the length",
    crack_in_words="from the load",
    # The arms turn about their far end.
    collapse=lambda size, crack, strength: (
        strength.tensile * (size["length"] - crack) ** 2 / (2 * size["length"])
    ),
    ends=("the crack's tip", "the far end"),
    pure_mode=Loading.TENSION,
    action=BENT,
    slenderness={"length": 1},
)
