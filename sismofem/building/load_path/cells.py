"""A floor cut into cells, in each of which parallel strips take the load to the same one or two carriers."""

from collections.abc import Iterator, Sequence
from math import cos, dist, radians, sin
from typing import NamedTuple

import numpy as np
import shapely

from ..._types import Floats, Ints
from .. import plane
from ..grid import NEAR, Segment
from ..plane import as_lines, middles
from .carriers import Carriers, touching
from .nearest import convex_zones, nearest_zones
from .overlay import areas, each_areas, overlap, united, without

FREE = -1
_GLANCING = 0.5  # the sine of the least angle at which joists cantilever from a carrier
_FRAMED = 0.3  # A panel's side counts as supported when this share of it is.
_SMALL_PART = 0.5  # of a panel. For less, such as a stair well, only the zones that it touches are cut into strips.


class Cell(NamedTuple):
    shape: shapely.Geometry
    way: Floats  # the unit vector along its strips
    near: int  # a carrier
    far: int  # the carrier at the other end of the strips, or FREE for a cantilever


class Cutter:
    """Carriers are numbered: the real ones, the bands, and then single points, whose two ends coincide."""

    def __init__(self, carriers: Carriers) -> None:
        self.carriers, lines = carriers, [*carriers.real, *carriers.bands]
        points = sorted({*carriers.lone, *(end for line in lines for end in line)})
        self.segments: list[Segment] = [*lines, *((point, point) for point in points)]
        self.ends = np.reshape(self.segments, (-1, 2, 2))
        self._number = {point: len(lines) + n for n, point in enumerate(points)}
        self._lines, self._middles = as_lines(lines), shapely.STRtree(middles(lines))
        self._alike: dict[tuple[int, bytes], tuple[Floats, list[int], list[Cell]]] = {}

    def one_way(self, shape: shapely.Geometry, floor: shapely.Geometry, span: float) -> tuple[list[Cell], list]:
        """The cells of a part of the floor that spans one way, and the areas whose strips reach no carrier."""
        carriers, way = self.carriers, np.array([cos(radians(span)), sin(radians(span))])
        # Joists bear on a band only where it is all that joins a column to the floor.
        lone = set(carriers.lone)
        chosen = [
            n for n, line in enumerate(self.segments[: len(self._lines)]) if n < len(carriers.real) or lone & {*line}
        ]
        bridged = united([floor, *carriers.panels])  # Joists are trimmed round a hole in a panel.
        rim = plane.network(plane.segments(bridged), self._number)
        rim = [rim[n] for n in np.flatnonzero(~touching(middles(rim), self._lines[chosen]))]
        ends = np.concatenate([self.ends[chosen], np.reshape(rim, (-1, 2, 2))])
        crossings = shapely.get_coordinates(shapely.union_all(as_lines(ends)))
        cells, left = [], []
        for cell in _strips(ends, np.array(chosen + [FREE] * len(rim)), way, bridged, crossings):
            chord = np.subtract(*self.ends[cell.near]) if cell.near != FREE else way
            square = abs(chord[0] * way[1] - chord[1] * way[0]) > _GLANCING * np.hypot(*chord)
            if cell.far != FREE or square:
                cells.append(cell)
            else:
                left.append(cell)
        return _within(cells, shape), [cell.shape for cell in _within(left, shape)]

    def two_way(self, shape: shapely.Geometry) -> list[Cell]:
        panels = [panel for panel in self.carriers.panels if shape.intersects(panel)]
        cells = [cell for panel in panels for cell in self._panel(panel, shape)]
        overhangs = without(shape, panels)
        return _within(cells, shape) + [cell for part in overhangs.geoms for cell in self._overhang(part)]

    def _panel(self, panel: shapely.Polygon, wanted: shapely.Geometry) -> list[Cell]:
        """Its cells, at least where they are ``wanted``. They are an earlier panel's moved along, if it is alike."""
        own = np.sort(self._middles.query(panel, "dwithin", NEAR))
        real = own[own < len(self.carriers.real)]
        if wanted.area < _SMALL_PART * panel.area:
            return list(self._cut_panel(panel, own, real, wanted))
        origin = np.array(panel.bounds[:2])
        points = np.vstack([self.ends[own].reshape(-1, 2), shapely.get_coordinates(panel.normalize())])
        key = len(real), ((points - origin).round(10) + 0.0).tobytes()
        if key not in self._alike:
            self._alike[key] = origin, own.tolist(), list(self._cut_panel(panel, own, real, panel))
        first, carriers, cells = self._alike[key]
        number = {FREE: FREE, **dict(zip(carriers, own.tolist(), strict=True))}
        shapes = shapely.transform(np.array([cell.shape for cell in cells], object), lambda xy: xy + (origin - first))
        return [Cell(shape, c.way, number[c.near], number[c.far]) for shape, c in zip(shapes, cells, strict=True)]

    def _cut_panel(self, panel: shapely.Polygon, own: Ints, real: Ints, wanted: shapely.Geometry) -> Iterator[Cell]:
        """Each part spans square to its nearest supported side, right across the panel."""
        dangling = self.ends[own].size > 4 * (shapely.get_num_coordinates(panel) - 1)
        if dangling or panel.convex_hull.area > panel.area + NEAR * panel.length:
            sides = self.ends[real if len(real) else own]
            zones = nearest_zones(sides, panel)
        else:
            sides = np.array(plane.segments(panel.simplify(2 * NEAR).convex_hull))
            if len(real) < len(own):
                framed = np.array([self._supported(side, real) > _FRAMED for side in sides])
                sides = sides[framed] if framed.any() else sides
            zones = convex_zones(sides, panel)
        for side, zone in zip(sides, zones, strict=True):
            if zone.area and zone.intersects(wanted):
                strips = _strips(self.ends[own], own, _normal(side), panel, wanted=zone)
                yield from _within(list(strips), zone)

    def _supported(self, side: Floats, real: Ints) -> float:
        on = plane.along((side[0], side[1]), self.ends[real].mean(axis=1))[0]
        return float(shapely.length(self._lines[real[on]]).sum() / dist(*side))

    def _overhang(self, shape: shapely.Polygon) -> Iterator[Cell]:
        """Each part cantilevers from the nearest carrier: square to it, or past its ends from the end."""
        options = [*range(len(self._lines)), *(self._number[point] for point in self.carriers.lone)]
        shapes = np.array([*self._lines, *map(shapely.Point, self.carriers.lone)], object)
        gaps = shapely.distance(shape, shapes)
        chosen = [options[n] for n in np.flatnonzero(gaps < gaps.min() + NEAR)]
        reach = 2 * (shape.length + gaps.min())
        for carrier, zone in zip(chosen, nearest_zones(self.ends[chosen], shape), strict=True):
            if carrier >= len(self._lines):
                yield Cell(zone, np.array([1.0, 0.0]), carrier, FREE)
                continue
            (start, end), way = self.ends[carrier], _normal(self.ends[carrier])
            past = (end - start) * reach / dist(start, end)
            first, last = (self._number[point] for point in self.segments[carrier])
            for a, b, bearer in ((start, end, carrier), (start - past, start, first), (end, end + past, last)):
                box = shapely.Polygon([a - reach * way, b - reach * way, b + reach * way, a + reach * way])
                yield Cell(areas(overlap(zone, box)), way, bearer, FREE)


def _normal(side: Floats) -> Floats:
    return (side[1] - side[0])[::-1] * [-1, 1] / dist(*side)


def _within(cells: Sequence[Cell], shape: shapely.Geometry) -> list[Cell]:
    shapes = np.array([cell.shape for cell in cells], object)
    shapely.prepare(shape)
    cut = ~shapely.covers(shape, shapes)
    shapes[cut] = overlap(shapes[cut], shape)
    parts = zip(cells, each_areas(shapes), strict=True)
    return [Cell(part, *cell[1:]) for cell, part in parts if part is not None]


class _Lines(NamedTuple):
    """Straight lines, in coordinates across some strips and along them."""

    across: Floats  # (lines, 2): of their ends
    start: Floats  # along the strips, of their first ends
    slope: Floats

    def along(self, lines: Ints | int, across: Floats) -> Floats:
        return self.start[lines] + self.slope[lines] * (across - self.across[lines, 0])


def _strips(
    ends: Floats,
    ids: Ints,
    way: Floats,
    area: shapely.Geometry,
    marks: Floats | None = None,
    wanted: shapely.Geometry | None = None,
) -> Iterator[Cell]:
    """An area as trapezoids between consecutive lines, going along ``way``. Lines cross only at ``marks``.

    Strips that pass by the part that is ``wanted`` are left out.
    """
    aside = way[::-1] * [-1, 1]
    crosses_strips = np.abs(np.diff(ends @ aside)[:, 0]) > 1e-9
    ends, ids = ends[crosses_strips], ids[crosses_strips]
    across = ends @ aside
    along = ends @ way
    lines = _Lines(across, along[:, 0], slope=np.diff(along)[:, 0] / np.diff(across)[:, 0])

    limits = np.unique(across if marks is None else np.append(across, marks @ aside))
    lows, highs = limits[:-1], limits[1:]
    kept = highs - lows > 1e-9
    if wanted is not None:
        reach = shapely.get_coordinates(wanted) @ aside
        kept &= (highs > reach.min()) & (lows < reach.max())

    for (first, last), runs in _runs_between(lines, lows[kept], highs[kept], way, area).items():
        near, far = (ids[first], ids[last]) if ids[first] != FREE else (ids[last], FREE)
        for run in np.array(runs):
            start = lines.along(first, run)
            stop = np.maximum(lines.along(last, run), start + 1e-10)
            ring = np.outer([start[0], *stop, start[1]], way) + np.outer(run[[0, 0, 1, 1]], aside)
            yield Cell(shapely.Polygon(ring), way, int(near), int(far))


def _runs_between(
    lines: _Lines, lows: Floats, highs: Floats, way: Floats, area: shapely.Geometry
) -> dict[tuple[int, int], list[list[float]]]:
    """For each pair of lines that face each other within the area: from where to where across the strips they do."""
    centres = (lows + highs) / 2
    first_end, last_end = lines.across.T
    strip, line = np.nonzero((first_end - centres[:, None]) * (last_end - centres[:, None]) < 0)
    along = lines.along(line, centres[strip])
    order = np.lexsort((along, strip))
    strip, line, along = strip[order], line[order], along[order]

    gaps = np.flatnonzero(strip[1:] == strip[:-1])
    halfway = (along[gaps] + along[gaps + 1]) / 2
    points = np.outer(halfway, way) + np.outer(centres[strip[gaps]], way[::-1] * [-1, 1])
    found: dict[tuple[int, int], list[list[float]]] = {}
    for gap in gaps[shapely.intersects_xy(area, points)].tolist():
        runs = found.setdefault((int(line[gap]), int(line[gap + 1])), [])
        low, high = float(lows[strip[gap]]), float(highs[strip[gap]])
        if runs and low - runs[-1][1] < 1e-8:
            runs[-1][1] = high
        else:
            runs.append([low, high])
    return found
