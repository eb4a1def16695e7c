"""What is said of a layer that is soft enough to strain greatly, or that keeps its volume."""

from collections.abc import Iterator

from failmap.joint.design import JointDesign
from failmap.remarks import Remark
from failmap.specimens.build import POISSON

LARGE = 0.2  # a strain


def large_strain(design: JointDesign) -> Iterator[Remark]:
    """The layer reaches its yield stress before it fails, at a crack's tip if nowhere else."""
    if (strain := design.yield_strain) > LARGE:
        yield Remark(
            "large-strain",
            f"the layer strains by about {strain:.0%} before it yields, but the model is linear and for small strains; "
            "the result is only a guide, so check it against a test of a like joint",
            "where a layer strains greatly before it yields, the result of this linear model is only a guide",
        )


def incompressible(design: JointDesign) -> Iterator[Remark]:
    if any(each.nu > POISSON.high for each in (design.layer, *design.substrates)):
        yield Remark("incompressible", f"a nu above {POISSON.high:g} is solved as {POISSON.high:g}")
