"""The modes beyond the known ones, as a few load-dependent Ritz vectors drawn from a Lanczos basis.

A basis that was started from the loads already holds their Krylov sequence, so this needs no further solve: all the
work is on matrices as small as the basis is long.
"""

from typing import NamedTuple

import numpy as np

from ..._types import Floats
from .eigen import RESOLUTION, Space

_SPENT = 1e-9  # A vector with less than this left after orthogonalisation adds nothing new.


class Pairs(NamedTuple):
    """Shapes of unit mass, the longest period first."""

    flexibility: Floats  # 1/ω²
    mix: Floats  # (basis, shapes): each is K⁻¹·R times this sum of the basis
    participation: Floats  # (shapes, loads)
    residual: Floats  # A true mode's flexibility lies within this fraction of each one's.


class Remainder:
    def __init__(self, space: Space, loads: Floats) -> None:
        """``loads`` are rows like those of the basis."""
        values, vectors = np.linalg.eigh(space.projected)
        resolved = np.flatnonzero(values > RESOLUTION * values[-1])[::-1]
        self._values, self._vectors = values[resolved], vectors[:, resolved]
        last = self._vectors[len(vectors) - len(space.leaving) :]
        self._leaving = last.T @ space.leaving @ last
        self.participation: Floats = self._vectors.T @ (space.basis @ loads.T)  # of every pair of the basis

    def pairs(self, known: int, depth: int) -> Pairs:
        """The ``known`` lowest modes, and up to ``depth`` Ritz vectors a load for the rest."""
        # In these coordinates the stiffness is the identity.
        root = np.sqrt(self._values)
        mass = np.diag(self._values) + self._leaving / np.outer(root, root)
        loads = root[:, None] * self.participation
        of_rest, rest = self._ritz_vectors(mass[known:, known:], loads[known:], np.linalg.norm(loads, axis=0), depth)

        flexibility = np.append(self._values[:known], of_rest)
        shapes = np.eye(len(root), len(flexibility))
        shapes[known:, known:] = rest
        shapes /= np.sqrt(flexibility)
        forces = shapes / root[:, None]
        return Pairs(
            flexibility=flexibility,
            mix=self._vectors @ forces,
            participation=shapes.T @ loads,
            residual=self._residuals(flexibility, forces),
        )

    def _ritz_vectors(self, mass: Floats, loads: Floats, sizes: Floats, depth: int) -> tuple[Floats, Floats]:
        """Their 1/ω², the largest first, and their shapes."""
        rows = _sequence(mass, loads, sizes, depth)
        values, turn = np.linalg.eigh(rows @ mass @ rows.T)
        kept = np.flatnonzero(values > RESOLUTION * self._values[0])[::-1]
        return values[kept], rows.T @ turn[:, kept]

    def _residuals(self, flexibility: Floats, forces: Floats) -> Floats:
        within_basis = ((self._values[:, None] - flexibility) * forces) ** 2
        leaving_it = forces * (self._leaving @ forces)
        squared = np.sum(within_basis + leaving_it, axis=0)
        size = flexibility * np.linalg.norm(forces, axis=0)
        return np.sqrt(np.abs(squared)) / size


def _sequence(matrix: Floats, start: Floats, sizes: Floats, depth: int) -> Floats:
    """Orthonormal rows that span start, matrix·start, ... ``sizes`` are those that ``start`` is small beside."""
    rows, count = np.empty((depth * start.shape[1], len(matrix))), 0
    for _ in range(depth):
        before = count
        for vector, size in zip(start.T, sizes, strict=True):
            for _ in range(2):
                vector = vector - (rows[:count] @ vector) @ rows[:count]
            if (left := np.linalg.norm(vector)) > _SPENT * size:
                rows[count], count = vector / left, count + 1
        start = matrix @ rows[before:count].T
        sizes = np.linalg.norm(start, axis=0)
    return rows[:count]
