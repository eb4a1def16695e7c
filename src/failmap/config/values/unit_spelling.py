"""A unit as engineers spell it, in the spellings that pint may understand."""

import re

_COMMON = "m mm cm um in ft N daN kN J kJ Pa kPa MPa GPa psi ksi lb lbs lbf kg kgf kip kips"
#: From a unit in lower case to pint's spelling of it.
_SPELLINGS = {
    **{unit.lower(): unit for unit in _COMMON.split()},
    # pint's own mil is an angle, and it lacks the others.
    **dict.fromkeys(("mil", "mils"), "thou"),
    **dict.fromkeys(("pli", "piw", "ppi"), "(lbf/in)"),
    "msi": "Mpsi",
    "ksc": "(kgf/cm^2)",
    "kp": "kgf",
    "kgs": "kg",
}
#: No key is a mass, so a mass stands for its weight. A ton is left out, as there are three.
_WEIGHTS = {"lb": "lbf", "pound": "lbf", "oz": "ozf", "ounce": "ozf", "g": "gf", "gram": "gf"}
_WEIGHTS |= {"kg": "kgf", "kilogram": "kgf", "kilo": "kgf", "t": "tf", "tonne": "tf"}
_MASS = re.compile(rf"\b({'|'.join(_WEIGHTS)})(?:(?<=\w\w)s)?(?:[ _](?:f|force))?\b")
_UNSPACED_PRODUCT = re.compile(
    r"\b([kM]?N|[km]?J|[kMG]?Pa|[kp]si|lbf?|kgf?)(mm|cm|m|in)(?![A-Za-z])"
)
_SQUARE = re.compile(r"\bsq(?:uare)?\b\.?\s*([A-Za-z]+)", re.IGNORECASE)
#: Words with small powers only: pint would evaluate any arithmetic that it was given.
_SAFE_FOR_PINT = re.compile(r"(?:[A-Za-z_](?:\^-?\d(?:\.\d+)?)?|[ */()])+")
#: A table for str.translate, from symbols to ASCII.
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


def for_pint(unit: str) -> list[str]:
    """List the spellings of a unit to try, in order.

    The first is the unit as it is written. The next has a product such as Nmm taken apart, and the
    last ones have their masses as weights.
    """
    if len(unit) > 40:
        return []
    spellings = [_with_powers(unit), _with_powers(_UNSPACED_PRODUCT.sub(r"\1 \2", unit))]
    spellings += [_MASS.sub(lambda mass: _WEIGHTS[mass[1]], spelling) for spelling in spellings]
    return list(filter(_SAFE_FOR_PINT.fullmatch, dict.fromkeys(spellings)))


def _with_powers(unit: str) -> str:
    """Return a unit with each power after a ^, each product as a space, and pint's names."""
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
    """Accept a common unit in any letter case, and put a long name such as Inch in lower case."""
    if word.lower() in _SPELLINGS:
        return _SPELLINGS[word.lower()]
    is_long_name = len(word) > 3 and (word.istitle() or word.isupper()) and word != "Mpsi"
    if is_long_name:
        return word.lower()
    return word
