"""The configs that `failmap init` writes. A specimen's ends with the axes of its design map."""

from pathlib import Path

DESIGN_MAP = "design-map"
_FOLDER = Path(__file__).parent
_PAPER = "paper"
SPECIMENS = sorted(path.stem for path in _FOLDER.glob("*.yaml") if path.stem != _PAPER)


def text(specimen: str | None, is_mapped: bool) -> str:
    """Return a specimen's starter config, with its design map if `is_mapped`.

    With no specimen, it is the paper's map or the design map of a single lap.
    """
    name = specimen or ("single-lap" if is_mapped else _PAPER)
    content = (_FOLDER / f"{name}.yaml").read_text(encoding="utf-8")
    if is_mapped:
        return content
    return content.partition(f"\nkind: {DESIGN_MAP}")[0]
