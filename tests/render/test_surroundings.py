"""Fonts, styles, file systems and containers that are not as hoped."""

import errno
import json
import subprocess
import sys
import threading
from pathlib import Path
from xml.etree import ElementTree

import matplotlib as mpl
import pytest
from PIL import Image

import failmap
from failmap.render import atomic
from failmap.render.figures import formats, user_style
from failmap.workers import cores

from support import CONFIGS, SMALL_CONFIG, contents, process


@pytest.mark.slow
def test_tiff_and_eps_are_as_journals_ask_and_repeat(run):
    run("plot", "c.yaml", "--format=tiff,eps,png", config=SMALL_CONFIG)
    with Image.open("outputs/c.tiff") as tiff, Image.open("outputs/c.png") as png:
        assert (tiff.mode, tiff.info["compression"], tiff.info["dpi"]) == (
            "RGB",
            "tiff_lzw",
            (40, 40),
        )
        assert tiff.tobytes() == png.convert("RGB").tobytes()
    eps = Path("outputs/c.eps").read_bytes()
    assert eps.startswith(b"%!PS-Adobe-3.0 EPSF")
    assert b"/FontType 42" in eps
    assert b"CreationDate" not in eps


@pytest.mark.slow
def test_an_unsafe_line_stays_faint_without_transparency():
    eps = formats.as_bytes(failmap.figure(CONFIGS / "strength-contours.yaml"), "eps", 72)
    assert f"{1 - 0.28 * (1 - 0x1A / 255):.3f} setgray".encode() in eps


@pytest.mark.parametrize("title", ["x" * 100, "W" * 100, "WWW " * 30])
def test_a_long_title_fits(title):
    figure = failmap.figure({"plot": {"title": title}, "kind": "dundurs"})
    with figure.styled():
        assert (
            0
            < figure.texts[0].get_window_extent().x0
            < figure.texts[0].get_window_extent().x1
            < figure.bbox.x1
        )
    assert "".join(figure.get_suptitle().split()) == title.replace(" ", "")


def test_a_surrogate_pair_as_json_writes_it_is_one_character(run):
    run(
        "plot",
        "c.yaml",
        "--format=svg",
        config=json.dumps({"kind": "dundurs", "plot": {"title": "𝜏 map"}}),
    )
    assert "𝜏 map" in "".join(ElementTree.parse("outputs/c.svg").getroot().itertext())


@pytest.mark.slow
def test_a_missing_font_is_one_warning(tmp_path):
    arguments = [
        "--set=plot.style={font.family: Nonesuch}",
        "--sweep=materials.nu=0.1,0.2",
        "--quiet",
        "-j1",
    ]
    done = process("plot", "-", *arguments, input=SMALL_CONFIG, cwd=tmp_path)
    assert done.returncode == 0
    (said,) = done.stderr.splitlines()
    assert "font that is not installed" in said


@pytest.mark.slow
@pytest.mark.parametrize(
    ("style", "words"),
    [
        ("figure.autolayout: true", ""),
        ("figure.facecolor: none", ""),
        ("lines.linewdith: 3", "lines.linewdith"),
    ],
)
@pytest.mark.parametrize("in_file", [False, True])
def test_a_style_is_drawn_as_matplotlib_would(run, style, words, in_file):
    Path("my.mplstyle").write_text(style, encoding="utf-16")
    value = "my.mplstyle" if in_file else f"{{{style}}}"
    said = run(
        "plot",
        "c.yaml",
        "--set=plot.fill=strength",
        f"--set=plot.style={value}",
        config=SMALL_CONFIG,
    ).stderr
    assert words in said
    assert said.count("\n") == bool(words)


def test_each_of_matplotlibs_own_style_files_survives_as_settings():
    paths = sorted(Path(mpl.get_data_path(), "stylelib").glob("[!_]*.mplstyle"))
    assert paths
    for path in paths:
        settings, said = user_style.resolve(path.name, path.parent)
        assert (dict.items(mpl.RcParams(settings)), said) == (
            dict.items(mpl.style.library[path.stem]),
            [],
        ), path.name


@pytest.mark.slow
@pytest.mark.parametrize("earlier", [False, True])
@pytest.mark.parametrize("links", [False, True])
def test_a_rename_that_fails_is_rolled_back(run, monkeypatch, earlier, links):
    Path("outputs").mkdir()
    run("plot", "c.yaml", "-o", "outputs" if earlier else "elsewhere", config=SMALL_CONFIG)
    before, replace = contents("outputs"), Path.replace

    def refuse(*_, **__):
        raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setattr(
        Path, "replace", lambda old, new: refuse() if new.suffix == ".csv" else replace(old, new)
    )
    if not links:
        monkeypatch.setattr("os.link", refuse)
    said = run("plot", "c.yaml", "--name=c", "--set=materials.nu=0.1", status=1).stderr
    assert (
        f"cannot write {Path('outputs/c.csv')}: Access is denied (is it open in another program?)"
        in said
    )
    assert contents("outputs") == before


def test_an_index_that_is_not_ours_is_left_alone(run):
    Path("outputs").mkdir()
    Path("outputs/index.csv").write_text("my,own\n1,2\n")
    assert (
        "left as it is"
        in run("plot", "c.yaml", "--sweep=materials.nu=0.1", config=SMALL_CONFIG, status=1).stderr
    )
    assert Path("outputs/index.csv").read_text() == "my,own\n1,2\n"


def test_a_folder_that_cannot_be_locked_itself_is_locked_through_a_file(tmp_path, monkeypatch):
    monkeypatch.setattr(atomic, "_lock_folder_itself", lambda *_: False)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    entered = threading.Event()

    def other():
        with atomic.locked(tmp_path):
            entered.set()

    with atomic.locked(tmp_path):
        threading.Thread(target=other).start()
        assert not entered.wait(0.3)
    assert entered.wait(60)


def test_a_closed_pipe_as_windows_reports_it(run, monkeypatch):
    def closed(*_):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr("failmap.cli.studies.table", closed)
    for platform, status in (("win32", 0), ("linux", 1)):
        monkeypatch.setattr("failmap.cli.commands.sys", type("sys", (), {"platform": platform}))
        run("table", status=status)


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"cpu.max": "max 100000"}, 64),
        ({"cpu.max": "150000 100000"}, 2),
        ({"jobs/cpu.max": "300000 100000", "jobs/one/cpu.max": "max 100000"}, 3),
        ({"cpu/cpu.cfs_quota_us": "50000", "cpu/cpu.cfs_period_us": "100000"}, 1),
        ({"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 64),
    ],
)
def test_workers_respect_a_containers_quota(tmp_path, monkeypatch, files, expected):
    for name, text in (files | {"membership": "0::/jobs/one"}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
    monkeypatch.setattr(cores, "CGROUPS", tmp_path)
    monkeypatch.setattr(cores, "MEMBERSHIP", tmp_path / "membership")
    monkeypatch.setattr("os.sched_getaffinity", lambda _: range(64), raising=False)
    assert cores.usable_cores() == expected


@pytest.mark.slow
def test_a_cluster_is_waited_for_and_its_other_versions_are_one_line():
    script = """
import collections, time, types, distributed
from failmap.progress import Watcher
from failmap.workers import cluster, pools

class Printer(Watcher):
    warn = staticmethod(print)

options = dict(host="127.0.0.1", dashboard_address=None)
options["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0"}
with distributed.LocalCluster(n_workers=1, processes=False, protocol="tcp", **options) as local:
    real = distributed.versions.get_versions
    def older():
        versions = real()
        return versions | {"packages": versions["packages"] | {"dask": "1.0"}}
    module = dict(vars(distributed.versions), get_versions=older)
    distributed.client.version_module = types.SimpleNamespace(**module)
    pool, passes = cluster.Cluster(local.scheduler_address, Printer()), []
    count = pool._thread_count
    pool._thread_count = lambda: passes.append(1) or count()
    started = time.monotonic()
    print(list(pool.run(collections.deque([pools.Job(7, time.sleep, (1.5,))]))))
    print(len(passes) <= time.monotonic() - started + 2)  # a pass waits for up to a second
    pool.close()
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=120
    )
    mismatch, *rest = done.stdout.splitlines()
    assert "versions differ, so jobs may fail: dask is 1.0 here" in mismatch
    assert rest == ["[(7, None)]", "True"]
    assert "Mismatched" not in done.stderr
