"""A specimen's blocks, read as beams."""

from dataclasses import dataclass

import numpy as np

from failmap.numerics.ranges import Array
from failmap.specimens.description import Part


@dataclass(frozen=True)
class Sections:
    """A block as a beam, with a row for each section. Of a condensed body, there is a column for each unknown."""

    #: The area that each section stands for.
    areas: Array
    #: The mean of sigma_xx; what bending adds to that at the upper face; and the mean of dv/dx.
    stretching: Array
    bending: Array
    slope: Array

    def under(self, state: Array) -> "Sections":
        return Sections(
            self.areas, self.stretching @ state, self.bending @ state, self.slope @ state
        )

    @property
    def greatest_stress(self) -> float:
        return float((np.abs(self.stretching) + np.abs(self.bending)).max())

    def hinge(self, yield_stress: float) -> float:
        """How near a section is to being plastic throughout: 1 as it is, and in proportion to its force and moment."""
        force, moment = self.stretching / yield_stress, np.abs(self.bending) / (1.5 * yield_stress)
        return float((moment / 2 + np.hypot(moment / 2, force)).max())


@dataclass(frozen=True)
class Beams:
    """All its blocks, in one state."""

    sections: dict[Part, Sections]
    #: The displacement on which the load works, over the half that is meshed.
    worked: float
    turns: bool
    halves: int

    @property
    def substrates(self) -> tuple[Sections, Sections]:
        return self.sections[Part.SUBSTRATE], self.sections[Part.SECOND_SUBSTRATE]

    @property
    def stresses(self) -> tuple[float, float]:
        """The greatest along each substrate, from the force and the moment on its sections."""
        return self.substrates[0].greatest_stress, self.substrates[1].greatest_stress

    @property
    def turn(self) -> float:
        """The substrates' greatest slope."""
        return max(float(np.abs(each.slope).max()) for each in self.substrates)

    def travel(self, load: float) -> float:
        """The displacement along the load. A lap's is less by what its slopes shorten it."""
        work = (
            sum((each.areas * each.stretching) @ each.slope**2 for each in self.sections.values())
            / 2
        )
        return self.halves * float(self.worked - (work / load if self.turns and load else 0))
