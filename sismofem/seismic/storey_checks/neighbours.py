"""Which floors face each other across a gap, and how wide it is."""

from typing import NamedTuple

import numpy as np
import shapely

from ..._types import Floats
from ...fem.structure import Structure

_LEVEL = 0.1  # m: slabs this close in height meet edge to edge.
_ALONG = 0.99  # The cosine within which a gap runs along an axis.
_DIGITS = 9  # of a width in m


class Gap(NamedTuple):
    width: float
    normal: Floats  # in plan, from the first shape towards the second


def gap_between(first: shapely.Geometry, second: shapely.Geometry) -> Gap:
    start, end = shapely.get_coordinates(shapely.shortest_line(first, second))
    width = float(np.linalg.norm(end - start))
    if width < 1e-9:
        start, end = shapely.get_coordinates([first.centroid, second.centroid])
    across = end - start
    return Gap(round(width, _DIGITS), across / np.linalg.norm(across) if across.any() else np.array([1.0, 0.0]))


def _gaps_around(first: shapely.Geometry, second: shapely.Geometry, axes: Floats) -> list[Gap]:
    """Where one shape wraps around the other: the narrowest gap, and the narrowest along each axis that it is not."""
    narrowest = gap_between(first, second)
    from_first = shapely.shortest_line(_corners(first), second)
    to_second = shapely.shortest_line(first, _corners(second))
    lines = np.concatenate([from_first, to_second])
    ends = shapely.get_coordinates(lines)
    across = ends[1::2] - ends[::2]
    widths = shapely.length(lines)

    gaps = [narrowest]
    for axis in axes:
        is_known = abs(narrowest.normal @ axis) > _ALONG
        is_along = np.abs(across @ axis) > _ALONG * widths
        if is_along.any() and not is_known:
            line = np.where(is_along, widths, np.inf).argmin()
            width = float(widths[line])
            gaps.append(Gap(round(width, _DIGITS), across[line] / width))
    return gaps


def _corners(shape: shapely.Geometry) -> np.ndarray:
    return shapely.points(np.unique(shapely.get_coordinates(shape), axis=0))


class Neighbours:
    def __init__(self, structure: Structure) -> None:
        self._anatomy, self._each = structure.anatomy, structure.floors.each
        count = len(self._each)
        upper, lower = self._each.columns.rests.T
        self._stands = np.zeros((count, count), bool)  # [a, b]: a column of a stands on b
        self._stands[upper[lower >= 0], lower[lower >= 0]] = True
        self._under = self._stands.copy()  # the same, through any number of storeys
        for floor in np.argsort(self._each.elevations):
            self._under[floor] |= self._under[self._stands[floor]].any(axis=0)

    def facing(self) -> list[tuple[int, int]]:
        """Each floor with those that share no column with it and whose storeys reach its height."""
        each = self._each
        z = each.elevations[:, None]
        reaches = (z <= each.elevations + _LEVEL) & (z > each.feet + _LEVEL)
        is_held = self._anatomy.basements.held
        reaches &= ~(self._stands | self._stands.T) & ~(is_held[:, None] & is_held)
        return [(a, b) for a, b in np.argwhere(reaches).tolist() if a < b or not reaches[b, a]]

    def _passes_over(self, a: int, b: int) -> bool:
        shapes = self._anatomy.footprints.shapes
        is_higher = self._each.elevations[b] > self._each.elevations[a] + _LEVEL
        return bool(is_higher and shapes[a].intersects(shapes[b]))

    def gaps(self, a: int, b: int) -> list[Gap]:
        """From the edge of floor ``a`` to that of floor ``b``, or to the columns of ``b`` if it passes over ``a``."""
        footprints = self._anatomy.footprints
        first, second = footprints.shapes[a], footprints.shapes[b]
        if not first.convex_hull.intersection(second.convex_hull).area:
            return [gap_between(first, second)]
        if self._passes_over(a, b) and len(heads := footprints.column_heads(b)):
            second = shapely.multipoints(heads)
        return _gaps_around(first, second, self._anatomy.plan.axes)

    def clear_width(self, a: int, b: int, gap: Gap) -> float:
        """The gap less what columns, beams and walls stick into it."""
        if self._passes_over(a, b):
            return gap.width
        solids = self._anatomy.footprints.solids
        clear = _gaps_around(solids[a], solids[b], gap.normal[None])
        alike = [each.width for each in clear if abs(each.normal @ gap.normal) > _ALONG or not each.width]
        return min([gap.width, *alike])

    def are_level(self, a: int, b: int) -> bool:
        """Whether the floors of two blocks are level with each other, as far as the lower block goes."""
        mine, theirs = self._elevations_of_block(a), self._elevations_of_block(b)
        top = min(mine.max(), theirs.max()) + _LEVEL
        is_level = np.abs(mine[:, None] - theirs) <= _LEVEL
        return bool(is_level[mine <= top].any(axis=1).all() and is_level[:, theirs <= top].any(axis=0).all())

    def _elevations_of_block(self, floor: int) -> Floats:
        in_block = self._under[floor] | self._under[:, floor]
        return np.append(self._each.elevations[in_block], self._each.elevations[floor])

    def common_base(self, a: int, b: int) -> int:
        """The highest floor that carries both, whose motion does not close the gap; or -1."""
        shared = np.flatnonzero(self._under[a] & self._under[b])
        return int(shared[self._each.elevations[shared].argmax()]) if len(shared) else -1
