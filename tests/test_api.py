import numpy as np
import pytest

import failmap
from failmap import InputError, Joint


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
    found = failmap.strength(Joint(), a, ls)
    a[0], ls[0] = 0.1, 0.001
    assert found.regime[0] == "C"
    assert found.tau_bar[0] == pytest.approx(0.423126450400333 / np.sqrt(0.1 * np.pi))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Joint(nu_layer=0.6), "nu_layer is 0.6; it must be from 0 to 0.5"),
        (lambda: Joint(modulus_ratio=0), "modulus_ratio is 0"),
        (lambda: Joint(modulus_ratio="100"), "real number"),
        (lambda: Joint(modulus_ratio=[1, 2]), "one number"),
        (lambda: failmap.Regimes(strength_threshold=1), "strength_threshold"),
        (lambda: failmap.strength(Joint(), [1, -2], 1), "a_over_h is -2"),
        (lambda: failmap.strength(Joint(), 1, np.nan), "ls_over_h is nan"),
        (lambda: failmap.strength(Joint(), np.inf, 1), "a_over_h is inf"),
        (lambda: failmap.strength(Joint(), 1j, 1), "real number"),
        (lambda: failmap.strength(Joint(), [1, 2], [1, 2, 3]), "cannot be broadcast"),
        (lambda: failmap.strength(100, 1, 1), "failmap.Joint"),
        (lambda: failmap.strength(Joint(), 1, 1, model="exact"), "one of closed-form"),
        (lambda: failmap.strength(Joint(c_over_h=0.1), 1, 1), "mid-plane"),
        (lambda: failmap.strength(Joint(), 1, 1, model="full-field", edges="free"), "only periodic"),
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
