"""One fully checked problem: a kind, a model, a joint and a grid."""

import json
import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from failmap import __version__, models
from failmap.config import axes, entries, schema
from failmap.config.entries import Entries, within
from failmap.config.materials import MATERIALS
from failmap.config.specimen import Specimen, specimen
from failmap.config.units import Quantity
from failmap.errors import InputError
from failmap.kinds import CLOSED, CONTOURS, FULL, KINDS, STRIP, Kind
from failmap.mechanics.joint import Joint
from failmap.mechanics.ranges import Array
from failmap.mechanics.regimes import Regimes
from failmap.models.base import Model, Settings

ASSESS_MODELS = (FULL, CLOSED, STRIP)
#: `assess` lets a file have these, as it may serve `plot` too; on its own command line they would do nothing.
_MAP_ONLY = ("grid.", *(key for key in CONTOURS if key.startswith("plot.")), "plot.marks", "plot.panel")
_ALWAYS = (
    *("version", "failmap_version", "name", "kind", "model", "columns", "geometry.h_over_W", "geometry.c_over_h"),
    *("materials.modulus_ratio", "materials.substrate", *(f"materials.layer.{key}" for key in ("name", "E", "nu"))),
    *(f"plot.{key}" for key in ("formats", "title", "title_math", "size", "dpi", "style", "panel")),
)


@dataclass(frozen=True)
class Problem:
    """All that a study needs."""

    kind_name: str
    model_name: str
    settings: Settings
    specimen: Specimen
    grid: dict[str, axes.Axis]
    plot: schema.Plot
    #: Every key that has an effect, with its value as a config would give it.
    values: dict[str, Any]
    #: The keys that were given and have no effect here, each with the error to give if nothing else uses it.
    unused: dict[str, str]
    warnings: tuple[str, ...]

    @property
    def kind(self) -> Kind:
        return KINDS[self.kind_name]

    @property
    def joint(self) -> Joint:
        return self.specimen.joint

    @property
    def cells(self) -> int:
        return math.prod(len(axis) for axis in self.grid.values())

    @property
    def meshed(self) -> bool:
        return models.lookup(self.model_name).meshed

    def axis(self, name: str) -> Array:
        return axes.values(self.grid[name])

    def with_axis(self, name: str, axis: axes.Axis) -> "Problem":
        return replace(self, grid=self.grid | {name: axis})

    def model(self, name: str | None = None, **changes: float) -> Model:
        """The problem's model, or another with its own edges, of the joint with any `changes`."""
        settings = self.settings if name in (None, self.model_name) else Settings(self.settings.regimes)
        return models.build(name or self.model_name, replace(self.joint, **changes), settings)

    def overridden(self, section: str) -> dict[str, Any]:
        """The properties that the config gives in place of a named material's."""
        given = {key.rpartition(".")[2]: value for key, value in self.values.items() if within(key, section)}
        published = MATERIALS[given.pop("name")]
        return {key: value for key, value in given.items() if value != getattr(published, key)}

    def value_of(self, key: str) -> Any:
        """A key's value, as one cell of a table."""
        key = "materials.layer.nu" if key == entries.BOTH_NU else key
        if name := self.values.get(f"{key}.name"):
            return ", ".join([name, *(f"{each} {value}" for each, value in self.overridden(key).items())])
        found = self.values.get(key)
        if found is None:
            found = {k.removeprefix(f"{key}."): v for k, v in self.values.items() if within(k, key)} or None
        if found is None and key.rpartition(".")[0] in self.values:  # one end of a range
            whole = self.values[key.rpartition(".")[0]]
            found = whole.get(key.rpartition(".")[2]) if isinstance(whole, dict) else whole
        if isinstance(found, list) and len(found) == 1:
            found = found[0]
        return json.dumps(found, ensure_ascii=False) if isinstance(found, list | dict | bool) else found


@contextmanager
def placed(given: Entries, source: str) -> Iterator[None]:
    """Put the place of the key that an error begins with in front of it."""
    try:
        yield
    except InputError as error:
        word = str(error).split()[0]
        key = next((k for k in given if f".{word}." in f".{k}."), None)
        raise InputError(f"{given[key].origin if key else source}: {error}") from None


@cache
def _usable(kind_name: str, model_name: str) -> frozenset[str]:
    kind, model = KINDS[kind_name], models.lookup(model_name)
    sections = [*_ALWAYS, *kind.keys, *(f"grid.{name}" for name in kind.axes)]
    sections += ["plot.quantity"] * bool(kind.quantities) + ["fe"] * model.meshed
    barred = ["geometry.edges"] * (not model.edge_conditions) + ["plot.overlay"] * model.two_equations
    barred += ["grid.k_remote"] * (kind_name == "mode-mix" and not model.meshed)  # an elastic mix has no load
    return frozenset(
        key
        for key in entries.KEYS
        if any(within(key, each) for each in sections) and not any(within(key, each) for each in barred)
    )


def _lookup(config: schema.Config, key: str) -> Any:
    value: Any = config
    for part in key.split("."):
        value = getattr(value, part)
    return value


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_plain(each) for each in value]
    if isinstance(value, schema.Mark):
        return {name: each for name, each in value if each}
    return value.text if isinstance(value, Quantity) else value


def resolve(given: Entries, source: str, assess: bool = False) -> Problem:
    """The problem that the entries describe, for `plot` and `table` or else for `assess`."""
    config = entries.validate(given, source)
    with placed(given, source):
        return _resolve(config, given, assess)


def _model_name(config: schema.Config, assess: bool) -> str:
    if assess and "joint" not in KINDS[config.kind].keys:
        raise InputError(f"kind is {config.kind}, which does not describe a joint that assess can use")
    allowed = ASSESS_MODELS if assess else KINDS[config.kind].models
    if config.model not in (None, *allowed):
        user = "assess" if assess else f"kind {config.kind}"
        raise InputError(f"model is {config.model}, which {user} cannot use; it takes {', '.join(allowed)}")
    return config.model or allowed[0]


def _resolve(config: schema.Config, given: Entries, assess: bool) -> Problem:
    if config.version != schema.VERSION:
        raise InputError(f"version is {config.version}, but failmap {__version__} reads version {schema.VERSION}")
    for one, other in entries.RIVALS:
        if all(any(within(key, each) for key in given) for each in (one, other)):
            raise InputError(f"{other} and {one} say the same thing in two ways; give only one")
    kind, model_name, real = KINDS[config.kind], _model_name(config, assess), specimen(config)
    usable = _usable(config.kind, model_name)
    user = f"{'assess' if assess else f'kind {config.kind}'} with the {model_name} model"
    unused = {
        key: f"{entry.origin}: {key.removesuffix('.values')} cannot be used by {user}; remove it"
        for key, entry in given.items()
        if key not in usable or (assess and entry.origin.startswith("--") and key.startswith(_MAP_ONLY))
    }
    rules = Regimes(config.regimes.boundary, config.regimes.strength_threshold)
    edges = config.geometry.edges if "geometry.edges" in usable else None
    settings = Settings(rules, edges, config.fe.refinement)
    model = models.build(model_name, real.joint, settings)

    warnings = real.doubts()
    if config.failmap_version not in (None, __version__):
        warnings.append(f"the config was resolved by failmap {config.failmap_version}; this is {__version__}")
    plot, grid = config.plot, {}
    if plot.quantity and kind.quantities and plot.quantity not in kind.quantities:
        raise InputError(f"plot.quantity is {plot.quantity}; kind {config.kind} has {', '.join(kind.quantities)}")
    if not assess:
        if "joint" in kind.keys:
            plot = plot.model_copy(update={"marks": plot.marks + _own_mark(config, real)})
        for name in kind.axes:
            if f"grid.{name}" in usable:
                fallback = axes.default(name, config.kind, model.meshed, real, plot.marks)
                if name == "c_over_h" and config.geometry.c_over_h is not None:
                    fallback = (config.geometry.c_over_h,)
                grid[name] = axes.resolve(name, getattr(config.grid, name), fallback)

    warnings += _out_of_view(plot.marks, grid)
    values = _values(config, usable, real, grid) | {"model": model_name}
    if "geometry.edges" in usable:
        values["geometry.edges"] = model.edges
    problem = Problem(config.kind, model_name, settings, real, grid, plot, values, unused, tuple(warnings))
    if problem.cells > schema.MAX_CELLS:
        raise InputError(f"grid has {problem.cells:,} cells; the limit is 25 million")
    if not assess:
        kind.study.check(problem)
    return problem


def _out_of_view(marks: tuple[schema.Mark, ...], grid: dict[str, axes.Axis]) -> list[str]:
    ends = {name: axes.extremes(grid[name]) for name in ("a_over_h", "ls_over_h") if name in grid}
    ends = {name: each for name, each in ends.items() if each.min() < each.max()}
    outside = sum(
        any(not each.min() <= getattr(mark, name) <= each.max() for name, each in ends.items()) for mark in marks
    )
    return [f"{outside} of {len(marks)} marked joints lie outside the grid"] if outside else []


def _own_mark(config: schema.Config, real: Specimen) -> tuple[schema.Mark, ...]:
    """The config's own joint, as a point on its map."""
    layer = config.materials.layer
    stated = layer.shear_yield or layer.toughness or any(value is not None for _, value in config.joint)
    if stated and real.missing():
        key = next((f"joint.{name}" for name, value in config.joint if value), "materials.layer")
        raise InputError(f"{key} describes a real joint, but to place it on the map give {', '.join(real.missing())}")
    if not (real.crack and real.thickness and real.ls_over_h):
        return ()
    if not real.joint.ligament(real.crack / real.thickness):
        key = "joint.crack_length" if config.joint.crack_length else "joint.crack_half_length"
        raise InputError(f"{key} gives a = {real.crack:g} mm, which leaves no ligament: W is {real.half_width:g} mm")
    return (schema.Mark(a_over_h=real.crack / real.thickness, ls_over_h=real.ls_over_h),)


def _values(
    config: schema.Config, usable: frozenset[str], real: Specimen, grid: dict[str, axes.Axis]
) -> dict[str, Any]:
    """The config with its defaults made explicit. Ratios that dimensions fix are left to them."""
    joint, materials, geometry = real.joint, config.materials, config.geometry
    filled: dict[str, Any] = {"materials.substrate.nu": joint.nu_substrate, "materials.layer.nu": joint.nu_layer}
    if materials.modulus_ratio is None and real.layer_modulus is None:
        filled["materials.modulus_ratio"] = joint.modulus_ratio
    if "a_over_h" in grid and geometry.h_over_W is None and real.half_width is None:
        filled["geometry.h_over_W"] = 0.0
    filled |= {f"grid.{name}": axes.as_config(axis) for name, axis in grid.items()}
    if "c_over_h" in grid and geometry.c_over_h is not None:
        del filled["grid.c_over_h"]
    elif grid.keys() & {"x_over_h", "k_remote"} and "c_over_h" not in grid:
        filled["geometry.c_over_h"] = joint.c_over_h
    values = {}
    for key, section in entries.KEYS.items():
        if key in filled:
            values[key] = filled[key]
        elif key in usable and section is None and not key.startswith("grid."):
            value = _plain(_lookup(config, key))
            if value not in (None, []):
                values[key] = value
    return values
