"""The forces that may bear on a wall at a point: the ends of beams and columns, and point loads."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ....._types import Floats, Ints
from .....elements.frame.loads import MemberLoads
from .....fem.anatomy.declared import COUPLING_BEAM, PIER
from .....fem.results.states import States
from ....basis.job import Job


class _Sources(NamedTuple):
    """Of forces that are concentrated at a point."""

    points: Floats
    frames: Ints  # that bring them, or -1
    frame_ends: Floats  # (n, 2, 3)


def _frame_ends(job: Job, frames: Ints) -> _Sources:
    twice = frames.repeat(2)
    nodes = job.structure.frames.nodes
    xyz = job.anatomy.xyz
    return _Sources(xyz[nodes[frames].ravel()], twice, xyz[nodes[twice]])


def _on_frames(job: Job, loads: MemberLoads) -> _Sources:
    frames = job.structure.frames
    ends = job.anatomy.xyz[frames.nodes[loads.frame]]
    directions = frames.axes[loads.frame, 0]
    points = ends[:, 0] + loads.start[:, None] * directions
    return _Sources(points, loads.frame, ends)


def _on_nodes(job: Job, nodes: list[int]) -> _Sources:
    points = job.anatomy.xyz[nodes]
    no_frames = np.full(len(nodes), -1)
    return _Sources(points, no_frames, np.stack([points, points], axis=1))


class PointActions:
    """What is concentrated at a point: the ends of the frames that are not walls, and then the loads."""

    def __init__(self, job: Job) -> None:
        structure, anatomy = job.structure, job.anatomy
        is_wall = np.isin(anatomy.frame_roles, (PIER, COUPLING_BEAM))
        is_wall |= anatomy.walls.pier_of_frame >= 0
        self._frames = np.flatnonzero(~is_wall & ~anatomy.wiring.idle)

        # A load on the axis of a pier stands for the resultant of those along it.
        on_axis = set(structure.frames.nodes[is_wall].flat)
        node_loads = [load for load in structure.data.node_loads if load.target not in on_axis]
        loads = structure.loads.members
        is_point = loads.start == loads.stop
        point_loads = loads.where(is_point & ~is_wall[loads.frame])

        cases = [structure.data.cases.index(load.case) for load in node_loads]
        values = [load.values for load in node_loads]
        self._cases = np.array([*point_loads.case, *cases], dtype=np.intp)
        self._loads = np.reshape([*point_loads.first, *values], (-1, 6))

        sources = (
            _frame_ends(job, self._frames),
            _on_frames(job, point_loads),
            _on_nodes(job, [load.target for load in node_loads]),
        )
        points, frames, ends = zip(*sources, strict=True)
        self.points: Floats = np.concatenate(points)
        self.frame: Ints = np.concatenate(frames)
        self.ends: Floats = np.concatenate(ends)
        self._first_load = 2 * len(self._frames)
        self.is_load = np.arange(len(self.points)) >= self._first_load

    def values(self, states: States, chosen: Ints) -> Floats:
        """(states, chosen, 6): on the wall, in global axes. ``chosen`` is sorted."""
        is_load = self.is_load[chosen]
        rows, end = np.divmod(chosen[~is_load], 2)
        frames = self._frames[rows]
        sign = np.where(end, -1, 1)
        local = states.end_forces[:, frames, end] * sign[:, None]
        vectors = local.reshape(len(states), -1, 2, 3)
        turned = vectors @ states.structure.frames.axes[frames]
        of_frames = turned.reshape(local.shape)

        loads = chosen[is_load] - self._first_load
        factors = states.factors[:, self._cases[loads]]
        of_loads = factors[..., None] * self._loads[loads]
        return np.concatenate([of_frames, of_loads], axis=1)
