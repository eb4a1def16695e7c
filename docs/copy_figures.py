"""Copy into docs/figures, made smaller, each picture that the README or a page shows. Give the
folders to look in.
"""

import re
import sys
from pathlib import Path

from PIL import Image

DOCS = Path(__file__).parent
WIDTH, COLOURS = 1000, 256


def main(folders: list[Path]) -> None:
    pages = "".join(
        page.read_text(encoding="utf-8")
        for page in [DOCS.parent / "README.md", *DOCS.rglob("*.md")]
    )
    for name in sorted(set(re.findall(r"figures/([\w.-]+\.png)[)\"]", pages))):
        source = next((folder / name for folder in folders if (folder / name).exists()), None)
        if source is None:
            print(f"{name} is in none of the folders, and is left as it is")
            continue
        image = Image.open(source).convert("RGB")
        width = min(image.width, WIDTH if image.width < 2 * WIDTH else 3 * WIDTH // 2)
        smaller = image.resize(
            (width, image.height * width // image.width), Image.Resampling.LANCZOS
        )
        smaller.quantize(COLOURS, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
            DOCS / "figures" / name, optimize=True
        )


if __name__ == "__main__":
    main([Path(each) for each in sys.argv[1:]])
