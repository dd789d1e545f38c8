"""A rule is one inequality of a clause. A check is that rule applied to one member."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple

import numpy as np

from ..._notes.note import as_text
from ..._notes.spelling import for_the_user, printable
from ..._types import Floats
from ...errors import Note
from ..clause import Clause
from .working import worked

ROUND_OFF = 1e-9


class Rule(NamedTuple):
    """Met where demand ≤ capacity. For a least amount the demand is that amount, and the capacity what is there.

    Only rules of ``strength`` count in a member's utilisation while they are met, since a spacing at its limit says
    nothing of how hard the member works. An ``advisory`` rule is followed where it can be, but decides nothing.
    ``demand`` and ``capacity`` are formulas (see working.py), whose last steps give those figures in ``unit``.
    """

    name: Note
    clause: Clause
    unit: str = ""
    scale: float = 1.0  # from kN, m and kPa to ``unit``
    strength: bool = False
    advisory: bool = False
    demand: str = ""
    capacity: str = ""

    def __str__(self) -> str:
        return printable(repr(self))


def utilisation(demand: Any, capacity: Any) -> Floats:
    """Infinite where there is a demand and no capacity, and where either is not a number."""
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = np.maximum(demand, 0) / capacity
    has_capacity = np.greater(capacity, 0)
    if not has_capacity.all():
        without_capacity = np.where(demand <= capacity, 0.0, np.inf)
        ratio = np.where(has_capacity, ratio, without_capacity)
    return np.asarray(np.fmin(ratio, np.inf))  # fmin passes over what is not a number.


@dataclass(frozen=True)
class Check:
    """One comparison of a demand with a capacity. It also unpacks like a named tuple.

    Attributes:
        member: The name of what was checked.
        where: The place in that member.
        rule: The name of the check.
        demand, capacity: The two figures, in ``unit``.
        unit: Their unit, as text.
        utilisation: The demand over the capacity.
        passed: Whether the demand is within the capacity.
        failed: Whether it counts against the verdict, which a missed advisory rule does not.
        combination: The load combination that governs.
        clause: The standard and the number, as the national profile cites them.
        source: How well the rule is known: "read in the law", "seen" in a secondary source, or "recalled".
        working: The formulas of the demand and the capacity with the numbers put in, as a list of lines.
    """

    member: str
    where: str
    demand: float
    capacity: float
    clause: str
    applied: Rule = field(repr=False)
    combination: str = ""
    terms: Mapping[str, float] = field(default_factory=dict, repr=False, compare=False)

    _fields: ClassVar[tuple[str, ...]] = (
        *("member", "where", "rule", "demand", "capacity", "unit"),
        *("utilisation", "combination", "clause", "source", "passed"),
    )

    @property
    def rule(self) -> Note:
        return self.applied.name

    @property
    def unit(self) -> str:
        return as_text(self.applied.unit)

    @property
    def source(self) -> Note:
        return self.applied.clause.source

    @property
    def utilisation(self) -> float:
        return float(utilisation(np.float64(self.demand), np.float64(self.capacity)))

    @property
    def passed(self) -> bool:
        return self.utilisation <= 1 + ROUND_OFF

    @property
    def failed(self) -> bool:
        return not self.passed and not self.applied.advisory

    @property
    def working(self) -> list[str]:
        """The formulas of its demand and its capacity, a step to a line, with the numbers put in."""
        lines = []
        for formula in (self.applied.demand, self.applied.capacity):
            if formula:
                lines += [step.text for step in worked(formula, self.terms)]
                lines[-1] = f"{lines[-1]} {self.unit}".strip()
        return list(map(for_the_user, lines))

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={value!r}" for name, value in self._asdict().items())
        return printable(f"Check({fields})")

    def _asdict(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self._fields}

    def __iter__(self) -> Iterator[Any]:
        return iter(self._asdict().values())

    def __len__(self) -> int:
        return len(self._fields)

    def __getitem__(self, index: Any) -> Any:
        return tuple(self)[index]


class StoreyCheck(Check):
    """A ``Check`` of a storey, which also has these names.

    Attributes:
        name: The same as ``rule``.
        storey: The floor that was checked, the same as ``member``.
        direction: The same as ``where``.
        limit: The same as ``capacity``.
    """

    _fields = ("name", "storey", "direction", "demand", "limit", "clause")

    @classmethod
    def of(cls, rule: Rule, storey: str, direction: str, demand: float, limit: float, **terms: float) -> StoreyCheck:
        return cls(storey, direction, float(demand), float(limit), str(rule.clause), rule, terms=terms)

    @property
    def name(self) -> Note:
        return self.rule

    @property
    def storey(self) -> str:
        return self.member

    @property
    def direction(self) -> str:
        return self.where

    @property
    def limit(self) -> float:
        return self.capacity
