"""The thermal mismatch across a specimen's width, by shear-lag theory.

Two substrates of stiffness E H across the width, with the mismatch strain Δα ΔT, have

    the steady-state energy release rate   G = (Δα ΔT)²/(2 C),    C = 1/(E1 H1) + 1/(E2 H2),
    the shear-lag length                   l = sqrt(h/(G_a C)),

for a layer of thickness h and shear modulus G_a. At the side edges of a joint of width b, the
energy release rate is about G tanh²(b/(2 l)).
"""

import math
from dataclasses import dataclass

from failmap.specimens.body import SpecimenBody
from failmap.specimens.description import Part
from failmap.specimens.laws.elasticity import membrane_properties


@dataclass(frozen=True)
class ThermalMismatch:
    """The mismatch strain, the shear-lag length in mm, and the steady-state G in N/mm."""

    strain: float
    shear_lag_length: float
    energy_release_rate: float


def thermal_mismatch(body: SpecimenBody, delta_T: float) -> ThermalMismatch:
    """Return the mismatch across the width, for a temperature change in K."""
    layout = body.layout(0.0)
    expansions = []
    compliance = 0.0
    for block in layout.substrates:
        membrane_compliance, expansion = membrane_properties(body.laws[block.part])
        expansions.append(expansion[1])
        compliance += membrane_compliance[1, 1] / block.depth
    strain = (expansions[0] - expansions[1]) * delta_T
    shear_modulus = body.laws[Part.LAYER].plies[0].stiffness()[5, 5]
    shear_lag_length = math.sqrt(layout.layer.depth / (shear_modulus * compliance))
    return ThermalMismatch(strain, shear_lag_length, strain**2 / (2 * compliance))
