"""Layups, temperatures and expansions as people type them, and what is refused.

Nothing here is solved.
"""

import re

import numpy as np
import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

import failmap
from failmap.config.definition.keys import KEYS
from failmap.config.origin import Origin
from failmap.config.requests import options, request, yaml_reader
from failmap.config.resolving import joint_cases
from failmap.config.resolving.yaml_writer import as_yaml
from failmap.config.values import layup
from failmap.errors import InputError
from failmap.tables import pipeline
from failmap.tables.headers import directions
from failmap.tables.joint_table import JointTable

from support import CONFIGS

PATCH, PLATE = CONFIGS / "specimens" / "patch.yaml", CONFIGS / "joint.yaml"
SUBSTRATE = "materials.substrate"
LAYUP, CHANGE, TEMPERATURE = f"{SUBSTRATE}.layup", "joint.temperature_change", "joint.temperature"
QUASI = (0, 45, -45, 90)

plies = st.lists(st.sampled_from([0, 45, -45, 90, 22.5, -22.5, 30, -60, 5]), min_size=1, max_size=8)


def problems(*settings, sweep=None, path=PATCH):
    changes = [
        *map(options.setting, settings),
        *([options.varying("sweep", sweep)] if sweep else []),
    ]
    return [
        case.config
        for case in joint_cases.of_config(request.overridden(request.read(str(path)), changes))
    ]


@pytest.mark.parametrize(
    ("typed", "angles"),
    [
        ("[0/±45/90]2s", 2 * QUASI + 2 * QUASI[::-1]),
        ("[0/+-45/90]_{2s}", 2 * QUASI + 2 * QUASI[::-1]),
        ("[0_2/90]s", (0, 0, 90, 90, 0, 0)),
        ("[0₂/90]ₛ", (0, 0, 90, 90, 0, 0)),
        ("(0/90)4", 4 * (0, 90)),
        ("[0/90\u0304]s", (0, 90, 0)),
        ("[(±45)2/0]T", (45, -45, 45, -45, 0)),
        ("[0, 45, -45, 90]s", QUASI + QUASI[::-1]),
        ("[0, 45, -45, 90]", QUASI),
        ("'[0]8'", 8 * (0,)),
        ("90", (90,)),
    ],
)
def test_a_layup_is_read_alike_from_a_file_an_option_and_a_resolved_config(typed, angles, tmp_path):
    path = tmp_path / "c.yaml"
    path.write_text(
        re.sub("layup: .*", f"layup: {typed}  # a remark", PATCH.read_text("utf-8")), "utf-8"
    )
    (from_file,), (by_option,) = problems(path=path), problems(f"{LAYUP}={typed}")
    path.write_text(as_yaml(by_option.values), "utf-8")
    assert from_file.design.substrate.layup == angles
    assert from_file.design == by_option.design == problems(path=path)[0].design


def test_layups_are_swept_without_quotes():
    configs = problems(sweep=f"{LAYUP}=[0/90]s,[90/0]s,[0, 90]")
    assert [config.design.substrate.layup for config in configs] == [
        (0, 90, 90, 0),
        (90, 0, 0, 90),
        (0, 90),
    ]


def test_only_what_is_not_yaml_is_put_in_quotes():
    tree = yaml_reader.parse(
        "title: 'a: [0/90]s'\nother: b [0]2\nply: {layup: [0/90]s, E1: 1}\nlist: [0, 90]",
        Origin("c.yaml"),
    )
    assert tree == {
        "title": "a: [0/90]s",
        "other": "b [0]2",
        "ply": {"layup": "[0/90]s", "E1": "1"},
        "list": ["0", "90"],
    }


@given(plies, st.integers(1, 5), st.booleans(), st.sampled_from(["/", ", ", " / ", "°/"]))
def test_repeats_come_before_symmetry_and_a_reports_layup_reads_back(
    angles, repeats, is_symmetric, between
):
    expected = angles * repeats + (angles * repeats)[::-1] * is_symmetric
    parsed = layup.read(f"[{between.join(map(str, angles))}]{repeats}{'s' * is_symmetric}").angles
    assert list(parsed) == expected
    assert layup.read(layup.shortest(parsed)).angles == layup.read(expected).angles == parsed


@given(st.text("0459/[]()±-_s, x.", max_size=14))
def test_any_text_is_a_layup_or_a_plain_refusal(typed):
    try:
        angles = layup.read(typed).angles
    except ValueError as error:
        assert str(error).startswith("is ")
    else:
        assert 0 < len(angles) <= layup.MAX_PLIES
        assert max(map(abs, angles)) <= 180


@given(st.integers(-2000, 2500), st.sampled_from(["°{}", " deg{}", " {}", " º{}", " degrees {}"]))
def test_a_change_is_a_difference_and_a_temperature_is_on_its_scale(tenths, form):
    celsius = tenths / 10
    for scale, size, zero in (("C", 1, 0), ("F", 1.8, 32)):
        unit = form.format(scale)
        assert KEYS[CHANGE].read(f"{size * celsius:.2f}{unit}").value == pytest.approx(celsius)
        quantity = KEYS[TEMPERATURE].read(f"{zero + size * celsius:.2f} ± {size * 5}{unit}")
        assert (quantity.value, quantity.sd, quantity.distribution) == (
            pytest.approx(273.15 + celsius),
            pytest.approx(5),
            "normal",
        )


@pytest.mark.parametrize(
    "typed",
    [
        "18 ppm/K",
        "18e-6 /K",
        "1.8e-5 1/°C",
        "18 µm/(m·K)",
        "10e-6 /degF",
        "10 µin/in/°F",
        "18 x 10^-6 K^-1",
    ],
)
def test_expansions(typed):
    assert KEYS["materials.layer.expansion"].read(typed).value == pytest.approx(18e-6)


def test_pints_quantities_and_an_array_of_angles():
    unit = pint.UnitRegistry().Quantity
    others = {"materials.layer.expansion": unit(10e-6, "1/degF"), LAYUP: np.array([0, 90])}
    for key, expected in ((CHANGE, -40), (TEMPERATURE, -120)):
        (case,) = joint_cases.of_config(
            failmap.load(PATCH, others | {key: unit(-40, "degC")})._request
        )
        assert (case.load_case.delta_T, case.design.layer.expansion) == pytest.approx(
            (expected, 18e-6)
        )
        assert case.design.substrate.layup == (0, 90)


def rows_of(tmp_path, table, path=PATCH, **headers):
    (tmp_path / "t.csv").write_text(table, "utf-8")
    asked = request.read(str(path))
    return JointTable(
        asked,
        pipeline.read_file(
            str(tmp_path / "t.csv"), directions=directions.from_request(asked, headers, "", False)
        ),
    )


@pytest.mark.parametrize(
    ("table", "heat"),
    [
        ("temperature_change [°C]\n-100", -100),
        ("Temperature change (°F)\n-180", -100),
        ("temperature_change_K\n-100", -100),
        ("id,temperature_change\nA,'-100 K", -100),
        ("id,joint.temperature\n,°C\nA,20", -60),
        ("joint.temperature [°F]\n68 ± 9", -60),
        ("id;joint.temperature [°C];stress_free_temperature [°C]\nA;-20,5;120", -140.5),
    ],
)
def test_temperatures_as_columns(tmp_path, table, heat):
    (row,) = rows_of(tmp_path, table)
    assert (row.faults, row.load_case.delta_T) == ((), pytest.approx(heat))


def test_properties_as_columns_and_short_names_that_stay_the_layers(tmp_path):
    header = (
        "substrate.layup,substrate.E1 [GPa],substrate.interlaminar.G_Ic [J/m2],"
        "layer.expansion [10^-6/K],c_over_h"
    )
    (row,) = rows_of(
        tmp_path,
        f"{header},G_Ic [N/mm],shear_yield [MPa],bk_exponent\n[0/90]s,150,300,50,0.25,0.5,20,2",
    )
    real = row.design
    assert (real.substrate.layup, real.substrate.E1, real.ratios.c_over_h) == (
        (0, 90, 90, 0),
        150e3,
        0.25,
    )
    between, layer = real.substrate.interlaminar, real.layer
    assert (between.opening_toughness, between.shear_yield) == pytest.approx((0.3, 90))
    assert (layer.opening_toughness, layer.shear_yield, layer.bk_exponent) == (0.5, 20, 2)
    assert layer.expansion == pytest.approx(50e-6)


def test_the_sign_in_a_layup_is_not_scatter(tmp_path):
    rows = rows_of(tmp_path, 'id,substrate.layup\nA,[0/±45]s\nB,"[0, 90]"\nC,0')
    assert [len(row.design.substrate.layup) for row in rows] == [6, 2, 1]
    assert not rows.scatters


def test_everyday_words_set_a_key_only_when_told_to(tmp_path):
    table = "overlap [mm],Temperature [°C],Layup,Elongation\n40,20,[0/90]s,3"
    rows = rows_of(tmp_path, table)
    assert [(row.load_case.delta_T, len(row.design.substrate.layup)) for row in rows] == [(-90, 8)]
    assert all(
        any(key in warning for warning in rows.raw.warnings)
        for key in ("=joint.temperature", f"={LAYUP}")
    )
    declared = rows_of(tmp_path, table, Temperature=TEMPERATURE, Layup=LAYUP)
    assert [(row.load_case.delta_T, len(row.design.substrate.layup)) for row in declared] == [
        (-60, 4)
    ]


def test_a_row_with_a_change_of_temperature_needs_both_modes_and_is_no_centre_crack(tmp_path):
    table = "layer.expansion [ppm/K],temperature_change [K]\n60,\n60,-50"
    beams = rows_of(tmp_path, table, PATCH.with_name("enf.yaml"))
    assert [len(row.design.modes) for row in beams] == [1, 2]
    plain, heated = rows_of(tmp_path, table, PLATE)
    assert not plain.faults
    assert f"{CHANGE} is given, but specimen centre-crack" in heated.faults[0]


def test_a_change_takes_the_place_of_two_temperatures_and_may_scatter_about_none():
    (config,) = problems(f"{CHANGE}=0 ± 18 °F")
    assert (config.load_case.delta_T, config.load_case.scatter[0].sd) == (0, pytest.approx(10))


def test_a_range_of_temperatures_is_evenly_spaced():
    configs = problems(sweep=f"{TEMPERATURE}={{min: 20 °C, max: 80 °C, points: 3}}")
    assert [config.load_case.delta_T for config in configs] == pytest.approx([-60, -30, 0])


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        (f"{SUBSTRATE}.E2=-1 GPa", f"{SUBSTRATE}.E2 is -1 GPa"),
        (f"{SUBSTRATE}.nu23=0.99", f"{SUBSTRATE}.nu23 gives a stiffness that is not positive"),
        (f"{SUBSTRATE}={{E1: 100 GPa}}", f"give {SUBSTRATE}.E2, {SUBSTRATE}.G12, {SUBSTRATE}.nu12"),
        (f"{SUBSTRATE}.nu=0.3", f"{SUBSTRATE}.nu is given, but this adherend is a ply"),
        (f"{SUBSTRATE}.interlaminar.G_Ic=null", f"give {SUBSTRATE}.interlaminar.opening_toughness"),
        (f"{LAYUP}=[0/x]s", f"{LAYUP} is '[0/x]s'; 'x' is not an angle"),
        (f"{LAYUP}=[02/90]s", "write a count after an underscore, as in 0_2"),
        (f"{LAYUP}=[0/90]600", f"from 1 to {layup.MAX_PLIES} plies"),
        (
            "materials.second_substrate={layup: [0/90]}",
            "materials.second_substrate.layup must be symmetric",
        ),
        ("materials.second_substrate.layup=[0]", "materials.second_substrate.layup is for a ply"),
        ("materials.layer.expansion=null", "give materials.layer.expansion"),
        ("materials.second_substrate={E: 70 GPa}", "give materials.second_substrate.expansion"),
        ("materials.layer.expansion=60e-6", "with no unit"),
        (f"{TEMPERATURE}=0", "with no unit"),
        (f"{TEMPERATURE}=-300 °C", "above absolute zero"),
        (f"{TEMPERATURE}=20 °C ± 5%", "with an sd in degrees"),
        ("joint.stress_free_temperature=null", "give both"),
    ],
)
def test_an_error_names_its_key(setting, words):
    with pytest.raises(InputError, match=re.escape(words)):
        problems(setting)


@pytest.mark.parametrize(
    ("setting", "name"),
    [
        (f"{CHANGE}=-50 K", CHANGE),
        (f"{LAYUP}=[0/90]s", LAYUP),
        (f"{SUBSTRATE}=carbon-t300-914", "carbon-t300-914"),
        (f"{SUBSTRATE}.interlaminar.shear_yield=90 MPa", "interlaminar.shear_yield"),
        ("geometry.c_over_h=0.2", "c_over_h"),
    ],
)
def test_a_centre_crack_refuses_by_name(setting, name):
    with pytest.raises(InputError, match=f"{name}.*centre.crack"):
        problems(setting, path=PLATE)
