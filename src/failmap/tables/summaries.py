"""Rows of statistics, of a table or of a group in it.

Each is known by its numbers, together with a second sign: it is named as a statistic, its label is missing or unlike
the specimens', or other statistics stand beside it. A joint to assess is left out less readily than a test is, since
assessing a mean does no harm. A row that has an input value is never left out for its label alone.
"""

import math
import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property

from failmap.config.definition.keys import KEYS
from failmap.config.values import scatter, units
from failmap.tables import cells, labels, measures, numbers, readings
from failmap.tables.labels import Label
from failmap.tables.measures import COV, MEAN, MEASURES, SD, Amount, ColumnSample, Statistic
from failmap.tables.sheet import Row, Sheet

MAX_FALSE = 50  # after this many, such labels are the joints' own, and are no longer checked
MAX_LABELLED = 2500  # rows, beyond which only a statistic's name is a sign
MAX_ODD = 3  # real tests with odd labels, beyond which such a label is no sign
MAX_GROUPS = 60  # in one column
EXACTLY = 0.03  # as a share of a deviation that has no other sign than the mean beside it
MAX_BLOCK = 6  # rows that are searched for a deviation beside a mean
CHANCE = (
    0.01  # of numbers agreeing with a statistic by accident, below which they need no clear name
)
_INITIALS = re.compile(r"[^\W\d]{1,2}\.?")  # S, N or SE may as well name a joint as a statistic
_SUMMARY_OR_WORST_CASE = (
    "the row has the extreme value of each column, so it may be a summary or a worst case. "
    "Remove it, or give it another name to have it assessed"
)

Scope = tuple[int, ...]


def left_out(
    sheet: Sheet,
    of_tests: bool = False,
    withdrawn: Collection[int] = (),
    kept: Collection[int] = (),
) -> Sheet:
    """The sheet without its statistics, which may or may not count the `withdrawn` rows. The `kept` ones are none."""
    unknown = [Label.UNKNOWN] * len(sheet.rows)
    found = labels.of_rows(sheet) if len(sheet.rows) <= MAX_LABELLED else unknown
    search = _Search(sheet, found, of_tests, withdrawn, kept)
    if search.odd_joints > MAX_ODD:
        search = _Search(
            sheet,
            [Label.UNKNOWN if each is Label.ODD else each for each in found],
            of_tests,
            withdrawn,
            kept,
        )
    if not of_tests and (envelopes := search.envelopes()):
        rows = list(sheet.rows)
        for n in envelopes:
            rows[n] = rows[n]._replace(fault=f"{sheet.name(rows[n])!r}: {_SUMMARY_OR_WORST_CASE}")
            del search.found[n]
        sheet = replace(sheet, rows=rows)
    word = "test" if of_tests else "joint"
    sheet = sheet.warning(
        [sheet.rows[n] for n in sorted(search.found)], f"a summary of the {word}s, and left out"
    )
    sheet = sheet.warning(
        [sheet.rows[n] for n in search.doubtful],
        f"named like a summary, but with other numbers than the {word}s give, and so taken as a {word}",
    )
    return sheet.without(search.found) if search.found else sheet


class _Search:
    """Rows are given by their positions. A scope is the rows that a statistic may be of."""

    def __init__(
        self,
        sheet: Sheet,
        row_labels: list[Label],
        of_tests: bool,
        withdrawn: Collection[int],
        kept: Collection[int],
    ) -> None:
        self.sheet, self.rows, self.of_tests, self.withdrawn, self.kept = (
            sheet,
            sheet.rows,
            of_tests,
            withdrawn,
            kept,
        )
        self.labels = row_labels
        self._numeric = [i for i, column in enumerate(sheet.columns) if column.numeric]
        self._amount, self._sample = cache(self._new_amount), cache(self._new_sample)
        self._design = cache(self._new_design)
        #: The reason for each statistic.
        self.found: dict[int, str] = {}
        self.doubtful: list[int] = []
        #: The rows that a mean was found to be of, and which are therefore tests.
        self._averaged: set[int] = set()
        #: The rows that were found to be a maximum or a minimum, each with its scope.
        self._extremes: dict[int, Scope] = {}
        self._joints: list[int] = []
        self._start = self._end = 0  # of the joints that the last statistic followed
        self.odd_joints = self._misses = 0
        for n in range(len(self.rows)):
            self._sort(n)
            if self.odd_joints > MAX_ODD:
                return
        self._take_neighbours()

    def envelopes(self) -> list[int]:
        """The maxima and minima that may be worst cases: they combine joints, and no other statistic is near."""
        rows = []
        for n, scope in self._extremes.items():
            block = range(n - MAX_BLOCK, n + MAX_BLOCK)
            has_company = any(m in self.found and m not in self._extremes for m in block)
            stated = {i: amount.value for i in self._numeric if (amount := self._amount(n, i))}
            if not has_company and not any(self._has_values(m, stated) for m in scope):
                rows.append(n)
        return rows

    def _has_values(self, n: int, values: dict[int, float]) -> bool:
        amounts = {i: self._amount(n, i) for i in values}
        return all(
            amount and math.isclose(amount.value, values[i]) for i, amount in amounts.items()
        )

    def _sort(self, n: int) -> None:
        if n not in self.found and n not in self.kept and self._misses < MAX_FALSE:
            self._examine(n)
        if n in self.found:
            self._start, self._end = self._first, len(self._joints)
            return
        self._joints.append(n)
        is_lone = n - 1 not in self.found and n not in self.doubtful[-1:]
        self.odd_joints += self.labels[n] is Label.ODD and is_lone and self._has_numbers(n)

    @property
    def _first(self) -> int:
        """Where the latest group begins among the joints."""
        return self._start if len(self._joints) == self._end else self._end

    def _examine(self, n: int) -> None:
        named, unnamed, is_lone = self._named(n), self._unnamed(n), n - 1 not in self.found
        if named and self._is_name_credible(n) and self._take(n, named):
            return
        if unnamed and self._has_numbers(n) and self._take(n, unnamed, is_lone):
            return
        if (
            (self.of_tests or self.labels[n] is Label.ODD)
            and len(self.rows) <= MAX_LABELLED
            and self._take_block(n)
        ):
            return
        self._misses += bool(named)
        if named and self._joints and (self._has_numbers(n) or not self._has_initials(n)):
            self.doubtful.append(n)

    def _texts(self, n: int) -> list[str]:
        return [
            cell.strip()
            for cell in self.rows[n].cells
            if isinstance(cell, str) and _is_text(cell.strip())
        ]

    def _has_initials(self, n: int) -> bool:
        """Whether nothing longer than two letters names the row as a statistic."""
        return all(_INITIALS.fullmatch(text) for text in self._texts(n) if measures.named(text))

    def _is_name_credible(self, n: int) -> bool:
        """Initials need a further sign, because a joint N with a crack of 2 mm may well follow two other joints."""
        if not (self._has_initials(n) and self._has_numbers(n)) or n - 1 in self.found:
            return True
        is_odd = self.labels[n] is Label.ODD
        if is_odd and self.of_tests:
            return True
        if (
            n + 1 < len(self.rows)
            and self._named(n + 1)
            and (is_odd or not self._has_initials(n + 1))
        ):
            return True
        if self.of_tests and self._is_apart(n, tuple(self._joints or self._plain)):
            return True
        amounts = [amount for i in self._numeric if (amount := self._amount(n, i)) and amount.value]
        return math.prod(amount.digit / abs(amount.value) for amount in amounts) < CHANCE

    def _unnamed(self, n: int) -> Sequence[Statistic]:
        """The statistics that a row may be without their names: the more signs it has, the more of them."""
        is_odd = self.labels[n] is Label.ODD
        is_beside = n - 1 in self.found and self.labels[n] is not Label.USUAL
        if self.of_tests and is_odd:
            return [each for each in MEASURES if is_beside or not each.is_member]
        return (
            [each for each in MEASURES if each.is_apart]
            if is_beside and (self.of_tests or is_odd)
            else ()
        )

    def _named(self, n: int) -> tuple[Statistic, ...]:
        """The statistics that a row's words name. A row with a name of its own may be a load case called "max"."""
        texts = self._texts(n)
        name = next(filter(measures.named, texts), None)
        if name is None or (
            self.of_tests and self.labels[n] is Label.USUAL and self._has_own_number(n, name)
        ):
            return ()
        previous = self.rows[self._joints[-1] if self._joints else n].cells
        has_own_name = any(each != name and each not in previous for each in texts)
        return tuple(each for each in measures.named(name) if not (has_own_name and each.is_member))

    def _has_own_number(self, n: int, name: str) -> bool:
        """Whether a test is a specimen such as S or N, or has the word in a comment. "Mean 1" is neither."""
        return len(name) < 3 or (" " in name and name != self.sheet.name(self.rows[n]))

    def _take(self, n: int, may_be: Sequence[Statistic], is_lone: bool = False) -> bool:
        """A lone row with a load like the tests' can only be their mean: 4 kN after four tests is not their count."""
        for scope in self._scopes(n):
            measure = self._measure(n, may_be, scope)
            if measure and (measure is MEAN or not is_lone or self._is_apart(n, scope)):
                self.found[n] = self._reason(measure, scope)
                if measure is MEAN:
                    self._averaged.update(scope)
                elif measure.name in ("maximum", "minimum"):
                    self._extremes[n] = scope
                return True
        return False

    def _take_block(self, n: int) -> bool:
        """A mean with its deviation, and any statistics beside them."""
        is_odd = self.labels[n] is Label.ODD
        following = range(n + 1, min(n + MAX_BLOCK, len(self.rows)))
        if len(self._joints) < 2 or not (is_odd or any(self._is_apart(m, (n,)) for m in following)):
            return False
        for scope in self._scopes(n) if is_odd else self._scopes_above(n):
            block = self._block((n, *following), scope)
            if MEAN in block and (
                block.keys() & {SD, COV} if is_odd else self._is_beyond_chance(block, scope)
            ):
                self.found |= {m: self._reason(measure, scope) for measure, m in block.items()}
                return True
        return False

    def _block(self, rows: Sequence[int], scope: Scope) -> dict[Statistic, int]:
        """The first rows, while each is another statistic. One with a sign of its own vouches for none without."""
        label, block = self.labels[rows[0]], dict[Statistic, int]()
        for m in rows:
            possible = (MEAN, SD, COV) if label is Label.USUAL else MEASURES
            may_be = (
                [each for each in possible if each not in block]
                if block or label is Label.ODD
                else [MEAN]
            )
            is_alike = (
                self.labels[m] is label
                and (label is Label.ODD or not self._named(m))
                and m not in self.kept
            )
            if not (
                is_alike and self._has_numbers(m) and (measure := self._measure(m, may_be, scope))
            ):
                break
            block[measure] = m
        return block

    def _is_beyond_chance(self, block: dict[Statistic, int], scope: Scope) -> bool:
        """Whether rows with no odd label have a deviation that a weak test would hardly match."""
        if SD not in block or len(scope) < 3 or not self._is_apart(block[SD], scope):
            return False
        i = next(i for i in self.sheet.loads if self._amount(block[SD], i))
        mean, sd, sample = (
            self._amount(block[MEAN], i),
            self._amount(block[SD], i),
            self._sample(scope, i),
        )
        if not (
            mean and sd and sample.sds and abs(sd.value - sample.sds[0]) < EXACTLY * sample.sds[0]
        ):
            return False
        has_two_digits, is_last = (
            sd.value >= 10 * sd.digit,
            max(block.values()) == len(self.rows) - 1,
        )
        return has_two_digits or (is_last and MEAN.fits(mean, sample, allow_rounding=False))

    def _is_apart(self, n: int, scope: Scope) -> bool:
        """Whether a row has a number that could not be another of the same tests."""
        pairs = ((self._amount(n, i), self._sample(scope, i).values) for i in self._numeric)
        return any(
            each and values and not min(values) / 2 < each.value < 2 * max(values)
            for each, values in pairs
        )

    def _take_neighbours(self) -> None:
        """Among tests, a row beside a statistic is another if it is named as one, though its number is out of date."""
        if not self.of_tests:
            return
        for n in [*self.doubtful, *reversed(self.doubtful)]:
            if (
                n not in self.found
                and self.labels[n] is not Label.USUAL
                and self.found.keys() & {n - 1, n + 1}
            ):
                is_said_twice = any(
                    self._named(n) == self._named(m) for m in self.found.keys() & {n - 1, n + 1}
                )
                if not (is_said_twice or self._may_be_test(n)):
                    self.found[n] = (
                        "named as a statistic, and beside others, though the tests give another number"
                    )
        self.doubtful = [n for n in self.doubtful if n not in self.found]

    def _may_be_test(self, n: int) -> bool:
        """Whether a row is a run-out, or has a likely load that is part of a mean or is labelled with mere initials."""
        if any(numbers.AT_LEAST.match(self.rows[n].cells[i]) for i in self.sheet.loads):
            return True
        if not self._has_numbers(n) or self._is_apart(
            n, tuple(m for m in self._joints if m not in self.doubtful)
        ):
            return False
        return n in self._averaged or (self._has_initials(n) and self.labels[n] is not Label.ODD)

    def _scopes_above(self, n: int) -> Iterator[Scope]:
        """The latest group, the joints of the last design in it, and all so far."""
        latest = self._joints[self._first :]
        found = [latest, self._joints]
        if self.of_tests:
            found.append([m for m in latest if self._design(m) == self._design(latest[-1])])
            found += [
                [m for m in scope if m not in self.withdrawn] for scope in found if self.withdrawn
            ]
        return filter(None, dict.fromkeys(map(tuple, found)))

    def _scopes(self, n: int) -> Iterator[Scope]:
        yield from self._scopes_above(n)
        if self.of_tests and len(self.rows) <= MAX_LABELLED:
            beneath = [m for m in self._plain if m > n]
            run = [m for k, m in enumerate(beneath) if m == beneath[0] + k]
            for scope in (run, self._plain, *self._groups):
                for each in dict.fromkeys(
                    (tuple(scope), tuple(m for m in scope if m not in self.withdrawn))
                ):
                    yield from [each] if len(each) > 1 and n not in each else []

    @cached_property
    def _plain(self) -> list[int]:
        """The rows with no sign of being statistics."""
        return [
            n
            for n, label in enumerate(self.labels)
            if label is not Label.ODD and not self._named(n)
        ]

    @cached_property
    def _groups(self) -> list[list[int]]:
        """The tests that share a design, a cell, or a label but for its last number."""
        ways: dict[object, dict[object, list[int]]] = defaultdict(lambda: defaultdict(list))
        for n in self._plain:
            ways["design"][self._design(n)].append(n)
            for i, cell in enumerate(self.rows[n].cells):
                if not self.sheet.columns[i].is_load:
                    ways[i][cells.words(cell)].append(n)
                    ways[i, "stem"][re.sub(r"\d+\D?$", "", cells.words(cell))].append(n)
        found = (
            tuple(group)
            for groups in ways.values()
            if len(groups) <= MAX_GROUPS
            for group in groups.values()
        )
        return [list(group) for group in dict.fromkeys(found) if len(group) > 1]

    def _new_design(self, n: int) -> tuple[str, ...]:
        return tuple(
            self.rows[n].cells[i]
            for i, each in enumerate(self.sheet.columns)
            if each.key and not each.is_load
        )

    def _has_numbers(self, n: int) -> bool:
        return any(
            self._amount(n, i) for i in (self.sheet.loads if self.of_tests else self._numeric)
        )

    def _measure(self, n: int, may_be: Sequence[Statistic], scope: Scope) -> Statistic | None:
        """The statistic that each of a row's numbers is. Among tests, a row may also repeat its group's sizes."""
        stated = {i: amount for i in self._numeric if (amount := self._amount(n, i))}
        if not stated and self._has_inputs(n):
            return None
        if self._has_own_words(n, scope):
            return None
        if self.of_tests:
            own = {
                i
                for i, amount in stated.items()
                if amount.value not in self._sample(scope, i).values
            }
            stated = {
                i: amount
                for i, amount in stated.items()
                if i in own or self.sheet.columns[i].is_load
            } or stated
        return next(
            (
                measure
                for measure in may_be
                if all(
                    measure.fits(amount, self._sample(scope, i), self.of_tests)
                    for i, amount in stated.items()
                )
            ),
            None,
        )

    def _has_inputs(self, n: int) -> bool:
        """Whether an input's column holds anything but a placeholder, a spreadsheet's error or a statistic's name."""
        inputs = (
            cell
            for cell, column in zip(self.rows[n].cells, self.sheet.columns, strict=True)
            if column.key
        )
        return any(
            not (readings.is_blank(cell) or cell.startswith("#") or measures.named(cell))
            for cell in inputs
        )

    def _has_own_words(self, n: int, scope: Scope) -> bool:
        """Whether a row has an input that is no plain number, such as a material, and that its scope does not share."""
        for i, column in enumerate(self.sheet.columns):
            cell = self.rows[n].cells[i]
            if not (column.key and column.has_value(cell)) or (
                column.numeric and self._amount(n, i)
            ):
                continue
            others = {cells.words(self.rows[m].cells[i]) for m in scope}
            if others != {cells.words(cell)}:
                return True
        return False

    def _reason(self, measure: Statistic, scope: Scope) -> str:
        count = sum(map(self._has_numbers, scope))
        return (
            f"a statistic: the {measure.name} of {count} {'tests' if self.of_tests else 'joints'}"
        )

    def _new_sample(self, scope: Scope, i: int) -> ColumnSample:
        return ColumnSample([amount for n in scope if (amount := self._amount(n, i))])

    def _new_amount(self, n: int, i: int) -> Amount | None:
        return _amount(self.rows[n], i, self.sheet.marks)


def _is_text(cell: str) -> bool:
    return cell in measures.QUARTILES or (
        bool(cell) and cell[0] not in "#-+.,>" and not cell[0].isdecimal()
    )


def _amount(row: Row, i: int, marks: numbers.Marks) -> Amount | None:
    """A cell's number in its column's unit."""
    column = row.columns[i]
    dimensions = KEYS[column.key].dimensions if column.key in KEYS else ()
    try:
        number, unit = numbers.split(
            row.cells[i].removeprefix("±") if "±" in row.cells[i] else row.cells[i], marks
        )
        scale = 1.0
        if unit and unit != "%" and dimensions and not scatter.is_scattered(row.cells[i]):
            scale = units.factor(unit, dimensions)[0] / (
                units.factor(column.unit, dimensions)[0] if column.unit else 1
            )
        digits, _, exponent = number.lower().partition("e")
        return Amount(
            scale * float(number),
            scale * 10.0 ** (int(exponent or 0) - len(digits.partition(".")[2])),
        )
    except (ValueError, OverflowError):
        return None
