"""The residual strength of a centre-cracked plate in one mode, against its crack's half-length."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from failmap.assess.figures.joint_marks import COLLAPSE_STYLE, SCATTER_BAND_STYLE, JointMarks
from failmap.assess.findings import Findings
from failmap.config.resolving.resolved import ResolvedConfig
from failmap.joint.capacity import Absent, value_or_none
from failmap.joint.models.plate import PlateModel
from failmap.loading import Loading
from failmap.numerics.ranges import Array
from failmap.render.csv_text import Columns
from failmap.render.figures import parameter_labels, symbols
from failmap.render.figures.look import BLUE, DASHES, INK, VERMILION, Drawing
from failmap.render.figures.page import Page
from failmap.sandwich.models import CLOSED, FULL
from failmap.sandwich.models.centre_crack import StrengthModel

#: The range of a/h over which the curves may be drawn, besides 0.
MIN_A_OVER_H = 1e-4
MAX_A_OVER_H = 1e6


@dataclass(frozen=True)
class ResidualStrength:
    """Curves of stress in MPa against the crack's half-length in mm."""

    crack: Array
    full_field: Array
    #: This is NaN if the closed form does not cover the joint.
    closed_form: Array
    #: The half-length at which the closed form jumps from one equation to the other.
    jump: float
    net_section: Array
    substrate_yield: Array | None
    #: If the design has scatter, the 5th and the 95th percentile, with shape (2, cracks).
    band: Array | None

    def table(self, loading: Loading) -> Columns:
        """Return the curves by the names of their columns."""
        columns = {
            "crack_half_length_mm": self.crack,
            "tau_f_full_field_MPa": self.full_field,
            "tau_f_closed_form_MPa": self.closed_form,
            "net_section_MPa": self.net_section,
        }
        if self.substrate_yield is not None:
            columns["substrate_yield_load_MPa"] = self.substrate_yield
        if self.band is not None:
            columns["tau_f_5pct_MPa"], columns["tau_f_95pct_MPa"] = self.band
        return {loading.named(name): column for name, column in columns.items()}


def draw(
    config: ResolvedConfig, plate: PlateModel, joints: Sequence[Findings], labels: Sequence[str]
) -> tuple[Page, dict[str, Columns]]:
    """Return the figure of one design with its joints, and its table by its file's ending."""
    curves = _residual_strength(plate, joints)
    page = Page(config.plot)
    stress_name = "shear" if plate.loading is Loading.SHEAR else "tensile"
    with page.styled():
        ax = page.add_subplot(
            xlabel="crack half-length $a$ (mm)", ylabel=f"{stress_name} stress (MPa)"
        )
        _draw_strengths(ax, curves, config.design.ratios.is_thick)
        limit_label = f"{stress_name} yield"
        if config.design.ratios.h_over_W:
            limit_label = "collapse of the ligament"
        ax.plot(curves.crack, curves.net_section, label=limit_label, **COLLAPSE_STYLE)

        marks = JointMarks(ax, joints, 1, "MPa")
        loads = marks.draw_loads()
        marks.draw_stars()
        if config.model_name not in (FULL, CLOSED):
            _draw_model_points(ax, config, joints)
        highest = max([curves.net_section[0], *loads])
        ax.set(xlim=(0, curves.crack[-1]), ylim=(0, 1.06 * highest))

        # The legend names the models, so the caption need not.
        facts = [
            fact
            for key, fact in parameter_labels.of_config(config).items()
            if key not in ("model", "edges")
        ]
        handles, _ = ax.get_legend_handles_labels()
        drawing = Drawing(handles)
        drawing.label_steps.append(lambda: marks.draw_labels(labels))
        page.finish([drawing], facts)
    return page, {"csv": curves.table(plate.loading)}


def _residual_strength(plate: PlateModel, joints: Sequence[Findings]) -> ResidualStrength:
    """Solve both models' curves, out to well past the joints' cracks and critical cracks."""
    h = plate.h
    assert plate.ls_over_h
    longest = max(
        max(joint.crack_size, value_or_none(joint.critical_crack) or 0) for joint in joints
    )
    end = min(2.5 * max(longest, 4 * h) / h, plate.ratios.half_width * (1 - 1e-6), MAX_A_OVER_H)
    jump = plate.sandwich_model.regimes.boundary - plate.ls_over_h
    samples = np.concatenate(
        [np.geomspace(MIN_A_OVER_H, end, 120), np.linspace(0, end, 201), [jump - 1e-9, jump]]
    )
    cracked = np.unique(samples[(samples >= MIN_A_OVER_H) & (samples <= end)])
    a_over_h = np.append(0, cracked)

    def strengths(model: StrengthModel | Absent) -> Array:
        if isinstance(model, Absent):
            return np.full(a_over_h.size, np.nan)
        ratios = model.strength(cracked, np.array(plate.ls_over_h)).tau_f_over_tau_y
        return plate.yield_stress * np.append(1, ratios)

    cracks = a_over_h * h
    net_section = plate.yield_stress * plate.ratios.ligament(a_over_h)
    full_field = strengths(plate.full_field())
    closed_form = strengths(plate.closed_form())
    failure_load = full_field
    substrate_yield = None
    if plate.substrate_yield_ratio:
        substrate_yield = np.array([plate.substrate_yield_load(crack) for crack in a_over_h])
        failure_load = np.minimum(full_field, substrate_yield)

    band = None
    if plate.design.scatter:  # about the full field's curve, whichever model gave the verdict
        from failmap.joint.probability import percentiles

        model = PlateModel(plate.full_field(), plate.design)
        band = percentiles.capacity_band(model, joints[0].load_case, cracks, failure_load)
    return ResidualStrength(
        cracks, full_field, closed_form, jump * h, net_section, substrate_yield, band
    )


def _draw_strengths(ax: Axes, curves: ResidualStrength, is_thick: bool) -> None:
    cracks = curves.crack
    ax.plot(cracks, curves.full_field, color=BLUE, linewidth=1.8, label="strength, full field")
    if curves.band is not None:
        ax.fill_between(cracks, *curves.band, **SCATTER_BAND_STYLE)
    if np.isfinite(curves.closed_form).any():
        label = "strength, closed form"
        if not is_thick:
            label += " ($H$ → ∞)"
        gap = np.searchsorted(cracks, curves.jump * (1 - 1e-12))  # a NaN there breaks the line
        ax.plot(
            np.insert(cracks, gap, np.nan),
            np.insert(curves.closed_form, gap, np.nan),
            color=VERMILION,
            linestyle=DASHES[1],
            label=label,
        )
    if curves.substrate_yield is not None:
        label = "adherend yield"
        ax.plot(cracks, curves.substrate_yield, color=INK, linestyle=DASHES[2], label=label)


def _draw_model_points(ax: Axes, config: ResolvedConfig, joints: Sequence[Findings]) -> None:
    """Draw the joints' strengths by a finite element model, which has no curve."""
    points = [
        (joint.crack_size, joint.capacity.bond_failure_load) for joint in joints if joint.capacity
    ]
    model = f"{symbols.MODELS[config.model_name]}, {config.values['geometry.edges']} edges"
    ax.plot(
        *np.transpose(points), "s", color=BLUE, markerfacecolor="none", label=f"strength, {model}"
    )
