"""The tables of an assessment."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...._checks import listing
from ...._table import Column, Table
from ...._types import Bools
from ....codes.ec8_3 import action_factor
from ....errors import Note
from ....units import g
from .cases import first_of_largest, worst_first
from .check.readings import Reading
from .limit_states import DAMAGE, TITLES, LimitState
from .pushes import Push


class MemberRows(NamedTuple):
    """What is the same at every limit state."""

    names: Sequence[str]
    primary: Bools
    marginal: Bools
    cases: Sequence[str]


def outcome(states: Iterable[LimitState], given_notes: Iterable[Note]) -> Table:
    columns = [Column("Limit state"), Column("Return period", "years", ".0f"), Column("Demand", "g", ".3f")]
    columns += [Column("Capacity", "g", ".3f"), Column("Members that fail"), Column("Joints or slabs that fail")]
    columns += [Column("First to fail"), Column("Check"), Column("Met")]
    rows = []
    notes = [*given_notes, Note("Accelerations are the peaks of the ground, soil included.")]
    for state in states:
        first = state.first_failure
        capacity = None if state.under_gravity or state._capacity_is_unknown else state.capacity / g
        counts = int(state.failing.sum()), len(state.failing_connections)
        failure = (first.name, first.check) if first else (None, None)
        rows.append(
            (state.name, state.return_period, state.acceleration / g, capacity, *counts, *failure, state.passed)
        )
        if state.under_gravity:
            names = state.under_gravity[0] if len(state.under_gravity) == 1 else listing(state.under_gravity, 4)
            notes.append(Note("These fail {state} under gravity alone: {names}.", state=state.name, names=names))
        if first is None:
            notes.append(Note("Where nothing fails, the capacity is at least the one shown."))
        if not state.stands:
            notes.append(Note("The building collapses before the action of {state}.", state=state.name))
    return Table("Assessment, EN 1998-3", columns, rows, dict.fromkeys(notes))


def members(state: LimitState, known: MemberRows, most: int | None) -> Table:
    """Of each member, the end that is worse in each check."""
    columns = [Column("Member"), Column("Primary"), Column("Chord rotation", "%", ".2f"), Column("Limit", "%", ".2f")]
    columns += [Column("Shear", "kN", ".1f"), Column("Limit", "kN", ".1f"), Column("Ratio", "", ".2f")]
    columns += [Column("End"), Column("Case"), Column("Damage"), Column("Marginal"), Column("Met")]
    worst = state.ratios.max(axis=(1, 2))
    failing = state.failing
    by_ratio = worst_first(worst)
    not_met = by_ratio[failing[by_ratio]]
    met = by_ratio[~failing[by_ratio]]
    order = np.append(not_met, met)[:most]
    rows = [(*_member_row(state, known, member), not failing[member]) for member in order]
    notes = []
    if len(rows) < len(worst):
        notes.append(Note("The worst {shown} of {total} members.", shown=len(rows), total=len(worst)))
    if state.infill_ratios.any():
        notes.append(Note("Beside an infill, the shear is that of its strut wherever this is the worse check."))
    if not state.stands:
        notes.append(Note("The building collapses before this action; these are the figures when it does."))
    return Table(Note("Members at {state}", state=TITLES[state.name]), columns, rows, notes)


def _member_row(state: LimitState, known: MemberRows, member: int) -> tuple[Any, ...]:
    ends = first_of_largest(state.ratios[member])  # for chord rotation and for shear
    ratios = state.ratios[member, ends, [0, 1]]
    demands = state.demands[member, ends, [0, 1]]
    limits = np.divide(demands, ratios, out=np.full(2, np.nan), where=ratios > 0)
    check = int(ratios.argmax())
    end = int(ends[check])
    return (
        known.names[member],
        known.primary[member],
        100 * demands[0],
        100 * limits[0],
        demands[1],
        limits[1],
        ratios[check],
        end + 1,
        known.cases[state.cases[member, end, check]],
        DAMAGE[state.damage[member].max()],
        known.marginal[member],
    )


def connections(names: Sequence[str], checks: Sequence[Note], states: Iterable[LimitState], most: int | None) -> Table:
    by_state = {state.name: state.connection_ratios for state in states}
    columns = [Column("Place"), Column("Check")]
    columns += [Column(Note("Ratio at {state}", state=name), "", ".2f") for name in by_state]
    ratios = np.column_stack(list(by_state.values()))
    worst = ratios.max(axis=1)
    rows = [(names[n], checks[n], *map(_ratio_cell, ratios[n]), worst[n] <= 1) for n in worst_first(worst)[:most]]
    notes = [Note("The worst {shown} of {total}.", shown=len(rows), total=len(worst))] if len(rows) < len(worst) else []
    if np.isinf(worst).any():
        note = Note(
            "A place has no strength where its demand is over 100 times its capacity. In a joint, the column's axial "
            "force alone then crushes or cracks the concrete."
        )
        notes.append(note)
    return Table("Joints and punching", [*columns, Column("Met")], rows, notes)


def _ratio_cell(ratio: float) -> float | Note:
    return Note("no strength") if np.isinf(ratio) else ratio


def targets(pushes: Sequence[Push], state: LimitState) -> Table:
    columns = [Column("Case"), Column("m*", "t", ".1f"), Column("Γ", "", ".3f"), Column("Fy*", "kN", ".1f")]
    columns += [Column("dy*", "mm", ".1f"), Column("T*", "s", ".3f"), Column("Target", "mm", ".1f")]
    columns += [Column("Base shear", "kN", ".1f"), Column("Capacity", "g", ".3f")]
    rows = [_target_row(push, state) for push in pushes]
    return Table(Note("N2 at {state}", state=TITLES[state.name]), columns, rows)


def _target_row(push: Push, state: LimitState) -> tuple[Any, ...]:
    factor = action_factor(state.return_period)
    target = push.target(factor)
    displacement = base_shear = capacity = None
    if factor < push.collapse:
        displacement = 1e3 * target.displacement
        base_shear = target.base_shear
    first = push.first_failure(state.name)
    if first and not first.under_gravity:
        capacity = first.intensity / factor * state.acceleration / g
    return (
        push.name,
        push.pattern.mass,
        push.pattern.participation,
        target.strength,
        1e3 * target.yield_displacement,
        target.period,
        displacement,
        base_shear,
        capacity,
    )


def applied(rules: Iterable[Reading]) -> Table:
    note = Note(
        "The official text of EN 1998-3 was not at hand. A rule that is seen was read in a secondary source, and one "
        "that is recalled in none: check those against the standard and its national annex."
    )
    columns = [Column("Rule"), Column("Clause"), Column("Source")]
    return Table("Rules applied", columns, rules, [note])
