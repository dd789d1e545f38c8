"""The bars of a wall or a coupling beam, as the ``Detailing`` of each of its frames."""

from __future__ import annotations

from math import cos, tan

import numpy as np

from ....._types import Floats
from .....fem.anatomy.thresholds import WALL_NEAR
from .....materials.detailing import Detailing
from ....basis.job import Job
from ..bars import BeamCage, plan_bars
from ..check.boundary import confinement
from ..check.section import CheckedLeg
from ..demands.coupling import Lintel
from ..given import placed

_EDGE = 0.02  # m: a bar on the joint between two frames of one wall is moved this far into one of them
_LONGEST_BOUNDARY, _MOST_LEGS = 10.0, 200  # that a Detailing takes


def pier_detailing(job: Job, checked: CheckedLeg, frame: int) -> Detailing:
    leg = checked.leg
    webs = leg.webs
    cages = checked.cages[: len(webs)]
    if len(webs) == 1:
        points, diameters = _in_frame(job, checked, frame)
    else:
        points, diameters = plan_bars(webs, cages)
    origin, axes = placed(job, frame)
    bars = np.column_stack([(points - origin) @ axes.T, diameters])

    lightest = min((cage.horizontal for cage in cages), key=lambda bars: bars.area)
    legs = []
    for axis in axes:
        parallel = sum(web.is_parallel(axis) for web in webs)
        legs.append(2 * max(parallel, 1))
    return Detailing(
        leg.grade.fck,
        leg.grade.fyk,
        bars.tolist(),
        cover=cages[0].cover,
        hoop=lightest.diameter,
        spacing=lightest.spacing,
        legs=legs,
        boundary=_weakest_boundary(checked),
    )


def _weakest_boundary(checked: CheckedLeg) -> tuple[float, float, float, int] | None:
    """Of the free ends of a wall that must be confined."""
    free_ends = []
    for web, cage in zip(checked.leg.webs, checked.cages, strict=False):
        free_ends += [end for end in cage.ends if not all(web.butts[side] for side in end.sides)]
    if not free_ends or checked.hinging is None:
        return None
    end = min(free_ends, key=lambda each: np.prod(confinement(each, checked.leg.grade)))
    length = min(end.length, _LONGEST_BOUNDARY)
    return length, end.hoops.diameter, end.hoops.spacing, min(end.legs, _MOST_LEGS)


def _in_frame(job: Job, checked: CheckedLeg, frame: int) -> tuple[Floats, Floats]:
    """A web that butts against another is drawn out to the centre line on which the model has it."""
    line, web = checked.leg.pier.line, checked.leg.webs[0]
    across, along, diameters = checked.cages[0].bars.T
    outermost = np.abs(along).max()
    drawn_out = outermost + (line.length - web.length) / 2
    stretch = max(drawn_out, WALL_NEAR) / outermost
    points = line.to_plan(np.column_stack([across, along * stretch]))

    origin, _ = placed(job, frame)
    offsets = (points - origin) @ line.along
    area = job.structure.data.frames[frame].section.A
    reach = area / line.thickness / 2
    is_own = (-reach < offsets) & (offsets <= reach)
    if not is_own.any():
        return points, diameters
    clear_of_edges = np.clip(offsets, _EDGE - reach, reach - _EDGE)
    points += np.outer(clear_of_edges - offsets, line.along)
    return points[is_own], diameters[is_own]


def column_detailing(job: Job, checked: CheckedLeg, number: int, frame: int) -> Detailing:
    """Of the strip ``number``, which is a column in the end of a wall."""
    leg, cage, (origin, axes) = checked.leg, checked.cages[number], placed(job, frame)
    strip, (end,) = leg.strips[number], cage.ends
    points, diameters = plan_bars([strip], [cage])
    bars = np.column_stack([(points - origin) @ axes.T, diameters]).tolist()
    legs = [end.rows if strip.is_parallel(axis) else end.legs for axis in axes]
    return Detailing(leg.grade.fck, leg.grade.fyk, bars, cage.cover, *end.hoops, legs)


def beam_detailing(lintel: Lintel, cage: BeamCage, at: float) -> Detailing:
    """``at`` is a fraction of the span. Diagonal bars count by their pull along the beam, where they pass."""
    bars = cage.bars.tolist()
    if (diagonals := cage.diagonals) is not None:
        y, z = diagonals.side / 4, abs(at - 0.5) * lintel.span * tan(diagonals.slope)
        size = diagonals.bars.diameter * (diagonals.bars.number / 2 * cos(diagonals.slope)) ** 0.5
        bars += [(across, level, size) for across in (-y, y) for level in (-z, z)]
    return Detailing(lintel.grade.fck, lintel.grade.fyk, bars, cage.cover, *cage.links)
