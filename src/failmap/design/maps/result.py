"""The cells of a design map: how each joint fails, and under what load."""

from dataclasses import dataclass

import numpy as np

from failmap.config.variables import DesignAxis
from failmap.design.family import JointFamily, Trial
from failmap.design.sampling.capacity_grid import CapacityGrid
from failmap.design.sampling.smooth_region import SmoothRegion
from failmap.joint.capacity import FailureMode
from failmap.joint.models.combined_plate import load_direction
from failmap.loading import Loading
from failmap.numerics import blas
from failmap.numerics.ranges import Array, Labels, Mask
from failmap.render.failure_modes import governs_column

#: The statuses of blank cells.
NO_JOINT = "no-joint"
NOT_SOLVED = "not-solved"


@dataclass(frozen=True)
class MapResult:
    """Each array has the shape (x values, y values). A blank cell has NaN, or empty text."""

    x: DesignAxis
    y: DesignAxis
    #: The unit of all loads: N for a specimen, and MPa for a centre crack.
    unit: str
    #: The capacity that is contoured. Under both shear and tension it is the shear stress.
    capacity: Array
    #: The table's columns of failure loads. A centre crack's are the layer's own, as in `assess`.
    load_columns: dict[str, Array]
    #: The name of each cell's `FailureMode`.
    mode_names: Labels
    #: The table's columns of these names.
    governs: Labels
    status: Labels
    #: Why a cell is blank.
    blank_reasons: Labels
    #: Continuous fields that are positive where a failure mode governs. Some modes have none.
    mode_indicators: dict[FailureMode, Array]
    #: This is NaN without a load.
    reserve_factor: Array
    #: This is positive where the joint holds, and NaN without a load.
    margin: Array
    #: The joints that were solved directly.
    trials: list[Trial]

    # The margin follows from these three.
    #: The capacity, continued below 0 where the joint fails with no load.
    signed_capacity: Array
    #: The load times the required reserve factor.
    required_capacity: Array
    #: The margin against the other requirements. It is infinite where none was checked.
    safety_margin: Array

    @property
    def holds(self) -> Mask:
        """Whether each cell's joint holds. A blank cell does not."""
        return self.margin > 0


@blas.one_thread()
def solve_map(family: JointFamily, x: DesignAxis, y: DesignAxis) -> MapResult:
    """Compute every cell, by the adaptive kriging of `CapacityGrid`.

    Each cell copies its `governs` and `status` from the nearest directly solved joint with the
    same failure mode.
    """
    grid = CapacityGrid(family, [np.array(x.values), np.array(y.values)])
    grid.refine_capacity()
    shape = len(x.values), len(y.values)
    is_specimen = bool(grid.regions[0].first_member.design.specimen)

    size = grid.faults.size
    labels = np.full((size, 3), ("", "", NO_JOINT), object)  # the mode, `governs` and `status`
    indicators: dict[FailureMode, Array] = {}
    for region in grid.regions:
        sources, _ = region.label_sources()
        for cell, source in zip(region.grid_cells, sources, strict=True):
            solved = region.trials[source].capacity
            mode = solved.failure_mode
            labels[cell] = mode.name, governs_column(mode, is_specimen), solved.status
        for mode, indicator in region.mode_indicators().items():
            indicators.setdefault(mode, np.full(size, np.nan))[region.grid_cells] = indicator

    grid.refine_safety()
    blank_reasons = grid.faults.copy()
    for cell, reason in grid.failures.items():
        labels[cell] = "", "", NOT_SOLVED
        blank_reasons[cell] = reason
    mode_names, governs, status = (column.astype(str).reshape(shape) for column in labels.T)

    capacity, load_columns = _failure_loads(grid)
    reserve_factor = grid.capacity / np.where(grid.applied_loads > 0, grid.applied_loads, np.nan)
    return MapResult(
        x=x,
        y=y,
        unit="N" if is_specimen else "MPa",
        capacity=capacity.reshape(shape),
        load_columns={name: column.reshape(shape) for name, column in load_columns.items()},
        mode_names=mode_names,
        governs=governs,
        status=status,
        blank_reasons=blank_reasons.astype(str).reshape(shape),
        mode_indicators={mode: field.reshape(shape) for mode, field in indicators.items()},
        reserve_factor=reserve_factor.reshape(shape),
        margin=grid.margin.reshape(shape),
        trials=list(grid.trials.values()),
        signed_capacity=grid.assemble(SmoothRegion.signed_capacity).reshape(shape),
        required_capacity=grid.required_capacity.reshape(shape),
        safety_margin=grid.safety_margin.reshape(shape),
    )


def _failure_loads(grid: CapacityGrid) -> tuple[Array, dict[str, Array]]:
    """Return the capacity that is contoured, and the table's columns of failure loads.

    If both shear and tension occur, each stress has a column, and the shear is contoured.
    """
    capacity = grid.capacity
    designs = [region.first_member.model.design for region in grid.regions]
    if designs[0].specimen:
        return capacity, {"capacity_N": capacity}
    bond_load = grid.assemble(lambda region: region.bond_failure_load().load)
    loadings = {loading for design in designs for loading in design.modes}
    if len(loadings) == 1:
        return capacity, {loadings.pop().named("tau_f_MPa"): bond_load}

    directions = np.full((capacity.size, 2), np.nan)  # the tension and the shear for a load of 1
    for region, design in zip(grid.regions, designs, strict=True):
        if design.has_both_loads:
            load_cases = map(grid.family.load_case, region.values)
            directions[region.grid_cells] = list(map(load_direction, load_cases))
        elif design.loading is Loading.SHEAR:
            directions[region.grid_cells] = 0, 1
        else:
            directions[region.grid_cells] = 1, 0
    tension, shear = directions.T
    return capacity * shear, {"tau_f_MPa": bond_load * shear, "sigma_f_MPa": bond_load * tension}
