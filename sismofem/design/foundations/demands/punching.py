"""The control perimeters round what stands on a foundation, cut by its edges."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ...._checks import listing
from ...._types import Floats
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
    solid = loaded.solid
    found: list[Perimeter] = []
    concrete = solid.own_shape.buffer(-_EDGE)
    shapely.prepare(concrete)
    for group in _groups(solid, loaded.members):
        found += _round(solid, concrete, group)
    return found


def _round(solid: Solid, concrete: shapely.Geometry, group: list[Load]) -> Iterator[Perimeter]:
    name = listing((load.name for load in group), 3)
    in_plan = shapely.geometrycollections([load.footprint for load in group]).convex_hull
    middle = np.append(shapely.get_coordinates(in_plan.centroid), solid.level)
    rows = np.sum([load.about(middle, solid.axes) for load in group], axis=0)
    hull = solid.own(in_plan)
    low, high = bounds_of(hull)
    to_sides = np.array([low - solid.bounds[0], solid.bounds[1] - high])  # (2 ends, 2 axes)

    for distance in (_DISTANCES * solid.d).tolist():
        reaches = to_sides < distance + _EDGE
        if distance and reaches.all(axis=0).any():
            return
        inside = hull.buffer(distance, quad_segs=_ARC_SIDES) if distance else hull
        line, edges = inside.exterior, int(reaches.sum())
        if not concrete.contains(inside):
            line, edges = shapely.line_merge(line & concrete), max(edges, 1)
            inside = inside & solid.own_shape
        if line.length and shapely.get_num_geometries(line) == 1:
            yield Perimeter(
                name=name,
                distance=distance,
                length=line.length,
                edges=min(edges, 2),
                sides=high - low,
                inside=inside,
                rows=rows[: M2 + 1],
            )


def through_the_cone(net: Envelope | Range, load: Envelope) -> Floats:
    """VEd,red of (6.48), from the ``load`` of the members and the ``net`` of it and the soil within the perimeter.

    The cone widens downwards. Soil that bears more than the load, as it does under the next column, only closes it.
    """
    pushed = np.maximum(net.most, 0)
    pulled = np.minimum(-net.least, -load.least)
    return np.maximum(pushed, pulled)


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
