"""What the storey of each column is like: how much of the earthquake its walls take, and how much it sways."""

from typing import Any

import numpy as np

from ....._types import Bools, Floats
from .....fem.anatomy.thresholds import SHAKEN
from ....basis.job import Job
from ..members.spans import Spans


def along_directions(job: Job, pairs: Floats, directions: Floats, worse: Any) -> Floats:
    """From ``pairs`` (n, 2) along the axes of the analysis, to ``directions`` (n, ..., 3).

    Between the two axes, the ufunc ``worse`` chooses.
    """
    pairs = pairs.reshape(len(pairs), *[1] * (directions.ndim - 2), 2)
    bears = np.abs(directions[..., :2] @ job.analysis.axes.T) > SHAKEN
    first = np.where(bears[..., 0], pairs[..., 0], pairs[..., 1])
    second = np.where(bears[..., 1], pairs[..., 1], pairs[..., 0])
    return worse(first, second)


class Storeys:
    """Arrays by column, and by end where they have two."""

    def __init__(self, columns: Spans) -> None:
        self._job = job = columns.job
        floors, each = job.structure.floors, job.structure.floors.each
        floor_of_ends = each.body[columns.ends]
        self._floor = floor_of_ends.max(axis=1)
        self.basement: Bools = np.append(each.basement, False)[floor_of_ends]
        has_walls = np.isin(floor_of_ends, each.body[columns.meetings.on_wall])
        self.retained: Bools = self.basement & has_walls
        self.low: Bools = floors.owner[columns.ends[:, 1]] < floors.basement.sum() + 2
        self.theta: Floats = job.thetas[self._floor]
        self.stiff: Bools = job.is_stiff[self._floor]
        self._shares = _wall_share_by_floor(job)[self._floor]

    def wall_share(self, directions: Floats) -> Floats:
        """Of the base shear, along ``directions`` (columns, ..., 3)."""
        return along_directions(self._job, self._shares, directions, worse=np.minimum)


def _wall_share_by_floor(job: Job) -> Floats:
    """(floors + 1, 2), along the axes of the analysis. The last row is for what is in no storey.

    Only the walls that reach a floor count for it, so a podium's walls do not excuse the frames that stand on it.
    """
    analysis, structure, each = job.analysis, job.structure, job.structure.floors.each
    totals, at_base = np.full((2, len(each), 2), np.inf)
    for name, result in analysis.spectrum.items():
        axis = "xy".index(name)
        totals[:, axis] = np.maximum(result.by_floor.shear[:, axis], 1e-9)
    base = each.level.copy()
    for floor, building in enumerate(each.building):
        above_ground = (each.building == building) & ~each.basement
        if above_ground.any():
            base[floor] = each.level[above_ground].min()
            at_base[floor] = totals[above_ground & (each.level == base[floor])].sum(axis=0)

    reaching = np.zeros((len(each) + 1, 2))
    for name, shears in analysis.wall_shears.items():
        group = structure.groups[name]
        of_frames = each.body[structure.frames.nodes[list(group.frames)]].max(axis=1)
        of_shells = each.body[structure.shells.nodes[list(group.shells), :3]].max(axis=1)
        own = np.setdiff1d(np.concatenate([of_frames, of_shells]), -1)
        # A wall that has another name lower down has no base shear, so it counts for what it takes in the storey.
        reaching[own] += np.maximum(shears[base[own]] / at_base[own], shears[each.level[own]] / totals[own])
    whole = np.zeros(reaching.shape)
    for (building, direction), system in analysis.systems.items():
        whole[np.flatnonzero(each.building == building), "xy".index(direction)] = system.wall_share
    return np.minimum(whole, reaching)
