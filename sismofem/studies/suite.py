"""One model under many ground motions."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from inspect import signature
from typing import Any

import numpy as np

from .._checks import choice, instance
from .._notes.cautions import parts_of
from .._table import Column, Table, Tabulated
from .._types import Floats
from ..errors import ConvergenceError, InputError, Note
from ..fem.structure import Structure, freeze
from ..motions.record import Record
from ..solvers.history.excitation import AXES
from ..solvers.history.result import History
from ..solvers.history.time_history import time_history
from .runs import Folder, Outcomes, run_all

Motion = dict[str, Record]


def motions(records: Any, direction: str = "x") -> dict[str, Motion]:
    """By distinct names, from a record, {"x": record, "y": record}, or a list or {name: ...} of either."""
    choice("direction", direction, AXES)
    is_one_set = isinstance(records, Mapping) and records and set(records) <= set(AXES)
    if isinstance(records, Record) or is_one_set:
        records = [records]
    if isinstance(records, str) or not isinstance(records, Iterable):
        raise InputError(f"records is a {type(records).__name__}; give a Record, from read_record, or a list of them.")
    found: dict[str, Motion] = {}
    pairs = records.items() if isinstance(records, Mapping) else (("", each) for each in records)
    for number, (given, each) in enumerate(pairs, 1):
        parts = each if isinstance(each, Mapping) and each else {direction: each}
        motion = {choice("direction", a, AXES): instance(f"record {number}", r, Record) for a, r in parts.items()}
        first_component = next(iter(motion.values()))
        name = str(given) or first_component.name or str(number)
        while name in found:
            name = f"{name} ({number})"
        found[name] = motion
    if not found:
        raise InputError("records is empty; give one or more.")
    return found


def checked_options(options: dict[str, Any]) -> dict[str, Any]:
    """Options for ``time_history``; a misspelt one is refused before any run starts."""
    known = [name for name in list(signature(time_history).parameters)[2:] if not name.startswith("_")]
    return {choice("option of time_history:", name, known): value for name, value in options.items()}


def run_notes(names: Iterable[str], outcomes: Outcomes) -> tuple[Note, ...]:
    """Each distinct warning of the histories, once, with the first run that gave it."""
    first: dict[str, str] = {}
    for name, value in zip(names, outcomes.values, strict=True):
        for text in value["warnings"] if value else ():
            first.setdefault(text, name)
    return (*outcomes.warnings, *(Note("{run}: {note}", run=name, note=text) for text, name in first.items()))


@dataclass(frozen=True, eq=False, repr=False)
class Suite(Tabulated):
    """The result of ``record_suite``. Pairs are along X and Y.

    Each array has a row for each record. It is NaN if that run failed, since a mean over the rest would be too low. A
    row by storey is at the centre of mass of the floor that governs the level.

    Attributes:
        names, storeys, floors: The names of the records, of the levels, and of the floors.
        heights: Those of the storeys, in m.
        peak_drifts, residual_drifts: (records, storeys, 2), in m.
        drift_ratios: (records, storeys, 2): the peak drift over the floor's own height. It is zero on isolators.
        peak_floor_accelerations: (records, storeys, 2), absolute, in m/s².
        peak_base_shear: (records, 2), in kN.
        floor_drift_ratios: (records, floors, 2): at the centre of mass of every floor.
        worst_drift_ratios: (records, floors, 2): of the worst column or wall.
        values: What ``extract`` returned for each record.
        errors: The message of each run that failed, by its name.
        reused: The number of runs that were taken from the checkpoint.
    """

    names: tuple[str, ...]
    storeys: tuple[str, ...]
    heights: Floats
    peak_drifts: Floats
    residual_drifts: Floats
    peak_floor_accelerations: Floats
    peak_base_shear: Floats
    values: list[Any]
    errors: dict[str, str]
    reused: int
    warnings: tuple[Note, ...]
    drift_ratios: Floats
    floors: tuple[str, ...]
    floor_drift_ratios: Floats
    worst_drift_ratios: Floats

    def tables(self) -> list[Table]:
        def by_record(peaks: Floats) -> Floats:
            return peaks.max(axis=(1, 2), initial=0)

        largest = [
            (Column("Drift ratio", "%", ".3f"), by_record(100 * self.drift_ratios)),
            (Column("Residual drift", "mm", ".2f"), by_record(1e3 * np.abs(self.residual_drifts))),
            (Column("Floor acceleration", "m/s²", ".2f"), by_record(self.peak_floor_accelerations)),
            (Column("Base shear", "kN", ".1f"), self.peak_base_shear.max(axis=1)),
            (Column("Worst drift ratio", "%", ".3f"), 100 * by_record(self.worst_drift_ratios)),
        ]
        headings, values = zip(*largest, strict=True)
        record_rows = zip(self.names, *values, strict=True)
        records = Table("Peaks by record", [Column("Record"), *headings], record_rows)

        columns = [Column(name, "%", ".3f") for name in ("Mean X", "Mean Y", "Worst X", "Worst Y")]
        ratios = 100 * self.floor_drift_ratios
        mean = ratios.mean(axis=0)
        worst = ratios.max(axis=0)
        rows = zip(self.floors, *mean.T, *worst.T, strict=True)
        storeys = Table("Drift ratios by storey", [Column("Storey"), *columns], rows)
        return [records, storeys]


def record_suite(
    model: Any,
    records: Any,
    direction: str = "x",
    *,
    extract: Callable[[History], Any] | None = None,
    executor: Any = None,
    checkpoint: Folder | None = None,
    progress: bool = True,
    **options: Any,
) -> Suite:
    """Run a time history under each of many records, and keep the peaks of the storeys.

    Args:
        model: A ``Model``, or anything that has one, such as a ``Building``.
        records: A list, or a dict by name. Each entry is a ``Record``, or a set of components such as {"x": east, "y":
            north}.
        direction: That along which a lone record acts.
        extract: A function that takes anything else you need from each ``History``, since whole histories are not kept.
        executor: A ``concurrent.futures`` executor or a Dask client. None uses a thread for each core.
        checkpoint: A folder that keeps each finished run, so that it is not repeated.
        progress: Whether the runs are counted on standard error.
        **options: Any arguments of ``time_history``, such as ``damping``, ``gravity`` and ``p_delta``.

    Returns:
        A ``Suite``.
    """
    structure = freeze(model)
    named = motions(records, direction)
    options = checked_options(options)
    floors = structure.floors
    names = tuple(named)
    runs = [partial(_respond, structure, motion, options, extract) for motion in named.values()]
    outcomes = run_all(runs, names, executor, checkpoint, progress)
    each = floors.each
    failed = {"floors": np.full((4, len(each), 2), np.nan), "shear": np.full(2, np.nan), "value": None}
    done: list[Any] = [value or failed for value in outcomes.values]
    drifts, residuals, accelerations, worst = np.stack([run["floors"] for run in done], axis=1)
    ratios = each.ratios(drifts.swapaxes(0, 1)).swapaxes(0, 1)
    shears = np.array([run["shear"] for run in done])
    values = [run["value"] for run in done]
    errors = {names[i]: error for i, error in outcomes.errors.items()}
    notes = run_notes(names, outcomes)

    return Suite(
        names=names,
        storeys=floors.names,
        heights=floors.heights,
        peak_drifts=floors.governing(drifts, 1, drift=True),
        residual_drifts=floors.governing(residuals, 1, drift=True),
        peak_floor_accelerations=floors.governing(accelerations, 1),
        peak_base_shear=shears,
        values=values,
        errors=errors,
        reused=outcomes.reused,
        warnings=notes,
        drift_ratios=floors.governing(ratios, 1),
        floors=each.names,
        floor_drift_ratios=ratios,
        worst_drift_ratios=worst,
    )


def _respond(
    structure: Structure, motion: Motion, options: dict[str, Any], extract: Callable[[History], Any] | None
) -> dict[str, Any]:
    history = time_history(structure, motion, **options)
    if history.collapse_time is not None:  # The peaks of a run that was cut short would lower a mean.
        raise ConvergenceError(f"The structure collapses at t = {history.collapse_time:.4g} s.", history)
    peaks = history.by_floor.drift, history.residual_drifts_by_floor, history.peak_accelerations_by_floor
    return {
        "floors": np.array([*(values[:, :2] for values in peaks), history.peak_drift_ratios]),
        "shear": np.abs(history.base_shear).max(axis=0),
        "value": None if extract is None else extract(history),
        "warnings": parts_of(history.warnings),
    }
