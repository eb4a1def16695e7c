"""A specimen with its dimensions and its elastic materials, and the range that is verified."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

from failmap.errors import InputError
from failmap.numerics.ranges import Range
from failmap.specimens import SPECIMENS
from failmap.specimens.description import ElasticLaws, Layout, Part, Sizes, Specimen
from failmap.specimens.laws.criteria import YieldCriterion
from failmap.specimens.laws.elasticity import Isotropic, Laminate
from failmap.specimens.laws.plane_stress import CrossSection
from failmap.specimens.laws.plasticity import Metal

#: The config's name for each substrate.
SUBSTRATES = {"substrate": Part.SUBSTRATE, "second_substrate": Part.SECOND_SUBSTRATE}

POISSON = Range(0, 0.4999)
#: A substrate's moduli, over the layer's E.
MODULUS_RATIOS = Range(0.1, 1e6)
#: A substrate's thickness, and the specimen's main length, over the layer's thickness.
DEPTH_RATIOS = Range(0.1, 2000)
MAIN_LENGTH_RATIOS = Range(1, 2e4)
#: Each of the specimen's lengths, over a substrate's thickness.
LENGTH_RATIOS = Range(0.05, 2000)
#: A gap may be closed. The same range holds for it otherwise.
GAP_RATIOS = Range(0, 2000)
#: The thickness of a taper's tip, over its substrate's.
TIP_RATIOS = Range(0.01, math.inf)
#: The shortest crack, over the layer's thickness.
SHORTEST_CRACK = 0.01
#: The longest crack, over the one that leaves no bond.
LONGEST_CRACK = 0.99


@dataclass(frozen=True)
class SpecimenBody:
    """All that a specimen's elastic response depends on, apart from its crack."""

    #: The specimen's name in `SPECIMENS`.
    name: str
    size: Sizes
    laws: ElasticLaws
    #: Divides the size of every element.
    refinement: float = 1.0
    section: CrossSection = CrossSection.PLANE_STRESS

    def __hash__(self) -> int:
        return hash(
            (self.name, *self.size.items(), *self.laws.items(), self.refinement, self.section)
        )

    @property
    def specimen(self) -> Specimen:
        """The description of this type of specimen."""
        return SPECIMENS[self.name]

    def layout(self, crack: float) -> Layout:
        """Return the section with a crack of this size, in mm."""
        return self.specimen.layout(self.size, crack)

    def free_parts(self, layout: Layout) -> list[Part]:
        """Return the parts that are free to strain across their width.

        The layer never is, as it is thin and the substrates hold it. Nor is a base that is held.
        """
        if self.section is CrossSection.PLANE_STRAIN:
            return []
        return [block.part for block in layout.substrates if block.part is not layout.base]

    def with_assumed_cracks(self, crack: float) -> Self:
        """Return the body with an overlap that is longer by its cracks, so they remove no bond."""
        overlap = self.size["overlap"] + self.specimen.assumed_cracks * crack
        return replace(self, size={**self.size, "overlap": overlap, "assumed_crack": crack})

    def collapse_load(self, crack: float, strength: YieldCriterion) -> float:
        """Return the force under which the whole bond yields, in N."""
        return self.size["width"] * self.specimen.collapse_load(self.size, crack, strength)

    def section_yield_load(self, metals: Mapping[Part, Metal]) -> float:
        """Return the force, in N, under which one of these substrates yields in pure tension.

        It is infinite for a beam, whose substrates are not pulled.
        """
        shares = self.specimen.axial_shares
        least_load = math.inf
        for name, part in SUBSTRATES.items():
            if part in metals and part in shares:
                area = self.size["width"] * self.size[f"{name}_thickness"]
                least_load = min(least_load, metals[part].yield_stress * area / shares[part])
        return least_load

    def crack_range(self) -> tuple[float, float]:
        """Return the least and the greatest crack size that are covered, in mm, besides 0."""
        thinner_arm = min(self.size[f"{name}_thickness"] for name in SUBSTRATES)
        longest = min(
            LONGEST_CRACK * self.specimen.longest_crack(self.size),
            self.specimen.action.max_arm_slenderness * thinner_arm,
        )
        return SHORTEST_CRACK * self.size["thickness"], longest

    def check(self) -> None:
        """Refuse a body that lies outside the verified range, and name the key at fault."""
        self._check_ratios()
        if "taper_length" in self.size:
            self._check_taper()
        specimen = self.specimen
        inner = self.laws[Part.SECOND_SUBSTRATE]
        if specimen.is_mirrored and isinstance(inner, Laminate) and not inner.is_symmetric:
            raise InputError.invalid(
                "materials.second_substrate.layup",
                f"must be symmetric in a {specimen.title}, as it spans the whole of the inner "
                "adherend",
            )

        size = self.size
        depth = size["substrate_thickness"] + size["thickness"] + size["second_substrate_thickness"]
        for name, slenderness in specimen.min_slenderness.items():
            if size[name] < slenderness * depth:
                raise InputError.out_of_range(
                    f"geometry.{name}",
                    f"is {size[name]:g} mm; for a beam {depth:g} mm deep it must be at least "
                    f"{slenderness * depth:g} mm",
                )

    def _check_ratios(self) -> None:
        context = "for a specimen, "

        def check_length(covered: Range, name: str, over: str) -> None:
            covered.check(f"geometry.{name}", self.size[name] / self.size[over], context, over=over)

        layer = self.laws[Part.LAYER]
        assert isinstance(layer, Isotropic)
        POISSON.check("materials.layer.nu", layer.nu, context)
        check_length(MAIN_LENGTH_RATIOS, next(iter(self.specimen.lengths)), over="thickness")

        for substrate, part in SUBSTRATES.items():
            law = self.laws[part]
            if isinstance(law, Isotropic):
                POISSON.check(f"materials.{substrate}.nu", law.nu, context)
                moduli = {"E": law.E}
            else:
                moduli = {"E1": law.ply.E1, "E2": law.ply.E2, "G12": law.ply.G12}
            for name, modulus in moduli.items():
                key = f"materials.{substrate}.{name}"
                MODULUS_RATIOS.check(key, modulus / layer.E, context, over="the adhesive's E")
            check_length(DEPTH_RATIOS, f"{substrate}_thickness", over="thickness")
            for name in self.specimen.lengths:
                covered = GAP_RATIOS if name == "gap" else LENGTH_RATIOS
                check_length(covered, name, over=f"{substrate}_thickness")

    def _check_taper(self) -> None:
        length = self.size["taper_length"]
        tip = self.size["tip_thickness"]
        longest = self.specimen.longest_taper * self.size["overlap"]
        if length > longest:
            raise InputError.does_not_fit(
                "geometry.taper_length",
                f"is {length:g} mm, which does not fit: with an overlap of "
                f"{self.size['overlap']:g} mm it can be at most {longest:g} mm",
            )
        for block in self.layout(0.0).substrates:
            if not block.taper:
                continue
            name = f"{block.part.name.lower()}_thickness"
            if tip > block.depth:
                raise InputError.does_not_fit(
                    "geometry.tip_thickness",
                    f"is {tip:g} mm, which is more than geometry.{name}, {self.size[name]:g} mm",
                )
            TIP_RATIOS.check(
                "geometry.tip_thickness", tip / block.depth, "for a taper, ", over=name
            )
            LENGTH_RATIOS.check(
                "geometry.taper_length", length / block.depth, "for a taper, ", over=name
            )
            ply_count = len(self.laws[block.part].plies)
            if ply_count > 1 and tip < block.depth / ply_count / 2 * (1 - 1e-9):
                raise InputError.out_of_range(
                    "geometry.tip_thickness",
                    f"is {tip:g} mm, so no ply would reach the tip; the plies are "
                    f"{block.depth / ply_count:.4g} mm thick, and it must be at least half of that",
                )
