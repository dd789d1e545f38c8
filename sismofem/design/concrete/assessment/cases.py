"""A push, or a record run at several scales: what the members use of their capacity as the earthquake grows."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

import numpy as np

from ...._types import Bools, Floats, Ints
from ....errors import Note
from .check.member_ends import INFILL, SHEAR, ULTIMATE, YIELD
from .check.member_rules import CYCLIC_SHEAR, INFILL_SHEAR, ROTATION, rotation_share
from .check.usage import Usage, Worst

BROKEN, COLLAPSE = Note("failure in the analysis"), Note("collapse")
_MEMBER_CHECKS = (ROTATION, CYCLIC_SHEAR, INFILL_SHEAR)
_ROUND_OFF = 1e-6  # in a ratio


class Crossing(NamedTuple):
    """Where a check first fails, as the earthquake grows."""

    intensity: float  # interpolated between ``withstood`` and ``failed``, where a ratio allows that
    withstood: float
    failed: float
    under_gravity: bool
    check: Note | None  # None in a connection
    member: int = -1  # or the connection
    end: int = 0


def at_limit_state(usage: Usage, name: str) -> Usage:
    """With three checks on the last axis: chord rotation, shear, and shear from an infill."""
    kinds = [YIELD if name == "DL" else ULTIMATE, SHEAR, INFILL]
    shares = np.array([rotation_share(name), 1, 1])
    return usage._replace(ratios=usage.ratios[..., kinds] / shares, demands=usage.demands[..., kinds])


def first_of_largest(values: Floats) -> Ints:
    """Along the first axis. Of mirrored members or cases, which differ only by round-off, the first is named."""
    return np.argmax(values >= values.max(axis=0) - _ROUND_OFF, axis=0)


def worst_first(ratios: Floats) -> Ints:
    """Their order, likewise."""
    order = np.argsort(-ratios, kind="stable")
    ranked = ratios[order]
    is_lower = ~(ranked[1:] >= ranked[:-1] - _ROUND_OFF)
    ranks = np.append(0, is_lower.cumsum())[: len(order)]
    return order[np.lexsort((order, ranks))]


def step_reaching(intensities: Floats, intensity: float) -> int:
    """The first at or past this intensity, or else the last."""
    return int(np.searchsorted(intensities, intensity).clip(1, len(intensities) - 1))


@dataclass(frozen=True, eq=False)
class Case:
    name: str
    intensities: Floats  # factors on the site's action, from zero; they never fall
    usage: Usage  # at each
    collapse: float  # the intensity at which the building no longer stands, or infinity
    worst: dict[int, Worst]  # at the steps that reach the actions of the limit states
    marginal: Bools  # by member: whether its mode of failure is in doubt

    def interpolated(self, values: Floats, intensity: float) -> Floats:
        """``values`` have a row for each intensity. Past the last, it is their last."""
        upper = step_reaching(self.intensities, intensity)
        low, high = self.intensities[upper - 1 : upper + 1]
        if intensity >= high:
            return values[upper]
        share = (intensity - low) / (high - low)
        return values[upper - 1] + share * (values[upper] - values[upper - 1])

    def at(self, intensity: float) -> Usage:
        """A member that breaks within a step is broken from the start of it."""
        return Usage(
            ratios=self.interpolated(self.usage.ratios, intensity),
            demands=self.interpolated(self.usage.demands, intensity),
            broken=self.usage.broken[step_reaching(self.intensities, intensity)],
            connections=self.interpolated(self.usage.connections, intensity),
        )

    def worst_at(self, intensity: float) -> Worst:
        return self.worst[step_reaching(self.intensities, intensity)]

    def first_failure(self, limit_state: str) -> Crossing | None:
        return min(self._failures(limit_state), key=lambda each: (each.failed, each.intensity), default=None)

    def _failures(self, limit_state: str) -> Iterator[Crossing]:
        usage = at_limit_state(self.usage, limit_state)
        if passing := _first_past_one(usage.ratios):
            step, share, (member, end, check) = passing
            yield self._crossing(step, share, _MEMBER_CHECKS[check], member, end)
        if passing := _first_past_one(usage.connections):
            step, share, (connection,) = passing
            yield self._crossing(step, share, None, connection)
        for step, member, end in np.argwhere(usage.broken)[:1].tolist():
            yield self._crossing(step, 0.0, BROKEN, member, end)
        if self.collapse < inf:
            yield self._crossing(len(self.intensities) - 1, 1.0, COLLAPSE)

    def _crossing(self, step: int, share: float, check: Note | None, member: int = -1, end: int = 0) -> Crossing:
        withstood, failed = self.intensities[[max(step - 1, 0), step]].tolist()
        return Crossing(withstood + share * (failed - withstood), withstood, failed, step == 0, check, member, end)


def _first_past_one(ratios: Floats) -> tuple[int, float, tuple[int, ...]] | None:
    """The step in which a ratio first passes 1, the share of that step at which it does, and its place."""
    steps = np.argwhere(ratios > 1)[:1, 0]
    if not len(steps):
        return None
    step = int(steps[0])
    after = ratios[step]
    before = ratios[step - 1] if step else np.zeros_like(after)
    rise = np.maximum(after - before, 1e-300)
    shares = np.where(after > 1, (1 - before) / rise, inf)
    earliest = first_of_largest(-shares.ravel())
    place = np.unravel_index(earliest, shares.shape)
    return step, float(shares.min()), tuple(map(int, place))
