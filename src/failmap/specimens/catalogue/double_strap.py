"""The double strap: two plates, end to end, with a strap on each face. The load is the total."""

from dataclasses import replace

from failmap.specimens.catalogue import double_lap, single_strap
from failmap.specimens.description import Layout, Sizes, Support, bottom_face


def layout(size: Sizes, crack: float) -> Layout:
    """Lay out a quarter: the left half of the joint, above the middle of its plates."""
    quarter = single_strap.layout(size, crack, plate_fraction=0.5)
    _, plate = quarter.substrates
    symmetry = Support(bottom_face(plate), "y", is_real=False)
    return replace(quarter, supports=(*quarter.supports, symmetry), mirror=plate.y[0])


SPECIMEN = replace(
    single_strap.SPECIMEN,
    title="double strap",
    action=double_lap.SPECIMEN.action,
    layout=layout,
    collapse_load=double_lap.SPECIMEN.collapse_load,
    ends=("the ends of the straps", "the gap"),
    axial_shares=double_lap.SPECIMEN.axial_shares,
    sheared_bonds=2,
    is_mirrored=True,
    adherend_names=("straps", "plates"),
)
