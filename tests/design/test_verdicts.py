"""No command says that a joint holds where `assess` would not, or claims an unchecked result."""

import json
import math
import re
from pathlib import Path

import numpy as np
import pytest
from matplotlib.text import Text

import failmap
from failmap.design.size.search import SizeSearch

from joints import KINDS, LOADS, seeded, written
from stand_in import UNSOLVED, Formula
from support import CONFIGS

pytestmark = pytest.mark.filterwarnings("ignore::failmap.FailmapWarning")
slow = pytest.mark.slow

PLATE = CONFIGS / "joint.yaml"
LAP, ENF, PATCH = (
    CONFIGS / "specimens" / f"{name}.yaml" for name in ("single-lap", "enf", "patch")
)
#: The section in which the expected values were found, by scans with `assess`.
PLANE_STRAIN = {"geometry.section": "plane-strain"}
YIELDING_DCB = {
    "materials": {
        "substrate": {
            "name": "aluminium",
            "yield_stress": "300 MPa",
            "hardening": "700 MPa",
            "may_yield": True,
        },
        "layer": "araldite-2015",
    },
    "geometry": {
        "specimen": "dcb",
        "thickness": "0.2 mm",
        "substrate_thickness": "3 mm",
        "width": "25 mm",
        "length": "150 mm",
        "section": "plane-strain",
    },
    "joint": {"crack_length": "50 mm", "force": "100 N"},
}


def is_within(ranges, value):
    return any(
        (low is None or low <= value) and (high is None or value <= high) for low, high in ranges
    )


def ranges_of(search):
    return [holding.limits for holding in search.ranges]


@pytest.mark.parametrize("seed", range(12))
def test_a_dip_between_the_first_solves_is_found(seed):
    rng = np.random.default_rng(seed)
    centre, width, depth = rng.uniform(0.5, 6.4), rng.uniform(0.3, 0.6), rng.uniform(0.05, 0.15)

    def capacity(overlap):
        return 1e4 * math.exp(
            0.7 * depth - depth * math.exp(-(((math.log(overlap) - centre) / width) ** 2) / 2)
        )

    ranges = ranges_of(
        SizeSearch(Formula(lambda overlap: (capacity(overlap), 1e5, 1e6), 1, 1e4), (1, 1000), None)
    )
    assert [
        value
        for value in np.geomspace(1, 1000, 2000)
        if is_within(ranges, value) and capacity(value) < 1e4
    ] == []
    assert len(ranges) == 2


def test_the_joints_own_value_is_solved_as_it_is_given():
    own = 31.415926
    family = Formula(lambda overlap: (5e3 if overlap == own else 2e4, 1e5, 1e6), 1, 1e4)
    ranges = ranges_of(SizeSearch(family, (1, 1000), own))
    assert not is_within(ranges, own)
    assert is_within(ranges, 31)


def test_values_that_cannot_be_solved_are_a_gap():
    family = Formula(
        lambda overlap: UNSOLVED if 20 < overlap < 200 else (1e3 * overlap, 1e7, 1e8), 1, 5e3
    )
    search = SizeSearch(family, (1, 1000), None)
    assert ranges_of(search) == [
        [pytest.approx(5, rel=2e-3), pytest.approx(20, rel=0.01)],
        [pytest.approx(200, rel=0.01), None],
    ]
    (gap,) = search.gaps
    assert (gap.low, gap.high) == pytest.approx((20, 200), rel=0.01)
    assert gap.reason == "it did not converge"


@slow
def test_an_end_notched_beam_fails_over_a_range_of_cracks():
    sizing = failmap.size(
        failmap.load(ENF, PLANE_STRAIN | {"joint.force": "6.5 kN"}), "joint.crack_length"
    )
    assert sizing.ranges == [
        [None, pytest.approx(121, rel=0.01)],
        [pytest.approx(183, rel=0.01), None],
    ]


def capacities(joint, key, values):
    """Return the reserve factor of a direct solve at each value, or None if it makes no joint."""
    unloaded = {name: value for name, value in joint.items() if name != "joint.force"}
    reserves = []
    for value in values:
        try:
            assessment = failmap.assess(written(unloaded | {key: float(value)}))
        except failmap.FailmapError:
            reserves.append(None)
        else:
            reserves.append(assessment.reserve_factor or assessment.capacity_N)
    return reserves


@slow
@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "both"])
@pytest.mark.parametrize("seed", [1, 3])
def test_size_agrees_with_a_dense_scan(kind, seed):
    joint = seeded(kind, seed)
    crack = (
        "joint.crack_half_length" if "joint.crack_half_length" in joint else "joint.crack_length"
    )
    key = crack if seed == 1 else "geometry.thickness"
    (own_reserve,) = capacities(joint, "geometry.thickness", [joint["geometry.thickness"]])
    factor = 0.85 * own_reserve
    loaded = joint | {load: factor * joint[load] for load in LOADS if load in joint}
    sizing = failmap.size(written(loaded), key)
    low, high = sizing.searched
    scan = np.union1d(
        np.geomspace(low, high, 14), np.linspace(low, high, 14 if key == crack else 2)
    )
    for value, reserve in zip(scan, capacities(joint, key, scan), strict=True):
        if is_within(sizing.ranges, value):
            assert reserve > factor, value
        elif reserve is not None:
            assert reserve < 1.01 * factor, value
    assert sizing.ranges


@pytest.mark.parametrize("distribution", ["weibull", "lognormal", "normal"])
def test_a_load_with_a_fixed_deviation_holds_in_one_range(distribution):
    asked = {"joint.shear_stress": f"8 ± 0.5 MPa {distribution}", "joint.allowed_probability": 1e-3}
    ((low, high),) = failmap.size(failmap.load(PLATE, asked), "joint.shear_stress").ranges
    at_end = failmap.assess(
        failmap.load(PLATE, asked | {"joint.shear_stress": f"{high} ± 0.5 MPa {distribution}"})
    )
    assert (low, at_end.holds) == (None, True)
    assert at_end.probability_of_failure == pytest.approx(1e-3, rel=0.05)


@slow
def test_a_trial_outside_the_models_range_is_a_gap():
    changes = {
        "model": "fe-strip-yield",
        "geometry": {"thickness": "1 mm", "substrate_thickness": "2 mm"},
    }
    config = failmap.load(
        PLATE, changes | {"joint.crack_half_length": "10 mm", "joint.shear_stress": "6 MPa"}
    )
    sizing = failmap.size(
        failmap.load(config, {"geometry.half_width": None}), "materials.layer.toughness"
    )
    required = failmap.assess(
        failmap.load(config, {"geometry.half_width": None})
    ).required_toughness_N_per_mm
    assert sizing.ranges[0][0] == pytest.approx(required, rel=3e-3)
    assert any("there is no answer at values from" in warning for warning in sizing.warnings)


@slow
def test_a_trial_that_rotates_too_far_is_a_gap():
    sizing = failmap.size(YIELDING_DCB, "geometry.substrate_thickness")
    assert sizing.ranges == [[pytest.approx(2.56, rel=0.01), None]]
    assert any(
        "there is no answer" in warning and "radians" in warning for warning in sizing.warnings
    )


@slow
@pytest.mark.parametrize(("allowed", "holds"), [(None, True), (0.01, False)])
def test_scatter_that_cannot_be_solved_leaves_the_result_at_the_means(allowed, holds):
    changes = {"geometry.substrate_thickness": "0.85 ± 0.06 mm", "joint.force": "12 N"}
    assessment = failmap.assess(
        failmap.load(YIELDING_DCB, changes | {"joint.allowed_probability": allowed})
    )
    assert assessment.capacity_N == pytest.approx(20.2, rel=0.01)
    assert (assessment.probability_of_failure, assessment.holds) == (None, holds)
    assert any(
        "no probability of failure" in warning and "radians" in warning
        for warning in assessment.warnings
    )


def test_a_test_load_does_not_excuse_an_allowed_probability_without_scatter(run):
    sets = ["joint.allowed_probability=1e-6", "joint.force=10 kN", "joint.failure_force=10.5 kN"]
    result = run("assess", LAP, *(f"--set={setting}" for setting in sets), status=2)
    assert "no input has scatter" in result.stderr


def test_a_fit_ignores_the_configs_allowed_probability():
    config = failmap.load(PLATE, {"joint.allowed_probability": 1e-3})
    fit = failmap.fit(config, {"failure_stress [MPa]": [9.4, 9.5, 9.6]}, ["toughness"])
    assert fit.fitted["toughness"].value == pytest.approx(0.38, rel=0.01)


@slow
def test_scatter_on_a_lower_bound_counts():
    scattered = {"geometry.specimen": "double-lap", "geometry.second_substrate_thickness": "6 mm"}
    scattered |= {
        "geometry.overlap": "100 mm",
        "materials.layer.G_IIc": "1 ± 0.3 N/mm",
        "joint.force": "36 kN",
    }
    config = failmap.load(LAP, PLANE_STRAIN | scattered)
    bounded = failmap.assess(failmap.load(config, {"materials.layer.lower_bounds": ["toughness"]}))
    assert bounded.probability_of_failure == pytest.approx(0.036, rel=0.05)
    assert bounded.probability_of_failure == pytest.approx(
        failmap.assess(config).probability_of_failure, rel=0.01
    )


COLD_LAP = {
    "materials.second_substrate": "steel",
    "materials.layer": {"name": "araldite-av138", "expansion": "60 ppm/K"},
    "joint.force": "0 N",
    "joint.temperature_change": "-100 K",
}


@slow
def test_with_no_force_the_reserve_is_on_the_temperature():
    config = failmap.load(LAP, COLD_LAP)
    critical = failmap.assess(config).critical_temperature_change_K
    met, missed = (
        failmap.assess(failmap.load(config, {"joint.required_reserve": share * critical / -100}))
        for share in (0.97, 1.03)
    )
    assert (met.holds, missed.holds) == (True, False)
    assert "times its temperature change" in str(missed)
    sizing = failmap.size(
        failmap.load(config, {"joint.required_reserve": 2}), "joint.temperature_change"
    )
    assert sizing.ranges[0][0] == pytest.approx(critical / 2, rel=0.01)


@slow
def test_a_close_call_with_a_required_reserve_gets_solves_of_its_own():
    thicknesses = np.linspace(2, 4, 31)
    many = failmap.assess_many(PLATE, {"thickness [mm]": thicknesses})
    alone = failmap.assess(failmap.load(PLATE, {"geometry.thickness": f"{thicknesses[7]} mm"}))
    assert many[7].reserve_factor != alone.reserve_factor
    between = (many[7].reserve_factor + alone.reserve_factor) / 2
    judged = failmap.assess_many(
        failmap.load(PLATE, {"joint.required_reserve": between}), {"thickness [mm]": thicknesses}
    )
    assert judged[7].reserve_factor == alone.reserve_factor


@pytest.mark.parametrize("points", [2, 3, 5, 12])
def test_the_words_of_a_map_are_on_their_own_sides_of_its_line(points):
    axes = {
        "joint.crack_half_length": {"min": "10 mm", "max": "120 mm", "points": points},
        "joint.shear_stress": {"min": "4 MPa", "max": "16 MPa", "points": points},
    }
    figure = failmap.figure(failmap.load(PLATE, {"kind": "design-map", "axes": axes}))
    figure.draw_without_rendering()
    ax = figure.axes[0]
    (line,) = [line.get_xydata() for line in ax.lines if line.get_linewidth() > 2]
    line = line[line[:, 0].argsort()]
    above = {}
    for text in ax.findobj(Text):
        if text.get_text() in ("holds", "fails"):
            crack, stress = ax.transData.inverted().transform(
                text.get_transform().transform(text.get_position())
            )
            above[text.get_text()] = stress > np.interp(crack, *line.T)
    assert above == {"holds": False, "fails": True}


def test_the_line_of_a_coarse_map_is_where_the_capacity_equals_the_load():
    axes = {
        "joint.crack_half_length": ["20 mm", "40 mm", "80 mm"],
        "joint.shear_stress": ["2 MPa", "20 MPa"],
    }
    ax = failmap.figure(failmap.load(PLATE, {"kind": "design-map", "axes": axes})).axes[0]
    (line,) = [line.get_xydata() for line in ax.lines if line.get_linewidth() > 2]
    assert np.interp(40, *line[line[:, 0].argsort()].T) == pytest.approx(
        failmap.assess(PLATE).tau_f_MPa, rel=5e-3
    )


def test_a_coarse_map_warns_of_its_line_and_of_a_joint_that_fails(run):
    config = PLATE.read_text() + "kind: design-map\nplot: {dpi: 40}\n"
    config += (
        "axes: {joint.crack_half_length: [10 mm, 200 mm], joint.shear_stress: [2 MPa, 20 MPa]}\n"
    )
    warnings = run("plot", "c.yaml", "--set=joint.shear_stress=10 MPa", config=config).stderr
    assert "give that axis more points" in warnings
    assert "own joint does not hold" in warnings


@slow
def test_a_map_finds_the_dip_of_an_end_notched_beam():
    axes = {
        "joint.crack_length": {"min": "1 mm", "max": "198 mm"},
        "joint.force": ["6.5 kN", "7 kN"],
    }
    table = failmap.table(failmap.load(ENF, PLANE_STRAIN | {"kind": "design-map", "axes": axes}))
    failing = table["crack_length_mm"][(table["force_N"] == 6500) & (table["reserve_factor"] < 1)]
    assert (failing.min(), failing.max()) == pytest.approx((121, 183), abs=5)


def test_a_specimens_crack_is_labelled_a():
    grid = {
        "grid.a_over_h": [5, 10],
        "grid.ls_over_h": [1, 10],
        "sweep.joint.crack_length": ["1 mm", "2 mm"],
    }
    titles = [ax.get_title() for ax in failmap.figure(failmap.load(LAP, grid)).axes]
    assert titles == ["$a$ = 1 mm", "$a$ = 2 mm"]


def test_a_report_of_size_lists_scatter_under_another_spelling(run):
    sets = ["--set=joint.crack_length=80 mm ± 20%", "--name=c"]
    result = run("size", PLATE, "--for=joint.crack_half_length", *sets, "--report", "--json")
    ((_, longest),) = json.loads(result.stdout)["ranges"]
    page = re.sub("<[^>]*>", " ", Path("outputs/c_report.html").read_text(encoding="utf-8"))
    assert f"{2 * longest:.6g} ± {0.4 * longest:.6g} mm" in page
