"""Symbols spelt out for a stream that lacks them. On Windows, redirected output has a code page such as cp1252."""

import os
import re
import sys
import unicodedata
from pathlib import Path
from types import FrameType
from typing import Any

PACKAGE = f"{Path(__file__).parent.parent}{os.sep}"  # A user's folder beside it may start with the same name.
_LIBRARIES = (sys.prefix, sys.base_prefix, "<frozen")
_SHOWING = ("__str__", "__repr__", "__format__")

# Greek letters go by their names, and accents are dropped, so neither is listed.
_SYMBOLS = {
    **{"≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "±": "+/-", "−": "-", "×": "x", "·": "*", "÷": "/", "½": "1/2"},
    **{"√": "sqrt", "∫": "integral ", "∂": "d", "∇": "grad ", "∞": "inf", "′": "'", "→": "->", "←": "<-"},
    **{"¹": "^1", "²": "^2", "³": "^3", "⁴": "^4", "⁺": "+", "⁻": "-", "ᵀ": "^T", "‰": " per mille", "°": " deg"},
    **{"Ø": "dia", "ø": "dia", "µ": "mu", "λ": "lambda", "Λ": "Lambda", "€": "EUR", "§": "section ", "¦": "|"},
    **{"–": "-", "—": "-", "“": '"', "”": '"', "«": '"', "»": '"', "‘": "'", "’": "'", "¡": "", "¿": ""},
}


def printable(text: str, stream: Any = None) -> str:
    """As the stream, by default standard output, can take it. What its encoding has is kept."""
    return spelt_out(text, getattr(stream or sys.stdout, "encoding", None) or "utf-8")


def spelt_out(text: str, encoding: str) -> str:
    if _fits(text, encoding):
        return text
    if not _fits("√", encoding):
        text = re.sub(r"√([\w.]+)", r"√(\1)", text)

    def spelt(match: re.Match[str]) -> str:
        character, following = match[0], text[match.end() : match.end() + 1]
        return character if _fits(character, encoding) else _spelling(character, following)

    return re.sub(r"[^\x00-\x7f]", spelt, text)


def for_the_user(text: str, *other_streams: Any) -> str:
    """What a method returns: ``printable`` if the user's code called it, and exact if ours did.

    Ours puts the text in names, reports and workbooks, which must not depend on where the output goes.
    """
    if text.isascii():
        return text
    spelt = text
    for stream in (sys.stdout, *other_streams):
        spelt = printable(spelt, stream)
    return text if spelt == text or _is_ours(sys._getframe(1).f_back) else spelt


def _is_ours(frame: FrameType | None) -> bool:
    """Who asked for the text, looking past the libraries and the methods that only pass it on."""
    while frame is not None:
        file = frame.f_code.co_filename
        if frame.f_code.co_name not in _SHOWING:
            if file.startswith(PACKAGE):
                return True
            if not file.startswith(_LIBRARIES):
                return False
        frame = frame.f_back
    return False


def _fits(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    return True


def _spelling(character: str, following: str) -> str:
    name = unicodedata.name(character, "")
    greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", name)
    if greek:
        word = greek[2].lower() if greek[1] == "SMALL" else greek[2].capitalize()
        has_subscript = following.isalpha() or following.isdecimal()
        return _SYMBOLS.get(character, word) + ("_" if has_subscript else "")
    if character in _SYMBOLS:
        return _SYMBOLS[character]
    without_accents = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return without_accents or character.encode("ascii", "backslashreplace").decode()
