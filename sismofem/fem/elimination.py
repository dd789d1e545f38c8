"""Exact elimination of constraint equations, however they chain, overlap or meet supports."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from .._types import Bools, Floats, Ints

_Sum = dict[int, float]
# Coefficients this small beside their equation's largest term are round-off.
_ROUND_OFF = 1e-10


@dataclass(frozen=True, eq=False)
class Constraints:
    """u = T·q + from_supports·u[supported], where q = u[free]."""

    T: sparse.csr_array
    from_supports: sparse.csr_array
    free: Ints
    supported: Ints
    redundant: sparse.csr_array  # rows that vanish on u[supported]: supports that a rigid body joins
    nodes: Ints  # those in any constraint

    @classmethod
    def of(cls, C: sparse.csr_array, followers: Ints, fixed: Bools) -> Constraints:
        size = len(fixed)
        if not C.shape[0]:
            free, supported = np.flatnonzero(~fixed), np.flatnonzero(fixed)
            return cls(
                _selection(~fixed), _selection(fixed), free, supported, sparse.csr_array((0, len(supported))), followers
            )
        # Most equations have a follower that appears nowhere else, and need no search for a pivot.
        alone = (np.bincount(C.indices, minlength=size)[followers] == 1) & ~fixed[followers]
        simple = C[np.flatnonzero(alone)].tocoo()
        leads = followers[alone][simple.row]
        pivot = simple.col == leads
        weights = -simple.data / simple.data[pivot][simple.row]
        first = _substitution(leads[~pivot], simple.col[~pivot], weights[~pivot], followers[alone], size)

        solved, redundant = _eliminate(C[np.flatnonzero(~alone)], followers[~alone], fixed)
        dependent = np.array(list(solved), dtype=np.intp)
        rows, columns, values = _triplets(list(solved.values()))
        whole = (first @ _substitution(dependent[rows], columns, values, dependent, size)).tocsc()

        independent = ~fixed
        independent[followers[alone]] = independent[dependent] = False
        free, supported = np.flatnonzero(independent), np.flatnonzero(fixed)
        rows, columns, values = _triplets(redundant)
        joined = sparse.csr_array(
            (values, (rows, np.searchsorted(supported, columns))), (len(redundant), len(supported))
        )
        return cls(
            whole[:, free].tocsr(),
            whole[:, supported].tocsr(),
            free,
            supported,
            joined,
            np.unique(C.indices // 6),
        )

    @cached_property
    def to_free(self) -> sparse.csr_array:
        """Tᵀ, which takes loads to the free DOFs."""
        return self.T.T.tocsr()

    def reduced(self, matrix: sparse.csr_array) -> sparse.csr_array:
        """Tᵀ·matrix·T."""
        if len(self.nodes):
            return self.to_free @ (matrix @ self.T)
        # With supports alone, that only leaves out rows and columns.
        matrix, place = matrix.tocsr(), self.T.indptr.astype(np.int32)
        free = place[1:] > place[:-1]
        kept = free[matrix.indices] & free.repeat(np.diff(matrix.indptr)) & (matrix.data != 0)
        lost = np.searchsorted(np.flatnonzero(~kept), matrix.indptr)
        starts = (matrix.indptr - lost)[np.append(free, True)].astype(matrix.indptr.dtype)
        return sparse.csr_array((matrix.data[kept], place[matrix.indices[kept]], starts), (len(self.free),) * 2)

    def extended(self, extra: int) -> Constraints:
        """With this many free DOFs after the others."""
        size, supported = self.from_supports.shape
        return replace(
            self,
            T=sparse.block_diag([self.T, sparse.eye_array(extra)], format="csr"),
            from_supports=sparse.vstack([self.from_supports, sparse.csr_array((extra, supported))], format="csr"),
            free=np.concatenate([self.free, size + np.arange(extra)]),
        )


def _selection(chosen: Bools) -> sparse.csr_array:
    """The chosen columns of the identity."""
    starts = np.concatenate([[0], chosen.cumsum()])
    return sparse.csr_array((np.ones(starts[-1]), np.arange(starts[-1]), starts), (len(chosen), starts[-1]))


def _triplets(sums: list[_Sum]) -> tuple[Ints, Ints, Floats]:
    rows = np.repeat(np.arange(len(sums)), [len(terms) for terms in sums])
    columns = np.array([dof for terms in sums for dof in terms], dtype=np.intp)
    return rows, columns, np.array([value for terms in sums for value in terms.values()], dtype=float)


def _substitution(rows: Ints, columns: Ints, values: Floats, replaced: Ints, size: int) -> sparse.csr_array:
    """The identity, with the rows ``replaced`` given by the triplets."""
    kept = np.ones(size)
    kept[replaced] = 0
    return sparse.csr_array((values, (rows, columns)), (size, size)) + sparse.diags_array(kept)


def _expanded(terms: _Sum, solved: dict[int, _Sum]) -> _Sum:
    total: _Sum = {}
    largest = 0.0
    for dof, factor in terms.items():
        for other, value in solved.get(dof, {dof: 1.0}).items():
            total[other] = total.get(other, 0.0) + factor * value
            largest = max(largest, abs(factor * value))
    return {dof: value for dof, value in total.items() if abs(value) > _ROUND_OFF * largest}


def _eliminate(C: sparse.csr_array, followers: Ints, fixed: Bools) -> tuple[dict[int, _Sum], list[_Sum]]:
    """Gauss-Jordan with threshold pivoting: each dependent DOF as a sum of independent and supported ones."""
    solved: dict[int, _Sum] = {}
    users: dict[int, set[int]] = defaultdict(set)
    redundant = []
    dofs, values, starts = C.indices.tolist(), C.data.tolist(), C.indptr.tolist()
    for follower, start, stop in zip(followers.tolist(), starts, starts[1:], strict=False):
        terms = _expanded(dict(zip(dofs[start:stop], values[start:stop], strict=True)), solved)
        # Rotations carry lever arms as coefficients, which must not win them the pivot.
        weight = {dof: abs(v) * (1 if dof % 6 < 3 else 1e-3) for dof, v in terms.items() if not fixed[dof]}
        if not weight:
            redundant += [terms] if terms else []
            continue
        enough = 0.5 * max(weight.values())
        pivot = min((d for d, w in weight.items() if w >= enough), key=lambda d: (d != follower, len(users[d])))
        scale = -terms.pop(pivot)
        solved[pivot] = {dof: value / scale for dof, value in terms.items()}
        changed = users.pop(pivot)
        for user in changed:
            solved[user] = _expanded(solved[user], solved)
        for dof in terms:
            users[dof] |= changed
            users[dof].add(pivot)
    return solved, redundant
