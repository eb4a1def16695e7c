"""Which keys each specimen has."""

from failmap.config.keys import KEYS, Key
from failmap.config.meaning import Owner
from failmap.specimens import CENTRE_CRACK, SPECIMENS


def _owners(key: Key) -> list[str]:
    word = key.name.rpartition(".")[2]
    return {
        Owner.ANY: [CENTRE_CRACK, *SPECIMENS],
        Owner.PLATE: [CENTRE_CRACK],
        Owner.SPECIMEN: list(SPECIMENS),
        Owner.SOME_SPECIMENS: [name for name, each in SPECIMENS.items() if word in each.lengths],
        Owner.SHEARED: [
            CENTRE_CRACK,
            *(name for name, each in SPECIMENS.items() if each.sheared_bonds),
        ],
    }[key.meaning.owner]


_OWNERS = {name: _owners(key) for name, key in KEYS.items()}


def has(specimen: str, key: str) -> bool:
    return key not in _OWNERS or specimen in _OWNERS[key]


def refusal(specimen: str, key: str) -> str:
    """Why a specimen cannot be given a key that it does not have."""
    meaning, owners = KEYS[key].meaning, ", ".join(_OWNERS[key])
    fault = f"{key.removesuffix('.name')} is given, but specimen {specimen} does not have it"
    if specimen == CENTRE_CRACK:
        other = f"give {meaning.instead}, or " if meaning.instead else ""
        return f"{fault}; {other}set geometry.specimen to one that does: {owners}"
    if meaning.owner is Owner.SOME_SPECIMENS:
        *others, last = SPECIMENS[specimen].lengths
        return f"{fault}; it has {', '.join(others)}{' and ' * bool(others)}{last}"
    return f"{fault}; {f'give {meaning.instead}' if meaning.instead else 'remove it'}"
