"""A table gives the right joints and loads, or a refusal that names the cause.

All the data here are made up.
"""

import json
import math
import random
import re
import shlex
from pathlib import Path

import pandas as pd
import pytest
import yaml

import failmap
from failmap import InputError
from failmap.config.requests import request
from failmap.loading import Loading
from failmap.tables.headers import directions
from failmap.tables.joint_table import JointTable

from laboratory import LAP, as_text, as_workbook, raw_table_of, read
from support import CONFIGS, rows

PLATE = {
    "materials": {"substrate": "steel", "layer": "araldite-av138"},
    "geometry": {"thickness": "3 mm", "half_width": "500 mm"},
    "joint": {"crack_half_length": "40 mm"},
}
LOADS = [4310, 4520, 4400, 4470, 4380]  # N, on a bonded area of 312.5 mm²
LAYERS = ["araldite-av138", "araldite-2015", "sikaforce-7752"]
LABELS = [
    *[
        "S",
        "N",
        "M",
        "E",
        "n",
        "s",
        "x",
        "σ",
        "SD",
        "SE",
        "CV",
        "MW",
        "Max",
        "Min",
        "Mean",
        "Avg",
        "Total",
        "Median",
    ],
    *[
        "Range",
        "Count",
        "Limit",
        "Std",
        "50%",
        "Parameters",
        "Setting",
        "Unit",
        "mm",
        "# 2",
        "Note: a b c d",
        "-",
        "",
    ],
    *["width", "layer", "Force", "---"],
]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def joints(table, headers=None, config=PLATE):
    """The rows as `assess --joints` reads them."""
    return JointTable(
        request.of_mapping(config, "config"),
        raw_table_of(table, headers, config=config, of_tests=False),
    )


def named_tests(columns, load_header="Maximum force [N]", loads=LOADS):
    """The columns of a table of named tests."""
    return {"id": [f"A{n}" for n in range(1, len(loads) + 1)], load_header: loads, **columns}


def as_csv(columns, delimiter=","):
    return as_text([list(columns), *zip(*columns.values(), strict=True)], delimiter)


def as_xlsx(columns):
    return as_workbook([list(columns), *zip(*columns.values(), strict=True)])


def formatted(header, value, number_format):
    """A workbook of one joint, whose one input has a number format."""
    return as_workbook(
        [["id", header], ["J1", value]],
        lambda sheet: setattr(sheet["B2"], "number_format", number_format),
    )


def options_in(message):
    return re.findall(r'--column "[^"]*"', str(message))


def as_headers(option):
    return directions.parse_column_options(shlex.split(option)[1:])


FORMS = pytest.mark.parametrize("form", [as_csv, as_xlsx, pd.DataFrame])


# Labels


def test_a_failing_joint_labelled_s_is_assessed(run):
    Path("j.csv").write_text("id,layer\nN,araldite-2015\nS,sikaforce-7752\n")
    results = rows(run("assess", CONFIGS / "joint.yaml", "--joints=j.csv", "-j1", status=3).stdout)
    assert [(row["id"], row["holds"]) for row in results] == [("N", "true"), ("S", "false")]


def test_no_row_with_input_values_is_lost_for_any_label():
    """The numbers have four digits, so that none is a statistic of the others by chance."""
    for seed in range(400):
        chance = random.Random(seed)
        count = chance.randint(1, 6)
        inputs = {
            "layer": [chance.choice(LAYERS) for _ in range(count)],
            "layer.softening": [chance.choice(["triangular", "rectangular"]) for _ in range(count)],
            "crack_length [mm]": [
                f"{value / 100:.2f}" for value in chance.sample(range(1000, 9000), count)
            ],
            "thickness [in]": [chance.choice(["1/8", "1/16"]) for _ in range(count)],
        }
        columns = {"id": chance.choices(LABELS, k=count)}
        columns |= {
            header: inputs[header] for header in chance.sample(list(inputs), chance.randint(1, 3))
        }
        table = as_csv(columns, chance.choice(",;\t"))
        assert [row.cells[0] for row in raw_table_of(table, of_tests=False).rows] == columns[
            "id"
        ], table


@pytest.mark.slow
def test_no_test_is_lost_for_any_label():
    for seed in range(400):
        chance = random.Random(seed)
        loads = [round(chance.gauss(4400, 300), 2) for _ in range(chance.randint(2, 7))]
        cells = [f">{load}" if chance.random() < 0.1 else load for load in loads]
        table = as_csv({"id": chance.sample(LABELS, len(loads)), "Fmax [N]": cells})
        assert [float(row.cells[1]) for row in raw_table_of(table).rows] == loads, table


@pytest.mark.parametrize(
    "table",
    [
        "id,crack_length [mm]\nE,10\nW,20\nN,2\n",
        "id,crack_length [mm]\nE,10\nW,20\nS,7\n",
        "id,crack_length [mm],layer\nJ1,40,araldite-2015\nMax,40,sikaforce-7752\n",
        "id,crack_length [mm],layer\nJ1,20,araldite-2015\nJ2,60,araldite-2015\n"
        "Mean,40,sikaforce-7752\n",
        "id,layer,note\nJ1,araldite-2015,\nJ2,sikaforce-7752,average\n",
        "id,layer\nJ1,araldite-2015\nS,no-such-adhesive\n",
    ],
)
def test_a_joint_whose_number_is_a_statistic_by_chance_is_kept(table):
    assert len(joints(table)) == table.count("\n") - 1


def test_a_maximum_that_may_be_a_worst_case_is_an_error_row():
    table = "id,crack_half_length [mm],shear_stress [MPa]\nJ1,120,5\nJ2,5,12\nMax,120,12\n"
    *_, last = joints(table)
    assert "may be a summary or a worst case" in last.faults[0]
    assert len(joints(table + "Mean,62.5,8.5\n")) == 2


def test_a_specimen_called_max_counts_beside_the_mean_that_it_is_part_of():
    assert read("id,Fmax [N]\nAnn,4310\nBob,4520\nMax,4100\nMean,4310\n").loads == [
        4310,
        4520,
        4100,
    ]


def test_a_row_with_several_inputs_is_no_note():
    table = (
        "id,overlap [mm],Fmax [N]\nA1,12.5,4310\nA2,12.5,4520\nA3,12.5,4400\n\nRetest,12.5,1200\n"
    )
    assert read(table).loads == [4310, 4520, 4400, 1200]


# Empty loads


@pytest.mark.parametrize(
    ("columns", "loading"),
    [
        ({"normal_stress [MPa]": [5, None]}, Loading.TENSION),
        ({"normal_stress [MPa]": [None, None]}, Loading.TENSION),
        ({"normal_stress [MPa]": [5, None], "shear_stress [MPa]": [None, None]}, Loading.TENSION),
        ({"normal_stress [MPa]": [5, None], "failure_stress [MPa]": [None, 9]}, Loading.TENSION),
        ({"shear_stress [MPa]": [5, None]}, Loading.SHEAR),
    ],
)
@FORMS
def test_a_row_with_an_empty_load_has_the_loading_of_its_column(form, columns, loading):
    items = joints(form({"crack_half_length [mm]": [10, 20], **columns}))
    assert [item.design.modes for item in items] == [(loading,)] * 2


def test_a_row_with_an_empty_tension_gets_its_strength_in_tension(run):
    Path("j.csv").write_text("crack_half_length [mm],normal_stress [MPa]\n20,5\n20,\n")
    options = "--set=joint.shear_stress=null", "--joints=j.csv", "-j1"
    loaded, unloaded = rows(run("assess", CONFIGS / "joint.yaml", *options).stdout)
    assert unloaded["sigma_f_MPa"] == loaded["sigma_f_MPa"]
    assert unloaded["holds"] == ""


# Number formats


@pytest.mark.slow
@pytest.mark.parametrize(
    ("config", "table", "shown"),
    [
        (
            "single-lap",
            as_workbook(
                [["layer.softening [%]", "force [kN]"], [1, 10]],
                lambda sheet: setattr(sheet["A2"], "number_format", "0%"),
            ),
            "layer.softening [%],force [kN]\n100%,10\n",
        ),
        (
            "patch",
            formatted("joint.temperature [°C]", -4, '0 "°F"'),
            "joint.temperature [°C]\n-20\n",
        ),
    ],
    ids=["percent", "fahrenheit"],
)
def test_a_workbook_fails_as_the_text_that_it_shows_does(run, config, table, shown):
    reserves = []
    for content in (table, shown.encode()):
        Path("j").write_bytes(content)
        done = run(
            "assess", CONFIGS / "specimens" / f"{config}.yaml", "--joints=j", "-j1", status=3
        )
        reserves.append(rows(done.stdout)[0]["reserve_factor"])
    assert reserves[0] == pytest.approx(reserves[1], rel=1e-6)


@pytest.mark.parametrize(
    ("header", "value", "number_format", "expected"),
    [
        ("layer.softening [%]", 1, "0%", "100 %"),
        ("layer.softening", 0.5, "0.0 %", "50 %"),
        ("layer.softening", 1, '0"%"', "1 %"),
        ("layer.softening", 1, r"0\%", "1 %"),
        ("allowed_probability [%]", 0.001, "0.00%", "0.1 %"),
        ("required_reserve", 1.5, "0%", "1.5"),
        ("required_reserve", 1.5, '0.0"x"', "1.5"),
        ("joint.temperature [°C]", -4, r"0\ \°\F", "-4 °F"),
        ("joint.temperature [°C]", -4, "0°F", "-4 °F"),
        ("joint.temperature [°C]", -4, '0"°F";[Red]\\-0"°F"', "-4 °F"),
        ("joint.temperature [°C]", -4, '0 "°F"_);(0 "°F")', "-4 °F"),
        ("joint.temperature [°C]", 0, '0 "°F";-0 "°F";0', "0 °F"),
        ("joint.temperature [°C]", 253, 'General" K"', "253 K"),
        ("joint.temperature [°F]", -20, '0 "degC"', "-20 degC"),
        ("joint.temperature [°C]", -20, '0"°"', "-20 °C"),
        ("layer.expansion [1/K]", 60, '0 "ppm/K"', "60 ppm/K"),
        ("force [N]", 6, '0.0 "kN"', "6 kN"),
        ("force [N]", 6, '"F = "0.0" kN"', "6 kN"),
        ("force [N]", 6, '"kN "0.0', "6 kN"),
        ("force [N]", 6, '0.0" [kN]"', "6 kN"),
        ("force [N]", 6000, '0.0," kN"', "6 kN"),
        ("force [N]", 6000, '[>=1000]0.0," kN";0" N"', "6 kN"),
        ("force [N]", 600, '[>=1000]0.0," kN";0" N"', "600 N"),
        ("force [kN]", 6000, "0.0,", "6 kN"),
        ("force [N]", 6000, '0.0,"k"', "6000 N"),
        ("force [N]", 6000, r"#\ ##0", "6000 N"),
        ("force [N]", 6000, "0.00E+00", "6000 N"),
        ("force [N]", 6000, '"ca. "0"*"', "6000 N"),
        ("force [N]", 6000, '_(* #,##0_);_(* \\(#,##0\\);_(* "-"??_);_(@_)', "6000 N"),
        ("overlap [mm]", 0.5, "# ?/16\"''\"", '0.5 "'),
    ],
)
def test_a_cell_means_what_the_sheet_shows(header, value, number_format, expected):
    sheet = raw_table_of(formatted(header, value, number_format), of_tests=False)
    assert sheet.value(sheet.rows[0], 1).text == expected


@pytest.mark.parametrize(
    "number_format", ['0 "tons"', '0 "MPa"', '0 "°C"', "0%", r"0\.000", '"-"0', '">"0', '"n/a"']
)
def test_a_format_that_shows_no_force_is_an_error(number_format):
    (item,) = joints(formatted("force [N]", 6000, number_format), config=LAP)
    assert "column 'force [N]'" in item.faults[0]


def test_a_format_that_contradicts_the_header_is_a_warning():
    (warning,) = joints(formatted("force [N]", 6, '0 "kN"'), config=LAP).raw.warnings
    assert "another unit than the header" in warning
    assert not joints(formatted("shear_stress [MPa]", 6, '0 "N/mm²"')).raw.warnings


def test_a_format_that_shows_a_lower_bound_marks_a_run_out():
    table = as_workbook(
        [["Fmax [kN]"], [4.31], [4.52], [4.125]],
        lambda sheet: setattr(sheet["A4"], "number_format", '">"0.000'),
    )
    tests = read(table)
    assert (tests.loads, [row.is_run_out for row in tests.raw.rows]) == (
        [4310, 4520, 4125],
        [False, False, True],
    )


def test_a_row_of_units_may_not_contradict_the_scale_of_temperature():
    with pytest.raises(InputError, match="is in K here, but in °C above"):
        joints("id,joint.temperature [°C]\n,K\nJ1,250\n")


# Bonded area


def strengths(area, digits=2):
    return [round(load / area, digits) for load in LOADS]


@pytest.mark.parametrize(
    "header",
    [
        "Lap shear strength [MPa]",
        "failure_stress [MPa]",
        "LSS (N/mm²)",
        "Strength [MPa]",
        "Adhesive strength, MPa",
    ],
)
@FORMS
def test_a_strength_over_another_area_is_refused_with_both_areas(form, header):
    table = form(named_tests({header: strengths(500, 3)}))
    with pytest.raises(InputError, match=r"area of 500 mm².* is 312\.5 mm²") as refusal:
        read(table)
    assert read(table, as_headers(options_in(refusal.value)[0])).loads == LOADS


@pytest.mark.parametrize(
    "columns",
    [
        {"Lap shear strength [MPa]": strengths(312.5)},
        {"Lap shear strength [MPa]": strengths(312.5, 0)},
        {"Lap shear strength [MPa]": strengths(25.4 * 12.7)},
        {"Lap shear strength [psi]": strengths(312.5 / 145.038)},
        {"Lap shear strength [MPa]": strengths(500), "overlap [mm]": [20] * 5},
        {"Tensile stress at maximum load [MPa]": strengths(75)},
        {"Shear stress at break [MPa]": strengths(600)},
        {"Adherend strength [MPa]": [480] * 5},
    ],
)
def test_a_stress_that_agrees_or_is_of_something_else_is_accepted(columns):
    tests = read(as_csv(named_tests(columns)))
    assert tests.loads == LOADS
    assert "bonded area" not in tests.said


def test_the_area_is_checked_in_each_row_and_beside_replicates():
    with pytest.raises(InputError, match=r"line 6: .* 625 mm²"):
        read(as_csv(named_tests({"Shear strength [MPa]": [*strengths(312.5)[:4], 7.008]})))
    replicates = "Fmax 1 [N],Fmax 2 [N],Fmax 3 [N],Mean shear strength [MPa]\n3900,4400,4900,{}\n"
    assert read(replicates.format(14.08)).loads == [3900, 4400, 4900]
    with pytest.raises(InputError, match="500 mm²"):
        read(replicates.format(8.8))


def test_the_area_of_a_test_to_assess_is_checked():
    right, wrong = joints(
        "failure_force [N],Lap shear strength [MPa]\n4400,14.08\n4400,8.8\n", config=LAP
    )
    assert not right.faults
    assert "500 mm²" in wrong.faults[0]


# Peak and break


@pytest.mark.parametrize(
    "at_break", ["Load at Break (Standard) [N]", "Bruchkraft [N]", "Failure load [N]"]
)
@pytest.mark.parametrize(
    "peak", ["Load at Tensile strength [kN]", "Load at Yield (kN)", "Kraft / kN"]
)
@FORMS
def test_a_load_at_break_is_refused_beside_a_larger_load(form, peak, at_break):
    table = form(
        named_tests(
            {peak: [load / 1000 for load in LOADS]}, at_break, [0.55 * load for load in LOADS]
        )
    )
    with pytest.raises(InputError, match=re.escape(f"column {peak!r} is larger")) as refusal:
        read(table)
    assert read(table, as_headers(options_in(refusal.value)[0])).loads == LOADS


def test_a_larger_load_is_found_by_its_row_of_units():
    table = (
        "Results Table 1\n"
        ",Specimen label,Load at Tensile strength,Load at Break (Standard)\n,,(N),(N)\n"
    )
    table += "".join(
        f'"{n}","A{n}","{load}","{0.55 * load:.0f}"\n' for n, load in enumerate(LOADS, 1)
    )
    with pytest.raises(InputError, match="'Load at Tensile strength' is larger"):
        read(table)
    assert "is larger" in read(table, {"Load at Break": "failure_force"}).said


@pytest.mark.parametrize(
    "columns", [{"Load cell [kN]": [50] * 5}, {"Load at yield [N]": [3000, 3100, 3050, 2900, 3020]}]
)
def test_a_load_at_break_is_used_beside_a_setting_or_a_smaller_load(columns):
    tests = read(as_csv(named_tests(columns, "Load at break [N]")))
    assert tests.loads == LOADS
    assert "is larger" not in tests.said


# Repeated rows


@pytest.mark.parametrize(
    ("columns", "is_repeated"),
    [
        ({"Sample": [1, 2, 3, 4, 5] * 2, "Peak Load (N)": LOADS * 2}, True),
        ({"": range(1, 7), "id": [*"ABCDE", "B"], "Peak Load (N)": [*LOADS, 4520]}, True),
        ({"Peak Load (N)": LOADS * 2}, True),
        ({"Peak Load (N)": [*LOADS, 4520]}, False),
        ({"id": [*"ABCDEF"], "Peak Load (N)": [*LOADS, 4520]}, False),
    ],
)
@FORMS
def test_repeated_rows_count_with_a_warning(form, columns, is_repeated):
    tests = read(form(columns))
    assert tests.loads == columns["Peak Load (N)"]
    assert ("identical to" in tests.said) == is_repeated


# Load curves


def curve(shape, count=80):
    """Loads in N, whose peak is 4400."""
    noise = random.Random(0)
    steps = [n / (count - 1) for n in range(count)]
    loads = {
        "plateau": [math.tanh(0.08 + 6 * step) for step in steps],
        "brittle": [*steps[:-1], 0.01],
        "softening": [math.sin(0.9 * math.pi * step) for step in steps],
        "noisy": [step + noise.gauss(0, 0.01) for step in steps],
        "stick-slip": [
            min(8 * step, 1 - 0.5 * step) - 0.15 * (12 * step % 1) * (step > 0.2) for step in steps
        ],
    }[shape]
    return [round(4400 * load / max(loads), 1) for load in loads]


@pytest.mark.parametrize("shape", ["plateau", "brittle", "softening", "noisy", "stick-slip"])
@pytest.mark.parametrize("has_time", [True, False])
@pytest.mark.parametrize(
    ("header", "headers"),
    [
        ("Load (N)", None),
        ("Load (N)", {"Load": "failure_force"}),
        ("Force [N]", None),
        ("Fmax [N]", None),
    ],
)
@FORMS
def test_a_load_curve_is_refused_with_its_peak(form, header, headers, has_time, shape):
    columns = {"Time (s)": [n / 2 for n in range(80)]} if has_time else {}
    with pytest.raises(InputError, match=r"is one load curve.* peak is 4400 N"):
        read(form(columns | {header: curve(shape)}), headers)


CURVE_LINES = "".join(
    f"{n / 2},{n / 100},{load / 1000:.4f}\n" for n, load in enumerate(curve("plateau"))
)


@pytest.mark.parametrize(
    "table",
    [
        "Time,Extension,Load\n(s),(mm),(kN)\n" + CURVE_LINES,
        "Zeit;Weg;Standardkraft\ns;mm;kN\n" + CURVE_LINES.replace(",", ";").replace(".", ","),
        "Results Table 1\nSpecimen label,Maximum Force\n,(N)\nLS1,4400\n\n"
        "Time,Travel,Force\n(s),(mm),(kN)\n" + CURVE_LINES,
        "id,Width,Overlap,Fmax\n,mm,mm,N\nLS1,25,12.5,4400\n\nTime,Travel,Load\ns,mm,kN\n"
        + CURVE_LINES,
        "Time,Extension,Load\n(s),(mm),(kN)\n" + CURVE_LINES.split("\n", 10)[-1],
        "Load [kN]\n" + "".join(f"{2.2 + 0.05 * n:.2f}\n" for n in range(45)),
        "Time [s],Load [kN]\n0,0\n1,1.5\n2,3.0\n3,4.4\n4,0\n",
    ],
    ids=[
        "units",
        "german",
        "under results",
        "under wide results",
        "without its start",
        "without start or time",
        "coarse",
    ],
)
def test_a_machines_curve_is_refused_with_its_peak(table):
    with pytest.raises(InputError, match=r"is one load curve.* peak is 4\.4 kN"):
        read(table)


def test_tests_are_not_taken_for_a_curve():
    for seed in range(300):
        chance = random.Random(seed)
        loads = [round(4400 * chance.lognormvariate(0, 0.12)) for _ in range(chance.randint(3, 40))]
        assert len(raw_table_of({"Fmax [N]": sorted(loads) if seed % 2 else loads}).rows) == len(
            loads
        )
    rising = [500 * n for n in range(1, 11)]
    assert read({"overlap [mm]": [2 * n for n in range(1, 11)], "Fmax [N]": rising}).loads == rising
    assert read(named_tests({}, loads=rising)).loads == rising
    assert len(joints({"failure_force [N]": rising}, config=LAP)) == 10


# Hints


@pytest.mark.parametrize(
    ("header", "value", "hint"),
    [
        ("a0 [mm]", 3.01, "KEY"),
        ("T [°C]", 23, "KEY"),
        ("h [%]", 50, "KEY"),
        ("Temperature [°C]", 23, "joint.temperature"),
        ("Temperature [mm]", 23, "KEY"),
        ("Cure temperature [h]", 2, "KEY"),
        ("Bondline [mm]", 0.2, "thickness"),
        ("Bondline [mm]", 200, "KEY"),
        ("Bondline [%]", 95, "KEY"),
        ("Lap", 3, "KEY"),
        ("Crack [s]", 12, "KEY"),
        ("Stress [MPa]", 14, "KEY"),
        ("Adhesive", "Brand 9466", "KEY"),
    ],
)
@FORMS
def test_a_hint_needs_a_unit_and_values_that_fit_its_key(form, header, value, hint):
    warnings = read(form(named_tests({header: [value] * 5}))).said
    assert [*as_headers(options_in(warnings)[0]).values()] == [hint]
    assert len(options_in(warnings)) == 1


def test_a_column_is_offered_as_the_failure_load_only_if_its_values_fit():
    with pytest.raises(InputError) as refusal:
        read("id,Modulus [MPa],Result [MPa]\nA1,70100,14.1\nA2,69800,14.3\n")
    assert options_in(refusal.value) == ['--column "Result=failure_stress"']


# The fit itself


def test_a_coupons_dimensions_under_their_symbols_leave_the_fit_as_it_is(run):
    table = "No.;b0;a0;Fmax\n;mm;mm;N\n" + "".join(
        f"{n};20.0;3.01;{load}\n" for n, load in enumerate(LOADS, 1)
    )
    Path("t.csv").write_text(table)
    options = ["--tests=t.csv", "--fit=shear_yield", "--set=geometry.section=plane-strain"]
    done = run("fit", "c.yaml", *options, "--json", config=yaml.dump(LAP))
    assert json.loads(done.stdout)["fitted"]["shear_yield"]["value"] == pytest.approx(
        14.18, abs=0.005
    )
    assert "a0=crack" not in done.stderr


@pytest.mark.filterwarnings("ignore")
def test_substrates_with_no_yield_stress_are_not_said_to_yield():
    config = LAP | {"materials": {"substrate": "aluminium", "layer": "araldite-2015"}}
    fit = failmap.fit(
        config,
        {"failure_force [N]": [4400, 4350, 4420, 44000, 4380, 4450, 4390, 4410]},
        "shear_yield",
    )
    assert [test.outlier for test in fit.tests].index(True) == 3
    assert not any("adherends yield" in warning for warning in fit.warnings)
