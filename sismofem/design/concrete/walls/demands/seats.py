"""The local forces in a wall of frames where a beam, a column or a load bears on it.

A frame spreads whatever reaches it over its whole length. In the real wall it first passes through a local width.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ....._types import Floats
from .....codes.en1992 import deep_beams, punching
from .....fem.anatomy.thresholds import WALL_NEAR
from .....fem.anatomy.walls.pier import Pier
from .....fem.results.piers import EndForces
from .....fem.results.states import States
from ....basis.job import Job
from .forces import Acting, N
from .legs import Leg
from .patches import Patches, upright_only
from .point_actions import PointActions
from .seat_places import MOMENT, PULL, PUSH, Seat, SeatFinder

_NEGLIGIBLE = 0.03  # of fck: a seat that adds less stress is left to the checks of the whole pier
_NEGLIGIBLE_SHEAR = 0.003  # of fck: the same for shear through the thickness, at about a fifth of the least vRd,c
_HEAVY = 0.5  # of fcd: the compression that a seat may add to a wall in which it cannot be checked
_UNSPLIT = 0.2  # of the depth over which a force spreads: the top, which is squeezed and not split


class Splitting(NamedTuple):
    """A force spreads from its breadth a to a width b, and pulls on the horizontal bars between two levels."""

    force: Floats  # by combination
    a: float
    b: float
    h: float  # the height of the storey
    bottom: float
    top: float

    @property
    def pull(self) -> Floats:
        return deep_beams.splitting_force(self.force, self.a, self.b, self.h)


class Seats(NamedTuple):
    """Of one pier."""

    patches: Patches | None = None
    splittings: tuple[Splitting, ...] = ()
    are_unchecked: bool = False  # It is one frame with several legs, and a seat would crack or crush one of them.

    def added_to(self, covering: Patches | None) -> Patches | None:
        if covering is None or self.patches is None:
            return covering or self.patches
        return covering.with_seats(self.patches)


NO_SEATS = Seats()


class _Loaded(NamedTuple):
    """A seat, with its forces by combination. All but the first are a metre."""

    seat: Seat
    compression: Floats
    axial: Acting  # with the mean of the pier
    moment: Floats  # the same
    shear: Floats
    added_pull: float  # the largest, without that mean
    added_moment: float


def seats_of(job: Job, factors: Mapping[Leg, float]) -> dict[Leg, Seats]:
    """For the walls of frames that have any. ``factors`` raise the earthquake in their planes."""
    legs = [leg for leg in factors if not leg.pier.shells]
    if not legs:
        return {}
    actions = PointActions(job)
    finder = SeatFinder(job, actions)
    seats = [seat for leg in legs for seat in finder.seats(leg)]

    by_leg: dict[Leg, list[_Loaded]] = defaultdict(list)
    for loaded in _loaded(job, actions, seats) if seats else ():
        if _matters(loaded):
            by_leg[loaded.seat.leg].append(loaded)
    found = {}
    for leg, own in by_leg.items():
        if len(leg.webs) == 1:
            found[leg] = Seats(_patches(own, factors[leg]), tuple(map(_splitting, own)))
        else:
            found[leg] = Seats(are_unchecked=any(map(_needs_bars, own)))
    return found


def _matters(loaded: _Loaded) -> bool:
    t, fck = loaded.seat.line.thickness, loaded.seat.leg.grade.fck
    stress = loaded.added_pull / t + 6 * loaded.added_moment / t**2
    return bool(stress > _NEGLIGIBLE * fck or loaded.shear.max() / t > _NEGLIGIBLE_SHEAR * fck)


def _needs_bars(loaded: _Loaded) -> bool:
    """Whether the concrete alone would be cracked by its bending or its shear, or be heavily loaded."""
    t, grade = loaded.seat.line.thickness, loaded.seat.leg.grade
    bending = 6 * loaded.added_moment / t**2
    cracks = bending > grade.fctd() or loaded.shear.max() / t > grade.fctd() / 4
    return bool(cracks or loaded.added_pull / t > _HEAVY * grade.fcd())


def _loaded(job: Job, actions: PointActions, seats: list[Seat]) -> list[_Loaded]:
    widths = np.array([seat.width for seat in seats])
    lengths = np.array([seat.line.length for seat in seats])
    over_the_mean = 1 / widths - 1 / lengths
    brought, mean, total = _forces(job, actions, seats, over_the_mean)

    added = brought.size * over_the_mean[:, None]
    moment = added[..., MOMENT] + mean.size[..., MOMENT]
    shear = punching.shear_round_half_a_square(brought.size[..., PUSH], brought.size[..., MOMENT], widths)
    compression = np.maximum(-brought.lowest[..., PULL], 0)
    largest = added.max(axis=0)
    return [
        _Loaded(
            seat=seat,
            compression=compression[:, n],
            axial=total.at(n, PULL),
            moment=moment[:, n],
            shear=shear[:, n],
            added_pull=largest[n, PULL],
            added_moment=largest[n, MOMENT],
        )
        for n, seat in enumerate(seats)
    ]


def _forces(job: Job, actions: PointActions, seats: list[Seat], over_the_mean: Floats) -> list[Acting]:
    """What each seat brings; the mean of its pier, a metre; and the two together. Each is (combinations, seats, 3)."""
    every_action = np.concatenate([seat.actions for seat in seats])
    chosen, entry = np.unique(every_action, return_inverse=True)
    rows = np.concatenate([seat.rows for seat in seats])
    counts = [len(seat.actions) for seat in seats]
    first_entries = np.cumsum(counts) - counts

    piers = list(dict.fromkeys(seat.leg.pier for seat in seats))
    end_forces = EndForces(job.structure, [pier.piece for pier in piers])
    owners = [piers.index(seat.leg.pier) for seat in seats]
    ends = [int(seat.level > WALL_NEAR) for seat in seats]  # the foot for a seat there, or else the head
    to_means = np.array([_mean_rows(pier) for pier in piers])[owners]

    def quantity(states: States) -> Floats:
        values = actions.values(states, chosen)[:, entry]
        of_each = np.einsum("kaf,arf->kar", values, rows)
        brought = np.add.reduceat(of_each, first_entries, axis=1)
        of_piers = end_forces(states)[:, owners, ends]
        mean = np.einsum("ksf,srf->ksr", of_piers, to_means)
        return np.stack([brought, mean, brought * over_the_mean[:, None] + mean], axis=2)

    forces = Acting(*job.forces.evaluate(quantity))
    return [forces.at(slice(None), n) for n in range(3)]


def _mean_rows(pier: Pier) -> Floats:
    """(3, 6): from the forces at an end of a pier to its mean pull and moment a metre."""
    rows = np.zeros((3, 6))
    rows[PULL, N] = 1.0
    rows[MOMENT, 3:] = pier.piece.axes[:, :2] @ pier.line.along
    return rows / pier.length


def _splitting(loaded: _Loaded) -> Splitting:
    """A force spreads over a depth as great as the wall's length, but within its storey."""
    seat = loaded.seat
    length, height = seat.line.length, seat.leg.pier.height
    depth = min(length, height)
    start = min(max(seat.level, depth), height)
    return Splitting(loaded.compression, seat.breadth, length, height, start - depth, start - _UNSPLIT * depth)


def _patches(own: list[_Loaded], factor: float) -> Patches:
    """An empty column of cells parts each from the next, so that their zones of bars stay apart."""
    seats = [each.seat for each in own]
    height = seats[0].leg.pier.height
    low = [(seat.start, max(seat.level - seat.width, 0.0)) for seat in seats]
    high = [(seat.start + seat.width, min(seat.level + seat.width, height)) for seat in seats]
    signed, peak = np.stack([each.axial for each in own], axis=-1)
    nothing = np.zeros(signed.shape)
    return Patches(
        cells=np.array([(2 * n + 1, 0) for n in range(len(seats))]),
        low=np.array(low),
        high=np.array(high),
        axial=Acting(upright_only(signed), upright_only(factor * peak)),
        correlation=nothing,
        sliding=Acting(nothing, nothing),
        moment=upright_only(np.column_stack([each.moment for each in own])),
        shear=upright_only(np.column_stack([each.shear for each in own])),
        pressure=nothing,
        is_pressed=False,
        mid_height_moment=nothing[:, 0],
        seats=len(seats),
    )
