"""The outline of a raft."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from ...._types import Floats, Ints
from ....fem.anatomy.feet import Foot
from ....fem.anatomy.labels import components
from ....fem.anatomy.slabs.slab import Slab
from ..check.footings import whole_base
from ..check.modelled import as_a_rigid_base
from ..demands.modelled import ModelledRafts
from ..demands.resultants import Loaded
from ..site import Site, encloses, footprint_of, raft_in_plan
from ..solids import ONE_LEVEL, Raft, grown, turned
from .drafts import Draft, clear_of

_LONGEST_BAY = 12.0  # m: a raft does not bridge a wider gap
_EDGE = 0.15  # m past the members
_GROWTHS = np.arange(0.0, 3.1, 0.25)


def plans(site: Site) -> list[tuple[tuple[Foot, ...], shapely.Geometry]]:
    """The feet that one raft could join, with the outline that they span."""
    feet, axes, found = site.feet, site.job.anatomy.plan.axes, []
    footprints = np.array([foot.footprint for foot in feet])
    terraces = _terraces([foot.level for foot in feet])
    pairs = shapely.STRtree(footprints).query(footprints, "dwithin", _LONGEST_BAY).T
    first, second = terraces[pairs.T]
    labels = components(len(feet), pairs[first == second])
    for label in dict.fromkeys(labels.tolist()):
        own = tuple(feet[n] for n in np.flatnonzero(labels == label))
        found.append((own, turned(_spanned(own, axes), axes.T)))
    return found


def _terraces(levels: list[float]) -> Ints:
    """A label for each, shared by those that are near enough to the lowest of them."""
    starts = [min(levels)]
    for level in sorted(levels):
        if level - starts[-1] >= ONE_LEVEL:
            starts.append(level)
    return np.searchsorted(starts, levels, side="right")


def _spanned(feet: Sequence[Foot], axes: Floats) -> shapely.Geometry:
    """The bays between them are filled, but not a wide re-entrant corner."""
    pieces = [seat.footprint for foot in feet for seat in foot.seats] + [
        foot.footprint for foot in feet if not foot.seats
    ]
    boxes = shapely.envelope([turned(piece, axes) for piece in pieces])
    closed = grown(shapely.union_all([grown(box, _LONGEST_BAY / 2 + 0.1) for box in boxes]), -_LONGEST_BAY / 2 - 0.099)
    hull = turned(footprint_of(feet), axes).convex_hull
    if closed.geom_type != "Polygon" or closed.area > 0.85 * hull.area:
        return hull.envelope if hull.area > 0.95 * hull.envelope.area else hull
    return shapely.Polygon(closed.exterior).simplify(1e-2)


def raft_drafts(site: Site) -> list[Draft]:
    """A column that stands alone keeps its footing."""
    return [
        Draft(feet, grown(outline, _EDGE) if len(feet) > 1 or encloses(feet) else None) for feet, outline in plans(site)
    ]


def size_raft(site: Site, draft: Draft, obstacles: shapely.Geometry) -> Raft:
    """It overhangs as little as the soil allows, and a step more for each ``spare``. If nothing will do, the best."""

    def with_growth(growth: float) -> Raft:
        shape = clear_of(grown(draft.outline, growth), obstacles, draft.feet)
        return replace(Raft(shape=shape, **draft.fields(site)), axes=site.job.anatomy.plan.axes)

    uses = []
    for growth in _GROWTHS:
        uses.append(round(max(each.use for each in whole_base(Loaded(site, with_growth(growth)))), 6))
        if uses[-1] <= 1:
            return with_growth(growth + draft.spare * _GROWTHS[1])
    return with_growth(_GROWTHS[np.argmin(uses)])


def overhang_lacking(site: Site, modelled: ModelledRafts, raft: Slab) -> float | None:
    """What a raft of the model needs on every side to bear as a rigid base. None if nothing within the plot will do."""
    for growth in _GROWTHS.tolist():
        if growth and grown(raft_in_plan(raft), growth).intersects(site.neighbours):
            return None
        if all(each.use <= 1 for each in as_a_rigid_base(site, modelled, raft, growth)):
            return growth
    return None
