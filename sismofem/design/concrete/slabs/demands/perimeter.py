"""The control perimeters of punching, EN 1992-1-1 6.4.2, inside a slab, at an edge or a corner, or by a hole."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from ....._types import Bools, Floats
from .....codes.en1992 import punching

_PIECES = 200  # of a whole perimeter
_WAYS = ((1, 0), (-1, 0), (0, 1), (0, -1))

Way = tuple[int, int]


class Perimeter(NamedTuple):
    """Short straight pieces."""

    middles: Floats
    lengths: Floats

    @classmethod
    def along(cls, line: shapely.Geometry, step: float) -> Perimeter:
        parts = shapely.get_parts(line.segmentize(step))
        points, part = shapely.get_coordinates(parts, return_index=True)
        middles = (points[1:] + points[:-1]) / 2
        lengths = np.linalg.norm(np.diff(points, axis=0), axis=1)
        return cls(middles, lengths).only(part[1:] == part[:-1])

    def only(self, kept: Bools) -> Perimeter:
        return Perimeter(self.middles[kept], self.lengths[kept])

    def lit(self, holes: Iterable[shapely.Polygon], centre: Floats) -> Perimeter:
        """Less the shadows of these holes."""
        kept = np.ones(len(self.lengths), bool)
        for hole in holes:
            kept &= ~_shadow(shapely.get_coordinates(hole) - centre, self.middles - centre)
        return self.only(kept)

    @property
    def length(self) -> float:
        return float(self.lengths.sum())

    @property
    def centroid(self) -> Floats:
        return self.lengths @ self.middles / max(self.length, 1e-12)

    @property
    def moduli(self) -> Floats:
        """W1 of (6.40), for an eccentricity along each axis."""
        return self.lengths @ np.abs(self.middles - self.centroid)


def holes_near(face: shapely.Geometry, slab: shapely.Geometry, d: float) -> list[shapely.Polygon]:
    holes = [shapely.Polygon(ring) for part in shapely.get_parts(slab) for ring in part.interiors]
    return [hole for hole in holes if hole.dwithin(face, punching.HOLE_REACH * d)]


class Surroundings:
    """A loaded area, ``face``, in a ``slab`` of effective depth ``d``. Both are on its own axes, from its centre.

    ``basic`` is u1, which runs square to the free ``edges`` where that makes it shorter (figure 6.15). ``ring`` keeps
    round the face as far as the slab goes. An overhang loads that ring and resists on it, so β is found there.
    """

    def __init__(self, face: shapely.Polygon, slab: shapely.Geometry, d: float) -> None:
        self.face, self.slab, self.d = face, slab, d
        self.bounds = np.reshape(face.bounds, (2, 2))
        self.sides = self.bounds[1] - self.bounds[0]
        self.holes = holes_near(face, slab, d)
        self._exits = self._distances_to_edges()

        corners = [(a, b) for a in self._exits for b in self._exits if a[0] and b[1]]
        choices: list[tuple[Way, ...]] = [(), *((way,) for way in self._exits), *corners]
        found = {edges: self._around(punching.BASIC_DISTANCE * d, edges) for edges in choices}
        self.edges = min(found, key=lambda edges: found[edges].length - 0.01 * len(edges))  # In a tie the edge counts.
        self.basic = found[self.edges]
        self.ring = found[()]

    def _distances_to_edges(self) -> dict[Way, float]:
        """From the centre, in the ways where an edge is near enough to matter."""
        far = self.sides.max() + 2 * np.pi * self.d
        filled = shapely.union_all([shapely.Polygon(part.exterior) for part in shapely.get_parts(self.slab)])
        outside = shapely.box(-2 * far, -2 * far, 2 * far, 2 * far) - filled.buffer(1e-3, join_style="mitre")
        rays = {way: shapely.LineString([(0, 0), np.multiply(way, far)]) & outside for way in _WAYS}
        return {way: ray.distance(shapely.Point(0, 0)) for way, ray in rays.items() if not ray.is_empty}

    def _around(self, distance: float, edges: tuple[Way, ...]) -> Perimeter:
        corners = shapely.get_coordinates(self.face)
        for way in edges:
            past_the_edge = self._exits[way] + self.sides.max() + 2 * self.d
            corners = np.vstack([corners, corners + np.multiply(way, past_the_edge)])
        ring = shapely.multipoints(corners).convex_hull.buffer(distance, quad_segs=12).exterior
        step = (self.face.length + 2 * np.pi * distance) / _PIECES
        return Perimeter.along(ring & self.slab, step).lit(self.holes, np.zeros(2))

    def overhang(self, way: Way) -> float:
        """From the face to one of its ``edges``."""
        return self._overhangs[way]

    @cached_property
    def _overhangs(self) -> dict[Way, float]:
        return {way: max(self._exits[way] - float((self.bounds @ way).max()) - 1e-3, 0.0) for way in self.edges}

    def _counted(self, perimeter: Perimeter, depths: Floats) -> float:
        """Its length within ``depths`` of the inner faces. The rest counts as the overhang grows, and wholly at 2·d."""
        lengths = perimeter.lengths
        for way in self.edges:
            past = perimeter.middles @ way - (self.bounds @ way).min() - depths @ np.abs(way)
            near = np.clip(0.5 - past / np.maximum(perimeter.lengths, 1e-9), 0, 1)
            held = min(self.overhang(way) / (punching.BASIC_DISTANCE * self.d), 1.0)
            lengths = lengths * np.maximum(near, held)
        return float(lengths.sum())

    @cached_property
    def growth(self) -> float:
        """Of a perimeter's length with its distance from the face: 2π inside a slab."""
        nearer = self._around(self.d, self.edges)
        return float(np.clip((self.basic.length - nearer.length) / self.d, np.pi / 4, 2 * np.pi))

    @cached_property
    def reduced(self) -> float:
        """u1* of figure 6.20."""
        return self._counted(self.basic, punching.reduced_side(self.sides, self.d))

    @cached_property
    def at_face(self) -> float:
        """u0 of 6.4.5(3)."""
        return self._counted(self._around(1e-5, ()), punching.crushing_side(self.sides, self.d))

    @cached_property
    def is_whole(self) -> bool:
        """No edge or hole cuts the ring."""
        whole = self.face.length + 2 * np.pi * punching.BASIC_DISTANCE * self.d
        return self.ring.length > 0.99 * whole

    @cached_property
    def eccentricity_factors(self) -> Floats:
        """β − 1 for each metre of eccentricity along each axis: (6.39), or (6.43) inside the slab if that is more."""
        k = punching.moment_share(self.sides, self.sides[::-1])
        general = punching.eccentricity_factor(k, self.ring.length, np.maximum(self.ring.moduli, 1e-9))
        if not self.is_whole:
            return general
        return np.maximum(general, punching.biaxial_eccentricity_factor(self.sides[::-1], self.d))


_shared = lru_cache(maxsize=2048)(Surroundings)


def surroundings_of(face: shapely.Polygon, slab: shapely.Geometry, axes: Floats, d: float) -> Surroundings:
    """Of a face with these ``axes`` in a slab. Alike storeys share them, and so do columns with alike surroundings."""
    return _on_own_axes(face, slab, axes.round(9).tobytes(), d)


@lru_cache(maxsize=2048)
def _on_own_axes(face: shapely.Polygon, slab: shapely.Geometry, axes: bytes, d: float) -> Surroundings:
    turn = np.frombuffer(axes).reshape(2, 2).T
    centre = face.centroid.coords[0]

    def placed(points: Floats) -> Floats:
        return ((points - centre) @ turn).round(4) + 0.0

    face, slab = shapely.transform([face, slab], placed)
    reach = 2 * max(face.bounds[2:]) + 12 * d + 1
    return _shared(face, _near_origin(shapely.make_valid(slab), reach), d)


def _near_origin(slab: shapely.Geometry, reach: float) -> shapely.Geometry:
    """The part of a slab within a square. A hole that the square cuts stays a whole hole."""
    window = shapely.box(-reach, -reach, reach, reach)
    kept = [window]
    for part in shapely.get_parts(slab):
        holes = map(shapely.Polygon, part.interiors if part.area else ())
        kept += [hole.buffer(0.5, join_style="mitre") for hole in holes if hole.intersects(window)]
    pieces = shapely.get_parts(slab & shapely.union_all(kept))
    return shapely.multipolygons(pieces[shapely.area(pieces) > 0]).normalize()


def _shadow(hole: Floats, points: Floats) -> Bools:
    """The points between the tangents from the origin to a hole. A long one counts as √(l1·l2) wide, figure 6.14."""
    towards = np.array(shapely.Polygon(hole).centroid.coords[0])
    turn = np.array([towards, [-towards[1], towards[0]]]) / max(np.linalg.norm(towards), 1e-9)
    corners = hole @ turn.T
    deep, wide = np.ptp(corners, axis=0)
    corners = corners[np.linalg.norm(corners, axis=1) > 1e-3]
    widening = max(deep / max(wide, 1e-9), 1) ** 0.5
    angles = np.arctan2(corners[:, 1] * widening, corners[:, 0])
    ahead, aside = (points @ turn.T).T
    seen = np.arctan2(aside, ahead)
    return (angles.min() < seen) & (seen < angles.max())
