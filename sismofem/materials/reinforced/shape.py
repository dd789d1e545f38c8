"""The measures of a concrete section, and its division into fibres of cover and core."""

from __future__ import annotations

from functools import lru_cache
from math import sqrt
from typing import NamedTuple

import numpy as np
import shapely

from ..._types import Bools, Floats
from ..section import Section

_FULL = 0.75  # of its bounding box; a rectangle or a circle fills more, and an L, T or C less


class Shape(NamedTuple):
    polygon: shapely.Polygon
    corners: Floats  # (n, 2), of its convex hull
    extent: Floats  # along y and z
    thickness: float  # of the rectangle with its area and perimeter
    round: bool
    compact: bool

    @property
    def size(self) -> float:
        """The depth that yielding spreads in proportion to. One serves both planes, and leans to the deeper."""
        return float(self.extent.max() ** 0.75 * self.thickness**0.25)


class Fibres(NamedTuple):
    y: Floats
    z: Floats
    area: Floats
    core: Bools  # within the hoops


@lru_cache(maxsize=1024)
def shape_of(section: Section) -> Shape:
    polygon = shapely.Polygon(section.outline, section.holes)
    corners = shapely.get_coordinates(polygon.convex_hull)[:-1]
    extent, half = np.ptp(corners, axis=0), polygon.length / 4
    thickness = min(half - sqrt(max(half**2 - polygon.area, 0)), float(extent.min()))
    return Shape(polygon, corners, extent, thickness, len(corners) > 16, bool(polygon.area > _FULL * extent.prod()))


@lru_cache(maxsize=1024)
def fibres_of(section: Section, inset: float, upright: bool, wall: bool) -> Fibres:
    """On a grid that is finest at the faces. The core begins ``inset`` inside them.

    An ``upright`` section bends about y, and needs few fibres across.
    """
    shape = shape_of(section)
    inset = min(max(inset, 0.02 * shape.thickness), 0.4 * shape.thickness)
    cells = _grid(shape, inset, _grid_lines(shape, upright, wall))
    core = shape.polygon.buffer(-inset, join_style="mitre")
    of_cover = shapely.intersection(cells, shape.polygon - core)
    of_core = shapely.intersection(cells, core)
    parts = np.concatenate([of_cover, of_core])
    areas = shapely.area(parts)
    kept = np.flatnonzero(areas > 1e-9 * shape.polygon.area)
    y, z = shapely.get_coordinates(shapely.centroid(parts[kept])).T
    return Fibres(y=y, z=z, area=areas[kept], core=kept >= len(of_cover))


def _grid(shape: Shape, inset: float, counts: tuple[int, int]) -> np.ndarray:
    """Rectangles that cover the section."""
    least_y, least_z = shape.corners.min(axis=0)
    y = least_y + _graded(shape.extent[0], inset, counts[0])
    z = least_z + _graded(shape.extent[1], inset, counts[1])
    return shapely.box(y[:-1, None], z[:-1], y[1:, None], z[1:]).ravel()


def _graded(size: float, inset: float, count: int) -> Floats:
    """The lines between ``count`` strips: the two covers, and a core whose strips widen towards its middle."""
    even = np.linspace(-1, 1, count - 1)
    crowded_at_ends = (even + np.sin(np.pi / 2 * even)) / 2
    half_core = size / 2 - inset
    within_core = size / 2 + half_core * crowded_at_ends
    return np.concatenate([[0], within_core, [size]])


def _grid_lines(shape: Shape, upright: bool, wall: bool) -> tuple[int, int]:
    """How many divide it along y and along z."""
    if not shape.compact:
        return 14, 14
    if wall:
        few, many = 4, 20
    elif upright:
        return 4, 8
    elif shape.extent.max() > 2.5 * shape.extent.min():
        few, many = 6, 12
    else:
        few, many = 8, 8
    return (many, few) if shape.extent[0] > shape.extent[1] else (few, many)
