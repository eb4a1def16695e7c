import json
from pathlib import Path

import jsonschema
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from failmap.config.values import text

from support import CONFIGS, rows

CLEAN = """\
# a comment
materials:
  modulus_ratio: 10
  layer: {nu: 0.3}
geometry:
  h_over_W: 0.01
grid:
  a_over_h: [0.001, 50]
  ls_over_h: 5
"""


@pytest.mark.parametrize(
    "saved",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.encode("utf-32"),
        CLEAN.replace("a comment", "5 µm, 20 °C").encode("cp1252"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(" ", "\u00a0"),
        CLEAN.replace("0.001", "1e\u22123"),
        CLEAN.replace("0.001", "1e-3").replace("50", "5.0e1"),
        CLEAN.replace("0.3", '"0.3"').replace("0.01", "“0.01”"),
        CLEAN.replace("ratio: 10", "ratio: 010"),
        CLEAN.replace("0.3", "0.3 dimensionless"),
        CLEAN.replace("0.001, 50", "0.001,50"),
        CLEAN.replace("0.01\n", "1/100\n"),
        CLEAN.replace("h_over_W", "h_over_w").replace("materials", "Materials"),
        CLEAN.replace(": 5", ":\t5\t"),
        CLEAN.replace("layer: {nu: 0.3}", "layer: &same {nu: 0.3}\n  substrate: {<<: *same}"),
        CLEAN.replace("geometry:\n  h_over_W", "geometry.h_over_W"),
        f"```yaml\n{CLEAN}```\n",
        f"---\n{CLEAN}...\n",
        CLEAN + "model: Closed-Form\nplot:\n  formats: PNG\nregimes:\nsweep:\nname: 2024\n",
    ],
)
def test_a_file_as_people_save_it_gives_the_clean_result(run, saved):
    output = run("table", "c.yaml", config=saved).stdout
    assert output == run("table", "c.yaml", config=CLEAN).stdout
    assert rows(output)[1]["tau_f_over_tau_y"] == pytest.approx(0.760231908870703)


@given(
    st.floats(allow_nan=False, allow_infinity=False),
    st.sampled_from(["{!r}", "{:.17e}", " {:.17G} "]),
)
def test_numbers_round_trip(value, form):
    assert text.number(form.format(value).replace("-", "\u2212")) == value


BOMB = (
    "a: &a ["
    + "x" * 100
    + "]\n"
    + "".join(
        f"{b}: &{b} [{', '.join(['*' + a] * 10)}]\n"
        for a, b in zip("abcdefgh", "bcdefghi", strict=True)
    )
)


@pytest.mark.parametrize(
    ("config", "words"),
    [
        ("materials:\n  layer:\n    nu: 0,3\n", ["c.yaml, line 3", "'0,3'", "decimal point"]),
        ("materials:\n  layer: {nu: 0,3}\n", ["line 2", "decimal point"]),
        ("sweep: {joint.crack_half_length: [0,5 mm, 0,8 mm]}", ["0,5 mm", "decimal comma"]),
        ("sweep: {geometry.thickness: [0,5 mm]}", ["0,5 mm", "decimal comma"]),
        ("grid: {a_over_h: [1,5, 2,5]}", ["1,5", "decimal comma"]),
        ("series: {geometry.h_over_W: [0,01]}", ["0,01", "decimal comma"]),
        ("materials: {layer: {K_IIc: 47 MPa mm}}", ["the key says K_IIc"]),
        ("sweep: {materials.layer.G_IIc: [1 MPa√m]}", ["the key says G_IIc"]),
        ('plot: {title: "a\\x07b"}', ["control character"]),
        ('plot: {title: "a\\ud83d"}', ["half of a pair"]),
        ('plot: {title: "\\U99999999"}', ["beyond the last Unicode character"]),
        ("plot: {style: {font.size: big}}", ["font.size"]),
        ("materials: {modulus_ratio: 1:30}\n", ["'1:30'", "1/30"]),
        ("materials:\n\tmodulus_ratio: 3\n", ["line 2", "tab"]),
        ("materials:\n  modulus_ratio:3\n", ["line 1", "key: value"]),
        ("model: full-field\nname: a\nmodel: closed-form\n", ["line 3", "twice", "line 1"]),
        ("geometry:\n  h_over_W: 0\n  h_over_w: 0.1\n", ["line 3", "twice"]),
        ("materials:\n  modulus_ration: 3\n", ["line 2", "materials.modulus_ratio?"]),
        ("h_over_W: 0.1\n", ["geometry.h_over_W?"]),
        ("model: ful-field\n", ["Did you mean full-field"]),
        (
            "materials:\n  modulus_ratio: 100\n  substrate: {E: 210 GPa}\n  layer: {E: 3 GPa}\n",
            ["line 2", "contradicts"],
        ),
        ("materials: {layer: araldite-2015}\n", ["substrate.E"]),
        ("grid: {a_over_h: {min: 10, max: 1}}\n", ["min 10 above its max 1"]),
        ("grid: {a_over_h: {min: 1e5}}\n", ["above its max"]),
        ("grid: {a_over_h: {points: 2.5}}\n", ["whole number"]),
        ("grid: {a_over_h: []}\n", ["at least one"]),
        ("materials: {modulus_ratio: .nan}\n", ["is nan", "greater than 0"]),
        ("materials: {modulus_ratio: 1/0}\n", ["zero"]),
        ("model: closed-form\nmaterials: {modulus_ratio: 0.5}\n", ["line 2", "full-field"]),
        (
            "kind: k-calibration\ngrid: {ls_over_h: 1}\n",
            ["line 2", "grid.ls_over_h cannot be used"],
        ),
        ("kind: tip-stress\nmodel: closed-form\n", ["line 2", "cannot use"]),
        ("kind: tip-stress\ngeometry: {h_over_W: 0.1}\n", ["no width"]),
        ("kind: mode-mix\ngrid: {k_remote: 1}\n", ["k_remote cannot be used"]),
        ("geometry: {c_over_h: 0.1}\n", ["mid-plane"]),
        ("geometry: {edges: free}\n", ["geometry.edges cannot be used"]),
        (
            "kind: tip-stress\ngeometry: {substrate_thickness_over_h: 3}\n",
            ["line 2", "failure-map"],
        ),
        ("kind: model-error\nloading: tension\n", ["line 2", "no formula"]),
        ("loading: tension\nmaterials: {nu: 0.49}\n", ["full-field model in tension"]),
        ("model: full-field\ngeometry: {edges: free}\n", ["only periodic"]),
        ("fe: {refinement: 2}\n", ["fe.refinement cannot be used"]),
        ("kind: model-error\nseries: {materials.modulus_ratio: [1, 2]}\n", ["cannot overlay"]),
        ("name: ../up\n", ["plain file name"]),
        ("name: CON\n", ["device"]),
        ("version: 2\n", ["reads version 1"]),
        ("plot: {style: gplot}\n", ["nearest is ggplot"]),
        ("plot: {title: '$\\nonsense$', title_math: true}\n", ["mathematics"]),
        ("plot: {title: [a\n", ["not valid YAML"]),
        ("name: a\n---\nname: b\n", ["second YAML document"]),
        ("name: !!python/name:os.getcwd ''\n", ["tags"]),
        ("- 1\n", ["key: value"]),
        ("name: &a [*a]\n", ["refers to itself"]),
        (b"\x89PNG\r\n\x1a\n\x01\x02", ["not a text file"]),
        pytest.param("#" * 1_000_001, ["1 MB"], id="large"),
        pytest.param(BOMB, ["aliases", "1 MB"], id="aliases"),
        ("grid: {a_over_h: {points: 5001}, ls_over_h: {points: 5000}}\n", ["25 million"]),
        ("grid: {a_over_h: {points: 1e30}}\n", ["25 million"]),
        (
            "sweep: {materials.nu: {min: 0, max: 0.5, points: 400}, "
            "regimes.boundary: {min: 1, max: 2, points: 400}}",
            ["100,000"],
        ),
    ],
)
def test_bad_input_names_its_cause_and_writes_nothing(run, config, words):
    message = run("plot", "c.yaml", config=config, status=2).stderr
    assert all(word in message for word in words), message
    assert [path.name for path in Path().iterdir()] == ["c.yaml"]


def test_an_empty_file_or_value_is_a_warning(run):
    assert "is empty" in run("table", "c.yaml", config="").stderr
    assert (
        "line 3: materials.modulus_ratio has no value"
        in run("table", "c.yaml", config=CLEAN.replace(" 10", "")).stderr
    )
    assert run("table", "c.yaml", config=CLEAN + "plot:\n").stderr == ""


def test_every_fault_is_told_at_once(run):
    config = (
        "materials:\n  modulus_ratio: -1\n  layer: {nu: 0.7}\n"
        "plot:\n  levels: [0.5, 1.5]\n  colour: red\n"
    )
    lines = run("table", "c.yaml", config=config, status=2).stderr.splitlines()
    assert len(lines) == 4
    assert "error: c.yaml, line 3: materials.layer.nu is 0.7; it must be from 0 to 0.5" in lines


def test_set_overrides_the_file_and_null_restores_the_default(run):
    result = run(
        "table",
        "c.yaml",
        "--set",
        "materials.modulus_ratio=null",
        "--set",
        "Geometry.h_over_w=0",
        config=CLEAN,
    )
    assert rows(result.stdout)[1]["tau_f_over_tau_y"] == pytest.approx(0.999991520250445)
    ranged = run(
        "table", "c.yaml", "--set", "grid.ls_over_h={min: 1, max: 3, points: 3, spacing: linear}"
    )
    assert [row["ls_over_h"] for row in rows(ranged.stdout)] == [1, 2, 3] * 2
    assert "KEY=VALUE" in run("table", "--set", "materials", status=2).stderr


def test_standard_input_and_a_missing_file(run):
    assert len(rows(run("table", "-", stdin=CLEAN).stdout)) == 2
    assert "cannot read nowhere.yaml" in run("table", "nowhere.yaml", status=2).stderr


def test_init_gives_the_defaults_and_overwrites_nothing(run):
    assert run("init", "new/map.yaml").stdout == "new/map.yaml\n"
    assert run("table", "new/map.yaml").stdout == run("table").stdout
    assert "exists" in run("init", "c.yaml", config="mine", status=2).stderr
    assert Path("c.yaml").read_text() == "mine"


def test_the_shipped_schema_is_current_and_agrees_with_the_reader(run):
    def content(node):  # without what differs between releases of pydantic
        if not isinstance(node, dict):
            return [content(child) for child in node] if isinstance(node, list) else node
        return {
            key: content(child)
            for key, child in node.items()
            if (key, child) != ("additionalProperties", True)
        }

    schema = json.loads(run("schema").stdout)
    assert content(schema) == content(json.loads((CONFIGS / "failmap.schema.json").read_text()))
    validator = jsonschema.Draft202012Validator(schema)
    for path in CONFIGS.rglob("*.yaml"):
        validator.validate(yaml.safe_load(path.read_text()))
    for wrong in (
        {"modle": "x"},
        {"materials": {"layer": {"nu": 0.7}}},
        {"grid": {"a_over_h": [-1]}},
    ):
        assert not validator.is_valid(wrong)


def test_a_list_needs_no_spaces_unless_its_commas_could_be_decimal(run):
    joint = CONFIGS / "joint.yaml"
    for values, count in (("0,5 mm,10 mm", 3), ("[0, 5 mm]", 2), ("1 mm,2 mm", 2)):
        assert (
            len(
                run(
                    "assess", joint, f"--sweep=joint.crack_length={values}", "--dry-run"
                ).stdout.splitlines()
            )
            == count
        )
    assert (
        len(
            rows(
                run(
                    "table", "c.yaml", config="grid: {a_over_h: [1,10,100], ls_over_h: [1,2]}"
                ).stdout
            )
        )
        == 6
    )
    assert (
        "decimal comma"
        in run("assess", joint, "--sweep=joint.crack_length=0,5 mm,0,8 mm", status=2).stderr
    )
    assert (
        "the key says K_IIc"
        in run("assess", joint, "--set=materials.layer.K_IIc=1 N/mm", status=2).stderr
    )
