"""Runs the Python of a page, in order and in one namespace, as a reader would."""

import contextlib
import io
import re
import shutil
import sys
import types
from pathlib import Path

ROOT = Path(__file__).parents[1]


def blocks(page: Path, language: str) -> list[str]:
    """Blank lines in front of each keep the page's own line numbers in a traceback."""
    text = page.read_text(encoding="utf-8")
    found = re.finditer(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
    return ["\n" * text.count("\n", 0, match.start(1)) + match[1] for match in found]


def run(page: Path, folder: Path) -> str:
    """What the page prints. Its files go in ``folder``, which gets the examples that a clone would have."""
    shutil.copytree(ROOT / "examples", folder / "examples")
    module = sys.modules["snippets"] = types.ModuleType("snippets")
    printed = io.StringIO()
    try:
        with contextlib.chdir(folder), contextlib.redirect_stdout(printed):
            for snippet in blocks(page, "python"):
                exec(compile(snippet, str(page), "exec"), vars(module))
    finally:
        del sys.modules["snippets"]
    return printed.getvalue()
