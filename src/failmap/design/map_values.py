"""A design map's values: how each joint of a grid fails, and under what load."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from failmap.config.variables import DesignAxis
from failmap.design.capacity_grid import CapacityGrid
from failmap.design.family import JointFamily, Trial
from failmap.design.smooth_region import SmoothRegion
from failmap.joint.capacity import FailureMode
from failmap.joint.models.combined_plate import load_direction
from failmap.loading import Loading
from failmap.numerics import blas
from failmap.numerics.ranges import Array, Labels, Mask
from failmap.render.failure_modes import governs_column

NO_JOINT, NOT_SOLVED = "no-joint", "not-solved"


@dataclass(frozen=True)
class Grids:
    """Each array has a row for each x and a column for each y. A blank cell has NaN, or empty text."""

    x: DesignAxis
    y: DesignAxis
    #: Of the capacity.
    unit: str
    capacity: Array
    #: The table's columns of it: a centre crack's are the layer's own strength, as in `assess`.
    strengths: dict[str, Array]
    #: The name of a `FailureMode`; and its words.
    ways: Labels
    governs: Labels
    status: Labels
    #: Why a cell is blank.
    reasons: Labels
    #: Smooth, and above 0 where a way of failing governs. Some ways have none.
    leads: dict[FailureMode, Array]
    #: NaN without a load.
    reserve_factor: Array
    #: Above 0 where the joint holds; NaN without a load.
    margin: Array
    #: The joints that were solved directly, by their place in the flattened arrays.
    trials: dict[int, Trial]
    #: The parts of the margin: the capacity, which here goes on below 0, and the capacity that it takes to hold;
    #: and the margin against the other requirements, which is infinite where none was checked.
    signed_capacity: Array
    required_capacity: Array
    safety: Array

    @property
    def holds(self) -> Mask:
        return self.margin > 0


def _strengths(landscape: CapacityGrid) -> tuple[Array, dict[str, Array]]:
    """The capacity that is drawn, and its columns. Under both loads each stress has one, and the shear is drawn."""
    family, capacity = landscape.family, landscape.capacity
    designs = [family.member(patch.values[0]).model.design for _, patch in landscape.patches]
    if designs[0].specimen:
        return capacity, {"capacity_N": capacity}
    strength, modes = (
        landscape.gathered(lambda patch: patch.strength()[0]),
        {each for design in designs for each in design.modes},
    )
    if len(modes) == 1:
        return capacity, {modes.pop().named("tau_f_MPa"): strength}
    shares = np.full((strength.size, 2), np.nan)
    for (cells, patch), design in zip(landscape.patches, designs, strict=True):
        alone = (0, 1) if design.loading is Loading.SHEAR else (1, 0)
        shares[cells] = (
            [load_direction(family.demand(each)) for each in patch.values]
            if design.has_both_loads
            else alone
        )
    return capacity * shares[:, 1], {
        "tau_f_MPa": strength * shares[:, 1],
        "sigma_f_MPa": strength * shares[:, 0],
    }


@blas.one_thread()
def grids(family: JointFamily, x: DesignAxis, y: DesignAxis) -> Grids:
    landscape, shape = (
        CapacityGrid(family, [np.array(x.values), np.array(y.values)]),
        (len(x.values), len(y.values)),
    )
    landscape.settle_capacity()
    reasons, leads = landscape.faults.copy(), dict[FailureMode, Array]()
    labels = np.full((len(reasons), 3), "", object)
    labels[:, 2] = NO_JOINT
    for cells, patch in landscape.patches:
        is_specimen = bool(family.member(patch.values[0]).model.design.specimen)
        likes = (patch.trials[each].capacity for each in patch.likes()[0].tolist())
        labels[cells] = [
            (each.failure_mode.name, governs_column(each.failure_mode, is_specimen), each.status)
            for each in likes
        ]
        for way, lead in patch.leads().items():
            leads.setdefault(way, np.full(len(reasons), np.nan))[cells] = lead
    landscape.settle_safety()
    for cell, reason in landscape.failures.items():
        labels[cell], reasons[cell] = ("", "", NOT_SOLVED), reason
    capacity, strengths = _strengths(landscape)
    reserve = landscape.capacity / np.where(landscape.loads > 0, landscape.loads, np.nan)

    def text(column: NDArray[np.object_]) -> Labels:
        return column.astype(str).reshape(shape)

    return Grids(
        x,
        y,
        "N" if is_specimen else "MPa",
        capacity.reshape(shape),
        {name: each.reshape(shape) for name, each in strengths.items()},
        text(labels[:, 0]),
        text(labels[:, 1]),
        text(labels[:, 2]),
        text(reasons),
        {way: each.reshape(shape) for way, each in leads.items()},
        reserve.reshape(shape),
        landscape.margin.reshape(shape),
        landscape.trials,
        landscape.gathered(SmoothRegion.least_way).reshape(shape),
        landscape.needed.reshape(shape),
        landscape.safety.reshape(shape),
    )
