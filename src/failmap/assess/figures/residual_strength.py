"""Residual strength against crack size, as a table and as a figure's data."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from failmap.assess.findings import Findings
from failmap.joint.capacity import Absent, value_or_none
from failmap.joint.models.plate import PlateModel
from failmap.loading import Loading
from failmap.numerics.ranges import Array
from failmap.sandwich.models import CLOSED, FULL
from failmap.sandwich.models.centre_crack import Strengths

CURVES = (FULL, CLOSED)


@dataclass(frozen=True)
class Residual:
    """Curves in MPa against a in mm, and the assessed joints that lie on them."""

    loading: Loading
    crack: Array
    full_field: Array
    closed_form: Array
    net_section: Array
    substrate_yield: Array | None
    border: float  # the a at which the closed form changes equation
    joints: Sequence[Findings]
    #: With scatter: rows of the 5th and the 95th percentile.
    band: Array | None = None

    @property
    def credited(self) -> Array:
        return (
            self.full_field
            if self.substrate_yield is None
            else np.minimum(self.full_field, self.substrate_yield)
        )

    def table(self) -> dict[str, Array]:
        found = {
            "crack_half_length_mm": self.crack,
            "tau_f_full_field_MPa": self.full_field,
            "tau_f_closed_form_MPa": self.closed_form,
            "net_section_MPa": self.net_section,
        }
        if self.substrate_yield is not None:
            found["substrate_yield_load_MPa"] = self.substrate_yield
        if self.band is not None:
            found["tau_f_5pct_MPa"], found["tau_f_95pct_MPa"] = self.band
        return {self.loading.named(name): column for name, column in found.items()}


def residual(plate: PlateModel, joints: Sequence[Findings]) -> Residual:
    """Both models' curves, out to well past the joints' cracks and critical cracks."""
    h, ls = plate.h, plate.ls_over_h
    assert ls
    sizes = [each.crack_size for each in joints]
    sizes += [value_or_none(each.margins.critical_crack) or 0 for each in joints if each.margins]
    end = min(2.5 * max(*sizes, 4 * h) / h, plate.ratios.half_width * (1 - 1e-6), 1e6)
    border = plate.sandwich_model.regimes.boundary - ls
    a = np.concatenate(
        [np.geomspace(1e-4, end, 120), np.linspace(0, end, 201), [border - 1e-9, border]]
    )
    a = np.unique(a[(a >= 1e-4) & (a <= end)])

    def curve(model: Strengths | Absent) -> Array:
        if isinstance(model, Absent):
            return np.full(a.size + 1, np.nan)
        return plate.yield_stress * np.append(1, model.strength(a, np.array(ls)).tau_f_over_tau_y)

    from_zero = np.append(0, a)
    net_section = plate.yield_stress * plate.ratios.ligament(from_zero)
    substrates = (
        np.array(list(map(plate.substrate_yield_load, from_zero)))
        if plate.substrate_yield_ratio
        else None
    )
    curves = curve(plate.full_field()), curve(plate.closed_form())
    return Residual(
        plate.loading, from_zero * h, *curves, net_section, substrates, border * h, joints
    )
