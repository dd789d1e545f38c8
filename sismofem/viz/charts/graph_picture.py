"""Paints a graph as a picture, so that a report does not wait for Matplotlib."""

from collections.abc import Callable, Iterable
from math import ceil, floor, log10
from typing import Any

import numpy as np
import shapely

from ..._types import Floats
from ..language import Language
from ..paper.lettering import text_width, wrapped
from ..paper.picture import CIRCLE, DARK, PAGE_WIDTH, WHITE, Pen, Picture, Text, rectangle
from ..paper.svg import Sheet, svg_of
from .graph import Graph, Panel, Style

_POINT = 0.3  # mm
_SIZE = 2.7  # mm, of the lettering
_LEFT, _TOP, _BETWEEN, _HEIGHT = 16.0, 3.0, 6.0, 68.0  # mm
_AXIS, _GRID = Pen(DARK, 0.2), Pen("#d8dde2", 0.15)
_SQUARE = rectangle(-0.9, -0.9, 0.9, 0.9)
_MARKERS = {"o": CIRCLE, "s": _SQUARE, "D": _SQUARE @ np.array([(0.7, 0.7), (-0.7, 0.7)])}


def chart_sheet(words: Language, chart: Callable[..., Graph | Picture], *subjects: Any) -> Sheet:
    """``chart(words, *subjects)`` as SVG."""
    made = chart(words, *subjects)
    picture = made if isinstance(made, Picture) else graph_picture(words, made)
    return Sheet("chart", picture.title, svg_of(picture))


def graph_picture(words: Language, graph: Graph) -> Picture:
    picture = Picture(PAGE_WIDTH, _TOP + _HEIGHT + 12, graph.title)
    heights = _finite(series.y for panel in graph.panels for series in panel.series)
    low = 0.0
    high = 1.1 * heights.max(initial=0) or 1.0
    ticks = round_ticks(high, 6)
    if graph.levels is not None:
        ticks = graph.levels
        heights = np.append(heights, graph.levels)
        margin = 0.03 * np.ptp(heights)
        low = heights.min() - margin
        high = heights.max() + margin
    room = PAGE_WIDTH - _LEFT - 4 + _BETWEEN
    width = room / len(graph.panels) - _BETWEEN
    for number, panel in enumerate(graph.panels):
        left = _LEFT + number * (width + _BETWEEN)
        frame = _Frame(picture, left, width, _right(panel), (low, high))
        frame.draw_axes(words, panel.xlabel, ticks, numbered=number == 0)
        frame.draw_data(panel)
    picture.texts.append(Text(graph.ylabel, 2.5, _TOP + _HEIGHT / 2, -90, _SIZE))
    _key(picture, graph)
    return picture


def round_ticks(high: float, most: int) -> Floats:
    """From 0, at a step of 1, 2 or 5 times a power of ten."""
    power = 10.0 ** floor(log10(high / most))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= high / most * (1 - 1e-9))
    return step * np.arange(floor(high / step + 1e-9) + 1)


def _finite(arrays: Iterable[Any]) -> Floats:
    values = np.concatenate([np.zeros(0), *(np.ravel(array) for array in arrays)])
    return values[np.isfinite(values)]


def _right(panel: Panel) -> float:
    largest = _finite(series.x for series in panel.series).max(initial=0)
    return panel.right or 1.05 * largest or 1.0


class _Frame:
    """One panel on the paper."""

    def __init__(self, picture: Picture, left: float, width: float, right: float, heights: tuple[float, float]) -> None:
        self._picture, self._left, self._width = picture, left, width
        self._right, (self._low, self._high) = right, heights

    def _on_paper(self, x: Any, y: Any) -> Floats:
        across = self._left + self._width * np.ravel(x) / self._right
        down = _TOP + _HEIGHT * (self._high - np.ravel(y)) / (self._high - self._low)
        return np.column_stack(np.broadcast_arrays(across, down))

    def draw_axes(self, words: Language, xlabel: str, yticks: Floats, numbered: bool) -> None:
        bottom = _TOP + _HEIGHT
        right = self._left + self._width
        most_ticks = int(np.clip(ceil(self._width / 13), 3, 10))
        grid = []
        for tick in round_ticks(self._right, most_ticks):
            ((x, _),) = self._on_paper(tick, self._low)
            grid.append([(x, bottom), (x, _TOP)])
            self._write(words.decimal(f"{tick:g}"), x, bottom + 2.5)
        for tick in yticks:
            ((_, y),) = self._on_paper(0, tick)
            grid.append([(self._left, y), (right, y)])
            if numbered:
                self._write(words.decimal(f"{tick:g}"), self._left - 1, y, side=-1)
        self._picture.draw(grid, _GRID)
        corner = [(self._left, _TOP), (self._left, bottom), (right, bottom)]
        self._picture.draw([corner], _AXIS)
        y = bottom + 6.5
        for line in wrapped(xlabel, 0.9 * self._width):
            self._write(line, self._left + self._width / 2, y)
            y += 3.1

    def draw_data(self, panel: Panel) -> None:
        for curve in panel.curves:
            points = self._on_paper(curve.x, curve.y)
            is_finite = np.isfinite(points).all(axis=1)
            if curve.style.width:
                gaps = np.flatnonzero(np.diff(is_finite)) + 1
                for run in np.split(points, gaps):
                    self._draw_run(run, _pen(curve.style))
            _mark(self._picture, points[is_finite], curve.style)
        for bubbles in panel.bubbles:
            centres = self._on_paper(bubbles.x, bubbles.y)
            radii = _POINT * np.sqrt(bubbles.areas) / 2
            for centre, radius in zip(centres, radii, strict=True):
                self._picture.draw([centre + radius * CIRCLE], Pen(WHITE, 0.2), bubbles.colour)
        for along, up, text in panel.remarks:
            ((x, y),) = self._on_paper(along, up)
            self._write(text, x + 1.5, y + 4.5, side=1)

    def _draw_run(self, points: Floats, pen: Pen) -> None:
        """What lies within the panel of an unbroken line."""
        if len(points) < 2 or not np.isfinite(points).all():
            return
        line = shapely.LineString(points).simplify(0.02, preserve_topology=False)
        right = self._left + self._width
        seen = shapely.clip_by_rect(line, self._left - 0.01, 0, right + 0.01, _TOP + _HEIGHT + 0.01)
        self._picture.draw(map(shapely.get_coordinates, shapely.get_parts(seen)), pen)

    def _write(self, text: str, x: float, y: float, side: int = 0) -> None:
        """About a point, or to its left or its right."""
        middle = x + side * text_width(text, _SIZE) / 2
        self._picture.texts.append(Text(text, middle, y, size=_SIZE))


def _pen(style: Style) -> Pen:
    width = _POINT * style.width
    return Pen(style.colour, width, tuple(width * dash for dash in style.dashes or ()))


def _mark(picture: Picture, points: Floats, style: Style) -> None:
    if style.marker:
        marks = points[:, None] + _POINT * style.size / 2 * _MARKERS[style.marker]
        picture.draw(marks, Pen(style.colour, 0.25), None if style.hollow else style.colour)


def _key(picture: Picture, graph: Graph) -> None:
    styles = {curve.label: curve.style for panel in graph.panels for curve in panel.curves if curve.label}
    for bubbles in (bubbles for panel in graph.panels for bubbles in panel.bubbles):
        styles[bubbles.label] = Style(bubbles.colour, 0, marker="o", size=7)
    x = picture.width
    for label, style in styles.items():
        width = text_width(label, _SIZE)
        if x + 8 + width > picture.width:
            x = _LEFT
            picture.height += 4.5
        y = picture.height - 2.25
        picture.draw([[(x, y), (x + 7, y)]] if style.width else [], _pen(style))
        _mark(picture, np.array([(x + 3.5, y)]), style)
        picture.texts.append(Text(label, x + 8 + width / 2, y, size=_SIZE))
        x += width + 13
