"""A strip that stands off-centre under a party wall. It twists, and so hands its moment to the nearest strap beam."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...._types import Floats
from ..site import Site
from ..solids import StripFooting
from .strips import Stations, WallLoads, reach

_SQUARE = 0.9  # a cosine


class Centring:
    """Of straps that each leave the strip at a point, in a direction. Arrays start with (straps, stations)."""

    def __init__(self, strip: StripFooting, walls: WallLoads, straps: Sequence[tuple[Floats, Floats]]) -> None:
        self._walls = walls
        stations = walls.stations
        self._arms = np.array([_along_its_wall(stations, point, direction) for point, direction in straps])
        nearest = np.abs(self._arms).round(4).argmin(axis=0)
        self._holds = np.isfinite(self._arms) & (np.arange(len(straps))[:, None] == nearest)

        to_middle = (reach(strip, stations, 1) - reach(strip, stations, -1)) / 2
        on_underside = walls.rows_M + strip.depth * walls.rows_H
        about_middle = on_underside - to_middle[:, None] * walls.rows_N
        self._of_stations = stations.lengths[:, None] * about_middle
        directions = np.array([direction for _, direction in straps])
        self._shares = self._holds * (directions @ stations.across.T)

    @property
    def moments(self) -> Floats:
        """The rows of what each strap takes. A positive one would move the resultant in its direction."""
        return self._shares @ self._of_stations

    def walls(self, site: Site, shears: Floats) -> WallLoads:
        """With the rows of the straps' ``shears``, downwards. The wall spreads each over the length that it holds."""
        walls, loads = self._walls, site.wall_loads
        held_lengths = self._holds @ walls.stations.lengths
        a_metre = shears / np.maximum(held_lengths, 1e-9)[:, None]
        down = walls.rows_N + self._holds.T @ a_metre
        return walls._replace(
            N=loads.envelope(down, walls.overstrength),
            is_centred=self._holds.any(axis=0),
            torque=loads.envelope(self._torques(), walls.overstrength).size,
        )

    def _torques(self) -> Floats:
        """The rows, by station: its own moment, and those of the stations that lie further from its strap."""
        carried = np.zeros((len(self._of_stations),) * 2)
        for arms, holds, shares in zip(self._arms, self._holds, self._shares, strict=True):
            own = np.flatnonzero(holds)
            is_ahead = arms[own] > 0
            distances = np.abs(arms[own])
            is_beyond = (is_ahead[:, None] == is_ahead) & (distances[:, None] <= distances)
            carried[np.ix_(own, own)] = is_beyond * shares[own]
        return carried @ self._of_stations


def _along_its_wall(stations: Stations, point: Floats, direction: Floats) -> Floats:
    """By station: how far it lies to the left of a strap, or infinity if it is on another wall."""
    offsets = stations.points - point
    is_square = np.abs(stations.across @ direction) > _SQUARE
    distances = np.where(is_square, np.linalg.norm(offsets, axis=1), np.inf)
    runs = stations.runs
    is_on_wall = is_square & (runs == runs[distances.argmin()])
    left = np.array([-direction[1], direction[0]])
    return np.where(is_on_wall, offsets @ left, np.inf)
