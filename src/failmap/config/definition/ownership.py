"""Which keys each type of joint has."""

from failmap.config.definition.keys import KEYS, Key, word_of
from failmap.config.definition.meaning import Owner
from failmap.specimens import CENTRE_CRACK, SPECIMENS


def _owners(key: Key) -> list[str]:
    """List the names of the specimens that have a key."""
    match key.meaning.owner:
        case Owner.PLATE:
            return [CENTRE_CRACK]
        case Owner.SPECIMEN:
            return list(SPECIMENS)
        case Owner.SOME_SPECIMENS:
            word = word_of(key.name)
            return [name for name, specimen in SPECIMENS.items() if word in specimen.length_keys]
        case Owner.SHEARED:
            laps = [name for name, specimen in SPECIMENS.items() if specimen.sheared_bonds]
            return [CENTRE_CRACK, *laps]
    return [CENTRE_CRACK, *SPECIMENS]


_OWNERS = {name: _owners(key) for name, key in KEYS.items()}


def has(specimen: str, key: str) -> bool:
    """Say whether a specimen has a key. A name that is not in the schema belongs to them all."""
    return key not in _OWNERS or specimen in _OWNERS[key]


def refusal(specimen: str, key: str) -> str:
    """Say that a specimen does not have a key, and what to do instead."""
    meaning = KEYS[key].meaning
    if specimen == CENTRE_CRACK:
        advice = f"set geometry.specimen to one that does: {', '.join(_OWNERS[key])}"
        if meaning.instead:
            advice = f"give {meaning.instead}, or {advice}"
    elif meaning.owner is Owner.SOME_SPECIMENS:
        *others, lengths = SPECIMENS[specimen].length_keys
        if others:
            lengths = f"{', '.join(others)} and {lengths}"
        advice = f"it has {lengths}"
    elif meaning.instead:
        advice = f"give {meaning.instead}"
    else:
        advice = "remove it"
    name = key.removesuffix(".name")
    return f"{name} is given, but specimen {specimen} does not have it; {advice}"
