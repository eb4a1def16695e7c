"""The first step of the pipeline: loading a table from its container.

- `loading` opens a file, and hands it to `delimited` or to `workbook`, which give lines of cells.
- `number_formats` and `rich_text` work out what a workbook's cell shows.
- `frames` takes a DataFrame or a mapping of columns, which needs no search for its layout.
"""
