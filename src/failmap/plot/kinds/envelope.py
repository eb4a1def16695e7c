"""The failure envelope of a centre crack, in the plane of remote shear and remote tension."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from failmap.config.requests import axes
from failmap.errors import InputError
from failmap.joint.capacity import FailureMode
from failmap.joint.load_case import LoadCase
from failmap.joint.models.combined_plate import CombinedPlateModel, load_direction
from failmap.plot import blocks
from failmap.plot.kinds.curve_study import CurveStudy
from failmap.plot.scenes import ComputedCurve, CurveScene, GuideLine
from failmap.plot.study import StudyKey
from failmap.render.csv_text import Columns
from failmap.sandwich import regimes
from failmap.sandwich.models.centre_crack import StrengthModel

#: The number of proportional loadings, from pure shear to pure tension, that make one envelope.
RAY_COUNT = 19
CRACK = "crack_half_length_mm"
SHEAR = "shear_stress_MPa"
NORMAL = "normal_stress_MPa"


class EnvelopePoint(NamedTuple):
    """The stresses at failure under one proportional loading, in MPa."""

    shear_stress: float
    normal_stress: float
    #: The share of G that is in shear, or NaN if there is none to give.
    shear_share: float
    status: str


class Envelope(CurveStudy[StrengthModel]):
    """The kind `envelope`, which has one curve for each crack."""

    columns = ("a_over_h", CRACK, SHEAR, NORMAL, "shear_share", "status")
    split_axis = "a_over_h"
    takes_both_loads = True

    @property
    def plate_model(self) -> CombinedPlateModel:
        """The finite element model of the plate under both loads."""
        return CombinedPlateModel(self.design, self.settings)

    def default_grid(self) -> dict[str, axes.Axis]:
        """Return the joint's crack, with half and twice that unless the config varies it."""
        model = self.plate_model
        crack = self.config.load_case.crack_size
        shortest, longest = model.crack_range()
        if crack is None:
            cracks = [
                min(a_over_h * model.h, fraction * longest)
                for a_over_h, fraction in ((1, 0.1), (3, 0.25), (10, 0.5))
            ]
        elif crack == 0:
            raise InputError.invalid(
                "joint.crack_half_length",
                "is 0; without a crack the curve is the adhesive's yield ellipse",
            )
        else:
            model.check_crack(LoadCase(crack), "joint.crack_half_length")
            cracks = [crack] if self.crack_varies else [crack / 2, crack, 2 * crack]
        covered = [length for length in cracks if shortest <= length <= longest]
        return {"a_over_h": tuple(float(f"{length / model.h:.12g}") for length in covered)}

    def check(self) -> None:
        model = self.plate_model
        for a_over_h in axes.extremes(self.grid["a_over_h"]).tolist():
            model.check_crack(LoadCase(a_over_h * model.h), "grid.a_over_h")

    def table_key(self) -> StudyKey:
        design = self.design
        return *super().table_key(), design.layer, design.substrate, design.dimensions

    def table(self) -> Iterator[Columns]:
        """Yield a block for each crack.

        Its rays are evenly spaced in angle, once each stress is divided by its strength alone.
        """
        for a_over_h in self.axis("a_over_h").tolist():
            crack = a_over_h * self.plate_model.h
            in_shear = self._failure_point(crack, shear=1, normal=0)
            in_tension = self._failure_point(crack, shear=0, normal=1)
            points = [in_shear]
            for angle in np.linspace(0, np.pi / 2, RAY_COUNT)[1:-1]:
                shear = in_shear.shear_stress * np.cos(angle)
                normal = in_tension.normal_stress * np.sin(angle)
                points.append(self._failure_point(crack, shear, normal))
            points.append(in_tension)
            yield self.block(a_over_h, crack, *zip(*points, strict=True))

    def _failure_point(self, crack: float, shear: float, normal: float) -> EnvelopePoint:
        """Return the point at which the joint fails under stresses in this proportion."""
        load_case = LoadCase(crack, shear_stress=shear, normal_stress=normal)
        capacity = self.plate_model.capacity(load_case)
        unit_normal, unit_shear = load_direction(load_case)
        shear_share = np.nan
        if capacity.bond_failure and capacity.bond_failure.shear_share is not None:
            shear_share = capacity.bond_failure.shear_share
        status = capacity.status
        if capacity.failure_mode is FailureMode.SUBSTRATES:
            status = regimes.SUBSTRATE_YIELDS
        load = capacity.failure_load
        return EnvelopePoint(load * unit_shear, load * unit_normal, shear_share, status)

    def scene(self, table: blocks.ColumnBlocks) -> CurveScene:
        columns = blocks.flatten(table)
        is_named_by_series = self.crack_varies and len(self.grid["a_over_h"]) == 1
        curves = []
        for crack in np.unique(columns[CRACK]).tolist():
            rows = columns[CRACK] == crack
            tags = {} if is_named_by_series else {CRACK: crack}
            curves.append(ComputedCurve(columns[SHEAR][rows], columns[NORMAL][rows], tags))

        load_case = self.config.load_case
        shear = load_case.shear_stress or 0.0
        normal = max(load_case.normal_stress or 0.0, 0.0)
        stars = []
        if shear or normal:
            stars.append(GuideLine(np.array([shear]), np.array([normal]), "the joint's load"))
        right = 1.08 * max(columns[SHEAR].max(), shear)
        top = 1.08 * max(columns[NORMAL].max(), normal)

        guides = []
        yield_stresses = self.design.yield_stresses
        if np.hypot(right / yield_stresses.shear, top / yield_stresses.tensile) > 1.05:  # in view
            angles = np.linspace(0, np.pi / 2, 60)
            yield_ellipse = GuideLine(
                yield_stresses.shear * np.cos(angles),
                yield_stresses.tensile * np.sin(angles),
                "yield of the adhesive, without a crack",
            )
            guides.append(yield_ellipse)
        return CurveScene(
            SHEAR,
            NORMAL,
            curves,
            guides,
            xscale="linear",
            yscale="linear",
            xlim=(0, right),
            ylim=(0, top),
            label="failure",
            stars=stars,
        )
