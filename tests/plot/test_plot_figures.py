"""What the figure of each kind shows: its labels, its legend, its colours and its contours."""

import itertools
from pathlib import Path

import numpy as np
import pytest
import yaml
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex

import failmap
from failmap import Joint

from support import CONFIGS, SMALL_CONFIG, THICK_JOINT, read, rows


def draw(*sets, config=None):
    """Return the rendered figure of a config, after changes that are written as for `--set`."""
    changes = (text.split("=", 1) for text in sets)
    overrides = {key: yaml.safe_load(value) for key, value in changes}
    figure = failmap.figure(failmap.load(CONFIGS / config if config else {}, overrides))
    FigureCanvasAgg(figure).draw()
    return figure


def labels(figure):
    return sorted(text.get_text() for text in figure.axes[0].texts)


def legend(figure):
    return " | ".join(text.get_text() for text in figure.legends[0].get_texts())


def colour_at(figure, a, ls):
    x, y = figure.axes[0].transData.transform((a, ls))
    return "#" + bytes(np.asarray(figure.canvas.buffer_rgba())[-int(y), int(x), :3]).hex()


def test_the_papers_map():
    figure = draw()
    assert labels(figure) == ["0.1", "0.1", "0.4", "0.4", "0.95", "0.95", "A", "B", "C", "D"]
    for text in figure.axes[0].texts:
        a, ls = (
            figure.axes[0]
            .transData.inverted()
            .transform(text.get_transform().transform(text.get_position()))
        )
        strength = failmap.strength(Joint(), a, ls)
        assert text.get_text() == strength.regime or float(text.get_text()) == pytest.approx(
            strength.tau_f_over_tau_y, rel=0.01
        )
    assert not any(
        one.get_window_extent().overlaps(other.get_window_extent())
        for one, other in itertools.combinations(figure.axes[0].texts, 2)
    )
    entries = {handle.get_label()[:2]: handle for handle in figure.legends[0].legend_handles}
    regime_colours = [to_hex(entries[f"{letter}:"].get_facecolor()) for letter in "ABCD"]
    assert [
        colour_at(figure, *at) for at in ((0.015, 0.7), (0.5, 0.0015), (5000, 0.003), (0.1, 50))
    ] == regime_colours
    assert len(set(regime_colours)) == 4
    assert "$E_1/E_2$ = 100" in figure.axes[0].get_title()


def test_a_coarse_grid_draws_the_same_map():
    coarse = draw("grid.a_over_h.points=2", "grid.ls_over_h=[1e-3, 1e2]")
    assert bytes(coarse.canvas.buffer_rgba()) == bytes(draw().canvas.buffer_rgba())


def test_a_window_of_one_regime_with_every_level_out_of_view():
    figure = draw("grid.a_over_h=[2, 5]", "grid.ls_over_h=[10, 50]")
    assert labels(figure) == ["D"]
    assert legend(figure) == "D: long crack, strength controls"


def test_a_finite_plate_is_hatched_and_blank_past_its_edge():
    figure = draw("geometry.h_over_W=0.01", "grid.a_over_h.max=1e4")
    assert "unsafe" in legend(figure)
    assert "no ligament" in legend(figure)
    assert colour_at(figure, 1000, 1) == "#ffffff"
    assert "unsafe" not in legend(draw())


@pytest.mark.slow
@pytest.mark.parametrize(
    "sets",
    [
        ["grid.a_over_h=1", "grid.ls_over_h=1"],
        ["geometry.h_over_W=0.1", "grid.a_over_h=[20, 30]"],
        ["geometry.h_over_W=0.1", "grid.a_over_h=[20, 30]", "kind=model-error"],
        ["geometry.h_over_W=0.1", "grid.a_over_h=[20, 30]", "kind=strength-contours"],
        ["geometry.h_over_W=0.1", "grid.a_over_h=[20, 30]", "kind=k-calibration"],
        ["geometry.h_over_W=1", "plot.fill=strength"],
        ["grid.a_over_h=[1e-8, 1e8]", "grid.ls_over_h=[1e-8, 1e8]", "plot.size=[3.4, 4]"],
        ["kind=mode-mix", "grid.x_over_h=0", "geometry.c_over_h=0.1"],
        ["kind=mode-mix", "grid.x_over_h=[0, 0.1, 1]", "geometry.c_over_h=0.1"],
        ["kind=tip-stress", "grid.x_over_h=1"],
        ["kind=dundurs"],
    ],
)
def test_awkward_windows_are_drawn_with_everything_on_the_page(sets):
    figure = draw(*sets)
    used = figure.get_tightbbox()
    assert min(used.x0, used.y0) >= 0
    assert used.x1 <= figure.get_figwidth()
    assert used.y1 <= figure.get_figheight()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("config", "words"),
    [
        ("full-field-map.yaml", ["net-section collapse", "by the closed form"]),
        ("k-calibration.yaml", ["$E_1/E_2$ = 1000", "closed form", "full field"]),
        ("strength-contours.yaml", ["= 0.95", "closed form", "full field"]),
        ("tip-stress.yaml", ["inner field", "plateau", "outer field"]),
        ("mode-mix.yaml", ["$E_1/E_2$ = 3"]),
        ("paper/fig04b.yaml", ["eq. 13", "fitted"]),
        ("joint.yaml", ["joint"]),
        pytest.param("plastic-zone.yaml", ["eqs. 15, 16", "strip yield"], marks=pytest.mark.slow),
        pytest.param("plastic-zone-shape.yaml", ["interfaces"], marks=pytest.mark.slow),
    ],
)
def test_each_kind_explains_its_lines(config, words):
    shown = legend(draw(config=config))
    assert all(word in shown for word in words), shown


def test_a_series_labels_every_level_and_fades_what_is_unsafe():
    figure = draw("series.materials.layer.toughness=[0.1 N/mm, 1 N/mm]", config=THICK_JOINT)
    assert {"0.1", "0.4", "0.95", "0.1 N/mm", "1 N/mm"} <= set(labels(figure))
    assert "unsafe" in legend(figure)
    assert "unsafe" in legend(draw(config="strength-contours.yaml"))
    assert "unsafe" not in legend(draw("series.materials.modulus_ratio=[10, 100]"))


@pytest.mark.slow
def test_a_map_in_tension_is_labelled_with_sigma():
    assert r"contours of $\sigma_f/\sigma_y$" in legend(draw("loading=tension"))
    shown = legend(draw("series.loading=[shear, tension]", "model=full-field"))
    assert r"labels: $\tau_f/\tau_y$ or $\sigma_f/\sigma_y$" in shown


def test_the_loads_of_strength_contours_in_tension_are_labelled_with_sigma():
    shown = legend(draw("kind=strength-contours", "loading=tension"))
    assert r"$\sigma/\sigma_y$ = 0.4" in shown
    assert "tau" not in shown


def test_the_error_map_shows_both_extremes():
    figure = draw(config="model-error.yaml")
    assert [text.strip() for text in labels(figure)] == ["+13%", "−35%"]
    assert "UNSAFE" in legend(figure)


def test_panels_share_axes_and_one_legend():
    figure = draw("sweep.materials.modulus_ratio=[3, 30, 300]", "plot.panel=true")
    assert [ax.get_title() for ax in figure.axes] == [
        f"$E_1/E_2$ = {ratio}" for ratio in (3, 30, 300)
    ]
    assert figure.axes[0].get_shared_y_axes().joined(figure.axes[0], figure.axes[2])
    assert legend(figure).count("A: short") == 1


def test_exported_contours_are_exact_and_end_on_the_border(run):
    run("plot", "c.yaml", "--contours", config=SMALL_CONFIG)
    points = [row for row in read("outputs/c.contours.csv") if row["curve"] == "strength"]
    assert read("outputs/c.contours.csv") == rows(run("table", "c.yaml", "--contours").stdout)
    for level, (branch, side) in itertools.product((0.1, 0.4, 0.95), (("short", -1), ("long", 1))):
        a, ls = np.transpose(
            [
                (point["a_over_h"], point["ls_over_h"])
                for point in points
                if (point["level"], point["branch"]) == (level, branch)
            ]
        )
        assert (side * (a + ls - 1.1)).min() == pytest.approx(0, abs=1e-8)
        nudged = failmap.strength(Joint(), a * (1 + side * 1e-8), ls * (1 + side * 1e-8))
        assert nudged.tau_f_over_tau_y == pytest.approx(level, rel=1e-7)


@pytest.mark.slow
def test_a_title_is_text_unless_mathematics_is_asked_for(run):
    run(
        "plot",
        "c.yaml",
        "--format=svg",
        "--name=a",
        "--set=plot.title=$5 & 10% <b> $x_1$",
        config=SMALL_CONFIG,
    )
    assert ">$5 &amp; 10% &lt;b&gt; $x_1$<" in Path("outputs/a.svg").read_text()
    run(
        "plot",
        "c.yaml",
        "--format=svg",
        "--name=b",
        "--set=plot.title=$x_1$",
        "--set=plot.title_math=yes",
    )
    assert ">$x_1$<" not in Path("outputs/b.svg").read_text()
