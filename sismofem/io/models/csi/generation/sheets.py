"""An area object in its own plane, and the faces into which the lines on it cut it."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from operator import sub
from typing import NamedTuple

import numpy as np
import shapely

from ....._types import Floats
from .....building import plane
from .....building.grid import DIGITS, Point
from ..objects import Area
from ..rows import refuse
from .axes import area_axes, normal_of
from .cells import Cell
from .space import Edge, Space

_UPRIGHT = 0.02  # the vertical part of a wall's normal, at most


class Face(NamedTuple):
    rings: list[Cell]  # the outline, anticlockwise, and any holes
    edges: Sequence[Edge] = ()  # within it
    points: Sequence[int] = ()


class Sheet:
    """``panels`` are its corners, or the parts that the file divides it into; ``cells`` are its elements."""

    def __init__(self, area: Area, corners: list[int], space: Space, face_up: bool) -> None:
        self.area = area
        self.space = space
        corners = [point for n, point in enumerate(corners) if space.distance(point, corners[n - 1]) >= space.tolerance]
        xyz = np.reshape([space.points[point] for point in corners], (-1, 3))
        normal = normal_of(xyz) if len(corners) > 2 else np.zeros(3)
        size = float(np.linalg.norm(normal))
        self.centre = xyz.mean(axis=0) if size else normal
        from_centre = np.linalg.norm(xyz - self.centre, axis=1)
        self.radius = float(from_centre.max(initial=0))
        if size <= 2 * space.tolerance * self.radius:
            refuse(area.line, f"area {area.label} has no surface, or its outline crosses itself. Check its corners.")
        self.upright = abs(normal[2]) < _UPRIGHT * size
        if face_up and not self.upright and normal[2] < 0:
            corners = [corners[0], *corners[:0:-1]]
            normal = -normal
            area.divisions = area.divisions and area.divisions[::-1]
        self.corners = corners
        self.origin = xyz[0]
        self.axes = area_axes(normal / size, area.angle)
        self._origin = self.origin.tolist()
        self._plane = self.axes[:2].tolist()
        self._flat: dict[int, Point] = {}
        self.outline = shapely.Polygon(self.flat(corners))
        repeats_corner = len(set(corners)) < len(corners)
        if repeats_corner or not self.outline.is_valid:
            refuse(area.line, f"the outline of area {area.label} crosses or touches itself. Draw it as simpler areas.")
        self.panels: list[Cell] = [tuple(corners)]
        self.openings: list[shapely.Polygon] = []
        self.faces: list[Face] = []
        self.cells: list[Cell] = []
        self.shells: list[int] = []

    @property
    def bears(self) -> bool:
        """Whether it can take a vertical load."""
        return self.area.plate is not None and bool(self.area.plate.bending or self.upright)

    def flat(self, points: Sequence[int]) -> list[Point]:
        known = self._flat
        for point in points:
            if point not in known:
                (a, b, c), (d, e, f) = self._plane
                x, y, z = map(sub, self.space.points[point], self._origin)
                known[point] = round(a * x + b * y + c * z, DIGITS), round(d * x + e * y + f * z, DIGITS)
        return [known[point] for point in points]

    def lifted(self, point: Sequence[float]) -> list[float]:
        return (self.origin + np.array(point) @ self.axes[:2]).tolist()

    def within(self, near: Sequence[int], xyz: Floats) -> set[int]:
        """Which of the ``near`` points lie on it."""
        local = (xyz[list(near)] - self.origin) @ self.axes.T
        level = np.abs(local[:, 2]) < self.space.tolerance
        if not level.any():
            return set()
        on = shapely.dwithin(self.outline, shapely.points(local[level, :2]), self.space.tolerance)
        return set(np.array(near, int)[level][on].tolist())

    def edges_among(self, points: set[int], ring: Sequence[int], lines: Mapping[int, set[int]]) -> list[Edge]:
        """The pieces of ``lines`` on it, apart from those of its own ring."""
        own = {*pairwise([*ring, ring[0]]), *pairwise([*ring[::-1], ring[-1]])}
        found = sorted((a, b) for a in points for b in lines.get(a, ()) if a < b and b in points and (a, b) not in own)
        if not found:
            return []
        middles = shapely.points(np.mean([self.flat(pair) for pair in found], axis=1))
        inside = shapely.contains(shapely.Polygon(self.flat(ring)), middles)
        return [pair for pair, kept in zip(found, inside, strict=True) if kept]

    def cut(self, ring: Sequence[int], edges: list[Edge], points: set[int]) -> Iterator[Face]:
        """Its faces outside the openings."""
        if not edges and not self.openings:
            yield Face([tuple(ring)], (), sorted(points - set(ring)))
            return
        listed = sorted({*points, *ring})
        flat = dict(zip(listed, self.flat(listed), strict=True))
        number = {place: point for point, place in flat.items()}
        ring_edges = pairwise([*ring, ring[0]])
        lines = [(flat[a], flat[b]) for a, b in (*ring_edges, *edges)]
        inner_lines = np.reshape(lines[len(ring) :], (-1, 2, 2))
        middles = inner_lines.mean(axis=1)
        outline = shapely.Polygon([flat[point] for point in ring])
        for face in plane.faces(lines, shapely.make_valid(outline)):
            if any(opening.contains(face.point_on_surface()) for opening in self.openings):
                continue
            rings = [tuple(number[place] for place in plane.corners(each)[:-1]) for each in shapely.get_rings(face)]
            sides = {frozenset(pair) for each in rings for pair in pairwise([*each, each[0]])}
            inside = shapely.contains_xy(face, middles)
            inner = [pair for pair, kept in zip(edges, inside, strict=True) if kept and frozenset(pair) not in sides]
            is_within = shapely.contains_xy(face, list(flat.values()))
            lone = np.array(listed)[is_within]
            yield Face(rings, inner, lone.tolist())

    @cached_property
    def shape(self) -> shapely.Geometry:
        """What is left of it between the openings, in its own plane."""
        parts = [shapely.Polygon(self.flat(rings[0]), list(map(self.flat, rings[1:]))) for rings, _, _ in self.faces]
        return parts[0] if len(parts) == 1 else shapely.union_all(shapely.make_valid(parts), grid_size=10.0**-DIGITS)
