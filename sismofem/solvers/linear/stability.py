"""Telling directions that need no support from mechanisms, which must never be solved."""

import numpy as np
from scipy import sparse

from ..._checks import listing
from ..._types import Floats, Ints
from ...errors import MechanismError, Note, warn
from ...fem.structure import Structure
from ..algebra.factor import Factor, SingularError, factorise, negative_pivots

# Limits on the stiffness of a motion as a fraction of the terms that were added to get it. Round-off leaves a
# mechanism near 1e-16; a sound model whose stiffnesses differ by 1e8 is near 1e-10.
_MECHANISM, _DOUBTFUL = 5e-15, 1e-12


def stiffness_scale(structure: Structure, K: sparse.csr_array) -> Floats:
    """For each free DOF, the size of the terms in its stiffness before constraints made any cancel."""
    scale = np.abs(K.diagonal())
    triples = scale[: structure.fixed.size].reshape(-1, 3)
    # A direction cosine of 1e-17 must not pass for a stiffness of its own.
    np.maximum(triples, 1e-10 * triples.sum(axis=1, keepdims=True), out=triples)
    constraints = structure.constraints
    scale = constraints.to_free.power(2) @ scale if len(constraints.nodes) else scale[constraints.free]
    return np.where(scale > 0, scale, 1.0)


def idle_directions(structure: Structure, K: sparse.csr_array, scale: Floats) -> sparse.csc_array:
    """Unit columns over the free DOFs: translations or rotations of one node, skew or not, that nothing stiffens."""
    free = structure.constraints.free
    # Each hinge DOF is a triple of its own.
    slots = np.where(free < structure.fixed.size, free, 3 * free)
    _, triple = np.unique(slots // 3, return_inverse=True)
    count, axis, root = triple.max(initial=-1) + 1, slots % 3, np.sqrt(scale)
    blocks = np.tile(np.eye(3), (count, 1, 1))
    for gap in range(min(3, len(free))):
        a = np.flatnonzero(triple[: len(free) - gap] == triple[gap:])
        b = a + gap
        blocks[triple[a], axis[a], axis[b]] = blocks[triple[a], axis[b], axis[a]] = (
            K.diagonal(gap)[a] / root[a] / root[b]
        )
    (xx, xy, xz), (_, yy, yz), (_, _, zz) = blocks.transpose(1, 2, 0)
    determinants = xx * (yy * zz - yz**2) - xy * (xy * zz - 2 * xz * yz) - xz**2 * yy
    suspects = np.flatnonzero(np.abs(determinants) < 1e-12)
    if not len(suspects):
        return sparse.csc_array((len(free), 0))
    values, vectors = np.linalg.eigh(blocks[suspects])
    block, mode = np.nonzero(np.abs(values) < _MECHANISM)
    dofs = np.full((count, 3), -1)
    dofs[triple, axis] = np.arange(len(free))
    rows = dofs[suspects[block]]
    directions = np.where(rows >= 0, vectors[block, :, mode] / root[rows], 0)
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    column, slot = np.nonzero(directions)
    return sparse.csc_array((directions[column, slot], (rows[column, slot], column)), shape=(len(free), len(rows)))


def checked_factor(structure: Structure, K: sparse.csr_array, scale: Floats) -> tuple[Factor, tuple[Note, ...]]:
    """Factorise the free stiffness, and search it for a motion that meets no resistance."""
    try:
        factor, singular = factorise(K, structure.constraints.free), False
    except SingularError:
        factor, singular = None, True
    if structure.membrane_forces is not None and (singular or _indefinite(K, structure.constraints.free)):
        raise MechanismError(
            "The structure buckles under the loads given as p_delta. Find the safe fraction of them with "
            "sf.buckling, and stiffen the structure or reduce the loads." + _softening_link(structure)
        )
    if factor is None:
        factor = factorise(K + sparse.diags_array(_DOUBTFUL * scale), structure.constraints.free)
    motion: Floats = np.random.default_rng(0).standard_normal(len(scale)) / np.sqrt(scale)
    for _ in range(2):
        motion = factor.solve(scale * motion)
        motion /= np.sqrt(scale @ motion**2)
    stiffness = motion @ (K @ motion)
    if singular or not stiffness > _MECHANISM:
        raise mechanism(
            structure,
            motion,
            "The structure is a mechanism: nothing resists {where}. Add supports or bracing, remove releases, or "
            "connect the parts; if stiffnesses differ by over 1e12, use rigid links for the stiff parts.",
        )
    if stiffness > _DOUBTFUL:
        return factor, ()
    note = Note(
        "Stiffnesses differ so much near {where} that results may keep only {digits} good digits. "
        "Replace very stiff or very short members with rigid links.",
        where=structure.describe_dof(structure.constraints.free[np.argmax(scale * motion**2)]),
        digits=int(np.log10(stiffness / 2e-16)),
    )
    return factor, (warn(note),)


def _softening_link(structure: Structure) -> str:
    """A bearing drawn with a nominal height is an easy way to buckle without meaning to."""
    tilts = structure.tilts
    softening = np.where(tilts.link >= 0, tilts.stiffness, 0)
    if softening.min(initial=0) == 0:
        return ""
    return (
        f" The load on {structure.links.describe(int(tilts.link[softening.argmin()]))} takes {-softening.min():.3g} "
        "kN/m from its sway stiffness; if its height is only nominal, put its nodes at one point."
    )


def _indefinite(K: sparse.csr_array, dofs: Ints) -> bool:
    try:
        return negative_pivots(K, dofs) > 0
    except SingularError:
        return True


def mechanism(structure: Structure, motion: Floats, message: str) -> MechanismError:
    """The error for a ``motion`` of the free DOFs, with the nodes that move most put in for {where}."""
    size = np.abs(np.nan_to_num(structure.constraints.T @ motion))
    nodal = size[: structure.fixed.size].reshape(-1, 6)
    if nodal.max() < 1e-6 * size.max():
        return MechanismError(message.format(where=structure.describe_dof(size.argmax())))
    if nodal[:, :3].max() > 1e-6 * nodal.max():
        nodal[:, 3:] = 0  # A sway is easier to recognise than the rotations that go with it.
    largest = nodal.max(axis=1)
    nodes = np.argsort(-np.round(largest / largest.max(), 6), kind="stable")[: np.sum(largest > 0.3 * largest.max())]
    where = listing((structure.describe_dof(6 * node + nodal[node].argmax()) for node in nodes), 4)
    return MechanismError(message.format(where=where), nodes.tolist())
