"""Every config that `init` writes runs."""

import json
import re
from pathlib import Path

import pytest

from failmap.config import starters
from failmap.specimens import CENTRE_CRACK, SPECIMENS

from support import rows

EVERY = [CENTRE_CRACK, *SPECIMENS]


@pytest.mark.parametrize("specimen", EVERY)
def test_each_number_has_its_comment_and_the_config_is_sound(run, specimen):
    run("init", "c.yaml", "--specimen", specimen)
    text = Path("c.yaml").read_text()
    assert f"specimen: {specimen}\n" in text
    assert re.findall(r"^ +\w+: \d[^#\n]*$", text, re.MULTILINE) == []
    assert run("assess", "c.yaml", "--dry-run").stderr == ""
    run("assess", "c.yaml", "--dry-run", config=re.sub(r"^  # ", "  ", text, flags=re.MULTILINE))


@pytest.mark.slow
@pytest.mark.parametrize("specimen", EVERY)
def test_each_joint_holds(run, specimen):
    assert json.loads(run("assess", "-", "--json", stdin=starters.text(specimen, False)).stdout)[
        "holds"
    ]


@pytest.mark.slow
@pytest.mark.parametrize("specimen", EVERY)
def test_each_design_map_has_joints_that_hold_and_joints_that_fail(run, specimen):
    run("init", "c.yaml", "--specimen", specimen, "--kind", "design-map")
    run("assess", "c.yaml", "--dry-run")
    coarse = re.sub(r"(max: [^}]*)}", r"\1, points: 2}", Path("c.yaml").read_text())
    reserves = [row["reserve_factor"] for row in rows(run("table", "c.yaml", config=coarse).stdout)]
    assert min(reserves) < 1 < max(reserves)


def test_a_material_file_that_the_starters_own_numbers_outrank_gets_a_warning(run):
    run("init", "c.yaml", "--specimen", "centre-crack")
    Path("glue.yaml").write_text("E: 2 GPa\nnu: 0.3\nshear_yield: 30 MPa\ntoughness: 1 N/mm\n")
    beside, alone = (
        run("assess", "c.yaml", "--json", f"--set=materials.layer{setting}").stdout
        for setting in (".file=glue.yaml", "={file: glue.yaml}")
    )
    assert "own E, nu, shear_yield, toughness outrank" in beside
    assert "outrank" not in alone
    assert "outrank" in run("table", "c.yaml", "--set=materials.layer.file=glue.yaml").stderr
