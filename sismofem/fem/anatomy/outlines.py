"""The real outline of each floor, with its holes, whether or not the model has nodes there."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from ..._arrays import ints
from ..._types import Floats, Ints
from ..data import Deck, SolidPart
from ..frozen import Frozen
from .declared import SLAB, Roles
from .floors.layout import FloorLayout
from .labels import free_sides
from .meetings import shell_corners
from .thresholds import MOSTLY_ENCLOSED

_NEAR = 0.05  # m
_GRID = 1e-6  # m, to which corners are rounded, so that edges that were drawn to meet do meet


@dataclass(frozen=True, eq=False)
class Outline:
    """In plan, about the plan's origin. The floor of a plane model is a line, and that of a stick a point."""

    shape: shapely.Geometry
    decks: tuple[Deck, ...]  # its slabs that have no shells, in the model's coordinates
    stated: bool  # by slabs. Otherwise it is what its beams enclose, or the hull of its nodes.

    @property
    def area(self) -> float:
        return float(self.shape.area)

    def width(self, direction: Floats) -> float:
        """Its size along a unit vector in plan."""
        return float(np.ptp(shapely.get_coordinates(self.shape) @ direction))


def deck_shape(deck: Deck | SolidPart, origin: Floats) -> shapely.Polygon:
    rings = [_rounded(np.array(ring) - origin[:2]) for ring in deck.rings]
    return shapely.Polygon(rings[0], rings[1:])


def find_outlines(structure: Frozen, layout: FloorLayout, shell_roles: Roles, origin: Floats) -> list[Outline]:
    plan = _rounded(structure.coordinates[:, :2] - origin[:2])
    nodes: list[Ints] = [np.flatnonzero(layout.floor_of == floor) for floor in range(len(layout))]
    hulls = [shapely.convex_hull(shapely.multipoints(plan[own])) for own in nodes]
    decks = _decks_by_floor(structure, nodes, hulls, origin)
    panels = ints((panel.nodes for panel in structure.data.panels), 4)
    cells = np.vstack([shell_corners(structure)[shell_roles == SLAB], panels])
    floor_of_cells = _floor_of(layout, cells)
    edges = layout.graph.ends[layout.graph.joins]
    floor_of_edges = _floor_of(layout, edges)

    outlines = []
    for floor, hull in enumerate(hulls):
        slabs = [deck_shape(deck, origin) for deck in decks[floor]]
        if (floor_of_cells == floor).any():
            slabs.append(_covered(plan, cells[floor_of_cells == floor]))
        shape = shapely.union_all(shapely.make_valid(slabs)) if slabs else shapely.Polygon()
        stated = shape.area > 0
        if not stated:
            drawn = layout.graph.drawn[layout.graph.joins]
            bays = _enclosed(plan[edges[(floor_of_edges == floor) & drawn]])
            shape = bays if bays.area > MOSTLY_ENCLOSED * hull.area else hull
        outlines.append(Outline(shapely.simplify(shape, 10 * _GRID), tuple(decks[floor]), stated))
    return outlines


def _rounded(points: Floats) -> Floats:
    return np.round(points / _GRID) * _GRID


def _floor_of(layout: FloorLayout, nodes: Ints) -> Ints:
    """For each row of nodes, the floor that has them all, or -1."""
    floors = layout.floor_of[nodes]
    return np.where((floors == floors[:, :1]).all(axis=1), floors[:, 0], -1)


def _decks_by_floor(
    structure: Frozen, nodes: list[Ints], hulls: list[shapely.Geometry], origin: Floats
) -> list[list[Deck]]:
    """Of the floors at its height, a deck belongs to the one that it overlaps most, or else to the nearest."""
    z = structure.coordinates[:, 2]
    lowest = np.array([z[own].min() for own in nodes])
    highest = np.array([z[own].max() for own in nodes])
    decks: list[list[Deck]] = [[] for _ in nodes]
    for deck in structure.data.decks:
        shape = shapely.make_valid(deck_shape(deck, origin))
        level = np.flatnonzero((lowest - _NEAR <= deck.z) & (deck.z <= highest + _NEAR)).tolist()
        closeness = [shape.intersection(hulls[floor]).area - shape.distance(hulls[floor]) for floor in level]
        if level:
            decks[level[int(np.argmax(closeness))]].append(deck)
    return decks


def _covered(plan: Floats, cells: Ints) -> shapely.Geometry:
    """The union of some shells. Tracing their free edges is much quicker, and is right if the mesh conforms."""
    polygons = shapely.polygons(plan[cells])
    traced = shapely.build_area(shapely.multilinestrings(shapely.linestrings(plan[free_sides(cells)])))
    if traced.is_valid and np.isclose(traced.area, shapely.area(polygons).sum(), rtol=1e-6):
        return traced
    return shapely.union_all(shapely.make_valid(polygons), grid_size=_GRID)


def _enclosed(segments: Floats) -> shapely.Geometry:
    """The bays between beams and walls, given as (edges, 2 ends, 2)."""
    if not len(segments):
        return shapely.Polygon()
    network = shapely.union_all(shapely.linestrings(segments), grid_size=_GRID)
    return shapely.union_all(shapely.get_parts(shapely.polygonize(shapely.get_parts(network))))
