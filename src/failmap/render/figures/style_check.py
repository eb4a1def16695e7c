"""The checks of a figure's size, title and style, which come before any work."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from failmap.config.resolving.resolved import ResolvedConfig
from failmap.errors import InputError
from failmap.remarks import Remark

MAX_PIXELS = 200e6
#: The code of a warning about `plot.style`.
STYLE = "style"


def styled(configs: Sequence[ResolvedConfig], folder: Path) -> list[ResolvedConfig]:
    """Return the configs of one figure, each with the first one's style, once that is known to work.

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

    from failmap.render.figures import lettering, styles

    try:
        lettering.check_title(plot)
        style, warnings = styles.portable(plot.style, folder)
    except InputError as error:
        raise error.at(source) from None
    return [
        replace(
            config,
            plot=config.plot.model_copy(update={"style": style}),
            values=config.values | {"plot.style": style},
            remarks=(*config.remarks, *(Remark(STYLE, warning) for warning in warnings)),
        )
        for config in configs
    ]
