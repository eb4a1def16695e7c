"""A centre crack under shear and tension together. Its load is the shear, with the tension in proportion."""

import math
from dataclasses import replace

from failmap import models
from failmap.assessment.bonded import BondedJoint
from failmap.assessment.centre_crack import CrackedPlate, uncracked, with_substrates
from failmap.assessment.findings import Absent, Answer, Capacity, Inference, within_range
from failmap.assessment.margins import SIZE_TOLERANCE
from failmap.errors import InputError, SolveError
from failmap.joints.real_joint import Demand, RealJoint
from failmap.mechanics import beam
from failmap.mechanics.criterion import Toughness
from failmap.mechanics.loading import Loading
from failmap.models import critical
from failmap.models.base import Settings
from failmap.models.bonds import Bond
from failmap.models.centre_crack import Strengths


def direction(demand: Demand) -> tuple[float, float]:
    """The tension and the shear for a load of 1. Where there is no shear, the load is the tension."""
    normal, shear = max(demand.normal_stress or 0.0, 0.0), demand.shear_stress or 0.0
    return (normal / shear, 1.0) if shear else (1.0, 0.0)


class PlateUnderBoth(BondedJoint):
    def __init__(self, real: RealJoint, settings: Settings) -> None:
        super().__init__(real, settings)
        self.joint = real.ratios
        #: The same plate in tension, whose range is the narrower of the two modes'.
        self.model = models.build(Strengths, models.STRIP, self.joint, replace(settings, loading=Loading.TENSION))
        self._in_tension = CrackedPlate(self.model, replace(real, modes=(Loading.TENSION,)))

    def bond(self, demand: Demand, least: Toughness) -> Bond:
        from failmap.models.combined import PlateBond

        modulus, crack = self.real.layer.E, demand.crack_half_length
        assert modulus and crack
        return PlateBond(self.model, self.h, modulus, crack, direction(demand), self.real.yields, least)

    def load_of(self, demand: Demand) -> float:
        return demand.shear_stress or demand.normal_stress or 0.0

    def limit(self, demand: Demand) -> float:
        ligament = self.joint.ligament((demand.crack_half_length or 0.0) / self.h)
        return float(ligament * self.real.yields.along(*direction(demand)))

    def crack_range(self) -> tuple[float, float]:
        return self._in_tension.crack_range()

    def check_crack(self, demand: Demand) -> None:
        self._in_tension.check_crack(demand)

    def _capacity(self, demand: Demand, near: Capacity | None, guess: float | None) -> Capacity:
        if demand.crack_half_length:
            return super()._capacity(demand, near, guess)
        strength, stress = self.limit(demand), beam.stress_under_both(0.0, *direction(demand), math.inf)
        found = uncracked(strength, self.regime(demand, strength), Absent.NOT_MODELLED)
        return with_substrates(found, (self.real.substrate.yield_stress or 0.0) / stress, self.load_of(demand))

    def toughness_at(self, demand: Demand, load: float) -> Inference:
        return super().toughness_at(demand, load) if demand.crack_half_length else Inference(0.0)

    def least_thickness(self, demand: Demand, holds: bool) -> tuple[Answer, bool]:
        crack = demand.crack_half_length
        if not self.joint.is_thick:
            return Absent.GIVEN, False
        if not (holds and crack):
            return Absent.NO_CRACK if holds else Absent.FAILS_REGARDLESS, False
        load, (least, most) = self.load_of(demand), self.model.depth_range(crack / self.h)

        def margin(depth: float) -> float:
            thinner = self.real.changed({("size", "substrate_thickness"): float(depth) * self.h})
            return math.log(self.like(thinner).capacity(demand, guess=load).credited / load)

        try:
            depth = critical.rising_root(margin, crack / self.h, (least, most), 2, SIZE_TOLERANCE)
        except (InputError, SolveError):  # the model's range is narrower with a thickness
            return Absent.NOT_MODELLED, False
        return within_range(max(depth, least) * self.h), depth >= least
