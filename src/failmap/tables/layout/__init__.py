"""Where the table is among a file's lines. The modules are listed in the order in which they run.

- `orientation` transposes a table that has a column for each specimen.
- `header_search` finds the line, or the two lines, of the header.
- `header_columns` settles the header's columns, and refuses a table that lacks a required one.
- `body` separates the rows of data from titles, units, repeated headers and remarks.
- `row_shapes` finds the rows whose cells do not line up with the header.
"""
