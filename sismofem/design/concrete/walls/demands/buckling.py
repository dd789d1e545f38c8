"""The effective length of a pier, EN 1992-1-1 5.8.3.2.

A pier is a braced member if the rest of a stiff storey holds it up. It sways if it has to hold itself up.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ....._types import Floats, Ints
from .....codes.en1992.slenderness import LEAST_FLEXIBILITY, sway_length
from .....codes.en1998_1.ductile_columns import WALLS_FROM
from .....fem.anatomy.thresholds import SHAKEN, WALL_GAP, WALL_NEAR
from .....fem.anatomy.walls.pier import ON_GROUND, Pier
from ....basis.job import Job
from .forces import VY, VZ, Acting, N
from .legs import Leg

_OWN_SHARE = 0.5  # of the force that the tilt of its own load makes: a pier with less shear leans on the others
_CRACKED_BEAM = 2.0  # its stiffness against turning, in EI/l
_UZ, _RX_RY = 2, slice(3, 5)
_USUAL_SPAN = 6.0  # m, of a slab
_LOOSE, _FREE = 10.0, 1e6  # values of k, the flexibility of what holds an end


class Lengths(NamedTuple):
    """l0, for a bow across the web and for one along it."""

    across: float
    along: float


class BeamEnd(NamedTuple):
    direction: Floats  # in plan
    stiffness: float  # against turning


def beams_at(job: Job, pier: Pier, level: float) -> Iterator[BeamEnd]:
    """The beams and coupling beams that meet a pier at a level."""
    anatomy, frames = job.anatomy, job.structure.frames
    wiring = anatomy.wiring
    footprint = pier.footprint.buffer(WALL_NEAR)

    beams = np.flatnonzero(anatomy.meetings.spanning)
    x, y, z = np.moveaxis(anatomy.xyz[frames.nodes[beams]], -1, 0)
    ends_there = shapely.intersects_xy(footprint, x, y) & (np.abs(z - level) < WALL_GAP)
    spans = np.bincount(wiring.run, frames.length)[wiring.run]
    for beam in beams[ends_there.any(axis=1)].tolist():
        frame = job.structure.data.frames[beam]
        holds = not (wiring.dead_end[beam] or wiring.pin_ended[beam])
        rigidity = frame.material.E * frame.section.Iy * holds
        yield BeamEnd(frames.axes[beam, 0, :2], _CRACKED_BEAM * rigidity / spans[beam])

    for lintel in anatomy.walls.coupling_beams:
        bottom, top = lintel.levels
        if bottom - WALL_GAP < level < top + WALL_GAP and footprint.intersects(lintel.line.shape):
            rigidity = lintel.material.E * lintel.piece.thickness * lintel.piece.length**3 / 12
            yield BeamEnd(lintel.line.along, _CRACKED_BEAM * rigidity / lintel.piece.span)


def floor_of(job: Job, pier: Pier) -> int:
    """The one whose storey it is in, or -1."""
    return int(job.structure.floors.each.body[np.concatenate(pier.piece.end_nodes)].max())


def effective_lengths(job: Job, leg: Leg, section: Sequence[Leg], ends: Acting) -> Lengths:
    """In the combinations without an earthquake, the peaks of ``ends`` are the forces of the tilt."""
    braced = leg.buckling_length
    if len(leg.webs) > 1:
        return Lengths(braced, braced)
    web, persistent = leg.webs[0], ~job.forces.seismic
    of_tilt = ends.peak[persistent].max(axis=(0, 1))
    load = -ends.signed[persistent, :, N].min()
    holds_itself = of_tilt > _OWN_SHARE * job.tilt.angle * load
    is_soft = job.needs_second_order[floor_of(job, leg.pier)]

    across = along = braced
    has_return = any(not other.is_parallel(web.along) for each in section for other in each.webs)
    stands_alone = holds_itself[VY] and not _walls_brace(job, web.across)
    if (stands_alone or is_soft) and not has_return:
        across = _when_swaying(job, leg, web.across, web.thickness)
    if (holds_itself[VZ] or is_soft) and leg.is_column:
        along = _when_swaying(job, leg, web.along, web.length)
    return Lengths(across, along)


def _walls_brace(job: Job, direction: Floats) -> bool:
    """Whether the building is a system of walls in a direction in plan."""
    cosines = dict(zip("xy", np.abs(job.analysis.axes @ direction), strict=True))
    shares = [system.wall_share for (_, name), system in job.analysis.systems.items() if cosines[name] > SHAKEN]
    return min(shares, default=0.0) > WALLS_FROM


def _when_swaying(job: Job, leg: Leg, direction: Floats, depth: float) -> float:
    """(5.16), between the nearest floors that keep it from turning. Its section is ``depth`` deep that way."""
    analysis, braced = job.analysis, leg.buckling_length
    shaken = analysis.axes[["xy".index(name) for name in analysis.spectrum]]
    if np.linalg.norm(shaken @ direction) < 0.5:  # A plane model is held out of its plane.
        return braced

    run = leg.standing.run or [leg.pier]
    first = last = run.index(leg.pier)
    rigidity = leg.pier.material.E * leg.area * depth**2 / 12
    while (foot := _flexibility(job, run, first, 0, direction, rigidity)) >= _FREE and first > 0:
        first -= 1
    while (head := _flexibility(job, run, last, 1, direction, rigidity)) >= _FREE and last + 1 < len(run):
        last += 1

    can_only_lean = min(foot, head) >= _FREE
    sway_is_in_its_forces = analysis._limits.p_delta and max(foot, head) < _LOOSE
    if can_only_lean or sway_is_in_its_forces:
        return braced
    length = max(run[last].top - run[first].bottom, leg.standing.free_height)
    return max(float(sway_length(length, foot, head)), braced)


def _flexibility(job: Job, run: list[Pier], number: int, end: int, direction: Floats, rigidity: float) -> float:
    """k at the foot (0) or the head (1) of a pier: the stiffness of the piers there, over that of what holds them."""
    pier = run[number]
    standing = job.anatomy.walls.standings[pier]
    restraint = _of_floor(job, pier, end, direction)
    if end == 0 and standing.stands_on == ON_GROUND:
        restraint += _of_supports(job, pier.piece.end_nodes[0], direction)
    elif end == 0 and number == 0 and standing.parent is not None:
        restraint = np.inf  # It stands on a longer wall.

    above = number + end
    meeting = run[max(above - 1, 0) : above + 1]
    of_piers = sum(rigidity / each.height for each in meeting)
    k = of_piers / max(restraint, 1e-9)
    return min(max(k, LEAST_FLEXIBILITY), _FREE)


def _of_floor(job: Job, pier: Pier, end: int, direction: Floats) -> float:
    """The stiffness of the beams and the meshed slab at one end of a pier, against its rocking in a direction."""
    of_beams = 0.0
    for beam in beams_at(job, pier, pier.top if end else pier.bottom):
        cosine = float(beam.direction @ direction)
        of_beams += beam.stiffness * cosine**2

    thickness = job.anatomy.meetings.slab[pier.piece.end_nodes[end]].max()
    rigidity = pier.material.E * thickness**3 / 12  # of a metre
    width = np.ptp(pier.line.corners @ _square_to(direction))
    as_a_beam = _CRACKED_BEAM * rigidity * width / _USUAL_SPAN
    return float(of_beams + max(as_a_beam, rigidity))


def _square_to(direction: Floats) -> Floats:
    return np.array([direction[1], -direction[0]])


def _of_supports(job: Job, nodes: Ints, direction: Floats) -> float:
    """The same, of the supports and the springs under some nodes."""
    meetings, springs = job.anatomy.meetings, job.structure.springs
    shares = _square_to(direction) ** 2  # of X and Y, in the axis of that rocking
    fixed_share = meetings.fixed[nodes, _RX_RY] @ shares
    if fixed_share.max() > 0.99:
        return np.inf
    sprung = springs.nodes[:, 0]
    is_under = np.isin(meetings.body[sprung], meetings.body[nodes])
    if not is_under.any():
        return 0.0
    k = springs.k[is_under]
    places = job.anatomy.xyz[sprung[is_under], :2] @ direction
    arms = places - places.mean()
    turning = k[:, _RX_RY] @ shares
    rising = k[:, _UZ] * arms**2
    return float(np.sum(turning + rising))
