"""Line styles that tell series apart, and the legend that explains them."""

from collections.abc import Sequence
from typing import Any

from matplotlib.artist import Artist
from matplotlib.lines import Line2D

from failmap.render.figures import symbols
from failmap.render.figures.look import DASHES, INK, MARKERS, palette

Style = dict[str, Any]
_MODELS: dict[str, Style] = {
    "closed-form": {"linestyle": DASHES[1]},
    "full-field": {"linestyle": DASHES[0]},
    "fe-strip-yield": {"linestyle": "None", "marker": "o", "markerfacecolor": "none"},
    "fe-j2": {"linestyle": "None", "marker": "x"},
}


def styles(
    tags: Sequence[dict[str, Any]], sampled: Sequence[bool], solid: bool = False
) -> tuple[list[Style], list[Artist]]:
    """A style for each line, from the tags that vary among them, and the legend's entries.

    The model sets dashes or markers. The other tags take colour, then dashes, then markers. A tag that varies
    alone takes colour and dashes both, unless lines are to stay `solid` beside dashed asymptotes.
    """
    values = {
        key: list(dict.fromkeys(each[key] for each in tags if key in each))
        for tag in tags
        for key in tag
    }
    varying = [key for key in values if len(values[key]) > 1]
    others = [key for key in varying if key != "model"]
    points = all(sampled)
    channels = (
        ["marker", "markersize"]
        if points
        else ["marker"]
        if "model" in varying
        else ["linestyle", "marker"]
    )
    choices: dict[str, list[Any]] = {
        "linestyle": DASHES,
        "marker": list(MARKERS),
        "markersize": [5, 8, 3, 11],
    }
    if len(others) > 1 + len(channels) or (others[1:] and "model" in varying and any(sampled)):
        # More tags than ways to show them: each combination gets a colour of its own.
        joined = [
            ", ".join(symbols.stated(key, tag[key]) for key in others if key in tag) for tag in tags
        ]
        return styles(
            [{"": text, "model": tag.get("model")} for text, tag in zip(joined, tags, strict=True)],
            sampled,
        )

    key_styles: dict[str, list[Style]] = {}
    for rank, key in enumerate(others):
        count = len(values[key])
        key_styles[key] = [{"color": colour} if rank == 0 else {} for colour in palette(count)]
        if rank or (len(varying) == 1 and (points or not solid)):
            channel = channels[max(rank - 1, 0)]
            for i, style in enumerate(key_styles[key]):
                style[channel] = choices[channel][i % len(choices[channel])]
                if channel == "marker" and not points:
                    style["markevery"] = 0.12
    if "model" in varying:
        tints = [{} if others else {"color": colour} for colour in palette(len(values["model"]))]
        key_styles["model"] = [
            _MODELS[name] | tint for name, tint in zip(values["model"], tints, strict=True)
        ]

    ink: Style = {"color": INK}
    dots: Style = {"marker": "o", "linewidth": 0.7}
    found = []
    for tag, is_sampled in zip(tags, sampled, strict=True):
        style = {"color": palette(1)[0]} | (dots if is_sampled else {})
        for key, options in key_styles.items():
            style |= options[values[key].index(tag[key])] if key in tag else {}
        found.append(style)
    handles: list[Artist] = [
        Line2D(
            [],
            [],
            label=symbols.stated(key, value) if key else value,
            **ink | (dots if points else {}) | style,
        )
        for key, options in key_styles.items()
        for value, style in zip(values[key], options, strict=True)
    ]
    return found, handles
