"""The bars of walls and coupling beams, as plain records."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...._types import Floats
from ....fem.anatomy.walls.strips import Strip
from ...basis.settings import bar_area
from ..plates import Bars

VERTICAL, HORIZONTAL, LINKS = "vertical", "horizontal", "links"


class Group(NamedTuple):
    number: int
    diameter: float

    @property
    def area(self) -> float:
        return self.number * float(bar_area(self.diameter))


class Boundary(NamedTuple):
    """Bars at an end of a strip, each held by a hoop or a tie. Lengths are between the axes of the outer ones."""

    sides: tuple[int, ...]  # the start (0) or the end (1) of the strip; both, if it is held throughout
    length: float
    width: float
    diameter: float
    legs: int  # across the wall: one for each pair of bars
    rows: int  # along the wall: one for each bar in its end face
    hoops: Bars
    lap_spacing: float | None = None  # of its hoops, along laps in a critical region

    @property
    def core(self) -> tuple[float, float]:
        """b0 and h0, to the axes of the hoops."""
        margin = self.diameter + self.hoops.diameter
        return self.width + margin, self.length + margin

    @property
    def hoop_length(self) -> float:
        b0, h0 = self.core
        return self.legs * b0 + self.rows * h0

    @property
    def pitches(self) -> tuple[float, float]:
        """Of its bars, along the wall and across it."""
        return self.length / max(self.legs - 1, 1), self.width / (self.rows - 1)


class Zone(NamedTuple):
    """A rectangle of a wall with heavier vertical or horizontal bars than its mesh, or with links on a square grid."""

    kind: str
    bars: Bars  # on each face, in place of the mesh's
    start: float  # along the strip, from its centre
    end: float
    bottom: float  # from the foot of the pier
    top: float


NO_BARS = Group(0, 0.0)


@dataclass(frozen=True, eq=False)
class Cage:
    """Of one strip of wall: two meshes, and closer bars in hoops at its ends."""

    bars: Floats  # (n, 3) of the vertical bars: across and along from the strip's centre, and diameter
    web: Bars  # the vertical bars of each face, between the ends
    horizontal: Bars  # of each face, outside the vertical ones
    ends: tuple[Boundary, ...]
    cover: float  # clear, to the outermost bar
    inclined: Group = NO_BARS  # at 45° through its foot, both ways in all
    zones: tuple[Zone, ...] = ()  # The bars of the vertical ones are among ``bars``.

    @cached_property
    def reach(self) -> float:
        """From the middle of the wall to the outside of the vertical bars."""
        return float((np.abs(self.bars[:, 0]) + self.bars[:, 2] / 2).max())

    @cached_property
    def area(self) -> float:
        return float(bar_area(self.bars[:, 2]).sum())

    @cached_property
    def thickest_bar(self) -> float:
        """Of the vertical ones."""
        return float(self.bars[:, 2].max())

    @property
    def outermost(self) -> float:
        """The diameter of the horizontal bars or the hoops, to which the cover is measured."""
        return max(bars.diameter for bars in (self.horizontal, *(end.hoops for end in self.ends)))

    @property
    def is_held_throughout(self) -> bool:
        return any(len(end.sides) == 2 for end in self.ends)

    def zones_of(self, kind: str) -> list[Zone]:
        return [zone for zone in self.zones if zone.kind == kind]

    @property
    def vertical_layers(self) -> list[Bars]:
        """Of its web."""
        return [self.web, *(zone.bars for zone in self.zones_of(VERTICAL))]

    def thickest_of(self, kind: str) -> float:
        """Of the vertical or the horizontal bars of its web."""
        mesh = self.web if kind == VERTICAL else self.horizontal
        return max(bars.diameter for bars in (mesh, *(zone.bars for zone in self.zones_of(kind))))

    def boundary_at(self, side: int) -> Boundary | None:
        return next((end for end in self.ends if side in end.sides), None)

    def bars_near(self, side: int, length: float) -> Floats:
        """Those within a length of the outermost at the start (0) or at the end (1)."""
        outwards = (2 * side - 1) * self.bars[:, 1]
        return self.bars[outwards.max() - outwards <= length + 1e-6]

    def ratio_near(self, strip: Strip, side: int, length: float) -> float:
        """Of those bars, over the concrete from the strip's end to as far past the last of them."""
        margins = strip.length - (self.bars[:, 1].max() - self.bars[:, 1].min())
        steel = bar_area(self.bars_near(side, length)[:, 2]).sum()
        return float(steel / (min(length + margins, strip.length) * strip.thickness))


def bar_grid(across: Any, along: Any, diameter: float) -> Floats:
    """(bars, 3): a row with a bar at each place ``across``, at each place ``along``."""
    bars = np.empty((len(along), len(across), 3))
    bars[..., 0] = across
    bars[..., 1] = np.reshape(along, (-1, 1))
    bars[..., 2] = diameter
    return bars.reshape(-1, 3)


def plan_bars(strips: Sequence[Strip], cages: Sequence[Cage]) -> tuple[Floats, Floats]:
    """The places of all the vertical bars, and their diameters."""
    points = [strip.to_plan(cage.bars[:, :2]) for strip, cage in zip(strips, cages, strict=True)]
    return np.vstack(points), np.concatenate([cage.bars[:, 2] for cage in cages])


class Diagonals(NamedTuple):
    """Two cages that cross, each two bars wide."""

    bars: Group  # of each
    slope: float  # radians
    side: float  # of each cage
    hoops: Bars


@dataclass(frozen=True, eq=False)
class BeamCage:
    """Of a coupling beam."""

    bars: Floats  # (n, 3): y, z and diameter of the top, bottom and side bars
    top: Floats  # those of them that make each face
    bottom: Floats
    skin: Bars  # of each side
    links: Bars  # with two legs
    cover: float
    diagonals: Diagonals | None = None
