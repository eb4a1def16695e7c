import numpy as np
import pandas as pd
import pint
import pytest

import failmap
from failmap import InputError, Joint, crack_tip


@pytest.mark.parametrize("model", ["closed-form", "full-field"])
def test_scalars_arrays_and_empty_arrays(model):
    a, ls = np.array([[10.0], [30.0], [20.0]]), [0.1, 0.2]
    grid = failmap.strength(Joint(), a, ls, model=model)
    point = failmap.strength(Joint(), 30, 0.2, model=model)
    assert isinstance(point.tau_f_over_tau_y, float)
    assert isinstance(point.regime, str)
    for name in ("tau_f_over_tau_y", "tau_bar", "regime", "status"):
        assert getattr(grid, name).shape == (3, 2)
        assert getattr(grid, name)[1, 1] == getattr(point, name)
    assert failmap.strength(Joint(), [], 1, model=model).status.shape == (0,)


def test_a_result_does_not_change_with_the_arrays_that_made_it():
    a, ls = np.array([10.0]), np.array([0.1])
    result = failmap.strength(Joint(), a, ls)
    a[0], ls[0] = 0.1, 0.001
    assert result.regime[0] == "C"
    assert result.tau_bar[0] == pytest.approx(0.423126450400333 / np.sqrt(0.1 * np.pi))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Joint(nu_layer=0.6), "nu_layer is 0.6; it must be from 0 to 0.5"),
        (lambda: Joint(modulus_ratio=0), "modulus_ratio is 0"),
        (lambda: Joint(modulus_ratio="100"), "real number"),
        (lambda: Joint(modulus_ratio=[1, 2]), "one number"),
        (lambda: failmap.Regimes(strength_threshold=1), "strength_threshold"),
        (lambda: failmap.strength(Joint(), [1, -2], 1), "a_over_h is -2"),
        (lambda: Joint(h_over_W=np.nan), "h_over_W is nan"),
        (lambda: failmap.strength(Joint(), np.inf, 1), "a_over_h is inf"),
        (lambda: failmap.strength(Joint(), 1j, 1), "real number"),
        (lambda: failmap.strength(Joint(), [1, 2], [1, 2, 3]), "cannot be broadcast"),
        (lambda: failmap.strength(100, 1, 1), "failmap.Joint"),
        (lambda: failmap.strength(Joint(), 1, 1, model="exact"), "one of closed-form"),
        (lambda: failmap.strength(Joint(c_over_h=0.1), 1, 1), "mid-plane"),
        (
            lambda: failmap.strength(Joint(), 1, 1, model="full-field", edges="free"),
            "only periodic",
        ),
        (lambda: failmap.strength(Joint(), 1e7, 1, model="full-field"), "a_over_h is 10000000"),
        (lambda: failmap.strength(Joint(), 1, 1e-5, model="full-field"), "ls_over_h is 1e-05"),
        (lambda: failmap.strength(Joint(1e7), 1, 1, model="full-field"), "modulus_ratio"),
        (lambda: failmap.strength(Joint(h_over_W=1e-7), 1, 1, model="full-field"), "h_over_W"),
        (lambda: failmap.required_ls(Joint(), 1, 1), "tau_over_tau_y is 1"),
        (lambda: failmap.mode_mix(Joint(c_over_h=0)), "c_over_h is 0"),
        (lambda: failmap.tip_stress(Joint(h_over_W=0.1), 1), "no width"),
        (lambda: failmap.plastic_zone(Joint(), 1, model="closed-form"), "does not give"),
    ],
)
def test_bad_arguments_are_named(call, words):
    with pytest.raises(InputError, match=words):
        call()


def test_quantities_of_any_registry_are_converted():
    u, other = pint.UnitRegistry(), pint.UnitRegistry()
    expected = failmap.strength(Joint(h_over_W=0.005), 80, 0.3).tau_f_over_tau_y
    joint, a = (
        Joint(100 * u.GPa / (1000 * u.MPa), h_over_W=0.5 * other.mm / (10 * other.cm)),
        4 * u.cm / (0.5 * u.mm),
    )
    for a_over_h in (a, [a, 80], np.ones(2) * a, pd.Series([a, a], dtype=object)):
        result = failmap.strength(joint, a_over_h, 30 * other.percent)
        assert result.tau_f_over_tau_y == pytest.approx(expected, rel=1e-12)
    assert crack_tip.phase_angle(Joint(), 0.2, 0.1 * u.radian) == crack_tip.phase_angle(
        Joint(), 0.2, np.degrees(0.1)
    )
    assert crack_tip.astm_thickness(2 * u("MPa m^0.5") / (20 * u.MPa)).m_as("mm") == pytest.approx(
        25
    )
    for call in (
        lambda: failmap.strength(Joint(), 4 * u.cm, 0.3),
        lambda: Joint(h_over_W=u("1 mm")),
    ):
        with pytest.raises(InputError, match="meter, but it must be a ratio"):
            call()


@pytest.mark.parametrize("model", ["closed-form", "full-field"])
@pytest.mark.parametrize(
    "a",
    [
        [10, np.nan],
        np.ma.array([10, -999], mask=[0, 1]),
        pd.Series([10, None], dtype="Int64"),
        [10, np.ma.masked],
    ],
    ids=["nan", "masked", "pandas", "masked item"],
)
def test_a_gap_gives_nan_and_leaves_the_rest(model, a):
    result, whole = (
        failmap.strength(Joint(), a, 0.1, model=model),
        failmap.strength(Joint(), 10, 0.1, model=model),
    )
    np.testing.assert_equal(result.tau_f_over_tau_y, [whole.tau_f_over_tau_y, np.nan])
    assert (list(result.regime), list(result.status)) == (["C", ""], ["ok", "missing"])
    for values in (
        failmap.strength(Joint(h_over_W=0.01), 1, a, model=model).tau_bar,
        failmap.required_ls(Joint(), a, 0.3, model=model),
        failmap.k_calibration(Joint(), a, model=model),
        failmap.tip_stress(Joint(), a),
        failmap.mode_mix(Joint(), a),
        crack_tip.outer_stress(a),
    ):
        assert list(np.isnan(values)) == [False, True]


def test_scaling_a_result_in_place_changes_nothing_else():
    result = failmap.strength(Joint(h_over_W=0.01), [10.0], 0.1)
    before = result.tau_f_over_tau_y[0]
    result.tau_f_over_tau_y *= 25
    assert (result.regime[0], result.status[0], result.tau_f_over_tau_y[0]) == (
        "C",
        "ok",
        25 * before,
    )
    assert result.tau_bar[0] == pytest.approx(before / np.sqrt(0.1 * np.pi))
