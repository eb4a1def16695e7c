"""The failure curve of a centre crack in the plane of shear and tension."""

from collections.abc import Iterator
from dataclasses import astuple
from typing import Any

import numpy as np

from failmap.config import axes
from failmap.errors import InputError
from failmap.joint.capacity import FailureMode
from failmap.joint.load_case import LoadCase
from failmap.joint.models.combined_plate import CombinedPlateModel, load_direction
from failmap.plot import blocks
from failmap.plot.blocks import ColumnBlocks
from failmap.plot.kinds.curve_study import CurveStudy
from failmap.plot.scenes import Curves, Guide, Line
from failmap.plot.study import Default
from failmap.render.csv_text import Columns
from failmap.sandwich import regimes
from failmap.sandwich.models.centre_crack import Strengths

POINTS = 19
CRACK, SHEAR, NORMAL = "crack_half_length_mm", "shear_stress_MPa", "normal_stress_MPa"


class Envelope(CurveStudy[Strengths]):
    columns = ("a_over_h", CRACK, SHEAR, NORMAL, "shear_share", "status")
    split_axis = "a_over_h"
    takes_both_loads = True

    @property
    def subject(self) -> CombinedPlateModel:
        return CombinedPlateModel(self.design, self.settings)

    def defaults(self) -> dict[str, Default]:
        """The joint's own crack, with half and twice that unless other cases give other cracks."""
        model, own = self.subject, self.config.load_case.crack_size
        shortest, longest = model.crack_range()
        if own:
            model.check_crack(LoadCase(own), "joint.crack_half_length")
        if own is None:
            cracks = [
                min(size * model.h, share * longest)
                for size, share in ((1, 0.1), (3, 0.25), (10, 0.5))
            ]
        elif own == 0:
            raise InputError.invalid(
                "joint.crack_half_length",
                "is 0; without a crack the curve is the layer's yield ellipse",
            )
        else:
            cracks = [own] if self.crack_varies else [own / 2, own, 2 * own]
        lengths = (
            float(f"{each / model.h:.12g}") for each in cracks if shortest <= each <= longest
        )
        return {"a_over_h": Default(tuple(lengths))}

    def check(self) -> None:
        model = self.subject
        for a in axes.extremes(self.grid["a_over_h"]).tolist():
            model.check_crack(LoadCase(a * model.h), "grid.a_over_h")

    def identity(self) -> tuple[Any, ...]:
        return *super().identity(), self.design.layer, self.design.substrate, self.design.dimensions

    def _point(self, crack: float, normal: float, shear: float) -> tuple[float, float, float, str]:
        """Where the curve crosses the ray of these stresses."""
        load_case = LoadCase(crack, shear, normal)
        found, (tension, sliding) = self.subject.capacity(load_case), load_direction(load_case)
        share = found.bond_failure.shear_share if found.bond_failure else None
        status = (
            regimes.SUBSTRATE_YIELDS
            if found.failure_mode is FailureMode.SUBSTRATES
            else found.status
        )
        return (
            found.failure_load * sliding,
            found.failure_load * tension,
            np.nan if share is None else share,
            status,
        )

    def table(self) -> Iterator[Columns]:
        for a in self.axis("a_over_h").tolist():
            crack = a * self.subject.h
            in_shear, in_tension = self._point(crack, 0, 1), self._point(crack, 1, 0)
            angles = np.linspace(0, np.pi / 2, POINTS)[1:-1]
            between = [
                self._point(crack, in_tension[1] * np.sin(each), in_shear[0] * np.cos(each))
                for each in angles
            ]
            yield self.block(a, crack, *zip(in_shear, *between, in_tension, strict=True))

    def scene(self, table: ColumnBlocks) -> Curves:
        found, lines = blocks.gather(table), []
        for crack in np.unique(found[CRACK]).tolist():
            own = found[CRACK] == crack
            tags = {} if self.crack_varies and len(self.grid["a_over_h"]) == 1 else {CRACK: crack}
            lines.append(Line(found[SHEAR][own], found[NORMAL][own], tags))
        load_case, (tensile, shear) = self.config.load_case, astuple(self.design.yield_stresses)
        angles = np.linspace(0, np.pi / 2, 60)
        ellipse = Guide(
            shear * np.cos(angles), tensile * np.sin(angles), "yield of the layer, without a crack"
        )
        load = load_case.shear_stress or 0.0, max(load_case.normal_stress or 0.0, 0.0)
        points = (
            [Guide(np.array(load[:1]), np.array(load[1:]), "the joint's load")] if any(load) else []
        )
        xlim, ylim = (
            (0, 1.08 * max(found[name].max(), at))
            for name, at in zip((SHEAR, NORMAL), load, strict=True)
        )
        shown = [ellipse] if np.hypot(xlim[1] / shear, ylim[1] / tensile) > 1.05 else []
        return Curves(
            SHEAR,
            NORMAL,
            lines,
            shown,
            ("linear", "linear"),
            xlim,
            ylim,
            label="failure",
            points=points,
        )
