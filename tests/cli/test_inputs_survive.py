"""No command writes over a file that it reads."""

from pathlib import Path

import pytest

from failmap.config.requests import material_file

from support import CONFIGS

JOINT = CONFIGS / "joint.yaml"
LAP = CONFIGS / "specimens" / "single-lap.yaml"
JOINTS = "id,crack_length [mm],remark\nA,10,from the shop\n"
TESTS = "id,failure_force [kN]\nA1,5.9\nA2,6.1\nA3,6.0\n"
GLUE = material_file.text(
    {
        "E": "3 GPa",
        "shear_yield": "25 MPa",
        "tensile_yield": "40 MPa",
        "G_IIc": "1 N/mm",
        "G_Ic": "0.3 N/mm",
    }
)
HERE = ["--name=j", "-o", "."]


@pytest.mark.parametrize(
    ("name", "content", "command"),
    [
        ("j_residual.joints.csv", JOINTS, ["assess", JOINT, "--plot", "--joints={}", *HERE]),
        ("j_residual.csv", JOINTS, ["assess", JOINT, "--plot", "--joints={}", *HERE]),
        ("j_residual.resolved.yaml", JOINT.read_text("utf-8"), ["assess", "{}", "--plot", *HERE]),
        ("j.resolved.yaml", JOINT.read_text("utf-8"), ["plot", "{}", *HERE]),
        ("j.resolved.yaml", GLUE, ["plot", JOINT, "--set=materials.layer={file: {}}", *HERE]),
        (
            "j_size.resolved.yaml",
            JOINT.read_text("utf-8"),
            ["size", "{}", "--for=geometry.thickness", "--plot", *HERE],
        ),
        (
            "j_capacity.resolved.yaml",
            LAP.read_text("utf-8"),
            ["assess", "{}", "--plot", "--sweep=geometry.overlap=10 mm,20 mm", *HERE],
        ),
        ("j_fit.csv", TESTS, ["fit", LAP, "--tests={}", "--fit=shear_yield", "--plot", *HERE]),
        (
            "glue.yaml",
            GLUE,
            [
                "fit",
                LAP,
                "--tests=t.csv",
                "--fit=shear_yield",
                "--set=materials.layer={file: {}}",
                "--save=./{}",
            ],
        ),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_an_output_that_is_an_input_is_refused(run, name, content, command):
    Path("t.csv").write_text(TESTS)
    Path(name).write_text(content, "utf-8")
    arguments = [str(word).replace("{}", name) for word in command]
    assert "would be overwritten" in run(*arguments, status=2).stderr
    assert Path(name).read_text("utf-8") == content


def test_an_input_is_recognised_through_a_link(run):
    Path("j_residual.csv").write_text(JOINTS)
    try:
        Path("link.csv").symlink_to("j_residual.csv")
    except OSError:
        pytest.skip("this system has no symbolic links")
    assert (
        "would be overwritten"
        in run("assess", JOINT, "--plot", "--joints=link.csv", *HERE, status=2).stderr
    )


def test_a_resolved_config_still_repeats_its_run_in_place(run):
    run("assess", JOINT, "--plot", "--set=plot.dpi=30", *HERE)
    run("assess", "j_residual.resolved.yaml", "--plot", "-o", ".")
