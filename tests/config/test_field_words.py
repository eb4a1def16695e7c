"""The field's own words are accepted wherever a key is, and outputs keep the released names."""

import json
from pathlib import Path

import pytest

import failmap
from failmap.config.definition import keys

from support import rows

RELEASED = """materials:
  substrate: steel
  layer: {name: araldite-av138, K_IIc: 1.4 MPa√m}
geometry: {thickness: 3 mm, substrate_thickness: 25 mm}
joint: {crack_length: 80 mm, shear_stress: 5 MPa}
"""
IN_FIELD_WORDS = (
    RELEASED.replace("substrate", "adherend")
    .replace("layer", "Adhesive")
    .replace("{thickness", "{bondline_thickness")
)


def test_a_config_gives_the_same_result_in_either_spelling(run):
    released = run("assess", "c.yaml", "--json", config=RELEASED).stdout
    assert run("assess", "c.yaml", "--json", config=IN_FIELD_WORDS).stdout == released


def test_options_sweeps_and_sizes_take_them_and_outputs_do_not(run):
    options = ["--sweep=geometry.bondline_thickness=1 mm,2 mm", "--set=materials.adhesive.E=4 GPa"]
    released = ["--sweep=geometry.thickness=1 mm,2 mm", "--set=materials.layer.E=4 GPa"]
    expected = run("assess", "c.yaml", *released, config=RELEASED).stdout
    assert run("assess", "c.yaml", *options).stdout == expected
    sizing = json.loads(run("size", "c.yaml", "--for=materials.adhesive.G_IIc", "--json").stdout)
    assert sizing["key"] == "materials.layer.toughness"


def test_a_column_takes_them_by_a_dotted_name_or_an_option_but_not_bare(run):
    def strength(table, *options):
        Path("j.csv").write_text(table)
        result = run("assess", "c.yaml", "--joints=j.csv", *options, config=RELEASED)
        return rows(result.stdout)[0]["tau_f_MPa"]

    usual = strength("crack_length [mm]\n80\n")
    other = strength("crack_length [mm],layer\n80,araldite-2015\n")
    assert other != usual
    assert strength("crack_length [mm],Adhesive\n80,araldite-2015\n") == usual
    assert strength("crack_length [mm],materials.adhesive\n80,araldite-2015\n") == other
    assert strength("crack_length [mm],Glue\n80,araldite-2015\n", "--column=Glue=adhesive") == other


@pytest.mark.parametrize(
    ("typed", "key"),
    [
        ("materials.second_adherend.layup", "materials.second_substrate.layup"),
        (
            "materials.adherend.interlaminar.G_Ic",
            "materials.substrate.interlaminar.opening_toughness",
        ),
        ("geometry.second_adherend_thickness", "geometry.second_substrate_thickness"),
        ("geometry.adhesive", None),
    ],
)
def test_each_word_stands_for_its_own_key(typed, key):
    assert keys.find(typed) == key


def test_both_spellings_of_one_key_are_refused():
    with pytest.raises(failmap.InputError, match="given twice"):
        failmap.load({"geometry": {"thickness": "1 mm", "bondline_thickness": "2 mm"}})


def test_the_spelling_of_a_toughness_still_promises_its_unit():
    with pytest.raises(failmap.InputError, match="K_IIc"):
        failmap.load({"materials": {"adhesive": {"E": "2 GPa", "K_IIc": "1 N/mm"}}})


def test_a_bilinear_law_is_the_triangular_one():
    assert keys.KEYS["materials.layer.softening"].read("Bilinear") == 1
