"""However a table was saved, it gives the clean table's joints or names a cause.

It never gives another number.
"""

import csv
import io
import json
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

CONFIG = """\
materials: {substrate: steel, layer: araldite-av138}
geometry: {thickness: 3 mm, half_width: 500 mm}
joint: {crack_half_length: 40 mm, shear_stress: 10 MPa}
"""
PSI = 4.4482216152605 / 25.4**2
HEADER = "id,crack_half_length [mm],shear_stress [MPa]\n"
TWO = HEADER + "J1,5,15\nJ2,120,7\n"


@pytest.fixture
def assess(run):
    """Each joint's crack and load, or None for an error; and standard error."""

    def invoke(table, *arguments, status=0):
        Path("j").write_bytes(table if isinstance(table, bytes) else table.encode())
        done = run(
            "assess",
            "c.yaml",
            "--joints=j",
            "--json",
            "-j1",
            *arguments,
            config=CONFIG,
            status=status,
        )
        listed = json.loads(done.stdout or "[]")
        joints = [
            None
            if "error" in record
            else (record["crack_half_length_mm"], record["shear_stress_MPa"])
            for record in listed
        ]
        return joints, done.stderr

    return invoke


@pytest.mark.parametrize(
    "table",
    [
        '"crack_half_length\n[mm]",shear_stress [MPa]\n120,12\n',
        'id,"Crack half\nlength (mm)","Shear\nstress (MPa)"\nJ1,120,12\n',
        'id,"Crack half-\nlength\n(mm)",Shear stress in MPa\nJ1,120,12\n',
        "Crack half length a [mm]\tShear stress S [Mpa]\n120\t12\n",
        "Crack length, 2a (cm);Shear stress (τ) [N/mm²]\n24;12\n",
        "a, half crack length / mm;τ shear stress, MPa\n120;12\n",
        '"","id","crack_half_length..mm.","shear_stress..MPa."\n"1","J1",120,12\n',
        "Crack.half.length.a..mm.,Shear.stress..N.mm2.,toughness..kJ.m.2.\n120,12,0.38\n",
        "CrackHalfLength_mm_,shear_stress_m_pa,toughness_N_per_mm,nu [dimensionless]\n"
        "120,12,0.38,0.3\n",
        "Specimen,Crack half,Shear\n,length,stress\n,mm,MPa\nJ1,120,12\n",
        "| crack_half_length [mm] | shear_stress [MPa] |\n| --- | --- |\n| 120 | 12 |\n",
        "crack_half_length [mm],shear_stress [MPa]\n120.000,12.000\n",
        "crack_half_length [um];shear_stress [MPa]\n120.000;12,0\n",
        "crack_half_length [mm],shear_stress [MPa]\n120,12,\n",
        "crack_half_length [mm],shear_stress [MPa],note\n"
        '120,12,"north side, by the weld,\nseen twice"\n',
    ],
)
def test_a_failing_joint_fails(assess, table):
    assert assess(table, status=3)[0] == [(120, 12)]


@pytest.mark.parametrize(
    ("table", "joints", "status", "words"),
    [
        (
            "layer,shear_stress [MPa]\nsikaforce-7752,10\n,10\n",
            [(40, 10)] * 2,
            3,
            "line 3: column 'layer' is empty",
        ),
        (
            "layer.nu,shear_stress [MPa]\n,10\n0.3,10\n,9",
            [(40, 10)] * 2 + [(40, 9)],
            0,
            "lines 2 and 4: column",
        ),
        (
            "crack_half_length [mm]\tshear_stress [kPa]\n40\t15.000\n",
            [None],
            2,
            "thousands or decimals",
        ),
        (
            "crack_half_length [mm];shear_stress [kPa]\n40;15,000\n",
            [None],
            2,
            "thousands or decimals",
        ),
        (
            "crack_half_length [mm];shear_stress [kPa]\n40,5;15.000\n4.5;1\n",
            [None, (4.5, 1e-3)],
            2,
            "thousands or",
        ),
        (
            'crack_half_length [mm],shear_stress [psi]\n40.5,"2,200"\n',
            [(40.5, round(2200 * PSI, 8))],
            3,
            "in psi",
        ),
        (
            "id;a0;shear_stress\n;mm;MPa\nJ1;120;12\n",
            [(40, 12)],
            0,
            "warning: j, line 1: column 'a0' only passes",
        ),
        ("id;x;shear_stress\n;in;MPa\nJ1;120;12\n", [(40, 12)], 0, "column 'x' only passes"),
        ("id;x;shear_stress\nJ1;120 mm;12 MPa\n", [(40, 12)], 0, "column 'x' only passes"),
        (
            "product,shear_stress [MPa]\nSikaforce 7752,12\n",
            [(40, 12)],
            0,
            "column 'product' only passes",
        ),
        (
            "shear_stress [MPa],shear_stress std. dev. [MPa]\n12,1\n",
            [(40, 12)],
            0,
            "'shear_stress std. dev. [MPa]' only passes",
        ),
        (
            TWO + "Mean,62.5,11\nStandard deviation,81.3,5.7\nMaximum,120,15\n",
            [(5, 15), (120, 7)],
            0,
            "lines 4, 5 and 6: a summary",
        ),
        (
            TWO + "Avg.,63,11\n\nJ3,6,8\nJ4,8,8\nAvg.,7,8\nn,4,\n",
            [(5, 15), (120, 7), (6, 8), (8, 8)],
            0,
            "4, 8 and 9",
        ),
        (
            TWO + "Maximum,120,12\n",
            [(5, 15), (120, 7), (120, 12)],
            3,
            "line 4: named like a summary",
        ),
        (
            "id,crack_half_length\nJ1,N/A\nJ2,5 mm\n",
            [None, (5, 10)],
            2,
            "line 2, column 'crack_half_length'",
        ),
        (
            "crack_half_length [mm]\nbroken\n5\n",
            [None, (5, 10)],
            2,
            "'broken', which is not a number",
        ),
        (
            "crack_half_length [mm],shear_stress [MPa],note\n120,5,12,\n",
            [None],
            2,
            "more cells than the header",
        ),
        (
            "crack_half_length [mm],shear_stress [MPa],note\n120,5,12\n",
            [None],
            2,
            "a column for text",
        ),
        ("crack_half_length [mm],shear_stress [MPa],\n120,5,12\n", [None], 2, "splitting a number"),
        (
            'crack_half_length [mm],shear_stress [MPa],note\n5,10,"\n120,12,"\n',
            [],
            2,
            "lines 2 to 3: a quotation",
        ),
        ('site;crack_half_length [mm]\nA;5\n";6\n";120\n', [], 2, "lines 3 to 4: a quotation"),
        (
            "Width,100,mm\n\n" + HEADER + "J1,40,10\n",
            [(40, 10)],
            0,
            "warning: j, line 1 is above the header, and is not",
        ),
        (
            "Layer: Sikaforce\n" + HEADER + "J1,40,10\n",
            [(40, 10)],
            0,
            "warning: j, line 1 is above the header",
        ),
        (
            HEADER + "J1,40,10\n\nAll on plates of width 100 mm\n",
            [(40, 10)],
            0,
            "warning: j, line 4 is text and not",
        ),
        (
            "id;crack_half_length;shear_stress\n;mm;MPa\n;measured;design\nJ1;5;10\n\n"
            "id;crack_half_length;shear_stress\n;mm;MPa\nJ2;120;12\n",
            [(5, 10), (120, 12)],
            3,
            "line 6 repeats the header",
        ),
        (
            TWO + "Batch B\n" + HEADER.replace("mm", "cm") + "J3,12,12\n",
            [(5, 15), (120, 7), (120, 12)],
            3,
            "mm, then cm",
        ),
        (
            TWO + "id,shear_stress [MPa],crack_half_length [mm]\nJ3,12,120\n",
            [],
            2,
            "line 4: a second table",
        ),
        ("crack_half_length [mm]\n499\n\n" + TWO, [], 2, "line 4: a second table"),
        (HEADER + ",in,MPa\nJ1,5,10\n", [], 2, "is in in here, but in mm above"),
        (
            HEADER.replace("\n", ",by,date\n") + "J1,120,5,12,AB\nJ2,5,5,CD,\n",
            [None, (5, 5)],
            2,
            "a column for text",
        ),
        (
            "id,batch," + HEADER[3:-1] + ",cycles\nJ1,120,12,3\n",
            [(12, 3)],
            0,
            "line 2: fewer cells than the header",
        ),
        (
            "Adherend,aluminium\n" + TWO,
            [(5, 15), (120, 7)],
            0,
            "warning: j, line 1 is above the header",
        ),
        (
            "All lengths in inches\n" + TWO,
            [(5, 15), (120, 7)],
            0,
            "warning: j, line 1 is above the header",
        ),
        (
            "id,Risslänge,shear_stress [MPa]\n1,120,12\n",
            [(40, 12)],
            0,
            "and no column gives a crack",
        ),
        (
            "crack_half_length [mm],UoM\n4.72,in\n",
            [(4.72, 10)],
            0,
            "column 'UoM' only passes through",
        ),
        (
            "id,crack_half_length [mm],Coating\n,,thickness [mm]\nJ1,5,3\n",
            [(5, 10)],
            0,
            "'Coating' above",
        ),
        (",a\nid,crack length [mm]\nJ1,120\n", [], 2, "symbol of another length"),
        ("id,crack length [mm]\n,a\nJ1,120\n", [], 2, "symbol of another length"),
        ("id,crack_half_length [mm],\n,initial,final\nJ1,10,120\n", [], 2, "more than one column"),
        (TWO + "id,a [in],tau [MPa]\nJ3,4.72,12\n", [], 2, "line 4: a second table"),
        (
            "batch," + HEADER + "A,J1,100,8\nA,J2,80,9\nA,Mean,90,8.5\nA,25%,85,\n",
            [(100, 8), (80, 9)],
            0,
            "4 and 5: a",
        ),
        (
            "case," + HEADER + "min,J1,120,5\nmax,J2,5,12\nmax,J3,120,12\n",
            [(120, 5), (5, 12), (120, 12)],
            3,
            "3 joints",
        ),
        (
            ",crack_half_length,shear_stress\n,mm,MPa\nid,,\nJ1,120,12\n",
            [(120, 12)],
            3,
            "name of the first column",
        ),
        (
            '"id"\t"crack_half_length..mm."\n"1"\t"J1"\t120\n',
            [(120, 10)],
            0,
            "passed through: '', 'id'",
        ),
        ("Crack length a [mm]\n120\n", [], 2, "symbol of another length"),
        ("thickness (substrate)\n25 mm\n", [], 2, "'substrate' is not a unit"),
        ("K_IIc [N/mm]\n1.5\n", [None], 2, "the key says K_IIc"),
        pytest.param(
            HEADER + "x" * 131_073 + ",5,10\n", [], 2, "limit of 131,072 characters", id="long cell"
        ),
    ],
)
def test_what_is_doubtful_is_named(assess, table, joints, status, words):
    result, said = assess(table, status=status)
    assert result == joints
    assert words in said


def test_a_dry_run_says_how_the_table_was_read_and_solves_nothing(run, monkeypatch):
    monkeypatch.delattr("failmap.joint.models.plate.PlateModel.capacities")
    Path("j.csv").write_text("Survey\nid;Crack length (cm)\nJ1;2,5\nJ2;-1\n")
    done = run("assess", "c.yaml", "--joints=j.csv", "--dry-run", config=CONFIG, status=2)
    assert done.stdout == "j.csv, line 3\tJ1\n"
    for words in (
        "semicolon-separated text, with its header on line 2: 2 joints",
        "column 'Crack length (cm)' sets joint.crack_length, in cm",
        "the decimal mark is a comma",
        "from the config: materials.substrate = steel, materials.layer = araldite-av138",
        "from the config: joint.shear_stress = 10 MPa\n",
        "line 1 is left out, as a title",
        "error: j.csv, line 4",
    ):
        assert done.stderr.count(words) == 1, words


def workbook(*sheets, merged=(), formats=None, stored=None):
    """Return sheets of rows as an .xlsx. `stored` gives formulas their saved values."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, table in enumerate(sheets, 1):
        sheet = book.create_sheet(f"Batch {number}")
        for row in table:
            sheet.append(row)
    for cells in merged:
        sheet.merge_cells(cells)
    for cell, shown in (formats or {}).items():
        sheet[cell].number_format = shown
    written, saved = io.BytesIO(), io.BytesIO()
    book.save(written)
    with zipfile.ZipFile(written) as old, zipfile.ZipFile(saved, "w") as new:
        for name in old.namelist():
            data = old.read(name)
            new.writestr(
                name,
                data
                if stored is None
                else re.sub(rb"</f><v ?/?>(</v>)?", b"</f><v>%d</v>" % stored, data),
            )
    return saved.getvalue()


ROWS = [
    ["id", "Crack half\nlength (mm)", "shear_stress [MPa]"],
    ["J1", 1.125, 10],
    ["J2", "=B2*2", 12],
]


def test_a_workbook_gives_its_stored_values(assess):
    assert assess(workbook(ROWS, stored=120), status=3)[0] == [(1.125, 10), (120, 12)]
    for shown in ('0.0 "in"', r"0.00\ \i\n", r"0.00\"", r"0.00\ [$in]"):
        assert assess(workbook(ROWS[:2], formats={"B2": shown}))[0] == [(28.575, 10)]
    assert "at another scale" in assess(workbook(ROWS[:2], formats={"B2": '0.0," m"'}), status=2)[1]
    for stored in (None, 0):  # as programs that cannot calculate leave them
        joints, said = assess(workbook(ROWS, stored=stored), status=2)
        assert joints == [(1.125, 10), None]
        assert (
            "row 3, column 'Crack half length (mm)': "
            "joint.crack_half_length is 'a formula with no stored" in said
        )


def test_merged_cells_stand_in_each_of_their_rows(assess):
    table = [
        ["Thickness"],
        ["id", "layer", "Crack", "shear_stress"],
        [None, None, "half length", None],
    ]
    table += [[None, None, "mm", "MPa"], ["J1", "sikaforce-7752", 5, 4], ["J2", None, 120, None]]
    joints, said = assess(
        workbook(table, merged=["A1:D1", "A2:A4", "B2:B4", "D2:D3", "B5:B6", "D5:D6"]), status=3
    )
    assert joints == [(5, 4), (120, 4)]  # the config's adhesive would carry that
    assert "empty" not in said


def test_the_sheet_is_chosen_and_never_guessed(assess):
    two = workbook(ROWS[:2], [ROWS[0], ["J9", 120, 12]])
    assert "'Batch 1', 'Batch 2'; choose one with --sheet" in assess(two, status=2)[1]
    assert (
        assess(two, "--sheet=batch 2", status=3)[0]
        == assess(two, "--sheet=2", status=3)[0]
        == [(120, 12)]
    )
    assert "it has 'Batch 1', 'Batch 2'" in assess(two, "--sheet=Data", status=2)[1]
    assert "sheet 'Batch 1' has no table" in assess(workbook([["Read me"]], ROWS[:2]))[1]
    assert "not a workbook" in assess(TWO, "--sheet=1", status=2)[1]


def test_a_workbook_that_is_too_large_or_damaged_is_refused(assess, monkeypatch):
    assert "not a readable workbook" in assess(workbook(ROWS)[:-30], status=2)[1]
    assert "old .xls" in assess(b"\xd0\xcf\x11\xe0", status=2)[1]
    packed = io.BytesIO(workbook(ROWS))
    with zipfile.ZipFile(packed, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(2_000_000))
    monkeypatch.setattr("failmap.tables.files.loading.MAX_BYTES", 1_000_000)
    monkeypatch.delattr("openpyxl.load_workbook")
    assert "unpack to at most 1 MB" in assess(packed.getvalue(), status=2)[1]


NAMES = [
    ("crack_half_length", "shear_stress"),
    ("Crack half\nlength", "SHEAR STRESS"),
    ("Crack half-length a", "Shear stress τ"),
]
UNITS = {"mm": 1, "µm": 1e-3, "cm": 10}, {"MPa": 1, "kPa": 1e-3, "N/mm2": 1}
DIALECTS = st.fixed_dictionaries(
    {
        "names": st.sampled_from(NAMES),
        "units": st.tuples(*(st.sampled_from(list(units)) for units in UNITS)),
        "unit_place": st.sampled_from(["{} [{}]", "{}\n({})", "{} / {}", "{}_{}", "row", "cell"]),
        "marks": st.sampled_from([("", "."), ("", ","), (",", "."), (".", ","), (" ", ",")]),
        "decimals": st.sampled_from([None, 3]),
        "form": st.sampled_from([",", ";", "\t", "|", "workbook"]),
        "quoting": st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL, None]),
        "encoding": st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
        "extras": st.sets(
            st.sampled_from(
                ["title", "blank", "repeat", "mean", "max", "id", "note", "ditto", "padding"]
            )
        ),
    }
)


def written(value, dialect):
    thousands, decimal = dialect["marks"]
    digits = f"{value:,.3f}" if dialect["decimals"] else f"{value:,.3f}".rstrip("0").rstrip(".")
    return digits.translate({ord(","): thousands, ord("."): decimal})


def laid_out(joints, dialect):
    units, place, extras = dialect["units"], dialect["unit_place"], dialect["extras"]

    def line(name, cells, note=""):
        return (
            [name] * ("id" in extras)
            + list(cells)
            + [note] * ("note" in extras)
            + [""] * ("padding" in extras)
        )

    def values(joint):
        for value, unit, scales in zip(joint, units, UNITS, strict=True):
            number = value / scales[unit]
            as_text = dialect["form"] != "workbook" or dialect["quoting"]
            yield (
                f"{written(number, dialect)} {unit}"
                if place == "cell"
                else written(number, dialect)
                if as_text
                else number
            )

    names = [
        name if "{" not in place else place.format(name, unit)
        for name, unit in zip(dialect["names"], units, strict=True)
    ]
    head = [line("id", names, "note")] + [line("", units)] * (place == "row")
    table = [["Inspection of the north pier"]] * ("title" in extras) + head
    for i, joint in enumerate(joints):
        table += [[]] * ("blank" in extras) + head * (i == 1 and "repeat" in extras)
        table.append(line(f"J{i}", values(joint), '"' if i and "ditto" in extras else "seen"))
    for name, statistic in (("mean", lambda values: sum(values) / len(values)), ("max", max)):
        if {name, "id"} <= extras:
            table.append(line(name.title(), values(map(statistic, zip(*joints, strict=True)))))
    return table


def saved(table, dialect):
    if dialect["form"] == "workbook":
        return workbook(table)
    if dialect["quoting"] is None:  # as typed by hand, or by a careless script
        text = "".join(
            dialect["form"].join(cell.replace("\n", " ") for cell in row) + "\n" for row in table
        )
    else:
        buffer = io.StringIO()
        csv.writer(buffer, delimiter=dialect["form"], quoting=dialect["quoting"]).writerows(table)
        text = buffer.getvalue()
    return text.encode(dialect["encoding"])


CAUSES = "thousands or decimals|splitting a number|quotation mark"
JOINTS = st.lists(
    st.tuples(st.sampled_from([1.5, 5, 40.5, 120]), st.sampled_from([2.5, 8, 12, 15])),
    min_size=1,
    max_size=4,
)


@pytest.mark.slow
@settings(max_examples=300, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(JOINTS, DIALECTS)
def test_any_mix_of_dialects_gives_the_clean_joints_or_a_named_cause(tmp_path, joints, dialect):
    from failmap import InputError
    from failmap.config.requests import request
    from failmap.tables import pipeline
    from failmap.tables.joint_table import JointTable

    (tmp_path / "c.yaml").write_text(CONFIG)
    (tmp_path / "j").write_bytes(saved(laid_out(joints, dialect), dialect))
    # With commas between the cells, a point is decimal by rule, so 15.000 is not fifteen thousand.
    if dialect["form"] == "," and dialect["marks"] == (".", ","):
        return
    try:
        items = list(
            JointTable(
                request.read(str(tmp_path / "c.yaml")), pipeline.read_file(str(tmp_path / "j"))
            )
        )
    except InputError as error:
        assert re.search(CAUSES, str(error))
        return
    assert len(items) >= len(joints)
    for item, joint in zip(items, joints, strict=False):
        if item.faults:
            assert re.search(CAUSES, item.faults[0])
        else:
            assert (item.load_case.crack_size, item.load_case.shear_stress) == pytest.approx(joint)
    assert len(items) == len(joints) or any(item.faults for item in items)
