"""Grid lines and dimensions round a plan."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from ..._types import Floats
from ...fem.anatomy.declared import COLUMN
from ...fem.anatomy.plan import Plan
from ...fem.structure import Structure
from ..paper.labels import FAINT, SOLID, Label
from ..paper.lettering import shortened
from ..paper.picture import CIRCLE, DARK, GREY, Pen, Text, rectangle
from .view import View, lines_of

_GRID = Pen(GREY, 0.13, (4.0, 0.8, 0.5, 0.8))
_THIN = Pen(DARK, 0.13)
_BUBBLE = 2.1  # mm, its radius
_SAME = 0.02  # m: lines that are nearer than this are one
CHAIN = 6.5  # mm, from one line of dimensions to the next
_NO_POINTS = np.zeros((0, 2))
_MOST_LINES = 60  # each way. A plan with more lines of columns has no order to show.


class Grid(NamedTuple):
    plan: Plan
    stations: list[dict[float, str]]  # by axis: where along it a line crosses, in order, and that line's name
    skew: list[tuple[str, Floats]]  # the other lines, with their ends about the plan's origin


def grid_of(structure: Structure) -> Grid:
    """The model's grid lines. Where it has none along an axis, the lines of its columns stand in, without names."""
    plan = structure.anatomy.plan
    stations: list[dict[float, str]] = [{}, {}]
    skew = []
    for name, *ends in structure.data.grid_lines:
        line = np.array(ends) - plan.origin[:2]
        own = line @ plan.axes.T
        square_to = np.flatnonzero(np.ptp(own, axis=0) < _SAME)
        if len(square_to):
            stations[square_to[0]][float(own[:, square_to[0]].mean())] = shortened(name, 8)
        else:
            skew.append((shortened(name, 8), line))
    for axis in range(2):
        if not stations[axis] and not skew:
            feet = [member.spans[0].points[0, :2] for member in structure.anatomy.members_in(COLUMN)]
            places = _distinct(np.reshape(feet, (-1, 2)) @ plan.axes[axis])
            stations[axis] = dict.fromkeys(places, "") if len(places) <= _MOST_LINES else {}
    return Grid(plan, [dict(sorted(named.items())) for named in stations], skew)


def _distinct(places: Sequence[float] | Floats) -> list[float]:
    ordered = np.sort(places)
    return ordered[np.diff(ordered, prepend=-np.inf) > _SAME].tolist()


def _on_paper(view: View, axis: int, place: float, outwards: float, before: bool) -> tuple[float, float]:
    """A point in the margin: over or under the window for axis 0, and to its left or right for axis 1."""
    if axis == 0:
        x = view.left + view.scale * (place - view.window[0, 0])
        return x, view.top - outwards if before else view.bottom + outwards
    y = view.bottom - view.scale * (place - view.window[0, 1])
    return view.left - outwards if before else view.right + outwards, y


def _seen(view: View, axis: int, places: Sequence[float] | dict[float, str]) -> list[float]:
    low, high = view.window[:, axis].tolist()
    return [place for place in places if low - _SAME <= place <= high + _SAME]


def draw_grid(view: View, grid: Grid, dimensioned: bool) -> None:
    """With its names and its dimensions at the top and the left."""
    reach = 6.5 if dimensioned else 0.5
    lines = []
    for axis, stations in enumerate(grid.stations):
        for place in _seen(view, axis, stations):
            end = _on_paper(view, axis, place, reach, before=True)
            lines.append(np.array([end, _on_paper(view, axis, place, 0.0, before=False)]))
            if stations[place]:
                _bubble(view, stations[place], np.array(end), outwards=np.array([-axis, axis - 1.0]))
    for name, ends in grid.skew:
        start, end = view.points(ends)
        past = (end - start) / np.hypot(*(end - start)) * (view.picture.width + view.picture.height)
        for line in lines_of(shapely.clip_by_rect([shapely.LineString([start - past, end + past])], *view.frame)):
            lines.append(line)
            _bubble(view, name, line[-1], outwards=(line[-1] - line[0]) / np.hypot(*(line[-1] - line[0])))
    view.picture.draw(lines, _GRID)
    view.labels.avoid(lines, FAINT)
    for axis, stations in enumerate(grid.stations) if dimensioned else ():
        _chain(view, axis, _seen(view, axis, stations), outwards=2.5, before=True)


def _bubble(view: View, name: str, end: Floats, outwards: Floats) -> None:
    """It steps aside where two lines are close."""
    label = Label([name], angle=-90.0 if len(name) > 2 and abs(outwards[0]) == 1 else 0.0, bold=True)
    aside = outwards[::-1] * [1, -1]
    spots = [tuple(end + (_BUBBLE + 0.3) * outwards + step * aside) for step in (0, 2, -2, 3.5, -3.5, 5, -5)]
    if (spot := view.labels.place(label, spots)) is None:
        return
    half = np.array([label.width / 2 + 0.4, _BUBBLE])[:: -1 if label.angle else 1]
    ring = spot + (_BUBBLE * CIRCLE if len(name) <= 2 else rectangle(*-half, *half))
    view.picture.draw([ring, [end, spot - _BUBBLE * outwards]], _THIN)
    view.labels.avoid([ring], SOLID)


def dimension_edges(view: View, grid: Grid, shapes: Sequence[shapely.Geometry], points: Floats = _NO_POINTS) -> None:
    """At the foot and the right: to some ``points``, to each edge that is square to the page, and overall."""
    rings = [ring @ grid.plan.axes.T for ring in lines_of(np.array(shapes, dtype=object))]
    starts = np.concatenate([_NO_POINTS, *(ring[:-1] for ring in rings)])
    chords = np.abs(np.concatenate([_NO_POINTS, *(np.diff(ring, axis=0) for ring in rings)]))
    for axis, stations in enumerate(grid.stations):
        lines = _seen(view, axis, stations)
        chains = []
        if len(_distinct([*lines, *(points @ grid.plan.axes[axis])])) > len(_distinct(lines)):
            chains.append([*lines, *(points @ grid.plan.axes[axis])])
        if rings:
            is_square = (chords[:, axis] < _SAME / 4) & (chords[:, 1 - axis] > 10 * _SAME)
            extremes = [float(starts[:, axis].min()), float(starts[:, axis].max())]
            chains.append([*starts[is_square, axis], *extremes, *lines[:1], *lines[-1:]])
            if len(_distinct(chains[-1])) > 2 and not view.is_part:
                chains.append(extremes)
        for number, places in enumerate(chains):
            _chain(view, axis, _seen(view, axis, _distinct(places)), outwards=4.0 + number * CHAIN, before=False)


def _chain(view: View, axis: int, places: list[float], outwards: float, before: bool) -> None:
    if len(places) < 2:
        return
    points = [_on_paper(view, axis, place, outwards, before) for place in places]
    slash = np.array([(-0.6, 0.6), (0.6, -0.6)])
    witness = np.array([(0, -1.2), (0, 1.2)])[:, :: -1 if axis else 1]
    lines = [np.array([points[0], points[-1]]), *(point + mark for point in points for mark in (slash, witness))]
    view.picture.draw(lines, _THIN)
    steps = zip(np.diff(places).tolist(), pairwise(points), strict=True)
    for length, (start, end) in sorted(steps, reverse=True):
        view.labels.along(Label([view.length(length)]), start, end, needed=False)
    view.labels.avoid(lines[:1], SOLID)


def draw_scale(view: View) -> None:
    """A bar under the plan, in metres."""
    picture, metres = view.picture, 5 if view.scale > 3 else 20
    y = picture.height + 2
    marks = 0.5 + view.scale * np.linspace(0, metres, 6)
    cells = [rectangle(left, y - 0.5, right, y + 0.5) for left, right in pairwise(marks)]
    picture.draw(cells, _THIN)
    picture.draw(cells[::2], None, DARK)
    picture.texts.append(Text(f"{metres} m", marks[-1] + 4, y))
    picture.height += 4.5


def say_where(view: View, grid: Grid) -> None:
    """For a plan that is turned, or far from the model's origin."""
    plan, say = grid.plan, view.words.say
    first = [_seen(view, axis, stations)[:1] for axis, stations in enumerate(grid.stations)]
    if plan.angle:
        view.picture.write_below(say("The foot of the page is turned by {angle:.1f}° from X.", angle=plan.angle))
    if all(first):
        x, y = (np.ravel(first) @ plan.axes + plan.origin[:2]).round(2) + 0.0
        if x or y:
            view.picture.write_below(
                say("The lowest grid line meets the leftmost at X = {x:.2f} m, Y = {y:.2f} m.", x=x, y=y)
            )


def draw_axes(view: View, axes: Floats, names: Sequence[str]) -> None:
    """Two directions in plan, as arrows in the top left corner."""
    corner = np.array([view.left - 9.0, view.top - 3.5])
    for direction, name in zip(view.points(axes) - view.points([0.0, 0.0]), names, strict=True):
        forward = direction / np.hypot(*direction)
        aside = forward[::-1] * [1, -1]
        tip = corner + 3.5 * forward
        view.picture.draw([[corner, tip], [tip - forward + 0.4 * aside, tip, tip - forward - 0.4 * aside]], _THIN)
        view.picture.texts.append(Text(name, *(tip + 1.3 * forward).tolist()))
