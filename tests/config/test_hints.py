"""A hint names the key that was meant, or none."""

import random
import re

import pytest

from failmap.config.definition import hints, keys
from failmap.config.definition.keys import KEYS, LEAVES
from failmap.errors import InputError

LAYER, SUBSTRATE = "materials.layer", "materials.substrate"


def offered(typed):
    """The dotted keys in the error, in order."""
    with pytest.raises(InputError) as error:
        keys.canonical(typed, "")
    return re.findall(
        r"(?:materials|geometry|joint|grid)(?:\.\w+)+", str(error.value).partition(". ")[2]
    )


@pytest.mark.parametrize(
    ("typed", "first"),
    [
        (f"{LAYER}.lap_shear_strength", "joint.failure_stress"),
        (f"{LAYER}.LapShearStrength", "joint.failure_stress"),
        (f"{LAYER}.shear_strength", "joint.failure_stress"),
        (f"{LAYER}.tensile_strength", f"{LAYER}.tensile_yield"),
        (f"{LAYER}.yield_stress", f"{LAYER}.tensile_yield"),
        (f"{LAYER}.Young's modulus", f"{LAYER}.E"),
        (f"{LAYER}.thickness", "geometry.thickness"),
        (f"{SUBSTRATE}.thickness", "geometry.substrate_thickness"),
        (f"{SUBSTRATE}.tensile_yield", f"{SUBSTRATE}.yield_stress"),
        (f"{SUBSTRATE}.youngs_modulus", f"{SUBSTRATE}.E"),
        ("materials.second_substrate.thickness", "geometry.second_substrate_thickness"),
        ("materials.second_substrate.modulus", "materials.second_substrate.E"),
        ("materials.adherends.E", f"{SUBSTRATE}.E"),
        ("materials.glue", LAYER),
        ("geometry.bondline", "geometry.thickness"),
        ("materials.adhesive.shear_yeild", f"{LAYER}.shear_yield"),
        ("geometry.bond_length", "geometry.overlap"),
        ("geometry.crack_length", "joint.crack_length"),
        ("joint.load", "joint.force"),
        ("joint.max_load", "joint.failure_force"),
        *(
            (f"{LAYER}.{word}", None)
            for word in ("peel_strength", "elongation", "roughness", "shear_strain", "G_IIIc")
        ),
        *((f"{SUBSTRATE}.{word}", None) for word in ("shear_modulus", "shear_yield", "G23")),
        (f"{SUBSTRATE}.G_Ic", f"{SUBSTRATE}.interlaminar.G_Ic"),
        (f"{SUBSTRATE}.ILSS", f"{SUBSTRATE}.interlaminar.shear_yield"),
        (f"{SUBSTRATE}.interlaminar.shear_strength", f"{SUBSTRATE}.interlaminar.shear_yield"),
        (f"{SUBSTRATE}.CTE", f"{SUBSTRATE}.expansion"),
        (f"{LAYER}.CTE", f"{LAYER}.expansion"),
        ("materials.second_substrate.stacking_sequence", "materials.second_substrate.layup"),
        ("joint.cure_temperature", "joint.stress_free_temperature"),
        ("joint.delta_T", "joint.temperature_change"),
        (f"{LAYER}.cohesive_law", f"{LAYER}.softening"),
        (f"{LAYER}.may_yield", f"{LAYER}.shear_yield"),
        (f"{SUBSTRATE}.plasticity", f"{SUBSTRATE}.may_yield"),
        (f"{SUBSTRATE}.tangent_modulus", f"{SUBSTRATE}.hardening"),
        (f"{SUBSTRATE}.elongation_at_break", f"{SUBSTRATE}.elongation"),
        ("grid.a_over_W", None),
        ("joint.shear_rate", None),
    ],
)
def test_the_fields_own_words(typed, first):
    assert next(iter(offered(typed)), None) == first


def test_every_key_in_an_answer_exists():
    named = re.findall(
        r"(?:materials|geometry|joint)(?:\.\w+)+", " ".join(map(" ".join, hints._ANSWERS.values()))
    )
    assert named
    assert [name for name in named if not keys.find(name)] == []


def test_a_slip_of_typing_leads_to_its_own_key():
    rng = random.Random(0)
    for key in LEAVES:
        for word in re.finditer("[a-z]{6,}", key):
            i = rng.randrange(word.start() + 1, word.end() - 1)
            for typed in {key[:i] + key[i + 1 :], key[:i] + key[i + 1] + key[i] + key[i + 2 :]}:
                assert hints.misspelt(typed, LEAVES) == key


def test_another_adhesive_is_not_offered_for_one_that_is_unknown():
    with pytest.raises(ValueError, match=r"sikaforce-7752$"):
        KEYS[f"{LAYER}.name"].read("araldite-2014")


def test_headers_are_answered_too():
    assert "geometry.width" in hints.advice("Sample width")
    assert "geometry.overlap" in hints.advice("Lap length")
    assert "no key" in hints.advice("Failure mode")
    assert hints.advice("Operator") is None
    assert hints.advice("Specimen") is None
