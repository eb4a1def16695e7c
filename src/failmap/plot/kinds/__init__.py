"""The kinds of figure. Each is a subclass of `Study`, and is imported when it is first needed.

    failure_map         the paper's failure map (Fig. 13)
    lap_map, lap_model  a lap's own failure map, and the method that computes it
    lap_rows            that method's direct solves, for a lap that softens or yields
    model_error         the error of the closed form, over the same plane

The others draw lines, and derive from `CurveStudy`:

    strength_contours   the ls/h at which a centre crack fails under a load (Fig. 14)
    k_calibration       the elastic K of a centre crack (Fig. 12)
    envelope            failure under shear and tension together
    tip_stress          the stress ahead of a semi-infinite crack (Figs. 2, 3)
    mode_mix            the mode mix behind its tip (Figs. 4 to 6)
    plastic_zone        the length and the shape of its plastic zone (Figs. 8 to 10)
    dundurs             the Dundurs parameters (Table 1)

`default_axes` has the axes that several kinds share. The design map is in `failmap.design`.
"""

from importlib import import_module
from typing import Any

from failmap.config.requests.entries import Entries
from failmap.config.resolving import resolution
from failmap.plot.study import Study
from failmap.specimens import SPECIMENS

STUDIES = {
    "failure-map": "plot.kinds.failure_map.FailureMap",
    "design-map": "design.maps.study.DesignMap",
    "model-error": "plot.kinds.model_error.ModelErrorMap",
    "strength-contours": "plot.kinds.strength_contours.StrengthContours",
    "envelope": "plot.kinds.envelope.Envelope",
    "k-calibration": "plot.kinds.k_calibration.KCalibration",
    "tip-stress": "plot.kinds.tip_stress.TipStressStudy",
    "mode-mix": "plot.kinds.mode_mix.ModeMixStudy",
    "plastic-zone": "plot.kinds.plastic_zone.ZoneLengthStudy",
    "plastic-zone-shape": "plot.kinds.plastic_zone.ZoneShapeStudy",
    "dundurs": "plot.kinds.dundurs.DundursStudy",
}
#: The kinds that have another class for a specimen.
SPECIMEN_STUDIES = {"failure-map": "plot.kinds.lap_map.LapMap"}


def study_class(kind_name: str, is_specimen: bool = False) -> type[Study[Any]]:
    """Return the class of a kind, for a centre crack or for a specimen."""
    path = STUDIES[kind_name]
    if is_specimen:
        path = SPECIMEN_STUDIES.get(kind_name, path)
    module_name, _, class_name = path.rpartition(".")
    study: type[Study[Any]] = getattr(import_module(f"failmap.{module_name}"), class_name)
    return study


def study_of(entries: Entries, source: str) -> Study[Any]:
    """Return the study that one combination of a config describes."""
    config = resolution.validated(entries, source)
    is_specimen = config.geometry.specimen in SPECIMENS
    return study_class(config.kind, is_specimen).from_config(config, entries, source)
