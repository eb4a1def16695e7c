"""Rows of statistics, such as the mean of the whole table or of a group in it.

A summary is known by its numbers, together with a second sign: it is named as a statistic, its
label is missing or unlike the specimens', or other statistics stand beside it. A row that has an
input value is never left out for its label alone. A joint to assess is left out less readily than
a test is, since assessing a mean does no harm.

Rows are given by their positions throughout. A scope is the rows that a statistic may be of.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property

from failmap.tables import numbers
from failmap.tables.cells import one_line
from failmap.tables.raw_table import RawTable, RowClassification
from failmap.tables.rows import validity
from failmap.tables.rows.labels import LabelKind, label_kinds
from failmap.tables.rows.row_numbers import RowNumbers, Scope
from failmap.tables.rows.statistics import (
    COV,
    MAXIMUM,
    MEAN,
    MINIMUM,
    QUARTILES,
    SD,
    STATISTICS,
    Statistic,
    statistics_named,
)

#: After this many rows that are named as statistics but are none, such names are the joints' own.
MAX_FALSE_NAMES = 50
#: In a table with more rows than this, only the name of a statistic is a sign.
MAX_LABELLED_ROWS = 2500
#: If more real tests than this have odd labels, such a label is no sign.
MAX_ODD_LABELS = 3
MAX_GROUPS = 60  # in one column
MAX_BLOCK = 6  # rows that are searched for a deviation beside a mean
#: The relative error allowed to a deviation that has no other sign than the mean beside it.
DEVIATION_TOLERANCE = 0.03
#: Numbers that are less likely than this to match a statistic by accident need no clear name.
MAX_CHANCE = 0.01
_INITIALS = re.compile(r"[^\W\d]{1,2}\.?")  # S, N or SE may as well name a joint as a statistic


def classify(table: RawTable, keep: Sequence[str] = ()) -> RowClassification:
    """Leave out the rows of statistics, except those that `keep` names."""
    kinds = [LabelKind.UNKNOWN] * len(table.rows)
    if len(table.rows) <= MAX_LABELLED_ROWS:
        kinds = label_kinds(table)
    search = _SummarySearch(table, kinds, keep)
    if not search.run():
        kinds = [LabelKind.UNKNOWN if kind is LabelKind.ODD else kind for kind in kinds]
        search = _SummarySearch(table, kinds, keep)
        search.run()

    classification = RowClassification(search.reasons)
    if not table.of_tests:
        for position in search.possible_worst_cases():
            row = table.rows[position]
            fault = (
                f"{table.row_name(row)!r}: the row has the extreme value of each column, "
                "so it may be a summary or a worst case. "
                "Remove it, or give it another name to have it assessed"
            )
            classification.amended[position] = row._replace(fault=fault)
            del classification.reasons[position]
    noun = table.row_noun
    classification.warnings = table.warning_at(
        sorted(classification.reasons), f"a summary of the {noun}s, and left out"
    )
    classification.warnings += table.warning_at(
        search.doubtful,
        f"named like a summary, but with other numbers than the {noun}s give, "
        f"and so taken as a {noun}",
    )
    return classification


class _SummarySearch:
    """One pass down the rows, which takes each for a statistic or for a joint."""

    def __init__(self, table: RawTable, kinds: list[LabelKind], keep: Sequence[str]) -> None:
        self._table = table
        self._rows = table.rows
        self._of_tests = table.of_tests
        self._kinds = kinds
        self._numbers = RowNumbers(table)
        self._kept = validity.named_rows(table, keep)
        #: A statistic may or may not count these.
        self._withdrawn: Collection[int] = ()
        if table.of_tests:
            self._withdrawn = validity.withdrawn_rows(table)

        #: The description of each row that is a statistic.
        self.reasons: dict[int, str] = {}
        #: The rows that are named as statistics, but whose numbers are not those statistics.
        self.doubtful: list[int] = []
        #: The rows so far that are no statistics.
        self._joints: list[int] = []
        #: Those of them that came after the last statistic before the latest joint.
        self._latest_group: list[int] = []
        #: The rows that a mean was found to be of, and which are therefore tests.
        self._averaged: set[int] = set()
        #: The scope of each row that is a maximum or a minimum.
        self._extremes: dict[int, Scope] = {}
        self._false_names = 0

    def run(self) -> bool:
        """Search the rows. Return False, unfinished, if too many joints have odd labels."""
        odd_joints = 0
        for position in range(len(self._rows)):
            is_decided = position in self.reasons or position in self._kept
            if not is_decided and self._false_names < MAX_FALSE_NAMES:
                self._examine(position)
            if position in self.reasons:
                continue
            if self._follows_statistic(position):
                self._latest_group = []
            elif self._is_odd(position) and position not in self.doubtful[-1:]:
                odd_joints += self._numbers.has_numbers(position)
                if odd_joints > MAX_ODD_LABELS:
                    return False
            self._joints.append(position)
            self._latest_group.append(position)
        if self._of_tests:
            self._take_outdated_statistics()
        return True

    def possible_worst_cases(self) -> list[int]:
        """Return the maxima and minima that combine joints, with no other statistic near them."""
        other_statistics = self.reasons.keys() - self._extremes.keys()
        return [
            position
            for position, scope in self._extremes.items()
            if other_statistics.isdisjoint(range(position - MAX_BLOCK, position + MAX_BLOCK))
            and not any(self._numbers.repeats(position, joint) for joint in scope)
        ]

    def _examine(self, position: int) -> None:
        """Try a row as the statistic that it names, as an unnamed one, and as a block's first."""
        named = self._named_statistics(position)
        if named and self._is_name_credible(position) and self._take(position, named):
            return
        unnamed = self._unnamed_statistics(position)
        if unnamed and self._numbers.has_numbers(position):
            is_lone = not self._follows_statistic(position)
            if self._take(position, unnamed, is_lone):
                return
        if self._take_block(position):
            return
        if named:
            self._false_names += 1
            is_notable = self._numbers.has_numbers(position) or not self._has_initials(position)
            if self._joints and is_notable:
                self.doubtful.append(position)

    # The signs that a row is a statistic, apart from its numbers

    def _is_odd(self, position: int) -> bool:
        return self._kinds[position] is LabelKind.ODD

    def _is_usual(self, position: int) -> bool:
        return self._kinds[position] is LabelKind.USUAL

    def _follows_statistic(self, position: int) -> bool:
        return position - 1 in self.reasons

    def _texts(self, position: int) -> list[str]:
        """Return those cells of a row that are words."""
        cells = [cell.strip() for cell in self._rows[position].cells if isinstance(cell, str)]
        return list(filter(_is_words, cells))

    def _has_initials(self, position: int) -> bool:
        """Return whether nothing longer than two letters names a row as a statistic."""
        return all(map(_INITIALS.fullmatch, filter(statistics_named, self._texts(position))))

    def _named_statistics(self, position: int) -> list[Statistic]:
        """Return the statistics that a row's words name."""
        row = self._rows[position]
        texts = self._texts(position)
        name = next(filter(statistics_named, texts), None)
        if name is None:
            return []
        if self._of_tests and self._is_usual(position):
            # It is a specimen such as S or N, or has the word in a comment. "Mean 1" is neither.
            is_comment = " " in name and name != self._table.row_name(row)
            if len(name) < 3 or is_comment:
                return []
        previous = self._rows[self._joints[-1]] if self._joints else row
        # A row that also has a name of its own may be a load case that is called "max".
        has_other_name = any(text != name and text not in previous.cells for text in texts)
        return [
            statistic
            for statistic in statistics_named(name)
            if not (has_other_name and statistic.resembles_test)
        ]

    def _is_name_credible(self, position: int) -> bool:
        """Return whether a row's name is a sign. Mere initials need a further one.

        A joint N with a crack of 2 mm may well follow two other joints.
        """
        if not (self._has_initials(position) and self._numbers.has_numbers(position)):
            return True
        is_odd = self._is_odd(position)
        if self._follows_statistic(position) or (is_odd and self._of_tests):
            return True
        following = position + 1
        precedes_name = following < len(self._rows) and self._named_statistics(following)
        if precedes_name and (is_odd or not self._has_initials(following)):
            return True
        if self._of_tests:
            tests = tuple(self._joints or self._plain_rows)
            if self._numbers.is_distant(position, tests):
                return True
        return self._numbers.chance_of_match(position) < MAX_CHANCE

    def _unnamed_statistics(self, position: int) -> Sequence[Statistic]:
        """Return the statistics that a row may be without their names. More signs allow more."""
        is_odd = self._is_odd(position)
        is_beside = self._follows_statistic(position) and not self._is_usual(position)
        if self._of_tests and is_odd:
            if is_beside:
                return STATISTICS
            return [statistic for statistic in STATISTICS if not statistic.resembles_test]
        if is_beside and (self._of_tests or is_odd):
            return [statistic for statistic in STATISTICS if statistic.is_distant]
        return []

    # Taking rows for statistics

    def _take(self, position: int, candidates: Sequence[Statistic], is_lone: bool = False) -> bool:
        """Take a row for the first candidate that it matches, and return whether there is one.

        A lone row with a load like the tests' can only be their mean: 4 kN after four tests is not
        their count.
        """
        for scope in self._scopes(position):
            statistic = self._numbers.matching_statistic(position, candidates, scope)
            if statistic is None:
                continue
            if statistic is MEAN:
                self._averaged.update(scope)
            elif is_lone and not self._numbers.is_distant(position, scope):
                continue
            if statistic in (MAXIMUM, MINIMUM):
                self._extremes[position] = scope
            self._record(position, statistic, scope)
            return True
        return False

    def _take_block(self, first: int) -> bool:
        """Take a mean, its deviation and any statistics beside them, if they begin at a row."""
        is_odd = self._is_odd(first)
        if len(self._rows) > MAX_LABELLED_ROWS or len(self._joints) < 2:
            return False
        positions = range(first, min(first + MAX_BLOCK, len(self._rows)))
        if is_odd:
            scopes = self._scopes(first)
        elif self._of_tests and any(
            self._numbers.is_distant(position, (first,)) for position in positions[1:]
        ):
            scopes = self._scopes_above()
        else:
            return False

        for scope in scopes:
            block = self._block(positions, scope)
            if MEAN not in block:
                continue
            if is_odd:
                has_scatter = SD in block or COV in block
            else:
                has_scatter = self._has_convincing_deviation(block, scope)
            if has_scatter:
                for statistic, position in block.items():
                    self._record(position, statistic, scope)
                return True
        return False

    def _block(self, positions: range, scope: Scope) -> dict[Statistic, int]:
        """Return the first rows for as long as each is a further statistic of a scope.

        They must be labelled alike, as a row with a sign of its own vouches for none without one.
        """
        kind = self._kinds[positions[0]]
        possible = (MEAN, SD, COV) if kind is LabelKind.USUAL else STATISTICS
        block: dict[Statistic, int] = {}
        for position in positions:
            if self._kinds[position] is not kind or position in self._kept:
                break
            candidates = [statistic for statistic in possible if statistic not in block]
            if kind is not LabelKind.ODD:
                if self._named_statistics(position):
                    break
                if not block:
                    candidates = [MEAN]
            if not self._numbers.has_numbers(position):
                break
            statistic = self._numbers.matching_statistic(position, candidates, scope)
            if statistic is None:
                break
            block[statistic] = position
        return block

    def _has_convincing_deviation(self, block: dict[Statistic, int], scope: Scope) -> bool:
        """Return whether a block has a standard deviation that a weak test would hardly match."""
        if SD not in block or len(scope) < 3 or not self._numbers.is_distant(block[SD], scope):
            return False
        deviations = self._numbers.of_row(block[SD])
        load = next(index for index in self._table.load_columns if index in deviations)
        sd = deviations[load]
        mean = self._numbers.of_row(block[MEAN]).get(load)
        if not mean:
            return False
        sample = self._numbers.sample(scope, load)
        sample_sd = sample.deviations[0]
        if not abs(sd.value - sample_sd) < DEVIATION_TOLERANCE * sample_sd:
            return False
        has_two_digits = sd.value >= 10 * sd.resolution
        is_last = max(block.values()) == len(self._rows) - 1
        return has_two_digits or (is_last and MEAN.matches(mean, sample, allow_rounding=False))

    def _take_outdated_statistics(self) -> None:
        """Take a row beside a statistic for another if it is named so, whatever its number."""
        for position in [*self.doubtful, *reversed(self.doubtful)]:
            neighbours = self.reasons.keys() & {position - 1, position + 1}
            if not neighbours or position in self.reasons or self._is_usual(position):
                continue
            is_repeated = self._named_statistics(position) in map(
                self._named_statistics, neighbours
            )
            if not (is_repeated or self._may_be_test(position)):
                self.reasons[position] = (
                    "named as a statistic, and beside others, though the tests give another number"
                )
        self.doubtful = [position for position in self.doubtful if position not in self.reasons]

    def _may_be_test(self, position: int) -> bool:
        """Return whether a doubtful row is a run-out, or has a likely load and a second sign.

        That sign is to be counted in a mean, or to be labelled with mere initials.
        """
        cells = self._rows[position].cells
        if any(numbers.AT_LEAST.match(cells[index]) for index in self._table.load_columns):
            return True
        tests = _without(self._joints, self.doubtful)
        if not self._numbers.has_numbers(position) or self._numbers.is_distant(position, tests):
            return False
        if position in self._averaged:
            return True
        return self._has_initials(position) and not self._is_odd(position)

    def _record(self, position: int, statistic: Statistic, scope: Scope) -> None:
        count = sum(map(self._numbers.has_numbers, scope))
        noun = self._table.row_noun
        self.reasons[position] = f"a statistic: the {statistic.name} of {count} {noun}s"

    # The scopes that a statistic may have, from the likeliest

    def _scopes_above(self) -> Iterator[Scope]:
        """Yield the latest group, all the joints so far, and the tests of the latest design."""
        group = self._latest_group
        scopes = [tuple(group), tuple(self._joints)]
        if self._of_tests and group:
            designs = self._designs
            latest_design = designs[group[-1]]
            scopes.append(tuple(test for test in group if designs[test] == latest_design))
        if self._withdrawn:
            scopes += [_without(scope, self._withdrawn) for scope in scopes]
        return filter(None, dict.fromkeys(scopes))

    def _scopes(self, position: int) -> Iterator[Scope]:
        """Yield the scopes above a row, then the tests beneath it, all tests, and each group."""
        yield from self._scopes_above()
        if not self._of_tests or len(self._rows) > MAX_LABELLED_ROWS:
            return
        beneath = [test for test in self._plain_rows if test > position]
        next_run = tuple(test for offset, test in enumerate(beneath) if test == beneath[0] + offset)
        for tests in (next_run, self._plain_rows, *self._groups):
            for scope in dict.fromkeys([tests, _without(tests, self._withdrawn)]):
                if len(scope) > 1 and position not in scope:
                    yield scope

    @cached_property
    def _plain_rows(self) -> Scope:
        """The rows with no sign of being statistics."""
        return tuple(
            position
            for position in range(len(self._rows))
            if not (self._is_odd(position) or self._named_statistics(position))
        )

    @cached_property
    def _designs(self) -> list[tuple[str, ...]]:
        """Each row's inputs, without its failure load."""
        columns = self._table.design_columns
        return [tuple(row.cells[index] for index in columns) for row in self._rows]

    @cached_property
    def _groups(self) -> list[Scope]:
        """The sets of tests that share a design, a cell, or a label but for its last number."""
        groupings: list[Sequence[object]] = [self._designs]
        for index, column in enumerate(self._table.columns):
            if not column.is_load:
                texts = list(map(one_line, self._table.cells_of(index)))
                stems = [re.sub(r"\d+\D?$", "", text) for text in texts]
                groupings += [texts, stems]
        groups: list[Scope] = []
        for grouping in groupings:
            tests_by_value = defaultdict(list)
            for test in self._plain_rows:
                tests_by_value[grouping[test]].append(test)
            if len(tests_by_value) <= MAX_GROUPS:
                groups += [tuple(tests) for tests in tests_by_value.values() if len(tests) > 1]
        return list(dict.fromkeys(groups))


def _without(positions: Iterable[int], excluded: Collection[int]) -> Scope:
    return tuple(position for position in positions if position not in excluded)


def _is_words(cell: str) -> bool:
    if cell in QUARTILES:
        return True
    return bool(cell) and cell[0] not in "#-+.,>" and not cell[0].isdecimal()
