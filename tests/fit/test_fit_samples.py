"""Fits to tests that ran out, were averaged, lie far from the others or differ in width."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import yaml
from scipy import optimize, stats

import failmap
from failmap.fit import measurements
from failmap.joint.model import JointModel
from failmap.joint.models.specimen import SpecimenModel
from failmap.tables.raw_table import LeftOut

from joints import BRITTLE, STEEL, config
from support import read
from test_fit import BOTH, CRACKS, PLATE, SIZES, noisy, strengths, table, write

pytestmark = pytest.mark.filterwarnings("ignore::failmap.FailmapWarning")
slow = pytest.mark.slow

KNOWN = config("centre-crack", STEEL, BRITTLE, **SIZES)
FOUR = [24.3, 25.6, 24.9, 25.3]
COMMAND = "fit", "c.yaml", "--tests=t.csv", "--fit=shear_yield"


@pytest.fixture
def marked(monkeypatch):
    """Sets fields of the sheet that a fit reads, and of its rows by their places."""
    unmarked = measurements.read

    def mark(rows, **fields):
        def read_marked(request, sheet, typed):
            changed = [row._replace(**rows.get(i, {})) for i, row in enumerate(sheet.rows)]
            return unmarked(request, replace(sheet, rows=changed, **fields), typed)

        monkeypatch.setattr(measurements, "read", read_marked)

    return mark


def run_outs(places):
    return {i: {"is_run_out": True} for i in places}


def named(loads):
    """Uncracked plates, whose strength is the yield stress."""
    return {"id": [f"A{i + 1}" for i in range(len(loads))]} | table(loads, [0] * len(loads))


def uncracked(loads):
    return failmap.fit(KNOWN, named(loads), "shear_yield")


def interval(fitted, word="shear_yield"):
    return [fitted[word][end] for end in ("value", "low", "high")]


def outliers(found):
    return [each.name for each in found.tests if each.outlier]


@pytest.mark.parametrize("stopped", [[23.0], [25.5, 25.5, 26.0], [33.0]])
def test_run_outs_give_the_censored_likelihoods_answer(marked, stopped):
    marked(run_outs(range(4, 4 + len(stopped))))
    found = uncracked(FOUR + stopped)

    def profile(mean):
        def deviance(ln_sd):
            each = stats.norm(mean, np.exp(ln_sd))
            return -2 * (each.logpdf(np.log(FOUR)).sum() + each.logsf(np.log(stopped)).sum())

        return optimize.minimize_scalar(
            deviance, bounds=(-7, 2), method="bounded", options={"xatol": 1e-8}
        )

    best = optimize.minimize_scalar(lambda mean: profile(mean).fun, (3.1, 3.3))
    allowed = best.fun + 4 * np.log(1 + stats.t(3).ppf(0.975) ** 2 / 3)
    ends = [
        optimize.brentq(lambda mean: profile(mean).fun - allowed, best.x, end) for end in (2, 5)
    ]
    assert interval(found.fitted) == pytest.approx(np.exp([best.x, *ends]), rel=3e-4)
    assert found.scatter == pytest.approx(np.exp(profile(best.x).x) * np.sqrt(4 / 3), rel=1e-3)


def test_a_run_out_far_below_the_others_changes_nothing(marked):
    plain = uncracked(FOUR)
    marked(run_outs([4]))
    found = uncracked([*FOUR, 2.0])
    assert interval(found.fitted) == pytest.approx(interval(plain.fitted), rel=1e-5)
    assert (found.scatter, outliers(found)) == (pytest.approx(plain.scatter), [])


@slow
def test_intervals_with_run_outs_cover_the_truth(marked):
    """The machine stops at about the mean. Of 150 intervals, 95% would miss over 14 in one trial of
    a hundred.
    """
    missed = 0
    for seed in range(150):
        loads = noisy(np.full(12, 25.1), seed, 0.1)
        marked(run_outs(np.flatnonzero(loads > 25.5)))
        _, low, high = interval(uncracked(np.minimum(loads, 25.5)).fitted)
        missed += not (low or 0) < 25.1 < (high or np.inf)
    assert 1 <= missed <= 14


@pytest.mark.parametrize("places", [range(4), range(3)])
def test_run_outs_do_not_make_up_the_number_of_tests(marked, places):
    marked(run_outs(places))
    with pytest.raises(failmap.InputError, match=r"besides its run-outs.*add tests that broke"):
        uncracked(FOUR)


def test_run_outs_means_and_lines_left_out_are_shown(run, marked):
    marked(
        run_outs([3]) | {0: {"tests": 3, "variation": 0.02}},
        left_out=(LeftOut(9, "Average", "it is their mean"),),
    )
    write(named(FOUR))
    report = run(*COMMAND, "--plot", "--format=svg", config=yaml.safe_dump(KNOWN)).stdout
    shown = (
        "6: 5 by collapse, 1 unbroken",
        ">25.30 MPa",
        "run-out",
        "mean of 3",
        "line 9 (Average): it is their mean",
    )
    assert [each for each in shown if each not in report] == []
    found = json.loads(run(*COMMAND, "--json").stdout)
    assert found["left_out"] == [{"line": 9, "label": "Average", "reason": "it is their mean"}]
    assert [(each["run_out"], each["count"]) for each in found["tests"][::3]] == [
        (False, 3),
        (True, 1),
    ]
    assert [row["run_out"] for row in read("outputs/c_fit.csv")] == [
        "false",
        "false",
        "false",
        "true",
    ]
    assert "run-out" in Path("outputs/c_fit.svg").read_text(encoding="utf-8")
    assert uncracked(FOUR).left_out[0].label == "Average"


def as_mean(loads):
    return {"tests": len(loads), "variation": np.std(loads, ddof=1) / np.mean(loads)}


def test_one_mean_gives_what_its_tests_give(marked):
    each = uncracked(FOUR)
    marked({0: as_mean(FOUR)})
    found = uncracked([np.mean(FOUR)])
    assert interval(found.fitted) == pytest.approx(interval(each.fitted), rel=5e-4)
    assert found.scatter == pytest.approx(each.scatter, rel=0.01)
    assert "to 4 tests" in found.material()["source"]


def test_means_of_unequal_groups_give_what_their_tests_give(marked):
    cracks, counts = [0, 3, 30, 90], [8, 2, 5, 1]
    groups = [
        noisy(np.full(n, exact), n, 0.08)
        for n, exact in zip(counts, strengths(cracks), strict=True)
    ]
    each = failmap.fit(PLATE, table(np.concatenate(groups), np.repeat(cracks, counts)), BOTH)
    marked({i: as_mean(group) for i, group in enumerate(groups[:3])})
    found = failmap.fit(PLATE, table([group.mean() for group in groups], cracks), BOTH)
    for word in BOTH:
        assert interval(found.fitted, word) == pytest.approx(interval(each.fitted, word), rel=5e-3)
    assert found.scatter == pytest.approx(each.scatter, rel=0.03)


@pytest.mark.parametrize("row", [{"tests": 5}, {"variation": 0.1}])
def test_a_mean_without_its_deviation_or_its_count_is_one_test(marked, row):
    plain = uncracked(FOUR)
    marked({0: row})
    assert uncracked(FOUR).fitted == plain.fitted
    with pytest.raises(failmap.InputError, match="both their deviation and their count"):
        uncracked(FOUR[:1])


@pytest.mark.parametrize(
    ("clean", "far"),
    [(FOUR[:3], [14.0]), (FOUR, [20.0]), (FOUR, [253.0]), (2 * FOUR, [15.0, 15.2])],
)
def test_a_far_test_is_named_with_the_result_without_it(clean, far):
    with pytest.warns(failmap.FailmapWarning, match="far from the other tests"):
        found = uncracked(clean + far)
    assert outliers(found) == [f"A{len(clean) + i + 1}" for i in range(len(far))]
    assert found.scatter == pytest.approx(np.log(clean + far).std(ddof=1), rel=1e-3)
    half = stats.t(len(clean) - 1).ppf(0.975) * stats.sem(np.log(clean))
    expected = np.exp(np.log(clean).mean() + half * np.array([0, -1, 1]))
    assert interval(found.without_outliers.fitted) == pytest.approx(expected, rel=3e-4)
    assert outliers(found)[0] in str(found).split("\n\n")[0]


@slow
def test_a_far_test_is_found_among_unlike_ones():
    loads = noisy(strengths(), 1, 0.03)
    rest = failmap.fit(PLATE, table(loads[:-1], CRACKS[:-1]), BOTH)
    found = failmap.fit(PLATE, table([*loads[:-1], 0.6 * loads[-1]]), BOTH)
    assert outliers(found) == ["row 11"]
    for word in BOTH:
        assert interval(found.without_outliers.fitted, word) == pytest.approx(
            interval(rest.fitted, word), rel=1e-3
        )
    assert "row 11, far from the others" in found.material()["source"]


def test_of_two_tests_that_alone_fix_a_property_neither_takes_all_the_blame():
    cracks = [0, 0, 0, 0, 30, 30]
    found = failmap.fit(PLATE, table([*FOUR, *strengths([30]) * [1, 0.6]], cracks), BOTH)
    assert all(row in " ".join(found.warnings[:2]) for row in ("row 4", "row 5", "too few to tell"))


@slow
@pytest.mark.parametrize("count", [4, 12])
def test_clean_tests_are_rarely_named(count):
    """At 2%, more than 7 of 150 would be in one trial of a hundred."""
    cracks = CRACKS[:: 12 // count]
    exact, joint, words = strengths(cracks), *((KNOWN, BOTH[:1]) if count == 4 else (PLATE, BOTH))
    fits = (
        failmap.fit(joint, table(noisy(exact, seed, 0.1), cracks), words) for seed in range(150)
    )
    assert sum(bool(outliers(each)) for each in fits) <= 7


def test_nonsense_says_so_first_and_is_not_saved(run):
    loads = [*FOUR, 25.0, 0.5]
    write(named(loads))
    result = run(*COMMAND, "--save=lab/glue.yaml", "--plot", config=yaml.safe_dump(KNOWN), status=2)
    assert result.stdout.startswith("No fit")
    assert "no material to save" in result.stderr
    assert sorted(path.name for path in Path().iterdir()) == ["c.yaml", "t.csv"]
    found = uncracked(loads)
    assert (found.usable, interval(found.fitted)) == (False, [None] * 3)
    assert found.without_outliers.fitted["shear_yield"].value == pytest.approx(
        stats.gmean(loads[:-1]), rel=1e-4
    )
    with pytest.raises(failmap.InputError, match="scatter by 160%"):
        found.material()


def test_wide_but_ordinary_scatter_is_usable():
    loads = [17.0, 36.0, 22.0, 29.0, 15.5, 31.0]
    found = uncracked(loads)
    assert 0.3 < found.scatter < 0.4
    assert float(found.material()["shear_yield"].split()[0]) == pytest.approx(
        stats.gmean(loads), rel=1e-3
    )


def test_a_fitted_value_in_the_wrong_unit_is_doubted():
    assert any("implausible" in each for each in uncracked([70 * load for load in FOUR]).warnings)
    with pytest.raises(failmap.InputError, match="check their loads and units"):
        uncracked([1000 * load for load in FOUR])


BEAM = config("dcb", thickness=1, substrate_thickness=6, length=60, joint={"crack_length": 25})


def beams(count):
    widths = np.linspace(10, 40, count)
    return {"width [mm]": widths, "failure_force [N]": noisy(25 * widths, 0)}


def assessed(found, tests):
    fitted = failmap.load(BEAM, {"materials.layer": found.material()})
    return [
        each.capacity_N for each in failmap.assess_many(fitted, {"width [mm]": tests["width [mm]"]})
    ]


def test_tests_that_differ_only_in_width_share_their_solves(monkeypatch):
    solves, capacity = [], JointModel.capacity
    monkeypatch.setattr(
        JointModel, "capacity", lambda *given, **more: solves.append(1) or capacity(*given, **more)
    )
    tests = beams(60)
    found = failmap.fit(BEAM, tests, "opening_toughness")
    assert len(solves) < 30
    direct = assessed(found, {"width [mm]": tests["width [mm]"][[20, 59]]})
    assert [found.tests[i].predicted for i in (20, 59)] == pytest.approx(direct, rel=5e-4)


@slow
def test_widths_are_solved_apart_if_strength_is_not_in_proportion(monkeypatch):
    bond = SpecimenModel.bond

    def with_weak_edges(self, demand, least):
        found = bond(self, demand, least)
        found.collapse_load *= 1 - 4 / found.width
        found.width -= 4
        return found

    monkeypatch.setattr(SpecimenModel, "bond", with_weak_edges)
    found = failmap.fit(BEAM, beams(3), "opening_toughness")
    per_width = [
        each.predicted / (width - 4) for each, width in zip(found.tests, [10, 25, 40], strict=True)
    ]
    assert per_width == pytest.approx([per_width[0]] * 3, rel=1e-3)


@pytest.mark.parametrize("exponent", [1.7, pytest.param(0.7, marks=slow)])
def test_mixed_mode_tests_give_back_their_exponent(exponent):
    sizes, overlaps = {"thickness": 1, "substrate_thickness": 3}, {"overlap [mm]": [30, 30]}
    truth = config("single-lap", layer=BRITTLE | {"mixed_mode_exponent": exponent}, **sizes)
    force = failmap.assess_many(truth, {"overlap [mm]": [30]})[0].capacity_N
    tests = overlaps | {"failure_force [N]": [force * 1.002, force / 1.002]}
    found = failmap.fit(config("single-lap", **sizes), tests, "mixed_mode_exponent")
    value, low, high = interval(found.fitted, "mixed_mode_exponent")
    assert value == pytest.approx(exponent, rel=5e-3)
    assert low < exponent < high
    saved = failmap.load(
        config("single-lap", overlap=30, **sizes), {"materials.layer": found.material()}
    )
    assert failmap.assess(saved).capacity_N == pytest.approx(force, rel=1e-3)


def test_tests_in_one_mode_do_not_fix_the_exponent():
    found = failmap.fit(KNOWN, named(FOUR), ["shear_yield", "mixed_mode_exponent"])
    assert found.fitted["mixed_mode_exponent"].ranges == [[None, None]]
    assert "opening and shear together" in found.notes[0]
    assert float(found.material()["mixed_mode_exponent"]) == 0.5
