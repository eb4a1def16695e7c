"""A table's rows as joints to assess, with the config supplying what a row does not."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from itertools import chain
from typing import Any

from failmap.config.building import joint_checks, joint_reader
from failmap.config.definition import keys, ownership
from failmap.config.definition.keys import KEYS
from failmap.config.origin import Origin
from failmap.config.requests import validation
from failmap.config.requests.entries import Change, Entries, Entry
from failmap.config.requests.request import Request
from failmap.config.resolving import joint_cases, resolution
from failmap.config.resolving.joint_cases import JointCase, RejectedRow
from failmap.config.resolving.resolved import ResolvedConfig
from failmap.config.values import scatter
from failmap.config.values.units import Quantity
from failmap.errors import InputError, raise_faults
from failmap.joint.load_case import LoadCase
from failmap.joint.model import JointModel
from failmap.loading import Loading
from failmap.remarks import EMPTY_CELL, Remark
from failmap.specimens import CENTRE_CRACK
from failmap.tables import areas, coupons, refusals
from failmap.tables.sheet import Row, Sheet
from failmap.tables.spellings import FORCE, STRESS

DESIGNS_KEPT = 4096
SPECIMEN = "geometry.specimen"
STRESS_LOADINGS = {"joint.shear_stress": Loading.SHEAR, "joint.normal_stress": Loading.TENSION}

_displaced = cache(keys.displaced)


@dataclass
class _Reading:
    """What a row's cells say."""

    place: str
    cells: list[Any]
    crack_origin: str
    keys: list[str] = field(default_factory=list)
    #: Of the design. Their origins name only the column, so that equal rows share a design.
    changes: list[Change] = field(default_factory=list)
    demand: dict[str, Quantity | float] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)
    gaps: list[str] = field(default_factory=list)


class JointTable:
    """A bad row has faults, and does not stop the rest; a bad config does."""

    def __init__(self, request: Request, sheet: Sheet, of_tests: bool = False) -> None:
        faults = list(request.faults)
        self.base = request.entries_after([], faults)
        raise_faults(faults)
        self.request, self.sheet = request, sheet
        self._names_specimens = any(column.key == SPECIMEN for column in sheet.columns)
        if self.specimens == {
            CENTRE_CRACK
        }:  # a plate's table may have a "length" or a "force" of its own
            self.sheet = sheet.passing(
                lambda key: (
                    not (
                        ownership.has(CENTRE_CRACK, key)
                        or (key in KEYS and KEYS[key].meaning.is_vital)
                    )
                ),
                f"it is for another {SPECIMEN}",
            )
        elif of_tests and CENTRE_CRACK not in self.specimens and _has_every_force(sheet):
            self.sheet = sheet.passing(
                lambda key: key == STRESS, "another column has the failure force"
            )
        self._joint_keys = joint_reader.load_case_keys(
            validation.validate(self.base, request.source)
        )
        doubts = coupons.warnings(self.sheet, self.base, self.specimens != {CENTRE_CRACK})
        self.sheet = replace(self.sheet, warnings=[*self.sheet.warnings, *doubts])
        self.of_tests = of_tests
        if of_tests:  # each has a failure load of its own
            self._joint_keys = {
                key: each for key, each in self._joint_keys.items() if not KEYS[key].meaning.is_test
            }
        self.config_loadings = joint_reader.load_case_from(self._joint_keys, CENTRE_CRACK).loadings
        self._strength_columns = (
            [] if of_tests else areas.strength_columns(self.sheet)
        )  # a fit checks all its tests
        self._kept: list[JointCase | RejectedRow] = []
        self._crack_origin = joint_cases.crack_origin(self.base)
        self._design = lru_cache(DESIGNS_KEPT)(self._new_design)

    def __len__(self) -> int:
        return len(self.sheet.rows)

    def __iter__(self) -> Iterator[JointCase | RejectedRow]:
        return iter(self._kept) if self._kept else map(self._item, self.sheet.rows)

    @cached_property
    def specimens(self) -> set[str]:
        """Those that its rows have."""
        own = self.base[SPECIMEN].value if SPECIMEN in self.base else CENTRE_CRACK
        column = next(
            (i for i, each in enumerate(self.sheet.columns) if each.key == SPECIMEN), None
        )
        names = (
            {own}
            if column is None
            else {row.cells[column].strip() or own for row in self.sheet.rows}
        )
        return {KEYS[SPECIMEN].read(name) for name in names if KEYS[SPECIMEN].accepts(name)} or {
            CENTRE_CRACK
        }

    @property
    def loadings(self) -> set[Loading]:
        """Those that its centre cracks can have, as far as the config and the headers show."""
        columns = {column.key for column in self.sheet.columns}
        if "loading" in columns:
            return set(Loading)
        found = {Loading.SHEAR} if "joint.shear_stress" in columns else set()
        if "joint.normal_stress" in columns:
            found.add(Loading.TENSION)
        if "loading" in self.base:
            found.add(Loading(KEYS["loading"].read(self.base["loading"].value)))
        return found.union(self.config_loadings) or {Loading.SHEAR}

    @property
    def scatters(self) -> bool:
        """Whether any of its joints may have scatter."""
        used = [i for i, column in enumerate(self.sheet.columns) if column.key]
        cells = (
            row.cells[i] for row in self.sheet.rows for i in used if self.sheet.columns[i].numeric
        )
        given = [*self.base, *(self.sheet.columns[i].key for i in used)]
        values = chain(
            (entry.value for key, entry in self.base.items() if KEYS[key].dimensions), cells
        )
        return "materials.layer.scatter" in given or any(map(scatter.is_scattered, values))

    def keep(self) -> None:
        """Hold the items, so that each reading of them has the same designs."""
        self._kept = list(self)

    def entries(self) -> Iterator[Entries]:
        """Each row's cells laid over the config, with the column that each comes from."""
        origins = {
            column.key: f"{self.sheet.source}, column {column.header!r}"
            for column in self.sheet.columns
        }
        for found in map(self._read, self.sheet.rows):
            cells = {
                key: entry.value
                for key, entry in found.changes
                if not self._names_own_material(key, entry)
            }
            cells |= {key: getattr(each, "text", each) for key, each in found.demand.items()}
            changes = (
                []
                if found.faults
                else [(key, Entry(value, Origin(origins[key]))) for key, value in cells.items()]
            )
            yield self.request.entries_after(changes, [])

    def _item(self, row: Row) -> JointCase | RejectedRow:
        reading = self._read(row)
        place = reading.place
        if reading.faults:
            return RejectedRow(place, reading.cells, tuple(reading.faults))
        loadings = self._loadings_of(reading, self._load_case(reading.demand))
        shared = self._design(tuple(reading.changes), loadings)
        if isinstance(shared, InputError):
            return RejectedRow(
                place, reading.cells, tuple(_within_row(place, fault) for fault in shared.faults)
            )
        config, model = shared
        design = config.design
        specimen = design.specimen_name
        if foreign := [key for key in reading.keys if not ownership.has(specimen, key)]:
            faults = tuple(
                f"{place}: {ownership.refusal(specimen, key)}{self._way_out(key)}"
                for key in foreign
            )
            return RejectedRow(place, reading.cells, faults)

        load_case = self._load_case(reading.demand, specimen)
        if self.of_tests:  # a test gets no verdict
            load_case = replace(load_case, allowed_probability=None)
        faults = joint_cases.load_case_faults(model, load_case, place, reading.crack_origin)
        faults += tuple(areas.row_faults(self.sheet, self._strength_columns, row, design))
        remarks = [Remark(EMPTY_CELL, text) for text in reading.gaps]
        remarks += joint_checks.load_case_warnings(
            design, joint_reader.load_case_from(reading.demand, specimen)
        )
        return JointCase(config, model, load_case, place, reading.cells, faults, tuple(remarks))

    def _loadings_of(self, reading: _Reading, load_case: LoadCase) -> tuple[Loading, ...]:
        """The loadings that a row calls for. A centre crack with no load has that of the table's column of stresses."""
        if load_case.loadings or not self._table_loading:
            return load_case.required_loadings
        settings = {**self.base, **dict(reading.changes)}
        specimen = settings[SPECIMEN].value if SPECIMEN in settings else CENTRE_CRACK
        is_centre_crack = (
            KEYS[SPECIMEN].accepts(specimen) and KEYS[SPECIMEN].read(specimen) == CENTRE_CRACK
        )
        if is_centre_crack and "loading" not in settings:
            return (self._table_loading,)
        return load_case.required_loadings

    @cached_property
    def _table_loading(self) -> Loading | None:
        """The loading of the table's only column of stresses, or of the only one that has values."""
        columns = {
            i: STRESS_LOADINGS[column.key]
            for i, column in enumerate(self.sheet.columns)
            if column.key in STRESS_LOADINGS
        }
        filled = [
            loading
            for i, loading in columns.items()
            if any(row.cells[i].strip() for row in self.sheet.rows)
        ]
        loadings = filled or list(columns.values())
        return loadings[0] if len(loadings) == 1 else None

    def _way_out(self, key: str) -> str:
        """The end of a fault in a key that a column sets."""
        i = [column.key for column in self.sheet.columns].index(key)
        return (
            f". To pass its column through, give {refusals.option(self.sheet.columns, i, 'ignore')}"
        )

    def _load_case(
        self, of_row: dict[str, Quantity | float], specimen: str | None = None
    ) -> LoadCase:
        """A row's, over the config's; without those of the config's keys that a named specimen does not have."""
        replaced = {gone for key in of_row for gone in _displaced(key)}
        kept = {key: each for key, each in self._joint_keys.items() if key not in replaced}
        if specimen and self._names_specimens:
            kept = {key: each for key, each in kept.items() if ownership.has(specimen, key)}
        return joint_reader.load_case_from(kept | of_row, specimen or CENTRE_CRACK)

    def _read(self, row: Row) -> _Reading:
        place = self.sheet.place(row)
        found = _Reading(place, list(row.cells), f"{place}: {self._crack_origin}")
        if row.fault:
            found.faults.append(f"{place}, {row.fault}")
            return found
        for i, column in enumerate(self.sheet.columns):
            if column.key and not row.cells[i].strip():
                found.gaps.append(column.empty_warning)
            elif column.key:
                self._read_cell(found, row, i, column.key)
        if not found.keys:
            found.faults.append(f"{place}: none of the joint's columns has a value")
        for one, other in keys.RIVALS:
            if one in found.keys and other in found.keys:
                found.faults.append(
                    f"{place}: {one} and {other} are both given{self._way_out(one)}"
                )
        return found

    def _read_cell(self, found: _Reading, row: Row, i: int, key: str) -> None:
        column = self.sheet.columns[i]
        origin = f"column {(row.columns[i] if column.is_load else column).header!r}"
        found.keys.append(key)
        try:
            found.cells[i], value = self.sheet.value(row, i)
            if keys.within(key, "joint"):
                found.demand[key] = KEYS[key].read(value)
            else:
                found.changes.append(
                    (
                        key,
                        Entry(
                            value, Origin(origin), keys.promised_dimension(column.spelled or key)
                        ),
                    )
                )
        except ValueError as error:
            found.faults.append(f"{found.place}, {origin}: {key} {error}")
        if key.startswith("joint.crack"):
            found.crack_origin = f"{found.place}, {origin}: {key}"

    def _new_design(
        self, changes: tuple[Change, ...], loadings: tuple[Loading, ...]
    ) -> tuple[ResolvedConfig, JointModel] | InputError:
        changes = tuple(change for change in changes if not self._names_own_material(*change))
        try:
            given = self.request.entries_after(list(changes), [])
            problem = resolution.for_assessment(given, self.request.source, loadings)
            problem = problem.with_warnings(self._lost_overrides(changes))
            model = joint_cases.model_of(problem, given)
        except InputError as error:
            return error
        # Where rows name their specimens, the config may hold keys that only some of them have.
        own, specimen = dict(changes), problem.design.specimen_name
        foreign = [key for key in problem.unused if not ownership.has(specimen, key)]
        excused = [
            key
            for key in foreign
            if self._names_specimens or any(keys.within(key, each) for each in own)
        ]
        raise_faults(fault for key, fault in problem.unused.items() if key not in excused)
        return problem, model

    def _names_own_material(self, key: str, entry: Entry) -> bool:
        """A row that names the config's own material keeps the config's properties."""
        own = self.base.get(f"{key}.name")
        if own is None:
            return False
        try:
            return bool(
                KEYS[f"{key}.name"].read(own.value) == KEYS[f"{key}.name"].read(entry.value)
            )
        except ValueError:
            return False

    def _lost_overrides(self, changes: tuple[Change, ...]) -> Iterator[str]:
        """A warning for each material that a row names in place of one with properties in the config file."""
        for key, entry in changes:
            lost = [
                each.removeprefix(f"{key}.")
                for each in self.request.base
                if each.startswith(f"{key}.")
            ]
            if lost := [word for word in lost if word != "name"]:
                yield f"{key} is {entry.value}, with its published properties, not the config file's {', '.join(lost)}"


def _has_every_force(sheet: Sheet) -> bool:
    forces = [i for i, column in enumerate(sheet.columns) if column.key == FORCE]
    return any(all(row.cells[i].strip() for row in sheet.rows) for i in forces)


def _within_row(place: str, fault: str) -> str:
    return f"{place}, {fault}" if fault.startswith("column ") else f"{place}: {fault}"
