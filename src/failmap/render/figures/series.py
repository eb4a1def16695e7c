"""Line styles that tell the series of a figure apart, and the legend that explains them."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

from matplotlib.artist import Artist
from matplotlib.lines import Line2D

from failmap.render.figures import symbols
from failmap.render.figures.look import BLUE, DASHES, INK, MARKERS, palette

#: Keyword arguments of a `Line2D`.
Style = dict[str, Any]
#: The parameters of one line, by their keys.
Tags = dict[str, Any]

_MODEL_STYLES: dict[str, Style] = {
    "closed-form": {"linestyle": DASHES[1]},
    "full-field": {"linestyle": DASHES[0]},
    "fe-strip-yield": {"linestyle": "None", "marker": "o", "markerfacecolor": "none"},
    "fe-j2": {"linestyle": "None", "marker": "x"},
}
#: A channel is a property of a line, other than its colour, that can show the value of a key.
_CHANNEL_VALUES: dict[str, Sequence[Any]] = {
    "linestyle": DASHES,
    "marker": MARKERS,
    "markersize": [5, 8, 3, 11],
}
_SAMPLED_STYLE: Style = {"marker": "o", "linewidth": 0.7}


def styles(
    line_tags: Sequence[Tags], is_sampled: Sequence[bool], solid: bool = False
) -> tuple[list[Style], list[Artist]]:
    """Return a style for each line, from the tags that vary among them, and the legend's entries.

    The model sets dashes or markers. The other keys take colour, then dashes, then markers. A key
    that varies alone takes both colour and dashes, unless the lines must stay `solid` beside dashed
    asymptotes. A line that `is_sampled` has only a few computed points, which get markers.
    """
    values = _varying_values(line_tags)
    has_models = "model" in values
    keys = [key for key in values if key != "model"]
    all_sampled = all(is_sampled)
    if all_sampled:
        channels = ["marker", "markersize"]
    elif has_models:
        channels = ["marker"]
    else:
        channels = ["linestyle", "marker"]
    if len(keys) > 1 + len(channels) or (len(keys) > 1 and has_models and any(is_sampled)):
        # There are more keys than ways to show them, so each combination gets its own colour.
        return styles([_combined(tags, keys) for tags in line_tags], is_sampled)

    # For each key, the style of each of its values.
    value_styles: dict[str, list[Style]] = {key: [{} for _ in values[key]] for key in keys}
    if has_models:
        value_styles["model"] = [dict(_MODEL_STYLES[model]) for model in values["model"]]
    if value_styles:
        first_styles = next(iter(value_styles.values()))
        for style, colour in zip(first_styles, palette(len(first_styles)), strict=True):
            style["color"] = colour
    channel_keys = keys[1:]
    if len(values) == 1 and (all_sampled or not solid):
        channel_keys = keys
    for key, channel in zip(channel_keys, channels, strict=False):
        for style, choice in zip(value_styles[key], cycle(_CHANNEL_VALUES[channel])):
            style[channel] = choice
            if channel == "marker" and not all_sampled:
                style["markevery"] = 0.12

    line_styles = []
    for tags, has_markers in zip(line_tags, is_sampled, strict=True):
        style = _base_style(BLUE, has_markers)
        for key, options in value_styles.items():
            if key in tags:
                style |= options[values[key].index(tags[key])]
        line_styles.append(style)

    handles: list[Artist] = []
    for key, options in value_styles.items():
        for value, style in zip(values[key], options, strict=True):
            label = symbols.value_label(key, value) if key else value
            handles.append(Line2D([], [], label=label, **_base_style(INK, all_sampled) | style))
    return line_styles, handles


def _varying_values(line_tags: Sequence[Tags]) -> dict[str, list[Any]]:
    """Return the distinct values of each key that has more than one, in order of appearance."""
    values: dict[str, dict[Any, None]] = {}
    for tags in line_tags:
        for key, value in tags.items():
            values.setdefault(key, {})[value] = None
    return {key: list(distinct) for key, distinct in values.items() if len(distinct) > 1}


def _combined(tags: Tags, keys: Sequence[str]) -> Tags:
    """Return a line's model, and one tag with an empty key whose value states all the `keys`."""
    label = ", ".join(symbols.value_label(key, tags[key]) for key in keys if key in tags)
    return {"": label, "model": tags.get("model")}


def _base_style(colour: str, has_markers: bool) -> Style:
    if has_markers:
        return {"color": colour} | _SAMPLED_STYLE
    return {"color": colour}
