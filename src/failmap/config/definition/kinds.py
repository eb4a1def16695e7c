"""The values of the key `kind`, with the models and the other keys that each can use.

`assess` needs this too, since one config may serve both commands. What a kind computes and draws
is its `Study`, in `plot`.
"""

from dataclasses import dataclass

from failmap.config.definition.meaning import Topic
from failmap.config.definition.schema import MIXES, STRESSES
from failmap.sandwich.models import CLOSED, FULL, J2, STRIP

#: The topics of any figure of a/h and ls/h, of a design map, and of a failure map.
PLANE = (Topic.PLATE, Topic.REAL_JOINT, Topic.BORDER, Topic.MARKS)
DESIGN = (Topic.PLATE, Topic.REAL_JOINT, Topic.BORDER, Topic.THRESHOLD, Topic.DESIGN)
MAP = (*PLANE, Topic.THRESHOLD, Topic.CONTOURS)


@dataclass(frozen=True)
class KindKeys:
    """What a config of one kind may hold."""

    #: The models that it can use. The first that accepts the config is the default.
    models: tuple[str, ...]
    topics: tuple[Topic, ...] = ()
    #: The values of `plot.quantity`.
    quantities: tuple[str, ...] = ()
    #: If it describes a real joint: the axes that its config may keep when it is assessed.
    axes: tuple[str, ...] = ("a_over_h", "ls_over_h")


KINDS = {
    "failure-map": KindKeys((CLOSED, FULL), MAP),
    "design-map": KindKeys((FULL, CLOSED, STRIP), DESIGN, axes=()),
    "model-error": KindKeys((FULL,), PLANE),
    "strength-contours": KindKeys(
        (CLOSED, FULL, STRIP, J2), PLANE, axes=("a_over_h", "tau_over_tau_y")
    ),
    "envelope": KindKeys((STRIP,), (Topic.PLATE, Topic.REAL_JOINT), axes=("a_over_h",)),
    "k-calibration": KindKeys((CLOSED, FULL, STRIP), (Topic.PLATE,)),
    "tip-stress": KindKeys((FULL,), (Topic.QUANTITY,), STRESSES),
    "mode-mix": KindKeys((FULL, J2), (Topic.QUANTITY, Topic.PHASE), MIXES),
    "plastic-zone": KindKeys((FULL, J2)),
    "plastic-zone-shape": KindKeys((J2,)),
    "dundurs": KindKeys((CLOSED,)),
}
