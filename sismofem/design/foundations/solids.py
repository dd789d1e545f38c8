"""What is to be built: the solids of the foundations and their bars. Plans are about the anatomy's origin."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from ..._checks import listing
from ..._types import Floats
from ...errors import Note
from ...fem.anatomy.feet import Foot
from ..basis.settings import Settings, bar_area
from ..concrete.plates import Bars

BOTTOM, TOP = 0, 1
ONE_LEVEL = 0.6  # m: feet whose levels differ by less can share a foundation
RIGID_OVERHANG = 2.0  # depths: a footing that overhangs more is not rigid
RIGID_LENGTH = 20.0  # m: nor is a longer one under several members
Mesh = tuple[Bars, Bars]  # along the first axis and along the second


@dataclass(frozen=True, eq=False, kw_only=True)
class Solid:
    """A prism under some ``feet``. Its own coordinates run along its ``axes``, from the centroid of its ``shape``."""

    feet: tuple[Foot, ...]
    axes: Floats
    shape: shapely.Geometry
    level: float  # of its top
    depth: float
    grade: Settings
    cover: float
    bottom: Mesh
    top: Mesh | None = None
    bend: float = 0.0  # how far the bars are bent along the sides
    fill: float = 0.0  # the depth of lean concrete that takes it down towards a lower neighbour

    @cached_property
    def name(self) -> str:
        return listing((foot.name for foot in self.feet), 3)

    @property
    def underside(self) -> float:
        return self.level - self.depth

    @property
    def volume(self) -> float:
        return self.area * self.depth

    @property
    def plinths(self) -> Floats:
        """By foot: how far its member must be carried down to the top."""
        return np.array([foot.level - self.level for foot in self.feet])

    @property
    def concrete(self) -> float:
        """With its plinths, and the lean concrete under it."""
        of_plinths = self.plinths @ [foot.footprint.area for foot in self.feet]
        return float(self.area * (self.depth + self.fill) + of_plinths)

    @cached_property
    def steps(self) -> bool:
        """Whether a wall on it stands at several levels."""
        return any(foot.step >= ONE_LEVEL for foot in self.feet)

    @cached_property
    def area(self) -> float:
        return float(self.shape.area)

    @cached_property
    def centre(self) -> Floats:
        return shapely.get_coordinates(self.shape.centroid)[0]

    @cached_property
    def own_shape(self) -> shapely.Geometry:
        return self.own(self.shape)

    @cached_property
    def bounds(self) -> Floats:
        """(2 ends, 2 axes)."""
        return bounds_of(self.own_shape)

    @cached_property
    def sizes(self) -> Floats:
        return np.ptp(self.bounds, axis=0).round(4)

    @property
    def thickest_bar(self) -> float:
        return max(bars.diameter for bars in (*self.bottom, *(self.top or ())))

    @property
    def d(self) -> float:
        """To the inner layer, which serves for both."""
        return self.depth - self.cover - 1.5 * self.thickest_bar

    def layer(self, face: int, axis: int) -> Bars:
        mesh = self.top if face == TOP else self.bottom
        assert mesh is not None
        return mesh[axis]

    def middle_behind(self, point: Floats, inwards: Floats) -> Floats:
        """Where the soil holds a beam that enters it at a point of its face."""
        return point + ((self.centre - point) @ inwards) * inwards

    def own(self, shape: shapely.Geometry) -> shapely.Geometry:
        return shapely.transform(shape, lambda points: (points - self.centre) @ self.axes.T)

    def in_plan(self, shape: shapely.Geometry) -> shapely.Geometry:
        return shapely.transform(shape, lambda points: points @ self.axes + self.centre)


@dataclass(frozen=True, eq=False, kw_only=True)
class Pad(Solid):
    """A rigid rectangle."""


@dataclass(frozen=True, eq=False, kw_only=True)
class StripFooting(Solid):
    """It follows its walls. The first layer of each mesh runs across them, and the second along them."""

    overhang: float
    toes: Floats  # by station of its walls: how much further it reaches on the second side or, if negative, the first

    def middle_behind(self, point: Floats, inwards: Floats) -> Floats:
        ray = shapely.LineString([point, point + self.sizes.sum() * inwards])
        crossings = [part for part in shapely.get_parts(ray & self.shape) if part.length]
        nearest = min(crossings, key=shapely.Point(point).distance)
        return point + nearest.length / 2 * inwards


class Extra(NamedTuple):
    """Bars that are added to the mesh of a raft, over a rectangle on its own axes."""

    face: int
    axis: int
    bars: Bars
    bounds: Floats  # (2 ends, 2 axes), with their anchorage


@dataclass(frozen=True, eq=False, kw_only=True)
class Raft(Solid):
    """A slab of any outline, which bends on the soil."""

    extras: tuple[Extra, ...] = ()

    @property
    def thickest_bar(self) -> float:
        return max([super().thickest_bar, *(extra.bars.diameter for extra in self.extras)])


class Group(NamedTuple):
    """Some bars of one size."""

    number: int
    diameter: float

    @property
    def area(self) -> float:
        return self.number * float(bar_area(self.diameter))


class PileCage(NamedTuple):
    head: Group  # over the length that bends
    lower: Group
    spiral: Bars  # at the head
    lower_spiral: Bars


@dataclass(frozen=True, eq=False, kw_only=True)
class Cap(Solid):
    """A rigid rectangle on a grid of piles. Its meshes lie between its bands."""

    piles: Floats  # (along the first axis, along the second, 2), on its own axes
    diameter: float
    length: float
    cage: PileCage
    bands: dict[tuple[int, int], Group] = field(default_factory=dict)  # by face and axis: one over each line of piles
    links: Bars  # upright, on a square grid

    @property
    def count(self) -> int:
        return self.piles.size // 2

    @property
    def d(self) -> float:
        return self.depth - CAP_TO_BARS

    @property
    def band_width(self) -> float:
        return self.diameter + 0.15


CAP_TO_BARS = 0.15  # m, from the underside to the ties, which pass over the heads of the piles
PILE_TO_BARS = 0.085  # m, from the face of a pile to the axis of its bars
PILE_HEAD = 8  # diameters, over which a pile bends


@dataclass(frozen=True, eq=False, kw_only=True)
class Beam:
    """A tie beam. It is a strap beam as well if it ``centres`` a footing: it then takes its moment along the beam."""

    ends: tuple[int, int]  # positions among the solids
    line: Floats  # (2 ends, 2), at their faces
    width: float
    depth: float
    grade: Settings
    cover: float
    bars: Group  # at the top, and as many at the bottom
    links: Bars
    legs: int = 2
    centres: tuple[bool, bool] = (False, False)

    @property
    def is_strap(self) -> bool:
        return any(self.centres)

    @cached_property
    def length(self) -> float:
        return round(float(np.linalg.norm(self.line[1] - self.line[0])), 4)

    @property
    def along(self) -> Floats:
        span = self.line[1] - self.line[0]
        return span / np.linalg.norm(span)

    def inwards(self, end: int) -> Floats:
        """Into the solid at one end."""
        return self.along if end else -self.along

    @cached_property
    def shape(self) -> shapely.Geometry:
        return shapely.LineString(self.line).buffer(self.width / 2, cap_style="flat")

    @property
    def d(self) -> float:
        return self.depth - self.cover - self.links.diameter - self.bars.diameter / 2


class Scheme(NamedTuple):
    solids: list[Solid]
    beams: list[Beam]

    @property
    def concrete(self) -> float:
        of_solids = sum(solid.concrete for solid in self.solids)
        return of_solids + sum(beam.width * beam.depth * beam.length for beam in self.beams)

    def name_of(self, solid: Solid) -> Note:
        if isinstance(solid, Raft) and len(self.solids) == 1:
            return Note("Raft")
        return Note("Foundation {name}", name=solid.name)

    def name_of_beam(self, beam: Beam) -> Note:
        first, second = (self.solids[end].name for end in beam.ends)
        if beam.is_strap:
            return Note("Strap beam {first} to {second}", first=first, second=second)
        return Note("Tie beam {first} to {second}", first=first, second=second)


def bounds_of(shape: shapely.Geometry) -> Floats:
    """(2 ends, 2 axes), free of the round-off of turning it."""
    return shapely.bounds(shape).reshape(2, 2).round(4)


def turned(shape: shapely.Geometry, axes: Floats) -> shapely.Geometry:
    """From the plan on to these axes. ``axes.T`` turns it back."""
    return shapely.transform(shape, lambda points: points @ axes.T)


def grown(shape: shapely.Geometry, distance: float) -> shapely.Geometry:
    """With square corners."""
    return shape.buffer(distance, join_style="mitre", mitre_limit=2)
