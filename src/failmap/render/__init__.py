"""What the commands share in presenting their results: text, CSV, HTML and figures.

- `command` is the protocol that `assess`, `size` and `fit` follow.
- `blocks` holds a report as typed parts, which `text` writes for a terminal.
- `filed_report` assembles the HTML report, with the tables of `input_tables`.
- `failure_modes` has the words and the colour of each failure mode.
- `csv_text` writes tables, and `atomic` writes any file whole or not at all.
- `figures/` has the page, the style, the labels and the sketch of a joint.
"""
