"""The elements that fill one face of an area, on the points that its edges already have."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from math import dist

import numpy as np
import shapely

from ....._types import Floats
from .....building import plane
from .....building.delaunay import cells_between
from .....building.grid import DIGITS, Point
from .....building.mesh import Mesher, rules
from .space import Edge, Space

Cell = tuple[int, ...]

_STRAIGHT = 0.05  # the sine of a turn that makes no corner


def four_sides(ring: Sequence[int], flat: Sequence[Point]) -> list[list[int]] | None:
    """The points on each side of a convex ring with four corners, in order round it."""
    count = len(ring)
    turns = [plane.sine((flat[n - 1], flat[n]), (flat[n], flat[n + 1 - count])) for n in range(count)]
    corners = [n for n, turn in enumerate(turns) if turn > _STRAIGHT]
    if len(corners) != 4 or any(turn < -_STRAIGHT or (count > 4 and 0.01 < abs(turn) <= _STRAIGHT) for turn in turns):
        return None
    return [[ring[n % count] for n in range(a, b + 1)] for a, b in pairwise([*corners, corners[0] + count])]


def in_rows(space: Space, sides: list[list[int]]) -> list[Cell]:
    """Quadrilaterals between opposite sides that have equally many points."""
    south, east, north, west = sides[0], sides[1], sides[2][::-1], sides[3][::-1]

    def shares(first: list[int], second: list[int]) -> list[float]:
        whole = space.distance(first[0], first[-1]) + space.distance(second[0], second[-1])
        return [
            (space.distance(first[0], a) + space.distance(second[0], b)) / whole
            for a, b in zip(first, second, strict=True)
        ]

    across = shares(south, north)[1:-1]
    rows = [
        [a, *(space.at(space.between(a, b, share)) for share in across), b]
        for a, b in zip(west[1:-1], east[1:-1], strict=True)
    ]
    return [
        (low[n], low[n + 1], high[n + 1], high[n])
        for low, high in pairwise([south, *rows, north])
        for n in range(len(south) - 1)
    ]


@lru_cache(maxsize=2048)
def in_plane(
    points: tuple[Point, ...], rings: tuple[Cell, ...], inner: tuple[Edge, ...], size: float | None
) -> tuple[list[Point], list[Cell]]:
    """More points, and cells, for a face of any shape. Its outline and holes, and the edges within, index ``points``.

    Without a ``size`` no point is added. Floors repeat, so the answers are kept.
    """
    xy, axes = _along_longest(np.array(points), rings[0])
    flat: list[Point] = [(x, y) for x, y in xy.tolist()]
    outline = xy[list(rings[0])]
    holes = [xy[list(hole)] for hole in rings[1:]]
    face = shapely.Polygon(outline, holes)
    ring_edges = (pair for ring in rings for pair in pairwise([*ring, ring[0]]))
    edges = [*ring_edges, *inner]
    if size is None:
        shapes = cells_between(xy, np.array(edges), np.zeros(len(points), bool), face)
    else:
        west, south, east, north = face.bounds
        x_rules = rules([(west, east)], size)
        y_rules = rules([(south, north)], size)
        mesher = Mesher(shapely.Polygon(), x_rules, y_rules, size)
        mesher.snapping = 1e-5  # The file's joints stay where they are.
        on_edges = {end for pair in edges for end in pair}
        lone = [point for number, point in enumerate(flat) if number not in on_edges]
        lines = [(flat[a], flat[b]) for a, b in edges]
        shapes, _ = mesher.cells(lines, [lone], face)

    numbers = {point: number for number, point in enumerate(flat)}
    elements = [element for shape in shapes for element in plane.elements(shape)]
    cells = [tuple(numbers.setdefault(point, len(numbers)) for point in element) for element in elements]
    covered = sum(shapely.Polygon(element).area for element in elements)
    misses_area = abs(covered - face.area) > 1e-3 * face.length
    if misses_area or len(set(flat)) < len(flat):
        return [], []
    new_points = list(numbers)[len(flat) :]
    added = np.reshape(new_points, (-1, 2)) @ axes
    return [(x, y) for x, y in added.tolist()], cells


def _along_longest(xy: Floats, ring: Cell) -> tuple[Floats, Floats]:
    """The points on axes along the direction that most of the outline has, and those axes."""
    sides = [(xy[a], xy[b]) for a, b in pairwise([*ring, ring[0]])]
    ways, lengths = np.array([(b - a) / dist(a, b) for a, b in sides]), np.array([dist(a, b) for a, b in sides])
    x, y = ways[np.argmax(((np.abs(ways @ ways.T) > 1 - 1e-6) @ lengths).round(3))]
    axes = np.array([[x, y], [-y, x]])
    return (xy @ axes.T).round(DIGITS) + 0.0, axes
