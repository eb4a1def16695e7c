"""The registry of kinds. A kind is a module in `studies`, a module in `figures`, and a line here."""

from dataclasses import dataclass
from importlib import import_module
from types import ModuleType

PLATE = ("geometry.thickness", "geometry.half_width", "geometry.width", "geometry.edges")
MAP = (*PLATE, "regimes.boundary", "plot.marks", "joint", "materials.layer")
CONTOURS = ("regimes", "plot.levels", "plot.fill", "plot.overlay", "plot.contours_csv")
STRESSES = ("stress_over_k_tip", "stress_over_k_remote")
MIXES = ("opening_over_sliding", "phase_angle_deg", "relative_to_tip")
QUANTITIES = (*STRESSES, *MIXES)


@dataclass(frozen=True)
class Kind:
    """What a kind is made of, and what it can use."""

    study_name: str
    figure_name: str
    models: tuple[str, ...]  # the first is the default
    axes: tuple[str, ...]
    keys: tuple[str, ...] = ()  # beyond those that every kind takes
    quantities: tuple[str, ...] = ()  # for plot.quantity
    series: bool = True

    @property
    def study(self) -> ModuleType:
        """With `columns(problem)`, `table(problem)` and `scene(problem, table)`."""
        return import_module(f"failmap.studies.{self.study_name}")

    @property
    def figure(self) -> ModuleType:
        """With `draw(axes, members)`."""
        return import_module(f"failmap.figures.{self.figure_name}")


CLOSED, FULL, STRIP, J2 = "closed-form", "full-field", "fe-strip-yield", "fe-j2"
KINDS = {
    "failure-map": Kind("failure_map", "failure_map", (CLOSED, FULL), ("a_over_h", "ls_over_h"), MAP + CONTOURS),
    "model-error": Kind("model_error", "model_error", (FULL,), ("a_over_h", "ls_over_h"), MAP, series=False),
    "strength-contours": Kind(
        "strength_contours", "curves", (CLOSED, FULL, STRIP, J2), ("a_over_h", "tau_over_tau_y"), MAP
    ),
    "k-calibration": Kind("k_calibration", "curves", (CLOSED, FULL, STRIP), ("a_over_h",), PLATE),
    "tip-stress": Kind("tip_stress", "curves", (FULL,), ("x_over_h",), (), STRESSES),
    "mode-mix": Kind(
        "mode_mix", "curves", (FULL, J2), ("x_over_h", "c_over_h", "k_remote"), ("plot.phase_constant_deg",), MIXES
    ),
    "plastic-zone": Kind("plastic_zone", "curves", (FULL, J2), ("k_remote",)),
    "plastic-zone-shape": Kind("plastic_zone_shape", "curves", (J2,), ("k_remote",)),
    "dundurs": Kind("dundurs", "curves", (CLOSED,), ()),
}
