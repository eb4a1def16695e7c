"""The material that a fit gives, and the checks on the file that `--save` writes it to."""

import math
from codecs import BOM_UTF8
from pathlib import Path
from typing import Any

import numpy as np

from failmap import __version__
from failmap.assess.report import material_sources
from failmap.config.definition.keys import layer_unit
from failmap.config.requests import material_file
from failmap.errors import InputError
from failmap.fit.estimate import MAX_SCATTER, LayerEstimate
from failmap.fit.measurements import EXPONENTS, FITTABLE, MeasurementTable
from failmap.fit.report import fitted_property
from failmap.render.figure_files import is_same_file
from failmap.tables.joint_table import JointTable

#: The layer's fields that a material holds. Those that were not fitted are copied from the config.
SAVED_NAMES = ("E", "nu", *FITTABLE, "expansion", "softening")


def fitted_material(table: MeasurementTable, estimate: LayerEstimate) -> dict[str, Any]:
    """Return the tests' layer with its fitted properties, as the keys of a material file.

    A yield stress or a toughness that is not fixed is saved as its lower bound, with its ranges.
    If it has no lower bound, it is left out.
    """
    if not estimate.is_usable:
        raise InputError(
            f"there is no material to save: the tests scatter by {estimate.scatter:.0%} about the "
            f"best fit, and a scatter of over {MAX_SCATTER:.0%} is no fit"
        )
    layer = table.config.design.layer
    copied_names = [name for name in SAVED_NAMES if name not in estimate.properties]
    values = {}
    for name in copied_names:
        if len({getattr(case.design.layer, name) for case in table.cases}) > 1:
            raise InputError(
                f"the tests' adhesives differ in {name}, so there is no one material to save"
            )
        if name not in EXPONENTS or name == layer.exponent_name:
            values[name] = getattr(layer, name)
    values["softening"] = layer.softening or None  # the default of 0 is not written

    ranges = {
        bounded.name: list(bounded.ranges)
        for bounded in layer.bounded_properties
        if bounded.name in copied_names
    }
    for name, fitted in estimate.properties.items():
        values[name] = fitted.value or fitted.low
        if fitted.low and not fitted.value and name not in EXPONENTS:
            ranges[name] = fitted.intervals
    exponent = estimate.properties.get(layer.exponent_name)
    if exponent and not exponent.value:
        values[layer.exponent_name] = _weakest_exponent(
            layer.exponent_name, exponent.intervals, values
        )

    material: dict[str, Any] = {
        name: with_unit(name, value) for name, value in values.items() if value is not None
    }
    if ranges:
        material["lower_bounds"] = list(ranges)
        material["ranges"] = {
            name: [[with_unit(name, low), with_unit(name, high)] for low, high in intervals]
            for name, intervals in ranges.items()
        }
    material["tested_thickness"] = f"{np.median(table.thicknesses):.4g} mm"
    if estimate.section:
        material["fitted_section"] = estimate.section.value
    material["source"] = _source(table, estimate)
    return material


def with_unit(name: str, value: float, digits: int = 6) -> str:
    """Return a value of one of the layer's properties as a config would give it."""
    return f"{value:.{digits}g} {layer_unit(name)}".rstrip()


def _weakest_exponent(
    name: str, intervals: list[tuple[float, float]], values: dict[str, float | None]
) -> float:
    """Return the exponent that gives the least capacity, of all those that the tests allow.

    That is the least exponent of the power law. A greater Benzeggagh–Kenane exponent keeps the
    toughness under mixed modes nearer to G_Ic, which is usually the lesser of the two toughnesses.
    """
    G_Ic = values["opening_toughness"] or 0
    G_IIc = values["toughness"] or math.inf
    if name == "bk_exponent" and G_Ic < G_IIc:
        return intervals[-1][1]
    return intervals[0][0]


def _source(table: MeasurementTable, estimate: LayerEstimate) -> str:
    """Return the sentences that say where the material's values came from."""
    clauses = [f"{name} {fitted_property(estimate, name).wording}" for name in estimate.properties]
    for name, fitted in estimate.properties.items():
        if name in EXPONENTS and not fitted.value:
            clauses.append(
                f"of the {name} that they allow, that which gives the least capacity is saved"
            )
    if outliers := [table.measurements[row].name for row in estimate.outliers.rows]:
        clauses.append(f"the fit includes {', '.join(outliers)}, far from the others")

    test_count = sum(test.count for test in table.measurements)
    file_name = Path(table.joint_table.raw.source).name
    thickness = f"{table.thicknesses[0]:g}"
    greatest_thickness = f"{table.thicknesses[-1]:g}"
    if greatest_thickness != thickness:
        thickness += f" to {greatest_thickness}"
    other_source = material_sources(table.config).get("layer", "the config")
    return (
        f"fitted by failmap {__version__} to {test_count} tests in {file_name}, with bondlines "
        f"{thickness} mm thick and a scatter of {estimate.scatter:.1%}: {'; '.join(clauses)}. The "
        f"rest is from {other_source}"
    )


def check_replaceable(path: Path) -> None:
    """Refuse to save over anything but a material that a fit saved."""
    if not (path.is_symlink() or path.exists()):
        return
    if path.is_file():
        heading = material_file.HEADING.encode()
        with path.open("rb") as file:
            beginning = file.read(len(BOM_UTF8 + heading))
        if beginning.removeprefix(BOM_UTF8).startswith(heading):
            return
    raise InputError(
        f"--save: {path} exists, and is not a material that fit saved; choose another name"
    )


def check_not_an_input(path: Path, joint_table: JointTable) -> None:
    """Refuse to save over a material file that the config or the table of tests names."""
    for config_entries in [joint_table.base, *joint_table.entries()]:
        input_path = material_file.path_of(config_entries, joint_table.request.folder)
        if input_path and is_same_file(input_path, path):
            raise InputError(
                f"--save: {path} is an input of this fit, and would be overwritten; "
                "choose another name"
            )
