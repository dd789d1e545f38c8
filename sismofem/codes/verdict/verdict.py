"""Each clause of the register is met, not met, open, or does not apply. A pass leaves none open and none unmet."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import Any, NamedTuple

from ..._checks import listing
from ..._table import Column, Table
from ...errors import Note, as_note
from ..clause import ANALYSIS, ASSESSMENT, DESIGN, OWN, Clause
from ..profile import Profile
from ..register import register
from .check import Check

MET = Note("met")
NOT_MET = Note("not met")
OPEN = Note("open")
DOES_NOT_APPLY = Note("does not apply")
OUTSIDE = Note("outside the scope")

GAPS = Clause(
    standard="",
    number="",
    title=Note("Gaps in the model or in its actions"),
    source=OWN,
    stages=(ANALYSIS, DESIGN, ASSESSMENT),
)
_NOT_ASKED = Note("It applies to this building, but was not checked.")


class Finding(NamedTuple):
    """What one checker says of one clause. With no checks and no reason, it looked and found nothing to bind."""

    clause: Clause
    checks: int = 0
    failing: tuple[str, ...] = ()  # the names of members
    reason: Note | None = None  # why it is open
    open_for: tuple[str, ...] = ()  # the names of members; none for the whole building

    @classmethod
    def of(cls, check: Check) -> Finding:
        return cls(check.applied.clause, checks=1, failing=(check.member,) if check.failed else ())

    @classmethod
    def left_open(cls, clause: Clause, reason: Note, members: Iterable[str] = ()) -> Finding:
        return cls(clause, reason=reason, open_for=tuple(members))

    @classmethod
    def doubts(cls, texts: Iterable[str]) -> list[Finding]:
        """What is wrong with a model or an analysis, if anything. Every result built on it inherits these."""
        return [cls(GAPS), *(cls.left_open(GAPS, as_note(text)) for text in texts)]


class Entry(NamedTuple):
    """The outcome of one clause in a verdict.

    Attributes:
        clause: The standard and the number, as the national profile cites them.
        title: The clause's subject.
        state: "met", "not met", "open", "does not apply" or "outside the scope".
        members: The names of those that fail it, or that it is open for.
        reason: Why it is open, or another remark. It may be None.
    """

    clause: str
    title: Note
    state: Note
    members: tuple[str, ...] = ()
    reason: Note | None = None


class Verdict(Note):
    """The sentence that sums a result up, with the outcome of each clause behind it. It prints as that sentence.

    Attributes:
        passed: Whether something was checked, and no clause is open or not met.
        entries: An ``Entry`` for each clause.
        not_met: The entries that fail a check.
        open: Those that apply, but could not be checked.
        outside: Those that bind the building, but lie outside the scope of this result.
    """

    entries: tuple[Entry, ...] = ()

    def with_entries(self, entries: Iterable[Entry]) -> Verdict:
        self.entries = tuple(entries)
        return self

    def _in_state(self, state: Note) -> list[Entry]:
        return [entry for entry in self.entries if entry.state == state]

    @property
    def not_met(self) -> list[Entry]:
        return self._in_state(NOT_MET)

    @property
    def open(self) -> list[Entry]:
        """What applies but could not be checked."""
        return self._in_state(OPEN)

    @property
    def outside(self) -> list[Entry]:
        """What binds the building but lies outside the scope of this result."""
        return self._in_state(OUTSIDE)

    @property
    def passed(self) -> bool:
        return passes(self.entries)

    def table(self, every: bool = False) -> Table:
        """List the clauses that prevent a pass.

        Args:
            every: True lists all the clauses that apply.

        Returns:
            A ``Table``.
        """
        states = [NOT_MET, OPEN, MET, OUTSIDE] if every else [NOT_MET, OPEN]
        columns = [Column("Clause"), Column("Subject"), Column("State"), Column("Members"), Column("Remark")]
        rows = (
            (entry.clause, entry.title, entry.state, _listed(entry.members), entry.reason)
            for state in states
            for entry in self._in_state(state)
        )
        return Table(Note("Clauses") if every else Note("What prevents a pass"), columns, rows)


def passes(entries: Iterable[Entry]) -> bool:
    """A result in which nothing was checked does not pass."""
    states = {entry.state for entry in entries}
    return MET in states and not states & {NOT_MET, OPEN}


def judge(stage: str, features: Collection[str], findings: Iterable[Finding], profile: Profile) -> list[Entry]:
    """An entry for each clause of the register that belongs to the ``stage``, and for those outside every stage.

    A clause that applies to these ``features``, and that no finding speaks of, is open.
    """
    by_clause: dict[Clause, list[Finding]] = defaultdict(list)
    for finding in findings:
        by_clause[finding.clause].append(finding)
    entries = []
    for clause in dict.fromkeys([*register(), *by_clause]):
        if stage in clause.stages or not clause.stages:
            for state, members, reason in _outcomes(clause, features, by_clause[clause]):
                entries.append(Entry(profile.cite(clause), clause.title, state, members, reason))
    return entries


def _outcomes(
    clause: Clause, features: Collection[str], findings: list[Finding]
) -> Iterator[tuple[Note, Any, Note | None]]:
    """One outcome, unless the clause is open for several reasons, or both fails and is open."""
    applies = clause.applies_to(features)
    if not (applies or findings) and any(feature in features for feature in clause.outside_with):
        yield OUTSIDE, (), clause.when
        return
    if not clause.stages:
        yield OUTSIDE if applies else DOES_NOT_APPLY, (), clause.when
        return
    if applies and not findings:
        yield OPEN, (), _NOT_ASKED
        return
    failing = tuple(dict.fromkeys(name for finding in findings for name in finding.failing))
    open_for: dict[Note, dict[str, None]] = defaultdict(dict)
    for finding in findings:
        if finding.reason is not None:
            open_for[finding.reason].update(dict.fromkeys(finding.open_for))
    if failing:
        yield NOT_MET, failing, None
    for reason, members in open_for.items():
        yield OPEN, tuple(members), reason
    if not failing and not open_for:
        yield MET if any(finding.checks for finding in findings) else DOES_NOT_APPLY, (), None


def _listed(members: tuple[str, ...]) -> str:
    return members[0] if len(members) == 1 else listing(members, 4)
