"""Where a beam, a column or a load bears on a wall of frames, and what share of it each pier takes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....._types import Bools, Floats, Ints
from .....fem.anatomy.declared import COLUMN
from .....fem.anatomy.thresholds import WALL_NEAR
from .....fem.anatomy.walls.pier import Pier
from .....fem.anatomy.walls.strips import Strip
from ....basis.job import Job
from .legs import Leg
from .patches import PATCH
from .point_actions import PointActions

PULL, MOMENT, PUSH = range(3)  # upwards, out of the wall's plane, and through its thickness
_FX_FY, _FZ, _MX_MY = slice(0, 2), 2, slice(3, 5)  # among the six components of an action


class Seat(NamedTuple):
    leg: Leg
    line: Strip
    start: float  # along the line, from its centre
    width: float
    breadth: float  # of what bears on it
    level: float  # over the foot of the pier
    actions: Ints
    rows: Floats  # (actions, 3, 6): from each, to the pull, the moment and the push that this pier takes


class SeatFinder:
    def __init__(self, job: Job, actions: PointActions) -> None:
        self._job, self._actions = job, actions
        self._near: dict[Pier, Ints] = {}  # the actions that lie in each pier
        self._holders: dict[int, list[Pier]] = defaultdict(list)  # the piers that each action lies in
        for pier in job.anatomy.walls.piers:
            self._near[pier] = np.flatnonzero(_holds(pier, actions.points))
            for action in self._near[pier].tolist():
                self._holders[action].append(pier)

    def seats(self, leg: Leg) -> Iterator[Seat]:
        pier, actions = leg.pier, self._actions
        near = self._near[pier]
        if not len(near):
            return
        first, last = actions.ends[near].swapaxes(0, 1)
        lies_inside = _holds(pier, first) & _holds(pier, last)
        is_end = ~actions.is_load[near]
        is_column = self._job.anatomy.frame_roles[actions.frame[near]] == COLUMN
        columns = first[is_end & lies_inside & is_column, :2]
        # A frame that lies in the wall hands its loads straight to it. Any other brings them to its end.
        bearing = near[is_end != lies_inside]
        for line in pier.lines:
            on_line = bearing[line.holds(actions.points[bearing, :2])]
            if len(on_line):
                yield from self._on_line(leg, line, on_line, columns)

    def _on_line(self, leg: Leg, line: Strip, bearing: Ints, columns: Floats) -> Iterator[Seat]:
        """``columns`` are the places in plan of those that run in the wall."""
        points = self._actions.points[bearing]
        across, along = line.to_local(points[:, :2]).T
        up = points[:, 2] - leg.pier.bottom
        _, along_columns = line.to_local(columns).T
        breadths = np.array([self._breadth(action, line.along) for action in bearing])
        places = np.column_stack([along, up]).round(3) + 0.0
        _, distinct = np.unique(places, axis=0, return_index=True)
        reach, half_length = line.thickness + WALL_NEAR, line.length / 2

        for first in distinct:
            at, level = along[first], up[first]
            is_level = np.abs(up - level) < reach
            breadth = breadths[is_level & (np.abs(along - at) < WALL_NEAR)].max()
            width = max(PATCH * line.thickness, breadth + 2 * line.thickness)
            has_column = (np.abs(along_columns - at) < reach).any()
            if has_column or width > line.length - WALL_NEAR:
                continue
            start = min(max(at - width / 2, -half_length), half_length - width)
            inside = is_level & (along > start - WALL_NEAR) & (along < start + width + WALL_NEAR)

            force_share, moment_share = self._shares(leg.pier, line, bearing[first])
            rows = np.zeros((inside.sum(), 3, 6))
            rows[:, PULL, _FZ] = force_share
            rows[:, MOMENT, _MX_MY] = moment_share * line.along
            rows[:, MOMENT, _FZ] = -moment_share * across[inside]
            rows[:, PUSH, _FX_FY] = moment_share * line.across
            yield Seat(leg, line, start, width, breadth, level, actions=bearing[inside], rows=rows)

    def _breadth(self, action: int, along: Floats) -> float:
        """Along the wall, of the rectangle that has its frame's radii of gyration. A load has none."""
        if self._actions.is_load[action]:
            return 0.0
        structure, frame = self._job.structure, self._actions.frame[action]
        section = structure.data.frames[frame].section
        sides = np.sqrt(12 * np.array([section.Iz, section.Iy]) / section.A)
        cosines = structure.frames.axes[frame, 1:, :2] @ along
        return float(sides @ np.abs(cosines))

    def _shares(self, pier: Pier, line: Strip, action: int) -> tuple[float, float]:
        """A pier's part in the vertical force of an action, and in its moment and its push.

        The force goes to the piers under it. The rest goes to those above and below as 1/h, or all to a wall across.
        """
        z, holders = self._actions.points[action, 2], self._holders[action]
        under = [each for each in holders if z > each.bottom + WALL_NEAR]
        force_share = 1 / len(under) if pier in under else 0.0
        plan = self._actions.points[action, :2]
        lines_there = [
            each for holder in holders for each in holder.lines if len(holder.lines) == 1 or each.holds(plan)
        ]
        if not under or not all(each.is_parallel(line.along) for each in lines_there):
            return force_share, 0.0
        return force_share, 1 / pier.height / sum(1 / each.height for each in holders)


def _holds(pier: Pier, points: Floats) -> Bools:
    z = points[:, 2]
    in_storey = (z > pier.bottom - WALL_NEAR) & (z < pier.top + WALL_NEAR)
    plan = points[in_storey, :2]
    in_plan = np.zeros(len(plan), bool)
    for line in pier.lines:
        in_plan |= line.holds(plan)
    in_storey[in_storey] = in_plan
    return in_storey
