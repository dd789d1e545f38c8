"""The concrete, steel and formwork of the solids."""

from __future__ import annotations

from collections.abc import Iterator
from math import pi

import numpy as np
import shapely

from ....fem.anatomy.slabs.slab import FOUNDATIONS
from ...basis.quantities import Item
from ...basis.settings import STEEL_DENSITY, bar_area
from ...concrete.plates import with_laps
from ..site import Site
from ..solids import PILE_HEAD, PILE_TO_BARS, TOP, Beam, Cap, Raft, Scheme, Solid, StripFooting

_FOOT = 15  # diameters
_LAP = 1.5  # anchorage lengths


def items_of(site: Site, scheme: Scheme) -> Iterator[Item]:
    for solid in scheme.solids:
        concrete, formwork = solid.concrete, solid.shape.length * solid.depth
        starters = _in_starters(site, solid)
        if isinstance(solid, Cap):
            yield Item("caps", FOUNDATIONS, concrete, STEEL_DENSITY * (_in_cap(solid) + starters), formwork)
            piles = solid.count * pi * solid.diameter**2 / 4 * solid.length
            yield Item("piles", FOUNDATIONS, piles, STEEL_DENSITY * solid.count * _in_pile(solid))
        else:
            kind = "rafts" if isinstance(solid, Raft) else "footings"
            yield Item(kind, FOUNDATIONS, concrete, STEEL_DENSITY * (_in_meshes(solid) + starters), formwork)
    for beam in scheme.beams:
        concrete = beam.width * beam.depth * beam.length
        yield Item(
            "footings", FOUNDATIONS, concrete, STEEL_DENSITY * _in_beam(scheme, beam), 2 * beam.depth * beam.length
        )


def _in_starters(site: Site, solid: Solid) -> float:
    """The part of them that is inside it. They stand on the mesh, on a bent foot."""
    diameters = np.array([diameter for foot in solid.feet for diameter in site.starters.get(foot, [])])
    return float(bar_area(diameters) @ (solid.d + _FOOT * diameters))


def _in_meshes(solid: Solid) -> float:
    """m³ of steel, with the bends at the edges and the laps of long bars."""
    edges = [solid.shape.length / 2] * 2
    lengths = solid.sizes.tolist()
    if isinstance(solid, StripFooting):
        edges, lengths = [solid.shape.length, 0.0], [1.0, solid.sizes.max()]
    volume = 0.0
    for mesh in filter(None, (solid.bottom, solid.top)):
        for bars, edge, length in zip(mesh, edges, lengths, strict=True):
            lapped = with_laps(solid.grade, bars.diameter, length) / length
            volume += bars.area * (solid.area * lapped + edge * solid.bend)
    for extra in solid.extras if isinstance(solid, Raft) else ():
        volume += extra.bars.area * solid.own_shape.intersection(shapely.box(*extra.bounds.ravel())).area
    return float(volume)


def _in_cap(cap: Cap) -> float:
    """The horizontal bars are bent along the sides, and a mesh of the lightest of them wraps those."""
    volume = cap.links.area / cap.links.spacing * cap.area * (cap.depth + 20 * cap.links.diameter)
    meshes = [cap.bottom, cap.top or cap.bottom]
    for (face, axis), band in cap.bands.items():
        lines = cap.piles.shape[1 - axis]
        between = max(cap.sizes[1 - axis] - lines * cap.band_width, 0)
        volume += (lines * band.area + between * meshes[face == TOP][axis].area) * (cap.sizes[axis] + 2 * cap.bend)
    return float(volume + min(bars.area for mesh in meshes for bars in mesh) * cap.depth * cap.shape.length)


def _in_pile(cap: Cap) -> float:
    """The bars of the head are anchored in the cap, and lapped with those below."""
    cage, head = cap.cage, min(PILE_HEAD * cap.diameter, cap.length)
    bars = cage.head.area * (head + (1 + _LAP) * cap.grade.anchorage(cage.head.diameter))
    bars += cage.lower.area * with_laps(cap.grade, cage.lower.diameter, cap.length - head)
    turn = pi * (cap.diameter - 2 * PILE_TO_BARS + cage.head.diameter)
    return float(bars + turn * (cage.spiral.area * head + cage.lower_spiral.area * (cap.length - head)))


def _in_beam(scheme: Scheme, beam: Beam) -> float:
    """Its bars run right through a footing that it centres."""
    length = beam.length + 2 * _LAP * beam.grade.anchorage(beam.bars.diameter)
    for end in np.flatnonzero(beam.centres).tolist():
        middle = scheme.solids[beam.ends[end]].middle_behind(beam.line[end], beam.inwards(end))
        length += 2 * np.linalg.norm(middle - beam.line[end])
    link = 2 * beam.width + beam.legs * beam.depth
    return float(2 * beam.bars.area * length + beam.links.area * beam.length * link)
