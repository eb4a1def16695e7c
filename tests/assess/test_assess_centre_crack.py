import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from failmap import Joint
from failmap.assess import plate_margins
from failmap.sandwich import models
from failmap.sandwich.models.base import Settings
from failmap.sandwich.models.centre_crack import StrengthModel

from support import CONFIGS, THICK_JOINT, about, contents, decades, read, rows

JOINT, COLLAPSE = THICK_JOINT, CONFIGS / "joint-collapse.yaml"
THICK = ["geometry.thickness=5 mm", "geometry.half_width=200 mm", "joint.crack_half_length=4 mm"]


@pytest.fixture
def assess(run):
    def invoke(*sets, config=JOINT, status=0):
        return json.loads(
            run(
                "assess", config, "--json", *(f"--set={each}" for each in sets), status=status
            ).stdout
        )

    return invoke


def has(found, **expected):
    return {name: found[name] for name in expected} == about(expected, 1e-3)


def test_a_long_crack(assess):
    found = assess("joint.shear_stress=15 MPa", status=3)
    assert has(
        found,
        model="full-field",
        ls_mm=1.0699,
        tau_f_MPa=14.590,
        tau_f_closed_form_MPa=15.346,
        regime="C",
        status="ok",
    )
    assert has(
        found,
        critical_crack_half_length_mm=35.29,
        reserve_factor=14.590 / 15,
        holds=False,
        lefm_holds=False,
    )
    assert has(found, plateau_extent_mm=3 * 210 * 1.35 / (2 * np.pi * 4.89 * 0.91))


def test_a_short_crack(assess):
    assert has(assess(*THICK), tau_f_MPa=16.567, tau_f_closed_form_MPa=12.280, regime="B")


def test_collapse_governs_whichever_model_is_asked(assess):
    found = assess(config=COLLAPSE)
    assert has(
        found,
        tau_f_MPa=8.76,
        tau_f_closed_form_MPa=14.6,
        status="net-section",
        critical_crack_half_length_mm=25 * (1 - 8 / 14.6),
    )
    assert "collapse" in found["governs"]
    assert "edge conditions matter" in " ".join(found["warnings"])
    closed = assess(
        "model=closed-form",
        "geometry.substrate_thickness=null",
        "joint.shear_stress=10 MPa",
        config=COLLAPSE,
        status=3,
    )
    assert has(
        closed,
        tau_f_MPa=14.6,
        status="above-net-section",
        reserve_factor=0.876,
        required_toughness_N_per_mm=None,
    )
    assert "no toughness is enough" in closed["notes"][0]


def test_the_closed_forms_critical_crack_is_the_smallest_that_fails(assess):
    found = assess(*THICK, "model=closed-form", "joint.shear_stress=13 MPa", status=3)
    dugdale = 1.0699 * np.pi**2 / 8 / -np.log(np.cos(np.pi / 2 * 13 / 25.1))
    assert has(found, critical_crack_half_length_mm=dugdale)
    assert assess(
        *THICK[:2], "model=closed-form", "joint.shear_stress=13 MPa", "joint.crack_half_length=6 mm"
    )["holds"]


def test_no_crack_no_load_and_too_much_load(assess):
    assert has(
        assess("joint.crack_half_length=0"),
        tau_f_MPa=25.1,
        reserve_factor=2.51,
        required_toughness_N_per_mm=0,
    )
    assert "reserve_factor" not in assess("joint.shear_stress=null")
    assert has(assess("joint.shear_stress=0 MPa"), reserve_factor=None, holds=True)
    found = assess("joint.shear_stress=30 MPa", status=3)
    assert has(found, critical_crack_half_length_mm=None, required_toughness_N_per_mm=None)
    assert "even without a crack" in found["notes"][0]


def test_results_that_seem_to_contradict_each_other_are_explained(assess):
    jumped = assess(
        "model=closed-form", "joint.crack_half_length=2.5 mm", "joint.failure_stress=16 MPa"
    )
    assert jumped["inferred_toughness_N_per_mm"] is None
    assert "the closed form's jump" in jumped["notes"][0]
    assert "toughness used is too high" in " ".join(
        assess("joint.failure_stress=9 MPa")["warnings"]
    )
    longer = assess(
        "model=closed-form", "joint.crack_half_length=5 mm", "joint.shear_stress=17 MPa"
    )
    assert "a smaller crack fails" in " ".join(longer["warnings"])
    assert not assess("joint.shear_stress=8.76 MPa", config=COLLAPSE, status=3)["holds"]


def test_a_stiff_layer_has_no_closed_form(assess):
    found = assess("materials.substrate={E: 2 GPa}", "joint.shear_stress=1 MPa")
    assert has(found, tau_f_closed_form_MPa=None, plateau_extent_mm=None)
    assert "stiffer" in found["notes"][0]


def test_lefm_holds_for_a_brittle_layer(assess):
    found = assess("materials.layer.toughness=10 J/m2", "joint.shear_stress=1 MPa")
    assert found["lefm_holds"]
    assert "toughness from the config" in found["sources"]["layer"]


def test_toughness_from_a_test(assess):
    found = assess("joint.failure_stress=14.590 MPa")
    assert has(found, inferred_toughness_N_per_mm=0.38, inferred_toughness_is_lower_bound=False)
    for sets, config, cause in (
        (["joint.crack_half_length=1 mm", "joint.failure_stress=24.4 MPa"], JOINT, "strength"),
        (["joint.failure_stress=8.76 MPa"], COLLAPSE, "collapse"),
    ):
        found = assess(*sets, config=config)
        assert found["inferred_toughness_is_lower_bound"]
        assert 0 < found["inferred_toughness_N_per_mm"] < 0.38
        assert cause in found["notes"][0]
    assert assess(config=CONFIGS / "laboratory/toughness.yaml")["tau_f_MPa"] is None


@pytest.mark.slow
@settings(max_examples=40)
@given(
    st.sampled_from(["full-field", "closed-form"]),
    st.sampled_from([0, 0.01]),
    decades(1e-3, 10),
    st.floats(0.05, 0.94),
)
def test_each_inverse_round_trips(name, h_over_W, ls, load):
    model, t = (
        models.build(StrengthModel, name, Joint(10, h_over_W=h_over_W), Settings()),
        np.array([load]),
    )
    a = model.critical_crack(ls, t)
    assert model.capacity(a * (1 + 1e-4), ls) <= load
    assert (model.capacity(a * np.geomspace(0.2, 1 - 1e-4, 30), ls) > load).all()
    shorter = a * 0.9
    needed = plate_margins.least_ls(model, shorter, t)
    assert (
        model.capacity(shorter, needed[0] * (1 + 1e-5))
        >= load
        > model.capacity(shorter, needed[0] * (1 - 1e-4))
    )
    measured, bound = plate_margins.measured_ls(model, a, model.capacity(a, ls))
    assert (
        measured <= ls * (1 + 1e-4)
        if bound or name == "closed-form"
        else measured == pytest.approx(ls, rel=1e-4)
    )


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("joint.crack_length=1 m", "no ligament"),
        ("joint.crack_length=null", "give joint.crack_half_length"),
        ("geometry={}", "give geometry.thickness"),
        ("geometry.thickness=3", "no unit"),
        ("geometry={thickness: 3 mm, width: 1 m, half_width: 500 mm}", "only one"),
        ("geometry.h_over_W=0.5", "contradicts"),
        ("materials.layer=araldite", "Did you mean"),
        ("materials.layer={E: 3 GPa, shear_yield: 20 MPa}", "toughness"),
        ("joint.crack_length=1 nm", "it must be from"),
        ("model=fe-j2", "cannot use"),
        ("grid.a_over_h=3", "cannot be used by assess"),
    ],
)
def test_bad_joints(run, setting, words):
    assert words in run("assess", JOINT, f"--set={setting}", status=2).stderr


def test_an_implausible_magnitude_is_a_warning(run):
    assert (
        "substrate.E is 210 MPa, which is implausible"
        in run("assess", JOINT, "--set=materials.substrate={E: 210 MPa}", status=3).stderr
    )


def test_the_report_says_when_not_to_trust_it(run):
    report = " ".join(run("assess", JOINT).stdout.split())
    for words in (
        "HOLDS",
        "14.59 MPa",
        "15.35 MPa",
        "peel and shear lag",
        "a/W = 0.2",
        "depends on the bondline thickness",
        "Viana",
    ):
        assert words in report


def test_a_sweep_gives_a_row_each(run):
    found = rows(
        run(
            "assess",
            JOINT,
            "--sweep=joint.shear_stress={min: 10 MPa, max: 20 MPa, points: 2}",
            status=3,
        ).stdout
    )
    assert [(row["joint.shear_stress"], row["holds"]) for row in found] == [
        ("10 MPa", "true"),
        ("20 MPa", "false"),
    ]


@pytest.mark.parametrize("many", [False, True])
def test_a_residual_figure_names_its_joints_and_is_repeated_from_its_own_files(run, many):
    table = ["--joints", THICK_JOINT.with_name("joints.csv")] if many else []
    run("assess", JOINT, "--plot", "--format=svg", *table)
    assert (">J4<" in Path("outputs/thick-joint_residual.svg").read_text(encoding="utf-8")) == many
    table = ["--joints=outputs/thick-joint_residual.joints.csv"] if many else []
    run("assess", "outputs/thick-joint_residual.resolved.yaml", "--plot", "-o", "again", *table)
    assert contents("again") == contents("outputs")


def test_the_residual_strength_figure(run):
    run(
        "assess",
        JOINT,
        "--plot",
        "--format=svg",
        "--set=joint.shear_stress=15 MPa",
        "--name=j",
        status=3,
    )
    curves = read("outputs/j_residual.csv")
    a, full = np.transpose(
        [(row["crack_half_length_mm"], row["tau_f_full_field_MPa"]) for row in curves]
    )
    assert np.interp([0, 35.29, 40], a, full) == pytest.approx([25.1, 15, 14.59], rel=1e-3)
    assert all(
        words in Path("outputs/j_residual.svg").read_text()
        for words in ("load, 15 MPa", "collapse", "35.29")
    )


@pytest.mark.slow
def test_finite_elements_assess_free_edges(assess):
    sets = ["joint.crack_half_length=250 mm", "joint.shear_stress=6 MPa"]
    full, free = assess(*sets), assess(*sets, "model=fe-strip-yield")
    periodic = assess(*sets, "model=fe-strip-yield", "geometry.edges=periodic")
    for name in ("tau_f_MPa", "critical_crack_half_length_mm", "required_toughness_N_per_mm"):
        assert periodic[name] == pytest.approx(full[name], rel=1e-3)
    assert 0.85 < free["tau_f_MPa"] / full["tau_f_MPa"] < 0.98
