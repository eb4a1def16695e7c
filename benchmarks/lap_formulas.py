"""The classical formulas for a single lap of like adherends, to compare failmap with.

Each criterion gives a utilisation under a force: 1 at failure, and about in proportion to the
force. Units are N, mm and MPa. The stresses are those of Volkersen, Luftfahrtforschung 15 (1938)
41, and of Goland and Reissner, Journal of Applied Mechanics 11 (1944) A17.
"""

import math
from dataclasses import dataclass

from scipy.optimize import brentq


@dataclass(frozen=True)
class Lap:
    overlap: float
    width: float
    bondline: float
    #: The adherends' thickness, modulus along the joint, and Poisson's ratio.
    thickness: float
    E: float
    nu: float
    adhesive_E: float
    adhesive_nu: float
    shear_strength: float
    tensile_strength: float
    G_Ic: float
    G_IIc: float

    @property
    def adhesive_G(self):
        return self.adhesive_E / (2 + 2 * self.adhesive_nu)


def mean_shear(lap, force):
    return force / (lap.width * lap.overlap)


def volkersen_shear(lap, force):
    """Return the peak shear stress of shear-lag theory."""
    decay_rate = math.sqrt(2 * lap.adhesive_G / (lap.E * lap.thickness * lap.bondline))
    half_overlap = decay_rate * lap.overlap / 2
    return mean_shear(lap, force) * half_overlap / math.tanh(half_overlap)


def goland_reissner_stresses(lap, force):
    """Return the peak peel stress and the peak shear stress."""
    c = lap.overlap / 2
    t = lap.thickness
    stress = force / (lap.width * t)
    bending = c / t * math.sqrt(3 * (1 - lap.nu**2) * stress / lap.E)
    moment_factor = 1 / (1 + 2 * math.sqrt(2) * math.tanh(bending / math.sqrt(2)))
    transverse_force_factor = moment_factor * bending

    beta = c / t * math.sqrt(8 * lap.adhesive_G * t / (lap.E * lap.bondline))
    concentration = (1 + 3 * moment_factor) * beta / math.tanh(beta) + 3 * (1 - moment_factor)
    shear = mean_shear(lap, force) * concentration / 4

    lam = c / t * (6 * lap.adhesive_E * t / (lap.E * lap.bondline)) ** 0.25
    from_moment = lam**2 * moment_factor / 2 * (math.sinh(2 * lam) - math.sin(2 * lam))
    from_force = lam * transverse_force_factor * (math.cosh(2 * lam) + math.cos(2 * lam))
    divisor = math.sinh(2 * lam) + math.sin(2 * lam)
    peel = stress * (t / c) ** 2 * (from_moment + from_force) / divisor
    return peel, shear


def by_stress(lap, peel, shear):
    return math.hypot(peel / lap.tensile_strength, shear / lap.shear_strength)


def by_energy(lap, peel, shear):
    """G in each mode is the layer's strain energy for each unit of area, at the end of the bond."""
    G_I = peel**2 * lap.bondline / (2 * lap.adhesive_E)
    G_II = shear**2 * lap.bondline / (2 * lap.adhesive_G)
    return math.sqrt(G_I / lap.G_Ic + G_II / lap.G_IIc)


CRITERIA = {
    "uniform shear": lambda lap, force: by_stress(lap, 0, mean_shear(lap, force)),
    "Volkersen, stress": lambda lap, force: by_stress(lap, 0, volkersen_shear(lap, force)),
    "Volkersen, energy": lambda lap, force: by_energy(lap, 0, volkersen_shear(lap, force)),
    "Goland–Reissner, stress": lambda lap, force: by_stress(
        lap, *goland_reissner_stresses(lap, force)
    ),
    "Goland–Reissner, energy": lambda lap, force: by_energy(
        lap, *goland_reissner_stresses(lap, force)
    ),
}


def failure_load(criterion, lap, critical_utilisation=1.0):
    """Return the force at which a criterion reaches its critical value."""
    return brentq(lambda force: criterion(lap, force) - critical_utilisation, 1e-3, 1e8)
