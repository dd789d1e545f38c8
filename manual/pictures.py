"""The pictures of the tutorials, from their own code: python -m manual.pictures [TUTORIAL ...].

It needs OpenGL, and Chromium for the picture of a report.
"""

import re
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image

from . import snippets

TUTORIALS = snippets.ROOT / "docs" / "tutorials"
_WIDEST = 1200  # pixels


def draw(page: Path) -> None:
    shown = re.findall(r"!\[[^\]]*\]\(([^)]+)\)", page.read_text(encoding="utf-8"))
    with TemporaryDirectory() as scratch:
        print(snippets.run(page, Path(scratch)))
        for link in shown:
            drawn = Path(scratch) / Path(link).name
            if not drawn.exists():
                _photograph(drawn.with_suffix(".html"), drawn)
            _keep_small(drawn, (page.parent / link).resolve())


def _photograph(report: Path, picture: Path) -> None:
    browser = shutil.which("chromium") or shutil.which("chrome") or "chromium"
    options = ["--headless", "--no-sandbox", "--hide-scrollbars", "--window-size=1000,1100"]
    subprocess.run([browser, *options, f"--screenshot={picture}", report.as_uri()], check=True, capture_output=True)


def _keep_small(drawn: Path, kept: Path) -> None:
    with Image.open(drawn) as original:
        picture = original.convert("RGB")
    picture.thumbnail((_WIDEST, 2 * _WIDEST))
    kept.parent.mkdir(exist_ok=True)
    picture.quantize(256).save(kept, optimize=True)


if __name__ == "__main__":
    for name in sys.argv[1:] or [page.stem for page in TUTORIALS.glob("*.md")]:
        draw(TUTORIALS / f"{name}.md")
