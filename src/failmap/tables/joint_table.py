"""A table's rows as joints, with the config supplying whatever a row does not."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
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
from failmap.errors import InputError, PlacedFault, raise_faults
from failmap.joint.load_case import LoadCase
from failmap.joint.model import JointModel
from failmap.loading import Loading
from failmap.remarks import EMPTY_CELL, Remark
from failmap.specimens import CENTRE_CRACK
from failmap.tables.checks import bonded_area, coupon_thickness
from failmap.tables.headers import advice
from failmap.tables.headers.key_names import FAILURE_FORCE, FAILURE_STRESS
from failmap.tables.raw_table import RawTable, Row

MAX_CACHED_DESIGNS = 4096
SPECIMEN = "geometry.specimen"
STRESS_LOADINGS = {"joint.shear_stress": Loading.SHEAR, "joint.normal_stress": Loading.TENSION}

#: The values of keys in the config's section `joint`, which make a load case.
_LoadValues = dict[str, Quantity | float]
_displaced = cache(keys.displaced)


@dataclass
class _RowReading:
    """What the cells of one row say."""

    place: str
    #: The cells as the results repeat them.
    cells: list[Any]
    #: The place and the key of its crack, to begin a message with.
    crack_origin: str
    #: The keys whose cells are not empty.
    keys: list[str] = field(default_factory=list)
    #: Their origins name only the column, so that equal rows can share one design.
    design_changes: list[Change] = field(default_factory=list)
    load_values: _LoadValues = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)


class JointTable:
    """An iterable with a `JointCase` or a `RejectedRow` for each row of a table.

    A bad row has faults, and does not stop the others. A bad config raises an InputError.
    """

    def __init__(self, request: Request, table: RawTable) -> None:
        faults = list(request.faults)
        self.request = request
        #: The config's entries, over which each row is laid.
        self.base = request.entries_after([], faults)
        raise_faults(faults)
        #: The names of the types of specimen that its rows have.
        self.specimens = _specimens_in(table, self.base)
        self._rows_name_specimens = bool(table.columns_of(SPECIMEN))
        table = _without_needless_columns(table, self.specimens)

        config = validation.validate(self.base, request.source)
        self._config_load_values = {
            key: value
            for key, value in joint_reader.load_case_keys(config).items()
            if not (table.of_tests and KEYS[key].meaning.is_test)  # each test has its own
        }
        has_specimens = self.specimens != {CENTRE_CRACK}
        warnings = coupon_thickness.check_thickness(table, self.base, has_specimens)
        #: The table as it is used, with all its warnings.
        self.raw = table.with_warnings(warnings)
        #: The loadings that the config's own loads would give a centre crack.
        self.config_loadings = self._load_case({}).loadings

        self._strength_columns = []
        if not table.of_tests:  # a fit checks the areas of all its tests together
            self._strength_columns = bonded_area.strength_columns(table)
        self._crack_origin = joint_cases.crack_origin(self.base)
        self._shared_design = lru_cache(MAX_CACHED_DESIGNS)(self._build_design)
        self._kept_cases: list[JointCase | RejectedRow] = []

    def __len__(self) -> int:
        return len(self.raw.rows)

    def __iter__(self) -> Iterator[JointCase | RejectedRow]:
        return iter(self._kept_cases or map(self._case, self.raw.rows))

    def keep(self) -> None:
        """Hold the cases in memory, so that every later iteration has the same model objects."""
        self._kept_cases = list(self)

    @property
    def loadings(self) -> set[Loading]:
        """The loadings that its centre cracks can have, as far as the config and headers show."""
        if self.raw.columns_of("loading"):
            return set(Loading)
        loadings = {loading for key, loading in STRESS_LOADINGS.items() if self.raw.columns_of(key)}
        if entry := self.base.get("loading"):
            loadings.add(Loading(KEYS["loading"].read(entry.value)))
        return loadings.union(self.config_loadings) or {Loading.SHEAR}

    @property
    def scatters(self) -> bool:
        """Whether any of its joints may have scatter."""
        if "materials.layer.scatter" in self.base or self.raw.columns_of("materials.layer.scatter"):
            return True
        values = [entry.value for key, entry in self.base.items() if KEYS[key].dimensions]
        for index, column in enumerate(self.raw.columns):
            if column.is_numeric:
                values += self.raw.cells_of(index)
        return any(map(scatter.is_scattered, values))

    def entries(self) -> Iterator[Entries]:
        """Yield each row laid over the config, with its columns as the origins of its values."""
        table = self.raw
        origins = {
            column.key: f"{table.source}, column {column.header!r}" for column in table.columns
        }
        for reading in map(self._read, table.rows):
            changes = []
            if not reading.faults:
                for key, entry in self._effective_changes(reading.design_changes):
                    changes.append((key, Entry(entry.value, Origin(origins[key]))))
                for key, value in reading.load_values.items():
                    written = value.text if isinstance(value, Quantity) else value
                    changes.append((key, Entry(written, Origin(origins[key]))))
            yield self.request.entries_after(changes, [])

    def _case(self, row: Row) -> JointCase | RejectedRow:
        reading = self._read(row)
        place = reading.place
        if reading.faults:
            return RejectedRow(place, reading.cells, tuple(reading.faults))
        built = self._shared_design(tuple(reading.design_changes), self._loadings_of(reading))
        if isinstance(built, InputError):
            return RejectedRow(place, reading.cells, _faults_in_row(built, reading))
        config, model = built
        design = config.design
        specimen = design.specimen_name
        faults = tuple(
            f"{place}: {ownership.refusal(specimen, key)}. {self._ignoring_advice(key)}"
            for key in reading.keys
            if not ownership.has(specimen, key)
        )
        if faults:
            return RejectedRow(place, reading.cells, faults)

        load_case = self._load_case(reading.load_values, specimen)
        if self.raw.of_tests:  # a test gets no verdict
            load_case = replace(load_case, allowed_probability=None)
        faults = joint_cases.load_case_faults(model, load_case, place, reading.crack_origin)
        faults += tuple(bonded_area.row_faults(self.raw, self._strength_columns, row, design))
        row_load_case = joint_reader.load_case_from(reading.load_values, specimen)
        remarks = (*reading.remarks, *joint_checks.load_case_warnings(design, row_load_case))
        return JointCase(config, model, load_case, place, reading.cells, faults, remarks)

    def _read(self, row: Row) -> _RowReading:
        place = self.raw.place(row)
        reading = _RowReading(place, list(row.cells), f"{place}: {self._crack_origin}")
        if row.fault:
            reading.faults.append(f"{place}, {row.fault}")
            return reading
        for index, column in enumerate(self.raw.columns):
            if column.key and row.has_text(index):
                self._read_cell(reading, row, index, column.key)
            elif column.key:
                reading.remarks.append(Remark(EMPTY_CELL, column.empty_warning))
        if not reading.keys:
            reading.faults.append(f"{place}: none of the joint's columns has a value")
        for key, rival in keys.RIVALS:
            if key in reading.keys and rival in reading.keys:
                reading.faults.append(
                    f"{place}: {key} and {rival} are both given. {self._ignoring_advice(key)}"
                )
        return reading

    def _read_cell(self, reading: _RowReading, row: Row, index: int, key: str) -> None:
        column = self.raw.columns[index]
        origin = f"column {column.header!r}"
        if column.is_load:  # each replicate's load came from a column of its own
            origin = f"column {row.columns[index].header!r}"
        subject = f"{reading.place}, {origin}: {key}"
        reading.keys.append(key)
        if key.startswith("joint.crack"):
            reading.crack_origin = subject
        try:
            value = self.raw.value(row, index)
            reading.cells[index] = value.echo
            if keys.within(key, "joint"):
                reading.load_values[key] = KEYS[key].read(value.text)
            else:
                dimension = keys.promised_dimension(column.spelling or key)
                entry = Entry(value.text, Origin(origin), dimension)
                reading.design_changes.append((key, entry))
        except ValueError as error:
            reading.faults.append(f"{subject} {error}")

    def _ignoring_advice(self, key: str) -> str:
        option = advice.column_option(self.raw.columns, self.raw.columns_of(key)[0], "ignore")
        return f"To pass its column through, give {option}"

    def _load_case(self, row_values: _LoadValues, specimen: str | None = None) -> LoadCase:
        """Lay a row's load values over the config's.

        Where the rows name their specimens, the config's keys that `specimen` lacks are dropped.
        """
        displaced = {other for key in row_values for other in _displaced(key)}
        values = {}
        for key, value in self._config_load_values.items():
            is_foreign = specimen and self._rows_name_specimens and not ownership.has(specimen, key)
            if not (is_foreign or key in displaced):
                values[key] = value
        return joint_reader.load_case_from(values | row_values, specimen or CENTRE_CRACK)

    def _loadings_of(self, reading: _RowReading) -> tuple[Loading, ...]:
        """Return the loadings that a row needs. A centre crack with no load takes the table's."""
        load_case = self._load_case(reading.load_values)
        if self._table_loading and not load_case.loadings:
            settings = self.base | dict(reading.design_changes)
            is_centre_crack = _specimen_name(_written_specimen(settings)) == CENTRE_CRACK
            if is_centre_crack and "loading" not in settings:
                return (self._table_loading,)
        return load_case.required_loadings

    @cached_property
    def _table_loading(self) -> Loading | None:
        """The loading of the only column of stresses, or of the only one that has values."""
        headed = []
        filled = []
        for key, loading in STRESS_LOADINGS.items():
            for index in self.raw.columns_of(key):
                headed.append(loading)
                if any(row.has_text(index) for row in self.raw.rows):
                    filled.append(loading)
        loadings = filled or headed
        return loadings[0] if len(loadings) == 1 else None

    def _build_design(
        self, row_changes: tuple[Change, ...], loadings: tuple[Loading, ...]
    ) -> tuple[ResolvedConfig, JointModel] | InputError:
        """Return a row's design. Its error is returned and not raised, so that it is cached too."""
        changes = self._effective_changes(list(row_changes))
        try:
            settings = self.request.entries_after(changes, [])
            config = resolution.for_assessment(settings, self.request.source, loadings)
            config = config.with_warnings(self._lost_property_warnings(changes))
            model = joint_cases.model_of(config, settings)
        except InputError as error:
            return error

        # Where rows name their specimens, the config may hold keys that only some of them have.
        # A row's own keys of that kind are faults of that row alone.
        faults = []
        for key, fault in config.unused.items():
            is_foreign = not ownership.has(config.design.specimen_name, key)
            is_in_row = any(keys.within(key, changed) for changed, _ in changes)
            if not (is_foreign and (self._rows_name_specimens or is_in_row)):
                faults.append(fault)
        raise_faults(faults)
        return config, model

    def _effective_changes(self, changes: list[Change]) -> list[Change]:
        """Drop a change that names the config's own material, which then keeps its properties."""
        return [(key, entry) for key, entry in changes if not self._is_config_material(key, entry)]

    def _is_config_material(self, key: str, entry: Entry) -> bool:
        name_key = f"{key}.name"
        if name_key not in self.base:
            return False
        read_name = KEYS[name_key].read
        try:
            return bool(read_name(self.base[name_key].value) == read_name(entry.value))
        except ValueError:
            return False

    def _lost_property_warnings(self, changes: list[Change]) -> Iterator[str]:
        """Yield a warning for each material that replaces one whose properties the config sets."""
        for key, entry in changes:
            prefix = f"{key}."
            lost = [
                config_key.removeprefix(prefix)
                for config_key in self.request.base
                if config_key.startswith(prefix) and config_key != f"{key}.name"
            ]
            if lost:
                yield (
                    f"{key} is {entry.value}, with its published properties, "
                    f"not the config file's {', '.join(lost)}"
                )


def _faults_in_row(error: InputError, reading: _RowReading) -> tuple[str, ...]:
    """Put a row's place before each fault of its design, as in "t.csv, line 3, column 'width'"."""
    column_origins = [str(entry.origin) for _, entry in reading.design_changes]
    faults = []
    for fault in error.faults:
        if isinstance(fault, PlacedFault) and fault.place in column_origins:
            faults.append(f"{reading.place}, {fault}")
        else:
            faults.append(f"{reading.place}: {fault}")
    return tuple(faults)


def _written_specimen(settings: Entries) -> str:
    return settings[SPECIMEN].value if SPECIMEN in settings else CENTRE_CRACK


def _specimen_name(written: str) -> str | None:
    """Return the canonical name of a type of specimen, or None if there is no such type."""
    return KEYS[SPECIMEN].read(written) if KEYS[SPECIMEN].accepts(written) else None


def _specimens_in(table: RawTable, config: Entries) -> set[str]:
    default = _written_specimen(config)
    written = {default}
    for index in table.columns_of(SPECIMEN):
        written = {cell.strip() or default for cell in table.cells_of(index)}
    return set(filter(None, map(_specimen_name, written))) or {CENTRE_CRACK}


def _without_needless_columns(table: RawTable, specimens: set[str]) -> RawTable:
    """Pass through the columns that a plate does not have, or a lap's stress beside its force."""
    if specimens == {CENTRE_CRACK}:  # a plate's table may have a "length" or a "force" of its own
        used_keys = [column.key for column in table.columns if column.key]
        foreign = [
            key
            for key in used_keys
            if not (
                ownership.has(CENTRE_CRACK, key)
                or (key in KEYS and KEYS[key].meaning.is_unsafe_to_ignore)
            )
        ]
        return table.without_keys(foreign, f"it is for another {SPECIMEN}")
    if table.of_tests and CENTRE_CRACK not in specimens:
        for index in table.columns_of(FAILURE_FORCE):
            if all(row.has_text(index) for row in table.rows):
                return table.without_keys([FAILURE_STRESS], "another column has the failure force")
    return table
