"""A config with overrides laid over it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from failmap.config.definition import keys
from failmap.config.origin import Origin
from failmap.config.requests import (
    entries,
    file_names,
    material_file,
    python_objects,
    sweeps,
    upgrades,
    yaml_reader,
)
from failmap.config.requests.entries import Change, Entries, Entry
from failmap.config.requests.sweeps import GROUPS, SweptKeys
from failmap.config.values import text
from failmap.errors import InputError


@dataclass(frozen=True)
class Request:
    """What to run, before its sweep and its series are expanded."""

    #: The config's path, as messages name it.
    source: str
    #: The folder from which paths in the config start.
    folder: Path
    #: The stem of the output files, before `named_by` is added.
    name: str
    #: The config's own entries.
    base: Entries
    sweep: SweptKeys
    series: SweptKeys
    #: The changes that outrank `base`, such as those of --set.
    overrides: Entries = field(default_factory=dict)
    #: The changes that enter the name, so that runs which differ do not overwrite each other.
    named_by: dict[str, Any] = field(default_factory=dict)
    #: Unknown keys and the like, which are reported together with the wrong values.
    faults: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    #: Faults in rows of a table of joints. Those are left out, and reported once the rest is done.
    skipped: tuple[str, ...] = ()

    @property
    def varied(self) -> SweptKeys:
        """The keys of the sweep, and then those of the series."""
        return self.sweep | self.series

    def entries_after(self, changes: list[Change], faults: list[str]) -> Entries:
        """Return the entries after the overrides and `changes`, with those of any material file.

        Unknown and repeated keys are appended to `faults`.
        """
        changed = entries.override(self.base, [*self.overrides.items(), *changes], faults)
        return upgrades.of_material(material_file.expanded(changed, self.folder))

    def combinations(self, faults: list[str]) -> Iterator[Entries]:
        """Yield the entries of every combination. The series varies fastest."""
        count = sweeps.size(self.varied)
        if count > sweeps.MAX_CASES:
            raise InputError(
                f"{self.source}: the sweep has {count:,} cases; the limit is {sweeps.MAX_CASES:,}"
            )
        return (self.entries_after(changes, faults) for changes in sweeps.combinations(self.varied))

    def named_files(self) -> list[Path]:
        """List the material files and the style files that any combination may read."""
        paths = []
        for combination in self.combinations([]):
            if material := material_file.path_of(combination, self.folder):
                paths.append(material)
            style = combination.get("plot.style")
            if style and isinstance(style.value, str):
                paths.append(self.folder / style.value)
        return list(dict.fromkeys(paths))

    def without(self, *sections: str) -> Self:
        """Return the request without some keys or sections. Its sweep and series stay."""
        return replace(
            self,
            base=entries.without(self.base, sections),
            overrides=entries.without(self.overrides, sections),
        )

    def with_entries(self, overrides: Entries) -> Self:
        """Return the request with more overrides, which do not enter its name."""
        return replace(self, overrides=self.overrides | overrides)


def read(path: str) -> Request:
    """Read a config file, or standard input for "-"."""
    tree, warnings = yaml_reader.read(path)
    warnings += _empty_key_warnings(tree)
    request = _of_tree(tree, text.source_name(path), Path(path).parent, file_names.from_path(path))
    return replace(request, warnings=tuple(warnings))


def of_mapping(mapping: Mapping[str, Any], source: str) -> Request:
    """Read a config that is given as Python objects."""
    return _of_tree(python_objects.tree(mapping, ""), source, Path(), file_names.DEFAULT)


def _empty_key_warnings(tree: yaml_reader.PlacedMapping, prefix: str = "") -> Iterator[str]:
    """Warn of each key, other than a section, that is written with no value."""
    for word, value in tree.items():
        key = keys.find(prefix + word)
        if key is None or key in GROUPS:
            continue
        if keys.is_section(key):
            if isinstance(value, yaml_reader.PlacedMapping):
                yield from _empty_key_warnings(value, f"{key}.")
        elif value is None:
            yield f"{tree.origins[word]}: {key} has no value, and counts as not given"


def _of_tree(tree: dict[str, Any], source: str, folder: Path, default_name: str) -> Request:
    faults: list[str] = []
    base = upgrades.of_config(entries.flatten("", Entry(tree, Origin(source)), faults))
    sweep = sweeps.read_group("sweep", base.pop("sweep", None))
    series = sweeps.read_group("series", base.pop("series", None))
    name = _chosen_name(base.pop("name", None), default_name)
    return Request(source, folder, name, base, sweep, series, faults=tuple(faults))


def _chosen_name(entry: Entry | None, default: str) -> str:
    if entry is None or entry.value is None:
        return default
    if not isinstance(entry.value, str):
        raise InputError(f"{entry.origin}: name is {text.shown(entry.value)}; it must be text")
    return file_names.checked(entry.value, entry.origin)


def overridden(request: Request, changes: list[Change], switches: Entries | None = None) -> Request:
    """Return a request with changes that outrank it, whether it sets their keys or sweeps them.

    A change's key may be `sweep.KEY` or `series.KEY`, or a whole group. `switches` are changes that
    do not enter the name.
    """
    overrides: Entries = {}
    groups = {"sweep": request.sweep, "series": request.series}
    added: dict[str, SweptKeys] = {"sweep": {}, "series": {}}
    changed_keys = []
    for key, entry in changes:
        group, _, swept_key = key.partition(".")
        if group not in GROUPS:
            overrides[key] = entry
        elif swept_key:
            added[group][swept_key] = sweeps.listed(group, swept_key, entry)
            changed_keys.append(swept_key)
        else:
            groups[group] = sweeps.read_group(group, entry)
    named_by = {key: overrides[key].value for key in sorted(overrides)}
    if "name" in overrides:
        named_by = {}

    overrides |= switches or {}
    changed_keys += overrides
    displaced = []
    for key in changed_keys:
        if changed_keys.count(key) > 1:
            raise InputError(f"{key} is given twice among the overrides")
        displaced += keys.displaced(key)
    sweep = entries.without(groups["sweep"], displaced) | added["sweep"]
    series = entries.without(groups["series"], displaced) | added["series"]

    typed_series = {key: entry.value for key, entry in series.items() if entry.origin.is_option}
    if typed_series and "name" not in overrides:
        named_by["series"] = typed_series
    name = _chosen_name(overrides.pop("name", None), request.name)
    overrides = entries.without(request.overrides, displaced) | overrides
    request = replace(
        request, name=name, named_by=named_by, overrides=overrides, sweep=sweep, series=series
    )
    _check_overlaps(request, "sweep", sweep)
    _check_overlaps(request, "series", series)
    return request


def _check_overlaps(request: Request, group: str, swept: SweptKeys) -> None:
    """Refuse a swept key that would replace another, as one of the two would then do nothing."""
    for key, entry in swept.items():
        others = [*request.sweep, *request.series, *request.overrides]
        others.remove(key)
        for other in others:
            is_replaced = any(keys.within(other, section) for section in keys.displaced(key))
            is_applied_after = group == "sweep" and other.startswith(f"{key}.")
            if is_replaced and not is_applied_after:
                raise InputError(
                    f"{entry.origin}: the {group} of {key} would replace {other}; give only one"
                )
