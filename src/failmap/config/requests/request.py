"""A config with overrides laid over it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from failmap.config import entries, keys, material_file, names, objects, sweeps, text, yaml_reader
from failmap.config.entries import Change, Entries, Entry
from failmap.config.sweeps import GROUPS, Variation
from failmap.errors import InputError


@dataclass(frozen=True)
class Request:
    """What to run, before sweep and series are expanded."""

    source: str
    folder: Path  # that paths in the config start from
    name: str
    base: Entries
    sweep: Variation
    series: Variation
    sets: Entries = field(default_factory=dict)
    #: The changes that are added to the name, so that runs which differ do not overwrite each other.
    named_by: dict[str, Any] = field(default_factory=dict)
    #: Unknown keys and the like, which are told together with the wrong values.
    faults: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    #: Faults in rows of a table of joints. They are left out, and reported once the rest is done.
    skipped: tuple[str, ...] = ()

    @property
    def varied(self) -> Variation:
        return self.sweep | self.series

    def given(self, changes: list[Change], faults: list[str]) -> Entries:
        """The entries of one combination."""
        found = entries.override(self.base, [*self.sets.items(), *changes], faults)
        return material_file.expanded(found, self.folder)

    def combinations(self, faults: list[str]) -> Iterator[Entries]:
        """The entries of every combination; the series varies fastest."""
        if (count := sweeps.size(self.varied)) > sweeps.MAX_CASES:
            raise InputError(
                f"{self.source}: the sweep has {count:,} cases; the limit is {sweeps.MAX_CASES:,}"
            )
        return (self.given(changes, faults) for changes in sweeps.combinations(self.varied))

    def named_files(self) -> list[Path]:
        """The material files and the style files that any combination may read."""
        paths = []
        for given in self.combinations([]):
            if material := material_file.path_of(given, self.folder):
                paths.append(material)
            if "plot.style" in given and isinstance(given["plot.style"].value, str):
                paths.append(self.folder / given["plot.style"].value)
        return list(dict.fromkeys(paths))

    def without(self, *sections: str) -> "Request":
        return replace(
            self,
            base=entries.without(self.base, sections),
            sets=entries.without(self.sets, sections),
        )

    def with_entries(self, more: Entries) -> "Request":
        """With changes that do not enter the name."""
        return replace(self, sets=self.sets | more)


def read(path: str) -> Request:
    """A config file; "-" is standard input."""
    tree, warnings = yaml_reader.read(path)
    warnings += entries.left_empty(tree)
    found = _of_tree(tree, text.source_name(path), Path(path).parent, names.from_path(path))
    return replace(found, warnings=tuple(warnings))


def of_mapping(mapping: Mapping[str, Any], source: str) -> Request:
    """A config given as Python objects."""
    return _of_tree(objects.tree(mapping, ""), source, Path(), names.DEFAULT)


def _of_tree(tree: dict[str, Any], source: str, folder: Path, name: str) -> Request:
    faults: list[str] = []
    base = entries.flatten("", Entry(tree, source), faults)
    sweep, series = (sweeps.variation(group, base.pop(group, None)) for group in GROUPS)
    name = _chosen_name(base.pop("name", None), name)
    return Request(source, folder, name, base, sweep, series, faults=tuple(faults))


def _chosen_name(chosen: Entry | None, default: str) -> str:
    if chosen is None or chosen.value is None:
        return default
    if not isinstance(chosen.value, str):
        raise InputError(f"{chosen.origin}: name is {text.shown(chosen.value)}; it must be text")
    return names.checked(chosen.value, chosen.origin)


def overridden(request: Request, changes: list[Change], switches: Entries | None = None) -> Request:
    """A request with changes that outrank it, whichever way each of them gives a key.

    A change's key may be `sweep.KEY` or `series.KEY`. `switches` are changes that do not enter the name.
    """
    sets: Entries = {}
    kept = {"sweep": request.sweep, "series": request.series}
    added: dict[str, Variation] = {group: {} for group in GROUPS}
    commanded = []
    for key, entry in changes:
        group, _, inner = key.partition(".")
        if group not in GROUPS:
            sets[key] = entry
        elif inner:
            added[group][inner] = sweeps.listed(group, inner, entry)
            commanded.append(inner)
        else:
            kept[group] = sweeps.variation(group, entry)
    named_by = {} if "name" in sets else {key: sets[key].value for key in sorted(sets)}
    sets |= switches or {}
    commanded += sets
    if twice := next((key for key in commanded if commanded.count(key) > 1), None):
        raise InputError(f"{twice} is given twice among the overrides")

    gone = [each for key in commanded for each in keys.displaced(key)]
    sweep, series = (entries.without(kept[group], gone) | added[group] for group in GROUPS)
    typed_series = {key: entry.value for key, entry in series.items() if entry.from_option}
    if typed_series and "name" not in sets:
        named_by["series"] = typed_series
    name = _chosen_name(sets.pop("name", None), request.name)
    sets = entries.without(request.sets, gone) | sets
    found = replace(request, name=name, named_by=named_by, sets=sets, sweep=sweep, series=series)
    _check_overlaps(found)
    return found


def _check_overlaps(request: Request) -> None:
    """Refuse a key that another would replace, as one of the two would then do nothing."""
    for group, variation in zip(GROUPS, (request.sweep, request.series), strict=True):
        for key, entry in variation.items():
            others = [*request.sweep, *request.series, *request.sets]
            others.remove(key)
            for other in others:
                applied_after = group == "sweep" and other.startswith(f"{key}.")
                if not applied_after and any(
                    keys.within(other, each) for each in keys.displaced(key)
                ):
                    raise InputError(
                        f"{entry.origin}: the {group} of {key} would replace {other}; give only one"
                    )
