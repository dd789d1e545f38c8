"""Grid lines and dimensions round a plan."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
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
from ..paper.picture import CIRCLE, DARK, GREY, SLASH, Pen, Text, arrowed, rectangle
from ..paper.vectors import direction, left_of
from .view import View, lines_of

_GRID = Pen(GREY, 0.13, (4.0, 0.8, 0.5, 0.8))
_THIN = Pen(DARK, 0.13)
_BUBBLE = 2.1  # mm, its radius
_STEPS_ASIDE = (0, 2, -2, 3.5, -3.5, 5, -5)  # mm
_FAR = 1e4  # mm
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
            across = square_to[0]
            station = float(own[:, across].mean())
            stations[across][station] = shortened(name, 8)
        else:
            skew.append((shortened(name, 8), line))
    for axis in range(2):
        if not stations[axis] and not skew:
            columns = structure.anatomy.members_in(COLUMN)
            feet = [member.spans[0].points[0, :2] for member in columns]
            along_axis = np.reshape(feet, (-1, 2)) @ plan.axes[axis]
            places = _distinct(along_axis)
            stations[axis] = dict.fromkeys(places, "") if len(places) <= _MOST_LINES else {}
    in_order = [dict(sorted(named.items())) for named in stations]
    return Grid(plan, in_order, skew)


def _distinct(places: Sequence[float] | Floats) -> list[float]:
    ordered = np.sort(places)
    return ordered[np.diff(ordered, prepend=-np.inf) > _SAME].tolist()


class _Margin(NamedTuple):
    """One side of the window. The top and the foot are along axis 0, and the left and the right along axis 1."""

    view: View
    axis: int
    is_first: bool  # the top or the left

    @property
    def outwards(self) -> Floats:
        towards_end = np.array([0.0, 1.0] if self.axis == 0 else [1.0, 0.0])
        return -towards_end if self.is_first else towards_end

    def point(self, place: float, distance: float = 0.0) -> Floats:
        """On paper, at a ``place`` along the axis and a ``distance`` out from the window."""
        view = self.view
        along = view.scale * (place - view.window[0, self.axis])
        if self.axis == 0:
            on_edge = view.left + along, view.top if self.is_first else view.bottom
        else:
            on_edge = view.left if self.is_first else view.right, view.bottom - along
        return on_edge + distance * self.outwards


def _seen(view: View, axis: int, places: Iterable[float]) -> list[float]:
    low, high = view.window[:, axis].tolist()
    return [place for place in places if low - _SAME <= place <= high + _SAME]


def draw_grid(view: View, grid: Grid, dimensioned: bool) -> None:
    """With its names and its dimensions at the top and the left."""
    reach = 6.5 if dimensioned else 0.5
    lines = []
    for axis, stations in enumerate(grid.stations):
        named_side = _Margin(view, axis, is_first=True)
        far_side = _Margin(view, axis, is_first=False)
        for place in _seen(view, axis, stations):
            end = named_side.point(place, reach)
            lines.append(np.array([end, far_side.point(place)]))
            if stations[place]:
                _bubble(view, stations[place], end, named_side.outwards)
    for name, ends in grid.skew:
        for start, end in _across_window(view, ends):
            if np.isclose(start, (view.left, view.top)).any():  # The foot and the right are left to dimensions.
                start, end = end, start
            lines.append(np.array([start, end]))
            _bubble(view, name, end, direction(start, end))
    view.picture.draw(lines, _GRID)
    view.labels.avoid(lines, FAINT)
    if dimensioned:
        for axis, stations in enumerate(grid.stations):
            _chain(_Margin(view, axis, is_first=True), list(stations), distance=2.5)


def _across_window(view: View, ends: Floats) -> list[Floats]:
    """A line through two points, from edge to edge of the window, if it crosses that."""
    start, end = view.points(ends)
    beyond = _FAR * direction(start, end)
    endless = shapely.LineString([start - beyond, end + beyond])
    return lines_of(shapely.clip_by_rect([endless], *view.frame))


def _bubble(view: View, name: str, end: Floats, outwards: Floats) -> None:
    """It steps aside where two lines are close. A long name has a box, which lies along the margin."""
    is_long = len(name) > 2
    is_turned = is_long and outwards[1] == 0
    label = Label([name], angle=-90.0 if is_turned else 0.0, bold=True)
    in_line = end + (_BUBBLE + 0.3) * outwards
    spots = in_line + np.outer(_STEPS_ASIDE, left_of(outwards))
    spot = view.labels.place(label, spots.tolist())
    if spot is None:
        return
    outline = _BUBBLE * CIRCLE
    if is_long:
        half_length = label.width / 2 + 0.4
        outline = rectangle(-half_length, -_BUBBLE, half_length, _BUBBLE)
    ring = spot + (outline[:, ::-1] if is_turned else outline)
    stem = [end, spot - _BUBBLE * outwards]
    view.picture.draw([ring, stem], _THIN)
    view.labels.avoid([ring], SOLID)


def dimension_edges(view: View, grid: Grid, shapes: Sequence[shapely.Geometry], points: Floats = _NO_POINTS) -> None:
    """At the foot and the right: to some ``points``, to each edge that is square to the page, and overall."""
    axes = grid.plan.axes
    rings = [ring @ axes.T for ring in lines_of(np.array(shapes, dtype=object))]
    for axis, stations in enumerate(grid.stations):
        lines = _distinct(_seen(view, axis, stations))
        chains = []
        with_points = _distinct([*lines, *points @ axes[axis]])
        if len(with_points) > len(lines):
            chains.append(with_points)
        if rings:
            corners = np.concatenate(rings)[:, axis]
            overall = [corners.min(), corners.max()]
            outer_lines = lines[:1] + lines[-1:]
            edges = _distinct(_square_edges(rings, axis) + overall + outer_lines)
            chains.append(edges)
            if len(edges) > 2 and not view.is_part:
                chains.append(overall)
        margin = _Margin(view, axis, is_first=False)
        for number, places in enumerate(chains):
            _chain(margin, places, distance=4.0 + number * CHAIN)


def _square_edges(rings: Sequence[Floats], axis: int) -> list[float]:
    """Where along an axis an edge crosses it at a right angle."""
    places: list[float] = []
    for ring in rings:
        chords = np.abs(np.diff(ring, axis=0))
        is_square = chords[:, axis] < _SAME / 4
        is_long = chords[:, 1 - axis] > 10 * _SAME
        places += ring[:-1][is_square & is_long, axis].tolist()
    return places


def _chain(margin: _Margin, places: list[float], distance: float) -> None:
    """The longest dimensions are written first."""
    view = margin.view
    places = _seen(view, margin.axis, _distinct(places))
    if len(places) < 2:
        return
    points = [margin.point(place, distance) for place in places]
    line = np.array([points[0], points[-1]])
    witness = np.outer([-1.2, 1.2], margin.outwards)
    marks = [point + mark for point in points for mark in (SLASH, witness)]
    view.picture.draw([line, *marks], _THIN)
    lengths = np.diff(places)
    longest_first = np.argsort(-lengths.round(3), kind="stable")
    for step in longest_first:
        label = Label([view.length(lengths[step])])
        start = points[step].tolist()
        end = points[step + 1].tolist()
        view.labels.along(label, start, end, needed=False)
    view.labels.avoid([line], SOLID)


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
    origin = view.points([0.0, 0.0])
    for along, name in zip(view.points(axes), names, strict=True):
        forward = direction(origin, along)
        tip = corner + 3.5 * forward
        shaft, _, head = arrowed(corner, tip)
        view.picture.draw([shaft, head], _THIN)
        x, y = tip + 1.3 * forward
        view.picture.texts.append(Text(name, x, y))
