"""Sections with their bars."""

from collections.abc import Iterable

import numpy as np

from ...design.basis.part import Drawing
from ..language import Language
from ..paper.labels import Label, Labels
from ..paper.lettering import text_width
from ..paper.picture import BLACK, BLUE, DARK, PAGE_WIDTH, PALE, Pen, Picture

_SCALE = 45.0  # mm for a metre, where there is room
_TALLEST = 70.0  # mm
_NARROWEST, _WIDEST_CAPTION = 32.5, 57.0  # mm, so that five or three stand abreast
_MARGIN = 6.0  # mm, for the dimensions at the top and the left
_LEAST_BAR = 0.35  # mm
_THIN = Pen(DARK, 0.13)


def section_pictures(words: Language, drawings: Iterable[Drawing]) -> list[Picture]:
    return [_section(words, drawing) for drawing in drawings]


def _section(words: Language, drawing: Drawing) -> Picture:
    outline, bars = np.array(drawing.outline, dtype=float), np.reshape(drawing.bars, (-1, 3))
    low, high = outline.min(axis=0), outline.max(axis=0)
    size = high - low
    scale = min(_SCALE, (PAGE_WIDTH - 2 * _MARGIN) / size[0], _TALLEST / size[1])
    across, down = (scale * size).tolist()
    title, caption = words.text(drawing.title), [words.text(line) for line in drawing.caption]
    of_texts = max([text_width(title, bold=True), *map(text_width, caption)]) + 1.5
    width = max(across + _MARGIN + 1, min(of_texts, _WIDEST_CAPTION), _NARROWEST)
    picture = Picture(width, _MARGIN + max(down, 8) + 1.5, title)
    left = max((width - across) / 2, _MARGIN)

    def on_paper(points: object) -> np.ndarray:
        return (np.asarray(points) - (low[0], high[1])) * (scale, -scale) + (left, _MARGIN)

    picture.draw([on_paper(np.vstack([outline, outline[:1]]))], Pen(BLACK, 0.25), PALE)
    picture.draw(map(on_paper, drawing.hoops), Pen(BLUE, min(0.25, 0.008 * scale)))
    for diameter in np.unique(bars[:, 2]).tolist():
        picture.dot(on_paper(bars[bars[:, 2] == diameter, :2]), max(scale * diameter, _LEAST_BAR))

    labels, slash = Labels(picture), np.array([(-0.5, 0.5), (0.5, -0.5)])
    over = (left, _MARGIN - 2), (left + across, _MARGIN - 2)
    beside = (left - 2, _MARGIN), (left - 2, _MARGIN + down)
    for (start, end), length in zip((over, beside), size.tolist(), strict=True):
        picture.draw([[start, end], start + slash, end + slash], _THIN)
        labels.along(Label([f"{1e3 * length:.0f}"]), start, end)
    picture.write_below(title, bold=True, centred=True)
    for line in caption:
        picture.write_below(line, centred=True)
    return picture
