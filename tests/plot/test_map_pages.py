"""`--format html`: the figure, with its table under the pointer."""

import base64
import io
import json
import re
from pathlib import Path

import pytest
from matplotlib.colors import to_hex
from PIL import Image

import failmap

import browser
from support import CONFIGS, SMALL, SMALL_CONFIG, contents, read

MARKUP = '</title></script><img src=x onerror="document.title=1"> <!-- & $x$'
POINT_AT = """
const box = document.images[0].getBoundingClientRect();
const readouts = PLACES.map(([x, y]) => {
    const [clientX, clientY] = [box.left + x * box.width, box.top + y * box.height];
    const at = {clientX, clientY, bubbles: true};
    document.images[0].dispatchEvent(new PointerEvent("pointermove", at));
    const tables = [...document.querySelectorAll("#readout:not([hidden]) table")];
    const texts = row => [...row.cells].map(cell => cell.innerText);
    return tables.map(table => Object.fromEntries([...table.rows].map(texts)));
});
return {readouts, title: document.title, images: document.images.length};
"""


def picture(page):
    return base64.b64decode(re.search(r'base64,([^"]*)', Path(page).read_text(encoding="utf-8"))[1])


def place(ax, x, y):
    """As shares of the figure, from its left and its top."""
    across, up = (ax.transData + ax.figure.transFigure.inverted()).transform((x, y))
    return [across, 1 - up]


def pointed_at(page, places):
    return browser.evaluated(page, POINT_AT.replace("PLACES", json.dumps(places)))


def assert_reads(shown, row):
    assert shown.keys() == {name for name in row if "." not in name}
    for name, text in shown.items():
        if isinstance(row[name], float):
            assert float(text) == pytest.approx(row[name], rel=6e-5), name
        else:
            assert (text.partition(":")[0] if name == "regime" else text) == (row[name] or "none")


@pytest.mark.slow
def test_the_page_has_the_figure_and_repeats(run):
    run("plot", "c.yaml", "--format=html,png", config=SMALL_CONFIG)
    assert picture("outputs/c.html") == Path("outputs/c.png").read_bytes()
    run("plot", "outputs/c.resolved.yaml", "-o", "again")
    assert contents("again") == contents("outputs")
    assert "skipped 1 of 1" in run("plot", "c.yaml", "--format=html,png", "--resume").stderr


def test_the_gallery_shows_and_links_to_a_page(run):
    run(
        "plot", "c.yaml", "--format=html", "--sweep=materials.modulus_ratio=10", config=SMALL_CONFIG
    )
    assert not list(Path("outputs").glob("*.png"))
    assert '<a href="c_modulus_ratio-10.html"><img' in Path("outputs/index.html").read_text()
    assert picture("outputs/index.html") == picture("outputs/c_modulus_ratio-10.html")


@pytest.mark.parametrize(
    ("arguments", "fault"),
    [
        (["plot", CONFIGS / "tip-stress.yaml"], "not for kind tip-stress"),
        (
            ["plot", CONFIGS / "paper-map.yaml", "--set=grid.a_over_h.points=20000"],
            "use fewer points",
        ),
        (["assess", CONFIGS / "joint.yaml", "--plot"], "give --report"),
    ],
)
def test_what_has_no_readout_is_refused(run, arguments, fault):
    assert fault in run(*arguments, "--format=html", status=2).stderr
    assert not Path("outputs").exists()


@browser.needed
@pytest.mark.slow
def test_the_readout_of_panels_is_the_csv(run):
    config = (
        "grid: {a_over_h: {points: 13}, ls_over_h: {points: 11}}\n"
        "sweep: {geometry.h_over_W: [0, 0.01]}\n"
        f"plot: {{dpi: 100, panel: true, formats: [html], title: {json.dumps(MARKUP)}}}"
    )
    run("plot", "c.yaml", config=config)
    figure = failmap.figure("c.yaml")
    axes = dict(zip((0, 0.01), figure.axes, strict=True))
    rows = [
        row
        for row in read("outputs/c_panel.csv")
        if 0.02 < row["a_over_h"] < 5e3 and 2e-3 < row["ls_over_h"] < 50
    ]
    places = [
        place(axes[row["geometry.h_over_W"]], 0.85 * row["a_over_h"], 1.2 * row["ls_over_h"])
        for row in rows
    ]
    page = pointed_at("outputs/c_panel.html", [*places, [0.01, 0.01], place(axes[0.01], 1000, 1)])
    assert [page["readouts"].pop() for _ in ("past the plate's end", "in the margin")] == [[], []]
    for (shown,), row in zip(page["readouts"], rows, strict=True):
        assert_reads(shown, row)
    assert {row["regime"] for row in rows} == set("ABCD")
    assert page["title"].startswith(MARKUP)
    assert page["images"] == 1

    # The picture itself has each regime's colour at the place where the page names it.
    image = Image.open(io.BytesIO(picture("outputs/c_panel.html"))).convert("RGB")
    entries = {handle.get_label()[:2]: handle for handle in figure.legends[0].legend_handles}
    letters = {to_hex(entries[f"{letter}:"].get_facecolor()): letter for letter in "ABCD"}
    seen = []
    for row in rows:
        x, y = place(axes[row["geometry.h_over_W"]], row["a_over_h"], row["ls_over_h"])
        colour = to_hex(
            [part / 255 for part in image.getpixel((int(x * image.width), int(y * image.height)))]
        )
        if colour in letters:
            seen.append(letters[colour] == row["regime"])
    assert all(seen)
    assert len(seen) > len(rows) / 2


@browser.needed
@pytest.mark.slow
@pytest.mark.parametrize(
    ("path", "changes"),
    [
        ("specimens/single-lap.yaml", {}),
        (
            "full-field-map.yaml",
            {"loading": "tension", "plot.overlay": None, "plot.fill": "strength"},
        ),
        ("paper-map.yaml", {"series": {"materials.modulus_ratio": [10, 1000]}}),
        ("model-error.yaml", {}),
    ],
)
def test_the_readout_of_other_maps(run, path, changes):
    sets = [f"--set={key}={json.dumps(value)}" for key, value in changes.items()]
    run("plot", CONFIGS / path, *sets, *SMALL, "--format=html", "--name=map")
    ax, rows = failmap.figure("outputs/map.resolved.yaml").axes[0], read("outputs/map.csv")
    series = [rows[start : start + 12] for start in range(0, len(rows), 12)]
    places = [place(ax, series[0][n]["a_over_h"], series[0][n]["ls_over_h"]) for n in (4, 7)]
    for n, tables in zip((4, 7), pointed_at("outputs/map.html", places)["readouts"], strict=True):
        for shown, series_rows in zip(tables, series, strict=True):
            assert_reads(shown, series_rows[n])
    assert browser.printed("outputs/map.html")[1] == [(210, 297)]


@browser.needed
@pytest.mark.slow
def test_the_readout_of_a_design_map_whose_axis_is_drawn_in_another_unit(run):
    config = """kind: design-map
materials: {substrate: steel, layer: av138}
geometry: {thickness: 3 mm, substrate_thickness: 25 mm, width: 200 mm}
joint: {shear_stress: 10 MPa}
axes:
  joint.crack_length: {min: 10 mm, max: 290 mm, points: 8}
  materials.layer.K_IIc: {min: 0.5 MPa m^0.5, max: 8 MPa m^0.5, points: 5, spacing: log}
plot: {dpi: 60}
"""
    run(
        "plot", "c.yaml", "--format=html", f"--set=plot.title={MARKUP}", "--name=map", config=config
    )
    ax = failmap.figure("outputs/map.resolved.yaml").axes[0]
    inner = [
        row for n, row in enumerate(read("outputs/map.csv")) if 0 < n // 5 < 7 and 0 < n % 5 < 4
    ]
    places = [
        place(ax, row["crack_length_mm"], row["layer_toughness_MPa_sqrt_mm"] / 1000**0.5)
        for row in inner
    ]
    page = pointed_at("outputs/map.html", places)
    for (shown,), row in zip(page["readouts"], inner, strict=True):
        assert_reads(shown, row)
    assert "Warning: 15 of 40 cells are blank" in Path("outputs/map.html").read_text(
        encoding="utf-8"
    )
    assert len({row["governs"] for row in inner}) > 2
    assert page["title"].startswith(MARKUP)
    assert browser.printed("outputs/map.html")[1] == [(210, 297)]
