"""Loads cut to the shapes that they lie on."""

from collections.abc import Sequence
from math import dist
from typing import NamedTuple

import numpy as np
import shapely

from ..._types import Floats, Ints
from ..grid import NEAR, Point, Segment
from .overlay import overlap
from .profile import GAUSS, WEIGHTS

AreaLoad = tuple[shapely.Geometry | None, float]  # None: everywhere
LineLoad = tuple[Segment, float]
_ON = 1e-5  # m


class Pieces(NamedTuple):
    """Straight pieces, each on one of several shapes."""

    ends: Floats  # (n, 2, 2)
    owner: Ints
    value: Floats


def cut_areas(loads: Sequence[AreaLoad], tree: shapely.STRtree) -> tuple[np.ndarray, Ints, Floats]:
    """The polygons in which loads overlap the shapes of a tree, with the shape and the intensity of each."""
    shapes, owners, values = [np.zeros(0, object)], [np.zeros(0, np.intp)], [np.zeros(0)]
    for area, value in loads:
        hit = np.arange(len(tree.geometries)) if area is None else tree.query(area, "intersects")
        overlaps = tree.geometries[hit]
        if area is not None:
            shapely.prepare(area)
            cut = ~shapely.covers(area, overlaps)
            overlaps[cut] = overlap(overlaps[cut], area)
        parts, index = shapely.get_parts(overlaps, return_index=True)
        kept = shapely.area(parts) > 0
        shapes.append(parts[kept])
        owners.append(hit[index[kept]])
        values.append(np.full(kept.sum(), value))
    return np.concatenate(shapes), np.concatenate(owners), np.concatenate(values)


def outlines(polygons: np.ndarray, owner: Ints, value: Floats) -> Pieces:
    """The edges of polygons, each with its area on its left."""
    rings, polygon = shapely.get_rings(shapely.orient_polygons(polygons), return_index=True)
    corners, ring = shapely.get_coordinates(rings, return_index=True)
    first = np.flatnonzero(ring[1:] == ring[:-1])
    source = polygon[ring[first]]
    return Pieces(np.stack([corners[first], corners[first + 1]], axis=1), owner[source], value[source])


def cut_lines(loads: Sequence[LineLoad], tree: shapely.STRtree) -> tuple[Pieces, list[LineLoad]]:
    """The pieces of line loads on the lines or areas of a tree, and the pieces on none. Neighbours share their edge."""
    found = [Pieces(ends=np.zeros((0, 2, 2)), owner=np.zeros(0, np.intp), value=np.zeros(0))]
    if not len(tree.geometries):
        return found[0], list(loads)
    missed: list[LineLoad] = []
    for line, value in loads:
        marks = _marks(line, tree)
        ends = np.stack([marks[:-1], marks[1:]], axis=1)
        piece, owner = _owners(ends, tree)
        sharers = np.bincount(piece, minlength=len(ends))
        found.append(Pieces(ends[piece], owner, value / sharers[piece]))

        is_missed = sharers == 0
        changes = np.flatnonzero(np.diff(is_missed, prepend=False, append=False))
        points: list[Point] = [(x, y) for x, y in marks[changes].tolist()]
        missed += [(stretch, value) for stretch in zip(points[::2], points[1::2], strict=True)]
    return Pieces(*map(np.concatenate, zip(*found, strict=True))), missed


def _marks(line: Segment, tree: shapely.STRtree) -> Floats:
    """(n, 2): the ends of a line, and between them the points where it enters or leaves a shape of the tree."""
    start, end = np.array(line)
    chord = end - start
    length = dist(*line)
    shape = shapely.LineString(line)
    near = tree.geometries[tree.query(shape, "dwithin", NEAR)]
    corners = shapely.get_coordinates([*near, *shapely.intersection(near, shape)])
    on_line = shapely.dwithin(shape, shapely.points(corners), NEAR)
    distances = np.unique((corners[on_line] - start) @ chord / length)
    is_distinct = np.diff(distances, prepend=-np.inf) > _ON
    is_inner = (distances > _ON) & (distances < length - _ON)
    fractions = distances[is_distinct & is_inner] / length
    return start + np.outer([0, *fractions, 1], chord)


def _owners(ends: Floats, tree: shapely.STRtree) -> tuple[Ints, Ints]:
    """Pairs of a piece and a shape that holds all of it. Of the shapes within rounding of it, the nearest take it."""
    middles = shapely.points(ends.mean(axis=1))
    piece, owner = tree.query(middles, "dwithin", NEAR)
    holds_end = shapely.dwithin(tree.geometries[owner, None], shapely.points(ends[piece]), NEAR)
    holds_all = holds_end.all(axis=1)
    piece, owner = piece[holds_all], owner[holds_all]

    gaps = shapely.distance(tree.geometries[owner], middles[piece])
    least = np.full(len(ends), np.inf)
    np.minimum.at(least, piece, gaps)
    is_nearest = gaps <= least[piece] + 2e-6
    return piece[is_nearest], owner[is_nearest]


def gauss_points(ends: Floats) -> Floats:
    return ends[:, :1] + GAUSS[:, None] * np.diff(ends, axis=1)


def line_forces(lines: Pieces) -> Floats:
    """(n, 3): each piece's load, at its Gauss points."""
    return (lines.value * np.hypot(*(lines.ends[:, 1] - lines.ends[:, 0]).T))[:, None] * WEIGHTS
