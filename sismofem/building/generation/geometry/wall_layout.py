"""Walls in plan: their legs, the stretches that openings cut them into, and the points of a meshed one."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import accumulate, pairwise
from math import dist, inf
from typing import NamedTuple

import numpy as np
import shapely

from ....materials.section import Section
from ... import plane
from ...grid import NEAR, Point, Segment, snap
from ...mesh import spaced
from ...parts.walls import Opening, Wall

_BESIDE_OPENINGS = 0.07, 0.32  # in cells, from an edge to the first two lines outside it
_ALONG_OPENING = 4  # the fewest cells between those at its edges


class Leg(NamedTuple):
    """A straight length of wall, from ``start`` to ``end`` along its path."""

    line: Segment
    thickness: float
    start: float
    end: float


class Stretch(NamedTuple):
    """A length of one leg that is solid, or has the same openings throughout."""

    line: Segment
    thickness: float
    openings: tuple[Opening, ...]
    beside: tuple[Opening, ...]  # the openings that it borders, in its own leg


def cracked(bending: float, shear: float) -> dict[str, float]:
    """The frame modifiers of a wall. Its axial and torsional stiffness follow the bending, as in a meshed wall."""
    return {"A": bending, "Iy": bending, "Iz": bending, "J": bending, "Asy": shear, "Asz": shear}


def distances(wall: Wall) -> list[float]:
    """Of each corner, along the wall."""
    return list(accumulate((dist(a, b) for a, b in pairwise(wall.path)), initial=0.0))


def at(wall: Wall, distance: float) -> Point:
    x, y = (np.interp(distance, distances(wall), values) for values in np.transpose(wall.path))
    return snap(x, y)


def point_along(line: Segment, distance: float) -> Point:
    if distance < NEAR or distance > dist(*line) - NEAR:
        return line[int(distance >= NEAR)]
    return plane.point_at(line, distance)


def overlap(line: Segment, other: Segment, reach: float) -> tuple[float, float] | None:
    """The distances along ``line`` between which a parallel line runs within ``reach`` of it."""
    (x, y), (u, v) = line[0], plane.direction(line)
    a, b = ((q - y) * u - (p - x) * v for p, q in other)
    if max(abs(a), abs(b)) > reach or abs(a - b) >= 0.02 * dist(*other):
        return None
    low, high = sorted((p - x) * u + (q - y) * v for p, q in other)
    start, end = max(low, 0.0), min(high, dist(*line))
    return (start, end) if end - start > 10 * NEAR else None


def legs_of(wall: Wall) -> list[Leg]:
    """A path that runs straight on at one thickness is one leg."""
    legs: list[Leg] = []
    for line, thickness, (start, end) in zip(
        pairwise(wall.path), wall.thickness, pairwise(distances(wall)), strict=True
    ):
        if legs and legs[-1].thickness == thickness:
            joined = legs[-1].line[0], line[1]
            if joined[0] != joined[1] and len(plane.along(joined, np.array(line[0]))[0]):
                legs[-1] = Leg(joined, thickness, legs[-1].start, end)
                continue
        legs.append(Leg(line, thickness, start, end))
    return legs


@lru_cache(maxsize=256)
def stretches(wall: Wall) -> tuple[Stretch, ...]:
    found = []
    for leg in legs_of(wall):
        openings = [opening for opening in wall.openings if _length_in(leg, opening) > NEAR]
        for start, end in pairwise(_jambs(leg, openings)):
            found.append(_stretch(leg, openings, start, end))
    return tuple(found)


def _length_in(leg: Leg, opening: Opening) -> float:
    return min(opening.end, leg.end) - max(opening.start, leg.start)


def _jambs(leg: Leg, openings: list[Opening]) -> list[float]:
    """The distances along the wall to the ends of a leg and to the sides of its openings, in order."""
    sides = [side for opening in openings for side in (opening.start, opening.end)]
    inner = [side for side in sides if leg.start + NEAR < side < leg.end - NEAR]
    marks = np.unique([leg.start, *inner, leg.end])
    is_distinct = np.diff(marks, prepend=-inf) > NEAR
    return marks[is_distinct].tolist()


def _stretch(leg: Leg, openings: list[Opening], start: float, end: float) -> Stretch:
    middle = (start + end) / 2
    own, beside = [], []
    for opening in openings:
        if opening.start < middle < opening.end:
            own.append(opening)
        gap = min(abs(opening.end - start), abs(opening.start - end))
        if gap < 2 * NEAR:
            beside.append(opening)
    line = point_along(leg.line, start - leg.start), point_along(leg.line, end - leg.start)
    return Stretch(line, leg.thickness, openings=tuple(own), beside=tuple(beside))


def solid_lines(wall: Wall, height: float = inf) -> list[Segment]:
    """The wall's lines, cut at its openings. With a storey's ``height``, only those that reach the floor above."""
    return [each.line for each in stretches(wall) if all(o.head < height - NEAR for o in each.openings)]


def section_of(legs: list[tuple[Segment, float]]) -> tuple[Section, Point]:
    """The section and centroid of a wall as one bar. Its legs run on to fill their corners, and stop at free ends."""
    boxes = []
    for number, (line, thickness) in enumerate(legs):
        ends = np.array(line)
        along = np.array(plane.direction(line))
        for end, outwards in ((0, -1), (1, 1)):
            neighbour, its_thickness = legs[(number + outwards) % len(legs)]
            if len(legs) > 1 and neighbour[1 - end] == line[end]:
                ends[end] += outwards * along * its_thickness / 2 * _mitre(line, neighbour)
        boxes.append(shapely.LineString(ends).buffer(thickness / 2, cap_style="flat"))
    shape = shapely.union_all(boxes, grid_size=1e-6).simplify(1e-5)
    rings = []
    for ring in shapely.get_rings(shape):
        # A vertical member's local z is global X, so its local y is -Y.
        rings.append([(-y, x) for x, y in ring.coords[:-1]])
    outline, *holes = rings
    return Section.polygon(outline, holes), snap(shape.centroid.x, shape.centroid.y)


def _mitre(line: Segment, neighbour: Segment) -> float:
    """How far a leg runs on past a corner, in half thicknesses of its neighbour."""
    cosine = np.dot(plane.direction(line), plane.direction(neighbour))
    turn = np.arccos(np.clip(cosine, -1, 1))
    return min(np.tan(turn / 2), 1)


def round_openings(marks: Iterable[float], openings: Iterable[tuple[float, float]], size: float) -> list[float]:
    """More lines among the ``marks`` of a mesh, for openings that run between these pairs of them.

    The stress at an opening's corner has no bound, so cells are small there. A cell's moment is constant, so a lintel
    or a pier that bends both ways needs several.
    """
    kept = list(marks)
    found: list[float] = []
    for step, wanted in _layers(set(openings), size):
        within = [mark for mark in wanted if min(kept) < mark < max(kept)]
        added = spaced(within, kept, 0.47 * step)
        kept += added
        found += added
    return found


def _layers(openings: set[tuple[float, float]], size: float) -> Iterator[tuple[float, list[float]]]:
    """The lines that openings want, the most needed first, each set with its spacing."""
    near, far = (share * size for share in _BESIDE_OPENINGS)
    at_edges, outside = [], []
    for start, end in openings:
        at_edges += [start - near, start + near, end - near, end + near]
        outside += [start - far, end + far]
    yield near, at_edges
    yield far - near, outside
    for start, end in sorted(openings, key=lambda span: span[1] - span[0]):
        step = (end - start - 2 * near) / _ALONG_OPENING
        if near < step < size:
            yield step, [start + near + cell * step for cell in range(1, _ALONG_OPENING)]


def wall_stations(walls: list[Wall], points: list[Point], size: float) -> dict[Wall, set[Point]]:
    """The mesh points of each wall. Each wall adds to ``points``, so walls on one line agree."""
    points = sorted({*points, *(end for wall in walls for line in solid_lines(wall) for end in line)})
    for wall in walls:
        for start, line in zip(distances(wall), pairwise(wall.path), strict=False):
            marks = plane.along(line, np.array(points))[1].tolist()
            jambs = ((opening.start - start, opening.end - start) for opening in wall.openings)
            points += [plane.point_at(line, mark) for mark in round_openings(marks, jambs, size)]
    for wall in walls:
        for start, line in zip(distances(wall), pairwise(wall.path), strict=False):
            marks = plane.along(line, np.array(points))[1]
            added = [mark for mark in plane.refined(marks, size) if np.abs(marks - mark).min() > NEAR]
            points += [at(wall, start + mark) for mark in added]
    array = np.array(points)
    return {wall: {points[n] for line in pairwise(wall.path) for n in plane.along(line, array)[0]} for wall in walls}
