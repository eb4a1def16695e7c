"""The joints that people build and test: laps, straps, doublers and beams.

Units are N, mm and MPa.

- `catalogue` has one module for each specimen, written in the terms of `description`.
- `body` gives a specimen its dimensions and the elastic laws of `laws`.
- `elements` meshes that body in two dimensions, and condenses it onto the plane of its crack.
- `bond` solves the cohesive zone on that plane, and finds the load at which the crack grows.

A new specimen is a module in `catalogue` and a line in `SPECIMENS`. docs/reference/development.md
lists what else a user then needs, such as a starter config.
"""

from failmap.specimens.catalogue import (
    dcb,
    double_lap,
    double_strap,
    doubler,
    enf,
    mmb,
    single_lap,
    single_strap,
    strip_on_base,
)

CENTRE_CRACK = "centre-crack"
SPECIMENS = {
    "single-lap": single_lap.SPECIMEN,
    "double-lap": double_lap.SPECIMEN,
    "strip-on-base": strip_on_base.SPECIMEN,
    "dcb": dcb.SPECIMEN,
    "enf": enf.SPECIMEN,
    "mmb": mmb.SPECIMEN,
    "single-strap": single_strap.SPECIMEN,
    "double-strap": double_strap.SPECIMEN,
    "doubler": doubler.SPECIMEN,
}
