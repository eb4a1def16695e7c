"""A material property that no material has is refused by its key, and an unusual one is not."""

import random
import re

import pytest

import failmap
from failmap.config import materials
from failmap.errors import InputError

from support import CONFIGS

PATCH = CONFIGS / "specimens" / "patch.yaml"
LAP = CONFIGS / "specimens" / "single-lap.yaml"
PLY = {"E1": "138 GPa", "E2": "11 GPa", "G12": "5.5 GPa", "nu12": 0.28}
GLUE = {
    "E": "3 GPa",
    "shear_yield": "25 MPa",
    "tensile_yield": "40 MPa",
    "G_IIc": "1 N/mm",
    "G_Ic": "0.3 N/mm",
}


@pytest.mark.parametrize(
    ("key", "typed", "meant"),
    [
        ("layer.expansion", "60 /K", "60 ppm/K"),
        ("layer.expansion", "33 /degF", "33 ppm/°F"),
        ("layer.expansion", "60 ± 5 /K", "60 ppm/K"),
        ("layer.expansion", "60e-6 ppm/K", "60e-6 /K"),
        ("substrate.expansion", "-0.5 /K", "-0.5 ppm/K"),
        ("substrate.transverse_expansion", "26 1/K", "26 ppm/K"),
        ("second_substrate.expansion", "23 /K", "23 ppm/K"),
        ("substrate.E1", "138 MPa", "138 GPa"),
        ("substrate.E1", "138000 GPa", "138000 MPa"),
        ("substrate.E1", "20 ksi", "20 Msi"),
        ("substrate.E2", "11 MPa", "11 GPa"),
        ("substrate.G12", "5.5 MPa", "5.5 GPa"),
        ("second_substrate.E", "70 MPa", "70 GPa"),
        ("second_substrate.E", "70000 GPa", "70000 MPa"),
        ("second_substrate.yield_stress", "345 GPa", "345 MPa"),
        ("second_substrate.yield_stress", "345 Pa", "345 MPa"),
        ("layer.E", "4.89 MPa", "4.89 GPa"),
        ("layer.E", "4890 GPa", "4890 MPa"),
        ("layer.shear_modulus", "1.8 MPa", "1.8 GPa"),
        ("layer.shear_yield", "25 GPa", "25 MPa"),
        ("layer.G_IIc", "4700 kJ/m2", "4700 J/m2"),
        ("layer.K_Ic", "1.5 GPa*m^0.5", "1.5 MPa*m^0.5"),
        ("substrate.interlaminar.G_Ic", "240 N/mm", "240 J/m2"),
        ("substrate.interlaminar.shear_yield", "90 GPa", "90 MPa"),
    ],
)
def test_the_command_names_the_key_as_typed_and_its_likely_unit(run, key, typed, meant):
    error = run("assess", PATCH, f"--set=materials.{key}={typed}", status=2).stderr
    assert f"--set: materials.{key} is " in error
    assert f"Did you mean {meant}?" in error


@pytest.mark.parametrize(
    ("section", "properties", "key"),
    [
        ("substrate", PLY | {"E1": "138 MPa"}, "E1"),
        ("substrate", PLY | {"E1": "540 MPa"}, "E1"),
        ("substrate", PLY | {"E2": "11 MPa"}, "E2"),
        ("substrate", PLY | {"G12": "5.5 MPa"}, "G12"),
        ("substrate", PLY | {"E1": "11 GPa", "E2": "138 GPa"}, "E1"),
        ("substrate", {"E": "210 MPa", "yield_stress": "355 MPa"}, "E"),
        ("layer", GLUE | {"E": "3 MPa"}, "E"),
        ("layer", GLUE | {"expansion": "60 ppm/K ± 5 /K"}, "expansion"),
    ],
)
def test_a_material_with_no_name_is_checked_against_itself(section, properties, key):
    with pytest.raises(InputError, match=re.escape(f"materials.{section}.{key} ")):
        failmap.load(LAP, {f"materials.{section}": properties})


@pytest.mark.parametrize(
    ("section", "properties"),
    [
        (
            "layer",
            GLUE
            | {
                "E": "1 MPa",
                "shear_yield": "8 MPa",
                "tensile_yield": "25 MPa",
                "expansion": "400 ppm/K",
            },
        ),
        ("layer", GLUE | {"E": "50 kPa", "shear_yield": "0.3 MPa", "tensile_yield": "0.5 MPa"}),
        (
            "layer",
            {
                "name": "araldite-2015",
                "E": "2 MPa",
                "shear_yield": "1 MPa",
                "tensile_yield": "1.5 MPa",
            },
        ),
        ("layer", GLUE | {"E": "80 GPa", "shear_yield": "400 MPa", "G_IIc": "300 N/mm"}),
        ("substrate", {"E": "20 MPa", "yield_stress": "0.4 MPa"}),
        ("substrate", {"E": "5 MPa", "yield_stress": "30 MPa"}),
        ("substrate", {"E": "1200 GPa", "expansion": "0.007 ppm/K"}),
        ("substrate", {"E": "140 GPa", "expansion": "-30 ppm/K", "hardening": "0 MPa"}),
        ("substrate", PLY | {"E1": "640 GPa", "E2": "5 GPa", "expansion": "-1.2e-6 /K"}),
        ("substrate", PLY | {"E1": "700 MPa", "E2": "8 MPa", "G12": "2 MPa"}),
        ("substrate", PLY | {"E1": "3 GPa", "E2": "3 GPa", "G12": "5 MPa"}),
    ],
)
def test_rubbers_foams_stiff_fibres_and_negative_expansions_are_accepted(section, properties):
    failmap.load(LAP, {f"materials.{section}": properties})


def test_a_material_file_and_a_row_of_a_table_are_checked(run, tmp_path):
    (tmp_path / "glue.yaml").write_text("E: 3 GPa\nexpansion: 60 /K\n")
    error = run("assess", LAP, "--set=materials.layer={file: glue.yaml}", status=2).stderr
    assert "glue.yaml, line 2: materials.layer.expansion is 60 /K" in error
    (tmp_path / "t.csv").write_text("id,substrate.E1 [MPa]\nA,138\n")
    assert (
        "Did you mean 138 GPa?"
        in run("assess", PATCH, "--joints=t.csv", "--dry-run", status=2).stderr
    )


def test_any_named_modulus_in_the_wrong_unit_is_refused_and_in_the_right_one_is_not():
    rng = random.Random(3)
    for name, material in materials.MATERIALS.items():
        section = "materials.layer" if materials.is_adhesive(name) else "materials.substrate"
        for word in ("E1", "E2", "G12") if material.is_ply else ("E",):
            modulus = getattr(material, word) * rng.uniform(0.75, 1.3)
            failmap.load(LAP, {section: {"name": name, word: f"{modulus:.4g} MPa"}})
            for slip in (f"{modulus:.0f} GPa", f"{modulus / 1000:.4g} MPa", f"{modulus:.0f} Pa"):
                with pytest.raises(InputError, match=re.escape(f"{section}.{word} is {slip}")):
                    failmap.load(LAP, {section: {"name": name, word: slip}})
