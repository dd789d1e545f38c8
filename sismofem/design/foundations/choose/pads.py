"""The size and the place of a rectangular footing, with straps where it must stand off-centre."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress, product
from typing import NamedTuple

import numpy as np
import shapely

from ...._types import Floats
from ....fem.anatomy.feet import Foot
from ...concrete.plates import rounded_up
from ..check.soil import OnBase, under_rectangle
from ..loads import MOMENTS, SHEARS, Envelope, N
from ..site import Site
from ..solids import RIGID_OVERHANG, Pad
from .drafts import OVERHANGS, Draft
from .straps import Room, Strap, pushed_inside

_PROPORTIONS = np.array([(1, 1), (1, 0.7), (0.7, 1), (1, 0.45), (0.45, 1)])
_UNEQUAL = 1.1  # Unequal overhangs must save this much.
_STRAP_COST = 0.25  # m³ a metre, over that of a tie beam; and for its steel, twice that for each metre of offset


class _Rectangles(NamedTuple):
    """On the footing's axes, about the centre of its load. The first axis of each array is over them."""

    low: Floats
    high: Floats
    penalty: Floats  # on its volume

    @property
    def sizes(self) -> Floats:
        return self.high - self.low

    @property
    def centres(self) -> Floats:
        return (self.low + self.high) / 2


class _Option(NamedTuple):
    use: float  # of the soil, from 1 up
    cost: float
    shape: shapely.Geometry
    depth: float
    straps: list[Strap]


def size_pad(site: Site, draft: Draft, obstacles: shapely.Geometry, others: Sequence[Foot]) -> tuple[Pad, list[Strap]]:
    """The least volume that the soil allows, or failing that the best. Straps may run to any of the ``others``."""
    room = Room(site, draft, obstacles)
    rectangles = _rectangles(room)
    least_depth = draft.fields(site)["depth"]
    rows = draft.rows_about(site, room.origin)
    loads = site.loads.envelope(rows, site.overstrength(draft.feet))

    def best_with(straps: list[Strap]) -> _Option:
        depths = _depths(room, rectangles, straps, least_depth)
        costs = _costs(room, rectangles, depths, straps)
        on_base = _on_base(site, draft, room, loads, rectangles, depths, straps)
        use = _use(site, on_base, rectangles) * draft.margin
        overuse = np.maximum(use, 1).round(6)
        n = np.lexsort((use.round(6), costs.round(6), overuse))[0]
        shape = room.in_plan(rectangles.low[n], rectangles.high[n])
        return _Option(use=overuse[n], cost=costs[n], shape=shape, depth=depths[n], straps=straps)

    possible = list(room.straps(others))
    options = []
    for is_chosen in product((False, True), repeat=len(possible)):
        options.append(best_with(list(compress(possible, is_chosen))))
    best = min(options, key=lambda option: (option.use, option.cost))
    return Pad(shape=best.shape, **draft.fields(site, best.depth)), best.straps


def _rectangles(room: Room) -> _Rectangles:
    """Those that are worth trying."""
    overhangs = np.vstack(OVERHANGS[:, None, None] * _PROPORTIONS)
    is_unequal = overhangs[:, 0] != overhangs[:, 1]
    penalty = np.where(is_unequal, _UNEQUAL, 1.0)
    to_faces = np.abs(room.members).max(axis=0)
    to_edges = to_faces + np.maximum(overhangs, OVERHANGS[0])
    sizes = rounded_up(2 * to_edges, 0.1)
    if room.obstacles.is_empty:
        return _Rectangles(low=-sizes / 2, high=sizes / 2, penalty=penalty)

    # They are pushed just inside the room, or flush with the members, as a skew boundary may need.
    flush = np.where(np.isfinite(room.limits), room.members, room.limits)
    pushed = [_pushed(sizes, room.limits, penalty), _pushed(sizes, flush, _UNEQUAL * penalty)]
    low, high, penalty = map(np.concatenate, zip(*pushed, strict=True))
    fits = room.is_clear(low, high)
    if not fits.any():
        return _Rectangles(low=room.members[:1], high=room.members[1:], penalty=np.ones(1))
    return _Rectangles(low=low[fits], high=high[fits], penalty=penalty[fits])


def _pushed(sizes: Floats, limits: Floats, penalty: Floats) -> _Rectangles:
    fitting = np.minimum(sizes, limits[1] - limits[0])
    low = pushed_inside(fitting, limits)
    return _Rectangles(low=low, high=low + fitting, penalty=penalty)


def _depths(room: Room, rectangles: _Rectangles, straps: list[Strap], least: float) -> Floats:
    """At which each is rigid. A strap stiffens the overhang that it runs through."""
    behind = room.members[0] - rectangles.low
    ahead = rectangles.high - room.members[1]
    for strap in straps:
        axis, sense = strap.along(room.axes)
        stiffened = ahead if sense > 0 else behind
        stiffened[:, axis] = 0
        least = max(least, strap.least_depth)
    longest = np.maximum(behind, ahead).max(axis=1).round(3)
    return rounded_up(np.maximum(longest / RIGID_OVERHANG, least))


def _costs(room: Room, rectangles: _Rectangles, depths: Floats, straps: list[Strap]) -> Floats:
    costs = rectangles.sizes.prod(axis=1) * depths * rectangles.penalty
    for strap in straps:
        axis, _ = strap.along(room.axes)
        offsets = np.abs(rectangles.centres[:, axis])
        costs += _STRAP_COST * strap.span * (1 + 2 * offsets)
    return costs


def _on_base(
    site: Site, draft: Draft, room: Room, loads: Envelope, rectangles: _Rectangles, depths: Floats, straps: list[Strap]
) -> OnBase:
    """By rectangle and combination. The peaks of the earthquake are simply added, which the check then improves on."""
    signed, peak = loads
    centres = rectangles.centres[..., None]
    heights = depths[:, None, None]
    moments = signed[MOMENTS] + heights * signed[SHEARS] - centres * signed[N]
    moment_peaks = peak[MOMENTS] + heights * peak[SHEARS] + np.abs(centres) * peak[N]
    down = np.tile(signed[N], (len(depths), 1))
    down_peak = np.tile(peak[N], (len(depths), 1))
    for strap in straps:
        axis, sense = strap.along(room.axes)
        span = np.maximum(strap.span - np.abs(centres[:, axis]), 0.1)
        down -= sense * moments[:, axis] / span
        down_peak += moment_peaks[:, axis] / span
        moments[:, axis] = 0
        moment_peaks[:, axis] = 0

    largest = np.abs(moments) + moment_peaks
    weights = site.weights(draft.level, depths) * rectangles.sizes.prod(axis=1)
    return OnBase(
        N=np.array([down - down_peak, down + down_peak]),
        M1=largest[:, 0],
        M2=largest[:, 1],
        weights=weights[:, None, :, None],
    )


def _use(site: Site, on_base: OnBase, rectangles: _Rectangles) -> Floats:
    """Of the soil, by rectangle."""
    side_1, side_2 = rectangles.sizes.T[..., None]
    use = np.zeros(len(side_1))
    for inequality in under_rectangle(site, on_base, side_1, side_2):
        by_rectangle = np.moveaxis(inequality.uses, -2, 0).reshape(len(use), -1)
        use = np.maximum(use, by_rectangle.max(axis=1))
    return use
