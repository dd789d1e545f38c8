"""Slabs that are not meshed, kept in the model with their real outlines and holes."""

import shapely

from ....fem.data import Deck
from ...parts.slabs import Slab
from ..geometry.plan import Plan
from ..geometry.slab_zones import sections_of
from ..layout import Layout


def add_decks(layout: Layout) -> None:
    known: dict[Plan, list[tuple[shapely.Polygon, Slab, float | None]]] = {}
    for floor in layout.floors:
        plan = floor.plan
        if plan not in known:
            bare = [slab for slab in plan.slabs if slab.kind != "meshed"]
            pieces = [(piece, slab) for slab in bare for piece in shapely.get_parts(slab.shape) if piece.area]
            known[plan] = [(piece, slab, _volume(plan, slab, piece)) for piece, slab in pieces]
        for piece, slab, volume in known[plan]:
            deck = Deck(
                z=floor.surface.z(piece.centroid.coords[0]),
                rings=tuple(tuple(ring.coords[:-1]) for ring in shapely.get_rings(piece)),
                thickness=slab.ribs.topping if slab.ribs else slab.thickness,
                volume=None if volume is None else volume * floor.surface.stretch,
                material=slab.material,
            )
            layout.model._add_deck(deck)


def _volume(plan: Plan, slab: Slab, piece: shapely.Polygon) -> float | None:
    """Of its concrete, were it level, with its solid heads and drop panels."""
    if slab.thickness is None:
        return None
    volume = 0.0
    for zone in sections_of(slab, plan.footprints, sorted(plan.on_walls)):
        depth = zone.thickness or 0.0
        solid = 1 - zone.ribs.voids(depth) if zone.ribs else 1.0
        volume += depth * solid * (zone.shape & piece).area
    return volume
