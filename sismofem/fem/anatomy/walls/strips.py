"""Walls in plan, as rectangles that butt against each other."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
import shapely

from ...._types import Bools, Floats
from ..thresholds import CORNER, PARALLEL_LEGS, WALL_NEAR

_SQUARE = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) / 2


class Strip(NamedTuple):
    centre: Floats
    along: Floats  # a unit vector
    length: float
    thickness: float
    web: float  # the length that resists shear, which reaches the middle of any wall that it butts against
    butts: tuple[bool, bool] = (False, False)  # whether its start and its end do so

    @classmethod
    def between(cls, start: Floats, end: Floats, thickness: float) -> Strip:
        length = float(np.linalg.norm(end - start))
        return cls((start + end) / 2, (end - start) / length, length, thickness, length)

    @property
    def across(self) -> Floats:
        return np.array([self.along[1], -self.along[0]])

    @property
    def area(self) -> float:
        return self.length * self.thickness

    @property
    def ends(self) -> Floats:
        half = self.along * self.length / 2
        return np.array([self.centre - half, self.centre + half])

    @property
    def corners(self) -> Floats:
        return self.to_plan(_SQUARE * (self.thickness, self.length))

    @property
    def shape(self) -> shapely.Polygon:
        return shapely.polygons(self.corners)

    def to_plan(self, local: Floats) -> Floats:
        """From (across, along) about its centre."""
        return self.centre + local @ np.array([self.across, self.along])

    def to_local(self, points: Floats) -> Floats:
        return (points - self.centre) @ np.array([self.across, self.along]).T

    def holds(self, points: Floats, slack: float = WALL_NEAR) -> Bools:
        reach = np.array([self.thickness, self.length]) / 2 + slack
        return (np.abs(self.to_local(points)) <= reach).all(axis=-1)

    def is_parallel(self, direction: Floats) -> bool:
        return bool(abs(self.along @ direction) > PARALLEL_LEGS)

    def moved(self, end: int, outwards: float, butts: bool = False) -> Strip:
        """With its start (0) or its end (1) moved along it."""
        centre = self.centre + (end - 0.5) * outwards * self.along
        length = self.length + outwards
        flags = (butts, self.butts[1]) if end == 0 else (self.butts[0], butts)
        return self._replace(centre=centre, length=length, web=max(self.web, length), butts=flags)


def meet(first: Strip, second: Strip) -> bool:
    """Whether two centre lines are joined."""
    if first.holds(second.ends).any() or second.holds(first.ends).any():
        return True
    return shapely.LineString(first.ends).crosses(shapely.LineString(second.ends))


def butted(lines: Sequence[Strip]) -> list[Strip]:
    """Strips on their centre lines, with the longer of two filling each corner and the other stopping at its face."""
    strips = list(lines)
    settled: set[tuple[int, int]] = set()  # a strip, and one of its ends
    longest_first = sorted(range(len(lines)), key=lambda n: -round(lines[n].length, 3))
    for longer, shorter in combinations(longest_first, 2):
        sine = abs(float(lines[longer].along @ lines[shorter].across))
        if sine < CORNER:
            continue
        of_longer = _ends_on(lines[longer], lines[shorter])
        of_shorter = _ends_on(lines[shorter], lines[longer])
        host, guest = (longer, shorter) if of_shorter else (shorter, longer)
        cut = lines[host].thickness / 2 / sine
        for end in of_shorter or of_longer:
            if (guest, end) in settled or strips[guest].length - cut < lines[guest].thickness:
                continue
            strips[guest] = strips[guest].moved(end, -cut, butts=True)
            settled.add((guest, end))
            for corner in of_longer if of_shorter else ():
                if (host, corner) not in settled and not _runs_on(lines, host, corner):
                    strips[host] = strips[host].moved(corner, lines[guest].thickness / 2 / sine)
                settled.add((host, corner))
    return strips


def _ends_on(line: Strip, other: Strip) -> list[int]:
    return np.flatnonzero(other.holds(line.ends)).tolist()


def _runs_on(lines: Sequence[Strip], which: int, end: int) -> bool:
    """Whether another line carries this one straight on."""
    line = lines[which]
    in_line = (other for other in lines if other is not line and abs(other.along @ line.across) < CORNER)
    return any(other.holds(line.ends[end]) for other in in_line)


def strips_of(shape: shapely.Polygon, origin: Floats, axes: Floats) -> list[Strip]:
    """Those that fill a section (y, z) whose ``axes`` (2, 2) are given in plan; none unless its corners are square."""
    rings = [np.array(ring.coords) for ring in shapely.get_rings(shape)]
    sides = np.vstack([np.diff(ring, axis=0) for ring in rings])
    if np.abs(sides).min(axis=1).max() > 1e-4:
        return []
    ys, zs = (np.unique(values.round(5)) for values in np.vstack(rings).T)
    solid = shapely.contains_xy(shape, _middles(ys)[:, None], _middles(zs))
    unused = solid.copy()
    found: list[Strip] = []
    for rows, columns in _longest_rectangles_first(ys, zs):
        if not unused[rows, columns].all():
            continue
        unused[rows, columns] = False
        low = np.array([ys[rows.start], zs[columns.start]])
        high = np.array([ys[rows.stop], zs[columns.stop]])
        # A stub belongs to the leg that runs on through its host, however short the stub itself is.
        run_along_y = np.diff(ys) @ solid[:, columns].all(axis=1)
        run_along_z = np.diff(zs) @ solid[rows].all(axis=0)
        way = int(run_along_z >= run_along_y)
        sizes = (high - low).round(4).tolist()
        strip = Strip(origin + (low + high) / 2 @ axes, axes[way], sizes[way], sizes[1 - way], sizes[way])
        start, end = (_thickest_at(point, found) for point in strip.ends)
        found.append(strip._replace(web=strip.length + (start + end) / 2, butts=(start > 0, end > 0)))
    return found


def _middles(marks: Floats) -> Floats:
    return (marks[1:] + marks[:-1]) / 2


def _thickest_at(point: Floats, strips: Sequence[Strip]) -> float:
    return max((strip.thickness for strip in strips if strip.holds(point)), default=0.0)


def _longest_rectangles_first(ys: Floats, zs: Floats) -> list[tuple[slice, slice]]:
    """Every block of cells of a grid."""
    blocks = []
    for left, right in combinations(range(len(ys)), 2):
        for low, high in combinations(range(len(zs)), 2):
            sizes = round(ys[right] - ys[left], 4), round(zs[high] - zs[low], 4)
            blocks.append((sorted(sizes, reverse=True), slice(left, right), slice(low, high)))
    blocks.sort(key=lambda block: block[0], reverse=True)
    return [(rows, columns) for _, rows, columns in blocks]


def centroid(strips: Sequence[Strip]) -> Floats:
    areas = np.array([strip.area for strip in strips])
    centres = np.array([strip.centre for strip in strips])
    return areas @ centres / areas.sum()


def principal_axes(strips: Sequence[Strip]) -> Floats:
    """Rows y and z in plan, with z the way in which the section is longest."""
    basis = np.array([strips[0].across, strips[0].along])
    if len(strips) == 1:
        return basis
    middle = centroid(strips)
    inertia = np.zeros((2, 2))
    for strip in strips:
        arms = np.array([strip.centre - middle, strip.along * strip.length, strip.across * strip.thickness])
        arms[1:] /= np.sqrt(12)
        local = arms @ basis.T
        inertia += strip.area * local.T @ local
    if abs(inertia[0, 1]) > 1e-6 * inertia.trace():
        z = np.linalg.eigh(inertia)[1][:, 1] @ basis
    else:
        z = basis[int(inertia[1, 1] >= (1 - 1e-9) * inertia[0, 0])]
    return np.array([[z[1], -z[0]], z])
