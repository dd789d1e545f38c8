"""What the analyses of an assessment found, by N2 or by histories, and the demand that they stand for."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ...._progress import progress
from ....codes import ec8_3_clauses as clauses
from ....codes.clause import Clause
from ....codes.ec8_3 import action_factor
from ....codes.verdict.verdict import Finding
from ....errors import Note, SismofemWarning, warn
from ....fem.structure import Structure
from ....solvers.history.damping import Rayleigh
from ....solvers.linear.sway import sway_modes
from ....solvers.linear.system import System
from ....solvers.nonlinear.members.spans import is_of_span
from ....solvers.nonlinear.static import LoadPath
from ....studies.suite import Motion
from ....units import g
from . import histories, patterns
from .action import Action
from .basis import Basis
from .cases import Case
from .coverage import Method
from .gravity import fallen, under_gravity
from .histories import Checked, Shaken, Trials
from .pushes import Push, push_all, weakened_doubts

_OF_N2 = (clauses.PATTERNS, clauses.TARGET, clauses.ONE_MODE)


class Outcome(NamedTuple):
    cases: Sequence[Case]
    method: Method
    ground: float  # the acceleration at an intensity of 1, m/s²
    bisected: bool  # whether a capacity is an intensity that was run, rather than one interpolated
    demand_notes: list[Note]  # what that acceleration is
    findings: list[Finding]
    warnings: list[Note]


def by_n2(basis: Basis, action: Action, years: Mapping[str, float], eccentricity: float) -> Outcome:
    control = patterns.control_of(basis.structure)
    standing, stands = under_gravity(basis)
    structure, method = standing.structure, Method(histories=False, eccentric=eccentricity > 0, vertical=False)
    if not stands:
        return _of_fallen(basis, standing, method, action.acceleration)
    sways = patterns.leading_sways(standing.links.system, control)
    factors = {name: action_factor(each) for name, each in years.items()}
    every_pattern = list(patterns.patterns(structure, control, sways, eccentricity))
    cases = push_all(standing, every_pattern, control.height, action, list(factors.values()), basis.checker)
    pushes = [case for case in cases if isinstance(case, Push)]
    notes = [*standing.links.system.warnings, *(note for case in cases for note in case.warnings)]

    def is_met(name: str) -> bool:
        crossings = (case.first_failure(name) for case in cases)
        return all(crossing is None or crossing.intensity >= factors[name] for crossing in crossings)

    met = [factor for name, factor in factors.items() if is_met(name)]
    findings = [Finding(clauses.HISTORIES), *(Finding(clause, checks=1) for clause in _OF_N2)]
    findings += _left_open(clauses.ONE_MODE, patterns.higher_mode_doubts(structure, sways, action.corner))
    findings += _left_open(clauses.ONE_MODE, patterns.twisting_doubts(structure, control, sways))
    findings += _left_open(clauses.TARGET, weakened_doubts(pushes, max(met)) if met else ())
    return Outcome(
        cases=cases,
        method=method,
        ground=action.acceleration,
        bisected=False,
        demand_notes=[_of_site(action)],
        findings=[*findings, *_overloaded_spans(notes)],
        warnings=notes,
    )


def by_histories(
    basis: Basis,
    action: Action | None,
    years: Mapping[str, float],
    motions: Mapping[str, Motion],
    damping: float | Rayleigh,
) -> Outcome:
    structure, every = basis.structure, list(motions.values())
    peak, periods = histories.peak_acceleration(every), sway_periods(structure)
    ground = action.acceleration if action else peak
    standing, stands = under_gravity(basis)
    if not stands:
        return _of_fallen(basis, standing, _method_of(every), ground)
    scale, notes = histories.scale_to_site(every, action, periods) if action else (1.0, [])
    findings = _of_histories() + _left_open(clauses.HISTORIES, histories.motion_doubts(every, periods))
    factors = sorted({action_factor(each) for each in years.values()})

    def run(name: str, intensity: float) -> Checked:
        scaled = {axis: record.scaled(scale * intensity) for axis, record in motions[name].items()}
        with progress(f"{name} at {intensity * ground / g:.3f} g"):
            shaken = histories.shaken(structure, histories.along_own_axes(scaled, structure), damping, basis.gravity)
        if intensity in factors:
            notes.extend(shaken.history.warnings)
        return Checked.of(shaken, basis.checker)

    trials = Trials.of(motions)
    for each in trials:
        for factor in factors:
            each.add(factor, run)
    with warnings.catch_warnings():  # What happens under other intensities than those asked for is no concern.
        warnings.simplefilter("ignore", SismofemWarning)
        for limit_state in years:
            histories.find_capacity(trials, limit_state, run)

    found = Note(
        "Every record withstood the capacity shown, and one failed within {share:.0%} above it, unless it is a least "
        "value.",
        share=histories.PRECISION,
    )
    return Outcome(
        cases=[each.case(factors) for each in trials],
        method=_method_of(every),
        ground=ground,
        bisected=True,
        demand_notes=[*_of_records(action, scale * peak), found],
        findings=[*findings, *_overloaded_spans(notes)],
        warnings=notes,
    )


def of_runs(basis: Basis, runs: Mapping[str, Shaken], motions: Mapping[str, Motion], years: float) -> Outcome:
    """From histories that are already run, and that stand as they are for the action of one return period."""
    every, factor = list(motions.values()), action_factor(years)
    trials = Trials.of(motions)
    for each in trials:
        each.add(factor, lambda name, _: Checked.of(runs[name], basis.checker))
    peak = histories.peak_acceleration(every)
    as_given = Note(
        "The demand is the mean peak of the records as they were given, {peak:.3f} g. An assessment on a site shows "
        "that site's ground acceleration instead, which the records' peaks need not equal.",
        peak=peak / g,
    )
    doubts = histories.motion_doubts(every, sway_periods(basis.structure))
    findings = [*_of_histories(), *(Finding.left_open(clauses.HISTORIES, doubt) for doubt in doubts)]
    findings += _overloaded_spans(note for run in runs.values() for note in run.history.warnings)
    return Outcome(
        cases=[each.case([factor]) for each in trials],
        method=_method_of(every),
        ground=peak / factor,
        bisected=False,
        demand_notes=[as_given, Note("The capacity is interpolated between the intensities that were run.")],
        findings=findings,
        warnings=[],
    )


def _of_fallen(basis: Basis, path: LoadPath, method: Method, ground: float) -> Outcome:
    """Of a building that does not bear its gravity, so that no earthquake is tried."""
    case = fallen(Note("gravity alone"), path, basis.checker, culprit=path.links.culprit(path.bank))
    return Outcome(
        cases=[case],
        method=method,
        ground=ground,
        bisected=False,
        demand_notes=[],
        findings=[Finding(clause) for clause in (clauses.HISTORIES, *_OF_N2)],
        warnings=list(case.warnings),
    )


def _overloaded_spans(notes: Iterable[Note]) -> list[Finding]:
    """A span that stays elastic past its strength shields the ends that are checked."""
    overloaded = dict.fromkeys(note for note in notes if is_of_span(note))
    return [Finding.left_open(clauses.MODELLING, note) for note in overloaded]


def sway_periods(structure: Structure) -> dict[int, float]:
    """By the building's own axis, where it can sway."""
    system, angle = System(structure), structure.anatomy.plan.angle
    return {axis: sway.period for axis in (0, 1) for sway in sway_modes(system, axis, angle=angle)[:1]}


def _left_open(clause: Clause, doubts: Iterable[Note]) -> list[Finding]:
    return [Finding.left_open(clause, warn(doubt)) for doubt in doubts]


def _of_histories() -> list[Finding]:
    return [Finding(clauses.HISTORIES, checks=1), *map(Finding, _OF_N2)]


def _method_of(motions: Sequence[Motion]) -> Method:
    return Method(histories=True, eccentric=False, vertical=any("z" in motion for motion in motions))


def _of_site(action: Action) -> Note:
    return Note(
        "The demand is the site's {at:.3f} g at 475 years, and grows with the cube root of the return period.",
        at=action.acceleration / g,
    )


def _of_records(action: Action | None, peak: float) -> list[Note]:
    if action is None:
        note = Note(
            "With no site, the demand at 475 years is the mean peak of the records, {peak:.3f} g. It grows with the "
            "cube root of the return period.",
            peak=peak / g,
        )
        return [note]
    note = Note("The records that stand for it have a mean peak of {peak:.3f} g.", peak=peak / g)
    return [_of_site(action), note]
