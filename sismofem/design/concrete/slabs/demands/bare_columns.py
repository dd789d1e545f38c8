"""The columns that carry a rigid or braced floor with no beam, and the load that each takes from it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from ....._types import Floats
from .....fem.anatomy.declared import COLUMN
from .....fem.anatomy.member import Member, Span
from .....fem.results.states import States
from ....basis.job import Job
from .floors import Floor

_UNLOADED = 1.0  # kN


class BareColumn(NamedTuple):
    name: str
    floor: Floor
    face: shapely.Polygon  # in plan
    axes: Floats  # (2, 2): its own, in plan
    load: Floats  # by combination, without sign


def bare_columns(job: Job, floors: list[Floor]) -> list[BareColumn]:
    rigid = {floor.number: floor for floor in floors if floor.diaphragm is not None}
    columns = job.anatomy.members_in(COLUMN)
    bare = [column for column in columns if column.floor in rigid and _has_a_bare_head(job, column)]
    if not bare:
        return []

    found = []
    for column, load in zip(bare, _loads_on_heads(job, bare).T, strict=True):
        top = column.spans[-1]
        x, y = top.axes[2, :2] / np.linalg.norm(top.axes[2, :2])
        axes = np.array([[x, y], [-y, x]])
        if load.max() > _UNLOADED:
            found.append(BareColumn(column.name, rigid[column.floor], top.footprint(1).convex_hull, axes, load))
    return found


def _has_a_bare_head(job: Job, column: Member) -> bool:
    meetings, head = job.anatomy.meetings, column.ends[1]
    is_framed = meetings.beams[head] or meetings.on_wall[head] or meetings.slab[head]
    return bool(meetings.in_floor[head] and not is_framed)


def _loads_on_heads(job: Job, columns: list[Member]) -> Floats:
    """(combinations, columns): the axial force under the floor, less that of any column over it."""
    body = job.anatomy.meetings.body
    standing_on = {body[column.ends[0]]: column for column in job.anatomy.members_in(COLUMN)}

    def from_floor(states: States) -> Floats:
        end_forces = states.end_forces
        loads = np.zeros((len(states), len(columns)))
        for n, column in enumerate(columns):
            loads[:, n] = _compression(end_forces, column.spans[-1], at_head=True)
            if above := standing_on.get(body[column.ends[1]]):
                loads[:, n] -= _compression(end_forces, above.spans[0], at_head=False)
        return loads

    signed, peak = job.forces.evaluate(from_floor)
    return np.abs(signed) + peak


def _compression(end_forces: Floats, span: Span, at_head: bool) -> Floats:
    frame, end = span.place(span.length if at_head else 0.0)
    return -end_forces[:, frame, round(end), 0]
