"""Rows with no failure load, whose values are those of the tests beneath them."""

from failmap.tables.raw_table import RawTable, Row, RowClassification


def classify(table: RawTable) -> RowClassification:
    """Leave out the rows of parameters, and copy their values into the tests' empty cells.

    The first row must be such a row. Each later one gives new values to the tests beneath it.
    """
    classification = RowClassification()
    if not table.rows or _is_test(table, table.rows[0]):
        return classification
    tests = [row for row in table.rows if _is_test(table, row)]
    shared_columns = [index for index in table.used_columns if table.rows[0].has_text(index)]
    if all(row.has_text(index) for row in tests for index in shared_columns):
        return classification

    parameters: dict[int, str] = {}
    for position, row in enumerate(table.rows):
        written = {index: row.cells[index] for index in shared_columns if row.has_text(index)}
        if _is_test(table, row):
            classification.amended[position] = row.with_cells(parameters | written)
        elif written:
            parameters |= written
            classification.reasons[position] = "the parameters of the tests beneath it"
    classification.warnings = table.warning_at(
        classification.reasons, "no failure load, and taken for the values of the tests beneath"
    )
    return classification


def _is_test(table: RawTable, row: Row) -> bool:
    return bool(row.fault) or any(map(row.has_text, table.load_columns))
