"""Where the stations of a beam are, and how its mass is shared among them."""

import numpy as np

from .._types import Floats
from ..elements.frame.frames import Frames
from ..elements.frame.loads import MemberLoads

# As fractions of the flexible length; closer at the ends, where the shear is greatest.
_PLACES = np.array([0.04, 0.14, 0.26, 0.38, 0.5, 0.62, 0.74, 0.86, 0.96])
COUNT = len(_PLACES)
_CONCENTRATED = 0.03  # A point mass with this share of its beam's draws the nearest station to itself.
_AT_FACE = 0.01  # of the flexible length: one that is this near an end does not


def station_places(members: Frames, masses: MemberLoads) -> Floats:
    """(n, stations), from node i."""
    start = members.rigid_ends[:, 0]
    span = members.beams.length
    x = start[:, None] + span[:, None] * _PLACES
    point_masses = masses.where(masses.start == masses.stop)
    if not len(point_masses.frame):
        return x

    points = masses.all_points(members)
    total = np.bincount(points.frame, points.load[:, 2], len(members))
    beam = point_masses.frame
    mass = point_masses.first[:, 2]
    place = (point_masses.start - start[beam]) / span[beam]
    is_within = (place > _AT_FACE) & (place < 1 - _AT_FACE)
    heavy = np.flatnonzero(is_within & (mass > _CONCENTRATED * total[beam]))
    heavy = heavy[np.argsort(mass[heavy], kind="stable")]  # The heaviest is written last.
    nearest = np.abs(place[heavy, None] - _PLACES).argmin(axis=1)
    x[beam[heavy], nearest] = point_masses.start[heavy]
    return x


def mass_shares(members: Frames, masses: MemberLoads, x: Floats, axis: int) -> Floats:
    """(n, stations + 2): the mass along an axis at node i, the stations and node j, by the lever rule.

    Mass spread between a face and its station goes wholly to the station, so that the end shear has all of it.
    """
    count = len(members)
    knots = np.column_stack([np.zeros(count), x, members.length])
    first_face = members.rigid_ends[:, 0]
    last_face = members.length - members.rigid_ends[:, 1]
    beyond = np.full(count, np.inf)
    limits = np.column_stack([-beyond, first_face, x, last_face, beyond])
    to_the_station = {1: 1.0, COUNT + 1: 0.0}  # by stretch between limits: the share of the knot after it

    shares = np.zeros(knots.shape)
    is_point = masses.start == masses.stop
    for is_spread, chosen in ((False, is_point), (True, ~is_point)):
        some = masses.where(chosen)
        for stretch in range(COUNT + 3) if chosen.any() else ():
            before = min(max(stretch - 1, 0), COUNT)
            points = some.points(limits[:, stretch], limits[:, stretch + 1])
            beam = points.frame
            mass = points.load[:, axis]
            start = knots[beam, before]
            far = (points.x - start) / (knots[beam, before + 1] - start)
            if is_spread and stretch in to_the_station:
                far[:] = to_the_station[stretch]
            shares[:, before] += np.bincount(beam, mass * (1 - far), count)
            shares[:, before + 1] += np.bincount(beam, mass * far, count)

    total = np.abs(shares).sum(axis=1, keepdims=True)
    return np.where(np.abs(shares) > 1e-12 * total, shares, 0.0)
