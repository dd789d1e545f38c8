"""Buildings that share a model but are joined only through the ground. Each has modes of its own."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ..._types import Bools, Ints
from ...fem.results.audit import Audit
from ...solvers.linear.modes import Modes
from ...solvers.linear.system import System

_MOST_BLOCKS = 30  # More are loose members rather than buildings, and are solved together.
_ROUND_OFF = 1e-12  # of the largest mass. Less than this does not make a block.


def _with_mass_on(system: System, free: Bools) -> System:
    structure = system.structure
    moving = abs(structure.constraints.T) @ free.astype(float) > 0
    block = system.with_mass(structure.nodal_mass * moving[: structure.fixed.size].reshape(-1, 6))
    keep = sparse.diags_array(moving.astype(float))
    return block.with_mass_matrix(keep @ structure.M @ keep)  # It may be consistent.


def split_blocks(system: System) -> list[System]:
    """For each block that has mass, the system with that mass alone."""
    masses = system.M.diagonal()
    has_mass = masses > _ROUND_OFF * masses.max()
    _, by_stiffness = connected_components(system.K, connection="strong")
    if not np.ptp(by_stiffness[has_mass]):
        return [system]  # The usual case, seen without building the whole graph.
    block_of = _blocks_of_unknowns(system)
    blocks = np.unique(block_of[has_mass])
    if not 1 < len(blocks) <= _MOST_BLOCKS:
        return [system]
    return [_with_mass_on(system, block_of == block) for block in blocks]


def _blocks_of_unknowns(system: System) -> Ints:
    """A label shared by those that stiffness or mass couples, or that move one node."""
    structure = system.structure
    dofs = np.arange(structure.fixed.size)
    shape = len(structure.fixed), structure.size
    dofs_of_nodes = sparse.csr_array((np.ones(len(dofs)), (dofs // 6, dofs)), shape)
    moves = dofs_of_nodes @ abs(structure.constraints.T)  # (nodes, unknowns)
    coupled = abs(system.K) + abs(system.M)
    graph = sparse.block_array([[coupled, moves.T], [moves, None]])
    _, labels = connected_components(graph, directed=False)
    return labels[: moves.shape[1]]


def joined_modes(system: System, blocks: Sequence[Modes]) -> Modes:
    """The modes of the blocks as those of the whole, longest first."""
    if len(blocks) == 1:
        return blocks[0]
    flexibility = np.concatenate([modes.omega**-2 for modes in blocks])
    order = np.argsort(-flexibility, kind="stable")
    shapes = np.hstack([modes._shapes for modes in blocks])[:, order]
    joined = Modes(system, flexibility[order], shapes, all(modes.complete for modes in blocks))
    joined.natural = np.concatenate([modes.natural for modes in blocks])[order]
    joined.warnings = tuple(dict.fromkeys(note for modes in blocks for note in modes.warnings))
    joined.audit = Audit.merged(modes.audit for modes in blocks)
    return joined
