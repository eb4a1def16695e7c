"""A design map's cells are the joints that `assess` would solve alone."""

import math
from pathlib import Path

import numpy as np
import pytest
import yaml

import failmap
from failmap.config.varying.design_axes import DesignAxis
from failmap.design.maps.result import solve_map

from joints import KINDS, seeded, written
from stand_in import UNSOLVED, Formula
from support import CONFIGS, read, rows

pytestmark = pytest.mark.filterwarnings("ignore::failmap.FailmapWarning")
slow = pytest.mark.slow

WITHIN = 0.015
PLATE = (CONFIGS / "joint.yaml").read_text() + "kind: design-map\nplot: {dpi: 40}\n"
CRACKS, LOAD = (
    "joint.crack_half_length: {min: 10 mm, max: 600 mm, points: 7}",
    "joint.shear_stress: [2 MPa, 9 MPa]",
)
QUICK = PLATE + f"axes: {{{CRACKS}, {LOAD}}}\n"


def lap_like(seed):
    """It collapses, then cracks, with a sharp or a round corner. Thin substrates yield first."""
    rng = np.random.default_rng(seed)
    plateau, sharpness, strength = (
        rng.uniform(8e3, 2e4),
        rng.choice([3, 6, 60]),
        rng.uniform(5e3, 2e4),
    )

    def loads(overlap, depth):
        limit = 365 * (overlap - 2)
        cracks = (
            1.003 * limit / (1 + (limit / (plateau * depth**0.5)) ** sharpness) ** (1 / sharpness)
        )
        return cracks, limit, strength * depth * (0.25 + 0.45 * math.tanh(overlap / (22 * depth)))

    return loads


def mapped(family):
    spans = (5, 80), (1, 6)
    pairs = zip(family.variables, spans, strict=True)
    return solve_map(
        family,
        *(
            DesignAxis(each, tuple(np.linspace(*span, 60).tolist()), False, None)
            for each, span in pairs
        ),
    )


@pytest.mark.parametrize("seed", [0, 1, *(pytest.param(each, marks=slow) for each in range(2, 20))])
def test_every_cell_of_a_formula_is_found_from_few_solves(seed):
    family = Formula(lap_like(seed), 2, 6e3)
    answer = mapped(family)
    exact = [[family.capacity((x, y)) for y in answer.y.values] for x in answer.x.values]
    capacity = np.array([[each.failure_load for each in row] for row in exact])
    assert answer.capacity == pytest.approx(capacity, rel=WITHIN)
    assert (
        answer.mode_names == np.array([[each.failure_mode.name for each in row] for row in exact])
    ).mean() > 0.97
    is_clear = np.abs(capacity / 6e3 - 1) > WITHIN
    assert (answer.holds == (capacity > 6e3))[is_clear].all()
    assert family.solves < 0.06 * capacity.size


def test_a_cell_that_is_no_joint_or_is_not_solved_is_blank():
    loads = lap_like(0)
    answer = mapped(
        Formula(
            lambda x, y: None if x > 20 * y else UNSOLVED if (x, y) == (5, 1) else loads(x, y),
            2,
            6e3,
        )
    )
    outside = np.array(answer.x.values)[:, None] > 20 * np.array(answer.y.values)
    assert ((answer.status == "no-joint") == outside).all()
    assert (answer.status[0, 0], answer.blank_reasons[0, 0]) == (
        "not-solved",
        "it did not converge",
    )
    assert (np.isnan(answer.capacity) == (answer.blank_reasons != "")).all()
    assert not answer.holds[answer.blank_reasons != ""].any()


def test_nothing_is_interpolated_into_a_region_that_cannot_be_solved():
    loads = lap_like(0)
    answer = mapped(Formula(lambda x, y: UNSOLVED if x > 30 * y else loads(x, y), 2, 6e3))
    beyond = np.array(answer.x.values)[:, None] - 30 * np.array(answer.y.values)
    assert (answer.status[beyond > 6] == "not-solved").all()
    assert not np.isnan(answer.capacity[beyond < -6]).any()


def check_cells(joint, axes, count, seed=0):
    """`joint` has dotted keys, and `axes` a range and a unit for each of two."""
    spans = {
        key: {"min": f"{low} {unit}", "max": f"{high} {unit}"}
        for key, (low, high, unit) in axes.items()
    }
    table = failmap.table(joint | {"kind": "design-map", "axes": spans})
    x, y, capacity = list(table)[:3]
    assert table[x].size == 3600
    agreed = 0
    for cell in np.random.default_rng(seed).choice(
        np.flatnonzero(table["status"] != "no-joint"), count
    ):
        own = {
            key: f"{table[name][cell]} {unit}"
            for name, (key, (*_, unit)) in zip((x, y), axes.items(), strict=True)
        }
        alone = failmap.assess(
            {key: each for key, each in joint.items() if key != "joint.force"} | own
        )
        assert table[capacity][cell] == pytest.approx(getattr(alone, capacity), rel=WITHIN), own
        agreed += table["governs"][cell] == alone.governs
    assert agreed >= 0.85 * count


@slow
@pytest.mark.parametrize(
    "kind", [pytest.param(each, marks=[] if each == "shear" else slow) for each in KINDS]
)
def test_a_cell_is_that_joint_alone(kind):
    joint = seeded(kind, 1)
    lengths = ("joint.crack_half_length", "geometry.overlap", "joint.crack_length")
    keys = next(key for key in lengths if key in joint), "geometry.substrate_thickness"
    axes = {key: (0.6 * joint[key], 1.8 * joint[key], "mm") for key in keys}
    check_cells(written(joint), axes, 4 if kind == "shear" else 10)


@slow
@pytest.mark.parametrize(
    ("changes", "axis"),
    [
        ({}, {"geometry.substrate_thickness": (1, 6, "mm")}),
        ({"materials.layer": "araldite-av138"}, {"geometry.thickness": (0.1, 2, "mm")}),
        (
            {"geometry.specimen": "double-lap", "materials.layer": "araldite-av138"},
            {"materials.layer.G_IIc": (0.2, 6, "N/mm")},
        ),
    ],
    ids=["tough", "brittle", "double"],
)
def test_the_cells_of_a_wide_map_of_laps(changes, axis):
    sections = yaml.safe_load((CONFIGS / "specimens" / "single-lap.yaml").read_text())
    joint = {
        f"{section}.{key}": each
        for section, values in sections.items()
        for key, each in values.items()
    }
    check_cells(joint | changes, {"geometry.overlap": (5, 80, "mm")} | axis, 40)


def test_the_files_and_their_columns(run):
    result = run("plot", "c.yaml", "--format", "svg", config=QUICK)
    cells = read("outputs/c.csv")
    assert list(cells[0]) == [
        "crack_half_length_mm",
        "shear_stress_MPa",
        "tau_f_MPa",
        "governs",
        "status",
        "reserve_factor",
    ]
    assert rows(run("table", "c.yaml").stdout) == cells
    assert cells[1]["reserve_factor"] == pytest.approx(cells[1]["tau_f_MPa"] / 9)
    assert (cells[-1]["tau_f_MPa"], cells[-1]["status"]) == ("", "no-joint")
    assert "leaves no ligament" in result.stderr
    figure = Path("outputs/c.svg").read_text(encoding="utf-8")
    assert [
        each
        for each in ("crack growth", "just holds", "does not fit", ">joint<")
        if each not in figure
    ] == []
    run("plot", "outputs/c.resolved.yaml", "-o", "again")
    assert read("again/c.csv") == cells


@slow
def test_a_sweep_with_panels_and_marked_joints(run):
    Path("j.csv").write_text("id,crack_half_length [mm],shear_stress [MPa]\nJ<1>,100,5\nfar,5,5\n")
    sweep = "materials.layer.toughness=0.2 N/mm,0.8 N/mm"
    result = run(
        "plot",
        "c.yaml",
        "--sweep",
        sweep,
        "--panel",
        "--joints",
        "j.csv",
        "--format",
        "svg",
        config=QUICK,
    )
    assert "1 of 2 marked joints lie outside" in result.stderr
    (panel,) = Path("outputs").glob("*_panel.svg")
    assert panel.read_text(encoding="utf-8").count("J&lt;1&gt;") == 2
    strengths = [
        each["tau_f_MPa"]
        for each in read(panel.with_suffix(".csv"))
        if each["crack_half_length_mm"] == 10
    ]
    assert strengths[0] < 0.7 * strengths[-1]


def test_joints_are_marked_on_axes_that_an_option_gives(run):
    Path("j.csv").write_text("id,crack_half_length [mm],shear_stress [MPa]\nJ1,100,5\n")
    axes = "axes={joint.crack_half_length: [10 mm, 50 mm], joint.shear_stress: [2 MPa, 8 MPa]}"
    result = run("plot", "c.yaml", "--set", axes, "--joints", "j.csv", "--dry-run", config=QUICK)
    assert "1 of 1 marked joints lie outside" in result.stderr


@slow
def test_the_verdict_is_that_of_assess_with_a_reserve_and_a_probability():
    asked = {"joint.required_reserve": 1.1, "joint.allowed_probability": 1e-3}
    joint = failmap.load(
        CONFIGS / "joint.yaml", asked | {"materials.layer.toughness": "0.38 N/mm ± 20%"}
    )
    axes = {
        "joint.crack_half_length": ["20 mm", "30 mm", "40 mm"],
        "joint.shear_stress": ["6 MPa", "8 MPa", "10 MPa"],
    }
    table = failmap.table(failmap.load(joint, {"kind": "design-map", "axes": axes}))
    cells = {
        "crack_half_length [mm]": table["crack_half_length_mm"],
        "shear_stress [MPa]": table["shear_stress_MPa"],
    }
    alone = failmap.assess_many(joint, cells)
    assert [each == "true" for each in table["holds"]] == [each.holds for each in alone]
    assert any(each.reserve_factor > 1.1 and not each.holds for each in alone)
    assert any(each.holds for each in alone)


@pytest.mark.parametrize(
    ("axes", "fault"),
    [
        (CRACKS, "axes must hold two keys"),
        (f"{CRACKS}, plot.dpi: [50, 60]", "plot.dpi is not one of the joint's numbers"),
        (f"{CRACKS}, joint.crack_length: [1 mm, 2 mm]", "say the same thing"),
        (f"{CRACKS}, geometry.thickness: {{min: 2 mm, max: 1 mm}}", "min must be below max"),
        (
            f"{CRACKS}, geometry.thickness: {{min: 1 MPa, max: 2 MPa}}",
            "the axis of geometry.thickness",
        ),
        (f"{CRACKS}, geometry.thickness: {{min: 1 mm, max: 2 mm, points: 1e6}}", "from 2 to 200"),
        (f"{CRACKS}, geometry.overlap: [10 mm, 20 mm]", "centre-crack does not have it"),
        (f"joint.crack_half_length: [600 mm, 700 mm], {LOAD}", "no cell of the map makes a joint"),
    ],
)
def test_bad_axes_are_named(run, axes, fault):
    assert fault in run("plot", "c.yaml", config=PLATE + f"axes: {{{axes}}}\n", status=2).stderr
    assert not Path("outputs").exists()
