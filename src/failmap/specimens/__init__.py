"""The joints that people build and test. A specimen is one module and a line here. Units are N, mm and MPa."""

from failmap.specimens.catalogue import dcb, double_lap, enf, mmb, single_lap, strip_on_base

CENTRE_CRACK = "centre-crack"
SPECIMENS = {
    "single-lap": single_lap.SPECIMEN,
    "double-lap": double_lap.SPECIMEN,
    "strip-on-base": strip_on_base.SPECIMEN,
    "dcb": dcb.SPECIMEN,
    "enf": enf.SPECIMEN,
    "mmb": mmb.SPECIMEN,
}
