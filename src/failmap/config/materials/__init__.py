"""The materials that a config may name. To add one, put its file in this folder.

The file `10_steel.yaml` defines `steel`. The number only sets the order in which names are listed.
A file has the format of a material that `failmap fit --save` writes, and its keys are fields of
`Material`. A toughness is a G, and not a K. A ± is the published standard deviation, which counts
only where a config sets `scatter: true`. Two more keys are allowed:

- `other_names`: a list of other spellings of the name.
- `ultimate`: the strengths that stand for `shear_yield` and `tensile_yield` where a config sets
  `basis: ultimate`. An adhesive must have these, as they are what marks it as one.
"""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from failmap.config.values import degrees, scatter, units
from failmap.joint.material import Material

#: The cohesive law that the named adhesives' source uses.
SOURCE_LAW = "triangular"
#: The values of the key `basis`.
BASES = ("yield", "ultimate")


@dataclass(frozen=True)
class _Datasheet:
    """The content of one material's file. Its properties are still text."""

    source: str
    other_names: list[str]
    properties: dict[str, str]
    ultimate: dict[str, str]


def _read_datasheets() -> dict[str, _Datasheet]:
    datasheets = {}
    for path in sorted(Path(__file__).parent.glob("*.yaml")):
        content = yaml.load(path.read_bytes(), yaml.BaseLoader)
        del content["version"]
        _, name = path.stem.split("_", 1)
        datasheets[name] = _Datasheet(
            source=content.pop("source"),
            other_names=content.pop("other_names", []),
            ultimate=content.pop("ultimate", {}),
            properties=content,
        )
    return datasheets


_DATASHEETS = _read_datasheets()


def _mean_and_sd(written: str) -> tuple[float, float]:
    """Read one property, in MPa, N/mm, mm or 1/K. Its sd is 0 if none is published."""
    if scatter.is_scattered(written):
        quantity = scatter.quantity(written, units.DIMENSIONS)
        return quantity.value, quantity.sd
    number, unit = units.split(written)
    if degrees.is_unit(unit):
        return units.quantity(written, (units.EXPANSION,)).value, 0.0
    if unit:
        return units.quantity(written, units.DIMENSIONS).value, 0.0
    return number, 0.0


@cache
def _properties(name: str, basis: str | None) -> dict[str, tuple[float, float]]:
    """Return the mean and the standard deviation of each published property."""
    texts = _DATASHEETS[name].properties
    if basis == "ultimate":
        texts = texts | _DATASHEETS[name].ultimate
    return {word: _mean_and_sd(written) for word, written in texts.items()}


@cache
def named(name: str, basis: str | None = None) -> Material:
    """Return a named material, at the means of its published properties."""
    means: dict[str, Any] = {word: mean for word, (mean, _) in _properties(name, basis).items()}
    return Material(**means, source=_DATASHEETS[name].source)


def published_scatter(name: str, basis: str | None) -> dict[str, float]:
    """Return the standard deviation of each of a material's properties that has one."""
    return {word: sd for word, (_, sd) in _properties(name, basis).items() if sd}


def is_published(name: str, word: str) -> bool:
    """Say whether a named material's file gives a property."""
    return word in _DATASHEETS[name].properties


def is_adhesive(name: str | None) -> bool:
    """Say whether a name is that of an adhesive."""
    return name in _DATASHEETS and bool(_DATASHEETS[name].ultimate)


MATERIALS = {name: named(name) for name in _DATASHEETS}
#: From each other spelling to the proper name.
OTHER_NAMES = {other: name for name, sheet in _DATASHEETS.items() for other in sheet.other_names}
