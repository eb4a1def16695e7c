"""`size` gives every range in which `assess` would say that the joint holds."""

import json
import math
from pathlib import Path

import numpy as np
import pytest

import failmap
from failmap.design.size.search import SizeSearch

from joints import KINDS, LOADS, seeded, written
from stand_in import Formula
from support import CONFIGS, read

pytestmark = pytest.mark.filterwarnings("ignore::failmap.FailmapWarning")
slow = pytest.mark.slow

PLATE, LAP = CONFIGS / "joint.yaml", CONFIGS / "specimens" / "single-lap.yaml"
CRACK = "joint.crack_half_length"


def ranges(loads, force):
    search = SizeSearch(Formula(loads, 1, force), (1, 1000), None)
    return [holding.limits for holding in search.ranges]


@pytest.mark.parametrize("seed", range(6))
def test_every_range_of_a_capacity_that_rises_and_falls(seed):
    rng = np.random.default_rng(seed)
    pace, phase, level = rng.uniform(1, 2.2), rng.uniform(0, 6), rng.uniform(-0.7, 0.7)

    def capacity(x):
        return 1e4 * math.exp(0.2 * math.sin(pace * math.log(x) + phase))

    force = 1e4 * math.exp(0.2 * level)
    answer = ranges(lambda x: (capacity(x), 1e5, 1e6), force)
    for x in np.geomspace(1, 1000, 500):
        is_within = any((low or 0) <= x <= (high or math.inf) for low, high in answer)
        assert is_within == (capacity(x) > force) or 0 < capacity(x) / force - 1 < 2e-3, x


@pytest.mark.parametrize(
    ("bounds", "nominal"), [((31.415926, 1000), 31.415926), ((1, 31.4149), 31.4149)]
)
def test_a_joint_at_the_end_of_the_search_is_solved_with_all_its_digits(bounds, nominal):
    search = SizeSearch(Formula(lambda x: (100 * x, 1e9, 1e9), 1, 3000), bounds, nominal)
    assert (search.low, search.high) == bounds
    assert (nominal,) in [trial.values for trial in search.trials]


def test_no_range_includes_values_that_make_no_joint():
    answer = ranges(lambda x: None if 20 < x < 60 else (1e3 * x, 1e7, 1e8), 5e3)
    assert answer == [
        [pytest.approx(5, rel=2e-3), pytest.approx(20, rel=0.03)],
        [pytest.approx(60, rel=0.03), None],
    ]


@pytest.mark.parametrize(
    "kind", [pytest.param(each, marks=[] if each == "shear" else slow) for each in KINDS]
)
def test_at_the_end_of_a_range_the_reserve_is_that_required(kind):
    joint = seeded(kind, 2)
    key = next(each for each in (CRACK, "geometry.overlap", "joint.crack_length") if each in joint)
    factor = 0.95 * failmap.assess(written(joint)).reserve_factor / 1.3
    joint |= {load: factor * joint[load] for load in LOADS if load in joint} | {
        "joint.required_reserve": 1.3
    }
    answer = failmap.size(written(joint), key)
    assert any((low or 0) <= joint[key] <= (high or math.inf) for low, high in answer.ranges)
    assert answer.ends
    for end in answer.ends:
        alone = failmap.assess(written(joint | {key: end.value}))
        assert alone.holds
        assert alone.reserve_factor == pytest.approx(1.3, rel=5e-3)


@slow
def test_a_short_lap_is_sized_by_its_collapse():
    answer = failmap.size(failmap.load(LAP, {"joint.force": "2 kN"}), "geometry.overlap")
    assert answer.ranges == [[pytest.approx(2000 / (14.6 * 25), rel=5e-3), None]]
    assert (answer.unit, answer.governs) == ("mm", "collapse")


def test_the_command_its_json_and_its_figure(run):
    answer = json.loads(run("size", PLATE, "--for", CRACK, "--json", "--plot").stdout)
    assert (answer["key"], answer["unit"]) == (CRACK, "mm")
    assert answer["ranges"] == [
        [None, pytest.approx(failmap.assess(PLATE).critical_crack_half_length_mm, rel=2e-3)]
    ]
    assert answer == failmap.size(PLATE, CRACK).to_dict()
    assert answer["ranges"][0][1] in [
        each["crack_half_length_mm"] for each in read("outputs/joint_size.csv")
    ]
    assert Path("outputs/joint_size.png").read_bytes().startswith(b"\x89PNG")


def test_where_nothing_holds_the_best_and_what_helps_are_given(run):
    result = run(
        "size",
        PLATE,
        "--for",
        "materials.layer.toughness",
        "--set=joint.shear_stress=24 MPa",
        "--json",
        status=3,
    )
    answer = json.loads(result.stdout)
    assert answer["ranges"] == []
    assert answer["best"]["capacity"] == pytest.approx(25.1 * (1 - 40 / 500), rel=1e-3)
    assert answer["governs"].startswith("collapse")
    assert answer["helps"][0]["key"] == "materials.layer.shear_yield"
    assert answer["helps"][0]["reserve_factor"] == pytest.approx(
        1.25 * answer["best"]["reserve_factor"], rel=1e-2
    )


def test_the_allowed_probability_sets_the_end_of_a_range():
    joint = failmap.load(
        PLATE, {"materials.layer.toughness": "0.38 N/mm ± 15%", "joint.allowed_probability": 1e-3}
    )
    ((low, high),) = failmap.size(joint, CRACK).ranges
    inside, outside = (
        failmap.assess(failmap.load(joint, {CRACK: f"{factor * high} mm"})) for factor in (1, 1.03)
    )
    assert low is None
    assert inside.probability_of_failure == pytest.approx(1e-3, rel=0.1)
    assert (inside.holds, outside.holds) == (True, False)
    assert outside.reserve_factor > 1.1


def test_assess_holds_a_joint_to_its_required_reserve(run):
    assert (
        "FAILS its requirement"
        in run("assess", PLATE, "--set=joint.required_reserve=1.2", status=3).stdout
    )
    assert "HOLDS" in run("assess", PLATE, "--set=joint.required_reserve=1.15").stdout


@slow
def test_sizing_a_bondline_warns_that_its_toughness_is_held():
    assert any(
        "the same at every bondline thickness" in each
        for each in failmap.size(PLATE, "geometry.thickness").warnings
    )


@pytest.mark.parametrize(
    ("arguments", "fault"),
    [
        (["--for=overlap"], "Did you mean geometry.overlap"),
        (["--for=geometry.overlap"], "centre-crack does not have it"),
        (["--for=materials.layer.name"], "not one of the joint's numbers"),
        ([f"--for={CRACK}", "--set=joint.shear_stress=null"], "needs the load"),
        ([f"--for={CRACK}", "--set=joint.allowed_probability=1e-3"], "no input has scatter"),
        (
            [f"--for={CRACK}", "--set=sweep={geometry.thickness: [1 mm, 2 mm]}"],
            "size is of one joint",
        ),
    ],
)
def test_bad_questions_are_refused(run, arguments, fault):
    assert fault in run("size", PLATE, *arguments, status=2).stderr


@slow
def test_the_report_credits_nothing_to_a_substrate_that_the_second_does_not_inherit_from(run):
    key = "materials.second_substrate.E"
    options = ["--set", f"{key}=200 GPa", "--set", "fe.refinement=0.5", "--name", "lap"]
    run("size", LAP, "--for", key, "--report", *options)
    (report,) = Path("outputs").glob("*.html")
    page = report.read_text(encoding="utf-8")
    assert "second_substrate.nu" in page.replace("<wbr>", "")
    assert "as the first adherend: " not in page
