"""Joints on which a shortcut to the capacity goes wrong."""

import json
import math

import pytest
import yaml
from scipy import stats

import failmap

from support import ROOT

pytestmark = pytest.mark.filterwarnings("ignore::failmap.FailmapWarning")
slow = pytest.mark.slow

HARD = ROOT / "tests" / "data" / "hard_joints"
LONG_LAP = HARD / "long-double-lap.yaml"


def assess(base, changes=None):
    return failmap.assess(failmap.load(base, changes))


def yield_stress_at(probability, mean, share):
    """Changes that fix the substrate's yield stress at a quantile, and take the load off."""
    law = stats.lognorm(math.sqrt(math.log1p(share**2)), scale=mean / math.hypot(1, share))
    return {"materials.substrate.yield_stress": f"{law.ppf(probability)} MPa", "joint.force": None}


@slow
def test_a_single_laps_substrates_yield_out_of_proportion_to_the_load():
    joint = HARD / "yield-scatters.yaml"
    found = assess(joint)
    assert found.probability_of_failure == pytest.approx(8.6e-4, rel=0.05)
    assert found.capacity_5pct_N == pytest.approx(2018, rel=2e-3)
    for probability, load in ((found.probability_of_failure, 1844), (0.05, found.capacity_5pct_N)):
        assert assess(joint, yield_stress_at(probability, 130, 0.05)).capacity_N == pytest.approx(
            load, rel=2e-3
        )


@slow
def test_a_second_substrate_inherits_scatter():
    joint = HARD / "inherited-scatter.yaml"
    found = assess(joint).probability_of_failure
    assert found == pytest.approx(0.0091, rel=0.05)
    assert found == assess(joint, {"materials.second_substrate": None}).probability_of_failure
    assert assess(joint, yield_stress_at(found, 240, 0.08)).capacity_N == pytest.approx(
        3512, rel=2e-3
    )


@slow
def test_a_saved_bound_gives_the_least_capacity_that_the_tests_allow(run):
    run(
        "fit",
        LONG_LAP,
        "--tests",
        HARD / "long-strips.csv",
        "--fit=shear_yield,toughness",
        "--save=glue.yaml",
    )
    saved = "--set=materials.layer={file: glue.yaml}"
    found = json.loads(run("assess", LONG_LAP, saved, "--json").stdout)
    assert found["capacity_N"] == pytest.approx(66.3e3, rel=5e-3)
    assert any(
        "shear_yield is only a lower bound" in each and "the lowest in that range" in each
        for each in found["warnings"]
    )

    with open("glue.yaml", encoding="utf-8") as file:
        ((low, high),) = yaml.safe_load(file)["ranges"]["shear_yield"]
    for value in (low, "40 MPa", "70 MPa", "120 MPa", high):
        direct = run(
            "assess", LONG_LAP, saved, f"--set=materials.layer.shear_yield={value}", "--json"
        )
        assert found["capacity_N"] <= json.loads(direct.stdout)["capacity_N"] * (1 + 1e-4)


@slow
@pytest.mark.parametrize("guess", [5, 25, 100])
def test_a_fit_gives_every_range_whatever_its_first_guess(guess):
    lap = failmap.load(LONG_LAP, {"materials.layer.shear_yield": f"{guess} MPa"})
    found = failmap.fit(lap, HARD / "long-double-laps.csv", "shear_yield").fitted["shear_yield"]
    assert found.value is None
    assert found.ranges == [
        pytest.approx([5.48, 6.24], rel=3e-3),
        [pytest.approx(40.9, rel=0.015), None],
    ]


def test_a_weak_base_yields_in_shear():
    found = assess(HARD / "weak-base.yaml")
    assert found.capacity_N == pytest.approx(30 / math.sqrt(3) * 30 * 50, rel=1e-4)
    assert (found.holds, found.status) == (False, "substrate-yields")


def test_assumed_cracks_take_no_bond_away_and_given_ones_do():
    joint, shear_yield = HARD / "thick-bond.yaml", 5.16
    assumed, given = assess(joint), assess(joint, {"joint.crack_length": "3 mm"})
    assert [assumed.collapse_N, given.collapse_N] == pytest.approx(
        [shear_yield * 25 * bond for bond in (12.5, 6.5)]
    )
    assert [assumed.capacity_N, given.capacity_N] == pytest.approx([1606, 837], rel=2e-3)
    tests = {"failure_force [N]": [1590, 1606, 1622]}
    assert failmap.fit(joint, tests, "shear_yield").fitted["shear_yield"].value == pytest.approx(
        shear_yield, rel=2e-3
    )
