"""A specimen with its sizes and its elastic materials."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from failmap.errors import InputError
from failmap.numerics.ranges import Range
from failmap.specimens import SPECIMENS
from failmap.specimens.criteria import Yields
from failmap.specimens.description import Laws, Layout, Part, Sizes, Specimen
from failmap.specimens.laws import Isotropic, Laminate
from failmap.specimens.plasticity import Metal

SUBSTRATES = {"substrate": Part.SUBSTRATE, "second_substrate": Part.SECOND_SUBSTRATE}
# What has been verified.
DEPTHS, LENGTHS, MODULI = Range(0.1, 2000), Range(0.05, 2000), Range(0.1, 1e6)
LAYER_LENGTHS = Range(1, 2e4)
POISSON = Range(0, 0.4999)
SHORTEST_CRACK, LONGEST_CRACK = (
    0.01,
    0.99,
)  # over the layer's thickness; and over the specimen's longest


@dataclass(frozen=True)
class Build:
    """All that the elastic body depends on, but its crack."""

    name: str
    size: Sizes
    laws: Laws
    refinement: float = 1.0

    def __hash__(self) -> int:
        return hash((self.name, *self.size.items(), *self.laws.items(), self.refinement))

    @property
    def specimen(self) -> Specimen:
        return SPECIMENS[self.name]

    def layout(self, crack: float) -> Layout:
        return self.specimen.layout(self.size, crack)

    def around(self, crack: float) -> "Build":
        """With its overlap grown to hold its assumed cracks, so that they take no bond away."""
        overlap = self.size["overlap"] + self.specimen.assumed_cracks * crack
        return replace(self, size={**self.size, "overlap": overlap})

    def collapse(self, crack: float, strength: Yields) -> float:
        """The force under which the whole bond gives way."""
        return self.size["width"] * self.specimen.collapse(self.size, crack, strength)

    def section_force(self, metals: Mapping[Part, Metal]) -> float:
        """The force under which one of these substrates yields throughout; infinite in a beam."""
        areas = {
            part: self.size["width"] * self.size[f"{word}_thickness"]
            for word, part in SUBSTRATES.items()
        }
        pulls = self.specimen.pulls
        return min(
            (
                metals[part].yield_stress * areas[part] / pulls[part]
                for part in metals.keys() & pulls.keys()
            ),
            default=math.inf,
        )

    def check(self) -> None:
        """Refuse what lies outside the verified range. A message begins with the key at fault."""
        size, context = self.size, "for a specimen, "
        layer = self.laws[Part.LAYER]
        assert isinstance(layer, Isotropic)
        POISSON.check("materials.layer.nu", layer.nu, context)
        main_length = next(iter(self.specimen.lengths))
        LAYER_LENGTHS.check(
            f"geometry.{main_length}",
            size[main_length] / size["thickness"],
            context,
            over="thickness",
        )
        for word, part in SUBSTRATES.items():
            depth, law = size[f"{word}_thickness"], self.laws[part]
            if isinstance(law, Isotropic):
                POISSON.check(f"materials.{word}.nu", law.nu, context)
            for name in ("E",) if isinstance(law, Isotropic) else ("E1", "E2", "G12"):
                MODULI.check(
                    f"materials.{word}.{name}",
                    vars(law.plies[0])[name] / layer.E,
                    context,
                    over="the layer's E",
                )
            DEPTHS.check(
                f"geometry.{word}_thickness", depth / size["thickness"], context, over="thickness"
            )
            for name in self.specimen.lengths:
                LENGTHS.check(
                    f"geometry.{name}", size[name] / depth, context, over=f"{word}_thickness"
                )
        inner = self.laws[Part.SECOND_SUBSTRATE]
        if self.specimen.is_mirrored and isinstance(inner, Laminate) and not inner.is_symmetric:
            raise InputError.invalid(
                "materials.second_substrate.layup",
                f"must be symmetric in a {self.specimen.title}, as it spans the whole of the inner substrate",
            )
        whole_depth = (
            size["substrate_thickness"] + size["thickness"] + size["second_substrate_thickness"]
        )
        for name, least in self.specimen.slenderness.items():
            if size[name] < least * whole_depth:
                raise InputError.out_of_range(
                    f"geometry.{name}",
                    f"is {size[name]:g} mm; for a beam {whole_depth:g} mm deep it must be at least "
                    f"{least * whole_depth:g} mm",
                )

    def crack_range(self) -> tuple[float, float]:
        """Beside these, there may be no crack at all."""
        longest = LONGEST_CRACK * self.specimen.longest_crack(self.size)
        arm = min(self.size[f"{word}_thickness"] for word in SUBSTRATES)
        return SHORTEST_CRACK * self.size["thickness"], min(
            longest, self.specimen.action.longest_arm * arm
        )
