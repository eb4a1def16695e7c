"""Decimal commas in a list such as [0,5 mm, 0,8 mm], which YAML takes for four values."""

import re
from itertools import pairwise
from typing import Any

import yaml

_WHOLE_PART = re.compile(r"[-+]?\d+")
_DECIMAL_PART = re.compile(r"(?P<digits>\d+)(?:[eE][-+]\d+)?\s*(?P<unit>[^\d.,/eE\s].*)?")


class UnspacedList(list[Any]):
    """A YAML list that has no space after some comma, which may therefore be a decimal comma."""


def unspaced_commas(items: list[Any]) -> list[bool]:
    """Say of each comma between the YAML nodes of a list in brackets whether it has no space."""
    return [right.start_mark.index == left.end_mark.index + 1 for left, right in pairwise(items)]


def split_number(items: list[Any], in_option: bool) -> str | None:
    """Return two YAML nodes that were probably meant as one number, such as "0,5 mm", if any.

    In an option on the command line, it is usual to leave out the space after a comma.
    """
    if not all(isinstance(item, yaml.ScalarNode) for item in items):
        return None
    unspaced = unspaced_commas(items)
    suspects = []
    for (left, right), is_unspaced in zip(pairwise(items), unspaced, strict=True):
        decimals = _DECIMAL_PART.fullmatch(right.value)
        if is_unspaced and decimals and not left.style and _WHOLE_PART.fullmatch(left.value):
            suspects.append((left.value, decimals))

    in_pairs = not all(unspaced) and not any(map(all, pairwise(unspaced)))  # as in 1,5, 2,5
    unit_count = sum(bool(decimals["unit"]) for _, decimals in suspects)
    has_point = any("." in item.value for item in items)
    # A zero needs no unit, so 0,5 mm may be two values.
    zero_may_stand_alone = unit_count <= 1 and (in_option or has_point)
    for whole, decimals in suspects:
        has_leading_zero = len(decimals["digits"]) > 1 and decimals["digits"].startswith("0")
        lacks_unit = decimals["unit"] and not (whole == "0" and zero_may_stand_alone)
        if in_pairs or has_leading_zero or lacks_unit:
            return f"{whole},{decimals[0]}"
    return None
