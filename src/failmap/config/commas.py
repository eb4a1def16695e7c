"""Decimal commas in a list such as [0,5 mm, 0,8 mm], which YAML takes for four values."""

import re
from itertools import pairwise
from typing import Any

import yaml

_WHOLE = re.compile(r"[-+]?\d+")
_DECIMALS = re.compile(r"(\d+)(?:[eE][-+]\d+)?\s*([^\d.,/eE\s].*)?")


class UnspacedList(list[Any]):
    """A YAML list that was typed with no space after a comma, which may therefore be a decimal comma."""


def is_unspaced(items: list[Any]) -> bool:
    """Whether any two nodes of a list in brackets have only a comma between them."""
    return any(right.start_mark.index == left.end_mark.index + 1 for left, right in pairwise(items))


def split_number(items: list[Any], typed: bool) -> str | None:
    """Two items that were probably meant as one number. If `typed` in an option, no space need follow a comma."""
    if not all(isinstance(item, yaml.ScalarNode) for item in items):
        return None
    touching = [
        right.start_mark.index == left.end_mark.index + 1 for left, right in pairwise(items)
    ]
    suspects = [
        (left.value, match)
        for (left, right), tight in zip(pairwise(items), touching, strict=True)
        if tight
        and not left.style
        and _WHOLE.fullmatch(left.value)
        and (match := _DECIMALS.fullmatch(right.value))
    ]
    in_pairs = not all(touching) and not any(map(all, pairwise(touching)))  # as in 1,5, 2,5
    with_units = [whole for whole, decimals in suspects if decimals[2]]
    has_point = any("." in item.value for item in items)
    for whole, decimals in suspects:
        padded = len(decimals[1]) > 1 and decimals[1].startswith("0")
        lacks_unit = decimals[2] and (
            whole != "0" or len(with_units) > 1 or not (typed or has_point)
        )
        if in_pairs or padded or lacks_unit:
            return f"{whole},{decimals[0]}"
    return None
