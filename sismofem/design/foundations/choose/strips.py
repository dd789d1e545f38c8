"""The width of a strip footing, and its toe where the earth turns the wall on it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
import shapely

from ...._types import Floats
from ....fem.anatomy.feet import Foot
from ....fem.anatomy.walls.strips import Strip
from ..check.footings import each_metre, whole_base
from ..demands.party_walls import Centring
from ..demands.resultants import Loaded
from ..demands.strips import Stations, StripForces, WallLoads, wall_loads
from ..site import Site, axes_of, footprint_of
from ..solids import RIGID_OVERHANG, StripFooting, grown, turned
from .drafts import OVERHANGS, Draft, clear_of
from .meshes import with_meshes
from .straps import Strap, straps_of_party_walls

_MOST_AREA = 0.75  # of the rectangle round the walls, past which a raft is better
_STRIDE = 4  # Overhangs are first tried in these steps.
_TOES = np.arange(0.0, 2.5, 0.3)
_TOE_DEPTHS = 3.0  # the longest toe, in depths
_OFF_CENTRE = 0.1  # m: a wall whose permanent load is nearer its axis needs no toe
_PAST_COLUMNS = 0.1  # m


class _Option(NamedTuple):
    use: float  # of the soil, from 1 up
    volume: float
    strip: StripFooting

    @property
    def rank(self) -> tuple[float, float]:
        return self.use, self.volume


def size_strip(
    site: Site, draft: Draft, obstacles: shapely.Geometry, others: Sequence[Foot]
) -> tuple[StripFooting, list[Strap]]:
    """Straps may run to any of the ``others``, from a party wall whose strip does not hold without them."""
    walls = wall_loads(site, draft.feet)
    alone = _best(site, draft, obstacles, walls, straps=[])
    straps = straps_of_party_walls(site, walls.stations, others) if alone.use > 1 else []
    if straps:
        strapped = _best(site, draft, obstacles, walls, straps)
        if strapped.use < alone.use:
            return strapped.strip, straps
    return alone.strip, []


def _best(site: Site, draft: Draft, obstacles: shapely.Geometry, walls: WallLoads, straps: list[Strap]) -> _Option:
    """The least volume that holds each metre and the whole, or failing that the nearest to it."""
    senses = _toe_senses(site, walls)
    footprint = footprint_of(draft.feet)
    columns = shapely.union_all([seat.footprint for foot in draft.feet for seat in foot.seats if not seat.legs])
    bare_walls = _without_columns(draft, footprint)
    most_area = _MOST_AREA * turned(footprint, axes_of(draft.feet)).envelope.area
    for_straps = max((strap.least_depth for strap in straps), default=0.0)

    @cache
    def tried(step: int, toe: float) -> _Option:
        overhang = float(OVERHANGS[step])
        shapes = [grown(bare_walls, overhang), grown(columns, _PAST_COLUMNS), footprint]
        shapes += _toes(walls.stations, senses, overhang + toe) if toe else []
        shape = clear_of(shapely.union_all(shapes).simplify(1e-3), obstacles, draft.feet)
        depth = max(overhang / RIGID_OVERHANG, (overhang + toe) / _TOE_DEPTHS, for_straps)
        strip = StripFooting(shape=shape, overhang=overhang, toes=toe * senses, **draft.fields(site, depth))
        metres = each_metre(site, strip, _with_straps(site, strip, walls, straps))
        use = draft.margin * max(each.use for each in metres)
        if use <= 1:
            whole = whole_base(Loaded(site, strip))
            use = max(1.0, draft.margin * max(each.use for each in whole))
        return _Option(use=round(use, 6), volume=round(strip.volume, 3), strip=strip)

    best = tried(0, 0.0)
    for toe in _TOES.tolist() if senses.any() else [0.0]:
        for step in range(0, len(OVERHANGS), _STRIDE):
            option = tried(step, toe)
            first = max(step - _STRIDE + 1, 0) if option.use <= 1 else step
            passed_over = [tried(each, toe) for each in range(first, step + 1)]
            best = min(best, *passed_over, key=lambda each: each.rank)
            is_wasteful = best.use <= 1 and option.volume >= best.volume
            if is_wasteful or option.strip.area > most_area:
                break
    return best


def _with_straps(site: Site, strip: StripFooting, walls: WallLoads, straps: list[Strap]) -> WallLoads:
    """Each spans from half of the overhang to its member. The check then finds their real spans."""
    if not straps:
        return walls
    centring = Centring(strip, walls, [(strap.start, strap.direction) for strap in straps])
    spans = np.array([[strap.span] for strap in straps]) - strip.overhang / 2
    return centring.walls(site, shears=-centring.moments / np.maximum(spans, 0.1))


def _without_columns(draft: Draft, footprint: shapely.Geometry) -> shapely.Geometry:
    """The walls, with their corners."""
    legs = [leg for foot in draft.feet for leg in foot.legs]
    drawn_out = [leg._replace(length=leg.length + leg.thickness + 1e-4).shape for leg in legs]
    return (shapely.union_all(drawn_out) & grown(footprint, 1e-4)).simplify(1e-3)


def _toe_senses(site: Site, walls: WallLoads) -> Floats:
    """By station: the side to which the gravity loads and the earth push the resultant of its whole wall, if any."""
    stations, gravity = walls.stations, site.situations.seismic.argmax()
    same_wall = np.logical_and(*stations.in_line) * stations.lengths
    moments = (
        (same_wall * np.sign(stations.across @ stations.across.T)) @ walls.rows_M @ site.wall_loads.signed[:, gravity]
    )
    loads = same_wall @ walls.N.signed[:, gravity]
    return np.sign(moments) * (np.abs(moments) > _OFF_CENTRE * np.abs(loads))


def _toes(stations: Stations, senses: Floats, overhang: float) -> list[shapely.Geometry]:
    widths = stations.thickness / 2 + overhang
    centres = stations.points + (senses * widths / 2)[:, None] * stations.across
    lengths = stations.lengths + 1e-4
    return [Strip(centres[n], stations.along[n], lengths[n], widths[n], 0.0).shape for n in np.flatnonzero(senses)]


def with_strip_bars(site: Site, strip: StripFooting, walls: WallLoads, forces: StripForces) -> StripFooting:
    sagging, hogging = (np.array([moments.max(axis=0), 0 * moments[0]]) for moments in (forces.sagging, forces.hogging))
    fyd, lever_arm = strip.grade.fyd(site.situations.seismic), 2 * forces.width / 3
    across = forces.thrust * forces.span / 2 / (lever_arm * fyd)
    along = forces.thrust * forces.span**2 / 8 / (lever_arm * fyd * forces.width / 3)
    in_plan = np.array([across, along])[..., site.situations.ultimate].max(axis=(1, 2))
    return with_meshes(site, strip, sagging, hogging, least=in_plan, is_closed=bool(walls.is_centred.any()))
