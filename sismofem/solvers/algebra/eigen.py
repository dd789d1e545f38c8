"""The lowest modes by shift-invert block Lanczos with full reorthogonalisation.

With M = R·Rᵀ, the eigenvalues of A = Rᵀ·K⁻¹·R are 1/ω². Massless DOFs are not part of that problem, so they give
no spurious modes, and its size is the number of modes that exist.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..._progress import stage
from ..._types import Floats, Ints
from .factor import Factor

# Of the worst mode, beside its 1/ω². The error in a period is of the order of its square, and in a shape of its own.
_RESIDUAL, _RESIDUAL_IF_LARGE = 1e-8, 1e-6
_LARGE = 4000  # DOFs with mass, from which the last steps take time
_FASTEST = 100  # A step seldom divides the residual by more, so it is not looked at again any sooner.
# Vectors this far from dependent, and from the round-off of the first mode, are normalised by their Gram matrix.
_INDEPENDENT, _CLEAR = 1e-3, 1e-10
# Flexibilities this close are one repeated mode.
_REPEATED = 1e-8
# Below this fraction of the first mode's flexibility a mode is lost in round-off.
RESOLUTION = 1e-14


def clusters(values: Floats, tolerance: float = _REPEATED) -> Ints:
    """A label for each of the sorted ``values``, shared by those that repeat."""
    apart = np.abs(np.diff(values, prepend=values[:1])) > tolerance * np.abs(values)
    return np.cumsum(apart)


def _grown(rows: Floats, capacity: int) -> Floats:
    """Rows that are never written take no memory."""
    grown = np.empty((capacity, rows.shape[1]))
    grown[: len(rows)] = rows
    return grown


class Space(NamedTuple):
    """What a search has learnt of A."""

    basis: Floats  # orthonormal rows
    projected: Floats  # basis·A·basisᵀ
    leaving: Floats  # the Gram matrix of what A takes out of the space, from the last rows of the basis


class Lanczos:
    """Keeps its basis, so asking for more modes only adds to the work already done."""

    def __init__(self, factor: Factor, R: sparse.csr_array, block: int = 8, loads: Floats | None = None) -> None:
        """Rows of ``loads``, fewer than ``block``, take the place of some of the random vectors that it starts from."""
        self._factor, self._R, self._Rt = factor, R, R.T.tocsr()
        self.rank = R.shape[1]
        self.large = self.rank >= _LARGE
        self._tolerance = _RESIDUAL_IF_LARGE if self.large else _RESIDUAL
        self._loads = np.empty((0, self.rank)) if loads is None else loads
        self._random = np.random.default_rng(0)
        self._start(block)

    def widen(self) -> None:
        """Start again from twice as many new vectors, after a mode was missed."""
        self._start(2 * self._block)

    def _start(self, block: int) -> None:
        self._block = block
        self._basis = np.empty((0, self.rank))  # orthonormal rows; the first _count are in use
        self._solved: Floats | None = None  # K⁻¹·R, once the basis is the identity
        self._projected = np.empty((0, 0))
        self._count = 0
        self._next = self._random.standard_normal((block, self.rank))  # orthogonal to the basis
        self._next[: len(self._loads)] = self._loads * (self.rank**0.5 / np.linalg.norm(self._loads, axis=1)[:, None])

    @property
    def space(self) -> Space:
        return Space(self._basis[: self._count], self._projected, self._next @ self._next.T)

    def shapes(self, mix: Floats) -> Floats:
        """(free DOFs, k): K⁻¹·R times these sums (basis, k) of the basis."""
        if self._solved is not None:
            return self._solved @ mix
        return self._factor.solve(self._R @ (self._basis[: self._count].T @ mix))

    def deepen(self, steps: int) -> None:
        """Go on until the basis holds this many terms of the Krylov sequence of each starting vector."""
        while self._count < min(steps * self._block, self.rank):
            stage(f"Ritz vectors, step {self._count // self._block + 1} of {steps}")
            if self.rank > self._count + 2 * self._block:
                self._extend(steps * self._block)
            else:
                self._take_all()

    def _take_all(self) -> None:
        """Make the basis the identity."""
        shapes = self._factor.solve(self._R.toarray())
        self._basis, self._projected, self._count = np.eye(self.rank), self._Rt @ shapes, self.rank
        self._solved, self._next = shapes, np.empty((0, self.rank))

    def lowest(self, n: int) -> tuple[Floats, Floats]:
        """1/ω² and shapes (free DOFs, modes) of ``n`` modes, or of all if fewer exist. A repeated mode comes whole."""
        due, found = 2 * n, 0
        while self.rank > max(3 * n + 60, self._count + 2 * self._block):
            if self._count >= max(due, n + self._block):
                values, vectors = self._ritz_pairs(self._projected, n)
                last = vectors[-self._block :]
                residual = np.sqrt(np.abs(np.sum(last * (self._next @ self._next.T @ last), axis=0)))
                excess = residual / (self._tolerance * values + RESOLUTION * values[0])
                if (found := int(np.sum(excess <= 1))) == len(values):
                    # A block of b vectors finds at most b copies of a repeated mode.
                    if np.bincount(clusters(values, 1e-5)).max() < self._block:
                        return values, self.shapes(vectors / values)
                    self.widen()
                    due = 2 * n
                    continue
                due = self._count + self._block * int(np.log(excess.max()) / np.log(_FASTEST))
            stage(f"{found} of {n} modes found, from {self._count} vectors")
            self._extend(4 * n + 32 * self._block)
        if self._count < self.rank:
            self._take_all()
        values, vectors = self._ritz_pairs(self._projected, n)
        return values, self.shapes(vectors / values)

    @staticmethod
    def _ritz_pairs(projected: Floats, n: int) -> tuple[Floats, Floats]:
        values, vectors = np.linalg.eigh(projected)
        resolved = values[::-1][values[::-1] > RESOLUTION * values[-1]]
        label = clusters(resolved)
        count = np.sum(label <= label[:n][-1])
        return resolved[:count], vectors[:, ::-1][:, :count]

    def _extend(self, expected: int) -> None:
        old, new = self._count, self._count + self._block
        if new > len(self._basis):
            self._basis = _grown(self._basis[:old], max(2 * new, expected))
        self._basis[old:new], self._count = self._orthonormal(self._next, self._basis[:old]), new
        image = (self._Rt @ self._factor.solve(self._R @ self._basis[old:new].T)).T.copy()
        # But for round-off only the last two blocks overlap it, so one pass over the whole basis is then enough.
        overlap = np.zeros((self._block, new))
        for start in (max(old - self._block, 0), 0):
            part = image @ self._basis[start:new].T
            image -= part @ self._basis[start:new]
            overlap[:, start:] += part
        self._next, projected = image, np.empty((new, new))
        projected[:old, :old], projected[:, old:], projected[old:] = self._projected, overlap.T, overlap
        self._projected = projected

    def _orthonormal(self, rows: Floats, basis: Floats) -> Floats:
        """Rows that span the same space, still orthogonal to the ``basis``."""
        scale, gram = np.abs(self._projected).max(initial=0), rows @ rows.T
        sizes = np.linalg.eigvalsh(gram)
        if sizes[0] > max(_INDEPENDENT**2 * sizes[-1], (_CLEAR * scale) ** 2):
            rows = np.linalg.inv(np.linalg.cholesky(gram)) @ rows
            return np.linalg.inv(np.linalg.cholesky(rows @ rows.T)) @ rows
        block, triangle = np.linalg.qr(rows.T)
        # Where the Krylov space has closed, a fresh direction carries the search on.
        spent = np.abs(triangle.diagonal()) <= RESOLUTION * scale
        block[:, spent] = self._random.standard_normal((self.rank, spent.sum()))
        for _ in range(1 + spent.any()):
            block -= (block.T @ basis.T @ basis).T
            block = np.linalg.qr(block)[0]
        return block.T
