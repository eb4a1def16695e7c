"""The checks of a table against itself and against the config. None of them changes the table.

Each returns its warnings, or raises an InputError. These need only the table:

- `missing_columns` refuses a table that lacks a required column, and suggests which it may be.
- `load_curves` refuses the samples of one test that are offered as a table of tests.
- `cell_warnings` finds cells that hold more, or other, than the number that is read.
- `consistency` checks that the failure load is the peak, and that no test is repeated.
- `unused_columns` finds the columns that were probably meant as inputs, but set no key.

These need the config too:

- `bonded_area` compares the failure force over the strength with the joint's bonded area.
- `coupon_thickness` doubts a "Thickness" that sets the bondline's, but looks like the coupon's.
"""
