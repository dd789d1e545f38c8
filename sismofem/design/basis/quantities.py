"""Concrete, steel and formwork by kind and storey, and their cost."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..._checks import choice, non_negative
from ..._table import Column, Table, Tabulated
from ...errors import Note

KINDS = {
    "beams": Note("Beams"),
    "columns": Note("Columns"),
    "walls": Note("Walls"),
    "coupling beams": Note("Coupling beams"),
    "slabs": Note("Slabs"),
    "footings": Note("Footings"),
    "caps": Note("Pile caps"),
    "piles": Note("Piles"),
    "rafts": Note("Rafts"),
}
_FOUNDATIONS = ("footings", "caps", "piles", "rafts")
# Derived from the budgets of the Lorca guide. Its walls' concrete and its raft's formwork stand for what it leaves out.
_GUIDE = {
    "concrete": dict.fromkeys(KINDS, 89.07) | {"footings": 83.47, "caps": 83.47, "rafts": 83.47, "piles": 195.8},
    "steel": dict.fromkeys(KINDS, 1.30),
    "formwork": dict.fromkeys(KINDS, 20.28) | {"walls": 8.75, "coupling beams": 8.75, "caps": 36.90},
}
Price = float | Mapping[str, float] | None


class Item(NamedTuple):
    kind: str  # one of KINDS
    storey: str
    concrete: float = 0.0  # m³
    steel: float = 0.0  # kg
    formwork: float = 0.0  # m²


@dataclass(frozen=True)
class Prices:
    """The unit prices of a design, in €.

    Each is one number, or numbers by kind of part, as in {"piles": 200}. The kinds are "beams", "columns", "walls",
    "coupling beams", "slabs", "footings", "caps", "piles" and "rafts". What is not given costs what it does in the
    Lorca guide.

    Args:
        concrete: For a m³. The guide has 89.07, with 83.47 in foundations and 195.80 in piles.
        steel: For a kg. The guide has 1.30.
        formwork: For a m². The guide has 20.28, with 8.75 for walls and coupling beams, and 36.90 for pile caps.
    """

    concrete: Price = None
    steel: Price = None
    formwork: Price = None

    def __post_init__(self) -> None:
        for name, usual in _GUIDE.items():
            given = getattr(self, name)
            if not isinstance(given, Mapping):
                given = {} if given is None else dict.fromkeys(KINDS, given)
            own = {choice("kind of part", k, KINDS): non_negative(f"Prices: {name}", p) for k, p in given.items()}
            vars(self)[name] = usual | own

    def of(self, kind: str) -> list[float]:
        """Return the prices of the concrete, the steel and the formwork of one kind of part.

        Args:
            kind: Such as "beams".
        """
        return [vars(self)[name][kind] for name in _GUIDE]

    def cost(self, item: Item) -> float:
        """Return the cost of one row of quantities, in €.

        Args:
            item: One of ``Quantities.items``.
        """
        return float(np.dot(self.of(item.kind), item[2:]))


class Quantities(Tabulated):
    """The materials of a design, and their cost.

    Attributes:
        concrete: In m³.
        steel: In kg, with stirrups, hooks, laps, anchorages and hangers, but no waste.
        formwork: In m².
        cost: In €.
        cost_per_m2: The cost over ``floor_area``. It is None for a structure with no floor area, such as a plane frame.
        floor_area: In m².
        prices: The ``Prices`` that were used.
        items: A row for each kind of part and storey, with its ``kind``, ``storey``, ``concrete``, ``steel`` and
            ``formwork``.
        left_out: The parts of the building that are not counted, such as its floors or its foundations.
    """

    def __init__(
        self,
        items: Iterable[Item],
        prices: Prices,
        floor_area: float,
        storeys: Sequence[str] = (),
        left_out: Iterable[Note] = (),
    ) -> None:
        self.left_out = tuple(dict.fromkeys(left_out))
        sums: dict[tuple[str, str], list[Sequence[float]]] = {}
        for item in items:
            sums.setdefault((choice("kind of part", item.kind, KINDS), item.storey), []).append(item[2:])
        self._order = {name: n for n, name in enumerate(storeys)}
        keys = sorted(sums, key=lambda key: (list(KINDS).index(key[0]), self._order.get(key[1], -1)))
        self.items = [Item(*key, *np.sum(sums[key], axis=0).tolist()) for key in keys]
        self.prices, self.floor_area = prices, floor_area
        self.concrete, self.steel, self.formwork, self.cost = self._totals(self.items)

    @classmethod
    def of_building(
        cls, items: Sequence[Item], prices: Prices, floor_area: float, storeys: Sequence[str], left_out: Iterable[Note]
    ) -> Quantities:
        """Every building has foundations, so they are left out unless an item counts them."""
        if not any(item.kind in _FOUNDATIONS for item in items):
            left_out = [*left_out, Note("the foundations")]
        return cls(items, prices, floor_area, storeys, left_out)

    @property
    def _missing(self) -> Note | None:
        """``left_out``, as one phrase that can follow "without"."""
        phrase = None
        for part in self.left_out:
            phrase = part if phrase is None else Note("{first} or {second}", first=phrase, second=part)
        return phrase

    def _cost_notes(self) -> list[Note]:
        cost, area, missing = self.cost_per_m2, self.floor_area, self._missing
        if cost is None:
            return [Note("The cost is without {parts}.", parts=missing)] if missing else []
        if missing is None:
            return [Note("{cost:.1f} €/m² over {area:.0f} m² of floor.", cost=cost, area=area)]
        return [
            Note("{cost:.1f} €/m² over {area:.0f} m² of floor, without {parts}.", cost=cost, area=area, parts=missing)
        ]

    def _totals(self, items: Iterable[Item]) -> list[float]:
        return np.reshape([(*item[2:], self.prices.cost(item)) for item in items], (-1, 4)).sum(axis=0).tolist()

    @property
    def cost_per_m2(self) -> float | None:
        """Of ``floor_area``; None for a structure that has none, such as a plane frame."""
        return self.cost / self.floor_area if self.floor_area else None

    def of(self, kind: str | None = None, storey: int | str | None = None) -> Quantities:
        """Pick out one kind of part, one storey, or both.

        Args:
            kind: One of the kinds that ``Prices`` lists, such as "beams". None means all.
            storey: A storey's number or name. None means all.

        Returns:
            Their ``Quantities``.
        """
        kinds = KINDS if kind is None else [choice("kind of part", kind, KINDS)]
        known = [*self._order, *(item.storey for item in self.items if item.storey not in self._order)]
        storeys = known if storey is None else [choice("storey", str(storey), known)]
        kept = (item for item in self.items if item.kind in kinds and item.storey in storeys)
        return Quantities(kept, self.prices, self.floor_area, list(self._order), self.left_out if kind is None else ())

    def _table(self, title: Note, heads: list[Column], groups: Mapping[tuple[str, ...], list[Item]]) -> Table:
        columns = [*heads, Column("Concrete", "m³", ".1f"), Column("Steel", "kg", ".0f")]
        columns += [Column("Formwork", "m²", ".0f"), Column("Cost", "€", ".0f"), Column("Steel ratio", "kg/m³", ".0f")]
        rows = []
        for key, items in (*groups.items(), ((Note("Total"), *[""] * (len(heads) - 1)), self.items)):
            concrete, steel, *rest = self._totals(items)
            rows.append([*key, concrete, steel, *rest, steel / concrete if concrete else None])
        return Table(title, columns, rows, self._cost_notes())

    def _summary(self) -> list[Table]:
        kinds = dict.fromkeys(item.kind for item in self.items)
        groups: dict[tuple[str, ...], list[Item]] = {(KINDS[kind],): self.of(kind).items for kind in kinds}
        return [self._table(Note("Quantities and cost"), [Column("Part")], groups)]

    def tables(self) -> list[Table]:
        ordered = sorted(self.items, key=lambda item: self._order.get(item.storey, -1))
        groups: dict[tuple[str, ...], list[Item]] = {(item.storey, KINDS[item.kind]): [item] for item in ordered}
        columns = [Column("Part"), Column("Concrete", "€/m³", ".2f"), Column("Steel", "€/kg", ".2f")]
        rows = ((KINDS[kind], *self.prices.of(kind)) for kind in dict.fromkeys(item.kind for item in self.items))
        return [
            *self._summary(),
            self._table(Note("Quantities by storey"), [Column("Storey"), Column("Part")], groups),
            Table("Prices", [*columns, Column("Formwork", "€/m²", ".2f")], rows),
        ]
