"""A drawing as a plain list of shapes and texts. Places are in millimetres of paper, from its top left corner."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ..._types import Floats
from ..language import Language
from .lettering import LEADING, SIZE, text_width, wrapped
from .vectors import direction, left_of

PAGE_WIDTH, PAGE_HEIGHT = 180.0, 240.0  # what is left of A4 within its margins, and over a caption
BLACK, DARK, GREY, PALE, WHITE = "#000000", "#3a4149", "#8793a0", "#e9edf1", "#ffffff"
BLUE, RED = "#174a85", "#a3202b"  # dark enough to print as black
CIRCLE = np.column_stack([np.cos(np.linspace(0, 2 * np.pi, 25)), np.sin(np.linspace(0, 2 * np.pi, 25))])
SLASH = np.array([(-0.6, 0.6), (0.6, -0.6)])  # the end of a dimension
_ARROW = 0.7  # the length of its head
_LINE = LEADING * SIZE + 0.3  # of a note
_GAP = 4.0  # between pictures on one page


class Pen(NamedTuple):
    colour: str = BLACK
    width: float = 0.18
    dashes: tuple[float, ...] = ()


KeyEntry = tuple[str, Pen | None, str | None]  # a text, its pen and its fill. With no fill it is a line.


class Shape(NamedTuple):
    """Lines, or the rings of areas. A hole runs against the ring round it."""

    lines: list[Floats]
    pen: Pen | None = None
    fill: str | None = None


class Dots(NamedTuple):
    centres: Floats
    diameter: float
    colour: str = BLACK


class Text(NamedTuple):
    """One line, about its centre. Its ``angle`` is in degrees, clockwise."""

    text: str
    x: float
    y: float
    angle: float = 0.0
    size: float = SIZE
    bold: bool = False
    colour: str = BLACK

    @property
    def width(self) -> float:
        return text_width(self.text, self.size, self.bold)


@dataclass
class Picture:
    """Later shapes cover earlier ones, and texts cover them all."""

    width: float
    height: float
    title: str = ""
    shapes: list[Shape | Dots] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)

    def draw(self, lines: Iterable[Any], pen: Pen | None = None, fill: str | None = None) -> None:
        if arrays := [np.asarray(line, dtype=float) for line in lines]:
            self.shapes.append(Shape(arrays, pen, fill))

    def dot(self, centres: Any, diameter: float, colour: str = BLACK) -> None:
        if len(centres):
            self.shapes.append(Dots(np.asarray(centres, dtype=float), diameter, colour))

    def blank(self, ring: Floats) -> None:
        """Wipe what is under a label. Those that follow one another make one shape."""
        last = self.shapes[-1] if self.shapes else None
        if isinstance(last, Shape) and (last.pen, last.fill) == (None, WHITE):
            last.lines.append(ring)
        else:
            self.shapes.append(Shape([ring], None, WHITE))

    def write_below(self, text: str, bold: bool = False, centred: bool = False) -> None:
        """Lengthen the picture by a paragraph."""
        for line in wrapped(text, self.width - 1, bold):
            x = self.width / 2 if centred else 0.5 + text_width(line, SIZE, bold) / 2
            self.texts.append(Text(line, x, self.height + LEADING * SIZE / 2, bold=bold))
            self.height += _LINE

    def list_below(self, items: Sequence[str]) -> None:
        """Lengthen the picture by a list. Items that are short enough come first, in two columns."""
        short = [item for item in items if text_width(item) < self.width / 2 - 3]
        rows = (len(short) + 1) // 2
        for number, item in enumerate(short):
            column, row = divmod(number, rows)
            left = 0.5 + column * self.width / 2
            x = left + text_width(item) / 2
            y = self.height + row * _LINE + LEADING * SIZE / 2
            self.texts.append(Text(item, x, y))
        self.height += rows * _LINE
        for item in items:
            if item not in short:
                self.write_below(item)

    def key_below(self, entries: Iterable[KeyEntry]) -> None:
        """Lengthen the picture by a key."""
        x = self.width
        for text, pen, fill in entries:
            width = text_width(text)
            if x + 7 + width > self.width:
                x = 0.5
                self.height += 4
            y = self.height - 2
            sample = rectangle(x, y - 1.2, x + 6, y + 1.2) if fill else [(x, y), (x + 6, y)]
            self.draw([sample], pen, fill)
            self.texts.append(Text(text, x + 7 + width / 2, y))
            x += width + 11

    def paste(self, other: Picture, x: float, y: float) -> None:
        offset = np.array([x, y])
        for shape in other.shapes:
            if isinstance(shape, Dots):
                self.shapes.append(shape._replace(centres=shape.centres + offset))
            else:
                self.shapes.append(shape._replace(lines=[line + offset for line in shape.lines]))
        self.texts += [text._replace(x=text.x + x, y=text.y + y) for text in other.texts]
        self.height = max(self.height, y + other.height)

    def headed(self) -> Picture:
        """With its title written over it, for a page that it shares."""
        whole = Picture(self.width, 0.0, self.title)
        whole.write_below(self.title, bold=True, centred=True)
        whole.paste(self, 0.0, whole.height)
        return whole


def rectangle(left: float, top: float, right: float, bottom: float) -> Floats:
    return np.array([(left, top), (right, top), (right, bottom), (left, bottom), (left, top)])


def arrowed(start: Floats, end: Floats) -> list[Floats]:
    """A line with a head at each end."""
    forward = _ARROW * direction(start, end)
    aside = 0.4 * left_of(forward)
    return [
        np.array([start, end]),
        np.array([start + forward + aside, start, start + forward - aside]),
        np.array([end - forward + aside, end, end - forward - aside]),
    ]


def paged(pictures: Iterable[Picture], width: float = PAGE_WIDTH, height: float = PAGE_HEIGHT) -> list[Picture]:
    """In rows across as many pages as they need. A page is only as long as what is on it."""
    pages: list[Picture] = []
    for row in _rows(pictures, width):
        tallest = max(picture.height for picture in row)
        if not pages or pages[-1].height + _GAP + tallest > height:
            pages.append(Picture(width, 0.0))
        page = pages[-1]
        y = page.height + _GAP if page.height else 0.0
        x = (width - _width_of(row)) / 2
        for picture in row:
            page.paste(picture, x, y)
            x += picture.width + _GAP
    return pages


def numbered(words: Language, title: str, pictures: list[Picture]) -> list[Picture]:
    """Give them the title, with their numbers if there are several."""
    for number, picture in enumerate(pictures, 1):
        part = words.say("{title} (part {number} of {count})", title=title, number=number, count=len(pictures))
        picture.title = part if pictures[1:] else title
    return pictures


def _rows(pictures: Iterable[Picture], width: float) -> list[list[Picture]]:
    rows: list[list[Picture]] = []
    for picture in pictures:
        if rows and _width_of([*rows[-1], picture]) <= width:
            rows[-1].append(picture)
        else:
            rows.append([picture])
    return rows


def _width_of(row: list[Picture]) -> float:
    return sum(picture.width for picture in row) + _GAP * (len(row) - 1)
