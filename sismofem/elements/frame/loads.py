"""Loads along frame members. Line loads become Gauss point loads, which is exact for every use here."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..._types import Bools, Floats, Ints
from .beam import GAUSS_POINTS, GAUSS_WEIGHTS
from .frames import Frames

_BATCH = 1024  # points at a time, so that their shape functions stay in the cache


class Points(NamedTuple):
    frame: Ints
    case: Ints
    x: Floats  # from node i
    load: Floats  # (m, 6)

    def local(self, frames: Frames) -> Points:
        to_local = np.ascontiguousarray(frames.axes.mT)  # Small products take half the time in this layout.
        load = self.load.reshape(-1, 2, 3) @ to_local.take(self.frame, axis=0)
        return self._replace(load=load.reshape(-1, 6))

    def summed(self, values: Floats, cases: int, frames: int) -> Floats:
        """Add up one row of ``values`` for each point into (cases, frames, columns)."""
        width = values.shape[1]
        slots = (self.case * frames + self.frame)[:, None] * width + np.arange(width)
        total = np.bincount(slots.ravel(), values.ravel(), cases * frames * width)
        return total.reshape(cases, frames, width).astype(float, copy=False)


@dataclass(frozen=True, eq=False)
class MemberLoads:
    """In global axes, varying linearly from ``first`` to ``last``. A point load has ``start == stop``."""

    frame: Ints
    case: Ints
    start: Floats
    stop: Floats
    first: Floats  # (m, 6)
    last: Floats

    def take(self, which: Ints, count: int) -> MemberLoads:
        """The loads on the distinct members ``which``, out of ``count``, numbered by their place in it."""
        place = np.full(count, -1)
        place[which] = np.arange(len(which))
        kept = self.where(place[self.frame] >= 0)
        return replace(kept, frame=place[kept.frame])

    def where(self, chosen: Bools) -> MemberLoads:
        return MemberLoads(*(getattr(self, field.name)[chosen] for field in fields(self)))

    def __add__(self, other: MemberLoads) -> MemberLoads:
        return MemberLoads(*(np.concatenate([getattr(self, f.name), getattr(other, f.name)]) for f in fields(self)))

    def points(self, low: Floats, high: Floats) -> Points:
        """The loads on the stretch (low, high] of each member, as point loads."""
        low, high = low[self.frame], high[self.frame]
        single = (self.start == self.stop) & (low < self.start) & (self.start <= high)
        low, high = np.maximum(low, self.start), np.minimum(high, self.stop)
        line = np.flatnonzero(high > low)
        span = (high - low)[line, None]
        x = low[line, None] + span * GAUSS_POINTS
        ramp = ((x - self.start[line, None]) / (self.stop - self.start)[line, None])[:, :, None]
        load = (1 - ramp) * self.first[line, None] + ramp * self.last[line, None]
        load *= (span * GAUSS_WEIGHTS)[:, :, None]
        source = np.concatenate([np.flatnonzero(single), np.repeat(line, len(GAUSS_POINTS))])
        return Points(
            self.frame[source],
            self.case[source],
            np.concatenate([self.start[single], x.ravel()]),
            np.concatenate([self.first[single], load.reshape(-1, 6)]),
        )

    def all_points(self, frames: Frames) -> Points:
        """Every load, split at the ends of rigid arms and at kinks, where the shape functions are not smooth."""
        return Points(*map(np.concatenate, zip(*self._stretches(frames), strict=True)))

    def _stretches(self, frames: Frames) -> Iterator[Points]:
        start, stop = frames.rigid_ends[:, 0], frames.length - frames.rigid_ends[:, 1]
        yield self.points(start - np.inf, start)
        for low, high in pairwise([start, *np.sort(start + frames.kinks.x.T, axis=0), stop]):
            yield self.points(low, high)
        yield self.points(stop, stop + np.inf)

    def equivalent(self, frames: Frames, cases: int) -> Floats:
        """(cases, frames, d): the local nodal loads that do the same work."""
        points = self.all_points(frames).local(frames)
        work = np.empty((len(points.x), frames.dofs.shape[1]))
        for start in range(0, len(work), _BATCH):
            some = slice(start, start + _BATCH)
            shape = frames.shape(points.frame[some], points.x[some])
            work[some] = np.einsum("mi,mij->mj", points.load[some], shape)
        return points.summed(work, cases, len(frames))
