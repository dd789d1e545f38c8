"""Ties and bearings: of a wall that does not stand on the ground or on another wall, and under concentrated forces."""

from __future__ import annotations

import numpy as np

from .....codes.en1992.deep_beams import bearing_strength
from .....errors import Note
from .....fem.anatomy.thresholds import WALL_OVERHANG
from .....fem.anatomy.walls.pier import ON_COLUMNS, ON_FLOOR
from ....basis.job import Job
from ..bars import HORIZONTAL, Cage
from ..demands.envelopes import Demands
from ..demands.forces import MY, N
from ..demands.legs import Leg
from ..demands.seats import Splitting
from ..demands.spans import Tie
from . import rules
from .tally import Tally


def tie_steel(tie: Tie | Splitting, leg: Leg, cage: Cage) -> float:
    """The horizontal bars of both faces within the tie's band, of those that run the whole length."""
    height, added = tie.top - tie.bottom, 0.0
    for zone in cage.zones_of(HORIZONTAL):
        if zone.end - zone.start > leg.webs[0].length - 1e-6:
            shared = min(zone.top, tie.top) - max(zone.bottom, tie.bottom)
            added = max(added, (zone.bars.area - cage.horizontal.area) * max(shared, 0))
    return 2 * (cage.horizontal.area * height + added)


def check_spans(tally: Tally, job: Job, leg: Leg, demands: Demands, cage: Cage) -> None:
    standing = leg.standing
    for tie in demands.ties:
        _check_tie(tally, job, leg, tie, cage)
    for splitting in demands.seats.splittings:
        _check_splitting(tally, job, leg, splitting, cage)
    # A column that goes on up the end of a wall takes its load along its height, and not at one bearing.
    if standing.stands_on == ON_COLUMNS and len(standing.bearings) > 1 and not standing.columns:
        _check_bearing(tally, job, leg, demands)
    if leg.is_ductile and standing.stands_on in (ON_COLUMNS, ON_FLOOR):
        length = leg.pier.length
        tally.add(rules.SUPPORT, _overhang(leg), WALL_OVERHANG * length, {"lw": length})


def _check_tie(tally: Tally, job: Job, leg: Leg, tie: Tie, cage: Cage) -> None:
    fyd = leg.grade.fyd(job.forces.seismic)
    steel = tie_steel(tie, leg, cage)
    terms = {"MEd": tie.moment, "z": tie.lever_arm, "As": steel, "fyd": fyd}
    where = Note("Foot") if tie.is_sagging else Note("Head")
    tally.add_worst(rules.TIE, tie.pull, steel * fyd, terms, where)


def _check_splitting(tally: Tally, job: Job, leg: Leg, splitting: Splitting, cage: Cage) -> None:
    fyd = leg.grade.fyd(job.forces.seismic)
    steel = tie_steel(splitting, leg, cage)
    rule = rules.SPLITTING if splitting.b <= splitting.h else rules.WIDE_SPLITTING
    terms = {"F": splitting.force, "a": splitting.a, "b": splitting.b, "h": splitting.h, "As": steel, "fyd": fyd}
    tally.add_worst(rule, splitting.pull, steel * fyd, terms)


def _check_bearing(tally: Tally, job: Job, leg: Leg, demands: Demands) -> None:
    """The bearings share the axial force evenly, and the outer two take the moment. The shortest is checked."""
    bearings = leg.standing.bearings
    at_foot = demands.ends.size[:, 0]
    between_outer = np.mean(bearings[-1]) - np.mean(bearings[0])
    from_axial = at_foot[:, N] / len(bearings)
    from_moment = at_foot[:, MY] / between_outer
    force = from_axial + from_moment

    length = min(end - start for start, end in bearings)
    thickness = leg.webs[0].thickness
    stress = force / (length * thickness)
    fck = leg.grade.fck
    fcd = leg.grade.fcd(job.forces.seismic)
    terms = {"NEd": force, "a": length, "t": thickness, "fck": fck, "fcd": fcd}
    tally.add_worst(rules.BEARING, stress, bearing_strength(fck, fcd), terms)


def _overhang(leg: Leg) -> float:
    """Past its outer bearings, at the worse end. With no bearing it is the whole wall."""
    bearings = leg.standing.bearings
    if not bearings:
        return leg.pier.length
    half = leg.pier.length / 2
    first_start, _ = bearings[0]
    _, last_end = bearings[-1]
    return max(first_start + half, half - last_end, 0.0)
