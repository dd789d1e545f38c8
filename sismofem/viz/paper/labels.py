"""Finds room for labels, so that none covers another, nor a column or a wall."""

from collections.abc import Iterable, Sequence
from math import atan2, ceil, cos, degrees, hypot, radians, sin
from typing import NamedTuple

import numpy as np

from ..._types import Floats
from ..paper.lettering import LEADING, SIZE, text_width
from ..paper.picture import BLACK, DARK, WHITE, Pen, Picture, Text

Point = tuple[float, float]

# What it costs a label to cover one cell of the paper.
FAINT, LINE, SOLID = 1, 8, 10**6
_CELL = 0.25  # mm
_CLEAR = 0.3  # mm round a text
_NEXT_BEST = 4  # the cost of each step down a list of places
_LEADER = Pen(DARK, 0.13)
_REACHES = (2.0, 4.0, 6.5, 9.0, 13.0, 18.0)  # mm: the lengths of leaders
_AROUND = [(cos(radians(angle)), sin(radians(angle))) for angle in (-45, -135, 45, 135, -90, 90, 0, 180, -20, 160)]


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


def reading_angle(start: Point, end: Point) -> float:
    """Of a text along a line, so that it reads from the foot of the page or from its right."""
    angle = degrees(atan2(end[1] - start[1], end[0] - start[0]))
    return round((angle + 91) % 180 - 91, 1) + 0.0


class Labels:
    """``led`` counts those that needed a leader, and ``lost`` those that found no room at all."""

    def __init__(self, picture: Picture) -> None:
        self._picture = picture
        self._cost = np.zeros((ceil(picture.height / _CELL), ceil(picture.width / _CELL)), np.int32)
        self._written = np.zeros(self._cost.shape, bool)
        self.placed = self.led = self.lost = 0

    def avoid(self, lines: Sequence[Floats], cost: int) -> None:
        if len(lines):
            cells = self._cells_along(lines)
            self._cost[cells] = np.maximum(self._cost[cells], cost)

    def cost_along(self, start: Floats, end: Floats, half_width: float, over: int) -> int:
        """How many of the cells that a thick line would cover cost at least ``over``."""
        centre = (start + end) / 2
        boxes = _boxes(hypot(*(end - start)), 2 * half_width, reading_angle(tuple(start), tuple(end)))
        windows = self._windows(boxes, *centre.tolist())
        return sum(LINE * np.count_nonzero(self._cost[window] >= over) for window in windows or ())

    def place(self, label: Label, spots: Iterable[Point], anchor: Point | None = None) -> Point | None:
        """At the best of the ``spots`` for its centre; failing those, at the end of a leader from the ``anchor``."""
        boxes = _boxes(label.width, label.height, label.angle)
        best, least = None, SOLID
        for rank, spot in enumerate(spots):
            if rank * _NEXT_BEST >= least:
                break
            cost = self._cost_at(boxes, spot) + rank * _NEXT_BEST
            if cost < least:
                best, least = spot, cost
        if best is None and anchor is not None:
            best = self._lead(label, boxes, anchor)
        if best is not None:
            self._write(label, boxes, best)
        return best

    def along(self, label: Label, start: Point, end: Point, clear: float = 0.0, needed: bool = True) -> None:
        """Beside a line and ``clear`` of it: over it if there is room, and near its middle."""
        label = label._replace(angle=reading_angle(start, end))
        angle = radians(label.angle)
        aside = clear + label.height / 2 + _CELL
        slack = max(hypot(end[0] - start[0], end[1] - start[1]) - label.width, 0.5 * label.width) / 2
        x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        spots = [
            (x + shift * cos(angle) + side * sin(angle), y + shift * sin(angle) - side * cos(angle))
            for shift in (0.0, -slack / 2, slack / 2, -slack, slack)
            for side in (aside, -aside)
        ]
        self.place(label, spots, (x, y) if needed else None)

    def beside(
        self,
        label: Label,
        bounds: Sequence[float],
        inside: Point | None = None,
        needed: bool = True,
        within: bool = False,
    ) -> None:
        """At a corner or a side of a box. It first tries a point ``inside``, and its edges from ``within``."""
        left, top, right, bottom = bounds
        x, y = (left + right) / 2, (top + bottom) / 2
        spots = [] if inside is None else [inside]
        if within and label.width < right - left and label.height < (bottom - top) / 2:
            spots += [(x, top + label.height / 2 + 0.5), (x, bottom - label.height / 2 - 0.5)]
        for gap in (_CELL, 1.5):
            reach_x = (right - left + label.width) / 2 + gap
            reach_y = (bottom - top + label.height) / 2 + gap
            sides = ((1, -1), (-1, -1), (1, 1), (-1, 1), (0, -1), (0, 1), (1, 0), (-1, 0))
            spots += [(x + across * reach_x, y + down * reach_y) for across, down in sides]
        self.place(label, spots, (inside or (x, y)) if needed else None)

    def _lead(self, label: Label, boxes: list[list[float]], anchor: Point) -> Point | None:
        half_x = max(abs(box[side]) for box in boxes for side in (0, 2))
        half_y = max(abs(box[side]) for box in boxes for side in (1, 3))
        for reach in _REACHES:
            found = []
            for across, down in _AROUND:
                to_edge = min(half_x / max(abs(across), 1e-9), half_y / max(abs(down), 1e-9))
                spot = anchor[0] + (reach + to_edge) * across, anchor[1] + (reach + to_edge) * down
                if (cost := self._cost_at(boxes, spot)) < SOLID:
                    found.append((cost, spot, (anchor[0] + reach * across, anchor[1] + reach * down)))
            for _, spot, tip in sorted(found):
                leader = np.array([anchor, tip])
                if not self._written[self._cells_along([leader])].any():
                    self._picture.draw([leader], _LEADER)
                    self._picture.dot([anchor], 0.5, DARK)
                    self.avoid([leader], SOLID)
                    self.led += 1
                    return spot
        self.lost += 1
        return None

    def _write(self, label: Label, boxes: list[list[float]], spot: Point) -> None:
        x, y = spot
        angle = radians(label.angle)
        forward, down = np.array([cos(angle), sin(angle)]), np.array([-sin(angle), cos(angle)])
        if self._cost_at(boxes, spot):
            corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * [label.width / 2, label.height / 2 - 0.15]
            self._picture.draw([spot + corners @ np.array([forward, down])], fill=WHITE)
        for window in self._windows(boxes, x, y) or ():
            self._cost[window] = SOLID
            self._written[window] = True
        for number, line in enumerate(label.lines):
            lower = (number - (len(label.lines) - 1) / 2) * LEADING * SIZE
            centre = x - lower * sin(angle), y + lower * cos(angle)
            bold = label.bold and number == 0
            self._picture.texts.append(Text(line, *centre, label.angle, bold=bold, colour=label.colour))
        self.placed += 1

    def _cost_at(self, boxes: list[list[float]], spot: Point) -> int:
        windows = self._windows(boxes, *spot)
        return SOLID if windows is None else sum(int(self._cost[each].sum(dtype=np.int64)) for each in windows)

    def _windows(self, boxes: list[list[float]], x: float, y: float) -> list[tuple[slice, slice]] | None:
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
        starts = np.concatenate([line[:-1] for line in lines])
        chords = np.concatenate([line[1:] for line in lines]) - starts
        counts = (np.abs(chords).max(axis=1) / _CELL).astype(int) + 2
        segment = np.repeat(np.arange(len(counts)), counts)
        steps = np.arange(len(segment)) - (counts.cumsum() - counts)[segment]
        points = starts[segment] + chords[segment] * (steps / (counts[segment] - 1))[:, None]
        cells = (points / _CELL).astype(int)
        rows, columns = self._cost.shape
        return cells[:, 1].clip(0, rows - 1), cells[:, 0].clip(0, columns - 1)


def _boxes(width: float, height: float, angle: float) -> list[list[float]]:
    """Left, top, right and bottom of upright boxes that cover a turned rectangle about its centre."""
    along_x, along_y = cos(radians(angle)), sin(radians(angle))
    is_square = abs(along_x * along_y) < 0.01
    pieces = 1 if is_square else max(ceil(width / 1.5), 1)
    piece = width / pieces
    half_x = (piece * abs(along_x) + height * abs(along_y)) / 2
    half_y = (piece * abs(along_y) + height * abs(along_x)) / 2
    boxes = []
    for number in range(pieces):
        at = (number + 0.5) * piece - width / 2
        boxes.append([at * along_x - half_x, at * along_y - half_y, at * along_x + half_x, at * along_y + half_y])
    return boxes
