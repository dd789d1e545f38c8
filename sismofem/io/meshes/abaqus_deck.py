"""The keywords of an Abaqus deck, each with its options and data lines."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from .mesh import Invalid

_KEYWORD = re.compile(rb"\n[ \t]*\*(?!\*)")
# A keyword line that ends in a comma goes on, if options follow.
_KEYWORD_LINE = re.compile(rb"(?:[^\n]*,[ \t]*\n(?=[ \t]*(?:[a-z][a-z ]*=|generate\b)))*[^\n]*", re.I)


class Keyword(NamedTuple):
    name: str  # in capitals, without spaces
    options: dict[str, str]
    line: int
    written: str
    body: bytes  # from the end of the keyword's line

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """The number and the cells of each data line."""
        for number, line in enumerate(self.body.decode().split("\n"), self.line):
            if line.strip(" \t,") and not line.lstrip().startswith("**"):
                yield number, _cells(line)

    def row_count(self) -> int:
        """Close enough for a limit on size, and quick."""
        body = self.body.rstrip()
        return body.count(b"\n") - body.count(b"\n\n") - body.count(b"\n**")


def keywords(raw: bytes) -> Iterator[Keyword]:
    raw = b"\n" + raw
    starts = [found.end() for found in _KEYWORD.finditer(raw)]
    line = counted = 0
    for start, following in zip(starts, [*starts[1:], None], strict=False):
        stop = raw.rfind(b"\n", 0, following) if following else len(raw)
        head = _KEYWORD_LINE.match(raw, start, stop)
        assert head is not None
        line += raw.count(b"\n", counted, head.end())
        counted = head.end()
        written = " ".join(head[0].decode().split("\n")).strip()
        name, *cells = _cells(written) or [""]
        assignments = (cell.partition("=") for cell in cells)
        options = {_plain(key): value.strip(' "') for key, _, value in assignments}
        body = raw[head.end() : stop]
        yield Keyword(_plain(name), options, line, f"*{written}", body)


def _plain(word: str) -> str:
    return "".join(word.split()).upper()


def _cells(line: str) -> list[str]:
    if '"' not in line:
        return [cell.strip() for cell in line.split(",")]
    return [cell.replace('"', "").strip() for cell in re.findall(r'(?:"[^"]*"|[^,])+', line)]


def whole(cell: str, line: int) -> int:
    if not (cell.isascii() and cell.isdecimal() and len(cell) < 12):
        raise Invalid(f"line {line}: {cell[:30]!r} stands where a whole number should")
    return int(cell)


def reals(cells: list[str], size: int, line: int) -> tuple[float, ...]:
    """Numbers that are left blank or left out are zero."""
    try:
        values = tuple(float(cell.lower().replace("d", "e") or 0) for cell in cells[:size])
    except ValueError:
        values = (float("nan"),)
    if not all(abs(value) < 1e100 for value in values):
        raise Invalid(f"line {line}: {', '.join(cells)[:60]!r} are not all numbers")
    return values + (0.0,) * (size - len(values))
