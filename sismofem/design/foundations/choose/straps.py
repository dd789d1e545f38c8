"""The room that a foundation has beside its neighbours, and the straps that can centre it where it has too little."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ...._types import Bools, Floats
from ....fem.anatomy.feet import Foot
from ..demands.strips import Stations
from ..site import Site, axes_of, footprint_of
from ..solids import bounds_of
from .drafts import OVERHANGS, Draft

_LONGEST = 12.0  # m
_DEPTH = 1 / 8  # of its span, at least
_OFF_LINE = 0.3  # m, by which a strap may miss the member that it runs to
_ON_THE_LINE = 0.5  # m: a wall this near the property line is a party wall


class Strap(NamedTuple):
    """From a member to a neighbour, in plan."""

    start: Floats
    direction: Floats
    to: Foot
    span: float  # between the members

    @property
    def least_depth(self) -> float:
        return _DEPTH * self.span

    def along(self, axes: Floats) -> tuple[int, int]:
        """Which of these axes it runs along, and in which sense."""
        cosines = axes @ self.direction
        axis = int(np.abs(cosines).argmax())
        return axis, int(np.sign(cosines[axis]))


def _strap_from(start: Floats, direction: Floats, neighbours: Sequence[Foot]) -> Strap | None:
    """To the nearest member that way."""
    ray = shapely.LineString([start, start + _LONGEST * direction])
    straps = []
    for foot in neighbours:
        if ray.dwithin(foot.footprint, _OFF_LINE):
            ahead = (shapely.get_coordinates(foot.footprint) - start) @ direction
            span = round(float(ahead.min() + ahead.max()) / 2, 4)
            straps.append(Strap(start=start, direction=direction, to=foot, span=span))
    return min(straps, key=lambda strap: strap.span, default=None)


class Room:
    """Round a footing or a cap, on its own axes and about the centre of its load. Boxes are (2 ends, 2 axes)."""

    def __init__(self, site: Site, draft: Draft, obstacles: shapely.Geometry) -> None:
        self.origin = draft.centre_of_load(site)
        self.axes = axes_of(draft.feet)
        self.members = bounds_of(self._own(footprint_of(draft.feet)))
        self.obstacles = self._own(obstacles)
        self.limits = self._limits()

    def _own(self, shape: shapely.Geometry) -> shapely.Geometry:
        return shapely.transform(shape, lambda points: (points - self.origin) @ self.axes.T)

    def in_plan(self, low: Floats, high: Floats) -> shapely.Geometry:
        rectangle = shapely.box(*low, *high)
        return shapely.transform(rectangle, lambda points: points @ self.axes + self.origin)

    def _limits(self) -> Floats:
        """How far the box of the members could be drawn out each way."""
        limits = np.array([[-np.inf, -np.inf], [np.inf, np.inf]])
        if self.obstacles.is_empty:
            return limits
        for end, axis in np.ndindex(2, 2):
            face = self.members[end, axis]
            sense = 1 if end else -1
            corridor = self.members + np.array([[1e-3], [-1e-3]])
            corridor[:, axis] = face, face + sense * OVERHANGS[-1]
            in_the_way = self.obstacles & shapely.box(*corridor.ravel())
            if in_the_way.area:
                limits[end, axis] = bounds_of(in_the_way)[1 - end, axis]
        return limits

    def is_clear(self, low: Floats, high: Floats) -> Bools:
        """Of rectangles whose corners are (..., 2)."""
        rectangles = shapely.box(*(low + 1e-3).T, *(high - 1e-3).T)
        return ~shapely.intersects(self.obstacles, rectangles)

    def straps(self, neighbours: Sequence[Foot]) -> Iterator[Strap]:
        """Along each axis that is hemmed in, towards the side with more room."""
        middle = self.members.mean(axis=0)
        start = middle @ self.axes + self.origin
        for axis in range(2):
            behind, ahead = np.abs(self.limits[:, axis] - middle[axis])
            if min(behind, ahead) < np.inf:
                sense = 1 if ahead > behind else -1
                if strap := _strap_from(start, sense * self.axes[axis], neighbours):
                    yield strap


def pushed_inside(sizes: Floats, limits: Floats) -> Floats:
    """The low corners of rectangles that are as near the origin as these limits allow."""
    return np.clip(-sizes / 2, limits[0], limits[1] - sizes)


def straps_of_party_walls(site: Site, stations: Stations, neighbours: Sequence[Foot]) -> list[Strap]:
    """Square to each wall on the property line, to the nearest members that face it."""
    found: dict[tuple[int, Foot], Strap] = {}
    to_probe = (stations.thickness / 2 + _ON_THE_LINE)[:, None] * stations.across
    runs = stations.runs
    for sense in (1, -1):
        is_hemmed = shapely.intersects(site.neighbours, shapely.points(stations.points - sense * to_probe))
        for n in np.flatnonzero(is_hemmed):
            point, along = stations.points[n], stations.along[n]
            if strap := _strap_from(point, sense * stations.across[n], neighbours):
                aside = (strap.to.point[:2] - point) @ along
                if abs(aside) <= stations.lengths[n]:
                    found[runs[n], strap.to] = strap._replace(start=point + aside * along)
    return list(found.values())
