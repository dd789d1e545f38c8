"""The accidental loss of a beam or a slab that columns stand on, EN 1992-1-1 9.10.2.5(3).

The columns on it are taken out over their lowest storey, and what they carried goes to the frame above. Each loss is
one more combination for the beams and the columns, with the gravity loads that act with the earthquake.

Slabs, infills and the lost columns are made very soft while that load finds its path. Whatever path is then found is in
equilibrium without them, and so is safe if the members on it are.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from copy import copy
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ....._checks import listing
from ....._types import Bools, Floats, Ints
from .....errors import MechanismError, Note
from .....fem.anatomy.anatomy import Anatomy
from .....fem.anatomy.declared import BEAM, IN_JOINT, PIER
from .....fem.anatomy.labels import components
from .....fem.anatomy.member import Member
from .....fem.assembly import assemble
from .....fem.results.response import Quantity
from .....fem.results.states import States
from .....fem.structure import Structure
from .....solvers.linear.system import System
from ....basis.job import Forces, Job
from ..members.spans import Spans

MOST_LOSSES = 30  # Each is one more factorisation, and one more combination for every member.
_SOFT = 1e-6  # of their stiffness
_LEFT_IN_SOFT = 0.02  # of the strain energy; with more, the frame above is no path
_UNCHANGED = 0.05  # of the force that is released: a smaller excess does not count as a share of it


class Loss(NamedTuple):
    name: Note
    change: States  # from the gravity state


class SecondPaths(NamedTuple):
    job: Job  # with a combination for each loss
    found: frozenset[Member]  # the columns whose load has a path through members that are designed here


class _ForcesWithLosses(Forces):
    def __init__(self, usual: Forces, losses: list[Loss]) -> None:
        vars(self).update(vars(usual))
        self._losses = losses
        self.names = [*usual.names, *(loss.name for loss in losses)]
        self.seismic = np.append(usual.seismic, np.zeros(len(losses), dtype=bool))

    def evaluate(self, quantity: Quantity) -> tuple[Floats, Floats]:
        signed, peak = super().evaluate(quantity)
        changes = np.concatenate([quantity(loss.change) for loss in self._losses])
        after_losses = signed[self.seismic.argmax()] + changes
        return np.concatenate([signed, after_losses]), np.concatenate([peak, np.zeros(changes.shape)])


def planted_columns(columns: Spans) -> Bools:
    """By span: it stands on a beam or a slab, and its column carries a floor."""
    anatomy = columns.job.anatomy
    on_a_floor = np.isin(columns.ends[:, 0], anatomy.framing.planted)
    heads = [member.ends[1] for member in columns.members]
    carries_floor = anatomy.layout.floor_of[heads] >= 0
    return columns.upright & on_a_floor & carries_floor


def second_paths(beams: Spans, columns: Spans) -> SecondPaths:
    job = columns.job
    planted = [columns.members[row] for row in np.flatnonzero(planted_columns(columns))] if len(columns) else []
    if not planted:
        return SecondPaths(job, frozenset())
    designed = [frame for span in (*beams.spans, *columns.spans) for frame in span.frames]
    losses: list[Loss] = []
    found: set[Member] = set()
    for lost in list(_lost_together(job, planted))[:MOST_LOSSES]:
        frames = np.array([frame for member in lost for span in member.spans for frame in span.frames])
        change = _without(job, frames)
        if change is not None and not _overloads_others(job, change, frames, designed):
            name = Note("Loss of the support of {columns}", columns=listing([member.name for member in lost], 2))
            losses.append(Loss(name, change))
            found.update(lost)
    if losses:
        forces = _ForcesWithLosses(job.forces, losses)
        job = copy(job)
        vars(job)["forces"] = forces
    return SecondPaths(job, frozenset(found))


def _lost_together(job: Job, planted: list[Member]) -> Iterator[list[Member]]:
    """The columns that stand on one beam. One on a slab is lost alone."""
    joint = job.anatomy.meetings.joint
    at_joint = {int(joint[member.ends[0]]): number for number, member in enumerate(planted)}
    pairs = []
    for beam in job.anatomy.members_in(BEAM):
        joints = {own for span in beam.spans for own in joint[span.nodes].tolist()}
        on_it = [at_joint[own] for own in joints & at_joint.keys()]
        pairs += [(on_it[0], other) for other in on_it[1:]]

    groups: dict[int, list[Member]] = defaultdict(list)
    labels = components(len(planted), np.array(pairs, dtype=np.intp).reshape(-1, 2))
    for label, member in zip(labels.tolist(), planted, strict=True):
        groups[label].append(member)
    yield from groups.values()


def _without(job: Job, lost: Ints) -> States | None:
    """The change as the frames ``lost`` let go of their nodes. None if the other frames and walls are no path."""
    system = job.analysis.modes.system
    structure = system.structure.plain or system.structure
    softened = _softened(structure, job.anatomy, lost)
    remaining = structure.K - (1 - _SOFT) * softened
    released = _released(structure, job.forces.gravity, lost)
    try:
        u = System(structure, remaining.tocsr(), checked=system).solve(released[None]).u
    except MechanismError:
        return None
    left_in_soft = _SOFT * u[0] @ (softened @ u[0])
    if left_in_soft > _LEFT_IN_SOFT * released @ u[0]:
        return None

    change = States(structure, u)
    change.end_forces[:, lost] = 0  # They keep their gravity forces, which cannot govern.
    change.unbalanced[0] = remaining @ u[0] - released
    return change


def _softened(structure: Structure, anatomy: Anatomy, lost: Ints) -> sparse.csr_array:
    """The stiffness of the lost frames, of the shells that are not walls, and of the links that stand on the floors."""
    frames, shells, links = structure.frames, structure.shells, structure.links
    stiffness = assemble(frames.dofs[lost], lambda some: frames.stiffness(lost[some]), structure.size)

    slabs = np.flatnonzero(anatomy.shell_roles != PIER)
    if len(slabs):
        stiffness += assemble(shells.dofs[slabs], lambda some: structure.shell_stiffness(slabs[some]), structure.size)

    heights = anatomy.xyz[links.nodes, 2]
    lowest = anatomy.xyz[frames.nodes[lost], 2].min()
    in_storeys = np.flatnonzero((heights.max(axis=1, initial=-np.inf) > lowest + 1e-3) & (links.frame < 0))
    if len(in_storeys):
        stiffness += assemble(links.dofs[in_storeys], lambda some: links.stiffness(in_storeys[some]), structure.size)
    return stiffness


def _released(structure: Structure, gravity: Floats, lost: Ints) -> Floats:
    """By DOF: what the nodes exerted on the lost frames, which the rest must now resist."""
    on_ends = gravity[lost] * [[-1], [1]]
    in_global_axes = on_ends.reshape(len(lost), 4, 3) @ structure.frames.axes[lost]
    by_node = np.zeros(structure.fixed.shape)
    np.add.at(by_node, structure.frames.nodes[lost], in_global_axes.reshape(len(lost), 2, 6))
    loads = np.zeros(structure.size)
    loads[: by_node.size] = by_node.ravel()
    return loads


def _overloads_others(job: Job, change: States, lost: Ints, designed: list[int]) -> bool:
    """Whether a wall, or a frame that is not designed here, gets more than any of its own combinations gives it."""
    anatomy = job.anatomy
    frames = np.setdiff1d(np.arange(len(job.structure.frames)), designed)
    frames = frames[anatomy.frame_roles[frames] != IN_JOINT]
    walls = np.flatnonzero(anatomy.shell_roles == PIER)

    def forces_in_others(states: States) -> Floats:
        of_frames = states.end_forces[:, frames].reshape(len(states), -1)
        of_walls = states.shell_forces[:, walls].reshape(len(states), -1)
        return np.hstack([of_frames, of_walls])

    signed, peak = job.forces.evaluate(forces_in_others)
    after_loss = signed[job.forces.seismic.argmax()] + forces_in_others(change)[0]
    designed_for = (np.abs(signed) + peak).max(axis=0)
    released = np.abs(job.forces.gravity[lost, :, 0]).max()
    return bool((np.abs(after_loss) > designed_for + _UNCHANGED * released).any())
