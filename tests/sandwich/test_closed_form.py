import numpy as np
import pytest
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

import failmap
from failmap import InputError, Joint, Regimes

from support import decades, joint_of, poisson, reference


@st.composite
def joints(draw, widths=(0, 1e-3, 0.01, 0.5)):
    joint = Joint(
        draw(decades(1, 1e6)), draw(poisson), draw(poisson), draw(st.sampled_from(widths))
    )
    assume(joint.shear_ratio >= 1)
    return joint


def t_of(*arguments, **options):
    return failmap.strength(*arguments, **options).tau_f_over_tau_y


@pytest.mark.parametrize("row", reference("closed_form"))
def test_reference_values(row):
    strength = failmap.strength(joint_of(row), row["a_over_h"], row["ls_over_h"])
    assert strength.tau_f_over_tau_y == pytest.approx(row["tau_f_over_tau_y"], rel=1e-12, abs=0)
    assert strength.regime == row["regime"]


@pytest.mark.parametrize("ratio", [1, 1 + 1e-9, 3, 100, 1e4, 1e6])
@pytest.mark.parametrize("h_over_W", [0, 1e-9])
def test_sixteen_decades_solve_the_printed_equation(ratio, h_over_W):
    a, ls = np.meshgrid(np.geomspace(1e-8, 1e8, 161), np.geomspace(1e-8, 1e8, 163))
    t = t_of(Joint(ratio, h_over_W=h_over_W), a, ls)
    assert ((t > 0) & (t <= 1)).all()

    def needed(t):
        dugdale = 8 / np.pi**2 * a * 0.5 * np.log1p(np.tan(np.pi * t / 2) ** 2)
        layer = t**2 * (1 - 1 / ratio) / (np.pi * 0.7 * (1 - a * h_over_W) ** 2)
        return np.where(a + ls < 1.1, dugdale, dugdale / ratio + layer)

    assert (needed(t * (1 - 1e-12)) < ls).all()
    assert ((needed(np.minimum(t * (1 + 1e-12), 1)) > ls) | (t > 1 - 1e-12)).all()


@given(joints(), decades(1e-6, 1e6))
def test_strength_never_falls_with_toughness_on_either_side_of_the_border(joint, a):
    assume(a < joint.half_width)
    ls = np.geomspace(1e-8, 1e8, 400)
    t = t_of(joint, a, ls)
    assert ((t > 0) & (t <= 1)).all()
    for side in (a + ls < 1.1, a + ls >= 1.1):
        assert (np.diff(t[side]) >= -1e-13).all()


def test_strength_can_fall_across_the_border_of_a_narrow_plate():
    before, after = t_of(Joint(100, h_over_W=1), 0.9, [0.199, 0.201])
    assert after < 0.5 * before


# Most of the plane is past the plate's edge or at full strength, so many draws are discarded.
@settings(suppress_health_check=[HealthCheck.filter_too_much])
@given(joints(), decades(1e-6, 1e6), decades(1e-6, 1e3))
def test_round_trip(joint, a, ls):
    assume(a < joint.half_width)
    t = t_of(joint, a, ls)
    assume(t < 0.999)
    back = failmap.required_ls(joint, a, t)
    assert t_of(joint, a, back) == pytest.approx(t, rel=1e-10)
    assert (
        back == pytest.approx(ls, rel=1e-9) or back + a < 1.1 <= ls + a
    )  # two solutions; the least is given


@given(poisson)
def test_rigid_substrates_give_equation_33(nu):
    joint = Joint(1e14, 0.3, nu)
    assert failmap.strength(joint, 10, 1e-4).tau_bar == pytest.approx(np.sqrt(1 - nu), rel=1e-10)
    assert failmap.k_calibration(joint, 10) == pytest.approx(np.sqrt(1 - nu), rel=1e-10)


@given(decades(1, 1e6), poisson, decades(2, 90))
def test_small_loads_give_equations_44_and_45(ratio, nu, a):
    joint, x = Joint(ratio, nu, nu, 0.01), a / 100
    layer = (1 - 1 / ratio) / (1 - nu) / (1 - x) ** 2
    width_squared = (1 - 0.025 * x**2 + 0.06 * x**4) ** 2 / np.cos(np.pi * x / 2)
    assert failmap.strength(joint, a, 1e-12).tau_bar ** -2 == pytest.approx(
        np.pi * a / ratio + layer, rel=1e-9
    )
    assert failmap.k_calibration(joint, a) ** -2 == pytest.approx(
        np.pi * a / ratio * width_squared + layer, rel=1e-12
    )


def test_a_point_typed_on_the_border_is_long():
    hundredths = np.arange(1, 110)
    assert set(failmap.strength(Joint(), hundredths / 100, (110 - hundredths) / 100).regime) <= {
        "C",
        "D",
    }
    assert failmap.strength(Joint(), 0.15, 0.95 - 1e-12).regime == "A"


def test_both_rules_can_be_changed():
    assert failmap.strength(Joint(), 2, 0.43, regimes=Regimes(strength_threshold=0.9)).regime == "D"
    moved = failmap.strength(Joint(), 2, 0.43, regimes=Regimes(boundary=3))
    assert (moved.regime, moved.tau_f_over_tau_y) == ("B", pytest.approx(0.443479820174393))


def test_status():
    strength = failmap.strength(
        Joint(10, h_over_W=0.01), [0.9, 1.1, 50, 50, 100, 200], [50, 50, 1, 5, 1, 1]
    )
    assert list(strength.status) == [
        "ok",
        "above-net-section",
        "ok",
        "above-net-section",
        "no-ligament",
        "no-ligament",
    ]
    assert np.isnan(strength.tau_f_over_tau_y[4:]).all()
    assert list(strength.regime[4:]) == ["", ""]


def test_a_load_that_the_two_equations_jump_over_has_no_toughness():
    assert t_of(Joint(), 0.5, 0.6 - 1e-9) < 0.95 < t_of(Joint(), 0.5, 0.6)
    assert np.isnan(failmap.required_ls(Joint(), 0.5, 0.95))


@pytest.mark.parametrize("joint", [Joint(0.5), Joint(1, 0.4, 0.2)])
def test_a_stiffer_layer_is_sent_to_the_full_field(joint):
    with pytest.raises(InputError, match="full-field"):
        failmap.strength(joint, 1, 1)
