"""A layup is read as the laminate that was meant, or refused with the way to write it.

Nothing here is solved.
"""

import random
import re

import pytest

import failmap
from failmap.config.origin import Origin
from failmap.config.requests import yaml_reader
from failmap.config.values import layup
from failmap.errors import InputError

from support import CONFIGS

PATCH = CONFIGS / "specimens" / "patch.yaml"


def angles_in_config(typed):
    """As a config without quotes gives them: YAML takes some layups for lists."""
    return layup.read(yaml_reader.parse(f"layup: {typed}", Origin("c.yaml"))["layup"]).angles


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        ("[4x90/0]s", "90_4"),
        ("[2×45/0]s", "45_2"),
        ("[4x0/90]s", "0_4"),
        ("[10x15]", "15_10 or 10_15"),
        ("[30x15]", "15_30 or 30_15"),
        ("[0x90]", "0_90"),
        ("[2x±45/0]s", "count in front"),
        ("[4(90)/0]s", "count in front"),
        ("2[0/90]s", "count in front"),
        ("[±104]s", "10_4"),
        ("[152/0]s", "15_2"),
        ("[105/0]s", "10_5"),
        ("[016]", "0_16"),
        ("[0/9012]s", "90_12"),
        ("[0/270]", "from -90 to 90"),
        ("[15²/0]s", "15_2"),
        ("[5²/0]s", "5_2"),
        ("[0/15⁰]s", "15°"),
        ("[0 2/90]s", "0_2"),
        ("[0 2 90 2]s", "0_2"),
        ("[0/90]2_2", "two counts"),
        ("[±22,5]s", "22.5"),
        ("[±22,5]", "22.5"),
        ("[0/22,5/-22,5]s", "22.5"),
        ("[0/22,5/-22,5]", "22.5"),
        ("[0,67,5]s", "67.5"),
        ("[0;11,25]s", "11.25"),
        ("[±54,7]s", "54.7"),
        ("[0,0/45,0/90,0]s", "0.0"),
        ("90_1/2", "[0/90/0]"),
        ("[0/90₁/₂]s", "[0/90/0]"),
        ("[0/90_3/2]s", "fraction"),
        ("[0/90½]s", "fraction"),
        ("[0/90_0.5]s", "fraction"),
        ("[0/22 1/2]s", "22.5"),
        ("[0 - 45 - 90]s", "[0/-45/90]"),
        ("[25/50/25]", "percentages"),
    ],
)
def test_a_layup_with_two_readings_is_refused_with_the_way_to_write_it(typed, advice):
    with pytest.raises(ValueError, match=re.escape(advice)):
        angles_in_config(typed)


@pytest.mark.parametrize(
    ("typed", "angles"),
    [
        ("[0x4/90]", (0, 0, 0, 0, 90)),
        ("[90x2/±45*2]", (90, 90, 45, -45, 45, -45)),
        ("[45x10]", 10 * (45,)),
        ("[4°x3]", (4, 4, 4)),
        ("[0/90]²", (0, 90, 0, 90)),
        ("[0/90]x2", (0, 90, 0, 90)),
        ("[0/45/90/135]", (0, 45, 90, 135)),
        ("[0/60/120]", (0, 60, 120)),
        ("[0/36/72/108/144]", (0, 36, 72, 108, 144)),
        ("[15/105]", (15, 105)),
        ("[±104°]", (104, -104)),
        ("[±22.5]", (22.5, -22.5)),
        ("[22, 5]", (22, 5)),
        ("[0,5,10]", (0, 5, 10)),
        ("[0,45,-45,90]", (0, 45, -45, 90)),
        ("[0_2,90]s", (0, 0, 90, 90, 0, 0)),
        ("[0,22.5,45]", (0, 22.5, 45)),
        ("[3,-3,-3,3]", (3, -3, -3, 3)),
        ("[(0,90)/±45]", (0, 90, 45, -45)),
        ("[0 45 -45 90]", (0, 45, -45, 90)),
        ("[90_1/2°]", (90, 2)),
        ("[0_2/20]", (0, 0, 20)),
        ("[25, 50, 25]", (25, 50, 25)),
    ],
)
def test_a_layup_with_one_reading_is_read(typed, angles):
    assert angles_in_config(typed) == angles


def test_the_refusal_names_the_key():
    with pytest.raises(InputError, match=r"materials\.substrate\.layup is '\[4x90/0\]s'"):
        failmap.load(PATCH, {"materials.substrate.layup": "[4x90/0]s"})


def test_a_layup_written_out_and_read_again_is_the_same_laminate():
    rng = random.Random(1)
    for _ in range(2000):
        choices = [0, 90, 45, -45, 22.5, 2, 3, 4, 25, 50, 104, -104, rng.randint(-180, 180)]
        angles = [
            angle
            for _ in range(rng.randint(1, 3))
            for angle in rng.randint(1, 3) * [rng.choice(choices)]
        ]
        angles *= rng.randint(1, 3)
        if rng.random() < 0.5:
            angles += angles[::-1]
        assert layup.read(layup.shortest(tuple(angles))).angles == tuple(angles)
        from_list = layup.read([f"{angle}°" for angle in angles])
        assert layup.read(from_list.text).angles == tuple(angles)


def test_no_way_of_writing_a_laminate_is_read_as_another():
    rng = random.Random(2)
    subscripts = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
    superscripts = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
    notations = [
        lambda angle, count: f"{angle}_{count}",
        lambda angle, count: f"{angle}x{count}",
        lambda angle, count: f"{count}x{angle}",
        lambda angle, count: f"{count}({angle})",
        lambda angle, count: f"{angle}{count}",
        lambda angle, count: f"{angle} {count}",
        lambda angle, count: angle + str(count).translate(subscripts),
        lambda angle, count: angle + str(count).translate(superscripts),
    ]
    read = 0
    for _ in range(3000):
        notation, point, separator = (
            rng.choice(notations),
            rng.choice(".,"),
            rng.choice(["/", ",", ", ", ";", " "]),
        )
        runs = [
            (
                rng.choice([0, 10, 15, 20, 30, 45, -45, 60, 90]),
                rng.choice([1, 1, 2, 3, 4, 6, 8, 12, 16]),
            )
            if rng.random() < 0.8
            else (rng.choice([22.5, -22.5, 67.5, 11.25]), 1)
            for _ in range(rng.randint(1, 4))
        ]
        words = [
            notation(str(angle), count) if count > 1 else str(angle).replace(".", point)
            for angle, count in runs
        ]
        typed = f"[{separator.join(words)}]"
        try:
            angles = layup.read(typed).angles
        except ValueError:
            continue
        read += 1
        assert angles == tuple(angle for angle, count in runs for _ in range(count)), typed
    assert read > 1000
