"""The model of a centre crack under shear and tension together.

The two stresses rise in proportion. The load is the shear stress, in MPa; or the tension, if there
is no shear.
"""

import math
from dataclasses import replace

from failmap.joint.capacity import Absent, Capacity, ToughnessEstimate
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.models.bonded import BondedModel
from failmap.joint.models.plate import PlateModel, uncracked_capacity, with_substrate_yield
from failmap.loading import Loading
from failmap.sandwich import beam, models
from failmap.sandwich.models.base import Settings
from failmap.sandwich.models.centre_crack import StrengthModel
from failmap.specimens.bond.base import Bond
from failmap.specimens.laws.criteria import Toughness


def load_direction(load_case: LoadCase) -> tuple[float, float]:
    """Return the tension and the shear, in that order, for a load of 1."""
    if not load_case.shear_stress:
        return 1.0, 0.0
    tension = max(load_case.normal_stress or 0.0, 0.0)
    return tension / load_case.shear_stress, 1.0


class CombinedPlateModel(BondedModel):
    """Gives `BondedModel` the finite element bond of a plate."""

    def __init__(self, design: JointDesign, settings: Settings) -> None:
        super().__init__(design, settings)
        self.ratios = design.ratios
        in_tension = replace(settings, loading=Loading.TENSION)
        #: The same plate in tension, whose range is the narrower of the two modes'.
        self.sandwich_model = models.build(StrengthModel, models.STRIP, self.ratios, in_tension)
        self._in_tension = PlateModel(
            self.sandwich_model, replace(design, modes=(Loading.TENSION,))
        )

    def bond(self, load_case: LoadCase, least: Toughness) -> Bond:
        from failmap.joint.models.plate_bond import PlateBond

        assert load_case.crack_size
        direction = load_direction(load_case)
        return PlateBond(self.sandwich_model, self.design, load_case.crack_size, direction, least)

    def applied_load(self, load_case: LoadCase) -> float:
        return load_case.shear_stress or load_case.normal_stress or 0.0

    def collapse_load(self, load_case: LoadCase) -> float:
        ligament = self.ratios.ligament((load_case.crack_size or 0.0) / self.h)
        layer_yield_load = self.design.yield_stresses.load_factor(*load_direction(load_case))
        return float(ligament * layer_yield_load)

    def crack_range(self) -> tuple[float, float]:
        return self._in_tension.crack_range()

    def check_crack(self, load_case: LoadCase, key: str) -> None:
        self._in_tension.check_crack(load_case, key)

    def _capacity(
        self, load_case: LoadCase, near: Capacity | None, guess: float | None
    ) -> Capacity:
        if load_case.crack_size:
            return super()._capacity(load_case, near, guess)

        yield_load = self.collapse_load(load_case)
        capacity = uncracked_capacity(
            yield_load, self.regime(load_case, yield_load), Absent.NOT_MODELLED
        )
        stress_per_load = beam.stress_under_both(0.0, *load_direction(load_case), math.inf)
        substrate_yield_load = (self.design.substrate.yield_stress or 0.0) / stress_per_load
        return with_substrate_yield(capacity, substrate_yield_load, self.applied_load(load_case))

    def toughness_at(self, load_case: LoadCase, load: float) -> ToughnessEstimate:
        if not load_case.crack_size:
            return ToughnessEstimate(0.0)
        return super().toughness_at(load_case, load)
