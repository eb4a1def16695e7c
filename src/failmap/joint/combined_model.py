"""A centre crack under shear and tension together. Its load is the shear, with the tension in proportion."""

import math
from dataclasses import replace

from failmap.joint.bonded_model import BondedModel
from failmap.joint.capacity import Absent, Capacity, ToughnessEstimate
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.plate_model import PlateModel, uncracked, with_substrates
from failmap.loading import Loading
from failmap.sandwich import beam, models
from failmap.sandwich.models.base import Settings
from failmap.sandwich.models.centre_crack import Strengths
from failmap.specimens.bond import Bond
from failmap.specimens.criteria import Toughness


def direction(load_case: LoadCase) -> tuple[float, float]:
    """The tension and the shear for a load of 1. Where there is no shear, the load is the tension."""
    normal, shear = max(load_case.normal_stress or 0.0, 0.0), load_case.shear_stress or 0.0
    return (normal / shear, 1.0) if shear else (1.0, 0.0)


class CombinedPlateModel(BondedModel):
    def __init__(self, design: JointDesign, settings: Settings) -> None:
        super().__init__(design, settings)
        self.joint = design.ratios
        #: The same plate in tension, whose range is the narrower of the two modes'.
        self.model = models.build(
            Strengths, models.STRIP, self.joint, replace(settings, loading=Loading.TENSION)
        )
        self._in_tension = PlateModel(self.model, replace(design, modes=(Loading.TENSION,)))

    def bond(self, load_case: LoadCase, least: Toughness) -> Bond:
        from failmap.joint.plate_bond import PlateBond

        modulus, crack = self.design.layer.E, load_case.crack_size
        assert modulus and crack
        return PlateBond(
            self.model,
            self.h,
            modulus,
            crack,
            direction(load_case),
            self.design.yield_stresses,
            least,
        )

    def applied_load(self, load_case: LoadCase) -> float:
        return load_case.shear_stress or load_case.normal_stress or 0.0

    def collapse_load(self, load_case: LoadCase) -> float:
        ligament = self.joint.ligament((load_case.crack_size or 0.0) / self.h)
        return float(ligament * self.design.yield_stresses.along(*direction(load_case)))

    def crack_range(self) -> tuple[float, float]:
        return self._in_tension.crack_range()

    def check_crack(self, load_case: LoadCase, key: str) -> None:
        self._in_tension.check_crack(load_case, key)

    def _capacity(
        self, load_case: LoadCase, near: Capacity | None, guess: float | None
    ) -> Capacity:
        if load_case.crack_size:
            return super()._capacity(load_case, near, guess)
        strength, stress = (
            self.collapse_load(load_case),
            beam.stress_under_both(0.0, *direction(load_case), math.inf),
        )
        found = uncracked(strength, self.regime(load_case, strength), Absent.NOT_MODELLED)
        return with_substrates(
            found,
            (self.design.substrate.yield_stress or 0.0) / stress,
            self.applied_load(load_case),
        )

    def toughness_at(self, load_case: LoadCase, load: float) -> ToughnessEstimate:
        return (
            super().toughness_at(load_case, load)
            if load_case.crack_size
            else ToughnessEstimate(0.0)
        )
