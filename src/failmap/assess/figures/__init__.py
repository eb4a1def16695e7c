"""The figures of `assess --plot`.

- `plate_page` draws a centre crack's residual strength.
- `specimen_page` draws a specimen's sketch and four graphs, whose curves `specimen_curves` solves.
- `joint_marks` puts the assessed joints and their loads on either of those.
- `sweep_chart` draws the capacity of specimens against a swept length or temperature.
"""
