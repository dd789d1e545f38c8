"""The worst so far of every check, through the steps of a pushover or a history."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ....._types import Bools, Floats
from .....solvers.nonlinear.members.layout import FAILED
from .....solvers.nonlinear.members.results import MemberResults
from .capacities import Capacities
from .connections import Connections
from .figures import Figures
from .member_ends import INFILL, Bounds, EndForces, MemberChecks

_MOST_ENDS = 8_000  # times steps, taken at once


class Usage(NamedTuple):
    """``ratios`` and ``demands`` are (..., members, 2 ends, YIELD ULTIMATE SHEAR INFILL)."""

    ratios: Floats
    demands: Floats  # the resultant chord rotation or shear that gave each
    broken: Bools  # (..., members, 2): whether the analysis itself has failed it, or crushed it
    connections: Floats  # (..., joints and then places of punching): their ratios

    @classmethod
    def stacked(cls, each: Collection[Usage]) -> Usage:
        return cls(*map(np.array, zip(*each, strict=True)))

    def take(self, step: int) -> Usage:
        return Usage(*(values[step] for values in self))

    def or_worse(self, other: Usage) -> Usage:
        return Usage(
            ratios=np.maximum(self.ratios, other.ratios),
            demands=np.where(other.ratios > self.ratios, other.demands, self.demands),
            broken=self.broken | other.broken,
            connections=np.maximum(self.connections, other.connections),
        )


class Worst(NamedTuple):
    """The figures behind one ``Usage``, by kind of check."""

    members: list[Figures]
    connections: list[Figures]

    def or_worse(self, other: Worst) -> Worst:
        members, connections = (
            [mine.or_worse(theirs) for mine, theirs in zip(own, others, strict=True)]
            for own, others in zip(self, other, strict=True)
        )
        return Worst(members, connections)


class Checker:
    def __init__(self, capacities: Capacities, connections: Connections) -> None:
        self.capacities, self.connections = capacities, connections
        self.bounds = Bounds.of(capacities)

    def by_step(self, members: MemberResults, wanted: Collection[int]) -> tuple[Usage, dict[int, Worst]]:
        """With the figures behind the steps that are ``wanted``."""
        usages, figures, done = [], {}, 0
        for usage, worst in self._batches(members, wanted):
            usages.append(usage)
            done += len(usage.ratios)
            if done - 1 in wanted:
                figures[done - 1] = worst
        return Usage(*map(np.concatenate, zip(*usages, strict=True))), figures

    def first_and_last(self, members: MemberResults) -> tuple[Usage, Usage, Worst]:
        """Under gravity, and over a whole history."""
        batches = self._batches(members, ())
        usage, worst = next(batches)
        first = usage.take(0)
        for batch in batches:
            usage, worst = batch
        return first, usage.take(-1), worst

    def _batches(self, members: MemberResults, ending_at: Collection[int]) -> Iterator[tuple[Usage, Worst]]:
        """A failure within a span is put at both its ends."""
        checks = MemberChecks(self.capacities, self.bounds, _steps(members, ()))
        failed_at = np.minimum(members.reached[:, :, FAILED], members.span_failures[:, None])
        usage: Usage | None = None
        worst: Worst | None = None
        done = 0
        for ends in _steps(members, ending_at):
            of_members = checks.figures(ends)
            of_connections = self.connections.figures(ends.forces)
            steps = done + np.arange(len(ends.forces))
            done += len(steps)
            broken = (failed_at <= steps[:, None, None]) | self.capacities.is_crushed(ends.compression)
            usage = _running_worst(_usage(of_members, of_connections, broken), usage)
            worst = Worst(
                members=_worst_steps(of_members, worst and worst.members),
                connections=_worst_steps(of_connections, worst and worst.connections),
            )
            yield usage, worst


def _steps(members: MemberResults, ending_at: Collection[int]) -> Iterator[EndForces]:
    size, done = max(_MOST_ENDS // (2 * len(members)), 1), 0
    for readings in members.readings():
        count = len(readings)
        wanted = (step + 1 - done for step in ending_at if done <= step < done + count)
        for first, stop in pairwise(sorted({*range(0, count, size), *wanted, count})):
            yield EndForces(readings[first:stop])
        done += count


def _usage(of_members: list[Figures], of_connections: list[Figures], broken: Bools) -> Usage:
    ratios, demands = np.zeros((2, *broken.shape, INFILL + 1))
    for kind, figures in enumerate(of_members):
        ratios[..., kind], demands[..., kind] = figures.ratio, figures.demands["resultant"]
    return Usage(ratios, demands, broken, np.hstack([figures.ratio for figures in of_connections]))


def _running_worst(usage: Usage, before: Usage | None) -> Usage:
    largest = np.maximum.accumulate(usage.ratios)
    steps = np.arange(len(largest))[:, None, None, None]
    step_of_largest = np.maximum.accumulate(steps * (usage.ratios == largest))
    so_far = Usage(
        ratios=largest,
        demands=np.take_along_axis(usage.demands, step_of_largest, axis=0),
        broken=np.logical_or.accumulate(usage.broken),
        connections=np.maximum.accumulate(usage.connections),
    )
    return so_far if before is None else so_far.or_worse(before.take(-1))


def _worst_steps(kinds: list[Figures], before: list[Figures] | None) -> list[Figures]:
    return [figures.worst_step(before[kind] if before else None) for kind, figures in enumerate(kinds)]
