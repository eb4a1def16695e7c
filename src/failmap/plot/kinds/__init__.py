"""The kinds of figure. Each is a `Study`, which is imported when it is first asked for."""

from importlib import import_module
from typing import Any

from failmap.config import resolution
from failmap.config.entries import Entries
from failmap.plot.study import Study
from failmap.specimens import SPECIMENS

STUDIES = {
    "failure-map": "plot.kinds.failure_map.FailureMap",
    "design-map": "design.map_study.DesignMap",
    "model-error": "plot.kinds.model_error.ModelError",
    "strength-contours": "plot.kinds.strength_contours.StrengthContours",
    "envelope": "plot.kinds.envelope.Envelope",
    "k-calibration": "plot.kinds.k_calibration.KCalibration",
    "tip-stress": "plot.kinds.tip_stress.TipStresses",
    "mode-mix": "plot.kinds.mode_mix.ModeMixStudy",
    "plastic-zone": "plot.kinds.plastic_zone.ZoneLengths",
    "plastic-zone-shape": "plot.kinds.plastic_zone_shape.ZoneShapes",
    "dundurs": "plot.kinds.dundurs.Dundurs",
}
#: The kinds that have another class for a specimen.
SPECIMEN_STUDIES = {"failure-map": "plot.kinds.lap_map.LapMap"}


def study_class(kind_name: str, is_specimen: bool = False) -> type[Study[Any]]:
    """Return the class of a kind."""
    path = STUDIES[kind_name]
    if is_specimen:
        path = SPECIMEN_STUDIES.get(kind_name, path)
    module_name, _, class_name = path.rpartition(".")
    study: type[Study[Any]] = getattr(import_module(f"failmap.{module_name}"), class_name)
    return study


def study_of(given: Entries, source: str) -> Study[Any]:
    """Return the study that one combination of a config describes."""
    config = resolution.validated(given, source)
    is_specimen = config.geometry.specimen in SPECIMENS
    return study_class(config.kind, is_specimen).from_config(config, given, source)
