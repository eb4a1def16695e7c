"""A problem's record: the values that it used, the keys that it did not, and its warnings."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from types import MappingProxyType
from typing import Any

import yaml

from failmap import __version__
from failmap.config import (
    axes,
    elastic,
    entries,
    joint_keys,
    keys,
    material_file,
    ownership,
    schema,
)
from failmap.config.entries import Entries
from failmap.config.keys import LEAVES
from failmap.config.layup import Layup
from failmap.config.resolved import ResolvedConfig
from failmap.config.units import Quantity


def finished(
    problem: ResolvedConfig,
    config: schema.Config,
    usable: Collection[str],
    idle: Entries,
    user: str,
    guessed: Collection[str] = (),
    grid: Mapping[str, axes.Axis] = MappingProxyType({}),
) -> ResolvedConfig:
    unused = {
        key: f"{entry.origin}: {_why_unused(problem, key, user)}" for key, entry in idle.items()
    }
    doubts = joint_keys.doubts(problem.design, problem.load_case, guessed)
    warnings = list(elastic.assumptions(config.materials.layer))
    if config.failmap_version not in (None, __version__):
        warnings.append(
            f"the config was resolved by failmap {config.failmap_version}; this is {__version__}"
        )
    if outside := sum(_out_of_view(mark, grid) for mark in problem.plot.marks):
        warnings.append(
            f"{outside} of {len(problem.plot.marks)} marked joints lie outside the grid"
        )
    given = {name: plain(key.value_in(config)) for name, key in LEAVES.items() if name in usable}
    values = entries.without(given, ["grid"]) | _implied(problem, config, grid) | problem.values
    values = {key: value for key, value in values.items() if value not in (None, [])}
    return replace(
        problem, values=values, unused=unused, remarks=(*problem.remarks, *doubts)
    ).with_warnings(warnings)


def _why_unused(problem: ResolvedConfig, key: str, user: str) -> str:
    if not ownership.has(problem.design.specimen_name, key):
        return ownership.refusal(problem.design.specimen_name, key)
    return f"{key.removesuffix('.values')} cannot be used by {user} with the {problem.model_name} model; remove it"


def _out_of_view(mark: schema.Mark, grid: Mapping[str, axes.Axis]) -> bool:
    for name in grid.keys() & {"a_over_h", "ls_over_h"}:
        ends = axes.extremes(grid[name])
        if ends.min() < ends.max() and not ends.min() <= getattr(mark, name) <= ends.max():
            return True
    return False


def plain(value: Any) -> Any:
    """A value as a config would give it."""
    if isinstance(value, tuple | list):
        return [plain(each) for each in value]
    if isinstance(value, dict):
        return {name: plain(each) for name, each in value.items()}
    if isinstance(value, schema.Mark | schema.Spot):
        return {name: plain(each) for name, each in value if each or isinstance(each, float)}
    return value.text if isinstance(value, Quantity | Layup) else value


def _implied(
    problem: ResolvedConfig, config: schema.Config, grid: Mapping[str, axes.Axis]
) -> dict[str, Any]:
    """The defaults that depend on other keys. Ratios that dimensions fix are left to them."""
    design = problem.design
    joint = design.ratios
    geometry = config.geometry
    found: dict[str, Any] = {
        "materials.substrate.nu": joint.nu_substrate,
        "materials.layer.nu": joint.nu_layer,
    }
    if design.substrate.is_ply:
        del found["materials.substrate.nu"]
    if config.materials.layer.E and config.materials.layer.shear_modulus:
        del found["materials.layer.nu"]
    if config.materials.modulus_ratio is None and design.layer.E is None:
        found["materials.modulus_ratio"] = joint.modulus_ratio
    found |= {f"geometry.{word}": f"{size:g} mm" for word, size in design.default_lengths.items()}
    if "a_over_h" in grid and geometry.h_over_W is None and design.dimensions.half_width is None:
        found["geometry.h_over_W"] = 0.0
    found |= {
        f"grid.{problem.settings.loading.named(name)}": axes.as_config(axis)
        for name, axis in grid.items()
    }
    if "c_over_h" in grid and geometry.c_over_h is not None:
        del found["grid.c_over_h"]
    elif grid.keys() & {"x_over_h", "k_remote"} and "c_over_h" not in grid:
        found["geometry.c_over_h"] = joint.c_over_h
    return found


def as_yaml(flat: dict[str, Any], narrow: bool = False) -> str:
    """Dotted keys as a config of this release. It has a material file's values, and so does not need that file.

    A `narrow` one has a value a line, to fit a printed page.
    """
    flat = entries.without(flat, [material_file.KEY]) | {"failmap_version": __version__}
    ordered = {key: flat[key] for key in keys.KEYS if flat.get(key) not in (None, [], {})}
    style: dict[str, Any] = {"width": 60} if narrow else {"width": 110, "default_flow_style": None}
    return str(yaml.safe_dump(entries.nest(ordered), sort_keys=False, allow_unicode=True, **style))


def resolved_yaml(
    configs: Sequence[ResolvedConfig],
    name: str,
    series: dict[str, list[Any]],
    sweep: dict[str, list[Any]] | None = None,
    columns: Sequence[str] = (),
) -> str:
    """Return the one config that repeats several, which differ by a series or by a sweep of panels."""
    sweep = sweep or {}
    known: dict[str, list[Any]] = {}
    for config in configs:
        for key, value in config.values.items():
            known.setdefault(key, []).append(value)
    varied = [gone for key in [*series, *sweep] for gone in keys.displaced(key)]
    # A ratio is absent from a config whose dimensions fix it.
    ratios = ("materials.modulus_ratio", "geometry.h_over_W")
    partly_known = [key for key in ratios if len(known.get(key, ())) < len(configs)]
    flat = {
        key: _agreed(values)
        for key, values in entries.without(known, varied + partly_known).items()
    }
    flat |= {
        "name": name,
        "columns": list(columns),
        "sweep": sweep,
        "series": series,
        "plot.panel": bool(sweep),
    }
    return as_yaml(flat)


def _agreed(values: list[Any]) -> Any:
    """What the series have in common. A default that differs among them is left to be a default again."""
    if all(isinstance(value, dict) for value in values):
        return {
            key: each
            for key, each in values[0].items()
            if all(value.get(key) == each for value in values)
        }
    return values[0] if all(value == values[0] for value in values) else None
