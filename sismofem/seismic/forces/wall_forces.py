"""The forces in whole walls, piers and spandrels, by name, storey and combination."""

from typing import Any

import numpy as np

from ..._checks import choice, listing
from ..._table import Column, Table, Tabulated
from ..._types import Floats
from ...errors import InputError, Note
from ...fem.anatomy.walls.pieces import WallPiece
from ...fem.results.piers import EndForces
from ...fem.results.tables import FRAME_FORCES
from ..combining.by_combination import Combinations


class WallForces(Tabulated):
    """The forces at both ends of each wall, pier and spandrel, by storey and combination.

    They are N, Vy, Vz, T, My and Mz, in kN and kN·m, signed as a frame's. Vz and My are in the plane of a straight
    wall. Printing gives their envelopes, and ``save`` writes every combination.

    Attributes:
        pieces: Each ``WallPiece``.
        combinations: The names of the combinations.
    """

    def __init__(self, combinations: Combinations, pieces: list[WallPiece]) -> None:
        self.pieces, self.combinations, self._combinations = pieces, tuple(combinations.names), combinations
        self._signed, self._peak = combinations.evaluate(EndForces(combinations.structure, pieces))
        self.warnings = doubts_about(pieces)

    def _index(self, name: str, storey: int | str) -> int:
        choice("wall, pier or spandrel", name, dict.fromkeys(piece.name for piece in self.pieces))
        storeys = {piece.storey: number for number, piece in enumerate(self.pieces) if piece.name == name}
        return storeys[choice(f"storey of {name!r}:", str(storey), storeys)]

    def piece(self, name: str, storey: int | str) -> WallPiece:
        """Find one storey of a wall, a pier or a spandrel.

        Args:
            name: Such as "core" for a whole wall, "core/P1" for a pier, or "core/S1" for a spandrel.
            storey: The storey's number or name.

        Returns:
            A ``WallPiece``.
        """
        return self.pieces[self._index(name, storey)]

    def signed(self, name: str, storey: int | str, combination: str | None = None) -> Floats:
        """Return the static part of a combination, (2 ends, 6), at the foot and at the head.

        Args:
            name, storey: As for ``piece``.
            combination: Its name, which may be left out if there is only one.
        """
        return self._signed[self._combinations.index(combination), self._index(name, storey)].copy()

    def peak(self, name: str, storey: int | str, combination: str | None = None) -> Floats:
        """Return the seismic part of a combination, (2 ends, 6), which acts either way.

        Args:
            name, storey, combination: As for ``signed``.
        """
        return self._peak[self._combinations.index(combination), self._index(name, storey)].copy()

    def envelope_tables(self) -> list[Table]:
        """Return a ``Table`` each for the walls, the piers and the spandrels, with their extreme forces.

        Each has a row for each storey, over both ends and the ultimate combinations.
        """
        low, high = self._combinations.extremes(self._signed, self._peak)
        most = np.maximum(-low, high).max(axis=1)
        values = np.column_stack([low[:, :, 0].min(axis=1), high[:, :, 0].max(axis=1), most[:, [2, 4, 1, 5, 3]]])
        forces = [Column(name, "kN", ".0f") for name in ("N min", "N max", "Vz")]
        forces += [Column("My", "kN·m", ".0f"), Column("Vy", "kN", ".0f")]
        forces += [Column(name, "kN·m", ".0f") for name in ("Mz", "T")]
        axes = Note("Tension is positive. Vz and My act in the plane of a straight wall; in any other, z is X.")
        floors = Note("A rigid floor carries part of a spandrel's axial force, which N leaves out.")
        tables = []
        for kind, title, size, note in (
            ("wall", Note("Forces in whole walls"), Note("Length"), axes),
            ("pier", Note("Forces in piers"), Note("Length"), axes),
            ("spandrel", Note("Forces in spandrels"), Note("Depth"), floors),
        ):
            columns = [Column("Name"), Column("Storey"), Column(size, "m", ".2f"), Column("Thickness", "m", ".2f")]
            pieces = zip(self.pieces, values, strict=True)
            if rows := [(p.name, p.storey, p.length, p.thickness, *row) for p, row in pieces if p.kind == kind]:
                tables.append(Table(title, columns + forces, rows, [note, *(self.warnings if kind == "pier" else ())]))
        return tables

    def _summary(self) -> list[Table]:
        return self.envelope_tables()

    def tables(self) -> list[Table]:
        columns = [Column("Name"), Column("Storey"), Column("End"), *(Column(axis, "m", ".2f") for axis in "XYZ")]
        columns += [Column("Combination"), Column("Extreme"), *FRAME_FORCES]
        rows = (
            (piece.name, piece.storey, label, *piece.ends[end].tolist(), *row)
            for n, piece in enumerate(self.pieces)
            for end, label in enumerate("ij" if piece.kind == "spandrel" else (Note("Foot"), Note("Head")))
            for row in self._combinations.rows(self._signed[:, n, end], self._peak[:, n, end])
        )
        return [*self.envelope_tables(), Table("Wall forces by combination", columns, rows)]


def doubts_about(pieces: list[WallPiece]) -> tuple[Note, ...]:
    coupled = [piece.name.rpartition("/")[0] for piece in pieces if piece.kind == "spandrel" and len(piece.frames)]
    note = Note(
        "Walls with openings are frames here: {names}. The largest moment of a pier beside an opening can be a fifth "
        "too high, and double in a narrow pier; its N and V are within about 12 %. meshed=True gives truer ones.",
        names=listing(dict.fromkeys(filter(None, coupled))),
    )
    return (note,) * any(coupled)


def wall_forces(results: Any) -> WallForces:
    """Sum up the forces in each wall, pier and spandrel, by storey. Each sum is made before the modes are combined.

    Args:
        results: A ``SeismicAnalysis``, a static or spectrum result, or a dict of such results by name.

    Returns:
        A ``WallForces``.
    """
    combinations = Combinations("wall_forces", results)
    pieces = combinations.structure.anatomy.walls.pieces
    if not pieces:
        raise InputError('The model has no walls; add some with wall(), or name groups of kind "pier" or "wall".')
    return WallForces(combinations, pieces)
