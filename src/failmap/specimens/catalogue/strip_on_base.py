"""A strip pulled along a base whose far face is held fast: a pull test, or a patch."""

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
)


def layout(size: Sizes, crack: float) -> Layout:
    """Lay out the strip, with its overlap from x = 0 and a crack at the pulled end."""
    overlap = size["overlap"]
    free = size["free_length"]
    strip, layer, base = sandwich(size, (-free, overlap), (0, overlap), (0, overlap))
    return Layout(
        (strip, layer, base),
        bond=(crack, overlap),
        supports=(Support(bottom_face(base), "xy"),),
        forces=(Force(end_face(-free, strip), "x", -1, gripped=True),),
        dimensions=(DimensionLine("free_length", (-free, 0)), DimensionLine("overlap", layer.x)),
        base=Part.SECOND_SUBSTRATE,
    )


SPECIMEN = Specimen(
    title="strip on a base",
    action=PULLED,
    lengths={"overlap": None, "free_length": DEFAULT_FREE_LENGTH},
    layout=layout,
    longest_crack=lambda size: size["overlap"],
    limit_in_words="the overlap",
    crack_in_words="at the pulled end",
    collapse_load=lambda size, crack, strength: strength.shear * (size["overlap"] - crack),
    ends=("the pulled end", "the far end"),
    axial_shares={Part.SUBSTRATE: 1},
    assumed_cracks=1,
    sheared_bonds=1,
)
