"""Varying one input changes only that input, however the config spells it."""

import math
from pathlib import Path

import numpy as np
import pytest

import failmap
from failmap.config.definition import keys, ownership
from failmap.config.requests import request
from failmap.config.resolving import resolution
from failmap.config.values.units import INTENSITY
from failmap.config.varying import variables
from failmap.design.config_family import ConfigFamily
from failmap.joint.probability.inputs import RandomInputs

from joints import KINDS, seeded, written
from support import CONFIGS

pytestmark = pytest.mark.filterwarnings("ignore::failmap.FailmapWarning")
slow = pytest.mark.slow

PLATE = {
    "materials.substrate": "steel",
    "materials.layer.name": "araldite-av138",
    "geometry.thickness": "3 mm",
    "geometry.substrate_thickness": "25 mm",
    "geometry.half_width": "500 mm",
    "joint.crack_half_length": "40 mm",
    "joint.shear_stress": "8 MPa ± 3%",
    "joint.allowed_probability": 1e-3,
}
LAP = {
    "materials.substrate.name": "aluminium",
    "materials.substrate.yield_stress": "480 MPa",
    "materials.layer.name": "araldite-2015",
    "geometry.specimen": "single-lap",
    "geometry.thickness": "0.2 mm",
    "geometry.substrate_thickness": "3 mm",
    "geometry.width": "25 mm",
    "geometry.overlap": "30 mm",
    "geometry.free_length": "70 mm",
    "joint.force": "9 kN ± 4%",
    "joint.allowed_probability": 1e-3,
}
COLD = {
    "materials.layer.expansion": "60 ± 5 ppm/K",
    "materials.substrate.expansion": "23 ± 1 ppm/K",
}
UNNAMED = {
    "materials.substrate": None,
    "materials.layer.name": None,
    "materials.layer.shear_yield": "25 MPa",
    "materials.layer.toughness": "0.38 N/mm",
}
METAL = {"materials.substrate.may_yield": True, "materials.substrate.elongation": 0.1}
#: Joints whose scattered inputs are given by other keys than those that may be varied.
SPELLINGS = {
    "toughness as K": PLATE
    | {"materials.layer.K_IIc": "1.5 MPa*m^0.5 ± 10%", "materials.layer.E": "4.9 ± 0.5 GPa"},
    "whole crack": PLATE | {"joint.crack_half_length": None, "joint.crack_length": "80 ± 12 mm"},
    "whole width": PLATE | {"geometry.half_width": None, "geometry.width": "200 mm ± 10%"},
    "shear modulus": PLATE | {"materials.layer.shear_modulus": "1.8 ± 0.3 GPa"},
    "both moduli": PLATE
    | {"materials.layer.shear_modulus": "1.8 ± 0.3 GPa", "materials.layer.E": "4.9 GPa"},
    "modulus ratio": PLATE
    | UNNAMED
    | {"materials.layer.E": "4.9 ± 0.8 GPa", "materials.modulus_ratio": 40},
    "ratios of lengths": PLATE
    | {"geometry.half_width": None, "geometry.h_over_W": 0.02, "geometry.thickness": "3 ± 0.4 mm"}
    | {"geometry.substrate_thickness": None, "geometry.substrate_thickness_over_h": 8},
    "published scatter": PLATE
    | {"materials.layer.scatter": True, "joint.crack_half_length": "4 mm"},
    "lower bound": PLATE
    | {
        "materials.layer.toughness": "0.38 ± 0.05 N/mm",
        "materials.layer.lower_bounds": "toughness",
    },
    "inherited metal": LAP
    | {"materials.substrate.E": "70 ± 5 GPa", "materials.substrate.yield_stress": "400 ± 30 MPa"}
    | {"geometry.substrate_thickness": "3 ± 0.2 mm"},
    "two temperatures": LAP
    | COLD
    | {"joint.temperature": "-10 ± 3 °C", "joint.stress_free_temperature": "80 ± 5 °C"},
    "temperature change": LAP | COLD | {"joint.temperature_change": "-90 K ± 5%"},
    "ultimate stress": LAP | METAL | {"materials.substrate.ultimate_stress": "560 ± 20 MPa"},
    "inherited ply": LAP
    | {"materials.substrate.name": "carbon-t300-914", "materials.substrate.yield_stress": None}
    | {"materials.substrate.E1": "138 ± 6 GPa", "materials.substrate.layup": "[0/90]s"}
    | {"materials.second_substrate.layup": "[0/±45/90]s", "materials.layer.bk_exponent": 2},
}


def entries_of(config):
    config = {key: value for key, value in config.items() if value is not None}
    return request.of_mapping(config, "config").entries_after([], [])


def own_families(config):
    """Yield a family and the joint's own value, for each key it has, in each of its dimensions."""
    given = entries_of(config)
    joint = resolution.for_assessment(given, "config")
    for name in [
        *(name for name, key in keys.LEAVES.items() if variables.can_vary(key)),
        keys.BOTH_NU,
    ]:
        variable = variables.variable(name, "test")
        if not ownership.has(joint.design.specimen_name, name):
            continue
        for dimension in variable.key.dimensions or [None]:
            variable = variables.Variable(name, dimension)
            if (own_value := variable.value_in(joint.design, joint.load_case)) is not None:
                yield ConfigFamily(given, "config", [variable]), own_value


def numbers_of(design, load_case):
    """Return every number of a joint, by the key that would give it."""
    names = [name for name, key in keys.LEAVES.items() if variables.can_vary(key)]
    numbers = {name: variables.Variable.of_key(name).value_in(design, load_case) for name in names}
    return {
        name: value
        for name, value in numbers.items()
        if value is not None and ownership.has(design.specimen_name, name)
    }


def samples_of(joint):
    """Return the numbers of three seeded joints, drawn from a joint's scatter."""
    inputs = RandomInputs(joint.design, joint.load_case)
    normal = np.random.default_rng(0).normal(size=(3, len(inputs)))
    return [numbers_of(*inputs.joint(values)) for values in inputs.values(normal)]


def with_scatter(joint, seed):
    """Give scatter to a third of a joint's dimensional inputs, as percentages and as amounts."""
    rng, config = np.random.default_rng(seed), written(joint)
    for key, value in joint.items():
        dimensions = keys.KEYS[key].dimensions
        if dimensions and (rng.random() < 1 / 3 or key.endswith("toughness")):
            as_amount = "temperature" in key or rng.random() < 0.5
            config[key] += f" ± {0.02 * abs(value)} {dimensions[0].unit}" if as_amount else " ± 2%"
    return config | {"joint.allowed_probability": 1e-3}


JOINTS = SPELLINGS | {
    f"{kind} {seed}": with_scatter(seeded(kind, seed), seed) for kind in KINDS for seed in (0, 4)
}


@slow
@pytest.mark.parametrize("name", JOINTS)
def test_at_its_own_value_every_key_gives_the_same_population(name):
    joint = resolution.for_assessment(entries_of(JOINTS[name]), "config")
    expected = [pytest.approx(sample, rel=1e-9) for sample in samples_of(joint)]
    families = list(own_families(JOINTS[name]))
    assert len(families) > 15
    for family, own_value in families:
        varied = family.member((own_value,))
        assert varied.design.modes == joint.design.modes, family.variables
        assert varied.design.layer.bounded_properties == joint.design.layer.bounded_properties, (
            family.variables
        )
        layups = [material.layup for material in varied.design.substrates]
        assert layups == [material.layup for material in joint.design.substrates]
        assert samples_of(varied) == expected, family.variables


@slow
@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=[] if name == "whole crack" else slow)
        for name, config in SPELLINGS.items()
        if "geometry.specimen" not in config
    ],
)
def test_at_its_own_value_every_key_gives_what_assess_gives(name):
    config = {key: value for key, value in SPELLINGS[name].items() if value is not None}
    assessment = failmap.assess(config)
    for family, own_value in own_families(config):
        trial = family.with_checks(family.solve((own_value,)))
        assert trial.reserve_factor == pytest.approx(assessment.reserve_factor, rel=1e-8), (
            family.variables
        )
        assert trial.findings.reliability.probability == pytest.approx(
            assessment.probability_of_failure, rel=1e-4, abs=1e-30
        )
        assert trial.holds == assessment.holds


@pytest.mark.parametrize(
    ("name", "key", "value", "as_written"),
    [
        ("whole crack", "joint.crack_half_length", 30, {"joint.crack_length": "60 ± 12 mm"}),
        ("whole width", "geometry.half_width", 150, {"geometry.width": "300 mm ± 10%"}),
        ("whole width", "geometry.h_over_W", 0.02, {"geometry.width": "300 mm ± 10%"}),
        (
            "shear modulus",
            "materials.layer.E",
            5400,
            {"materials.layer.shear_modulus": "2 ± 0.3 GPa"},
        ),
        (
            "toughness as K",
            "materials.layer.toughness",
            0.8775,
            {"materials.layer.K_IIc": "70 MPa*mm^0.5 ± 10%"},
        ),
        ("two temperatures", "joint.temperature_change", -60, {"joint.temperature": "20 ± 3 °C"}),
        (
            "temperature change",
            "joint.temperature_change",
            40,
            {"joint.temperature_change": "40 K ± 5%"},
        ),
        (
            "ultimate stress",
            "materials.substrate.hardening",
            1200,
            {"materials.substrate.ultimate_stress": "600 ± 20 MPa"},
        ),
        (
            "lower bound",
            "materials.layer.toughness",
            0.5,
            {"materials.layer.toughness": "0.5 ± 0.05 N/mm"},
        ),
    ],
)
def test_at_another_value_it_is_the_config_with_that_value_in_its_own_spelling(
    name, key, value, as_written
):
    family = ConfigFamily(entries_of(SPELLINGS[name]), "config", [variables.variable(key, "test")])
    rewritten = resolution.for_assessment(entries_of(SPELLINGS[name] | as_written), "config")
    expected = [pytest.approx(sample, rel=1e-9) for sample in samples_of(rewritten)]
    assert samples_of(family.member((value,))) == expected


@pytest.mark.parametrize(
    "name", ["inherited metal", "inherited ply", "two temperatures", "ultimate stress"]
)
def test_a_second_substrates_property_changes_alone(name):
    joint = resolution.for_assessment(entries_of(SPELLINGS[name]), "config")
    before = numbers_of(joint.design, joint.load_case)
    for family, own_value in own_families(SPELLINGS[name]):
        key = family.variables[0].name
        if "second_substrate" in key and own_value:
            varied = family.member((0.9 * own_value,))
            after = numbers_of(varied.design, varied.load_case)
            changed = {other for other in before if after[other] != pytest.approx(before[other])}
            derived = {
                "materials.second_substrate.hardening",
                "materials.second_substrate.ultimate_stress",
            }
            assert changed - derived == {key} - derived


def test_a_percentage_of_K_is_not_put_on_G():
    config = PLATE | {
        "materials.layer.K_IIc": "1.5 MPa*m^0.5 ± 10%",
        "joint.shear_stress": "7.5 MPa",
    }
    ((least, _),) = failmap.size(config, "materials.layer.K_IIc").ranges
    assert least == pytest.approx(0.44, rel=0.015)
    intensity = math.sqrt(least * 4890 / (1 - 0.35**2))
    at_end = failmap.assess(
        config | {"materials.layer.K_IIc": f"{intensity} {INTENSITY.unit} ± 10%"}
    )
    assert at_end.holds
    assert at_end.probability_of_failure == pytest.approx(1e-3, rel=0.05)


def test_scatter_on_the_whole_crack_counts_when_its_half_is_sized():
    config = {key: value for key, value in PLATE.items() if key != "joint.crack_half_length"}
    sizing = failmap.size(config | {"joint.crack_length": "80 mm ± 20%"}, "joint.crack_half_length")
    assert sizing.ranges == [[None, pytest.approx(29, rel=0.01)]]
    assert any("keeps the percentage of joint.crack_length" in note for note in sizing.notes)


@slow
def test_a_named_adhesives_scatter_counts_when_its_yield_stress_is_varied():
    config = LAP | {"materials.layer.scatter": True, "joint.force": "9 kN"}
    family = ConfigFamily(
        entries_of(config), "config", [variables.variable("materials.layer.shear_yield", "test")]
    )
    trial = family.with_checks(family.solve((14.6,)))
    assessment = failmap.assess(config)
    assert (trial.holds, assessment.holds) == (False, False)
    assert trial.findings.reliability.probability == pytest.approx(
        assessment.probability_of_failure, rel=1e-4
    )


@slow
def test_scatter_on_a_temperature_counts_when_its_change_is_varied():
    scattered = {"joint.temperature": "-10 ± 3 °C", "joint.allowed_probability": 1e-3}
    axes = {"joint.temperature_change": ["-90 K", "-60 K"], "joint.force": ["5.9 kN", "6 kN"]}
    config = failmap.load(CONFIGS / "specimens" / "patch.yaml", scattered)
    assert failmap.assess(config).probability_of_failure == pytest.approx(0.04, rel=0.3)
    table = failmap.table(failmap.load(config, {"kind": "design-map", "axes": axes}))
    assert min(table["reserve_factor"]) > 1
    assert list(table["holds"]) == ["false", "false", "true", "true"]


@slow
def test_advice_keeps_a_second_substrates_inherited_yield_stress():
    config = LAP | {"materials.substrate.yield_stress": "200 MPa", "joint.force": "5.5 kN"}
    config |= {
        "geometry.substrate_thickness": "4 mm",
        "geometry.second_substrate_thickness": "1 mm",
        "geometry.section": "plane-strain",
    }
    del config["joint.allowed_probability"]
    sizing = failmap.size(config, "materials.layer.toughness")
    assert all(
        advice.factor < 1 for advice in sizing.helps if advice.key == "materials.second_substrate.E"
    )
    assert max(advice.reserve_factor for advice in sizing.helps) < 0.5
    axes = {
        "materials.second_substrate.E": ["87.5 GPa", "90 GPa"],
        "materials.layer.toughness": ["2 N/mm", "4 N/mm"],
    }
    stiffer = failmap.table(config | {"kind": "design-map", "axes": axes})
    assert stiffer["reserve_factor"][0] == pytest.approx(0.349, rel=0.01)


def test_scatter_that_cannot_be_kept_is_refused():
    config = SPELLINGS["temperature change"] | {"kind": "design-map"}
    axes = {
        "joint.temperature": ["0 °C", "20 °C"],
        "joint.stress_free_temperature": ["60 °C", "80 °C"],
    }
    with pytest.raises(
        failmap.InputError, match="temperature_change has scatter, which would be lost"
    ):
        failmap.table(config | {"axes": axes})


def test_a_resolved_map_keeps_the_spelling_that_has_the_scatter(run):
    config = (CONFIGS / "joint.yaml").read_text() + "kind: design-map\nplot: {dpi: 40}\n"
    config += "axes: {materials.layer.E: [3 GPa, 6 GPa], joint.shear_stress: [7 MPa, 9 MPa]}\n"
    run(
        "plot",
        "c.yaml",
        "--set=materials.layer.shear_modulus=1.8 ± 0.3 GPa",
        "--name=c",
        config=config,
    )
    assert "shear_modulus: 1.8 ± 0.3 GPa" in Path("outputs/c.resolved.yaml").read_text(
        encoding="utf-8"
    )
