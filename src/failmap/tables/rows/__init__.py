"""The rules that find the rows which are no joints or tests.

Each rule is a function `classify`, which changes nothing and returns a `RowClassification`. The
pipeline applies them in this order:

- `parameters` finds rows whose values are those of the tests beneath them.
- `summaries` finds rows such as a mean or a standard deviation, as `statistics` defines them.
- `notes` finds the titles of groups, and notes beneath the table.
- `validity` finds the tests that the laboratory has withdrawn.

`labels` tells those rules which rows are labelled as the specimens are, and `row_numbers` tells
them whether a row's numbers are a statistic of other rows.
"""
