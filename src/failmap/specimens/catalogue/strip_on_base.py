"""A strip pulled along a base whose far face is held fast: a pull test, or a patch."""

from failmap.specimens.catalogue.single_lap import FREE_LENGTH
from failmap.specimens.description import (
    PULLED,
    Force,
    Layout,
    Measure,
    Part,
    Place,
    Sizes,
    Specimen,
    Support,
    end_face,
    sandwich,
)


def layout(size: Sizes, crack: float) -> Layout:
    overlap, free = size["overlap"], size["free_length"]
    strip, layer, base = sandwich(size, (-free, overlap), (0, overlap), (0, overlap))
    return Layout(
        (strip, layer, base),
        bond=(crack, overlap),
        holds=(Support(Place(base.x, (base.y[0], base.y[0])), "xy"),),
        forces=(Force(end_face(-free, strip), "x", -1, gripped=True),),
        dimensions=(Measure("free_length", (-free, 0)), Measure("overlap", (0, overlap))),
        base=Part.SECOND_SUBSTRATE,
    )


SPECIMEN = Specimen(
    "strip on a base",
    {"overlap": None, "free_length": FREE_LENGTH},
    layout,
    longest_crack=lambda size: size["overlap"],
    limit_in_words="the overlap",
    crack_in_words="at the pulled end",
    collapse=lambda size, crack, strength: strength.shear * (size["overlap"] - crack),
    ends=("the pulled end", "the far end"),
    action=PULLED,
    pulls={Part.SUBSTRATE: 1},
    assumed_cracks=1,
    sheared_bonds=1,
)
