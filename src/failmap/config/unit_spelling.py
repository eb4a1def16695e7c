"""A unit as engineers spell it, in the spellings that pint may understand."""

import re
from collections.abc import Iterator

_COMMON = "m mm cm um in ft N daN kN J kJ Pa kPa MPa GPa psi ksi lb lbs lbf kg kgf kip kips"
# pint's own mil is an angle, and it lacks the others.
_SPELLINGS = {unit.lower(): unit for unit in _COMMON.split()} | {
    "mil": "thou",
    "mils": "thou",
    "msi": "Mpsi",
}
_SPELLINGS |= dict.fromkeys(("pli", "piw", "ppi"), "(lbf/in)") | {
    "ksc": "(kgf/cm^2)",
    "kp": "kgf",
    "kgs": "kg",
}
#: No key is a mass, so a mass stands for its weight. A ton is left out, as there are three.
_WEIGHTS = {"lb": "lbf", "pound": "lbf", "oz": "ozf", "ounce": "ozf", "g": "gf", "gram": "gf"}
_WEIGHTS |= {"kg": "kgf", "kilogram": "kgf", "kilo": "kgf", "t": "tf", "tonne": "tf"}
_MASS = re.compile(rf"\b({'|'.join(_WEIGHTS)})(?:(?<=\w\w)s)?(?:[ _](?:f|force))?\b")
_GLUED = re.compile(r"\b([kM]?N|[km]?J|[kMG]?Pa|[kp]si|lbf?|kgf?)(mm|cm|m|in)(?![A-Za-z])")
_SQUARE = re.compile(r"\bsq(?:uare)?\b\.?\s*([A-Za-z]+)", re.IGNORECASE)
SYMBOLS = str.maketrans(
    {
        "µ": "u",
        "μ": "u",
        "Μ": "u",
        "²": "^2",
        "³": "^3",
        "¹": "^1",
        "⁻": "^-",
        "½": "^0.5",
        '"': "in",
    }
)


def for_pint(unit: str) -> Iterator[str]:
    """The unit as it is written; then with a product such as Nmm taken apart; then with its masses as weights."""
    spelled = [_with_powers(written) for written in (unit, _GLUED.sub(r"\1 \2", unit))]
    spelled += [_MASS.sub(lambda mass: _WEIGHTS[mass[1]], each) for each in spelled]
    for each in dict.fromkeys(spelled):
        # Words with small powers only: pint would evaluate any arithmetic that it was given.
        if len(unit) <= 40 and re.fullmatch(r"(?:[A-Za-z_](?:\^-?\d(?:\.\d+)?)?|[ */()])+", each):
            yield each


def _with_powers(unit: str) -> str:
    unit = _SQUARE.sub(r"\1^2", unit.translate(SYMBOLS)).removesuffix(".")
    unit = re.sub(r"\s+per\s+", "/", unit)
    unit = unit.replace("**", "^").replace("^-^", "^-").replace("^^", "^")
    unit = re.sub(r"(?<=[A-Za-z])\.(?=\s*$|[\s/)^])", "", unit)  # in.
    unit = re.sub(r"[·⋅×]|(?<=[A-Za-z])[-.](?=[A-Za-z√])", " ", unit)
    unit = re.sub(r"\s*\^\s*", "^", unit)
    unit = re.sub(r"\^[({]([^(){}]*)[)}]", r"^\1", unit)
    unit = re.sub(r"(?:√|sqrt)\s*(?:\(\s*([A-Za-z]+)\s*\)|([A-Za-z]+))", r" \1\2^0.5", unit)
    unit = re.sub(r"(?<=[A-Za-z])(?=-?\d)", "^", unit)
    unit = re.sub(r"\^(-?[13])/2", lambda match: f"^{int(match[1]) / 2}", unit)
    return re.sub(r"[A-Za-z]+", lambda match: _spelled(match[0]), unit)


def _spelled(word: str) -> str:
    """A common unit in any letter case, and a long name such as Inch in lower case."""
    is_name = len(word) > 3 and (word.istitle() or word.isupper()) and word != "Mpsi"
    return _SPELLINGS.get(word.lower(), word.lower() if is_name else word)
