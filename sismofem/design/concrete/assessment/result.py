"""The result of ``sf.assess``."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property, reduce
from typing import Any, Literal, NamedTuple

import numpy as np

from ...._checks import choice, identifier, listing
from ...._plotting import Language, View, checked_plot
from ...._table import FilePath, Table, Tabulated
from ...._types import Bools, Floats
from ....codes.clause import ASSESSMENT
from ....codes.verdict.check import Check
from ....codes.verdict.ledger import Ledger
from ....codes.verdict.verdict import OPEN, OUTSIDE, Entry, Verdict, judge, passes
from ....errors import InputError, Note
from ....seismic.coverage import coverage_table
from ....seismic.features import features_of
from ....solvers.history.damping import Rayleigh
from ....studies.suite import Motion
from ....units import g
from . import tables
from .action import Action
from .basis import Basis
from .check import readings
from .coverage import coverage
from .ledger import ledger_of, standing
from .limit_states import TITLES, Failure, LimitState, limit_state
from .outcome import Outcome
from .pushes import Push


class Given(NamedTuple):
    """What the earthquake was applied with, for the report."""

    records: Mapping[str, Motion]  # none for N2
    eccentricity: float | None = None
    damping: float | Rayleigh | None = None


class Assessment(Tabulated):
    """The result of ``assess``. Accelerations are peaks of the ground, with its soil factor, in m/s².

    Attributes:
        passed: Whether every limit state is met, and no clause is open.
        verdict: The ``Verdict``, clause by clause.
        limit_states: The ``LimitState`` of "DL", "SD" and "NC", or of those asked for, by name.
        governing: The limit state whose capacity is least for its action.
        first_failure: The first ``Failure`` of that limit state, or None if nothing failed.
        failures: The worst ``Check`` of each kind that each member or connection fails.
        names: Those of the members, in the order of the rows of each limit state.
        connections: The names of the joints and of the places where a slab may punch.
        marginal: (members,): whether the mode of failure is in doubt.
        pushes: Each ``Push`` of N2. An assessment by histories has none.
        coverage: Each ``Topic``, and whether it was checked.
        rules: Each rule that was applied, with its ``name``, ``clause`` and ``source``.
        assumptions: The sentences on the method that the report prints.
    """

    def __init__(
        self, basis: Basis, outcome: Outcome, years: Mapping[str, float], action: Action | None, given: Given
    ) -> None:
        self._given = given
        self._gravity = basis.gravity
        capacities = basis.checker.capacities
        connections = basis.checker.connections
        self._checker = basis.checker
        self._demand_notes = outcome.demand_notes
        self._findings = [*basis.findings, *outcome.findings]
        self.structure = basis.structure
        self.primary = capacities.primary
        self.profile = capacities.profile
        self.site = action.spectrum if action else None
        self.cases = tuple(outcome.cases)
        self._by_histories = outcome.method.histories
        self.pushes = tuple(case for case in self.cases if isinstance(case, Push))
        self.names = tuple(map(self.structure.describe_member, range(len(self.primary))))
        self.connections = connections.names  # the joints, and the places where a slab may punch
        self.marginal: Bools = np.logical_or.reduce([case.marginal for case in self.cases])  # by member
        self.limit_states = {
            name: limit_state(name, return_period, outcome, self.names, connections)
            for name, return_period in years.items()
        }
        self.coverage = tuple(coverage(basis, outcome.method))
        self.assumptions = tuple(basis.assumptions)
        self.rules = tuple(self._readings())
        doubts = [finding.reason for finding in self._findings if finding.reason is not None]
        of_action = action.notes if action else ()
        self.warnings = tuple(dict.fromkeys([*of_action, *doubts, *outcome.warnings]))

    def _readings(self) -> Iterator[readings.Reading]:
        connections = self._checker.connections
        yield from (readings.RECORDS,) if self._by_histories else (readings.N2, readings.PATTERNS)
        yield from (*readings.ALWAYS, *self._checker.capacities.readings)
        used = {
            readings.INFILLS: any(state.infill_ratios.any() for state in self.limit_states.values()),
            readings.JOINTS: bool(connections.joints.names),
            readings.HOOKED_JOINTS: connections.joints.hooked.any(),
            readings.PUNCHING: bool(connections.punching.names),
        }
        yield from (reading for reading, is_used in used.items() if is_used)

    @cached_property
    def _ledger(self) -> Ledger:
        return ledger_of(self._checker, self.cases, self.limit_states.values(), self.names)

    @cached_property
    def _entries(self) -> list[Entry]:
        findings = [*self._findings, *self._ledger.findings(), *standing(self.limit_states.values(), self.names)]
        entries = judge(ASSESSMENT, features_of(self.structure, self.site, self.profile), findings, self.profile)
        outside = (Entry("", topic.name, OUTSIDE, (), topic.remark) for topic in self.coverage if not topic.checked)
        return [*entries, *outside]

    @property
    def passed(self) -> bool:
        """Whether every limit state is met, and no clause is open. ``coverage`` says what lies outside the scope."""
        return passes(self._entries)

    def __bool__(self) -> bool:
        return self.passed

    def checks(self, member: int | str | None = None) -> list[Check]:
        """List the checks that were made, each with its working.

        Args:
            member: The name of a member or of a connection, or the id of a member's frame. None means all of them.

        Returns:
            A list of ``Check``.
        """
        ledger = self._ledger
        if member is None:
            return list(ledger.checks())
        if isinstance(member, str):
            choice("member", member, dict.fromkeys(each.name for each in ledger.members))
            rows = [row for row, each in enumerate(ledger.members) if each.name == member]
        else:
            frame = identifier("frame", member, len(self.structure.frames))
            rows = [row for row, each in enumerate(ledger.members) if frame in each.frames]
        if not rows:
            raise InputError(f"{self.structure.name_of('frame', frame)} is elastic: as_built made no member of it.")
        return [check for row in rows for check in ledger.checks(row)]

    @property
    def failures(self) -> list[Check]:
        """The worst check of each kind that each member or connection fails."""
        return [check for _, check in self._ledger.worst(failed=True)]

    @property
    def governing(self) -> LimitState:
        """The limit state whose capacity is least for its action."""

        def margin(state: LimitState) -> tuple[bool, bool, float]:
            return state.passed, state.first_failure is None, state.capacity / state.acceleration

        return min(self.limit_states.values(), key=margin)

    @property
    def first_failure(self) -> Failure | None:
        """What fails that limit state first, and at what ground acceleration."""
        return self.governing.first_failure

    @property
    def verdict(self) -> Verdict:
        """A sentence, whose ``entries`` give the outcome of each clause, and ``open`` those that are unchecked."""
        text = self._sentence()
        if left_open := sum(entry.state == OPEN for entry in self._entries):
            if self.governing.passed:
                text = Note(
                    "Assessment INCOMPLETE. Open clauses: {n}. In what was checked: {text}", n=left_open, text=text
                )
            else:
                text = Note("{text} Open clauses: {n}.", text=text, n=left_open)
        return Verdict(text.template, **text.fields).with_entries(self._entries)

    def _sentence(self) -> Note:
        state, first = self.governing, self.first_failure
        if first is None:
            return Note("The limit states are met. Nothing fails up to {at:.3f} g.", at=state.capacity / g)
        failed = ", ".join(name for name, each in self.limit_states.items() if not each.passed)
        if state.under_gravity:
            return Note(
                "Limit states NOT MET: {failed}. Under gravity alone, before any earthquake, {name} already fails "
                "{state}, by {check}.",
                failed=failed,
                name=first.name,
                state=TITLES[state.name],
                check=first.check,
            )
        words: dict[str, Any] = {"state": TITLES[state.name], "name": first.name, "check": first.check}
        words |= {"at": state.capacity / g, "asked": state.acceleration / g}
        if state._capacity_is_unknown:
            return Note(
                "Limit states NOT MET: {failed}. {name} fails in the weakest earthquake that was run, so the capacity "
                "is not known. The demand is {asked:.3f} g.",
                failed=failed,
                name=first.name,
                asked=words["asked"],
            )
        if state.passed:
            return Note(
                "The limit states are met. The first to fail {state} would be {name}, by {check}, at {at:.3f} g; "
                "the demand is {asked:.3f} g.",
                **words,
            )
        return Note(
            "Limit states NOT MET: {failed}. The first to fail {state} is {name}, by {check}, at {at:.3f} g; "
            "the demand is {asked:.3f} g.",
            failed=failed,
            **words,
        )

    def _state(self, name: str | None) -> LimitState:
        return self.governing if name is None else self.limit_states[choice("limit state", name, self.limit_states)]

    def frame_ratios(self, limit_state: str | None = None) -> Floats:
        """Find the worst demand over capacity of each frame's member, to give to a plot as ``frame_values``.

        Args:
            limit_state: Its name. None means the one that governs.

        Returns:
            An array (frames,), with NaN where a frame is elastic.
        """
        values = np.full(len(self.structure.frames), np.nan)
        for record, ratio in zip(self.structure.members.records, self._state(limit_state).ratios, strict=True):
            values[list(record.frames)] = ratio.max()
        return values

    def outcome_table(self) -> Table:
        notes = [self.verdict, *self._demand_notes, Note("National choices: {profile}.", profile=self.profile.title)]
        if self.marginal.any():
            note = Note(
                "The mode of failure of these members is marginal, so assume that it is shear: {names}.",
                names=listing((self.names[member] for member in np.flatnonzero(self.marginal)), 4),
            )
            notes.append(note)
        return tables.outcome(self.limit_states.values(), notes)

    def member_tables(self, most: int | None = None) -> list[Table]:
        """For each limit state, the worst members first."""
        rows = tables.MemberRows(self.names, self.primary, self.marginal, [case.name for case in self.cases])
        return [tables.members(state, rows, most) for state in self.limit_states.values()]

    def connection_tables(self, most: int | None = None) -> list[Table]:
        """The joints and the places of punching, the worst first, if there are any."""
        checks = self._checker.connections.checks
        return [tables.connections(self.connections, checks, self.limit_states.values(), most)] if checks else []

    def method_tables(self) -> list[Table]:
        targets = [tables.targets(self.pushes, state) for state in self.limit_states.values()]
        return targets if self.pushes else []

    def scope_tables(self) -> list[Table]:
        verdict = self.verdict
        return [verdict.table(every=True), coverage_table(self.coverage, verdict), tables.applied(self.rules)]

    def _summary(self) -> list[Table]:
        outcome, names = self.outcome_table(), (topic.name for topic in self.coverage if not topic.checked)
        left = reduce(lambda a, b: Note("{a}; {b}", a=a, b=b), names)
        outcome.notes += (Note("Not checked: {subjects}.", subjects=left),)
        members = self.member_tables(5)[list(self.limit_states).index(self.governing.name)]
        return [outcome, *([] if self.passed else [self.verdict.table()]), members, *self.connection_tables(3)]

    def tables(self) -> list[Table]:
        checked = [*self.member_tables(), *self.connection_tables()]
        return [self.outcome_table(), *checked, *self.method_tables(), *self.scope_tables()]

    @checked_plot({"damage": "limit_state view", "capacity": ""})
    def plot(
        self,
        kind: Literal["damage", "capacity"] = "damage",
        limit_state: str | None = None,
        *,
        view: View = "iso",
        path: FilePath | None = None,
        show: bool = True,
        title: str | None = None,
        language: Language = "en",
    ) -> Any:
        """Show the damage in 3D, or chart the capacity curves.

        Args:
            kind: "damage", or "capacity" for N2's curves with their targets.
            limit_state: The one under whose action the damage is shown. None means the one that governs.
            view: That of the damage: "iso", "xz", "yz" or "plan".
            path: A .png, .svg or .pdf file to write.
            show: False returns the Matplotlib figure and shows nothing.
            title, language: The heading, and the language of the labels, "en" or "es".
        """
        from .... import viz

        chart = viz.Chart(language)
        if kind == "damage":
            chart.draw(viz.damage(chart.language, self, self._state(limit_state), view))
        elif self.pushes:
            chart.draw(viz.n2_curves(chart.language, self))
        elif self._by_histories:
            raise InputError("plot: an assessment by histories has no capacity curves; leave out records=.")
        else:
            raise InputError('plot: a building that fails under gravity alone has no capacity curves; plot "damage".')
        return chart.deliver(title, path, show)
