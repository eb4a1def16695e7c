"""The rows of a lap's map that is solved directly."""

from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import failmap
from failmap.plot.kinds import lap_model
from failmap.plot.kinds.lap_rows import Rows

from joints import TOUGH, config

MANY_ROWS = np.geomspace(0.1, 1e3, 200)


def with_knee(ls, knee):
    """A strength that rises as the square root of ls, and then levels off sharply."""
    return np.minimum(0.8 * (ls / knee) ** 0.5, 0.8 * (ls / knee) ** 0.02)


def strengths(rows, column):
    return np.exp(np.interp(np.log(MANY_ROWS), *rows.curve(column)))


def test_a_few_rows_are_solved_exactly_and_no_others():
    solved = []
    rows = Rows.covering(np.array([30.0, 1.0, 4.0]))
    column = rows.column(lambda ls: solved.append(ls) or with_knee(ls, 10))
    assert solved == [1, 4, 30]
    at_rows = np.exp(np.interp(np.log(solved), *rows.curve(column)))
    assert at_rows == pytest.approx(with_knee(np.array(solved), 10))


@given(st.floats(0.3, 300))
def test_rows_are_added_only_about_a_knee(knee):
    """The finest gap is 0.17 in ln(ls), which rounds so sharp a corner by 2 to 3%."""
    solved = []
    rows = Rows.covering(MANY_ROWS)
    column = rows.column(lambda ls: solved.append(ls) or with_knee(ls, knee))
    assert len(solved) <= 18
    assert strengths(rows, column) == pytest.approx(with_knee(MANY_ROWS, knee), rel=0.03)


def test_the_mean_of_two_columns_has_its_jump_between_theirs():
    """Averaged at equal ls, they would be 22% out for all ls between their two jumps."""

    def with_jump(ls, jump):
        return np.where(ls < jump, 0.4, 0.6) * (ls / jump) ** 0.05

    rows = Rows.covering(MANY_ROWS)
    early, late = (rows.column(partial(with_jump, jump=jump)) for jump in (8, 12.5))
    errors = strengths(rows, (early + late) / 2) / with_jump(MANY_ROWS, 10) - 1
    is_clear_of_jump = np.abs(np.log(MANY_ROWS / 10)) > 0.15
    assert np.abs(errors[is_clear_of_jump]).max() < 0.06


def softening_lap(grid):
    layer = TOUGH | {"softening": 1}
    sizes = {"thickness": 0.2, "substrate_thickness": 3, "overlap": 50, "free_length": 70}
    return config("single-lap", layer=layer, **sizes) | {"grid": grid}


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*outside the grid")
def test_a_map_is_right_where_its_knee_moves_quickly_with_the_crack():
    cracks = np.geomspace(80, 112, 9)
    fracture_lengths = np.geomspace(1, 16, 17)
    grid = {"a_over_h": cracks.tolist(), "ls_over_h": fracture_lengths.tolist()}
    interpolated = failmap.table(softening_lap(grid))["capacity_N"].reshape(9, 17)
    grid = {"a_over_h": cracks[1::2].tolist(), "ls_over_h": fracture_lengths[3::4].tolist()}
    direct = failmap.table(softening_lap(grid))["capacity_N"].reshape(4, 4)
    assert interpolated[1::2, 3::4] == pytest.approx(direct, rel=0.025)


def test_a_map_that_stays_unpredictable_between_its_cracks_is_warned_of(monkeypatch):
    def erratic(family, a, ls):
        return 0.5 + 0.1 * np.sin(1e3 * a)

    monkeypatch.setattr(lap_model.LapFamily, "solve_cell", erratic)
    monkeypatch.setattr(lap_model, "_known_columns", lambda family, is_direct: {})
    grid = {"a_over_h": {"min": 1, "max": 10, "points": 30}, "ls_over_h": 3}
    with pytest.warns(UserWarning) as warnings:
        failmap.table(softening_lap(grid))
    assert any("changes sharply between the crack lengths" in str(w.message) for w in warnings)
