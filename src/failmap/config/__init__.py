"""From what a user wrote, in YAML, options or Python, to a checked joint.

A config passes through these folders in order, and each imports only from those listed before it.

- `values`: one value as engineers type it, such as a number, a unit, its scatter or a layup.
- `materials`: the named materials, with one YAML file for each.
- `definition`: the keys that exist, with the type and the meaning of each.
- `requests`: a config with its overrides and sweeps, as flat entries that know their `origin`.
- `building`: the `JointDesign` and the `LoadCase` that a validated config describes.
- `resolving`: the choice of a model, and the record of the keys that count.
- `varying`: the same joint with other values of some inputs, for `size` and design maps.

`starters` holds the configs that `failmap init` writes.
"""
