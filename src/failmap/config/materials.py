"""Materials that a config may name. Stresses are in MPa, toughness in N/mm."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Material:
    """Properties, and where they come from."""

    source: str
    E: float
    nu: float
    shear_yield: float | None = None
    toughness: float | None = None


_NOMINAL = "nominal values, not those of any one alloy"
_VIANA = "Viana et al., Frattura ed Integrità Strutturale 48 (2019) 286-303, Table 1, doi:10.3221/IGF-ESIS.48.29"

MATERIALS = {
    "steel": Material(_NOMINAL, 210_000, 0.3),
    "aluminium": Material(_NOMINAL, 70_000, 0.33),
    "titanium": Material(_NOMINAL, 110_000, 0.34),
    "araldite-av138": Material(f"{_VIANA}; its toughness is an estimate there", 4890, 0.35, 25.1, 0.38),
    "araldite-2015": Material(_VIANA, 1850, 0.33, 14.6, 4.70),
    "sikaforce-7752": Material(_VIANA, 490, 0.30, 5.16, 5.41),
}
OTHER_NAMES = {"aluminum": "aluminium", "av138": "araldite-av138"}
