import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import failmap
from failmap import Joint, SolveError
from failmap.sandwich import models
from failmap.sandwich.finite_elements import cracked_bodies, elastic, j2, postprocessing, von_mises
from failmap.sandwich.models.base import Model, Settings

PLATE = Joint(10, h_over_W=0.01)
J2 = {"model": "fe-j2", "edges": "periodic"}


def coarse(joint):
    return models.build(Model, "fe-j2", joint, Settings(refinement=0.5))


@given(st.lists(st.floats(-5, 5), min_size=3, max_size=3).map(np.array))
def test_the_tangent_is_the_derivative_of_the_return(strain):
    assume(abs(2 * np.linalg.norm(strain) - von_mises.RADIUS) > 1e-3)
    stress, scale = von_mises.radial_return(strain)
    steps = 1e-6 * np.eye(3)
    differences = (
        von_mises.radial_return(strain + steps)[0] - von_mises.radial_return(strain - steps)[0]
    ) / 2e-6
    assert von_mises.tangent(stress, scale) == pytest.approx(differences.T, abs=1e-7)
    assert np.linalg.norm(stress) == pytest.approx(min(2 * np.linalg.norm(strain), 2**0.5))


@pytest.fixture(scope="module")
def system():
    body, boundary = cracked_bodies.centre_crack(Joint(10, h_over_W=0.1), 1, True, 1e-3, 0.4, 0.5)
    return j2.J2System(body, boundary, body.in_layer)


def test_newtons_matrix_is_the_derivative_of_the_residual(system):
    def force(u):
        return system.linear_force(u) + system.deviatoric_force(
            von_mises.radial_return(system.strain(u))[0]
        )

    u = next(j2.load_path(system, np.array([0.5]), 0.1)).u
    stress, scale = von_mises.radial_return(system.strain(u))
    assert 0.05 < (scale < 1).mean() < 0.95

    def derivative(direction):
        size = 1e-8 / np.abs(system.strain(direction)).max()
        return (force(u + size * direction) - force(u - size * direction)) / (2 * size)

    # The matrix is nearly singular, so forces are compared, and not displacements.
    wanted = derivative(u * np.sin(3 * system.body.x[system.unknowns] + 1))
    recovered = derivative(system.solve_tangent(von_mises.tangent(stress, scale), wanted))
    assert recovered == pytest.approx(wanted, abs=1e-4 * np.abs(wanted).max())


@pytest.mark.slow
def test_a_load_past_collapse_is_an_error_in_the_solver_and_no_number_in_the_model(system):
    with pytest.raises(SolveError, match=r"did not converge beyond a load of 0\.(89|90)"):
        list(j2.load_path(system, np.array([0.93]), 0.3))
    assert np.isnan(failmap.required_ls(Joint(10, h_over_W=0.1), 1, 0.93, model="fe-j2"))


@pytest.mark.slow
def test_tip_slip_matches_the_reference_and_exceeds_strip_yield():
    ls = failmap.required_ls(PLATE, 1, [0.4, 0.7], **J2)
    assert ls == pytest.approx([0.1110, 0.3385], rel=0.02)
    assert ls / failmap.required_ls(PLATE, 1, [0.4, 0.7], model="full-field") == pytest.approx(
        [1.19, 1.13], abs=0.01
    )


@pytest.mark.slow
def test_a_small_zone_matches_the_reference():
    assert failmap.plastic_zone(Joint(100), 3, model="fe-j2") == pytest.approx(0.0287, rel=0.02)


def test_an_outline_is_closed_and_stays_in_the_layer():
    (outline,) = coarse(Joint(10, c_over_h=0)).zone_outlines(np.array([1.0]))
    assert (outline[0] == outline[-1]).all()
    assert outline[:, 1].min() == 0
    assert outline[:, 0].min() < 0 < outline[:, 0].max() < 1


def test_elastic_elements_agree_with_the_coupled_kernel():
    joint = Joint(100, c_over_h=0.1)
    body, boundary = cracked_bodies.semi_infinite(joint, 1e-5, (0.01, 1), False, 1)
    u = elastic.displacement(body, boundary)
    r, sliding, opening = postprocessing.face_jumps(body, u)
    near = (r > 1e-3) & (r < 10)
    assert (opening / sliding)[near] == pytest.approx(failmap.mode_mix(joint, r[near]), abs=1e-3)
    assert elastic.k_tip(body, u, 0.1) == pytest.approx(0.1, rel=1e-3)


@pytest.mark.slow
def test_a_longer_crack_matches_the_reference():
    assert failmap.required_ls(PLATE, 10, 0.7, **J2) == pytest.approx(1.010, rel=0.02)


@pytest.mark.slow
def test_a_long_zone_matches_the_reference():
    assert failmap.plastic_zone(Joint(100), 30, model="fe-j2") == pytest.approx(249, rel=0.02)


@pytest.mark.slow
def test_a_nearly_incompressible_layer_does_not_lock():
    joint = Joint(10, 0.3, 0.49, 0.01)
    standard = failmap.required_ls(joint, 1, 0.6, model="fe-j2")
    assert coarse(joint).required_ls(np.array(1.0), np.array(0.6))[0] == pytest.approx(
        standard, rel=0.01
    )
    assert 1 < standard / failmap.required_ls(joint, 1, 0.6, model="fe-strip-yield") < 1.25


@pytest.mark.slow
def test_mode_mix_is_elastic_outside_a_small_zone_odd_and_lowered_by_plasticity():
    x, k = np.array([0, 0.05]), np.array([0.3, 30])
    low, high = (
        models.build(Model, "fe-j2", Joint(100, c_over_h=c), Settings()).mode_mix(x, k)
        for c in (0.1, 0.9)
    )
    assert low == pytest.approx(-high, abs=1e-3)
    assert low[1, 0] == pytest.approx(failmap.mode_mix(Joint(100, c_over_h=0.1), 0.05), abs=0.003)
    assert (np.abs(low[:, 1]) < np.abs(low[:, 0]) / 3).all()


def test_a_tip_slip_is_read_past_the_nodes_at_the_tip_or_not_at_all():
    r = np.geomspace(1e-6, 1, 80)
    jump = 2 + 30 * r - 5 * r * np.log(r)
    assert postprocessing.at_tip(r, (jump * -np.expm1(-r / 1e-5))[None], 0.01) == pytest.approx(2)
    with pytest.raises(SolveError, match="not converged"):
        postprocessing.at_tip(r, (jump * -np.expm1(-r / 3e-4))[None], 0.01)
