"""The single strap: two plates, end to end, joined by a strap on one face. The gap is empty."""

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

#: A gap of less than this, over the layer's thickness, cannot be meshed and is taken as 0.
NEGLIGIBLE_GAP = 1e-3


def layout(size: Sizes, crack: float, plate_fraction: float = 1) -> Layout:
    """Lay out the left half, with the strap's end at x = 0 and a crack at each end of the bond.

    Only `plate_fraction` of the plate is laid out, and it carries that fraction of the load.
    """
    overlap = size["overlap"]
    free = size["free_length"]
    gap = size["gap"] if size["gap"] > NEGLIGIBLE_GAP * size["thickness"] else 0.0
    middle = overlap + gap / 2
    strap, layer, plate = sandwich(
        size, (0, middle), (0, overlap), (-free, overlap), plate_fraction
    )
    return Layout(
        (tapered(strap, size, 0), layer, plate),
        bond=(crack, overlap - crack),
        supports=(Support(end_face(middle, strap), "x", is_real=False),),
        forces=(Force(end_face(-free, plate), "x", -plate_fraction, gripped=True),),
        dimensions=(
            DimensionLine("free_length", (-free, 0)),
            DimensionLine("overlap", layer.x),
            DimensionLine("gap", (overlap, overlap + gap)),
        ),
        middle=middle,
    )


SPECIMEN = Specimen(
    title="single strap",
    action=PULLED,
    lengths={"overlap": None, "gap": None, "free_length": DEFAULT_FREE_LENGTH},
    layout=layout,
    longest_crack=lambda size: size["overlap"] / 2,
    limit_in_words="half the overlap, as there is a crack at each end",
    crack_in_words="at each end of each bond",
    collapse_load=lambda size, crack, strength: strength.shear * (size["overlap"] - 2 * crack),
    ends=("the ends of the strap", "the gap"),
    axial_shares={Part.SUBSTRATE: 1, Part.SECOND_SUBSTRATE: 1},
    assumed_cracks=2,
    sheared_bonds=1,
    longest_taper=1,
    adherend_names=("strap", "plates"),
)
