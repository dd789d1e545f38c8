"""How much room a text takes. The painters fit each text to this width, whichever font they find."""

from functools import lru_cache
from unicodedata import east_asian_width

SIZE = 2.3  # mm, which is 6.5 points
LEADING = 1.15  # sizes, from one line to the next
_BOLD = 1.07

# In ems, near to those of Helvetica and Arial.
_CLASSES = {
    0.22: "ijl'|í",
    0.28: " .,:;/!ftI[]·",
    0.33: "-()r²³",
    0.50: "cksvxyzJ",
    0.60: "FTZL×=+<>≥≤",
    0.68: "ABEKPSVXYCDHNRUw&",
    0.79: "GOQØMm",
    0.92: "W%@",
}
_EMS = {letter: ems for ems, letters in _CLASSES.items() for letter in letters}
_USUAL = 0.556


def text_width(text: str, size: float = SIZE, bold: bool = False) -> float:
    return _ems(text) * size * (_BOLD if bold else 1.0)


@lru_cache(maxsize=4096)
def _ems(text: str) -> float:
    return sum(1.0 if east_asian_width(letter) in "WF" else _EMS.get(letter, _USUAL) for letter in text)


def wrapped(text: str, width: float, bold: bool = False) -> list[str]:
    lines: list[str] = []
    room = 0.0
    for word in text.split():
        needed = text_width(f" {word}", SIZE, bold)
        if lines and needed <= room:
            lines[-1] += f" {word}"
            room -= needed
        else:
            lines.append(word)
            room = width - text_width(word, SIZE, bold)
    return lines


def shortened(text: str, most: int = 32) -> str:
    """A name for a label: on one line, and with its middle left out if it is very long."""
    text = " ".join(text.split())
    return text if len(text) <= most else f"{text[: most // 2]}…{text[1 - most // 2 :]}"
