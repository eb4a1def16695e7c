"""Real plates through configs: their thickness, tension, and the substrates' yield."""

import json
from pathlib import Path
from unittest.mock import ANY

import numpy as np
import pytest

import failmap

from support import CONFIGS, SMALL_CONFIG, THICK_JOINT, about, contents, read, rows

TENSION = {"joint.shear_stress": None, "joint.normal_stress": "5 MPa"}


def assess(*changes, **named):
    merged = {key: value for each in changes for key, value in each.items()}
    merged |= {f"geometry.{key}": value for key, value in named.items()}
    return failmap.assess(failmap.load(THICK_JOINT, merged))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("depth", "shear", "tension"),
    [(1500, 14.590, 14.854), (25, 9.504, 5.444), (10, 6.695, 2.203), (3, 3.232, None)],
)
def test_strength_against_thickness(depth, shear, tension):
    assert assess(substrate_thickness=f"{depth} mm").tau_f_MPa == pytest.approx(shear, rel=4e-4)
    if tension:
        found = assess(TENSION, substrate_thickness_over_h=depth / 3).to_dict()
        assert found["sigma_f_MPa"] == pytest.approx(tension, rel=4e-4)
        assert not [key for key in found if "tau" in key]
        assert (found["normal_stress_MPa"], found["toughness_N_per_mm"], found["holds"]) == (
            5,
            0.2,
            tension > 5,
        )


@pytest.mark.slow
@pytest.mark.parametrize(
    "changes",
    [{}, TENSION, {"geometry.half_width": None}, {"materials.substrate.yield_stress": "50 MPa"}],
)
def test_a_verdict_without_a_thickness_states_the_one_that_it_needs(changes):
    found = assess(changes)
    critical = found.critical_substrate_thickness_mm
    stated = float(str(found).split(" if each adherend is at least ")[1].split(" mm thick.\n")[0])
    assert critical <= stated < 1.01 * critical
    at_it = assess(changes, substrate_thickness=f"{critical} mm")
    assert at_it.reserve_factor == pytest.approx(1, rel=1e-4)
    assert at_it.critical_substrate_thickness_mm is None
    assert (
        str(assess(changes, substrate_thickness=f"{stated} mm"))
        .splitlines()[0]
        .endswith(("MPa.", "tension."))
    )


def test_verdicts_that_need_no_thickness_or_the_least():
    assert str(assess({"joint.shear_stress": "15 MPa"})).startswith(
        "The joint FAILS under 15 MPa.\n"
    )
    assert str(assess({"joint.crack_half_length": 0})).startswith("The joint HOLDS under 10 MPa.\n")
    light = assess({"joint.shear_stress": "1 MPa"})
    assert light.critical_substrate_thickness_mm == 3
    assert "the least that the model covers" in light.notes[0]
    by_the_paper = assess({"model": "closed-form", "joint.shear_stress": "15 MPa"})
    assert str(by_the_paper).startswith(
        "The joint HOLDS under 15 MPa only if its adherends are infinitely thick."
    )


def test_the_inverse_questions_round_trip_in_tension():
    base = TENSION | {"geometry.substrate_thickness": "25 mm"}
    found = assess(base)
    for change in (
        {"joint.crack_half_length": f"{found.critical_crack_half_length_mm} mm"},
        {"materials.layer.G_Ic": f"{found.required_toughness_N_per_mm} N/mm"},
    ):
        assert assess(base, change).reserve_factor == pytest.approx(1, rel=1e-4)
    tested = assess(base, {"joint.failure_stress": f"{found.sigma_f_MPa} MPa"})
    assert tested.inferred_toughness_N_per_mm == pytest.approx(0.2, rel=1e-4)


def test_compression_earns_no_credit():
    assert assess({"joint.normal_stress": "-20 MPa"}).reserve_factor == assess().reserve_factor
    alone = assess(TENSION, {"joint.normal_stress": "-20 MPa"})
    assert (alone.holds, alone.reserve_factor) == (True, None)
    assert "not taken to strengthen" in alone.notes[0]


def test_substrates_that_yield_first_are_not_said_to_hold(run):
    sets = [
        "--set=geometry.substrate_thickness=25 mm",
        "--set=materials.substrate.yield_stress=50 MPa",
    ]
    report = run("assess", THICK_JOINT, *sets, "--set=joint.shear_stress=9 MPa", status=3).stdout
    assert report.startswith("The joint FAILS under 9 MPa: an adherend yields before the adhesive")
    limit = 50 / np.hypot(4.5 * 40 / 25, np.sqrt(3))
    for load, status, exit_status in (
        ("9 MPa", "substrate-yields", 3),
        ("null", "substrate-yields", 0),
        ("5 MPa", "ok", 0),
    ):
        found = json.loads(
            run(
                "assess",
                THICK_JOINT,
                *sets,
                f"--set=joint.shear_stress={load}",
                "--json",
                status=exit_status,
            ).stdout
        )
        assert (found["status"], found["substrate_yield_load_MPa"]) == (
            status,
            pytest.approx(limit),
        )
        assert found["governs"].startswith("yield of the substrates")
    assert found["reserve_factor"] == pytest.approx(limit / 5)
    strong = assess({"materials.substrate.yield_stress": "355 MPa"}, substrate_thickness="25 mm")
    assert strong.governs.startswith("toughness")


def test_a_large_opening_is_a_warning():
    thin = {
        "materials.layer": "sikaforce-7752",
        "geometry.thickness": "0.5 mm",
        "geometry.substrate_thickness": "1 mm",
    }
    assert "close to the adherend thickness" in " ".join(assess(TENSION, thin).warnings)
    assert "nears" not in " ".join(assess(TENSION, substrate_thickness="25 mm").warnings)


def test_the_ultimate_basis():
    found = assess({"materials.layer.basis": "ultimate", "joint.crack_half_length": 0})
    assert found.tau_f_MPa == 30.2
    assert "basis from the config" in found.sources["layer"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"loading": "tension"}, "the load is joint.shear_stress"),
        (
            TENSION | {"materials.layer": {"E": "3 GPa", "shear_yield": "9 MPa"}},
            "give materials.layer.tensile_yield",
        ),
        ({"materials.layer": {"E": "3 GPa", "basis": "ultimate"}}, "only to a named adhesive"),
        ({"geometry.substrate_thickness": "1 mm"}, "at least 1"),
        (
            {"geometry.substrate_thickness": "25 mm", "model": "closed-form"},
            "full-field, fe-strip-yield and fe-j2 take",
        ),
    ],
)
def test_bad_plates(changes, words):
    with pytest.raises(failmap.InputError, match=words):
        assess(changes)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "grid", "header"),
    [
        (
            "failure-map",
            "ls_over_h: 0.3",
            "a_over_h,ls_over_h,sigma_f_over_sigma_y,sigma_bar,regime,status,rp_over_h",
        ),
        (
            "strength-contours",
            "sigma_over_sigma_y: 0.309746",
            "a_over_h,sigma_over_sigma_y,ls_over_h,status",
        ),
        ("k-calibration", "", "a_over_h,sigma_bar"),
    ],
)
def test_each_kind_in_tension_has_sigma_for_tau(run, kind, grid, header):
    config = f"kind: {kind}\nloading: tension\nmaterials: {{layer: {{nu: 0.35}}}}\n"
    config += "plot: {formats: svg}\n"
    config += "geometry: {h_over_W: 0.01, substrate_thickness_over_h: 5}\n"
    config += f"grid: {{a_over_h: 10, {grid}}}"
    run("plot", "c.yaml", config=config)
    (row,) = read("outputs/c.csv")
    assert ",".join(row) == header
    assert row.get("ls_over_h", 0.3) == pytest.approx(0.3, rel=1e-4)
    assert r"\tau" not in Path("outputs/c.svg").read_text(encoding="utf-8")
    run("plot", "outputs/c.resolved.yaml", "-o", "again")
    assert contents("again") == contents("outputs")


def test_cases_that_are_compared_default_to_one_model(run):
    found = run(
        "table",
        "c.yaml",
        "--sweep=geometry.substrate_thickness_over_h=null,5",
        "-j1",
        config=SMALL_CONFIG,
    )
    assert (
        found.stdout
        == run(
            "table",
            "c.yaml",
            "--sweep=geometry.substrate_thickness_over_h=null,5",
            "--model=full-field",
            "-j1",
        ).stdout
    )


def test_the_error_map_shows_what_thickness_does_to_the_papers_formula():
    grid = {"a_over_h": 40 / 3, "ls_over_h": 1.0699 / 3}
    config = failmap.load(
        THICK_JOINT, {"kind": "model-error", "geometry.substrate_thickness": "25 mm", "grid": grid}
    )
    assert failmap.table(config)["relative_error"] == pytest.approx([15.346 / 9.504 - 1], rel=1e-3)


def test_a_table_may_mix_loadings_and_thicknesses(run):
    Path("j.csv").write_text(
        "Loading,Adherend thickness [mm],shear_stress [MPa],normal_stress [MPa]\n"
        "static,25,9,\nstatic,10,0,2\n"
    )
    found = rows(run("assess", THICK_JOINT, "--joints=j.csv", "-j1").stdout)
    assert [(row["tau_f_MPa"], row["sigma_f_MPa"]) for row in found] == [
        (pytest.approx(9.504, rel=4e-4), ""),
        ("", pytest.approx(2.203, rel=4e-4)),
    ]


WORDED = ["warnings", "notes", "lefm"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "changes",
    [
        {"geometry.substrate_thickness": "25 mm"},
        pytest.param({}, marks=pytest.mark.slow),
        pytest.param(TENSION | {"geometry.substrate_thickness": "25 mm"}, marks=pytest.mark.slow),
        pytest.param(TENSION | {"geometry.half_width": None}, marks=pytest.mark.slow),
    ],
)
def test_many_bondlines_are_within_a_thousandth_of_each_alone(changes):
    config, thicknesses = failmap.load(THICK_JOINT, changes), np.geomspace(0.5, 2, 31)
    many = failmap.assess_many(config, {"thickness [mm]": thicknesses})
    for i in (1, 14, 29):
        alone = assess(changes, thickness=f"{thicknesses[i]} mm")
        assert (
            many[i].to_dict()
            == about(alone.to_dict(), 1e-3) | dict.fromkeys(WORDED, ANY) | many[i].inputs
        )


@pytest.mark.slow
def test_many_cracks_critical_thicknesses_are_those_of_each_alone():
    cracks = np.geomspace(2, 110, 14)
    many = failmap.assess_many(THICK_JOINT, {"crack_half_length [mm]": cracks})
    alone = [
        assess({"joint.crack_half_length": f"{each} mm"}).critical_substrate_thickness_mm
        for each in cracks[1::4]
    ]
    assert [each.critical_substrate_thickness_mm for each in many[1::4]] == pytest.approx(
        alone, rel=1e-3
    )


def test_every_example_of_a_real_joint_states_its_substrates():
    texts = [
        path.read_text()
        for path in [*CONFIGS.rglob("*.yaml"), *Path(failmap.__file__).parent.rglob("*.yaml")]
    ]
    real = [text for text in texts if " thickness:" in text or "{thickness:" in text]
    assert len(real) > 3
    assert all("substrate_thickness:" in text for text in real)
