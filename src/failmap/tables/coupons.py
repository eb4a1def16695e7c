"""A bare "Thickness", which sets the bondline's, though a testing machine means the coupon's by it."""

import statistics
from contextlib import suppress

from failmap.config.definition.keys import KEYS
from failmap.config.requests.entries import Entries
from failmap.tables import refusals
from failmap.tables.sheet import Sheet

LAYER, SUBSTRATE, SECOND = (
    f"geometry.{word}thickness" for word in ("", "substrate_", "second_substrate_")
)
THINNEST = 1.0  # mm, of a coupon whose thickness is not known
NEAR = 1.3  # as a ratio
SAMPLED = 100  # rows


def warnings(sheet: Sheet, config: Entries, of_specimens: bool) -> list[str]:
    i = next((i for i, column in enumerate(sheet.columns) if column.key == LAYER), None)
    if i is None or sheet.columns[i].is_told or not _is_bare(sheet.columns[i].header):
        return []
    found, layer = _of_column(sheet, LAYER), _of_config(config, LAYER)
    substrate = _of_column(sheet, SUBSTRATE) or _of_config(config, SUBSTRATE)
    second = _of_column(sheet, SECOND) or _of_config(config, SECOND) or substrate
    if not found or (layer and found < 2 * layer):
        return []
    has_own_column = any(column.key == SUBSTRATE for column in sheet.columns)
    is_whole = _is_near(found, substrate + second + layer)
    is_substrate = not has_own_column and (_is_near(found, substrate) or _is_near(found, second))
    is_too_thick = of_specimens and not has_own_column and found >= max(THINNEST, 3 * layer)
    if not (is_whole or is_substrate or is_too_thick):
        return []
    meant = "ignore" if is_whole and not is_substrate else "substrate_thickness"
    return [
        f"{sheet.source}: column {sheet.columns[i].header!r} sets the bondline's thickness, but {found:.3g} mm "
        f"looks like the coupon's. If it is, give {refusals.option(sheet.columns, i, meant)}; "
        f"if not, {refusals.option(sheet.columns, i, 'thickness')}"
    ]


def _is_bare(header: str) -> bool:
    return not any(word in header.lower() for word in ("layer", "bond", "adhesive", "geometry"))


def _is_near(found: float, known: float) -> bool:
    return known / NEAR < found < known * NEAR


def _of_config(config: Entries, key: str) -> float:
    """In mm; 0 if it is not given."""
    return KEYS[key].read(config[key].value).value if key in config else 0.0


def _of_column(sheet: Sheet, key: str) -> float:
    """The median, in mm; 0 if there is none."""
    values = []
    for i in (i for i, column in enumerate(sheet.columns) if column.key == key):
        for row in sheet.rows[:SAMPLED]:
            with suppress(ValueError):  # which its row reports
                values.append(KEYS[key].read(sheet.value(row, i)[1]).value)
    return statistics.median(values) if values else 0.0
