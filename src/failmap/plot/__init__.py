"""The commands `plot` and `table`: the paper's failure map, and every other kind of figure."""
