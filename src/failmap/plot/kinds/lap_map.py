"""A lap's own failure map, over the same plane as the paper's. `lap_model` has the method."""

from collections.abc import Iterator

import numpy as np

from failmap.config.requests import axes
from failmap.config.requests.axes import Axis, Span
from failmap.errors import InputError
from failmap.joint.models.specimen import SpecimenModel
from failmap.numerics.ranges import Array
from failmap.plot.blocks import ColumnBlocks
from failmap.plot.kinds import lap_model
from failmap.plot.kinds.default_axes import MAP_POINTS, widened
from failmap.plot.kinds.failure_map import FailureMap
from failmap.plot.kinds.lap_model import LapFamily, LapMapModel
from failmap.plot.kinds.lap_rows import Rows
from failmap.plot.scenes import Limits
from failmap.render.csv_text import Columns
from failmap.sandwich.parameters import Joint
from failmap.sandwich.regimes import FAILS_UNLOADED
from failmap.specimens.body import LONGEST_CRACK, SHORTEST_CRACK


class LapMap(FailureMap):
    """The kind `failure-map`, for a lap. Its table also has the failure load in N."""

    takes_specimens = True
    shares_solves = True

    @property
    def specimen_model(self) -> SpecimenModel:
        """The finite element model of the config's own lap."""
        return SpecimenModel(self.design, self.settings)

    @property
    def joint(self) -> Joint:
        """The plate whose W stands for the crack that would leave the lap no bond."""
        return lap_model.equivalent_plate(self.specimen_model.body)

    @property
    def longest_crack(self) -> float:
        """The greatest a/h that can be solved."""
        return LONGEST_CRACK * self.joint.half_width

    @property
    def is_expensive(self) -> bool:
        """A lap's map is drawn as curves, and is one job, although it uses finite elements."""
        return False

    def default_grid(self) -> dict[str, Axis]:
        cracks = [mark.a_over_h for mark in self.plot.marks]
        bond_length = self.joint.half_width
        shortest, _ = widened(min(0.1, 0.02 * bond_length), 1, cracks, (SHORTEST_CRACK, np.inf))
        longest = min(max([0.9 * bond_length, *cracks]), self.longest_crack)
        fracture_lengths = [mark.ls_over_h for mark in self.plot.marks]
        fracture_lengths.append(self.design.ls_over_h or 1)
        return {
            "a_over_h": Span(shortest, longest, MAP_POINTS),
            "ls_over_h": Span(*widened(0.1, 1e3, fracture_lengths, (1e-3, 1e6)), MAP_POINTS),
        }

    def check(self) -> None:
        build = self.specimen_model.body
        if build.specimen.longest_crack(build.size) < build.size["thickness"]:
            raise InputError.invalid(
                "geometry.overlap", "is too short for a map, compared with the bondline thickness"
            )
        self.specimen_model.check_crack(self.config.load_case, "joint.crack_length")
        super().check()

    def limits(self, name: str) -> Limits:
        low, high = super().limits(name)
        if name == "a_over_h":
            high = min(high, self.longest_crack)
        return low, high

    def model(self, **ratios: float) -> LapMapModel:
        """Return the table's model, which is solved at the grid's own cracks if they are few."""
        family = self._family(self.axis("ls_over_h"))
        grid_cracks = self.grid["a_over_h"]
        ends = np.minimum(axes.extremes(grid_cracks), self.longest_crack)
        cracks = lap_model.column_cracks(self.joint, ends.min(), ends.max())
        if len(grid_cracks) > cracks.size:
            return LapMapModel(family, cracks, interpolates=True)
        cracks = np.minimum(axes.values(grid_cracks), ends.max())
        return LapMapModel(family, cracks, interpolates=False)

    def drawn_model(self) -> LapMapModel:
        cracks = lap_model.column_cracks(self.joint, *self.limits("a_over_h"))
        family = self._family(np.geomspace(*self.limits("ls_over_h"), MAP_POINTS))
        return LapMapModel(family, cracks, interpolates=True)

    def overlay_model(self) -> None:
        """Return nothing, as the paper has no formula for a lap."""

    def _family(self, ls: Array) -> LapFamily:
        """Return the laps of a map over these values of ls/h."""
        rows = Rows.covering(ls)
        return LapFamily(self.design, self.config.load_case.delta_T, self.settings, rows)

    @property
    def columns(self) -> list[str]:
        return [*super().columns, "capacity_N"]

    def table(self) -> Iterator[Columns]:
        uncracked = self.config.load_case.with_crack(0.0)
        collapse_load = self.specimen_model.collapse_load(uncracked)
        for block in super().table():
            force = collapse_load * block["tau_f_over_tau_y"]
            status = np.where(force == 0, FAILS_UNLOADED, block["status"])
            yield block | {"status": status, "capacity_N": force}

    def table_warnings(self, table: ColumnBlocks) -> list[str]:
        """The solves of the table are kept, so none is repeated for this."""
        return self.model().warnings()
