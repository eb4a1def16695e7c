"""A single lap. Both ends are gripped against turning, and tabs keep it straight until it is loaded."""

from failmap.specimens.description import (
    PULLED,
    Force,
    Layout,
    Measure,
    Part,
    Sizes,
    Specimen,
    Support,
    end_face,
    sandwich,
)

FREE_LENGTH = 50.0


def layout(size: Sizes, crack: float) -> Layout:
    overlap, free = size["overlap"], size["free_length"]
    upper, layer, lower = sandwich(size, (-free, overlap), (0, overlap), (0, overlap + free))
    return Layout(
        (upper, layer, lower),
        bond=(crack, overlap - crack),
        holds=(Support(end_face(overlap + free, lower), "xy"),),
        forces=(Force(end_face(-free, upper), "x", -1, gripped=True),),
        dimensions=(Measure("free_length", (-free, 0)), Measure("overlap", (0, overlap))),
    )


SPECIMEN = Specimen(
    "single lap",
    {"overlap": None, "free_length": FREE_LENGTH},
    layout,
    longest_crack=lambda size: size["overlap"] / 2,
    limit_in_words="half the overlap, as there is a crack at each end",
    crack_in_words="at each end",
    collapse=lambda size, crack, strength: strength.shear * (size["overlap"] - 2 * crack),
    ends=("where the substrate enters", "where the second substrate enters"),
    action=PULLED,
    pulls={Part.SUBSTRATE: 1, Part.SECOND_SUBSTRATE: 1},
    assumed_cracks=2,
    sheared_bonds=1,
)
