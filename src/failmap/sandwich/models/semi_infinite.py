"""What a model may compute for a semi-infinite crack (section 2 of the paper).

The arguments are flat arrays. Lengths are over h, and `k_remote` is K_remote/(tau_y sqrt(h)).
"""

from abc import ABC, abstractmethod
from typing import ClassVar

from failmap.numerics.ranges import Array
from failmap.sandwich.models.base import Model


class TipStressModel(Model, ABC):
    """A model of the elastic shear stress ahead of the tip (Figs. 2 and 3)."""

    gives = "the stress ahead of a tip"

    @abstractmethod
    def tip_stress(self, x: Array) -> Array:
        """Return tau sqrt(h)/K_remote at each distance x ahead of the tip."""


class ModeMixModel(Model, ABC):
    """A model of the opening and sliding behind the tip (Figs. 4 to 6)."""

    gives = "the mode mix"
    #: Whether the mix changes with the load. An elastic one does not.
    mix_follows_load: ClassVar[bool]

    @abstractmethod
    def mode_mix(self, x: Array, k_remote: Array) -> Array:
        """Return opening over sliding at each distance x behind the tip (rows) and each load."""


class ZoneLengthModel(Model, ABC):
    """A model of the length of the plastic zone (Figs. 8 and 9)."""

    gives = "the plastic zone of a semi-infinite crack"

    @abstractmethod
    def plastic_zone(self, k_remote: Array) -> Array:
        """Return Rp/h at each load."""


class ZoneShapeModel(Model, ABC):
    """A model of the shape of the plastic zone (Fig. 10)."""

    gives = "the shape of a plastic zone"

    @abstractmethod
    def zone_outlines(self, k_remote: Array) -> list[Array]:
        """Return the closed outline of the plastic zone at each load, as rows of (x, y)."""
