"""Hints for a word that is not a key.

A hint names a key only if that key is the quantity that was meant.
"""

import re
from collections.abc import Iterable
from difflib import SequenceMatcher

from failmap.config.values import text

LAYER = "layer"
SUBSTRATE = "substrate"
#: The words that say which part of the joint a property belongs to.
_OWNERS = dict.fromkeys(
    ("layer", "adhesive", "glue", "glueline", "bondline", "bond", "sealant", "epoxy"), LAYER
)
_OWNERS |= dict.fromkeys(
    ("substrate", "adherend", "adherent", "plate", "sheet", "metal", "arm"), SUBSTRATE
)
#: The words that do not change which quantity a name stands for.
_FILLERS = (
    "of",
    "the",
    "at",
    "line",
    "materials",
    "material",
    "specimen",
    "sample",
    "coupon",
    "second",
)

_FIT = "and find the layer's shear_yield from such tests with failmap fit"
_ELASTIC = "An adherend has no key for it. Its strength is its yield_stress, in tension"
_NO_STRAIN = "The adhesive has no key for a strain, as its toughness says when it breaks"
_BETWEEN = "A laminate's {} is materials.substrate.interlaminar.{}"
#: From the names of a quantity, with commas between them, to the answer for the layer and that for
#: a substrate. A lone answer serves both.
_ANSWERS: dict[str, tuple[str, ...]] = {
    "": ("The adhesive is materials.layer", "An adherend is materials.substrate"),
    "factor safety, safety factor, fos, sf, reserve factor, ultimate factor": (
        "A factor of safety is joint.required_reserve",
    ),
    "gap": (
        "The gap between the plates of a strap joint is geometry.gap, "
        "and the bondline's thickness is geometry.thickness",
    ),
    "taper, chamfer, bevel, taper angle, chamfer length": (
        "A taper is given by geometry.taper_length and geometry.tip_thickness",
    ),
    "thickness, t, h, depth, height": (
        "The bondline's thickness is geometry.thickness",
        "An adherend's thickness is geometry.substrate_thickness",
    ),
    "e, modulus, e modulus, youngs modulus, young modulus, elastic modulus, modulus elasticity, "
    "tensile modulus": (
        "The adhesive's Young's modulus is materials.layer.E",
        "An adherend's Young's modulus is materials.substrate.E",
    ),
    "g, shear modulus, g modulus, modulus rigidity, torsional modulus": (
        "The adhesive's shear modulus is materials.layer.shear_modulus",
        "An isotropic adherend's shear modulus follows from its E and nu, and a ply's is its G12",
    ),
    "nu, ν, v, poisson, poissons, poisson ratio, poissons ratio": (
        "The adhesive's Poisson's ratio is materials.layer.nu",
        "An adherend's Poisson's ratio is materials.substrate.nu",
    ),
    "yield, yield stress, yield strength, yield point, proof stress, proof strength, rp0 2": (
        "The adhesive's yield stresses are materials.layer.tensile_yield and "
        "materials.layer.shear_yield",
        "An adherend's yield stress is materials.substrate.yield_stress",
    ),
    "tensile yield, tensile yield stress, tensile yield strength, sigma y, σ y": (
        "The adhesive's yield stress in tension is materials.layer.tensile_yield",
        "An adherend's yield stress is materials.substrate.yield_stress",
    ),
    "shear yield, shear yield stress, shear yield strength, tau y, τ y": (
        "The adhesive's yield stress in shear is materials.layer.shear_yield",
        _ELASTIC,
    ),
    "tensile strength, ultimate strength, ultimate tensile strength, uts, rm, "
    "tensile strength break, stress break": (
        "The adhesive's materials.layer.tensile_yield is the stress at which it flows in bulk; "
        "its tensile strength "
        "is an upper estimate of that",
        "An adherend fails at materials.substrate.yield_stress, "
        "which is less than its tensile strength. One that "
        "may_yield hardens up to materials.substrate.ultimate_stress",
    ),
    "shear strength, ultimate shear strength, shear": (
        "A datasheet's shear strength is mostly that of a lap joint, "
        "and no property of the adhesive: give it as "
        f"joint.failure_stress of that lap, {_FIT}. "
        "Only that of a thick-adherend or a torsion test may stand for "
        "materials.layer.shear_yield",
        _ELASTIC,
    ),
    "lap shear strength, lap shear, lss, tensile shear strength, tensile lap shear strength, "
    "overlap shear strength, "
    "single lap shear strength, apparent shear strength, lap strength, lap shear stress, "
    "overlap shear": (
        "A lap shear strength is that of one joint, and no property of the adhesive. Give it as "
        f"joint.failure_stress of the lap that was tested, {_FIT}",
    ),
    "strength, joint strength, adhesion, adhesion strength, pull off strength": (
        "A joint's measured strength is joint.failure_force or joint.failure_stress, "
        "and no property of the adhesive",
        "An adherend's strength is materials.substrate.yield_stress",
    ),
    "peel, peel strength, t peel, t peel strength, peel resistance, roller peel, "
    "floating roller peel, "
    "climbing drum peel, peel force, cleavage strength, tear strength": (
        "It has no key. A peel or tear strength includes the work of bending the arms, "
        "so it is not a toughness",
    ),
    "toughness, fracture toughness, fracture energy, energy release rate, "
    "critical energy release rate, "
    "gc, kc, gamma": (
        "The adhesive's toughness is materials.layer.G_Ic in mode I, "
        "and materials.layer.G_IIc in mode II. "
        "A datasheet's is mostly that in mode I",
        "A laminate's toughnesses are materials.substrate.interlaminar.G_Ic and "
        "materials.substrate.interlaminar.G_IIc",
    ),
    "gic, kic, g1c, k1c, opening toughness, "
    "gi, mode i toughness, mode 1 toughness, mode i fracture toughness, tensile toughness": (
        "The adhesive's toughness in mode I is materials.layer.G_Ic, or materials.layer.K_Ic",
        _BETWEEN.format("toughness in mode I", "G_Ic"),
    ),
    "giic, kiic, g2c, k2c, gii, mode ii toughness, mode 2 toughness, mode ii fracture toughness, "
    "shear toughness": (
        "The adhesive's toughness in mode II is materials.layer.G_IIc, or materials.layer.K_IIc",
        _BETWEEN.format("toughness in mode II", "G_IIc"),
    ),
    "ilss, interlaminar ilss, interlaminar shear, interlaminar shear strength, "
    "short beam strength, "
    "short beam shear strength, sbs": (
        _BETWEEN.format("interlaminar shear strength", "shear_yield"),
    ),
    "ilts, interlaminar tensile strength, through thickness strength, transverse tensile strength, "
    "yt, zt": (_BETWEEN.format("strength through its thickness", "tensile_yield"),),
    "eta, interlaminar eta, η, bk, bk eta, bk parameter, benzeggagh kenane, "
    "benzeggagh kenane exponent": (
        "The adhesive's Benzeggagh-Kenane exponent is materials.layer.bk_exponent",
        _BETWEEN.format("Benzeggagh-Kenane exponent", "bk_exponent"),
    ),
    "stacking sequence, stacking, stack, lay up, laminate, plies, ply angles, angles, orientation, "
    "ply orientation, "
    "fibre angle, fiber angle, fibre orientation, fiber orientation": (
        "A laminate's stacking sequence is materials.substrate.layup, as in [0/±45/90]2s",
    ),
    "ply thickness, cured ply thickness, number plies, ply count": (
        "It has no key, as the plies of materials.substrate.layup share "
        "geometry.substrate_thickness equally",
    ),
    "e11, el, longitudinal modulus": (
        "A ply's modulus along its fibres is materials.substrate.E1",
    ),
    "e22, et, transverse modulus": ("A ply's modulus across its fibres is materials.substrate.E2",),
    "glt, in plane shear modulus": (
        "A ply's shear modulus in its plane is materials.substrate.G12",
    ),
    "v12, ν12, major poissons ratio": (
        "A ply's major Poisson's ratio is materials.substrate.nu12",
    ),
    "e3, e33, g13, g23, nu13": (
        "It has no key, as a ply is transversely isotropic: its E1, E2, G12, "
        "nu12 and nu23 give the rest",
    ),
    "cte, clte, alpha, α, thermal expansion, expansion coefficient, coefficient thermal expansion, "
    "cte1, alpha1, "
    "thermal expansion coefficient, coefficient linear thermal expansion, linear expansion": (
        "The adhesive's coefficient of thermal expansion is materials.layer.expansion",
        "An adherend's coefficient of thermal expansion is materials.substrate.expansion",
    ),
    "cte2, alpha2, transverse cte": (
        "A ply's thermal expansion across its fibres is materials.substrate.transverse_expansion",
    ),
    "cure temperature, curing temperature, cure temp, cure, reference temperature, "
    "bonding temperature": (
        "The temperature at which the joint is free of stress, usually its cure's, "
        "is joint.stress_free_temperature",
    ),
    "service temperature, operating temperature, test temperature, ambient temperature, temp": (
        "The temperature in service is joint.temperature, "
        "which needs joint.stress_free_temperature too",
    ),
    "delta t, δt, dt, temperature difference, temperature drop, temperature rise, thermal load, "
    "cooling": ("The temperature in service, less that of the cure, is joint.temperature_change",),
    "lever length, lever arm": (
        "The lever of an mmb, from mid-span to the load, is geometry.lever",
    ),
    "giiic, kiiic, g3c, mode iii toughness": ("It has no key, as the models have no tearing mode",),
    "elongation, elongation break, strain break, failure strain, strain failure, ultimate strain, "
    "a5, a50, a80": (
        _NO_STRAIN,
        "An adherend's elongation at break is materials.substrate.elongation",
    ),
    "shear strain": (_NO_STRAIN, _ELASTIC),
    "may yield, plastic, plasticity, elastoplastic, elastic plastic, ductile, yields, can yield": (
        "The adhesive always yields, at materials.layer.shear_yield and "
        "materials.layer.tensile_yield",
        "An adherend is followed past its yield if materials.substrate.may_yield is true",
    ),
    "hardening modulus, strain hardening, work hardening, plastic modulus, tangent modulus": (
        "The adhesive does not harden",
        "An adherend's materials.substrate.hardening is the slope of stress against plastic "
        "strain. "
        "From a tangent modulus Et, it is E Et/(E - Et)",
    ),
    "law, cohesive law, czm, czm law, cohesive zone law, law shape, traction separation, "
    "traction separation law, "
    "damage, damage evolution, softening law": (
        "The cohesive law's shape is materials.layer.softening: 0 is rectangular, "
        "1 is triangular or bilinear, "
        "and what lies between is trapezoidal",
    ),
    "travel, displacement, extension, crosshead, crosshead travel": (
        "It has no key. The displacement at failure is a result, travel_mm",
    ),
    "flexural modulus, bulk modulus, storage modulus, secant modulus, compressive modulus, "
    "stiffness": (
        "It has no key. A material's stiffness is its E, which is Young's modulus in tension",
    ),
    "flexural strength, compressive strength, impact strength, impact resistance, "
    "fatigue strength, hardness, "
    "shore hardness, density, viscosity, tg, glass transition, glass transition temperature, "
    "cure time, pot life, "
    "roughness, surface treatment, humidity, strain rate, test speed, fillet, spew fillet, "
    "failure mode": ("It has no key, as the models do not use it",),
    "load, applied load, applied force, design load, service load, p, f": (
        "The load is joint.force on a specimen, "
        "and joint.shear_stress or joint.normal_stress on a centre crack",
    ),
    "stress, applied stress, nominal stress, tensile stress, tension, peel stress, tau, sigma": (
        "The load on a centre crack is joint.shear_stress or joint.normal_stress; "
        "on a specimen it is joint.force",
    ),
    "failure load, max load, maximum load, peak load, ultimate load, breaking load, load break, "
    "load failure, "
    "max force, maximum force, peak force, ultimate force, breaking force, force break, fmax, "
    "pmax": ("The load at which a test failed is joint.failure_force",),
    "overlap length, lap length, lap, bonded length, joint length": (
        "The bonded length is geometry.overlap",
    ),
    "length": (
        "The bonded length of a lap is geometry.overlap, and that of a dcb is geometry.length",
        "An adherend's length beyond the overlap is geometry.free_length",
    ),
    "width, joint width, breadth, b": ("The whole width is geometry.width",),
    "area, bonded area, overlap area": ("It has no key; give geometry.overlap and geometry.width",),
    "crack, crack size, flaw, flaw size, defect, defect size, disbond, debond, precrack, "
    "initial crack length, a, a0": (
        "A crack's whole length is joint.crack_length, "
        "and half a centre crack is joint.crack_half_length",
    ),
    "type, joint type, test type": (
        "The type of joint is geometry.specimen, and a material is chosen by its name",
    ),
}
_BY_NAME = {
    name.replace(" ", ""): answers
    for names, answers in _ANSWERS.items()
    for name in names.split(", ")
}


def _words(name: str) -> list[str]:
    """Split a name into words in lower case, at punctuation and where a capital begins one."""
    written = re.sub("['’]", "", text.plain(name[:200]))
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", written)
    return re.findall(r"[^\W_]+", spaced.lower())


def _owner_of_word(word: str) -> str | None:
    return _OWNERS.get(word.removesuffix("s"))


def owner(name: str) -> str | None:
    """Return LAYER or SUBSTRATE, if a name says which it belongs to. The last such word counts."""
    return next(filter(None, map(_owner_of_word, reversed(_words(name)))), None)


def advice(name: str) -> str | None:
    """Say which key stands for one of the field's terms, or why none does.

    The name may be a header without its unit, or a key with its sections, as in
    `materials.layer.lap_shear_strength`. The result has no last full stop.
    """
    part = owner(name)
    words = _words(re.sub(r"(?i)^(geometry|joint)\.", "", name))
    term = "".join(word for word in words if not _owner_of_word(word) and word not in _FILLERS)
    if not (term or part):
        return None
    if not term and words[-1].endswith("line"):
        return "The bondline's thickness is geometry.thickness, and its material is materials.layer"
    answers = _BY_NAME.get(term, ())
    if part and len(answers) == 2:
        of_layer, of_substrate = answers
        answer = of_substrate if part == SUBSTRATE else of_layer
    else:
        answer = ". ".join(sentence for sentence in answers if sentence != _ELASTIC)
    if "second" in words:
        answer = answer.replace(".substrate", ".second_substrate")
    return answer or None


def misspelt(name: str, valid: Iterable[str]) -> str | None:
    """Return the one valid name that differs from `name` by slips of typing alone, if there is one.

    Symbols and numbers must be exact.
    """
    typed = _words(name)
    near_misses = []
    for candidate in valid:
        words = _words(candidate)
        if "".join(words) == "".join(typed):
            return candidate
        if len(words) == len(typed) and all(map(_is_slip, typed, words)):
            near_misses.append(candidate)
    if len(near_misses) == 1:
        return near_misses[0]
    return None


def _is_slip(typed: str, word: str) -> bool:
    """Say whether what was typed is the word, or the word with a slip of typing."""
    is_symbol = len(word) < 4 or not word.isalpha() or re.fullmatch("[gk]i+c", word)
    if is_symbol or typed[0] != word[0]:
        return typed == word
    return sorted(typed) == sorted(word) or SequenceMatcher(None, typed, word).ratio() >= 0.8
