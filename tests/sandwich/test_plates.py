"""Substrates of finite thickness, and tension, in ratios."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import failmap
from failmap import InputError, Joint
from failmap.loading import Loading
from failmap.sandwich import beam
from failmap.sandwich.finite_elements import cracked_bodies, elastic
from failmap.sandwich.full_field import galerkin, kernel

from support import decades, reference

LOADINGS = ["shear", "tension"]


def plate(ratio, nu_layer, h_over_W, H_over_h, nu_substrate=0.3):
    return Joint(ratio, nu_substrate, nu_layer, h_over_W, substrate_thickness_over_h=H_over_h)


def full(joint, a, ls, loading):
    return failmap.strength(joint, a, ls, model="full-field", loading=loading)


def elements(joint, a, ls, loading, edges="periodic"):
    return failmap.strength(joint, a, ls, model="fe-strip-yield", edges=edges, loading=loading)


@pytest.mark.parametrize("row", reference("plates"))
def test_reference_strength(row):
    H_over_h = row["substrate_thickness_over_h"] or None
    joint = plate(
        row["modulus_ratio"], row["nu_layer"], row["h_over_W"], H_over_h, row["nu_substrate"]
    )
    strength = full(joint, row["a_over_h"], row["ls_over_h"], row["loading"])
    assert (
        strength.sigma_f_over_sigma_y
        == strength.tau_f_over_tau_y
        == pytest.approx(row["strength_over_yield"], rel=1e-4)
    )
    assert strength.rp_over_h == pytest.approx(row["rp_over_h"], rel=2e-3)
    assert strength.status == row["status"]


def test_the_kernel_of_a_uniform_strip_is_the_textbook_one():
    q = galerkin.RAY * np.geomspace(0.01, 3, 20)
    s, c, x = np.sinh(5 * q), np.cosh(5 * q), 5 * q
    for loading, sign in ((Loading.SHEAR, -1), (Loading.TENSION, 1)):
        assert kernel.mid_plane(plate(1, 0.3, 0, 4.5), q, loading) == pytest.approx(
            (s * s - x * x) / (s * c + sign * x)
        )


@pytest.mark.parametrize("loading", LOADINGS)
def test_thick_substrates_are_half_planes(loading):
    a, ls = np.array([[0.1], [10], [80]]), [0.01, 0.3]
    thick, finite = (
        full(plate(100, 0.3, 0.01, H_over_h), a, ls, loading) for H_over_h in (None, 1000)
    )
    assert finite.tau_f_over_tau_y == pytest.approx(thick.tau_f_over_tau_y, rel=3e-5)


def test_a_long_crack_is_two_beams():
    joint, a = plate(10, 0.3, 0, 1000), 1e6
    shear, tension = (
        failmap.k_calibration(joint, a, model="full-field", loading=loading) ** -2
        for loading in LOADINGS
    )
    assert shear * joint.plane_strain_ratio == pytest.approx(4 * a**2 / 1000, rel=0.01)
    assert tension * joint.plane_strain_ratio == pytest.approx(4 * a**4 / (3 * 1000**3), rel=0.01)


def test_equal_materials_in_tension_give_dugdale():
    a, ls = np.geomspace(1e-3, 1e5, 9)[:, None], np.geomspace(1e-3, 1e3, 7)
    exact = 2 / np.pi * np.arctan(np.sqrt(np.expm1(2 * np.minimum(np.pi**2 * ls / (8 * a), 100))))
    assert full(Joint(1), a, ls, "tension").sigma_f_over_sigma_y == pytest.approx(exact, rel=1e-5)


@pytest.mark.slow
@settings(max_examples=5)
@given(
    st.sampled_from(LOADINGS),
    decades(0.1, 1e4),
    st.floats(0, 0.45),
    st.sampled_from([0, 0.003, 0.1]),
    decades(1, 100),
)
def test_strength_never_falls_as_the_substrates_thicken(loading, ratio, nu, h_over_W, H_over_h):
    a, ls = np.geomspace(0.01, 0.9 / (h_over_W or 1e-3), 12)[:, None], np.geomspace(1e-3, 1e3, 25)
    t = np.array(
        [
            full(plate(ratio, nu, h_over_W, H), a, ls, loading).tau_f_over_tau_y
            for H in (H_over_h, 2 * H_over_h, None)
        ]
    )
    assert (np.diff(t, axis=0) > -2e-4 * t[1:]).all()
    assert ((t > 0) & (t <= 1 - a * h_over_W)).all()
    assert (np.diff(t, axis=2) >= 0).all()


def seeded(count):
    """Joints in the range that the two models share."""
    rng = np.random.default_rng(12)
    for i in range(count):
        ratio, H_over_h, width = 10 ** rng.uniform([0, 0, 0.5], [4, 2, 2.6])
        joint = plate(ratio, rng.uniform(0, 0.45), 1 / width, H_over_h, rng.uniform(0, 0.49))
        yield LOADINGS[i % 2], joint, min(width * 10 ** rng.uniform(-2, -0.01), 100 * H_over_h)


CORNERS = [
    (loading, plate(ratio, nu, h_over_W, 1), a)
    for loading in LOADINGS
    for ratio in (1, 1e4)
    for nu in (0, 0.45 if loading == "tension" else 0.49)
    for h_over_W, a in ((0.002, 0.01), (0.002, 100), (1, 0.99))
]
QUICK = [
    ("shear", plate(40, 0.35, 0.01, 3), 10),
    ("tension", plate(40, 0.35, 0.01, 3), 10),
    ("tension", Joint(), 1),
]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("loading", "joint", "a"),
    QUICK + [pytest.param(*case, marks=pytest.mark.slow) for case in [*CORNERS, *seeded(24)]],
)
def test_finite_elements_agree_with_the_full_field(loading, joint, a):
    ls = np.geomspace(1e-3, 1e4, 60)
    one, other = full(joint, a, ls, loading), elements(joint, a, ls, loading)
    sure = one.status != "second-zone"
    assert one.tau_f_over_tau_y[sure] == pytest.approx(other.tau_f_over_tau_y[sure], rel=1e-3)
    k = failmap.k_calibration(joint, a, model="fe-strip-yield", edges="periodic", loading=loading)
    assert k == pytest.approx(
        failmap.k_calibration(joint, a, model="full-field", loading=loading), rel=1e-3
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("joint", "a"), [(plate(1e3, 0.45, 0.01, None), 95), (plate(1e4, 0.45, 0.01, 1), 3)]
)
def test_where_a_second_zone_makes_one_too_strong_it_is_flagged_and_not_credited(joint, a):
    ls = np.geomspace(0.005, 0.5, 1500)
    one, both = (
        full(joint, a, ls, "tension"),
        elements(joint, a, ls, "tension").sigma_f_over_sigma_y,
    )
    excess = one.sigma_f_over_sigma_y / both - 1
    assert excess.max() > 0.002
    assert set(one.status[np.abs(excess) > 1e-3]) == {"second-zone"}
    assert (one.for_margins() < 1.001 * both).all()


def test_free_edges_in_tension_weaken_a_uniform_plate_as_eq_25_says():
    tau_bar = failmap.k_calibration(
        Joint(1, h_over_W=0.1), 5, model="fe-strip-yield", loading="tension"
    )
    assert tau_bar == pytest.approx(
        1 / (1.1867 * np.sqrt(5 * np.pi)), rel=1e-3
    )  # Isida's F at a/W = 0.5


@pytest.mark.slow
def test_a_j2_layer_feels_the_thickness_as_strip_yield_does():
    thick = Joint(10, h_over_W=0.01)
    joints = thick, replace(thick, substrate_thickness_over_h=3)
    j2, strip = (
        [failmap.required_ls(joint, 10, 0.2, model=model, edges="periodic") for joint in joints]
        for model in ("fe-j2", "full-field")
    )
    assert strip[1] > 2 * strip[0]
    assert 1 < j2[1] / strip[1] < j2[0] / strip[0] < 1.25


@pytest.mark.parametrize("loading", list(Loading))
@pytest.mark.parametrize("a_over_H", [2, 10])
def test_the_beam_estimate_of_the_substrates_stress_is_on_the_high_side(loading, a_over_H):
    joint, H_over_h = plate(40, 0.35, 0.002, 8), 8
    body, load = cracked_bodies.centre_crack(
        joint, a_over_H * H_over_h, False, 1e-3, cracked_bodies.TIP_GRADING, 1, loading
    )
    strain = np.einsum("egcd,ed->egc", body.deviator, elastic.displacement(body, load)[body.dofs])
    mises = (np.sqrt(6) * body.shear_modulus[:, None] * np.linalg.norm(strain, axis=2))[
        body.points[1].min(axis=1) > 0.5
    ]
    assert 0.4 < mises.max() / (beam.substrate_stress(loading, a_over_H, 1e-6) / 1e-6) < 1


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (
            lambda: failmap.strength(plate(10, 0.3, 0, 5), 1, 1),
            "closed-form model is for infinitely thick.*full-field",
        ),
        (
            lambda: failmap.strength(Joint(), 1, 1, loading="tension"),
            "closed-form model does not take; full-field",
        ),
        (lambda: failmap.strength(Joint(), 1, 1, loading="peel"), "shear or tension"),
        (lambda: failmap.tip_stress(plate(10, 0.3, 0, 5), 1), "semi-infinite.*failure-map"),
        (
            lambda: failmap.required_ls(Joint(), 1, 0.5, model="fe-j2", loading="tension"),
            "does not take",
        ),
        (lambda: plate(10, 0.3, 0, -1), "greater than 0"),
        (lambda: full(plate(10, 0.3, 0, 0.5), 1, 1, "shear"), "at least 1"),
        (
            lambda: full(plate(10, 0.49, 0, None), 1, 1, "tension"),
            "in tension, it must be from 0 to 0.45",
        ),
        (lambda: full(plate(10, 0.3, 1e-5, 2), 1, 1, "tension"), "W_over_H is 50000"),
        (lambda: elements(plate(10, 0.3, 0, 2), 300, 1, "shear"), "a_over_H is 150"),
        (lambda: elements(plate(10, 0.3, 0, 1), 50, 1e6, "shear"), "use full-field"),
    ],
)
def test_what_is_not_covered_is_refused(call, words):
    with pytest.raises(InputError, match=words):
        call()
