"""Specimens, and both loads together, as users ask for them."""

import json
from pathlib import Path

import numpy as np
import pytest
import yaml

import failmap
from failmap.numerics import roots

from joints import ALUMINIUM, BRITTLE, STEEL, TOUGH, config, ordinary
from support import CONFIGS, contents, read, rows

pytestmark = pytest.mark.filterwarnings("ignore::failmap.FailmapWarning")

SIZES = {"thickness": 1, "substrate_thickness": 3, "overlap": 20, "free_length": 30, "width": 25}
LAP = config("single-lap", **SIZES)
BEAM = {"thickness": 1, "substrate_thickness": 5, "width": 25}
DCB = config("dcb", length=100, joint={"crack_length": 30}, **BEAM)
ENF = config("enf", span=150, joint={"crack_length": 40}, **BEAM)
BOTH = CONFIGS / "envelope.yaml"


def assess(base, **changes):
    return failmap.assess(
        failmap.load(base, {key.replace("__", "."): value for key, value in changes.items()})
    )


def test_the_verdict_the_margins_and_the_exit_status(run):
    capacity = assess(LAP).capacity_N
    text = yaml.safe_dump(LAP)
    found = json.loads(
        run(
            "assess", "c.yaml", f"--set=joint.force={0.8 * capacity} N", "--json", config=text
        ).stdout
    )
    assert (found["holds"], found["reserve_factor"]) == (True, pytest.approx(1.25))
    assert (found["governs"], found["status"], found["failing_end"]) == (
        "toughness",
        "ok",
        "both ends",
    )
    at_critical = assess(LAP, joint__crack_length=f"{found['critical_crack_length_mm']} mm")
    assert at_critical.capacity_N == pytest.approx(0.8 * capacity, rel=2e-3)
    scale = found["required_toughness_N_per_mm"] / 0.38
    weaker = assess(
        LAP,
        materials__layer__G_IIc=f"{0.38 * scale} N/mm",
        materials__layer__G_Ic=f"{0.2 * scale} N/mm",
    )
    assert weaker.capacity_N == pytest.approx(0.8 * capacity, rel=2e-3)
    report = run("assess", "c.yaml", "--set=joint.force=40 kN", status=3).stdout
    assert report.startswith("The joint FAILS under 40 kN.")
    assert "collapses the bond even without a crack" in " ".join(report.split())


def test_every_assumption_is_said():
    found = assess(LAP, geometry__free_length=None, joint__force="0 N")
    assert found.crack_length_mm == 1
    assert str(found).startswith("The joint HOLDS under 0 N, if its adherends stay elastic.")
    for words in (
        "a crack of 1 mm, equal to the bondline thickness",
        "no free_length is given",
        "No yield_stress is given",
    ):
        assert any(words in each for each in found.warnings)
    flawless = assess(LAP, geometry__free_length=None, joint__crack_length=0)
    assert flawless.capacity_N > found.capacity_N
    assert any("flawless end is unsafe" in each for each in flawless.warnings)


def test_substrates_that_yield_first_set_the_capacity():
    thin = failmap.load(DCB, {"geometry.thickness": "0.1 mm"})
    elastic = assess(thin)
    strength = 0.5 * elastic.substrate_stress_MPa
    found = assess(
        thin,
        materials__substrate__yield_stress=f"{strength} MPa",
        joint__force=f"{0.7 * elastic.capacity_N} N",
    )
    assert (found.governs, found.status, found.holds) == (
        "substrates' yield",
        "substrate-yields",
        False,
    )
    assert found.bond_capacity_N == elastic.capacity_N
    assert found.capacity_N / 25 == pytest.approx(
        strength * 5**2 / (6 * 30), rel=0.03
    )  # a cantilever
    assert "an adherend yields before the bond fails" in str(found).splitlines()[0]


@pytest.mark.parametrize(
    ("base", "word"), [(LAP, "toughness"), (DCB, "opening_toughness"), (ENF, "toughness")]
)
def test_a_failure_force_gives_back_the_toughness(base, word):
    tested = {
        "joint__failure_force": f"{assess(base).capacity_N} N",
        f"materials__layer__{word}": None,
    }
    found = assess(base, **tested)
    assert found.inferred_toughness_N_per_mm == pytest.approx(BRITTLE[word], rel=3e-3)
    assert (found.inferred_toughness_is_lower_bound, found.capacity_N) == (False, None)


def test_a_test_that_collapsed_gives_only_a_bound():
    found = assess(LAP, joint__failure_force=f"{25.1 * 25 * 20} N")
    assert found.inferred_toughness_is_lower_bound
    assert (
        found.inferred_other_toughness_N_per_mm / found.inferred_toughness_N_per_mm
        == pytest.approx(0.2 / 0.38)
    )


def test_a_test_with_no_crack_and_no_yield_says_nothing_of_toughness():
    found = assess(DCB, joint__crack_length=0, joint__failure_force="10 N")
    assert found.inferred_toughness_N_per_mm is None
    assert "does not even yield" in " ".join(found.notes)


def test_an_enf_whose_zone_reaches_the_load_is_warned_of():
    for layer, warned in (("av138", False), ("araldite-2015", True)):
        assert (
            "reaches the loading point" in " ".join(assess(ENF, materials__layer=layer).warnings)
        ) is warned


def test_a_bond_that_fails_away_from_its_ends_is_warned_of():
    assert "and not at an end" in " ".join(
        failmap.assess(failmap.load(ordinary(54, "enf"), {"fe.refinement": 0.5})).warnings
    )


def test_a_beam_of_like_arms_needs_the_properties_of_one_mode():
    without = {"materials__layer__tensile_yield": None, "materials__layer__opening_toughness": None}
    assert assess(ENF, **without).capacity_N == assess(ENF).capacity_N
    assert (
        assess(
            DCB, materials__layer__shear_yield=None, materials__layer__toughness=None
        ).shear_share
        < 1e-6
    )
    for base, changes in ((LAP, {}), (ENF, {"materials__second_substrate": "steel"})):
        with pytest.raises(
            failmap.InputError, match=r"layer\.tensile_yield, materials\.layer\.opening_toughness"
        ):
            assess(base, **without, **changes)


@pytest.mark.parametrize(
    ("base", "changes", "words"),
    [
        (
            DCB,
            {"geometry.overlap": "20 mm"},
            "geometry.overlap is given, but specimen dcb does not have it; it has length",
        ),
        (LAP, {"geometry.half_width": "20 mm"}, "give geometry.width"),
        (LAP, {"joint.shear_stress": "2 MPa"}, "give joint.force"),
        (LAP, {"joint.crack_half_length": "2 mm"}, "give joint.crack_length"),
        (LAP, {"loading": "tension"}, "loading is given"),
        (
            LAP,
            {"joint.crack_length": "10 mm"},
            "does not fit: it must be less than 10 mm, half the overlap",
        ),
        (LAP, {"geometry.overlap": "0.5 mm"}, "geometry.overlap over thickness is 0.5"),
        (
            LAP,
            {"joint.crack_length": "1 um"},
            "the model covers 0, and lengths from 0.01 to 9.9 mm",
        ),
        (LAP, {"geometry.width": None}, "give geometry.width"),
        (LAP, {"model": "full-field"}, "specimen single-lap cannot use"),
        (LAP, {"materials.layer.nu": 0.51}, "from 0 to 0.5"),
        (LAP, {"joint.force": "3 MPa"}, "must be a force"),
        (ENF, {"joint.crack_length": "80 mm"}, "half the span"),
        (ENF, {"geometry.span": "20 mm", "joint.crack_length": "2 mm"}, "at least 33 mm"),
        (DCB, {"joint.crack_length": None}, "give joint.crack_length"),
        (
            CONFIGS / "joint.yaml",
            {"joint.force": "2 kN"},
            "give joint.shear_stress, or set geometry.specimen",
        ),
        (
            CONFIGS / "joint.yaml",
            {"materials.second_substrate": "steel"},
            "centre-crack does not have it",
        ),
        (BOTH, {"model": "full-field"}, "shear and tension together cannot use"),
        (BOTH, {"loading": "shear"}, "includes joint.normal_stress"),
        (BOTH, {"joint.failure_stress": "5 MPa"}, "is for one load"),
    ],
)
def test_what_does_not_fit_is_refused_by_name(base, changes, words):
    with pytest.raises(failmap.InputError) as error:
        failmap.assess(failmap.load(base, changes))
    assert words in str(error.value)


def test_a_second_substrate_of_its_own_does_not_inherit_a_yield_stress():
    found = assess(
        LAP,
        materials__substrate__yield_stress="900 MPa",
        materials__second_substrate={"E": "20 GPa"},
    )
    assert any("an adherend reaches" in each for each in found.warnings)


@pytest.mark.slow
def test_a_table_of_mixed_specimens_through_workers(run):
    Path("t.csv").write_text(
        "id,Specimen,overlap [mm],length [mm],crack_length [mm],force [kN]\n"
        "A,single-lap,20,,1,0\nB,DCB,,100,30,0\nC,dcb,20,100,30,0\nD,,15,,1,0\n"
    )
    text = yaml.safe_dump(config("single-lap", **SIZES | BEAM))
    done = run("assess", "c.yaml", "--joints=t.csv", "--jobs=2", config=text, status=2)
    found = rows(done.stdout)
    assert done.stderr.count("taken to stay elastic") == 1
    assert (
        found[0]["capacity_N"]
        == assess(config("single-lap", **SIZES | BEAM), joint__crack_length="1 mm").capacity_N
    )
    assert found[1]["capacity_N"] == assess(DCB).capacity_N
    assert "dcb does not have it" in found[2]["error"]
    assert 0 < found[3]["capacity_N"] < found[0]["capacity_N"]


def test_a_plates_table_keeps_its_own_columns_of_those_names(run):
    Path("t.csv").write_text(
        "Specimen,Specimen #,length [mm],force [kN],crack_half_length [mm]\nA7,7,300,12,40\n"
    )
    done = run("assess", CONFIGS / "joint.yaml", "--joints=t.csv")
    (row,) = rows(done.stdout)
    assert (row["Specimen"], row["length [mm]"], row["tau_f_MPa"]) == (
        "A7",
        300,
        pytest.approx(9.504, abs=1e-3),
    )
    assert "capacity_N" not in row
    assert "'force [kN]' only passes through" in done.stderr
    assert "'Specimen' only" not in done.stderr


@pytest.mark.slow
def test_both_loads_in_a_table_and_their_critical_sizes():
    base = failmap.load(
        BOTH, {"geometry.substrate_thickness": None, "geometry.half_width": "150 mm"}
    )
    both, shear = failmap.assess_many(base, {"normal_stress [MPa]": [3, -3]})
    assert (both.model, shear.model) == ("fe-strip-yield", "full-field")
    assert both.reserve_factor < shear.reserve_factor
    for key, size in (
        ("joint.crack_half_length", both.critical_crack_half_length_mm),
        ("geometry.substrate_thickness", both.critical_substrate_thickness_mm),
    ):
        found = failmap.assess(
            failmap.load(base, {key: f"{size} mm", "joint.normal_stress": "3 MPa"})
        )
        assert found.reserve_factor == pytest.approx(1, abs=3e-3)
    assert "if each adherend is at least" in str(both).split("\n")[0]


def test_without_a_crack_both_loads_meet_the_yield_ellipse():
    assert assess(BOTH, joint__crack_half_length=0).reserve_factor == pytest.approx(
        1 / np.hypot(4 / 25.1, 2 / 36.49)
    )


def test_a_map_of_one_load_says_that_it_leaves_out_the_other():
    with pytest.warns(failmap.FailmapWarning, match="of shear alone"):
        failmap.table(
            failmap.load(BOTH, {"kind": "failure-map", "grid.a_over_h": 1, "grid.ls_over_h": 1})
        )


@pytest.mark.slow
def test_an_envelopes_cracks(run):
    run(
        "plot",
        BOTH,
        "--series=joint.crack_half_length=10 mm,30 mm",
        "--set=plot.dpi=40",
        "--name=e",
    )
    assert {row["crack_half_length_mm"] for row in read("outputs/e.csv")} == {10, 30}


def test_a_dip_between_the_steps_of_a_search_is_found_on_either_side():
    def margin(x):
        return 0.1 * (x - 2.2) ** 2 - 0.02

    for start, root in ((0, 2.2 - 0.2**0.5), (4.4, 2.2 + 0.2**0.5), (2.1, 2.2 - 0.2**0.5)):
        assert roots.nearest_root(margin, start, (-3, 5), float, 1e-4) == pytest.approx(
            root, rel=1e-3
        )
    assert roots.nearest_root(lambda x: margin(x) + 0.03, 0, (-3, 5), float, 1e-4) is None


def test_a_cell_of_a_laps_map_is_the_assessment_of_that_joint():
    tougher = {"materials__layer__G_IIc": "1.14 N/mm", "materials__layer__G_Ic": "0.6 N/mm"}
    joint = assess(LAP, joint__crack_length="3 mm", **tougher)
    cells = failmap.table(
        failmap.load(LAP, {"grid.a_over_h": 3, "grid.ls_over_h": [joint.ls_over_h, 1e4]})
    )
    assert cells["capacity_N"] == pytest.approx([joint.capacity_N, 25.1 * 25 * 14], rel=3e-3)
    assert cells["tau_f_over_tau_y"] == pytest.approx(cells["capacity_N"] / (25.1 * 25 * 20))
    assert cells["status"].tolist() == ["ok", "net-section"]


@pytest.mark.slow
def test_a_laps_whole_map(run):
    lap = config("single-lap", section="plane-strain", **SIZES)
    run("plot", "c.yaml", "--format=svg", "--contours", config=yaml.safe_dump(lap))
    figure, cells = Path("outputs/c.svg").read_text(encoding="utf-8"), read("outputs/c.csv")
    assert all(
        words in figure for words in ("single lap", "the bond collapses", "C: long crack", "joint")
    )
    for cell in cells[3517::7919]:
        alone = failmap.table(
            failmap.load(
                lap, {"grid.a_over_h": cell["a_over_h"], "grid.ls_over_h": cell["ls_over_h"]}
            )
        )
        assert cell["capacity_N"] == pytest.approx(alone["capacity_N"][0], rel=0.01)


@pytest.mark.parametrize(
    ("base", "words"), [(DCB, "has no map"), (LAP | {"kind": "k-calibration"}, "a lap has kind")]
)
def test_only_a_lap_has_a_map(base, words):
    with pytest.raises(failmap.InputError, match=words):
        failmap.table(base)


@pytest.mark.slow
def test_a_specimens_page_has_its_sketch_and_stresses_that_carry_the_load(run):
    lap = config("double-lap", ALUMINIUM, TOUGH, STEEL, {"crack_length": 1}, **SIZES)
    printed = run(
        "assess", "c.yaml", "--plot", "--format=svg", "--json", config=yaml.safe_dump(lap)
    ).stdout
    figure = Path("outputs/c_residual.svg").read_text(encoding="utf-8")
    assert all(
        words in figure for words in ("overlap 20", "free length 30", "crack 1", "peel stress")
    )
    along = read("outputs/c_residual.stresses.csv")
    carried = (
        2
        * 25
        * np.trapezoid([row["shear_stress_MPa"] for row in along], [row["x_mm"] for row in along])
    )
    assert carried == pytest.approx(json.loads(printed)["capacity_N"], rel=0.01)
    curve = {row["crack_length_mm"]: row["capacity_N"] for row in read("outputs/c_residual.csv")}
    assert curve[1] == json.loads(printed)["capacity_N"]


def test_a_swept_dimension_draws_capacity_against_it_and_repeats(run):
    sweeps = "--sweep=geometry.overlap=10 mm,2 cm", "--sweep=materials.layer=av138,araldite-2015"
    printed = run(
        "assess", "c.yaml", "--plot", "--format=svg", *sweeps, "-j1", config=yaml.safe_dump(LAP)
    ).stdout
    drawn = read("outputs/c_capacity.csv")
    assert [row["overlap_mm"] for row in drawn] == [10, 10, 20, 20]
    assert [row["capacity_N"] for row in drawn] == [row["capacity_N"] for row in rows(printed)]
    run("assess", "outputs/c_capacity.resolved.yaml", "--plot", "-o", "again", "-j1")
    assert contents("again") == contents("outputs")


@pytest.mark.slow
def test_under_both_loads_the_figure_is_the_envelope(run):
    run("assess", BOTH, "--plot", "--set=plot.dpi=40", "--name=e")
    assert read("outputs/e_residual.csv")[0]["shear_stress_MPa"] == pytest.approx(9.504, rel=1e-3)
