"""What `assess` would say of the joints that were solved for a size or a design map, each matter once."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator

import numpy as np

from failmap.assess import report
from failmap.design import spacing
from failmap.design.config_family import ConfigFamily
from failmap.design.family import JointFamily, Trial, Values
from failmap.design.map_values import Grids
from failmap.errors import InputError, as_failure
from failmap.joint.solver import Unsolved, attempt
from failmap.numerics.ranges import Mask
from failmap.remarks import Remark

#: Between the values of an axis, as `spacing` measures it: about a factor of 1.5, or 24 K.
COARSE_STEP = 0.4
#: Doubts about a test say nothing of a design.
_BESIDE_THE_POINT = ("weak-test", "test-above-collapse")
#: What a real joint would change with a key, and failmap does not.
_HELD = dict.fromkeys(
    ("joint.temperature", "joint.temperature_change"),
    "every property is taken to be the same at all temperatures. A real adhesive softens when hot and embrittles "
    "when cold, so check the temperatures that you choose with properties measured there",
) | {
    "geometry.thickness": "the toughness is taken to be the same at every thickness of the layer. A real "
    "adhesive's is not, so check the thickness that you choose with a toughness measured there"
}


def remarks(family: ConfigFamily, trials: Iterable[Trial]) -> Iterator[Remark]:
    """One that is not the same for every joint says of which it is."""
    yield from (
        Remark("properties-held", _HELD[each.name])
        for each in family.variables
        if each.name in _HELD
    )
    said: dict[tuple[str, str], list[tuple[Trial, Remark]]] = {}
    trials = list(trials)
    for trial in trials:
        for each in report.warnings_of(family.case(trial.values), trial.findings):
            if each.code not in _BESIDE_THE_POINT:
                said.setdefault((each.code, each.topic), []).append((trial, each))
    for pairs in said.values():
        trial, first = pairs[0]
        if len(pairs) >= len(trials) and len({each.text for _, each in pairs}) == 1:
            yield first._replace(text=first.text or first.assumption or "")
        elif first.assumption and (len(trials) > 2 or not first.text):
            yield first._replace(text=first.assumption)
        else:
            others = " and elsewhere" if len(pairs) > 1 else ""
            yield first._replace(text=f"at {family.described(trial.values)}{others}: {first.text}")


def of_map(family: ConfigFamily, own: Values | None, grids: Grids) -> Iterator[Remark]:
    trials = list(grids.trials.values())
    for reason in np.unique(grids.reasons[grids.reasons != ""]):
        cells = np.argwhere(grids.reasons == reason)
        values = grids.x.values[cells[0, 0]], grids.y.values[cells[0, 1]]
        try:
            family.member(values)
        except InputError as error:
            reason = as_failure(error).faults[0]
        count = f"{len(cells)} of {grids.reasons.size} cells are blank"
        yield Remark("blank-cells", f"{count}, as at {family.described(values)}: {reason}")
    yield from remarks(family, trials)
    yield from variation_notes(family, trials[0])
    yield from _limit_line_warnings(family, own, grids)


def _limit_line_warnings(
    family: ConfigFamily, own: Values | None, grids: Grids
) -> Iterator[Remark]:
    """Warn where the line between the joints that hold and those that fail says more than the cells do."""
    holds, fails = grids.margin > 0, grids.margin <= 0
    for dimension, axis in enumerate((grids.x, grids.y)):
        values = np.array(axis.values)
        steps = np.diff(spacing.coordinate(axis.variable, values, (values[0], values[-1])))
        verdicts = np.moveaxis(holds.astype(int) - fails, dimension, 0)
        is_crossed = (verdicts[:-1] * verdicts[1:] < 0).any(axis=1)
        if (steps[is_crossed] > COARSE_STEP).any():
            yield Remark(
                "coarse-map",
                f"the values of {axis.variable.name} are far apart, so between the cells the line at which the joint "
                "just holds is only a guide; give that axis more points",
            )
    if own and _is_beside(own, grids, holds) and not _holds(family, own):
        text = "the config's own joint does not hold, although a cell beside it does; assess gives its margin"
        yield Remark("own-joint-fails", text)


def _is_beside(values: Values, grids: Grids, cells: Mask) -> bool:
    """Say whether any of the cells about a point of the map is one of `cells`."""
    window = []
    for value, axis in zip(values, (grids.x, grids.y), strict=True):
        if not axis.values[0] <= value <= axis.values[-1]:
            return False
        window.append(
            slice(bisect_right(axis.values, value) - 1, bisect_left(axis.values, value) + 1)
        )
    return bool(cells[tuple(window)].any())


def _holds(family: JointFamily, values: Values) -> bool:
    trial = attempt(lambda: family.checked(family.solve(values)))
    return not isinstance(trial, Unsolved) and trial.holds


def variation_notes(family: ConfigFamily, trial: Trial) -> Iterator[Remark]:
    """Say what becomes of inherited properties and of scatter as the inputs vary."""
    if family.variation.inherits_other_properties():
        yield Remark(
            "inherited-properties",
            "the second substrate keeps the first's other properties as its modulus varies. In a config, one with "
            "its own modulus inherits nothing, so write those properties out to assess it",
        )
    member = family.member(trial.values)
    if (
        member.design.scattered_inputs(member.load_case)
        and not member.load_case.allowed_probability
    ):
        text = "the scatter is not used, and results are of the means; give joint.allowed_probability to use it"
        yield Remark("unused-scatter", text)
        return
    for variable, scatter in family.variation.varied_scatter():
        kept = "percentage" if scatter.is_percentage else "standard deviation"
        spelling = "" if scatter.key == variable.name else f"{scatter.key}, "
        yield Remark(
            "varied-scatter",
            f"{variable.name} is a mean, and keeps the {kept} of {spelling}{scatter.text}",
        )
