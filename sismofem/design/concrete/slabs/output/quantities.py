"""The concrete, steel and formwork of slabs and floors, from their solids and their bars."""

from __future__ import annotations

from collections.abc import Iterator
from math import hypot

import numpy as np
import shapely

from ....._types import Floats
from .....codes.en1992.slabs import EDGE_RETURN
from .....fem.anatomy.outlines import deck_shape
from .....fem.anatomy.slabs.slab import RAFT
from ....basis.job import Job
from ....basis.quantities import Item
from ....basis.settings import STEEL_DENSITY, bar_area
from ...plates import STOCK, with_laps
from ..bars import TOP, SlabBars
from ..check.floors import BuiltFloor
from ..demands.joints import Joints
from ..demands.spreading import overlap

_LAP = 1.5  # anchorage lengths, in each length of stock
HOOKS = 20  # diameters, for the two ends of a link


def of_slab(bars: SlabBars, joints: Joints | None) -> Item:
    slab = bars.slab
    steel = _meshes(bars) + _bands(bars) + _links(bars) + (_at_joints(bars, joints) if joints else 0.0)
    sides = slab.outline.length * slab.volume / slab.areas.sum()
    if slab.kind == RAFT:
        return Item("rafts", slab.storey, slab.volume, steel * STEEL_DENSITY, sides)
    return Item("slabs", slab.storey, slab.volume, steel * STEEL_DENSITY, float(slab.areas @ slab.real + sides))


def _meshes(bars: SlabBars) -> float:
    """m³, with laps. Each bar is anchored at the edges, where the top ones are bent down and back to close them."""
    slab = bars.slab
    areas = np.bincount(slab.build, slab.areas)
    ends = slab.outline.length / 2 / areas.sum()  # metres of edge where one layer's bars end, for each m²
    volume = 0.0
    for (build, axis, face), mesh in bars.basic.items():
        layer = bars.layer[build, axis]
        at_edge = anchorage = float(layer.grade.anchorage(mesh.diameter))
        if face == TOP and not layer.single:
            at_edge = max(anchorage, layer.h - 2 * layer.cover + min(bars.edge_return, EDGE_RETURN * layer.h))
        volume += mesh.area * areas[build] * (1 + _LAP * anchorage / STOCK + at_edge * ends)
    return float(volume)


def band_lengths(bars: SlabBars) -> Floats:
    """Of each one's bars."""
    layers = [bars.layer[band.build, band.axis] for band in bars.bands]
    lengths = [band.along[1] - band.along[0] for band in bars.bands]
    return np.array(
        [
            with_laps(layer.grade, band.bars.diameter, length) if length > STOCK else length
            for band, layer, length in zip(bars.bands, layers, lengths, strict=True)
        ]
    )


def _bands(bars: SlabBars) -> float:
    """m³. A band stops where a heavier one takes over."""
    if not bars.bands:
        return 0.0
    across = np.array([band.across for band in bars.bands])
    areas = np.array([band.bars.area for band in bars.bands])
    layers = np.array([4 * band.build + 2 * band.axis + band.face for band in bars.bands])
    covered = band_lengths(bars) * (across[:, 1] - across[:, 0])
    for layer in np.unique(layers):
        own = np.flatnonzero(layers == layer)
        own = own[np.argsort(areas[own], kind="stable")]
        along = bars.anchored[own]
        shared = overlap(along[:, None], along) * overlap(across[own, None], across[own])
        covered[own] -= np.triu(shared, 1).max(axis=1)
    return float(areas @ covered)


def _links(bars: SlabBars) -> float:
    volume = 0.0
    for zone in bars.links:
        area = (zone.along[1] - zone.along[0]) * (zone.across[1] - zone.across[0])
        volume += zone.area * area * (bars.layer[zone.build, zone.axis].h + HOOKS * zone.bars.diameter)
    return volume


def _at_joints(bars: SlabBars, joints: Joints) -> float:
    volume = 0.0
    for number, rings in bars.rings.items():
        leg = joints.controls[number].shape.d + HOOKS * rings.diameter
        volume += rings.number * rings.legs * float(bar_area(rings.diameter)) * leg
    for number, through in bars.through.items():
        control = joints.controls[number]
        anchorage = bars.layer[control.build, 0].grade.anchorage(through.diameter)
        volume += 2 * through.area * (control.shape.closed / 4 + 2 * _LAP * anchorage)
    return volume


def of_floor(built: BuiltFloor) -> Item:
    """A beam's own bars tie the column that it meets, so only the ties of the other edge columns are counted."""
    floor, bars, anchorage = built.floor, built.bars, built.floor.grade.anchorage
    rings = shapely.get_exterior_ring(shapely.get_parts(floor.shape))
    edges = np.vstack([np.diff(shapely.get_coordinates(ring), axis=0) for ring in rings])
    volume = floor.bare_edge_columns * bars.column_tie.area * (1 + _LAP) * anchorage(bars.column_tie.diameter)
    if bars.mesh is not None:
        meshed = sum(each.slab.areas @ each.slab.real for each in built.slabs)
        area = max(floor.shape.area - meshed, 0.0)
        volume += 2 * bars.mesh.area * area * (1 + _LAP * anchorage(bars.mesh.diameter) / STOCK)
    along_edges = list(zip(bars.chords, np.abs(edges).sum(axis=0), strict=False))
    if bars.perimeter_tie is not None:
        along_edges.append((bars.perimeter_tie, shapely.length(rings).sum()))
    for each, length in along_edges:
        volume += each.area * length * (1 + 2 * _LAP * anchorage(each.diameter) / STOCK)
    return Item("slabs", floor.storey, steel=float(volume * STEEL_DENSITY))


def of_decks(job: Job) -> Iterator[Item]:
    """The concrete of the slabs that have no shells."""
    anatomy, layout = job.anatomy, job.anatomy.layout
    for deck in job.structure.data.decks:
        if deck.volume is not None:
            storey = layout.storeys[layout.level[np.abs(layout.elevations - deck.z).argmin()]].name
            soffit = deck_shape(deck, anatomy.origin).area * hypot(1, *deck.slopes)
            yield Item("slabs", storey, concrete=deck.volume, formwork=soffit)
