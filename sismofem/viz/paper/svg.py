"""Paints a picture as SVG. It has no ids and no style sheet, so that many can stand in one page."""

import re
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

import numpy as np

from ..._types import Floats
from .lettering import SIZE
from .picture import BLACK, Dots, Picture, Shape, Text

_UNITS = 20  # in a millimetre. Places are whole numbers of them.
_BASELINE = 0.35  # sizes, under the middle of a line
_NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


class Sheet(NamedTuple):
    """One drawing, which is 180 mm wide and fits on a page of A4."""

    kind: str
    title: str  # in its language, as plain text
    svg: str


def svg_of(picture: Picture) -> str:
    """It prints at its true size where there is room, and shrinks to the width of the page where there is not."""
    width, height = _whole(picture.width), _whole(picture.height)
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="{_escaped(picture.title)}" '
        f'viewBox="0 0 {width} {height}" width="{picture.width:g}mm" '
        'style="max-width:100%;max-height:245mm;height:auto" '
        f'font-family="Arial,Helvetica,sans-serif" font-size="{_whole(SIZE)}" text-anchor="middle" '
        'text-rendering="geometricPrecision" stroke-linejoin="round">'
    )
    shapes = [_dots(shape) if isinstance(shape, Dots) else _shape(shape) for shape in picture.shapes]
    return "\n".join([opening, *shapes, *map(_text, picture.texts), "</svg>"])


def _whole(millimetres: float) -> int:
    return round(millimetres * _UNITS)


def _escaped(text: str) -> str:
    return escape(_NOT_IN_XML.sub(" ", text))


def _numbers(points: Floats) -> list[str]:
    return list(map(str, np.rint(points * _UNITS).astype(int).ravel().tolist()))


def _path(lines: Sequence[Floats]) -> str:
    numbers = _numbers(np.concatenate(lines))
    start = 0
    for line in lines:
        numbers[start] = f"M{numbers[start]}"
        start += line.size
    return " ".join(numbers)


def _shape(shape: Shape) -> str:
    style = f'fill="{shape.fill or "none"}"'
    if pen := shape.pen:
        style += f' stroke="{pen.colour}" stroke-width="{pen.width * _UNITS:.3g}"'
        if pen.dashes:
            style += f' stroke-dasharray="{" ".join(str(_whole(dash)) for dash in pen.dashes)}"'
    return f'<path {style} d="{_path(shape.lines)}"/>'


def _dots(dots: Dots) -> str:
    """Each is a line of no length with round ends."""
    numbers = _numbers(dots.centres)
    path = "".join(f"M{x} {y}h0" for x, y in zip(numbers[::2], numbers[1::2], strict=True))
    style = f'stroke="{dots.colour}" stroke-width="{dots.diameter * _UNITS:.3g}" stroke-linecap="round"'
    return f'<path {style} d="{path}"/>'


def _text(text: Text) -> str:
    x, y = _whole(text.x), _whole(text.y)
    style = f'x="{x}" y="{y + _whole(_BASELINE * text.size)}"'
    if len(text.text) > 2:
        style += f' textLength="{_whole(text.width)}" lengthAdjust="spacingAndGlyphs"'
    if text.angle:
        style += f' transform="rotate({text.angle:.1f} {x} {y})"'
    if text.size != SIZE:
        style += f' font-size="{_whole(text.size)}"'
    if text.bold:
        style += ' font-weight="bold"'
    if text.colour != BLACK:
        style += f' fill="{text.colour}"'
    return f"<text {style}>{_escaped(text.text)}</text>"
