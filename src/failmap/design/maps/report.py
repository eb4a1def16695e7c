"""The warnings that go with a design map."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator

import numpy as np

from failmap.design import remarks
from failmap.design.config_family import ConfigFamily
from failmap.design.family import JointFamily, Values
from failmap.design.maps.result import MapResult
from failmap.design.sampling import spacing
from failmap.errors import InputError
from failmap.joint.solver import Unsolved, attempt

#: A coarse step of an axis, as `spacing` measures it: a factor of about 1.5, or 24 K.
COARSE_STEP = 0.4


def warnings(family: ConfigFamily, nominal: Values | None, result: MapResult) -> Iterator[str]:
    """Yield a map's warnings. `nominal` is the place of the config's own joint, if that is marked.

    That joint is solved directly, if its mark could suggest that it holds.
    """
    yield from _blank_cell_warnings(family, result)
    for remark in remarks.warnings(family, result.trials):
        yield remark.text
    for remark in remarks.variation_notes(family, result.trials[0]):
        yield remark.text
    yield from _coarse_axis_warnings(result)
    if nominal and _is_beside_holding_cell(nominal, result) and not _holds(family, nominal):
        yield (
            "the config's own joint does not hold, although a neighbouring cell does; failmap "
            "assess gives its margin"
        )


def _blank_cell_warnings(family: ConfigFamily, result: MapResult) -> Iterator[str]:
    """Yield a warning for each cause of blank cells, with the full message of its first cell."""
    reasons = result.blank_reasons
    for reason in np.unique(reasons[reasons != ""]):
        cells = np.argwhere(reasons == reason)
        i, j = cells[0]
        values = result.x.values[i], result.y.values[j]
        try:
            family.member(values)
        except InputError as error:
            reason = error.faults[0]
        yield (
            f"{len(cells)} of {reasons.size} cells are blank, "
            f"as at {family.in_words(values)}: {reason}"
        )


def _coarse_axis_warnings(result: MapResult) -> Iterator[str]:
    """Warn of each axis along which the verdict changes within a coarse step."""
    verdicts = result.holds.astype(int) - (result.margin <= 0)  # 1 holds, -1 fails, 0 is blank
    for axis, along_axis in ((result.x, verdicts), (result.y, verdicts.T)):
        steps = np.diff(spacing.axis_coordinate(axis.variable, np.array(axis.values)))
        verdict_changes = (along_axis[:-1] * along_axis[1:] < 0).any(axis=1)
        if (steps[verdict_changes] > COARSE_STEP).any():
            yield (
                f"the values of {axis.variable.name} are far apart, so the boundary between "
                "holding and failing is only a guide between cells; give that axis more points"
            )


def _is_beside_holding_cell(point: Values, result: MapResult) -> bool:
    """Say whether a point is on the map, and any of the cells that surround it holds."""
    window = []
    for value, axis in zip(point, (result.x.values, result.y.values), strict=True):
        if not axis[0] <= value <= axis[-1]:
            return False
        window.append(slice(bisect_right(axis, value) - 1, bisect_left(axis, value) + 1))
    return bool(result.holds[tuple(window)].any())


def _holds(family: JointFamily, values: Values) -> bool:
    trial = attempt(lambda: family.with_checks(family.solve(values)))
    return not isinstance(trial, Unsolved) and trial.holds
