"""The double lap: two outer substrates on an inner one. The load is that of the whole joint."""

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
    bottom_face,
    end_face,
    sandwich,
    tapered,
)


def layout(size: Sizes, crack: float) -> Layout:
    """Lay out the half of the joint that lies above the middle of the inner substrate."""
    overlap = size["overlap"]
    free = size["free_length"]
    outer, layer, inner = sandwich(
        size, (-free, overlap), (0, overlap), (0, overlap + free), lower_fraction=0.5
    )
    return Layout(
        (tapered(outer, size, overlap), layer, inner),
        bond=(crack, overlap - crack),
        supports=(
            Support(end_face(overlap + free, inner), "xy"),
            Support(bottom_face(inner), "y", is_real=False),
        ),
        forces=(Force(end_face(-free, outer), "x", -0.5, gripped=True),),
        dimensions=(DimensionLine("free_length", (-free, 0)), DimensionLine("overlap", layer.x)),
        mirror=inner.y[0],
    )


SPECIMEN = Specimen(
    title="double lap",
    action=PULLED,
    lengths={"overlap": None, "free_length": DEFAULT_FREE_LENGTH},
    layout=layout,
    longest_crack=lambda size: size["overlap"] / 2,
    limit_in_words="half the overlap, as there is a crack at each end",
    crack_in_words="at each end of each bond",
    collapse_load=lambda size, crack, strength: 2 * strength.shear * (size["overlap"] - 2 * crack),
    ends=("where the outer substrates enter", "where the inner substrate enters"),
    axial_shares={Part.SUBSTRATE: 0.5, Part.SECOND_SUBSTRATE: 1},
    assumed_cracks=2,
    sheared_bonds=2,
    is_mirrored=True,
    longest_taper=1,
)
