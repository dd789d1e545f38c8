"""A wall that spans between columns, or overhangs them, is a deep beam."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ....._types import Floats
from .....codes.en1992.deep_beams import deep_lever_arm, tie_band
from .....fem.anatomy.walls.pier import ON_FLOOR, ON_GROUND, Pier
from ....basis.job import Job
from .forces import MY, Acting, N
from .legs import Leg
from .patches import LEVEL, UPRIGHT, Patches

_BRIDGED = 4.0  # thicknesses: a wall arches over a shorter gap with its own mesh
_HOGGING = 0.8  # of w·l²/8, over a support between two spans


class Tie(NamedTuple):
    """What the horizontal bars between two levels over the pier's foot must hold."""

    moment: Floats  # by combination
    lever_arm: float
    bottom: float
    top: float
    is_sagging: bool

    @property
    def pull(self) -> Floats:
        return self.moment / self.lever_arm


class Gaps(NamedTuple):
    spans: list[tuple[float, float]]  # between the middles of the bearings
    overhangs: list[tuple[float, float]]


def gaps_under(leg: Leg) -> Gaps:
    """On a beam, a wall is far the stiffer of the two, and so bears on it with its ends."""
    line, standing = leg.pier.line, leg.standing
    if standing.stands_on == ON_GROUND or len(leg.webs) > 1:
        return Gaps([], [])
    half, shortest = line.length / 2, _BRIDGED * line.thickness
    bearings = list(standing.bearings)
    if standing.stands_on == ON_FLOOR or not bearings:
        bearings = sorted([(-half, -half), *bearings, (half, half)])
    spans = []
    for (first, last), (start, end) in pairwise(bearings):
        if start - last > shortest:
            spans.append((last - min(last - first, shortest) / 2, start + min(end - start, shortest) / 2))
    overhangs = [(-half, bearings[0][0]), (bearings[-1][1], half)]
    return Gaps(spans, [(start, end) for start, end in overhangs if end - start > shortest / 2])


def ties_of(job: Job, leg: Leg, ends: Acting, patches: Patches | None) -> list[Tie]:
    """Each span is taken as simply supported."""
    gaps, pier = gaps_under(leg), leg.pier
    if not any(gaps):
        return []
    in_shells = patches if pier.shells else None
    # The shells of a storey give its own moment, but the foot of a frame has the weight of all the storeys over it.
    above = [pier] if in_shells else [each for each in leg.standing.run if each.bottom >= pier.bottom]
    depth = above[-1].top - pier.bottom
    weight, overturning = ends.size[:, 0, N], ends.size[:, 0, MY]

    ties = []
    for start, end in gaps.spans:
        span = end - start
        if in_shells:
            moment = _moment_from_shear(in_shells, start, end, seismic_share=0.5)
        elif _has_post(job, above, start, end):
            moment = weight * span / 4  # Of a load whose place is not known, all may come down that column.
        else:
            moment = weight / pier.length * span**2 / 8
        band = min(float(tie_band(span, depth)), pier.height)
        ties.append(Tie(moment, float(deep_lever_arm(span, depth)), 0.0, band, is_sagging=True))
        if len(gaps.spans) > 1:
            ties.append(_over_support(_HOGGING * moment, span, pier.height))
    for start, end in gaps.overhangs:
        if in_shells:
            moment = _moment_from_shear(in_shells, start, end, seismic_share=1.0)
        else:
            at_tip = weight / pier.length + 6 * overturning / pier.length**2
            moment = at_tip * (end - start) ** 2 / 2
        ties.append(_over_support(moment, 2 * (end - start), pier.height))
    return ties


def _has_post(job: Job, piers: list[Pier], start: float, end: float) -> bool:
    """Whether a column stands on one of the piers, away from the supports of a span of the first."""
    standings, along = job.anatomy.walls.standings, piers[0].line.along
    places = [at * (pier.line.along @ along) for pier in piers for at in standings[pier].posts]
    return any(abs(place - (start + end) / 2) < 0.4 * (end - start) for place in places)


def _moment_from_shear(patches: Patches, start: float, end: float, seismic_share: float) -> Floats:
    """How much the moment on upright cuts changes between two places, which is the area under their shear.

    The patches' mean forces leave out the bending within each of them, which matters in a shallow wall.
    """
    widths = np.clip(patches.high[:, LEVEL], start, end) - np.clip(patches.low[:, LEVEL], start, end)
    heights = (patches.high - patches.low)[:, UPRIGHT]
    column = patches.cells[:, LEVEL]
    up_to = column[:, None] <= np.arange(-1, column.max() + 1)  # (patches, cuts)
    static = (patches.sliding.signed * widths * heights) @ up_to
    return np.ptp(static, axis=1) + seismic_share * patches.sliding.peak @ (widths * heights)


def _over_support(moment: Floats, span: float, height: float) -> Tie:
    """Within the storey, since its bars are that storey's."""
    lever_arm, band = float(deep_lever_arm(span, height)), float(tie_band(span, height))
    return Tie(moment, lever_arm, lever_arm, float(np.minimum(lever_arm + band, height)), is_sagging=False)
