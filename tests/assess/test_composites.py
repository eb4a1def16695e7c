"""Laminates, a plane at any height, delamination and temperature, against what is independent of
the code.
"""

import json
import math
from pathlib import Path

import numpy as np
import pytest
import yaml
from scipy import stats

import failmap

from joints import ALUMINIUM, BETWEEN_PLIES, BRITTLE, CARBON, STEEL, config, under
from support import read, real_materials

pytestmark = pytest.mark.filterwarnings("ignore::failmap.FailmapWarning")
slow = pytest.mark.slow

METAL, LAYER = ALUMINIUM | {"expansion": 23e-6}, BRITTLE | {"expansion": 60e-6}
SIZES = {"thickness": 1, "substrate_thickness": 2, "overlap": 40, "free_length": 30, "width": 25}
PATCH = config("double-lap", CARBON, LAYER, METAL, second_substrate_thickness=4, **SIZES)
#: A film between plies, whose zone is short beside the arms.
FILM = {
    "E": 9500,
    "nu": 0.3,
    "shear_yield": 300,
    "tensile_yield": 300,
    "toughness": 0.05,
    "opening_toughness": 0.05,
}
BEAM = {"thickness": 0.02, "substrate_thickness": 1.99}
CHANGE = "joint.temperature_change"
REFERENCES = real_materials("composite", "height", "temperature")
QUICK = (1, 10)


def assess(base, changes=None):
    return failmap.assess(failmap.load(base, changes or {}))


def said(found):
    return " ".join(str(found).split())


@pytest.mark.parametrize(
    "n", [pytest.param(n, marks=[] if n in QUICK else slow) for n in range(len(REFERENCES))]
)
def test_reference_values(n):
    row = REFERENCES[n]
    found = assess(row["config"])
    assert (found.capacity_N, found.travel_mm) == pytest.approx(
        (row["capacity_N"], row["travel_mm"]), rel=0.02
    )
    assert found.shear_share == pytest.approx(row["shear_share"], abs=0.02)


@slow
@pytest.mark.parametrize("n", [2, 6, 10])
def test_a_finer_mesh_changes_little(n):
    usual, fine = (
        assess(REFERENCES[n]["config"], {"fe.refinement": each}).capacity_N for each in (1, 1.5)
    )
    assert usual == pytest.approx(fine, rel=4e-3)


def test_an_isotropic_ply_at_any_angle_is_the_metal():
    ply = {
        "E1": 70e3,
        "E2": 70e3,
        "G12": 70e3 / 2.66,
        "nu12": 0.33,
        "nu23": 0.33,
        "layup": "[30/-75]",
    }
    metal, laminate = (
        assess(config("single-lap", each, **SIZES)).capacity_N for each in (ALUMINIUM, ply)
    )
    assert laminate == pytest.approx(metal, rel=1e-3)


def beam_theory(crack, lever=None):
    """G_I of a dcb and G_II of an enf under a unit force, for arms 2 mm thick; or both, of an mmb
    100 mm in span.
    """
    along, across, shear = (CARBON[word] for word in ("E1", "E2", "G12"))
    gamma = 1.18 * math.sqrt(along * across) / shear
    extra = 2 * math.sqrt(along / (11 * shear) * (3 - 2 * (gamma / (1 + gamma)) ** 2))
    rigidity = 2**3 * along / (1 - CARBON["nu12"] ** 2 * across / along)
    opening, sliding = (1, 1) if lever is None else ((3 * lever - 50) / 200, (lever + 50) / 50)
    return 12 * (opening * (crack + extra)) ** 2 / rigidity, 9 / 16 * (
        sliding * (crack + 0.42 * extra)
    ) ** 2 / rigidity


@pytest.mark.parametrize(
    ("name", "size", "mode"), [("dcb", "length", 0), pytest.param("enf", "span", 1, marks=slow)]
)
def test_a_laminated_beam_follows_corrected_beam_theory(name, size, mode):
    found = assess(config(name, CARBON, FILM, joint={"crack_length": 60}, **BEAM, **{size: 200}))
    assert found.capacity_N == pytest.approx(math.sqrt(0.05 / beam_theory(60)[mode]), rel=0.015)


@slow
@pytest.mark.parametrize("lever", [28, 90])
def test_an_mmb_follows_corrected_beam_theory_and_the_bk_criterion(lever):
    layer = FILM | {"toughness": 0.15, "bk_exponent": 2}
    found = assess(
        config("mmb", CARBON, layer, joint={"crack_length": 35}, span=100, lever=lever, **BEAM)
    )
    opening, shear = beam_theory(35, lever)
    share = shear / (opening + shear)
    assert found.shear_share == pytest.approx(share, abs=0.03)
    assert found.capacity_N == pytest.approx(
        math.sqrt((0.05 + 0.1 * share**2) / (opening + shear)), rel=0.03
    )


@pytest.mark.parametrize("name", ["single-lap", pytest.param("strip-on-base", marks=slow)])
def test_with_one_expansion_everywhere_a_change_of_temperature_does_nothing(name):
    alike = {"expansion": 23e-6}
    joint = config(
        name,
        CARBON | alike | {"transverse_expansion": 23e-6},
        BRITTLE | alike,
        STEEL | alike,
        **SIZES,
    )
    assert assess(joint, {CHANGE: "-150 K"}).capacity_N == pytest.approx(
        assess(joint).capacity_N, rel=5e-4
    )


@slow
def test_a_single_laps_plane_may_lie_on_either_face():
    lower, nearly, upper = (
        assess(config("single-lap", c_over_h=each, **SIZES)).capacity_N for each in (0, 0.01, 1)
    )
    assert lower == pytest.approx(upper, rel=1e-3)
    assert lower == pytest.approx(nearly, rel=0.01)


def test_delamination_is_the_same_crack_on_the_laminates_face():
    weak = {word: each / 4 for word, each in BETWEEN_PLIES.items()}
    found = assess(
        config("single-lap", METAL, LAYER, CARBON | under("interlaminar", weak), **SIZES)
    )
    on_face = assess(config("single-lap", METAL, LAYER | weak, CARBON, c_over_h=0, **SIZES))
    assert (found.governs, found.status) == ("delamination", "delaminates")
    assert found.capacity_N == found.delamination_N == pytest.approx(on_face.capacity_N, rel=1e-4)
    assert found.capacity_N < found.bond_capacity_N
    assert "delamination is an estimate" in said(found)


def test_what_is_assumed_of_a_composite_is_said_once():
    report = said(
        assess(
            PATCH,
            {
                "joint.force": "0 N",
                "materials.substrate.nu23": None,
                "materials.substrate.layup": 30,
            },
        )
    )
    assert "and if its adherends do not delaminate." in report
    for words in (
        "no temperature change",
        "no nu23 is given",
        "[30] is not balanced and symmetric",
    ):
        assert report.count(words) == 1


@slow
def test_the_reserve_factor_is_1_at_the_critical_change():
    found = assess(PATCH, {CHANGE: "-40 K", "joint.force": "9 kN"})
    assert found.holds
    assert found.critical_temperature_change_K < -40
    assert assess(
        PATCH, {CHANGE: f"{found.critical_temperature_change_K} K"}
    ).capacity_N == pytest.approx(9e3, rel=1e-3)


@slow
def test_a_long_cracked_arm_does_not_buckle_under_a_stress_that_its_crack_relieves():
    changes = {
        "geometry.thickness": "0.2 mm",
        "geometry.substrate_thickness": "0.8 mm",
        "geometry.overlap": "80 mm",
    }
    found = assess(PATCH, changes | {CHANGE: "-110 K", "joint.crack_length": "37 mm"})
    assert 0 < found.capacity_N <= found.collapse_N


@slow
def test_a_joint_that_fails_with_no_load(run):
    text, cold = yaml.safe_dump(PATCH), f"--set={CHANGE}=-300 °C"
    report = run("assess", "c.yaml", cold, "--plot", "--name=c", config=text, status=3).stdout
    assert report.startswith("The joint FAILS under its temperature change alone")
    stresses = read("outputs/c_residual.stresses.csv")
    assert all(
        each["shear_stress_MPa"] == pytest.approx(each["locked_in_shear_stress_MPa"], abs=1e-3)
        for each in stresses
    )
    found = json.loads(
        run("assess", "c.yaml", cold, "--set=joint.force=1 kN", "--json", status=3).stdout
    )
    expected = {
        "capacity_N": 0,
        "reserve_factor": 0,
        "holds": False,
        "governs": "temperature",
        "status": "fails-unloaded",
    }
    assert {name: found[name] for name in expected} == expected


@slow
@pytest.mark.parametrize("deviations", [-1.5, 2])
def test_the_chance_of_failing_with_no_load_is_that_of_the_critical_change(deviations):
    critical = assess(PATCH, {CHANGE: "-40 K"}).critical_temperature_change_K
    found = assess(PATCH, {CHANGE: f"{critical + 10 * deviations} ± 10 K", "joint.force": "0 N"})
    assert found.probability_of_failure == pytest.approx(stats.norm.cdf(-deviations), rel=0.05)


@slow
def test_the_locked_in_stresses_balance_and_those_at_failure_carry_the_load(run):
    changes = [
        f"--set={CHANGE}=-60 K",
        "--set=geometry.c_over_h=0.2",
        "--set=joint.crack_length=1 mm",
    ]
    run(
        "assess",
        "c.yaml",
        *changes,
        "--plot",
        "--name=c",
        "--format=svg",
        config=yaml.safe_dump(PATCH),
    )
    table = read("outputs/c_residual.stresses.csv")
    x, shear, locked = (
        [row[name] for row in table]
        for name in ("x_mm", "shear_stress_MPa", "locked_in_shear_stress_MPa")
    )
    capacity = next(
        row["capacity_N"] for row in read("outputs/c_residual.csv") if row["crack_length_mm"] == 1
    )
    assert 50 * abs(np.sum(np.gradient(x) * shear)) == pytest.approx(capacity, rel=0.03)
    assert abs(np.sum(np.gradient(x) * locked)) < 0.02 * np.sum(np.gradient(x) * np.abs(locked))
    assert "0° plies" in Path("outputs/c_residual.svg").read_text("utf-8")


@slow
def test_a_sweep_of_temperature_is_drawn_and_repeats(run):
    sweep = "--sweep=joint.temperature=-400 °F,68 °F"
    options = ["--set=joint.stress_free_temperature=80 °C", "--plot", "--name=c", "--format=svg"]
    run("assess", "c.yaml", sweep, *options, config=yaml.safe_dump(PATCH), status=3)
    cold, mild = read("outputs/c_capacity.csv")
    assert (cold["capacity_N"], cold["governs"], mild["temperature_K"]) == (
        0,
        "temperature",
        pytest.approx(293.15),
    )
    assert mild["capacity_N"] == pytest.approx(
        assess(PATCH, {CHANGE: "-60 K"}).capacity_N, rel=1e-4
    )
    assert "it fails with no load" in Path("outputs/c_capacity.svg").read_text("utf-8")
    run("assess", "outputs/c_capacity.resolved.yaml", "--plot", "-o", "again", status=3)
    assert read("again/c_capacity.csv") == [cold, mild]


@slow
def test_a_cell_of_a_heated_laps_map_is_that_joint_alone_even_with_no_strength():
    joint = failmap.load(PATCH, {CHANGE: "-100 K", "materials.substrate.layup": "[0/90]s"})
    ls = assess(joint).ls_over_h
    grid = {"grid.a_over_h": [1, 6], "grid.ls_over_h": [0.1 * ls, 0.7 * ls, 2 * ls]}
    cells = failmap.table(failmap.load(joint, grid))
    assert min(cells["capacity_N"]) == 0 < max(cells["capacity_N"])
    assert cells["status"][0] == "fails-unloaded"
    for a, own, force in zip(
        cells["a_over_h"], cells["ls_over_h"], cells["capacity_N"], strict=True
    ):
        layer = {
            f"materials.layer.{word}": f"{BRITTLE[word] * own / ls} N/mm"
            for word in ("toughness", "opening_toughness")
        }
        assert force == pytest.approx(
            assess(joint, layer | {"joint.crack_length": f"{a} mm"}).capacity_N, rel=0.01
        )
