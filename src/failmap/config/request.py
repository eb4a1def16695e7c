"""A config file with the command line's overrides laid over it."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from failmap.config import entries, names, sweeps, text, yaml_reader
from failmap.config.entries import Entries, Entry
from failmap.config.sweeps import Variation
from failmap.errors import InputError


@dataclass(frozen=True)
class Overrides:
    """The command line's part of a config."""

    sets: tuple[str, ...] = ()
    sweeps: tuple[str, ...] = ()
    series: tuple[str, ...] = ()
    model: str | None = None
    name: str | None = None
    #: Keys that other options set. They choose what is written, and do not enter the name.
    switches: dict[str, Entry] = field(default_factory=dict)


@dataclass(frozen=True)
class Request:
    """What to run, before sweep and series are expanded."""

    source: str
    folder: Path  # that paths in the config start from
    name: str
    #: The changes that are added to the name, so that runs which differ do not overwrite each other.
    named_by: dict[str, Any]
    base: Entries
    sets: dict[str, Entry]
    varied: dict[str, Variation]  # "sweep" and "series"
    faults: list[str]
    warnings: list[str]
    #: Faults in rows of a table of joints. They are left out, and reported once the rest is done.
    skipped: tuple[str, ...] = ()

    def given(self, changes: list[tuple[str, Entry]], faults: list[str]) -> Entries:
        """The entries of one combination."""
        return entries.override(self.base, [*self.sets.items(), *changes], faults)


def load(path: str | None, overrides: Overrides) -> Request:
    """Read a config; None is the default one. Unknown keys are left in `faults`, to be told with the rest."""
    tree, warnings = (yaml_reader.Mapping(), []) if path is None else yaml_reader.read(path)
    source = "the default config" if path is None else text.source_name(path)
    warnings += entries.left_empty(tree)
    faults: list[str] = []
    base = entries.flatten("", tree, source, faults)
    sets = dict(map(entries.setting, overrides.sets))
    if overrides.model:
        sets["model"] = Entry(overrides.model, "--model")
    if overrides.name is not None:
        sets["name"] = Entry(overrides.name, "--name")
    named_by = {key: sets[key].value for key in sorted(sets) if not _in_variation(key)}
    sets |= overrides.switches

    varied = {group: sweeps.variation(group, sets.pop(group, base.pop(group, None))) for group in ("sweep", "series")}
    typed = {"sweep": overrides.sweeps, "series": overrides.series}
    added = {group: [sweeps.option(group, each) for each in typed[group]] for group in typed}
    for key in [key for key in sets if _in_variation(key)]:
        group, _, inner = key.partition(".")
        added[group].append((inner, sweeps.listed(group, inner, sets.pop(key))))
    # The command line outranks the file, whichever way each of them gives a key.
    commanded = [*sets, *(key for pairs in added.values() for key, _ in pairs)]
    if twice := next((key for key in commanded if commanded.count(key) > 1), None):
        raise InputError(f"{twice} is given twice on the command line")
    gone = [each for key in commanded for each in entries.displaced(key)]
    for group, kept in varied.items():
        varied[group] = {k: v for k, v in kept.items() if not any(entries.within(k, each) for each in gone)}
        varied[group] |= dict(added[group])
    _check_overlaps(sets, varied)

    if series := {key: entry.value for key, entry in varied["series"].items() if entry.origin.startswith("--")}:
        named_by["series"] = series
    named_by = {} if "name" in sets else named_by
    chosen = sets.pop("name", None) or base.get("name")
    if chosen is None or chosen.value is None:
        name = names.from_path(path or "-")
    elif isinstance(chosen.value, str):
        name = names.checked(chosen.value, chosen.origin)
    else:
        raise InputError(f"{chosen.origin}: name is {text.shown(chosen.value)}; it must be text")
    base.pop("name", None)
    return Request(source, Path(path or ".").parent, name, named_by, base, sets, varied, faults, warnings)


def _in_variation(key: str) -> bool:
    return key.partition(".")[0] in ("sweep", "series")


def _check_overlaps(sets: dict[str, Entry], varied: dict[str, Variation]) -> None:
    """Refuse a key that another would replace, as one of the two would then do nothing."""
    for group, variation in varied.items():
        for key, entry in variation.items():
            others = [other for each in varied.values() for other in each if each is not variation or other != key]
            for other in [*others, *sets]:
                if any(entries.within(other, each) for each in entries.displaced(key)):
                    deeper = group == "sweep" and other.startswith(f"{key}.")  # applied after it
                    if not deeper:
                        raise InputError(f"{entry.origin}: the {group} of {key} would replace {other}; give only one")
