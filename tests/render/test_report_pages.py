"""`--report`: one file, to check and sign."""

import html
import json
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest
import yaml

import failmap
from failmap.config.requests import request
from failmap.config.resolving import resolution
from failmap.config.resolving.joint_cases import JointCase
from failmap.render import input_tables

import browser
from support import CONFIGS, rows

PLATE = """materials:
  substrate: steel
  layer: {file: glue.yaml, G_IIc: 0.4 N/mm}
geometry: {thickness: 3 mm}
joint: {crack_length: 20 mm, shear_stress: 5 MPa}
model: closed-form
plot: {dpi: 30}
"""
GLUE = "E: 4 GPa\nshear_yield: 25 MPa\nsource: our tests\n"
MARKUP = '</title></pre><script>document.title="ran"</script><img src=x> <!-- & "$x$"'
LAP = yaml.safe_load((CONFIGS / "specimens/single-lap.yaml").read_text())


@pytest.fixture
def plate(run):
    Path("glue.yaml").write_text(GLUE)
    Path("c.yaml").write_text(PLATE)


def section(page, name):
    return re.search(
        f'<section id="{name}">(.*?)</section>', Path(page).read_text(encoding="utf-8"), re.DOTALL
    )[1]


def words(markup):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", markup)).split())


def repeated(run, page, *options, status=0):
    """The output of the config and the command that a report gives."""
    config, command = map(
        html.unescape,
        re.findall("<pre.*?>(.*?)</pre>", section(page, "how-to-repeat-it"), re.DOTALL),
    )
    _, *arguments = shlex.split(command)
    Path(arguments[1]).write_text(config, encoding="utf-8")
    arguments.remove("--report")
    return run(*arguments, *options, status=status).stdout


def test_a_report_has_the_text_the_sources_and_what_repeats_it(run, plate):
    arguments = ["assess", "c.yaml", "--set=joint.shear_stress=24 MPa", "--name=n", "--report"]
    result, page = (
        json.loads(run(*arguments, "--json", status=3).stdout),
        Path("outputs/n_report.html"),
    )
    first = page.read_bytes()
    text = run(*arguments, status=3).stdout
    assert page.read_bytes() == first
    assert [path.name for path in page.parent.iterdir()] == [page.name]
    assert words(section(page, "verdict")).startswith(
        "Verdict The joint FAILS under 24 MPa. Strength"
    )
    whole = words(first.decode())
    for group in text.split("\n\n")[:-1]:
        assert " ".join(re.sub(r"(?<=  )- ", "", group).split()) in whole
    assert all(
        text in whole
        for text in [*result["warnings"], *result["limits"], f"failmap {failmap.__version__}"]
    )
    listed = words(section(page, "inputs"))
    for row in (
        "substrate.E 210000 MPa steel: nominal values",
        "layer.E 4 GPa glue.yaml, line 1",
        "layer.nu 0.3 assumed",
        "layer.toughness 0.4 N/mm c.yaml, line 3",
        "geometry.half_width infinite assumed",
        "joint.shear_stress 24 MPa --set",
    ):
        assert row in listed
    assert not re.search(r'<script|(?:src|href)="(?!data:)', first.decode())
    Path("glue.yaml").unlink()
    assert json.loads(repeated(run, page, "--json", status=3)) == result | {
        "sources": result["sources"] | {"layer": "our tests"}
    }


def test_a_table_has_one_report_which_hides_no_bad_row(run, plate):
    Path("j.csv").write_text("id,Gap [mm],shear_stress [MPa]\nA,10,5\nB,,24\nC,ten,5\n")
    first = run(
        "assess", "c.yaml", "--joints=j.csv", "--column=Gap [mm]=crack_length", "--report", status=2
    ).stdout
    page = "outputs/c_report.html"
    verdict = words(section(page, "verdict"))
    assert re.search(
        r"NOT be assessed: 1 of 3 joints \(no. 3\). "
        r"FAILS: 1 of 3 joints \(no. 2\). HOLDS.*\(no. 1\)",
        verdict,
    )
    listed = words(section(page, "inputs"))
    assert (
        "no. 1: A crack_length = 10 mm; shear_stress = 5 MPa no. 2: B crack_length = 20 mm"
        in listed
    )
    assert "j.csv, column 'Gap [mm]'" in listed
    assert repeated(run, page, status=2) == first


@pytest.mark.slow
def test_a_sweep_repeats_with_the_option_that_outranks_it(run, plate):
    options = [
        "--sweep=materials.layer=av138,araldite-2015",
        "--set=materials.layer.toughness=0.1 N/mm",
        "--name=n",
    ]
    first = rows(run("assess", "c.yaml", *options, "--report").stdout)
    again = rows(repeated(run, "outputs/n_report.html"))
    assert [row["tau_f_MPa"] for row in again] == [row["tau_f_MPa"] for row in first]
    assert section("outputs/n_report.html", "figures").count("<img") == 2


@pytest.mark.slow
def test_a_fit_has_a_report_that_repeats_it(run, plate):
    Path("t.csv").write_text(
        "id,crack_length [mm],failure_stress [MPa]\nA,20,12\nB,40,10.2\nC,80,7.9\n"
    )
    first = json.loads(
        run("fit", "c.yaml", "--tests=t.csv", "--fit=G_IIc", "--report", "--json").stdout
    )
    page = "outputs/c_report.html"
    assert f"{first['fitted']['G_IIc']['value']:.4g}" in words(section(page, "verdict"))
    assert "layer.toughness see the verdict fitted to the tests" in words(section(page, "inputs"))
    assert json.loads(repeated(run, page, "--json")) == first


def test_size_has_a_report_that_repeats_it(run, plate):
    Path("outputs").mkdir()
    Path("outputs/c_report.html").write_text("<pre>failmap assess c.yaml</pre>")
    done = run("size", "c.yaml", "--for=joint.crack_length", "--report", "--json")
    assert "not a report of size" in done.stderr
    page, (result,) = "outputs/c_report.html", json.loads(done.stdout)["ranges"]
    assert f"at {result[1]:.8g} mm or less" in words(section(page, "verdict"))
    assert f"joint.crack_length {result[1]:.6g} mm sought" in words(section(page, "inputs"))
    assert "joint.required_reserve 1: no factor of safety assumed" in words(section(page, "inputs"))
    assert json.loads(repeated(run, page, "--json"))["ranges"] == [result]


def test_a_report_is_refused_before_any_work(run, plate):
    many = "--sweep=joint.crack_length={min: 1 mm, max: 9 mm, points: 501}"
    assert "the limit is 500" in run("assess", "c.yaml", many, "--report", status=2).stderr
    assert "add --plot" in run("assess", "c.yaml", "--report", "--format=svg", status=2).stderr
    run("assess", "c.yaml", "--report", "--dry-run")
    assert not Path("outputs").exists()


def inputs_of(config):
    given = request.of_mapping(config, "config").entries_after([], [])
    problem = resolution.for_assessment(given, "config")
    return input_tables.of_joint(JointCase(problem, None, problem.load_case), given)


def assumed(config):
    return {
        key.removeprefix("materials.")
        for key, row in inputs_of(config).items()
        if row.source == "assumed"
    }


def test_every_default_that_counts_is_assumed():
    assert assumed(LAP) >= {
        *(
            "substrate.may_yield",
            "second_substrate",
            "layer.mixed_mode_exponent",
            "layer.softening",
            "layer.basis",
        ),
        *(
            "geometry.second_substrate_thickness",
            "geometry.c_over_h",
            "joint.crack_length",
            "joint.temperature_change",
        ),
    }
    assert not assumed(LAP) & {
        "layer.nu",
        "substrate.nu",
        "geometry.free_length",
        "substrate.yield_stress",
    }
    ply = {"E1": "130 GPa", "E2": "9 GPa", "G12": "5 GPa", "nu12": 0.3}
    metal = {"E": "70 GPa", "yield_stress": "200 MPa", "may_yield": True}
    other = LAP | {"materials": {"substrate": ply, "second_substrate": metal, "layer": "av138"}}
    assert assumed(other | {"joint": {"force": "6 kN +/- 8%"}}) >= {
        *("substrate.nu23", "substrate.layup", "substrate.interlaminar", "second_substrate.nu"),
        *("second_substrate.hardening", "joint.force distribution"),
    }


def test_a_named_materials_values_are_those_that_are_used():
    layer = {
        "name": "araldite-2015",
        "basis": "ultimate",
        "scatter": True,
        "shear_modulus": "500 MPa",
    }
    result = inputs_of(LAP | {"materials": {"substrate": "steel", "layer": layer}})
    assert result["materials.layer.shear_yield"].value == "17.9 ± 1.8 MPa"
    assert "Viana" in result["materials.layer.shear_yield"].source
    assert result["materials.layer.E"] == ("1330 MPa", "follows from the shear_modulus")


@browser.needed
@pytest.mark.slow
def test_markup_stays_text_and_the_report_prints(run, plate):
    Path("j.csv").write_text(f"id,crack_length [mm]\n<b>A</b><img src=y>,10\n{'long' * 60},20\n")
    sets = [f"--set=plot.title={MARKUP}", f"--set=materials.layer.source={json.dumps(MARKUP)}"]
    run("assess", "c.yaml", *sets, "--joints=j.csv", "--name=n", "--report")
    result = browser.evaluated(
        "outputs/n_report.html",
        """document.body.style.width = "174mm";
        return {
            titles: [document.title, document.querySelector("h1").textContent],
            drawn: [...document.images].map(image => image.naturalWidth > 0),
            planted: document.querySelectorAll("section script, section b").length,
            overflows: document.body.scrollWidth > document.body.clientWidth,
            config: document.getElementById("config").textContent,
        }""",
    )
    assert yaml.safe_load(result.pop("config"))["plot"]["title"] == MARKUP
    assert result == {"titles": [MARKUP] * 2, "drawn": [True] * 2, "planted": 0, "overflows": False}
    pdf, sheets = browser.printed("outputs/n_report.html")
    assert set(sheets) == {(210, 297)}
    assert 2 <= len(sheets) <= 5
    if shutil.which("pdftotext"):
        pages = subprocess.run(
            ["pdftotext", pdf, "-"], capture_output=True, text=True
        ).stdout.split("\f")[:-1]
        assert "HOLDS" in pages[0]
        assert "Checked by" in pages[-1]


@pytest.mark.slow
@browser.needed
def test_the_report_of_a_cooled_composite_patch_prints_on_four_pages(run):
    run("assess", "c.yaml", "--report", config=(CONFIGS / "specimens/patch.yaml").read_bytes())
    _, sheets = browser.printed("outputs/c_report.html")
    assert len(sheets) == 4


@pytest.mark.slow
@pytest.mark.parametrize("name", ["single-lap", "patch", "dcb", "overlap"])
def test_a_specimens_report_repeats(run, name):
    fewer = ["--sweep=geometry.overlap=10 mm,30 mm"] if name == "overlap" else []
    first = run("assess", CONFIGS / f"specimens/{name}.yaml", *fewer, "--report", "--json").stdout
    assert section(f"outputs/{name}_report.html", "figures").count("<img") == 1
    assert repeated(run, f"outputs/{name}_report.html", "--json") == first


def test_a_report_gives_the_sources_of_inherited_values_and_of_a_typed_distribution():
    between_plies = {
        "tensile_yield": "60 MPa",
        "shear_yield": "90 MPa",
        "G_Ic": "0.24 N/mm",
        "G_IIc": "0.74 N/mm",
    }
    materials = {
        "substrate": {"name": "carbon-t300-914", "layup": "[0/90]s", "interlaminar": between_plies},
        "second_substrate": {"layup": "[0/±45/90]s"},
        "layer": "araldite-2015",
    }
    geometry = {
        "specimen": "dcb",
        "thickness": "0.2 mm",
        "substrate_thickness": "2 mm",
        "width": "25 mm",
        "length": "150 mm",
    }
    joint = {"crack_length": "50 mm", "force": "50 ± 5 N lognormal"}
    inputs = inputs_of({"materials": materials, "geometry": geometry, "joint": joint})
    assert "Soden" in inputs["materials.second_substrate.E1"].source
    assert (
        inputs["materials.second_substrate.interlaminar.toughness"].source
        == "as the first adherend: config"
    )
    assert inputs["joint.force distribution"].source == "config"
    assumed = [
        key
        for key, listed in inputs.items()
        if listed.source == "assumed" and "second_substrate." in key
    ]
    assert assumed == ["materials.second_substrate.interlaminar.mixed_mode_exponent"]
