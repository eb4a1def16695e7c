"""Materials, and those that a config may name. Stresses are in MPa, toughness in N/mm."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Material:
    """A material's properties, named as its keys are; None is not known."""

    E: float | None = None
    nu: float = 0.3
    shear_yield: float | None = None
    toughness: float | None = None
    #: Where a named material's values come from.
    source: str | None = None


_NOMINAL = "nominal values, not those of any one alloy"
_VIANA = "Viana et al., Frattura ed Integrità Strutturale 48 (2019) 286-303, Table 1, doi:10.3221/IGF-ESIS.48.29"

MATERIALS = {
    "steel": Material(210_000.0, 0.3, source=_NOMINAL),
    "aluminium": Material(70_000.0, 0.33, source=_NOMINAL),
    "titanium": Material(110_000.0, 0.34, source=_NOMINAL),
    "araldite-av138": Material(4890.0, 0.35, 25.1, 0.38, source=f"{_VIANA}; its toughness is an estimate there"),
    "araldite-2015": Material(1850.0, 0.33, 14.6, 4.70, source=_VIANA),
    "sikaforce-7752": Material(490.0, 0.30, 5.16, 5.41, source=_VIANA),
}
OTHER_NAMES = {"aluminum": "aluminium", "av138": "araldite-av138"}
