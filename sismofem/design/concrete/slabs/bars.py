"""The plain record of the bars in a slab or a floor. Places are on the slab's own axes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...._types import Bools, Floats
from ....codes.en1992 import anchorage
from ....codes.en1992.slabs import THINNEST_WITH_LINKS
from ....errors import Note
from ....fem.anatomy.slabs.slab import Build, Slab
from ...basis.settings import Settings, bar_area
from ..plates import Bars, counted

TOP, BOTTOM = 0, 1
FACES = (Note("Top"), Note("Bottom"))
_ROOM_FOR_TWO_MESHES = 0.06  # m, between the covers
_SAMPLES = (np.arange(32) + 0.5) / 32
_NEAR = 1e-4  # m

Extent = tuple[float, float]


@dataclass(frozen=True)
class Layer:
    """Where the bars along one axis lie in one build. There is room for bars up to ``thickest``."""

    build: Build
    axis: int
    grade: Settings
    cover: float
    thickest: float
    outermost: bool

    @cached_property
    def single(self) -> bool:
        """Whether it has one mesh, in the middle: a topping, or a slab too thin for two. That counts as the top."""
        build = self.build
        too_thin = build.ribs is None and build.thickness < 2 * self.cover + _ROOM_FOR_TWO_MESHES - 1e-9
        return too_thin or build.across == self.axis or not build.bends

    @property
    def faces(self) -> tuple[int, ...]:
        return (TOP,) if self.single else (TOP, BOTTOM)

    @property
    def ribbed(self) -> bool:
        return self.build.ribs is not None and not self.single

    @property
    def web(self) -> float:
        """The share of a metre that is concrete."""
        ribs = self.build.ribs
        return ribs.width / ribs.spacing if ribs and self.ribbed else 1.0

    @property
    def h(self) -> float:
        return self.build.topping if self.single else self.build.thickness

    @cached_property
    def d(self) -> float:
        if self.single:
            return self.h / 2
        outside = 0.0 if self.outermost else self.thickest
        return self.h - self.cover - outside - self.thickest / 2

    @property
    def takes_links(self) -> bool:
        return not self.single and self.h >= THINNEST_WITH_LINKS - 1e-9

    @cached_property
    def text(self) -> Note:
        return Note("{label}, {build}", label=Note("Axis {axis}", axis=self.axis + 1), build=self.build.text)

    def modulus(self, face: int) -> float:
        """W of a metre, at one face."""
        flange = self.build.topping
        rib = self.h - flange
        area = flange + self.web * rib
        to_top = (flange**2 / 2 + self.web * rib * (flange + rib / 2)) / area
        about_top = (flange**3 + self.web * (self.h**3 - flange**3)) / 3
        inertia = about_top - area * to_top**2
        return inertia / (to_top if face == TOP else self.h - to_top)

    @cached_property
    def _bond(self) -> list[float]:
        """fbd by face."""
        below_top = np.array([self.h - self.d, self.d])
        return anchorage.bond_strength(self.grade.fctd(), anchorage.has_good_bond(self.h, below_top)).tolist()

    def anchorage(self, face: int, diameter: float) -> float:
        if (face, diameter) not in self._anchorages:
            length = anchorage.anchorage_length(diameter, self.grade.fyd(), self._bond[face])
            self._anchorages[face, diameter] = float(length)
        return self._anchorages[face, diameter]

    @cached_property
    def _anchorages(self) -> dict[tuple[int, float], float]:
        return {}


Layers = Mapping[tuple[int, int], Layer]  # by build and axis


def mean_depths(layers: Layers) -> tuple[float, ...]:
    """By build: the effective depth for punching, (6.32)."""
    return tuple((layers[build, 0].d + layers[build, 1].d) / 2 for build in range(len(layers) // 2))


class Band(NamedTuple):
    """Extra bars over a rectangle. What passes an edge is bent back. Where bands overlap, the heavier one is laid."""

    build: int
    axis: int
    face: int
    along: Extent  # from end to end of the bars
    across: Extent
    bars: Bars


class Links(NamedTuple):
    """Over a rectangle. ``bars`` has their spacing along the axis."""

    build: int
    axis: int
    along: Extent
    across: Extent
    bars: Bars
    legs: float  # in a metre across

    @property
    def area(self) -> float:
        """m² in a m²."""
        return self.bars.area * self.legs


class Rings(NamedTuple):
    """Links round a column. The first ring is d/2 from it."""

    number: int
    spacing: float
    legs: int  # in each
    diameter: float


class Counted(NamedTuple):
    number: int
    diameter: float

    @property
    def area(self) -> float:
        return self.number * float(bar_area(self.diameter))

    @property
    def text(self) -> Note:
        return counted(self.number, self.diameter)


class Lines(NamedTuple):
    """Cuts across the bars of one layer each. The fields are arrays that broadcast together."""

    build: Any
    axis: Any
    face: Any
    at: Any  # along the bars
    start: Any  # across them
    end: Any


@dataclass(frozen=True, eq=False)
class SlabBars:
    slab: Slab
    layer: Layers
    basic: Mapping[tuple[int, int, int], Bars]  # by build, axis and face, over the whole of that build
    edge_return: float = 0.0  # the length of the legs that close its free edges
    bands: tuple[Band, ...] = ()
    links: tuple[Links, ...] = ()
    rings: Mapping[int, Rings] = field(default_factory=dict)  # by control perimeter
    through: Mapping[int, Counted] = field(default_factory=dict)  # the same: more bottom bars through it, each way

    @cached_property
    def meshes(self) -> Floats:
        """(builds, 2 axes, 2 faces): the basic steel, m² a metre."""
        areas = np.zeros((len(self.slab.builds), 2, 2))
        for key, bars in self.basic.items():
            areas[key] = bars.area
        return areas

    @cached_property
    def anchored(self) -> Floats:
        """(bands, 2): where along its axis each has its full strength."""
        lengths = [self.layer[band.build, band.axis].anchorage(band.face, band.bars.diameter) for band in self.bands]
        ends = np.reshape([band.along for band in self.bands], (-1, 2))
        return ends + np.outer(lengths, [1, -1])

    @cached_property
    def working(self) -> Floats:
        """(bands, 2): where each resists the moment, after the shift d of 9.3.1.1(4)."""
        shifts = [self.layer[band.build, band.axis].d for band in self.bands]
        return self.anchored + np.outer(shifts, [1, -1])

    @cached_property
    def shells_of_bands(self) -> Bools:
        return shells_within(self.slab, self.bands, self.working)

    @cached_property
    def provided(self) -> Floats:
        """(shells, 2 axes, 2 faces), m² a metre. A band counts only in the shells that it wholly covers."""
        extra = np.zeros((len(self.slab.shells), 2, 2))
        for band, covered in sorted(zip(self.bands, self.shells_of_bands, strict=True), key=lambda x: x[0].bars.area):
            extra[covered, band.axis, band.face] = band.bars.area
        return self.meshes[self.slab.build] + extra

    def crossing(self, lines: Lines) -> Floats:
        """The mean of the anchored steel that crosses each line, m² a metre."""
        lines = Lines(*np.broadcast_arrays(*lines))
        basic = self.meshes[lines.build, lines.axis, lines.face]
        if not self.bands:
            return basic
        extra = self._of_bands(Lines(*(each.reshape(-1, 1) for each in lines)))
        return basic + extra.reshape(basic.shape)

    def _of_bands(self, lines: Lines) -> Floats:
        """By line, for fields (lines, 1). The heaviest band is read at many places along each."""
        build, axis, face = np.transpose([band[:3] for band in self.bands])
        in_layer = (lines.build == build) & (lines.axis == axis) & (lines.face == face)
        line, band = np.nonzero(in_layer & _is_within(lines.at, *self.anchored.T))

        places = lines.start + (lines.end - lines.start) * _SAMPLES
        across = np.array([each.across for each in self.bands])
        starts, ends = np.hsplit(across[band], 2)
        areas = np.array([[each.bars.area] for each in self.bands])
        heaviest = np.zeros(places.shape)
        np.maximum.at(heaviest, line, areas[band] * _is_within(places[line], starts, ends))
        return heaviest.mean(axis=1)


def _is_within(places: Floats, start: Floats, end: Floats) -> Bools:
    return (start - _NEAR <= places) & (places <= end + _NEAR)


def shells_within(slab: Slab, zones: Sequence[Band | Links], along: Any) -> Bools:
    """(zones, shells): those of its build that lie wholly in each one, between the ends ``along`` (zones, 2)."""
    boxes = np.zeros((len(zones), 2, 2))  # by axis and end
    for box, zone, ends in zip(boxes, zones, along, strict=True):
        box[zone.axis] = ends
        box[1 - zone.axis] = zone.across

    builds = np.array([zone.build for zone in zones])
    inside = builds[:, None] == slab.build
    for axis in range(2):
        low, high = np.hsplit(boxes[:, axis], 2)
        starts, ends = slab.bounds[:, axis].T
        inside &= (low - _NEAR <= starts) & (ends <= high + _NEAR)
    return inside


class FloorBars(NamedTuple):
    """What a floor has besides the bars of its meshed slabs."""

    thickness: float  # of what acts in its plane
    mesh: Bars | None  # each way, in a rigid or braced floor
    chords: tuple[Counted, ...]  # of such a floor, along its edges, by axis
    perimeter_tie: Counted | None  # where the mesh near the edge is not enough
    column_tie: Counted  # at each edge column
