"""Members whose solids overlap in plan though their axes miss: which points to join, and which beams to lengthen."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from math import ceil, dist
from typing import NamedTuple

import numpy as np
import shapely

from ....materials.section import Section
from ... import plane
from ...grid import NEAR, TOUCH, Point, Segment
from ...parts.framing import Beams
from .column_layout import section_outline
from .levels import Blocks

PARALLEL = 0.1  # the sine of the angle within which two members lie side by side
_LONGEST_RUN_ON = 0.501  # m; a beam that ends further from the axis of its support is joined by an offset


class Post(NamedTuple):
    """A column where it meets a floor."""

    point: Point
    footprint: shapely.Polygon
    under: bool  # It carries the floor, and does not merely stand on it.
    bar: bool  # It is named as a wall, so its section is an equivalent one.


class Run(NamedTuple):
    """A straight stretch of beam or wall."""

    line: Segment
    width: float
    beam: Beams | None = None
    wall: str | None = None

    @property
    def solid(self) -> shapely.Polygon:
        return solids([self])[0]

    def face(self, end: Point) -> shapely.LineString:
        return shapely.linestrings(self.across(end))

    def across(self, end: Point) -> Segment:
        """From its right side to its left."""
        (u, v), half = plane.direction(self.line), self.width / 2
        return (end[0] + v * half, end[1] - u * half), (end[0] - v * half, end[1] + u * half)


def solids(runs: Iterable[Run]) -> list[shapely.Polygon]:
    sides = np.reshape([(*run.across(run.line[0]), *run.across(run.line[1])) for run in runs], (-1, 4, 2))
    return list(shapely.polygons(sides[:, [0, 2, 3, 1]]))


class Offset(NamedTuple):
    """Two points of one joint."""

    point: Point
    other: Point
    upright: bool = False  # A column or wall against a wall, which it meets over the whole height.


def beam_size(beam: Beams) -> tuple[float, float]:
    """Its width and its depth."""
    return _size(beam.section)


@lru_cache(maxsize=256)
def _size(section: Section) -> tuple[float, float]:
    left, low, right, high = section_outline(section).bounds
    return right - left, high - low


def touching(shapes: list[shapely.Geometry], others: list[shapely.Geometry]) -> list[list[int]]:
    """For each shape, the others that it touches."""
    found: list[list[int]] = [[] for _ in shapes]
    if shapes and others:
        for shape, other in sorted(shapely.STRtree(others).query(shapes, "dwithin", TOUCH).T.tolist()):
            found[shape].append(other)
    return found


def _closest(line: Segment, point: Point) -> Point:
    return plane.point_at(line, min(max(plane.nearest(line, point), 0), dist(*line)))


def run_on(runs: list[Run], posts: list[Post], blocks: Blocks) -> list[Run]:
    """A beam drawn to the face of a column, wall or beam goes on to its axis, like one drawn there."""
    ends = [(number, side) for number, run in enumerate(runs) if run.beam for side in (0, 1)]
    across = [runs[number].across(runs[number].line[side]) for number, side in ends]
    faces = list(plane.as_lines(across))
    posts_at = touching(faces, [post.footprint for post in posts])
    runs_at = touching(faces, solids(runs))

    lines = [list(run.line) for run in runs]
    for (number, side), met_posts, met_runs in zip(ends, posts_at, runs_at, strict=True):
        line = runs[number].line
        outward = line[1 - side], line[side]
        columns = [posts[post].point for post in met_posts]
        others = [runs[run].line for run in met_runs if run != number]
        lines[number][side] = _end_on_axis(outward, columns, others, blocks)
    return [run._replace(line=(start, end)) for run, (start, end) in zip(runs, lines, strict=True)]


def _end_on_axis(outward: Segment, columns: list[Point], others: list[Segment], blocks: Blocks) -> Point:
    """Where a beam ends, given the axes of the columns and of the other members that its end face touches."""
    end = outward[1]
    if end in columns or any(plane.lies_on(line, end) for line in others):
        return end
    targets = list(columns)
    for line in others:
        targets += _crossing(outward, line)
    reaches = [plane.nearest(outward, target) for target in targets if not blocks.part(end, target)]
    if not reaches:
        return end
    reach = min(reaches)
    goes_on = NEAR < reach - dist(*outward) < _LONGEST_RUN_ON
    return plane.point_at(outward, reach) if goes_on else end


def _crossing(line: Segment, other: Segment) -> list[Point]:
    """Where two lines meet if both are extended, unless they are parallel."""
    turn, (u, v) = plane.sine(line, other), plane.direction(other)
    if abs(turn) < PARALLEL:
        return []
    return [plane.point_at(line, ((other[0][0] - line[0][0]) * v - (other[0][1] - line[0][1]) * u) / turn)]


class Contacts:
    """The offsets between the members of one floor. ``size`` is their spacing along a wall."""

    def __init__(self, runs: list[Run], posts: list[Post], blocks: Blocks, size: float) -> None:
        self._runs, self._blocks = runs, blocks
        self._axes = plane.as_lines([run.line for run in runs])
        self._solids, footprints = solids(runs), [post.footprint for post in posts]
        edges = plane.network([run.line for run in runs], [post.point for post in posts])
        self._joints = sorted({end for edge in edges for end in edge})
        self._array = np.reshape(self._joints, (-1, 2))
        self.offsets: list[Offset] = []
        self.rests: dict[Point, list[Point]] = {}  # by column, the points of beams and walls that it holds
        for post, met in zip(posts, touching(footprints, self._solids), strict=True):
            self._join_post(post, met)
        for post, met in zip(posts, touching(footprints, footprints), strict=True):
            others = [posts[n].point for n in met if posts[n].point > post.point and not (post.bar or posts[n].bar)]
            self.offsets += [Offset(post.point, other) for other in others if not blocks.part(post.point, other)]
        held = {offset.other for offset in self.offsets} | {post.point for post in posts}
        for n, met in enumerate(touching(self._solids, self._solids)):
            self.offsets += self._join_run(n, [m for m in met if m != n], held, size)

    def _seats(self, line: Segment, point: Point, low: float, high: float) -> list[Point]:
        """Where a line is joined to a point, between two distances along it: at a joint there, or else square on."""
        low, high = max(low, 0), min(high, dist(*line))
        square = min(max(plane.nearest(line, point), low), high)
        on, distances = plane.along(line, self._array)
        gaps = np.where((distances > low - TOUCH) & (distances < high + TOUCH), np.abs(distances - square), np.inf)
        if gaps.min() > _LONGEST_RUN_ON:
            return [plane.point_at(line, square)]
        return [self._joints[n] for n in on[gaps < gaps.min() + NEAR]]

    def _join_post(self, post: Post, met: list[int]) -> None:
        on = [n for n in met if plane.lies_on(self._runs[n].line, post.point)]
        rests = self.rests.setdefault(post.point, [])
        rests += [post.point] * bool(on)
        # The legs of one wall are not made rigid with one another.
        walls = {self._runs[n].wall for n in on}
        apart = {n: dist(post.point, _closest(self._runs[n].line, post.point)) for n in met if n not in on}
        for n in [] if post.bar and on else sorted(apart, key=apart.__getitem__):
            run = self._runs[n]
            if run.wall is not None and run.wall in walls:
                continue
            overlap = self._solids[n] & post.footprint.buffer(2 * TOUCH)
            for seat in self._seats(run.line, post.point, *plane.extent(run.line, overlap)):
                if not self._blocks.part(post.point, seat):
                    self.offsets.append(Offset(post.point, seat, run.wall is not None))
                    rests.append(seat)
                    walls.add(run.wall)

    def _join_run(self, n: int, met: list[int], held: set[Point], size: float) -> Iterator[Offset]:
        run = self._runs[n]
        for m, crossing in zip(met, shapely.dwithin(self._axes[n], self._axes[met], NEAR), strict=True):
            other = self._runs[m]
            if crossing or (run.wall is not None and run.wall == other.wall):
                continue
            upright = run.wall is not None and other.wall is not None
            ends = [end for end in run.line if run.face(end).dwithin(self._solids[m], TOUCH)]
            pairs = [(end, seat) for end in ends for seat in self._end_seats(run, end, m, met, held)]
            if other.wall is not None and abs(plane.sine(run.line, other.line)) < PARALLEL:
                low, high = plane.extent(
                    run.line, self._solids[n] & self._solids[m].buffer(2 * TOUCH, cap_style="flat")
                )
                marks = np.linspace(low, high, ceil((high - low) / size - 0.01) + 1)[1:-1]
                pairs += [(p, _closest(other.line, p)) for p in (plane.point_at(run.line, mark) for mark in marks)]
            yield from (Offset(point, seat, upright) for point, seat in pairs if not self._blocks.part(point, seat))

    def _end_seats(self, run: Run, end: Point, m: int, met: list[int], held: set[Point]) -> list[Point]:
        other = self._runs[m]
        if other.wall is not None:
            legs = [self._runs[k].line for k in met if self._runs[k].wall == other.wall]
            if min(legs, key=lambda leg: dist(end, _closest(leg, end))) != other.line:
                return []
        square = plane.nearest(other.line, end)
        square = min(max(square, 0), dist(*other.line))
        seats = self._seats(other.line, end, square - run.width / 2, square + run.width / 2)
        # Beams that meet in a column are joined through it.
        return [seat for seat in seats if not (run.beam and other.beam and end in held and seat in held)]
