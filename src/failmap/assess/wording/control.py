"""What controls a joint's capacity, in words that agree with what governs, and what a designer can do about it.

A regime's letter is a place on the map. It compares the bond with an uncracked one, and knows nothing of the
substrates, so the paper's words for it may not be true of a real joint.
"""

from failmap.assess.findings import Findings
from failmap.joint.capacity import FailureMode
from failmap.render.blocks import Fact
from failmap.render.failure_modes import MODE_STYLES, MORE_AREA

NEAR = 0.9  # of the load at collapse, above which toughness has little left to give


def share_of_collapse(found: Findings) -> float:
    assert found.capacity
    return found.capacity.bond_failure_load / found.collapse_load


def is_near_collapse(found: Findings) -> bool:
    """Whether the crack grows first, but only just."""
    return bool(
        found.capacity
        and not MODE_STYLES[found.capacity.failure_mode].advice
        and share_of_collapse(found) >= NEAR
    )


def in_words(found: Findings) -> str:
    assert found.capacity
    if found.capacity.failure_mode is FailureMode.TOUGHNESS and is_near_collapse(found):
        return "close to collapse"
    return MODE_STYLES[found.capacity.failure_mode].control


def advice(found: Findings) -> Fact:
    """No toughness can take a bond past its collapse."""
    assert found.capacity
    if mode_advice := MODE_STYLES[found.capacity.failure_mode].advice:
        text = mode_advice
    elif is_near_collapse(found):
        text = f"a tougher adhesive adds at most {max(1 / share_of_collapse(found) - 1, 0):.1%}; {MORE_AREA}"
    else:
        text = "try a tougher adhesive, as the crack grows well before the bond collapses"
    return Fact("To carry more", text)
