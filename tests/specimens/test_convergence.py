"""A load path is followed to its end for any joint, with nothing to tune."""

import math

import numpy as np
import pytest

import failmap
from failmap.config.resolving import joint_cases
from failmap.errors import RotationLimitExceeded

from joints import ALUMINIUM, STEEL, TOUGH, config, unruly

#: Slender beams whose arms turn past what the model follows. They are refused by name.
REFUSED = (16, 34, 35, 65, 89)
QUICK = (18, 94)


def model_of(joint):
    (item,) = joint_cases.of_config(failmap.load(joint)._request)
    return item.model, item.load_case


@pytest.mark.parametrize(
    "seed", [pytest.param(n, marks=[] if n in QUICK else pytest.mark.slow) for n in range(105)]
)
def test_the_path_reaches_its_greatest_load(seed):
    model, load_case = model_of(unruly(seed))
    if seed in REFUSED:
        with pytest.raises(RotationLimitExceeded, match="radians"):
            model.capacity(load_case)
        return
    bond, found = model.solve_bond(load_case, None, None)
    assert 0 <= found.failure_load <= found.bond_failure_load <= model.collapse_load(load_case)
    assert math.isfinite(found.bond_failure_load)
    assert (found.displacement > 0) == (found.failure_load > 0)
    if bonds := model.design.specimen.sheared_bonds:  # the shear on the bond balances the force
        state = bond.state_near(found.bond_failure_load)
        carried = (
            bonds
            * model.design.specimen_dimensions["width"]
            * np.ptp(state.profile.x)
            * state.profile.mean_shear
        )
        assert carried == pytest.approx(
            found.bond_failure_load, rel=2e-3, abs=1e-6 * model.collapse_load(load_case)
        )


@pytest.mark.slow
def test_a_step_does_not_end_before_the_cracks_faces_have_parted():
    """On a fine mesh they part node by node, and for some iterations the bond feels nothing."""
    arms = ALUMINIUM | {"yield_stress": 262, "may_yield": True}
    layer = {"E": 2000, "nu": 0.38, "tensile_yield": 45, "opening_toughness": 1.5}
    beam = config(
        "dcb",
        arms,
        layer,
        joint={"crack_length": 40},
        thickness=0.2,
        substrate_thickness=3,
        length=120,
    )
    usual, fine = (
        failmap.assess(beam | {"fe": {"refinement": each}}).capacity_N for each in (1, 1.5)
    )
    assert fine == pytest.approx(usual, rel=3e-3)


@pytest.mark.slow
def test_a_foil_is_followed_until_it_turns_too_far():
    """Its arms are so compliant that the least false stiffness on their faces would stall the
    iteration.
    """
    arms = STEEL | {"yield_stress": 800, "may_yield": True}
    beam = config(
        "dcb",
        arms,
        TOUGH,
        joint={"crack_length": 45},
        thickness=0.5,
        substrate_thickness=0.4,
        length=60,
        section="plane-strain",
    )
    with pytest.raises(RotationLimitExceeded):
        failmap.assess(beam)
