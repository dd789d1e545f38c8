"""One rule applied to one foundation, in every combination and at every place at once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ...._types import Floats
from ....codes.verdict.check import ROUND_OFF, Rule, utilisation
from ....codes.verdict.ledger import Ledger, labels
from ....errors import Note
from ..site import Site


class Inequality(NamedTuple):
    """Its arrays broadcast. Their last axis is over the combinations, and the one before over any ``places``."""

    rule: Rule
    demand: Any
    capacity: Any
    when: Any = True
    terms: Mapping[str, Any] = {}
    where: str = ""
    places: Floats | None = None  # in plan

    @property
    def uses(self) -> Floats:
        """Negative where it does not apply."""
        return np.where(self.when, utilisation(np.asarray(self.demand), np.asarray(self.capacity)), -1.0)

    @property
    def use(self) -> float:
        return float(self.uses.max())


def failing(inequalities: Iterable[Inequality]) -> list[Inequality]:
    return [each for each in inequalities if each.use > 1 + ROUND_OFF]


class _Worst(NamedTuple):
    member: int
    demand: float
    capacity: float
    combination: str
    where: str
    terms: list[float]


def enter(ledger: Ledger, site: Site, by_member: Mapping[int, Iterable[Inequality]]) -> None:
    """The worst case of each."""
    found: dict[tuple[Rule, tuple[str, ...]], list[_Worst]] = defaultdict(list)
    for member, inequalities in by_member.items():
        for each in inequalities:
            if worst := _worst(site, member, each):
                found[each.rule, tuple(each.terms)].append(worst)

    for (rule, symbols), rows in found.items():
        members, demands, capacities, combinations, places, terms = zip(*rows, strict=True)
        by_symbol = dict(zip(symbols, np.transpose(terms), strict=True))
        ledger.add(rule, members, demands, capacities, labels(combinations), labels(places), terms=by_symbol)


def _worst(site: Site, member: int, inequality: Inequality) -> _Worst | None:
    uses = inequality.uses
    index = np.unravel_index(uses.argmax(), uses.shape)
    if uses[index] < 0:
        return None

    def there(values: Any) -> float:
        shape = getattr(values, "shape", ())
        if not shape:
            return values
        own = zip(index[-len(shape) :], shape, strict=True)
        return values[tuple([place % size for place, size in own])]

    where = inequality.where
    if inequality.places is not None:
        x, y = inequality.places[index[-2]] + site.job.anatomy.origin[:2]
        place = Note("At {x:.1f}, {y:.1f}", x=x, y=y)
        where = Note("{first}; {second}", first=where, second=place) if where else place
    return _Worst(
        member=member,
        demand=there(inequality.demand),
        capacity=there(inequality.capacity),
        combination=site.situations.names[index[-1]] if index else "",
        where=where,
        terms=[there(values) for values in inequality.terms.values()],
    )
