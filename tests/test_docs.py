"""The examples in the docs run, and the reference pages cover what exists."""

import doctest
import inspect
import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

import failmap
from failmap.config.definition.keys import LEAVES
from failmap.config.definition.kinds import KINDS

from support import CONFIGS, ROOT, SMALL_CONFIG

PAGES = {path.name: path for path in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]}
ENVIRONMENT = os.environ | {
    "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    "MAKEFLAGS": "",
}


def text(page):
    return PAGES[page].read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text(page), re.MULTILINE | re.DOTALL)


needs_shell = pytest.mark.skipif(
    sys.platform == "win32", reason="the examples are for a POSIX shell"
)


def shell(script, folder):
    return subprocess.run(
        ["sh", "-ec", script], cwd=folder, env=ENVIRONMENT, capture_output=True, text=True
    )


def follow(session, folder):
    """Each command prints what stands below it."""
    for step in re.split(r"^\$ ", session, flags=re.MULTILINE)[1:]:
        command, expected = step.split("\n", 1)
        printed = shell(command, folder).stdout
        assert doctest.OutputChecker().check_output(expected, printed, doctest.ELLIPSIS), printed


@pytest.mark.slow
@needs_shell
@pytest.mark.parametrize(
    "recipe",
    [*blocks("sets.md", "sh"), "make && make --question"],
    ids=lambda each: each.split()[0],
)
def test_recipes(tmp_path, recipe):
    (tmp_path / "map.yaml").write_text(SMALL_CONFIG)
    (tmp_path / "Makefile").write_text(*blocks("sets.md", "make"))
    done = shell(recipe, tmp_path)
    assert done.returncode == 0, done.stderr
    low, high = (
        (tmp_path / f"figures/map_modulus_ratio-{ratio}.png").read_bytes() for ratio in (10, 100)
    )
    assert low != high


@needs_shell
@pytest.mark.parametrize(
    "session",
    [
        pytest.param(session, marks=[] if page == "centre-crack.md" else pytest.mark.slow)
        for page in sorted(PAGES.keys() - {"first-hour.md"})
        for session in blocks(page, "console")
    ],
    ids=lambda session: session[10:50],
)
def test_worked_examples(session, tmp_path):
    shutil.copytree(CONFIGS, tmp_path / "configs")
    follow(session, tmp_path)


@needs_shell
@pytest.mark.slow
def test_the_first_hour_in_an_empty_folder(tmp_path):
    (tmp_path / "tests.csv").write_text(*blocks("first-hour.md", "csv"))
    for session in blocks("first-hour.md", "console"):
        follow(session, tmp_path)
    assert "glue.yaml" in (tmp_path / "outputs" / "final_report.html").read_text(encoding="utf-8")


def test_the_contents_lead_to_every_page():
    assert [
        page
        for page in PAGES.keys() - {"README.md", "index.md"}
        if f"/{page})" not in text("index.md")
    ] == []


def test_the_files_shown_are_the_files_shipped():
    assert yaml.safe_load(blocks("centre-crack.md", "yaml")[0]) == yaml.safe_load(
        (CONFIGS / "joint.yaml").read_text()
    )
    lap = yaml.safe_load((CONFIGS / "specimens" / "single-lap.yaml").read_text())
    assert yaml.safe_load(blocks("specimens.md", "yaml")[0]) == lap
    assert blocks("fit.md", "csv") == [(CONFIGS / "laboratory" / "laps.csv").read_text()]
    assert blocks("tables.md", "csv") == [
        (CONFIGS / each).read_text() for each in ("laboratory/export.csv", "joints.csv")
    ]


def test_python_examples(monkeypatch):
    monkeypatch.chdir(ROOT)
    for found in (
        doctest.testfile(str(PAGES["api.md"]), module_relative=False, encoding="utf-8"),
        doctest.testmod(failmap),
    ):
        assert found.attempted
        assert not found.failed


def test_the_page_of_keys_is_current_and_has_every_key():
    page = text("keys.md")
    assert page == runpy.run_path(str(ROOT / "docs" / "generate_keys.py"))["page"]()
    sections = dict(re.findall(r"^## (.*?)\n(.*?)(?=^## |\Z)", page, re.MULTILINE | re.DOTALL))
    for key in LEAVES:
        section, _, word = key.replace("second_substrate.", "substrate.").rpartition(".")
        if section.startswith("grid"):
            assert f"`{section}`" in text("config.md")
        elif not section.endswith("ranges"):
            assert f"| `{word}`" in sections[section or "Top level"]


def test_every_kind_function_and_paper_config_is_documented():
    assert [kind for kind in KINDS if f"`{kind}`" not in text("results.md")] == []
    own = [
        name
        for name, each in inspect.getmembers(failmap.crack_tip, inspect.isfunction)
        if each.__module__.endswith("crack_tip") and not name.startswith("_")
    ]
    assert [name for name in [*failmap.__all__, *own] if name not in text("api.md")] == []
    assert [
        path.name
        for path in (CONFIGS / "paper").iterdir()
        if path.name not in text("paper-figures.md")
    ] == []


@pytest.mark.parametrize("page", sorted(PAGES))
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r'(?:\]\(|src=")(?!http)([^)"#]*)#?([^)"]*)', text(page)):
        path = PAGES[page].parent / (target or page)
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings
            ]
