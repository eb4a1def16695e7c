"""The check of a column that is headed only "Thickness".

Such a column sets the bondline's thickness, but a testing machine means the coupon's by it. All
thicknesses here are in mm, and 0 stands for one that is not known.
"""

import statistics
from contextlib import suppress

from failmap.config.entries import Entries
from failmap.config.keys import KEYS
from failmap.tables.headers.advice import column_option
from failmap.tables.raw_table import RawTable

LAYER = "geometry.thickness"
SUBSTRATE = "geometry.substrate_thickness"
SECOND_SUBSTRATE = "geometry.second_substrate_thickness"
THINNEST_COUPON = 1.0  # mm
NEAR_RATIO = 1.3
SAMPLED_ROWS = 100
_EXPLICIT_WORDS = ("layer", "bond", "adhesive", "geometry")


def check_thickness(table: RawTable, config: Entries, has_specimens: bool) -> list[str]:
    """Return a list of one warning if the column looks like the coupon's, or else an empty list.

    The table `has_specimens` unless all its joints are plates with a centre crack.
    """
    if not table.columns_of(LAYER):
        return []
    (index,) = table.columns_of(LAYER)
    column = table.columns[index]
    if column.is_declared or any(word in column.header.lower() for word in _EXPLICIT_WORDS):
        return []
    thickness = _median(table, LAYER)
    layer = _in_config(config, LAYER)
    substrate = _median(table, SUBSTRATE) or _in_config(config, SUBSTRATE)
    second = _median(table, SECOND_SUBSTRATE) or _in_config(config, SECOND_SUBSTRATE) or substrate
    if not thickness or (layer and thickness < 2 * layer):
        return []

    def is_near(reference: float) -> bool:
        return reference / NEAR_RATIO < thickness < reference * NEAR_RATIO

    may_be_substrate = not table.columns_of(SUBSTRATE)
    if may_be_substrate and (is_near(substrate) or is_near(second)):
        meaning = "substrate_thickness"
    elif is_near(substrate + second + layer):
        meaning = "ignore"
    elif may_be_substrate and has_specimens and thickness >= max(THINNEST_COUPON, 3 * layer):
        meaning = "substrate_thickness"
    else:
        return []
    return [
        f"{table.source}: column {column.header!r} sets the bondline's thickness, "
        f"but {thickness:.3g} mm looks like the coupon's. "
        f"If it is, give {column_option(table.columns, index, meaning)}; "
        f"if not, {column_option(table.columns, index, 'thickness')}"
    ]


def _in_config(config: Entries, key: str) -> float:
    return KEYS[key].read(config[key].value).value if key in config else 0.0


def _median(table: RawTable, key: str) -> float:
    values = []
    for index in table.columns_of(key):
        for row in table.rows[:SAMPLED_ROWS]:
            with suppress(ValueError):  # a bad cell is reported with its row
                values.append(KEYS[key].read(table.value(row, index).text).value)
    return statistics.median(values or [0.0])
