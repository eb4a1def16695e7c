"""How each failure mode is named, explained and drawn, in every table, report and figure."""

from dataclasses import dataclass
from typing import NamedTuple

from failmap.joint.capacity import FailureMode

MORE_AREA = "try more bonded area, or an adhesive with a higher yield stress"
_NOT_TOUGHER = f"a tougher adhesive adds next to nothing; {MORE_AREA}"
_THICKER = "a tougher adhesive adds nothing; try thicker or stronger substrates"


class Cause(NamedTuple):
    """A failure mode in a report: a few words, and then their explanation."""

    name: str
    explanation: str


@dataclass(frozen=True, kw_only=True)
class ModeStyle:
    """How one failure mode is worded and drawn. A field is None if its joints lack the mode."""

    #: A specimen's entry in the column `governs`.
    column: str | None = None
    #: The mode in the report of a specimen, and in that of a centre-cracked plate.
    of_specimen: Cause | None = None
    of_plate: Cause | None = None
    #: What controls the capacity, and what a designer could try. Without advice of its own, a mode
    #: gets advice that depends on how near the joint is to collapse.
    control: str
    advice: str | None = None
    #: Its region on a design map. Modes whose regions meet also differ in grey print.
    region_colour: str
    region_label: str
    region_legend: str
    #: Its points on a curve of capacity, or among the tests of a fit.
    marker: str
    marker_legend: str


MODE_STYLES = {
    FailureMode.TOUGHNESS: ModeStyle(
        column="toughness",
        of_specimen=Cause("toughness", "the crack grows before the bond yields throughout"),
        of_plate=Cause("toughness", "the crack grows before the layer yields throughout"),
        control="toughness controls",
        region_colour="#dcebf7",
        region_label="crack grows",
        region_legend="toughness: the crack grows",
        marker="o",
        marker_legend="toughness governs",
    ),
    FailureMode.STRENGTH: ModeStyle(
        of_plate=Cause(
            "strength of the layer", "it is close to yield throughout when the crack grows"
        ),
        control="strength controls",
        region_colour="#8fb8dc",
        region_label="layer's strength",
        region_legend="strength: the layer is close to yield throughout",
        marker="h",
        marker_legend="the layer's strength governs",
    ),
    FailureMode.COLLAPSE: ModeStyle(
        column="collapse",
        of_specimen=Cause("collapse", "the bond yields throughout"),
        of_plate=Cause("collapse of the ligament", "it yields through before the crack grows"),
        control="collapse controls",
        advice=_NOT_TOUGHER,
        region_colour="#f6cf8a",
        region_label="bond collapses",
        region_legend="collapse: the bond yields throughout",
        marker="s",
        marker_legend="the bond collapses",
    ),
    FailureMode.YIELD: ModeStyle(
        of_plate=Cause("yield of the layer", "there is no crack"),
        control="strength controls",
        advice=_NOT_TOUGHER,
        region_colour="#fff6e3",
        region_label="layer yields",
        region_legend="with no crack, the layer yields",
        marker="X",
        marker_legend="the layer yields",
    ),
    FailureMode.SUBSTRATES: ModeStyle(
        column="substrates' yield",
        of_specimen=Cause("the substrates' yield", "they yield before the bond fails"),
        of_plate=Cause(
            "yield of the substrates", "they yield over the crack before the layer fails"
        ),
        control="the substrates control",
        advice=_THICKER,
        region_colour="#c9a3c4",
        region_label="substrates yield",
        region_legend="the substrates yield first",
        marker="^",
        marker_legend="the substrates yield",
    ),
    FailureMode.SUBSTRATES_COLLAPSE: ModeStyle(
        column="substrates' collapse",
        of_specimen=Cause(
            "the substrates' collapse", "one yields throughout before the bond fails"
        ),
        control="the substrates control",
        advice=_THICKER,
        region_colour="#b98fb8",
        region_label="substrate collapses",
        region_legend="a substrate yields throughout",
        marker="P",
        marker_legend="a substrate yields throughout",
    ),
    FailureMode.DELAMINATION: ModeStyle(
        column="delamination",
        of_specimen=Cause(
            "delamination", "by an estimate, a laminate comes apart before the bond fails"
        ),
        control="delamination controls",
        advice="a tougher adhesive adds nothing; try a tougher laminate, or less peel",
        region_colour="#7cc4ad",
        region_label="delamination",
        region_legend="a laminate delaminates, by an estimate",
        marker="D",
        marker_legend="a laminate delaminates, by an estimate",
    ),
    FailureMode.TEMPERATURE: ModeStyle(
        column="temperature",
        of_specimen=Cause("temperature", "the change alone fails the joint, with no load"),
        control="temperature controls",
        advice="try a smaller change of temperature, or expansions that differ less",
        region_colour="#e08d68",
        region_label="fails unloaded",
        region_legend="temperature: it fails with no load",
        marker="v",
        marker_legend="it fails with no load",
    ),
}


def governs_column(mode: FailureMode, is_specimen: bool) -> str:
    """Return a failure mode as the column `governs` has it. Scripts rely on these words."""
    style = MODE_STYLES[mode]
    if is_specimen:
        return style.column or ""
    return ": ".join(style.of_plate or ())
