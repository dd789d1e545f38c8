"""Finds room for labels, so that none covers another, nor a column or a wall."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from math import ceil, cos, dist, radians, sin
from typing import NamedTuple

import numpy as np

from ..._types import Floats
from .lettering import LEADING, SIZE, text_width
from .picture import BLACK, DARK, Pen, Picture, Text
from .vectors import Point, at_angle, left_of, reading_angle

# What it costs a label to cover one cell of the paper.
FAINT, LINE, SOLID = 1, 8, 10**6
_CELL = 0.25  # mm
_CLEAR = 0.3  # mm round a text
_NEXT_BEST = 4  # the cost of each step down a list of places
_LEADER = Pen(DARK, 0.13)
_REACHES = (2.0, 4.0, 6.5, 9.0, 13.0, 18.0, 25.0)  # mm: the lengths of leaders
_SKEW_CLEAR = 0.7  # mm more from a skew line, since the cells of its label make steps
_APART = 1.0  # mm that must be free under a label which is under its own bar
_SQUARE = np.array([(-1, 1), (1, 1), (1, -1), (-1, -1)])
_SIDES = ((1, -1), (-1, -1), (1, 1), (-1, 1), (0, -1), (0, 1), (1, 0), (-1, 0))
_AROUND = np.array([at_angle(angle) for angle in (-45, -135, 45, 135, -90, 90, 0, 180, -20, 160)])

Box = list[float]  # left, top, right and bottom


class Label(NamedTuple):
    lines: Sequence[str]
    angle: float = 0.0
    bold: bool = False  # its first line
    colour: str = BLACK

    @property
    def width(self) -> float:
        first, *others = self.lines
        return max([text_width(first, SIZE, self.bold), *map(text_width, others)]) + 2 * _CLEAR

    @property
    def height(self) -> float:
        return len(self.lines) * LEADING * SIZE


class Labels:
    """``led`` counts those that lost their spots and took a leader, and ``lost`` those that found no room at all."""

    def __init__(self, picture: Picture) -> None:
        self._picture = picture
        self._cost = np.zeros((ceil(picture.height / _CELL), ceil(picture.width / _CELL)), np.float32)
        self._written = np.zeros(self._cost.shape, bool)
        self.placed = self.led = self.lost = 0

    def avoid(self, lines: Sequence[Floats], cost: int) -> None:
        if len(lines):
            cells = self._cells_along(lines)
            self._cost[cells] = np.maximum(self._cost[cells], cost)

    def place(self, label: Label, spots: Iterable[Point], anchors: Sequence[Point] = ()) -> Point | None:
        """At the best of the ``spots`` for its centre; failing those, on a leader from one of the ``anchors``."""
        boxes = _boxes(label.width, label.height, label.angle)
        best, least, rank = None, float(SOLID), -1
        for rank, spot in enumerate(spots):
            if rank * _NEXT_BEST >= least:
                break
            cost = self._cost_at(boxes, spot) + rank * _NEXT_BEST
            if cost < least:
                best, least = spot, cost
        if best is None and anchors:
            best = self._lead(boxes, anchors)
            self.led += rank >= 0
        if best is not None:
            self._write(label, boxes, best)
        return best

    def along(
        self, label: Label, start: Point, end: Point, clear: float = 0.0, needed: bool = True, among: bool = False
    ) -> None:
        """Beside a line and ``clear`` of it: over it if there is room, and near its middle.

        ``among`` other such lines it never stands just over one of them, where it would seem to be theirs.
        """
        label = label._replace(angle=reading_angle(start, end))
        forward_x, forward_y = cos(radians(label.angle)), sin(radians(label.angle))
        for_skew = 0.0 if label.angle % 90 == 0 else _SKEW_CLEAR
        aside = clear + label.height / 2 + _CELL + for_skew
        length = dist(start, end)
        width = label.width
        slack = max(length - width, 0.5 * width) / 2
        x = (start[0] + end[0]) / 2
        y = (start[1] + end[1]) / 2

        def point(shift: float, up: float) -> Point:
            return x + shift * forward_x + up * forward_y, y + shift * forward_y - up * forward_x

        def spots() -> Iterator[Point]:
            for shift in (0.0, -slack / 2, slack / 2, -slack, slack):
                yield point(shift, aside)
                under = point(shift, -aside - (label.height + _APART) / 2)
                if not among or self._cost_at(_boxes(width, _APART, label.angle), under) < SOLID:
                    yield point(shift, -aside)

        anchors = [point(share * length, 0.0) for share in (0.0, 0.4, -0.4)] if needed else []
        self.place(label, spots(), anchors)

    def beside(self, label: Label, bounds: Sequence[float], needed: bool = True, first: Sequence[Point] = ()) -> None:
        """At a corner or a side of a box, unless there is room at one of the ``first`` spots."""
        left, top, right, bottom = bounds
        x, y = (left + right) / 2, (top + bottom) / 2
        spots = list(first)
        for gap in (_CELL, 1.5):
            reach_x = (right - left + label.width) / 2 + gap
            reach_y = (bottom - top + label.height) / 2 + gap
            spots += [(x + across * reach_x, y + down * reach_y) for across, down in _SIDES]
        self.place(label, spots, [*first[:1], (x, y)] if needed else [])

    def _lead(self, boxes: list[Box], anchors: Sequence[Point]) -> Point | None:
        """The shortest leader that crosses no label, or else the shortest."""
        chosen = None
        for spot, leader in self._leaders(boxes, anchors):
            if not self._written[self._cells_along([leader])].any():
                chosen = spot, leader
                break
            chosen = chosen or (spot, leader)
        if chosen is None:
            self.lost += 1
            return None
        spot, leader = chosen
        self._picture.draw([leader], _LEADER)
        self._picture.dot(leader[:1], 0.5, DARK)
        self.avoid([leader], SOLID)
        return spot

    def _leaders(self, boxes: list[Box], anchors: Sequence[Point]) -> Iterator[tuple[Point, Floats]]:
        """The spots that have room, each with its leader, from the nearest."""
        corners = np.abs(boxes).reshape(-1, 2)
        half_size = corners.max(axis=0)
        to_sides = half_size / np.maximum(np.abs(_AROUND), 1e-9)
        to_edge = to_sides.min(axis=1, keepdims=True)
        for reach, anchor in product(_REACHES, anchors):
            tips = anchor + reach * _AROUND
            spots = (tips + to_edge * _AROUND).tolist()
            costs = [self._cost_at(boxes, spot) for spot in spots]
            cheapest_first = np.argsort(costs, kind="stable").tolist()
            for way in cheapest_first:
                if costs[way] < SOLID:
                    leader = np.array([anchor, tips[way]])
                    yield spots[way], leader

    def _write(self, label: Label, boxes: list[Box], spot: Point) -> None:
        x, y = spot
        angle = radians(label.angle)
        if self._cost_at(boxes, spot):
            self._picture.blank(_corners(label, spot))
        for window in self._windows(boxes, x, y) or ():
            self._cost[window] = SOLID
            self._written[window] = True
        middle_line = (len(label.lines) - 1) / 2
        for number, line in enumerate(label.lines):
            lower = (number - middle_line) * LEADING * SIZE
            centre = x - lower * sin(angle), y + lower * cos(angle)
            bold = label.bold and number == 0
            self._picture.texts.append(Text(line, *centre, label.angle, bold=bold, colour=label.colour))
        self.placed += 1

    def _cost_at(self, boxes: list[Box], spot: Point) -> float:
        if (windows := self._windows(boxes, *spot)) is None:
            return SOLID
        cost = 0.0
        for window in windows:
            cost += np.add.reduce(self._cost[window], axis=None).item()
        return cost

    def _windows(self, boxes: list[Box], x: float, y: float) -> list[tuple[slice, slice]] | None:
        """The cells of some boxes about a point, or None if they leave the paper."""
        rows, columns = self._cost.shape
        windows = []
        for left, top, right, bottom in boxes:
            across = slice(round((x + left) / _CELL), round((x + right) / _CELL))
            down = slice(round((y + top) / _CELL), round((y + bottom) / _CELL))
            if across.start < 0 or down.start < 0 or across.stop > columns or down.stop > rows:
                return None
            windows.append((down, across))
        return windows

    def _cells_along(self, lines: Sequence[Floats]) -> tuple[np.ndarray, np.ndarray]:
        """The rows and the columns of the cells that some lines cross."""
        starts = np.concatenate([line[:-1] for line in lines])
        ends = np.concatenate([line[1:] for line in lines])
        chords = ends - starts
        lengths = np.abs(chords).max(axis=1)
        samples = (lengths / _CELL).astype(int) + 2

        segment = np.repeat(np.arange(len(samples)), samples)
        first_sample = samples.cumsum() - samples
        step = np.arange(len(segment)) - first_sample[segment]
        fraction = step / (samples[segment] - 1)
        points = starts[segment] + fraction[:, None] * chords[segment]

        rows, columns = self._cost.shape
        cells = np.maximum(points / _CELL, 0).astype(int)
        cells = np.minimum(cells, (columns - 1, rows - 1))
        return cells[:, 1], cells[:, 0]


def _corners(label: Label, centre: Point) -> Floats:
    forward = at_angle(label.angle)
    along = label.width / 2 * forward
    up = (label.height / 2 - 0.15) * left_of(forward)
    return centre + _SQUARE @ np.array([along, up])


def _boxes(width: float, height: float, angle: float) -> list[Box]:
    """Upright boxes that cover a turned rectangle about its centre."""
    along_x = cos(radians(angle))
    along_y = sin(radians(angle))
    is_square = abs(along_x * along_y) < 0.01
    pieces = 1 if is_square else max(ceil(width / 1.5), 1)
    piece = width / pieces
    half_x = (piece * abs(along_x) + height * abs(along_y)) / 2
    half_y = (piece * abs(along_y) + height * abs(along_x)) / 2
    boxes = []
    for number in range(pieces):
        at = (number + 0.5) * piece - width / 2
        x = at * along_x
        y = at * along_y
        boxes.append([x - half_x, y - half_y, x + half_x, y + half_y])
    return boxes
