"""Rows of statistics are left out of a fit, in any language, and every real test counts."""

import random
import statistics

import pytest

from laboratory import FOUR, LOADS, as_text, raw_table_of, read

HEADER = "id,failure_force [kN]\n"
MEASURES = {
    "mean": statistics.fmean,
    "sd": statistics.stdev,
    "cv": lambda loads: 100 * statistics.stdev(loads) / statistics.fmean(loads),
    "min": min,
    "max": max,
    "median": statistics.median,
}
#: Some of these words are in no list that the product has.
LANGUAGES = [
    ["Mean", "Std. Dev.", "CoV %", "Minimum", "Maximum", "Median"],
    ["x", "s", "ν", "min", "max", "x̃"],
    ["Keskiarvo", "Hajonta", "Vaihtelu", "Pienin", "Suurin", "Mediaani"],
    ["Átlag", "Szórás", "Relatív szórás", "Legkisebb", "Legnagyobb", "Középső"],
    ["ค่าเฉลี่ย", "ส่วนเบี่ยงเบน", "สัมประสิทธิ์", "ต่ำสุด", "สูงสุด", "มัธยฐาน"],
    [""] * 6,
]
NAMES = [
    lambda group, n: f"{'ABC'[group]}{n + 1}",
    lambda group, n: f"S{10 * group + n + 1}",
    lambda group, n: str(10 * group + n + 1),
    lambda group, n: f"LS-24-{group + 1}-{n + 1:02}",
    lambda group, n: f"{['Short', 'Middling', 'Long'][group]} {n + 1}",
    lambda group, n: f"Probe {group + 1}.{n + 1}",
]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def generated(seed):
    """Return a table and its real tests' loads. Its statistics may be of the unrounded loads."""
    chance = random.Random(seed)
    words, name = dict(zip(MEASURES, chance.choice(LANGUAGES), strict=True)), chance.choice(NAMES)
    shown = chance.choice(
        [[], ["mean"], ["mean", "sd"], ["sd"], ["mean", "sd", "cv"], list(MEASURES)]
    )
    place, digits = chance.choice(["after", "after", "before", "end"]), chance.choice([2, 3])
    repeats_size, groups = chance.random() < 0.5, chance.randint(1, 3)
    rows, at_end, real = [], [], []
    for group in range(groups):
        exact = [(4 + 3 * group) * chance.gauss(1, 0.05) for _ in range(chance.randint(3, 7))]
        if chance.random() < 0.4:  # a real test that equals the mean of the others
            exact.append(statistics.fmean(exact))
        loads = [round(load, digits) for load in exact]
        basis, size = chance.choice([exact, loads]), 12.5 * (group + 1)
        tests = [[name(group, n), size, f"{load:.{digits}f}"] for n, load in enumerate(loads)]
        summary = [
            [words[statistic], size if repeats_size else "", f"{MEASURES[statistic](basis):.3f}"]
            for statistic in shown
        ]
        rows += {"after": tests + summary, "before": summary + tests, "end": tests}[place]
        at_end += summary if place == "end" else []
        real += loads
    return as_text([["Specimen", "overlap [mm]", "Max. load (kN)"], *rows, *at_end]), real


@pytest.mark.slow
@pytest.mark.parametrize(
    "seeds", [range(100), pytest.param(range(100, 2000), marks=pytest.mark.slow)], ids=str
)
def test_generated_tables_give_their_real_tests(seeds):
    for seed in seeds:
        table, real = generated(seed)
        assert [float(row.cells[2]) for row in raw_table_of(table).rows] == real, table


@pytest.mark.parametrize(
    ("table", "count"),
    [
        (HEADER + FOUR + "Average,4.425\nStand. Deviation,0.09\n", 2),
        (HEADER + FOUR + "5,4.425\n6,0.091\n", 2),
        (HEADER + FOUR + "A5,4.425\nA6,0.091\n", 2),
        ("failure_force [kN]\n4.31\n4.52\n4.40\n4.47\n4.425\n0.091\n", 2),
        (HEADER + FOUR + "n = 4,\nx,4.425\n±,0.091\nv,2.06%\n", 4),
        (
            HEADER + FOUR + "Mean,4.425\nSD,0.091\nMean - 2 SD,4.243\n95% CI,0.145\nB-basis,4.05\n",
            5,
        ),
        (HEADER + FOUR + "Mean ± SD,4.425 ± 0.091\n", 1),
        (HEADER + FOUR + "Mean,4.43\nSD,0.25\n", 2),
        (
            "id,failure_force [kN],Valid\n"
            + FOUR.replace("\n", ",y\n")
            + "A5,1.2,n\nx,4.425,\ns,0.091,\n",
            3,
        ),
        (
            "id,failure_force [kN],Valid\n"
            + FOUR.replace("\n", ",y\n")
            + "A5,1.2,n\nx,3.78,\ns,1.444,\n",
            3,
        ),
        (
            "overlap [mm],failure_force [kN]\n12.5,4.31\n12.5,4.52\n12.5,4.40\n12.5,4.47\n"
            "Átlag,4.425\n",
            1,
        ),
        ("Specimen,A1,A2,A3,A4,Átlag,Szórás\nFmax [kN],4.31,4.52,4.40,4.47,4.425,0.091\n", 2),
        ({"id": ["A1", "A2", "A3", "A4", None], "Fmax [N]": [*LOADS, 4425]}, 1),
    ],
)
def test_statistics_are_listed_as_left_out(table, count):
    result = read(table)
    assert result.loads == LOADS
    assert len(result.raw.left_out) == count
    assert "a summary of the tests, and left out" in result.said


@pytest.mark.parametrize(
    "table",
    [
        HEADER + FOUR + "A5,4.425\n",
        HEADER + FOUR + "A4b,4.425\n",
        HEADER + FOUR + "B1,4.425\n",
        HEADER + FOUR + "A5,4.425\nA6,4.52\nA7,4.31\n",
        HEADER + FOUR + "Mean,4.61\n",
        HEADER + FOUR + "Retest,4.52\n",
        HEADER + FOUR.replace("A", "S") + "S5,4.425\n",
        HEADER + "K,4.31\nL,3.52\nM,4.40\nN,3\n",
        HEADER + "Ann,4.31\nBob,4.52\nCyd,4.40\nDee,4.41\n",
        "failure_force [kN]\n4.31\n4.52\n4.40\n4.41\n4.52\n",
        "id,failure_force [kN],Comment\nA1,4.31,\nA2,4.52,\nA3,4.40,\nA4,4.41,average fillet\n",
        "id,Comment,failure_force [kN]\nA1,,4.31\nA2,,4.52\nA3,,4.40\nA4,average fillet,4.41\n",
        "id,overlap [mm],failure_force [kN]\nA1,5,2.0\nA2,5,2.2\nA3,5,2.1\nA4,15,6.3\n",
    ],
)
def test_a_real_test_counts_whatever_its_number(table):
    assert len(read(table).loads) == table.count("\n") - 1


def test_a_test_that_equals_the_mean_counts_beside_the_statistics():
    assert read(HEADER + FOUR + "A5,4.425\nx,4.425\ns,0.079\n").loads == [*LOADS, 4425]
    assert read("Fmax [N]\n4310\n4520\n4400\n4470\n4425\n4425\n79\n").loads == [*LOADS, 4425]


@pytest.mark.parametrize(
    "table",
    [
        HEADER + "Series A\n" + FOUR + "\nStatistics\nMean,4.425\n",
        HEADER
        + FOUR
        + "\nOperator,J. Smith\nDate,2024-03-04\nSpeed (mm/min),1.3\nTemperature,23\n",
        "Nr,Probe,Fmax [kN]\n"
        + FOUR.replace("A", "1,A")
        + "\nSerie,Fmax\nn = 4,kN\nx,4.425\ns,0.091\n",
    ],
)
def test_titles_and_notes_are_no_tests(table):
    result = read(table)
    assert result.loads == LOADS
    assert len(result.raw.left_out) == len([line for line in table.split("\n") if line]) - 5


def test_an_odd_label_with_a_likely_load_counts_and_is_named():
    result = read(HEADER + FOUR + "\nRetest,4.0\n")
    assert result.loads == [*LOADS, 4000]
    assert "line 7: labelled unlike the other specimens, but taken as a test" in result.said


@pytest.mark.parametrize("name", ["A{}", ""])
def test_a_very_weak_test_is_not_taken_for_a_statistic(name):
    for seed in range(300):
        chance = random.Random(seed)
        loads = [round(chance.gauss(25, 0.5), 1) for _ in range(chance.randint(3, 8))]
        loads.insert(chance.randint(2, len(loads)), round(chance.uniform(0.1, 5), 1))
        table = {"id": [name.format(n) for n in range(len(loads))], "Fmax [kN]": loads}
        assert len(raw_table_of(table).rows) == len(loads), loads


def test_a_missing_label_is_no_sign_where_many_tests_lack_one():
    chance = random.Random(0)
    rows = [[f"J{n}" if n % 7 else "", f"{chance.uniform(4, 4.2):.2f}"] for n in range(300)]
    assert len(raw_table_of(HEADER + as_text(rows)).rows) == 300


def test_a_row_that_was_taken_for_a_statistic_can_be_kept_by_name_only():
    table = HEADER + FOUR + "Spare,4.425\n"
    assert read(table, keep=["all"]).left_out == {"Spare": "a statistic: the mean of 4 tests"}
    assert read(table, keep=["Spare"]).loads == read(table, keep=["line 6"]).loads == [*LOADS, 4425]


def test_a_joint_to_assess_needs_more_than_an_odd_label_to_be_left_out():
    joints = "id,crack_length [mm]\nJ1,10\nJ2,20\nJ3,60\n"
    assert len(raw_table_of(joints + "Pier,30\n", of_tests=False).rows) == 4
    assert (
        len(raw_table_of(joints + "Átlag,30\nSzórás,26.5\nHányad,88.2\n", of_tests=False).rows) == 3
    )
