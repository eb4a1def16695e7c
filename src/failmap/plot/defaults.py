"""The default axes that several studies share."""

from collections.abc import Iterable, Sequence

import numpy as np

from failmap.config.axes import Span
from failmap.config.schema import Mark
from failmap.plot.scenes import Limits
from failmap.plot.study import Default
from failmap.sandwich import crack_tip
from failmap.sandwich.parameters import Joint


def around(low: float, high: float, marks: Iterable[float], limits: Limits = (1e-4, 1e6)) -> Limits:
    """A window, widened by whole decades until the marks lie well inside it."""
    for mark in marks:
        low = min(low, max(10.0 ** np.floor(np.log10(mark / 2)), limits[0]))
        high = max(high, min(10.0 ** np.ceil(np.log10(mark * 2)), limits[1]))
    return float(low), float(high)


def cracks(joint: Joint, marks: Iterable[Mark]) -> Default:
    """a/h."""
    low, high = around(1e-2, 1e4, [mark.a_over_h for mark in marks])
    near_edge = float(f"{0.99 * joint.half_width:.10g}")
    longest_mesh = min(1e3, 0.5 * joint.half_width, 3 * joint.substrate_thickness_over_h)
    return Default(Span(low, min(high, near_edge), 200), Span(0.1, longest_mesh, 6))


def plane(joint: Joint, marks: Sequence[Mark], layer_ls: float | None) -> dict[str, Default]:
    """a/h and ls/h."""
    known = [mark.ls_over_h for mark in marks]
    if layer_ls:
        known.append(layer_ls)
    return {
        "a_over_h": cracks(joint, marks),
        "ls_over_h": Default(Span(*around(1e-3, 1e2, known), 200)),
    }


def regime_i_loads(joint: Joint) -> Default:
    """K_remote/(tau_y sqrt(h)), at shares of the load that ends regime I."""
    transition = crack_tip.transition_k_remote(joint)
    return Default(tuple(float(f"{share * transition:.2g}") for share in (0.25, 0.5, 0.75)))
