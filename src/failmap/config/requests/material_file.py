"""A layer's properties in a file of their own, as `failmap fit --save` writes it."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

import yaml

from failmap import __version__
from failmap.config.definition import keys, schema
from failmap.config.definition.keys import LAYER
from failmap.config.origin import Origin, OriginKind
from failmap.config.requests import yaml_reader
from failmap.config.requests.entries import Entries, Entry, flatten, without
from failmap.errors import InputError, raise_faults

KEY = f"{LAYER}.file"
BOUNDS = f"{LAYER}.lower_bounds"
RANGES = f"{LAYER}.ranges"
HEADING = "# A material, saved by failmap fit."


def path_of(entries: Entries, folder: Path) -> Path | None:
    """Return the material file that some entries name, if they name one.

    A path in a config starts from that config's `folder`. One in an option or an override starts
    from the working folder.
    """
    entry = entries.get(KEY)
    if entry is None or not isinstance(entry.value, str):
        return None
    if entry.origin.kind is OriginKind.DOCUMENT:
        return folder / entry.value
    return Path(entry.value)


def expanded(entries: Entries, folder: Path) -> Entries:
    """Return the entries together with those of their material file, which they outrank."""
    path = path_of(entries, folder)
    if path is None:
        return entries
    place = str(entries[KEY].origin)
    if f"{LAYER}.name" in entries:
        raise InputError(f"{LAYER} has both a name and a file; give one").at(place)
    try:
        status = path.stat()
    except (OSError, ValueError) as error:
        reason = error.strerror if isinstance(error, OSError) else error
        raise InputError(f"{KEY}: cannot read {path}: {reason}").at(place) from None
    saved = _read(path.absolute(), str(path), (status.st_mtime_ns, status.st_size))
    return _not_outranked(saved, entries) | entries


def _not_outranked(saved: Entries, entries: Entries) -> Entries:
    """Return those of a file's entries that the config does not replace, under any key."""
    replaced = [rival for key, rival in keys.RIVALS_BOTH_WAYS if key in entries]
    if f"{LAYER}.shear_modulus" in entries:
        # It takes the place of the file's E; or, together with another E, of the file's nu.
        replaced.append(f"{LAYER}.nu" if f"{LAYER}.E" in entries else f"{LAYER}.E")
    kept = without(saved, replaced)

    # A property that the config gives is no longer a bound, and no longer has ranges.
    bounds = kept.pop(BOUNDS, None)
    if bounds and isinstance(bounds.value, list):
        words = [word for word in bounds.value if f"{LAYER}.{word}" not in entries]
        bounds = replace(bounds, value=words)
    if bounds and bounds.value:
        kept[BOUNDS] = bounds
    return {key: entry for key, entry in kept.items() if key.replace(RANGES, LAYER) not in entries}


@lru_cache(maxsize=32)
def _read(path: Path, source: str, time_and_size: tuple[int, int]) -> Entries:
    """Read a material file. `time_and_size` only renews the cache when the file changes."""
    tree, _ = yaml_reader.read(str(path), source)
    if not tree:
        raise InputError(f"{source} has no properties")
    version = tree.pop("version", str(schema.VERSION))
    if version != str(schema.VERSION):
        raise InputError(
            f"{source}: version is {version}, "
            f"but failmap {__version__} reads version {schema.VERSION}"
        )
    faults: list[str] = []
    saved = flatten(LAYER, Entry(tree, Origin(source)), faults)
    if KEY in saved:
        faults.append(f"{saved[KEY].origin}: a material file cannot name another")
    raise_faults(faults)
    return saved


def text(properties: Mapping[str, Any]) -> str:
    """Return the content of a material file that has these properties."""
    content = {"version": schema.VERSION, **properties}
    body = yaml.safe_dump(content, sort_keys=False, allow_unicode=True, width=110)
    return f"{HEADING} A config names it as  layer: {{file: PATH}}\n{body}"


def outranked(entries: Entries, source: str) -> list[str]:
    """Return a warning if an option names a file, but the config's own properties still stand."""
    if KEY not in entries or not entries[KEY].origin.is_option:
        return []
    words = [
        key.removeprefix(f"{LAYER}.")
        for key, entry in entries.items()
        if keys.within(key, LAYER) and entry.origin.name == source and entry.origin.line
    ]
    if not words:
        return []
    return [
        f"the config's own {', '.join(words)} outrank any in the material file; "
        f'to use the file alone, give --set "{LAYER}={{file: {entries[KEY].value}}}"'
    ]
