"""The materials that a config may name. Stresses are in MPa, toughness in N/mm."""

from dataclasses import replace

from failmap.joint.material import Material

_NOMINAL = "nominal values, not those of any one alloy"
#: The cohesive law that the named adhesives' source uses.
SOURCE_LAW = "triangular"
_VIANA = (
    "Viana et al., Frattura ed Integrità Strutturale 48 (2019) 286-303, Table 1, doi:10.3221/IGF-ESIS.48.29; "
    f"they use a {SOURCE_LAW} cohesive law"
)
_SODEN = (
    "Soden, Hinton and Kaddour, Composites Science and Technology 58 (1998) 1011-1022, Table 1, "
    "doi:10.1016/S0266-3538(98)00078-5, taken at second hand"
)


def _ply(
    moduli: tuple[float, float, float], ratios: tuple[float, float], expansions: tuple[float, float]
) -> Material:
    (along, across, shear), (nu12, nu23) = moduli, ratios
    elastic = Material(E1=along, E2=across, G12=shear, nu12=nu12, nu23=nu23)
    return replace(
        elastic, expansion=expansions[0], transverse_expansion=expansions[1], source=_SODEN
    )


PLIES = {
    "carbon-as4-3501-6": _ply((126_000.0, 11_000.0, 6600.0), (0.28, 0.4), (-1e-6, 26e-6)),
    "carbon-t300-914": _ply((138_000.0, 11_000.0, 5500.0), (0.28, 0.4), (-1e-6, 26e-6)),
    "e-glass-ly556": _ply((53_480.0, 17_700.0, 5830.0), (0.278, 0.4), (8.6e-6, 26.4e-6)),
}
MATERIALS = {
    "steel": Material(210_000.0, 0.3, expansion=12e-6, source=_NOMINAL),
    "aluminium": Material(70_000.0, 0.33, expansion=23e-6, source=_NOMINAL),
    "titanium": Material(110_000.0, 0.34, expansion=8.6e-6, source=_NOMINAL),
    "araldite-av138": Material(
        4890.0,
        0.35,
        25.1,
        0.38,
        36.49,
        0.20,
        source=f"{_VIANA}; its toughnesses are estimates there",
    ),
    "araldite-2015": Material(1850.0, 0.33, 14.6, 4.70, 12.63, 0.43, source=_VIANA),
    "sikaforce-7752": Material(
        490.0, 0.30, 5.16, 5.41, 3.24, 2.36, source=f"{_VIANA}, which overrated its laps"
    ),
    **PLIES,
}
OTHER_NAMES = {"aluminum": "aluminium", "av138": "araldite-av138"}

BASES = ("yield", "ultimate")
#: The adhesives' strengths in shear and in tension, which stand for their yield stresses on the ultimate basis.
_ULTIMATE = {
    "araldite-av138": (30.2, 39.45),
    "araldite-2015": (17.9, 21.63),
    "sikaforce-7752": (10.17, 11.48),
}
#: The published ±, of the properties and of those two strengths.
_SCATTER = {
    "araldite-av138": (Material(810.0, shear_yield=0.33, tensile_yield=2.47), (0.40, 3.18)),
    "araldite-2015": (
        Material(
            210.0, shear_yield=1.3, toughness=0.34, tensile_yield=0.61, opening_toughness=0.02
        ),
        (1.8, 1.61),
    ),
    "sikaforce-7752": (
        Material(
            90.0, shear_yield=1.14, toughness=0.47, tensile_yield=0.48, opening_toughness=0.17
        ),
        (0.64, 0.25),
    ),
}


def is_adhesive(name: str | None) -> bool:
    return name in _ULTIMATE


def named(name: str, basis: str | None = None) -> Material:
    if basis != "ultimate":
        return MATERIALS[name]
    shear, tensile = _ULTIMATE[name]
    return replace(MATERIALS[name], shear_yield=shear, tensile_yield=tensile)


def published_scatter(name: str, basis: str | None) -> dict[str, float]:
    """The standard deviation of each of an adhesive's properties that has one."""
    found, (shear, tensile) = _SCATTER[name]
    if basis == "ultimate":
        found = replace(found, shear_yield=shear, tensile_yield=tensile)
    words = ("E", "shear_yield", "toughness", "tensile_yield", "opening_toughness")
    return {word: vars(found)[word] for word in words if vars(found)[word]}
