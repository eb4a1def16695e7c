"""The commands `plot` and `table`: the paper's failure map, and every other kind of figure.

**The failure map (Fig. 13 of the paper) is computed in `kinds/failure_map.py`, and drawn in
`drawing/failure_map.py`.** Its equations are in `failmap.sandwich`. A lap's own map is in
`kinds/lap_map.py`.

A config becomes files in these steps:

    expansion      turns a config's sweep and series into checked cases
    case           holds one figure, which has a study for each series of each panel
    study          is the protocol of a kind of figure: its grid, table, scene and drawing
    kinds/         has one `Study` for each kind
    scenes         holds the curves and fields that a study hands to its drawing
    drawing/       draws a scene in one matplotlib axes
    panels         lays the panels out, on a page or in a caller's axes
    case_files     makes the pictures and the CSV of a case
    command        runs `failmap plot`, with the jobs that `schedule` orders
    table          runs `failmap table`, which never imports matplotlib

The other modules support those. `studied_joint` reads the joint of a study, and `blocks` holds a
table in pieces. `marks` puts the joints of `--joints` on a map, `map_page` writes a map as HTML,
and `gallery` writes the index of a set of figures.
"""
