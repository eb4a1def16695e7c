"""The checks of a figure's size, title and style, which come before any work.

This module imports matplotlib only if a config has a style, or mathematics in its title.
"""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from failmap.config.resolved import ResolvedConfig
from failmap.errors import InputError
from failmap.remarks import Remark

MAX_PIXELS = 200e6
#: The code of a warning about `plot.style`.
STYLE = "style"


def with_checked_style(configs: Sequence[ResolvedConfig], folder: Path) -> list[ResolvedConfig]:
    """Check the first of a figure's configs, and return them all with its style.

    A style file is read from `folder` into the configs, so that they no longer need it.
    """
    plot = configs[0].plot
    source = configs[0].source
    if plot.size and plot.size[0] * plot.size[1] * plot.dpi**2 > MAX_PIXELS:
        raise InputError(
            f"{source}: plot.size and plot.dpi give more than the limit of 200 million pixels"
        )
    if not (plot.style or plot.title_math):
        return list(configs)

    from failmap.render.figures import lettering, user_style

    try:
        lettering.check_title(plot)
        style, warnings = user_style.resolve(plot.style, folder)
    except InputError as error:
        raise error.at(source) from None
    style_remarks = [Remark(STYLE, warning) for warning in warnings]
    return [
        replace(
            config,
            plot=config.plot.model_copy(update={"style": style}),
            values=config.values | {"plot.style": style},
            remarks=(*config.remarks, *style_remarks),
        )
        for config in configs
    ]
