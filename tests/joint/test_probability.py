"""Probabilities of failure, against exact values and quadrature."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from scipy import interpolate, optimize, special, stats

import failmap
from failmap.config.definition.keys import KEYS
from failmap.sandwich.models.base import Settings
from failmap.sandwich.models.full_field import FullField

from joints import BRITTLE, STEEL, TOUGH, config
from support import CONFIGS, contents, read, rows

pytestmark = pytest.mark.filterwarnings("ignore::failmap.FailmapWarning")
slow = pytest.mark.slow

SIZES = {"thickness": 3, "substrate_thickness": 25, "half_width": 500}
PLATE = config("centre-crack", STEEL, joint={"crack_half_length": 40, "shear_stress": 8}, **SIZES)
LAP = config(
    "single-lap",
    joint={"force": 100},
    thickness=1,
    substrate_thickness=3,
    overlap=20,
    free_length=30,
)
G_II = "materials.layer.toughness"


def assess(base, changes):
    return failmap.assess(failmap.load(base, changes))


def law(name, mean, sd):
    if name == "normal":
        return stats.norm(mean, sd)
    if name == "lognormal":
        return stats.lognorm(
            math.sqrt(math.log1p((sd / mean) ** 2)), scale=mean / math.hypot(1, sd / mean)
        )
    shape = optimize.brentq(
        lambda k: stats.weibull_min(k).std() / stats.weibull_min(k).mean() - sd / mean, 1, 200
    )
    return stats.weibull_min(shape, scale=mean / stats.weibull_min(shape).mean())


def nodes(mean, sd, count):
    """Gauss and Hermite's values and weights, for a lognormal input."""
    u, weights = special.roots_hermitenorm(count)
    spread = math.sqrt(math.log1p((sd / mean) ** 2))
    return mean * np.exp(spread * u - spread**2 / 2), weights / weights.sum()


@pytest.mark.parametrize(
    "written",
    [
        "4.7 ± 0.329 N/mm", "4.7 +/- 0.329 N/mm", "4.7+-0.329N/mm",
        "4.7 N/mm ± 7%", "4.7 ± 7 % N/mm",
        "(4.7 ± 0.329) kJ/m2", "4.7 N/mm ± 329 J/m2", "4.7 N/mm ± 0.329",
        "4.7 Â± 0.329 N/mm (lognormal)",
        {"mean": "4700 J/m2", "sd": "0.329 N/mm"},
        {"Mean": "4.7 N/mm", "sd": "7%", "distribution": "Log-normal"},
    ],
)  # fmt: skip
def test_ways_to_write_scatter(written):
    found = KEYS[G_II].read(written)
    assert (found.value, found.sd, found.distribution) == (
        pytest.approx(4.7),
        pytest.approx(0.329),
        "lognormal",
    )


@given(
    st.floats(0.01, 1e4), st.floats(1e-3, 1.5), st.sampled_from(["lognormal", "normal", "weibull"])
)
def test_scatter_is_kept_by_its_text(mean, share, name):
    found = KEYS[G_II].read(
        {"mean": f"{mean} N/mm", "sd": f"{mean * share} N/mm", "distribution": name}
    )
    assert KEYS[G_II].read(found.text) == found


@pytest.mark.parametrize(
    ("key", "written", "words"),
    [
        (G_II, "4.7 ± 0.3", "no unit"),
        (G_II, "4.7 ± N/mm", "not a number"),
        (G_II, "4.7 N/mm ± 1 MPa", "energy per area"),
        (G_II, "4.7 ± -1 N/mm", "at least 0"),
        (G_II, "4.7 ± 1 ± 2 N/mm", "write scatter as"),
        (G_II, "4.7 ± 340 N/mm", "times its mean"),
        (G_II, {"mean": "4.7 N/mm"}, "one mean, one sd"),
        (G_II, {"mean": "4.7 N/mm", "sd": 0.3}, "with no unit"),
        (
            G_II,
            {"mean": "4.7 N/mm", "sd": "3%", "distribution": "gumbel"},
            "lognormal, normal, weibull",
        ),
        ("joint.normal_stress", "-2 ± 1 MPa", "needs a mean above 0"),
        ("joint.failure_stress", "9 ± 1 MPa", "one measurement"),
        ("materials.layer.scatter", True, "named adhesive"),
    ],
)
def test_bad_scatter_is_refused(key, written, words):
    with pytest.raises(failmap.InputError, match=words):
        assess(PLATE, {key: written})


@pytest.mark.parametrize("name", ["lognormal", "normal", "weibull"])
@pytest.mark.parametrize("wanted", [0.9, 0.02, 1e-6])
def test_toughness_alone_has_an_exact_probability(name, wanted):
    scatter = law(name, 0.38, 0.04)
    load = assess(PLATE, {G_II: f"{scatter.ppf(wanted)} N/mm"}).tau_f_MPa
    found = assess(
        PLATE,
        {
            G_II: {"mean": "0.38 N/mm", "sd": "0.04 N/mm", "distribution": name},
            "joint.shear_stress": f"{load} MPa",
        },
    )
    assert found.probability_of_failure == pytest.approx(
        scatter.cdf(found.required_toughness_N_per_mm), rel=0.01
    )
    assert found.probability_of_failure == pytest.approx(
        wanted, abs=4 * found.probability_of_failure_error + 2e-3 * wanted
    )
    assert found.tau_f_5pct_MPa == pytest.approx(
        assess(PLATE, {G_II: f"{scatter.ppf(0.05)} N/mm"}).tau_f_MPa, rel=1e-3
    )
    assert (found.tau_f_MPa, found.importance) == (assess(PLATE, {}).tau_f_MPa, {G_II: 1})


@slow
@pytest.mark.parametrize(
    ("base", "changes", "word"),
    [
        (
            PLATE,
            {
                "model": "closed-form",
                "geometry.substrate_thickness": None,
                "joint.shear_stress": "12 MPa",
            },
            "toughness",
        ),
        (
            PLATE,
            {"joint.shear_stress": None, "joint.normal_stress": "4.3 MPa"},
            "opening_toughness",
        ),
        (
            config(
                "dcb",
                joint={"crack_length": 30, "force": 9},
                thickness=1,
                substrate_thickness=5,
                length=100,
            ),
            {},
            "opening_toughness",
        ),
        (
            config(
                "enf",
                joint={"crack_length": 40, "force": 43},
                thickness=1,
                substrate_thickness=5,
                span=150,
            ),
            {},
            "toughness",
        ),
    ],
)
def test_the_same_in_each_mode_and_model(base, changes, word):
    found = assess(base, changes | {f"materials.layer.{word}": f"{BRITTLE[word]} N/mm ± 10%"})
    exact = law("lognormal", BRITTLE[word], 0.1 * BRITTLE[word]).cdf(
        found.required_toughness_N_per_mm
    )
    assert 1e-8 < exact < 0.1
    assert found.probability_of_failure == pytest.approx(exact, rel=0.02)


def test_two_design_points_against_quadrature():
    """A short crack fails by collapse if the layer is weak, and by toughness if it is brittle."""
    sizes = {"thickness": 1, "substrate_thickness": 50, "half_width": 10}
    layer = TOUGH | {"shear_yield": "17.9 MPa ± 6%", "toughness": "0.33 N/mm ± 22%"}
    found = failmap.assess(
        config(
            "centre-crack",
            STEEL,
            layer,
            joint={"crack_half_length": 2, "shear_stress": "10.6 MPa ± 3%"},
            **sizes,
        )
    )

    joint = failmap.Joint(210e3 / 1850, 0.3, 0.33, 0.1, substrate_thickness_over_h=50)
    u = (np.arange(4000) + 0.5) / 250 - 8
    yields = law("lognormal", 17.9, 0.06 * 17.9).isf(special.ndtr(-u))[:, None]
    loads, weights = nodes(10.6, 0.03 * 10.6, 24)
    ls = failmap.required_ls(joint, 2, np.minimum(loads / yields, 0.81), model="full-field")
    needed = np.nan_to_num(ls * np.pi * yields**2 * (1 - 0.33**2) / 1850, nan=np.inf)
    failing = law("lognormal", 0.33, 0.22 * 0.33).cdf(needed)
    exact, by_collapse = (
        stats.norm.pdf(u) @ each @ weights / 250 for each in (failing, np.isinf(needed))
    )
    assert 0.1 < by_collapse / exact < 0.9
    assert found.probability_of_failure == pytest.approx(exact, rel=0.03)
    assert (
        min(found.importance[f"materials.layer.{word}"] for word in ("shear_yield", "toughness"))
        > 0.05
    )


@slow
@pytest.mark.parametrize("load", [7.0, pytest.param(8.5, marks=slow)])
def test_a_modulus_and_a_thickness_against_quadrature(load):
    changes = {
        "materials.layer.E": "4890 MPa ± 16%",
        "geometry.thickness": "3 mm ± 12%",
        G_II: "0.38 N/mm ± 9%",
    }
    found = assess(PLATE, changes | {"joint.shear_stress": f"{load} MPa"})
    exact = 0
    for modulus, one in zip(*nodes(4890, 0.16 * 4890, 7), strict=True):
        for h, other in zip(*nodes(3, 0.36, 7), strict=True):
            joint = failmap.Joint(
                210e3 / modulus, 0.3, 0.35, h / 500, substrate_thickness_over_h=25 / h
            )
            ls = _ls_at(joint, 40 / h, load / 25.1)
            exact += (
                one
                * other
                * law("lognormal", 0.38, 0.09 * 0.38).cdf(
                    ls * h * np.pi * 25.1**2 * (1 - 0.35**2) / modulus
                )
            )
    assert found.probability_of_failure == pytest.approx(exact, rel=0.03)


def _ls_at(joint, a, t):
    return FullField(joint, Settings()).ls_at_load(a, np.array([t]))[0]


@slow
def test_a_laps_strength_and_force_against_quadrature():
    found = assess(
        LAP, {"materials.layer.tensile_yield": "36.49 MPa ± 15%", "joint.force": "150 N ± 8%"}
    )
    strengths, weights = nodes(36.49, 0.15 * 36.49, 5)
    unloaded = {"joint.force": None}
    capacities = [
        assess(LAP, unloaded | {"materials.layer.tensile_yield": f"{each} MPa"}).capacity_N
        for each in strengths
    ]
    exact = weights @ law("lognormal", 150, 0.08 * 150).sf(capacities)
    assert 1e-8 < exact < 1e-2
    assert found.probability_of_failure == pytest.approx(exact, rel=0.05)


@pytest.fixture(scope="module")
def envelope():
    """The greatest tension that goes with each shear."""
    curve = failmap.table(failmap.load(PLATE, {"kind": "envelope", "grid.a_over_h": 40 / 3}))
    squares = interpolate.CubicSpline(
        curve["shear_stress_MPa"][::-1] ** 2, curve["normal_stress_MPa"][::-1] ** 2
    )
    return lambda shear: np.where(
        np.abs(shear) < curve["shear_stress_MPa"][0], np.sqrt(np.abs(squares(shear**2))), -np.inf
    )


@slow
@pytest.mark.parametrize(
    ("shear", "normal"),
    [
        (("lognormal", 4, 1), ("lognormal", 2, 0.6)),
        (("normal", 8, 0.01), ("normal", -1, 3)),
        pytest.param(("lognormal", 1, 0.5), ("normal", 4, 0.001), marks=slow),
        pytest.param(("normal", 6, 2), ("normal", 2, 1.5), marks=slow),
        pytest.param(("normal", 6, 1), ("normal", 1, 0.5), marks=slow),
        pytest.param(("normal", 1, 1), ("normal", 4, 0.4), marks=slow),
    ],
)
def test_both_loads_scatter_about_their_envelope(envelope, shear, normal):
    given = {
        f"joint.{word}_stress": f"{mean} ± {sd} MPa {name}"
        for word, (name, mean, sd) in (("shear", shear), ("normal", normal))
    }
    found = assess(PLATE, given)
    u = (np.arange(16000) + 0.5) / 1000 - 8
    exact = stats.norm.pdf(u) @ law(*normal).sf(envelope(law(*shear).isf(special.ndtr(-u)))) / 1000
    assert found.probability_of_failure == pytest.approx(exact, rel=0.05)
    assert (found.tau_f_5pct_MPa, found.sigma_f_5pct_MPa) == pytest.approx(
        (found.tau_f_MPa, found.sigma_f_MPa), rel=2e-3
    )


def test_a_scattered_k_is_squared():
    k = math.sqrt(0.38 * 4890 / (1 - 0.35**2))
    found = assess(PLATE, {"materials.layer.K_IIc": f"{k} MPa*mm^0.5 ± 5%"})
    needed = k * math.sqrt(found.required_toughness_N_per_mm / 0.38)
    assert found.probability_of_failure == pytest.approx(
        law("lognormal", k, 0.05 * k).cdf(needed), rel=0.01
    )


def test_the_substrates_may_yield_or_the_crack_may_leave_no_bond():
    yields = assess(PLATE, {"materials.substrate.yield_stress": "70 ± 4 MPa"})
    exact = law("lognormal", 70, 4).cdf(8 * math.hypot(4.5 * 40 / 25, math.sqrt(3)))
    assert yields.probability_of_failure == pytest.approx(exact, rel=0.01)
    narrow = {
        "geometry.half_width": "60 mm",
        G_II: "50 N/mm",
        "joint.crack_half_length": "30 ± 5 mm",
    }
    exact = law("lognormal", 30, 5).sf(60 * (1 - 8 / 25.1))
    assert assess(PLATE, narrow).probability_of_failure == pytest.approx(exact, rel=0.01)


def test_scatter_outside_a_models_range_is_reported():
    thin = assess(
        PLATE, {"geometry.substrate_thickness": "3 ± 0.2 mm", "joint.shear_stress": "2.8 MPa"}
    )
    assert any(
        "about 0.5, the model does not cover" in each and "at least 1" in each
        for each in thin.warnings
    )
    assert thin.probability_of_failure_error == pytest.approx(thin.probability_of_failure, rel=0.3)
    negative = assess(PLATE, {G_II: "0.38 ± 0.19 N/mm normal"})
    assert any(
        "about 0.02, materials.layer.toughness is below 0" in each for each in negative.warnings
    )


@pytest.mark.parametrize("mean", [0, -1, 1])
def test_a_compression_that_scatters_into_tension_is_counted(mean):
    found = assess(
        PLATE, {"joint.shear_stress": None, "joint.normal_stress": f"{mean} ± 3 MPa normal"}
    )
    assert found.probability_of_failure == pytest.approx(
        stats.norm(mean, 3).sf(found.sigma_f_MPa), rel=0.01
    )


@pytest.mark.parametrize(("share", "load"), [(0.3, 5), (0.2, 7), (0.15, 8)])
def test_a_design_point_near_collapse_leaves_the_median_joint_as_it_is(share, load):
    def reserve(strength):
        return (
            assess(
                PLATE,
                {"materials.layer.shear_yield": f"{strength} MPa", "joint.shear_stress": None},
            ).tau_f_MPa
            - load
        )

    found = assess(
        PLATE,
        {
            "materials.layer.shear_yield": f"25.1 MPa ± {100 * share}%",
            "joint.shear_stress": f"{load} MPa",
        },
    )
    exact = law("lognormal", 25.1, 25.1 * share).cdf(optimize.brentq(reserve, load, 25))
    assert found.probability_of_failure == pytest.approx(exact, rel=0.02)


@pytest.mark.parametrize(
    ("name", "key", "mean", "share", "u"),
    [
        ("joint", "joint.crack_half_length", 40, 0.5, 4.5),
        pytest.param("specimens/double-lap", "geometry.overlap", 50, 0.2, -4.2, marks=slow),
        pytest.param("specimens/double-lap", "joint.crack_length", 2, 0.7, 3.3, marks=slow),
        pytest.param("specimens/dcb", "geometry.substrate_thickness", 10, 0.05, -4.7, marks=slow),
    ],
)
def test_one_input_of_any_kind_has_an_exact_probability(name, key, mean, share, u):
    unit, load = (
        KEYS[key].dimensions[0].unit,
        "joint.shear_stress" if name == "joint" else "joint.force",
    )
    base = failmap.load(CONFIGS / f"{name}.yaml", {load: None})
    weak = assess(
        base, {key: f"{law('lognormal', mean, share * mean).ppf(special.ndtr(u))} {unit}"}
    )
    applied = f"{weak.tau_f_MPa} MPa" if name == "joint" else f"{weak.capacity_N} N"
    found = assess(base, {key: f"{mean} {unit} ± {100 * share}%", load: applied})
    assert found.probability_of_failure == pytest.approx(special.ndtr(-abs(u)), rel=0.05)


@slow
def test_where_an_input_hardly_matters_the_probability_is_that_of_a_load_within_a_thousandth():
    """One standard deviation moves this capacity by 0.4%, so the mesh's own error shows in the
    probability.
    """
    lap, key = (
        failmap.load(CONFIGS / "specimens" / "single-lap.yaml", {"joint.force": None}),
        "materials.layer.tensile_yield",
    )
    found = assess(lap, {key: "12.63 MPa ± 10%", "joint.force": "10205 N"})
    weak = law("lognormal", 12.63, 1.263).ppf(found.probability_of_failure)
    assert assess(lap, {key: f"{weak} MPa"}).capacity_N == pytest.approx(10205, rel=1e-3)


def test_a_remote_failure_still_says_what_matters():
    found = assess(PLATE, {"joint.shear_stress": "1 MPa ± 5%"})
    assert (found.probability_of_failure, found.importance) == (0, {"joint.shear_stress": 1})


@slow
def test_a_named_adhesives_scatter_and_what_it_lacks():
    found = assess(CONFIGS / "joint.yaml", {"materials.layer.scatter": True})
    assert set(found.importance) == {"materials.layer.E", "materials.layer.shear_yield"}
    assert any("toughness has no scatter" in each for each in found.warnings)
    assert "one standard deviation" in " ".join(found.notes)
    assert "model's own error is not included" in " ".join(found.limits)


def test_without_a_load_there_is_a_percentile_and_no_probability():
    found = assess(PLATE, {G_II: "0.38 ± 0.04 N/mm", "joint.shear_stress": None})
    assert (found.probability_of_failure, found.importance) == (None, {G_II: 1})
    assert found.tau_f_5pct_MPa < found.tau_f_MPa


def test_cells_of_a_table_scatter_and_runs_repeat(run):
    Path("t.csv").write_text(
        "id;toughness [N/mm];crack_length [mm]\n"
        "A;0,38 ± 0,038;80\nB;0,38 +/- 10%;80\nC;0,38;80\nD;0,38;80 ± 8\n",
        encoding="utf-8",
    )
    printed = run("assess", "c.yaml", "--joints=t.csv", "-j1", config=yaml.safe_dump(PLATE)).stdout
    one, other, exact, cracked = rows(printed)
    alone = assess(PLATE, {G_II: "0.38 ± 0.038 N/mm"})
    assert (
        one["probability_of_failure"]
        == other["probability_of_failure"]
        == alone.probability_of_failure
    )
    assert (one["importance"], exact["probability_of_failure"]) == (f"{G_II}=1.000", "")
    critical = 2 * alone.critical_crack_half_length_mm
    assert cracked["probability_of_failure"] == pytest.approx(
        law("lognormal", 80, 8).sf(critical), rel=0.02
    )
    assert run("assess", "c.yaml", "--joints=t.csv", "-j1").stdout == printed
    assert "probability" not in run("assess", "c.yaml", "--joints", CONFIGS / "joints.csv").stdout


@slow
def test_figures_show_the_scatter_and_repeat(run):
    plate = config(
        "centre-crack",
        STEEL,
        BRITTLE | {"toughness": {"mean": "0.38 N/mm", "sd": "10%", "distribution": "weibull"}},
        joint={"crack_half_length": 40},
        **SIZES,
    )
    found = json.loads(
        run(
            "assess", "c.yaml", "--plot", "--json", "--format=svg", config=yaml.safe_dump(plate)
        ).stdout
    )
    curve = read("outputs/c_residual.csv")
    at_crack = np.interp(
        40, [row["crack_half_length_mm"] for row in curve], [row["tau_f_5pct_MPa"] for row in curve]
    )
    assert at_crack == pytest.approx(found["tau_f_5pct_MPa"], rel=2e-3)
    run("assess", "outputs/c_residual.resolved.yaml", "--plot", "-o", "again")
    assert contents("again") == contents("outputs")
    run(
        "plot",
        "c.yaml",
        "--format=svg",
        "--set=grid={a_over_h: {points: 3}, ls_over_h: {points: 3}}",
        "--name=map",
    )
    assert "its scatter" in Path("outputs/map.svg").read_text(encoding="utf-8")


def against_quadrature(seed):
    """The probability, its exact value and its error, for a seeded plate whose load and one other
    input scatter.
    """
    rng = np.random.default_rng(seed)
    layer, loading, crack = (
        [BRITTLE, TOUGH][rng.integers(2)],
        rng.choice(["shear", "tension"]),
        rng.choice([0.5, 5, 15]),
    )
    sizes = {
        "thickness": rng.choice([0.3, 3]),
        "substrate_thickness": rng.choice([12, 50]),
        "half_width": rng.choice([60, 500]),
    }
    base = config("centre-crack", STEEL, layer, joint={"crack_half_length": crack}, **sizes) | {
        "loading": loading
    }
    word, load = (
        ("shear_yield", "joint.shear_stress")
        if loading == "shear"
        else ("tensile_yield", "joint.normal_stress")
    )
    means = {f"materials.layer.{each}": layer[each] for each in ("E", word)} | {
        "materials.substrate.E": 210e3
    }
    means |= {"joint.crack_half_length": crack} | {
        f"geometry.{each}": size for each, size in sizes.items()
    }
    key, name, share = (
        rng.choice(list(means)),
        rng.choice(["lognormal", "normal", "weibull"]),
        rng.choice([0.03, 0.1]),
    )
    unit, solved, u = (
        KEYS[key].dimensions[0].unit,
        np.linspace(-5.4, 5.4, 19),
        np.linspace(-5.4, 5.4, 3001),
    )

    values = law(name, means[key], share * means[key]).isf(special.ndtr(-solved))
    found = [assess(base, {key: f"{value} {unit}"}) for value in values]
    strengths = interpolate.PchipInterpolator(
        solved, [each.tau_f_MPa or each.sigma_f_MPa for each in found]
    )(u)
    exact, weights = 10 ** rng.uniform(-5.5, -0.3), stats.norm.pdf(u) * (u[1] - u[0])
    mean = optimize.brentq(
        lambda mean: weights @ law("lognormal", mean, 0.05 * mean).sf(strengths) - exact, 1e-3, 100
    )
    scattered = assess(
        base, {key: f"{means[key]} {unit} ± {100 * share}% {name}", load: f"{mean} MPa ± 5%"}
    )
    return scattered.probability_of_failure, exact, scattered.probability_of_failure_error


@pytest.mark.parametrize("seed", range(4))
@slow
def test_any_input_and_the_load_against_quadrature(seed):
    found, exact, _ = against_quadrature(seed)
    assert found == pytest.approx(exact, rel=0.03)
