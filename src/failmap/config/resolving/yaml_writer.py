"""A resolved config as YAML, which repeats a run without any other file or option."""

from collections.abc import Sequence
from typing import Any

import yaml

from failmap import __version__
from failmap.config.definition import keys, schema
from failmap.config.requests import entries, material_file
from failmap.config.resolving.resolved import ResolvedConfig
from failmap.config.values.layup import Layup
from failmap.config.values.units import Quantity


def plain(value: Any) -> Any:
    """Return a validated value as a config would give it."""
    if isinstance(value, tuple | list):
        return list(map(plain, value))
    if isinstance(value, dict):
        return {word: plain(child) for word, child in value.items()}
    if isinstance(value, schema.Mark | schema.Spot):
        return {word: plain(child) for word, child in value if child or isinstance(child, float)}
    if isinstance(value, Quantity | Layup):
        return value.text
    return value


def as_yaml(values: dict[str, Any], narrow: bool = False) -> str:
    """Write values, by their dotted keys, as a config of this release.

    A material file's values are among them, so that file is not named. A `narrow` config has one
    value on each line, to fit a printed page.
    """
    values = entries.without(values, [material_file.KEY]) | {"failmap_version": __version__}
    tree = entries.nest(
        {key: values[key] for key in keys.KEYS if values.get(key) not in (None, [], {})}
    )
    if narrow:
        return yaml.safe_dump(tree, sort_keys=False, allow_unicode=True, width=60)
    return yaml.safe_dump(
        tree, sort_keys=False, allow_unicode=True, width=110, default_flow_style=None
    )


def resolved_yaml(
    configs: Sequence[ResolvedConfig],
    name: str,
    series: dict[str, list[Any]],
    sweep: dict[str, list[Any]] | None = None,
    columns: Sequence[str] = (),
) -> str:
    """Write the one config that repeats several, which differ by a series or a sweep of panels."""
    sweep = sweep or {}
    values_by_key: dict[str, list[Any]] = {}
    for config in configs:
        for key, value in config.values.items():
            values_by_key.setdefault(key, []).append(value)

    left_out = []
    for key in [*series, *sweep]:
        left_out += keys.displaced(key)
    # A ratio is absent from a config whose dimensions fix it, and could contradict those.
    for key in ("materials.modulus_ratio", "geometry.h_over_W"):
        if len(values_by_key.get(key, ())) < len(configs):
            left_out.append(key)

    shared = {
        key: _in_common(values) for key, values in entries.without(values_by_key, left_out).items()
    }
    shared |= {
        "name": name,
        "columns": list(columns),
        "sweep": sweep,
        "series": series,
        "plot.panel": bool(sweep),
    }
    return as_yaml(shared)


def _in_common(values: list[Any]) -> Any:
    """Return what the configs agree on. A default that differs is left to be a default again."""
    first = values[0]
    if all(isinstance(value, dict) for value in values):
        return {
            word: part
            for word, part in first.items()
            if all(value.get(word) == part for value in values)
        }
    if all(value == first for value in values):
        return first
    return None
