"""What lies on each storey, as the anatomy's solids in plan, about the plan's origin."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely

from ..._types import Floats, Ints
from ...errors import Note
from ...fem.anatomy.declared import BRACE, COLUMN, COUPLING_BEAM, PIER, SLAB, STAIRS, links_in
from ...fem.anatomy.meetings import shell_corners
from ...fem.anatomy.member import Member, Span
from ...fem.anatomy.slabs.slab import covered_by
from ...fem.data import Shell
from ...fem.structure import Structure
from ...materials.ribs import Ribs
from ..scenes.symbols import brace_diagonals

GROUND = -1  # the level of beams that lie on the ground
BEAM, WALL = "beam", "wall"
BRACES, INFILLS, DAMPERS = Note("Brace or link"), Note("Infill wall"), Note("Damper")


class Solid(NamedTuple):
    kind: str  # COLUMN, BEAM, WALL or BRACE
    shape: shapely.Geometry
    line: Floats | None  # (2 ends, 2): its axis, if it is long in plan
    width: float  # across that axis
    name: str
    size: str  # in mm
    frames: tuple[int, ...]
    shells: tuple[int, ...] = ()
    setting: Floats | None = None  # the points that a wall is set out from


class Deck(NamedTuple):
    """A floor that has no shells."""

    name: Note
    shape: shapely.Geometry
    span: float | None  # degrees from X, if it spans one way


@dataclass(eq=False)
class Storey:
    """The floors of a level, and what stands under them."""

    level: int
    name: str
    elevations: list[float] = field(default_factory=list)  # of its floors
    solids: list[Solid] = field(default_factory=list)
    outlines: list[shapely.Geometry] = field(default_factory=list)
    slabs: dict[Note, shapely.Geometry] = field(default_factory=dict)  # where it has each section of meshed slab
    decks: list[Deck] = field(default_factory=list)
    links: dict[Note, dict[int, Floats]] = field(default_factory=dict)  # by kind and by link: its ends

    def of_kind(self, kind: str) -> list[Solid]:
        return [solid for solid in self.solids if solid.kind == kind]

    @cached_property
    def shapes(self) -> list[shapely.Geometry]:
        """All that it has."""
        links = [shapely.LineString(ends) for own in self.links.values() for ends in own.values()]
        return [*self.outlines, *self.slabs.values(), *(solid.shape for solid in self.solids), *links]

    @cached_property
    def places(self) -> list[bytes]:
        """By solid: equal for those that lie over one another."""
        bounds = shapely.bounds([solid.shape for solid in self.solids]).reshape(-1, 4)
        return [solid.kind.encode() + own.tobytes() for solid, own in zip(self.solids, to_the_mm(bounds), strict=True)]

    @cached_property
    def likeness(self) -> Hashable:
        """Equal for storeys whose shapes and sizes are the same."""
        solids = frozenset(zip(self.places, (solid.size for solid in self.solids), strict=True))
        floors = frozenset(map(_figures, self.outlines))
        slabs = frozenset((name, _figures(shape)) for name, shape in self.slabs.items())
        links = frozenset(
            (kind, to_the_mm(ends).tobytes()) for kind, own in self.links.items() for ends in own.values()
        )
        decks = frozenset((deck.name, deck.span, _figures(deck.shape)) for deck in self.decks)
        return solids, floors, slabs, decks, links


def to_the_mm(values: Floats) -> Floats:
    """To compare places. Half millimetres are common, and round-off must not send them either way."""
    return (values + 1e-5).round(3) + 0.0


def _figures(shape: shapely.Geometry) -> tuple[float, ...]:
    centre = shapely.get_coordinates(shape.centroid).ravel()
    return tuple(to_the_mm(np.array([shape.area, shape.length, *centre])).tolist())


def alike(storeys: Iterable[Storey], more: Callable[[Storey], Hashable] = lambda _: None) -> list[list[Storey]]:
    """In sets that have the same shapes, and the same of whatever ``more`` gives."""
    sets = defaultdict(list)
    for storey in storeys:
        sets[storey.likeness, more(storey)].append(storey)
    return list(sets.values())


def levels_of(structure: Structure, nodes: Ints) -> Ints:
    """For each row of nodes, the highest level that any of them belongs to."""
    floors = structure.floors
    owner = floors.owner.copy()
    for level, own in enumerate(floors.nodes):
        owner[own] = level
    return owner[nodes].max(axis=1, initial=GROUND)


def storeys_of(structure: Structure) -> list[Storey]:
    """From the bottom up. The ground comes first, if any member lies on it."""
    anatomy, names = structure.anatomy, structure.floors.names
    storeys = {GROUND: Storey(GROUND, ""), **{level: Storey(level, name) for level, name in enumerate(names)}}
    for level, elevation, outline in zip(
        anatomy.layout.level, anatomy.layout.elevations, anatomy.outlines, strict=True
    ):
        storeys[level].elevations.append(float(elevation))
        if outline.area:
            storeys[level].outlines.append(outline.shape)
    for level, solid in (*_members(structure), *_walls(structure)):
        storeys[level].solids.append(solid)
    _add_slabs(structure, storeys)
    _add_decks(structure, storeys.values())
    _add_links(structure, storeys)
    return [storey for storey in storeys.values() if storey.level != GROUND or storey.solids]


def _members(structure: Structure) -> Iterator[tuple[int, Solid]]:
    anatomy = structure.anatomy
    walls = anatomy.walls
    levels = anatomy.layout.level.tolist()
    in_walls = {frame for beam in walls.coupling_beams for frame in beam.piece.frames.tolist()}
    in_walls.update(np.flatnonzero(walls.pier_of_frame >= 0).tolist())
    known: dict[bytes, Solid] = {}  # Most members lie over one that is the same.
    for member in anatomy.members:
        is_drawn_as_wall = member.role in (PIER, COUPLING_BEAM) and in_walls.issuperset(member.frames)
        if member.idle or is_drawn_as_wall:
            continue
        figures = [array.tobytes() for span in member.spans for array in (span.points[:, :2], span.outline)]
        likeness = b"".join([member.role.encode(), *figures])
        if likeness not in known:
            known[likeness] = _solid_of(member)
        level = GROUND if member.floor < 0 else levels[member.floor]
        yield level, known[likeness]._replace(name=member.name, frames=member.frames)


def _solid_of(member: Member) -> Solid:
    first = member.spans[0]
    last = member.spans[-1]
    sizes = list(dict.fromkeys(map(_size, member.spans)))
    size = f"{sizes[0]} … {sizes[-1]}" if len(sizes) > 2 else " / ".join(sizes)
    solid = partial(Solid, name=member.name, size=size, frames=member.frames)
    start = first.points[0, :2]
    end = last.points[1, :2]
    line = np.array([start, end])
    if member.role == BRACE:
        return solid(kind=BRACE, shape=shapely.linestrings(line), line=line, width=0.0)
    if member.role in (COLUMN, PIER) or last.is_steep:
        at_head = shapely.make_valid(last.footprint(1))
        return solid(kind=COLUMN, shape=at_head, line=None, width=0.0)
    shadows = [span.shadow() for span in member.spans]
    shape = shadows[0] if len(shadows) == 1 else shapely.union_all(shadows)
    span_widths = (float(np.ptp(span.outline @ span.axes[1])) for span in member.spans)
    width = max(span_widths)
    return solid(kind=BEAM, shape=shape, line=line, width=width)


def _size(span: Span) -> str:
    corners = span.outline @ span.axes[1:].T
    b, h = (1e3 * (corners.max(axis=0) - corners.min(axis=0))).tolist()
    is_round = len(corners) > 12 and np.ptp(np.hypot(*corners.T)) < 1e-6 * b
    return f"Ø{b:.0f}" if is_round else f"{b:.0f}×{h:.0f}"


def _walls(structure: Structure) -> Iterator[tuple[int, Solid]]:
    walls = structure.anatomy.walls
    levels = {name: level for level, name in enumerate(structure.floors.names)}
    for pier in walls.piers:
        strip = max(pier.strips or pier.lines, key=lambda strip: strip.length)
        length_mm = 1e3 * strip.length
        thickness_mm = 1e3 * strip.thickness
        size = f"{length_mm:.0f}×{thickness_mm:.0f}"
        setting = np.vstack([line.ends for line in pier.lines])
        solid = Solid(
            kind=WALL,
            shape=pier.footprint,
            line=strip.ends,
            width=strip.thickness,
            name=pier.piece.name,
            size=size,
            frames=tuple(pier.frames),
            shells=tuple(pier.shells),
            setting=setting,
        )
        yield levels.get(pier.storey, GROUND), solid
    for beam in walls.coupling_beams:
        strip, piece = beam.line, beam.piece
        width_mm = 1e3 * strip.thickness
        depth_mm = 1e3 * np.ptp(beam.levels)
        size = f"{width_mm:.0f}×{depth_mm:.0f}"
        solid = Solid(
            kind=BEAM,
            shape=strip.shape,
            line=strip.ends,
            width=strip.thickness,
            name=piece.name,
            size=size,
            frames=tuple(piece.frames.tolist()),
            shells=tuple(piece.shells.tolist()),
        )
        yield levels.get(piece.storey, GROUND), solid
    for each in walls.unshaped:
        shells = np.array(each.shells, dtype=np.intp)
        corners = shell_corners(structure)[shells]
        on_level = levels_of(structure, corners)
        for level in np.unique(on_level).tolist():
            own = on_level == level
            own_shells = shells[own]
            in_plan = structure.anatomy.xyz[corners[own], :2]
            edges = shapely.linestrings(in_plan)
            half_thickness = structure.shells.thickness[own_shells] / 2
            footprints = shapely.buffer(edges, half_thickness, quad_segs=2)
            shape = shapely.union_all(footprints)
            ids = tuple(own_shells.tolist())
            yield level, Solid(WALL, shape, line=None, width=0.0, name=each.name, size="", frames=(), shells=ids)


def _add_slabs(structure: Structure, storeys: dict[int, Storey]) -> None:
    anatomy, records = structure.anatomy, structure.data.shells
    corners = shell_corners(structure)
    slabs = np.flatnonzero(np.isin(anatomy.shell_roles, (SLAB, STAIRS)))
    is_stairs = (anatomy.shell_roles[slabs] == STAIRS).tolist()
    sections = defaultdict(list)
    slab_levels = levels_of(structure, corners[slabs]).tolist()
    for shell, level, stairs in zip(slabs.tolist(), slab_levels, is_stairs, strict=True):
        record = records[shell]
        sections[level, stairs, record.thickness, record.ribs, record.bending > 0].append(shell)
    covered: dict[bytes, shapely.Geometry] = {}
    for (level, stairs, *_), shells in sections.items():
        rings = anatomy.xyz[corners[shells], :2].round(6)
        likeness = rings.tobytes()
        if likeness not in covered:
            covered[likeness] = covered_by(rings)
        outline = covered[likeness]
        name = _slab_name(records[shells[0]], stairs)
        own = storeys[level].slabs
        own[name] = own[name] | outline if name in own else outline


def _slab_name(record: Shell, is_stairs: bool) -> Note:
    if is_stairs:
        return Note("Stairs or ramp, {mm} mm", mm=round(1e3 * record.thickness))
    return _floor_name(record.thickness, record.ribs) if record.bending else Note("Floor without bending stiffness")


def _floor_name(thickness: float, ribs: Ribs | None) -> Note:
    mm = round(1e3 * thickness)
    if ribs is None:
        return Note("Solid slab, {mm} mm", mm=mm)
    return Note("Waffle slab, {mm} mm", mm=mm) if ribs.ways == 2 else Note("Ribbed slab, {mm} mm", mm=mm)


def _add_decks(structure: Structure, storeys: Iterable[Storey]) -> None:
    """Only a ``Building`` says what they are."""
    described, origin = structure.data.description, structure.anatomy.origin[:2]
    floors = [floor for floor in described.floors if floor.kind != "meshed"] if described else []
    for storey, floor in product(storeys, floors):
        if storey.name in floor.storeys and floor.thickness:
            outline, *holes = (np.array(ring) - origin for ring in floor.rings)
            name = _floor_name(floor.thickness, floor.ribs)
            storey.decks.append(Deck(name, shapely.Polygon(outline, holes), floor.span))


def _add_links(structure: Structure, storeys: dict[int, Storey]) -> None:
    """Those that have a length in plan. The crosses of rigid braces are numbered after the links."""
    nodes = np.vstack([structure.links.nodes, brace_diagonals(structure)])
    ends = structure.anatomy.xyz[nodes, :2]
    kinds = dict.fromkeys(links_in(structure.data, "infill"), INFILLS)
    kinds |= dict.fromkeys(links_in(structure.data, "damper"), DAMPERS)
    levels = levels_of(structure, nodes)
    for link in np.flatnonzero(np.ptp(ends, axis=1).max(axis=1) > 1e-3).tolist():
        storeys[levels[link]].links.setdefault(kinds.get(link, BRACES), {})[link] = ends[link]
