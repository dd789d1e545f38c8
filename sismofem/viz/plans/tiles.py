"""Chooses the scale of a plan, and cuts a plan that is too large to read into several sheets."""

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from math import ceil

import numpy as np
import shapely

from ..._types import Floats
from ..language import Language
from ..paper.picture import PAGE_HEIGHT, PAGE_WIDTH, Picture
from .setting_out import Grid, draw_grid, say_where
from .view import Margins, View

Painter = Callable[[View], None]

_DIMENSIONED, _PLAIN = Margins(before=12.0, after=14.5), Margins(before=6.0, after=1.0)
_NOTES = 22.0  # mm that are left under a plan
_LARGEST_SCALE = 14.0  # mm for a metre
_SCALES = (4.0, 5.6, 8.0, 11.0)  # the least, tried in turn until the labels have room: from 1:250 to 1:90
_MOST_LED = 0.2  # the share of labels that may need a leader
_BORDER = 0.5  # m, round what is drawn
_OVERLAP = 1.5  # m, by which each part of a plan reaches into the next
_MOST_PARTS = 24


def window_of(grid: Grid, shapes: Sequence[shapely.Geometry], border: float = _BORDER) -> Floats:
    points = shapely.get_coordinates(shapes) @ grid.plan.axes.T
    if not len(points):
        points = np.zeros((1, 2))
    return np.array([points.min(axis=0) - border, points.max(axis=0) + border])


def overview(words: Language, grid: Grid, window: Floats, paint: Painter, width: float = PAGE_WIDTH) -> Picture:
    """The whole plan, with its grid and no dimensions. Labels that have no room are left out."""
    room = np.array([width, 0.9 * width]) - sum(_PLAIN)
    view = View(words, grid.plan, window, _scale(room, window), width, _PLAIN, is_part=False)
    draw_grid(view, grid, dimensioned=False)
    paint(view)
    return view.picture


def detailed(
    words: Language, grid: Grid, shapes: Sequence[shapely.Geometry], title: str, paint: Painter
) -> list[Picture]:
    """A plan of some ``shapes`` with dimensions, in as few parts as leave room for its labels."""
    room = np.array([PAGE_WIDTH, PAGE_HEIGHT - _NOTES]) - sum(_DIMENSIONED)
    whole = window_of(grid, shapes)
    views: list[View] = []
    for counts in _divisions(room, whole):
        windows = [window for window in _parts(whole, counts) if _shows(grid, window, shapes)] or [whole]
        views = []
        for window in windows:
            view = View(words, grid.plan, window, _scale(room, window), PAGE_WIDTH, _DIMENSIONED, len(windows) > 1)
            draw_grid(view, grid, dimensioned=True)
            paint(view)
            views.append(view)
        if not any(view.labels.lost or view.labels.led > _MOST_LED * view.labels.placed for view in views):
            break

    for number, view in enumerate(views, 1):
        say_where(view, grid)
        if view.labels.lost:
            lost = words.say("Labels with no room here: {count}. See the schedules.", count=view.labels.lost)
            view.picture.write_below(lost, bold=True)
        part = words.say("{title} (part {number} of {count})", title=title, number=number, count=len(views))
        view.picture.title = part if view.is_part else title
    return [view.picture for view in views]


def _scale(room: Floats, window: Floats) -> float:
    return min(float((room / np.ptp(window, axis=0)).min()), _LARGEST_SCALE)


def _divisions(room: Floats, whole: Floats) -> list[tuple[int, ...]]:
    """The numbers of parts across and down the plan, at each scale."""
    sizes = np.ptp(whole, axis=0)
    found = []
    for scale in _SCALES:
        reach = room / scale
        counts = [
            max(ceil((size - 2 * _OVERLAP) / (each - 2 * _OVERLAP)), 1) for size, each in zip(sizes, reach, strict=True)
        ]
        while counts[0] * counts[1] > _MOST_PARTS:
            counts[int(np.argmax(counts))] = ceil(0.75 * max(counts))
        found.append(tuple(counts))
    return list(dict.fromkeys(found))


def _parts(whole: Floats, counts: tuple[int, ...]) -> Iterator[Floats]:
    """Of one size, in reading order."""
    step = (np.ptp(whole, axis=0) - 2 * _OVERLAP) / counts
    for row, column in product(reversed(range(counts[1])), range(counts[0])):
        low = whole[0] + step * (column, row)
        yield np.array([low, low + step + 2 * _OVERLAP])


def _shows(grid: Grid, window: Floats, shapes: Sequence[shapely.Geometry]) -> bool:
    """Whether it has anything that its neighbours lack."""
    inner = shapely.box(*window[0] + _BORDER, *window[1] - _BORDER)
    return bool(shapely.intersects(shapes, shapely.transform(inner, lambda points: points @ grid.plan.axes)).any())
