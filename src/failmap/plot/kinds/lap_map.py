"""A lap's own failure map."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from failmap.config import axes
from failmap.config.axes import Span
from failmap.errors import InputError
from failmap.joint.models.specimen import SpecimenModel
from failmap.numerics.ranges import Array
from failmap.plot import defaults, lap_model
from failmap.plot.kinds.failure_map import FailureMap
from failmap.plot.lap_model import Lap, LapElements
from failmap.plot.scenes import Limits
from failmap.plot.study import Default
from failmap.render.csv_text import Columns
from failmap.sandwich.parameters import Joint
from failmap.sandwich.regimes import FAILS_UNLOADED
from failmap.specimens.build import LONGEST_CRACK, SHORTEST_CRACK


class LapMap(FailureMap):
    takes_specimens = True

    @property
    def subject(self) -> SpecimenModel:
        return SpecimenModel(self.design, self.settings)

    @property
    def joint(self) -> Joint:
        return lap_model.as_plate(self.subject.build)

    @property
    def is_expensive(self) -> bool:
        return False

    def defaults(self) -> dict[str, Default]:
        cracks, lengths = (
            [getattr(mark, name) for mark in self.plot.marks] for name in ("a_over_h", "ls_over_h")
        )
        longest = self.joint.half_width
        shortest, _ = defaults.around(min(0.1, 0.02 * longest), 1, cracks, (SHORTEST_CRACK, np.inf))
        a_over_h = Span(shortest, min(max([0.9 * longest, *cracks]), LONGEST_CRACK * longest), 200)
        ls_over_h = Span(
            *defaults.around(0.1, 1e3, [*lengths, self.design.ls_over_h or 1], (1e-3, 1e6)), 200
        )
        return {"a_over_h": Default(a_over_h), "ls_over_h": Default(ls_over_h)}

    def check(self) -> None:
        build = self.subject.build
        if build.specimen.longest_crack(build.size) < build.size["thickness"]:
            raise InputError.invalid(
                "geometry.overlap", "is too short, beside the layer's thickness, for a map"
            )
        self.subject.check_crack(self.config.load_case, "joint.crack_length")
        super().check()

    def window(self, name: str) -> Limits:
        low, high = super().window(name)
        return (
            (low, min(high, LONGEST_CRACK * self.joint.half_width))
            if name == "a_over_h"
            else (low, high)
        )

    def _lap(self, ls: Array) -> Lap:
        return Lap(self.design, self.config.load_case.delta_T, self.settings, lap_model.rows(ls))

    def model(self, **changes: float) -> LapElements:
        """Solved at the grid's own cracks, if they are few."""
        cracks, joint = self.grid["a_over_h"], self.joint
        ends = np.minimum(axes.extremes(cracks), LONGEST_CRACK * joint.half_width)
        columns = lap_model.columns(joint, ends.min(), ends.max())
        are_few = len(cracks) <= columns.size
        if are_few:
            columns = np.minimum(axes.values(cracks), ends.max())
        return LapElements(self._lap(axes.values(self.grid["ls_over_h"])), columns, not are_few)

    def drawn_model(self) -> LapElements:
        columns = lap_model.columns(self.joint, *self.window("a_over_h"))
        return LapElements(
            self._lap(np.geomspace(*self.window("ls_over_h"), 200)), columns, between=True
        )

    def _overlaid(self) -> list[Any]:
        return []

    @property
    def columns(self) -> list[str]:
        return [*super().columns, "capacity_N"]

    def table(self) -> Iterator[Columns]:
        whole = self.subject.collapse_load(self.config.load_case.with_crack(0.0))
        for block in super().table():
            force = whole * block["tau_f_over_tau_y"]
            yield block | {
                "status": np.where(force == 0, FAILS_UNLOADED, block["status"]),
                "capacity_N": force,
            }
