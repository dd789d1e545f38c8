"""Slabs that are not meshed, kept in the model with their real outlines and holes."""

import shapely

from ....fem.data import Deck, SolidPart
from ...parts.slabs import Slab
from ..geometry.plan import Plan
from ..layout import Layout


def add_decks(layout: Layout) -> None:
    known: dict[Plan, list[tuple[shapely.Polygon, Slab, float | None, tuple[SolidPart, ...]]]] = {}
    for floor in layout.floors:
        plan = floor.plan
        if plan not in known:
            bare = [slab for slab in plan.slabs if slab.kind != "meshed"]
            pieces = [(piece, slab) for slab in bare for piece in shapely.get_parts(slab.shape) if piece.area]
            known[plan] = [
                (piece, slab, _volume(plan, slab, piece), _solid_parts(plan, slab, piece)) for piece, slab in pieces
            ]
        for piece, slab, volume, solid_parts in known[plan]:
            deck = Deck(
                z=floor.surface.z(piece.centroid.coords[0]),
                rings=_rings(piece),
                thickness=slab.ribs.topping if slab.ribs else slab.thickness,
                volume=None if volume is None else volume * floor.surface.stretch,
                material=slab.material,
                slopes=(floor.surface.along_x, floor.surface.along_y),
                solid_parts=solid_parts,
            )
            layout.model._add_deck(deck)


def _volume(plan: Plan, slab: Slab, piece: shapely.Polygon) -> float | None:
    """Of its concrete, were it level, with its solid heads and drop panels."""
    if slab.thickness is None:
        return None
    volume = 0.0
    for zone in plan.sections[plan.slabs.index(slab)]:
        depth = zone.thickness or 0.0
        solid = 1 - zone.ribs.voids(depth) if zone.ribs else 1.0
        volume += depth * solid * (zone.shape & piece).area
    return volume


def _solid_parts(plan: Plan, slab: Slab, piece: shapely.Polygon) -> tuple[SolidPart, ...]:
    """Where it has another section than its usual one."""
    parts = []
    for zone in plan.sections[plan.slabs.index(slab)]:
        if zone.thickness and (zone.thickness, zone.ribs) != (slab.thickness, slab.ribs):
            shapes = shapely.get_parts(zone.shape & piece)
            parts += [SolidPart(_rings(shape), zone.thickness) for shape in shapes if shape.area]
    return tuple(parts)


def _rings(shape: shapely.Polygon) -> tuple[tuple[tuple[float, ...], ...], ...]:
    return tuple(tuple(ring.coords[:-1]) for ring in shapely.get_rings(shape))
