"""What each column is: by the user's word, by a key's name, or by what laboratories call it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from failmap.config.definition.keys import KEYS
from failmap.config.values import text
from failmap.errors import InputError, raise_faults
from failmap.tables import headers, spellings
from failmap.tables.headers import Column, Role
from failmap.tables.spellings import squeezed

IGNORE = "ignore"
LAST_RESORT = 9  # a rank
_SPREADS = {
    Role.SD: r"s\.?d\.?|st(?:d|andard|and)?[ ._]*dev(?:iation)?\.?|std\.?|standardabweichung|±|\+/-",
    Role.COV: r"c\.?o?\.?v\.?|rsd|coeff?(?:icient|\.)?[ _]of[ _]var(?:iation|\.)?|variationskoeffizient",
}
_MEAN = r"mean|average|avg\.?|mittelwert"
_NUMBER = r"(?<![\d^/m])#?\d{1,3}"  # and not a unit's power
_NUMBERED = rf"(?:test|rep|replicate|repeat|specimen|sample|trial|run|no)[ ._]*{_NUMBER}"
#: The headers of columns that say something of a test, squeezed and without their units.
_OF_TESTS = {
    Role.COUNT: r"n|count|samplesize|anzahl|(n|no|num|number)?(of)?(tests|specimens|samples|replicates|repeats)",
    Role.VALID: r"(is|test)?valid(ity|test|yn|e|o|a)?|válid[oa]|g(ü|ue)ltig|included?|use|accept(ed)?|ok",
    Role.INVALID: r"(is)?(invalid|excluded?|reject(ed)?|discard(ed)?|omit(ted)?|outlier)(yn)?|ung(ü|ue)ltig",
    Role.RUN_OUT: r"runout|censored|unbroken|durchläufer",
    Role.SD: "s|σ",
}


@dataclass(frozen=True)
class Told:
    """What the user says that a column is."""

    header: str
    #: All but its header.
    column: Column
    #: A config's headers are for every file, but an option's must be in this one.
    is_required: bool


@dataclass(frozen=True)
class Naming:
    told: tuple[Told, ...] = ()
    #: Whether the table is one of tests, for a fit.
    of_tests: bool = False
    _known: dict[str, Column] = field(default_factory=dict, compare=False)

    def column(self, header: str) -> Column:
        """A column by its header alone."""
        if header not in self._known:
            found = self._column(headers.tidy(header))
            if len(self._known) > 10_000:
                return found
            self._known[header] = found
        return self._known[header]

    def _column(self, header: str) -> Column:
        if len(header) > headers.LONGEST:
            return Column(header)
        found = self._named(header)
        if found.is_told and found.is_load:
            return replace(found, is_replicate=bool(re.search(_NUMBER, headers.name_of(header))))
        if found.is_told or (found.key and not found.fault):
            return found
        return self._spread(header) or (self._of_tests(header) if self.of_tests else None) or found

    def _named(self, header: str) -> Column:
        if told := self._told_of(header):
            return headers.as_told(header, told.column)
        found = headers.column(header)
        if (
            self.of_tests
            and (found.fault or not found.key)
            and (load := headers.failure_load(header)).key
        ):
            return load
        return found

    def _told_of(self, header: str) -> Told | None:
        """The whole header outranks its name alone, and an option outranks the config."""
        closeness = {told: headers.closeness(told.header, header) for told in self.told}
        matching = [told for told in self.told if closeness[told]]
        return max(matching, key=lambda told: (told.is_required, closeness[told]), default=None)

    def _spread(self, header: str) -> Column | None:
        """A deviation or a coefficient of variation, perhaps with the name of what it is of."""
        for role, pattern in _SPREADS.items():
            rest = _without(pattern, header)
            if rest is None:
                continue
            name = headers.name_of(rest).strip(" %")
            of = self._named(name)
            if of.numeric or not name:
                is_read = (
                    self.of_tests
                    if of.is_load
                    else role is Role.COV and of.key in KEYS and bool(KEYS[of.key].dimensions)
                )
                return Column(header, role=role, of=of.key, is_told=is_read)
        return None

    def _of_tests(self, header: str) -> Column | None:
        for role, pattern in _OF_TESTS.items():
            if re.fullmatch(pattern, squeezed(headers.name_of(header))):
                return Column(header, role=role)
        if found := self._failure_load(_without(_MEAN, header)):
            return replace(found, header=header, rank=found.rank + 0.5, is_mean=True)
        for name in _unnumbered(header):
            if found := self._failure_load(name):
                return replace(found, header=header, is_replicate=True)
        if re.fullmatch(_NUMBERED, headers.name_of(header), re.IGNORECASE):  # "Test 1 [kN]"
            found = headers.as_told(
                header, Column("", spellings.FORCE, rank=LAST_RESORT, is_replicate=True)
            )
            return found if found.unit else None
        return None

    def _failure_load(self, header: str | None) -> Column | None:
        found = self._named(header or "")
        return found if found.is_load and not found.fault else None

    def settled(self, columns: Sequence[Column]) -> list[Column]:
        """A header's columns, with those that are told by position, and only the best name for a failure load."""
        places = {squeezed(told.header): told.column for told in self.told}
        found = [
            replace(headers.as_told(each.header, places[f"column{n}"]), is_replicate=True)
            if f"column{n}" in places
            else each
            for n, each in enumerate(columns, 1)
        ]
        found = _unless_conditions(found)
        return [
            Column(each.header, role=Role.SPARE) if _is_outranked(each, found) else each
            for each in found
        ]

    def refuse_unmatched(self, columns: Sequence[Column], width: int, place: str) -> None:
        """An option that names no column would silently do nothing."""
        names = list(dict.fromkeys(each.header for each in columns if each.header))
        known = [*names, *(f"column {n + 1}" for n in range(width))]
        known += [
            each for name in names for each in (_without(_MEAN, name), *_unnumbered(name)) if each
        ]
        raise_faults(
            f"{place}: no column is headed {told.header!r}; the headers are {', '.join(map(repr, names[:30]))}"
            for told in self.told
            if told.is_required and not any(headers.closeness(told.header, name) for name in known)
        )


def _unless_conditions(columns: list[Column]) -> list[Column]:
    """Replicates are numbered 1, 2, 3. "Failure load 23" and "Failure load 80" are at two temperatures, say."""
    guessed = [each for each in columns if each.is_replicate and not each.is_told]
    found = [
        int(number)
        for each in guessed
        for number in re.findall(r"\d+", headers.name_of(each.header))
    ]
    if not found or max(found) - min(found) < 2 * len(found):
        return columns
    return [replace(each, is_replicate=False) if each in guessed else each for each in columns]


def _is_outranked(column: Column, columns: Sequence[Column]) -> bool:
    return bool(column.rank) and any(
        other.key == column.key and other.rank < column.rank for other in columns
    )


def _unnumbered(header: str) -> list[str | None]:
    """What a header would be if its column were not one of several replicates."""
    return [_without(_NUMBER, header, before=""), _without(_NUMBERED, header)]


def _without(pattern: str, header: str, before: str = r"(?<![^\W_])") -> str | None:
    """A header without a word that qualifies it, if it has the word."""
    rest, count = re.subn(
        rf"(?i){before}(?:{pattern})(?![^\W_])(?:[ _]of\b)?", " ", header, count=1
    )
    return re.sub(r"[(\[][\s,]*[)\]]", "", rest).strip(" ,._-") if count else None


def told(given: Mapping[str, str], origin: str, is_required: bool) -> tuple[Told, ...]:
    """Headers, each with a key or a role, or "ignore"."""
    return tuple(
        Told(header, _meant(name, f"{origin}: {header}"), is_required)
        for header, name in given.items()
    )


def _meant(name: str, origin: str) -> Column:
    if squeezed(name) == IGNORE:
        return Column("", is_told=True)
    roles = {role.value: role for role in Role if role is not Role.SPARE}
    if role := roles.get(text.fold(name)):
        return Column("", role=role, is_told=True)
    key, _, word = name.strip().rpartition(" ")
    of = Column("", spellings.in_option(key))
    if of.numeric and roles.get(word.lower()) in _SPREADS:
        return Column("", role=roles[word.lower()], of=of.key, is_told=True)
    if spelled := spellings.in_option(headers.name_of(name)):
        found = Column("", spelled, is_told=True)
        unit = name.removeprefix(headers.name_of(name)).strip()[1:-1]
        if unit and not found.takes(unit):
            raise InputError(
                f"{origin} cannot be in {unit!r}, which is not a unit that {found.key} can have"
            )
        return found.with_unit(unit)
    guess = spellings.nearest(name)
    hint = (
        f"Did you mean {guess}?"
        if guess
        else f"Give one such as failure_force or overlap, or {IGNORE}"
    )
    raise InputError(
        f"{origin} cannot be {text.shown(name)}, which is no key that a column can set. {hint}"
    )
