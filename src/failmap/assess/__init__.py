"""The command `assess`: whether a joint holds under its load, and with what margins.

In the order in which a joint passes through them:

- `command` checks the request, and prints the results.
- `batch` collects the joints of a config or a table, and shares them among the workers.
- `plate_margins` solves centre cracks in one mode. `bonded_margins` solves specimens, and centre
  cracks under shear and tension together, with the help of `critical_temperature`.
- `findings` holds the numbers that they find, and decides whether the joint holds.
- `report` turns those into the public `Assessment` of `result`, with the words of `wording/`.
- `figure` plans the files of `--plot`, which `figures/` draws.
"""
