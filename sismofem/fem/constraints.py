"""Diaphragms, rigid links, ties, inextensible crosses and rigid braces, as linear equations between DOFs."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from .._arrays import floats, ints
from .._types import Bools, Floats, Ints
from ..elements.base import node_dofs, rigid_transfer
from .braces import BracedPlane
from .data import Coupling, Ids, ModelData

KINDS = ("tie", "rigid link", "diaphragm", "cross", "rigid brace")
TIE, RIGID_LINK, DIAPHRAGM, CROSS, RIGID_BRACE = range(len(KINDS))


class _Block(NamedTuple):
    """Equations on equally many nodes."""

    kind: int
    owner: Ints
    nodes: Ints  # (n, k)
    values: Floats  # (n, 6k)
    followers: Ints


@dataclass(frozen=True, eq=False)
class Equations:
    """C·u = 0. An equation with the force λ exerts -λ times its row on the nodes, so tension is positive."""

    C: sparse.csr_array
    followers: Ints  # the DOF that each would rather eliminate
    kind: Ints  # a position in KINDS
    owner: Ints  # the constraint's id within its kind
    ends: Ints  # (n, 2): the first and last node, which are all of them except in a rigid brace
    node_count: int

    @classmethod
    def of(cls, data: ModelData, coordinates: Floats, size: int) -> Equations:
        if not (data.ties or data.rigid_links or data.diaphragms or data.panels or data.rigid_braces):
            none = np.zeros(0, np.intp)
            return cls(sparse.csr_array((0, size)), none, none, none, none.reshape(0, 2), len(coordinates))
        blocks, start, triplets = list(_blocks(data, coordinates)), 0, []
        for block in blocks:
            row, slot = np.nonzero(block.values)
            triplets.append((block.values[row, slot], start + row, node_dofs(block.nodes)[row, slot]))
            start += len(block.nodes)
        values, rows, columns = map(np.concatenate, zip(*triplets, strict=True))
        parts = ((b.followers, np.full(len(b.owner), b.kind), b.owner, b.nodes[:, [0, -1]]) for b in blocks)
        followers, kind, owner, ends = map(np.concatenate, zip(*parts, strict=True))
        C = sparse.csr_array((values, (rows, columns)), (start, size))
        return cls(C, followers, kind, owner, ends, len(coordinates))

    def __len__(self) -> int:
        return len(self.kind)

    @cached_property
    def touches(self) -> sparse.csr_array:
        """(equations, nodes): one where an equation acts on a node."""
        terms = self.C.tocoo()
        counts = sparse.csr_array((np.ones(terms.nnz), (terms.row, terms.col // 6)), (len(self), self.node_count))
        return counts.sign()

    def crossing(self, inside: Bools) -> Ints:
        """The equations that join the nodes marked ``inside`` to others."""
        return np.flatnonzero((self.touches @ inside > 0) & (self.touches @ ~inside > 0))


def _blocks(data: ModelData, coordinates: Floats) -> Iterator[_Block]:
    yield _coupled(TIE, data.ties, 0 * coordinates)
    yield _coupled(RIGID_LINK, data.rigid_links, coordinates)
    yield _diaphragms(data.diaphragms, coordinates * [1, 1, 0])
    yield _crosses(data, coordinates)
    for number, brace in enumerate(data.rigid_braces):
        nodes = np.array([brace])
        shear = np.pad(BracedPlane.of(coordinates[nodes[0]]).shear, ((0, 0), (0, 3))).reshape(1, -1)
        sideways = np.abs(shear[0]) * (np.arange(shear.size) % 6 < 2)
        yield _Block(RIGID_BRACE, np.array([number]), nodes, shear, node_dofs(nodes)[:, sideways.argmax()])


def _diaphragms(diaphragms: list[Ids], plan: Floats) -> _Block:
    parts = [np.zeros((0, 3), np.intp)]
    for number, diaphragm in enumerate(diaphragms):
        nodes = np.array(diaphragm)
        # A central master keeps lever arms short, and with them the round-off.
        master = nodes[np.argmin(np.linalg.norm(plan[nodes] - plan[nodes].mean(axis=0), axis=1))]
        others = nodes[nodes != master]
        parts.append(np.column_stack([0 * others + number, 0 * others + master, others]))
    table = np.concatenate(parts)
    return _following(DIAPHRAGM, table[:, 0], table[:, 1:], np.tile([1, 1, 0, 0, 0, 1], (len(table), 1)), plan)


def _crosses(data: ModelData, coordinates: Floats) -> _Block:
    rigid = np.flatnonzero([panel.thickness is None for panel in data.panels])
    diagonals = ints((data.panels[panel].nodes for panel in rigid), 4)[:, [0, 2, 1, 3]].reshape(-1, 2)
    chord = coordinates[diagonals[:, 1]] - coordinates[diagonals[:, 0]]
    chord /= np.linalg.norm(chord, axis=1, keepdims=True)
    stretch = np.hstack([-chord, 0 * chord, chord, 0 * chord])
    return _Block(CROSS, rigid.repeat(2), diagonals, stretch, 6 * diagonals[:, 1] + np.abs(chord).argmax(axis=1))


def _coupled(kind: int, couplings: list[Coupling], coordinates: Floats) -> _Block:
    chosen = floats(([dof in c.dofs for dof in range(6)] for c in couplings), 6)
    return _following(kind, np.arange(len(couplings)), ints((c[:2] for c in couplings), 2), chosen, coordinates)


def _following(kind: int, owner: Ints, pairs: Ints, chosen: Floats | Ints, coordinates: Floats) -> _Block:
    """The ``chosen`` DOFs of each second node follow the first node rigidly."""
    transfer = rigid_transfer(coordinates[pairs[:, 1]] - coordinates[pairs[:, 0]])
    pair, dof = np.nonzero(chosen)
    values = np.hstack([-transfer[pair, dof], np.eye(6)[dof]])
    return _Block(kind, owner[pair], pairs[pair], values, 6 * pairs[pair, 1] + dof)
