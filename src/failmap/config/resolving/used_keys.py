"""The last step in resolving a config: its keys that count, those that do not, and its warnings."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from types import MappingProxyType
from typing import Any

from failmap import __version__
from failmap.config.building import joint_checks, shear_modulus
from failmap.config.definition import ownership, schema
from failmap.config.definition.keys import EACH_NU, LEAVES, within
from failmap.config.origin import GUESSED, OriginKind
from failmap.config.requests import axes, upgrades
from failmap.config.requests.entries import Entries
from failmap.config.resolving import record
from failmap.config.resolving.record import InputRecord, Provenance, RecordedInput
from failmap.config.resolving.resolved import ResolvedConfig
from failmap.config.resolving.yaml_writer import plain

Grid = Mapping[str, axes.Axis]

#: The beginnings of the keys that say how a joint is solved.
_SETTINGS = ("model", "regimes", "fe", "geometry.edges")


def with_used_keys(
    resolved: ResolvedConfig,
    config: schema.ValidatedConfig,
    entries: Entries,
    usable: Collection[str],
    purpose: str,
    grid: Grid = MappingProxyType({}),
    ignored: Collection[str] = (),
) -> ResolvedConfig:
    """Return a config with its `values`, its `record`, its `unused` keys and its warnings.

    `purpose` names the command or the kind in an error. The `ignored` entries count as unused,
    although their keys are `usable`.
    """
    design = resolved.design
    design_record = record.of_design(config, design, entries)
    values = {
        name: plain(key.value_in(config))
        for name, key in LEAVES.items()
        if name in usable and not within(name, "grid")
    }
    values |= _dependent_defaults(resolved, config, design_record)
    values |= _grid_values(resolved, config, grid)
    values |= resolved.values
    values = {key: value for key, value in values.items() if value not in (None, [])}
    for key, value in values.items():
        if key.startswith(_SETTINGS) and key not in entries:
            design_record[key] = RecordedInput(value)

    unused = {
        key: f"{entry.origin}: {_why_unused(resolved, key, purpose)}"
        for key, entry in entries.items()
        if (key not in usable or key in ignored) and entry.origin.kind is not OriginKind.UPGRADE
    }
    guessed = [key for key, entry in entries.items() if entry.origin == GUESSED]
    remarks = (*resolved.remarks, *joint_checks.input_warnings(design, resolved.load_case, guessed))
    resolved = replace(
        resolved, values=values, record=design_record, unused=unused, remarks=remarks
    )
    return resolved.with_warnings(_config_warnings(resolved, config, entries, grid))


def _dependent_defaults(
    resolved: ResolvedConfig, config: schema.ValidatedConfig, design_record: InputRecord
) -> dict[str, Any]:
    """Return the defaults that depend on other keys, and that a resolved config states.

    A value that other keys fix is left to them.
    """
    design = resolved.design
    defaults = {}
    for key in [*EACH_NU, *(f"geometry.{word}" for word in design.default_lengths)]:
        recorded = design_record.get(key)
        if recorded and recorded.provenance is not Provenance.FROM_SHEAR_MODULUS:
            defaults[key] = recorded.value
    if config.materials.modulus_ratio is None and design.layer.E is None:
        defaults["materials.modulus_ratio"] = design.ratios.modulus_ratio
    return defaults


def _grid_values(
    resolved: ResolvedConfig, config: schema.ValidatedConfig, grid: Grid
) -> dict[str, Any]:
    """Return a figure's axes, with the defaults of the geometry that matter along those axes."""
    geometry = config.geometry
    values: dict[str, Any] = {}
    has_width = geometry.h_over_W is not None or resolved.design.dimensions.width is not None
    if "a_over_h" in grid and not has_width:
        values["geometry.h_over_W"] = 0.0
    for name, axis in grid.items():
        values[f"grid.{resolved.settings.loading.named(name)}"] = axes.as_config(axis)
    if "c_over_h" in grid:
        if geometry.c_over_h is not None:  # the axis is that one value
            del values["grid.c_over_h"]
    elif "x_over_h" in grid or "k_remote" in grid:
        values["geometry.c_over_h"] = resolved.design.ratios.c_over_h
    return values


def _why_unused(resolved: ResolvedConfig, key: str, purpose: str) -> str:
    specimen = resolved.design.specimen_name
    if not ownership.has(specimen, key):
        return ownership.refusal(specimen, key)
    return (
        f"{key.removesuffix('.values')} cannot be used by {purpose} "
        f"with the {resolved.model_name} model; remove it"
    )


def _config_warnings(
    resolved: ResolvedConfig, config: schema.ValidatedConfig, entries: Entries, grid: Grid
) -> Iterator[str]:
    yield from shear_modulus.assumptions(config.materials.layer)
    if config.failmap_version not in (None, __version__):
        yield f"the config was resolved by failmap {config.failmap_version}; this is {__version__}"
    section = entries.get(upgrades.SECTION)
    if resolved.design.specimen and section and section.origin.kind is OriginKind.UPGRADE:
        yield (
            "the joint is solved in plane strain, as that release solved it. That overrates a "
            "joint with free edges; for today's default, remove failmap_version from the config"
        )
    marks = resolved.plot.marks
    if outside_count := sum(_is_outside(mark, grid) for mark in marks):
        yield f"{outside_count} of {len(marks)} marked joints lie outside the grid"


def _is_outside(mark: schema.Mark, grid: Grid) -> bool:
    for name, position in (("a_over_h", mark.a_over_h), ("ls_over_h", mark.ls_over_h)):
        if name in grid:
            ends = axes.extremes(grid[name])
            if ends.min() < ends.max() and not ends.min() <= position <= ends.max():
                return True
    return False
