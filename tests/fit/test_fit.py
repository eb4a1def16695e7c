"""Fits to synthetic tests, and the materials that they save."""

import json
from pathlib import Path

import numpy as np
import pytest
import yaml

import failmap

from joints import BRITTLE, STEEL, TOUGH, config
from support import CONFIGS, contents, read

pytestmark = pytest.mark.filterwarnings("ignore::failmap.FailmapWarning")
slow = pytest.mark.slow

BOTH = ["shear_yield", "toughness"]
ELASTIC = {"E": 4890, "nu": 0.35}
SIZES = {"thickness": 1, "substrate_thickness": 20, "half_width": 200}
PLATE = config("centre-crack", STEEL, ELASTIC, **SIZES)
CRACKS = [0, 0.05, 0.1, 0.3, 1, 3, 10, 20, 30, 45, 60, 90]


def strengths(cracks=CRACKS, layer=BRITTLE):
    found = failmap.assess_many(
        config("centre-crack", STEEL, layer, **SIZES), {"crack_half_length [mm]": cracks}
    )
    return np.array([each.tau_f_MPa for each in found])


def table(loads, cracks=CRACKS):
    return {"crack_half_length [mm]": cracks, "failure_stress [MPa]": loads}


def noisy(loads, seed, spread=0.05):
    return loads * np.exp(spread * np.random.default_rng(seed).normal(size=len(loads)))


def write(columns, name="t.csv"):
    lines = [columns, *zip(*columns.values(), strict=True)]
    Path(name).write_text("".join(",".join(map(str, line)) + "\n" for line in lines))


def test_exact_tests_give_back_their_properties():
    found = failmap.fit(PLATE, table(strengths()), ["shear_yield", "layer.G_IIc"])
    assert found.fitted["shear_yield"]["value"] == pytest.approx(25.1, rel=1e-3)
    assert found.fitted["layer.G_IIc"].value == pytest.approx(0.38, rel=2e-3)
    assert [each.unit for each in found.fitted.values()] == ["MPa", "N/mm"]
    assert found.scatter < 1e-3


def test_one_property_of_uncracked_tests_is_a_t_interval():
    loads = noisy(np.full(6, 25.1), 0)
    found = failmap.fit(
        config("centre-crack", STEEL, BRITTLE, **SIZES), table(loads, [0] * 6), "shear_yield"
    )
    mean, spread = np.log(loads).mean(), np.log(loads).std(ddof=1)
    expected = np.exp(mean + 2.5706 * spread / np.sqrt(6) * np.array([0, -1, 1]))
    assert [found.fitted["shear_yield"][end] for end in ("value", "low", "high")] == pytest.approx(
        expected, rel=3e-4
    )
    assert found.scatter == pytest.approx(spread, rel=1e-4)


@slow
def test_intervals_cover_the_truth_about_as_often_as_they_claim():
    """Of 160 intervals, 95% would miss from 2 to 14 times in all but one trial of fifty."""
    exact, covered = strengths(), []
    for seed in range(80):
        found = failmap.fit(PLATE, table(noisy(exact, seed)), BOTH).fitted
        covered.append([found[word].low < BRITTLE[word] < found[word].high for word in BOTH])
    assert 2 <= np.size(covered) - np.sum(covered) <= 14


def test_tests_that_all_collapsed_give_a_bound_and_no_value():
    cracks, layer = [0, 20, 40, 60, 80, 100], BRITTLE | {"toughness": 400}
    found = failmap.fit(PLATE, table(noisy(strengths(cracks, layer), 3, 0.02), cracks), BOTH)
    toughness = found.fitted["toughness"]
    assert (toughness.value, toughness.high) == (None, None)
    at_the_bound = strengths(cracks, layer | {"toughness": toughness.low}) / strengths(
        cracks, layer
    )
    assert 0.85 < at_the_bound.min() < 0.98
    assert found.fitted["shear_yield"].value == pytest.approx(25.1, rel=0.03)
    assert "cannot fix toughness" in found.notes[0]
    assert "at least" in str(found)
    assert found.material()["toughness"] == f"{toughness.low:.6g} N/mm"


@slow
def test_a_property_that_no_test_loads_has_no_bounds_and_is_not_saved():
    found = failmap.fit(PLATE, table(strengths()), [*BOTH, "G_Ic"])
    assert found.fitted["G_Ic"] == {
        "value": None,
        "low": None,
        "high": None,
        "unit": "N/mm",
        "ranges": [[None, None]],
    }
    assert "opening_toughness" not in found.material()


@pytest.mark.parametrize("words", [BOTH, [*BOTH, "opening_toughness", "tensile_yield"]])
@slow
def test_a_mix_of_specimens(words):
    tests = {
        "specimen": ["single-lap", "single-lap", "enf", "strip-on-base", "dcb", "dcb", "dcb"],
        "overlap [mm]": [6, 40, None, 150, None, None, None],
        "length [mm]": [None, None, None, None, 100, 30, 12],
        "span [mm]": [None, None, 200, None, None, None, None],
        "crack_length [mm]": [1, 1, 40, 5, 40, 1, 0],
    }
    tests = {name: column[: 4 if words == BOTH else None] for name, column in tests.items()}
    sizes = {"thickness": 1, "substrate_thickness": 3, "width": 25}
    forces = [
        each.capacity_N for each in failmap.assess_many(config(None, layer=TOUGH, **sizes), tests)
    ]
    unknown = config(
        None, layer={word: value for word, value in TOUGH.items() if word not in words}, **sizes
    )
    found = failmap.fit(unknown, tests | {"failure_force [N]": forces}, words)
    assert {word: found.fitted[word].value for word in words} == pytest.approx(
        {word: TOUGH[word] for word in words}, rel=0.01
    )
    assert [each.predicted for each in found.tests] == pytest.approx(forces, rel=2e-3)


@slow
@pytest.mark.parametrize(
    ("words", "guesses"),
    [
        (BOTH, {}),
        pytest.param(["tensile_yield"], {"tensile_yield": "30 MPa"}, marks=slow),
        pytest.param(BOTH, {"shear_yield": "60 MPa", "toughness": "0.1 N/mm"}, marks=slow),
    ],
)
def test_laps_that_fail_close_to_collapse_settle(words, guesses):
    lap, overlaps = (
        CONFIGS / "specimens" / "single-lap.yaml",
        {"overlap [mm]": [12.5, 25, 37.5, 80]},
    )
    forces = [
        each.bond_capacity_N
        for each in failmap.assess_many(failmap.load(lap, {"joint": None}), overlaps)
    ]
    found = failmap.fit(
        failmap.load(lap, {"materials": {"layer": guesses}} if guesses else {}),
        overlaps | {"failure_force [N]": forces},
        words,
    )
    truth = {"shear_yield": 14.6, "toughness": 4.7, "tensile_yield": 12.63}
    assert [found.fitted[word].value for word in words] == pytest.approx(
        [truth[word] for word in words], rel=0.02
    )


@slow
def test_bounds_hold_a_second_explanation_of_the_tests():
    """These forces fall about as (length - crack)^2, so the beams may all have collapsed, at about
    0.97 MPa.
    """
    tests = {"crack_length [mm]": [40, 50, 70, 90], "failure_force [kN]": [2.2, 1.9, 1.55, 1.25]}
    found = failmap.fit(
        CONFIGS / "specimens" / "dcb.yaml", tests, ["opening_toughness", "tensile_yield"]
    ).fitted
    assert [found[word].value for word in found] == [None, None]
    assert 1 < found["opening_toughness"].low < 1.6
    assert 0.8 < found["tensile_yield"].low < 0.97


def test_a_saved_bound_and_the_tests_thickness_are_remembered(run):
    cracks = [0, 20, 40, 60]
    write(table(noisy(strengths(cracks, BRITTLE | {"toughness": 400}), 3, 0.02), cracks))
    run(
        "fit",
        "c.yaml",
        "--tests=t.csv",
        "--fit=shear_yield,toughness",
        "--save=glue.yaml",
        config=yaml.safe_dump(PLATE),
    )
    use = (
        "assess",
        "c.yaml",
        "--set=materials.layer={file: glue.yaml}",
        "--set=joint.crack_length=9 mm",
        "--json",
    )
    assert "toughness is only a lower bound" in run(*use).stdout
    other = run(
        *use, "--set=materials.layer.toughness=2 N/mm", "--set=geometry.thickness=0.2 mm"
    ).stdout
    assert "only a lower bound" not in other
    assert "bondlines 1 mm thick" in other


def test_the_command_saves_a_material_that_gives_its_predictions(run):
    write({"id": [f"=T{i}" for i in range(12)]} | table(noisy(strengths(), 1)))
    arguments = "fit", "c.yaml", "--tests=t.csv", "--fit=shear_yield,toughness"
    found = json.loads(
        run(*arguments, "--json", "--save=lab/glue.yaml", config=yaml.safe_dump(PLATE)).stdout
    )
    user = PLATE | {
        "materials": PLATE["materials"] | {"layer": {"file": "glue.yaml"}},
        "joint": {"crack_half_length": "30 mm"},
    }
    Path("lab/joint.yaml").write_text(yaml.safe_dump(user))
    used = json.loads(
        run("assess", "lab/joint.yaml", "--json", "--plot", "--set=plot.dpi=30", "--name=j").stdout
    )
    assert used["tau_f_MPa"] == pytest.approx(found["tests"][8]["predicted"], rel=1e-3)
    assert "12 tests in t.csv" in used["sources"]["layer"]
    overridden = run(
        "assess", "lab/joint.yaml", "--json", "--set=materials.layer.toughness=0.1 N/mm"
    ).stdout
    assert json.loads(overridden)["toughness_N_per_mm"] == 0.1

    run(*arguments, "--save=lab/glue.yaml")  # its own earlier file
    assert "is not a material that fit saved" in run(*arguments, "--save=c.yaml", status=2).stderr
    Path("lab/glue.yaml").unlink()
    assert (
        json.loads(run("assess", "outputs/j_residual.resolved.yaml", "--json").stdout)["tau_f_MPa"]
        == used["tau_f_MPa"]
    )
    assert "cannot read lab/glue.yaml" in run("assess", "lab/joint.yaml", status=2).stderr.replace(
        "\\", "/"
    )


@slow
def test_the_figure_and_its_numbers_repeat(run):
    write({"id": [f"=T{i}" for i in range(12)]} | table(noisy(strengths(), 1)))
    options = "--tests=t.csv", "--fit=shear_yield", "--fit=toughness", "--plot"
    run("fit", "c.yaml", *options, "--format=svg", config=yaml.safe_dump(PLATE))
    figure = Path("outputs/c_fit.svg").read_text(encoding="utf-8")
    assert all(words in figure for words in ("measured (MPa)", "long crack", "joint"))
    assert read("outputs/c_fit.csv")[0]["name"] == "'=T0"
    run("fit", "outputs/c_fit.resolved.yaml", *options, "-o", "again")
    assert contents("again") == contents("outputs")


@pytest.mark.parametrize(
    ("changes", "words", "fault"),
    [
        ({}, ["E"], "cannot be fitted"),
        ({}, ["lap_shear_strength"], "joint.failure_stress of the lap"),
        ({}, ["toughnes"], "Did you mean toughness"),
        ({}, ["K_IIc"], "fitted as a G"),
        ({}, ["toughness", "G_IIc"], "twice"),
        ({}, [], "name the properties"),
        ({}, ["shear_yield"], "give materials.layer.toughness, or fit it too"),
        ({"failure_stress [MPa]": [20, None, 9]}, BOTH, "row 1: it has no joint.failure_stress"),
        ({"failure_stress [MPa]": [20, "broke in the grip", 9]}, BOTH, "row 1.*not a number"),
        ({"failure_stress [MPa]": None}, BOTH, "no column failure_force or failure_stress"),
        ({"toughness [N/mm]": 1}, BOTH, "has a column for toughness"),
        ({"layer": ["av138", "av138", "araldite-2015"]}, BOTH, "several adhesives"),
        ({}, [*BOTH, "G_Ic"], "must have from 4"),
    ],
)
def test_bad_fits_are_refused(changes, words, fault):
    columns = {
        name: each
        for name, each in (table([20, 15, 9], [1, 5, 20]) | changes).items()
        if each is not None
    }
    with pytest.raises(failmap.InputError, match=fault):
        failmap.fit(PLATE | {"joint": {"failure_stress": "3 MPa"}}, columns, words)


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        ("", "has no properties"),
        ("version: 2\nE: 3 GPa", "version is 2"),
        ("E: 3 GPa\ntoughnes: 1 N/mm", "glue.yaml, line 2: unknown key"),
        ("E: 3 mm", "glue.yaml, line 1: materials.layer.E"),
        ("file: glue.yaml", "cannot name another"),
    ],
)
def test_a_bad_material_file_is_refused(run, content, fault):
    Path("glue.yaml").write_text(content)
    assert (
        fault
        in run(
            "table",
            "c.yaml",
            config="materials: {substrate: steel, layer: {file: glue.yaml}}",
            status=2,
        ).stderr
    )
