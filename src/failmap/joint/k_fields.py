"""Whether linear elastic fracture mechanics would hold."""

import math
from dataclasses import dataclass

from failmap.sandwich import crack_tip
from failmap.sandwich.parameters import Joint

REMOTE_MARGIN = 10  # plateau lengths that a crack and its ligament must span for a remote K field


@dataclass(frozen=True)
class KFields:
    """Whether a K field surrounds the zone at failure, and the room that each needs."""

    at_tip: bool
    remote: bool
    tip_needs: float
    remote_needs: float


def k_fields(joint: Joint, h: float, a_over_h: float, ls_over_h: float) -> KFields:
    """At failure, when (K_tip/tau_y)^2 is pi ls."""
    ratio = joint.plane_strain_ratio
    room = min(a_over_h, joint.half_width - a_over_h)
    outer_room = min(room, joint.substrate_thickness_over_h)
    tip = crack_tip.ASTM * math.pi * ls_over_h
    remote = max(REMOTE_MARGIN * max(crack_tip.plateau_extent(joint), 1 / ratio, 1), tip * ratio)
    return KFields(min(1, room) > tip, outer_room > remote, tip * h, remote * h)
