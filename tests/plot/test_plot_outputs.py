"""The files and streams that `plot` and `table` write: their names, contents and repeatability."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import failmap
from failmap.render import csv_text

from support import COMMAND, CONFIGS, SMALL, SMALL_CONFIG, contents, process


def test_the_default_plot(run):
    printed = run("plot", CONFIGS / "paper-map.yaml").stdout.split()
    assert printed == [
        str(Path(f"outputs/paper-map.{ending}")) for ending in ("png", "csv", "resolved.yaml")
    ]
    text = Path(printed[1]).read_text()
    assert text.startswith(
        "a_over_h,ls_over_h,tau_f_over_tau_y,tau_bar,regime,status\n0.01,0.001,0.309767455,"
    )
    assert text == run("table").stdout
    assert text.count("\n") == 200 * 200 + 1
    assert f"failmap_version: {failmap.__version__}" in Path(printed[2]).read_text()


def test_cells_past_the_plate_are_empty(run):
    sets = [
        "geometry.h_over_W=0.01",
        "grid.a_over_h=[50,100]",
        "grid.ls_over_h=5",
        "materials.modulus_ratio=10",
    ]
    lines = run(
        "table", "--model", "full-field", *(f"--set={change}" for change in sets)
    ).stdout.splitlines()
    assert lines[0].endswith("regime,status,rp_over_h")
    assert lines[1:] == ["50,5,0.5,0.1261566261,C,net-section,50", "100,5,,,,no-ligament,"]


def test_a_streamed_table_is_the_table_held_whole(run, monkeypatch):
    run("plot", "c.yaml", "-o", "held", config=SMALL_CONFIG)
    monkeypatch.setattr("failmap.plot.case_files.MAX_HELD_CELLS", 1)
    monkeypatch.setattr("failmap.plot.blocks.BLOCK_CELLS", 2)
    run("plot", "c.yaml", "-o", "streamed")
    assert contents("held") == contents("streamed")


@pytest.mark.slow
def test_two_processes_write_the_same_bytes(tmp_path):
    (tmp_path / "matplotlibrc").write_text("font.size: 30\n")
    for folder, settings in (
        ("a", {}),
        ("b", {"PYTHONHASHSEED": "7", "MATPLOTLIBRC": str(tmp_path), "MPLBACKEND": "absent"}),
    ):
        arguments = [
            "plot",
            CONFIGS / "finite-plate.yaml",
            *SMALL,
            "--format",
            "png,svg,pdf",
            "-o",
            tmp_path / folder,
        ]
        assert process(*arguments, env=os.environ | settings).returncode == 0
    first = contents(tmp_path / "a")
    assert len(first) == 5
    assert first == contents(tmp_path / "b")
    svg, pdf = (
        next(data for name, data in first.items() if name.endswith(end)) for end in ("svg", "pdf")
    )
    assert b">A: short crack, strength controls</text>" in svg
    assert b"/FontFile2" in pdf  # TrueType


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments",
    [
        ["--set", "materials.nu=0.2", "--set", "plot.title=50% of $5: <b>", "--contours"],
        [
            "--sweep",
            "materials.modulus_ratio=1/3,30",
            "--set",
            "materials.layer.nu=0.1",
            "--model",
            "full-field",
        ],
        ["--series", "geometry.h_over_W=0,0.01", "--set", "plot.style=my.mplstyle"],
        [
            "--sweep",
            "materials.layer=araldite-2015,av138",
            "--set",
            "materials.substrate=steel",
            "--set",
            "geometry.thickness=1mm",
            "--set",
            "materials.layer.toughness=1 N/mm",
            "--set",
            "joint.crack_length=8 mm",
        ],
    ],
)
def test_the_resolved_config_repeats_the_run(run, arguments):
    Path("my.mplstyle").write_text('lines.linewidth: 3  # thick\naxes.edgecolor: "#336699"\n')
    printed = run("plot", "c.yaml", "-j1", *arguments, config=SMALL_CONFIG).stdout.split()
    Path("my.mplstyle").unlink()
    run("plot", next(path for path in printed if path.endswith(".resolved.yaml")), "-o", "again")
    assert contents("again").items() <= contents("outputs").items()


def test_runs_that_differ_in_set_have_different_names(run):
    def name(*sets):
        return run(
            "plot",
            "c.yaml",
            "--dry-run",
            *(f"--set={change}" for change in sets),
            config="name: map_0.01",
        ).stdout.strip()

    assert name() == "map_0.01"
    assert (
        name("materials.modulus_ratio=1e1", "geometry.h_over_W=1/100")
        == "map_0.01_h_over_W-0.01_modulus_ratio-10"
    )
    sets = [
        "plot.title=a/b",
        "plot.title=a:b",
        "plot.title=A:b",
        "grid.a_over_h=[1,2]",
        "grid.a_over_h={min: 1}",
    ]
    sets += [
        "materials.nu=0.1",
        "materials.nu=0.1000000000001",
        "materials.layer.nu=0.1",
        "grid.a_over_h.min=1",
        "plot.title=" + "x" * 999,
    ]
    sets += ["series.materials.nu=[0.1, 0.2]", "series.materials.nu=[0.1, 0.3]"]
    names = [name(change) for change in sets]
    assert len({text.lower() for text in names}) == len(sets)
    assert not set("".join(names)) & set('<>:"/\\|?* ')
    assert max(map(len, names)) <= 180


def test_a_named_material_is_told_apart_by_its_overrides(run):
    layers = ",".join(f"{{name: av138, toughness: {value} N/mm}}" for value in (1, 3))
    listed = run(
        "plot", CONFIGS / "joint.yaml", f"--sweep=materials.layer={layers}", "--dry-run"
    ).stdout.splitlines()
    assert [line.partition("=")[2] for line in listed] == [
        f"araldite-av138, toughness {value} N/mm" for value in (1, 3)
    ]


@pytest.mark.slow
def test_a_full_disk_leaves_earlier_outputs_whole(tmp_path):
    resource = pytest.importorskip("resource")
    arguments = ["plot", CONFIGS / "paper-map.yaml", "--name", "map", "-o", tmp_path]
    assert process(*arguments, *SMALL).returncode == 0
    before = contents(tmp_path)
    # The figure fits within the limit, and the CSV does not.
    failed = process(
        *arguments, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1_000_000,) * 2)
    )
    assert failed.returncode == 1
    assert "cannot write" in failed.stderr
    assert "Traceback" not in failed.stderr
    assert contents(tmp_path) == before


def test_an_output_folder_that_is_a_file(run):
    assert (
        "a file has that name"
        in run("plot", "c.yaml", "-o", "c.yaml", config=SMALL_CONFIG, status=1).stderr
    )


def test_table_into_a_closed_pipe_is_silent():
    with subprocess.Popen(
        [*COMMAND, "table"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as table:
        assert table.stdout.readline().startswith(b"a_over_h")
        table.stdout.close()
        assert table.stderr.read() == b""
        assert table.wait() == 0


def test_a_console_that_lacks_a_character(tmp_path):
    result = process(
        "plot",
        "-",
        "--name",
        "τ-map",
        "--dry-run",
        input="",
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
    )
    assert (result.returncode, result.stdout) == (0, "\\u03c4-map\n")


def test_table_imports_nothing_heavy():
    result = subprocess.run(
        [
            sys.executable,
            "-X",
            "importtime",
            *COMMAND[1:],
            "table",
            "--model=full-field",
            "--set=grid.a_over_h=1",
        ],
        capture_output=True,
        text=True,
    )
    imported = {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}
    assert "numpy" in imported
    assert not imported & {"matplotlib", "scipy", "pint", "skfem", "distributed"}


@pytest.mark.parametrize(
    ("value", "cell"),
    [
        ("=1+1", "'=1+1"),
        (" @x", "' @x"),
        ("-1+A1", "'-1+A1"),
        ("-1.5", "-1.5"),
        ('a,"b"', '"a,""b"""'),
        (1 / 3, "0.3333333333"),
        (None, ""),
    ],
)
def test_cells(value, cell):
    assert csv_text.cell(value) == cell
