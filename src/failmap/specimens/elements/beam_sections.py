"""A specimen's blocks read as beams: the stresses from the force and moment on each section."""

from dataclasses import dataclass

import numpy as np

from failmap.numerics.ranges import Array
from failmap.specimens.description import Part

#: A rectangular section's fully plastic moment, over its moment at first yield.
SHAPE_FACTOR = 1.5


@dataclass(frozen=True)
class BeamSections:
    """The cross-sections along one block, with one row for each.

    For a condensed body, the last three fields have a column for each of the body's unknowns.
    """

    #: The area of the block that each section stands for: its depth times a length along x.
    areas: Array
    #: The mean of sigma_xx, and what bending adds to it at the upper face, in MPa.
    membrane_stress: Array
    bending_stress: Array
    #: The mean of dv/dx.
    slope: Array

    def evaluated(self, unknowns: Array) -> "BeamSections":
        """Return a condensed body's sections for these values of its unknowns."""
        return BeamSections(
            self.areas,
            self.membrane_stress @ unknowns,
            self.bending_stress @ unknowns,
            self.slope @ unknowns,
        )

    @property
    def greatest_stress(self) -> float:
        """The greatest magnitude of sigma_xx on either face, in MPa."""
        return float((np.abs(self.membrane_stress) + np.abs(self.bending_stress)).max())

    def hinge_utilisation(self, yield_stress: float) -> float:
        """Return how near a section is to a plastic hinge, in proportion to its force and moment.

        It is 1 on the fully plastic interaction curve M/M_p + (N/N_p)² = 1.
        """
        force = self.membrane_stress / yield_stress
        moment = np.abs(self.bending_stress) / (SHAPE_FACTOR * yield_stress)
        return float((moment / 2 + np.hypot(moment / 2, force)).max())


@dataclass(frozen=True)
class BeamResponse:
    """The sections of all the blocks, under one load."""

    sections: dict[Part, BeamSections]
    #: The displacement on which the load does work, over the part that is meshed, in mm.
    conjugate_displacement: float
    geometric_nonlinearity: bool
    #: How many copies of the mesh make the whole specimen.
    copies: int

    @property
    def substrates(self) -> tuple[BeamSections, BeamSections]:
        """The sections of the substrate and of the second substrate."""
        return self.sections[Part.SUBSTRATE], self.sections[Part.SECOND_SUBSTRATE]

    @property
    def substrate_stresses(self) -> tuple[float, float]:
        """The greatest stress along the substrate, and along the second substrate, in MPa."""
        first, second = self.substrates
        return first.greatest_stress, second.greatest_stress

    @property
    def rotation(self) -> float:
        """The substrates' greatest slope, in radians."""
        return max(float(np.abs(sections.slope).max()) for sections in self.substrates)

    @property
    def tension(self) -> Array:
        """The integral of sigma_xx over each section, if that gives a geometric stiffness."""
        if not self.geometric_nonlinearity:
            return np.zeros(0)
        return np.concatenate(
            [sections.areas * sections.membrane_stress for sections in self.sections.values()]
        )

    def displacement(self, load: float) -> float:
        """Return the displacement along a load that is in N per mm of width.

        A lap's slopes shorten it by the integral of sigma_xx (dv/dx)²/2, over the load.
        """
        shortening = 0.0
        if self.geometric_nonlinearity and load:
            integral = sum(
                (sections.areas * sections.membrane_stress) @ sections.slope**2
                for sections in self.sections.values()
            )
            shortening = float(integral) / 2 / load
        return self.copies * float(self.conjugate_displacement - shortening)
