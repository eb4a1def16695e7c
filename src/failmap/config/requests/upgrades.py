"""What the configs and materials of earlier releases meant, in today's keys.

Before version 1.3, every specimen was solved in plane strain, and no key said so.
"""

import re

from failmap.config.origin import Origin, OriginKind
from failmap.config.requests.entries import Entries, Entry
from failmap.specimens.laws.plane_stress import CrossSection

SECTION = "geometry.section"
FITTED_SECTION = "materials.layer.fitted_section"
_FIRST_WITH_SECTIONS = (1, 3)


def _is_early_release(entry: Entry | None, prefix: str = "") -> bool:
    """Say whether an entry's text starts with the number of a release that had no sections."""
    match = entry and re.match(rf"{prefix}(\d+)\.(\d+)", str(entry.value))
    if not match:
        return False
    return (int(match[1]), int(match[2])) < _FIRST_WITH_SECTIONS


def _with_plane_strain(entries: Entries, key: str, evidence: Entry) -> Entries:
    """Add plane strain under a key, unless that key is given."""
    origin = Origin(f"{evidence.origin.name}, by its release", OriginKind.UPGRADE)
    return entries | {key: entries.get(key) or Entry(CrossSection.PLANE_STRAIN.value, origin)}


def of_config(entries: Entries) -> Entries:
    """Return a config's entries, in plane strain if an early release resolved it."""
    version = entries.get("failmap_version")
    if version and _is_early_release(version):
        return _with_plane_strain(entries, SECTION, version)
    return entries


def of_material(entries: Entries) -> Entries:
    """Return the entries with the section of the layer's fit, if an early release made that fit."""
    source = entries.get("materials.layer.source")
    if source and _is_early_release(source, "fitted by failmap "):
        return _with_plane_strain(entries, FITTED_SECTION, source)
    return entries
