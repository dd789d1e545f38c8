"""A two-way floor on beams all round, by the originals' rule: each point loads the side nearest to it."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from math import dist

import numpy as np
import shapely

from .....building import plane
from .....building.grid import DIGITS, NEAR, Point, Segment
from .....building.load_path.nearest import convex_zones

Trapezoid = tuple[float, float, float, float]  # from and to, as fractions, and the width of floor at each

_STRAIGHT = 2e-3  # the sine of a turn that makes no corner


def framed_bays(shape: shapely.Geometry, segments: Sequence[Segment]) -> dict[int, list[Trapezoid]] | None:
    """The load on each segment under a load of one. None unless the segments cut the whole shape into convex bays."""
    bays = plane.faces(segments, shape) if segments else []
    if abs(sum(bay.area for bay in bays) - shape.area) > 1e-6 * shape.area:
        return None
    numbers = {segment: number for number, segment in enumerate(segments)}
    found: dict[int, list[Trapezoid]] = defaultdict(list)
    for bay in bays:
        ring = plane.corners(bay.exterior)
        x0, y0 = min(ring)
        loads = None if bay.interiors else _bay(tuple((round(x - x0, DIGITS), round(y - y0, DIGITS)) for x, y in ring))
        if loads is None:
            return None
        for (a, b), trapezoids in zip(pairwise(ring), loads, strict=True):
            if (a, b) in numbers:
                found[numbers[a, b]] += trapezoids
            else:
                found[numbers[b, a]] += [(1 - end, 1 - start, last, first) for start, end, first, last in trapezoids]
    # A beam that ends within a bay bears some of it too.
    loose = [np.mean(segment, axis=0) for number, segment in enumerate(segments) if number not in found]
    return None if loose and shapely.contains_xy(shape, loose).any() else found


@lru_cache(maxsize=2048)
def _bay(ring: tuple[Point, ...]) -> list[list[Trapezoid]] | None:
    """For each step of a closed anticlockwise ring."""
    steps = list(pairwise(ring))
    turns = [plane.sine(steps[n - 1], step) for n, step in enumerate(steps)]
    corners = [n for n, turn in enumerate(turns) if turn > _STRAIGHT]
    if min(turns) < -_STRAIGHT or len(corners) < 3:
        return None
    runs = list(pairwise([*corners, corners[0] + len(steps)]))
    sides = np.array([(ring[a], ring[b % len(steps)]) for a, b in runs])
    bay = shapely.Polygon(ring)
    loads: list[list[Trapezoid]] = [[] for _ in steps]
    straightened = shapely.Polygon(sides[:, 0])
    zones = shapely.intersection(convex_zones(sides, bay), straightened)
    scale = bay.area / shapely.area(zones).sum()

    for (a, b), (start, end), zone in zip(runs, sides, zones, strict=True):
        length = dist(start, end)
        x, y = (end - start) / length
        arms = shapely.get_coordinates(zone) - start
        along_and_inwards = arms @ [[x, -y], [y, x]]
        ridge = sorted({(s, h) for s, h in along_and_inwards.tolist() if h > NEAR})
        along, widths = np.transpose([(0.0, 0.0), *ridge, (length, 0.0)])
        for step in (n % len(steps) for n in range(a, b)):
            low, high = (float((point - start) @ (x, y)) for point in steps[step])
            marks = [low]
            for mark in along.tolist():
                if marks[-1] + NEAR < mark < high - NEAR:
                    marks.append(mark)
            marks.append(high)
            values = (scale * np.interp(marks, along, widths)).tolist()
            fractions = [(mark - low) / (high - low) for mark in marks]
            trapezoids = zip(pairwise(fractions), pairwise(values), strict=True)
            loads[step] = [(*span, *ends) for span, ends in trapezoids]
    return loads
