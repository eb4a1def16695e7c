"""Tables of joints and of tests, read from a CSV file, a workbook or a DataFrame.

Start with `pipeline`, which lists every step from the file to a `RawTable`. `joint_table` then lays
each row over the config to make a joint, and `explanation` tells the user how the table was read.

The steps are grouped in folders, in the order in which they run:

- `files` loads text, a workbook or a DataFrame.
- `layout` orients the table, finds its header, and separates the data from the other lines.
- `headers` decides which config key and unit a column's header stands for.
- `rows` finds the rows that are no joints or tests, such as a mean, a note or an invalid test.
- `expansion` turns replicates, means and run-outs into the tests that they stand for.
- `checks` compares the table with itself and with the config.

The steps share `raw_table`, `cells`, `numbers` and `trial_values`. Throughout, an `index` is a
column's place in a list and a `position` is a row's or a line's, both from 0. A `number` of a row
or a line is the one that the user sees.
"""
