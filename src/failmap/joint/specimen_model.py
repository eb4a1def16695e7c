"""A lap, a patch or a test beam."""

from typing import TYPE_CHECKING

from failmap.errors import InputError
from failmap.joint.bonded_model import BondedModel
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.sandwich.models.base import Settings
from failmap.specimens.bond import Bond, State
from failmap.specimens.build import Build
from failmap.specimens.cohesion import Cohesion
from failmap.specimens.criteria import Toughness

if TYPE_CHECKING:
    from failmap.specimens.elastic_bond import SpecimenBond


class SpecimenModel(BondedModel):
    def __init__(self, design: JointDesign, settings: Settings) -> None:
        super().__init__(design, settings)
        self.build = design.build(settings.refinement)
        self.build.check()

    def _modelled(self, load_case: LoadCase) -> tuple[Build, float]:
        """The body that is solved, and its crack."""
        crack = self.design.crack_size(load_case) or 0.0
        return self.build.around(crack) if self.design.assumes_crack(
            load_case
        ) else self.build, crack

    def bond(self, load_case: LoadCase, least: Toughness) -> "SpecimenBond":
        from failmap.specimens.elastic_bond import SpecimenBond

        return SpecimenBond(
            *self._modelled(load_case), self.design.yield_stresses, least, load_case.delta_T or 0.0
        )

    @property
    def _law(self) -> Cohesion:
        return Cohesion(
            self.design.yield_stresses, self.design.toughnesses, self.design.layer.softening
        )

    def elastic_bond(self, load_case: LoadCase) -> Bond:
        plain = self.bond(load_case, self.design.toughnesses)
        if not self.design.layer.softening:
            return plain
        from failmap.specimens.path_dependent_bond import FollowedBond

        return FollowedBond(plain, self._law)

    def yielding_bond(self, load_case: LoadCase, travel: float) -> Bond:
        from failmap.specimens.path_dependent_bond import YieldingBond

        plain = self.bond(load_case, self.design.toughnesses)
        return YieldingBond(
            plain,
            self._law,
            *self._modelled(load_case),
            self.design.metals,
            max(travel, 1e-3 * self.h),
        )

    def _fatal(self, state: State) -> float:
        return max(super()._fatal(state), state.load / self.build.section_force(self.design.metals))

    def applied_load(self, load_case: LoadCase) -> float | None:
        return load_case.force

    def collapse_load(self, load_case: LoadCase) -> float:
        build, crack = self._modelled(load_case)
        return build.collapse(crack, self.design.yield_stresses)

    def crack_range(self) -> tuple[float, float]:
        return self.build.crack_range()

    def check_crack(self, load_case: LoadCase, key: str) -> None:
        build, crack = self._modelled(load_case)
        bond_length = build.specimen.longest_crack(build.size)
        if crack >= bond_length:
            limit = f"{bond_length:g} mm, {build.specimen.limit_in_words}"
            raise InputError.does_not_fit(
                key, f"is {crack:g} mm, which does not fit: it must be less than {limit}"
            )
        shortest, longest = build.crack_range()
        if crack and not shortest <= crack <= longest:
            raise InputError.out_of_range(
                key,
                f"is {crack:g} mm; the model covers 0, and lengths from {shortest:.4g} to {longest:.4g} mm",
            )
