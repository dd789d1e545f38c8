"""Where EN 1998-1 4.4.2.3 binds a pier that is as short as a column. It is not checked there, so it is left open."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ....._types import Floats
from .....codes.en1998_1.ductile_columns import FRAMES_UP_TO
from .....fem.anatomy.thresholds import SHAKEN, WALL_GAP
from .....fem.anatomy.walls.pier import ON_COLUMNS
from ..demands.buckling import beams_at
from ..demands.legs import Leg
from .context import Context


def needs_strong_column(context: Context, leg: Leg) -> bool:
    """Whether beams frame into it under another storey, in a direction in which walls do not take most of the shear."""
    if not (leg.is_ductile and leg.is_column):
        return False
    job = context.job
    beams = [beam for level in _inner_joints(leg) for beam in beams_at(job, leg.pier, level)]
    for name, axis in zip("xy", job.analysis.axes, strict=True):
        has_beams = any(abs(beam.direction @ axis) > SHAKEN for beam in beams)
        if has_beams and _share_of_real_walls(context, leg, name, axis) <= FRAMES_UP_TO:
            return True
    return False


def _inner_joints(leg: Leg) -> Iterator[float]:
    """The levels of its joints that have a member above and one below. One between two piers is the lower pier's."""
    pier, standing = leg.pier, leg.standing
    if standing.top > pier.top + WALL_GAP or standing.posts:
        yield pier.top
    if standing.stands_on == ON_COLUMNS:
        yield pier.bottom


def _share_of_real_walls(context: Context, leg: Leg, name: str, axis: Floats) -> float:
    """The structural system counts every pier as a wall. This leaves out the short ones of the leg's storey."""
    systems = context.job.analysis.systems
    of_all_piers = min((system.wall_share for (_, way), system in systems.items() if way == name), default=0.0)
    in_walls, in_all = 0.0, 1e-9
    for other, demands in context.demands.items():
        if other.pier.storey == leg.pier.storey:
            cosines = np.abs([web.along @ axis for web in other.webs])
            shear = float((demands.shears.peak @ cosines).max())
            in_all += shear
            in_walls += 0.0 if other.is_column else shear
    return of_all_piers * in_walls / in_all
