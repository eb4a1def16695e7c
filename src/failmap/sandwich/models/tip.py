"""The questions about a semi-infinite crack. Arguments are flat arrays."""

from abc import ABC, abstractmethod
from typing import ClassVar

from failmap.numerics.ranges import Array
from failmap.sandwich.models.base import Model


class TipStress(Model, ABC):
    gives = "the stress ahead of a tip"

    @abstractmethod
    def tip_stress(self, x: Array) -> Array:
        """tau sqrt(h)/K_remote at each x ahead of the tip."""


class ModeMix(Model, ABC):
    gives = "the mode mix"
    #: Whether the mix changes with the load, as an elastic one does not.
    mix_follows_load: ClassVar[bool]

    @abstractmethod
    def mode_mix(self, x: Array, k_remote: Array) -> Array:
        """Opening over sliding at each x behind the tip (rows) and load (columns)."""


class ZoneLength(Model, ABC):
    gives = "the plastic zone of a semi-infinite crack"

    @abstractmethod
    def plastic_zone(self, k_remote: Array) -> Array:
        """Rp at each load."""


class ZoneShape(Model, ABC):
    gives = "the shape of a plastic zone"

    @abstractmethod
    def zone_outlines(self, k_remote: Array) -> list[Array]:
        """The (x, y) points around the plastic zone at each load."""
