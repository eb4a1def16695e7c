"""A laboratory's table of tests: its headers, shapes and cells, and the tests it withdraws."""

import datetime
import json
import re
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pint
import pytest
import yaml
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

import failmap
from failmap import InputError
from failmap.config.requests import request
from failmap.tables.headers import directions, key_names
from failmap.tables.joint_table import JointTable

from laboratory import FOUR, LAP, LOADS, as_text, as_workbook, raw_table_of, read
from support import CONFIGS, THICK_JOINT

HEADER = "id,failure_force [kN]\n"
ROWS = [["id", "failure_force [N]"], *([f"A{n}", load] for n, load in enumerate(LOADS, 1))]
RAISED, STRUCK = InlineFont(vertAlign="superscript"), InlineFont(strike=True)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def joints(table, headers=None, config=LAP):
    """As `assess --joints` reads them."""
    return JointTable(
        request.of_mapping(config, "config"),
        raw_table_of(table, headers, config=config, of_tests=False),
    )


def with_column(header, *cells):
    """Five tests, of which the last has the last cell."""
    filled = [*[cells[0]] * 4, cells[-1]]
    return as_text(
        [[*row, cell] for row, cell in zip([*ROWS, ["A5", 1200]], [header, *filled], strict=True)]
    )


@pytest.mark.parametrize(
    "header",
    [
        "Maximum Load (kN)",
        "Max. load [kN]",
        "PEAK FORCE, kN",
        "Max_Force_kN",
        "Load at break (kN)",
        "Force at Maximum Force [kN]",
        "Failure load P (kN)",
        "Ultimate load Pmax [kN]",
        "Load (max) [kN]",
        "F max in kN",
        "Peak Load [K N]",
        "Höchstkraft / kN",
        "Charge de rupture (kN)",
        "Maximum load¹ (kN)*",
    ],
)
def test_the_usual_names_of_a_failure_load(header):
    table = f'id,"{header}"\n{FOUR}'
    assert read(table).loads == LOADS
    with pytest.raises(InputError, match="no header with a known column"):
        joints(table)  # where it could be any load


def test_the_greatest_load_outranks_the_load_at_break_and_a_strength():
    rows = [["Load at break (N)", "Shear strength (MPa)", "Max load (N)"]]
    rows += [[900, round(load / 312.5, 1), load] for load in LOADS]
    assert read(as_text(rows)).loads == LOADS
    rows = [["id", "Lap shear strength (MPa)"], *([name, load / 312.5] for name, load in ROWS[1:])]
    assert read(as_text(rows)).loads == LOADS


@pytest.mark.parametrize(
    "table",
    [
        "id,Kraft [kN]\n" + FOUR,
        "id;Kraft\n;kN\n" + FOUR.replace(",", ";"),
        "Specimen,Load (kN)\n" + FOUR,
        "id,Kraft\n" + FOUR.replace("\n", " kN\n"),
        "id,failure_forse [kN]\n" + FOUR,
        "id,Max load [kN],Peak load [kN]\n" + FOUR.replace(",", ",1,"),
        "id,Fmax [kN],Fmax [kN]\n" + FOUR.replace(",", ",1,"),
        "id,Length [mm],Fmax [kN]\n" + FOUR.replace(",", ",100,"),
        "id,Width [kN],Fmax [kN]\n" + FOUR.replace(",", ",1,"),
        "id,Width,Fmax\n,kN,kN\n" + FOUR.replace(",", ",1,"),
        "id,toughness [N/mm],shear_yield [MPa],Fmax [kN]\n" + FOUR.replace(",", ",4,20,"),
        as_workbook(
            [["id", "Fmax [N]"], *([*row, 7] for row in ROWS[1:])],
            lambda sheet: sheet.merge_cells("B1:C1"),
        ),
        {"Kraft [N]": LOADS},
        "Specimen,A1,A2,A3,A4\nKraft [kN],4.31,4.52,4.40,4.47\n",
        "id,Fmax 80 [kN],Fmax 23 [kN]\n" + FOUR.replace(",", ",1,"),
    ],
    ids=range(15),
)
def test_a_refusal_shows_the_option_that_mends_it(table):
    with pytest.raises(InputError) as refusal:
        read(table)
    option = re.search(r'--column "[^"]*"', str(refusal.value))[0].replace("=KEY", "=ignore")
    assert read(table, directions.parse_column_options(shlex.split(option)[1:])).loads == LOADS


def test_the_user_says_what_a_column_is():
    table = "id,h [mm],H [mm],Result\n" + FOUR.replace(",", ",0.3,2,")
    result = read(
        table,
        {
            "h": "thickness",
            "H [mm]": "geometry.substrate_thickness",
            "result": "failure_force [kN]",
        },
    )
    assert (result.loads, result.sizes("thickness"), result.sizes("substrate_thickness")) == (
        LOADS,
        [0.3] * 4,
        [2] * 4,
    )
    assert not result.said
    config = LAP | {"headers": {"Kraft": "failure_force", "Width": "overlap", "Absent": "ignore"}}
    result = read(
        "id,Width (mm),Kraft in kN\n" + FOUR.replace(",", ",20,"),
        {"Width": "ignore"},
        config=config,
    )
    assert (result.loads, result.sizes("overlap"), result.sizes("width")) == (
        LOADS,
        [12.5] * 4,
        [25] * 4,
    )


@pytest.mark.parametrize(
    ("headers", "fault"),
    [
        ({"Load": "ignore"}, "no column is headed 'Load'; the headers are 'id', 'failure_force"),
        ({"id": "failure_forc"}, "Did you mean failure_force"),
        ({"id": "plot.dpi"}, "no key that a column can set"),
        ({"id": "overlap [kN]"}, "not a unit that geometry.overlap can have"),
        ({"failure_force": "overlap"}, "has no column failure_force"),
    ],
)
def test_a_wrong_word_for_a_column_is_refused(headers, fault):
    with pytest.raises(InputError, match=fault):
        read(HEADER + FOUR, headers)


def test_every_command_and_function_that_reads_a_table_takes_its_headers(run):
    Path("j.csv").write_text("Riss [mm]\n80\n")
    for command in ("assess", "plot"):
        for said in ("--column=Riss=crack_length", "--set=headers={Riss: crack_length}"):
            assert (
                "sets joint.crack_length"
                in run(command, THICK_JOINT, "--joints=j.csv", said, "--dry-run").stderr
            )
    assert (
        "write it as in"
        in run("assess", THICK_JOINT, "--joints=j.csv", "--column=Riss", status=2).stderr
    )
    (result,) = failmap.assess_many(
        THICK_JOINT, {"Riss [mm]": [24]}, headers={"Riss": "crack_length"}
    )
    assert result.crack_half_length_mm == 12
    Path("t.csv").write_text(with_column("Valid", "yes", "no").replace("failure_force", "Kraft"))
    options = "--tests=t.csv", "--fit=shear_yield", "--column=Kraft=failure_force", "--dry-run"
    assert ": 4 joints" in run("fit", "c.yaml", *options, config=yaml.dump(LAP)).stderr
    assert ": 5 joints" in run("fit", "c.yaml", *options, "--keep=A5").stderr


def test_the_manuals_export_becomes_a_material_that_predicts_its_tests(run):
    config, export = (CONFIGS / "laboratory" / f"export.{ending}" for ending in ("yaml", "csv"))
    result = json.loads(
        run(
            "fit", config, "--tests", export, "--fit=shear_yield", "--json", "--save=glue.yaml"
        ).stdout
    )
    assert [record["line"] for record in result["left_out"]] == [1, 6, 10, 11]
    assessed = failmap.assess(failmap.load(config, {"materials.layer": {"file": "glue.yaml"}}))
    assert assessed.capacity_N == pytest.approx(np.mean(LOADS), rel=0.005)


def test_a_key_that_has_no_short_name_is_set_by_its_dotted_name_or_by_an_option():
    assert (
        key_names.in_header("Shear modulus") is key_names.in_header("Layer shear modulus") is None
    )
    assert key_names.in_header("layer.shear_modulus") == "materials.layer.shear_modulus"
    assert key_names.in_option("shear_modulus") == "materials.layer.shear_modulus"


@pytest.mark.parametrize(
    ("header", "cell", "hint"),
    [
        ("Sample width [mm]", 25, '--column "Sample width=width"'),
        ("Lap length (mm)", 12, '--column "Lap length=overlap"'),
        ("Adherend", "steel", '--column "Adherend=substrate"'),
        ("Specimen thickness (mm)", 3, '--column "Specimen thickness=substrate_thickness"'),
        ("Grip length (mm)", 40, '--column "Grip length=KEY"'),
        ("Failure strain", 0.1, None),
        ("Failure mode", "CF", None),
    ],
)
def test_a_hint_names_the_right_key_or_none(header, cell, hint):
    assert re.findall(r'--column "[^"]*"', read(with_column(header, cell)).said) == [hint] * bool(
        hint
    )


@pytest.mark.parametrize(
    ("header", "cell", "option"),
    [
        ("Thickness [mm]", 3.02, "substrate_thickness"),
        ("Thickness [in]", 0.063, "substrate_thickness"),
        ("Thickness [mm]", 6.2, "ignore"),
        ("Thickness [mm]", 0.5, None),
        ("Bondline thickness [mm]", 3, None),
    ],
)
def test_a_thickness_that_looks_like_the_coupons_is_named(header, cell, option):
    table = with_column(header, cell)
    assert re.findall(r'coupon.*?"Thickness=(\w+)"', read(table).said) == [option] * bool(option)
    assert not read(table, {header: "thickness"}).said


@pytest.mark.parametrize(
    ("header", "good", "bad"),
    [
        ("Valid", "yes", "no"),
        ("Valid?", "TRUE", "FALSE"),
        ("Valid (Y/N)", "Y", "N"),
        ("Gültig", "ja", "nein"),
        ("Include", 1, 0),
        ("Exclude", "", "x"),
        ("Status", "Valid", "Invalid"),
        ("Status", "OK", "void"),
        ("Comment", "no voids", "Slipped in the grips - test not valid"),
        ("Notes", "not excluded", "discarded"),
    ],
)
def test_a_test_that_is_marked_invalid_is_left_out_unless_it_is_kept(header, good, bad):
    table = with_column(header, good, bad)
    result = read(table)
    assert (result.loads, list(result.left_out)) == (LOADS, ["A5"])
    assert "line 6: marked invalid" in result.said
    for mended in (
        read(table, keep=["all"]),
        read(table, keep=["A5"]),
        read(table, {header: "ignore"}),
    ):
        assert mended.loads == [*LOADS, 1200]
    assert len(joints(table)) == 5


@pytest.mark.parametrize(
    ("header", "cell", "is_doubted"),
    [
        ("Comment", "no voids", False),
        ("Comment", "void", False),
        ("Comment", "no slip; no failure in the adherend", False),
        ("Result", "Fail", False),
        ("Primer", "no", False),
        ("Valid", "yes", False),
        ("Valid", "?", True),
        ("Comment", "slipped in the grips", True),
    ],
)
def test_other_words_leave_a_test_in(header, cell, is_doubted):
    result = read(with_column(header, "yes", cell))
    assert result.loads == [*LOADS, 1200]
    assert not any(row.is_run_out for row in result.raw.rows)
    assert ("casts doubt" in result.said) == is_doubted


def test_hidden_and_struck_rows_are_left_out_of_a_fit_and_still_assessed():
    def mark(sheet):
        sheet.row_dimensions[6].hidden = True
        sheet["B7"].font = sheet["A8"].font = sheet["C2"].font = Font(strike=True)
        sheet["C2"] = "an old comment"
        sheet["B9"] = CellRichText(TextBlock(STRUCK, "700"))

    table = as_workbook(
        [[*ROWS[0], "note"], *ROWS[1:], ["A5", 1200], ["A6", 900], ["A7", 800], ["A8", 0]], mark
    )
    result = read(table)
    assert result.loads == LOADS
    assert result.left_out == {
        "A5": "hidden",
        "A6": "struck out",
        "A7": "struck out",
        "A8": "struck out",
    }
    assert read(table, keep=["row 6"]).loads == [*LOADS, 1200]
    assert len(joints(table)) == 8
    with pytest.raises(InputError, match="no test 'A9'"):
        read(table, keep=["A9"])


@pytest.mark.parametrize(
    "rows",
    [
        list(zip(*ROWS, ["A5", 1200], strict=True)),
        [["x", *(f"Fmax {n} [N]" for n in "12345")], ["A", *LOADS, 1200]],
    ],
)
def test_a_hidden_column_is_a_hidden_test(rows):
    result = read(
        as_workbook(rows, lambda sheet: setattr(sheet.column_dimensions["F"], "hidden", True))
    )
    assert (result.loads, list(result.left_out.values())) == (LOADS, ["hidden"])


@pytest.mark.parametrize(
    "table",
    [
        HEADER + FOUR + "A5,>1.2\n",
        (HEADER + FOUR + "A5,≥ 1200 N*\n").replace(",", ";").replace(".", ","),
        HEADER + FOUR + "A5,1.2 (run-out)\n",
        with_column("Run-out", "no", "yes"),
        with_column("Failure mode", "CF", "No failure"),
    ],
)
def test_a_run_out_is_a_lower_bound(table):
    result = read(table)
    assert result.loads == [*LOADS, 1200]
    assert [row.is_run_out for row in result.raw.rows] == [False] * 4 + [True]


def test_a_run_out_is_no_strength_to_assess():
    assert (
        "a lower bound. Only fit can use one" in next(iter(joints(HEADER + "A5,>1.2\n"))).faults[0]
    )


@pytest.mark.parametrize(
    "cell",
    [
        "4520¹",
        "4520*",
        "4520 N†",
        "4520 [2]",
        "4520 (a)",
        "²4520",
        CellRichText("4520", TextBlock(RAISED, "1")),
        CellRichText("4520", TextBlock(RAISED, "1,2")),
        CellRichText("4520 N", TextBlock(RAISED, "b)")),
        CellRichText(TextBlock(RAISED, "3"), "4520"),
    ],
    ids=str,
)
def test_a_footnote_mark_is_no_digit(cell):
    result = read(as_workbook(ROWS, lambda sheet: sheet.__setitem__("B3", cell)))
    assert result.loads == LOADS
    assert "row 3: column 'failure_force [N]' has a footnote mark" in result.said


@pytest.mark.parametrize(
    "cell",
    [CellRichText("4.52×10", TextBlock(RAISED, "3")), CellRichText(TextBlock(STRUCK, "1"), "4520")],
    ids=str,
)
def test_a_raised_power_is_read_and_a_struck_digit_is_not(cell):
    assert read(as_workbook(ROWS, lambda sheet: sheet.__setitem__("B3", cell))).loads == LOADS


@pytest.mark.parametrize(
    ("unit", "shown", "is_named"),
    [
        ("kN", "0.00,", True),
        ("kN", "#,##0.0,_);(0.0,)", True),
        ("N", '0.0,"k"', False),
        ("N", "#,##0", False),
    ],
)
def test_a_number_format_that_scales_is_heeded(unit, shown, is_named):
    def scale(sheet):
        for (cell,) in sheet["B2:B5"]:
            cell.number_format = shown

    result = read(as_workbook([["id", f"Fmax [{unit}]"], *ROWS[1:]], scale))
    assert result.loads == LOADS
    assert (shown in result.said) == is_named


@pytest.mark.parametrize(
    ("cell", "inches"), [("1-1/2", 1.5), ("1 1/2", 1.5), ("1½", 1.5), ("½", 0.5), ('3/4"', 0.75)]
)
def test_a_length_may_be_a_fraction(cell, inches):
    assert read(with_column("overlap [in]", cell)).sizes("overlap") == pytest.approx(
        [25.4 * inches] * 5
    )


@pytest.mark.parametrize(
    ("cell", "fault"),
    [
        ("12/14", "12/14 kN"),
        ("1/2", "only a length"),
        ("4.2-4.6", "a range"),
        ("4.2 +0.1/-0.2", "a tolerance"),
        ("<4.2", "not a number"),
        (datetime.date(2024, 4, 3), "the date 2024-04-03"),
    ],
)
def test_no_arithmetic_is_done_on_a_force(cell, fault):
    with pytest.raises(InputError, match=f"row 6.*{fault}"):
        read(as_workbook([["id", "Fmax [kN]"], *ROWS[1:], ["A5", cell]]))


@pytest.mark.parametrize(
    "table",
    [
        "Specimen,A1,A2,A3,A4\noverlap [mm],20,20,20,20\nfailure_force [kN],4.31,4.52,4.40,4.47\n",
        "Laps\nWidth;25;mm\n\nNo.;Unit;1;2;3;4\nOverlap;mm;20;20;20;20\n"
        "Fmax;kN;4,31;4,52;4,40;4,47\nMode;;CF\n",
        "overlap [mm]\t20\t20\nPeak load 1 (N)\t4310\t4400\nPeak load 2 (N)\t4520\t4470\n",
        "overlap [mm],Fmax1 [kN],Fmax2 [kN],Fmax3 [kN],Mean Fmax,SD\n"
        "20,4.31,4.52,4.40,4.41,0.1\n20,4.47,-,,4.47,\n",
        "overlap [mm],failure_force [kN],failure_force [kN].1\n20,4.31,4.52\n20,4.40,4.47\n",
        "overlap [mm],Failure load (kN),,,\n,1,2,3,4\n20,4.31,4.52,4.40,4.47\n",
        ",Failure load (kN),,,,\noverlap [mm],Test 1,Test 2,Test 3,Test 4,Mean\n"
        "20,4.31,4.52,4.40,4.47,4.425\n",
        "overlap [mm],Failure load (kN),,,\n,#1,#2,#3,#4\n20,4.31,4.52,4.40,4.47\n",
        "id,overlap [mm],Fmax [kN]\n,-,-\n" + FOUR.replace(",", ",20,"),
        "id,overlap [mm],Fmax [kN]\nnominal,20,\n" + FOUR.replace(",", ",,"),
        "Name,Overlap,Max_Force\nParameters,,Calc. at Entire Areas\nUnit,mm,kN\n"
        + FOUR.replace(",", ",20,"),
        "Name,Overlap,Break_Force\nEinstellung,,Level: 10 %\n,mm,kN\n" + FOUR.replace(",", ",20,"),
        as_workbook(
            [["overlap [mm]", "Fmax [N]"], [None, *"ABCD"], [20, *LOADS]],
            lambda sheet: [sheet.merge_cells(cells) for cells in ("B1:E1", "A1:A2")],
        ),
        as_workbook(
            [["id", *"ABCD"], ["overlap [mm]", 20], ["Fmax [N]", *LOADS]],
            lambda sheet: sheet.merge_cells("B2:E2"),
        ),
    ],
    ids=range(14),
)
def test_the_usual_shapes(table):
    result = read(table)
    assert (result.loads, result.sizes("overlap")) == (LOADS, [20] * 4)


def test_columns_of_replicates_may_be_named_each_or_all_at_once():
    table = "F1 [N],F2 [N]\n4310,4520\n4400,4470\n"
    assert (
        read(table, {"F": "failure_force"}).loads
        == read(table.replace("F", "Test ")).loads
        == LOADS
    )
    assert read(table, dict.fromkeys(["F1", "F2"], "failure_force")).loads == LOADS


def test_a_decimal_comma_does_not_make_more_specimens():
    with pytest.raises(InputError, match="is a decimal comma splitting"):
        read("Specimen,A1,A2\nfailure_force [kN],4,31,4,52\n")


@pytest.mark.parametrize(
    "table",
    [
        "failure_force [kN],n\n4.4 ± 0.11,4\n",
        "failure_force [kN],n\n4.40(11),4\n",
        "failure_force [kN]\n4.4 ± 2.5% (n = 4)\n",
        "Mean failure load [kN];Std. dev. [N];No. of specimens\n4,4;110;4\n",
        "Max load (kN),n,SD\n4.4,4,0.11\n",
        "n,Fmax mean [kN],Extension [mm],Fmax CoV [%]\n4,4.4,1,2.5\n",
        "Fmax [kN],CV,n\n4.4,0.025,4\n",
        "id,Failure load (kN),,\n,mean,sd,n\nA,4.4,0.11,4\n",
        "Mean shear strength (MPa),SD (MPa),N\n14.08,0.352,4\n",
        as_workbook(
            [["Fmax [kN]", "CoV (%)", "n"], [4.4, 0.025, 4]],
            lambda sheet: setattr(sheet["B2"], "number_format", "0.0%"),
        ),
        {"Fmax [kN]": [4.4], "sd": [0.11], "n": [4]},
    ],
    ids=range(11),
)
def test_a_mean_stands_for_its_tests(table):
    result = read(table)
    (row,) = result.raw.rows
    assert (result.loads, row.tests, row.variation) == ([4400], 4, pytest.approx(0.025))


@pytest.mark.parametrize(
    "table",
    [
        "n,Fmax [N]\n1,4310\n2,4520\n3,4400\n4,4470\n",
        "id,Fmax [kN],SD,n\n" + FOUR.replace("\n", ",0.091,4\n"),
        "id,Fmax [kN],Mean,SD,n\n" + FOUR.replace("\n", ",4.425,0.091,5\n"),
        "id,Fmax [kN],Extension [mm],SD,n\n" + FOUR.replace("\n", ",1.2,0.1,5\n"),
        "n,Fmax [N]\n1,4310 ± 20\n2,4520 ± 20\n3,4400 ± 20\n4,4470 ± 20\n",
    ],
)
def test_single_tests_are_not_taken_for_means(table):
    result = read(table)
    assert (result.loads, [row.tests for row in result.raw.rows]) == (LOADS, [1] * 4)


@pytest.mark.parametrize(
    ("table", "headers"),
    [
        ("force [kN],force CoV [%]\n4,5\n", None),
        ("force [kN],force_cv\n4,0.05\n", None),
        ("force [kN],Spread [N]\n4,200\n", {"Spread": "force sd"}),
        ("force [kN]\n4.0(2)\n", None),
    ],
)
def test_a_column_gives_scatter_to_assess(table, headers):
    (item,) = joints(table, headers)
    assert [(scatter.key, scatter.sd) for scatter in item.load_case.scatter] == [
        ("joint.force", pytest.approx(200))
    ]


def test_scatter_that_is_of_no_column_is_a_warning():
    (warning,) = joints("force [kN],toughness CoV [%]\n4,5\n").raw.warnings
    assert "'toughness CoV [%]' only passes through" in warning


def test_a_polars_frame_is_a_table():
    polars = pytest.importorskip("polars")
    frame = polars.DataFrame({"Max load (N)": [*LOADS, None], "Valid": [True] * 4 + [False]})
    assert read(frame).loads == read(frame.to_dict()).loads == LOADS


def test_numbers_with_uncertainties_are_scatter():
    ufloat = pytest.importorskip("uncertainties").ufloat
    for column in (
        {"force [kN]": np.array([ufloat(4, 0.2)])},
        {"force": [ufloat(4, 0.2) * pint.Unit("kN")]},
    ):
        (item,) = joints(column)
        assert (item.load_case.force, item.load_case.scatter[0].sd) == pytest.approx((4000, 200))
    assert read(pd.DataFrame({"Fmax [N]": [ufloat(load, 20) for load in LOADS]})).loads == LOADS


def test_dates_pass_through_to_json(run):
    days = pd.to_datetime(["2024-04-03", None])
    for column in (days, days.to_numpy().astype("M8[ns]"), [datetime.date(2024, 4, 3), None]):
        result = failmap.assess_many(THICK_JOINT, {"day": column, "crack_length [mm]": [8, 9]})
        first, second = (json.loads(json.dumps(joint.to_dict()))["day"] for joint in result)
        assert (first[:10], second) == ("2024-04-03", None)
    Path("j.xlsx").write_bytes(
        as_workbook([["day", "crack_length [mm]"], [datetime.date(2024, 4, 3), 8]])
    )
    assert (
        json.loads(run("assess", THICK_JOINT, "--joints=j.xlsx", "--json").stdout)[0]["day"]
        == "2024-04-03"
    )


@pytest.mark.parametrize("title_cells", ["A1:B1", "A1:C1", "A1:E1"])
def test_a_merged_title_may_stand_above_a_column_for_each_specimen(title_cells):
    lines = [["Series 7"], ["overlap [mm]", *[20] * 4], ["Fmax [N]", *LOADS]]
    result = read(as_workbook(lines, lambda sheet: sheet.merge_cells(title_cells)))
    assert (result.loads, result.sizes("overlap")) == (LOADS, [20] * 4)
