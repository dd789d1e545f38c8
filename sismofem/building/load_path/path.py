"""From loads on a floor to loads on its supports, by strips. docs/methods/slabs.md describes the rules.

Where each point's load goes is settled once, from the geometry alone, and always in equilibrium. So any load keeps
its resultant and its moment, and the parts of a load add up to the whole.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ..._types import Floats, Ints
from ..grid import NEAR, Point, Segment
from ..plane import as_lines, middles
from .carriers import carriers_of
from .cells import FREE, Cell, Cutter
from .cutting import AreaLoad, LineLoad, Pieces, cut_areas, cut_lines, gauss_points, line_forces, outlines
from .overlay import areas, overlap, united
from .profile import GAUSS, WEIGHTS, Stretch, profiles

_TAPER = 0.5  # m, the longest step across strips whose length varies


class Shares(NamedTuple):
    """Each load is a downward force, and that force times its lever arms along X and Y, which only cantilevers have."""

    spread: dict[int, list[Stretch]]  # by supporting segment
    on_segments: dict[tuple[int, float], Floats]  # by segment and fraction of its length
    on_points: dict[int, Floats]
    moments: Floats  # of the load where it really is: ∫q, ∫q·x, ∫q·y and ∫q·(x² + y²)
    missed: list[LineLoad]  # lines on neither the floor nor a support


class LoadPath:
    """One connected floor, as ``parts`` that each span at an angle in degrees from X, or two ways if that is None.

    It rests on whichever ``segments`` and ``points`` touch it. If none does, ``supported`` is false and it can
    carry nothing but line loads on the segments. ``beside`` is more floor, which takes no load but may be spanned.
    """

    def __init__(
        self,
        parts: Sequence[tuple[shapely.Geometry, float | None]],
        segments: Sequence[Segment],
        points: Sequence[Point],
        beside: shapely.Geometry | None = None,
    ) -> None:
        self._segments, self._points = np.reshape(segments, (-1, 2, 2)), np.reshape(points, (-1, 2))
        self._supports = shapely.STRtree(as_lines(segments))
        self._carried: dict[object, Shares] = {}
        loaded = united([shape for shape, _ in parts])
        floor = loaded if beside is None else united([loaded, beside])
        carriers = carriers_of(floor, segments, points)
        self.supported = bool(carriers.real or carriers.lone)
        cutter, cells = Cutter(carriers), list[Cell]()
        two_way, stranded = [shape for shape, span in parts if span is None], []
        for shape, span in parts if self.supported else ():
            if span is not None:
                spanning, left = cutter.one_way(shape, floor, span)
                cells += spanning
                stranded += left
        rest = united(stranded)
        if self.supported:
            cells += cutter.two_way(united([*two_way, rest]))
        # The parts of panels that were to span one way, but have nothing to span to, and so go two ways.
        self.stranded = areas(overlap(rest, united(carriers.panels)))
        cells = [cell for cell in cells if not cell.shape.is_empty]
        self._cells, self._ends = shapely.STRtree([cell.shape for cell in cells]), cutter.ends
        # Whether its cells cover the floor, so that no load is lost.
        self.whole = bool(abs(shapely.area(self._cells.geometries).sum() - loaded.area) <= NEAR * loaded.length)
        self._ways = np.reshape([cell.way for cell in cells], (-1, 2))
        self._near, self._far = np.array([cell[2:] for cell in cells], np.intp).reshape(-1, 2).T
        # Each real carrier as a stretch of one of the segments.
        self._segment = self._supports.nearest(middles(carriers.real)) if carriers.real else np.zeros(0, np.intp)
        self._range = _fractions(self._segments[self._segment], self._ends[: len(carriers.real)])

    @property
    def longest_cantilever(self) -> tuple[float, Point]:
        """Its length, and its tip."""
        cells = np.flatnonzero(self._far == FREE)
        corners, index = shapely.get_coordinates(self._cells.geometries[cells], return_index=True)
        if not len(corners):
            return 0.0, (0.0, 0.0)
        cell = cells[index]
        lengths = np.hypot(*(corners - self._feet(self._near[cell], self._ways[cell], corners[:, None])[1][:, 0]).T)
        x, y = corners[lengths.argmax()].round(3).tolist()
        return float(lengths.max()), (x, y)

    def carry(self, area_loads: Sequence[AreaLoad] = (), line_loads: Sequence[LineLoad] = ()) -> Shares:
        """Downward loads, per square metre and per metre, in plan. An area counts where it overlaps the floor."""
        key = tuple(area_loads), tuple(line_loads)
        if key not in self._carried:
            self._carried[key] = self._carry(area_loads, line_loads)
        return self._carried[key]

    def _carry(self, area_loads: Sequence[AreaLoad], line_loads: Sequence[LineLoad]) -> Shares:
        direct, rest = cut_lines(line_loads, self._supports)
        lines, missed = cut_lines(rest, self._cells)
        polygons, owner, value = cut_areas(area_loads, self._cells)
        tapering = self._tapering(owner)
        polygons[tapering] = shapely.segmentize(polygons[tapering], _TAPER)
        rims = outlines(polygons, owner, value)
        moments = _line_moments(direct) + _line_moments(lines) + _area_moments(rims)

        shed: list[tuple[np.ndarray, ...]] = [self._shed(rims, True), self._shed(lines, False)]
        carrier, spans, forces = (np.concatenate(each) for each in zip(*shed, strict=True))
        real = carrier < len(self._segment)
        on_segments, on_points = self._through_bands(carrier[~real], spans[~real], forces[~real])
        low, high = self._range[carrier[real]].T[..., None]
        segment = np.concatenate([self._segment[carrier[real]], direct.owner])
        spans = np.vstack([low + (high - low) * spans[real], _fractions(self._segments[direct.owner], direct.ends)])
        forces = np.concatenate([forces[real], line_forces(direct)[..., None] * [1, 0, 0]])
        spread = {}
        for number, (stretches, single) in profiles(segment, spans, forces, self._segments):
            spread[number] = stretches
            for at, force in single.items():
                on_segments[number, at] += force
        return Shares(spread, dict(on_segments), dict(on_points), moments, missed)

    def _tapering(self, cell: Ints) -> np.ndarray:
        (ax, ay), (bx, by) = (np.diff(self._ends[end[cell]], axis=1)[:, 0].T for end in (self._near, self._far))
        return (self._far[cell] != FREE) & (np.abs(ax * by - ay * bx) > NEAR * np.hypot(ax, ay) * np.hypot(bx, by))

    def _feet(self, carrier: Ints, ways: Floats, places: Floats) -> tuple[Floats, Floats]:
        """Where the strips through ``places`` (n, k, 2) meet their carriers: as fractions, and in plan."""
        start, chord = self._ends[carrier, :1], np.diff(self._ends[carrier], axis=1)
        aside = (ways[:, ::-1] * [-1, 1])[:, None]
        width = np.sum(chord * aside, axis=2)
        at = np.clip(np.sum((places - start) * aside, axis=2) / np.where(width == 0, np.inf, width), 0, 1)
        return at, start + at[..., None] * chord

    def _shed(self, pieces: Pieces, filled: bool) -> tuple[Ints, Floats, Floats]:
        """For each end of each piece's strips: its carrier, the fractions of it, and the loads at their Gauss points.

        A ``filled`` piece is an edge of a loaded area. It stands for the load between it and the near carrier, with
        the sign of its direction, so that the edges of a polygon add up to the polygon.
        """
        ways = self._ways[pieces.owner]
        near = self._near[pieces.owner]
        far = self._far[pieces.owner]
        way = ways[:, None]
        places = gauss_points(pieces.ends)
        _, near_feet = self._feet(near, ways, places)
        reach = np.sum((places - near_feet) * way, axis=2)
        if filled:
            chords = pieces.ends[:, 1] - pieces.ends[:, 0]
            width = np.sum(chords * ways[:, ::-1] * [-1, 1], axis=1)
            force = (pieces.value * width)[:, None] * WEIGHTS * reach
            reach = reach / 2  # A filled strip's load acts at its middle.
            places = places - reach[..., None] * way
        else:
            force = line_forces(pieces)

        # A strip that spans shares its load by the lever rule. A cantilever gives its root the moment as well.
        spanning = far != FREE
        _, far_feet = self._feet(far, ways, places)
        strips = far_feet - near_feet
        lengths = np.maximum(np.sum(strips * way, axis=2), 1e-12)
        far_share = np.clip(reach / lengths, 0, 1) * spanning[:, None]
        arms = places - near_feet - far_share[..., None] * strips
        has_arm = (np.abs(arms) > NEAR) | ~spanning[:, None, None]
        moments = arms * (force[..., None] * has_arm)
        far_force = force * far_share
        on_near = np.dstack([force - far_force, moments])
        on_far = far_force[spanning, :, None] * [1, 0, 0]

        carrier = np.concatenate([near, far[spanning]])
        forces = np.concatenate([on_near, on_far])
        piece = np.append(np.arange(len(near)), np.flatnonzero(spanning))
        spans, _ = self._feet(carrier, ways[piece], pieces.ends[piece])
        sizes = np.abs(forces).max(axis=(1, 2), initial=0)
        loaded = sizes > 1e-12 * sizes.max(initial=0)
        return carrier[loaded], spans[loaded], forces[loaded]

    def _through_bands(self, band: Ints, spans: Floats, forces: Floats) -> tuple[dict, dict]:
        """A band passes its load to its two ends by the lever rule."""
        at = spans[:, :1] + np.diff(spans) * GAUSS
        at_ends = np.zeros((len(self._ends), 2, 3))
        np.add.at(at_ends, band, np.stack([1 - at, at], axis=1) @ forces)
        on_segments: dict[tuple[int, float], Floats] = defaultdict(lambda: np.zeros(3))
        on_points: dict[int, Floats] = defaultdict(lambda: np.zeros(3))
        for number, end in np.argwhere(at_ends.any(axis=2)):
            place = self._ends[number, end]
            gaps = np.hypot(*(self._points - place).T)
            if gaps.min(initial=np.inf) < NEAR:
                on_points[int(gaps.argmin())] += at_ends[number, end]
            else:
                segment = int(self._supports.nearest(shapely.Point(place)))
                fraction = _fractions(self._segments[[segment]], place[None, None]).round(9).item()
                on_segments[segment, fraction] += at_ends[number, end]
        return on_segments, on_points


def _fractions(segments: Floats, places: Floats) -> Floats:
    """(n, k): how far ``places`` (n, k, 2) are along their ``segments`` (n, 2, 2)."""
    chord = np.diff(segments, axis=1)
    return np.clip(np.sum((places - segments[:, :1]) * chord, axis=2) / np.sum(chord**2, axis=2), 0, 1)


def _line_moments(lines: Pieces) -> Floats:
    x, y = np.moveaxis(gauss_points(lines.ends), 2, 0)
    return np.sum(np.array([x**0, x, y, x**2 + y**2]) * line_forces(lines), axis=(1, 2))


def _area_moments(rims: Pieces) -> Floats:
    """By Green's theorem."""
    x, y = np.moveaxis(gauss_points(rims.ends), 2, 0)
    weights = (rims.value * (rims.ends[:, 1, 1] - rims.ends[:, 0, 1]))[:, None] * WEIGHTS
    return np.sum(np.array([x, x**2 / 2, x * y, x**3 / 3 + x * y**2]) * weights, axis=(1, 2))
