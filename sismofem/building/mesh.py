"""The mesh of a slab: rows of rectangles, with finer cells round each patch that a column or a wall's end holds.

Points come in layers, from the patches outwards, and each keeps clear of the layers before it. Ties are never broken
by order, so a moved or mirrored plan gets the same mesh.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, pairwise
from math import ceil, dist, hypot
from typing import NamedTuple

import numpy as np
import shapely

from .._types import Bools, Floats
from . import plane
from .delaunay import cells_between
from .grid import DIGITS, NEAR, Point, Segment, snap

# Lengths are in cells of the mesh. They are not round numbers, which real dimensions would tie with.
_CLOSEST_RULES = 0.391
_CLEAR = 0.373  # between a point of the rows and an edge
_APART = 0.271  # and another point
_SIDE = 0.401  # the longest step along a patch
_MAIN_SIDE = 0.19  # of its perimeter: a longer side of a patch is divided, however short it is
_RING = 0.283  # from a patch to the ring of points round it
_SNAP = 0.031  # a point of a patch this close to an edge moves on to it
_INSET = 0.05  # thicknesses, on a 1 m mesh; fitted to refined meshes of interior, edge and corner columns
_MOST_INSET = 0.025  # m
_SMALL = 0.5  # m; a narrower section at an edge needs more, since the cells round it are no smaller
_GRAZING = 0.2  # A section with less of it in the slab keeps its size, or it might lose hold.


class Layer(NamedTuple):
    points: Floats
    clearance: float
    outlines: Sequence[shapely.Geometry] = ()  # Edges that cross them get a point there.


def inset(sections: np.ndarray, slab: shapely.Geometry, thicknesses: Floats, size: float) -> np.ndarray:
    """The patches of columns and wall ends: their sections, drawn a little smaller.

    Cells wider than the slab is thick miss some of the shear strain beside a rigid patch, most of all at a free edge,
    and act as if it were larger. The allowance vanishes with the cells, and so leaves the converged answer alone.
    """
    areas, within, cut = shapely.area(sections), np.ones(len(sections)), ~shapely.covers(slab, sections)
    within[cut] = shapely.area(sections[cut] & slab) / areas[cut]
    allowance = np.minimum(_INSET * thicknesses / np.sqrt(np.maximum(within, _GRAZING)), _MOST_INSET) * min(size, 1)
    side = 4 * areas / shapely.length(sections)
    allowance *= 1 + np.maximum(np.sqrt(_SMALL / side) - 1, 0) * np.minimum(2 * (1 - within), 1)
    smaller = shapely.buffer(sections, -np.minimum(allowance, 0.14 * side), join_style="mitre")
    return np.where(within < _GRAZING, sections, smaller)


def rules(ranks: Iterable[Iterable[float]], size: float) -> list[float]:
    """Lines through marks, given by rank. Those too near a higher rank are dropped, and near one another merged."""
    kept: list[float] = []
    for marks in ranks:
        kept += spaced(marks, kept, _CLOSEST_RULES * size)
    return plane.refined(kept, size)


def spaced(marks: Iterable[float], kept: Sequence[float], gap: float) -> list[float]:
    groups: list[list[float]] = []
    for mark in sorted(mark for mark in marks if all(abs(mark - other) > gap for other in kept)):
        if groups and mark - groups[-1][-1] < gap:
            groups[-1].append(mark)
        else:
            groups.append([mark])
    return [(group[0] + group[-1]) / 2 for group in groups]


class Mesher:
    """``whole`` is what the patches cover; ``x`` and ``y`` are the lines of the rows."""

    def __init__(self, whole: shapely.Geometry, x: list[float], y: list[float], size: float) -> None:
        self._rules, self._size = (x, y), size
        self._divided: dict[tuple[Segment, ...], list[Point]] = {}
        self._cells: dict[object, tuple[np.ndarray, Floats]] = {}
        self._patches = shapely.orient_polygons(shapely.simplify(shapely.get_parts(whole), NEAR))
        self._whole = shapely.multipolygons(self._patches) if len(self._patches) else shapely.MultiPolygon()
        shapely.prepare([whole, self._whole])
        points, outwards, corner = _outlines(self._patches, _SIDE * size)
        snapping = self.snapping = min(_SNAP * size, 0.041)  # how far outside a patch its points may move
        self._layers = [Layer(points[corner], snapping, shapely.boundary(self._patches))]
        self._layers.append(Layer(points[~corner], snapping))
        ring, clearance = points + _RING * size * outwards, 0.53 * _RING * size
        ring = ring[~shapely.dwithin(whole, shapely.points(ring), clearance)]
        self._covered = _widened(self._patches, _RING * size)
        self._layers.append(Layer(ring, clearance, shapely.get_rings(shapely.get_parts(self._covered))))
        shapely.prepare(self._covered)

    def divide(self, edges: Sequence[Segment]) -> list[Point]:
        """The points of the mesh that lie on the edges."""
        if (key := tuple(edges)) not in self._divided:
            self._divided[key] = self._divide(edges) if edges else []
        return self._divided[key]

    def _divide(self, edges: Sequence[Segment]) -> list[Point]:
        lines = shapely.linestrings(edges)
        tree, wanted = shapely.STRtree(lines), []
        for layer in self._layers:
            outlines = np.array(layer.outlines, object)
            outline, edge = tree.query(outlines, "intersects")
            crossings, pair = shapely.get_coordinates(outlines[outline] & lines[edge], return_index=True)
            point, beside = tree.query(shapely.points(layer.points), "dwithin", layer.clearance)
            for points, owners in ((crossings, edge[pair]), (layer.points[point], beside)):
                marks = defaultdict(list)
                for (x, y), owner in zip(points.tolist(), owners.tolist(), strict=True):
                    marks[owner].append(plane.nearest(edges[owner], (x, y)))
                wanted.append((marks, layer.clearance))
        found = []
        for n, edge in enumerate(edges):
            kept = [0.0, dist(*edge)]
            for marks, clearance in wanted:
                kept += spaced(marks[n], kept, clearance) if n in marks else ()
            kept += spaced(self._on_rules(edge), kept, _CLEAR * self._size)
            found += [plane.point_at(edge, mark) for mark in plane.refined(kept, self._size + NEAR)[1:-1]]
        return found

    def _on_rules(self, edge: Segment) -> Iterator[float]:
        """Where the rows cross an edge that runs along X or Y."""
        for axis, lines in enumerate(self._rules):
            if abs(edge[0][1 - axis] - edge[1][1 - axis]) < NEAR:
                low, high = sorted(end[axis] for end in edge)
                if crossed := [line for line in lines if low < line < high]:
                    across = edge[0][1 - axis]
                    covered = shapely.contains_xy(self._covered, *((across, crossed) if axis else (crossed, across)))
                    yield from (abs(line - edge[0][axis]) for line in compress(crossed, ~covered))

    def cells(
        self, edges: Sequence[Segment], wanted: list[list[Point]], area: shapely.Geometry
    ) -> tuple[np.ndarray, Floats]:
        """The cells of an area, which follow its divided ``edges``, and a point in each.

        ``wanted`` points, by rank, are kept if they are clear.
        """
        key = tuple(edges), tuple(map(frozenset, wanted)), area
        if key not in self._cells:
            faces = self._fill(edges, [sorted(set(rank)) for rank in wanted], area)
            self._cells[key] = faces, shapely.get_coordinates(shapely.point_on_surface(faces))
        return self._cells[key]

    def _fill(self, edges: Sequence[Segment], wanted: list[list[Point]], area: shapely.Geometry) -> np.ndarray:
        from scipy.spatial import KDTree  # slow to import, and only meshed slabs need it

        ends, pairs = np.unique(np.reshape(edges, (-1, 2)), axis=0, return_inverse=True)
        tree, points = shapely.STRtree(shapely.linestrings(edges)), ends
        rows = np.stack(np.meshgrid(*self._rules), axis=-1).reshape(-1, 2)
        rows = rows[~shapely.contains_xy(self._covered, *rows.T)]
        given = [Layer(np.reshape(rank, (-1, 2)), self.snapping) for rank in wanted]
        for layer in (*given[:1], *self._layers[:2], *given[1:], *self._layers[2:], Layer(rows, _CLEAR * self._size)):
            new = layer.points[shapely.contains_xy(area, *layer.points.T)]
            if not len(new):
                continue
            new = np.delete(new, tree.query(shapely.points(new), "dwithin", layer.clearance)[0], axis=0)
            new = new[KDTree(points).query(new)[0] > min(layer.clearance, _APART * self._size)]
            points = np.vstack([points, _merged(new, layer.clearance).round(DIGITS)])
        held = shapely.dwithin(self._whole, shapely.points(points), self.snapping)
        faces = cells_between(points, pairs.reshape(-1, 2), held, area)
        many = shapely.get_num_coordinates(faces) > 5
        return np.array([*faces[~many], *(cell for face in faces[many] for cell in _fan(face))], object)


def _outlines(patches: np.ndarray, step: float) -> tuple[Floats, Floats, Bools]:
    """Points round the patches, the way outwards from each, and which of them are corners."""
    points, outwards, is_corner = [], [], []
    for ring in shapely.get_rings(patches):
        sides = list(pairwise(shapely.get_coordinates(ring).tolist()))
        normals = [_outwards(start, end) for start, end in sides]
        for number, (start, end) in enumerate(sides):
            length = dist(start, end)
            fewest = 2 if length > _MAIN_SIDE * ring.length else 1
            count = max(ceil(length / step), fewest)
            points += _divided(start, end, count)
            normal = normals[number]
            outwards.append(_bisector(normal, normals[number - 1]))
            outwards += [normal] * (count - 1)
            is_corner += [True] + [False] * (count - 1)
    return np.reshape(points, (-1, 2)), np.reshape(outwards, (-1, 2)), np.array(is_corner, dtype=bool)


def _outwards(start: Point, end: Point) -> Point:
    """From a side of an anticlockwise ring."""
    along_x, along_y = plane.direction((start, end))
    return along_y, -along_x


def _bisector(first: Point, second: Point) -> Point:
    x = first[0] + second[0]
    y = first[1] + second[1]
    length = hypot(x, y)
    return x / length, y / length


def _divided(start: Point, end: Point, count: int) -> list[Point]:
    """The starts of so many equal parts of a side."""
    x, y = start
    run_x = end[0] - x
    run_y = end[1] - y
    return [(x + run_x * part / count, y + run_y * part / count) for part in range(count)]


def _widened(patches: np.ndarray, distance: float) -> shapely.Geometry:
    """A buffer first smooths small steps in an outline, by the way it runs. So only convex shapes are given one."""
    stepped = shapely.area(shapely.convex_hull(patches)) > shapely.area(patches) + NEAR**2
    sides = plane.as_lines([side for patch in patches[stepped] for side in plane.segments(patch)])
    grown = shapely.buffer(np.concatenate([patches[~stepped], sides]), distance, quad_segs=2)
    return shapely.union_all([*grown, *patches[stepped]])


def _merged(points: Floats, gap: float) -> Floats:
    """Points that crowd one another, as one at their mean."""
    from scipy.sparse import coo_array, csgraph
    from scipy.spatial import KDTree

    pairs = KDTree(points).query_pairs(gap, output_type="ndarray")
    if not len(pairs):
        return points
    group = csgraph.connected_components(coo_array((np.ones(len(pairs)), pairs.T), (len(points),) * 2), False)[1]
    return np.column_stack([np.bincount(group, values) / np.bincount(group) for values in points.T])


def _fan(face: shapely.Polygon) -> list[shapely.Polygon]:
    """A convex cell of five or more corners, as triangles round its centre."""
    if face.area < face.convex_hull.area * (1 - 1e-4):
        return [face]
    centre = snap(face.centroid.x, face.centroid.y)
    return [shapely.Polygon([a, b, centre]) for a, b in pairwise(plane.corners(face))]
