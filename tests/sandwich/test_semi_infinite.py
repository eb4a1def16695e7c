import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import failmap
from failmap import Joint, crack_tip
from failmap.sandwich.full_field import plastic_zone
from failmap.sandwich.full_field.galerkin import Resolution
from failmap.sandwich.full_field.semi_infinite import POINTWISE, SemiInfiniteCrack

from support import decades, joint_of, poisson, reference

joints = st.builds(Joint, decades(0.01, 1e6), poisson, poisson, st.just(0), st.floats(0.001, 0.999))


@pytest.mark.parametrize("row", reference("mode_mix"))
def test_reference_mode_mix(row):
    assert failmap.mode_mix(joint_of(row)) == pytest.approx(
        row["opening_over_sliding"], rel=0.01, abs=0.003
    )


@pytest.mark.parametrize("ratio", [10, 100, 1000])
def test_reference_plastic_zone(ratio):
    chosen = [row for row in reference("plastic_zone") if row["modulus_ratio"] == ratio]
    rp = failmap.plastic_zone(Joint(ratio), [row["k_remote"] for row in chosen])
    assert rp == pytest.approx([row["rp_over_h"] for row in chosen], rel=0.01)


@settings(max_examples=25)
@given(joints)
def test_equation_1_through_the_energy_release_rate(joint):
    intensities = SemiInfiniteCrack(joint, 1e-9, 1, POINTWISE).tip_intensities()
    assert np.hypot(*intensities) == pytest.approx(crack_tip.k_tip_ratio(joint), rel=1e-4)


@pytest.mark.parametrize("joint", [Joint(1), Joint(1000), Joint(1e6, 0.2, 0.5), Joint(0.01)])
def test_the_stress_meets_the_inner_and_outer_fields(joint):
    inner, outer = failmap.tip_stress(joint, [1e-8, 1e10])
    assert inner == pytest.approx(crack_tip.inner_stress(joint, 1e-8), rel=1e-4)
    assert outer == pytest.approx(crack_tip.outer_stress(1e10), rel=2e-4)


@pytest.mark.parametrize("nu", [0, 0.3, 0.49])
def test_the_plateau(nu):
    joint = Joint(1e6, nu, nu)
    assert failmap.tip_stress(joint, 10) / crack_tip.k_tip_ratio(joint) == pytest.approx(
        np.sqrt(1 - nu), rel=1e-3
    )


@settings(max_examples=10)
@given(joints)
def test_mode_mix_is_odd_about_the_mid_plane(joint):
    def at(c):
        ratio = failmap.mode_mix(
            Joint(joint.modulus_ratio, joint.nu_substrate, joint.nu_layer, 0, c), [0, 0.01, 1]
        )
        return np.arctan(ratio)

    assert at(1 - joint.c_over_h) == pytest.approx(-at(joint.c_over_h), abs=1e-4)
    assert (at(0.5) == 0).all()


def test_equal_materials_have_no_mode_mix_and_dugdales_zone_at_any_height():
    joint = Joint(1, c_over_h=0.01)
    assert failmap.mode_mix(joint, [0, 0.01, 1]) == pytest.approx(0, abs=1e-8)
    assert failmap.plastic_zone(joint, [0.1, 1]) == pytest.approx(
        np.pi / 8 * np.array([0.01, 1]), rel=2e-4
    )


def test_the_zone_agrees_with_reciprocity():
    """On the mid-plane, the elastic slip at Rp behind the tip is 2G/tau_y."""
    rp = np.array([1e-3, 0.3, 10, 1e3])
    slip = SemiInfiniteCrack(Joint(100), 1e-3, 1e3, POINTWISE).displacement(rp)[0]
    crack = SemiInfiniteCrack(Joint(100), 1e-3, 1e3, Resolution())
    assert np.array(
        [plastic_zone.remote_intensity(crack, length) for length in rp]
    ) == pytest.approx(200 * slip, rel=1e-4)


def test_an_off_centre_zone_has_its_limits():
    """A small zone shields K_II alone. A long one forgets where the crack lies."""
    joint = Joint(100, c_over_h=0.1)
    small, long = failmap.plastic_zone(joint, [0.01, 300])
    k_sliding = 0.01 * crack_tip.k_tip_ratio(joint) * np.cos(np.arctan(failmap.mode_mix(joint)))
    assert small == pytest.approx(np.pi / 8 * k_sliding**2, rel=1e-3)
    assert long == pytest.approx(failmap.plastic_zone(Joint(100), 300), rel=1e-3)


def test_closed_forms_at_the_papers_values():
    joint = Joint(1000)
    assert round(crack_tip.plateau_extent(joint)) == 227
    assert crack_tip.outer_stress(crack_tip.plateau_extent(joint)) == pytest.approx(
        np.sqrt(0.7 / 1000)
    )
    assert crack_tip.transition_k_remote(joint) == pytest.approx(np.sqrt(1000 / 0.7))
    assert crack_tip.zone_regime_i(joint, np.sqrt(1000 / 0.7)) == pytest.approx(
        crack_tip.transition_zone(joint)
    )
    assert crack_tip.transition_zone(joint) == pytest.approx(1 / (0.7 * np.pi))
    assert crack_tip.zone_regime_ii(68) == pytest.approx(68**2 / np.pi)
    assert crack_tip.regime_i_thickness(joint, crack_tip.transition_k_tip(joint)) == pytest.approx(
        1
    )
    assert crack_tip.astm_thickness(2) == 10


@pytest.mark.parametrize(
    ("nu", "betas"),
    [
        (0, [0.250, 0.409, 0.490, 0.499]),
        (0.3, [0.143, 0.234, 0.280, 0.285]),
        (0.49, [0.010, 0.016, 0.019, 0.020]),
    ],
)
def test_table_1(nu, betas):
    parameters = np.array([failmap.dundurs(Joint(ratio, nu, nu)) for ratio in (3, 10, 100, 1000)])
    assert pytest.approx(np.array([[0.5, 0.818, 0.980, 0.998], betas]), abs=5e-4) == parameters.T


def test_the_williams_displacements_carry_a_k_of_one():
    def u(x, y):
        return np.array(crack_tip.williams_displacement(np.hypot(x, y), np.arctan2(y, x), 0.3))

    e = 1e-6
    shear = (u(2, e) - u(2, -e))[0] / (2 * e) + (u(2 + e, 0) - u(2 - e, 0))[1] / (2 * e)
    assert shear == pytest.approx(1 / np.sqrt(2 * np.pi * 2), rel=1e-8)


def test_equation_13_follows_the_computed_angle_once_its_constant_is_fitted():
    c = np.array([0.001, 0.01, 0.1, 0.3, 0.7, 0.95])
    angle = np.degrees(np.arctan([failmap.mode_mix(Joint(10, c_over_h=height)) for height in c]))
    constant = crack_tip.fit_phase_constant(Joint(10), c, angle)
    assert crack_tip.phase_angle(Joint(10), c, constant) == pytest.approx(angle, abs=1)
    assert crack_tip.fit_phase_constant(
        Joint(10), c, crack_tip.phase_angle(Joint(10), c, 7)
    ) == pytest.approx(7)
