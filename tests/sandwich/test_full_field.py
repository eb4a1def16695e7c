import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import failmap
from failmap import Joint, SolveError
from failmap.loading import Loading
from failmap.sandwich.full_field import galerkin, kernel, path_integration
from failmap.sandwich.full_field.elastic_crack import CentreCrack
from failmap.sandwich.full_field.families import CrackFamily
from failmap.sandwich.full_field.galerkin import Resolution

from support import decades, joint_of, poisson, reference

joints = st.builds(Joint, decades(0.01, 1e6), poisson, poisson, st.just(0) | decades(1e-6, 1))
ACCURACY = 3e-5  # docs/theory/verification.md


def solve(joint, a, ls):
    return failmap.strength(joint, a, ls, model="full-field")


@pytest.mark.parametrize("row", reference("full_field"))
def test_reference_strength(row):
    strength = solve(joint_of(row), row["a_over_h"], row["ls_over_h"])
    assert strength.tau_f_over_tau_y == pytest.approx(row["tau_f_over_tau_y"], rel=1e-4)
    assert strength.rp_over_h == pytest.approx(row["rp_over_h"], rel=5e-3)
    assert strength.status == row["status"]


@pytest.mark.parametrize("row", reference("k_calibration"))
def test_reference_k(row):
    tau_bar = failmap.k_calibration(joint_of(row), row["a_over_h"], model="full-field")
    assert tau_bar == pytest.approx(row["tau_bar"], rel=1e-4)


@given(joints)
def test_the_kernel_has_its_limits_and_agrees_with_the_transfer_matrix(joint):
    q = galerkin.RAY * np.geomspace(1e-20, 1e6, 80)
    stiffness = kernel.mid_plane(joint, q)
    assert stiffness[[0, -1]] == pytest.approx([joint.plane_strain_ratio, 1], rel=1e-9)
    assert kernel.coupled(joint, q)[0] == pytest.approx(stiffness, rel=1e-9)


def test_equal_materials_give_dugdale():
    a, ls = np.geomspace(1e-4, 1e6, 21)[:, None], np.geomspace(1e-4, 1e6, 23)
    strength, u = solve(Joint(1), a, ls), np.minimum(np.pi**2 * ls / (8 * a), 100)
    assert strength.tau_f_over_tau_y == pytest.approx(
        2 / np.pi * np.arctan(np.sqrt(np.expm1(2 * u))), rel=1e-5
    )
    assert strength.rp_over_h[u < 20] == pytest.approx((a * np.expm1(u))[u < 20], rel=1e-3)
    assert np.isinf(strength.rp_over_h[u > 30]).all()


def test_equal_materials_give_the_periodic_row():
    joint, a = Joint(1, h_over_W=0.01), np.array([0.01, 10, 50, 99, 99.9999])
    exact = (200 * np.tan(np.pi * a / 200)) ** -0.5
    assert failmap.k_calibration(joint, a, model="full-field") == pytest.approx(exact, rel=1e-6)
    strength = solve(joint, a[1:4, None], [0.01, 0.1])
    ends = np.sin(np.pi * a[1:4, None] / 200) / np.sin(
        np.pi * (a[1:4, None] + strength.rp_over_h) / 200
    )
    assert np.cos(np.pi * strength.tau_f_over_tau_y / 2) == pytest.approx(ends, rel=1e-5)


@pytest.mark.parametrize("joint", [Joint(100), Joint(0.2, 0.35, 0.2)])
def test_a_small_zone_follows_the_elastic_k(joint):
    strength = solve(joint, 42, 1e-4)
    assert strength.rp_over_h == pytest.approx(
        np.pi / 8 * np.pi * 1e-4, rel=5e-4
    )  # (K/tau_y)^2 is pi ls
    assert strength.tau_bar == pytest.approx(
        failmap.k_calibration(joint, 42, model="full-field"), rel=2e-5
    )


def test_a_long_crack_sees_only_the_remote_k_whatever_its_zone():
    ls = np.array([0.01, 0.3, 0.5, 3])  # zones within the layer, on the plateau, and past it
    assert solve(Joint(10), 1e6, ls).tau_bar == pytest.approx((np.pi * 1e6 / 10) ** -0.5, rel=5e-5)


def test_rigid_substrates_give_the_plateau():
    assert solve(Joint(1e6), 20, 0.01).tau_bar == pytest.approx(np.sqrt(0.7), rel=1e-3)


def test_convergence_is_exponential_in_the_number_of_functions():
    """The energy's error falls at least as fast as exp(-pi^2/spacing): faster than any power."""
    spacings = np.array([1.6, 1.2, 1.0, 0.8])
    errors = [
        abs(
            CentreCrack(Joint(1), 1, 1, Resolution(rates=spacing)).energy_release_rate * 2 / np.pi
            - 1
        )
        for spacing in spacings
    ]
    assert np.polyfit(1 / spacings, np.log(errors), 1)[0] < -(np.pi**2)


def test_load_paths_converge_at_fourth_order_or_better():
    ls = np.geomspace(0.01, 3, 200)
    exact = 2 / np.pi * np.arccos(np.exp(-(np.pi**2) * ls / 8))
    errors = []
    for spacing in (0.8, 0.4):
        paths = path_integration.PathIntegrator(
            CrackFamily(Joint(1), Loading.SHEAR, Resolution(lengths=spacing))
        ).paths(np.ones(1))
        errors.append(np.abs(paths.at_ls(np.zeros(ls.size, int), ls)[0] / exact - 1).max())
    assert np.log2(errors[0] / errors[1]) > 3.8


def test_a_solve_that_has_not_converged_is_an_error():
    with pytest.raises(SolveError, match="did not converge"):
        path_integration.PathIntegrator(
            CrackFamily(Joint(), Loading.SHEAR, Resolution(rates=2))
        ).paths(np.ones(1))


def cracks_of(joint):
    a = np.geomspace(1e-4, min(1e6, 0.9 * joint.half_width), 40)
    return (
        np.append(a, joint.half_width * (1 - np.geomspace(1e-2, 1e-9, 4))) if joint.h_over_W else a
    )


@pytest.mark.slow
@settings(max_examples=6)
@given(joints)
def test_strength_is_monotonic_bounded_and_invertible(joint):
    a, ls = cracks_of(joint)[:, None], np.geomspace(1e-4, 1e6, 150)
    strength = solve(joint, a, ls)
    t, limit = strength.tau_f_over_tau_y, 1 - a * joint.h_over_W
    assert ((t > 0) & (t <= limit)).all()
    assert (np.diff(t, axis=1) >= 0).all()
    assert (np.diff(t, axis=0) <= ACCURACY * t[1:]).all()
    assert ((strength.status == "net-section") == ((t == limit) & (joint.h_over_W > 0))).all()
    clear = t < 0.99 * limit
    back = failmap.required_ls(
        joint, np.broadcast_to(a, t.shape)[clear], t[clear], model="full-field"
    )
    assert back == pytest.approx(np.broadcast_to(ls, t.shape)[clear], rel=1e-4)


def test_a_cell_of_a_map_is_its_single_point_solve():
    joint, a, ls = (
        Joint(10, h_over_W=0.01),
        np.geomspace(0.01, 99, 200),
        np.geomspace(1e-3, 100, 200),
    )
    t = solve(joint, a[:, None], ls).tau_f_over_tau_y
    for i, j in np.random.default_rng(1).integers(200, size=(40, 2)):
        assert solve(joint, a[i], ls[j]).tau_f_over_tau_y == pytest.approx(t[i, j], rel=1e-12)


def test_it_is_continuous_at_the_border_and_at_collapse():
    before, after = solve(Joint(), [1.09 - 1e-7, 1.09], 0.01).tau_f_over_tau_y
    assert before == pytest.approx(after, rel=1e-6)
    t = solve(Joint(10, h_over_W=0.01), 50, np.geomspace(2, 5, 2000)).tau_f_over_tau_y
    assert t[0] < 0.48
    assert t[-1] == 0.5
    assert np.diff(t).max() < 1e-4


@pytest.mark.slow
@settings(max_examples=30)
@given(joints)
def test_a_finer_discretisation_changes_nothing_anywhere(joint):
    a, ls = cracks_of(joint), np.geomspace(1e-4, 1e6, 60)
    row = np.repeat(np.arange(a.size), ls.size)
    fine = (
        path_integration.PathIntegrator(
            CrackFamily(joint, Loading.SHEAR, Resolution(0.55, 0.08, 0.125))
        )
        .paths(a)
        .at_ls(row, np.tile(ls, a.size))[0]
    )
    assert solve(joint, a[:, None], ls).tau_f_over_tau_y.ravel() == pytest.approx(fine, rel=1e-4)
