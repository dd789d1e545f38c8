"""The parts of a floor that only a neck joins, as a corridor joins two blocks."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ..._types import Floats, Ints
from .outlines import Outline
from .thresholds import NEARLY_CONVEX, NECK


class Lobes(NamedTuple):
    counts: Ints  # by floor
    of_nodes: Ints  # the number, within its floor, of the lobe that is nearest


def find_lobes(outlines: Sequence[Outline], floor_of: Ints, xyz: Floats) -> Lobes:
    lobes = Lobes(np.ones(len(outlines), np.intp), np.zeros(len(xyz), np.intp))
    known: dict[shapely.Geometry, list[shapely.Geometry]] = {}
    for floor, outline in enumerate(outlines):
        if outline.shape not in known:
            known[outline.shape] = _cores(outline.shape)
        if cores := known[outline.shape]:
            nodes = np.flatnonzero(floor_of == floor)
            distances = shapely.distance(np.array(cores)[:, None], shapely.points(xyz[nodes, :2]))
            lobes.of_nodes[nodes] = distances.round(6).argmin(axis=0)
            lobes.counts[floor] = len(cores)
    return lobes


def _cores(shape: shapely.Geometry) -> list[shapely.Geometry]:
    """What is left of each lobe when the edges are worn back until the necks part; none if the floor is one piece."""
    if shape.area >= NEARLY_CONVEX * shape.convex_hull.area:
        return []
    best: list[shapely.Geometry] = []
    half_neck = NECK * np.sqrt(shape.area) / 2
    for _ in range(8):
        cores = shapely.get_parts(shape.buffer(-half_neck, join_style="mitre"))
        wide = [core for core in cores if not core.buffer(half_neck - half_neck / NECK).is_empty]
        best = max(best, wide, key=len)
        half_neck /= np.sqrt(2)
    return best if len(best) > 1 else []
