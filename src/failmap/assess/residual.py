"""Residual strength against crack size, as a table and as a figure's data."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from failmap.assess import margins
from failmap.assess.margins import Result
from failmap.config.problem import Problem
from failmap.kinds import FULL
from failmap.mechanics.ranges import Array
from failmap.models.base import Model
from failmap.studies.tables import Block


@dataclass(frozen=True)
class Residual:
    """Curves in MPa against a in mm, and the assessed joints that lie on them."""

    table: Block
    border: float  # the a at which the closed form changes equation
    results: Sequence[Result]


def residual(problem: Problem, results: Sequence[Result]) -> Residual:
    """Both models' curves, out to well past the joints' cracks and critical cracks."""
    real = problem.specimen
    h, tau_y, ls = real.thickness, real.shear_yield, real.ls_over_h
    assert h and tau_y and ls
    sizes = [
        each.get(name) or 0 for each in results for name in ("crack_half_length_mm", "critical_crack_half_length_mm")
    ]
    end = min(2.5 * max(*sizes, 4 * h) / h, real.joint.half_width * (1 - 1e-6), 1e6)
    border = problem.settings.regimes.boundary - ls
    a = np.concatenate([np.geomspace(1e-4, end, 120), np.linspace(0, end, 201), [border - 1e-9, border]])
    a = np.unique(a[(a >= 1e-4) & (a <= end)])

    def curve(model: Model | None) -> Array:
        if model is None:
            return np.full(a.size + 1, np.nan)
        return tau_y * np.append(1, model.strength(a, np.array(ls)).tau_f_over_tau_y)

    table = {
        "crack_half_length_mm": np.append(0, a) * h,
        "tau_f_full_field_MPa": curve(problem.model(FULL)),
        "tau_f_closed_form_MPa": curve(margins.closed_form(problem)),
        "net_section_MPa": tau_y * real.joint.ligament(np.append(0, a)),
    }
    return Residual(table, border * h, results)
