"""The loads on each foundation, by name and combination."""

from functools import partial
from typing import Any

import numpy as np

from ..._checks import choice
from ..._table import Column, Table, Tabulated
from ..._types import Floats
from ...errors import Note, warn
from ...fem.cautions import shared_supports
from ...fem.results.footings import footing_loads
from ..combining.by_combination import Combinations

_LOADS = [Column(name, "kN", ".1f") for name in ("N", "Fx", "Fy")]
_LOADS += [Column(name, "kN·m", ".1f") for name in ("Mx", "My", "Mz")]


class FoundationLoads(Tabulated):
    """The loads that the building exerts on each foundation, by combination.

    They are N, Fx, Fy, Mx, My and Mz, in kN and kN·m. N is positive downwards, and the rest follow the global axes.
    Printing gives their envelope, and ``save`` writes every combination.

    Attributes:
        names: The names of the foundations, such as "B1", a wall's name, or "raft".
        points: By name, the point about which the moments are taken, in m.
        combinations: The names of the combinations.
    """

    def __init__(self, combinations: Combinations) -> None:
        self._combinations, self._footings = combinations, combinations.structure.anatomy.supports
        self.combinations = tuple(combinations.names)
        self.names = tuple(footing.name for footing in self._footings)
        self.points = {footing.name: footing.point for footing in self._footings}
        self._signed, self._peak = combinations.evaluate(partial(footing_loads, self._footings))
        shared = set(shared_supports(combinations.structure).tolist())
        joined = [f.name for f in self._footings if not f.on_raft and shared & set(f.group.nodes)]
        self.warnings: tuple[Note, ...] = ()
        if len(joined) > 1:
            note = Note(
                "Rigid parts join the foundations {names}, so only the sum of their loads is determinate. "
                "Stand them on springs to find each one's share.",
                names=", ".join(joined),
            )
            self.warnings = (warn(note),)

    def _index(self, name: str, combination: str | None) -> tuple[int, int]:
        return self._combinations.index(combination), self.names.index(choice("foundation", name, self.names))

    def signed(self, name: str, combination: str | None = None) -> Floats:
        """Return the six loads of the static part of a combination.

        Args:
            name: One of ``names``.
            combination: Its name, which may be left out if there is only one.
        """
        return self._signed[self._index(name, combination)].copy()

    def peak(self, name: str, combination: str | None = None) -> Floats:
        """Return the six peaks of the seismic part of a combination. They act either way, and not all at once.

        Args:
            name, combination: As for ``signed``.
        """
        return self._peak[self._index(name, combination)].copy()

    def _remarks(self) -> list[Note]:
        notes = [Note("N is positive downwards; the rest follow the global axes, about the point X, Y, Z.")]
        if self._peak.any():
            notes.append(Note("The seismic extremes of one row do not act at the same instant."))
        if carried := [footing.name for footing in self._footings if footing.on_raft]:
            notes.append(Note("These stand on a raft, whose load includes theirs: {names}.", names=", ".join(carried)))
        return notes

    def envelope_table(self) -> Table:
        """A row for each foundation, over the ultimate combinations."""
        low, high = self._combinations.extremes(self._signed, self._peak)
        values = np.column_stack([low[:, 0], high[:, 0], np.maximum(-low, high)[:, 1:]])
        columns = [Column("Foundation"), *(Column(axis, "m", ".2f") for axis in "XYZ")]
        columns += [Column("N min", "kN", ".1f"), Column("N max", "kN", ".1f"), *_LOADS[1:]]
        rows = ((footing.name, *footing.point, *row) for footing, row in zip(self._footings, values, strict=True))
        return Table("Largest loads on the foundations", columns, rows, self._remarks())

    def _summary(self) -> list[Table]:
        return self.tables()[1:] if len(self.combinations) == 1 else [self.envelope_table()]

    def tables(self) -> list[Table]:
        columns = [Column("Foundation"), *(Column(axis, "m", ".2f") for axis in "XYZ")]
        columns += [Column("Combination"), Column("Extreme"), *_LOADS]
        rows = (
            (footing.name, *footing.point, *row)
            for n, footing in enumerate(self._footings)
            for row in self._combinations.rows(self._signed[:, n], self._peak[:, n])
        )
        return [self.envelope_table(), Table("Foundation loads by combination", columns, rows, self._remarks())]


def foundation_loads(results: Any) -> FoundationLoads:
    """Sum up the loads on each foundation.

    A wall, with the walls and columns that touch it, has one resultant, which is found before the modes are combined.

    Args:
        results: A ``SeismicAnalysis``, a static or spectrum result, or a dict of such results by name.

    Returns:
        A ``FoundationLoads``.
    """
    return FoundationLoads(Combinations("foundation_loads", results))
