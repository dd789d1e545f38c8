"""How piers stand on each other, on columns and on floors."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ..floors.layout import FloorLayout
from ..member import Member
from ..thresholds import ALIKE_LENGTHS, SETBACK, STANDS_ON, WALL_GAP, WALL_NEAR, WALL_OVERHANG, WALL_OVERLAP
from .pieces import Elements
from .pier import ON_COLUMNS, ON_FLOOR, ON_GROUND, ON_WALL, CouplingBeam, Pier, Standing


class _Solid(NamedTuple):
    """A prism."""

    owner: Pier | CouplingBeam | Member
    shape: shapely.Geometry
    bottom: float
    top: float


def find_standings(
    elements: Elements,
    layout: FloorLayout,
    sections: list[list[Pier]],
    coupling_beams: Sequence[CouplingBeam],
    columns: Sequence[Member],
) -> dict[Pier, Standing]:
    piers = sorted((pier for section in sections for pier in section), key=lambda pier: round(pier.bottom, 6))
    solids = [_Solid(pier, _on_centre_lines(pier), pier.bottom, pier.top) for pier in piers]
    solids += [_Solid(beam, beam.line.shape, *beam.levels) for beam in coupling_beams]
    solids += [_Solid(each, each.spans[-1].footprint(1), *elements.xyz[each.ends, 2]) for each in columns]
    tree = shapely.STRtree([solid.shape for solid in solids])
    basements = {storey.name for storey in layout.storeys if storey.basement}

    standings: dict[Pier, Standing] = {}
    carriers: dict[Pier, list[Pier]] = {}
    for pier, own in zip(piers, solids, strict=False):
        near = [solids[n] for n in sorted(tree.query(own.shape, "intersects"))]
        under = [solid for solid in near if _is_under(solid, own)]
        between_floors = _between_floors(elements, layout, pier)
        free_height = max(pier.height, between_floors)
        standing = Standing(pier, pier.top, free_height, pier.storey in basements, holds_floor=between_floors > 0)
        standing.posts = [_place_along(pier, solid) for solid in near if _is_post(solid, own)]
        standing.columns = [solid.owner for solid in near if _is_cast_in(elements, solid, pier)]
        standing.bearings = _bearings(pier, own, under)
        carriers[pier] = _carriers(own, under)
        standing.stands_on = _support(elements, layout, pier, own, under, standing)
        if carriers[pier]:
            _stand_on(pier, standing, carriers[pier][0], standings[carriers[pier][0]])
        standing.run.append(pier)
        standings[pier] = standing

    for pier in reversed(piers):
        for lower in carriers[pier]:
            _carry(lower, standings[lower], pier, standings)
    for section in sections:
        _hang_on_neighbours([standings[pier] for pier in section])
    return standings


def _on_centre_lines(pier: Pier) -> shapely.Geometry:
    return pier.lines[0].shape if len(pier.lines) == 1 else pier.footprint


def _is_under(lower: _Solid, upper: _Solid) -> bool:
    gap = upper.bottom - lower.top
    return lower.bottom < upper.bottom - WALL_NEAR and -WALL_OVERLAP < gap < WALL_GAP


def _is_post(solid: _Solid, own: _Solid) -> bool:
    return isinstance(solid.owner, Member) and abs(solid.bottom - own.top) < WALL_GAP


def _place_along(pier: Pier, solid: _Solid) -> float:
    return float(pier.line.to_local(shapely.get_coordinates(solid.shape.centroid))[0, 1])


def _is_cast_in(elements: Elements, solid: _Solid, pier: Pier) -> bool:
    if not isinstance(solid.owner, Member) or min(solid.top, pier.top) - max(solid.bottom, pier.bottom) < WALL_GAP:
        return False
    axis = elements.xyz[solid.owner.ends, :2]
    return any(line.holds(axis).all() for line in pier.lines)


def _carriers(own: _Solid, under: list[_Solid]) -> list[Pier]:
    """The piers that it stands on, with the one that it shares most with first."""
    shared = {}
    for solid in under:
        if isinstance(solid.owner, Pier):
            area = (own.shape & solid.shape).area
            if area > STANDS_ON * min(own.shape.area, solid.shape.area):
                shared[solid.owner] = round(area, 6)
    return sorted(shared, key=lambda pier: -shared[pier])


def _bearings(pier: Pier, own: _Solid, under: list[_Solid]) -> list[tuple[float, float]]:
    """Stretches along its longest line, from that line's centre. Those that overlap are one."""
    stretches = []
    for solid in under:
        contact = own.shape & solid.shape
        if contact.area > WALL_NEAR**2:
            along = pier.line.to_local(shapely.get_coordinates(contact))[:, 1]
            stretches.append((float(along.min()), float(along.max())))
    merged: list[tuple[float, float]] = []
    for start, end in sorted(stretches):
        if merged and start < merged[-1][1] + WALL_NEAR:
            merged[-1] = (merged[-1][0], max(merged[-1][1], end))
        else:
            merged.append((start, end))
    return merged


def _support(
    elements: Elements, layout: FloorLayout, pier: Pier, own: _Solid, under: list[_Solid], standing: Standing
) -> str:
    on_walls = [own.shape & solid.shape for solid in under if not isinstance(solid.owner, Member)]
    if sum(contact.area for contact in on_walls) > STANDS_ON * own.shape.area:
        return ON_WALL
    nodes = elements.nodes(np.array(pier.frames, np.intp), np.array(pier.shells, np.intp))
    if layout.ground[nodes].any() or (layout.body[nodes] < 0).any():
        return ON_GROUND
    if standing.bearings:
        reach = (0.5 - WALL_OVERHANG) * pier.length - 1e-9
        if standing.bearings[0][0] < -reach and standing.bearings[-1][1] > reach:
            return ON_COLUMNS
    return ON_WALL if _carriers(own, under) else ON_FLOOR


def _stand_on(pier: Pier, standing: Standing, parent: Pier, below: Standing) -> None:
    standing.parent = parent
    if below.buried != standing.buried:
        return
    ratio = parent.length / pier.length
    if ratio < SETBACK - 1e-9:
        standing.root = below.root
    if max(ratio, 1 / ratio) < ALIKE_LENGTHS - 1e-9 and below.run[-1] is parent:
        standing.run = below.run


def _carry(lower: Pier, standing: Standing, upper: Pier, standings: dict[Pier, Standing]) -> None:
    """A wall that goes on down into a basement keeps its root at the ground."""
    above = standings[upper]
    standing.top = max(standing.top, above.top)
    goes_on_down = lower.length < (SETBACK - 1e-9) * upper.length
    if standing.buried and goes_on_down and not standings[above.root].buried:
        standing.root = above.root


def _hang_on_neighbours(section: list[Standing]) -> None:
    """A leg with nothing under it hangs on those that it is cast with."""
    if any(standing.stands_on != ON_FLOOR for standing in section):
        for standing in section:
            if standing.stands_on == ON_FLOOR:
                standing.stands_on = ON_WALL


def _between_floors(elements: Elements, layout: FloorLayout, pier: Pier) -> float:
    """The height between the floors that hold it, which may be several storeys; zero if it carries no floor."""
    walks = layout.columns
    heads, feet = elements.xyz[walks.head], elements.xyz[walks.foot]
    middle = (pier.bottom + pier.top) / 2
    passing = np.flatnonzero((heads[:, 2] > middle) & (feet[:, 2] < middle))
    is_own = np.any([line.holds(heads[passing, :2]) for line in pier.lines], axis=0)
    heights = walks.heights[passing[is_own]]
    return float(heights.min()) if len(heights) else 0.0
