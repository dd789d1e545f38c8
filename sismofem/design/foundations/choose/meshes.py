"""The lightest meshes that hold the moments of a footing or a raft."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TypeVar

import numpy as np
import shapely

from ...._types import Floats
from ....codes.en1992.footings import lever_arm, plain_moment
from ....fem.anatomy.labels import components
from ...concrete.plates import Bars, lightest
from ..check.footings import extra_anchorage
from ..check.slab import least_steel
from ..demands.pressure import Cells
from ..demands.rafts import RaftForces
from ..site import Site
from ..solids import BOTTOM, TOP, Extra, Raft, Solid
from .drafts import meshes_on_sale

_Solid = TypeVar("_Solid", bound=Solid)


def steel_for(site: Site, solid: Solid, moments: Floats) -> Floats:
    """Over the last axis, which is that of the combinations."""
    fcd, fyd = solid.grade.fcd(site.situations.seismic), solid.grade.fyd(site.situations.seismic)
    at_most = np.minimum(moments / (0.7 * solid.d), fcd * solid.d / 2)  # the force in the bars
    needed = moments / (lever_arm(solid.d, at_most, fcd) * fyd)
    return np.maximum(needed[..., site.situations.ultimate].max(axis=-1), least_steel(solid))


def with_meshes(
    site: Site, solid: _Solid, sagging: Floats, hogging: Floats, least: Floats | float = 0.0, is_closed: bool = False
) -> _Solid:
    """The moments are (2 axes, combinations).

    A lone member's footing has no top bars while plain concrete will do, unless its bars must be closed like links.
    """
    choices = meshes_on_sale(solid)
    first, second = (lightest(area, choices) for area in np.maximum(steel_for(site, solid, sagging), least))
    cracks = hogging > plain_moment(solid.depth, solid.grade.fctd(site.situations.seismic))
    if len(solid.feet) == 1 and not is_closed and not cracks[:, site.situations.ultimate].any():
        return replace(solid, bottom=(first, second))
    top_first, top_second = (lightest(area, choices) for area in steel_for(site, solid, hogging))
    return replace(solid, bottom=(first, second), top=(top_first, top_second))


def with_raft_bars(site: Site, raft: Raft, forces: RaftForces) -> Raft:
    """In each layer, the basic mesh that weighs least together with the bars that are added to it."""
    needed, choices = steel_for(site, raft, forces.moments), meshes_on_sale(raft)
    meshes, extras = {}, []
    for face, axis in np.ndindex(2, 2):
        options = []
        for mesh in choices[choices.index(lightest(least_steel(raft), choices)) :]:
            added = list(_extras(raft, forces.cells, face, axis, mesh, needed[face, axis]))
            holds = mesh.area + max((extra.bars.area for extra in added), default=0.0) >= needed[face, axis].max()
            volume = mesh.area * raft.area + sum(
                extra.bars.area * np.ptp(extra.bounds, axis=0).prod() for extra in added
            )
            options.append((not holds, volume if holds else -volume, mesh, added))
            if not added:
                break
        *_, meshes[face, axis], added = min(options, key=lambda option: option[:2])
        extras += added
    return replace(
        raft, bottom=(meshes[BOTTOM, 0], meshes[BOTTOM, 1]), top=(meshes[TOP, 0], meshes[TOP, 1]), extras=tuple(extras)
    )


def _extras(raft: Raft, cells: Cells, face: int, axis: int, mesh: Bars, needed: Floats) -> Iterator[Extra]:
    """A rectangle over each patch of cells that the mesh does not hold, with one bar between each two of its bars."""
    short = cells.points[needed > mesh.area]
    if not len(short):
        return
    sizes = sorted({bars.diameter for bars in meshes_on_sale(raft)})
    choices = [Bars(size, mesh.spacing) for size in sizes if size <= mesh.spacing / 4] or [mesh]
    along = np.eye(2)[axis]
    reach = cells.size / 2 + along * raft.depth
    for low, high in _merged(short - reach, short + reach):
        is_covered = ((low < cells.points) & (cells.points < high)).all(axis=1)
        bars = lightest(needed[is_covered].max() - mesh.area, choices)
        anchorage = extra_anchorage(raft, face, bars.diameter) - raft.depth
        bounds = np.array([low - along * anchorage, high + along * anchorage])
        yield Extra(face=face, axis=axis, bars=bars, bounds=np.clip(bounds, *raft.bounds))


def _merged(low: Floats, high: Floats) -> Floats:
    """(rectangles, 2 corners, 2), from the corners of some. Those that overlap become one."""
    while True:
        boxes = shapely.box(*low.T, *high.T)
        touching = shapely.STRtree(boxes).query(boxes, "dwithin", 0.01)
        labels = components(len(boxes), touching.T)
        groups = [labels == label for label in np.unique(labels)]
        if len(groups) == len(boxes):
            return np.stack([low, high], axis=1)
        low = np.array([low[group].min(axis=0) for group in groups])
        high = np.array([high[group].max(axis=0) for group in groups])
