"""Loads on membranes and decks, taken to the members, walls and slabs round them by the modeller's load paths."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from ....._types import Floats
from .....building.grid import Point, Segment
from .....building.load_path.path import LoadPath, Shares
from .....errors import Note
from ..objects import Objects
from ..rows import blaming, refuse
from .bars import Bar
from .bays import framed_bays
from .loader import Case, Loader
from .mesh import Mesh, sides_of
from .sheets import Sheet
from .space import Edge, edge

_CANTILEVER = 0.02  # the mean lever arm of a load, in m, that is more than rounding


class Spanning:
    """The ways of the loads over one floor, which floors that are alike share."""

    def __init__(self, shape: shapely.Geometry, segments: Sequence[Segment], points: Sequence[Point], spans: int):
        self._given = [(part, 0.0 if spans == 1 else None) for part in shapely.get_parts(shape)], segments, points
        inner = bool(points) and shapely.contains_xy(shape, points).any()
        self.bays = framed_bays(shape, segments) if spans == 2 and not inner else None

    @cached_property
    def path(self) -> LoadPath:
        return LoadPath(*self._given)

    @cached_property
    def unit(self) -> Shares:
        """Of a uniform load of one."""
        return self.path.carry([(None, 1.0)])


class Carriers:
    """``pieces`` are the lines that can take a load: a stretch of a member, or None for one that loads its two ends.

    Those are the edges of walls and slabs, and lines with no section, between the ``firm`` points on them.
    """

    def __init__(self, objects: Objects, mesh: Mesh, bars: Sequence[Bar], loader: Loader) -> None:
        self.objects = objects
        self.mesh = mesh
        self.loader = loader
        self.pieces: dict[Edge, tuple[Bar, float, float] | None] = {}
        self.firm = {point for point, held in mesh.held.items() if 2 in held}
        self.firm |= {mesh.point[joint] for link in objects.links for joint in (link.i, link.j) if joint}
        bearing_sheets = (sheet for sheet in mesh.sheets if sheet.bears)
        for sheet in bearing_sheets:
            self.firm.update(point for cell in sheet.cells for point in cell)
            if objects.etabs:
                self.pieces |= {side: None for face in sheet.faces for ring in face.rings for side in sides_of(ring)}
        framed_bars = (bar for bar in bars if bar.frames)
        for bar in framed_bars:
            self.firm.update(bar.points)
            for (a, start), (b, end) in pairwise(bar.joints):
                self.pieces[edge(a, b)] = (bar, start, end) if a < b else (bar, end, start)
        bare_lines = (bar for bar in bars if not bar.frames)
        for bar in bare_lines:
            firm_points = (point for point in bar.points if point in self.firm)
            for a, b in pairwise(firm_points):
                self.pieces.setdefault(edge(a, b), None)
        self.known: dict[object, Spanning] = {}
        self.neighbours: dict[int, list[int]] = {}
        for a, b in self.pieces:
            self.neighbours.setdefault(a, []).append(b)

    def spread(self, case: Case, ends: Edge, span: Sequence[float], first: Floats, last: Floats) -> None:
        """A trapezoid between two fractions of the way from one point to the next."""
        piece = self.pieces.get(edge(*ends))
        if piece is None:
            self.loader.between(case, ends, span, first.tolist(), last.tolist())
            return
        bar, (start, end) = piece[0], piece[1:] if ends[0] < ends[1] else piece[:0:-1]
        a, b = (start + fraction * (end - start) for fraction in span)
        values = (first.tolist(), last.tolist())[:: 1 if a < b else -1]
        self.loader.along(case, bar, sorted((a, b)), *values)

    def single(self, case: Case, ends: Edge, fraction: float, force: Floats) -> None:
        piece = self.pieces.get(edge(*ends))
        if piece is None:
            for point, share in zip(ends, (1 - fraction, fraction), strict=True):
                self.loader.on_point(case, point, (share * force).tolist())
            return
        start, end = piece[1:] if ends[0] < ends[1] else piece[:0:-1]
        self.loader.at(case, piece[0], start + fraction * (end - start), force.tolist())


class Tributary:
    """One area, spanning along its axis 1 or two ways."""

    def __init__(self, carriers: Carriers, sheet: Sheet, spans: int) -> None:
        self._carriers = carriers
        self._sheet = sheet
        self._spans = spans
        on = carriers.mesh.points_on(sheet)
        # In order of place, so that floors which are alike have the same path.
        places = zip(on, sheet.flat(list(on)), strict=True)
        self._flat = dict(sorted(places, key=lambda item: item[1]))
        rank = {point: n for n, point in enumerate(self._flat)}
        pairs = ((a, b) for a in on for b in carriers.neighbours.get(a, ()) if b in on)
        lower_first = ((a, b) if rank[a] < rank[b] else (b, a) for a, b in pairs)
        self._edges = sorted(lower_first, key=lambda ends: (rank[ends[0]], rank[ends[1]]))
        on_edges = {point for pair in self._edges for point in pair}
        self._points = [point for point in self._flat if point in carriers.firm and point not in on_edges]

    @cached_property
    def _spanning(self) -> Spanning:
        area, flat, shape = self._sheet.area, self._flat, self._sheet.shape
        segments, points = tuple((flat[a], flat[b]) for a, b in self._edges), tuple(flat[p] for p in self._points)
        key, known = (shape.wkb, segments, points, self._spans), self._carriers.known
        if key not in known:
            known[key] = Spanning(shape, segments, points, self._spans)
            with blaming(area.line, f"area {area.label}"):
                if known[key].bays is None and not known[key].path.supported:
                    refuse(
                        area.line,
                        f"area {area.label} rests on no member, wall or slab. Support it, or make it a shell.",
                    )
        return known[key]

    def uniform(self, case: Case, value: Floats) -> None:
        bays, carriers = self._spanning.bays, self._carriers
        if bays is None:
            self._put(case, self._spanning.unit, value)
            return
        vector = value.tolist()
        for number, trapezoids in bays.items():
            ends = self._edges[number]
            piece = carriers.pieces[edge(*ends)]
            if piece and carriers.objects.etabs:  # A piece is then one frame, and its mass is placed apart.
                carriers.loader.on_frame(
                    case, piece[0], piece[1:] if ends[0] < ends[1] else piece[:0:-1], trapezoids, vector
                )
                continue
            for start, end, first, last in trapezoids:
                carriers.spread(case, ends, (start, end), first * value, last * value)

    def line(self, case: Case, segment: Segment, value: Floats) -> bool:
        """Whether the line lies on the area."""
        shares = self._spanning.path.carry((), [(segment, 1.0)])
        if not shares.missed:
            self._put(case, shares, value)
        return not shares.missed

    def _put(self, case: Case, shares: Shares, value: Floats) -> None:
        carriers = self._carriers
        arms: list[tuple[Edge, float, Floats]] = []
        for number, stretches in shares.spread.items():
            ends = self._edges[number]
            for start, end, first, last in stretches:
                carriers.spread(case, ends, (start, end), first[0] * value, last[0] * value)
                if first[1] or first[2] or last[1] or last[2]:
                    length = (end - start) * carriers.mesh.space.distance(*ends)
                    middle = (start + end) / 2
                    moments = np.add(first, last)[1:] * length / 2
                    arms.append((ends, middle, moments))
        for (number, fraction), load in shares.on_segments.items():
            segment = self._edges[number]
            carriers.single(case, segment, fraction, load[0] * value)
            arms.append((segment, fraction, load[1:]))
        for number, load in shares.on_points.items():
            point = self._points[number]
            force = load[0] * value
            carriers.loader.on_point(case, point, force.tolist())
            arms.append(((point, point), 0.0, load[1:]))
        overhang_moment = sum(np.abs(arm).sum() for _, _, arm in arms)
        if overhang_moment > _CANTILEVER * shares.moments[0]:
            self._overhang(case, arms, value)

    def _overhang(self, case: Case, arms: list[tuple[Edge, float, Floats]], value: Floats) -> None:
        """Its moments go to the joints, since the members between them may be unable to twist."""
        for ends, fraction, arm in arms:
            moment = np.cross(arm @ self._sheet.axes[:2], value)
            for point, share in zip(ends, (1 - fraction, fraction), strict=True):
                self._carriers.loader.on_point(case, point, [0.0, 0.0, 0.0, *(share * moment).tolist()])
        note = Note(
            "Area {names} has no bending stiffness but overhangs its supports, so its load twists them. "
            "Add beams under it, or make it a shell.",
            names=self._sheet.area.label,
        )
        self._carriers.objects.warnings.append(note)
