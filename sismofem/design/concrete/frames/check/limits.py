"""A rule applied to arrays, so that the same lines serve to check bars and to try them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ....._types import Floats, Ints
from .....codes.verdict.check import ROUND_OFF, Rule, utilisation
from .....codes.verdict.ledger import Ledger, labels
from .....errors import Note

CAPACITY = Note("Capacity design")
BINDING = 1e4  # what ``excess`` weighs a miss of a binding rule by
_MOST_USE = 1e3  # the utilisation of what has no capacity at all


class Limit(NamedTuple):
    """Arrays are (..., spans, places). A formula that is one symbol needs no term: it is the figure itself."""

    rule: Rule
    demand: Any
    capacity: Any
    when: Any = True
    terms: Mapping[str, Any] = {}


def mm(**lengths: Any) -> dict[str, Any]:
    return {symbol: 1e3 * length for symbol, length in lengths.items()}


def cm(**lengths: Any) -> dict[str, Any]:
    return {symbol: 1e2 * length for symbol, length in lengths.items()}


def cm2(**areas: Any) -> dict[str, Any]:
    return {symbol: 1e4 * area for symbol, area in areas.items()}


def mpa(**stresses: Any) -> dict[str, Any]:
    return {symbol: stress / 1e3 for symbol, stress in stresses.items()}


def excess(limits: Iterable[Limit]) -> Floats:
    """A penalty that is zero where all are met. Any miss of a binding rule outweighs those of advisory ones."""
    total: Any = 0.0
    for rule, demand, capacity, when, _ in limits:
        if np.any(when):
            over = np.minimum(demand / np.maximum(capacity, 1e-12), 100) - 1
            weight = 1 if rule.advisory else BINDING
            total = total + weight * (over + 0.1) * (when & (over > ROUND_OFF))
    return total


class Worst:
    """For each span, the worst case and place of a limit: one for each of its ``zones``, or else one in all.

    ``zones`` (spans, places) numbers the zone of each place. Calling it picks those entries from any array.
    """

    def __init__(self, limit: Limit, spans: int, zones: Ints | None = None, count: int = 1) -> None:
        use = np.where(limit.when, utilisation(limit.demand, limit.capacity), -1)
        of_zones = () if zones is None else zones.shape
        self._shape = np.broadcast_shapes(use.shape, (1, spans, 1), of_zones)
        *cases, _, places = self._shape
        use = np.broadcast_to(use, self._shape).reshape(-1, spans, places)

        by_place = use.max(axis=0)[:, None]  # (spans, zones, places)
        if zones is not None:
            is_in_zone = zones[:, None] == np.arange(count)[:, None]
            by_place = np.where(is_in_zone, by_place, -1)
        self.place: Ints = by_place.argmax(axis=2)
        self.applies = by_place.max(axis=2) >= 0

        span = np.arange(spans)[:, None]
        worst_case = use[:, span, self.place].argmax(axis=0)
        case = np.unravel_index(worst_case, cases)
        self.combination: Ints = case[-1]
        self._index = (*case, span, self.place)

    def __call__(self, values: Any) -> Any:
        return np.broadcast_to(values, self._shape)[self._index]

    def of(self, limit: Limit) -> Limit:
        terms = {symbol: self(values) for symbol, values in limit.terms.items()}
        return Limit(limit.rule, self(limit.demand), self(limit.capacity), self.applies, terms)


class Recorder:
    """Enters the limits of spans in a ledger, under their members. ``owner`` is each span's member there."""

    def __init__(self, ledger: Ledger, owner: Ints) -> None:
        self.ledger, self.owner = ledger, owner
        counts, seen = Counter(owner.tolist()), Counter[int]()
        self._parts: dict[int, int] = {}  # by span, its number in a member that has several
        for row, member in enumerate(owner.tolist()):
            seen[member] += 1
            if counts[member] > 1:
                self._parts[row] = seen[member]

    def each(self, limit: Limit, combination: Any = "", where: Any = "") -> None:
        """Every place of every span."""
        rule, demand, capacity, when, terms = limit
        figures = {rule.demand: demand, rule.capacity.rpartition(" ")[2]: capacity}
        terms = {symbol: rule.scale * values for symbol, values in figures.items() if symbol.isidentifier()} | {**terms}
        capacity = np.where(capacity > 0, capacity, np.maximum(demand, 0) / _MOST_USE)
        self.ledger.add(rule, self.owner[:, None], demand, capacity, combination, self._named(where), when, terms)

    def worst(self, limit: Limit, combinations: Any = None, places: Any = None) -> None:
        """One check for each span. ``combinations`` names the axis before the spans, and ``places`` the last."""
        self.ledger.asked(limit.rule.clause)
        if np.any(limit.when):
            worst = Worst(limit, len(self.owner))
            combination = "" if combinations is None else combinations[worst.combination]
            self.each(worst.of(limit), combination, "" if places is None else places[worst.place])

    def worst_in_zones(self, limit: Limit, combinations: Any, zones: Ints, names: Any) -> None:
        worst = Worst(limit, len(self.owner), zones, len(names))
        self.each(worst.of(limit), combinations[worst.combination], names)

    def leave_open(self, clause: Any, reason: Note, when: Any) -> None:
        self.ledger.leave_open(clause, self.owner[:, None], reason, when)

    def _named(self, where: Any) -> Any:
        if not self._parts:
            return where
        where = labels(where) if isinstance(where, str) else where
        named = np.broadcast_to(where, np.broadcast_shapes(where.shape, (len(self.owner), 1))).copy()
        for row, number in self._parts.items():
            part = Note("part {number}", number=number)
            named[row] = labels(
                Note("{zone}, {face}", zone=part, face=place) if place else part for place in named[row]
            )
        return named
