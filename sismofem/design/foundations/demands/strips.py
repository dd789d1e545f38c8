"""The forces on each metre of a strip footing."""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil
from typing import NamedTuple

import numpy as np
import shapely

from ...._types import Bools, Floats, Ints
from ....codes.en1992.footings import INSIDE_THE_FACE
from ....codes.en1997.foundations import friction_resistance
from ....fem.anatomy.feet import Foot, Seat
from ....fem.anatomy.labels import components
from ..loads import MOMENTS, SHEARS, Envelope, N
from ..site import Site
from ..solids import Beam, StripFooting

_PIECE = 0.5  # m, the longest that a station stands for
_METRE = 0.51  # m to each side, over which a moment across the wall is averaged
_SPREAD = 1.51  # m to each side, over which the wall spreads a vertical load, or any load of a column
_PARALLEL = 0.9  # a cosine
_UNBROKEN = 1.5  # m: stations this near each other along a wall stand on one length of strip
_IN_LINE = 0.6  # m, across a wall


class Stations(NamedTuple):
    """Points along the centre lines of some walls."""

    points: Floats
    along: Floats
    lengths: Floats
    thickness: Floats
    seat: Ints

    @classmethod
    def of(cls, seats: Sequence[Seat], piece: float = _PIECE) -> Stations:
        rows = []
        for number, seat in enumerate(seats):
            for leg in seat.legs:
                count = ceil(round(leg.length / piece, 3))
                for share in (np.arange(count) + 0.5) / count - 0.5:
                    point = leg.centre + share * leg.length * leg.along
                    rows.append((point, leg.along, leg.length / count, leg.thickness, number))
        return cls(*map(np.array, zip(*rows, strict=True)))

    @property
    def across(self) -> Floats:
        return self.along[:, ::-1] * [1, -1]

    @property
    def in_line(self) -> tuple[Bools, Bools]:
        """(stations, stations): whether the second lies on the line of the first, and whether it runs the same way."""
        offsets = self.points - self.points[:, None]
        is_near = np.abs(np.einsum("sa,soa->so", self.across, offsets)) < _IN_LINE
        return is_near, np.abs(self.along @ self.along.T) > _PARALLEL

    @property
    def runs(self) -> Ints:
        """A label for each, shared along every straight and unbroken length."""
        is_near, is_parallel = self.in_line
        distances = np.linalg.norm(self.points[:, None] - self.points, axis=2)
        return components(len(self.points), np.argwhere(is_near & is_parallel & (distances < _UNBROKEN)))

    def averaging(self, reach: float, among: Bools | bool = True) -> Floats:
        """(stations, stations): the load a metre from a unit load at each. An even load stays even, also at an end."""
        is_near = among & (np.linalg.norm(self.points[:, None] - self.points, axis=2) <= reach)
        within_reach = is_near @ self.lengths
        shared = is_near / np.maximum(within_reach[:, None], within_reach)
        kept = 1 - self.lengths @ shared
        return shared + np.diag(kept / self.lengths)

    def sharing(self, point: Floats) -> Floats:
        """(stations, 1): the load a metre from a unit load on a column."""
        distances = np.linalg.norm(self.points - point, axis=1)
        is_near = distances <= max(_SPREAD, distances.min() + 1e-4)
        return is_near[:, None] / (self.lengths @ is_near)


class WallLoads(NamedTuple):
    """What the walls put on each metre, as (stations, combinations). M and H act across the wall, at its foot."""

    stations: Stations
    N: Envelope
    H: Envelope
    overstrength: Floats
    rows_N: Floats
    rows_M: Floats
    rows_H: Floats
    is_centred: Bools  # by station: a strap takes its moment
    torque: Floats  # what then twists the strip on its way there


def wall_loads(site: Site, feet: Sequence[Foot]) -> WallLoads:
    if tuple(feet) not in site.walls:
        site.walls[tuple(feet)] = _wall_loads(site, feet)
    return site.walls[tuple(feet)]


def _wall_loads(site: Site, feet: Sequence[Foot]) -> WallLoads:
    loads, seats = site.wall_loads, [seat for foot in feet for seat in foot.seats]
    stations = Stations.of(seats)
    of_seats = np.array([loads.of_seat(seat).rows for seat in seats])

    # A wall's load lies evenly along its seat. Its moment in its own plane belongs to the whole foundation.
    shares = stations.lengths / np.bincount(stations.seat, stations.lengths)[stations.seat]
    own = of_seats[stations.seat] * shares[:, None, None]
    is_straight = np.array([len(seat.legs) == 1 for seat in seats])[stations.seat]
    cosines = stations.across @ stations.across.T
    is_parallel = np.abs(cosines) > _PARALLEL
    averaged = stations.averaging(_METRE, is_parallel) * cosines
    down = stations.averaging(_SPREAD) @ own[:, N]
    moment = (averaged * is_straight) @ np.einsum("sa,sal->sl", stations.across, own[:, MOMENTS])
    shear = (averaged * is_straight) @ np.einsum("sa,sal->sl", stations.across, own[:, SHEARS])

    for seat, rows in zip(seats, of_seats, strict=True):
        if not seat.legs:
            share = stations.sharing(seat.point[:2])
            offset = seat.point[:2] - stations.points
            nearest = np.linalg.norm(offset, axis=1).argmin()
            off_centre = (offset[nearest] @ stations.across[nearest]) * stations.across[nearest]
            down += share * rows[N]
            moment += share * (stations.across @ (rows[MOMENTS] + off_centre[:, None] * rows[N]))
            shear += share * (stations.across @ rows[SHEARS])

    # Whatever else reaches the supports, such as the load of a beam on the ground, is spread all along.
    rest = np.sum([loads.of_foot(foot).rows[N] for foot in feet], axis=0) - of_seats[:, N].sum(axis=0)
    down += rest / stations.lengths.sum()
    overstrength = site.overstrength(feet)
    return WallLoads(
        stations=stations,
        N=loads.envelope(down, overstrength),
        H=loads.envelope(shear, overstrength),
        overstrength=overstrength,
        rows_N=down,
        rows_M=moment,
        rows_H=shear,
        is_centred=np.zeros(len(down), dtype=bool),
        torque=np.zeros((len(down), len(overstrength))),
    )


class Metres(NamedTuple):
    """The sections of a strip. Forces are a metre, on the underside: (cases, stations, combinations)."""

    overhangs: Floats  # (2 sides, stations, 1), from the faces of the wall
    width: Floats  # (stations, 1)
    N: Floats  # without the strip's weight
    M: Floats  # about the middle of the width, towards the second side


def metres_of(site: Site, strip: StripFooting, walls: WallLoads) -> Metres:
    """An earthquake may lift a stretch of wall, which the rest then holds. So it adds to N here, and takes nothing."""
    stations = walls.stations
    first_side = reach(strip, stations, -1)[:, None]
    second_side = reach(strip, stations, 1)[:, None]
    width = first_side + second_side
    to_middle = (second_side - first_side) / 2
    half_wall = stations.thickness[:, None] / 2
    overhangs = np.array([first_side, second_side]) - half_wall

    on_underside = walls.rows_M + strip.depth * walls.rows_H
    moment = site.wall_loads.envelope(on_underside, walls.overstrength)
    # The shear that friction leaves goes along the strip to its props, at half of its depth.
    shear = walls.H.signed
    friction = _friction(site, strip, walls, width)
    propped = shear - np.clip(shear, -friction, friction)
    relief = propped * strip.depth / 2

    down = np.repeat([walls.N.signed, walls.N.most], 2, axis=0)
    about_wall = np.array([moment.least, moment.most] * 2)
    about_middle = np.where(walls.is_centred[:, None], 0.0, about_wall - down * to_middle)
    return Metres(overhangs=overhangs.clip(min=0), width=width, N=down, M=about_middle - relief)


def _friction(site: Site, strip: StripFooting, walls: WallLoads, width: Floats) -> Floats:
    on_soil = walls.N.signed + site.weights(strip.level, strip.depth).min() * width
    return friction_resistance(on_soil, site.ground.friction, site.sliding_factor)


def reach(strip: StripFooting, stations: Stations, sense: int) -> Floats:
    """From the centre line to one edge."""
    whole = stations.thickness / 2 + strip.overhang + np.maximum(sense * strip.toes, 0)
    ends = stations.points + sense * whole[:, None] * stations.across
    lines = shapely.linestrings(np.stack([stations.points, ends], axis=1))
    is_cut = ~shapely.dwithin(strip.shape, shapely.points(ends), 2e-3)
    whole[is_cut] = shapely.length(shapely.intersection(lines[is_cut], strip.shape))
    return whole.round(4)


class StripForces(NamedTuple):
    """Each is (stations, combinations)."""

    sagging: Floats  # a metre, in the overhangs
    hogging: Floats
    shear: Floats
    pressure: Floats  # the largest, less the strip's weight
    width: Floats  # (stations, 1)
    thrust: Floats  # a metre across the wall, which friction does not hold
    span: Floats  # (stations, 1): between the walls and the tie beams that take that thrust


def strip_forces(site: Site, strip: StripFooting, walls: WallLoads, beams: Sequence[tuple[Beam, int]]) -> StripForces:
    """The soil bears on an overhang at its largest pressure, as far as the load reaches."""
    metres, weights = metres_of(site, strip, walls), site.weights(strip.level, strip.depth)
    on_soil = np.maximum(metres.N + weights.min() * metres.width, 1e-6)
    relative = np.minimum(np.abs(metres.M) / on_soil / metres.width, 0.49)
    mean = on_soil / metres.width
    peak = mean * np.where(relative <= 1 / 6, 1 + 6 * relative, 4 / (3 - 6 * relative))

    overhang = metres.overhangs.max(axis=0)
    arm = overhang + INSIDE_THE_FACE * walls.stations.thickness[:, None]
    loaded = np.minimum(arm, on_soil / peak)
    sagging = peak * loaded * (arm - loaded / 2) - weights.min() * arm**2 / 2
    hanging = weights.max() * (relative > 1 / 6)
    beyond = np.maximum(overhang - strip.d, 0)
    shear = np.maximum(np.minimum(peak * beyond, on_soil) - weights.min() * beyond, hanging * beyond)

    friction = _friction(site, strip, walls, metres.width)
    in_span, span = _spans(walls.stations, beams)
    shares = in_span * walls.stations.lengths
    thrust = (shares / shares.sum(axis=1, keepdims=True)) @ np.maximum(walls.H.size - friction, 0)
    return StripForces(
        sagging=np.maximum(sagging, 0).max(axis=0),
        hogging=(hanging * overhang**2 / 2).max(axis=0),
        shear=shear.max(axis=0),
        pressure=peak.max(axis=0) - weights.min(),
        width=metres.width,
        thrust=thrust,
        span=span[:, None],
    )


def props(stations: Stations, beam: Beam, end: int) -> Floats:
    """By station: the distance along its wall to where this end of a beam props that wall, or infinity."""
    offsets = beam.line[end] - stations.points
    nearest = np.linalg.norm(offsets, axis=1).argmin()
    to_wall = np.abs((stations.points - stations.points[nearest]) @ stations.across[nearest])
    is_propped = (to_wall < _IN_LINE) & (np.abs(stations.across @ beam.along) > _PARALLEL)
    return np.where(is_propped, np.sum(offsets * stations.along, axis=1), np.inf)


def _spans(stations: Stations, beams: Sequence[tuple[Beam, int]]) -> tuple[Floats, Floats]:
    """(stations, stations): which share a span; and the length of each one's. A free end counts as twice its length."""
    offsets = stations.points - stations.points[:, None]
    along = np.einsum("sa,soa->so", stations.along, offsets)
    in_line, is_parallel = stations.in_line
    to_cross_walls = np.where(in_line & ~is_parallel, along, np.inf)
    to_beams = [props(stations, beam, end) for beam, end in beams]
    to_props = np.column_stack([to_cross_walls, *to_beams])
    ahead = np.min(to_props, axis=1, where=to_props > 0, initial=np.inf)
    behind = np.max(to_props, axis=1, where=to_props <= 0, initial=-np.inf)

    is_between = (behind[:, None] <= along) & (along < ahead[:, None])
    in_span = in_line & is_parallel & is_between
    lengths = in_span @ stations.lengths
    is_held_at_both_ends = np.isfinite(ahead - behind)
    return in_span, np.where(is_held_at_both_ends, lengths, 2 * lengths)
