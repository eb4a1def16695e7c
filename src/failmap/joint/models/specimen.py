"""The model of a lap, a patch or a test beam. Its load is a force, in N."""

from dataclasses import replace
from typing import TYPE_CHECKING, Self

from failmap.errors import InputError
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.models.bonded import BondedModel
from failmap.sandwich.models.base import Settings
from failmap.specimens.body import SpecimenBody
from failmap.specimens.bond.base import Bond
from failmap.specimens.bond.softening import CohesiveLaw
from failmap.specimens.bond.state import BondState
from failmap.specimens.laws.criteria import Toughness

if TYPE_CHECKING:
    from failmap.specimens.bond.elastic import ElasticBond


class SpecimenModel(BondedModel):
    """Gives `BondedModel` the finite element bond of a specimen from the catalogue."""

    def __init__(self, design: JointDesign, settings: Settings) -> None:
        super().__init__(design, settings)
        self.body = design.specimen_body(settings.refinement)
        self.body.check()

    def by_section(self, load_case: LoadCase) -> list[Self]:
        if self.design.section:
            return [self]
        sections = self.design.sections(load_case)
        return [self.for_design(replace(self.design, section=section)) for section in sections]

    def _cracked_body(self, load_case: LoadCase) -> tuple[SpecimenBody, float]:
        """Return the body that is solved, and its crack size in mm.

        An assumed crack lies outside the overlap, so the body is lengthened by it.
        """
        crack = self.design.crack_size(load_case) or 0.0
        if self.design.assumes_crack(load_case):
            return self.body.with_assumed_cracks(crack), crack
        return self.body, crack

    @property
    def _cohesive_law(self) -> CohesiveLaw:
        design = self.design
        return CohesiveLaw(design.yield_stresses, design.toughnesses, design.layer.softening)

    def bond(self, load_case: LoadCase, least: Toughness) -> "ElasticBond":
        from failmap.specimens.bond.elastic import ElasticBond

        body, crack = self._cracked_body(load_case)
        return ElasticBond(body, crack, self.design.yield_stresses, least, load_case.delta_T or 0.0)

    def elastic_bond(self, load_case: LoadCase) -> Bond:
        rectangular = self.bond(load_case, self.design.toughnesses)
        if not self.design.layer.softening:
            return rectangular

        from failmap.specimens.bond.path_dependent import PathDependentBond

        return PathDependentBond(rectangular, self._cohesive_law)

    def yielding_bond(self, load_case: LoadCase, yield_displacement: float) -> Bond:
        from failmap.specimens.bond.path_dependent import PlasticBond

        rectangular = self.bond(load_case, self.design.toughnesses)
        body, crack = self._cracked_body(load_case)
        first_step = max(yield_displacement, 1e-3 * self.h)
        return PlasticBond(
            rectangular, self._cohesive_law, body, crack, self.design.metals, first_step
        )

    def _substrate_utilisation(self, state: BondState) -> float:
        """A substrate that may yield still fails once its whole section does."""
        section_utilisation = state.load / self.body.section_yield_load(self.design.metals)
        return max(super()._substrate_utilisation(state), section_utilisation)

    def applied_load(self, load_case: LoadCase) -> float | None:
        return load_case.force

    def collapse_load(self, load_case: LoadCase) -> float:
        body, crack = self._cracked_body(load_case)
        return body.collapse_load(crack, self.design.yield_stresses)

    def crack_range(self) -> tuple[float, float]:
        return self.body.crack_range()

    def check_crack(self, load_case: LoadCase, key: str) -> None:
        body, crack = self._cracked_body(load_case)
        bond_length = body.specimen.longest_crack(body.size)
        if crack >= bond_length:
            limit = f"{bond_length:g} mm, {body.specimen.limit_in_words}"
            raise InputError.does_not_fit(
                key, f"is {crack:g} mm, which does not fit: it must be less than {limit}"
            )
        shortest, longest = body.crack_range()
        if crack and not shortest <= crack <= longest:
            covered = f"0, and lengths from {shortest:.4g} to {longest:.4g} mm"
            raise InputError.out_of_range(key, f"is {crack:g} mm; the model covers {covered}")
