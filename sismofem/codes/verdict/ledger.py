"""Many checks, kept as arrays, with the clauses that were asked and those that were left open."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._types import Bools, Floats, Ints
from ...errors import Note
from ..clause import Clause
from ..profile import EN, Profile
from .check import ROUND_OFF, Check, Rule, utilisation
from .verdict import Finding

Terms = Mapping[str, Any]  # the symbols of a rule's formulas, as numbers or arrays


class Checked(NamedTuple):
    """What an engineer calls one thing, and the elements of the model that it stands for."""

    name: str
    storey: str
    frames: tuple[int, ...] = ()
    shells: tuple[int, ...] = ()


class Batch(NamedTuple):
    """Checks of one rule. Every array has an entry for each check."""

    rule: Rule
    member: Ints
    demand: Floats
    capacity: Floats
    combination: Any  # arrays of text
    where: Any
    use: Floats
    terms: dict[str, Floats]

    @property
    def missed(self) -> Bools:
        return self.use > 1 + ROUND_OFF

    @property
    def failed(self) -> Bools:
        return self.missed & (not self.rule.advisory)


def labels(texts: Iterable[str] | str) -> Any:
    """An array that can be indexed by numbers, and that leaves a ``Note`` a ``Note``."""
    listed = [texts] if isinstance(texts, str) else list(texts)
    array = np.empty(len(listed), object)
    array[:] = listed
    return array.reshape(()) if isinstance(texts, str) else array


class Ledger:
    """The checks of some ``members``, and ``advice`` by member on what would mend those that fail."""

    def __init__(self, members: Iterable[Checked] = (), profile: Profile = EN) -> None:
        self.members = list(members)
        self.profile = profile
        self.batches: list[Batch] = []
        self.advice: dict[int, Note] = {}
        self._asked: dict[Clause, None] = {}
        self._followed: dict[Clause, None] = {}
        self._open: list[tuple[Clause, Ints, Note]] = []

    def enrol(self, member: Checked) -> int:
        self.members.append(member)
        return len(self.members) - 1

    def add(
        self,
        rule: Rule,
        member: Any,
        demand: Any,
        capacity: Any,
        combination: Any = "",
        where: Any = "",
        when: Any = True,
        terms: Terms | None = None,
    ) -> None:
        """The arguments broadcast together, and ``when`` leaves out those that the rule does not apply to.

        ``combination`` and ``where`` are one text, or an array of ``labels``.
        """
        self.asked(rule.clause)
        shape = np.broadcast_shapes(*map(np.shape, (member, demand, capacity, combination, where, when)))
        applies = np.broadcast_to(np.asarray(when, bool), shape)
        if not applies.any():
            return

        def kept(values: Any, kind: type) -> Any:
            if kind is object and isinstance(values, str | list | tuple):
                values = labels(values)
            whole: Any = np.empty(shape, kind)
            whole[...] = values
            return whole[applies]

        demand, capacity = kept(demand, float), kept(capacity, float)
        batch = Batch(
            rule=rule,
            member=kept(member, np.intp),
            demand=demand,
            capacity=capacity,
            combination=kept(combination, object),
            where=kept(where, object),
            use=utilisation(demand, capacity),
            terms={symbol: kept(values, float) for symbol, values in (terms or {}).items()},
        )
        self.batches.append(batch)

    def add_worst(
        self,
        rule: Rule,
        member: Any,
        demand: Any,
        capacity: Any,
        names: Sequence[str],
        where: Any = "",
        when: Any = True,
        terms: Terms | None = None,
    ) -> None:
        """``demand``, ``capacity`` and ``terms`` have a first axis over the combinations ``names``: keep the worst."""
        use = utilisation(*np.broadcast_arrays(demand, capacity))
        worst = use.argmax(axis=0)

        def in_worst(values: Any) -> Any:
            if np.ndim(values) < use.ndim:  # It is the same in every combination.
                return values
            return np.take_along_axis(np.broadcast_to(values, use.shape), worst[None], axis=0)[0]

        terms = {symbol: in_worst(values) for symbol, values in (terms or {}).items()}
        self.add(rule, member, in_worst(demand), in_worst(capacity), labels(names)[worst], where, when, terms)

    def asked(self, *clauses: Clause) -> None:
        """These were considered. One that then has no check and nothing open does not apply to these members."""
        self._asked.update(dict.fromkeys(clauses))

    def followed(self, *clauses: Clause) -> None:
        """These are met by the method itself: they shape the demands or the capacities of other clauses' checks."""
        self._followed.update(dict.fromkeys(clauses))

    def leave_open(self, clause: Clause, member: Any, reason: Note, when: Any = True) -> None:
        """The clause applies to these members, ``when`` it does, but cannot be checked. ``reason`` says what to do."""
        self.asked(clause)
        member, when = np.broadcast_arrays(member, when)
        if when.any():
            self._open.append((clause, np.unique(member[when.astype(bool)]), reason))

    def leave_wholly_open(self, clause: Clause, reason: Note) -> None:
        """The same, for the building and not for any of its members."""
        self._open.append((clause, np.zeros(0, np.intp), reason))

    def __len__(self) -> int:
        return sum(len(batch.member) for batch in self.batches)

    @property
    def failing(self) -> Bools:
        """By member."""
        found = np.zeros(len(self.members), bool)
        for batch in self.batches:
            found[batch.member[batch.failed]] = True
        return found

    @property
    def utilisation(self) -> Floats:
        """By member: the largest over the rules of strength, and over any rule that fails."""
        largest = np.zeros(len(self.members))
        for batch in self.batches:
            counts = batch.failed | batch.rule.strength
            np.maximum.at(largest, batch.member, np.where(counts, batch.use, 0))
        return largest

    def check(self, batch: Batch, n: int) -> Check:
        rule = batch.rule
        return Check(
            member=self.members[batch.member[n]].name,
            where=batch.where[n],
            demand=float(batch.demand[n] * rule.scale),
            capacity=float(batch.capacity[n] * rule.scale),
            clause=self.profile.cite(rule.clause),
            applied=rule,
            combination=batch.combination[n],
            terms={symbol: float(values[n]) for symbol, values in batch.terms.items()},
        )

    def checks(self, member: int | None = None) -> Iterator[Check]:
        for batch in self.batches:
            chosen = np.arange(len(batch.member)) if member is None else np.flatnonzero(batch.member == member)
            yield from (self.check(batch, n) for n in chosen.tolist())

    def worst(self, failed: bool = False) -> Iterator[tuple[int, Check]]:
        """(member, check): the worst of each rule; with ``failed``, each member's worst of each rule that it fails."""
        found: dict[tuple[int, Rule], tuple[Batch, int]] = {}
        for batch in self.batches:
            candidates = np.flatnonzero(batch.failed).tolist() if failed else [int(batch.use.argmax())]
            for n in candidates:
                key = (int(batch.member[n]) if failed else 0, batch.rule)
                best_batch, best = found.setdefault(key, (batch, n))
                if batch.use[n] > best_batch.use[best]:
                    found[key] = batch, n
        for _, (batch, n) in sorted(found.items(), key=lambda item: item[0][0]):
            yield int(batch.member[n]), self.check(batch, n)

    def findings(self) -> Iterator[Finding]:
        """What the ledger has to say of each clause, for a verdict."""
        for clause in self._asked:
            yield Finding(clause)
        for clause in self._followed:
            yield Finding(clause, checks=1)
        for batch in self.batches:
            if not batch.rule.advisory:
                yield Finding(
                    batch.rule.clause, checks=len(batch.member), failing=self._names(batch.member[batch.failed])
                )
        for clause, members, reason in self._open:
            yield Finding.left_open(clause, reason, self._names(members))

    def _names(self, members: Ints) -> tuple[str, ...]:
        return tuple(self.members[n].name for n in np.unique(members).tolist())
