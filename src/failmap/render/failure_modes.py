"""How each failure mode is named, explained and drawn, in every table, report and figure."""

from dataclasses import dataclass
from typing import NamedTuple

from failmap.joint.capacity import FailureMode

CRACK_GROWTH = "crack growth in the adhesive"
MORE_AREA = "try more bonded area, or an adhesive with a higher yield stress"
_NOT_TOUGHER = f"a tougher adhesive adds very little; {MORE_AREA}"
_THICKER = "a tougher adhesive adds nothing; try thicker or stronger adherends"


class Cause(NamedTuple):
    """A failure mode in a report: a few words, and then their explanation."""

    name: str
    explanation: str


@dataclass(frozen=True, kw_only=True)
class ModeStyle:
    """How one failure mode is worded and drawn. A field is None if its joints lack the mode."""

    #: A specimen's entry in the column `governs`, and a plate's.
    column: str | None = None
    plate_column: str | None = None
    #: The mode in a word or two, for a table of tests.
    short_name: str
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
        short_name="crack growth",
        column="toughness",
        plate_column="toughness: the crack grows before the layer yields throughout",
        of_specimen=Cause(CRACK_GROWTH, "before the whole bond has yielded"),
        of_plate=Cause(CRACK_GROWTH, "before the whole ligament has yielded"),
        control="toughness controls",
        region_colour="#dcebf7",
        region_label="crack growth",
        region_legend="crack growth in the adhesive",
        marker="o",
        marker_legend="crack growth",
    ),
    FailureMode.STRENGTH: ModeStyle(
        short_name="crack growth",
        plate_column="strength of the layer: it is close to yield throughout when the crack grows",
        of_plate=Cause(CRACK_GROWTH, "with the whole bondline close to yield"),
        control="strength controls",
        region_colour="#8fb8dc",
        region_label="adhesive strength",
        region_legend="crack growth, with the bondline close to yield",
        marker="h",
        marker_legend="adhesive strength",
    ),
    FailureMode.COLLAPSE: ModeStyle(
        short_name="collapse",
        column="collapse",
        plate_column="collapse of the ligament: it yields through before the crack grows",
        of_specimen=Cause("plastic collapse of the bond", "as all of the adhesive yields"),
        of_plate=Cause("plastic collapse of the ligament", "before the crack grows"),
        control="collapse controls",
        advice=_NOT_TOUGHER,
        region_colour="#f6cf8a",
        region_label="bond collapses",
        region_legend="plastic collapse of the bond",
        marker="s",
        marker_legend="the bond collapses",
    ),
    FailureMode.YIELD: ModeStyle(
        short_name="adhesive yield",
        plate_column="yield of the layer: there is no crack",
        of_plate=Cause("yield of the adhesive", "as there is no crack"),
        control="strength controls",
        advice=_NOT_TOUGHER,
        region_colour="#fff6e3",
        region_label="adhesive yields",
        region_legend="with no crack, the adhesive yields",
        marker="X",
        marker_legend="the adhesive yields",
    ),
    FailureMode.SUBSTRATES: ModeStyle(
        short_name="adherend yield",
        column="substrates' yield",
        plate_column="yield of the substrates: they yield over the crack before the layer fails",
        of_specimen=Cause("adherend yield", "before the bond fails"),
        of_plate=Cause("adherend yield", "over the crack, before the adhesive fails"),
        control="the adherends control",
        advice=_THICKER,
        region_colour="#c9a3c4",
        region_label="adherend yields",
        region_legend="an adherend yields first",
        marker="^",
        marker_legend="an adherend yields",
    ),
    FailureMode.SUBSTRATES_COLLAPSE: ModeStyle(
        short_name="adherend collapse",
        column="substrates' collapse",
        of_specimen=Cause("plastic collapse of an adherend", "before the bond fails"),
        control="the adherends control",
        advice=_THICKER,
        region_colour="#b98fb8",
        region_label="adherend collapses",
        region_legend="plastic collapse of an adherend",
        marker="P",
        marker_legend="an adherend collapses",
    ),
    FailureMode.DELAMINATION: ModeStyle(
        short_name="delamination",
        column="delamination",
        of_specimen=Cause("delamination", "estimated to occur before the bond fails"),
        control="delamination controls",
        advice="a tougher adhesive adds nothing; try a tougher laminate, or a taper to reduce peel",
        region_colour="#7cc4ad",
        region_label="delamination",
        region_legend="delamination (estimate)",
        marker="D",
        marker_legend="delamination (estimate)",
    ),
    FailureMode.TEMPERATURE: ModeStyle(
        short_name="thermal stress",
        column="temperature",
        of_specimen=Cause("thermal stress alone", "with no load"),
        control="temperature controls",
        advice="try a smaller temperature change, or adherends whose expansions differ less",
        region_colour="#e08d68",
        region_label="fails unloaded",
        region_legend="thermal stress fails it with no load",
        marker="v",
        marker_legend="it fails with no load",
    ),
}


def governs_column(mode: FailureMode, is_specimen: bool) -> str:
    """Return a failure mode as the column `governs` has it. Scripts rely on these words."""
    style = MODE_STYLES[mode]
    if is_specimen:
        return style.column or ""
    return style.plate_column or ""


def mode_in_words(governs: str) -> str:
    """Return a report's words for a value of the column `governs`."""
    for style in MODE_STYLES.values():
        if governs == style.column and style.of_specimen:
            return style.of_specimen.name
        if governs == style.plate_column and style.of_plate:
            return ", ".join(style.of_plate)
    return governs
