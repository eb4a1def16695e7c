"""The single lap. Its grips cannot rotate, and tabs keep it straight until it is loaded."""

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


def layout(size: Sizes, crack: float) -> Layout:
    """Lay out the joint, with its overlap from x = 0 and a crack at each end of that."""
    overlap = size["overlap"]
    free = size["free_length"]
    upper, layer, lower = sandwich(size, (-free, overlap), (0, overlap), (0, overlap + free))
    return Layout(
        (tapered(upper, size, overlap), layer, tapered(lower, size, 0)),
        bond=(crack, overlap - crack),
        supports=(Support(end_face(overlap + free, lower), "xy"),),
        forces=(Force(end_face(-free, upper), "x", -1, gripped=True),),
        dimensions=(DimensionLine("free_length", (-free, 0)), DimensionLine("overlap", layer.x)),
    )


SPECIMEN = Specimen(
    title="single lap",
    action=PULLED,
    lengths={"overlap": None, "free_length": DEFAULT_FREE_LENGTH},
    layout=layout,
    longest_crack=lambda size: size["overlap"] / 2,
    limit_in_words="half the overlap, as there is a crack at each end",
    crack_in_words="at each end",
    collapse_load=lambda size, crack, strength: strength.shear * (size["overlap"] - 2 * crack),
    ends=("where the substrate enters", "where the second substrate enters"),
    axial_shares={Part.SUBSTRATE: 1, Part.SECOND_SUBSTRATE: 1},
    assumed_cracks=2,
    sheared_bonds=1,
    longest_taper=1,
)
