"""Rounds of sizing and of 3D histories, until the histories meet the target with a margin for other records."""

from __future__ import annotations

from collections.abc import Callable, Mapping

import numpy as np

from ..._progress import progress
from ...fem.anatomy.declared import BEAM
from ...studies.suite import Motion
from .device_types import Dampers
from .sizing import Sizer
from .trials import Bench, Trial

# Shares of the target. Records of one spectrum differ by a fifth in drift, so a design just on target misses others.
_AIM, _MOST_ACCEPTED = 0.72, 0.82
_TIGHTER = 0.97  # on the aim of a storey, each time that it misses
_SPARING = 0.85  # on the drift at which members broke
_WORTH_A_TRIAL = 0.85  # of the strength of a design that is already accepted
_PROGRESS = 0.75  # of the least gap so far between drift and target
_NEAR_COLLAPSE = 0.02  # drift ratio
_MOST_ROUNDS, _MOST_LIGHTENINGS, _MOST_STALLS, _MOST_SPARINGS = 10, 2, 3, 2


class Search:
    def __init__(self, bench: Bench, sizer: Sizer, motions: Mapping[str, Motion], target: float) -> None:
        self.bench, self.sizer, self.target = bench, sizer, target
        self.motions = dict(motions)  # those that it sizes for
        self.histories = 0  # run so far
        self._aims = np.full((len(sizer.floors), 2), _AIM * target)  # by floor and axis
        self._sparings = 0  # rounds spent on members that break
        self._latest_drifts: dict[str, float] = {}  # by record

    def design(self) -> Trial:
        """A light design that meets the target, or else the nearest, with the histories of all the records."""
        if self.sizer.oscillator.bare_drift <= self.target:
            none = np.zeros(len(self.bench.panels))
            first = self.bench.fit(Dampers(none, none))
        else:
            first = self.bench.fit(self.sizer.first(_AIM * self.target))
        self._run(first, while_=lambda trial: not self._is_lost(trial))
        return self._lightened(self._strengthened(first))

    def redesign(self, missed: Trial, more_motions: Mapping[str, Motion]) -> Trial:
        """Size for more records, which ``missed`` has the histories of."""
        self.motions |= more_motions
        self._latest_drifts |= {name: run.drift for name, run in missed.runs.items()}
        return self._strengthened(missed)

    def _strengthened(self, trial: Trial) -> Trial:
        """The first that is accepted, from this one on, or else the nearest."""
        trials, stalls = [trial], 0
        while not self._is_accepted(trial) and len(trials) < _MOST_ROUNDS and stalls < _MOST_STALLS:
            if not self._has_margin(trial):
                self._aims[trial.drifts > _MOST_ACCEPTED * self.target] *= _TIGHTER
            else:
                self._sparings += 1
                self._spare_the_broken(trial)
            missed = min((each.drift for each in trials if not self._has_margin(each)), default=np.inf)
            trial = self._next(trial)
            trials.append(trial)
            gap = trial.drift - self.target
            is_progress = gap <= 0 or gap < _PROGRESS * (missed - self.target)
            stalls = 0 if is_progress else stalls + 1
        return trial if self._is_accepted(trial) else self._nearest(trials)

    def _lightened(self, accepted: Trial) -> Trial:
        if not self._is_accepted(accepted) or self._sparings:
            return accepted
        latest = accepted
        for _ in range(_MOST_LIGHTENINGS):
            dampers = self._resized(latest)
            if latest is not accepted:
                halfway = self.sizer.halfway(latest.dampers, accepted.dampers)
                dampers = min(dampers, halfway, key=lambda each: each.strength.sum())
            if dampers.strength.sum() >= _WORTH_A_TRIAL * _total_strength(accepted):
                break
            latest = self.bench.fit(dampers)
            self._run(latest, while_=self._is_accepted)
            if self._is_accepted(latest):
                accepted = latest
        return accepted

    def _nearest(self, trials: list[Trial]) -> Trial:
        nearest = min(reversed(trials), key=lambda trial: trial.drift)
        self._run(nearest, while_=lambda _: True)
        return nearest

    def _next(self, last: Trial) -> Trial:
        trial = self.bench.fit(self._resized(last))
        self._run(trial, while_=self._is_accepted)
        return trial

    def _resized(self, last: Trial) -> Dampers:
        if self._is_lost(last):
            by_axis = last.drifts.max(axis=0)
            failed_axes = by_axis >= min(self.target, by_axis.max())
            return self.sizer.doubled(last.dampers, _AIM * self.target, failed_axes)
        return self.sizer.resized(last, self._aims, complete=len(last.runs) == len(self.motions))

    def _run(self, trial: Trial, while_: Callable[[Trial], bool]) -> None:
        """The records that it lacks. One that misses is enough to size again, so those that govern go first."""
        lacking = [name for name in self.motions if name not in trial.runs]
        for name in sorted(lacking, key=lambda name: -self._latest_drifts.get(name, self.target)):
            with progress(f"history {self.histories + 1}, under {name}"):
                trial.runs[name] = self.bench.shake(trial, self.motions[name])
            self._latest_drifts[name] = trial.runs[name].drift
            self.histories += 1
            if not while_(trial):
                break

    def _spare_the_broken(self, trial: Trial) -> None:
        """Aim lower in the storeys that bend those members: for a beam, those under and over it, along its length."""
        anatomy, floors = trial.structure.anatomy, trial.structure.floors.each
        bends = np.zeros(self._aims.shape, dtype=bool)
        for frame in trial.broken_by_shaking:
            member = anatomy.members[anatomy.member_of[frame]]
            in_storeys = np.arange(len(floors)) == member.floor
            if member.role == BEAM:
                axis = np.abs(anatomy.plan.axes @ member.spans[0].axes[0, :2]).argmax()
                bends[in_storeys | (floors.below == member.floor), axis] = True
            else:
                bends[in_storeys] = True
        if bends.any():
            lower = _SPARING * trial.drifts[bends].max()
            self._aims[bends] = np.minimum(self._aims[bends], lower)

    def _has_margin(self, trial: Trial) -> bool:
        """A building needs no margin to go without dampers: the unseen records will tell."""
        return trial.drift <= (_MOST_ACCEPTED if trial.all_links else 1) * self.target

    def _is_accepted(self, trial: Trial) -> bool:
        could_spare_members = bool(trial.broken_by_shaking) and self._sparings < _MOST_SPARINGS
        return self._has_margin(trial) and not could_spare_members

    def _is_lost(self, trial: Trial) -> bool:
        """Whether it collapsed, or nearly: its forces and drifts then say nothing of a building that stands."""
        return trial.drift > max(_NEAR_COLLAPSE, 2 * self.target)


def _total_strength(trial: Trial) -> float:
    return float(trial.dampers.strength.sum())
