"""Tables of tests, written as laboratories write them and read without any solve."""

import csv
import io
from dataclasses import dataclass
from pathlib import Path

import openpyxl

from failmap.config import request
from failmap.fit import measurements
from failmap.tables import pipeline
from failmap.tables.headers import directions

LAP = {
    "materials": {
        "substrate": {"name": "aluminium", "yield_stress": "480 MPa"},
        "layer": "araldite-2015",
    },
    "geometry": {
        "specimen": "single-lap",
        "thickness": "0.2 mm",
        "substrate_thickness": "3 mm",
        "width": "25 mm",
        "overlap": "12.5 mm",
        "free_length": "60 mm",
    },
}
LOADS = [4310, 4520, 4400, 4470]  # N
FOUR = "A1,4.31\nA2,4.52\nA3,4.40\nA4,4.47\n"


@dataclass
class Read:
    tests: measurements.MeasurementTable

    @property
    def raw(self):
        return self.tests.joint_table.raw

    @property
    def loads(self):
        return [round(test.load, 6) for test in self.tests.measurements]

    @property
    def said(self):
        return "\n".join(self.tests.warnings)

    @property
    def left_out(self):
        return {line.label: line.reason for line in self.raw.left_out}

    def sizes(self, word):
        return [getattr(case.design.dimensions, word) for case in self.tests.cases]


def raw_table_of(table, headers=None, keep=(), config=LAP, of_tests=True):
    """Text, a workbook's bytes or columns. A file is written in the working folder."""
    reading = directions.from_request(
        request.of_mapping(config, "config"), headers or {}, "--column", of_tests, keep
    )
    if not isinstance(table, str | bytes):
        return pipeline.read_frame(table, reading)
    Path("t").write_bytes(table if isinstance(table, bytes) else table.encode())
    return pipeline.read_file("t", directions=reading)


def read(table, headers=None, keep=(), config=LAP):
    return Read(
        measurements.read(
            request.of_mapping(config, "config"),
            raw_table_of(table, headers, keep, config),
            ["shear_yield"],
        )
    )


def as_text(rows, delimiter=","):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter).writerows(rows)
    return buffer.getvalue()


def as_workbook(rows, change=None):
    """`change` is given the sheet before it is saved."""
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    if change:
        change(book.active)
    book.save(saved)
    return saved.getvalue()
