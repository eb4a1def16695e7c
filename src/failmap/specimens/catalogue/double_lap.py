"""A double lap: two outer substrates on an inner one. The load is the whole joint's, and half of it is described."""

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
    outer, layer, inner = sandwich(
        size, (-free, overlap), (0, overlap), (0, overlap + free), lower_share=0.5
    )
    middle = inner.y[0]
    return Layout(
        (outer, layer, inner),
        bond=(crack, overlap - crack),
        holds=(
            Support(end_face(overlap + free, inner), "xy"),
            Support(Place(inner.x, (middle, middle)), "y", is_real=False),
        ),
        forces=(Force(end_face(-free, outer), "x", -0.5, gripped=True),),
        dimensions=(Measure("free_length", (-free, 0)), Measure("overlap", (0, overlap))),
        mirror=middle,
    )


SPECIMEN = Specimen(
    "double lap",
    {"overlap": None, "free_length": FREE_LENGTH},
    layout,
    longest_crack=lambda size: size["overlap"] / 2,
    limit_in_words="half the overlap, as there is a crack at each end",
    crack_in_words="at each end of each layer",
    collapse=lambda size, crack, strength: 2 * strength.shear * (size["overlap"] - 2 * crack),
    ends=("where the outer substrates enter", "where the inner substrate enters"),
    action=PULLED,
    pulls={Part.SUBSTRATE: 0.5, Part.SECOND_SUBSTRATE: 1},
    assumed_cracks=2,
    sheared_bonds=2,
    is_mirrored=True,
)
