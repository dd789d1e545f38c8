"""The control perimeters round what stands on a foundation, cut by its edges."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from ...._checks import listing
from ...._types import Bools, Floats
from ....codes.en1992.punching import BASIC_DISTANCE
from ....fem.anatomy.labels import components
from ..loads import M2, Envelope, Load, Range
from ..site import encloses
from ..solids import Solid, bounds_of
from .resultants import Loaded

_DISTANCES = np.array([0.0, 0.25, 0.5, 0.75, 1.0]) * BASIC_DISTANCE  # in effective depths
_ARC_SIDES = 16  # to a quarter of a circle
_EDGE = 0.005  # m: a perimeter this near an edge is not in the concrete


class Perimeter(NamedTuple):
    name: str
    distance: float  # from the face, where it is nil
    length: float
    edges: int  # that cut it
    sides: Floats  # of the loaded area, along the solid's axes
    inside: shapely.Geometry  # on those axes
    rows: Floats  # of N and of its two moments, about the middle of the loaded area


def perimeters(loaded: Loaded) -> list[Perimeter]:
    """Those in several pieces, or that run from side to side, are left out: they are sections in shear."""
    solid, found = loaded.solid, []
    concrete = solid.own_shape.buffer(-_EDGE)
    shapely.prepare(concrete)
    distances = _DISTANCES * solid.d
    for group in _groups(solid, loaded.members):
        name = listing((load.name for load in group), 3)
        hull = solid.own(shapely.union_all([load.footprint for load in group]).convex_hull)
        middle = np.append(solid.in_plan(hull.centroid).coords[0], solid.level)
        rows = np.sum([load.about(middle, solid.axes) for load in group], axis=0)[: M2 + 1]
        sides = np.ptp(bounds_of(hull), axis=0)
        within = np.array([hull, *shapely.buffer(hull, distances[1:], quad_segs=_ARC_SIDES)])
        lines, inside = shapely.get_exterior_ring(within), within.copy()
        is_cut = ~shapely.contains(concrete, within)
        lines[is_cut] = shapely.line_merge(shapely.intersection(lines[is_cut], concrete))
        inside[is_cut] = shapely.intersection(within[is_cut], solid.own_shape)
        lengths = shapely.length(lines)
        reached = _sides_reached(within, solid.bounds)
        edges = np.clip(reached.sum(axis=(1, 2)), is_cut, 2)
        is_one_way = reached.all(axis=1).any(axis=1) & (distances > 0)
        is_one_piece = shapely.get_num_geometries(lines) == 1
        for n in np.flatnonzero((lengths > 0) & is_one_piece & ~is_one_way):
            found.append(Perimeter(name, distances[n], float(lengths[n]), int(edges[n]), sides, inside[n], rows))
    return found


def through_the_cone(net: Envelope | Range, load: Envelope) -> Floats:
    """VEd,red of (6.48), from the ``load`` of the members and the ``net`` of it and the soil within the perimeter.

    The cone widens downwards. Soil that bears more than the load, as it does under the next column, only closes it.
    """
    pushed = np.maximum(net.most, 0)
    pulled = np.minimum(-net.least, -load.least)
    return np.maximum(pushed, pulled)


def _sides_reached(shapes: Any, bounds: Floats) -> Bools:
    """(shapes, 2 ends, 2 axes): which sides of the ``bounds`` each reaches."""
    low, high = np.hsplit(shapely.bounds(shapes), 2)
    return np.stack([low < bounds[0] + _EDGE, high > bounds[1] - _EDGE], axis=1)


def _groups(solid: Solid, members: Sequence[Load]) -> Iterator[list[Load]]:
    """Each member alone, and then those near enough to punch as one. A box of walls does not punch."""
    compact = [load for foot, load in zip(solid.feet, members, strict=True) if not encloses([foot])]
    yield from ([load] for load in compact)
    if len(compact) > 1:
        footprints = np.array([load.footprint for load in compact])
        near = shapely.STRtree(footprints).query(footprints, "dwithin", BASIC_DISTANCE * solid.d)
        labels = components(len(compact), near.T)
        for label in np.flatnonzero(np.bincount(labels) > 1):
            yield [compact[n] for n in np.flatnonzero(labels == label)]
