"""Chooses the scale of a plan, and cuts a plan that is too large to read into several sheets."""

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from math import ceil

import numpy as np
import shapely

from ..._types import Floats
from ..language import Language
from ..paper.picture import PAGE_HEIGHT, PAGE_WIDTH, Picture, numbered
from .setting_out import CHAIN, Grid, draw_grid, draw_scale, say_where
from .view import Margins, View

Painter = Callable[[View], None]

_PLAIN = Margins(before=6.0, after=1.0)
_LARGE = (PAGE_WIDTH, 0.9 * PAGE_WIDTH)
_BEFORE_GRID = 12.0  # mm, for the names and the dimensions of the grid
_NOTES = 26.0  # mm that are left under a plan
_LARGEST_SCALE = 14.0  # mm for a metre
_SCALES = (4.0, 5.6, 8.0, 11.0)  # the least, tried in turn until the labels have room: from 1:250 to 1:90
_MOST_LED = 0.25  # the share of labels that may need a leader
_BORDER = 0.5  # m, round what is drawn
_OVERLAP = 1.5  # m, by which each part of a plan reaches into the next
_MOST_PARTS = 24


def window_of(grid: Grid, shapes: Sequence[shapely.Geometry], border: float = _BORDER) -> Floats:
    points = shapely.get_coordinates(shapes) @ grid.plan.axes.T
    if not len(points):
        points = np.zeros((1, 2))
    return np.array([points.min(axis=0) - border, points.max(axis=0) + border])


def overview(
    words: Language, grid: Grid, window: Floats, paint: Painter, size: tuple[float, float] = _LARGE
) -> Picture:
    """The whole plan, with its grid and no dimensions. Labels that have no room are left out."""
    room = np.array(size) - sum(_PLAIN)
    view = View(words, grid.plan, window, _scale(room, window), size[0], _PLAIN)
    draw_grid(view, grid, dimensioned=False)
    paint(view)
    return view.picture


def detailed(
    words: Language, grid: Grid, shapes: Sequence[shapely.Geometry], title: str, paint: Painter, chains: int = 2
) -> list[Picture]:
    """A plan of some ``shapes`` with ``chains`` of dimensions, in as few parts as leave room for its labels."""
    margins = Margins(before=_BEFORE_GRID, after=1.0 + chains * CHAIN)
    room = np.array([PAGE_WIDTH, PAGE_HEIGHT - _NOTES]) - sum(margins)
    whole = window_of(grid, shapes)
    views: list[View] = []
    divisions = _divisions(room, whole)
    for counts in divisions:
        views = []
        for window, core in _parts(whole, counts):
            if core is None or _shows(grid, core, shapes):
                view = View(words, grid.plan, window, _scale(room, window), PAGE_WIDTH, margins, core)
                draw_grid(view, grid, dimensioned=True)
                paint(view)
                views.append(view)
                if _is_crowded(view) and counts != divisions[-1]:
                    break
        else:
            break

    for view in views:
        say_where(view, grid)
        if view.labels.lost:
            lost = words.say("Labels with no room here: {count}. See the schedules.", count=view.labels.lost)
            view.picture.write_below(lost, bold=True)
        draw_scale(view)
    return numbered(words, title, [view.picture for view in views])


def _is_crowded(view: View) -> bool:
    return bool(view.labels.lost) or view.labels.led > _MOST_LED * view.labels.placed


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


def _parts(whole: Floats, counts: tuple[int, ...]) -> Iterator[tuple[Floats, Floats | None]]:
    """Windows of one size, in reading order. Each has a core: the cores cover the whole, and do not overlap."""
    if counts == (1, 1):
        yield whole, None
        return
    step = (np.ptp(whole, axis=0) - 2 * _OVERLAP) / counts
    for row, column in product(reversed(range(counts[1])), range(counts[0])):
        low = whole[0] + step * (column, row)
        window = np.array([low, low + step + 2 * _OVERLAP])
        yield window, np.where(np.isclose(window, whole), window, window + np.array([[_OVERLAP], [-_OVERLAP]]))


def _shows(grid: Grid, core: Floats, shapes: Sequence[shapely.Geometry]) -> bool:
    in_plan = shapely.transform(shapely.box(*core.ravel()), lambda points: points @ grid.plan.axes)
    return not shapes or bool(shapely.intersects(shapes, in_plan).any())
