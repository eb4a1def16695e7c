"""Sweeps and series: their tables, their jobs, and the index and the gallery of a set."""

import os
import re
import socket
import subprocess
import sys
from pathlib import Path

import pytest

import failmap
from failmap.sandwich.full_field.path_integration import PathIntegrator

import browser
from support import COMMAND, CONFIGS, SMALL_CONFIG, contents, process, read, rows

POINT = "grid: {a_over_h: 10, ls_over_h: 0.1}\n"
SWEEP = SMALL_CONFIG + "sweep: {materials.modulus_ratio: [10, 100]}\n"


def test_table_leads_with_swept_then_series_keys(run):
    config = (
        POINT + "series: {model: [closed-form, full-field]}\n"
        "sweep:\n  materials: {modulus_ratio: {min: 10, max: 1000, points: 3}}\n"
    )
    table = rows(
        run("table", "c.yaml", "-j1", "--sweep", "geometry.h_over_W=0,1/100", config=config).stdout
    )
    assert list(table[0])[:5] == [
        "materials.modulus_ratio",
        "geometry.h_over_W",
        "model",
        "a_over_h",
        "ls_over_h",
    ]
    assert len(table) == 12
    for row in table:
        joint = failmap.Joint(row["materials.modulus_ratio"], h_over_W=row["geometry.h_over_W"])
        assert row["tau_f_over_tau_y"] == pytest.approx(
            failmap.strength(joint, 10, 0.1, model=row["model"]).tau_f_over_tau_y
        )
        assert (row["rp_over_h"] == "") == (row["model"] == "closed-form")


@pytest.mark.parametrize(
    ("kind", "grid", "header"),
    [
        (
            "model-error",
            "a_over_h: 10, ls_over_h: 1",
            "a_over_h,ls_over_h,closed_form,full_field,relative_error",
        ),
        (
            "strength-contours",
            "a_over_h: 2, tau_over_tau_y: 0.4",
            "a_over_h,tau_over_tau_y,ls_over_h,status",
        ),
        ("k-calibration", "a_over_h: 1", "a_over_h,tau_bar"),
        ("tip-stress", "x_over_h: 1", "x_over_h,stress_over_k_tip,stress_over_k_remote"),
        (
            "mode-mix",
            "x_over_h: 0, c_over_h: 0.1",
            "x_over_h,c_over_h,opening_over_sliding,phase_angle_deg",
        ),
        ("plastic-zone", "k_remote: 1", "k_remote,rp_over_h"),
        ("dundurs", "", "alpha,beta"),
    ],
)
def test_every_kind_has_its_columns_and_sweeps(run, kind, grid, header):
    lines = run(
        "table",
        "c.yaml",
        "-j1",
        "--sweep=materials.modulus_ratio=10,100",
        config=f"kind: {kind}\ngrid: {{{grid}}}",
    ).stdout.splitlines()
    assert lines[0] == f"materials.modulus_ratio,{header}"
    assert [line.partition(",")[0] for line in lines[1:]] == ["10", "100"]
    assert lines[1].partition(",")[2] != lines[2].partition(",")[2]


def test_strength_contours_say_why_a_cell_is_empty(run):
    config = "kind: strength-contours\ngeometry: {h_over_W: 0.01}\n"
    config += "grid: {a_over_h: [0.5, 50, 100], tau_over_tau_y: 0.95}"
    table = rows(
        run("table", "c.yaml", "--series=model=closed-form,full-field", "-j1", config=config).stdout
    )
    assert [row["status"] for row in table] == [
        "between-equations",
        "above-net-section",
        "no-ligament",
        "ok",
        "net-section",
        "no-ligament",
    ]
    assert [row["ls_over_h"] != "" for row in table] == [False, True, False, True, False, False]


def test_dry_run_lists_the_cases_of_every_shipped_config(run):
    listed = run(
        "plot", *CONFIGS.glob("*.yaml"), *CONFIGS.glob("paper/*.yaml"), "--dry-run"
    ).stdout.splitlines()
    assert "fig14_modulus_ratio-1000\tmaterials.modulus_ratio=1000" in listed
    assert not Path("outputs").exists()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--sweep=materials.layer.nu=0.3,0.9"], "nu is 0.9"),
        (["--sweep=materials.modulus_ratio=10,1e1"], "names clash"),
        (["c.yaml"], "names clash"),
        (["--name=index"], "names clash"),
        (["--sweep=materials.nu=0.1,0.2", "--set=materials.layer.nu=0.3"], "would replace"),
        (["--sweep=model=closed-form", "--model=full-field"], "twice"),
        (["--sweep=regimes.boundary={min: 1, max: 2}"], "min, max, points"),
        (["--panel"], "needs a sweep"),
    ],
)
def test_a_bad_set_is_refused_before_any_work(run, arguments, words):
    assert words in run("plot", "c.yaml", *arguments, config=SMALL_CONFIG, status=2).stderr
    assert not Path("outputs").exists()


@pytest.fixture
def scheduler_option():
    """The option `--scheduler`, with the address of a port that the test itself holds."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"--scheduler=tcp://127.0.0.1:{held.getsockname()[1]}"


def test_jobs_and_a_scheduler_together_are_refused_before_any_work(run, scheduler_option):
    result = run("plot", "c.yaml", "-j2", scheduler_option, config=SMALL_CONFIG, status=2)
    assert "give one" in result.stderr
    assert not Path("outputs").exists()


def test_a_missing_extra_says_how_to_install_it(scheduler_option):
    script = (
        "import sys; sys.modules['distributed'] = None; from failmap.__main__ import main; main()"
    )
    command = [sys.executable, "-c", script, "table", scheduler_option]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 2
    assert 'pip install ".[cluster]"' in result.stderr


@pytest.mark.slow
def test_workers_write_the_bytes_of_a_serial_run(tmp_path):
    config = tmp_path / "c.yaml"
    config.write_text(
        "kind: k-calibration\ngeometry: {h_over_W: 0.1}\ngrid: {a_over_h: [1, 3]}\n"
        "plot: {dpi: 40, formats: [png, svg, pdf], panel: true}\n"
        "sweep: {materials.modulus_ratio: [10, 100]}\n"
        "series: {model: [full-field, fe-strip-yield]}\n"
    )
    printed = [
        process("plot", config, "-o", tmp_path / jobs, "--jobs", jobs).stdout for jobs in "12"
    ]
    assert printed[0].replace(str(tmp_path / "1"), str(tmp_path / "2")) == printed[1]
    assert len(contents(tmp_path / "1")) == 17
    assert contents(tmp_path / "1") == contents(tmp_path / "2")
    assert process("table", config, "--jobs", 2).stdout == (tmp_path / "1/c_panel.csv").read_text()


@pytest.mark.slow
def test_one_failing_case_does_not_lose_the_others(run):
    Path("outputs/c_modulus_ratio-10.csv").mkdir(parents=True)
    assert (
        "c_modulus_ratio-10: cannot write" in run("plot", "c.yaml", config=SWEEP, status=1).stderr
    )
    index = read("outputs/index.csv")
    assert [(row["materials.modulus_ratio"], row["outcome"]) for row in index] == [
        (10, "failed"),
        (100, "ok"),
    ]
    assert {path.name for path in Path("outputs").iterdir() if path.is_file()} == {
        "index.csv",
        "index.html",
        *index[1]["files"].split("|"),
    }


def test_a_failed_solve_is_named_and_gives_no_number(run, monkeypatch):
    monkeypatch.setattr(
        "failmap.sandwich.full_field.path_integration.LIMIT_TOLERANCE", {"shear": 0}
    )
    monkeypatch.setattr(
        "failmap.sandwich.models.full_field._cached_integrator", PathIntegrator
    )  # with no paths kept from other tests
    result = run("table", "c.yaml", "--sweep=model=full-field,closed-form", config=POINT, status=1)
    assert [row["model"] for row in rows(result.stdout)] == ["closed-form"]
    assert "c_model-full-field: the full-field solve did not converge" in result.stderr


@pytest.mark.slow
def test_resume_skips_only_what_is_complete_and_current(run, monkeypatch):
    def redone(*arguments):
        before = {path.name: path.stat().st_ino for path in Path("outputs").glob("*.png")}
        run("plot", "c.yaml", "--resume", *arguments)
        return [
            name
            for name, inode in sorted(before.items())
            if Path("outputs", name).stat().st_ino != inode
        ]

    run("plot", "c.yaml", config=SWEEP)
    whole = contents("outputs")
    assert redone() == []
    os.truncate("outputs/c_modulus_ratio-100.csv", 50)
    assert redone() == ["c_modulus_ratio-100.png"]
    assert contents("outputs") == whole
    Path("c.yaml").write_text(SWEEP + "geometry: {h_over_W: 0.001}\n")
    assert len(redone()) == 2
    monkeypatch.setattr("failmap.config.resolving.yaml_writer.__version__", "99")
    assert len(redone()) == 2


@pytest.mark.slow
def test_two_runs_share_a_folder(tmp_path):
    runs = []
    for name in "ab":
        (tmp_path / f"{name}.yaml").write_text(SWEEP)
        runs.append(
            subprocess.Popen(
                [*COMMAND, "plot", f"{name}.yaml"], cwd=tmp_path, stdout=subprocess.DEVNULL
            )
        )
    assert [child.wait() for child in runs] == [0, 0]
    assert len(read(tmp_path / "outputs/index.csv")) == 4
    assert len(contents(tmp_path / "outputs")) == 4 * 3 + 2


@pytest.mark.slow
@browser.needed
def test_the_gallery_in_a_browser(run, tmp_path):
    title = '=1+1 <script>document.title="ran"</script> & "x"'
    run("plot", "c.yaml", "--name=a#b %20", f"--set=plot.title={title}", config=SWEEP)
    assert read("outputs/index.csv")[0]["caption"].startswith(f"'{title}")
    # The page is moved away from its files, and a script reports what the browser made of it.
    probe = """<script>onload = () => {
        const fileName = link => decodeURIComponent(link.pathname.split("/").pop());
        const widths = [...document.images].map(image => " " + image.naturalWidth);
        document.title += widths + " " + [...document.links].map(fileName).join("|");
    }</script>"""
    Path("alone.html").write_text(Path("outputs/index.html").read_text() + probe)
    dom = browser.run(tmp_path / "alone.html", "--dump-dom")
    links = re.search(r"<title>failmap figures 260, 260 (.*)</title>", dom)[1].split("|")
    assert set(links) == set(contents("outputs")) - {"index.html"}
    assert "&lt;script&gt;" in dom
