"""The joints to assess: a config's own, one for each swept value, or one for each row of a table."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

from failmap.assess import margins
from failmap.assess.sheets import Sheet
from failmap.config import cases, entries, specimen, sweeps, text, units
from failmap.config.entries import Entries, Entry
from failmap.config.materials import OTHER_NAMES
from failmap.config.problem import Problem, placed, resolve
from failmap.config.request import Request
from failmap.errors import InputError
from failmap.models.base import Model

Changes = tuple[tuple[str, Entry], ...]

_ROW = "\0"  # stands for a row's place in messages that many rows share
#: The keys that leave materials and plate alone: the attribute that each sets, its dimension, and its scale.
_OWN = {
    "joint.crack_half_length": ("crack", units.LENGTH, 1.0),
    "joint.crack_length": ("crack", units.LENGTH, 0.5),
    "joint.shear_stress": ("load", units.STRESS, 1.0),
    "joint.failure_stress": ("failure_stress", units.STRESS, 1.0),
}


@dataclass
class Item:
    """One joint. Those with the same `problem` object share their materials and plate."""

    place: str
    leading: list[Any]
    problem: Problem | None = None
    crack: float = math.nan
    load: float = math.nan
    failure_stress: float = math.nan
    faults: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def _ready(given: Entries, source: str) -> tuple[Problem, Model]:
    """A problem with all that an assessment needs but, perhaps, its crack and toughness."""
    problem = resolve(given, source, assess=True)
    real, model = problem.specimen, problem.model()
    if missing := real.missing(toughness=False):
        raise InputError(f"{source}: assess needs a real joint; give {', '.join(missing)} (see failmap init)")
    with placed(given, source):
        model.checked(**({"ls_over_h": real.ls_over_h} if real.ls_over_h else {}))
    return problem, model


def _complete(item: Item, problem: Problem, model: Model, crack_origin: str) -> None:
    """Fill in from the config what the item lacks, and check it."""
    real, item.problem = problem.specimen, problem
    for name in ("crack", "load", "failure_stress"):
        if math.isnan(getattr(item, name)) and getattr(real, name) is not None:
            setattr(item, name, getattr(real, name))
    if not real.toughness and math.isnan(item.failure_stress):
        item.faults.append(f"{item.place}: give materials.layer.toughness, or joint.failure_stress to infer it from")
    if math.isnan(item.crack):
        item.faults.append(f"{item.place}: give joint.crack_half_length or joint.crack_length; 0 is no crack")
        return
    try:
        margins.check_crack(problem, model, item.crack)
    except InputError as error:
        item.faults.append(f"{crack_origin} {error}")


def _crack_origin(given: Entries) -> str:
    return next((f"{given[key].origin}: {key}" for key in given if key.startswith("joint.crack")), "")


def varied_keys(request: Request) -> list[str]:
    """The keys that sweep and series vary."""
    return [key for variation in request.varied.values() for key in variation]


def of_config(request: Request) -> list[Item]:
    """The config's joint, for each combination of its sweep and series."""
    cases.problems(request, assess=True)
    items = []
    for changes in sweeps.combinations(request.varied["sweep"] | request.varied["series"]):
        given = request.given(changes, [])
        problem, model = _ready(given, request.source)
        items.append(Item(request.source, [problem.value_of(key) for key in varied_keys(request)]))
        _complete(items[-1], problem, model, _crack_origin(given))
    entries.fail(fault for item in items for fault in item.faults)
    return items


def of_sheet(request: Request, sheet: Sheet) -> Iterator[Item]:
    """A joint for each row. A bad row has faults, and does not stop the rest; a bad config does."""
    faults = list(request.faults)
    base = request.given([], faults)
    entries.fail(faults)
    entries.validate(base, request.source)

    @lru_cache(maxsize=4096)
    def shared(changes: Changes) -> tuple[Problem, Model] | list[str]:
        try:
            changes, dropped = _keeping_overrides(changes, base, request.base)
            found = _ready(request.given(list(changes), []), _ROW)
            found = replace(found[0], warnings=found[0].warnings + dropped), found[1]
        except InputError as error:
            return [line if _ROW in line else f"{_ROW}: {line}" for line in str(error).split("\n")]
        entries.fail(found[0].unused.values())
        return found

    used = [(i, column, column.key) for i, column in enumerate(sheet.columns) if column.key]
    width, config_crack = len(sheet.columns), _crack_origin(base)
    for line, cells in sheet.rows:
        item = Item(f"{sheet.source}, line {line}", cells[:width] + [""] * (width - len(cells)))
        changes, given, crack_origin = [], [], f"{item.place}: {config_crack}"
        for i, column, key in used:
            origin = f"{item.place}, column {column.header!r}"
            if not item.leading[i].strip():
                item.warnings += [f"column {column.header!r} is empty, so the config's value is used"] * (key in base)
                continue
            given.append(key)
            try:
                item.leading[i], value = sheet.value(column, item.leading[i])
                if key in _OWN:
                    _set_own(item, key, value)
                    crack_origin = f"{origin}: {key}" if "crack" in key else crack_origin
                else:
                    changes.append((key, Entry(value, origin.replace(item.place, _ROW, 1))))
            except ValueError as error:
                item.faults.append(f"{origin}: {key} {error}")
        item.faults += _shape_faults(item.place, cells, width, given)
        if not item.faults:
            found = shared(tuple(changes))
            if isinstance(found, list):
                item.faults += [fault.replace(_ROW, item.place) for fault in found]
            else:
                _complete(item, *found, crack_origin)
        yield item


def _keeping_overrides(changes: Changes, base: Entries, in_file: Entries) -> tuple[Changes, tuple[str, ...]]:
    """A row that names the config's own material keeps the config's properties. Another loses them, with a warning."""
    kept, warnings = [], []
    for key, entry in changes:
        if key in ("materials.layer", "materials.substrate"):
            own = base.get(f"{key}.name")
            given = [
                each.rpartition(".")[2] for each in in_file if entries.within(each, key) and not each.endswith("name")
            ]
            if own and _material(own) == _material(entry):
                continue
            if given:
                warnings.append(
                    f"{key} is {entry.value}, with its published properties, not the config file's {', '.join(given)}"
                )
        kept.append((key, entry))
    return tuple(kept), tuple(warnings)


def _material(entry: Entry) -> str:
    name = text.fold(str(entry.value)).replace("_", "-")
    return OTHER_NAMES.get(name, name)


def _shape_faults(place: str, cells: list[str], width: int, given: list[str]) -> list[str]:
    if "".join(cells[width:]).strip():
        return [f"{place}, column {width + 1}: more cells than the header has; is a decimal comma splitting a number?"]
    if not given:
        return [f"{place}: none of the joint's columns has a value"]
    return [
        f"{place}: {one} and {other} are both given" for one, other in entries.RIVALS if one in given and other in given
    ]


def _set_own(item: Item, key: str, value: str) -> None:
    name, dimension, scale = _OWN[key]
    found = units.quantity(value, (dimension,)).value * scale
    if not 0 <= found < math.inf or (name == "failure_stress" and not found):
        raise ValueError(f"is {value}; it must be {'greater than' if name == 'failure_stress' else 'at least'} 0")
    setattr(item, name, found + 0.0)
    if doubt := specimen.doubt("joint.crack_half_length" if name == "crack" else key, found):
        item.warnings.append(doubt)
