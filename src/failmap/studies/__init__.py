"""One module a kind: a problem in; a table, and the data of its figure, out.

Each has `check(problem)`, `columns(problem)`, `table(problem)` and `scene(problem, table)`. `MESH_AXIS` names
the axis, if any, whose every value needs a finite element mesh of its own.
"""
