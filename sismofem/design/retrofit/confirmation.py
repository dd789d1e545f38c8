"""The test of a design on records that it was not sized for."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..._table import Column, Table
from ..._types import Bools, Floats
from ...errors import Note, SismofemWarning
from ...motions.artificial import artificial_records
from ...motions.record import Record
from ...studies.suite import Motion
from .search import Search
from .trials import Run, Trial

_SEED = 731_905  # far from those that users give to artificial_records
_SIGNIFICANT = 0.61  # the significant duration of an artificial record, over its whole duration
_SHORTEST, _LONGEST = 4.0, 60.0  # s
_FINEST, _COARSEST = 0.005, 0.02  # s
_LONGEST_PERIOD = 4.0  # s
_MOST_REDESIGNS = 2


@dataclass(frozen=True, eq=False)
class Confirmation:
    """The histories that test a retrofit. Nothing in the design was chosen from them.

    Attributes:
        records: The pairs, by name.
        drift_ratios: (records, floors, 2): of the worst column or wall.
        met: (records,): whether the building stands and meets the target.
        passed: Whether it does so under all of them.
        broken: For each record, the names of the members that failed in the analysis.
        artificial: Whether the program made the records.
        redesigns: How many earlier designs missed check records of their own.
    """

    records: dict[str, Motion]
    target: float
    drift_ratios: Floats
    stands: Bools  # by record
    broken: tuple[tuple[str, ...], ...]
    artificial: bool
    redesigns: int

    @property
    def met(self) -> Bools:
        """By record."""
        return self.stands & (self.drift_ratios.max(axis=(1, 2)) <= self.target)

    @property
    def passed(self) -> bool:
        return bool(self.met.all())

    def table(self) -> Table:
        columns = [Column("Record"), *(Column(name, "%", ".3f") for name in ("Target", "Worst X", "Worst Y"))]
        columns += [Column("Members that fail in the analysis"), Column("Met")]
        worst = 100 * self.drift_ratios.max(axis=1)
        rows = [
            (name, 100 * self.target, *worst[n], len(self.broken[n]), self.met[n])
            for n, name in enumerate(self.records)
        ]
        notes = []
        if self.artificial:
            notes.append(Note("These are artificial, with the mean spectrum and duration of the records given."))
        if self.redesigns:
            note = Note(
                "Earlier designs that missed such records: {count}. The dampers were sized for those too, and the "
                "records here are new.",
                count=self.redesigns,
            )
            notes.append(note)
        return Table("Records that it was not sized for", columns, rows, notes)


def confirmed_design(search: Search, unseen: Mapping[str, Motion] | int) -> tuple[Trial, Confirmation | None]:
    """A design, and its test on the ``unseen`` records, or on that many artificial pairs.

    An artificial pair that is missed joins those that the dampers are sized for, and new ones test the new design.
    The engineer's own are never sized for. A design that already misses the target is not tested.
    """
    given = list(search.motions.values())
    trial = search.design()
    redesigns = 0
    while trial.drift <= search.target:
        records = like_these(given, unseen, redesigns) if isinstance(unseen, int) else dict(unseen)
        runs = {name: search.bench.shake(trial, motion) for name, motion in records.items()}
        confirmation = Confirmation(
            records=records,
            target=search.target,
            drift_ratios=np.array([run.peaks.drift_ratio for run in runs.values()]),
            stands=np.array([run.stands for run in runs.values()]),
            broken=tuple(tuple(run.broken) for run in runs.values()),
            artificial=isinstance(unseen, int),
            redesigns=redesigns,
        )
        if confirmation.passed or not confirmation.artificial or redesigns == _MOST_REDESIGNS:
            return trial, confirmation
        stronger = _sized_for_the_worst(search, trial, records, runs)
        if stronger.drift > search.target:
            return trial, confirmation
        trial = stronger
        redesigns += 1
    return trial, None


def _sized_for_the_worst(search: Search, trial: Trial, records: Mapping[str, Motion], runs: dict[str, Run]) -> Trial:
    worst = max(runs, key=lambda name: runs[name].drift)
    missed = Trial(trial.model, trial.dampers, trial.links, trial.runs | {worst: runs[worst]})
    return search.redesign(missed, {worst: records[worst]})


def like_these(motions: Sequence[Motion], count: int, batch: int = 0) -> dict[str, Motion]:
    """Artificial motions with the mean spectrum of each horizontal direction. A vertical record is kept as it is."""
    made: list[Motion] = [{} for _ in range(count)]
    for number, axis in enumerate("xy"):
        records = [motion[axis] for motion in motions if axis in motion and motion[axis].pga > 0]
        if not records:
            continue
        seed = _SEED + 2 * batch + number
        for motion, record in zip(made, _matched(records, count, seed), strict=True):
            motion[axis] = record
    vertical = [motion["z"] for motion in motions if "z" in motion]
    if vertical:
        for n, motion in enumerate(made):
            motion["z"] = vertical[n % len(vertical)]
    numbered = enumerate(made, start=batch * count + 1)
    return {Note("check {number}", number=number): motion for number, motion in numbered}


def _matched(records: Sequence[Record], count: int, seed: int) -> list[Record]:
    significant = np.mean([record.significant_duration() for record in records])
    duration = float(np.clip(round(significant / _SIGNIFICANT), _SHORTEST, _LONGEST))
    coarsest = max(record.dt for record in records)
    dt = float(np.clip(coarsest, _FINEST, _COARSEST))
    shortest = 2.5 * _COARSEST
    longest = min(_LONGEST_PERIOD, duration / 2)
    periods = np.geomspace(shortest, longest, 40)
    mean = np.mean([record.spectra(periods).pseudo_acceleration for record in records], axis=0)
    pga = np.mean([record.pga for record in records])

    def spectrum(period: float) -> float:
        return float(np.interp(period, np.append(0, periods), np.append(pga, mean)))

    with warnings.catch_warnings():  # The mean of a few real records is jagged, and is not matched closely.
        warnings.simplefilter("ignore", SismofemWarning)
        made = artificial_records(spectrum, count, seed, duration, dt, periods=(shortest, longest))
    # They come scaled to lie above the spectrum. Here they are to be as strong as the records given, and no more.
    return [record.scaled_to_spectrum(spectrum, periods) for record in made]
