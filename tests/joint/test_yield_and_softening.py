"""Substrates that yield, laws that soften, and travel, against what is independent of the code."""

import re
from pathlib import Path

import numpy as np
import pytest
import yaml

import failmap
from failmap.cli import console
from failmap.specimens.bond import path_dependent
from failmap.specimens.laws.plasticity import DEVIATOR, J2Plasticity, PlasticState

from joints import ALUMINIUM, BRITTLE, CARBON, STEEL, TOUGH, config
from support import CONFIGS, read, real_materials, rows

pytestmark = pytest.mark.filterwarnings("ignore::failmap.FailmapWarning")
slow = pytest.mark.slow

REFERENCES = real_materials("yielding", "softening")
SOFTENING, SUBSTRATE = "materials.layer.softening", "materials.substrate"
SIZES = {"thickness": 0.5, "substrate_thickness": 2, "overlap": 20, "free_length": 10, "width": 25}
LAP = config("double-lap", layer=TOUGH, second_substrate_thickness=4, **SIZES)
BEAM = {
    "thickness": 0.5,
    "substrate_thickness": 3,
    "width": 25,
    "length": 60,
    "joint": {"crack_length": 20},
}


def assess(base, changes=None):
    return failmap.assess(failmap.load(base, changes or {}))


def said(found):
    return " ".join(str(found).split())


def metal(yield_stress, **others):
    """As changes to a config."""
    values = {"yield_stress": f"{yield_stress} MPa", "may_yield": True} | others
    return {f"{SUBSTRATE}.{word}": value for word, value in values.items()}


@pytest.mark.parametrize(
    "n", [pytest.param(n, marks=[] if n == 9 else slow) for n in range(len(REFERENCES))]
)
def test_reference_values(n):
    row = REFERENCES[n]
    found, yields = assess(row["config"]), "may_yield" in row["config"]["materials"]["substrate"]
    assert found.capacity_N == pytest.approx(row["capacity_N"], rel=0.04 if yields else 0.02)
    assert found.travel_mm == pytest.approx(row["travel_mm"], rel=0.1 if yields else 0.05)
    assert (found.first_yield_N is not None) == yields


def test_radial_return_in_simple_shear():
    """With a slope H in tension, the shear stress is (tau_y + H gamma/3)/(1 + H/3G), and the
    plastic strain over √3.
    """
    modulus, strength, slope, gamma = 26e3, 300.0, 2e3, 0.02
    flow = J2Plasticity(np.full((1, 3), 2 * modulus), np.array([strength]), np.array([slope]))
    strain = (DEVIATOR @ [0, 0, gamma, 0])[None, :, None]
    after = flow.return_mapping(strain, PlasticState(np.zeros((1, 3, 1)), np.zeros((1, 1))))
    stress = (strength / 3**0.5 + slope * gamma / 3) / (1 + slope / (3 * modulus))
    assert 2 * modulus * DEVIATOR.T @ (strain - after.strain).ravel() == pytest.approx(
        [0, 0, stress, stress]
    )
    assert after.equivalent_strain.item() == pytest.approx((gamma - stress / modulus) / 3**0.5)
    assert flow.return_mapping(0.9 * strain, after).equivalent_strain == pytest.approx(
        after.equivalent_strain
    )


def test_a_high_yield_stress_and_no_softening_change_nothing():
    found, plain = assess(LAP, metal(5000) | {SOFTENING: "rectangular"}), assess(LAP)
    assert (found.capacity_N, found.travel_mm) == (plain.capacity_N, plain.travel_mm)
    assert "the joint fails before they do" in said(found)


@slow
def test_the_least_softening_and_the_least_yield_tend_to_none():
    """Unlike none at all, they are solved along a path."""
    joint = config("dcb", layer=TOUGH, **BEAM)
    plain = assess(joint)
    for changes in ({SOFTENING: 1e-3}, metal(0.98 * plain.substrate_stress_MPa)):
        found = assess(joint, changes)
        assert (found.capacity_N, found.travel_mm) == pytest.approx(
            (plain.capacity_N, plain.travel_mm), rel=5e-3
        )
    assert found.first_yield_N < found.capacity_N


@slow
def test_a_short_bond_carries_its_shear_yield():
    """Its substrates are thin, so that little peel takes from the shear."""
    layer = TOUGH | {"opening_toughness": 4.7, "softening": 1}
    short = config(
        "double-lap", STEEL, layer, thickness=0.1, substrate_thickness=0.4, overlap=4, free_length=5
    )
    short["geometry"]["section"] = "plane-strain"
    assert assess(short).capacity_N == pytest.approx(2 * 17.9 * 4, rel=0.01)


@slow
@pytest.mark.parametrize("n", [1, 5])
def test_halved_steps_change_little(monkeypatch, n):
    usual = assess(REFERENCES[n]["config"]).capacity_N
    monkeypatch.setattr(path_dependent, "STEP_SCALE", path_dependent.STEP_SCALE / 2)
    halved = assess(REFERENCES[n]["config"]).capacity_N
    assert halved != usual
    assert halved == pytest.approx(usual, rel=5e-3)


@slow
def test_a_long_crack_does_not_care_about_softening():
    beam = config("dcb", STEEL, BRITTLE, **BEAM | {"length": 300, "joint": {"crack_length": 200}})
    assert assess(beam, {SOFTENING: 1}).capacity_N == pytest.approx(
        assess(beam).capacity_N, rel=5e-3
    )


@slow
def test_a_lap_stops_where_a_section_yields_throughout():
    found = assess(LAP, metal(100, hardening="1 GPa"))
    assert found.capacity_N == pytest.approx(100 * 4 * 25)
    assert (found.governs, found.bond_capacity_N, found.regime) == (
        "substrates' collapse",
        None,
        None,
    )
    assert "a metal that hardens may carry more" in said(found)


@slow
def test_a_beam_stops_where_an_arm_becomes_a_hinge():
    """The zone is short, so the greatest moment is about that at the tip; and the layer is too thin
    to help.
    """
    strong = TOUGH | {"tensile_yield": 200, "opening_toughness": 20}
    found = assess(
        config("dcb", layer=strong, **BEAM | {"thickness": 0.05, "joint": {"crack_length": 40}}),
        metal(100),
    )
    assert found.governs == "substrates' collapse"
    assert 40 * found.capacity_N == pytest.approx(100 * 25 * 3**2 / 4, rel=0.01)


@slow
def test_a_turn_that_the_model_cannot_follow_is_refused(run, monkeypatch):
    monkeypatch.setattr(path_dependent, "MAX_ROTATION", 0.005)
    beam = config("dcb", ALUMINIUM | {"yield_stress": 125, "may_yield": True}, TOUGH, **BEAM)
    assert (
        "the model allows rotations up to"
        in run("assess", "c.yaml", config=yaml.safe_dump(beam), status=2).stderr
    )


def test_first_yield_points_to_may_yield():
    found = assess(LAP, metal(100, may_yield=False, hardening="1 GPa"))
    assert (found.governs, found.first_yield_N) == ("substrates' yield", found.capacity_N)
    assert "set its may_yield to true" in said(found)
    assert "hardening has no effect" in said(found)


def test_a_datasheets_values_give_the_hardening():
    found = assess(LAP, metal(1000, ultimate_stress="1100 MPa", elongation="20%"))
    assert "a hardening of 500 MPa" in said(found)


def test_a_named_adhesive_says_which_law_its_source_uses():
    named = failmap.load(LAP, {"materials.layer": "araldite-2015"})
    assert "set materials.layer.softening to triangular" in said(assess(named))
    found = assess(named, {SOFTENING: "triangular"})
    assert (found.cohesive_law, "The rectangular law" in said(found)) == ("triangular", False)
    assert "triangular" in found.sources["layer"]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({SOFTENING: 1.5}, "from 0 to 1"),
        ({SOFTENING: "exponential"}, "triangular for 1"),
        ({f"{SUBSTRATE}.may_yield": True}, "give materials.substrate.yield_stress"),
        (metal(300, elongation=0.1), "give materials.substrate.ultimate_stress"),
        (metal(300, ultimate_stress="400 MPa", elongation=12), "as in 12%"),
        (metal(300, ultimate_stress="200 MPa", elongation=0.1), "below its yield_stress"),
        (metal(300, hardening="-1 MPa"), "at least 0"),
        (
            {SUBSTRATE: config("dcb", CARBON)["materials"]["substrate"]} | metal(300),
            "is for a metal",
        ),
    ],
)
def test_errors(changes, message):
    with pytest.raises(failmap.InputError, match=message):
        assess(LAP, changes)


@pytest.mark.parametrize("changes", [{SOFTENING: 1}, {f"{SUBSTRATE}.may_yield": True}])
def test_a_centre_crack_refuses_them_by_name(changes):
    with pytest.raises(
        failmap.InputError, match=f"{next(iter(changes))} is given, but a centre crack cannot"
    ):
        assess(CONFIGS / "joint.yaml", changes)


def test_everyday_words_in_a_table_set_a_key_only_when_told(run):
    Path("t.csv").write_text(
        "overlap [mm],Elongation [%],layer.softening,may_yield\n20,25,rectangular,yes\n"
    )
    joint = yaml.safe_dump(LAP), "--set", f"{SUBSTRATE}.yield_stress=1 GPa"
    passed = run("assess", "c.yaml", "--joints=t.csv", *joint[1:], config=joint[0])
    assert "passed through: 'Elongation [%]'" in passed.stderr
    assert "the adherends may yield" in rows(passed.stdout)[0]["notes"]
    told = run(
        "assess",
        "c.yaml",
        "--joints=t.csv",
        *joint[1:],
        "--column=Elongation=substrate.elongation",
        status=2,
    )
    assert "give materials.substrate.ultimate_stress" in told.stderr


@slow
def test_the_plot_writes_the_travel_and_long_work_says_that_it_goes_on(run, monkeypatch):
    monkeypatch.setattr(console, "LINE_DELAY", 0)
    beam = config("dcb", layer=TOUGH | {"softening": 0.5}, **BEAM)
    done = run(
        "assess",
        "c.yaml",
        "--plot",
        "-o.",
        "--name=c",
        "--set=plot.dpi=40",
        config=yaml.safe_dump(beam),
    )
    assert re.search(r"^assess: \d+%.*, about \d+ s left$", done.stderr, re.M)
    found = assess("c_residual.resolved.yaml")
    travel, force = np.array([list(each.values()) for each in read("c_residual.travel.csv")]).T
    assert (travel[0], force[0], found.cohesive_law) == (0, 0, "trapezoidal")
    assert (travel[-1], force[-1]) == pytest.approx((found.travel_mm, found.capacity_N))
    assert 0 < np.diff(travel).min() <= np.diff(travel).max() < 0.12 * travel[-1]


def made_up(joint, table):
    """Each row twice, a little above and below its capacity."""
    forces = [each.capacity_N for each in failmap.assess_many(joint, table)]
    measured = [force * factor for factor in (1.003, 1 / 1.003) for force in forces]
    return {name: 2 * column for name, column in table.items()} | {
        "failure_force [N]": measured
    }, forces


@slow
def test_a_fit_with_softening_gives_back_the_layer_and_saves_its_law():
    joint, table = failmap.load(LAP, {SOFTENING: 1}), {"overlap [mm]": [15]}
    tests, forces = made_up(joint, table)
    found = failmap.fit(
        failmap.load(joint, {"materials.layer.shear_yield": "25 MPa"}), tests, "shear_yield"
    )
    assert found.tests[0].predicted == pytest.approx(forces[0], rel=1e-3)
    assert found.fitted["shear_yield"].value == pytest.approx(17.9, rel=5e-3)
    assert "taken to stay elastic" in said(found)
    again = failmap.assess_many(failmap.load(LAP, {"materials.layer": found.material()}), table)
    assert again[0].capacity_N == pytest.approx(forces[0], rel=1e-3)


@slow
def test_a_fit_warns_of_tests_that_yielded_and_takes_them_with_may_yield():
    joint = failmap.load(config("dcb", layer=TOUGH, **BEAM), metal(106, hardening="400 MPa"))
    tests, _ = made_up(joint, {"length [mm]": [60, 60, 60]})
    guess = {"materials.layer.opening_toughness": "0.3 N/mm"}
    right = failmap.fit(failmap.load(joint, guess), tests, "G_Ic")
    wrong = failmap.fit(
        failmap.load(joint, guess | {f"{SUBSTRATE}.may_yield": False}), tests, "G_Ic"
    )
    assert right.fitted["G_Ic"].value == pytest.approx(0.43, rel=5e-3)
    assert wrong.fitted["G_Ic"].value < 0.99 * 0.43
    assert ["set its may_yield to true" in said(each) for each in (right, wrong)] == [False, True]


def test_a_fit_warns_of_a_fitted_layer_that_strains_greatly():
    tests = {"crack_half_length [mm]": [1, 1], "failure_stress [MPa]": [3.0, 3.05]}
    soft = {
        "materials.layer": {
            "E": "10 MPa",
            "nu": 0.45,
            "toughness": "100 N/mm",
            "shear_yield": "0.1 MPa",
        }
    }
    found = failmap.fit(
        failmap.load(CONFIGS / "joint.yaml", soft | {"joint": None}), tests, "shear_yield"
    )
    assert "the adhesive strains by about" in said(found)


@slow
@pytest.mark.parametrize("name", ["astm-d1002", "iso-4587"])
def test_a_standard_coupon_fails_between_first_yield_and_collapse(name):
    found = assess(CONFIGS / "specimens" / f"{name}.yaml")
    assert found.first_yield_N < found.capacity_N < found.collapse_N
