"""Walls as frames: a pier for each straight solid stretch, cut into strips where one section would not stay plane."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from math import ceil, dist
from typing import NamedTuple

import numpy as np
import shapely

from ....fem.data import NodeValues
from ... import plane
from ...grid import DIGITS, NEAR, TOUCH, Point, Segment
from ..geometry.contacts import PARALLEL
from ..geometry.wall_layout import overlap, point_along
from ..geometry.wall_records import Cell, Face, Pair, Panel
from ..layout import Layout
from .arms import Arms
from .faces import level_marks, mean_level, wall_node
from .neighbours import gripped_shares, neighbours_of
from .stiffness import beside_floor, local_bending, pier_modifiers, rectangle

# Where joined piers are tied between two floors. The pieces at the floors are short, so that the forces there are true.
_ROWS = (0.15, 0.5, 0.85)
_SHORTEST = 0.2  # m, between such a row and another
_NARROWEST = 0.5  # m, of a strip cut to meet the wall above or below


class _Strip(NamedTuple):
    face: Face
    line: Segment
    bottom: Pair
    top: Pair
    floors: tuple[Pair, ...]
    on_ground: bool


class _Setting(NamedTuple):
    """What surrounds a strip."""

    joined_edges: int
    has_corners: bool
    extent: Pair  # the elevations of the foot and the head of its whole wall
    gripped: list[float]  # the shares of its length that beams across it bend


def frame_walls(layout: Layout, faces: list[Face]) -> None:
    """Faces that touch. Their spandrels are added apart."""
    solid = [face for face in faces if not face.holes]
    if not solid:
        return
    by_storey = {n: [face for face in solid if face.storey == n] for n in sorted({f.storey for f in solid})}
    extents = {name: _extent([f for f in solid if f.wall.name == name]) for name in {f.wall.name for f in solid}}
    strips = {n: [s for f in own for s in _strips(f, by_storey, extents[f.wall.name])] for n, own in by_storey.items()}
    joints = _joints([strip.line for own in strips.values() for strip in own])
    arms, rows, extent = Arms(layout, joints), _rows(faces), _extent(solid)
    for storey, own in strips.items():
        straight = all(abs(plane.sine(strip.line, own[0].line)) < PARALLEL for strip in own)
        neighbours = neighbours_of(layout, storey)
        places, xy = list(neighbours), np.array(list(neighbours))
        for strip, (edges, met) in zip(own, _contacts(tuple(strip.line for strip in own)), strict=True):
            tied = met or strip.face.wall.name in layout.parts.backfills
            pins = {places[n]: neighbours[places[n]] for n in plane.along(strip.line, xy)[0]}
            meshed = sorted({z for own_rows in pins.values() for z in own_rows})
            edges = min(edges + sum(end in pins for end in strip.line), 2)
            levels = [*meshed, *(rows if tied or (pins and not meshed) else ())]
            gripped = gripped_shares(layout, strip.face, neighbours) if straight else []
            setting = _Setting(joined_edges=edges, has_corners=met and not straight, extent=extent, gripped=gripped)
            strip.face.stacks.append(list(_cells(layout, strip, levels, arms, setting)))
            _pin(layout, arms, strip, pins)
    arms.link()
    for face in solid:  # For the columns, braces and supports there.
        for panel in (panel for panel in face.panels if panel.founded and not panel.on_raft):
            for end, z in enumerate(panel.bottom):
                wall_node(layout, face, panel, end, z)


def _pin(layout: Layout, arms: Arms, strip: _Strip, pins: dict[Point, set[float]]) -> None:
    """A column gets a node at each of the strip's rows. A meshed wall has rows of its own."""
    cells = strip.face.stacks[-1]
    heights = [cells[0].low, *(cell.high for cell in cells)]
    for point, own in pins.items():
        if not own:
            layout.column_cuts[point, strip.face.storey].update(heights)
        for z in heights:
            if not own or round(z, DIGITS) in own:
                arms.pin(strip.line, z, point)


@lru_cache(maxsize=64)
def _contacts(lines: tuple[Segment, ...]) -> tuple[tuple[int, bool], ...]:
    """For each line, how many of its ends lie on the others, and whether they touch it at all."""
    shapes, found = plane.as_lines(lines), []
    for number, line in enumerate(lines):
        others = shapely.multilinestrings(np.delete(shapes, number))
        ends = int(shapely.dwithin(shapely.points(line), others, NEAR).sum())
        found.append((ends, bool(shapely.dwithin(others, shapes[number], NEAR))))
    return tuple(found)


def _extent(faces: list[Face]) -> Pair:
    """The elevations of the foot and the head of a whole wall."""
    panels = [panel for face in faces for panel in face.panels]
    return min(min(panel.bottom) for panel in panels), max(max(panel.top) for panel in panels)


def _joints(lines: list[Segment]) -> list[Point]:
    """The ends and the crossings of the lines."""
    return sorted({end for edge in plane.network(sorted(set(lines)), ()) for end in edge})


def _rows(faces: list[Face]) -> list[float]:
    marks = level_marks(faces)
    ends = [z for face in faces for panel in face.panels for z in (*panel.bottom, *panel.top)]
    floors = sorted({min(ends), *marks, max(ends)})
    kept = sorted({*marks, *(z for face in faces for z in face.clear or ())})
    for low, high in pairwise(floors):
        near = [low, high, *(z for z in kept if low < z < high)]
        between = (round(low + share * (high - low), DIGITS) for share in _ROWS)
        kept += [z for z in between if all(abs(z - other) > _SHORTEST for other in near)]
    return sorted(kept)


def _continues(a: Panel, b: Panel) -> bool:
    """Whether two neighbouring panels stand on the same thing, between the same straight lines."""
    if a.line[1] != b.line[0] or (a.founded, a.on_raft, len(a.floors)) != (b.founded, b.on_raft, len(b.floors)):
        return False
    ratio = dist(*b.line) / dist(*a.line)
    pairs = zip((a.bottom, a.top, *a.floors), (b.bottom, b.top, *b.floors), strict=True)
    return all(abs(p[1] - q[0]) + abs(q[1] - q[0] - ratio * (p[1] - p[0])) < 0.02 for p, q in pairs)


def _strips(face: Face, by_storey: dict[int, list[Face]], extent: Pair) -> Iterator[_Strip]:
    runs = _runs(face.panels)
    next_storeys = by_storey.get(face.storey - 1, []) + by_storey.get(face.storey + 1, [])
    neighbours = [other.stretch.line for other in next_storeys]
    foot, head = extent
    widest = _widest(face, by_storey[face.storey], head - foot, cut=len(runs) > 1)
    for run in runs:
        first, last = run[0], run[-1]
        line = first.line[0], last.line[1]
        cuts = _cuts(line, neighbours, face.stretch.thickness)
        for start, end in pairwise(cuts):
            count = ceil((end - start) / widest - 1e-3)
            for span in pairwise(np.linspace(start, end, count + 1).tolist()):
                yield _strip(face, first, last, span)


def _runs(panels: list[Panel]) -> list[list[Panel]]:
    """Of panels that continue one another."""
    runs = [[panels[0]]]
    for before, panel in pairwise(panels):
        if _continues(before, panel):
            runs[-1].append(panel)
        else:
            runs.append([panel])
    return runs


def _cuts(line: Segment, neighbours: list[Segment], thickness: float) -> list[float]:
    """The distances to its ends, and to the ends of the walls over and under it that leave strips wide enough."""
    marks: list[float] = []
    for other in neighbours:
        marks += overlap(line, other, thickness) or ()
    cuts = [0.0, dist(*line)]
    for mark in sorted(marks):
        if all(abs(mark - cut) >= _NARROWEST - NEAR for cut in cuts):
            cuts.append(mark)
    return sorted(cuts)


def _strip(face: Face, first: Panel, last: Panel, span: Pair) -> _Strip:
    """Between two distances along the run of panels from ``first`` to ``last``."""
    line = first.line[0], last.line[1]
    length = dist(*line)
    start, end = span

    def elevations(of_first: Pair, of_last: Pair) -> Pair:
        z = of_first[0]
        rise = of_last[1] - z
        return z + rise * (start / length), z + rise * (end / length)

    own_line = point_along(line, start), point_along(line, end)
    bottom = elevations(first.bottom, last.bottom)
    top = elevations(first.top, last.top)
    floors = tuple(map(elevations, first.floors, last.floors))
    return _Strip(face, own_line, bottom, top, floors, first.founded and not first.on_raft)


def _widest(face: Face, storey: list[Face], height: float, cut: bool) -> float:
    """Shear lag spares a leg that is short beside the wall's height, and a longer one if it stands alone."""
    own = mean_level(face.panels, "top") - mean_level(face.panels, "bottom")
    _, met = _contacts(tuple(other.stretch.line for other in storey))[storey.index(face)]
    return max(height / 2, own, 2.0) if cut or met else max(height, 3 * own, 6.0)


def _cells(layout: Layout, strip: _Strip, rows: list[float], arms: Arms, setting: _Setting) -> Iterator[Cell]:
    face, model, length = strip.face, layout.model, dist(*strip.line)
    levels = {sum(pair) / 2: pair for pair in (strip.bottom, strip.top, *strip.floors)}
    floors = set(levels)
    bottom, top = sum(strip.bottom) / 2, sum(strip.top) / 2
    for z in (*(face.clear or ()), *rows, *face.landings):
        if bottom < z < top and all(abs(z - other) > 20 * TOUCH for other in levels):
            levels[z] = (z, z)
    heights = sorted(levels)
    nodes = [arms.centre(strip.line, levels[z], strip.on_ground and z == bottom) for z in heights]

    section, (x, y) = rectangle(face.stretch.thickness, length), plane.direction(strip.line)
    axis = (x, y, 0.0) if (x, y) > (0, 0) else (-x, -y, 0.0)
    foot, head = setting.extent
    beyond = max(bottom - foot, 0), max(head - top, 0)
    modifiers = pier_modifiers(face, length, np.diff(heights).tolist(), setting.joined_edges, beyond)
    modifiers["Asy"] *= local_bending(face, top - bottom, setting.gripped)
    # A frame's mass is lumped on its axis, which leaves out that of the wall turning about it.
    polar = face.mass * face.wall.material.density * section.A * length**2 / 12

    for (i, j), (low, high) in zip(pairwise(nodes), pairwise(heights), strict=True):
        own = modifiers
        if setting.has_corners and floors & {low, high}:
            own = modifiers | {"Asy": modifiers["Asy"] * beside_floor(face, length, high - low)}
        frame = model.add_frame(i, j, section, face.wall.material, z_axis=axis, modifiers=own)
        if polar:
            inertia = (0.0, 0.0, 0.0, 0.0, 0.0, polar * (high - low) / 2)
            model._data.masses += NodeValues(i, inertia), NodeValues(j, inertia)
        yield Cell(frame, strip.line, (i,), (j,), low, high)
