"""A layer's properties in a file of their own."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

import yaml

from failmap import __version__
from failmap.config import entries, keys, schema, yaml_reader
from failmap.config.entries import Entries, Entry
from failmap.errors import InputError, raise_faults

LAYER = "materials.layer"
KEY, BOUNDS, RANGES = f"{LAYER}.file", f"{LAYER}.lower_bounds", f"{LAYER}.ranges"
HEADING = "# A material, saved by failmap fit."


def path_of(given: Entries, folder: Path) -> Path | None:
    """The material file that some entries name, if any.

    A path in a config starts from that config's `folder`. Any other starts from the working one.
    """
    entry = given.get(KEY)
    if entry is None or not isinstance(entry.value, str):
        return None
    return (
        Path(entry.value)
        if entry.from_option or entry.origin == "overrides"
        else folder / entry.value
    )


def expanded(given: Entries, folder: Path) -> Entries:
    """The entries with those of their material file, which any that are given outrank."""
    path = path_of(given, folder)
    if path is None:
        return given
    entry = given[KEY]
    if f"{LAYER}.name" in given:
        raise InputError(f"{LAYER} has both a name and a file; give one").at(entry.origin)
    try:
        status = path.stat()
    except (OSError, ValueError) as error:
        reason = error.strerror if isinstance(error, OSError) else error
        raise InputError(f"{KEY}: cannot read {path}: {reason}").at(entry.origin) from None
    found = dict(_read(path.absolute(), str(path), status.st_mtime_ns, status.st_size))
    if (
        f"{LAYER}.shear_modulus" in given
    ):  # it takes the place of the file's E, or beside another E of the file's nu
        found.pop(f"{LAYER}.nu" if f"{LAYER}.E" in given else f"{LAYER}.E", None)
    found = entries.without(
        found, (other for pair in keys.RIVALS for one, other in (pair, pair[::-1]) if one in given)
    )
    bounds = found.pop(BOUNDS, None)
    if bounds and isinstance(
        bounds.value, list
    ):  # a property that is given in its place is no longer a bound
        bounds = replace(
            bounds, value=[word for word in bounds.value if f"{LAYER}.{word}" not in given]
        )
    if bounds and bounds.value:
        found[BOUNDS] = bounds
    return {
        key: entry for key, entry in found.items() if key.replace(RANGES, LAYER) not in given
    } | given


@lru_cache(maxsize=32)
def _read(path: Path, shown: str, *stamp: int) -> Entries:
    tree, _ = yaml_reader.read(str(path), shown)
    if not tree:
        raise InputError(f"{shown} has no properties")
    version = tree.pop("version", str(schema.VERSION))
    if version != str(schema.VERSION):
        raise InputError(
            f"{shown}: version is {version}, but failmap {__version__} reads version {schema.VERSION}"
        )
    faults: list[str] = []
    found = entries.flatten(LAYER, Entry(tree, shown), faults)
    if KEY in found:
        faults.append(f"{found[KEY].origin}: a material file cannot name another")
    raise_faults(faults)
    return found


def text(properties: Mapping[str, Any]) -> str:
    body = yaml.safe_dump(
        {"version": schema.VERSION, **properties}, sort_keys=False, allow_unicode=True, width=110
    )
    return f"{HEADING} A config names it as  layer: {{file: PATH}}\n{body}"


def outranked(given: Entries, source: str) -> list[str]:
    """A warning, where an option names a file but the config's own properties still stand."""
    if KEY not in given or not given[KEY].from_option:
        return []
    own = (key for key, entry in given.items() if entry.origin.startswith(f"{source},"))
    kept = ", ".join(key.removeprefix(f"{LAYER}.") for key in own if key.startswith(f"{LAYER}."))
    advice = f'to use the file alone, give --set "{LAYER}={{file: {given[KEY].value}}}"'
    return [f"the config's own {kept} outrank any in the material file; {advice}"] if kept else []
