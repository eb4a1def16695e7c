import json
from pathlib import Path

import pytest

from support import SMALL, THICK_JOINT, rows

JOINT = THICK_JOINT
CLEAN = "id,crack_half_length [mm],thickness (mm),width\nA,40,3,1 m\nB,4,5.0,0.4 m\n"
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture
def assess(run):
    def invoke(table, *arguments, status=0):
        Path("j.csv").write_bytes(table if isinstance(table, bytes) else table.encode())
        return run("assess", JOINT, "--joints", "j.csv", "-j1", *arguments, status=status)

    return invoke


@pytest.mark.parametrize(
    "saved",
    [
        CLEAN,
        EUROPEAN,
        "sep=;\n" + EUROPEAN,
        EUROPEAN.replace("1 m", "1.000,0 mm"),
        CLEAN.replace("1 m", '"1,000.0 mm"'),
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        CLEAN.replace("A,40,3", "Ä,40,3000 µm").encode("cp1252"),
        'Thickness,,,\n"Batch 7; width, measured"\n\n'
        + CLEAN.replace("\nB", "\n,,,\n\nB")
        + ",,,\n",
        CLEAN.upper(),
        CLEAN + "Total,44,8,1.4 m\n",
        f"```csv\n{CLEAN}```\n",
        CLEAN.replace("(mm)", "（mm）").replace("5.0", "５．０"),
        CLEAN.replace("\nA", "\n-,mm,-,-\nA"),
        CLEAN.replace(",", " , "),
        CLEAN.replace("\n", ",,\n"),
        CLEAN.replace("5.0", '"5,0"'),
        CLEAN.replace("crack_half_length [mm]", "Crack half-length / mm").replace(" (mm)", "_mm"),
        CLEAN.replace(" [mm]", "").replace(" (mm)", "").replace("\nA", "\n,mm,mm,\nA"),
        CLEAN.replace("crack_half_length [mm]", "joint.crack_length [cm]")
        .replace("A,40", "A,8")
        .replace("B,4", "B,8 mm"),
    ],
)
def test_tables_as_spreadsheets_save_them(assess, saved):
    assert [row["tau_f_MPa"] for row in rows(assess(saved).stdout)] == pytest.approx(
        [14.590, 16.567], rel=1e-4
    )


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("X,forty,3,1 m", "line 3, column 'crack_half_length [mm]'"),
        ("X,-4,3,1 m", "at least 0"),
        ("X,600,3,1 m", "no ligament"),
        ("X,40,0,1 m", "line 3, column 'thickness (mm)'"),
        ("X,40,3,1000", "column 'width': geometry.width is 1000, with no unit"),
        ('X,40,3,"1,00,0 mm"', "not a number"),
        ("X,40,3,5,1 m", "line 3, column 5"),
        ("X,,,", "none of the joint's columns"),
    ],
)
def test_a_bad_row_is_named_and_the_others_are_kept(assess, row, words):
    result = assess(CLEAN.replace("\nB", f"\n{row}\nB"), status=2)
    assert words in result.stderr
    assert [(row["id"], row["status"]) for row in rows(result.stdout)] == [
        ("A", "ok"),
        ("X", "error"),
        ("B", "ok"),
    ]


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("", "no header"),
        ("a,b\n1,2\n", "no header"),
        ("thickness [mm]\n", "no joints"),
        ("thickness [mm],Thickness (in)\n1,2\n", "more than one column"),
        ("thickness [mm],crack_half_lenght [mm]\n1,2\n", "Did you mean crack_half_length"),
        ('id,thickness [mm]\n"A,1\nB,2\n', "line 2: a quotation mark"),
        (b"PK\x03\x04", "workbook"),
        pytest.param("thickness [mm]\n" + "1\n" * 1_000_001, "a million joints", id="large"),
    ],
)
def test_a_bad_table_is_refused(assess, table, words):
    result = assess(table, status=2)
    assert words in result.stderr
    assert result.stdout == ""


def test_other_columns_pass_through_as_text(assess):
    table = (
        'status,=evil,load,shear_stress [MPa]\n007,"=HYPERLINK(""x"")",-2.5,10\n"a\n'
        'b",@sum,+1+1,15\n'
    )
    result = assess(table, status=3)
    assert result.stdout.startswith("input_status,'=evil,load,shear_stress [MPa],model,")
    assert '\n007,"\'=HYPERLINK(""x"")",-2.5,10,' in result.stdout
    assert "\n\"a\nb\",'@sum,'+1+1,15," in result.stdout
    assert "'load' only passes through" in result.stderr
    listed = json.loads(assess(table, "--json", status=3).stdout)
    assert [(record["input_status"], record["holds"]) for record in listed] == [
        ("007", True),
        ("a\nb", False),
    ]


def test_inputs_are_echoed_as_read_and_a_stray_byte_spoils_nothing_else(assess):
    table = EUROPEAN.replace("A;", "Ä;").encode().replace(b"B;", b"\xe9;")
    result = assess(table)
    assert [line.split(",")[:4] for line in result.stdout.splitlines()[1:]] == [
        ["Ä", "40", "3", "1 m"],
        ["é", "4", "5.0", "0.4 m"],
    ]
    assert "--encoding" in result.stderr
    assert (
        rows(assess(CLEAN.replace("A,", "Я,").encode("cp1251"), "--encoding=cp1251").stdout)[0][
            "id"
        ]
        == "Я"
    )


def test_a_row_that_names_the_configs_material_keeps_its_overrides(run):
    config = JOINT.read_text().replace(
        "araldite-av138", "{name: araldite-av138, toughness: 0.1 N/mm}"
    )
    Path("j.csv").write_text("layer\nAV138\naraldite-2015\n")
    result = run("assess", "c.yaml", "--joints=j.csv", config=config, status=3)
    assert [(row["toughness_N_per_mm"], row["holds"]) for row in rows(result.stdout)] == [
        (0.1, "false"),
        (4.7, "true"),
    ]
    assert (
        "line 3: materials.layer is araldite-2015, with its published properties" in result.stderr
    )


@pytest.mark.parametrize(
    "header", ["design_stress [MPa]", "τ (ksi)", "Gc [N/mm]", "a0_mm", "plate width"]
)
def test_a_physical_column_that_is_not_used_is_a_warning(assess, header):
    result = assess(f"crack_length [mm],{header}\n80,20\n")
    assert "only passes through" in result.stderr
    assert rows(result.stdout)[0]["shear_stress_MPa"] == 10


def test_rows_may_name_materials(assess):
    table = "layer,layer.toughness [N/mm],thickness [mm],width [mm],crack_length [mm]\n"
    table += "Araldite 2015,,0.2,50,20\nav138,0.38,3,1000,80\n"
    assert [row["tau_f_MPa"] for row in rows(assess(table, status=3).stdout)] == pytest.approx(
        [8.76, 14.590], rel=1e-4
    )


@pytest.mark.slow
def test_plot_marks_the_joints_and_its_resolved_config_keeps_them(run):
    Path("j.csv").write_text(CLEAN.replace("\nA", "\n$a$ <1>") + "C,oops,3,1 m\n")
    result = run(
        "plot", JOINT, "--joints=j.csv", "--format=svg", "--name=m", "--contours", *SMALL, status=2
    )
    assert "line 4" in result.stderr
    assert "1 joints differ from the map" in result.stderr
    assert ">$a$ &lt;1&gt;<" in Path("outputs/m.svg").read_text()
    run("plot", "outputs/m.resolved.yaml", "-o", "again")
    assert Path("again/m.svg").read_bytes() == Path("outputs/m.svg").read_bytes()


def test_a_result_never_overwrites_the_table_that_was_read(run):
    Path("thick-joint.csv").write_text(CLEAN)
    assert (
        "would be overwritten"
        in run("plot", JOINT, "--joints=thick-joint.csv", "-o", ".", status=2).stderr
    )
    assert Path("thick-joint.csv").read_text() == CLEAN
