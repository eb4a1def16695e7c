"""Each quick method of solving a bond, against the slower one that it stands for."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import failmap
from failmap.config.requests.entries import nest
from failmap.config.resolving import joint_cases
from failmap.specimens.bond import active_set, continuation, elastic, equilibrium, path_dependent
from failmap.specimens.bond.state import PlaneState
from failmap.specimens.elements import rows

from joints import COUPONS, PATCH, STRUCTURAL, TOUGH, config, ordinary, seeded, written

SPECIMENS = [*COUPONS, PATCH, *STRUCTURAL]
YIELDING = {"E": 70e3, "nu": 0.33, "yield_stress": 262, "hardening": 400, "may_yield": True}


def quick_for(quick, kinds):
    return [pytest.param(kind, marks=[] if kind in quick else pytest.mark.slow) for kind in kinds]


def capacity(joint):
    (case,) = joint_cases.of_config(failmap.load(joint)._request)
    return case.model.capacity(case.load_case)


def seeded_joint(kind, seed, **layer):
    changes = {f"materials.layer.{name}": value for name, value in layer.items()}
    return nest(written(seeded(kind, seed) | changes))


def lap(**materials):
    return config("single-lap", thickness=0.2, substrate_thickness=2, overlap=25, **materials)


@pytest.fixture
def iterations(monkeypatch):
    """A list that gains an entry for each iteration of the active set method."""
    calls = []
    solve = active_set.ActiveSetMethod.solve
    monkeypatch.setattr(
        active_set.ActiveSetMethod, "solve", lambda *given: calls.append(1) or solve(*given)
    )
    return calls


@given(st.floats(0.05, 3.1), st.floats(0.01, 1), st.sampled_from([0, -0.4]))
def test_at_a_solution_the_linear_law_is_the_tangent_of_the_true_one(angle, slip, softening):
    def true_force(work):
        norm = np.hypot(*work)
        return (1 + softening * norm) * work / norm

    work = slip * np.array([[np.sin(angle)], [np.cos(angle)]])
    radius = np.array([1 + softening * slip])
    law = active_set.linearise(PlaneState(work, true_force(work)), np.ones(1), radius, softening)
    for change in 1e-6 * slip * np.eye(2)[..., None]:
        assert law.force(work + change) == pytest.approx(true_force(work + change), abs=1e-10)


@pytest.mark.parametrize("kind", quick_for(["single-lap", "dcb"], SPECIMENS))
def test_the_load_as_an_unknown_is_that_of_a_search_by_the_augmented_lagrangian(kind, monkeypatch):
    joint = seeded_joint(kind, 1)
    direct = capacity(joint)
    monkeypatch.setattr(equilibrium, "MAX_ITERATIONS", 0)
    searched = capacity(joint)
    assert direct.failure_mode is searched.failure_mode
    assert direct.failure_load == pytest.approx(searched.failure_load, rel=1e-4)
    assert direct.bond_failure_load == pytest.approx(searched.bond_failure_load, rel=1e-4)


def test_a_laps_capacity_takes_about_ten_factorisations(iterations):
    capacity(lap())
    assert 0 < len(iterations) <= 12


def test_the_first_load_at_which_a_crack_grows_is_found_near_collapse():
    """Once this bond slips throughout, its mix of modes leaps, and it seems to hold again."""
    (case,) = joint_cases.of_config(failmap.load(ordinary(103))._request)
    bond, solved = case.model.solve_bond(case.load_case, None, None)
    loads = np.linspace(0.9, 0.999, 34) * bond.collapse_load
    toughness = case.model.design.toughnesses
    fails = np.array([bond.state(load).failure_index(toughness) > 1 for load in loads])
    first = fails.argmax()
    assert not fails[first:].all()
    assert loads[first - 1] < solved.bond_failure_load < loads[first]


@pytest.mark.parametrize("kind", quick_for(["single-lap"], SPECIMENS))
def test_a_softening_path_is_that_of_the_convex_steps(kind, monkeypatch):
    joint = seeded_joint(kind, 0, softening=1)
    quick = capacity(joint).bond_failure_load
    monkeypatch.setattr(continuation, "MAX_ITERATIONS", 0)
    assert quick == pytest.approx(capacity(joint).bond_failure_load, rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("softening", [0, 1])
def test_a_yielding_path_is_that_of_the_convex_steps(softening, monkeypatch):
    joint = lap(substrate=YIELDING, layer=TOUGH | {"softening": softening})
    quick = capacity(joint)
    monkeypatch.setattr(continuation, "MAX_ITERATIONS", 0)
    convex = capacity(joint)
    assert quick.first_yield_load < 0.8 * quick.failure_load
    assert quick.failure_load == pytest.approx(convex.failure_load, rel=1e-3)
    assert quick.displacement == pytest.approx(convex.displacement, rel=1e-2)


def test_a_peak_is_found_although_the_tip_goes_back_in_the_step_after_it(monkeypatch):
    joint = seeded_joint("strip-on-base", 2, softening=1)
    usual = capacity(joint).bond_failure_load
    monkeypatch.setattr(path_dependent, "STEP_SCALE", 0.2)
    assert usual == pytest.approx(capacity(joint).bond_failure_load, rel=1e-3)


@pytest.mark.parametrize("kind", quick_for(["single-lap", "doubler"], SPECIMENS))
def test_merged_rows_give_the_capacity_of_the_whole_grid(kind, monkeypatch):
    joint = seeded_joint(kind, 2)
    merged = capacity(joint)
    monkeypatch.setattr(rows, "NEAREST_LINE", 0)
    monkeypatch.setattr(elastic, "condensed_body", elastic._condense)
    whole = capacity(joint)
    assert merged.displacement != whole.displacement
    assert merged.failure_load == pytest.approx(whole.failure_load, rel=5e-4)
    assert merged.displacement == pytest.approx(whole.displacement, rel=1e-3)
