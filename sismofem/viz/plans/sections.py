"""Sections with their bars."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ..._types import Floats
from ...design.basis.part import Drawing
from ..language import Language
from ..paper.labels import Label, Labels
from ..paper.lettering import text_width
from ..paper.picture import BLACK, BLUE, DARK, PAGE_WIDTH, PALE, SLASH, Pen, Picture
from ..paper.vectors import Point

_SCALE = 45.0  # mm for a metre, where there is room
_TALLEST = 70.0  # mm
_NARROWEST, _WIDEST_CAPTION = 32.5, 57.0  # mm, so that five or three stand abreast
_MARGIN = 6.0  # mm, for the dimensions at the top and the left
_LEAST_BAR = 0.35  # mm
_THIN = Pen(DARK, 0.13)


def section_pictures(words: Language, drawings: Iterable[Drawing]) -> list[Picture]:
    return [_section(words, drawing) for drawing in drawings]


def _section(words: Language, drawing: Drawing) -> Picture:
    outline = np.array(drawing.outline, dtype=float)
    b, h = np.ptp(outline, axis=0).tolist()
    scale = min(_SCALE, (PAGE_WIDTH - 2 * _MARGIN) / b, _TALLEST / h)
    title = words.text(drawing.title)
    caption = [words.text(line) for line in drawing.caption]
    longest_text = max([text_width(title, bold=True), *map(text_width, caption)])
    for_texts = min(longest_text + 1.5, _WIDEST_CAPTION)
    drawn_b = scale * b
    drawn_h = scale * h
    width = max(drawn_b + _MARGIN + 1, for_texts, _NARROWEST)
    height = _MARGIN + max(drawn_h, 8) + 1.5
    picture = Picture(width, height, title)

    left = max((width - drawn_b) / 2, _MARGIN)
    top_left = outline[:, 0].min(), outline[:, 1].max()

    def on_paper(points: Any) -> Floats:
        return np.subtract(points, top_left) * (scale, -scale) + (left, _MARGIN)

    closed = np.vstack([outline, outline[:1]])
    picture.draw([on_paper(closed)], Pen(BLACK, 0.25), PALE)
    hoop_pen = Pen(BLUE, min(0.25, 0.008 * scale))
    picture.draw(map(on_paper, drawing.hoops), hoop_pen)
    bars = np.reshape(drawing.bars, (-1, 3))
    places, diameters = bars[:, :2], bars[:, 2]
    for diameter in np.unique(diameters).tolist():
        drawn_size = max(scale * diameter, _LEAST_BAR)
        picture.dot(on_paper(places[diameters == diameter]), drawn_size)

    labels = Labels(picture)
    above = _MARGIN - 2
    beside = left - 2
    _dimension(picture, labels, b, start=(left, above), end=(left + drawn_b, above))
    _dimension(picture, labels, h, start=(beside, _MARGIN), end=(beside, _MARGIN + drawn_h))
    picture.write_below(title, bold=True, centred=True)
    for line in caption:
        picture.write_below(line, centred=True)
    return picture


def _dimension(picture: Picture, labels: Labels, metres: float, start: Point, end: Point) -> None:
    picture.draw([[start, end], start + SLASH, end + SLASH], _THIN)
    labels.along(Label([f"{1e3 * metres:.0f}"]), start, end)
